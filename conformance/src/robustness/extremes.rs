//! Sizes, rectangles, counts and offsets at the ends of their types.

use d3d_wgpu::HResult;
use d3d_wgpu::d3d9::*;

use crate::d3d9::fixture::{BLACK, Fixture, GREEN, SIZE, Vertex};
use crate::prelude::*;

const ARGB: Format = Format::A8R8G8B8;
/// Each overflows 32 bits when it is doubled, multiplied by 4 or added to.
const HUGE: [u32; 5] = [0x4000_0001, 0x7FFF_FFFF, 0x8000_0000, 0xFFFF_FFFC, u32::MAX];

#[case]
async fn a_direct3d_9_resource_too_large_is_out_of_memory(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let (free, none) = (f.get_available_texture_mem(), Usage::empty());
    let video = HResult::D3DERR_OUTOFVIDEOMEMORY;
    let pools = [(Pool::Default, video), (Pool::Managed, video), (Pool::Scratch, HResult::E_OUTOFMEMORY)];
    for side in [0x1_0000].into_iter().chain(HUGE) {
        for (pool, code) in pools.into_iter().chain([(Pool::SystemMem, HResult::E_OUTOFMEMORY)]) {
            assert_refused(f.create_texture(side, side, 0, none, Format::A32B32G32R32F, pool), code);
            assert_refused(f.create_cube_texture(side, 1, none, ARGB, pool), code);
            assert_refused(f.create_volume_texture(side, side, side, 0, none, Format::L8, pool), code);
        }
        assert_refused(f.create_render_target(side, 1, ARGB, MultiSample::Samples4, 0, false), video);
        assert_refused(f.create_depth_stencil_surface(1, side, Format::D16, MultiSample::None, 0, false), video);
    }
    for length in HUGE {
        assert_refused(f.create_vertex_buffer(length, none, Fvf::empty(), Pool::Managed), video);
        assert_refused(f.create_index_buffer(length, Usage::DYNAMIC, Format::Index32, Pool::Default), video);
    }
    assert_eq!(f.get_available_texture_mem(), free);
    f.draw_quad(0.0, GREEN)?;
    f.pixels().await?.assert_all(GREEN);
    Ok(())
}

#[case(once)]
async fn memory_that_ran_out_comes_back(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    // A gigabyte each, which nothing touches.
    let create = || f.create_render_target(8192, 8192, Format::A32B32G32R32F, MultiSample::None, 0, false);
    let mut held: Vec<_> = (0..64).map_while(|_| create().ok()).collect();
    assert_refused(create(), HResult::D3DERR_OUTOFVIDEOMEMORY);
    assert!(held.pop().is_some());
    create()?;
    f.pixels().await?.assert_all(BLACK);
    Ok(())
}

#[case(no_gl)]
async fn a_direct3d_10_resource_too_large_is_out_of_memory(t: &Context) -> Result {
    use d3d_wgpu::d3d10::*;
    let f = crate::d3d10::fixture::Fixture::new(t).await?;
    let format = Format::R32G32B32A32Float;
    for (usage, cpu_access_flags) in [(Usage::Default, CpuAccessFlags::empty()), (Usage::Staging, CpuAccessFlags::READ)]
    {
        let buffer = BufferDesc { byte_width: u32::MAX, usage, cpu_access_flags, ..Default::default() };
        assert_refused(f.create_buffer(&buffer, None), HResult::E_OUTOFMEMORY);
        let flat = Texture2DDesc { width: 8192, height: 8192, format, usage, cpu_access_flags, ..Default::default() };
        assert_refused(f.create_texture_2d(&Texture2DDesc { array_size: 512, ..flat }, None), HResult::E_OUTOFMEMORY);
        let deep = Texture3DDesc { width: 2048, height: 2048, depth: 2048, format, ..Default::default() };
        let deep = Texture3DDesc { usage, cpu_access_flags, ..deep };
        assert_refused(f.create_texture_3d(&deep, None), HResult::E_OUTOFMEMORY);
        // Past Direct3D's own limits, the description is wrong.
        assert_refused(f.create_texture_2d(&Texture2DDesc { width: 8193, ..flat }, None), HResult::E_INVALIDARG);
    }
    Ok(())
}

