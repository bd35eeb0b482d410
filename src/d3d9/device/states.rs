//! Render, sampler and texture stage states, the viewport and the scissor.

use super::Device;
use crate::Result;
use crate::d3d9::error::{invalid, refusal};
use crate::d3d9::state::{Dirty, MAX_STAGES, unit_of};
use crate::d3d9::state_block::Entry;
use crate::d3d9::types::fourcc;
use crate::d3d9::{Rect, RenderState, SamplerState, StageState, StateValue, TextureFilter, Viewport, ZBuffer};

/// In `PointSize`: copy the depth buffer into texture 0.
const RESOLVE_DEPTH: u32 = 0x7FA0_5000;
const COVERAGE_ON: u32 = fourcc(b"A2M1");
const COVERAGE_OFF: u32 = fourcc(b"A2M0");
/// In `MipMapLodBias`.
const FETCH4_ON: u32 = fourcc(b"GET4");
const FETCH4_OFF: u32 = fourcc(b"GET1");

impl Device {
    /// Sets a render state. `ZEnable` has three values, and takes a `bool` as `true.into()`.
    #[doc(alias = "SetRenderState")]
    #[inline]
    pub fn set_render_state<T: StateValue>(&mut self, state: RenderState<T>, value: T) {
        self.set_render_state_raw(state.number(), value.to_raw());
    }

    /// Sets a render state by its number. As on Windows, no number and no value is refused.
    #[inline]
    pub fn set_render_state_raw(&mut self, state: u32, value: u32) {
        self.debug_render_state(state, value);
        self.set_render_slot(state, value);
    }

    /// Also for the numbers that only Direct3D 8 uses.
    #[inline]
    pub(crate) fn set_render_slot(&mut self, state: u32, value: u32) {
        let Ok(number) = u8::try_from(state) else { return };
        if !self.records(|| Entry::Render(number, value)) {
            self.store_render_state(number, value);
            if state == RenderState::PointSize.number() && value == RESOLVE_DEPTH {
                self.resolve_depth();
            }
        }
    }

