//! What refused calls say.

use d3d_wgpu::d3d9::*;
use d3d_wgpu::{HResult, d3d8};

use crate::d3d9::fixture::*;
use crate::prelude::*;

#[track_caller]
fn assert_says<T>(result: d3d_wgpu::Result<T>, parts: &[&str]) {
    let error = result.err().expect("the call should be refused");
    assert!(parts.iter().all(|part| error.message().contains(part)), "`{error}` should have {parts:?}");
}

#[case(once)]
async fn a_refused_reset_names_what_is_held(t: &Context) -> Result {
    let mut f = Fixture::new(t).await?;
    let (texture, _) = f.drawable(8, Usage::RENDERTARGET, Format::A8R8G8B8)?;
    texture.set_label("mirror");
    assert_eq!(texture.label().as_deref(), Some("mirror"));
    let depth = f.create_depth_stencil_surface(4, 2, Format::D16, MultiSample::None, 0, false)?;
    let managed = f.texture(1, 1, Format::L8, &[0_u8])?;
    managed.set_label("survivor");
    for _ in 0..100 {
        f.drawable(1, Usage::RENDERTARGET, Format::A8R8G8B8)?.0.set_label("dropped");
    }
    let error = f.reset(&mut parameters(4, 4)).unwrap_err();
    assert_eq!(error.code(), HResult::D3DERR_INVALIDCALL);
    assert!(
        error.message().ends_with(r#": the 8x8 A8R8G8B8 2D texture "mirror", the 4x2 D16 depth buffer"#),
        "{error}"
    );

    drop((texture, depth));
    let back_buffer = f.get_back_buffer(0, 0)?;
    assert_says(f.reset(&mut parameters(4, 4)), &["the 16x16 A8R8G8B8 back buffer"]);
    drop(back_buffer);
    let buffer = f.vertex_buffer(Usage::DYNAMIC, Pool::Default, &[0_u32; 6])?;
    buffer.set_label("sparks");
    assert_says(f.reset(&mut parameters(4, 4)), &[r#"the 24-byte vertex buffer "sparks""#]);
    drop(buffer);
    Ok(f.reset(&mut parameters(4, 4))?)
}

#[case(once)]
async fn a_wrong_depth_format_is_told_the_right_ones(t: &Context) -> Result {
    for format in [Format::D32, Format::Unknown] {
        let mut present = PresentParameters { auto_depth_stencil_format: format, ..parameters(4, 4) };
        let opened = open(t, CreateFlags::HARDWARE_VERTEXPROCESSING, &mut present).await;
        assert_says(opened, &["depth buffer", &format!("{format:?}"), "D24S8"]);
    }
    Ok(())
}

#[case(once)]
async fn a_level_out_of_range_is_told_the_last(t: &Context) -> Result {
    let texture = Fixture::new(t).await?.texture(1, 1, Format::L8, &[0_u8])?;
    texture.set_label("noise");
    assert_says(texture.get_surface_level(3), &["level 3", "\"noise\"", "level 0"]);
    Ok(())
}

#[case(once)]
async fn source_text_is_told_from_bytecode(t: &Context) -> Result {
    let f = Fixture::new(t).await?;
    let source = b"float4 main() : COLOR { return 1; }";
    assert_says(f.create_pixel_shader(source), &["text", "compile"]);
    assert_says(f.create_vertex_shader(b"\xEF\xBB\xBFvs_1_1\r\n"), &["text"]);
    assert_says(d3d8::validate_pixel_shader(source, None), &["text"]);
    assert_says(f.create_pixel_shader(&shader!("d3d9/fixture/color")[..8]), &["at byte"]);
    Ok(())
}

#[case(once)]
async fn states_and_flags_print_their_names(_: &Context) -> Result {
    assert_eq!(format!("{:?} {:?}", RenderState::ZEnable, SamplerState::MipFilter), "ZEnable MipFilter");
    assert_eq!(format!("{:?} {:?}", d3d8::RenderState::ZBias, d3d8::RenderState::ZFunc), "ZBias ZFunc");
    assert_eq!(format!("{:?} {:?}", Usage::empty(), Usage::DYNAMIC), "Usage(empty) Usage(DYNAMIC)");
    Ok(())
}
