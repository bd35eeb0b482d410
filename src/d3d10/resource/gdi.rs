//! Lending a texture's pixels to GDI.

use std::fmt;
use std::ops::DerefMut;

use super::*;
use crate::format::Image;
use crate::{Error, HResult};

/// The pixels of a texture's first subresource, as rows of BGRA with no padding. Dropping it gives them back.
#[doc(alias = "ReleaseDC", alias = "IDXGISurface1")]
pub struct GdiPixels {
    texture: Texture2D,
    part: Part,
    bytes: Vec<u8>,
}

impl Texture2D {
    /// Gives the CPU the texture to draw on; the caller makes the context. Unless `discard` is set, this waits for the
    /// GPU, which a browser cannot do.
    ///
    /// # Errors
    /// `DXGI_ERROR_INVALID_CALL` unless the texture has [`ResourceMiscFlags::GDI_COMPATIBLE`], one sample, default usage
    /// and a `B8G8R8A8` format. `DXGI_ERROR_DEVICE_REMOVED` after a loss.
    #[doc(alias = "GetDC")]
    pub fn get_dc(&self, discard: bool) -> Result<GdiPixels> {
        let layout = self.layout();
        let is_compatible = layout.misc.contains(ResourceMiscFlags::GDI_COMPATIBLE) && layout.usage == Usage::Default;
        if !is_compatible || layout.texels != Texels::Bgra8Unorm || layout.samples.count > 1 {
            return Err(Error::new(
                HResult::DXGI_ERROR_INVALID_CALL,
                format!("GDI cannot draw on {:?}", self.get_desc()),
            ));
        }
        let part = layout.whole(0)?;
        let bytes = match discard {
            true => vec![0; layout.texels.image_bytes(part.size) as usize],
            false => self.read(part)?.wait().map_err(engine_error)?.to_vec(),
        };
        Ok(GdiPixels { texture: self.clone(), part, bytes })
    }
}

impl Deref for GdiPixels {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        &self.bytes
    }
}

impl DerefMut for GdiPixels {
    fn deref_mut(&mut self) -> &mut [u8] {
        &mut self.bytes
    }
}

impl Drop for GdiPixels {
    fn drop(&mut self) {
        // Only a write to a staging resource can fail.
        let _ = self.texture.write(self.part, Image::tight(&self.bytes, Texels::Bgra8Unorm, self.part.size));
    }
}

impl fmt::Debug for GdiPixels {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("GdiPixels").field(&self.texture).finish()
    }
}
