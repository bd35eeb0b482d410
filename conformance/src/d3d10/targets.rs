//! Drawing to render-target views of every dimension, to several at once, and the hazards of doing so.

use super::prelude::*;

/// Clears the view to red, then draws green over the left half of a viewport of this size.
fn paint(f: &mut Fixture, resource: &Resource, dimension: RtvDimension, width: u32, height: u32) -> Result {
    let view = f.create_render_target_view(resource, Some(&RenderTargetViewDesc { format: RGBA8, dimension }))?;
    f.clear_render_target_view(&view, float(RED));
    f.om_set_render_targets(&[Some(&view)], None);
    f.rs_set_viewports(&[Viewport::of_size(width, height)]);
    f.set_color(float(GREEN))?;
    f.draw_rect([-1.0, 1.0, 0.0, -1.0], [0.5; 2])
}

/// A draw with no geometry shader reaches the view's first layer, and a clear all of them.
async fn assert_painted(f: &Fixture, resource: &Resource, count: u32, drawn: u32, cleared: Option<u32>) -> Result {
    for index in 0..count {
        let image = f.read_texture::<[u8; 4]>(resource, index).await?;
        match index {
            _ if index == drawn => image.assert_rect(0..image.width / 2, 0..image.height, GREEN, RED),
            _ => image.assert_all(if Some(index) == cleared { RED } else { BLACK }),
        }
    }
    Ok(())
}

fn new_targets(f: &Fixture, format: Format, count: usize) -> Result<Vec<RenderTargetView>> {
    let desc = Texture2DDesc { format, ..f.target.get_desc() };
    (0..count).map(|_| Ok(f.create_render_target_view(&*f.create_texture_2d(&desc, None)?, None)?)).collect()
}

#[case]
async fn a_buffer_is_a_target(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let buffer = f.buffer(TARGET, &[BLUE; 7])?;
    paint(&mut f, &buffer, RtvDimension::Buffer { element_offset: 2, element_width: 4 }, 4, 1)?;
    assert_eq!(f.read_buffer::<[u8; 4]>(&buffer).await?, [BLUE, BLUE, GREEN, GREEN, RED, RED, BLUE]);
    f.update_subresource(&buffer, 0, None, [WHITE; 7].as_flattened(), 0, 0);
    f.draw(4, 0);
    assert_eq!(f.read_buffer::<[u8; 4]>(&buffer).await?, [WHITE, WHITE, GREEN, GREEN, WHITE, WHITE, WHITE]);
    Ok(())
}

#[case]
async fn levels_and_layers_of_a_1d_texture_are_targets(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let desc = Texture1DDesc {
        width: 8,
        mip_levels: 2,
        array_size: 3,
        format: RGBA8,
        bind_flags: TARGET,
        ..Default::default()
    };
    let (first, second) = (f.create_texture_1d(&desc, None)?, f.create_texture_1d(&desc, None)?);
    paint(&mut f, &first, RtvDimension::Texture1D { mip_slice: 1 }, 4, 1)?;
    assert_painted(&f, &first, 6, 1, None).await?;
    paint(&mut f, &second, RtvDimension::Texture1DArray { mip_slice: 0, first_array_slice: 1, array_size: 2 }, 8, 1)?;
    assert_painted(&f, &second, 6, 2, Some(4)).await
}

#[case]
async fn levels_layers_and_faces_of_a_2d_texture_are_targets(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    for misc_flags in [ResourceMiscFlags::empty(), ResourceMiscFlags::TEXTURECUBE] {
        let desc = Texture2DDesc { mip_levels: 3, array_size: 6, misc_flags, ..f.target.get_desc() };
        let (first, second) = (f.create_texture_2d(&desc, None)?, f.create_texture_2d(&desc, None)?);
        paint(&mut f, &first, RtvDimension::Texture2D { mip_slice: 2 }, 2, 2)?;
        assert_painted(&f, &first, 6, 2, None).await?;
        paint(
            &mut f,
            &second,
            RtvDimension::Texture2DArray { mip_slice: 1, first_array_slice: 3, array_size: 2 },
            4,
            4,
        )?;
        assert_painted(&f, &second, 18, 10, Some(13)).await?;
    }
    Ok(())
}

