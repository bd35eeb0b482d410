//! Sampling, and the texture addressing of shader model 1.

use d3d_wgpu::d3d9::*;

use super::machine::{KEPT, Machine, Vector, programs};
use crate::d3d9::fixture::store;
use crate::prelude::*;

const EDGE: u32 = 8;
const ALPHA: f32 = 0.6;
const FORMAT: Format = Format::A32B32G32R32F;
/// TEXCOORD1, unless a test says otherwise.
const AT: Vector = [0.3, 0.7, 0.45, 2.0];
/// TEXCOORD0, which `texcoord t0` makes the source of the addressing instructions.
const SOURCE: Vector = [0.2, 0.4, 0.6, 1.0];
/// Their dot products with [`SOURCE`] are 0.35, 0.7 and 0.45, and their w make [`EYE`].
const ROWS: [Vector; 3] = [[0.5, 0.25, 0.25, EYE[0]], [1.0, 0.5, 0.5, EYE[1]], [-0.5, 1.0, 0.25, EYE[2]]];
const EYE: Vector = [0.2, 0.5, 0.1, 0.0];

/// The centre of the texel that a coordinate lies in.
fn centre(coordinate: f32) -> f32 {
    ((coordinate * EDGE as f32).floor() + 0.5) / EDGE as f32
}

/// A texel of the flat texture's first level holds its own coordinates.
fn flat(u: f32, v: f32) -> Vector {
    [centre(u), centre(v), 0.0, ALPHA]
}

/// Each other level holds its number.
fn level(number: u32) -> Vector {
    [0.0, 0.0, number as f32, ALPHA]
}

fn volume(u: f32, v: f32, w: f32) -> Vector {
    [centre(u), centre(v), centre(w), ALPHA]
}

fn face(face: CubeFace) -> Vector {
    [face.0 as f32 / 8.0, 1.0, 1.0, ALPHA]
}

/// The place of each texel, in a texture of this many slices.
fn places(slices: u32) -> impl Iterator<Item = [f32; 3]> {
    (0..EDGE * EDGE * slices).map(|at| [at % EDGE, at / EDGE % EDGE, at / EDGE / EDGE].map(|n| n as f32 / EDGE as f32))
}

fn bind_flat(m: &mut Machine, samplers: &[u32]) -> Result {
    let texture = m.create_texture(EDGE, EDGE, 0, Usage::empty(), FORMAT, Pool::Managed)?;
    store(texture.lock_rect(0, None, LockFlags::empty())?, &places(1).map(|[u, v, _]| flat(u, v)).collect::<Vec<_>>());
    for number in 1..texture.get_level_count() {
        store(texture.lock_rect(number, None, LockFlags::empty())?, &level(number));
    }
    for &sampler in samplers {
        m.set_texture(sampler, Some(&texture))?;
        m.set_sampler_state(sampler, SamplerState::MipFilter, TextureFilter::Point);
    }
    Ok(())
}

fn bind_volume(m: &mut Machine, sampler: u32) -> Result {
    let texture = m.create_volume_texture(EDGE, EDGE, EDGE, 1, Usage::empty(), FORMAT, Pool::Managed)?;
    let texels: Vec<_> = places(EDGE).map(|[u, v, w]| volume(u, v, w)).collect();
    store(texture.lock_box(0, None, LockFlags::empty())?, &texels);
    Ok(m.set_texture(sampler, Some(&texture))?)
}

fn bind_cube(m: &mut Machine, sampler: u32) -> Result {
    let texture = m.create_cube_texture(1, 1, Usage::empty(), FORMAT, Pool::Managed)?;
    for side in (0..6).map(CubeFace) {
        store(texture.lock_rect(side, 0, None, LockFlags::empty())?, &face(side));
    }
    Ok(m.set_texture(sampler, Some(&texture))?)
}

async fn machine(t: &Context) -> Result<Machine> {
    let mut m = Machine::new(t).await?;
    m.feed_coordinates(0, &[SOURCE, AT])?;
    Ok(m)
}

