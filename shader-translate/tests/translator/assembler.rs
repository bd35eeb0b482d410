//! The assembler and its preprocessor. The expected tokens are those of Microsoft's assembler.

use std::fs;

use d3d_shader_translate::source::{FileInclude, Source};
use d3d_shader_translate::{Assembler, Error, Shader, words_to_skip};
use walkdir::WalkDir;

use crate::command::Folder;
use crate::shaders;

/// The tokens without the comments.
fn code(bytecode: &[u8]) -> Vec<u32> {
    let mut words = bytecode.as_chunks().0.iter().copied().map(u32::from_le_bytes);
    let mut code = Vec::new();
    while let Some(token) = words.next() {
        let data: Vec<_> = words.by_ref().take(words_to_skip(token)).collect();
        if token & 0x8000_ffff != 0xfffe {
            code.push(token);
            code.extend(data);
        }
    }
    code
}

/// Lines are written with `|` between them.
fn assemble(text: &str) -> Result<String, Error> {
    let bytecode = Assembler::new().skip_validation(true).assemble(Source::new(&text.replace(" | ", "\n")))?;
    Ok(code(&bytecode).iter().map(|token| format!("{token:x}")).collect::<Vec<_>>().join(" "))
}

#[test]
fn the_projects_assembly_gives_microsofts_tokens() {
    let paths = WalkDir::new(concat!(env!("CARGO_MANIFEST_DIR"), "/../conformance/shaders")).into_iter();
    let mut count = 0;
    for path in paths.map(|entry| entry.unwrap().into_path()).filter(|path| path.extension() == Some("asm".as_ref())) {
        for shader in fs::read_to_string(&path).unwrap().split("//! ").skip(1) {
            let (name, text) = shader.split_once('\n').unwrap();
            let expected = fs::read(path.with_extension("").join(name.trim()).with_extension("bin")).unwrap();
            assert_eq!(Assembler::new().assemble(Source::new(text)).map(|b| code(&b)), Ok(code(&expected)), "{name}");
            count += 1;
        }
    }
    assert!(count > 250);
}

#[test]
fn every_disassembly_of_the_corpus_assembles_to_its_tokens() {
    let mut failures = Vec::new();
    let legacy: Vec<_> = shaders::all().into_iter().filter(|(_, bytecode)| !bytecode.starts_with(b"DXBC")).collect();
    for (path, bytecode) in &legacy {
        let shader = Shader::parse(bytecode).unwrap();
        match Assembler::new().assemble(Source::new(&shader.disassemble())) {
            Ok(again) if code(&again) == code(&bytecode[..shader.byte_len()]) => {}
            other => failures.push(format!("{}: {:?}", path.display(), other.err())),
        }
    }
    assert!(failures.is_empty(), "{} of {} differ:\n{}", failures.len(), legacy.len(), failures.join("\n"));
}

