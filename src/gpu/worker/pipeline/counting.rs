//! The pixel shader of [`Counting::Shader`](crate::gpu::key::Counting::Shader).

use d3d_shader_translate::Linkage;
use d3d_shader_translate::layout::{Constant, Layout};

use super::Module;
use crate::format::{Format, Number};
use crate::gpu::worker::context::{buffer_entry, texture_entry};
use crate::gpu::worker::dump;
use crate::gpu::{Adapter, Compare};

/// In the pixel stage's group, as in count_in_shader.wgsl.
pub(crate) const DEPTH_BINDING: u32 = 0;
pub(crate) const TOTALS_BINDING: u32 = 1;

/// For this test of a depth buffer with this storage.
pub(super) fn module(adapter: &Adapter, test: Compare, storage: Format) -> Module {
    let [less, equal, greater] = match test {
        Compare::Never => [false, false, false],
        Compare::Less => [true, false, false],
        Compare::Equal => [false, true, false],
        Compare::LessEqual => [true, true, false],
        Compare::Greater => [false, false, true],
        Compare::NotEqual => [true, false, true],
        Compare::GreaterEqual => [false, true, true],
        _ => [true; 3],
    };
    let normalized = storage.field(0).filter(|field| field.kind == Number::Unorm);
    let half_step = normalized.map_or(0.0, |field| 0.5 / field.mask() as f32);
    let text = format!(
        "const LESS = {less}; const EQUAL = {equal}; const GREATER = {greater}; const HALF_STEP = {half_step:e}f;\n{}",
        include_str!("count_in_shader.wgsl")
    );
    let mut layout = Layout::default();
    layout.block.push(Constant::Draw);
    Module::new("count".into(), dump::engine_source(adapter, text), layout, Linkage::default())
}

pub(super) fn bindings() -> Vec<wgpu::BindGroupLayoutEntry> {
    let (stage, depth) = (wgpu::ShaderStages::FRAGMENT, wgpu::TextureSampleType::Float { filterable: false });
    vec![
        texture_entry(DEPTH_BINDING, stage, depth, wgpu::TextureViewDimension::D2, false),
        buffer_entry(TOTALS_BINDING, stage, wgpu::BufferBindingType::Storage { read_only: false }),
    ]
}
