//! Direct3D 9's samplers against the model.

use d3d_wgpu::d3d9::{SamplerState as S, TextureAddress as Address, TextureFilter as Filter, *};
use glam::{IVec3, Vec3, Vec4, vec4};

use super::model::{BORDER, Model, color, texel};
use crate::d3d9::fixture::{Fixture, SIZE, store};
use crate::fixed::scene::{floats, use_float_target};
use crate::prelude::*;

const FORMATS: [Format; 2] = [Format::A8R8G8B8, Format::A32B32G32R32F];
/// Filters have 8-bit weights, and may round to 8 bits between their axes.
const TOLERANCE: f32 = 3.0 / 255.0;
const FLAT: Model = Model { size: IVec3::new(4, 4, 1), address: [Address::Wrap; 3], linear: true };

/// For each face of a cube map, its axis and those along which its u and v rise.
const FACES: [[Vec3; 3]; 6] = [
    [Vec3::X, Vec3::NEG_Z, Vec3::NEG_Y],
    [Vec3::NEG_X, Vec3::Z, Vec3::NEG_Y],
    [Vec3::Y, Vec3::X, Vec3::Z],
    [Vec3::NEG_Y, Vec3::X, Vec3::NEG_Z],
    [Vec3::Z, Vec3::X, Vec3::NEG_Y],
    [Vec3::NEG_Z, Vec3::NEG_X, Vec3::NEG_Y],
];

/// Where the quad reads: at its top left corner, and how far that moves across and down it.
type Mapping = [Vec4; 3];

/// Reaches past both edges, magnifies [`FLAT`], and puts no pixel on a texel's edge.
const WIDE: Mapping = [vec4(-1.31, -0.83, 0.5, 0.0), vec4(3.2, 0.0, 0.0, 0.0), vec4(0.0, 3.2, 0.0, 0.0)];

async fn sampling(t: &Context, shader: &[u8]) -> d3d_wgpu::Result<Fixture> {
    let mut fixture = Fixture::new(t).await?;
    use_float_target(&mut fixture)?;
    fixture.use_vertex_shader(shader!("sampling/legacy/pass_on"))?;
    fixture.use_pixel_shader(shader)?;
    Ok(fixture)
}

fn fill(lock: ImageLock, format: Format, size: IVec3, level: u32) {
    let places = (0..size.z).flat_map(|z| (0..size.y).flat_map(move |y| (0..size.x).map(move |x| [x, y, z])));
    let texels = places.map(|place| texel(place, level));
    match format {
        Format::A8R8G8B8 => store(lock, &texels.map(|[r, g, b, a]| [b, g, r, a]).collect::<Vec<_>>()),
        _ => store(lock, &texels.map(color).collect::<Vec<_>>()),
    }
}

/// Binds the model's texture, with all its levels, and its sampler.
fn bind(fixture: &mut Fixture, unit: u32, model: Model, format: Format) -> Result {
    let ([width, height, depth], plain) = (model.size.as_uvec3().to_array(), LockFlags::empty());
    if depth > 1 {
        let volume = fixture.create_volume_texture(width, height, depth, 1, Usage::empty(), format, Pool::Managed)?;
        fill(volume.lock_box(0, None, plain)?, format, model.size, 0);
        fixture.set_texture(unit, Some(&volume))?;
    } else {
        let texture = fixture.create_texture(width, height, 0, Usage::empty(), format, Pool::Managed)?;
        for level in 0..texture.get_level_count() {
            fill(texture.lock_rect(level, None, plain)?, format, model.level_size(level), level);
        }
        fixture.set_texture(unit, Some(&texture))?;
    }
    for (axis, address) in [S::AddressU, S::AddressV, S::AddressW].into_iter().zip(model.address) {
        fixture.set_sampler_state(unit, axis, address);
    }
    for state in [S::MagFilter, S::MinFilter] {
        fixture.set_sampler_state(unit, state, if model.linear { Filter::Linear } else { Filter::Point });
    }
    fixture.set_sampler_state(unit, S::BorderColor, BORDER);
    Ok(())
}

async fn draw(fixture: &mut Fixture, mapping: Mapping) -> Result<Image<[f32; 4]>> {
    fixture.set_pixel_shader_constant_f(0, &mapping.map(Vec4::into))?;
    fixture.draw_quad(0.5, 0)?;
    Ok(floats(fixture).await?.within(TOLERANCE))
}

