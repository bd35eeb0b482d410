//! `IDirect3DDevice9` and `IDirect3DDevice9Ex`.

pub(crate) mod bindings;
mod create;
pub(crate) mod draw;
mod ex;
mod screen;
#[cfg(all(windows, target_arch = "x86"))]
mod signature;
mod states;

use bindings::*;
use create::*;
use d3d_wgpu::d3d9::*;
use d3d_wgpu::{HResult, Result};
use draw::*;
use ex::*;
use screen::*;
use states::*;

use super::INVALID_CALL;
use super::direct3d::Direct3D9;
use super::host::Host;
use super::swap_chain::Parameters;
use crate::annotations::Annotated;
use crate::com::*;
use crate::platform::Hwnd;

pub(crate) struct Device9 {
    _annotated: Annotated,
    // The device finishes presenting before the host gives the screen back.
    device: DeviceLock<Device>,
    /// For the calls that need no lock.
    pub shared: DeviceHandle,
    pub host: Host,
    hints: Hints,
    direct3d: Ref<Direct3D9>,
}

type This = Object<Device9>;

impl Class for Device9 {
    type Handle = ();
    const VTABLE: Vtable = vtable![
        unknown::<Self>();
        test_cooperative_level, get_available_texture_mem, evict_managed_resources, get_direct3d, get_device_caps,
        get_display_mode, get_creation_parameters, set_cursor_properties, Void(set_cursor_position), show_cursor,
        create_additional_swap_chain, get_swap_chain, get_number_of_swap_chains, reset, present, get_back_buffer,
        get_raster_status, set_dialog_box_mode, Void(set_gamma_ramp), Void(get_gamma_ramp),
        create_texture, create_volume_texture, create_cube_texture, create_vertex_buffer, create_index_buffer,
        create_render_target, create_depth_stencil_surface, update_surface, update_texture, get_render_target_data,
        get_front_buffer_data, stretch_rect, color_fill, create_offscreen_plain_surface,
        set_render_target, get_render_target, set_depth_stencil_surface, get_depth_stencil_surface,
        begin_scene, end_scene, clear,
        set_transform, get_transform, multiply_transform, set_viewport, get_viewport, set_material, get_material,
        set_light, get_light, light_enable, get_light_enable, set_clip_plane, get_clip_plane,
        Hot(set_render_state), get_render_state, create_state_block, begin_state_block, end_state_block,
        set_clip_status, get_clip_status, get_texture, Hot(set_texture), get_texture_stage_state,
        Hot(set_texture_stage_state),
        get_sampler_state, Hot(set_sampler_state), validate_device,
        set_palette_entries, get_palette_entries, set_current_texture_palette, get_current_texture_palette,
        Hot(set_scissor_rect), get_scissor_rect, set_software_vertex_processing, get_software_vertex_processing,
        set_n_patch_mode, get_n_patch_mode,
        Hot(draw_primitive), Hot(draw_indexed_primitive), Hot(draw_primitive_up), Hot(draw_indexed_primitive_up),
        process_vertices,
        create_vertex_declaration, Hot(set_vertex_declaration), get_vertex_declaration, Hot(set_fvf), get_fvf,
        create_vertex_shader, Hot(set_vertex_shader), get_vertex_shader,
        Hot(set_vertex_shader_constant_f), get_vertex_shader_constant_f, Hot(set_vertex_shader_constant_i),
        get_vertex_shader_constant_i, Hot(set_vertex_shader_constant_b), get_vertex_shader_constant_b,
        Hot(set_stream_source), get_stream_source, Hot(set_stream_source_freq), get_stream_source_freq,
        Hot(set_indices), get_indices,
        create_pixel_shader, Hot(set_pixel_shader), get_pixel_shader,
        Hot(set_pixel_shader_constant_f), get_pixel_shader_constant_f, Hot(set_pixel_shader_constant_i),
        get_pixel_shader_constant_i, Hot(set_pixel_shader_constant_b), get_pixel_shader_constant_b,
        draw_patch, draw_patch, delete_patch, create_query,
        // IDirect3DDevice9Ex
        set_convolution_mono_kernel, compose_rects, present_ex, get_gpu_thread_priority, set_gpu_thread_priority,
        wait_for_v_blank, check_resource_residency, set_maximum_frame_latency, get_maximum_frame_latency,
        check_device_state, create_render_target_ex, create_offscreen_plain_surface_ex,
        create_depth_stencil_surface_ex, reset_ex, get_display_mode_ex,
    ];
    const INTERFACES: &[Guid] = &[Guid::new(0xd0223b96_bf7a_43fd_92bd_a43b0d82b9eb)];
    const NULL_ERROR: HResult = INVALID_CALL;

    fn query(this: &This, interface: Guid) -> Option<Ref> {
        const EX: Guid = Guid::new(0xb18b10ce_2649_405a_870f_95f777d4313a);
        this.query_listed(if interface == EX && this.is_ex() { Guid::UNKNOWN } else { interface })
    }

    #[cfg(all(windows, target_arch = "x86"))]
    fn writable_vtable() -> *const Entry {
        signature::vtable()
    }
}

impl Device9 {
    pub(super) fn create(
        direct3d: &Object<Direct3D9>,
        adapter: u32,
        kind: DeviceType,
        focus_window: Hwnd,
        flags: CreateFlags,
        parameters: InOut<Parameters>,
    ) -> Result<Ref<Self>> {
        direct3d.display.refresh(&direct3d.inner);
        let host = Host::new(&direct3d.display, focus_window, flags, direct3d.inner.is_ex());
        let focus_window = host.windows.get(focus_window.or_only_window());
        let (device, present, window) = Parameters::correct(parameters, &host.windows, |present| {
            direct3d.inner.create_device(adapter, kind, focus_window.as_ref(), flags, present)
        })?;
        host.show(&direct3d.inner, window, &present);
        Ok(Object::create(Self {
            _annotated: Annotated::new(device.engine()),
            shared: device.handle().clone(),
            device: DeviceLock::new(device, flags.contains(CreateFlags::MULTITHREADED)),
            host,
            hints: Hints::default(),
            direct3d: direct3d.new_ref(),
        }))
    }

    #[inline]
    pub fn lock(&self) -> DeviceGuard<'_, Device> {
        self.device.lock()
    }

    pub fn is_ex(&self) -> bool {
        self.direct3d.inner.is_ex()
    }
}

/// `D3DDEVICE_CREATION_PARAMETERS`.
#[derive(Clone, Copy)]
#[repr(C)]
struct Creation(u32, DeviceType, Hwnd, CreateFlags);

fn get_available_texture_mem(this: &This) -> u32 {
    this.shared.get_available_texture_mem()
}

fn evict_managed_resources(this: &This) {
    this.lock().evict_managed_resources();
}

fn get_direct3d(this: &This, direct3d: Interface) -> Result<()> {
    direct3d.give(this.direct3d.clone())
}

fn get_device_caps(this: &This, caps: Out<Caps>) -> Result<()> {
    caps.set(this.lock().get_device_caps())
}

fn get_creation_parameters(this: &This, out: Out<Creation>) -> Result<()> {
    let creation = this.shared.get_creation_parameters();
    out.set(Creation(creation.adapter_ordinal, creation.device_type, this.host.focus_window, creation.behavior_flags))
}
