//! Draws that are joined give the pixels that they would give apart.

use d3d_wgpu::d3d9::*;

use super::scene::{Scene, Source};
use crate::d3d9::fixture::{BLACK, WHITE};
use crate::prelude::*;
#[cfg(not(target_family = "wasm"))]
use crate::robustness::random::Random;

/// Under this blending, each draw of grey `g` turns the target's `d` into `g × (1 − d)`, which tells the order.
const GREYS: [u8; 6] = [255, 40, 200, 120, 250, 90];

fn in_order() -> u32 {
    let grey = GREYS.iter().fold(0.0, |target: f32, grey| (f32::from(*grey) * (1.0 - target / 255.0)).round());
    BLACK | (grey as u32 * 0x01_0101)
}

#[case]
async fn draws_with_their_own_constants_keep_their_order(t: &Context) -> Result {
    let mut scene = Scene::new(t, &t.options()).await?;
    scene.set_blending(Blend::InvDestColor, Blend::Zero);
    scene.fixture.set_render_state(RenderState::ColorWriteEnable, ColorWrite::all() - ColorWrite::ALPHA);
    for source in Source::ALL {
        scene.fixture.wipe(BLACK)?;
        for grey in GREYS {
            scene.fixture.set_pixel_shader_constant_f(0, &[[f32::from(grey) / 255.0; 4]])?;
            scene.draw(source, WHITE)?;
        }
        scene.fixture.pixels().await?.within(2).assert_all(in_order());
    }
    Ok(())
}

#[case]
async fn draws_with_their_own_vertices_merge_in_order(t: &Context) -> Result {
    let mut scene = Scene::new(t, &t.options()).await?;
    scene.set_blending(Blend::InvDestColor, Blend::Zero);
    scene.fixture.set_render_state(RenderState::ColorWriteEnable, ColorWrite::all() - ColorWrite::ALPHA);
    for source in [Source::Dynamic, Source::Memory, Source::FanInMemory] {
        scene.fixture.wipe(BLACK)?;
        let before = scene.statistics();
        for grey in GREYS {
            scene.draw(source, u32::from(grey) * 0x0101_0101)?;
        }
        scene.fixture.pixels().await?.within(2).assert_all(in_order());
        assert_eq!(scene.statistics().since(&before).merged_draws, 5, "{source:?}");
    }
    Ok(())
}

#[case]
async fn a_frame_is_the_same_without_merging_the_worker_thread_or_optional_features(t: &Context) -> Result {
    let mut options = [(); 4].map(|()| t.options());
    options[1].merge_draws = false;
    options[2].worker_thread = false;
    options[3].baseline = !options[0].baseline;
    let mut scenes = Vec::new();
    for options in &options {
        scenes.push(Scene::new(t, options).await?);
    }
    // The last is long enough to fill several batches and to overflow the arenas.
    for (seed, draws) in [(1, 40), (2, 40), (3, 200), (4, 200), (5, 6000)] {
        let mut pictures = Vec::new();
        for scene in &mut scenes {
            scene.random_frame(seed, draws)?;
            pictures.push(scene.fixture.pixels().await?);
        }
        assert!(pictures[0].count(BLACK) < pictures[0].texels.len() / 2, "seed {seed} draws too little to tell");
        pictures.iter().for_each(|picture| picture.assert_each(|x, y| pictures[1].at(x, y)));
    }
    assert!(scenes[0].statistics().merged_draws > 100);
    assert_eq!(scenes[1].statistics().merged_draws, 0);
    Ok(())
}

#[case(native, no_gl)]
async fn tiny_draws_of_any_range_give_the_same_pixels_merged_and_apart(t: &Context) -> Result {
    use d3d_wgpu::d3d10::PrimitiveTopology::*;
    use d3d_wgpu::d3d10::{BindFlags, BufferDesc, CpuAccessFlags, Format, Map, MapFlags, Usage};

    use crate::d3d10::fixture::Fixture;
    use crate::d3d10::input::{column, use_colored_vertices};
    const TOPOLOGIES: [d3d_wgpu::d3d10::PrimitiveTopology; 7] =
        [PointList, LineList, LineStrip, TriangleList, TriangleStrip, TriangleListAdj, TriangleStripAdj];
    let mut pictures = [Vec::new(), Vec::new()];
    for (merge_draws, pictures) in [false, true].into_iter().zip(&mut pictures) {
        let mut options = t.options();
        options.merge_draws = merge_draws;
        let (mut f, mut random) = (Fixture::with_options(t, &options).await?, Random(7));
        let mut below = |limit: u32| (random.bits() >> 8) as u32 % limit;
        let columns = [0, 1, 2, 3, 4, 5, 6, 7].map(|x| column(x, [0; 4].map(|_| below(256) as u8)));
        let desc = BufferDesc {
            byte_width: size_of_val(&columns) as u32,
            usage: Usage::Dynamic,
            bind_flags: BindFlags::VERTEX_BUFFER,
            cpu_access_flags: CpuAccessFlags::WRITE,
            ..Default::default()
        };
        let vertices = f.create_buffer(&desc, None)?;
        let fill = || {
            vertices
                .map(Map::WriteDiscard, MapFlags::empty())
                .map(|mut it| it.copy_from_slice(bytemuck::bytes_of(&columns)))
        };
        use_colored_vertices(&mut f, &vertices)?;
        // With the base, every index stays inside the buffer, since WebGPU leaves open what the others read.
        let indices = [0; 64].map(|_| if below(10) == 0 { u32::MAX } else { 4 + below(24) });
        let plain = indices.map(|index| index.min(27));
        for topology in TOPOLOGIES.into_iter().cycle().take(28) {
            let is_strip = matches!(topology, LineStrip | TriangleStrip | TriangleStripAdj);
            let (indices, is_short) = (if is_strip { indices } else { plain }, below(2) == 0);
            let (buffer, format) = match is_short {
                true => (f.buffer(BindFlags::INDEX_BUFFER, &indices.map(|index| index as u16))?, Format::R16Uint),
                false => (f.buffer(BindFlags::INDEX_BUFFER, &indices)?, Format::R32Uint),
            };
            f.ia_set_primitive_topology(topology);
            for is_indexed in [false, true] {
                f.clear_render_target_view(&f.view, [0.0; 4]);
                for _ in 0..12 {
                    fill()?;
                    f.ia_set_index_buffer(Some(&buffer), format, 4 * below(3));
                    // Some reach past the end of their vertices or indices.
                    match is_indexed {
                        true => f.draw_indexed(below(14), below(64), below(9) as i32 - 4),
                        false => f.draw(below(14), below(34)),
                    }
                }
                pictures.push(f.pixels().await?);
            }
        }
        assert_eq!(f.engine().statistics().merged_draws > 50, merge_draws);
    }
    for (apart, merged) in pictures[0].iter().zip(&pictures[1]) {
        merged.assert_each(|x, y| apart.at(x, y));
    }
    Ok(())
}