fn place([origin, across, down]: Mapping, x: u32, y: u32) -> Vec3 {
    (origin + (across * (x as f32 + 0.5) + down * (y as f32 + 0.5)) / SIZE as f32).truncate()
}

async fn check(fixture: &mut Fixture, mapping: Mapping, expected: impl Fn(Vec3) -> Vec4) -> Result {
    draw(fixture, mapping).await?.assert_each(|x, y| expected(place(mapping, x, y)).into());
    Ok(())
}

#[case]
async fn every_address_mode_works_with_both_filters(t: &Context) -> Result {
    let mut fixture = sampling(t, shader!("sampling/legacy/automatic")).await?;
    let modes = [Address::Wrap, Address::Mirror, Address::Clamp, Address::Border, Address::MirrorOnce];
    let pairs = (0..5).map(|u| [modes[u], modes[(u + 2) % 5]]).chain([[Address::Border; 2]]);
    for [u, v] in pairs {
        for (format, linear) in FORMATS.into_iter().flat_map(|format| [(format, false), (format, true)]) {
            let model = Model { address: [u, v, Address::Wrap], linear, ..FLAT };
            bind(&mut fixture, 0, model, format)?;
            check(&mut fixture, WIDE, |at| model.sample(at, 0)).await?;
        }
    }
    Ok(())
}

#[case]
async fn a_volume_is_filtered_and_bordered_on_three_axes(t: &Context) -> Result {
    let mut fixture = sampling(t, shader!("sampling/legacy/in_volume")).await?;
    let mapping = [WIDE[0].with_z(-0.41), WIDE[1].with_z(0.8), WIDE[2].with_z(1.1)];
    let model =
        Model { size: IVec3::new(4, 2, 4), address: [Address::MirrorOnce, Address::Wrap, Address::Border], ..FLAT };
    for format in FORMATS {
        bind(&mut fixture, 0, model, format)?;
        check(&mut fixture, mapping, |at| model.sample(at, 0)).await?;
    }
    Ok(())
}

#[case]
async fn a_cube_face_is_filtered_without_its_neighbours(t: &Context) -> Result {
    let mut fixture = sampling(t, shader!("sampling/legacy/in_cube")).await?;
    fixture.set_sampler_state(0, S::MagFilter, Filter::Linear);
    let clamped = Model { address: [Address::Clamp; 3], ..FLAT };
    for format in FORMATS {
        for (face, [normal, u, v]) in (0..).map(CubeFace).zip(FACES) {
            let cube = fixture.create_cube_texture(4, 1, Usage::empty(), format, Pool::Managed)?;
            fill(cube.lock_rect(face, 0, None, LockFlags::empty())?, format, FLAT.size, 0);
            fixture.set_texture(0, Some(&cube))?;
            let mapping = [normal * 2.0 - (u + v) * 2.0, u * 4.0, v * 4.0].map(|it| it.extend(0.0));
            check(&mut fixture, mapping, |at| clamped.sample(Vec3::new(at.dot(u), at.dot(v), 0.0) / 4.0 + 0.5, 0))
                .await?;
        }
    }
    Ok(())
}

#[case]
async fn slopes_choose_the_level_of_each_cube_face(t: &Context) -> Result {
    let mut fixture = sampling(t, shader!("sampling/legacy/in_cube")).await?;
    fixture.set_sampler_state(0, S::MipFilter, Filter::Point);
    let model = Model { size: IVec3::new(32, 32, 1), linear: false, ..FLAT };
    for (face, [normal, u, v]) in (0..).map(CubeFace).zip(FACES) {
        let cube = fixture.create_cube_texture(32, 3, Usage::empty(), Format::A8R8G8B8, Pool::Managed)?;
        for level in 0..3 {
            let lock = cube.lock_rect(face, level, None, LockFlags::empty())?;
            fill(lock, Format::A8R8G8B8, model.level_size(level), level);
        }
        fixture.set_texture(0, Some(&cube))?;
        // The whole face: two texels a pixel.
        let mapping = [normal - u - v, u * 2.0, v * 2.0].map(|it| it.extend(0.0));
        check(&mut fixture, mapping, |at| model.sample(Vec3::new(at.dot(u), at.dot(v), 0.0) / 2.0 + 0.5, 1)).await?;
    }
    Ok(())
}

