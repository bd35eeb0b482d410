//! The instructions that read and query resources.

use d3d_wgpu::d3d10::*;

use super::machine::{Code, Machine, code};
use crate::d3d10::fixture::texture_desc;
use crate::prelude::*;

const NOTHING: [f32; 4] = [0.0; 4];
/// An operand that the shader does not read.
const UNUSED: [f32; 4] = [0.0; 4];

/// What the textures here hold: each texel has its own place.
fn texel(x: u8, y: u8, layer: u8, level: u8) -> [f32; 4] {
    [x, y, layer, level].map(|number| f32::from(10 * number + 5) / 255.0)
}

/// A vector that starts with these numbers.
fn v<const N: usize>(numbers: [f32; N]) -> [f32; 4] {
    std::array::from_fn(|lane| numbers.get(lane).copied().unwrap_or(0.0))
}

/// Binds a texture with three levels, or 8 texels a side, and a point sampler that clamps.
fn bind(machine: &mut Machine, dimension: SrvDimension, layers: u32) -> Result {
    use SrvDimension::*;
    let fixture = &mut machine.fixture;
    let is_line = matches!(dimension, Texture1D { .. } | Texture1DArray { .. });
    let is_volume = matches!(dimension, Texture3D { .. });
    let image = |(layer, level): (u8, u8)| {
        let side = 8 >> level;
        let (rows, slices) = (if is_line { 1 } else { side }, if is_volume { side } else { 1 });
        let places =
            (0..slices).flat_map(|z| (0..rows).flat_map(move |y| (0..side).map(move |x| [x, y, layer + z, level])));
        (places.flatten().map(|number| 10 * number + 5).collect::<Vec<u8>>(), u32::from(side))
    };
    let images: Vec<_> =
        (0..layers as u8).flat_map(|layer| (0..3).map(move |level| (layer, level))).map(image).collect();
    let data: Vec<_> =
        images.iter().map(|(bytes, side)| SubresourceData::new(bytes, 4 * side, 4 * side * side)).collect();

    let (format, bind_flags, data) = (Format::R8G8B8A8Unorm, BindFlags::SHADER_RESOURCE, Some(&data[..]));
    let texture: Resource = if is_line {
        let desc =
            Texture1DDesc { width: 8, mip_levels: 3, array_size: layers, format, bind_flags, ..Default::default() };
        fixture.create_texture_1d(&desc, data)?.into()
    } else if is_volume {
        let desc =
            Texture3DDesc { width: 8, height: 8, depth: 8, mip_levels: 3, format, bind_flags, ..Default::default() };
        fixture.create_texture_3d(&desc, data)?.into()
    } else {
        let mut desc = Texture2DDesc { mip_levels: 3, array_size: layers, ..texture_desc(format, 8, 8, bind_flags) };
        desc.misc_flags.set(ResourceMiscFlags::TEXTURECUBE, layers.is_multiple_of(6));
        fixture.create_texture_2d(&desc, data)?.into()
    };
    let view = fixture.create_shader_resource_view(&texture, Some(&ShaderResourceViewDesc { format, dimension }))?;
    fixture.ps_set_shader_resources(0, &[Some(&view)]);
    set_sampler(machine, SamplerDesc { filter: Filter::MinMagMipPoint, ..Default::default() })
}

fn set_sampler(machine: &mut Machine, desc: SamplerDesc) -> Result {
    let sampler = machine.fixture.create_sampler_state(&desc)?;
    machine.fixture.ps_set_samplers(0, &[Some(&sampler)]);
    Ok(())
}

async fn with_texture(t: &Context, dimension: SrvDimension, layers: u32) -> Result<Machine> {
    let mut machine = Machine::new(t).await?;
    bind(&mut machine, dimension, layers)?;
    Ok(machine)
}

const FLAT: SrvDimension = SrvDimension::Texture2D { most_detailed_mip: 0, mip_levels: 3 };
const LINE: SrvDimension = SrvDimension::Texture1D { most_detailed_mip: 0, mip_levels: 3 };
const VOLUME: SrvDimension = SrvDimension::Texture3D { most_detailed_mip: 0, mip_levels: 3 };
const LINES: SrvDimension =
    SrvDimension::Texture1DArray { most_detailed_mip: 0, mip_levels: 3, first_array_slice: 0, array_size: 4 };
/// Three of four layers, from the second level on.
const LAYERS: SrvDimension =
    SrvDimension::Texture2DArray { most_detailed_mip: 1, mip_levels: 2, first_array_slice: 1, array_size: 3 };

