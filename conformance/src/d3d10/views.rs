//! Which views can be created, and how they describe themselves.

use super::prelude::*;

fn array(f: &Fixture, format: Format, bind: BindFlags, array_size: u32) -> Result<Texture2D> {
    Ok(f.create_texture_2d(&Texture2DDesc { mip_levels: 3, array_size, ..texture_desc(format, 8, 8, bind) }, None)?)
}

fn cubes(f: &Fixture, array_size: u32) -> d3d_wgpu::Result<Texture2D> {
    let desc = texture_desc(RGBA8, 8, 8, SHADER | TARGET);
    f.create_texture_2d(&Texture2DDesc { array_size, misc_flags: ResourceMiscFlags::TEXTURECUBE, ..desc }, None)
}

#[case(once)]
async fn a_view_needs_its_bind_flag(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let unbound = array(&f, RGBA8, BindFlags::empty(), 1)?;
    let error = f.create_render_target_view(&unbound, None).expect_err("it is no target");
    assert!(error.code() == HResult::E_INVALIDARG && error.message().contains("RENDER_TARGET"), "{error}");
    assert_invalid(f.create_shader_resource_view(&unbound, None));
    assert_invalid(f.create_depth_stencil_view(&*array(&f, Format::D16Unorm, BindFlags::empty(), 1)?, None));
    assert_invalid(Fixture::new(t).await?.create_render_target_view(&f.target, None));
    Ok(())
}

#[case(once)]
async fn validation_creates_nothing_and_agrees_with_creation(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let buffer = f.buffer(TARGET, &[0_u32; 8])?;
    let desc = |element_width| RenderTargetViewDesc {
        format: RGBA8,
        dimension: RtvDimension::Buffer { element_offset: 2, element_width },
    };
    f.validate_render_target_view(&buffer, Some(&desc(6)))?;
    f.validate_render_target_view(&f.target, None)?;
    f.validate_shader_resource_view(&f.target, None)?;
    for desc in [None, Some(desc(7)), Some(desc(0)), Some(desc(u32::MAX))] {
        assert_invalid(f.validate_render_target_view(&buffer, desc.as_ref()));
        assert_invalid(f.create_render_target_view(&buffer, desc.as_ref()));
    }
    assert_invalid(f.validate_depth_stencil_view(&f.target, None));
    Ok(())
}

#[case(once)]
async fn with_no_description_a_target_is_level_0_of_everything(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let row = |array_size| {
        f.create_texture_1d(
            &Texture1DDesc { width: 8, array_size, format: RGBA8, bind_flags: TARGET, ..Default::default() },
            None,
        )
    };
    let samples = |array_size| {
        f.create_texture_2d(&Texture2DDesc { array_size, sample_desc: FOUR_SAMPLES, ..f.target.get_desc() }, None)
    };
    let volume = Texture3DDesc {
        width: 4,
        height: 4,
        depth: 5,
        mip_levels: 2,
        format: RGBA8,
        bind_flags: TARGET,
        ..Default::default()
    };
    let cases: [(Resource, RtvDimension); 8] = [
        (row(1)?.into(), RtvDimension::Texture1D { mip_slice: 0 }),
        (row(2)?.into(), RtvDimension::Texture1DArray { mip_slice: 0, first_array_slice: 0, array_size: 2 }),
        (array(&f, RGBA8, TARGET, 1)?.into(), RtvDimension::Texture2D { mip_slice: 0 }),
        (
            array(&f, RGBA8, TARGET, 3)?.into(),
            RtvDimension::Texture2DArray { mip_slice: 0, first_array_slice: 0, array_size: 3 },
        ),
        (cubes(&f, 6)?.into(), RtvDimension::Texture2DArray { mip_slice: 0, first_array_slice: 0, array_size: 6 }),
        (samples(1)?.into(), RtvDimension::Texture2DMs {}),
        (samples(2)?.into(), RtvDimension::Texture2DMsArray { first_array_slice: 0, array_size: 2 }),
        (
            f.create_texture_3d(&volume, None)?.into(),
            RtvDimension::Texture3D { mip_slice: 0, first_w_slice: 0, w_size: 5 },
        ),
    ];
    for (resource, dimension) in cases {
        let view = f.create_render_target_view(&resource, None)?;
        assert_eq!(
            (view.get_desc(), view.get_resource()),
            (RenderTargetViewDesc { format: RGBA8, dimension }, &resource)
        );
    }
    let depth = f.create_depth_stencil_view(&*array(&f, Format::D16Unorm, DEPTH, 2)?, None)?.get_desc();
    let dimension = DsvDimension::Texture2DArray { mip_slice: 0, first_array_slice: 0, array_size: 2 };
    assert_eq!(depth, DepthStencilViewDesc { format: Format::D16Unorm, dimension });
    Ok(())
}

