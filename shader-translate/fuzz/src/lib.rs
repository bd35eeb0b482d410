//! What the fuzz targets check.

#[path = "../../tests/translator/soundness.rs"]
mod soundness;
mod variant;
#[path = "../../src/bin/d3d2wgsl/writers.rs"]
mod writers;

use arbitrary::Unstructured;
use d3d_shader_translate::{Error, Shader, Translation, Variant};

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
    let choices = &mut Unstructured::new(bytes);
    let (Ok(mut variant), Ok(relayed)) = (variant::choose(choices), variant::relayed(choices)) else { return };
    for shader in shaders {
        if let Some(primitive) = relayed {
            checked(&shader, &variant, shader.translate_compute(&variant));
            checked(&shader, &variant, shader.relay(primitive).and_then(|relay| relay.translate(&variant)));
        }
        if let Some(translation) = checked(&shader, &variant, shader.translate(&variant)) {
            variant.vertex.linkage = Some(translation.linkage);
        }
    }
}

/// A translation is refused for a cause in its input, or is sound.
fn checked(shader: &Shader, variant: &Variant, result: Result<Translation, Error>) -> Option<Translation> {
    let fault = match &result {
        Ok(translation) => soundness::check(translation).err().map(|error| error.to_string()),
        Err(Error::Internal(cause)) => Some(cause.clone()),
        Err(_) => None,
    };
    if let Some(fault) = fault {
        panic!("{fault}\n{}\n{variant:?}", shader.disassemble());
    }
    result.ok()
}