#[case]
async fn each_sample_instruction_picks_its_level(t: &Context) -> Result {
    let mut m = with_texture(t, FLAT, 1).await?;
    let at = v([0.3, 0.55]);
    m.vectors(code!(resources / sample), 1e-3, &[([at, v([0.125])], texel(2, 4, 0, 0))]).await?;
    m.vectors(code!(resources / sample), 1e-3, &[([at, v([0.25])], texel(1, 2, 0, 1))]).await?;
    m.vectors(code!(resources / sample_b), 1e-3, &[([at, v([0.125]), v([2.0])], texel(0, 1, 0, 2)); 1]).await?;
    let rows = [
        ([at, v([1.0])], texel(1, 2, 0, 1)),
        ([at, v([9.0])], texel(0, 1, 0, 2)),
        ([at, v([-1.0])], texel(2, 4, 0, 0)),
    ];
    m.vectors(code!(resources / sample_l), 1e-3, &rows).await?;
    let gradients = |right, down| [at, v([right, 0.0]), v([0.0, down])];
    m.vectors(code!(resources / sample_d), 1e-3, &[(gradients(0.25, 0.01), texel(1, 2, 0, 1)); 4]).await?;
    m.vectors(code!(resources / sample_d), 1e-3, &[(gradients(0.01, 0.5), texel(0, 1, 0, 2)); 4]).await?;
    m.vectors(code!(resources / lod), 0.1, &[([at, v([0.25])], v([1.0, 1.0]))]).await?;
    m.vectors(code!(resources / lod), 0.1, &[([at, v([2.0])], v([2.0, 4.0]))]).await
}

#[case]
async fn an_offset_counts_in_texels_and_a_swizzle_follows(t: &Context) -> Result {
    let mut m = with_texture(t, FLAT, 1).await?;
    let code = || code!(resources / sample_offset, "sample_aoffimmi(-1,2,0)");
    let reversed = |[r, g, b, a]: [f32; 4]| [a, b, g, r];
    m.vectors(code(), 1e-3, &[([v([0.3, 0.55]), v([0.125])], reversed(texel(1, 6, 0, 0)))]).await?;
    m.vectors(code(), 1e-3, &[([v([0.55, 0.3]), v([0.25])], reversed(texel(1, 3, 0, 1)))]).await
}

#[case]
async fn every_shape_is_sampled(t: &Context) -> Result {
    let mut m = with_texture(t, LINE, 1).await?;
    m.vectors(code!(resources / sample_line, "sample_l"), 1e-3, &[([v([0.8]), v([1.0])], texel(3, 0, 0, 1))]).await?;
    bind(&mut m, LINES, 4)?;
    m.vectors(code!(resources / sample_lines, "sample_l"), 1e-3, &[([v([0.8, 2.0]), UNUSED], texel(6, 0, 2, 0))])
        .await?;
    bind(&mut m, VOLUME, 1)?;
    let rows = [([v([0.1, 0.3, 0.8]), v([1.0])], texel(0, 1, 3, 1))];
    m.vectors(code!(resources / sample_volume, "sample_l"), 1e-3, &rows).await?;

    // A layer is rounded to the nearest, halves to even, and clamped to the view.
    bind(&mut m, LAYERS, 4)?;
    let rows = [(0.6, 2), (0.5, 1), (1.5, 3), (-4.0, 1), (7.0, 3)];
    let rows = rows.map(|(layer, expected)| ([v([0.3, 0.55, layer]), UNUSED], texel(1, 2, expected, 1)));
    m.vectors(code!(resources / sample_layers, "sample_l"), 1e-3, &rows).await?;

    // On the face of -y, u runs with x and v against z.
    let direction = [0.3, -1.0, 0.6, 1.0];
    bind(&mut m, SrvDimension::TextureCube { most_detailed_mip: 0, mip_levels: 3 }, 6)?;
    m.vectors(code!(resources / sample_cube, "sample_l"), 1e-3, &[([direction, UNUSED], texel(5, 1, 3, 0))]).await?;
    let cubes =
        SrvDimension::TextureCubeArray { most_detailed_mip: 0, mip_levels: 3, first_2d_array_face: 0, num_cubes: 2 };
    bind(&mut m, cubes, 12)?;
    m.vectors(code!(resources / sample_cubes, "sample_l"), 1e-3, &[([direction, UNUSED], texel(5, 1, 9, 0))]).await
}

#[case]
async fn gather_goes_round_from_the_lower_left(t: &Context) -> Result {
    let mut m = with_texture(t, FLAT, 1).await?;
    let view = m.fixture.texture(Format::R32Float, 4, 4, &std::array::from_fn::<f32, 16, _>(|index| index as f32))?;
    m.fixture.ps_set_shader_resources(0, &[Some(&view)]);
    m.vectors(code!(resources / gather4), 0.0, &[([v([0.5, 0.5])], [9f32, 10.0, 6.0, 5.0])]).await?;
    m.vectors(code!(resources / gather4_offset, "gather4_aoffimmi"), 0.0, &[([v([0.5, 0.5])], [6f32, 7.0, 3.0, 2.0])])
        .await
}

