//! `ProcessVertices`.

use d3d_wgpu::HResult;
use d3d_wgpu::d3d9::{ProcessVerticesFlags as Flags, RenderState as R, *};

use super::scene::*;
use crate::prelude::*;

const UNTOUCHED: u32 = 0xDEAD_BEEF;

/// Binds three vertices. The second is at (1, 2, 3), faces -z, and has the coordinates (0.25, 0.75).
fn bind_source(scene: &mut Scene) -> Result {
    let second = scene.declare(&[
        (DeclUsage::Position, 0, &[1.0, 2.0, 3.0]),
        (DeclUsage::Normal, 0, &[0.0, 0.0, -1.0]),
        (DeclUsage::Color, 0, &[1.0, 0.6, 0.2, 0.4]),
        (DeclUsage::TexCoord, 0, &[0.25, 0.75]),
    ])?;
    let stride = size_of_val(&*second) as u32;
    let buffer = scene.create_vertex_buffer(3 * stride, Usage::empty(), Fvf::empty(), Pool::Managed)?;
    buffer.lock(stride, stride, LockFlags::empty())?.copy_from_slice(bytemuck::cast_slice(&second));
    Ok(scene.set_stream_source(0, Some(&buffer), 0, stride)?)
}

/// Processes the second vertex into the second of two, and returns the words of that.
async fn processed(
    scene: &mut Scene,
    fvf: Fvf,
    declaration: Option<&VertexDeclaration>,
    flags: Flags,
) -> Result<Vec<u32>> {
    let size = fvf.vertex_size();
    let buffer = scene.create_vertex_buffer(2 * size, Usage::empty(), fvf, Pool::SystemMem)?;
    buffer
        .lock(0, 0, LockFlags::empty())?
        .chunks_mut(4)
        .for_each(|word| word.copy_from_slice(&UNTOUCHED.to_le_bytes()));
    scene.process_vertices_async(1, 1, 1, &buffer, declaration, flags).await?;
    let mut first: Vec<u32> = bytemuck::pod_collect_to_vec(&buffer.lock(0, 0, LockFlags::READONLY)?);
    let second = first.split_off(size as usize / 4);
    assert!(first.iter().all(|word| *word == UNTOUCHED));
    Ok(second)
}

fn as_floats(words: &[u32]) -> Color {
    std::array::from_fn(|lane| words.get(lane).copied().map_or(0.0, f32::from_bits))
}

#[case]
async fn fixed_function_gives_screen_positions_lit_colours_and_fog(t: &Context) -> Result {
    let mut scene = Scene::new(t).await?;
    bind_source(&mut scene)?;
    scene.set_viewport(&Viewport { x: 2, y: 4, width: 8, height: 12, min_z: 0.5, max_z: 1.0 });
    scene.set_matrix(Transform::Projection, Mat4::from_diagonal(Vec4::new(1.0, 1.0, 1.0, 4.0)));
    scene.set_render_state(R::Lighting, true);
    let direction = [0.0, 0.0, 1.0];
    scene.set_light(
        0,
        &Light { light_type: LightType::Directional, diffuse: [0.2, 1.0, 0.0, 0.0], direction, ..Light::default() },
    )?;
    scene.light_enable(0, true);
    scene.set_render_state(R::FogEnable, true);
    scene.set_render_state(R::FogVertexMode, FogMode::Linear);
    scene.set_render_state(R::FogEnd, 15.0);

    let words =
        processed(&mut scene, Fvf::XYZRHW | Fvf::DIFFUSE | Fvf::SPECULAR | Fvf::TEX2, None, Flags::empty()).await?;
    assert_color("the position", as_floats(&words), [2.0 + 8.0 * 0.625, 4.0 + 12.0 * 0.25, 0.875, 0.25]);
    assert_eq!(words[4..6], [0x6633_9900, 0xCC00_0000]);
    assert_eq!(words[6..], [0.25f32.to_bits(), 0.75f32.to_bits(), UNTOUCHED, UNTOUCHED]);
    Ok(())
}

#[case]
async fn what_the_stage_does_not_change_is_copied_only_on_request(t: &Context) -> Result {
    let mut scene = Scene::new(t).await?;
    bind_source(&mut scene)?;
    let fvf = Fvf::XYZRHW | Fvf::DIFFUSE | Fvf::TEX1;
    assert_eq!(processed(&mut scene, fvf, None, Flags::empty()).await?[4], 0x66FF_9933);
    assert_eq!(processed(&mut scene, fvf, None, Flags::DONOTCOPYDATA).await?[4..], [UNTOUCHED; 3]);
    scene.set_matrix(Transform::Texture0, Mat4::from_scale(Vec3::splat(2.0)));
    scene.set_texture_stage_state(0, StageState::TextureTransformFlags, TextureTransform::Count2);
    let words = processed(&mut scene, fvf, None, Flags::DONOTCOPYDATA).await?;
    assert_eq!(words[4..], [UNTOUCHED, 0.5f32.to_bits(), 1.5f32.to_bits()]);
    Ok(())
}

#[case]
async fn a_shader_fills_the_elements_of_a_declaration(t: &Context) -> Result {
    let mut scene = Scene::new(t).await?;
    bind_source(&mut scene)?;
    scene.use_vertex_shader(shader!("fixed/probe/transform"))?;
    scene.set_vertex_shader_constant_f(0, &Mat4::from_scale(Vec3::splat(2.0)).to_cols_array_2d())?;
    scene.set_vertex_shader_constant_f(4, &[[-2.0, 300.0, 0.0, 0.0]])?;
    let declaration = scene.create_vertex_declaration(&[
        VertexElement::new(0, 0, DeclType::Short2, DeclUsage::TexCoord, 0),
        VertexElement::new(0, 4, DeclType::Float4, DeclUsage::Position, 0),
    ])?;
    let words = processed(&mut scene, Fvf::XYZRHW | Fvf::DIFFUSE, Some(&declaration), Flags::empty()).await?;
    assert_eq!(words[0], 300 << 16 | 0xFFFE);
    assert_color("the position", as_floats(&words[1..]), [2.0, 4.0, 6.0, 1.0]);
    Ok(())
}

#[case(once)]
async fn the_destination_needs_a_layout_and_room(t: &Context) -> Result {
    let mut scene = Scene::new(t).await?;
    bind_source(&mut scene)?;
    for (fvf, index, count) in [(Fvf::empty(), 0, 1), (Fvf::XYZRHW, 0, 3), (Fvf::XYZRHW, u32::MAX, 2)] {
        let buffer = scene.create_vertex_buffer(32, Usage::empty(), fvf, Pool::SystemMem)?;
        let result = scene.process_vertices_async(0, index, count, &buffer, None, Flags::empty()).await;
        assert_refused(result, HResult::D3DERR_INVALIDCALL);
    }
    Ok(())
}
