//! A pipeline's fixed-function state in WebGPU's terms.

use d3d_shader_translate::variant::Assembly;
use d3d_shader_translate::{ElementFormat, NumberKind, Packing};

use super::describe::is_native_wireframe;
use crate::gpu::key::{Counting, PipelineKey};
use crate::gpu::{Compare, Cull, IndexFormat, StencilFace, StencilOperation, Topology};

pub(crate) fn compare(compare: Compare) -> wgpu::CompareFunction {
    match compare {
        Compare::Never => wgpu::CompareFunction::Never,
        Compare::Less => wgpu::CompareFunction::Less,
        Compare::Equal => wgpu::CompareFunction::Equal,
        Compare::LessEqual => wgpu::CompareFunction::LessEqual,
        Compare::Greater => wgpu::CompareFunction::Greater,
        Compare::NotEqual => wgpu::CompareFunction::NotEqual,
        Compare::GreaterEqual => wgpu::CompareFunction::GreaterEqual,
        _ => wgpu::CompareFunction::Always,
    }
}

pub(crate) fn index_format(format: IndexFormat) -> wgpu::IndexFormat {
    match format {
        IndexFormat::U16 => wgpu::IndexFormat::Uint16,
        IndexFormat::U32 => wgpu::IndexFormat::Uint32,
    }
}

/// The attribute format with these very bytes, if WebGPU has one.
pub(crate) fn vertex_format(format: ElementFormat) -> Option<wgpu::VertexFormat> {
    use NumberKind::{Float, Sint, Snorm, Uint, Unorm};
    use wgpu::VertexFormat as W;
    let narrow = |one, two, four| [Some(one), Some(two), None, Some(four)];
    let by_components = match (format.packing, format.kind) {
        (Packing::Bits8, Unorm) => narrow(W::Unorm8, W::Unorm8x2, W::Unorm8x4),
        (Packing::Bits8, Snorm) => narrow(W::Snorm8, W::Snorm8x2, W::Snorm8x4),
        (Packing::Bits8, Uint) => narrow(W::Uint8, W::Uint8x2, W::Uint8x4),
        (Packing::Bits8, Sint) => narrow(W::Sint8, W::Sint8x2, W::Sint8x4),
        (Packing::Bits16, Float) => narrow(W::Float16, W::Float16x2, W::Float16x4),
        (Packing::Bits16, Unorm) => narrow(W::Unorm16, W::Unorm16x2, W::Unorm16x4),
        (Packing::Bits16, Snorm) => narrow(W::Snorm16, W::Snorm16x2, W::Snorm16x4),
        (Packing::Bits16, Uint) => narrow(W::Uint16, W::Uint16x2, W::Uint16x4),
        (Packing::Bits16, Sint) => narrow(W::Sint16, W::Sint16x2, W::Sint16x4),
        (Packing::Bits32, Float) => [W::Float32, W::Float32x2, W::Float32x3, W::Float32x4].map(Some),
        (Packing::Bits32, Uint) => [W::Uint32, W::Uint32x2, W::Uint32x3, W::Uint32x4].map(Some),
        (Packing::Bits32, Sint) => [W::Sint32, W::Sint32x2, W::Sint32x3, W::Sint32x4].map(Some),
        (Packing::Bgra8, Unorm) => [Some(W::Unorm8x4Bgra); 4],
        (Packing::Rgb10A2, Unorm) => [Some(W::Unorm10_10_10_2); 4],
        _ => return None,
    };
    *by_components.get(usize::from(format.components).wrapping_sub(1))?
}

pub(super) fn primitive(key: &PipelineKey, can_unclip: bool) -> wgpu::PrimitiveState {
    let topology = match key.shape.topology {
        Topology::Points => wgpu::PrimitiveTopology::PointList,
        Topology::Lines => wgpu::PrimitiveTopology::LineList,
        Topology::LineStrip => wgpu::PrimitiveTopology::LineStrip,
        Topology::TriangleStrip => wgpu::PrimitiveTopology::TriangleStrip,
        _ => wgpu::PrimitiveTopology::TriangleList,
    };
    // Assembled points wind clockwise, always face the front, and are never culled.
    let native = key.shape.assembly == Assembly::Native || is_native_wireframe(key);
    let counter_clockwise = native && key.raster.front_counter_clockwise;
    wgpu::PrimitiveState {
        topology,
        strip_index_format: key.shape.topology.is_strip().then(|| index_format(key.shape.index_format)),
        front_face: if counter_clockwise { wgpu::FrontFace::Ccw } else { wgpu::FrontFace::Cw },
        cull_mode: (native && key.raster.cull != Cull::None).then_some(
            if (key.raster.cull == Cull::CounterClockwise) == counter_clockwise {
                wgpu::Face::Front
            } else {
                wgpu::Face::Back
            },
        ),
        unclipped_depth: can_unclip && key.raster.unclipped_depth,
        polygon_mode: if is_native_wireframe(key) { wgpu::PolygonMode::Line } else { wgpu::PolygonMode::Fill },
        conservative: false,
    }
}

