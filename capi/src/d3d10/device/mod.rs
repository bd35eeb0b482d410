//! `ID3D10Device1` and `ID3D10Multithread`.

mod getters;
mod setters;
mod work;

use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use d3d_wgpu::d3d10::{self, FeatureLevel, Format};
use d3d_wgpu::{Error, HResult, Result};
use getters::*;
use parking_lot::Mutex;
use setters::*;
use work::*;

use super::child::is_released;
use super::info_queue::{InfoQueue, Messages};
use super::objects::*;
use super::query::{create_predicate, create_query};
use super::resource::{create_buffer, create_texture_1d, create_texture_2d, create_texture_3d};
use super::view::*;
use crate::annotations::Annotated;
use crate::com::*;
use crate::dxgi::{Adapter, DevicePart, get_private_data, set_private_data, set_private_data_interface};

/// Only our own devices have this interface.
const OURS: Guid = Guid::new(0x6c0f2a5e_93d1_4b7a_8e54_1d3a10c7b9f2);
const SINGLETHREADED: u32 = 1;
const DEBUG: u32 = 2;
/// `D3D10_FEATURE_LEVEL_9_1` to `9_3`, which get all of 10.0.
const LEVELS_9: [u32; 3] = [0x9100, 0x9200, 0x9300];

pub(crate) struct Device {
    _annotated: Annotated,
    device: DeviceLock<d3d10::Device>,
    pub shared: d3d10::DeviceHandle,
    pub adapter: Ref<Adapter>,
    /// With `D3D10_CREATE_DEVICE_DEBUG`.
    pub(super) messages: Option<Messages>,
    flags: u32,
    level: u32,
    exception_mode: AtomicU32,
    text_filter_size: Mutex<[u32; 2]>,
    dxgi_part: OnceLock<Box<Object<DevicePart>>>,
    multithread_part: OnceLock<Box<Object<Multithread>>>,
    info_queue_part: OnceLock<Box<Object<InfoQueue>>>,
}

impl Class for Device {
    type Handle = ();
    #[rustfmt::skip]
    const VTABLE: Vtable = vtable![
        void_entries![
            unknown::<Self>();
            Hot(vs_set_constant_buffers), Hot(ps_set_shader_resources), Hot(ps_set_shader), Hot(ps_set_samplers),
            Hot(vs_set_shader), Hot(draw_indexed), Hot(draw), Hot(ps_set_constant_buffers), Hot(ia_set_input_layout),
            Hot(ia_set_vertex_buffers), Hot(ia_set_index_buffer), Hot(draw_indexed_instanced), Hot(draw_instanced),
            Hot(gs_set_constant_buffers), Hot(gs_set_shader), Hot(ia_set_primitive_topology),
            Hot(vs_set_shader_resources), Hot(vs_set_samplers), set_predication, Hot(gs_set_shader_resources),
            Hot(gs_set_samplers), om_set_render_targets, Hot(om_set_blend_state), Hot(om_set_depth_stencil_state),
            so_set_targets, Hot(draw_auto), Hot(rs_set_state), rs_set_viewports, Hot(rs_set_scissor_rects),
            copy_subresource_region, copy_resource, Hot(update_subresource), clear_render_target_view,
            clear_depth_stencil_view, generate_mips, resolve_subresource, vs_get_constant_buffers,
            ps_get_shader_resources, ps_get_shader, ps_get_samplers, vs_get_shader, ps_get_constant_buffers,
            ia_get_input_layout, ia_get_vertex_buffers, ia_get_index_buffer, gs_get_constant_buffers, gs_get_shader,
            ia_get_primitive_topology, vs_get_shader_resources, vs_get_samplers, get_predication,
            gs_get_shader_resources, gs_get_samplers, om_get_render_targets, om_get_blend_state,
            om_get_depth_stencil_state, so_get_targets, rs_get_state, rs_get_viewports, rs_get_scissor_rects,
        ];
        get_device_removed_reason, set_exception_mode, get_exception_mode, get_private_data, set_private_data,
        set_private_data_interface, Void(clear_state), Void(flush), create_buffer, create_texture_1d, create_texture_2d,
        create_texture_3d, create_shader_resource_view, create_render_target_view, create_depth_stencil_view,
        create_input_layout, create_vertex_shader, create_geometry_shader, create_geometry_shader_with_stream_output,
        create_pixel_shader, create_blend_state, create_depth_stencil_state, create_rasterizer_state,
        create_sampler_state, create_query, create_predicate, create_counter, check_format_support,
        check_multisample_quality_levels, Void(check_counter_info), check_counter, get_creation_flags, open_shared_resource,
        Void(set_text_filter_size), Void(get_text_filter_size),
        create_shader_resource_view, create_blend_state1, get_feature_level,
    ];
    const INTERFACES: &[Guid] =
        &[Guid::new(0x9b7e4c0f_342c_4106_a19f_4f2704f689f0), Guid::new(0x9b7e4c8f_342c_4106_a19f_4f2704f689f0), OURS];
    const NULL_ERROR: HResult = HResult::E_INVALIDARG;

    fn query(this: &Object<Self>, interface: Guid) -> Option<Ref> {
        this.query_listed(interface)
            .or_else(|| this.query_part(&this.dxgi_part, interface))
            .or_else(|| this.query_part(&this.multithread_part, interface))
            .or_else(|| this.messages.as_ref().and_then(|_| this.query_part(&this.info_queue_part, interface)))
    }
}