    #[inline]
    pub(crate) fn store_render_state(&mut self, number: u8, value: u32) {
        if std::mem::replace(&mut self.state.render[usize::from(number)], value) == value {
            return;
        }
        self.link.dirty |= RenderState::EFFECTS[usize::from(number)];
        if u32::from(number) == RenderState::ZEnable.number() && value == ZBuffer::UseW.0 {
            self.link.dirty |= Dirty::INERT;
        } else if u32::from(number) == RenderState::PointSize.number() {
            match value {
                RESOLVE_DEPTH => {}
                COVERAGE_ON | COVERAGE_OFF => {
                    self.state.extensions.alpha_to_coverage = value == COVERAGE_ON;
                    self.link.dirty |= Dirty::BLEND;
                }
                _ => self.state.extensions.point_size = f32::from_bits(value),
            }
        }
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
    /// `D3DERR_INVALIDCALL` for a number past 255, and on a pure device.
    pub fn get_render_state_raw(&self, state: u32) -> Result<u32> {
        let value = self.readable("render states")?.render.get(state as usize);
        value.copied().ok_or_else(|| invalid!("there is no render state {state}"))
    }

    /// Sets a state of sampler 0 to 15, or of one from [`VERTEX_TEXTURE_SAMPLER0`](crate::d3d9::VERTEX_TEXTURE_SAMPLER0)
    /// on. Other samplers are ignored, as on Windows.
    #[doc(alias = "SetSamplerState")]
    #[inline]
    pub fn set_sampler_state<T: StateValue>(&mut self, sampler: u32, state: SamplerState<T>, value: T) {
        self.set_sampler_state_raw(sampler, state.number(), value.to_raw());
    }

    /// Sets a sampler state by its number.
    #[inline]
    pub fn set_sampler_state_raw(&mut self, sampler: u32, state: u32, value: u32) {
        self.debug_sampler_state(sampler, state, value);
        if let Some(unit) = unit_of(sampler).filter(|_| (state as usize) < SamplerState::COUNT)
            && !self.records(|| Entry::Sampler(unit as u8, state as u8, value))
        {
            self.store_sampler_state(unit, state as usize, value);
        }
    }

    #[inline]
    pub(crate) fn store_sampler_state(&mut self, unit: usize, number: usize, value: u32) {
        if std::mem::replace(&mut self.state.samplers[unit][number], value) == value {
            return;
        }
        let effects = SamplerState::EFFECTS[number];
        self.link.dirty |= effects & Dirty::INERT;
        self.link.dirty_samplers |= u32::from(effects.contains(Dirty::SAMPLER)) << unit;
        self.link.dirty_views |= u32::from(effects.contains(Dirty::VIEW)) << unit;
        if number == SamplerState::MipMapLodBias.number() as usize && matches!(value, FETCH4_ON | FETCH4_OFF) {
            let units = &mut self.state.extensions.fetch4;
            *units = *units & !(1 << unit) | u32::from(value == FETCH4_ON) << unit;
        }
    }

    /// A sampler state.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` on a pure device.
    #[doc(alias = "GetSamplerState")]
    pub fn get_sampler_state<T: StateValue>(&self, sampler: u32, state: SamplerState<T>) -> Result<T> {
        self.get_sampler_state_raw(sampler, state.number()).map(T::from_raw)
    }

    /// A sampler state by its number; 0 where there is no such sampler or state.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` on a pure device.
    pub fn get_sampler_state_raw(&self, sampler: u32, state: u32) -> Result<u32> {
        let samplers = &self.readable("sampler states")?.samplers;
        Ok(unit_of(sampler).and_then(|unit| samplers[unit].get(state as usize)).copied().unwrap_or(0))
    }

    /// Sets a state of texture stage 0 to 7. Other stages are ignored, as on Windows.
    #[doc(alias = "SetTextureStageState")]
    #[inline]
    pub fn set_texture_stage_state<T: StateValue>(&mut self, stage: u32, state: StageState<T>, value: T) {
        self.set_texture_stage_state_raw(stage, state.number(), value.to_raw());
    }

    /// Sets a texture stage state by its number.
    #[inline]
    pub fn set_texture_stage_state_raw(&mut self, stage: u32, state: u32, value: u32) {
        self.debug_stage_state(stage, state, value);
        let (stage, number) = (stage as usize, state as usize);
        if stage < MAX_STAGES
            && number < StageState::COUNT
            && !self.records(|| Entry::Stage(stage as u8, number as u8, value))
            && std::mem::replace(&mut self.state.stages[stage][number], value) != value
        {
            self.link.dirty |= StageState::EFFECTS[number];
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
        let stages = &self.readable("texture stage states")?.stages;
        Ok(stages.get(stage as usize).and_then(|stage| stage.get(state as usize)).copied().unwrap_or(0))
    }

    /// Sets the viewport. It may reach past the target.
    #[doc(alias = "SetViewport")]
    pub fn set_viewport(&mut self, viewport: &Viewport) {
        if !self.records(|| Entry::Viewport(*viewport)) {
            self.store_viewport(*viewport);
        }
    }

    pub(super) fn store_viewport(&mut self, viewport: Viewport) {
        if std::mem::replace(&mut self.state.viewport, viewport) != viewport {
            self.link.dirty |= Dirty::VIEWPORT | Dirty::FIXED_NUMBERS;
        }
    }

    /// The viewport.
    #[doc(alias = "GetViewport")]
    pub fn get_viewport(&self) -> Viewport {
        self.state.viewport
    }

    /// Sets the rectangle of the scissor test.
    #[doc(alias = "SetScissorRect")]
    pub fn set_scissor_rect(&mut self, rect: Rect) {
        if !self.records(|| Entry::Scissor(rect)) {
            self.store_scissor(rect);
        }
    }

    pub(super) fn store_scissor(&mut self, rect: Rect) {
        if std::mem::replace(&mut self.state.scissor, rect) != rect {
            self.link.dirty |= Dirty::SCISSOR;
        }
    }

    /// The rectangle of the scissor test.
    #[doc(alias = "GetScissorRect")]
    pub fn get_scissor_rect(&self) -> Rect {
        self.state.scissor
    }

    /// The passes that the present state takes, which is 1, or what is wrong with it.
    ///
    /// # Errors
    /// `D3DERR_UNSUPPORTEDTEXTUREFILTER` if a sampler's minification or magnification filter is `None`.
    /// `D3DERR_CONFLICTINGRENDERSTATE` for targets whose samples differ, or a depth buffer that is too small.
    #[doc(alias = "ValidateDevice")]
    pub fn validate_device(&self) -> Result<u32> {
        for unit in 0..self.state.samplers.len() {
            let filters = [SamplerState::MinFilter, SamplerState::MagFilter].map(|it| self.state.sampler(unit, it));
            if filters.contains(&TextureFilter::None) {
                return Err(refusal!(D3DERR_UNSUPPORTEDTEXTUREFILTER, "sampler {unit} has the filters {filters:?}"));
            }
        }
        let conflict = self.targets.conflict(&self.state).or_else(|| self.targets.small_depth(&self.state));
        conflict.map_or(Ok(1), |conflict| Err(refusal!(D3DERR_CONFLICTINGRENDERSTATE, "{conflict}")))
    }
}