#[case]
async fn levels_are_picked_or_blended_after_the_bias(t: &Context) -> Result {
    let mut fixture = sampling(t, shader!("sampling/legacy/at_level")).await?;
    for format in FORMATS {
        bind(&mut fixture, 0, FLAT, format)?;
        for (mip, lod, bias, expected) in [
            (Filter::Point, 0.7, 0.0, 1.0f32),
            (Filter::Point, 0.7, 1.0, 2.0),
            (Filter::Linear, 1.0, -0.75, 0.25),
            (Filter::Linear, 9.0, 0.0, 2.0),
            (Filter::None, 2.0, 0.0, 0.0),
        ] {
            fixture.set_sampler_state(0, S::MipFilter, mip);
            fixture.set_sampler_state(0, S::MipMapLodBias, bias);
            let [finer, coarser] = [expected.floor(), expected.ceil()].map(|level| level as u32);
            let blended = |at| FLAT.sample(at, finer).lerp(FLAT.sample(at, coarser), expected.fract());
            check(&mut fixture, [WIDE[0].with_w(lod), WIDE[1], WIDE[2]], blended).await?;
        }
    }
    Ok(())
}

#[case]
async fn slopes_choose_the_level_and_the_filter_also_at_a_border_or_a_mirror(t: &Context) -> Result {
    let mut fixture = sampling(t, shader!("sampling/legacy/automatic")).await?;
    fixture.set_sampler_state(0, S::MipFilter, Filter::Point);
    let linear =
        Model { size: IVec3::new(16, 16, 1), address: [Address::MirrorOnce, Address::Border, Address::Wrap], ..FLAT };
    // Two texels a pixel, and half a texel. The mirror lies inside a 2x2 quad.
    let spanning =
        |span: f32| [vec4(-0.08, -0.23, 1.0, 0.0) * span, Vec4::X * span, Vec4::Y * span].map(|it| it.with_z(0.0));
    for format in FORMATS {
        bind(&mut fixture, 0, linear, format)?;
        let nearest = Model { linear: false, ..linear };
        for (state, minified, magnified) in [(S::MagFilter, linear, nearest), (S::MinFilter, nearest, linear)] {
            fixture.set_sampler_state(0, state, Filter::Point);
            check(&mut fixture, spanning(2.0), |at| minified.sample(at, 1)).await?;
            check(&mut fixture, spanning(0.5), |at| magnified.sample(at, 0)).await?;
            fixture.set_sampler_state(0, state, Filter::Linear);
        }
    }
    Ok(())
}

#[case]
async fn a_discarded_pixel_still_serves_its_neighbours_slopes(t: &Context) -> Result {
    let mut fixture = sampling(t, shader!("sampling/legacy/after_discard")).await?;
    let model = Model { size: IVec3::new(16, 16, 1), ..FLAT };
    bind(&mut fixture, 0, model, Format::A8R8G8B8)?;
    fixture.set_sampler_state(0, S::MipFilter, Filter::Point);
    let mapping = [vec4(0.3, 0.3, 0.5, 0.0), Vec4::X * 4.0, Vec4::ZERO];
    let expected = |x, y| if x % 2 == 0 { [0.0; 4] } else { model.sample(place(mapping, x, y), 2).into() };
    draw(&mut fixture, mapping).await?.assert_each(expected);
    Ok(())
}

#[case]
async fn a_vertex_shader_filters_with_a_border(t: &Context) -> Result {
    let mut fixture = sampling(t, shader!("sampling/legacy/from_vertex")).await?;
    fixture.use_vertex_shader(shader!("sampling/legacy/in_vertex"))?;
    let model = Model { address: [Address::Border, Address::Mirror, Address::Wrap], ..FLAT };
    bind(&mut fixture, VERTEX_TEXTURE_SAMPLER0, model, Format::A32B32G32R32F)?;
    fixture.set_sampler_state(VERTEX_TEXTURE_SAMPLER0, S::MipFilter, Filter::Point);
    let at = Vec3::new(0.1, 1.4, 0.5);
    fixture.set_vertex_shader_constant_f(0, &[at.extend(1.0).into()])?;
    check(&mut fixture, WIDE, |_| model.sample(at, 1)).await
}
