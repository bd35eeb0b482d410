//! What the fuzz targets check.

#[path = "../../tests/translator/soundness.rs"]
mod soundness;
mod variant;
#[path = "../../src/bin/d3d2wgsl/writers.rs"]
mod writers;

use arbitrary::Unstructured;
use d3d_shader_translate::{Error, Shader};

/// Decoding gives an error that points into the input, or a shader that depends on its own bytes alone.
pub fn decode(bytes: &[u8]) {
    match Shader::parse(bytes) {
        Ok(shader) => {
            let trimmed = Shader::parse(&bytes[..shader.byte_len()]).expect("the bytes after the end matter");
            assert_eq!(shader.reflection(), trimmed.reflection());
            assert!(!shader.disassemble().is_empty());
        }
        Err(Error::Malformed { offset, cause }) => assert!(offset <= bytes.len(), "{offset}: {cause}"),
        Err(Error::Internal(cause)) => panic!("{cause}"),
        Err(_) => {}
    }
}

/// Translates a shader for the variant that the bytes after it choose. If a second shader lies between the two, it
/// is linked to the first.
pub fn translate(mut bytes: &[u8]) {
    let mut shaders = Vec::new();
    while let (0..2, Ok(shader)) = (shaders.len(), Shader::parse(bytes)) {
        bytes = &bytes[shader.byte_len()..];
        shaders.push(shader);
    }
    let Ok(mut variant) = variant::choose(&mut Unstructured::new(bytes)) else { return };
    for shader in shaders {
        match shader.translate(&variant) {
            Ok(translation) => {
                if let Err(error) = soundness::check(&translation) {
                    panic!("{error}\n{}\n{variant:?}", shader.disassemble());
                }
                variant.vertex.linkage = Some(translation.linkage);
            }
            Err(Error::Internal(cause)) => panic!("{cause}\n{}\n{variant:?}", shader.disassemble()),
            Err(_) => {}
        }
    }
}