#[case]
async fn no_rectangle_or_range_reaches_outside(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let (back, invalid) = (f.get_render_target(0)?, HResult::D3DERR_INVALIDCALL);
    let memory = f.create_offscreen_plain_surface(SIZE, SIZE, ARGB, Pool::SystemMem)?;
    let other = f.create_render_target(SIZE, SIZE, ARGB, MultiSample::None, 0, true)?;
    let buffer = f.vertex_buffer(Usage::empty(), Pool::Managed, &[0_u8; 16])?;
    for huge in HUGE {
        let far = huge.cast_signed();
        for rect in [Rect::new(0, 0, far, 1), Rect::new(0, far, 1, 4), Rect::new(far, 0, far.wrapping_add(4), 1)] {
            assert_refused(memory.lock_rect(Some(rect), LockFlags::empty()), invalid);
            assert_refused(other.lock_rect_raw(Some(rect), LockFlags::empty()), invalid);
            assert_refused(f.update_surface(&memory, Some(rect), &back, None), invalid);
            assert_refused(f.color_fill(&back, Some(rect), GREEN), invalid);
            assert_refused(f.stretch_rect(&other, Some(rect), &back, None, TextureFilter::Linear), invalid);
            assert_refused(f.stretch_rect(&other, None, &back, Some(rect), TextureFilter::Linear), invalid);
        }
        assert_refused(f.update_surface(&memory, None, &back, Some((far, 0))), invalid);
        assert_refused(buffer.lock(huge, 4, LockFlags::empty()), invalid);
        assert_refused(buffer.lock(4, huge, LockFlags::empty()), invalid);
        assert_refused(f.set_pixel_shader_constant_f(huge, &[[0.0; 4]; 4]), invalid);
        let quad = f.quad(0.0, GREEN);
        assert_refused(f.draw_primitive_up(PrimitiveType::TriangleStrip, huge, &quad, Vertex::STRIDE), invalid);
        assert_refused(f.draw_primitive_up(PrimitiveType::TriangleStrip, 2, &quad, huge), invalid);
    }
    f.pixels().await?.assert_all(BLACK);

    // A clear and a scissor are clipped instead.
    f.clear(&[Rect::new(i32::MIN, i32::MIN, 4, i32::MAX)], ClearFlags::TARGET, GREEN, 0.0, 0)?;
    f.set_scissor_rect(Rect::new(i32::MIN, i32::MIN, 8, i32::MAX));
    f.set_render_state(RenderState::ScissorTestEnable, true);
    f.pixels().await?.assert_rect(0..4, 0..SIZE, GREEN, BLACK);
    f.draw_quad(0.0, GREEN)?;
    f.pixels().await?.assert_rect(0..8, 0..SIZE, GREEN, BLACK);
    Ok(())
}

#[case]
async fn draws_far_past_their_buffers_draw_only_what_is_there(t: &Context) -> Result {
    const LIST: PrimitiveType = PrimitiveType::TriangleList;
    let mut f = Fixture::new(t).await?;
    let quad = f.quad(0.0, GREEN);
    let vertices = f.vertex_buffer(Usage::empty(), Pool::Managed, &[0, 1, 2, 1, 3, 2].map(|corner| quad[corner]))?;
    let indices = f.index_buffer(&[0_u32, 1, 2, 3, 4, 5])?;
    f.set_indices(Some(&indices));
    for huge in HUGE {
        f.set_stream_source(0, Some(&vertices), huge, Vertex::STRIDE)?;
        f.draw_primitive(LIST, 0, 2)?;
        f.set_stream_source(0, Some(&vertices), 0, huge)?;
        f.draw_primitive(LIST, 1, 1)?;
        f.set_stream_source(0, Some(&vertices), 0, Vertex::STRIDE)?;
        f.draw_primitive(LIST, huge, 1)?;
        f.draw_indexed_primitive(LIST, 0, huge, huge, huge, 2)?;
    }
    f.pixels().await?.assert_all(BLACK);
    for indexed in [false, true] {
        f.wipe(BLACK)?;
        let most = u32::MAX / 3;
        if indexed {
            f.draw_indexed_primitive(LIST, 0, 0, u32::MAX, 0, most)
        } else {
            f.draw_primitive(LIST, 0, most)
        }?;
        assert_refused(f.draw_primitive(LIST, 0, most + 1), HResult::D3DERR_INVALIDCALL);
        f.pixels().await?.assert_all(GREEN);
    }
    Ok(())
}

