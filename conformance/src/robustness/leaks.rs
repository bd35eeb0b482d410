//! What is dropped is freed.
//!
//! With no worker thread, everything that the library and wgpu allocate is allocated on the test's thread, where it
//! is counted. Every wgpu object is such an allocation.

use std::sync::Arc;

use d3d_wgpu::{Engine, Options, d3d8, d3d9, d3d10};

use crate::d3d9::fixture::{Fixture, GREEN, SIZE, Vertex, WHITE, parameters};
use crate::prelude::*;

/// The bytes that `work` leaves allocated.
fn growth(work: impl FnOnce() -> Result) -> Result<i64> {
    let mut result = Ok(());
    let bytes = allocation_counter::measure(|| result = work()).bytes_current;
    result.map(|()| bytes)
}

fn inline(t: &Context) -> Options {
    let mut options = t.options();
    options.worker_thread = false;
    options
}

fn open_9(direct3d: &d3d9::Direct3D) -> d3d_wgpu::Result<Fixture> {
    let flags = d3d9::CreateFlags::HARDWARE_VERTEXPROCESSING;
    Fixture::on(direct3d.create_device(0, d3d9::DeviceType::Hal, None, flags, &mut parameters(SIZE, SIZE))?)
}

/// Makes and drops ten resources, and now and then draws with them.
fn churn_9(f: &mut Fixture, round: u32) -> Result {
    use d3d9::*;
    let (none, format) = (Usage::empty(), Format::A8R8G8B8);
    let texture = f.texture(2, 2, format, &[GREEN])?;
    let vertices = f.vertex_buffer(Usage::WRITEONLY, Pool::Managed, &f.quad(0.0, WHITE))?;
    let indices = f.index_buffer(&[0_u16, 1, 2, 3])?;
    let target = f.create_render_target(4, 4, format, MultiSample::None, 0, false)?;
    let query = f.create_query(QueryType::Event)?;
    let declaration = f.create_vertex_declaration(&Vertex::FVF.elements())?;
    f.create_cube_texture(4, 0, none, Format::Dxt1, Pool::Managed)?;
    f.create_volume_texture(2, 2, 2, 0, none, Format::L8, Pool::Default)?;
    f.create_offscreen_plain_surface(4, 4, format, Pool::SystemMem)?;
    // A comment makes each shader a new one.
    let (version, body) = shader!("d3d9/fixture/color").split_at(4);
    f.create_pixel_shader(&[version, &0x0001_FFFE_u32.to_le_bytes(), &round.to_le_bytes(), body].concat())?;
    if round.is_multiple_of(10) {
        f.set_render_target(0, Some(&target))?;
        f.set_vertex_declaration(Some(&declaration));
        f.set_texture(0, Some(&texture))?;
        f.set_stream_source(0, Some(&vertices), 0, Vertex::STRIDE)?;
        f.set_indices(Some(&indices));
        f.draw_indexed_primitive(PrimitiveType::TriangleStrip, 0, 0, 4, 0, 2)?;
        query.issue(IssueFlags::END)?;
    }
    Ok(())
}

fn churn_10(f: &mut crate::d3d10::fixture::Fixture, round: u32) -> Result {
    use d3d10::*;
    let view = f.texture(Format::R8G8B8A8Unorm, 1, 1, &[round])?;
    let target = f.create_render_target_view(&*f.create_texture_2d(&f.target.get_desc(), None)?, None)?;
    let sampler = f.create_sampler_state(&SamplerDesc { mip_lod_bias: round as f32 / 1000.0, ..Default::default() })?;
    f.buffer(BindFlags::VERTEX_BUFFER, &[round])?;
    f.create_query(&QueryType::Occlusion.into())?;
    if round.is_multiple_of(10) {
        f.om_set_render_targets(&[Some(&target)], None);
        f.ps_set_shader_resources(0, &[Some(&view)]);
        f.ps_set_samplers(0, &[Some(&sampler)]);
        f.draw_quad()?;
    }
    Ok(())
}

