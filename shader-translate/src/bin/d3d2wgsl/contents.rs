//! Tells what a file is, and finds the shaders in it.

use crate::{effect, header, text};

/// One shader's bytecode.
pub struct Blob {
    /// What tells it from the file's other shaders.
    pub label: Option<String>,
    pub bytecode: Vec<u8>,
}

/// Why a file gives no shader.
pub enum Refusal {
    /// It is something else.
    Foreign(String),
    /// It should give some.
    Damaged(String),
}

/// The shaders in a file.
pub fn shaders(bytes: Vec<u8>) -> Result<Vec<Blob>, Refusal> {
    if is_compiled(&bytes) {
        return compiled_shaders(bytes).map_err(Refusal::Damaged);
    }
    let Some(text) = text::decode(&bytes) else {
        return Err(Refusal::Foreign(describe_binary(&bytes)));
    };
    let code = text::without_comments(&text);
    let arrays = header::arrays(&code).map_err(Refusal::Damaged)?;
    if arrays.is_empty() {
        return Err(Refusal::Foreign(text::describe(&text, &code)));
    }

    let several = arrays.len() > 1;
    let mut blobs = Vec::new();
    for array in arrays {
        let found =
            compiled_shaders(array.bytes).map_err(|cause| Refusal::Damaged(format!("{}: {cause}", array.name)))?;
        blobs.extend(found.into_iter().map(|Blob { label, bytecode }| match label {
            Some(label) if several => Blob { label: Some(format!("{}.{label}", array.name)), bytecode },
            None if several => Blob { label: Some(array.name.to_owned()), bytecode },
            label => Blob { label, bytecode },
        }));
    }
    Ok(blobs)
}

/// Whether `bytes` begin as a shader or an effect does.
pub fn is_compiled(bytes: &[u8]) -> bool {
    bytes.starts_with(b"DXBC") || has_version_token(bytes) || effect::is_fx_2(bytes)
}

/// Whether `bytes` begin as a shader of model 1 to 3 does.
pub fn has_version_token(bytes: &[u8]) -> bool {
    matches!(bytes, [_, 1..=9, 0xfe | 0xff, 0xff, ..])
}

fn compiled_shaders(bytes: Vec<u8>) -> Result<Vec<Blob>, String> {
    let Some(shaders) = effect::shaders(&bytes) else {
        return Ok(vec![Blob { label: None, bytecode: bytes }]);
    };
    let shaders = shaders?;
    if shaders.is_empty() {
        return Err("the effect holds no shader".into());
    }
    let blob = |(number, bytecode): (usize, &[u8])| Blob {
        label: Some(format!("{number}{}", effect::stage_suffix(bytecode))),
        bytecode: bytecode.to_vec(),
    };
    Ok(shaders.into_iter().enumerate().map(blob).collect())
}

fn describe_binary(bytes: &[u8]) -> String {
    let start = &bytes[..bytes.len().min(4)];
    match start {
        [0x03, 0x02, 0x23, 0x07] => "this is SPIR-V, not Direct3D bytecode; naga or Tint turns it into WGSL".into(),
        [0xff, 0xfe | 0xff, 1..=3, _] => "the tokens are big-endian; swap the bytes of each 32-bit word first".into(),
        _ => format!(
            "at byte 0: {start:02x?} is neither a version token nor `DXBC`, so this is no compiled shader or effect"
        ),
    }
}
