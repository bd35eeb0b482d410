//! With `managed_memory`, the GPU's copies of managed resources come and go, and draws see no difference.

use d3d_wgpu::d3d9::*;

use crate::d3d9::fixture::{Fixture, SIZE, WHITE, parameters};
use crate::prelude::*;

const MEGABYTE: u64 = 1 << 20;
const LIMIT: u64 = 4 * MEGABYTE;
/// A texture of this side has one megabyte.
const SIDE: u32 = 512;

async fn limited(t: &Context) -> Result<Fixture> {
    let options = t.options().with(|options| options.managed_memory = Some(LIMIT));
    let (direct3d, flags) = (Direct3D::with_options_async(&options).await?, CreateFlags::HARDWARE_VERTEXPROCESSING);
    let device = direct3d.create_device_async(0, DeviceType::Hal, None, flags, &mut parameters(SIZE, SIZE)).await?;
    t.watch(device.engine());
    let mut f = Fixture::on(device)?;
    f.use_pixel_shader(shader!("d3d9/fixture/sample_2d"))?;
    Ok(f)
}

fn color(number: u32) -> u32 {
    0xFF00_0000 | (number * 0x03_05_07)
}

fn textures(f: &Fixture, count: u32) -> Result<Vec<Texture>> {
    let texture = |number| f.texture(SIDE, SIDE, Format::A8R8G8B8, &vec![color(number); (SIDE * SIDE) as usize]);
    Ok((0..count).map(texture).collect::<d3d_wgpu::Result<_>>()?)
}

/// The megabytes that drawing with the texture sends.
async fn cost_of(f: &mut Fixture, texture: &Texture) -> Result<u64> {
    let before = f.engine().statistics().bytes_uploaded;
    f.sampled(texture).await?;
    Ok((f.engine().statistics().bytes_uploaded - before) / MEGABYTE)
}

#[case]
async fn evicted_textures_and_buffers_come_back_within_one_frame(t: &Context) -> Result {
    let mut f = limited(t).await?;
    let textures = textures(&f, SIZE)?;
    let column = |x| f.rect(x..x + 1, 0..SIZE, 0.5, WHITE).repeat(8192);
    let buffers = (0..SIZE).map(|x| f.vertex_buffer(Usage::WRITEONLY, Pool::Managed, &column(x)));
    let (buffers, stride) = (buffers.collect::<d3d_wgpu::Result<Vec<_>>>()?, size_of_val(&column(0)[0]) as u32);
    for round in 0..3 {
        for (x, buffer) in buffers.iter().enumerate() {
            f.set_texture(0, Some(&textures[(x + round) % textures.len()]))?;
            f.set_stream_source(0, Some(buffer), 0, stride)?;
            f.draw_primitive(PrimitiveType::TriangleStrip, 0, 2)?;
        }
    }
    let pixels = f.pixels().await?;
    (0..SIZE).for_each(|x| assert_eq!(pixels.at(x, 1), color((x + 2) % SIZE)));
    assert!(f.engine().statistics().bytes_uploaded > 3 * u64::from(SIZE) * MEGABYTE);
    Ok(())
}

#[case]
async fn what_stays_bound_is_loaded_again(t: &Context) -> Result {
    let mut f = limited(t).await?;
    let textures = textures(&f, 12)?;
    let quad = f.quad(0.5, WHITE);
    let buffer = f.vertex_buffer(Usage::WRITEONLY, Pool::Managed, &quad)?;
    f.set_stream_source(0, Some(&buffer), 0, size_of_val(&quad[0]) as u32)?;
    f.set_texture(0, Some(&textures[11]))?;
    for other in &textures {
        f.wipe(0)?;
        f.draw_primitive(PrimitiveType::TriangleStrip, 0, 2)?;
        f.pixels().await?.assert_all(color(11));
        other.pre_load();
    }
    Ok(())
}

#[case]
async fn the_lowest_priority_goes_first_and_then_the_oldest(t: &Context) -> Result {
    let mut f = limited(t).await?;
    let textures = textures(&f, 6)?;
    textures[0].set_priority(1);
    for texture in &textures {
        assert_eq!(cost_of(&mut f, texture).await?, 1);
    }
    for (number, cost) in [(0, 0), (4, 0), (5, 0), (1, 1)] {
        assert_eq!(cost_of(&mut f, &textures[number]).await?, cost, "texture {number}");
    }
    Ok(())
}

#[case(native, no_gl)]
async fn the_gpus_memory_stays_near_the_limit(t: &Context) -> Result {
    let mut f = limited(t).await?;
    // Metal keeps no such report.
    let allocated =
        |f: &Fixture| f.engine().wgpu().device.generate_allocator_report().map(|it| it.total_allocated_bytes);
    let (textures, mut sizes) = (textures(&f, 40)?, Vec::new());
    for texture in &textures {
        f.sampled(texture).await?;
        sizes.extend(allocated(&f));
    }
    assert!(sizes.iter().all(|size| *size < sizes[0] + 2 * LIMIT), "{sizes:?}");
    Ok(())
}
