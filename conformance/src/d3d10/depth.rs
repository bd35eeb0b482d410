//! The depth and stencil tests, their views, and reading them in shaders.

use super::prelude::*;

const ALL: [f32; 4] = [-1.0, 1.0, 1.0, -1.0];
const LEFT: [f32; 4] = [-1.0, 1.0, 0.0, -1.0];

fn set_tests(f: &mut Fixture, desc: DepthStencilDesc, reference: u32) -> Result {
    let state = f.create_depth_stencil_state(&desc)?;
    f.om_set_depth_stencil_state(Some(&state), reference);
    Ok(())
}

#[case]
async fn by_default_the_nearer_draw_wins_in_every_format(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    for format in [Format::D16Unorm, Format::D24UnormS8Uint, Format::D32Float, Format::D32FloatS8X24Uint] {
        f.add_depth(format)?;
        for (edges, depth, color) in [(LEFT, 0.25, GREEN), (ALL, 0.5, BLUE), (ALL, 0.5, RED)] {
            f.set_color(float(color))?;
            f.draw_rect(edges, [depth; 2])?;
        }
        f.pixels().await?.assert_rect(0..4, 0..8, GREEN, BLUE);
    }
    Ok(())
}

#[case]
async fn each_comparison_passes_its_depths(t: &Context) -> Result {
    let mut f = Fixture::with_target(t, RGBA8, 3, 1).await?;
    let depth = f.add_depth(Format::D32Float)?;
    f.clear_depth_stencil_view(&depth, ClearFlags::DEPTH, 0.5, 0);
    f.set_color(float(GREEN))?;
    for number in 1..=8 {
        let depth_func = ComparisonFunc::try_from(number)?;
        set_tests(
            &mut f,
            DepthStencilDesc { depth_func, depth_write_mask: DepthWriteMask::Zero, ..Default::default() },
            0,
        )?;
        f.clear_render_target_view(&f.view, [0.0; 4]);
        for (left, depth) in [(-1.0, 0.25), (-0.33, 0.5), (0.33, 0.75)] {
            f.draw_rect([left, 1.0, left + 0.66, -1.0], [depth; 2])?;
        }
        // The number, less 1, has a bit for each of less, equal and greater.
        f.pixels().await?.assert_each(|x, _| if (number - 1) >> x & 1 == 1 { GREEN } else { BLACK });
    }
    Ok(())
}

#[case]
async fn depth_is_written_with_no_target_and_by_shaders(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let desc = Texture2DDesc { mip_levels: 2, array_size: 2, ..texture_desc(Format::D32Float, 16, 16, DEPTH) };
    let texture = f.create_texture_2d(&desc, None)?;
    let dimension = DsvDimension::Texture2DArray { mip_slice: 1, first_array_slice: 1, array_size: 1 };
    let view =
        f.create_depth_stencil_view(&texture, Some(&DepthStencilViewDesc { format: Format::Unknown, dimension }))?;
    f.clear_depth_stencil_view(&view, ClearFlags::DEPTH, 7.0, 0);
    f.read_texture(&texture, 3).await?.assert_all(1.0_f32);
    f.om_set_render_targets(&[], Some(&view));
    f.draw_quad()?;
    f.set_pixel_shader(shader!("d3d10/output/depth"))?;
    f.set_pixel_constants(&[0.125_f32])?;
    f.draw_rect(LEFT, [0.9; 2])?;
    set_tests(&mut f, DepthStencilDesc { depth_enable: false, ..Default::default() }, 0)?;
    f.draw_quad()?;
    f.read_texture(&texture, 3).await?.assert_rect(0..4, 0..8, 0.125_f32, 0.5);
    f.read_texture(&texture, 1).await?.assert_all(0.0_f32);
    Ok(())
}

#[case]
async fn a_1d_texture_is_a_depth_buffer(t: &Context) -> Result {
    let mut f = Fixture::with_target(t, RGBA8, 8, 1).await?;
    let desc = Texture1DDesc { width: 8, format: Format::D16Unorm, bind_flags: DEPTH, ..Default::default() };
    let view = f.create_depth_stencil_view(&*f.create_texture_1d(&desc, None)?, None)?;
    f.clear_depth_stencil_view(&view, ClearFlags::DEPTH, 1.0, 0);
    f.om_set_render_targets(&[], Some(&view));
    f.draw_rect(LEFT, [0.25; 2])?;
    f.read_texture(view.get_resource(), 0).await?.within(1).assert_rect(0..4, 0..1, 0x4000_u16, 0xFFFF);
    Ok(())
}

