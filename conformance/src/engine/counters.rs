//! The counters are as recent as the last submission, whoever made it.

use d3d_wgpu::d3d9::*;

use crate::d3d9::fixture::{Fixture, GREEN, SIZE, parameters};
use crate::prelude::*;

#[case]
async fn a_result_never_comes_before_the_count_of_its_draws(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    for draws in 1..=100 {
        f.draw_quad(0.5, GREEN)?;
        f.pixels().await?.assert_all(GREEN);
        assert_eq!(f.engine().statistics().draws, draws);
    }
    Ok(())
}

#[case]
async fn the_engines_own_submissions_are_counted_at_once(t: &Context) -> Result {
    let (mut options, mut present) = (t.options(), parameters(SIZE, SIZE));
    // So that a full batch has run when its last call returns.
    options.worker_thread = false;
    let (direct3d, flags) = (Direct3D::with_options_async(&options).await?, CreateFlags::HARDWARE_VERTEXPROCESSING);
    let mut f = Fixture::on(direct3d.create_device_async(0, DeviceType::Hal, None, flags, &mut present).await?)?;
    t.watch(f.engine());
    let targets = [f.get_render_target(0)?, f.use_target(0, SIZE, SIZE, Format::A8R8G8B8)?];
    // More passes than one submission takes.
    for target in targets.iter().cycle().take(1000) {
        f.set_render_target(0, Some(target))?;
        f.draw_quad(0.5, GREEN)?;
    }
    assert_ne!(f.engine().statistics().draws, 0);
    Ok(())
}
