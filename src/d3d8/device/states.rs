//! Render and texture stage states, textures, the viewport, and what fixed function reads.

use crate::d3d8::states::{LAST_RENDER_STATE, LAST_STAGE_STATE, sampler_state};
use crate::d3d8::*;
use crate::d3d9::error::require;
use crate::d3d9::state::{MAX_CLIP_PLANES, MAX_STAGES};
use crate::debug::report;
use crate::{HResult, Result, d3d9};

/// What one unit of `ZBias` adds to the depth. It is a little more than a step of a 16-bit buffer, since a depth and
/// the one exactly a step nearer can round to the same number.
const DEPTH_PER_Z_BIAS: f32 = -1.0 / 64000.0;

#[inline]
fn is_stage(stage: u32) -> bool {
    (stage as usize) < MAX_STAGES
}

fn check_plane(index: u32) -> Result<()> {
    require!((index as usize) < MAX_CLIP_PLANES, "there is no clip plane {index} among {MAX_CLIP_PLANES}");
    Ok(())
}

impl Device {
    forward! {
        later: Device;
        "SetTransform" fn set_transform(&mut self, transform: Transform, matrix: &Matrix);
        "GetTransform" fn get_transform(&self, transform: Transform) -> Result<Matrix>;
        "MultiplyTransform" fn multiply_transform(&mut self, transform: Transform, matrix: &Matrix);
        "SetMaterial" fn set_material(&mut self, material: &Material);
        "GetMaterial" fn get_material(&self) -> Result<Material>;
        "SetLight" fn set_light(&mut self, index: u32, light: &Light) -> Result<()>;
        "GetLight" fn get_light(&self, index: u32) -> Result<Light>;
        "LightEnable" fn light_enable(&mut self, index: u32, enable: bool);
        "GetLightEnable" fn get_light_enable(&self, index: u32) -> Result<bool>;
        "SetClipStatus" fn set_clip_status(&mut self, status: ClipStatus);
        "GetClipStatus" fn get_clip_status(&self) -> ClipStatus;
        "SetPaletteEntries" fn set_palette_entries(&mut self, palette: u32, entries: &Palette) -> Result<()>;
        "GetPaletteEntries" fn get_palette_entries(&self, palette: u32) -> Result<Palette>;
        "SetCurrentTexturePalette" fn set_current_texture_palette(&mut self, palette: u32) -> Result<()>;
    }

    /// The chosen palette.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` on a pure device.
    #[doc(alias = "GetCurrentTexturePalette")]
    pub fn get_current_texture_palette(&self) -> Result<u32> {
        Ok(self.readable("the palette")?.later.get_current_texture_palette())
    }

    /// Sets a render state.
    #[doc(alias = "SetRenderState")]
    #[inline]
    pub fn set_render_state<T: StateValue>(&mut self, state: RenderState<T>, value: T) {
        self.set_render_state_raw(state.number(), value.to_raw());
    }

    /// Sets a render state by its number. Those that came with Direct3D 9 are ignored.
    #[inline]
    pub fn set_render_state_raw(&mut self, state: u32, value: u32) {
        const Z_BIAS: u32 = RenderState::ZBias.number();
        const SOFTWARE: u32 = RenderState::SoftwareVertexProcessing.number();
        const LINE_PATTERN: u32 = RenderState::LinePattern.number();
        const Z_VISIBLE: u32 = RenderState::ZVisible.number();
        const EDGE_ANTIALIAS: u32 = RenderState::EdgeAntialias.number();
        const PATCH_SEGMENTS: u32 = RenderState::PatchSegments.number();
        match state {
            LINE_PATTERN if value != 0 => self.later.inert.warn("LinePattern"),
            Z_VISIBLE if value != 0 => self.later.inert.warn("ZVisible"),
            EDGE_ANTIALIAS if value != 0 => self.later.inert.warn("EdgeAntialias"),
            PATCH_SEGMENTS if f32::from_bits(value) > 1.0 => self.later.inert.warn("PatchSegments"),
            Z_BIAS => {
                let bias = value.cast_signed() as f32 * DEPTH_PER_Z_BIAS;
                self.later.set_render_state(d3d9::RenderState::DepthBias, if value == 0 { 0.0 } else { bias });
            }
            SOFTWARE if !self.is_made_with(CreateFlags::MIXED_VERTEXPROCESSING) => return,
            LINE_PATTERN | Z_VISIBLE | EDGE_ANTIALIAS | PATCH_SEGMENTS | SOFTWARE => {}
            ..=LAST_RENDER_STATE => self.later.debug_render_state(state, value),
            _ => return self.ignore("SetRenderState", "state", state),
        }
        self.later.set_render_slot(state, value);
    }

    /// A render state.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` on a pure device.
    #[doc(alias = "GetRenderState")]
    pub fn get_render_state<T: StateValue>(&self, state: RenderState<T>) -> Result<T> {
        self.get_render_state_raw(state.number()).map(T::from_raw)
    }