impl Device {
    pub(super) fn create(adapter: Ref<Adapter>, flags: u32, level: u32) -> Result<Ref<Self>> {
        let served = if LEVELS_9.contains(&level) { FeatureLevel::Level10_0 } else { level.try_into()? };
        let device = d3d10::Device::new(&adapter.adapter, served)?;
        Ok(Object::create(Self {
            _annotated: Annotated::new(device.engine()),
            messages: (flags & DEBUG != 0).then(|| Messages::of(&device.engine())),
            shared: device.handle().clone(),
            device: DeviceLock::new(device, flags & SINGLETHREADED == 0),
            adapter,
            flags,
            level,
            exception_mode: AtomicU32::new(0),
            text_filter_size: Mutex::new([1, 1]),
            dxgi_part: OnceLock::new(),
            multithread_part: OnceLock::new(),
            info_queue_part: OnceLock::new(),
        }))
    }

    /// The device behind any of its interfaces.
    pub fn behind(pointer: Ptr) -> Result<Ref<Self>> {
        let unknown = pointer.as_unknown().ok_or_else(|| Error::new(HResult::E_POINTER, "the device is null"))?;
        let ours = unknown.query(OURS).ok().and_then(Ref::downcast);
        ours.ok_or_else(|| {
            Error::new(HResult::DXGI_ERROR_UNSUPPORTED, "the object is not a Direct3D 10 device of ours")
        })
    }

    /// Unbinds the views that the application has released, as Windows has done by then.
    pub fn unbind_released_views(&self) {
        let mut device = self.device.lock();
        let (targets, depth) = device.om_get_render_targets();
        let targets: Vec<_> =
            targets.iter().map(|view| view.clone().filter(|it| !is_released::<RenderTargetView>(it))).collect();
        let depth = depth.cloned().filter(|view| !is_released::<DepthStencilView>(view));
        device.om_set_render_targets(&targets.iter().map(Option::as_ref).collect::<Vec<_>>(), depth.as_ref());
        macro_rules! unbind {
            ($($get:ident $set:ident),*) => {$(
                for slot in 0..device.$get().len() {
                    if device.$get()[slot].as_ref().is_some_and(is_released::<ShaderResourceView>) {
                        device.$set(slot as u32, &[None]);
                    }
                }
            )*};
        }
        unbind!(
            vs_get_shader_resources vs_set_shader_resources,
            gs_get_shader_resources gs_set_shader_resources,
            ps_get_shader_resources ps_set_shader_resources
        );
    }
}

fn get_device_removed_reason(this: &Object<Device>) -> Result<()> {
    this.shared.get_device_removed_reason()
}

/// Only kept: errors are returned, never raised.
fn set_exception_mode(this: &Object<Device>, flags: u32) {
    this.exception_mode.store(flags, Relaxed);
}

fn get_exception_mode(this: &Object<Device>) -> u32 {
    this.exception_mode.load(Relaxed)
}

fn check_format_support(this: &Object<Device>, format: u32, support: Out<u32>) -> Result<()> {
    support.set(0)?;
    support.set(this.shared.check_format_support(format.try_into().unwrap_or(Format::Unknown))?.bits())
}

fn check_multisample_quality_levels(this: &Object<Device>, format: u32, samples: u32, levels: Out<u32>) -> Result<()> {
    let format = format.try_into()?;
    levels.set(0)?;
    levels.set(this.shared.check_multisample_quality_levels(format, samples)?)
}

/// There are no performance counters, as on most drivers.
fn create_counter(_: &Object<Device>, _desc: usize, counter: Interface) -> HResult {
    counter.set_optional(None);
    HResult::DXGI_ERROR_UNSUPPORTED
}

fn check_counter_info(_: &Object<Device>, info: Out<[u32; 3]>) {
    info.set_optional([0; 3]);
}

fn check_counter(
    _: &Object<Device>,
    _: usize,
    _: usize,
    _: usize,
    _: usize,
    _: usize,
    _: usize,
    _: usize,
    _: usize,
    _: usize,
) -> HResult {
    HResult::DXGI_ERROR_UNSUPPORTED
}

fn get_creation_flags(this: &Object<Device>) -> u32 {
    this.flags
}

/// No resource has a shared handle, so none is valid.
fn open_shared_resource(_: &Object<Device>, _handle: usize, _interface: In<Guid>, resource: Interface) -> HResult {
    resource.set_optional(None);
    HResult::E_INVALIDARG
}

/// Only kept: the text filter is for `R1_UNORM`, which is not supported.
fn set_text_filter_size(this: &Object<Device>, width: u32, height: u32) {
    *this.text_filter_size.lock() = [width, height];
}

fn get_text_filter_size(this: &Object<Device>, width: Out<u32>, height: Out<u32>) {
    let size = *this.text_filter_size.lock();
    width.set_optional(size[0]);
    height.set_optional(size[1]);
}

fn get_feature_level(this: &Object<Device>) -> u32 {
    this.level
}

#[derive(Default)]
struct Multithread;

impl Class for Multithread {
    type Handle = ();
    const VTABLE: Vtable = vtable![unknown::<Self>(); Void(enter), Void(leave), set_protected, get_protected];
    const INTERFACES: &[Guid] = &[Guid::new(0x9b7e4e00_342c_4106_a19f_4f2704f689f0)];
    const NULL_ERROR: HResult = HResult::E_INVALIDARG;

    fn query(this: &Object<Self>, interface: Guid) -> Option<Ref> {
        this.parent().query(interface).ok()
    }
}

fn enter(this: &Object<Multithread>) {
    this.device::<Device>().device.enter();
}

fn leave(this: &Object<Multithread>) {
    this.device::<Device>().device.leave();
}

fn set_protected(this: &Object<Multithread>, protected: Bool) -> bool {
    this.device::<Device>().device.set_multithreaded(protected.get())
}

fn get_protected(this: &Object<Multithread>) -> bool {
    this.device::<Device>().device.is_multithreaded()
}
