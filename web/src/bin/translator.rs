//! The shader translator, for the page to call.

use d3d_shader_translate::{Shader, Variant};
use wasm_bindgen::prelude::*;

/// Decoded bytecode.
#[wasm_bindgen]
pub struct Bytecode(Shader);

#[wasm_bindgen]
impl Bytecode {
    /// Decodes the bytes of a file.
    #[wasm_bindgen(constructor)]
    pub fn new(bytes: &[u8]) -> Result<Self, JsError> {
        Ok(Self(Shader::parse(bytes)?))
    }

    /// The assembly text.
    pub fn disassembly(&self) -> String {
        self.0.disassemble()
    }

    /// What the shader reads and writes, as JSON.
    pub fn reflection(&self) -> Result<String, JsError> {
        Ok(serde_json::to_string_pretty(self.0.reflection())?)
    }

    /// The translation.
    pub fn wgsl(&self) -> Result<String, JsError> {
        Ok(self.0.translate(&Variant::default())?.wgsl()?)
    }
}

fn main() {}
