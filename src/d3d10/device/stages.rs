//! The three shader stages, and what each has bound.

use super::state::{Groups, check_binds, check_slots};
use crate::Result;
use crate::d3d10::*;
use crate::gpu::{MAX_CONSTANT_BUFFERS, MAX_RESOURCES, MAX_SAMPLERS};

impl Device {
    #[inline]
    fn set_constant_buffers(&mut self, stage: usize, start: u32, buffers: &[Option<&Buffer>]) -> Result<()> {
        let start = check_slots(start, buffers.len(), MAX_CONSTANT_BUFFERS)?;
        check_binds(buffers, BindFlags::CONSTANT_BUFFER)?;
        for (slot, buffer) in (start..).zip(buffers) {
            if self.dirty.set(Groups::SLOTS, &mut self.state.stages[stage].constant_buffers[slot], *buffer) {
                self.dirty.stages[stage].constant_buffers |= 1 << slot;
            }
        }
        Ok(())
    }

    #[inline]
    fn set_resources(&mut self, stage: usize, start: u32, views: &[Option<&ShaderResourceView>]) -> Result<()> {
        let start = check_slots(start, views.len(), MAX_RESOURCES)?;
        for (slot, view) in (start..).zip(views) {
            let writable = view.is_some_and(|view| view.get_resource().layout().bind.intersects(BindFlags::OUTPUTS));
            let view = view.filter(|view| !writable || self.state.can_read_view(view));
            let bound = &mut self.state.stages[stage];
            if self.dirty.set(Groups::SLOTS, &mut bound.resources[slot], view) {
                bound.writable = bound.writable & !(1 << slot) | u128::from(writable) << slot;
                self.dirty.stages[stage].resources |= 1 << slot;
            }
        }
        Ok(())
    }

    #[inline]
    fn set_samplers(&mut self, stage: usize, start: u32, samplers: &[Option<&SamplerState>]) -> Result<()> {
        let start = check_slots(start, samplers.len(), MAX_SAMPLERS)?;
        for (slot, sampler) in (start..).zip(samplers) {
            if self.dirty.set(Groups::SLOTS, &mut self.state.stages[stage].samplers[slot], *sampler) {
                self.dirty.stages[stage].samplers |= 1 << slot;
            }
        }
        Ok(())
    }
}

macro_rules! stage {
    (
        $index:literal, $what:literal, $field:ident: $shader:ident, $group:ident,
        $set_shader:ident $set_shader_alias:literal $get_shader:ident $get_shader_alias:literal
        $set_buffers:ident $set_buffers_alias:literal $get_buffers:ident $get_buffers_alias:literal
        $set_views:ident $set_views_alias:literal $get_views:ident $get_views_alias:literal
        $set_samplers:ident $set_samplers_alias:literal $get_samplers:ident $get_samplers_alias:literal
    ) => {
        #[doc = concat!("The ", $what, " stage.")]
        impl Device {
            #[doc = concat!("Sets the ", $what, " shader.")]
            #[doc(alias = $set_shader_alias)]
            #[inline]
            pub fn $set_shader(&mut self, shader: Option<&$shader>) {
                self.dirty.set(Groups::$group, &mut self.state.$field, shader);
            }

            #[doc = concat!("The ", $what, " shader.")]
            #[doc(alias = $get_shader_alias)]
            pub fn $get_shader(&self) -> Option<&$shader> {
                self.state.$field.as_ref()
            }

            /// Binds constant buffers. An empty slot reads zeros.
            #[doc(alias = $set_buffers_alias)]
            #[inline]
            pub fn $set_buffers(&mut self, start_slot: u32, buffers: &[Option<&Buffer>]) {
                let outcome = self.set_constant_buffers($index, start_slot, buffers);
                self.drop_on_error($set_buffers_alias, outcome);
            }

            /// The 14 constant-buffer slots.
            #[doc(alias = $get_buffers_alias)]
            pub fn $get_buffers(&self) -> &[Option<Buffer>] {
                &self.state.stages[$index].constant_buffers
            }

            /// Binds shader resources. An empty slot reads zeros, and a view of a subresource that is bound as an
            /// output leaves its slot empty.
            #[doc(alias = $set_views_alias)]
            #[inline]
            pub fn $set_views(&mut self, start_slot: u32, views: &[Option<&ShaderResourceView>]) {
                self.debug_input_views($set_views_alias, views);
                let outcome = self.set_resources($index, start_slot, views);
                self.drop_on_error($set_views_alias, outcome);
            }

            /// The 128 shader-resource slots.
            #[doc(alias = $get_views_alias)]
            pub fn $get_views(&self) -> &[Option<ShaderResourceView>] {
                &self.state.stages[$index].resources
            }

            /// Binds samplers. An empty slot is linear and clamped.
            #[doc(alias = $set_samplers_alias)]
            #[inline]
            pub fn $set_samplers(&mut self, start_slot: u32, samplers: &[Option<&SamplerState>]) {
                let outcome = self.set_samplers($index, start_slot, samplers);
                self.drop_on_error($set_samplers_alias, outcome);
            }

            /// The 16 sampler slots.
            #[doc(alias = $get_samplers_alias)]
            pub fn $get_samplers(&self) -> &[Option<SamplerState>] {
                &self.state.stages[$index].samplers
            }
        }
    };
}

stage! {
    0, "vertex", vertex_shader: VertexShader, VERTEX_SHADER,
    vs_set_shader "VSSetShader" vs_get_shader "VSGetShader"
    vs_set_constant_buffers "VSSetConstantBuffers" vs_get_constant_buffers "VSGetConstantBuffers"
    vs_set_shader_resources "VSSetShaderResources" vs_get_shader_resources "VSGetShaderResources"
    vs_set_samplers "VSSetSamplers" vs_get_samplers "VSGetSamplers"
}

stage! {
    1, "geometry", geometry_shader: GeometryShader, GEOMETRY_SHADER,
    gs_set_shader "GSSetShader" gs_get_shader "GSGetShader"
    gs_set_constant_buffers "GSSetConstantBuffers" gs_get_constant_buffers "GSGetConstantBuffers"
    gs_set_shader_resources "GSSetShaderResources" gs_get_shader_resources "GSGetShaderResources"
    gs_set_samplers "GSSetSamplers" gs_get_samplers "GSGetSamplers"
}

stage! {
    2, "pixel", pixel_shader: PixelShader, PIXEL_SHADER,
    ps_set_shader "PSSetShader" ps_get_shader "PSGetShader"
    ps_set_constant_buffers "PSSetConstantBuffers" ps_get_constant_buffers "PSGetConstantBuffers"
    ps_set_shader_resources "PSSetShaderResources" ps_get_shader_resources "PSGetShaderResources"
    ps_set_samplers "PSSetSamplers" ps_get_samplers "PSGetSamplers"
}
