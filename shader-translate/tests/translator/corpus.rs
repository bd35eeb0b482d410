//! Every shader in the folder that `D3D_SHADER_CORPUS` names, or else of the project's own.

use std::error::Error;
use std::path::PathBuf;
use std::{env, fs};

use d3d_shader_translate::{Shader, Variant};
use walkdir::WalkDir;

use crate::soundness;

/// Checks the shaders that lie back to back in a file, and counts them.
fn check_file(mut bytes: &[u8]) -> Result<usize, Box<dyn Error>> {
    let mut count = 0;
    while count == 0 || matches!(bytes, [_, _, 0xfe | 0xff, 0xff, ..]) {
        let shader = Shader::parse(bytes)?;
        assert!(!shader.disassemble().is_empty());
        soundness::check(&shader.translate(&Variant::default())?)?;
        bytes = &bytes[shader.byte_len()..];
        count += 1;
    }
    Ok(count)
}

#[test]
fn every_shader_translates_and_passes_every_writer() {
    let folder = env::var_os("D3D_SHADER_CORPUS").map_or_else(crate::own_shaders, PathBuf::from);
    let (mut passed, mut failures) = (0, Vec::new());
    for entry in WalkDir::new(&folder).sort_by_file_name() {
        let path = entry.unwrap().into_path();
        let is_effect = path.parent().is_some_and(|parent| parent == crate::own_shaders().join("effects"));
        if path.extension().is_some_and(|extension| extension == "bin") && !is_effect {
            match check_file(&fs::read(&path).unwrap()) {
                Ok(count) => passed += count,
                Err(error) => failures.push(format!("{}: {error}", path.display())),
            }
        }
    }
    assert!(failures.is_empty(), "{} files failed:\n{}", failures.len(), failures.join("\n"));
    assert!(passed > 0, "{} holds no shader", folder.display());
    println!("{passed} shaders passed");
}
