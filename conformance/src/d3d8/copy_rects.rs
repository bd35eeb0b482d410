//! `CopyRects`.

use super::prelude::*;

const ARGB: Format = Format::A8R8G8B8;

fn level(device: &Device, size: u32, format: Format, pool: Pool) -> d3d_wgpu::Result<Surface> {
    device.create_texture(size, size, 1, Usage::empty(), format, pool)?.get_surface_level(0)
}

/// A surface of 8x8 of every kind.
fn kinds(device: &Device) -> d3d_wgpu::Result<Vec<Surface>> {
    let cube = device.create_cube_texture(16, 2, Usage::RENDERTARGET, ARGB, Pool::Default)?;
    let dynamic = device.create_texture(8, 8, 1, Usage::DYNAMIC, ARGB, Pool::Default)?;
    let mut surfaces = vec![
        device.create_image_surface(8, 8, ARGB),
        device.create_render_target(8, 8, ARGB, MultiSample::None, true),
        device.create_render_target(8, 8, ARGB, MultiSample::Samples4, false),
        cube.get_cube_map_surface(CubeFace::NegativeY, 1),
        dynamic.get_surface_level(0),
    ];
    surfaces.extend(
        [Pool::Default, Pool::Managed, Pool::SystemMem, Pool::Scratch].map(|pool| level(device, 8, ARGB, pool)),
    );
    surfaces.into_iter().collect()
}

#[case]
async fn rectangles_go_from_any_kind_of_surface_to_any(t: &Context) -> Result {
    let device = device(t).await?;
    let texel = |x: u32, y: u32| 0x8000_0000 | y << 12 | x << 4;
    let numbered = image(&device, 8, 8, ARGB, &Vec::from_iter((0..64).map(|at| texel(at % 8, at / 8))))?;
    let (blue, destinations) = (image(&device, 8, 8, ARGB, &[BLUE])?, kinds(&device)?);
    for source in kinds(&device)? {
        device.copy_rects(&numbered, &[], &source, &[])?;
        for destination in &destinations {
            device.copy_rects(&blue, &[], destination, &[])?;
            let rects = [Rect::new(1, 2, 4, 4), Rect::new(7, 0, 8, 8)];
            device.copy_rects_async(&source, &rects, destination, &[(5, 6), (0, 0)]).await?;
            let copied: crate::pixels::Image = read(destination).await?;
            let expected = |x, y| match (x, y) {
                (5.., 6..) => texel(x - 4, y - 4),
                (0, _) => texel(7, y),
                _ => BLUE,
            };
            let expected = Vec::from_iter((0..64).map(|at| expected(at % 8, at / 8)));
            assert_eq!(copied.texels, expected, "from {source:?} to {destination:?}");
        }
    }
    Ok(())
}

#[case]
async fn with_no_points_a_rectangle_keeps_its_place(t: &Context) -> Result {
    let device = device(t).await?;
    let (red, back) = (image(&device, 8, 8, ARGB, &[RED])?, device.get_render_target()?);
    device.copy_rects(&red, &[Rect::new(2, 3, 5, 8)], &back, &[])?;
    pixels(&device).await?.assert_rect(2..5, 3..8, RED, BLACK);
    device.copy_rects(&red, &[], &back, &[])?;
    pixels(&device).await?.assert_rect(0..8, 0..8, RED, BLACK);
    Ok(())
}

#[case]
async fn a_copy_into_a_texture_is_sampled_by_the_draws_after_it(t: &Context) -> Result {
    let mut device = device(t).await?;
    let (red, green) = (image(&device, 1, 1, ARGB, &[RED])?, image(&device, 1, 1, ARGB, &[GREEN])?);
    for pool in [Pool::Managed, Pool::Default] {
        let texture = device.create_texture(2, 1, 2, Usage::empty(), ARGB, pool)?;
        let (first, second) = (texture.get_surface_level(0)?, texture.get_surface_level(1)?);
        device.set_texture(0, Some(&texture))?;
        for (columns, color) in [(0..8, &red), (8..16, &green)] {
            device.copy_rects(color, &[], &second, &[])?;
            device.copy_rects(&second, &[Rect::new(0, 0, 1, 1); 2], &first, &[(0, 0), (1, 0)])?;
            draw(&mut device, &band(columns, 0.5, WHITE))?;
        }
        pixels(&device).await?.assert_rect(0..8, 0..SIZE, RED, GREEN);
    }
    Ok(())
}