/// With `writes` off, the tests stay and nothing is stored.
pub(super) fn depth_stencil(key: &PipelineKey, writes: bool, can_clamp_bias: bool) -> Option<wgpu::DepthStencilState> {
    let storage = key.targets.depth?;
    // The counting shader makes the test itself.
    let state = if key.targets.counting == Counting::Shader { Default::default() } else { key.depth_stencil };
    let stencil = state.stencil.filter(|_| storage.has_stencil()).map(|stencil| wgpu::StencilState {
        front: stencil_face(stencil.front),
        back: stencil_face(stencil.back),
        read_mask: stencil.read_mask.into(),
        write_mask: if writes { stencil.write_mask.into() } else { 0 },
    });
    let stencil = stencil.map(without_idle_parts);
    let [slope_scale, clamp] = key.raster.bias_slope.map(f32::from_bits);
    let bias = wgpu::DepthBiasState {
        constant: key.raster.bias_steps,
        slope_scale,
        clamp: if can_clamp_bias { clamp } else { 0.0 },
    };
    let triangles = matches!(key.shape.topology, Topology::Triangles | Topology::TriangleStrip);
    Some(wgpu::DepthStencilState {
        format: storage.info().native?,
        depth_write_enabled: Some(writes && state.depth_write && state.depth_test.is_some()),
        depth_compare: Some(compare(state.depth_test.unwrap_or(Compare::Always))),
        stencil: stencil.unwrap_or_default(),
        bias: if triangles { bias } else { wgpu::DepthBiasState::default() },
    })
}

/// The same stencil state, with defaults in place of what cannot matter.
fn without_idle_parts(mut state: wgpu::StencilState) -> wgpu::StencilState {
    use wgpu::CompareFunction::{Always, Never};
    for face in [&mut state.front, &mut state.back] {
        if state.write_mask == 0 {
            *face = wgpu::StencilFaceState { compare: face.compare, ..wgpu::StencilFaceState::IGNORE };
        } else if face.compare == Always {
            face.fail_op = wgpu::StencilOperation::Keep;
        }
    }
    let faces = [state.front, state.back];
    if faces
        .iter()
        .all(|face| *face == wgpu::StencilFaceState { compare: face.compare, ..wgpu::StencilFaceState::IGNORE })
    {
        state.write_mask = 0;
    }
    if faces.iter().all(|face| matches!(face.compare, Always | Never)) {
        // wgpu takes the test as off while both masks are zero.
        state.read_mask = if faces == [wgpu::StencilFaceState::IGNORE; 2] { 0 } else { 0xFF };
    }
    state
}

fn stencil_face(face: StencilFace) -> wgpu::StencilFaceState {
    let [fail_op, depth_fail_op, pass_op] = [face.fail, face.depth_fail, face.pass].map(|operation| match operation {
        StencilOperation::Keep => wgpu::StencilOperation::Keep,
        StencilOperation::Zero => wgpu::StencilOperation::Zero,
        StencilOperation::Replace => wgpu::StencilOperation::Replace,
        StencilOperation::IncrementClamp => wgpu::StencilOperation::IncrementClamp,
        StencilOperation::DecrementClamp => wgpu::StencilOperation::DecrementClamp,
        StencilOperation::Invert => wgpu::StencilOperation::Invert,
        StencilOperation::IncrementWrap => wgpu::StencilOperation::IncrementWrap,
        StencilOperation::DecrementWrap => wgpu::StencilOperation::DecrementWrap,
    });
    wgpu::StencilFaceState { compare: compare(face.compare), fail_op, depth_fail_op, pass_op }
}
