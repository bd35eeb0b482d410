//! Textures.

use super::{Builder, Kind, Value};
use crate::reflection::Dimension;

/// Which mip level a sample reads. The values are floats.
#[derive(Clone, Copy)]
pub(crate) enum Level<'a> {
    /// By the coordinate's derivatives; level 0 outside a pixel shader.
    Auto,
    /// As `Auto`, plus a bias.
    Bias(Value<'a>),
    /// This one.
    Exact(Value<'a>),
    /// The first, whatever the sampler's bias.
    Zero,
    /// By these derivatives to the right and downwards. Lanes that the texture's shape lacks are ignored.
    Gradient(Value<'a>, Value<'a>),
}

/// One read through a sampler.
#[derive(Clone, Copy)]
pub(crate) struct Sample<'a> {
    /// The texture's slot.
    pub texture: u8,
    /// The sampler's slot.
    pub sampler: u8,
    /// Four floats as Direct3D has them, already projected: the layer follows the axes, and a Direct3D 9 shadow
    /// map compares with z.
    pub coordinate: Value<'a>,
    /// Which level.
    pub level: Level<'a>,
    /// Whole texels to add, -8 to 7.
    pub offset: [i8; 3],
    /// The float to compare with, for a comparison sampler. The result fills all four lanes.
    pub reference: Option<Value<'a>>,
    /// Returns this channel of the four texels, unfiltered.
    pub gather: Option<u8>,
}

impl<'a> Sample<'a> {
    /// A plain sample.
    pub fn new(texture: u8, sampler: u8, coordinate: Value<'a>) -> Self {
        Self { texture, sampler, coordinate, level: Level::Auto, offset: [0; 3], reference: None, gather: None }
    }
}

impl<'a> Builder<'a> {
    /// The shape of what is bound to a texture slot.
    pub fn dimension(&self, _texture: u8) -> Dimension {
        Dimension::D2
    }

    /// Samples a texture: four floats.
    pub fn sample(&'a self, _sample: Sample<'a>) -> Value<'a> {
        self.zero(Kind::Float, 4)
    }

    /// `ld` and `ld2dms`: four lanes of the texture's kind, zero out of range. `address` is four integers as
    /// Direct3D has them, with the level in w.
    pub fn load_texel(
        &'a self,
        _texture: u8,
        _address: Value<'a>,
        _offset: [i8; 3],
        _sample: Option<Value<'a>>,
    ) -> Value<'a> {
        self.zero(Kind::Float, 4)
    }

    /// `resinfo` as four `Kind::Uint`: the axes, then the layers, then zeroes, and the number of levels in w.
    /// The sizes are zero for a level out of range.
    pub fn texture_size(&'a self, _texture: u8, _level: Value<'a>) -> Value<'a> {
        self.zero(Kind::Uint, 4)
    }

    /// `sampleinfo`, as one `Kind::Uint`: of a texture, or with `None` of the render targets.
    pub fn sample_count(&'a self, _texture: Option<u8>) -> Value<'a> {
        self.zero(Kind::Uint, 1)
    }

    /// `lod`: the clamped and the unclamped level, and two zeroes.
    pub fn level_of_detail(&'a self, _texture: u8, _sampler: u8, _coordinate: Value<'a>) -> Value<'a> {
        self.zero(Kind::Float, 4)
    }
}