#[case(no_gl)]
async fn no_box_or_pitch_reaches_outside(t: &Context) -> Result {
    use d3d_wgpu::d3d10::*;

    use crate::d3d10::fixture::{BLACK, Fixture, assert_dropped};
    let f = Fixture::new(t).await?;
    let (other, data) = (f.create_texture_2d(&f.target.get_desc(), None)?, [0xFF; 256]);
    let buffer = f.buffer(BindFlags::SHADER_RESOURCE, &data)?;
    for huge in HUGE {
        let unit = Box3d { right: 1, bottom: 1, back: 1, ..Default::default() };
        for bounds in [Box3d { right: huge, ..unit }, Box3d { front: huge - 1, back: huge, ..unit }] {
            f.update_subresource(&f.target, 0, Some(&bounds), &data, 32, 0);
            assert_dropped(t, "reaches outside");
        }
        f.update_subresource(&f.target, 0, None, &data, huge, huge);
        assert_dropped(t, "at these pitches");
        f.copy_subresource_region(&f.target, 0, [huge, 0, 0], &other, 0, None);
        assert_dropped(t, "reaches outside");
        f.copy_subresource_region(&f.target, huge, [0; 3], &other, 0, None);
        assert_dropped(t, "no subresource");
        let initial = [SubresourceData::new(&data, huge, 0)];
        assert_refused(f.create_texture_2d(&f.target.get_desc(), Some(&initial)), HResult::E_INVALIDARG);
        let dimension = SrvDimension::Buffer { element_offset: huge, element_width: huge.wrapping_neg() };
        let desc = ShaderResourceViewDesc { format: Format::R32Float, dimension };
        assert_refused(f.create_shader_resource_view(&buffer, Some(&desc)), HResult::E_INVALIDARG);
    }
    f.pixels().await?.assert_all(BLACK);
    Ok(())
}

#[case(no_gl)]
async fn direct3d_10_draws_of_any_count_from_any_start_draw_only_what_is_there(t: &Context) -> Result {
    use d3d_wgpu::d3d10::*;

    use crate::d3d10::fixture::{BLACK, Fixture, GREEN};
    use crate::d3d10::input::{column, use_colored_vertices};
    let mut f = Fixture::new(t).await?;
    let corners = column(0, GREEN);
    let vertices = f.buffer(BindFlags::VERTEX_BUFFER, &[0, 1, 2, 1, 3, 2].map(|corner| corners[corner]))?;
    let indices = f.buffer(BindFlags::INDEX_BUFFER, &[0_u32, 1, 2, 3, 4, 5])?;
    use_colored_vertices(&mut f, &vertices)?;
    f.ia_set_primitive_topology(PrimitiveTopology::TriangleList);
    f.ia_set_index_buffer(Some(&indices), Format::R32Uint, 0);
    for huge in HUGE {
        f.draw(huge, huge);
        f.draw_indexed(huge, huge, 0);
        f.draw_instanced(0, huge, 0, huge);
        f.draw_indexed_instanced(huge, 0, 0, 0, huge);
        f.draw_indexed_instanced(6, huge, huge, i32::MIN, huge);
    }
    f.pixels().await?.assert_all(BLACK);
    let draws: [fn(&mut Fixture, u32); 4] = [
        |f, huge| f.draw(huge, 0),
        |f, huge| f.draw_indexed(huge, 0, 0),
        |f, huge| f.draw_instanced(huge, 2, 0, huge),
        |f, huge| f.draw_indexed_instanced(huge, 3, 0, 0, huge),
    ];
    for (draw, huge) in draws.into_iter().flat_map(|draw| HUGE.map(|huge| (draw, huge))) {
        f.clear_render_target_view(&f.view, [0.0; 4]);
        draw(&mut f, huge);
        f.pixels().await?.assert_rect(0..1, 0..8, GREEN, BLACK);
    }

    // More than 2³² vertices in all would never end.
    t.allow_dropped_draws();
    f.clear_render_target_view(&f.view, [0.0; 4]);
    HUGE.into_iter().for_each(|huge| f.draw_instanced(6, huge, 0, 0));
    HUGE.into_iter().for_each(|huge| f.draw_indexed_instanced(6, huge, 0, 0, 0));
    f.pixels().await?.assert_all(BLACK);
    assert_eq!(f.engine().statistics().dropped_draws, 10);
    Ok(())
}
