//! Pipelines that one device used are ready on the next before it draws.

use super::scene::Scene;
use crate::prelude::*;

/// Draws with shaders and with fixed function, and gives the picture and the pipelines that draws waited for.
async fn play(scene: &mut Scene) -> Result<(Vec<u32>, u64)> {
    scene.fixture.engine().pipelines_ready().await;
    scene.random_frame(5, 200)?;
    scene.fixture.set_pixel_shader(None);
    scene.fixture.draw_rect(0..4, 0..4, 0.5, 0x80FF_FFFF)?;
    Ok((scene.fixture.pixels().await?.texels, scene.statistics().pipelines_built))
}

#[case]
async fn no_draw_waits_for_a_saved_pipeline(t: &Context) -> Result {
    let mut first = Scene::new(t, &t.options()).await?;
    let (picture, built) = play(&mut first).await?;
    assert!(built >= 4);

    let mut second = Scene::new(t, &t.options()).await?;
    assert!(second.fixture.engine().load_pipelines(&first.fixture.engine().save_pipelines()) as u64 >= built);
    assert_eq!(play(&mut second).await?, (picture, 0));
    Ok(())
}

#[case]
async fn a_list_from_another_adapter_serves_as_well(t: &Context) -> Result {
    let mut first = Scene::new(t, &t.options().with(|options| options.baseline ^= true)).await?;
    let picture = play(&mut first).await?.0;
    let mut second = Scene::new(t, &t.options()).await?;
    second.fixture.engine().load_pipelines(&first.fixture.engine().save_pipelines());
    assert_eq!(play(&mut second).await?, (picture, 0));
    Ok(())
}

/// Each file is what a release saved after `play`. Format 2 knew only what its own adapter needed.
#[case]
async fn lists_of_every_format_load_whole(t: &Context) -> Result {
    let files: [(&[u8], _, _); _] = [
        (include_bytes!("../../saved/format_2_vulkan.pipelines"), 5, Some("vulkan")),
        (include_bytes!("../../saved/format_2_baseline.pipelines"), 7, Some("baseline")),
        (include_bytes!("../../saved/format_3.pipelines"), 7, None),
    ];
    for (file, count, made_in) in files {
        let mut scene = Scene::new(t, &t.options()).await?;
        assert_eq!(scene.fixture.engine().load_pipelines(file), count);
        let built = play(&mut scene).await?.1;
        assert!(built == 0 || made_in.is_some_and(|mode| mode != t.mode().name()), "{built} for {made_in:?}");
    }
    Ok(())
}

#[case(once)]
async fn damaged_lists_are_ignored(t: &Context) -> Result {
    let mut scene = Scene::new(t, &t.options()).await?;
    play(&mut scene).await?;
    let engine = scene.fixture.engine();
    let saved = engine.save_pipelines();
    for place in (0..24).chain((24..saved.len()).step_by(37)) {
        let mut damaged = saved.clone();
        damaged[place] ^= 0x10;
        assert_eq!(
            (engine.load_pipelines(&damaged), engine.load_pipelines(&saved[..place])),
            (0, 0),
            "at byte {place}"
        );
    }
    assert!(engine.load_pipelines(&saved) > 0);
    Ok(())
}

#[case(native, once)]
async fn the_pipeline_file_is_written_and_read_by_itself(t: &Context) -> Result {
    let folder = std::env::temp_dir().join(format!("d3d-wgpu-pipelines-{}", std::process::id()));
    let mut options = t.options();
    options.pipeline_file = Some(folder.join("game.pipelines"));
    let mut built = Vec::new();
    for _ in 0..2 {
        built.push(play(&mut Scene::unwatched(&options).await?).await?.1);
    }
    std::fs::remove_dir_all(folder)?;
    assert!(built[0] > 0 && built[1] == 0, "{built:?}");
    Ok(())
}