#[case]
async fn slices_of_a_3d_texture_are_targets(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let desc = Texture3DDesc {
        width: 4,
        height: 2,
        depth: 8,
        mip_levels: 2,
        format: RGBA8,
        bind_flags: TARGET,
        ..Default::default()
    };
    let volume = f.create_texture_3d(&desc, None)?;
    paint(&mut f, &volume, RtvDimension::Texture3D { mip_slice: 1, first_w_slice: 1, w_size: 2 }, 2, 1)?;
    assert_eq!(f.read_texture::<[u8; 4]>(&volume, 1).await?.texels, [BLACK, BLACK, GREEN, RED, RED, RED, BLACK, BLACK]);
    f.read_texture(&volume, 0).await?.assert_all(BLACK);
    Ok(())
}

#[case]
async fn layers_of_a_multisampled_texture_are_targets(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let desc = Texture2DDesc { array_size: 3, ..f.target.get_desc() };
    let samples = f.create_texture_2d(&Texture2DDesc { sample_desc: FOUR_SAMPLES, ..desc }, None)?;
    paint(&mut f, &samples, RtvDimension::Texture2DMsArray { first_array_slice: 1, array_size: 2 }, 8, 8)?;
    let resolved = f.create_texture_2d(&desc, None)?;
    (0..3).for_each(|layer| f.resolve_subresource(&resolved, layer, &samples, layer, RGBA8));
    assert_painted(&f, &resolved, 3, 1, Some(2)).await
}

#[case]
async fn eight_targets_are_written_whatever_their_size_in_bytes(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let depth = f.add_depth(Format::D24UnormS8Uint)?;
    f.set_pixel_shader(shader!("d3d10/output/eight"))?;
    f.set_pixel_constants(&[float([10; 4]), float([20, 10, 5, 1])])?;
    let expected = |index: usize| [20, 10, 5, 1].map(|step| 10 + step * index as u8);
    for format in [RGBA8, RGBA32] {
        let views = new_targets(&f, format, 8)?;
        f.clear_depth_stencil_view(&depth, ClearFlags::DEPTH, 1.0, 0);
        f.om_set_render_targets(&views.iter().map(Some).collect::<Vec<_>>(), Some(&depth));
        f.draw_quad()?;
        for (index, view) in views.iter().enumerate() {
            match format {
                RGBA8 => f.read_texture(view.get_resource(), 0).await?.assert_all(expected(index)),
                _ => f.read_texture(view.get_resource(), 0).await?.within(1e-5).assert_all(float(expected(index))),
            }
        }
    }
    Ok(())
}

#[case]
async fn targets_can_have_gaps_and_unwritten_ones_keep_their_contents(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let views = new_targets(&f, RGBA8, 2)?;
    f.om_set_render_targets(&[None, Some(&views[0]), None, None, None, None, None, Some(&views[1])], None);
    f.set_pixel_shader(shader!("d3d10/output/eight"))?;
    f.set_pixel_constants(&[[0.0; 4], float([10; 4])])?;
    f.draw_quad()?;
    f.fill(RED)?;
    f.read_texture(views[0].get_resource(), 0).await?.assert_all([10_u8; 4]);
    f.read_texture(views[1].get_resource(), 0).await?.assert_all([70_u8; 4]);
    f.pixels().await?.assert_all(BLACK);
    Ok(())
}