#[case]
async fn stencil_operations_masks_and_faces(t: &Context) -> Result {
    use StencilOp::*;
    let mut f = Fixture::with_target(t, RGBA8, 2, 1).await?;
    let view = f.add_depth(Format::D24UnormS8Uint)?;
    let both_sides = f.create_rasterizer_state(&RasterizerDesc { cull_mode: CullMode::None, ..Default::default() })?;
    f.rs_set_state(Some(&both_sides));
    let face = |stencil_pass_op| DepthStencilOpDesc { stencil_pass_op, ..Default::default() };
    let base = DepthStencilDesc { depth_enable: false, stencil_enable: true, ..Default::default() };
    let failing = DepthStencilOpDesc { stencil_func: ComparisonFunc::Equal, stencil_fail_op: Zero, ..face(Replace) };
    let hidden = DepthStencilOpDesc { stencil_depth_fail_op: Invert, ..face(Zero) };
    for (desc, before, after) in [
        (DepthStencilDesc { front_face: face(IncrSat), back_face: face(Incr), ..base }, 255, [255, 0]),
        (DepthStencilDesc { front_face: face(DecrSat), back_face: face(Decr), ..base }, 0, [0, 255]),
        (
            DepthStencilDesc { front_face: face(Replace), back_face: face(Invert), stencil_write_mask: 0x0F, ..base },
            0x33,
            [0x3A, 0x3C],
        ),
        (DepthStencilDesc { front_face: failing, ..base }, 0x1A, [0, 0x1A]),
        (DepthStencilDesc { front_face: failing, stencil_read_mask: 0x0F, ..base }, 0x1A, [0x5A, 0x1A]),
        (
            DepthStencilDesc { front_face: hidden, depth_enable: true, depth_func: ComparisonFunc::Never, ..base },
            1,
            [0xFE, 1],
        ),
    ] {
        f.clear_depth_stencil_view(&view, ClearFlags::STENCIL, 0.0, before);
        set_tests(&mut f, desc, 0x15A)?;
        f.draw_rect(LEFT, [0.5; 2])?;
        f.draw_rect([1.0, 1.0, 0.0, -1.0], [0.5; 2])?;
        f.read_texture(view.get_resource(), 0).await?.assert_each(|x, _| [255, 255, 255, after[x as usize] as u8]);
    }
    Ok(())
}

#[case]
async fn depth_families_are_shader_resources(t: &Context) -> Result {
    use Format::*;
    let mut f = Fixture::with_target(t, RGBA32, 2, 1).await?;
    let own = f.view.clone();
    let filter = Filter::ComparisonMinMagMipPoint;
    let sampler =
        f.create_sampler_state(&SamplerDesc { filter, comparison_func: ComparisonFunc::Less, ..Default::default() })?;
    f.ps_set_samplers(0, &[Some(&sampler)]);
    for (family, format, depth, stencil) in [
        (R16Typeless, D16Unorm, R16Unorm, None),
        (R32Typeless, D32Float, R32Float, None),
        (R24G8Typeless, D24UnormS8Uint, R24UnormX8Typeless, Some(X24TypelessG8Uint)),
        (R32G8X24Typeless, D32FloatS8X24Uint, R32FloatX8X24Typeless, Some(X32TypelessG8X24Uint)),
    ] {
        let texture = f.create_texture_2d(&texture_desc(family, 2, 1, DEPTH | SHADER), None)?;
        let desc = DepthStencilViewDesc { format, dimension: DsvDimension::Texture2D { mip_slice: 0 } };
        let view = f.create_depth_stencil_view(&texture, Some(&desc))?;
        f.clear_depth_stencil_view(&view, ClearFlags::all(), 0.75, 42);
        f.om_set_render_targets(&[], Some(&view));
        f.ps_set_shader(None);
        f.draw_rect(LEFT, [0.25; 2])?;
        f.om_set_render_targets(&[Some(&own)], None);
        f.set_pixel_constants(&[0.5_f32])?;
        let reads = [
            Some((depth, shader!("d3d10/read/load_2d"), [[0.25, 0.0, 0.0, 1.0], [0.75, 0.0, 0.0, 1.0]])),
            Some((depth, shader!("d3d10/read/compare"), [[0.0_f32; 4], [1.0; 4]])),
            stencil.map(|stencil| (stencil, shader!("d3d10/read/load_uint"), [[0.0, 42.0, 0.0, 1.0]; 2])),
        ];
        for (format, shader, expected) in reads.into_iter().flatten() {
            let dimension = SrvDimension::Texture2D { most_detailed_mip: 0, mip_levels: 1 };
            let view = f.create_shader_resource_view(&texture, Some(&ShaderResourceViewDesc { format, dimension }))?;
            f.ps_set_shader_resources(0, &[Some(&view)]);
            f.set_pixel_shader(shader)?;
            f.draw_quad()?;
            f.read().await?.within(1e-4).assert_each(|x, _| expected[x as usize]);
        }
    }
    Ok(())
}

#[case]
async fn level_10_1_copies_to_depth_buffers(t: &Context) -> Result {
    let mut f = Fixture::with_target(t, RGBA8, 2, 1).await?;
    let view = f.add_depth(Format::D32Float)?;
    f.copy_resource(view.get_resource(), f.texture(Format::R32Float, 2, 1, &[0.75_f32, 0.25])?.get_resource());
    f.fill(GREEN)?;
    assert_eq!(f.pixels().await?.texels, [GREEN, BLACK]);
    Ok(())
}
