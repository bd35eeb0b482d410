//! `ProcessVertices`: runs the vertex stage on the GPU, and packs its outputs into a buffer.

use std::sync::Arc;

use d3d_shader_translate::Shader;
use d3d_shader_translate::fixed::{CoordinateSource, VertexFog, VertexKey};
use d3d_shader_translate::legacy::USAGE_NAMES;

use crate::Result;
use crate::d3d9::error::{from_engine, invalid, require};
use crate::d3d9::state::Dirty;
use crate::d3d9::*;
use crate::format::Format as Layout;
use crate::gpu::{self, OutputElement, VertexOutput};

impl Device {
    /// Runs the vertex stage on `vertex_count` vertices of the streams, and writes the results to `destination` from
    /// vertex `destination_index` on. They have the layout of `declaration`, or else of the buffer's FVF, and the
    /// position is in screen space, with 1 / w. An element that the stage does not give keeps its bytes.
    ///
    /// This does not wait for the GPU; the next lock of `destination` does. A browser cannot wait, so use
    /// [`process_vertices_async`](Self::process_vertices_async) there if you lock the result.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if the destination has no layout or no room, and for what a draw refuses.
    #[doc(alias = "ProcessVertices")]
    pub fn process_vertices(
        &mut self,
        source_start_index: u32,
        destination_index: u32,
        vertex_count: u32,
        destination: &VertexBuffer,
        declaration: Option<&VertexDeclaration>,
        flags: ProcessVerticesFlags,
    ) -> Result<()> {
        self.require_own(&destination.0.device, "the destination")?;
        let VertexBufferDesc { fvf, size, .. } = destination.get_desc();
        let elements = declaration.map_or_else(|| fvf.elements(), |declaration| declaration.elements().into());
        require!(elements.iter().all(|it| it.stream == 0), "the destination's elements must all be in stream 0");
        let stride = elements.iter().map(|it| u32::from(it.offset) + it.decl_type.size()).max();
        let stride = stride.ok_or_else(|| invalid!("the destination has neither an FVF nor a declaration"))?;
        require!(
            (u64::from(destination_index) + u64::from(vertex_count)).saturating_mul(stride.into()) <= size.into(),
            "{vertex_count} vertices of {stride} bytes from vertex {destination_index} on do not fit in {size} bytes"
        );
        require!(!self.state.is_pretransformed(), "the source vertices are already transformed");

        let Viewport { x, y, width, height, min_z, max_z } = self.state.viewport;
        let [x, y, width, height] = [x, y, width, height].map(|pixels| pixels as f32);
        let viewport = gpu::Viewport { x, y, width, height, min_depth: min_z, max_depth: max_z };
        let (buffer, offset) = (destination.0.engine.id(), destination_index * stride);

        self.want_all_coordinates(true);
        let result = self.prepare().and_then(|streams| {
            let Some(code) = self.vertex_stage().filter(|_| vertex_count > 0) else { return Ok(()) };
            let elements =
                elements.iter().filter_map(|it| self.output_element(it, &code, declaration, flags)).collect();
            destination.0.lend_to_gpu(offset..offset + vertex_count * stride)?;
            let first = i64::from(source_start_index);
            self.supply_streams(streams, || first..first + i64::from(vertex_count));
            let output = VertexOutput { buffer, offset, stride, elements, viewport };
            self.recorder(streams).write_vertices(source_start_index, vertex_count, output);
            Ok(())
        });
        self.want_all_coordinates(false);
        result
    }

    /// [`process_vertices`](Self::process_vertices), after which a lock of `destination` has nothing to wait for.
    ///
    /// # Errors
    /// As for the blocking form.
    pub async fn process_vertices_async(
        &mut self,
        source_start_index: u32,
        destination_index: u32,
        vertex_count: u32,
        destination: &VertexBuffer,
        declaration: Option<&VertexDeclaration>,
        flags: ProcessVerticesFlags,
    ) -> Result<()> {
        let (first, count) = (source_start_index, vertex_count);
        self.process_vertices(first, destination_index, count, destination, declaration, flags)?;
        if let Some((range, readback)) = destination.0.fetch() {
            destination.0.take_back(Some((range, &readback.ready().await.map_err(from_engine)?)));
        }
        Ok(())
    }