    /// A render state by its number.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a number past the last state, and on a pure device.
    pub fn get_render_state_raw(&self, state: u32) -> Result<u32> {
        require!(state <= LAST_RENDER_STATE, "there is no render state {state}");
        Ok(self.readable("render states")?.slot(state))
    }

    /// Sets a state of texture stage 0 to 7. Other stages are ignored.
    #[doc(alias = "SetTextureStageState")]
    #[inline]
    pub fn set_texture_stage_state<T: StateValue>(&mut self, stage: u32, state: StageState<T>, value: T) {
        self.set_texture_stage_state_raw(stage, state.number(), value.to_raw());
    }

    /// Sets a texture stage state by its number.
    #[inline]
    pub fn set_texture_stage_state_raw(&mut self, stage: u32, state: u32, value: u32) {
        match sampler_state(state) {
            _ if !is_stage(stage) => self.ignore("SetTextureStageState", "stage", stage),
            _ if state > LAST_STAGE_STATE => self.ignore("SetTextureStageState", "state", state),
            Some(state) => self.later.set_sampler_state_raw(stage, state, value),
            None => self.later.set_texture_stage_state_raw(stage, state, value),
        }
    }

    /// A texture stage state.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` on a pure device.
    #[doc(alias = "GetTextureStageState")]
    pub fn get_texture_stage_state<T: StateValue>(&self, stage: u32, state: StageState<T>) -> Result<T> {
        self.get_texture_stage_state_raw(stage, state.number()).map(T::from_raw)
    }

    /// A texture stage state by its number; 0 where there is no such stage or state.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` on a pure device.
    pub fn get_texture_stage_state_raw(&self, stage: u32, state: u32) -> Result<u32> {
        match sampler_state(state).filter(|_| is_stage(stage)) {
            Some(state) => self.later.get_sampler_state_raw(stage, state),
            None => self.later.get_texture_stage_state_raw(stage, state),
        }
    }

    /// Sets the texture of stage 0 to 7. Other stages are ignored.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a texture of another device.
    #[doc(alias = "SetTexture")]
    #[inline]
    pub fn set_texture(&mut self, stage: u32, texture: Option<&BaseTexture>) -> Result<()> {
        if !is_stage(stage) {
            self.ignore("SetTexture", "stage", stage);
            return Ok(());
        }
        self.later.set_texture(stage, texture.map(|texture| &texture.0))
    }

    fn ignore(&self, call: &'static str, what: &str, number: u32) {
        self.later.debug().check(call, |call| report!(call, IgnoredCall, "Direct3D 8 has no {what} {number}"));
    }

    /// The texture of a stage.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` on a pure device.
    #[doc(alias = "GetTexture")]
    pub fn get_texture(&self, stage: u32) -> Result<Option<BaseTexture>> {
        Ok(self.readable("textures")?.later.get_texture(stage).map(BaseTexture))
    }

    /// Sets the viewport, which must lie inside the target.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` unless it lies inside the target.
    #[doc(alias = "SetViewport")]
    pub fn set_viewport(&mut self, viewport: &Viewport) -> Result<()> {
        let [width, height, _] = self.later.get_render_target(0)?.size();
        let fits = |start: u32, length: u32, room: u32| start <= room && length <= room - start;
        require!(
            fits(viewport.x, viewport.width, width) && fits(viewport.y, viewport.height, height),
            "{viewport:?} is not inside the target of {width}x{height}"
        );
        self.later.set_viewport(viewport);
        Ok(())
    }

    /// The viewport.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` on a pure device.
    #[doc(alias = "GetViewport")]
    pub fn get_viewport(&self) -> Result<Viewport> {
        Ok(self.readable("the viewport")?.later.get_viewport())
    }

    /// Sets one of the six clip planes: in world space for fixed function, in clip space for a shader.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for an index past 5.
    #[doc(alias = "SetClipPlane")]
    pub fn set_clip_plane(&mut self, index: u32, plane: [f32; 4]) -> Result<()> {
        check_plane(index).map(|()| self.later.set_clip_plane(index, plane))
    }

    /// A clip plane.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for an index past 5, and on a pure device.
    #[doc(alias = "GetClipPlane")]
    pub fn get_clip_plane(&self, index: u32) -> Result<[f32; 4]> {
        check_plane(index).and_then(|()| self.later.get_clip_plane(index))
    }

    /// The passes that the present state takes, which is 1, or what is wrong with it. Any filter will do.
    ///
    /// # Errors
    /// `D3DERR_CONFLICTINGRENDERSTATE` if the target and the depth buffer do not go together.
    #[doc(alias = "ValidateDevice")]
    pub fn validate_device(&self) -> Result<u32> {
        match self.later.validate_device() {
            Err(error) if error.code() == HResult::D3DERR_UNSUPPORTEDTEXTUREFILTER => Ok(1),
            verdict => verdict,
        }
    }
}
