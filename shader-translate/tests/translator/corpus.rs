//! Real shaders, with the default variant.

use std::error::Error;

use d3d_shader_translate::{Shader, Variant};

use crate::{shaders, soundness};

fn check(bytecode: &[u8]) -> Result<(), Box<dyn Error>> {
    let shader = Shader::parse(bytecode)?;
    assert!(!shader.disassemble().is_empty());
    soundness::check(&shader.translate(&Variant::default())?)
}

#[test]
fn every_shader_translates_and_passes_every_writer() {
    let shaders = shaders::all();
    let failure = |(path, bytecode): &(std::path::PathBuf, Vec<u8>)| {
        check(bytecode).err().map(|error| format!("{}: {error}", path.display()))
    };
    let failures: Vec<_> = shaders.iter().filter_map(failure).collect();
    assert!(failures.is_empty(), "{} of {} shaders failed:\n{}", failures.len(), shaders.len(), failures.join("\n"));
}
