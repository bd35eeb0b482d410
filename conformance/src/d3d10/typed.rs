//! Rust's own types in maps and readbacks.

use super::prelude::*;

#[case]
async fn any_resource_is_read_into_a_vector(t: &Context) -> Result {
    let mut f = Fixture::with_target(t, RGBA8, 3, 2).await?;
    f.fill(GREEN)?;
    assert_eq!(f.read_to_vec_async::<[u8; 4]>(&f.target, 0).await?, [GREEN; 6]);
    assert_invalid(f.read_to_vec_async::<[u8; 4]>(&f.target, 1).await);
    assert_invalid(f.read_to_vec_async::<[u8; 5]>(&f.target, 0).await);

    let (usage, bind_flags, cpu_access_flags) = (Usage::Dynamic, BindFlags::VERTEX_BUFFER, CpuAccessFlags::WRITE);
    let desc = BufferDesc { byte_width: 8, usage, bind_flags, cpu_access_flags, ..Default::default() };
    let buffer = f.create_buffer(&desc, None)?;
    buffer.map(Map::WriteDiscard, MapFlags::empty())?.copy_from(&[1.5_f32, 2.5])?;
    assert_eq!(f.read_to_vec_async::<f32>(&buffer, 0).await?, [1.5, 2.5]);
    Ok(())
}