#[test]
fn shorthands_give_microsofts_tokens() {
    for (text, tokens) in [
        ("vs.1.0 mov oPos,v0", "fffe0101 1 c00f0000 90e40000 ffff"),
        (
            "vs_1_1 mov oT2,c2[a0.x+3+1] mov oT3,-c[ 2 + a0.x ].yx",
            "fffe0101 1 e00f0002 a0e42006 1 e00f0003 a1012002 ffff",
        ),
        (
            "vs_1_1 sub r0,v0,-c0 sub r0,c0,c1",
            "fffe0101 2 800f0000 90e40000 a0e40000 2 800f0000 a0e40000 a1e40001 ffff",
        ),
        ("ps_1_1 sub r0,v0,c0", "ffff0101 3 800f0000 90e40000 a0e40000 ffff"),
        ("ps_3_0 sub r0,c1,c0_abs", "ffff0300 3000002 800f0000 a0e40001 ace40000 ffff"),
        ("vs_1_1 rcp r0,c0 m3x2 r0,v0,c0", "fffe0101 6 800f0000 a0ff0000 18 80030000 90e40000 a0e40000 ffff"),
        ("vs_2_0 rcp r0,c0", "fffe0200 2000006 800f0000 a0e40000 ffff"),
        ("vs_1_1 def c1,+1,.5f,0x10,010", "fffe0101 51 a00f0001 3f800000 3f000000 41800000 41000000 ffff"),
        ("vs_1_1 def c0,1.#INF,-1.#INF,1.#QNAN,-0", "fffe0101 51 a00f0000 7f800000 ff800000 7fe00000 80000000 ffff"),
        (
            "ps.1.1 mul r0.rgb,t0,v0 + mov r0.a,t0",
            "ffff0101 5 80070000 b0e40000 90e40000 40000001 80080000 b0e40000 ffff",
        ),
        ("ps.1.4 texld r2,t2_da.xyw mov_d8 r0,-r0_x2", "ffff0104 42 800f0002 baf40002 1 8d0f0000 88e40000 ffff"),
        ("vs.2.sw mov r0,c8191 mov r0,c[4100]", "fffe02ff 2000001 800f0000 d0e40fff 2000001 800f0000 c0e40804 ffff"),
        ("ps_3_0 dcl_texcoord1_centroid_pp v1.xy", "ffff0300 200001f 80010005 90630001 ffff"),
        ("vs_3_0 (!p0.x) mov o[aL+1],c[a0.z+1]", "fffe0300 15000001 e00f2001 f0e40800 bd001000 a0e42001 b0aa0000 ffff"),
        (
            "#define A 5 | #define M(a,b) mov a,c[b] | #define CAT(a,b) a##b | vs_1_1 | M(r0,A) | #if A>4 && defined(M) \
             | mov CAT(r,1),c[A+1] | #elif 1/0 | x | #else | y | #endif | #pragma foo | #line 100 | mov r0,c[__LINE__]",
            "fffe0101 1 800f0000 a0e40005 1 800f0001 a0e40006 1 800f0000 a0e40064 ffff",
        ),
        ("#define A c0 ; comment | vs_1_1 | add r0,A,A", "fffe0101 2 800f0000 a0e40000 a0e40000 ffff"),
        ("ps.1.1 | tex t0 ; /* don't | mov r0,t0 // \\ | mov r1,t0", "ffff0101 42 b00f0000 1 800f0000 b0e40000 ffff"),
    ] {
        assert_eq!(assemble(text).as_deref(), Ok(tokens), "{text}");
    }
}

#[test]
fn case_line_ends_and_encoding_do_not_matter() {
    let text = "; Größe\nps.1.1 // first\n#define K \\\n c0\ntex t0\n/* a\nb */ mul_x2_sat r0.rgba, 1-t0, K.a\n";
    let assemble = |bytes: &[u8]| Assembler::new().assemble(Source::new(bytes)).map(|bytecode| code(&bytecode));
    let expected = Ok(vec![0xffff_0101, 0x42, 0xb00f_0000, 5, 0x811f_0000, 0xb6e4_0000, 0xa0ff_0000, 0xffff]);
    for line_end in ["\n", "\r\n", "\r", "\r\r\n"] {
        let text = text.replace('\n', line_end);
        let shouted = text.to_uppercase().replace("#DEFINE", "#define") + "\x1a";
        let latin_1 = text.chars().map(|character| character as u8).chain([0, 0xcd]).collect();
        let utf_16 = format!("\u{feff}{text}").encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in [format!("\u{feff}{text}").into_bytes(), shouted.into_bytes(), latin_1, utf_16] {
            assert_eq!(assemble(&bytes), expected, "{line_end:?}");
        }
    }
}

