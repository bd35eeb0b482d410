//! What sprites and lines share: fixed function set up for flat, coloured quads, and the way back.

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::*;
use glam::{Mat4, Vec2, Vec3};

#[derive(Clone, Copy, Debug, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Vertex {
    pub position: Vec3,
    pub color: u32,
    pub uv: Vec2,
}

const FVF: Fvf = Fvf::XYZ.union(Fvf::DIFFUSE).union(Fvf::TEX1);

/// The top left, top right, bottom left and bottom right corners.
pub type Quad = [Vertex; 4];

/// Saves whatever `set_up` and [`draw`] change.
pub fn save(device: &mut Device, set_up: impl FnOnce(&mut Device)) -> Result<StateBlock> {
    device.begin_state_block()?;
    set_up(device);
    device.set_indices(None);
    let bound = [device.set_fvf(FVF), device.set_texture(0, None), device.set_stream_source(0, None, 0, 0)];
    let block = device.end_state_block()?;
    bound.into_iter().collect::<Result<()>>()?;
    block.capture(device).map(|()| block)
}

/// Vertex colours, unlit and unculled, from one texture stage.
pub fn set_plain_states(device: &mut Device) {
    device.set_vertex_shader(None);
    device.set_pixel_shader(None);
    device.set_n_patch_mode(0.0);
    for off in [
        RenderState::FogEnable,
        RenderState::RangeFogEnable,
        RenderState::SpecularEnable,
        RenderState::Lighting,
        RenderState::IndexedVertexBlendEnable,
    ] {
        device.set_render_state(off, false);
    }
    device.set_render_state(RenderState::FillMode, FillMode::Solid);
    device.set_render_state(RenderState::CullMode, Cull::None);
    device.set_render_state(RenderState::Wrap0, 0);
    device.set_render_state(RenderState::Clipping, true);
    device.set_render_state(RenderState::ClipPlaneEnable, 0);
    device.set_render_state(RenderState::VertexBlend, VertexBlend::Disable);
    device.set_render_state(RenderState::DiffuseMaterialSource, MaterialSource::Color1);
    device.set_texture_stage_state(0, StageState::TexCoordIndex, TexCoordIndex::PassThru);
    device.set_texture_stage_state(0, StageState::TextureTransformFlags, TextureTransform::Disable);
    device.set_texture_stage_state(1, StageState::ColorOp, TextureOp::Disable);
    device.set_texture_stage_state(1, StageState::AlphaOp, TextureOp::Disable);
}

pub fn set_blending(device: &mut Device) {
    device.set_render_state(RenderState::AlphaBlendEnable, true);
    device.set_render_state(RenderState::BlendOp, BlendOp::Add);
    device.set_render_state(RenderState::SrcBlend, Blend::SrcAlpha);
    device.set_render_state(RenderState::DestBlend, Blend::InvSrcAlpha);
}

/// Leaves vertices as they are until the projection.
pub fn set_view_space(device: &mut Device) {
    for transform in [Transform::World, Transform::View] {
        device.set_transform(transform, &Mat4::IDENTITY.to_cols_array_2d());
    }
}

/// Takes vertices in pixels, with `origin` at the centre of the viewport's first.
pub fn set_screen_space(device: &mut Device, origin: Vec2) {
    let Viewport { width, height, .. } = device.get_viewport();
    let scale = Vec2::new(2.0 / width as f32, -2.0 / height as f32);
    let mut projection = Mat4::from_diagonal(scale.extend(1.0).extend(1.0));
    projection.w_axis = (Vec2::new(-1.0, 1.0) - origin * scale).extend(0.0).extend(1.0);
    device.set_transform(Transform::Projection, &projection.to_cols_array_2d());
    set_view_space(device);
}

pub fn draw(device: &mut Device, kind: PrimitiveType, count: usize, vertices: &[Vertex]) -> Result<()> {
    device.set_fvf(FVF)?;
    device.draw_primitive_up(kind, count as u32, vertices, size_of::<Vertex>() as u32)
}

/// Their triangles run counter-clockwise on the screen, as D3DX's do.
pub fn draw_quads(device: &mut Device, quads: impl IntoIterator<Item = Quad>) -> Result<()> {
    let vertices: Vec<_> = quads.into_iter().flat_map(|quad| [0, 2, 1, 1, 2, 3].map(|corner| quad[corner])).collect();
    draw(device, PrimitiveType::TriangleList, vertices.len() / 3, &vertices)
}

/// A square texture that can be locked and outlasts a reset. Direct3D 9Ex has no managed pool, and loses nothing.
pub fn create_texture(device: &DeviceHandle, size: u32, levels: u32, format: Format) -> Result<Texture> {
    let is_ex = device.get_direct3d().is_ex();
    let (usage, pool) = if is_ex { (Usage::DYNAMIC, Pool::Default) } else { (Usage::empty(), Pool::Managed) };
    device.create_texture(size, size, levels, usage, format, pool)
}
