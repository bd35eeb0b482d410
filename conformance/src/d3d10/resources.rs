//! Which buffers and textures can be created, and what they start with.

use super::prelude::*;

#[case(once)]
async fn usage_decides_the_bind_flags_and_cpu_access(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let (none, read, write) = (CpuAccessFlags::empty(), CpuAccessFlags::READ, CpuAccessFlags::WRITE);
    let (unbound, input, output) = (BindFlags::empty(), BindFlags::VERTEX_BUFFER, BindFlags::STREAM_OUTPUT);
    let valid = [
        (Usage::Default, unbound, none),
        (Usage::Default, input, none),
        (Usage::Default, output, none),
        (Usage::Immutable, input, none),
        (Usage::Dynamic, input, write),
        (Usage::Staging, unbound, read),
        (Usage::Staging, unbound, write),
        (Usage::Staging, unbound, read | write),
    ];
    for usage in [Usage::Default, Usage::Immutable, Usage::Dynamic, Usage::Staging] {
        for bind_flags in [unbound, input, output] {
            for cpu_access_flags in [none, read, write, read | write] {
                let desc = BufferDesc { byte_width: 4, usage, bind_flags, cpu_access_flags, ..Default::default() };
                let created = f.create_buffer(&desc, Some(&[0; 4])).map(|buffer| buffer.get_desc());
                let allowed = valid.contains(&(usage, bind_flags, cpu_access_flags));
                let expected = if allowed { Ok(desc) } else { Err(HResult::E_INVALIDARG) };
                assert_eq!(created.map_err(|error| error.code()), expected, "{desc:?}");
            }
        }
    }
    Ok(())
}

#[case(once)]
async fn buffers_follow_their_rules(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let desc = BufferDesc { byte_width: 32, bind_flags: BindFlags::CONSTANT_BUFFER, ..Default::default() };
    f.create_buffer(&desc, None)?;
    for desc in [
        BufferDesc { byte_width: 0, ..desc },
        BufferDesc { byte_width: 24, ..desc },
        BufferDesc { bind_flags: BindFlags::CONSTANT_BUFFER | BindFlags::VERTEX_BUFFER, ..desc },
        BufferDesc { bind_flags: DEPTH, ..desc },
        BufferDesc { bind_flags: BindFlags::from_bits_retain(0x80), ..desc },
        BufferDesc { usage: Usage::Immutable, ..desc },
        BufferDesc { misc_flags: ResourceMiscFlags::TEXTURECUBE, ..desc },
    ] {
        assert_invalid(f.create_buffer(&desc, None));
    }
    assert_invalid(f.create_buffer(&desc, Some(&[0; 31])));
    let huge = BufferDesc { byte_width: u32::MAX, bind_flags: BindFlags::VERTEX_BUFFER, ..desc };
    assert_refused(f.create_buffer(&huge, None), HResult::E_OUTOFMEMORY);
    Ok(())
}

