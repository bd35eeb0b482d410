//! State objects, getters and `ClearState`.

use super::input::{column, use_colored_vertices};
use super::prelude::*;

#[case(once)]
async fn descriptions_that_do_the_same_give_one_object(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let blend = f.create_blend_state(&BlendDesc { src_blend: Blend::DestAlpha, ..Default::default() })?;
    assert_eq!((&blend, blend.get_desc()), (&f.create_blend_state1(&BlendDesc1::default())?, BlendDesc::default()));
    let off = DepthStencilDesc { depth_enable: false, ..Default::default() };
    let tests = f.create_depth_stencil_state(&DepthStencilDesc {
        depth_func: ComparisonFunc::Never,
        stencil_read_mask: 1,
        ..off
    })?;
    assert_eq!((&tests, tests.get_desc()), (&f.create_depth_stencil_state(&off)?, off));
    let unused = SamplerDesc { comparison_func: ComparisonFunc::Less, border_color: [1.0; 4], ..Default::default() };
    let sampler = f.create_sampler_state(&unused)?;
    assert_eq!(sampler, f.create_sampler_state(&SamplerDesc::default())?);
    assert_eq!(sampler.get_desc(), SamplerDesc { max_anisotropy: 0, ..Default::default() });
    let biased = |depth_bias| f.create_rasterizer_state(&RasterizerDesc { depth_bias, ..Default::default() });
    let mut states = (0..4096).map(biased).collect::<d3d_wgpu::Result<Vec<_>>>()?;
    assert_eq!(biased(7)?, states[7]);
    assert_refused(biased(-1), HResult::D3D10_ERROR_TOO_MANY_UNIQUE_STATE_OBJECTS);
    states.pop();
    assert_eq!(biased(-1)?.get_desc().depth_bias, -1);
    Ok(())
}

#[case(once)]
async fn bad_state_is_refused(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    assert_invalid(f.create_blend_state(&BlendDesc {
        blend_enable: [true; 8],
        src_blend_alpha: Blend::SrcColor,
        ..Default::default()
    }));
    assert_invalid(f.create_sampler_state(&SamplerDesc {
        filter: Filter::Anisotropic,
        max_anisotropy: 17,
        ..Default::default()
    }));
    assert_invalid(f.create_sampler_state(&SamplerDesc { mip_lod_bias: 16.0, ..Default::default() }));
    assert_invalid(f.create_sampler_state(&SamplerDesc { max_lod: f32::NAN, ..Default::default() }));
    assert_invalid(f.create_rasterizer_state(&RasterizerDesc { depth_bias_clamp: f32::NAN, ..Default::default() }));
    assert_invalid(Filter::try_from(2));
    Ok(())
}

#[case(once)]
async fn shaders_are_checked_for_stage_and_model(t: &Context) -> Result {
    let f = Fixture::at_level_10_0(t).await?;
    let pixel = shader!("d3d10/fixture/color");
    assert_invalid(f.create_vertex_shader(pixel));
    assert_invalid(f.create_geometry_shader(pixel));
    assert_invalid(f.create_pixel_shader(&pixel[..pixel.len() / 2]));
    assert_invalid(f.create_pixel_shader(shader!("d3d10/read/gather")));
    assert_invalid(f.create_vertex_shader(bytemuck::cast_slice(&[0xFFFE_0200_u32, 0xFFFF])));
    Ok(())
}