#[case]
async fn compressed_surfaces_are_copied_in_blocks(t: &Context) -> Result {
    let mut device = device(t).await?;
    let [red, green] = [0xF800_u64, 0x07E0];
    let source = image(&device, 8, 4, Format::Dxt1, &[red, green])?;
    let texture = device.create_texture(8, 4, 1, Usage::empty(), Format::Dxt1, Pool::Default)?;
    let (level, halves) = (texture.get_surface_level(0)?, [Rect::new(0, 0, 4, 4), Rect::new(4, 0, 8, 4)]);
    device.copy_rects(&source, &halves, &level, &[(4, 0), (0, 0)])?;
    assert_invalid!(
        device.copy_rects(&source, &[Rect::new(0, 0, 2, 4)], &level, &[]),
        device.copy_rects(&source, &halves[..1], &level, &[(2, 0)]),
    );
    device.set_texture(0, Some(&texture))?;
    draw(&mut device, &band(0..SIZE, 0.5, WHITE))?;
    pixels(&device).await?.assert_each(|x, _| [GREEN, RED][x as usize / 4 % 2]);
    Ok(())
}

#[case(once)]
async fn a_refused_copy_copies_nothing(t: &Context) -> Result {
    let device = device(t).await?;
    let (red, back) = (image(&device, 8, 8, ARGB, &[RED])?, device.get_render_target()?);
    let (opaque, wide) = (image(&device, 8, 8, Format::X8R8G8B8, &[RED])?, image(&device, 17, 1, ARGB, &[RED])?);
    let depth = device.create_depth_stencil_surface(SIZE, SIZE, Format::D16, MultiSample::None)?;
    let foreign = image(&super::fixture::device(t).await?, 8, 8, ARGB, &[RED])?;
    let good = Rect::new(0, 0, 4, 4);
    assert_invalid!(
        device.copy_rects(&opaque, &[], &back, &[]),
        device.copy_rects(&wide, &[], &back, &[]),
        device.copy_rects(&foreign, &[], &back, &[]),
        device.copy_rects(&back, &[good], &back, &[(8, 8)]),
        device.copy_rects(&depth, &[], &device.get_depth_stencil_surface()?, &[]),
        device.copy_rects(&red, &[good, Rect::new(0, 0, 9, 4)], &back, &[]),
        device.copy_rects(&red, &[good, Rect::new(4, 4, 4, 8)], &back, &[]),
        device.copy_rects(&red, &[good; 2], &back, &[(0, 0), (13, 0)]),
        device.copy_rects(&red, &[good; 2], &back, &[(0, 0), (-1, i32::MAX)]),
        device.copy_rects(&red, &[good; 2], &back, &[(0, 0)]),
    );
    let _lock = red.lock_rect(None, LockFlags::READONLY)?;
    assert_invalid!(device.copy_rects(&red, &[], &back, &[]));
    pixels(&device).await?.assert_all(BLACK);
    Ok(())
}

#[case(once)]
async fn a_lost_device_gives_nothing_back_from_the_default_pool(t: &Context) -> Result {
    let mut device = device(t).await?;
    let (held, copy) = (level(&device, 8, ARGB, Pool::Default)?, device.create_image_surface(8, 8, ARGB)?);
    assert_refused(device.reset(&mut parameters()), HResult::D3DERR_DEVICELOST);
    assert_refused(device.copy_rects_async(&held, &[], &copy, &[]).await, HResult::D3DERR_DEVICELOST);
    Ok(device.copy_rects(&copy, &[], &held, &[])?)
}
