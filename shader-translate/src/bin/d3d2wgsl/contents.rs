//! Tells what a file is, and finds the shaders in it.

use d3d_shader_translate::Shader;
use d3d_shader_translate::effect::Effect;
use d3d_shader_translate::reflection::Stage;
use serde_json::json;

use crate::xnb::{self, Asset};
use crate::{effect, fx_4, header, text, vcs};

/// One shader's bytecode.
pub struct Blob {
    /// What tells it from the file's other shaders.
    pub label: Option<String>,
    pub bytecode: Vec<u8>,
    /// For a vertex shader, the pixel shader that it is drawn with.
    pub partner: Option<Vec<u8>>,
}

/// What a file holds.
#[derive(Default)]
pub struct Contents {
    pub blobs: Vec<Blob>,
    /// What else it says. This names the shaders by their labels.
    pub document: Option<serde_json::Value>,
    /// What it says that is left out.
    pub note: Option<&'static str>,
}

impl Contents {
    fn one(bytecode: Vec<u8>) -> Self {
        Self { blobs: vec![Blob { label: None, bytecode, partner: None }], ..Self::default() }
    }
}

/// Why a file gives no shader.
pub enum Refusal {
    /// It is something else.
    Foreign(String),
    /// It should give some.
    Damaged(String),
}

/// What is in a file. One header can hold several effects, each with its array's name.
pub fn read(
    bytes: Vec<u8>,
    assemble: impl FnOnce(&[u8]) -> Result<Vec<u8>, Refusal>,
) -> Result<Vec<(Option<String>, Contents)>, Refusal> {
    let whole = |contents: Result<Contents, String>| Ok(vec![(None, contents.map_err(Refusal::Damaged)?)]);
    if is_compiled(&bytes) {
        return whole(compiled(bytes));
    }
    if xnb::is_xnb(&bytes) {
        return match xnb::asset(&bytes).map_err(Refusal::Damaged)? {
            Asset::Effect(effect) => whole(compiled(effect)),
            Asset::Other(kind) => Err(Refusal::Foreign(format!("this .xnb file holds a {kind}, not an effect"))),
        };
    }
    if vcs::is_vcs(&bytes) {
        return whole(vcs::read(&bytes).map(combos));
    }
    let Some(text) = text::decode(&bytes) else {
        return Err(Refusal::Foreign(describe_binary(&bytes)));
    };
    let code = text::without_comments(&text);
    let arrays = header::arrays(&code).map_err(Refusal::Damaged)?;
    if arrays.is_empty() && text::is_assembly(&code) {
        return whole(Ok(Contents::one(assemble(&bytes)?)));
    }
    if arrays.is_empty() {
        return Err(Refusal::Foreign(text::describe(&text, &code)));
    }
    let several = arrays.len() > 1;
    let parts = arrays.into_iter().map(|header::Array { name, bytes }| match compiled(bytes) {
        Ok(contents) => Ok((several.then(|| name.to_owned()), contents)),
        Err(cause) => Err(Refusal::Damaged(format!("{name}: {cause}"))),
    });
    parts.collect()
}

/// Whether `bytes` begin as a shader or an effect does.
pub fn is_compiled(bytes: &[u8]) -> bool {
    bytes.starts_with(b"DXBC") || bytes.starts_with(b"MGFX") || has_version_token(bytes) || Effect::is_compiled(bytes)
}

/// Whether `bytes` begin as a shader of model 1 to 3 does.
pub fn has_version_token(bytes: &[u8]) -> bool {
    matches!(bytes, [_, 1..=9, 0xfe | 0xff, 0xff, ..])
}

fn compiled(bytes: Vec<u8>) -> Result<Contents, String> {
    if Effect::is_compiled(&bytes) {
        return Ok(effect::contents(&Effect::parse(&bytes).map_err(|error| error.to_string())?));
    }
    let (data, if_empty) = match fx_4::data(&bytes) {
        Some(data) => (data?, "the effect holds no shader"),
        None if bytes.starts_with(b"MGFX") => {
            (&bytes[..], "this effect of MonoGame's has no Direct3D bytecode; build it with /Profile:DirectX_11")
        }
        None => return Ok(Contents::one(bytes)),
    };
    let blob = |(number, bytecode): (usize, &[u8])| Blob {
        label: Some(format!("{number}{}", stage_suffix(bytecode))),
        bytecode: bytecode.to_vec(),
        partner: None,
    };
    let blobs: Vec<_> = fx_4::shaders(data).into_iter().enumerate().map(blob).collect();
    if blobs.is_empty() {
        return Err(if_empty.into());
    }
    let note = "only the shaders are read: techniques, states and default values are read from fx_2_0 alone";
    Ok(Contents { blobs, document: None, note: Some(note) })
}

fn stage_suffix(bytecode: &[u8]) -> &'static str {
    match Shader::parse(bytecode).map(|shader| shader.reflection().stage) {
        Ok(Stage::Vertex) => ".vs",
        Ok(Stage::Pixel) => ".ps",
        Ok(Stage::Geometry) => ".gs",
        _ => "",
    }
}

fn combos(vcs::Archive { dynamic_combos, centroid_mask, shaders, aliases, .. }: vcs::Archive) -> Contents {
    let blob = |([fixed, dynamic], bytecode): ([usize; 2], _)| Blob {
        label: Some(format!("{fixed}.{dynamic}")),
        bytecode: vcs::with_standard_constant(bytecode),
        partner: None,
    };
    let aliases: serde_json::Map<_, _> = aliases.iter().map(|[alias, same]| (alias.to_string(), json!(same))).collect();
    let document = json!({ "dynamic_combos": dynamic_combos, "centroid_mask": centroid_mask, "aliases": aliases });
    Contents { blobs: shaders.into_iter().map(blob).collect(), document: Some(document), note: None }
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