#[case]
async fn comparisons_come_before_the_filter(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    let view = m.fixture.texture(Format::R32Float, 2, 1, &[0.25f32, 0.75])?;
    m.fixture.ps_set_shader_resources(0, &[Some(&view)]);
    let filter = Filter::ComparisonMinMagMipLinear;
    set_sampler(&mut m, SamplerDesc { filter, comparison_func: ComparisonFunc::Less, ..Default::default() })?;
    let rows =
        [(0.1, 1f32), (0.5, 0.25), (0.75, 0.0)].map(|(reference, lit)| ([v([0.375, 0.5]), v([reference])], [lit; 4]));
    m.vectors(code!(resources / sample_c_lz), 0.01, &rows).await?;
    m.vectors(code!(resources / sample_c), 0.01, &[([v([0.625, 0.5]), v([0.01]), v([0.5])], [0.75f32; 4])]).await
}

#[case]
async fn loads_out_of_range_give_zero(t: &Context) -> Result {
    let mut m = with_texture(t, FLAT, 1).await?;
    let rows = [([[7, 2, 0, 0]], texel(7, 2, 0, 0)), ([[1, 0, 0, 2]], texel(1, 0, 0, 2))];
    let outside = [[8, 0, 0, 0], [0, -1, 0, 0], [2, 0, 0, 2], [0, 0, 0, 3], [0, 0, 0, -1]].map(|at| ([at], NOTHING));
    m.vectors(code!(resources / ld), 1e-3, &[&rows[..], &outside].concat()).await?;
    let rows = [([[-1, 3, 0, 1]], texel(0, 1, 0, 1)), ([[0, 1, 0, 0]], NOTHING)];
    m.vectors(code!(resources / ld_offset, "ld_aoffimmi(1,-2,0)"), 1e-3, &rows).await?;
    bind(&mut m, LINE, 1)?;
    m.vectors(
        code!(resources / ld_line, "ld"),
        1e-3,
        &[([[3, 9, 9, 1]], texel(3, 0, 0, 1)), ([[4, 0, 0, 1]], NOTHING)],
    )
    .await?;
    bind(&mut m, LINES, 4)?;
    m.vectors(
        code!(resources / ld_lines, "ld"),
        1e-3,
        &[([[3, 2, 9, 1]], texel(3, 0, 2, 1)), ([[0, 4, 0, 0]], NOTHING)],
    )
    .await?;
    bind(&mut m, LAYERS, 4)?;
    m.vectors(
        code!(resources / ld_layers, "ld"),
        1e-3,
        &[([[1, 0, 2, 1]], texel(1, 0, 3, 2)), ([[0, 0, 3, 0]], NOTHING)],
    )
    .await?;
    bind(&mut m, VOLUME, 1)?;
    m.vectors(
        code!(resources / ld_volume, "ld"),
        1e-3,
        &[([[1, 2, 3, 1]], texel(1, 2, 3, 1)), ([[0, 0, 4, 1]], NOTHING)],
    )
    .await
}

#[case]
async fn loads_read_integers_and_typed_buffers(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    let view = m.fixture.texture(Format::R16G16Sint, 2, 1, &[1i16, 2, -300, 4])?;
    m.fixture.ps_set_shader_resources(0, &[Some(&view)]);
    m.vectors(
        code!(resources / ld_integers, "ld"),
        0,
        &[([[1, 0, 0, 0]], [-300i32, 4, 0, 1]), ([[2, 0, 0, 0]], [0; 4])],
    )
    .await?;

    let buffer = m.fixture.buffer(BindFlags::SHADER_RESOURCE, &[0u8, 0, 51, 102, 153, 255, 9, 9])?;
    let dimension = SrvDimension::Buffer { element_offset: 1, element_width: 2 };
    let view = m
        .fixture
        .create_shader_resource_view(&buffer, Some(&ShaderResourceViewDesc { format: Format::R8G8Unorm, dimension }))?;
    m.fixture.ps_set_shader_resources(0, &[Some(&view)]);
    let rows = [(0, [0.2, 0.4, 0.0, 1.0]), (1, [0.6, 1.0, 0.0, 1.0]), (2, NOTHING), (-1, NOTHING)];
    m.vectors(code!(resources / ld_buffer, "ld"), 1e-6, &rows.map(|(index, value)| ([[index, 0, 0, 0]], value))).await
}

