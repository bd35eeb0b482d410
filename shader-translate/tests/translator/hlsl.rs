//! The folder of compiled results, with a stand-in for the compiler.

use std::fs;

use d3d_shader_translate::Error;
use d3d_shader_translate::hlsl::{Compiler, Library};
use d3d_shader_translate::source::{FileInclude, Source};

use crate::command::Folder;
use crate::tokens::constant_color;

/// Compiles a text that ends in a digit to a shader that returns that register.
fn compiler() -> Option<Box<Compiler>> {
    Some(Box::new(|job| match job.text.trim_ascii_end().last() {
        Some(digit @ b'0'..=b'9') => Ok((constant_color((digit - b'0').into()), "a warning".into())),
        _ => Err("a syntax error".into()),
    }))
}

#[test]
fn a_result_is_found_again_only_for_the_same_job() {
    let folder = Folder::with(&[
        ("a/n.h", b"#define N 3"),
        ("b/n.h", b"// Moved.\r\n#define N 3\r\n"),
        ("c/n.h", b"#define N 4"),
    ]);
    let compile = |library: &Library, place: &str, value: &str, entry, profile, flags| {
        let mut include = FileInclude::beside(folder.path(place).join("main.hlsl"));
        let source = Source::new("#include \"n.h\"\nM N").named(place).define("M", value).include(&mut include);
        library.compile(source, entry, profile, flags)
    };
    let shipped = Library::new().folder(folder.path("out"));
    let missing = compile(&shipped, "a", "x", "main", "ps_2_0", 0).unwrap_err().to_string();
    assert!(
        missing.contains("is missing") && missing.contains("d3dcompile --out-dir FOLDER -T ps_2_0 -E main"),
        "{missing}"
    );

    let filling = Library::new().folder(folder.path("out")).compiler(compiler);
    let made = compile(&filling, "a", "x", "main", "ps_2_0", 0).unwrap();
    assert_eq!((&made.bytecode, made.warnings.as_str()), (&constant_color(3), "a warning"));
    let in_memory = Library::new().result(&made.file_name, made.bytecode.clone());
    for library in [&shipped, &in_memory] {
        assert_eq!(compile(library, "b", "x", "main", "ps_2_0", 0).unwrap().bytecode, made.bytecode);
    }
    for (place, value, entry, profile, flags) in [
        ("c", "x", "main", "ps_2_0", 0),
        ("a", "y", "main", "ps_2_0", 0),
        ("a", "x", "other", "ps_2_0", 0),
        ("a", "x", "main", "ps_3_0", 0),
        ("a", "x", "main", "ps_2_0", 8),
    ] {
        assert!(matches!(compile(&shipped, place, value, entry, profile, flags), Err(Error::Unsupported(_))));
    }

    fs::write(folder.path("out").join(&made.file_name), &made.bytecode[..12]).unwrap();
    assert!(compile(&shipped, "a", "x", "main", "ps_2_0", 0).unwrap_err().to_string().contains("is damaged"));
    compile(&filling, "a", "x", "main", "ps_2_0", 0).unwrap();
    assert_eq!(compile(&shipped, "a", "x", "main", "ps_2_0", 0).unwrap().bytecode, made.bytecode);
    assert_eq!(filling.compile(Source::new("x"), "main", "ps_2_0", 0), Err(Error::Compiler("a syntax error".into())));
}
