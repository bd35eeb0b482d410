//! Without multisampling, a line has one pixel in each column or row: the nearest.

use d3d_wgpu::d3d9::*;

use super::fixture::{BLACK, Fixture, WHITE, parameters};
use crate::prelude::*;

const SIDE: u32 = 64;

#[case]
async fn a_line_of_any_slope_is_one_pixel_thick(t: &Context) -> Result {
    let mut f = Fixture::with(t, parameters(SIDE, SIDE)).await?;
    f.set_viewport(&Viewport { x: 3, y: 3, width: SIDE - 6, height: SIDE - 6, min_z: 0.0, max_z: 1.0 });
    for (is_steep, rise) in
        [false, true].into_iter().flat_map(|is_steep| (-6..=6).map(move |step| (is_steep, 7 * step)))
    {
        let turned = |along: f32, across: f32| if is_steep { (across, along) } else { (along, across) };
        let across = |along: f32| 28.2 + (along - 28.0) * rise as f32 / 47.0;
        let [near, mut far] =
            [4.0, 52.0].map(|along| turned(along, across(along))).map(|(x, y)| f.vertex(x, y, 0.5, WHITE));
        far.position = far.position.map(|lane| 3.0 * lane);
        f.wipe(BLACK)?;
        f.draw_primitive_up(PrimitiveType::LineList, 1, &[near, far], size_of_val(&near) as u32)?;
        let pixels = f.pixels().await?;
        for along in 6..51 {
            let is_lit = |across: &u32| {
                let (x, y) = turned(along as f32, *across as f32);
                pixels.at(x as u32 + 3, y as u32 + 3) == WHITE
            };
            let lit: Vec<_> = (0..SIDE - 6).filter(is_lit).collect();
            let is_nearest = matches!(lit[..], [only] if (only as f32 - across(along as f32)).abs() < 0.52);
            assert!(is_nearest, "{lit:?} at {along} of the rise {rise}, steep: {is_steep}");
        }
    }
    Ok(())
}