#[case(once)]
async fn textures_follow_their_rules(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let desc = texture_desc(RGBA8, 16, 8, SHADER);
    assert_eq!(f.create_texture_2d(&Texture2DDesc { mip_levels: 0, ..desc }, None)?.get_desc().mip_levels, 5);
    let dynamic = Texture2DDesc { usage: Usage::Dynamic, cpu_access_flags: CpuAccessFlags::WRITE, ..desc };
    for desc in [
        Texture2DDesc { width: 0, ..desc },
        Texture2DDesc { width: 8193, ..desc },
        Texture2DDesc { mip_levels: 6, ..desc },
        Texture2DDesc { array_size: 0, ..desc },
        Texture2DDesc { array_size: 513, ..desc },
        Texture2DDesc { format: Format::Unknown, ..desc },
        Texture2DDesc { format: Format::D32Float, ..desc },
        Texture2DDesc { format: Format::Bc1Unorm, height: 6, ..desc },
        Texture2DDesc { format: Format::Bc1Unorm, bind_flags: TARGET, ..desc },
        Texture2DDesc { format: Format::R32Typeless, bind_flags: TARGET | DEPTH, ..desc },
        Texture2DDesc { bind_flags: DEPTH, ..desc },
        Texture2DDesc { bind_flags: BindFlags::VERTEX_BUFFER, ..desc },
        Texture2DDesc { misc_flags: ResourceMiscFlags::GENERATE_MIPS, ..desc },
        Texture2DDesc { misc_flags: ResourceMiscFlags::TEXTURECUBE, array_size: 6, ..desc },
        Texture2DDesc { misc_flags: ResourceMiscFlags::TEXTURECUBE, array_size: 7, width: 8, ..desc },
        Texture2DDesc { sample_desc: SampleDesc { count: 3, quality: 0 }, ..desc },
        Texture2DDesc { sample_desc: SampleDesc { count: 4, quality: 1 }, ..desc },
        Texture2DDesc { sample_desc: FOUR_SAMPLES, mip_levels: 2, ..desc },
        Texture2DDesc { mip_levels: 2, ..dynamic },
    ] {
        assert!(f.create_texture_2d(&desc, None).is_err_and(|it| it.code() == HResult::E_INVALIDARG), "{desc:?}");
    }
    let texels = [0; 16 * 8 * 4];
    assert_invalid(f.create_texture_2d(&desc, Some(&[SubresourceData::new(&texels, 68, 0)])));
    assert_invalid(
        f.create_texture_2d(&Texture2DDesc { array_size: 2, ..desc }, Some(&[SubresourceData::new(&texels, 64, 0)])),
    );
    assert_invalid(
        f.create_texture_1d(&Texture1DDesc { width: 4, format: Format::Bc1Unorm, ..Default::default() }, None),
    );
    let volume = Texture3DDesc { width: 4, height: 4, depth: 16, mip_levels: 0, format: RGBA8, ..Default::default() };
    assert_eq!(f.create_texture_3d(&volume, None)?.get_desc().mip_levels, 5);
    assert_invalid(
        f.create_texture_3d(&Texture3DDesc { format: Format::R32Typeless, bind_flags: DEPTH, ..volume }, None),
    );
    let huge = Texture3DDesc { width: 2048, height: 2048, depth: 2048, ..volume };
    assert_refused(f.create_texture_3d(&huge, None), HResult::E_OUTOFMEMORY);
    Ok(())
}

#[case]
async fn initial_data_fills_each_subresource_at_its_pitch(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let bytes: Vec<u8> = (0..=255).collect();
    let data: Vec<_> = (0..4).map(|index| SubresourceData::new(&bytes[index * 50..], 7, 20)).collect();
    let flat = Texture2DDesc { mip_levels: 2, array_size: 2, ..texture_desc(Format::R8Uint, 4, 2, SHADER) };
    let flat = f.create_texture_2d(&flat, Some(&data))?;
    let row = Texture1DDesc { width: 4, mip_levels: 2, array_size: 2, format: Format::R8Uint, ..Default::default() };
    let row = f.create_texture_1d(&row, Some(&data))?;
    for index in 0..4 {
        for texture in [&*flat, &*row] {
            let image = f.read_texture::<u8>(texture, index).await?;
            assert_eq!(image.width, 4 >> (index % 2));
            image.assert_each(|x, y| (index * 50 + y * 7 + x) as u8);
        }
    }
    let volume = Texture3DDesc { width: 2, height: 2, depth: 3, format: Format::R8Uint, ..Default::default() };
    let volume = f.read_texture::<u8>(&*f.create_texture_3d(&volume, Some(&data))?, 0).await?;
    assert_eq!(volume.texels, [0, 1, 7, 8, 20, 21, 27, 28, 40, 41, 47, 48]);
    Ok(())
}

#[case]
async fn buffers_of_every_use_keep_their_bytes(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let bytes: Vec<u8> = (1..=48).collect();
    for bind_flags in BindFlags::all().difference(DEPTH) {
        let byte_width = if bind_flags == BindFlags::CONSTANT_BUFFER { 48 } else { 47 };
        for usage in [Usage::Default, Usage::Immutable] {
            if usage == Usage::Default || !bind_flags.intersects(TARGET | BindFlags::STREAM_OUTPUT) {
                let desc = BufferDesc { byte_width, usage, bind_flags, ..Default::default() };
                let read = f.read_buffer::<u8>(&f.create_buffer(&desc, Some(&bytes))?).await?;
                assert_eq!(read, bytes[..byte_width as usize], "{desc:?}");
            }
        }
    }
    Ok(())
}