#[case]
async fn model_1_reads_coordinates(t: &Context) -> Result {
    let mut m = machine(t).await?;
    let coordinates = [0.25, -0.5, 1.5, 2.0];
    m.feed_coordinates(0, &[coordinates])?;
    m.feed_coordinates(5, &[coordinates])?;
    m.check(programs!(textures/texcoord: ps_1_1), &[], [0.25, 0.0, 1.0, 1.0])?;
    m.check(programs!(textures/texcrd: ps_1_4), &[], [0.25, -0.5, 1.5, KEPT[3]])?;
    m.check(programs!(textures/texcrd_xyw: ps_1_4), &[], [0.25, -0.5, 2.0, KEPT[3]])?;
    m.check(programs!(textures/texcrd_dw: ps_1_4), &[], [0.125, -0.25, KEPT[2], KEPT[3]])?;
    let constants = [[0.25; 4], [0.5; 4], [1.0, 0.5, 0.25, 0.0]];
    m.check(programs!(textures/texture_as_temporary: ps_1_1), &constants, [0.75, 0.375, 0.1875, 0.0])?;
    m.verify().await
}

#[case]
async fn tex_takes_its_shape_from_the_bound_texture(t: &Context) -> Result {
    let mut m = machine(t).await?;
    m.check(programs!(textures/tex: ps_1_1), &[], [0.0, 0.0, 0.0, 1.0])?;
    bind_volume(&mut m, 1)?;
    m.run(&[], volume(0.3, 0.7, 0.45))?;
    bind_cube(&mut m, 1)?;
    m.run(&[], face(CubeFace::PositiveY))?;
    bind_flat(&mut m, &[1])?;
    m.run(&[], flat(0.3, 0.7))?;
    let projected = TextureTransform::Count4 | TextureTransform::Projected;
    m.set_texture_stage_state(1, StageState::TextureTransformFlags, projected);
    m.run(&[], flat(0.15, 0.35))?;
    m.verify().await
}

#[case]
async fn ps_1_4_samples_the_stage_of_its_destination(t: &Context) -> Result {
    let mut m = machine(t).await?;
    bind_flat(&mut m, &[5])?;
    m.check(programs!(textures/texld: ps_1_4), &[], flat(0.3, 0.7))?;
    bind_flat(&mut m, &[0])?;
    m.check(programs!(textures/dependent: ps_1_4), &[SOURCE], flat(0.2, 0.4))?;
    m.feed_coordinates(1, &[[0.15, 0.35, 0.5, 0.8]])?;
    m.check(programs!(textures/texld_dz: ps_1_4), &[], flat(0.3, 0.7))?;
    m.check(programs!(textures/texld_dw: ps_1_4), &[], flat(0.1875, 0.4375))?;
    m.verify().await
}

#[case]
async fn bumps_go_through_the_stages_matrix(t: &Context) -> Result {
    use StageState as S;
    let mut m = machine(t).await?;
    bind_flat(&mut m, &[1])?;
    let matrix = [(S::BumpEnvMat00, 0.5), (S::BumpEnvMat01, 1.0), (S::BumpEnvMat10, 0.25), (S::BumpEnvMat11, 0.5)];
    for (state, value) in matrix.into_iter().chain([(S::BumpEnvLScale, 0.5), (S::BumpEnvLOffset, 0.1)]) {
        m.set_texture_stage_state(1, state, value);
    }
    // The bump adds (0.2, 0.4), and the luminance is 0.4.
    m.feed_coordinates(1, &[[0.1, 0.3, 0.0, 1.0]])?;
    m.check(programs!(textures/texbem: ps_1_1), &[], flat(0.3, 0.7))?;
    m.check(programs!(textures/texbeml: ps_1_1), &[], flat(0.3, 0.7).map(|x| x * 0.4))?;
    m.check(programs!(textures/bem: ps_1_4), &[], [0.3, 0.7, KEPT[2], KEPT[3]])?;
    m.verify().await
}

#[case]
async fn a_color_becomes_coordinates(t: &Context) -> Result {
    let mut m = machine(t).await?;
    bind_flat(&mut m, &[0, 1])?;
    m.check(programs!(textures/texreg2ar: ps_1_1), &[], flat(ALPHA, 0.2))?;
    m.check(programs!(textures/texreg2gb: ps_1_1), &[], flat(0.4, 0.6))?;
    bind_volume(&mut m, 1)?;
    m.check(programs!(textures/texreg2rgb: ps_1_2), &[], volume(0.2, 0.4, 0.6))?;
    m.verify().await
}

