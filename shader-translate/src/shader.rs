//! A decoded shader of any model.

use crate::{Error, Reflection, Translation, Variant};

/// A decoded shader, ready to be translated any number of times.
#[derive(Debug)]
pub struct Shader {
    reflection: Reflection,
}

impl Shader {
    /// Decodes and checks bytecode. Bytes after its end are ignored.
    pub fn parse(_bytecode: &[u8]) -> Result<Self, Error> {
        Err(Error::Unsupported("no decoder is built in".into()))
    }

    /// A pixel shader that writes no colour, for the work that a variant adds where Direct3D has no pixel shader.
    pub fn empty_pixel() -> Self {
        let reflection = Reflection {
            stage: crate::reflection::Stage::Pixel,
            model: (4, 0),
            inputs: Vec::new(),
            outputs: Vec::new(),
            textures: Vec::new(),
            samplers: Vec::new(),
            constants: Vec::new(),
            variables: Vec::new(),
        };
        Self { reflection }
    }

    /// What the shader reads and writes.
    pub fn reflection(&self) -> &Reflection {
        &self.reflection
    }

    /// Lowers the shader for `variant` and validates the result.
    pub fn translate(&self, _variant: &Variant) -> Result<Translation, Error> {
        Err(Error::Unsupported("no lowering is built in".into()))
    }
}
