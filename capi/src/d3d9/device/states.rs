//! States that are plain values.

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::*;

use super::This;
use crate::com::*;

pub(super) fn set_render_state(this: &This, state: u32, value: u32) {
    this.lock().set_render_state_raw(state, value);
}

pub(super) fn get_render_state(this: &This, state: u32, value: Out<u32>) -> Result<()> {
    value.set(this.lock().get_render_state_raw(state)?)
}

pub(super) fn set_sampler_state(this: &This, sampler: u32, state: u32, value: u32) {
    this.lock().set_sampler_state_raw(sampler, state, value);
}

pub(super) fn get_sampler_state(this: &This, sampler: u32, state: u32, value: Out<u32>) -> Result<()> {
    value.set(this.lock().get_sampler_state_raw(sampler, state)?)
}

pub(super) fn set_texture_stage_state(this: &This, stage: u32, state: u32, value: u32) {
    this.lock().set_texture_stage_state_raw(stage, state, value);
}

pub(super) fn get_texture_stage_state(this: &This, stage: u32, state: u32, value: Out<u32>) -> Result<()> {
    value.set(this.lock().get_texture_stage_state_raw(stage, state)?)
}

pub(super) fn set_transform(this: &This, transform: Transform, matrix: In<Matrix>) -> Result<()> {
    matrix.get().map(|matrix| this.lock().set_transform(transform, &matrix))
}

pub(super) fn get_transform(this: &This, transform: Transform, matrix: Out<Matrix>) -> Result<()> {
    matrix.set(this.lock().get_transform(transform)?)
}

pub(super) fn multiply_transform(this: &This, transform: Transform, matrix: In<Matrix>) -> Result<()> {
    matrix.get().map(|matrix| this.lock().multiply_transform(transform, &matrix))
}

pub(super) fn set_viewport(this: &This, viewport: In<Viewport>) -> Result<()> {
    viewport.get().map(|viewport| this.lock().set_viewport(&viewport))
}

pub(super) fn get_viewport(this: &This, viewport: Out<Viewport>) -> Result<()> {
    viewport.set(this.lock().get_viewport())
}

pub(super) fn set_scissor_rect(this: &This, rect: In<Rect>) -> Result<()> {
    rect.get().map(|rect| this.lock().set_scissor_rect(rect))
}

pub(super) fn get_scissor_rect(this: &This, rect: Out<Rect>) -> Result<()> {
    rect.set(this.lock().get_scissor_rect())
}

pub(super) fn set_material(this: &This, material: In<Material>) -> Result<()> {
    material.get().map(|material| this.lock().set_material(&material))
}

pub(super) fn get_material(this: &This, material: Out<Material>) -> Result<()> {
    material.set(this.lock().get_material()?)
}

pub(super) fn set_light(this: &This, index: u32, light: In<Light>) -> Result<()> {
    this.lock().set_light(index, &light.get()?)
}

pub(super) fn get_light(this: &This, index: u32, light: Out<Light>) -> Result<()> {
    light.set(this.lock().get_light(index)?)
}

pub(super) fn light_enable(this: &This, index: u32, enable: Bool) {
    this.lock().light_enable(index, enable.get());
}

pub(super) fn get_light_enable(this: &This, index: u32, enabled: Out<u32>) -> Result<()> {
    // Windows gives 128 for true.
    enabled.set(u32::from(this.lock().get_light_enable(index)?) * 128)
}

pub(super) fn set_clip_plane(this: &This, index: u32, plane: In<[f32; 4]>) -> Result<()> {
    plane.get().map(|plane| this.lock().set_clip_plane(index, plane))
}

pub(super) fn get_clip_plane(this: &This, index: u32, plane: Out<[f32; 4]>) -> Result<()> {
    plane.set(this.lock().get_clip_plane(index)?)
}

pub(super) fn set_clip_status(this: &This, status: In<ClipStatus>) -> Result<()> {
    status.get().map(|status| this.lock().set_clip_status(status))
}

pub(super) fn get_clip_status(this: &This, status: Out<ClipStatus>) -> Result<()> {
    status.set(this.lock().get_clip_status())
}

pub(super) fn validate_device(this: &This, passes: Out<u32>) -> Result<()> {
    passes.set(this.lock().validate_device()?)
}

pub(super) fn set_palette_entries(this: &This, palette: u32, entries: In<Palette>) -> Result<()> {
    this.lock().set_palette_entries(palette, &entries.get()?)
}

pub(super) fn get_palette_entries(this: &This, palette: u32, entries: Out<Palette>) -> Result<()> {
    entries.set(this.lock().get_palette_entries(palette)?)
}

pub(super) fn set_current_texture_palette(this: &This, palette: u32) -> Result<()> {
    this.lock().set_current_texture_palette(palette)
}

pub(super) fn get_current_texture_palette(this: &This, palette: Out<u32>) -> Result<()> {
    palette.set(this.lock().get_current_texture_palette())
}

pub(super) fn set_software_vertex_processing(this: &This, software: Bool) -> Result<()> {
    this.lock().set_software_vertex_processing(software.get())
}

pub(super) fn get_software_vertex_processing(this: &This) -> bool {
    this.lock().get_software_vertex_processing()
}

pub(super) fn set_n_patch_mode(this: &This, segments: f32) {
    this.lock().set_n_patch_mode(segments);
}

pub(super) fn get_n_patch_mode(this: &This) -> f32 {
    this.lock().get_n_patch_mode()
}
