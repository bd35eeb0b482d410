//! The base vertex, targets and the viewport.

use super::prelude::*;

const STRIP: PrimitiveType = PrimitiveType::TriangleStrip;

#[case]
async fn the_base_vertex_is_set_with_the_indices(t: &Context) -> Result {
    let mut device = device(t).await?;
    let vertices = vertex_buffer(&device, &[band(0..4, 0.5, RED), band(4..8, 0.5, GREEN), band(8..12, 0.5, BLUE)])?;
    let indices = device.create_index_buffer(8, Usage::empty(), Format::Index16, Pool::Managed)?;
    indices.lock(0, 0, LockFlags::empty())?.copy_from_slice(bytemuck::bytes_of(&[4_u16, 5, 6, 7]));
    device.set_stream_source(0, Some(&vertices), Corner::STRIDE)?;
    device.draw_indexed_primitive(STRIP, 0, 4, 0, 2)?;
    pixels(&device).await?.assert_all(BLACK);

    device.set_indices(Some(&indices), 4);
    assert_eq!(device.get_indices()?, (Some(indices), 4));
    device.draw_indexed_primitive(STRIP, 4, 4, 0, 2)?;
    pixels(&device).await?.assert_rect(8..12, 0..SIZE, BLUE, BLACK);

    // No other draw adds it.
    device.draw_primitive(STRIP, 0, 2)?;
    let white = band(12..16, 0.5, WHITE);
    device.draw_indexed_primitive_up(STRIP, 0, 4, 2, &[0_u16, 1, 2, 3], Format::Index16, &white, Corner::STRIDE)?;
    pixels(&device).await?.assert_each(|x, _| [RED, BLACK, BLUE, WHITE][x as usize / 4]);
    assert_eq!((device.get_indices()?, device.get_stream_source(0)?), ((None, 0), StreamSource::default()));
    Ok(())
}

#[case]
async fn a_target_is_set_with_its_depth_buffer(t: &Context) -> Result {
    let mut device = device(t).await?;
    let (back, depth) = (device.get_render_target()?, device.get_depth_stencil_surface()?);
    device.clear(&[Rect::new(0, 0, 2, 16)], ClearFlags::ZBUFFER, 0, 0.0, 0)?;
    let small = device.create_render_target(8, 4, Format::A8R8G8B8, MultiSample::None, false)?;
    device.set_render_target(Some(&small), Some(&depth))?;
    assert_eq!(device.get_viewport()?, Viewport { x: 0, y: 0, width: 8, height: 4, min_z: 0.0, max_z: 1.0 });
    device.clear(&[], ClearFlags::TARGET, BLACK, 0.0, 0)?;
    draw(&mut device, &band(0..SIZE, 0.5, RED))?;
    pixels(&device).await?.assert_rect(0..2, 0..4, BLACK, RED);

    // No target keeps the target and the viewport, and no depth buffer is none.
    device.set_viewport(&Viewport { x: 0, y: 0, width: 4, height: 4, min_z: 0.0, max_z: 1.0 })?;
    device.set_render_target(None, None)?;
    assert_refused(device.get_depth_stencil_surface(), HResult::D3DERR_NOTFOUND);
    draw(&mut device, &band(0..SIZE, 0.75, GREEN))?;
    read(&small).await?.assert_rect(0..4, 0..4, GREEN, RED);
    read(&back).await?.assert_all(BLACK);
    Ok(())
}

#[case(once)]
async fn a_refused_pair_changes_neither_target_nor_depth(t: &Context) -> Result {
    let mut device = device(t).await?;
    let before = (device.get_render_target()?, device.get_depth_stencil_surface()?);
    let depth = |width, samples| device.create_depth_stencil_surface(width, SIZE, Format::D16, samples);
    let (narrow, multisampled) = (depth(SIZE - 1, MultiSample::None)?, depth(SIZE, MultiSample::Samples4)?);
    let fitting = depth(SIZE, MultiSample::None)?;
    let wide = device.create_render_target(SIZE + 1, 1, Format::A8R8G8B8, MultiSample::None, false)?;
    let image = device.create_image_surface(SIZE, SIZE, Format::A8R8G8B8)?;
    let pairs = [
        (None, Some(&narrow)),
        (None, Some(&multisampled)),
        (Some(&wide), Some(&fitting)),
        (Some(&image), Some(&fitting)),
        (Some(&image), None),
        (None, Some(&image)),
    ];
    for (target, depth) in pairs {
        assert_invalid!(device.set_render_target(target, depth));
        assert_eq!((device.get_render_target()?, device.get_depth_stencil_surface()?), before);
    }
    Ok(())
}

#[case(once)]
async fn the_viewport_lies_inside_the_target(t: &Context) -> Result {
    let mut device = device(t).await?;
    let inside = Viewport { x: 4, y: 6, width: 12, height: 10, min_z: 0.0, max_z: 1.0 };
    device.set_viewport(&inside)?;
    for outside in [Viewport { x: 5, ..inside }, Viewport { height: 11, ..inside }, Viewport { x: u32::MAX, ..inside }]
    {
        assert_invalid!(device.set_viewport(&outside));
    }
    assert_eq!(device.get_viewport()?, inside);
    Ok(())
}

#[case(no_gl)]
async fn vertices_are_processed_into_the_layout_of_the_buffer(t: &Context) -> Result {
    let mut device = device(t).await?;
    let source = vertex_buffer(&device, &[[0.5_f32, 0.5, 0.25]])?;
    let destination = device.create_vertex_buffer(16, Usage::empty(), Fvf::XYZRHW, Pool::SystemMem)?;
    device.set_vertex_shader(Fvf::XYZ)?;
    device.set_stream_source(0, Some(&source), 12)?;
    device.process_vertices_async(0, 0, 1, &destination, ProcessVerticesFlags::empty()).await?;
    let screen: [f32; 4] = bytemuck::pod_read_unaligned(&destination.lock(0, 0, LockFlags::READONLY)?);
    assert_near(screen, [12.0, 4.0, 0.25, 1.0], 1e-5);
    Ok(())
}
