//! `IDirect3DDevice8`.

mod create;
mod draw;
mod screen;
mod shaders;
mod states;

use create::*;
use d3d_wgpu::d3d8::*;
use d3d_wgpu::{HResult, Result};
use draw::*;
use screen::*;
pub(crate) use shaders::read_declaration;
use shaders::*;
use states::*;

use super::direct3d::Direct3D8;
use super::swap_chain::Parameters;
use crate::annotations::Annotated;
use crate::com::*;
use crate::d3d9::host::Host;
use crate::d3d9::{INVALID_CALL, invalid};
use crate::platform::Hwnd;

pub(crate) struct Device8 {
    _annotated: Annotated,
    // The device finishes presenting before the host gives the screen back.
    device: DeviceLock<Device>,
    /// For the calls that need no lock.
    pub shared: DeviceHandle,
    pub host: Host,
    direct3d: Ref<Direct3D8>,
}

type This = Object<Device8>;

impl Class for Device8 {
    type Handle = ();
    const VTABLE: Vtable = vtable![
        unknown::<Self>();
        test_cooperative_level, get_available_texture_mem, resource_manager_discard_bytes, get_direct3d,
        get_device_caps, get_display_mode, get_creation_parameters,
        set_cursor_properties, Void(set_cursor_position), show_cursor,
        create_additional_swap_chain, reset, present, get_back_buffer, get_raster_status, Void(set_gamma_ramp),
        Void(get_gamma_ramp),
        create_texture, create_volume_texture, create_cube_texture, create_vertex_buffer, create_index_buffer,
        create_render_target, create_depth_stencil_surface, create_image_surface,
        copy_rects, update_texture, get_front_buffer, set_render_target, get_render_target, get_depth_stencil_surface,
        begin_scene, end_scene, clear,
        set_transform, get_transform, multiply_transform, set_viewport, get_viewport, set_material, get_material,
        set_light, get_light, light_enable, get_light_enable, set_clip_plane, get_clip_plane,
        Hot(set_render_state_raw), get_render_state_raw,
        begin_state_block, end_state_block, apply_state_block, capture_state_block, delete_state_block,
        create_state_block, set_clip_status, get_clip_status, get_texture, Hot(set_texture),
        get_texture_stage_state_raw, Hot(set_texture_stage_state_raw), validate_device, get_info,
        set_palette_entries, get_palette_entries, set_current_texture_palette, get_current_texture_palette,
        Hot(draw_primitive), Hot(draw_indexed_primitive), Hot(draw_primitive_up), Hot(draw_indexed_primitive_up),
        process_vertices,
        create_vertex_shader, Hot(set_vertex_shader), get_vertex_shader, delete_vertex_shader,
        Hot(set_vertex_shader_constant), get_vertex_shader_constant, get_vertex_shader_declaration,
        get_vertex_shader_function, Hot(set_stream_source), get_stream_source, Hot(set_indices), get_indices,
        create_pixel_shader, Hot(set_pixel_shader), get_pixel_shader, delete_pixel_shader,
        Hot(set_pixel_shader_constant), get_pixel_shader_constant, get_pixel_shader_function,
        draw_patch, draw_patch, delete_patch,
    ];
    const INTERFACES: &[Guid] = &[Guid::new(0x7385e5df_8fe8_41d5_86b6_d7b48547b6cf)];
    const NULL_ERROR: HResult = INVALID_CALL;
}

impl Device8 {
    pub(super) fn create(
        direct3d: &Object<Direct3D8>,
        adapter: u32,
        kind: DeviceType,
        focus_window: Hwnd,
        flags: CreateFlags,
        parameters: InOut<Parameters>,
    ) -> Result<Ref<Self>> {
        let host = Host::new(&direct3d.display, focus_window, flags, false);
        let device = Parameters::correct(parameters, &host.windows, |present| {
            let window = host.windows.get(focus_window.or_only_window());
            direct3d.refreshed().create_device(adapter, kind, window.as_ref(), flags, present)
        })?;
        let (shared, direct3d) = (device.handle().clone(), direct3d.new_ref());
        let device = DeviceLock::new(device, flags.contains(CreateFlags::MULTITHREADED));
        let created =
            Object::create(Self { _annotated: Annotated::new(shared.engine()), device, shared, host, direct3d });
        created.show(parameters.get()?.window)?;
        Ok(created)
    }

    #[inline]
    pub fn lock(&self) -> DeviceGuard<'_, Device> {
        self.device.lock()
    }

    /// The device for the calls that can report it lost.
    pub fn lock_with_focus(&self) -> DeviceGuard<'_, Device> {
        let mut device = self.lock();
        self.host.follow_focus(|focused| device.set_focus(focused));
        device
    }

    /// Enters or leaves full screen, as the new back buffers ask.
    fn show(&self, device_window: Hwnd) -> Result<()> {
        let present = self.lock().as_ref().get_swap_chain(0)?.get_present_parameters();
        self.host.show(self.direct3d.inner.as_ref(), device_window, &present);
        Ok(())
    }
}

/// `D3DDEVICE_CREATION_PARAMETERS`.
#[derive(Clone, Copy)]
#[repr(C)]
struct Creation(u32, DeviceType, Hwnd, CreateFlags);

fn get_creation_parameters(this: &This, out: Out<Creation>) -> Result<()> {
    let CreationParameters { adapter_ordinal, device_type, behavior_flags, .. } =
        *this.shared.get_creation_parameters();
    out.set(Creation(adapter_ordinal, device_type, this.host.focus_window, behavior_flags))
}

fn get_available_texture_mem(this: &This) -> u32 {
    this.shared.get_available_texture_mem()
}

fn resource_manager_discard_bytes(this: &This, bytes: u32) {
    this.shared.resource_manager_discard_bytes(bytes);
}

fn get_direct3d(this: &This, direct3d: Interface) -> Result<()> {
    direct3d.give(this.direct3d.clone())
}

fn get_device_caps(this: &This, caps: Out<Caps>) -> Result<()> {
    caps.set(this.shared.get_device_caps())
}

fn get_info(this: &This, id: u32, data: Out<u8>, size: u32) -> Result<HResult> {
    if size == 0 {
        return Err(invalid("there is no room for the information"));
    }
    // SAFETY: the application gives the size of its structure.
    let has_answer = this.shared.get_info(id, unsafe { data.bytes(size as usize) }?)?;
    Ok(if has_answer { HResult::S_OK } else { HResult::S_FALSE })
}
