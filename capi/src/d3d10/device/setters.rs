//! The methods that bind.

use d3d_wgpu::Result;
use d3d_wgpu::d3d10::{Rect, Viewport};
use smallvec::SmallVec;

use super::Device;
use crate::com::{Bool, Class, In, Object, Ptr};
use crate::d3d10::child::invalid;
use crate::d3d10::objects::*;
use crate::d3d10::query::Query;
use crate::d3d10::resource::Buffer;
use crate::d3d10::view::*;

const MOST_SLOTS: usize = 128;

/// An array's length, unless no call takes so many and the array cannot be trusted.
#[inline]
pub(super) fn length(count: u32) -> Result<usize> {
    Some(count as usize)
        .filter(|count| *count <= MOST_SLOTS)
        .ok_or_else(|| invalid(format!("{count} slots are too many")))
}

/// Calls `set` with the handles behind an array of interface pointers. A null array unbinds.
#[inline]
fn with_handles<C: Class>(objects: In<Ptr<C>>, count: u32, set: impl FnOnce(&[Option<&C::Handle>])) -> Result<()> {
    let count = length(count)?;
    let mut handles = SmallVec::<_, MOST_SLOTS>::new();
    if objects.is_null() {
        handles.resize(count, None);
    } else {
        // SAFETY: the application gives the count.
        for handle in unsafe { objects.handles(count) }? {
            handles.push(handle?);
        }
    }
    set(&handles);
    Ok(())
}

macro_rules! set_one {
    ($($method:ident: $class:ident),*) => {$(
        pub(super) fn $method(this: &Object<Device>, object: Ptr<$class>) -> Result<()> {
            object.optional_handle().map(|handle| this.device.lock().$method(handle))
        }
    )*};
}

set_one! {
    vs_set_shader: VertexShader, gs_set_shader: GeometryShader, ps_set_shader: PixelShader,
    ia_set_input_layout: InputLayout, rs_set_state: RasterizerState
}

macro_rules! set_slots {
    ($($class:ident: $($method:ident)*;)*) => {$($(
        pub(super) fn $method(this: &Object<Device>, start: u32, count: u32, objects: In<Ptr<$class>>) -> Result<()> {
            with_handles(objects, count, |handles| this.device.lock().$method(start, handles))
        }
    )*)*};
}

set_slots! {
    Buffer: vs_set_constant_buffers gs_set_constant_buffers ps_set_constant_buffers;
    ShaderResourceView: vs_set_shader_resources gs_set_shader_resources ps_set_shader_resources;
    SamplerState: vs_set_samplers gs_set_samplers ps_set_samplers;
}

/// An array of strides or offsets. A null one is all zeros.
#[inline]
fn numbers<'call>(array: In<u32>, count: u32) -> Result<std::borrow::Cow<'call, [u32]>> {
    let count = length(count)?;
    // SAFETY: the application gives the count.
    if array.is_null() { Ok(const { &[0; MOST_SLOTS] }[..count].into()) } else { unsafe { array.slice(count) } }
}

pub(super) fn ia_set_vertex_buffers(
    this: &Object<Device>,
    start: u32,
    count: u32,
    buffers: In<Ptr<Buffer>>,
    strides: In<u32>,
    offsets: In<u32>,
) -> Result<()> {
    let (strides, offsets) = (numbers(strides, count)?, numbers(offsets, count)?);
    with_handles(buffers, count, |buffers| this.device.lock().ia_set_vertex_buffers(start, buffers, &strides, &offsets))
}

pub(super) fn ia_set_index_buffer(this: &Object<Device>, buffer: Ptr<Buffer>, format: u32, offset: u32) -> Result<()> {
    this.device.lock().ia_set_index_buffer(buffer.optional_handle()?, format.try_into()?, offset);
    Ok(())
}

pub(super) fn ia_set_primitive_topology(this: &Object<Device>, topology: u32) -> Result<()> {
    topology.try_into().map(|topology| this.device.lock().ia_set_primitive_topology(topology))
}

pub(super) fn set_predication(this: &Object<Device>, predicate: Ptr<Query>, value: Bool) -> Result<()> {
    predicate.optional_handle().map(|predicate| this.device.lock().set_predication(predicate, value.get()))
}

pub(super) fn om_set_render_targets(
    this: &Object<Device>,
    count: u32,
    targets: In<Ptr<RenderTargetView>>,
    depth: Ptr<DepthStencilView>,
) -> Result<()> {
    let depth = depth.optional_handle()?;
    with_handles(targets, count, |targets| this.device.lock().om_set_render_targets(targets, depth))
}

pub(super) fn om_set_blend_state(
    this: &Object<Device>,
    state: Ptr<BlendState>,
    factor: In<[f32; 4]>,
    mask: u32,
) -> Result<()> {
    let factor = factor.optional().unwrap_or([1.0; 4]);
    state.optional_handle().map(|state| this.device.lock().om_set_blend_state(state, factor, mask))
}

pub(super) fn om_set_depth_stencil_state(
    this: &Object<Device>,
    state: Ptr<DepthStencilState>,
    reference: u32,
) -> Result<()> {
    state.optional_handle().map(|state| this.device.lock().om_set_depth_stencil_state(state, reference))
}

pub(super) fn so_set_targets(
    this: &Object<Device>,
    count: u32,
    buffers: In<Ptr<Buffer>>,
    offsets: In<u32>,
) -> Result<()> {
    let offsets = numbers(offsets, count)?;
    with_handles(buffers, count, |buffers| this.device.lock().so_set_targets(buffers, &offsets))
}

pub(super) fn rs_set_viewports(this: &Object<Device>, count: u32, viewports: In<Viewport>) -> Result<()> {
    // SAFETY: the application gives the count.
    unsafe { viewports.slice(length(count)?) }.map(|viewports| this.device.lock().rs_set_viewports(&viewports))
}

pub(super) fn rs_set_scissor_rects(this: &Object<Device>, count: u32, rects: In<Rect>) -> Result<()> {
    // SAFETY: the application gives the count.
    unsafe { rects.slice(length(count)?) }.map(|rects| this.device.lock().rs_set_scissor_rects(&rects))
}

pub(super) fn clear_state(this: &Object<Device>) {
    this.device.lock().clear_state();
}
