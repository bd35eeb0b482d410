//! Checks of what a draw's shaders, or fixed function, compute with: constants, textures and lights.

use std::sync::Arc;

use d3d_shader_translate::legacy::FLOAT_SLOT;
use d3d_shader_translate::reflection::Dimension;

use crate::d3d9::resource::Kind;
use crate::d3d9::shader::Program;
use crate::d3d9::state::{Bank, FIRST_VERTEX_UNIT, MAX_STAGES};
use crate::d3d9::{RenderState as Rs, *};
use crate::debug::{Call, report};

impl Device {
    pub(super) fn check_shading(&self, call: Call<'_>, declaration: &VertexDeclaration) {
        let (vertex, pixel) = (self.state.active_vertex_shader(), self.state.pixel_shader.as_ref());
        if let Some(shader) = vertex {
            self.check_constants(call, shader);
            self.check_samplers(call, &shader.0, "vertex shader", FIRST_VERTEX_UNIT);
        }
        if let Some(shader) = pixel {
            self.check_samplers(call, &shader.0, "pixel shader", 0);
        } else {
            let is_enabled = |stage: &usize| self.state.stage(*stage, StageState::ColorOp) != TextureOp::Disable;
            (0..MAX_STAGES).take_while(is_enabled).for_each(|stage| self.check_texture(call, stage));
        }
        match (vertex, pixel) {
            (Some(vertex), Some(pixel)) => check_linkage(call, vertex, pixel),
            (None, None) if !declaration.0.pretransformed => self.check_lighting(call, declaration),
            _ => {}
        }
    }

    fn check_constants(&self, call: Call<'_>, shader: &VertexShader) {
        let read = shader.0.reflection().constants.iter().find(|range| range.slot == FLOAT_SLOT);
        // Fewer registers than a matrix has may well be an offset.
        let Some(read) = read.map(|range| &range.registers).filter(|read| read.len() >= 4) else { return };
        let registers = self.state.constants[Bank::VertexFloat as usize].values.iter();
        if registers.skip(read.start as usize).take(read.len()).all(|register| *register == [0; 4]) {
            let name = shader.user_data().name("vertex shader");
            report!(call, NoConstants, "{name} reads c{} to c{}, which are all 0", read.start, read.end - 1);
        }
    }

    fn check_samplers(&self, call: Call<'_>, shader: &Program, stage: &str, first_unit: usize) {
        let name = shader.user_data.name(stage);
        for declared in &shader.reflection().textures {
            let (slot, unit) = (declared.slot, first_unit + usize::from(declared.slot));
            let Some(Some(texture)) = self.state.textures.get(unit) else {
                report!(call, NoTexture, "{name} samples s{slot}, which has no texture");
                continue;
            };
            let (kind, wanted) = match declared.dimension {
                Dimension::Cube => (Kind::Cube, "a cube map"),
                Dimension::D3 => (Kind::Volume, "a 3D texture"),
                _ => (Kind::Texture, "a 2D texture"),
            };
            // Model 1 declares no shapes.
            if shader.model.0 > 1 && texture.0.desc.kind != kind {
                let bound = texture.0.name();
                report!(call, WrongDimension, "{name} declares s{slot} as {wanted}, and it holds {bound}");
            }
            self.check_texture(call, unit);
        }
    }

    fn check_texture(&self, call: Call<'_>, unit: usize) {
        let Some(BaseTexture(images)) = &self.state.textures[unit] else { return };
        let (name, slot) = (images.name(), unit % FIRST_VERTEX_UNIT);
        let is_target = self.get_render_target(0).is_ok_and(|target| Arc::ptr_eq(&target.images, images));
        if images.desc.pool == Pool::Scratch {
            report!(call, InvalidValue, "sampler {slot} holds {name}, which is in the scratch pool");
        } else if images.is_locked(0) {
            report!(call, StillLocked, "sampler {slot} holds {name}, which is still locked");
        } else if is_target && images.desc.levels * images.desc.faces() == 1 {
            report!(call, Hazard, "sampler {slot} holds {name}, which is also render target 0");
        }
    }

    fn check_lighting(&self, call: Call<'_>, declaration: &VertexDeclaration) {
        let state = &*self.state;
        let has = |usage| declaration.elements().iter().any(|element| element.usage == usage);
        let is_black = |color: [f32; 4]| color[..3] == [0.0; 3];
        let is_diffuse = |argument| matches!(state.stage(0, argument), TextureArg::Diffuse | TextureArg::Current);
        let shows_diffuse = state.stage(0, StageState::ColorOp) == TextureOp::Modulate
            && (is_diffuse(StageState::ColorArg1) || is_diffuse(StageState::ColorArg2))
            && state.stage(1, StageState::ColorOp) == TextureOp::Disable;
        let from_vertex = |source| has(DeclUsage::Color) && state.render(source) != MaterialSource::Material;
        let glows = !is_black(state.material.emissive) || from_vertex(Rs::EmissiveMaterialSource);
        let has_ambient =
            state.render(Rs::Ambient) & 0xFF_FFFF != 0 || state.active_lights().any(|light| !is_black(light.ambient));
        let reflects_ambient = !is_black(state.material.ambient) || from_vertex(Rs::AmbientMaterialSource);
        let writes_color = !state.render(Rs::ColorWriteEnable).is_empty();
        if !state.render(Rs::Lighting) || !shows_diffuse || !writes_color || glows || has_ambient && reflects_ambient {
            return;
        }
        let cause = if state.enabled_lights.is_empty() {
            "no light is enabled"
        } else if !has(DeclUsage::Normal) {
            "the vertices have no normal"
        } else if is_black(state.material.diffuse) && !from_vertex(Rs::DiffuseMaterialSource) {
            "the material's diffuse colour is 0"
        } else {
            return;
        };
        report!(call, NoLight, "everything is black: Lighting is on, and {cause}");
    }
}

/// Before model 3, what a pixel shader reads and no vertex shader wrote has a default that programs rely on.
fn check_linkage(call: Call<'_>, vertex: &VertexShader, pixel: &PixelShader) {
    let inputs =
        pixel.0.reflection().inputs.iter().filter(|input| pixel.0.model.0 == 3 && input.system_value.is_none());
    let (reader, writer) = (pixel.user_data().name("pixel shader"), vertex.user_data().name("vertex shader"));
    for input in inputs {
        let (semantic, index) = (&input.semantic, input.semantic_index);
        if !vertex.0.reflection().outputs.iter().any(|it| it.semantic == *semantic && it.semantic_index == index) {
            report!(call, MissingInput, "{reader} reads {semantic}{index}, which {writer} does not write");
        }
    }
}
