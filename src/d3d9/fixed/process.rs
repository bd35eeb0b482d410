//! `ProcessVertices`: runs the vertex stage on the GPU, and packs its outputs into a buffer.

use std::sync::Arc;

use d3d_shader_translate::Shader;
use d3d_shader_translate::fixed::{CoordinateSource, VertexFog, VertexKey};
use d3d_shader_translate::legacy::USAGE_NAMES;

use crate::Result;
use crate::d3d9::error::{block_on, from_engine, invalid, require};
use crate::d3d9::state::Dirty;
use crate::d3d9::*;
use crate::format::Format as Layout;
use crate::gpu::Readback;

/// One output of the vertex stage.
type Output = [f32; 4];

/// How one element of the destination is filled.
struct Transfer {
    offset: usize,
    decl_type: DeclType,
    output: usize,
    /// The lanes of the output that the stage writes.
    mask: u8,
    to_screen: bool,
    /// The output whose x replaces w: fixed function keeps fog in the specular alpha.
    fog: Option<usize>,
}

impl Device {
    /// Runs the vertex stage on `vertex_count` vertices of the streams, and writes the results to `destination` from
    /// vertex `destination_index` on. They have the layout of `declaration`, or else of the buffer's FVF, and the
    /// position is in screen space, with 1 / w. An element that the stage does not give keeps its bytes.
    ///
    /// This waits for the GPU.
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
        let (first, count) = (source_start_index, vertex_count);
        let processing = self.process_vertices_async(first, destination_index, count, destination, declaration, flags);
        block_on("process_vertices", processing)
    }

    /// [`process_vertices`](Self::process_vertices), without blocking.
    pub async fn process_vertices_async(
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

        self.want_all_coordinates(true);
        let started = self.start_processing(source_start_index, vertex_count);
        self.want_all_coordinates(false);
        let Some((readback, code)) = started? else { return Ok(()) };
        let transfers: Vec<_> = elements.iter().filter_map(|it| self.transfer(it, &code, declaration, flags)).collect();

        let bytes = readback.ready().await.map_err(from_engine)?;
        let outputs: Vec<Output> = bytemuck::pod_collect_to_vec(&bytes);
        let mut written = destination.lock(destination_index * stride, vertex_count * stride, LockFlags::empty())?;
        let vertices = outputs.chunks_exact(code.reflection().outputs.len().max(1));
        for (vertex, outputs) in written.chunks_exact_mut(stride as usize).zip(vertices) {
            transfers.iter().for_each(|transfer| transfer.apply(outputs, &self.state.viewport, vertex));
        }
        Ok(())
    }

    fn want_all_coordinates(&mut self, wanted: bool) {
        self.fixed.processing = wanted;
        self.link.dirty |= Dirty::FIXED_VERTEX;
    }

    /// The outputs to come, and the shader that gives them.
    fn start_processing(&mut self, first: u32, count: u32) -> Result<Option<(Readback, Arc<Shader>)>> {
        let streams = self.prepare()?;
        let shader = self.state.vertex_shader.as_ref().map(|it| &it.0.engine).or(self.fixed.vertex_shaders.latest());
        let Some(code) = shader.filter(|_| count > 0).map(|shader| Arc::clone(&shader.desc().code)) else {
            return Ok(None);
        };
        self.supply_streams(streams, first.into()..i64::from(first) + i64::from(count), || None);
        Ok(Some((self.recorder(streams).read_vertices(first, count), code)))
    }

    fn transfer(
        &self,
        element: &VertexElement,
        code: &Shader,
        declaration: Option<&VertexDeclaration>,
        flags: ProcessVerticesFlags,
    ) -> Option<Transfer> {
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
        let fog = find(DeclUsage::Fog, 0).filter(|_| (usage, index) == (DeclUsage::Color, 1) && fixed.is_some());
        let (offset, mask) = (element.offset.into(), outputs[output].mask);
        Some(Transfer { offset, decl_type: element.decl_type, output, mask, to_screen, fog })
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

impl Transfer {
    fn apply(&self, outputs: &[Output], viewport: &Viewport, vertex: &mut [u8]) {
        let mut value = outputs[self.output];
        if self.mask != 0xF {
            // A shader of model 3 can pack several outputs into one register.
            let mut lanes = types::set_bits(self.mask.into()).map(|lane| outputs[self.output][lane]);
            value = [0.0, 0.0, 0.0, 1.0].map(|default| lanes.next().unwrap_or(default));
        }
        if self.to_screen {
            value = to_screen(value, viewport);
        }
        if let Some(fog) = self.fog {
            value[3] = outputs[fog][0];
        }
        if let Some(bytes) = layout_of(self.decl_type).encode(value) {
            let size = self.decl_type.size() as usize;
            vertex[self.offset..][..size].copy_from_slice(&bytes[..size]);
        }
    }
}

fn to_screen([x, y, z, w]: Output, viewport: &Viewport) -> Output {
    let [left, top, width, height] = [viewport.x, viewport.y, viewport.width, viewport.height].map(|it| it as f32);
    let reciprocal = 1.0 / w;
    [
        left + width / 2.0 + x * reciprocal * width / 2.0,
        top + height / 2.0 - y * reciprocal * height / 2.0,
        viewport.min_z + z * reciprocal * (viewport.max_z - viewport.min_z),
        reciprocal,
    ]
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
