//! Direct3D 9's fixed-function vertex and pixel stages, as shaders.
//!
//! A key holds the state that shapes the code. The numbers are constants: the vertex stage's lie in
//! [`FIXED_SLOT`](crate::legacy::FIXED_SLOT) as [`registers`] says, and those that shaders use too in
//! [`STATE_SLOT`](crate::legacy::STATE_SLOT). Inputs and outputs have semantics, as in shader models 1 to 3.
//!
//! ```
//! use d3d_shader_translate::fixed::{Lighting, VertexKey};
//! use d3d_shader_translate::{Shader, Variant};
//!
//! let mut lighting = Lighting::default();
//! lighting.directional_lights = 1;
//! let mut key = VertexKey::default();
//! key.normal = true;
//! key.lighting = Some(lighting);
//! let wgsl = Shader::fixed_vertex(&key).translate(&Variant::default())?.wgsl()?;
//! assert!(wgsl.contains("@vertex"));
//! # Ok::<(), d3d_shader_translate::Error>(())
//! ```

mod key;
mod lighting;
mod pixel;
pub mod registers;
mod vertex;

pub use key::{
    Blend, ColorSource, CoordinateSource, Coordinates, Lighting, Operation, PixelKey, TextureStage, VertexFog,
    VertexKey,
};

use crate::build::{Builder, Register, Value};
use crate::legacy::USAGE_NAMES;
use crate::linkage::Semantic;
use crate::reflection::{ConstantRange, Element, Interpolation, Scalar, SystemValue};

fn element(semantic: Semantic, register: u32, mask: u8, system_value: Option<SystemValue>) -> Element {
    Element {
        semantic: USAGE_NAMES[usize::from(semantic.usage)].into(),
        semantic_index: semantic.index.into(),
        register,
        mask,
        scalar: Scalar::Float,
        system_value,
        interpolation: Interpolation::Perspective,
    }
}

fn constant_range(slot: u8, end: u16, indexed: bool) -> ConstantRange {
    ConstantRange { slot, registers: 0..end.into(), indexed, name: None }
}

fn find(elements: &[Element], usage: u8, index: u8) -> Option<u32> {
    elements.iter().find(|element| Semantic::of(element) == Semantic::new(usage, index)).map(|it| it.register)
}

/// The input with this semantic, if the reflection lists it.
fn input<'a>(b: &'a Builder, usage: u8, index: u8) -> Option<Value<'a>> {
    find(&b.reflection.inputs, usage, index).map(|register| b.input(register).load())
}

/// The output with this semantic, if the reflection lists it.
fn output<'a>(b: &'a Builder, usage: u8, index: u8) -> Option<Register<'a>> {
    find(&b.reflection.outputs, usage, index).map(|register| b.output(register))
}
