//! Locks of surfaces and volumes, and the layout that they show.

use super::prelude::*;

const ARGB: Format = Format::A8R8G8B8;

#[case(once)]
async fn only_some_resources_in_the_default_pool_lock(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let cases = [
        (Pool::Default, STATIC, false),
        (Pool::Default, Usage::RENDERTARGET, false),
        (Pool::Default, Usage::DYNAMIC, true),
        (Pool::Managed, STATIC, true),
        (Pool::SystemMem, STATIC, true),
        (Pool::Scratch, STATIC, true),
    ];
    for (pool, usage, locks) in cases {
        assert_eq!(
            f.create_texture(4, 4, 1, usage, ARGB, pool)?.lock_rect(0, None, WRITE).is_ok(),
            locks,
            "{pool:?} {usage:?}"
        );
    }
    f.create_offscreen_plain_surface(4, 4, ARGB, Pool::Default)?.lock_rect(None, WRITE)?;
    assert_invalid(f.create_volume_texture(4, 4, 4, 1, STATIC, ARGB, Pool::Default)?.lock_box(0, None, WRITE));
    Ok(())
}

#[case(once)]
async fn pitches_and_levels_lie_as_on_windows(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let cases = [
        (Format::R5G6B5, 5, 12),
        (Format::L8, 9, 12),
        (Format::R8G8B8, 3, 12),
        (Format::Dxt1, 12, 24),
        (Format::Dxt5, 4, 16),
    ];
    for (format, width, pitch) in cases {
        assert_eq!(
            f.create_offscreen_plain_surface(width, 4, format, Pool::SystemMem)?.lock_rect(None, WRITE)?.pitch(),
            pitch
        );
    }
    let cube = f.create_cube_texture(5, 0, STATIC, Format::L8, Pool::Managed)?;
    let images =
        [(0, 0), (0, 1), (0, 2), (1, 0)].map(|(face, level)| cube.lock_rect(CubeFace(face), level, None, WRITE));
    let starts = images.iter().flatten().map(|lock| lock.as_ptr().addr()).collect::<Vec<_>>();
    assert_eq!(starts.iter().map(|start| start - starts[0]).collect::<Vec<_>>(), [0, 40, 48, 64]);
    assert_eq!(starts[0] % 16, 0);

    let volume = f.create_volume_texture(8, 8, 4, 1, STATIC, Format::Dxt1, Pool::Scratch)?;
    let whole = volume.lock_box_raw(0, None, WRITE)?;
    volume.unlock_box(0)?;
    let part =
        volume.lock_box_raw(0, Some(Box3d { left: 4, top: 4, right: 8, bottom: 8, front: 3, back: 4 }), WRITE)?;
    assert_eq!((part.row_pitch, part.slice_pitch, part.bits.addr() - whole.bits.addr()), (16, 32, 120));

    let opaque = f.create_texture(16, 16, 1, STATIC, Format::Ati1, Pool::Managed)?;
    assert_eq!(opaque.lock_rect_raw(0, None, WRITE)?.pitch, 16);
    Ok(())
}

#[case(once)]
async fn a_level_is_locked_once_at_a_time(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let texture = f.create_texture(4, 4, 2, STATIC, ARGB, Pool::Managed)?;
    let guard = texture.lock_rect(0, Some(Rect::new(0, 0, 1, 1)), WRITE)?;
    assert_invalid(texture.lock_rect(0, Some(Rect::new(2, 2, 3, 3)), WRITE));
    assert_invalid(texture.lock_rect_raw(0, None, WRITE));
    assert_invalid(texture.unlock_rect(0));
    assert_invalid(texture.lock_rect(2, None, WRITE));
    drop(guard);
    texture.lock_rect_raw(0, None, WRITE)?;
    // Windows lets a texture be unlocked twice, and a plain surface not.
    texture.unlock_rect(0)?;
    texture.unlock_rect(0)?;
    assert_invalid(f.create_offscreen_plain_surface(4, 4, ARGB, Pool::Scratch)?.unlock_rect());
    Ok(())
}

#[case(once)]
async fn rectangles_are_checked_as_on_windows(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let [memory, video] =
        [Pool::SystemMem, Pool::Default].map(|pool| f.create_offscreen_plain_surface(8, 8, Format::Dxt1, pool));
    let (memory, video) = (memory?, video?);
    let base = memory.lock_rect(None, WRITE)?.as_ptr().addr();
    for (rect, offset) in [(Rect::new(4, 4, 4, 8), 24), (Rect::new(-4, 0, 4, 4), -8), (Rect::new(0, 8, 4, 12), 32)] {
        assert_invalid(memory.lock_rect(Some(rect), WRITE));
        assert_invalid(video.lock_rect_raw(Some(rect), WRITE));
        assert_eq!(memory.lock_rect_raw(Some(rect), WRITE)?.bits.addr(), base.wrapping_add_signed(offset));
        memory.unlock_rect()?;
    }
    assert_invalid(video.lock_rect(Some(Rect::new(2, 0, 4, 4)), WRITE));
    memory.lock_rect(Some(Rect::new(2, 0, 4, 4)), WRITE)?;
    Ok(())
}

#[case(once)]
async fn gdi_and_locks_exclude_each_other(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let texture = f.create_texture(4, 4, 2, STATIC, Format::R5G6B5, Pool::Managed)?;
    let (first, second) = (texture.get_surface_level(0)?, texture.get_surface_level(1)?);
    let guard = second.lock_rect(None, WRITE)?;
    assert_invalid(first.get_dc_raw());
    drop(guard);
    assert_eq!(first.get_dc_raw()?.pitch, 8);
    assert_invalid(second.lock_rect(None, WRITE));
    assert_invalid(second.release_dc());
    first.release_dc()?;
    assert_invalid(first.release_dc());
    assert_invalid(f.create_offscreen_plain_surface(4, 4, Format::L8, Pool::SystemMem)?.get_dc_raw());
    Ok(())
}