#[case]
async fn resinfo_gives_sizes_in_three_forms(t: &Context) -> Result {
    let mut m = with_texture(t, FLAT, 1).await?;
    let level = |level: u32| [[level; 4]];
    let rows = [(level(0), [8u32, 8, 0, 3]), (level(2), [2, 2, 0, 3]), (level(3), [0, 0, 0, 3])];
    m.vectors(code!(resources / resinfo, "resinfo_uint"), 0, &rows).await?;
    bind(&mut m, VOLUME, 1)?;
    m.vectors(code!(resources / resinfo_volume, "resinfo"), 0, &[(level(1), [4u32, 4, 4, 3])]).await?;
    bind(&mut m, LINES, 4)?;
    m.vectors(code!(resources / resinfo_lines, "resinfo"), 0, &[(level(1), [4u32, 4, 0, 3])]).await?;
    bind(&mut m, LAYERS, 4)?;
    let rows = [(level(1), [2f32, 2.0, 3.0, 2.0]), (level(2), [0.0, 0.0, 0.0, 2.0])];
    m.vectors(code!(resources / resinfo_layers, "resinfo"), 0.0, &rows).await?;
    let reciprocal = || Code::assembled("dcl_resource:8 t0, 0x5555", "resinfo:1 o0.xyzw, r1.x, t0.wxyz");
    m.vectors(reciprocal(), 1e-6, &[(level(0), [2f32, 0.25, 0.25, 3.0])]).await?;

    m.fixture.ps_set_shader_resources(0, &[None]);
    m.vectors(code!(resources / resinfo, "resinfo_uint"), 0, &[(level(0), [0u32; 4])]).await
}

/// Binds layers of 2x2 pixels with four samples. Sample `s` of layer `l` is `texel(s, 0, l, 0)`.
fn bind_samples(machine: &mut Machine, layers: u32) -> Result {
    let fixture = &mut machine.fixture;
    let format = Format::R8G8B8A8Unorm;
    let desc = texture_desc(format, 2, 2, BindFlags::RENDER_TARGET | BindFlags::SHADER_RESOURCE);
    let desc = Texture2DDesc { array_size: layers, sample_desc: SampleDesc { count: 4, quality: 0 }, ..desc };
    let texture = fixture.create_texture_2d(&desc, None)?;
    fixture.set_pixel_shader(shader!("sm4/flow/coverage"))?;
    fixture.rs_set_viewports(&[Viewport::of_size(32, 2)]);
    for layer in 0..layers {
        let dimension = RtvDimension::Texture2DMsArray { first_array_slice: layer, array_size: 1 };
        let view = fixture.create_render_target_view(&texture, Some(&RenderTargetViewDesc { format, dimension }))?;
        fixture.om_set_render_targets(&[Some(&view)], None);
        for sample in 0..4 {
            fixture.set_pixel_constants(&[[1 << sample; 4], texel(sample, 0, layer as u8, 0).map(f32::to_bits)])?;
            fixture.draw_quad()?;
        }
    }
    fixture.device.om_set_render_targets(&[Some(&fixture.view)], None);
    let view = fixture.create_shader_resource_view(&texture, None)?;
    fixture.ps_set_shader_resources(0, &[Some(&view)]);
    Ok(())
}

#[case]
async fn samples_are_loaded_counted_and_located(t: &Context) -> Result {
    let mut m = Machine::new(t).await?;
    bind_samples(&mut m, 1)?;
    let rows = [
        ([[1, 1, 0, 0], [2; 4]], texel(2, 0, 0, 0)),
        ([[0; 4], [3; 4]], texel(3, 0, 0, 0)),
        ([[2, 0, 0, 0], [0; 4]], NOTHING),
    ];
    m.vectors(code!(resources / ldms), 1e-3, &rows).await?;
    m.vectors(code!(resources / sampleinfo), 0, &[([[0u32; 4]], [2u32, 2, 4, 1])]).await?;
    let as_float = Code::assembled("dcl_resource:4 t0, 0x5555", "sampleinfo o0.xyzw, t0.yxzx");
    m.vectors(as_float, 0.0, &[([[0u32; 4]], [0f32, 4.0, 0.0, 4.0])]).await?;
    let positions = [(0, -2, -6), (1, 6, -2), (2, -6, 2), (3, 2, 6), (4, 0, 0)];
    let rows =
        positions.map(|(index, x, y)| ([[index; 4]], v([x, y].map(|sixteenths: i8| f32::from(sixteenths) / 16.0))));
    m.vectors(code!(resources / samplepos), 0.0, &rows).await?;

    bind_samples(&mut m, 3)?;
    let rows = [
        ([[1, 1, 2, 0], [1; 4]], texel(1, 0, 2, 0)),
        ([[0, 2, 0, 0], [0; 4]], NOTHING),
        ([[0, 0, 3, 0], [0; 4]], NOTHING),
    ];
    m.vectors(code!(resources / ldms_layers, "ldms"), 1e-3, &rows).await
}
