//! The format table as D3DX reads it. No part of the public API.

use d3d_shader_translate::variant::Channel;

use super::Format;
use crate::format::{Encoding, Number};

/// The bits of one channel in a texel.
#[doc(hidden)]
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct TexelField {
    pub shift: u8,
    pub bits: u8,
    pub signed: bool,
    pub float: bool,
}

#[doc(hidden)]
impl Format {
    /// Where red, green, blue and alpha lie. `None` for depth, and for formats whose texels share their bytes.
    pub fn texel_fields(self) -> Option<[Option<TexelField>; 4]> {
        let texels = self.traits()?.texels;
        let plain = matches!(texels.info().encoding, Encoding::Fields(..)) && !texels.has_depth();
        plain.then(|| {
            texels.info().swizzle.map(|channel| {
                let index = [Channel::R, Channel::G, Channel::B, Channel::A].iter().position(|own| *own == channel)?;
                texels.field(index).map(|field| TexelField {
                    shift: field.shift,
                    bits: field.bits,
                    signed: field.kind == Number::Snorm,
                    float: field.kind == Number::Float,
                })
            })
        })
    }
}