    fn want_all_coordinates(&mut self, wanted: bool) {
        self.fixed.processing = wanted;
        self.link.dirty |= Dirty::FIXED_VERTEX;
    }

    fn vertex_stage(&self) -> Option<Arc<Shader>> {
        let shader = self.state.vertex_shader.as_ref().map(|it| &it.0.engine).or(self.fixed.vertex_shaders.latest());
        shader.map(|shader| Arc::clone(&shader.desc().code))
    }

    fn output_element(
        &self,
        element: &VertexElement,
        code: &Shader,
        declaration: Option<&VertexDeclaration>,
        flags: ProcessVerticesFlags,
    ) -> Option<OutputElement> {
        let outputs = &code.reflection().outputs;
        let find = |usage: DeclUsage, index: u8| {
            let name = *USAGE_NAMES.get(usize::from(usage.0))?;
            outputs.iter().position(|output| output.semantic == name && output.semantic_index == u32::from(index))
        };
        let (usage, index) = (element.usage, element.usage_index);
        let fixed = self.fixed.vertex_shaders.latest.as_ref().filter(|_| self.state.vertex_shader.is_none());
        if fixed.is_some_and(|(key, _)| !gives(key, usage, index, flags)) {
            return None;
        }
        let to_screen = usage == DeclUsage::PositionT || usage == DeclUsage::Position && declaration.is_none();
        let output = find(if to_screen { DeclUsage::Position } else { usage }, index)?;
        // Fixed function keeps fog in the specular alpha.
        let fog = find(DeclUsage::Fog, 0).filter(|_| (usage, index) == (DeclUsage::Color, 1) && fixed.is_some());
        Some(OutputElement {
            offset: element.offset.into(),
            format: layout_of(element.decl_type),
            size: element.decl_type.size(),
            register: outputs[output].register,
            mask: outputs[output].mask,
            to_screen,
            w_from: fog.map(|fog| outputs[fog].register),
        })
    }
}

/// Whether fixed function works this output out, or else is to copy it from the source.
fn gives(key: &VertexKey, usage: DeclUsage, index: u8, flags: ProcessVerticesFlags) -> bool {
    let copies = !flags.contains(ProcessVerticesFlags::DONOTCOPYDATA);
    let fogs = matches!(key.fog, VertexFog::Depth(_) | VertexFog::Range(_));
    match (usage, index) {
        (DeclUsage::Color, 0) => copies || key.lighting.is_some(),
        (DeclUsage::Color, _) => copies || fogs || key.lighting.is_some_and(|lighting| lighting.specular),
        (DeclUsage::PSize, _) => copies || key.point_scale,
        (DeclUsage::TexCoord, _) => key.coordinates.get(usize::from(index)).is_some_and(|it| match it.source {
            CoordinateSource::Absent => false,
            CoordinateSource::Input { .. } => copies || it.transformed != 0,
            _ => true,
        }),
        _ => true,
    }
}

/// A texel format whose first bytes are such an element.
fn layout_of(decl_type: DeclType) -> Layout {
    match decl_type {
        DeclType::D3dColor => Layout::Bgra8Unorm,
        DeclType::UByte4 => Layout::Rgba8Uint,
        DeclType::UByte4N => Layout::Rgba8Unorm,
        DeclType::Short2 | DeclType::Short4 => Layout::Rgba16Sint,
        DeclType::Short2N | DeclType::Short4N => Layout::Rgba16Snorm,
        DeclType::UShort2N | DeclType::UShort4N => Layout::Rgba16Unorm,
        DeclType::UDec3 => Layout::Rgb10A2Uint,
        DeclType::Dec3N => Layout::A2W10V10U10,
        DeclType::Float16x2 | DeclType::Float16x4 => Layout::Rgba16Float,
        _ => Layout::Rgba32Float,
    }
}