#[case(once)]
async fn targets_that_do_not_go_together_are_refused(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let (own, desc) = (f.view.clone(), f.target.get_desc());
    for (desc, cause) in [
        (Texture2DDesc { width: 4, ..desc }, "[4, 8]"),
        (Texture2DDesc { sample_desc: FOUR_SAMPLES, ..desc }, "samples"),
    ] {
        let other = f.create_render_target_view(&*f.create_texture_2d(&desc, None)?, None)?;
        f.om_set_render_targets(&[Some(&other), Some(&own)], None);
        assert_dropped(t, cause);
    }
    f.om_set_render_targets(&[Some(&own), Some(&own)], None);
    assert_dropped(t, "overlap");
    f.om_set_render_targets(&[None; 9], None);
    assert_dropped(t, "9 slots");
    assert_eq!(f.om_get_render_targets().0[..2], [Some(own), None]);
    Ok(())
}

#[case]
async fn a_target_is_not_also_an_input(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let (own, input) = (f.view.clone(), f.create_shader_resource_view(&f.target, None)?);
    f.clear_render_target_view(&own, float(RED));
    f.ps_set_shader_resources(0, &[Some(&input)]);
    assert_eq!(f.ps_get_shader_resources()[0], None);

    f.om_set_render_targets(&[], None);
    f.vs_set_shader_resources(127, &[Some(&input)]);
    f.ps_set_shader_resources(0, &[Some(&input)]);
    assert_eq!(f.vs_get_shader_resources()[127], Some(input));
    f.om_set_render_targets(&[Some(&own)], None);
    assert_eq!([&f.vs_get_shader_resources()[127], &f.ps_get_shader_resources()[0]], [&None; 2]);
    f.set_pixel_shader(shader!("d3d10/read/load_2d"))?;
    f.draw_quad()?;
    f.pixels().await?.assert_all(BLACK);
    Ok(())
}

#[case]
async fn one_level_is_read_while_another_is_drawn(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let texture = f.create_texture_2d(&Texture2DDesc { mip_levels: 2, ..f.target.get_desc() }, None)?;
    f.update_subresource(&texture, 0, None, [GREEN; 64].as_flattened(), 32, 0);
    let dimension = SrvDimension::Texture2D { most_detailed_mip: 0, mip_levels: 1 };
    let input = f.create_shader_resource_view(&texture, Some(&ShaderResourceViewDesc { format: RGBA8, dimension }))?;
    let dimension = RtvDimension::Texture2D { mip_slice: 1 };
    let output = f.create_render_target_view(&texture, Some(&RenderTargetViewDesc { format: RGBA8, dimension }))?;
    f.ps_set_shader_resources(0, &[Some(&input)]);
    f.om_set_render_targets(&[Some(&output)], None);
    f.set_pixel_shader(shader!("d3d10/read/load_2d"))?;
    f.draw_quad()?;
    f.read_texture(&texture, 1).await?.assert_all(GREEN);
    Ok(())
}

#[case(once)]
async fn a_buffer_is_one_output_and_then_no_input(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let buffer = f.buffer(BindFlags::all() - DEPTH - BindFlags::CONSTANT_BUFFER, &[0_u32; 4])?;
    let bind_inputs = |f: &mut Fixture| {
        f.ia_set_vertex_buffers(3, &[Some(&buffer)], &[4], &[0]);
        f.ia_set_index_buffer(Some(&buffer), Format::R32Uint, 0);
    };
    let inputs =
        |f: &Fixture| [f.ia_get_vertex_buffers()[3].buffer.is_some(), f.ia_get_index_buffer().buffer.is_some()];
    bind_inputs(&mut f);
    assert_eq!(inputs(&f), [true; 2]);
    f.so_set_targets(&[Some(&buffer)], &[0]);
    assert_eq!(inputs(&f), [false; 2]);
    bind_inputs(&mut f);
    assert_eq!(inputs(&f), [false; 2]);
    let dimension = RtvDimension::Buffer { element_offset: 0, element_width: 4 };
    let view = f.create_render_target_view(&buffer, Some(&RenderTargetViewDesc { format: RGBA8, dimension }))?;
    f.om_set_render_targets(&[Some(&view)], None);
    assert_eq!(f.so_get_targets()[0], None);
    Ok(())
}
