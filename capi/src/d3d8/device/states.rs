//! States that are plain values, and state blocks.

use d3d_wgpu::Result;
use d3d_wgpu::d3d8::*;

use super::This;
use crate::com::*;

/// Declares methods that pass their arguments on to the device's method of the same name.
macro_rules! calls {
    ($($name:ident($($argument:ident: $type:ty),*) $(-> $result:ty)?;)*) => {$(
        pub(super) fn $name(this: &This, $($argument: $type),*) $(-> $result)? {
            this.lock().$name($($argument.into()),*)
        }
    )*};
}
pub(super) use calls;

/// Declares methods that give what the device's method of the same name returns, through a last argument.
macro_rules! getters {
    ($($name:ident($($argument:ident: $type:ty),*) -> $value:ty;)*) => {$(
        pub(super) fn $name(this: &This, $($argument: $type,)* out: Out<$value>) -> Result<()> {
            out.required()?.set(this.lock().$name($($argument),*)?)
        }
    )*};
}
pub(super) use getters;

calls! {
    set_render_state_raw(state: u32, value: u32);
    set_texture_stage_state_raw(stage: u32, state: u32, value: u32);
    light_enable(index: u32, enable: Bool);
    set_current_texture_palette(palette: u32) -> Result<()>;
    begin_state_block() -> Result<()>;
    apply_state_block(token: u32) -> Result<()>;
    capture_state_block(token: u32) -> Result<()>;
    delete_state_block(token: u32) -> Result<()>;
}

getters! {
    get_render_state_raw(state: u32) -> u32;
    get_texture_stage_state_raw(stage: u32, state: u32) -> u32;
    get_transform(transform: Transform) -> Matrix;
    get_viewport() -> Viewport;
    get_material() -> Material;
    get_light(index: u32) -> Light;
    get_clip_plane(index: u32) -> [f32; 4];
    get_palette_entries(palette: u32) -> Palette;
    get_current_texture_palette() -> u32;
    validate_device() -> u32;
    create_state_block(kind: StateBlockType) -> StateBlock;
    end_state_block() -> StateBlock;
}

pub(super) fn set_transform(this: &This, transform: Transform, matrix: In<Matrix>) -> Result<()> {
    matrix.get().map(|matrix| this.lock().set_transform(transform, &matrix))
}

pub(super) fn multiply_transform(this: &This, transform: Transform, matrix: In<Matrix>) -> Result<()> {
    matrix.get().map(|matrix| this.lock().multiply_transform(transform, &matrix))
}

pub(super) fn set_viewport(this: &This, viewport: In<Viewport>) -> Result<()> {
    this.lock().set_viewport(&viewport.get()?)
}

pub(super) fn set_material(this: &This, material: In<Material>) -> Result<()> {
    material.get().map(|material| this.lock().set_material(&material))
}

pub(super) fn set_light(this: &This, index: u32, light: In<Light>) -> Result<()> {
    this.lock().set_light(index, &light.get()?)
}

pub(super) fn set_clip_plane(this: &This, index: u32, plane: In<[f32; 4]>) -> Result<()> {
    this.lock().set_clip_plane(index, plane.get()?)
}

pub(super) fn set_palette_entries(this: &This, palette: u32, entries: In<Palette>) -> Result<()> {
    this.lock().set_palette_entries(palette, &entries.get()?)
}

pub(super) fn set_clip_status(this: &This, status: In<ClipStatus>) -> Result<()> {
    status.get().map(|status| this.lock().set_clip_status(status))
}

pub(super) fn get_clip_status(this: &This, status: Out<ClipStatus>) -> Result<()> {
    status.set(this.lock().get_clip_status())
}

pub(super) fn get_light_enable(this: &This, index: u32, enabled: Out<u32>) -> Result<()> {
    // Windows gives 128 for true.
    enabled.set(u32::from(this.lock().get_light_enable(index)?) * 128)
}
