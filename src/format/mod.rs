//! Every texel format of the three APIs: its bits, its channels, its storage on the GPU, and conversions.

mod convert;
mod number;
mod planar;
mod table;
#[cfg(test)]
mod tests;

pub(crate) use convert::{Image, convert, copy_rows, rgb_to_yuv};
use d3d_shader_translate::reflection::Scalar;
use d3d_shader_translate::variant::Channel;
pub(crate) use planar::{Chroma, Planes};
pub(crate) use table::Format;

/// One row of the table.
pub(crate) struct Info {
    pub encoding: Encoding,
    /// Where a sample's red, green, blue and alpha come from, among the fields.
    pub swizzle: [Channel; 4],
    /// The wgpu format with the same bits, or the nearest for depth.
    pub native: Option<wgpu::TextureFormat>,
    /// Wider formats that can hold it, the best first. Field n becomes their field n.
    pub fallbacks: &'static [Format],
}

/// How texels lie in memory.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Encoding {
    /// One texel in this many bytes. For depth formats, field 0 is depth and field 1 stencil.
    Fields(u8, [Field; 4]),
    /// Three 9-bit mantissas and one exponent.
    SharedExponent,
    /// Blocks of 4x4 texels.
    Compressed(Compression),
    /// Two texels in four bytes, with the positions of: the first's own value, the second's, and two shared ones.
    Pair { bytes: [u8; 4], yuv: bool },
}

/// One channel's bits in a texel. An absent channel has none.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) struct Field {
    pub shift: u8,
    pub bits: u8,
    pub kind: Number,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Number {
    Unorm,
    Snorm,
    Uint,
    Sint,
    /// 32 or 16 bits, or 11 or 10 with no sign.
    Float,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Compression {
    Bc1,
    Bc2,
    Bc3,
    Bc4 { signed: bool },
    Bc5 { signed: bool },
}

/// The smallest piece of an image that can be addressed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Block {
    pub width: u32,
    pub height: u32,
    pub bytes: u32,
}

pub(crate) const RGBA: [Channel; 4] = [Channel::R, Channel::G, Channel::B, Channel::A];

impl Format {
    pub fn block(self) -> Block {
        let (width, height, bytes) = match self.info().encoding {
            Encoding::Fields(bytes, _) => (1, 1, bytes.into()),
            Encoding::SharedExponent => (1, 1, 4),
            Encoding::Compressed(Compression::Bc1 | Compression::Bc4 { .. }) => (4, 4, 8),
            Encoding::Compressed(_) => (4, 4, 16),
            Encoding::Pair { .. } => (2, 1, 4),
        };
        Block { width, height, bytes }
    }

    /// The bytes in one row of blocks, with no padding.
    pub fn row_bytes(self, width: u32) -> u64 {
        let block = self.block();
        u64::from(width.div_ceil(block.width)) * u64::from(block.bytes)
    }

    /// The rows of blocks in an image.
    pub fn rows(self, height: u32) -> u32 {
        height.div_ceil(self.block().height)
    }

    /// The bytes in an image with no padding.
    pub fn image_bytes(self, [width, height, depth]: [u32; 3]) -> u64 {
        self.row_bytes(width).saturating_mul(self.rows(height).into()).saturating_mul(depth.into())
    }

    pub fn is_compressed(self) -> bool {
        matches!(self.info().encoding, Encoding::Compressed(_))
    }

    pub fn has_depth(self) -> bool {
        self.info().native.is_some_and(|native| native.has_depth_aspect())
    }

    pub fn has_stencil(self) -> bool {
        self.info().native.is_some_and(|native| native.has_stencil_aspect())
    }

    /// Whether its native form can be viewed as sRGB.
    pub fn has_srgb(self) -> bool {
        self.info().native.is_some_and(|native| native.add_srgb_suffix() != native)
    }

    /// The field that holds channel `index`, if the format has plain fields and that one among them.
    pub fn field(self, index: usize) -> Option<Field> {
        match self.info().encoding {
            Encoding::Fields(_, fields) => fields.get(index).copied().filter(|field| field.bits > 0),
            _ => None,
        }
    }

    /// Whether a target of this format keeps alpha. Otherwise blending reads it as 1.
    pub fn has_alpha(self) -> bool {
        self.info().swizzle[3] == Channel::A && self.field(3).is_some()
    }

    /// What the first channel's bits mean.
    pub fn number(self) -> Number {
        match self.info().encoding {
            Encoding::Fields(_, fields) => fields[0].kind,
            Encoding::SharedExponent => Number::Float,
            Encoding::Compressed(Compression::Bc4 { signed: true } | Compression::Bc5 { signed: true }) => {
                Number::Snorm
            }
            Encoding::Compressed(_) | Encoding::Pair { .. } => Number::Unorm,
        }
    }

    /// The type that shaders read and write.
    pub fn scalar(self) -> Scalar {
        match self.number() {
            Number::Uint => Scalar::Uint,
            Number::Sint => Scalar::Sint,
            Number::Unorm | Number::Snorm | Number::Float => Scalar::Float,
        }
    }

    /// One texel of this colour, in the first `block().bytes` bytes. `None` for formats with larger blocks.
    pub fn encode(self, color: [f32; 4]) -> Option<[u8; 16]> {
        let Encoding::Fields(_, fields) = self.info().encoding else { return None };
        Some(number::pack(&fields, color.map(f64::from)).to_le_bytes())
    }
}
