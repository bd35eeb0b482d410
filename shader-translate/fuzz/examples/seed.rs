//! Fills `corpus/` with the project's own shaders.

use std::error::Error;
use std::fs;
use std::path::Path;

use d3d_shader_translate::Shader;
use d3d_shader_translate::effect::{Effect, Operand, Value};
use d3d_shader_translate::reflection::Stage;
use walkdir::WalkDir;

/// Enough for every choice of a variant.
const VARIANT_BYTES: u64 = 112;

fn main() -> Result<(), Box<dyn Error>> {
    let root = Path::new(env!("CARGO_MANIFEST_DIR"));
    let write = |target: &str, name: String, bytes: &[u8]| {
        let folder = root.join("corpus").join(target);
        fs::create_dir_all(&folder).and_then(|()| fs::write(folder.join(name), bytes))
    };
    let mut number = 0u64;
    // The last pixel shader of either family, for vertex shaders to link to.
    let mut pixel_shaders = [Vec::new(), Vec::new()];
    for entry in WalkDir::new(root.join("../../conformance/shaders")).sort_by_file_name() {
        let path = entry?.into_path();
        let file = if path.is_file() { fs::read(path)? } else { continue };
        if let Ok(effect) = Effect::parse(&file) {
            number += 1;
            write("effect", number.to_string(), &file)?;
            let size = (file.len() as u32).to_le_bytes();
            let content = [b"XNBw\x05\0\0\0\0\0\x01\x0cEffectReader\0\0\0\0\0\x01", &size[..], &file].concat();
            write("unpack", number.to_string(), &content)?;
            let passes = effect.techniques.iter().flat_map(|technique| &technique.passes);
            for (position, assignment) in passes.flat_map(|pass| &pass.assignments).enumerate() {
                if let Operand::Value(Value::Shaders(shaders)) = &assignment.operand {
                    write("effect", format!("{number}-{position}"), shaders[0].as_deref().unwrap_or_default())?;
                }
            }
        }
        if let Ok(shader) = Shader::parse(&file) {
            let bytecode = &file[..shader.byte_len()];
            number += 1;
            let family = usize::from(shader.reflection().model.0 >= 4);
            write(["decode_sm3", "decode_sm4"][family], number.to_string(), bytecode)?;
            write("translate", number.to_string(), bytecode)?;
            if family == 0 {
                write("assemble", number.to_string(), shader.disassemble().as_bytes())?;
            }

            let mut varied = pixel_shaders[family].clone();
            if shader.reflection().stage == Stage::Pixel {
                pixel_shaders[family] = bytecode.to_vec();
                varied.clear();
            }
            varied.extend(bytecode);
            let noise =
                |at: u64| ((number * VARIANT_BYTES + at).pow(2).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 56) as u8;
            varied.extend((0..VARIANT_BYTES).map(noise));
            write("translate", format!("{number}-varied"), &varied)?;
        }
    }
    println!("{number} shaders");
    Ok(())
}
