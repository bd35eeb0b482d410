//! Shorter ways for Rust's own types: typed maps, and resources as vectors.

use bytemuck::Pod;

use super::macros::{invalid, require};
use super::*;
use crate::typed::{self, typed_guard};

typed_guard!(Mapped, E_INVALIDARG);

impl Device {
    /// The contents of a subresource, with no padding between rows, whatever its usage. This waits for the GPU.
    ///
    /// # Errors
    /// `E_INVALIDARG` if there is no such subresource, if it is multisampled or mapped or of another device, and unless
    /// it is a whole number of `T`. `DXGI_ERROR_DEVICE_REMOVED` if the device is lost.
    pub fn read_to_vec<T: Pod>(&self, resource: &Resource, subresource: u32) -> Result<Vec<T>> {
        block_on("read_to_vec_async", self.read_to_vec_async(resource, subresource))
    }

    /// [`read_to_vec`](Self::read_to_vec) without blocking.
    ///
    /// # Errors
    /// Those of `read_to_vec`.
    pub async fn read_to_vec_async<T: Pod>(&self, resource: &Resource, subresource: u32) -> Result<Vec<T>> {
        require!(resource.0.gpu.is(self.gpu()), "the resource belongs to another device");
        let (part, samples) = (resource.layout().whole(subresource)?, resource.layout().samples.count);
        require!(samples == 1, "the resource has {samples} samples; resolve it first");
        resource.check_unmapped(subresource)?;
        let staging = self.create_staging_like(resource)?;
        staging.copy(part, resource, part)?;
        typed::collect(&staging.map_async(subresource, Map::Read).await?).map_err(|cause| invalid!("{cause}"))
    }
}
