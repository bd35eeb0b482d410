//! Checks of what a draw's shaders read: each other's outputs, constants, resources and samplers.

use std::fmt::Display;

use d3d_shader_translate::Reflection;
use d3d_shader_translate::reflection::{Dimension, SystemValue};

use super::State;
use crate::d3d10::device::state::StageState;
use crate::d3d10::*;
use crate::debug::{Call, report};

impl State {
    pub(super) fn check_shading(&self, call: Call<'_>) {
        let shaders = [
            (self.vertex_shader.as_ref().map(|shader| &*shader.0), "vertex shader"),
            (self.geometry_shader.as_ref().map(|shader| &*shader.0), "geometry shader"),
            (self.pixel_shader.as_ref().map(|shader| &*shader.0), "pixel shader"),
        ];
        let mut former = None;
        for ((shader, kind), bound) in shaders.into_iter().zip(&self.stages) {
            let Some((shader, reflection)) = shader.and_then(|shader| Some((shader, shader.reflection()?))) else {
                continue;
            };
            let name = shader.user_data.name(kind);
            if let Some((writer, written)) = former.replace((name, reflection)) {
                check_linkage(call, (&writer, written), (&name, reflection));
            }
            if let Some(shape) = reflection.geometry
                && self.topology.primitive_vertices() != shape.input.vertices()
            {
                report!(
                    call,
                    WrongPrimitive,
                    "{name} takes a {:?}, and the topology is {:?}",
                    shape.input,
                    self.topology
                );
            }
            check_constants(call, &name, reflection, bound);
            check_resources(call, &name, reflection, bound);
        }
    }
}

/// Stages link by register, so one's inputs must be where the other's outputs are.
fn check_linkage(call: Call<'_>, writer: (&dyn Display, &Reflection), reader: (&dyn Display, &Reflection)) {
    use SystemValue::{FrontFace, PrimitiveId, RenderTargetArrayIndex, SampleIndex, ViewportArrayIndex};
    let ((writer, written), (reader, read)) = (writer, reader);
    for input in &read.inputs {
        let (semantic, index, register) = (&input.semantic, input.semantic_index, input.register);
        let is_generated = matches!(
            input.system_value,
            Some(FrontFace | PrimitiveId | SampleIndex | RenderTargetArrayIndex | ViewportArrayIndex)
        );
        match written.outputs.iter().find(|it| it.semantic.eq_ignore_ascii_case(semantic) && it.semantic_index == index)
        {
            _ if is_generated => {}
            None => report!(call, MissingInput, "{reader} reads {semantic}{index}, which {writer} does not write"),
            Some(output) if output.register != register => report!(
                call,
                MissingInput,
                "{reader} reads {semantic}{index} from register {register}, and {writer} writes it to {}",
                output.register
            ),
            Some(_) => {}
        }
    }
}

fn check_constants(call: Call<'_>, name: &dyn Display, reflection: &Reflection, bound: &StageState) {
    for read in &reflection.constants {
        let (slot, end) = (read.slot, read.registers.end * 16);
        match bound.constant_buffers.get(usize::from(slot)) {
            Some(Some(buffer)) if buffer.is_mapped() => {
                report!(call, StillLocked, "{name} reads cb{slot}, and {} is still mapped", buffer.name());
            }
            // An index need not reach the end of what is declared.
            Some(Some(buffer)) if buffer.get_desc().byte_width < end && !read.indexed => {
                let (size, buffer) = (buffer.get_desc().byte_width, buffer.name());
                report!(call, ConstantBufferTooSmall, "{name} reads {end} bytes of cb{slot}, and {buffer} has {size}");
            }
            Some(None) => report!(call, NoConstants, "{name} reads cb{slot}, which has no buffer"),
            _ => {}
        }
    }
}

fn check_resources(call: Call<'_>, name: &dyn Display, reflection: &Reflection, bound: &StageState) {
    for declared in &reflection.textures {
        let (slot, wanted) = (declared.slot, declared.dimension);
        let Some(Some(view)) = bound.resources.get(usize::from(slot)) else {
            report!(call, NoTexture, "{name} reads t{slot}, which has no view");
            continue;
        };
        let (actual, resource) = (dimension(view.get_desc().dimension), view.get_resource().name());
        if actual != wanted {
            report!(
                call,
                WrongDimension,
                "{name} declares t{slot} as {wanted:?}, and the view of {resource} is {actual:?}"
            );
        } else if view.get_resource().is_mapped() {
            report!(call, StillLocked, "{name} reads t{slot}, and {resource} is still mapped");
        }
    }
    for declared in &reflection.samplers {
        let state = bound.samplers.get(usize::from(declared.slot)).and_then(Option::as_ref);
        let filter = state.map_or_else(SamplerDesc::default, SamplerState::get_desc).filter;
        if filter.is_comparison() != declared.comparison {
            let (slot, does) = (declared.slot, if declared.comparison { "compares" } else { "does not compare" });
            report!(call, WrongSampler, "{name} {does} through s{slot}, whose filter is {filter:?}");
        }
    }
}

fn dimension(view: SrvDimension) -> Dimension {
    match view {
        SrvDimension::Buffer { .. } => Dimension::Buffer,
        SrvDimension::Texture1D { .. } => Dimension::D1,
        SrvDimension::Texture1DArray { .. } => Dimension::D1Array,
        SrvDimension::Texture2D { .. } => Dimension::D2,
        SrvDimension::Texture2DArray { .. } => Dimension::D2Array,
        SrvDimension::Texture2DMs {} => Dimension::D2Multisampled,
        SrvDimension::Texture2DMsArray { .. } => Dimension::D2MultisampledArray,
        SrvDimension::Texture3D { .. } => Dimension::D3,
        SrvDimension::TextureCube { .. } => Dimension::Cube,
        SrvDimension::TextureCubeArray { .. } => Dimension::CubeArray,
    }
}

impl PrimitiveTopology {
    /// The vertices that a geometry shader gets of one primitive.
    fn primitive_vertices(self) -> u32 {
        (1..=6).find(|vertices| self.primitives(*vertices) == 1).unwrap_or(0)
    }
}
