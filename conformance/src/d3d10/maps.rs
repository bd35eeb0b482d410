//! Mapping dynamic and staging resources.

use super::input::{Vertex, column, use_colored_vertices};
use super::prelude::*;

const WAIT: MapFlags = MapFlags::empty();

fn dynamic(f: &Fixture, bind_flags: BindFlags, byte_width: u32) -> Result<Buffer> {
    let (usage, cpu_access_flags) = (Usage::Dynamic, CpuAccessFlags::WRITE);
    Ok(f.create_buffer(&BufferDesc { byte_width, usage, bind_flags, cpu_access_flags, ..Default::default() }, None)?)
}

fn write<T: bytemuck::Pod>(buffer: &Buffer, map: Map, first: usize, items: &[T]) -> Result {
    buffer.map(map, WAIT)?[first * size_of::<T>()..][..size_of_val(items)].copy_from_slice(bytemuck::cast_slice(items));
    Ok(())
}

fn shade(x: u32) -> [u8; 4] {
    [x as u8 * 30, 1, 2, 255]
}

#[case(once)]
async fn each_mode_needs_its_usage_and_access(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let staging = |cpu_access_flags| {
        f.create_buffer(
            &BufferDesc { byte_width: 4, usage: Usage::Staging, cpu_access_flags, ..Default::default() },
            None,
        )
    };
    let cases: [(Buffer, &[Map]); 5] = [
        (f.buffer(BindFlags::INDEX_BUFFER, &[0])?, &[]),
        (dynamic(&f, BindFlags::VERTEX_BUFFER, 4)?, &[Map::WriteDiscard, Map::WriteNoOverwrite]),
        (staging(CpuAccessFlags::READ)?, &[Map::Read]),
        (staging(CpuAccessFlags::WRITE)?, &[Map::Write]),
        (staging(CpuAccessFlags::all())?, &[Map::Read, Map::Write, Map::ReadWrite]),
    ];
    for (buffer, allowed) in &cases {
        for map in [Map::Read, Map::Write, Map::ReadWrite, Map::WriteDiscard, Map::WriteNoOverwrite] {
            assert_eq!(buffer.map(map, WAIT).is_ok(), allowed.contains(&map), "{map:?} of {:?}", buffer.get_desc());
        }
    }
    assert_invalid(cases[1].0.map(Map::WriteDiscard, MapFlags::DO_NOT_WAIT));
    let mapped = cases[2].0.map(Map::Read, WAIT)?;
    assert_eq!(mapped.as_ptr().addr() % 16, 0);
    assert_invalid(cases[2].0.map(Map::Read, WAIT));
    assert_invalid(f.stage(&f.target)?.map(1, Map::Read, WAIT));
    Ok(())
}

#[case]
async fn a_discarded_constant_buffer_changes_only_later_draws(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let constants = dynamic(&f, BindFlags::CONSTANT_BUFFER, 16)?;
    f.set_color([0.0; 4])?;
    f.ps_set_constant_buffers(0, &[Some(&constants)]);
    for x in 0..8 {
        write(&constants, Map::WriteDiscard, 0, &float(shade(x)))?;
        f.draw_rect([x as f32 / 4.0 - 1.0, 1.0, 1.0, -1.0], [0.5; 2])?;
    }
    f.pixels().await?.assert_each(|x, _| shade(x));
    Ok(())
}

#[case]
async fn a_ring_of_vertices_is_appended_to_and_discarded(t: &Context) -> Result {
    // One buffer is sent whole at each unmap, and the other by the draws that read it.
    for size in [12 * size_of::<Vertex>() as u32, 1 << 16] {
        let mut f = Fixture::new(t).await?;
        let ring = dynamic(&f, BindFlags::VERTEX_BUFFER, size)?;
        use_colored_vertices(&mut f, &ring)?;
        for x in 0..8 {
            let first = x % 3 * 4;
            let map = if first == 0 { Map::WriteDiscard } else { Map::WriteNoOverwrite };
            write(&ring, map, first as usize, &column(x, shade(x)))?;
            f.draw(4, first);
        }
        f.pixels().await?.assert_each(|x, _| shade(x));
        let uploaded = f.engine().statistics().bytes_uploaded;
        assert!(uploaded < 1 << 16, "{uploaded} bytes were sent for 32 vertices");
    }
    Ok(())
}

#[case]
async fn indexed_draws_find_their_dynamic_vertices(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let vertices = dynamic(&f, BindFlags::VERTEX_BUFFER, 4096)?;
    use_colored_vertices(&mut f, &vertices)?;
    let fixed = f.buffer(BindFlags::INDEX_BUFFER, &[9_u16, 10, 11, 12])?;
    let mapped = dynamic(&f, BindFlags::INDEX_BUFFER, 4096)?;
    write(&mapped, Map::WriteDiscard, 0, &[9_u16, 10, 11, 12])?;
    let copied = f.buffer(BindFlags::INDEX_BUFFER, &[0_u16; 4])?;
    f.copy_resource(&copied, &fixed);
    for x in 0..8 {
        // Written in one map and drawn after the next.
        write(&vertices, Map::WriteDiscard, 20 * x as usize, &column(x, shade(x)))?;
        write(&vertices, Map::WriteNoOverwrite, 300, &column(0, RED))?;
        f.ia_set_index_buffer(Some([&fixed, &mapped, &copied][x as usize % 3]), Format::R16Uint, 0);
        f.draw_indexed(4, 0, 20 * x as i32 - 9);
    }
    f.pixels().await?.assert_each(|x, _| shade(x));
    Ok(())
}

