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
        $index:literal, $what:literal, $prefix:literal, $field:ident: $shader:ident, $group:ident,
        $set_shader:ident $get_shader:ident $set_buffers:ident $get_buffers:ident
        $set_views:ident $get_views:ident $set_samplers:ident $get_samplers:ident
    ) => {
        #[doc = concat!("The ", $what, " stage: Direct3D's `", $prefix, "Set…` and `", $prefix, "Get…`.")]
        impl Device {
            #[doc = concat!("Sets the ", $what, " shader.")]
            #[inline]
            pub fn $set_shader(&mut self, shader: Option<&$shader>) {
                self.dirty.set(Groups::$group, &mut self.state.$field, shader);
            }

            #[doc = concat!("The ", $what, " shader.")]
            pub fn $get_shader(&self) -> Option<&$shader> {
                self.state.$field.as_ref()
            }

            /// Binds constant buffers. An empty slot reads zeros.
            #[inline]
            pub fn $set_buffers(&mut self, start_slot: u32, buffers: &[Option<&Buffer>]) {
                or_drop(concat!($prefix, "SetConstantBuffers"), || {
                    self.set_constant_buffers($index, start_slot, buffers)
                });
            }

            /// The 14 constant-buffer slots.
            pub fn $get_buffers(&self) -> &[Option<Buffer>] {
                &self.state.stages[$index].constant_buffers
            }

            /// Binds shader resources. An empty slot reads zeros, and a view of a subresource that is bound as an
            /// output leaves its slot empty.
            #[inline]
            pub fn $set_views(&mut self, start_slot: u32, views: &[Option<&ShaderResourceView>]) {
                or_drop(concat!($prefix, "SetShaderResources"), || self.set_resources($index, start_slot, views));
            }

            /// The 128 shader-resource slots.
            pub fn $get_views(&self) -> &[Option<ShaderResourceView>] {
                &self.state.stages[$index].resources
            }

            /// Binds samplers. An empty slot is linear and clamped.
            #[inline]
            pub fn $set_samplers(&mut self, start_slot: u32, samplers: &[Option<&SamplerState>]) {
                or_drop(concat!($prefix, "SetSamplers"), || self.set_samplers($index, start_slot, samplers));
            }

            /// The 16 sampler slots.
            pub fn $get_samplers(&self) -> &[Option<SamplerState>] {
                &self.state.stages[$index].samplers
            }
        }
    };
}

stage! {
    0, "vertex", "VS", vertex_shader: VertexShader, VERTEX_SHADER,
    vs_set_shader vs_get_shader vs_set_constant_buffers vs_get_constant_buffers
    vs_set_shader_resources vs_get_shader_resources vs_set_samplers vs_get_samplers
}

stage! {
    1, "geometry", "GS", geometry_shader: GeometryShader, GEOMETRY_SHADER,
    gs_set_shader gs_get_shader gs_set_constant_buffers gs_get_constant_buffers
    gs_set_shader_resources gs_get_shader_resources gs_set_samplers gs_get_samplers
}

stage! {
    2, "pixel", "PS", pixel_shader: PixelShader, PIXEL_SHADER,
    ps_set_shader ps_get_shader ps_set_constant_buffers ps_get_constant_buffers
    ps_set_shader_resources ps_get_shader_resources ps_set_samplers ps_get_samplers
}
