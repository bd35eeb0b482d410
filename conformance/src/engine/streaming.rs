//! Large texture writes take a way of their own, and still affect exactly the draws after them.

use d3d_wgpu::d3d9::*;

use crate::d3d9::fixture::{Fixture, SIZE, WHITE, store};
use crate::prelude::*;

#[case]
async fn large_and_small_writes_keep_their_order_among_draws(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    f.use_pixel_shader(shader!("d3d9/fixture/sample_2d"))?;
    // Rows of 128 texels need no padding, and rows of 130 do.
    for side in [128, 130] {
        let texture = f.create_texture(side, side, 1, Usage::DYNAMIC, Format::A8R8G8B8, Pool::Default)?;
        let write = |length: u32, color: u32| -> Result {
            let area = Rect::new(0, 0, length as i32, length as i32);
            store(texture.lock_rect(0, Some(area), LockFlags::empty())?, &vec![color; (length * length) as usize]);
            Ok(())
        };
        f.set_texture(0, Some(&texture))?;
        let mut created = Vec::new();
        for frame in 0..4 {
            let color = |band: u32| 0xFF00_0000 | frame << 20 | band << 4;
            for band in 0..4 {
                // The small write covers the upper left quarter, and the large one all.
                let lengths = if band % 2 == 0 { [side, side / 2] } else { [side / 2, side] };
                write(lengths[0], WHITE)?;
                write(lengths[1], color(band))?;
                f.draw_rect(band * SIZE / 4..(band + 1) * SIZE / 4, 0..SIZE, 0.5, WHITE)?;
            }
            f.pixels().await?.assert_each(|x, y| {
                let band = x / (SIZE / 4);
                let in_quarter = x % (SIZE / 4) < SIZE / 8 && y < SIZE / 2;
                if band % 2 == 1 || in_quarter { color(band) } else { WHITE }
            });
            f.engine().submit();
            created.push(f.engine().statistics().buffers_created);
        }
        assert_eq!(created[2], created[3], "the buffers are used again");
    }
    Ok(())
}