#[case(once)]
async fn stream_output_declarations_are_checked(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let entry = |name, start_component, component_count, output_slot| SoDeclarationEntry {
        semantic_name: Some(name),
        semantic_index: 0,
        start_component,
        component_count,
        output_slot,
    };
    let (normal, gap) = (entry("normal", 0, 3, 0), SoDeclarationEntry { component_count: 2, ..Default::default() });
    let cases: &[(&[SoDeclarationEntry<'_>], u32, bool)] = &[
        (&[], 0, true),
        (&[], 4, false),
        (&[normal, gap, entry("SIZE", 0, 1, 0)], 24, true),
        (&[normal, gap, entry("SIZE", 0, 1, 0)], 20, false),
        (&[normal], 14, false),
        (&[normal], 2052, false),
        (&[normal, entry("SIZE", 0, 1, 3)], 0, true),
        (&[normal, entry("SIZE", 0, 1, 3)], 16, false),
        (&[normal, entry("SIZE", 0, 1, 4)], 0, false),
        (&[normal, gap, entry("SIZE", 0, 1, 1)], 0, false),
        (&[normal, entry("NORMAL", 2, 1, 0)], 16, false),
        (&[entry("NORMAL", 1, 3, 0)], 16, false),
        (&[entry("COLOR", 0, 1, 0)], 16, false),
    ];
    for (entries, stride, valid) in cases {
        let shader = f.create_geometry_shader_with_stream_output(shader!("d3d10/stream/outputs"), entries, *stride);
        assert_eq!(shader.is_ok(), *valid, "{entries:?} at {stride}");
    }
    Ok(())
}

#[case]
async fn getters_return_what_was_set_until_the_state_is_cleared(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let (own, depth) = (f.view.clone(), f.add_depth(Format::D16Unorm)?);
    let vertices = f.buffer(BindFlags::VERTEX_BUFFER | BindFlags::INDEX_BUFFER, &column(0, RED))?;
    let (constants, streamed) = (f.constants(&[0])?, f.buffer(BindFlags::STREAM_OUTPUT, &[0])?);
    let (texture, sampler) = (f.texture(RGBA8, 1, 1, &RED)?, f.create_sampler_state(&SamplerDesc::default())?);
    let blend =
        f.create_blend_state(&BlendDesc { render_target_write_mask: Default::default(), ..Default::default() })?;
    let tests = f.create_depth_stencil_state(&DepthStencilDesc::default())?;
    let raster = f.create_rasterizer_state(&RasterizerDesc { scissor_enable: true, ..Default::default() })?;
    let geometry = f.create_geometry_shader(shader!("d3d10/stream/outputs"))?;
    let predicate = f.create_predicate(&QueryType::SoOverflowPredicate.into())?;
    let rect = Rect { left: 1, top: 2, right: 3, bottom: 4 };

    use_colored_vertices(&mut f, &vertices)?;
    f.ia_set_index_buffer(Some(&vertices), Format::R16Uint, 2);
    f.vs_set_constant_buffers(1, &[Some(&constants)]);
    f.gs_set_shader_resources(2, &[Some(&texture)]);
    f.ps_set_samplers(3, &[Some(&sampler)]);
    f.rs_set_state(Some(&raster));
    f.rs_set_scissor_rects(&[rect]);
    f.om_set_blend_state(Some(&blend), [0.5; 4], 6);
    f.om_set_depth_stencil_state(Some(&tests), 300);
    f.draw(4, 0);
    f.gs_set_shader(Some(&geometry));
    f.so_set_targets(&[None, Some(&streamed)], &[0, 0]);
    f.set_predication(Some(&predicate), true);
    f.vs_set_constant_buffers(1, &[Some(&vertices)]);
    assert_dropped(t, "CONSTANT_BUFFER");

    assert_eq!(
        f.ia_get_vertex_buffers()[0],
        VertexBufferBinding { buffer: Some(vertices.clone()), stride: 12, offset: 0 }
    );
    assert_eq!(
        *f.ia_get_index_buffer(),
        IndexBufferBinding { buffer: Some(vertices), format: Format::R16Uint, offset: 2 }
    );
    assert!(f.ia_get_input_layout().is_some() && f.vs_get_shader().is_some() && f.ps_get_shader().is_some());
    assert_eq!((f.ia_get_primitive_topology(), f.gs_get_shader()), (PrimitiveTopology::TriangleStrip, Some(&geometry)));
    assert_eq!([&f.vs_get_constant_buffers()[1], &f.gs_get_constant_buffers()[1]], [&Some(constants), &None]);
    assert_eq!([&f.gs_get_shader_resources()[2], &f.ps_get_shader_resources()[2]], [&Some(texture), &None]);
    assert_eq!([&f.ps_get_samplers()[3], &f.vs_get_samplers()[3]], [&Some(sampler), &None]);
    assert_eq!((f.rs_get_state(), f.rs_get_scissor_rects()), (Some(&raster), &[rect][..]));
    assert_eq!(f.rs_get_viewports(), [Viewport::of_size(8, 8)]);
    assert_eq!(
        (f.om_get_blend_state(), f.om_get_depth_stencil_state()),
        ((Some(&blend), [0.5; 4], 6), (Some(&tests), 300))
    );
    assert_eq!((f.om_get_render_targets().0[0].as_ref(), f.om_get_render_targets().1), (Some(&own), Some(&depth)));
    assert_eq!(
        (f.so_get_targets(), f.get_predication()),
        (&[None, Some(streamed), None, None][..], (Some(&predicate), true))
    );

    f.clear_state();
    assert_eq!((&f.ia_get_vertex_buffers()[0], f.ia_get_index_buffer()), (&Default::default(), &Default::default()));
    assert!(f.ia_get_input_layout().is_none() && f.vs_get_shader().is_none() && f.gs_get_shader().is_none());
    assert!(
        f.vs_get_constant_buffers()[1].is_none()
            && f.gs_get_shader_resources()[2].is_none()
            && f.ps_get_samplers()[3].is_none()
    );
    assert!(f.rs_get_state().is_none() && f.rs_get_viewports().is_empty() && f.rs_get_scissor_rects().is_empty());
    assert_eq!((f.om_get_blend_state(), f.om_get_depth_stencil_state()), ((None, [1.0; 4], u32::MAX), (None, 0)));
    assert_eq!(
        (f.om_get_render_targets().1, &f.so_get_targets()[1], f.get_predication()),
        (None, &None, (None, false))
    );

    // The defaults are in effect, and not only reported.
    f.om_set_render_targets(&[Some(&own)], None);
    f.rs_set_viewports(&[Viewport::of_size(8, 8)]);
    f.fill(GREEN)?;
    f.pixels().await?.assert_all(GREEN);
    Ok(())
}
