//! Vertex and index buffers: pools, locks, and updates between draws.

use super::prelude::*;

const QUAD_BYTES: u32 = 4 * Vertex::STRIDE;
const KINDS: [(Usage, Pool); 5] = [
    (STATIC, Pool::Default),
    (STATIC, Pool::Managed),
    (STATIC, Pool::SystemMem),
    (Usage::DYNAMIC.union(Usage::WRITEONLY), Pool::Default),
    (Usage::DYNAMIC, Pool::SystemMem),
];

fn shade(column: u32) -> u32 {
    BLACK | (column * 16) << 8
}

#[case]
async fn an_update_affects_only_later_draws(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    for (usage, pool) in KINDS {
        let buffer = f.create_vertex_buffer(QUAD_BYTES, usage, Fvf::empty(), pool)?;
        f.set_stream_source(0, Some(&buffer), 0, Vertex::STRIDE)?;
        f.wipe(RED)?;
        for x in 0..SIZE {
            let flags = if x % 3 == 0 { LockFlags::DISCARD } else { WRITE };
            buffer.lock(0, 0, flags)?.copy_from_slice(bytemuck::bytes_of(&f.rect(x..x + 1, 0..SIZE, 0.0, shade(x))));
            f.draw_primitive(PrimitiveType::TriangleStrip, 0, 2)?;
        }
        f.pixels().await?.assert_each(|x, _| shade(x));
    }
    Ok(())
}

#[case]
async fn a_ring_of_appends_and_discards_draws_every_piece(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let vertices = f.create_vertex_buffer(3 * QUAD_BYTES, Usage::DYNAMIC, Fvf::empty(), Pool::Default)?;
    let indices = f.create_index_buffer(5 * 8, Usage::DYNAMIC, Format::Index16, Pool::Default)?;
    f.set_stream_source(0, Some(&vertices), 0, Vertex::STRIDE)?;
    f.set_indices(Some(&indices));
    let flags = |place| if place == 0 { LockFlags::DISCARD } else { LockFlags::NOOVERWRITE };
    for x in 0..SIZE {
        let (quad, first) = (f.rect(x..x + 1, 0..SIZE, 0.0, shade(x)), x % 3 * 4);
        vertices.lock(x % 3 * QUAD_BYTES, QUAD_BYTES, flags(x % 3))?.copy_from_slice(bytemuck::bytes_of(&quad));
        let strip = [0, 1, 2, 3].map(|corner| first as u16 + corner);
        indices.lock(x % 5 * 8, 8, flags(x % 5))?.copy_from_slice(bytemuck::bytes_of(&strip));
        f.draw_indexed_primitive(PrimitiveType::TriangleStrip, 0, first, 4, x % 5 * 4, 2)?;
    }
    f.pixels().await?.assert_each(|x, _| shade(x));
    Ok(())
}

#[case]
async fn a_few_bytes_can_change_at_any_offset(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    for (usage, pool) in KINDS {
        let buffer = f.vertex_buffer(usage, pool, &f.quad(0.0, BLUE))?;
        f.set_stream_source(0, Some(&buffer), 0, Vertex::STRIDE)?;
        f.draw_primitive(PrimitiveType::TriangleStrip, 0, 2)?;
        for vertex in 0..4 {
            buffer.lock(vertex * Vertex::STRIDE + 17, 1, WRITE)?[0] = 0x80;
        }
        f.draw_primitive(PrimitiveType::TriangleStrip, 0, 2)?;
        f.pixels().await?.assert_all(0xFF00_80FF);
        assert_eq!(*buffer.lock(16, 4, LockFlags::READONLY)?, [0xFF, 0x80, 0, 0xFF]);
    }
    Ok(())
}

#[case]
async fn raw_locks_nest_and_draws_go_on_meanwhile(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let buffer = f.vertex_buffer(Usage::DYNAMIC, Pool::Default, &[f.quad(0.0, GREEN); 64])?;
    f.set_stream_source(0, Some(&buffer), 0, Vertex::STRIDE)?;
    let (base, inner) = (buffer.lock_raw(0, 0, LockFlags::DISCARD)?, buffer.lock_raw(20, 4, LockFlags::NOOVERWRITE)?);
    assert_eq!((base.addr() % 16, inner.addr() - base.addr()), (0, 20));
    assert_invalid(buffer.lock(0, 0, WRITE));
    for first in [8, 200, 40] {
        f.wipe(BLACK)?;
        f.draw_primitive(PrimitiveType::TriangleStrip, first, 2)?;
        f.pixels().await?.assert_all(GREEN);
        buffer.unlock()?;
    }
    assert_eq!(buffer.lock(0, 0, WRITE)?.as_ptr(), base.cast_const());
    Ok(())
}

#[case(once)]
async fn the_first_use_of_a_managed_buffer_loads_all_of_it(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let buffer = f.create_vertex_buffer(2 * QUAD_BYTES, STATIC, Fvf::empty(), Pool::Managed)?;
    // A read-only guard stands in for writing through the pointer of a lock that names too little.
    let quads = [f.quad(0.0, RED), f.quad(0.0, GREEN)];
    buffer.lock(0, 0, LockFlags::READONLY)?.copy_from_slice(bytemuck::bytes_of(&quads));
    buffer.lock_raw(0, 4, WRITE)?;
    buffer.unlock()?;
    f.set_stream_source(0, Some(&buffer), 0, Vertex::STRIDE)?;
    for (first, color) in [(0, RED), (4, GREEN)] {
        f.draw_primitive(PrimitiveType::TriangleStrip, first, 2)?;
        f.pixels().await?.assert_all(color);
    }
    Ok(())
}

#[case(once)]
async fn buffers_follow_the_rules_of_pools(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let create = |size, usage, pool| f.create_vertex_buffer(size, usage, Fvf::XYZ, pool);
    assert_invalid(create(0, STATIC, Pool::Default));
    assert_invalid(create(16, STATIC, Pool::Scratch));
    assert_invalid(create(16, Usage::DYNAMIC, Pool::Managed));
    assert_invalid(create(16, Usage::RENDERTARGET, Pool::Default));
    assert_refused(create(u32::MAX, STATIC, Pool::Default), HResult::D3DERR_OUTOFVIDEOMEMORY);
    assert_invalid(f.create_index_buffer(16, STATIC, Format::A8, Pool::Default));

    let (managed, default) = (create(24, Usage::WRITEONLY, Pool::Managed)?, create(24, STATIC, Pool::Default)?);
    let desc = managed.get_desc();
    assert_eq!((desc.size, desc.usage, desc.pool, desc.fvf), (24, Usage::WRITEONLY, Pool::Managed, Fvf::XYZ));
    assert_eq!([&managed, &default].map(|buffer| (buffer.set_priority(5), buffer.get_priority())), [(0, 5), (0, 0)]);
    assert_eq!(f.index_buffer(&[0_u32])?.get_desc().format, Format::Index32);
    assert_invalid(managed.lock(20, 5, WRITE));
    assert_invalid(managed.lock(u32::MAX, 2, WRITE));
    assert_eq!(managed.lock(20, 0, WRITE)?.len(), 4);
    Ok(())
}
