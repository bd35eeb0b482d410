//! The methods that tell what is bound. Every result is optional, and slots that do not exist are empty.
//!
//! Direct3D 10 holds no reference to what is bound, so a view, sampler or predicate that has been released is gone.

use d3d_wgpu::Result;
use d3d_wgpu::d3d10::{Rect, Viewport};

use super::Device;
use super::setters::length;
use crate::com::{Bool, InOut, Interface, Object, Out};
use crate::d3d10::child::{Child, is_released, wrap};
use crate::d3d10::objects::*;
use crate::d3d10::query::Query;
use crate::d3d10::resource::Buffer;
use crate::d3d10::view::*;

fn give<C: Child>(this: &Object<Device>, out: Interface, handle: Option<&C::Handle>) {
    if !out.is_null() {
        out.set_optional(handle.map(|handle| wrap::<C>(this.as_unknown(), handle).into_raw()));
    }
}

fn give_unless_released<C: Child>(this: &Object<Device>, out: Interface, handle: Option<&C::Handle>) {
    give::<C>(this, out, handle.filter(|handle| !is_released::<C>(handle)));
}

/// Calls `each` for every element of the application's array, with its slot.
fn for_slots<Slot, T: Copy>(
    slots: &[Slot],
    (start, count): (u32, u32),
    out: Out<T>,
    each: impl Fn(Out<T>, Option<&Slot>),
) -> Result<()> {
    for index in 0..length(count)? {
        // SAFETY: the application gives the count.
        each(unsafe { out.element(index) }, slots.get(index.saturating_add(start as usize)));
    }
    Ok(())
}

macro_rules! get_one {
    ($($method:ident: $class:ident),*) => {$(
        pub(super) fn $method(this: &Object<Device>, out: Interface) {
            give::<$class>(this, out, this.device.lock().$method());
        }
    )*};
}

get_one! {
    vs_get_shader: VertexShader, gs_get_shader: GeometryShader, ps_get_shader: PixelShader,
    ia_get_input_layout: InputLayout, rs_get_state: RasterizerState
}

macro_rules! get_slots {
    ($($class:ident, $give:ident: $($method:ident)*;)*) => {$($(
        pub(super) fn $method(this: &Object<Device>, start: u32, count: u32, out: Interface) -> Result<()> {
            for_slots(this.device.lock().$method(), (start, count), out, |out, slot| {
                $give::<$class>(this, out, slot.and_then(Option::as_ref));
            })
        }
    )*)*};
}

get_slots! {
    Buffer, give: vs_get_constant_buffers gs_get_constant_buffers ps_get_constant_buffers;
    ShaderResourceView, give_unless_released: vs_get_shader_resources gs_get_shader_resources ps_get_shader_resources;
    SamplerState, give_unless_released: vs_get_samplers gs_get_samplers ps_get_samplers;
}

pub(super) fn ia_get_vertex_buffers(
    this: &Object<Device>,
    start: u32,
    count: u32,
    buffers: Interface,
    strides: Out<u32>,
    offsets: Out<u32>,
) -> Result<()> {
    let device = this.device.lock();
    let (slots, range) = (device.ia_get_vertex_buffers(), (start, count));
    for_slots(slots, range, buffers, |out, slot| {
        give::<Buffer>(this, out, slot.and_then(|slot| slot.buffer.as_ref()))
    })?;
    for_slots(slots, range, strides, |out, slot| out.set_optional(slot.map_or(0, |slot| slot.stride)))?;
    for_slots(slots, range, offsets, |out, slot| out.set_optional(slot.map_or(0, |slot| slot.offset)))
}

pub(super) fn ia_get_index_buffer(this: &Object<Device>, buffer: Interface, format: Out<u32>, offset: Out<u32>) {
    let device = this.device.lock();
    let binding = device.ia_get_index_buffer();
    give::<Buffer>(this, buffer, binding.buffer.as_ref());
    format.set_optional(binding.format as u32);
    offset.set_optional(binding.offset);
}

pub(super) fn ia_get_primitive_topology(this: &Object<Device>, topology: Out<u32>) {
    topology.set_optional(this.device.lock().ia_get_primitive_topology() as u32);
}

pub(super) fn get_predication(this: &Object<Device>, predicate: Interface, value: Out<Bool>) {
    let device = this.device.lock();
    let bound = device.get_predication();
    give_unless_released::<Query>(this, predicate, bound.0);
    value.set_optional(bound.1.into());
}

pub(super) fn om_get_render_targets(
    this: &Object<Device>,
    count: u32,
    targets: Interface,
    depth: Interface,
) -> Result<()> {
    let device = this.device.lock();
    let bound = device.om_get_render_targets();
    give_unless_released::<DepthStencilView>(this, depth, bound.1);
    for_slots(bound.0, (0, count), targets, |out, slot| {
        give_unless_released::<RenderTargetView>(this, out, slot.and_then(Option::as_ref));
    })
}

pub(super) fn om_get_blend_state(this: &Object<Device>, state: Interface, factor: Out<[f32; 4]>, mask: Out<u32>) {
    let device = this.device.lock();
    let bound = device.om_get_blend_state();
    give::<BlendState>(this, state, bound.0);
    factor.set_optional(bound.1);
    mask.set_optional(bound.2);
}

pub(super) fn om_get_depth_stencil_state(this: &Object<Device>, state: Interface, reference: Out<u32>) {
    let device = this.device.lock();
    let bound = device.om_get_depth_stencil_state();
    give::<DepthStencilState>(this, state, bound.0);
    reference.set_optional(bound.1);
}

/// The offset of a bound target reads as "append", so that setting what was got changes nothing.
pub(super) fn so_get_targets(this: &Object<Device>, count: u32, buffers: Interface, offsets: Out<u32>) -> Result<()> {
    let device = this.device.lock();
    let slots = device.so_get_targets();
    for_slots(slots, (0, count), buffers, |out, slot| give::<Buffer>(this, out, slot.and_then(Option::as_ref)))?;
    for_slots(slots, (0, count), offsets, |out, slot| {
        out.set_optional(slot.and_then(Option::as_ref).map_or(0, |_| u32::MAX))
    })
}

/// Fills the room that there is, with zeros past the list's end, and tells how many entries it got.
fn give_list<T: Copy + Default>(list: &[T], count: InOut<u32>, out: Out<T>) -> Result<()> {
    if out.is_null() {
        return count.set(list.len() as u32);
    }
    let room = count.get()?;
    for_slots(list, (0, room), out, |out, entry| out.set_optional(entry.copied().unwrap_or_default()))?;
    count.set(room.min(list.len() as u32))
}

pub(super) fn rs_get_viewports(this: &Object<Device>, count: InOut<u32>, viewports: Out<Viewport>) -> Result<()> {
    give_list(this.device.lock().rs_get_viewports(), count, viewports)
}

pub(super) fn rs_get_scissor_rects(this: &Object<Device>, count: InOut<u32>, rects: Out<Rect>) -> Result<()> {
    give_list(this.device.lock().rs_get_scissor_rects(), count, rects)
}
