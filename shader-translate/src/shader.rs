//! A decoded shader of any model.

use crate::build::{self, Builder};
use crate::fixed::{PixelKey, VertexKey};
use crate::preshader::Preshader;
use crate::reflection::Stage;
use crate::variant::ConstantLayout;
use crate::{Error, Reflection, Translation, Variant, geometry, readable, sm3, sm4};

/// A decoded shader, ready to be translated any number of times.
#[derive(Debug)]
pub struct Shader {
    pub(crate) reflection: Reflection,
    pub(crate) program: Program,
}

#[derive(Debug)]
pub(crate) enum Program {
    Empty,
    FixedVertex(Box<VertexKey>),
    FixedPixel(Box<PixelKey>),
    Sm3(Box<sm3::Program>),
    Sm4(Box<sm4::Program>),
    Relay(geometry::Primitive),
}

impl Shader {
    /// Decodes and checks bytecode. Bytes after its end are ignored.
    ///
    /// # Errors
    /// [`Error::Malformed`] with the place and the rule, [`Error::Unsupported`] for a model above 4.1, or
    /// [`Error::Limit`].
    pub fn parse(bytecode: &[u8]) -> Result<Self, Error> {
        if bytecode.starts_with(b"DXBC") {
            let program = sm4::Program::parse(bytecode)?;
            Ok(Self { reflection: program.reflection(), program: Program::Sm4(Box::new(program)) })
        } else {
            let program = sm3::Program::parse(bytecode)?;
            Ok(Self { reflection: program.reflection(), program: Program::Sm3(Box::new(program)) })
        }
    }

    /// As [`parse`](Self::parse), and makes the shader's [preshader](crate::preshader), if it has one, part of its
    /// code. The parameters that only the preshader reads become [variables](Reflection::variables) in further `c#`
    /// registers, so that the shader needs nothing but its variables.
    ///
    /// # Errors
    /// As for `parse`, of the shader or of its preshader.
    pub fn parse_with_preshader(bytecode: &[u8]) -> Result<Self, Error> {
        let mut shader = Self::parse(bytecode)?;
        if let Program::Sm3(program) = &mut shader.program
            && let Some(preshader) = Preshader::find(bytecode)?
        {
            program.inline(preshader)?;
            shader.reflection = program.reflection();
        }
        Ok(shader)
    }

    /// A pixel shader that writes no colour, for the work that a variant adds where Direct3D has no pixel shader.
    #[doc(hidden)]
    pub fn empty_pixel() -> Self {
        Self { reflection: Reflection::new(Stage::Pixel, (4, 0)), program: Program::Empty }
    }

    /// The [fixed-function](crate::fixed) vertex stage.
    pub fn fixed_vertex(key: &VertexKey) -> Self {
        Self { reflection: key.reflection(), program: Program::FixedVertex(Box::new(*key)) }
    }

    /// The [fixed-function](crate::fixed) pixel stage.
    pub fn fixed_pixel(key: &PixelKey) -> Self {
        Self { reflection: key.reflection(), program: Program::FixedPixel(Box::new(*key)) }
    }

    /// What the shader reads and writes.
    pub fn reflection(&self) -> &Reflection {
        &self.reflection
    }

    /// How many bytes of its input the bytecode took; 0 for a shader that has none.
    pub fn byte_len(&self) -> usize {
        match &self.program {
            Program::Sm3(program) => program.byte_len(),
            Program::Sm4(program) => program.byte_len(),
            _ => 0,
        }
    }

    /// The bytecode as assembly text; empty for a shader that has none.
    pub fn disassemble(&self) -> String {
        match &self.program {
            Program::Sm3(program) => program.disassemble(),
            Program::Sm4(program) => program.disassemble(),
            _ => String::new(),
        }
    }

    /// Lowers the shader for `variant` and validates the result.
    ///
    /// # Errors
    /// [`Error::Limit`] or [`Error::Unsupported`] where WebGPU cannot express the shader in this variant.
    pub fn translate(&self, variant: &Variant) -> Result<Translation, Error> {
        let mut translation = match self.program {
            Program::Relay(primitive) => return geometry::translate_relay(&self.reflection, variant, primitive),
            _ if self.reflection.stage == Stage::Geometry => self.translate_compute(variant),
            _ => build::translate(&self.reflection, variant, &|b| self.lower(b)),
        }?;
        // People read this layout. An engine that packs its constants is spared the work.
        if variant.constants == ConstantLayout::Direct {
            readable::name(&mut translation, &self.reflection, variant);
        }
        Ok(translation)
    }

    /// Builds the program, from its input registers to its output registers.
    pub(crate) fn lower(&self, b: &Builder) -> Result<(), Error> {
        match &self.program {
            Program::Empty | Program::Relay(_) => {}
            Program::FixedVertex(key) => key.lower(b),
            Program::FixedPixel(key) => key.lower(b),
            Program::Sm3(program) => program.lower(b)?,
            Program::Sm4(program) => program.lower(b)?,
        }
        Ok(())
    }
}