#[case(native)]
async fn copies_to_and_from_a_dynamic_buffer_keep_their_order(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let buffer = dynamic(&f, BindFlags::VERTEX_BUFFER, 1024)?;
    write(&buffer, Map::WriteDiscard, 0, &[1_u32; 256])?;
    let source = f.buffer(BindFlags::VERTEX_BUFFER, &[2_u32])?;
    f.copy_subresource_region(&buffer, 0, [4, 0, 0], &source, 0, None);
    assert_eq!(f.read_buffer::<u32>(&buffer).await?[..4], [1, 2, 1, 1]);
    write(&buffer, Map::WriteNoOverwrite, 2, &[3_u32])?;
    assert_eq!(f.read_buffer::<u32>(&buffer).await?[..4], [1, 2, 3, 1]);
    Ok(())
}

#[case]
async fn a_discarded_texture_changes_only_later_draws(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let (usage, cpu_access_flags) = (Usage::Dynamic, CpuAccessFlags::WRITE);
    let texture =
        f.create_texture_2d(&Texture2DDesc { usage, cpu_access_flags, ..texture_desc(RGBA8, 8, 8, SHADER) }, None)?;
    assert_invalid(texture.map(0, Map::WriteNoOverwrite, WAIT));
    let view = f.create_shader_resource_view(&texture, None)?;
    f.ps_set_shader_resources(0, &[Some(&view)]);
    f.set_pixel_shader(shader!("d3d10/read/load_2d"))?;
    for (left, color) in [(-1.0, RED), (0.0, GREEN)] {
        bytemuck::cast_slice_mut(&mut texture.map(0, Map::WriteDiscard, WAIT)?).fill(color);
        f.draw_rect([left, 1.0, 1.0, -1.0], [0.5; 2])?;
    }
    f.pixels().await?.assert_rect(0..4, 0..8, RED, GREEN);
    Ok(())
}

#[case]
async fn a_staging_texture_is_polled_changed_and_copied_back(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    f.clear_render_target_view(&f.view, float(RED));
    let staging = f.stage(&f.target)?;
    f.clear_render_target_view(&f.view, float(BLUE));
    f.copy_subresource_region(&staging, 0, [0, 4, 0], &f.target, 0, Some(&bounds(0..8, 0..4)));
    let mut mapped = loop {
        match staging.map(0, Map::ReadWrite, MapFlags::DO_NOT_WAIT) {
            Err(error) if error.code() == HResult::DXGI_ERROR_WAS_STILL_DRAWING => t.pause().await,
            result => break result?,
        }
    };
    assert_eq!((mapped.row_pitch(), mapped.depth_pitch()), (32, 256));
    assert_eq!(Vec::from_iter(mapped.rows().map(<[u8]>::len)), [32; 8]);
    mapped.rows_mut().take(1).for_each(|row| row[..4].copy_from_slice(&GREEN));
    f.copy_resource(&f.target, &staging);
    assert_dropped(t, "mapped");
    drop(mapped);
    f.copy_resource(&f.target, &staging);
    f.pixels().await?.assert_each(|x, y| {
        if (x, y) == (0, 0) {
            GREEN
        } else if y < 4 {
            RED
        } else {
            BLUE
        }
    });
    Ok(())
}

#[case(native)]
async fn a_copy_passes_through_staging_resources_unmapped(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    f.clear_render_target_view(&f.view, float(GREEN));
    let second = f.stage(&f.stage(&f.target)?)?;
    f.clear_render_target_view(&f.view, float(RED));
    f.copy_subresource_region(&f.target, 0, [2, 1, 0], &second, 0, Some(&bounds(1..4, 3..5)));
    f.pixels().await?.assert_rect(2..5, 1..3, GREEN, RED);
    Ok(())
}

#[case(native)]
async fn a_map_waits_for_the_gpu(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.fill(GREEN)?;
    assert_eq!(f.stage(&f.target)?.map(0, Map::Read, WAIT)?[..4], GREEN);
    Ok(())
}

#[case(browser)]
async fn blocking_calls_name_their_async_forms(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let staging = f.stage(&f.target)?;
    assert!(staging.map(0, Map::Read, WAIT).is_err_and(|error| error.message().contains("map_async")));
    assert_refused(staging.map(0, Map::Read, MapFlags::DO_NOT_WAIT), HResult::DXGI_ERROR_WAS_STILL_DRAWING);
    assert!(Factory::new().is_err_and(|error| error.message().contains("new_async")));
    assert!(
        Device::new(f.get_adapter(), FeatureLevel::Level10_0).is_err_and(|error| error.message().contains("new_async"))
    );
    Ok(())
}