#[case]
async fn coordinates_are_the_rows_of_a_matrix(t: &Context) -> Result {
    let mut m = machine(t).await?;
    m.feed_coordinates(1, &ROWS)?;
    bind_flat(&mut m, &[1, 2])?;
    m.check(programs!(textures/texdp3: ps_1_2), &[], [0.35; 4])?;
    m.check(programs!(textures/texdp3tex: ps_1_2), &[], flat(0.35, 0.0))?;
    m.check(programs!(textures/texm3x2tex: ps_1_1), &[], flat(0.35, 0.7))?;
    // This one takes the source with `_bx2`: (-0.6, -0.2, 0.2).
    m.check(programs!(textures/texm3x3: ps_1_2), &[], [-0.3, -0.6, 0.15, 1.0])?;
    bind_cube(&mut m, 3)?;
    m.check(programs!(textures/texm3x3tex: ps_1_1), &[], face(CubeFace::PositiveY))?;
    m.check(programs!(textures/texm3x3spec: ps_1_1), &[EYE], face(CubeFace::PositiveZ))?;
    bind_volume(&mut m, 3)?;
    m.check(programs!(textures/texm3x3tex: ps_1_1), &[], volume(0.35, 0.7, 0.45))?;
    // 2 (N·E) / (N·N) N - E
    let reflected = volume(0.199, 0.299, 0.413);
    m.check(programs!(textures/texm3x3spec: ps_1_1), &[EYE], reflected)?;
    m.check(programs!(textures/texm3x3vspec: ps_1_1), &[[0.0; 4]], reflected)?;
    m.verify().await
}

#[case]
async fn model_1_replaces_the_depth_with_a_quotient(t: &Context) -> Result {
    let mut m = machine(t).await?;
    m.feed_coordinates(1, &ROWS)?;
    m.check_depth(programs!(textures/texm3x2depth: ps_1_3), SOURCE, 0.5)?;
    m.check_depth(programs!(textures/texdepth: ps_1_4), [0.2, 0.8, 1.0, 1.0], 0.25)?;
    m.check_depth(programs!(textures/texdepth: ps_1_4), [0.2, 0.0, 1.0, 1.0], 1.0)?;
    m.verify().await
}

#[case]
async fn texld_samples_each_shape(t: &Context) -> Result {
    let mut m = machine(t).await?;
    m.check(programs!(textures/texld: ps_2_0 ps_3_0), &[], [0.0, 0.0, 0.0, 1.0])?;
    bind_flat(&mut m, &[0, 15])?;
    m.check(programs!(textures/texld: ps_2_0 ps_3_0), &[], flat(0.3, 0.7))?;
    m.check(programs!(textures/texldp: ps_2_0), &[], flat(0.15, 0.35))?;
    m.check(programs!(textures/texld_swizzled: ps_3_0), &[], [ALPHA, centre(0.7), centre(0.3), KEPT[3]])?;
    bind_volume(&mut m, 1)?;
    m.check(programs!(textures/texld_volume: ps_2_0), &[], volume(0.3, 0.7, 0.45))?;
    bind_cube(&mut m, 1)?;
    m.check(programs!(textures/texld_cube: ps_2_0), &[], face(CubeFace::PositiveY))?;
    m.verify().await
}

#[case]
async fn a_bias_gradients_or_a_number_choose_the_level(t: &Context) -> Result {
    let mut m = machine(t).await?;
    bind_flat(&mut m, &[0, 3, VERTEX_TEXTURE_SAMPLER0 + 3])?;
    // Two texels a pixel.
    let scale = [2.0, 2.0, 0.0, 0.0];
    let biased: &[(&[Vector], _)] = &[(&[scale, [0.0; 4]], level(1)), (&[scale, [0.0, 0.0, 0.0, 2.0]], level(3))];
    m.table(programs!(textures/texldb: ps_2_0), biased)?;
    let (none, across, down) = ([0.0; 4], [0.25, 0.0, 0.0, 0.0], [0.0, 0.5, 0.0, 0.0]);
    let sloped: &[(&[Vector], _)] =
        &[(&[AT, none, none], flat(0.3, 0.7)), (&[AT, across, none], level(1)), (&[AT, across, down], level(2))];
    m.table(programs!(textures/texldd: ps_2_x ps_3_0), sloped)?;
    m.table(
        programs!(textures/texldl: vs_3_0 ps_3_0),
        &[(&[[0.3, 0.7, 0.0, 0.0]], flat(0.3, 0.7)), (&[AT], level(2))],
    )?;
    m.verify().await
}
