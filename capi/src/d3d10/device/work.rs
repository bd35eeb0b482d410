//! Draws, clears and copies.

use d3d_wgpu::Result;
use d3d_wgpu::d3d10::{Box3d, ClearFlags};

use super::Device;
use crate::com::{In, Object, Ptr};
use crate::d3d10::resource::{InitialData, level_size, resource_and_extent, resource_of};
use crate::d3d10::view::*;

macro_rules! draws {
    ($($method:ident($($argument:ident: $type:ty),*);)*) => {$(
        pub(super) fn $method(this: &Object<Device>, $($argument: $type),*) {
            this.device.lock().$method($($argument),*);
        }
    )*};
}

draws! {
    draw(count: u32, start: u32);
    draw_indexed(count: u32, start: u32, base: i32);
    draw_instanced(count: u32, instances: u32, start: u32, start_instance: u32);
    draw_indexed_instanced(count: u32, instances: u32, start: u32, base: i32, start_instance: u32);
    draw_auto();
    flush();
}

pub(super) fn copy_subresource_region(
    this: &Object<Device>,
    destination: Ptr,
    to: u32,
    x: u32,
    y: u32,
    z: u32,
    source: Ptr,
    from: u32,
    bounds: In<Box3d>,
) -> Result<()> {
    let (destination, source) = (resource_of(destination)?, resource_of(source)?);
    this.device.lock().copy_subresource_region(destination, to, [x, y, z], source, from, bounds.optional().as_ref());
    Ok(())
}

pub(super) fn copy_resource(this: &Object<Device>, destination: Ptr, source: Ptr) -> Result<()> {
    this.device.lock().copy_resource(resource_of(destination)?, resource_of(source)?);
    Ok(())
}

pub(super) fn update_subresource(
    this: &Object<Device>,
    destination: Ptr,
    subresource: u32,
    bounds: In<Box3d>,
    data: In<u8>,
    row_pitch: u32,
    depth_pitch: u32,
) -> Result<()> {
    let (destination, (desc, depth)) = resource_and_extent(destination)?;
    let bounds = bounds.optional();
    let size = match bounds {
        Some(it) => [(it.left, it.right), (it.top, it.bottom), (it.front, it.back)]
            .map(|(start, end)| end.saturating_sub(start)),
        None => level_size([desc.width, desc.height, depth], subresource % desc.mip_levels),
    };
    if !size.contains(&0) {
        // SAFETY: the application passes the image of the box or the subresource; a bad one is refused unread.
        let bytes = unsafe { InitialData(data, row_pitch, depth_pitch).bytes(desc.format, size) }?;
        this.device.lock().update_subresource(destination, subresource, bounds.as_ref(), bytes, row_pitch, depth_pitch);
    }
    Ok(())
}

pub(super) fn clear_render_target_view(
    this: &Object<Device>,
    view: Ptr<RenderTargetView>,
    color: In<[f32; 4]>,
) -> Result<()> {
    this.device.lock().clear_render_target_view(view.handle()?, color.get()?);
    Ok(())
}

pub(super) fn clear_depth_stencil_view(
    this: &Object<Device>,
    view: Ptr<DepthStencilView>,
    flags: u32,
    depth: f32,
    stencil: u8,
) -> Result<()> {
    let flags = ClearFlags::from_bits_truncate(flags);
    view.handle().map(|view| this.device.lock().clear_depth_stencil_view(view, flags, depth, stencil))
}

pub(super) fn generate_mips(this: &Object<Device>, view: Ptr<ShaderResourceView>) -> Result<()> {
    view.handle().map(|view| this.device.lock().generate_mips(view))
}

pub(super) fn resolve_subresource(
    this: &Object<Device>,
    destination: Ptr,
    to: u32,
    source: Ptr,
    from: u32,
    format: u32,
) -> Result<()> {
    this.device.lock().resolve_subresource(
        resource_of(destination)?,
        to,
        resource_of(source)?,
        from,
        format.try_into()?,
    );
    Ok(())
}
