//! The format table and surfaces as D3DX reads them. No part of the public API.

use d3d_shader_translate::variant::Channel;

use super::error::{from_wait, invalid};
use super::{Format, Surface, Usage};
use crate::Result;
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

#[doc(hidden)]
impl Surface {
    pub fn is_lockable(&self) -> bool {
        self.images.desc.lockable
    }

    /// The texels that the GPU has, with no padding. This waits for it.
    pub fn download(&self) -> Result<Vec<u8>> {
        if self.images.desc.usage.contains(Usage::RENDERTARGET) {
            return self.read_to_vec();
        }
        let readback = self.images.download(self.index).ok_or_else(|| invalid!("{self:?} is not on the GPU"))?;
        Ok(readback.wait().map_err(|error| from_wait(error, "read_to_vec"))?.to_vec())
    }
}
