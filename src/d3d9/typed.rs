//! Shorter ways for Rust's own types: typed locks, flat constants, bytecode as tokens, and surfaces as vectors.

use bytemuck::{NoUninit, Pod};

use super::error::{block_on, invalid, require};
use super::*;
use crate::Result;
use crate::typed::{self, typed_guard};

typed_guard!(BufferLock, D3DERR_INVALIDCALL);

impl ImageLock {
    /// Fills the locked part from texels or blocks that lie row after row, with no padding.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` unless they have exactly as many bytes. Nothing is written then.
    pub fn copy_from<T: NoUninit>(&mut self, texels: &[T]) -> Result<()> {
        let bytes: &[u8] = bytemuck::cast_slice(texels);
        let (rows, length) = (self.rows().count(), self.rows().next().map_or(1, <[u8]>::len));
        require!(bytes.len() == rows * length, "{} bytes are not {rows} rows of {length}", bytes.len());
        self.rows_mut().zip(bytes.chunks(length)).for_each(|(to, from)| to.copy_from_slice(from));
        Ok(())
    }

    /// The locked texels or blocks, row after row, with no padding.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` unless they are a whole number of `T`.
    pub fn texels<T: Pod>(&self) -> Result<Vec<T>> {
        typed::collect(&self.rows().collect::<Vec<_>>().concat()).map_err(|cause| invalid!("{cause}"))
    }
}

impl Surface {
    /// The texels of a render target or of a surface that can be locked, row after row, with no padding. Samples are
    /// resolved. This waits for the GPU.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for any other surface, for one that is locked, and unless the texels are a whole number
    /// of `T`. `D3DERR_DEVICELOST` for a target of a lost device.
    pub fn read_to_vec<T: Pod>(&self) -> Result<Vec<T>> {
        block_on("read_to_vec", self.read_to_vec_async())
    }

    /// [`read_to_vec`](Self::read_to_vec), without blocking.
    ///
    /// # Errors
    /// Those of `read_to_vec`.
    pub async fn read_to_vec_async<T: Pod>(&self) -> Result<Vec<T>> {
        let (SurfaceDesc { width, height, format, usage, multi_sample_type, .. }, device) =
            (self.get_desc(), self.get_device());
        if self.images.desc.lockable || !usage.contains(Usage::RENDERTARGET) {
            return self.lock_rect_async(None, LockFlags::READONLY).await?.texels();
        }
        let mut source = self.clone();
        if multi_sample_type != MultiSample::None {
            source = device.create_render_target(width, height, format, MultiSample::None, 0, false)?;
            let whole = Box3d::of_size(self.size());
            device.transfer((self, whole), (&source, whole), false);
        }
        let copy = device.create_offscreen_plain_surface(width, height, format, Pool::SystemMem)?;
        device.get_render_target_data_async(&source, &copy).await?;
        copy.lock_rect(None, LockFlags::READONLY)?.texels()
    }
}

/// Hands `set` the floats as registers, the last of them filled up with zeros.
#[inline]
pub(crate) fn as_registers(floats: &[f32], set: impl FnOnce(&[[f32; 4]]) -> Result<()>) -> Result<()> {
    match floats.as_chunks() {
        (whole, []) => set(whole),
        (whole, rest) => set(&[whole, &[std::array::from_fn(|at| rest.get(at).copied().unwrap_or(0.0))]].concat()),
    }
}

impl Device {
    /// [`set_vertex_shader_constant_f`](Self::set_vertex_shader_constant_f) from flat floats, such as a `[f32; 16]`.
    /// Zeros fill up the last register.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if they reach past the last register.
    #[inline]
    pub fn set_vertex_shader_floats(&mut self, start: u32, floats: &[f32]) -> Result<()> {
        as_registers(floats, |registers| self.set_vertex_shader_constant_f(start, registers))
    }

    /// [`set_vertex_shader_floats`](Self::set_vertex_shader_floats) for the pixel shader.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if they reach past the last register.
    #[inline]
    pub fn set_pixel_shader_floats(&mut self, start: u32, floats: &[f32]) -> Result<()> {
        as_registers(floats, |registers| self.set_pixel_shader_constant_f(start, registers))
    }
}

impl DeviceHandle {
    /// [`create_vertex_shader`](Self::create_vertex_shader) from C's array of `DWORD`.
    ///
    /// # Errors
    /// Those of `create_vertex_shader`.
    pub fn create_vertex_shader_from_tokens(&self, function: &[u32]) -> Result<VertexShader> {
        self.create_vertex_shader(bytemuck::cast_slice(function))
    }

    /// [`create_pixel_shader`](Self::create_pixel_shader) from C's array of `DWORD`.
    ///
    /// # Errors
    /// Those of `create_pixel_shader`.
    pub fn create_pixel_shader_from_tokens(&self, function: &[u32]) -> Result<PixelShader> {
        self.create_pixel_shader(bytemuck::cast_slice(function))
    }
}