#[test]
fn errors_name_the_line_and_the_cause() {
    for (text, expected) in [
        ("mov r0, c0", "(1): expected a version"),
        ("vs_1_1\r\n\r\nmove r0, c0", "(3): there is no instruction `move`"),
        ("ps_1_1\nrcp r0, c0", "(2): ps_1_1 has no instruction `rcp`"),
        ("vs_1_1\n/*\n*/ mov r12, c0", "(3): vs_1_1 has no register r12: the last is r11"),
        ("vs_3_0\nmov oT0, c0", "(2): vs_3_0 has no register oT0"),
        ("vs_1_1\nadd r0, c0\nmov r1, c0", "(2): `add` takes 3 operands"),
        ("vs_1_1\nmov r0.yx, c0", "(2): the write mask `.yx`"),
        ("vs_1_1\nmov_sat r0, c0", "(2): vs_1_1 has no `mov_sat`"),
        ("vs_1_1\nmov r0, c[a0.y + 3]", "(2): the only address in vs_1_1 is a0.x"),
        ("vs_1_1\nmov r0, c[a0.x - 1]", "(2): there is no register c[-1]"),
        ("ps_1_1\nmov r0, 1-c0_bias", "(2): the modifiers of c0 cannot be combined"),
        ("vs_2_0\nnop\nmov c0, r0", "(3): `mov` cannot write c0"),
        ("vs_2_0\nnop\n\nendif", "(4): "),
        ("vs_1_1\n#if 1\nnop", "(2): this `#if` has no `#endif`"),
        ("vs_1_1\n#include \"a.h\"", "(2): cannot include `a.h`"),
        ("#define M(a) a\nvs_1_1\nM(1, 2)", "(3): `M` takes 1 arguments, not 2"),
    ] {
        let error = Assembler::new().assemble(Source::new(text).named("a.vsh")).unwrap_err().to_string();
        assert!(error.starts_with(&format!("a.vsh{expected}")), "{error}");
    }
}

#[test]
fn direct3d_8_moves_a_vertex_shaders_constants_to_its_declaration() {
    let source = Source::new("vs.1.1 \n def c5, 1, 0, 0, 2 \n mov oPos, c5");
    let (bytecode, declaration) = Assembler::new().assemble_for_direct3d8(source).unwrap();
    assert_eq!(code(&bytecode), [0xfffe_0101, 1, 0xc00f_0000, 0xa0e4_0005, 0xffff]);
    assert_eq!(declaration, [0x8200_0005, 0x3f80_0000, 0, 0, 0x4000_0000]);
}

#[test]
fn macros_expand_as_in_c() {
    let text = "#define f(x) x + g(x)\n#define g(x) f(x) #x\n#define E\n#define N -1\n#define J(a, b) a ## b\n\
                f(E 2) -N J(,y) J(1,5) f";
    let output = String::from_utf8(Source::new(text).preprocess().unwrap()).unwrap();
    assert_eq!(output, "#line 6 \"memory\"\n2 + f( 2 ) \"2\" - -1 y 15 f\n");

    let doubling: String = (0..40).map(|n| format!("#define M{n} M{0} M{0}\n", n + 1)).collect();
    assert!(matches!(Source::new(&(doubling + "M0")).preprocess(), Err(Error::Limit { .. })));
}

#[test]
fn includes_are_found_as_on_windows() {
    let folder = Folder::with(&[
        ("main.psh", b"#include \"INC\\Outer.h\"\n#include \"inc/inner.h\"\nps.2.0\nmov oC0, c[N + M]"),
        ("inc/outer.H", b"#include \"inner.h\"\n#define N 2"),
        ("inc/inner.h", b"#pragma once\n#ifdef SEEN\n#error twice\n#endif\n#define SEEN"),
        ("self.h", b"#include \"self.h\""),
    ]);
    assert_eq!(folder.run("-D M=1 main.psh").text(), crate::command::wgsl(3));
    let mut include = FileInclude::beside(folder.path("self.h"));
    let error = Source::new("#include <self.h>").include(&mut include).preprocess().unwrap_err();
    assert!(error.to_string().contains("includes nest more than 64 deep"), "{error}");
}