/// Runs `rounds` to let every pool and table reach its size, and then ten times as many, which must add less than
/// a byte for each resource.
fn check_churn(engine: &Engine, rounds: u32, mut churn: impl FnMut(u32) -> Result) -> Result {
    let mut run = |mut range: std::ops::Range<u32>| {
        range.try_for_each(|round| {
            churn(round)?;
            if round % 100 == 99 {
                engine.submit();
                engine.wgpu().device.poll(d3d_wgpu::wgpu::PollType::wait_indefinitely())?;
            }
            Ok(())
        })
    };
    run(0..rounds)?;
    let bytes = growth(|| run(rounds..11 * rounds))?;
    assert!(bytes < 100 * i64::from(rounds), "{bytes} bytes were left");
    Ok(())
}

#[case(native, once)]
async fn a_hundred_thousand_resources_leave_nothing(t: &Context) -> Result {
    let mut f = open_9(&d3d9::Direct3D::with_options(&inline(t))?)?;
    t.watch(f.engine());
    f.use_pixel_shader(shader!("d3d9/fixture/sample_2d"))?;
    let free = f.get_available_texture_mem();
    check_churn(&f.engine(), 1000, |round| churn_9(&mut f, round))?;
    assert_eq!(f.get_available_texture_mem(), free);
    f.pixels().await?.assert_all(GREEN);
    Ok(())
}

#[case(native, once)]
async fn direct3d_10_objects_leave_nothing(t: &Context) -> Result {
    let mut f = crate::d3d10::fixture::Fixture::with_options(t, &inline(t)).await?;
    f.set_pixel_shader(shader!("d3d10/read/sample_2d"))?;
    check_churn(&f.engine(), 500, |round| churn_10(&mut f, round))
}

/// Opens, uses and drops a device of each version in turn, and tells whether its wgpu device has gone with it.
fn visit(options: &Options, number: u32) -> Result<bool> {
    let engine = match number % 3 {
        0 => {
            use crate::d3d8::fixture::{HARDWARE, parameters};
            let direct3d = d3d8::Direct3D::with_options(options)?;
            let mut device = direct3d.create_device(0, d3d8::DeviceType::Hal, None, HARDWARE, &mut parameters())?;
            device.create_pixel_shader(shader!("d3d8/shaders/defined_green"))?;
            device.create_state_block(d3d8::StateBlockType::All)?;
            device.present(None, None, None)?;
            device.engine()
        }
        1 => {
            let mut f = open_9(&d3d9::Direct3D::with_options(options)?)?;
            churn_9(&mut f, number)?;
            f.engine()
        }
        _ => {
            let device = d3d10::Device::new(
                &d3d10::Factory::with_options(options)?.enum_adapters(0)?,
                d3d10::FeatureLevel::Level10_0,
            )?;
            device.create_query(&d3d10::QueryType::Event.into())?.end();
            device.create_blend_state(&Default::default())?;
            device.engine()
        }
    };
    engine.submit();
    assert_eq!(engine.backend_error(), None);
    let witness = Arc::new(());
    let held = Arc::clone(&witness);
    engine.wgpu().device.on_uncaptured_error(Arc::new(move |_| drop(Arc::clone(&held))));
    drop(engine);
    Ok(Arc::strong_count(&witness) == 1)
}

#[case(native, once)]
async fn two_hundred_devices_leave_nothing(t: &Context) -> Result {
    let run = |options: &Options, mut numbers: std::ops::Range<u32>| {
        numbers.try_for_each(|number| visit(options, number).map(|gone| assert!(gone, "device {number} lives on")))
    };
    run(&t.options(), 0..12)?;
    run(&inline(t), 0..12)?;
    let bytes = growth(|| run(&inline(t), 0..200))?;
    assert!(bytes < 200 * 8, "{bytes} bytes were left");
    Ok(())
}