#[case(once)]
async fn with_no_description_a_shader_resource_has_every_level(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    for (texture, dimension) in [
        (array(&f, RGBA8, SHADER, 1)?, SrvDimension::Texture2D { most_detailed_mip: 0, mip_levels: 3 }),
        (cubes(&f, 6)?, SrvDimension::TextureCube { most_detailed_mip: 0, mip_levels: 1 }),
        (
            cubes(&f, 12)?,
            SrvDimension::TextureCubeArray {
                most_detailed_mip: 0,
                mip_levels: 1,
                first_2d_array_face: 0,
                num_cubes: 2,
            },
        ),
    ] {
        assert_eq!(f.create_shader_resource_view(&texture, None)?.get_desc().dimension, dimension);
    }
    assert_invalid(cubes(&Fixture::at_level_10_0(t).await?, 12));
    Ok(())
}

#[case(once)]
async fn open_counts_are_filled_in_and_ranges_are_checked(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let texture = array(&f, RGBA8, SHADER | TARGET, 4)?;
    let layers = |most_detailed_mip, mip_levels, first_array_slice, array_size| SrvDimension::Texture2DArray {
        most_detailed_mip,
        mip_levels,
        first_array_slice,
        array_size,
    };
    let view = |dimension| {
        f.create_shader_resource_view(&texture, Some(&ShaderResourceViewDesc { format: Format::Unknown, dimension }))
    };
    let filled = view(layers(1, u32::MAX, 3, u32::MAX))?.get_desc();
    assert_eq!(filled, ShaderResourceViewDesc { format: RGBA8, dimension: layers(1, 2, 3, 1) });
    for dimension in [
        layers(0, 0, 0, 1),
        layers(1, 3, 0, 1),
        layers(3, u32::MAX, 0, 1),
        layers(0, 1, 0, 0),
        layers(0, 1, 2, 3),
        layers(0, 1, u32::MAX, 2),
        SrvDimension::Texture1D { most_detailed_mip: 0, mip_levels: 1 },
        SrvDimension::TextureCube { most_detailed_mip: 0, mip_levels: 1 },
        SrvDimension::Buffer { element_offset: 0, element_width: 1 },
    ] {
        assert_invalid(view(dimension));
    }
    Ok(())
}

#[case(once)]
async fn only_a_typeless_resource_has_views_of_other_formats(t: &Context) -> Result {
    use Format::*;
    let f = Fixture::new(t).await?;
    for (own, format, valid) in [
        (R8G8B8A8Typeless, R8G8B8A8Sint, true),
        (R8G8B8A8Typeless, R8G8B8A8Typeless, false),
        (R8G8B8A8Typeless, Unknown, false),
        (R8G8B8A8Typeless, R32Float, false),
        (R8G8B8A8Unorm, R8G8B8A8UnormSrgb, false),
        (R32Typeless, R32Uint, true),
        (R32Typeless, D32Float, false),
    ] {
        let desc = RenderTargetViewDesc { format, dimension: RtvDimension::Texture2D { mip_slice: 0 } };
        let view = f.create_render_target_view(&*array(&f, own, TARGET, 1)?, Some(&desc));
        assert_eq!(view.is_ok(), valid, "{format:?} of {own:?}");
    }
    Ok(())
}
