//! The harness must notice what it promises to notice.

use d3d_wgpu::wgpu;

use crate::prelude::*;

/// `cargo xtask test` runs this first, to learn whether a driver must be installed. `cargo xtask report` quotes
/// what it prints.
#[case]
async fn the_mode_has_an_adapter(t: &Context) -> Result {
    let backends = t.options().backends;
    let descriptor = wgpu::InstanceDescriptor::new_without_display_handle();
    let instance = wgpu::Instance::new(wgpu::InstanceDescriptor { backends, ..descriptor });
    let adapters = instance.enumerate_adapters(backends).await;
    assert!(!adapters.is_empty(), "wgpu finds no adapter on {backends:?}");
    for adapter in adapters.iter().filter(|_| matches!(t.mode(), Mode::Primary | Mode::Gl)) {
        let wgpu::AdapterInfo { name, device_type, driver, driver_info, .. } = adapter.get_info();
        let (mode, features) = (t.mode().name(), adapter.features());
        println!("adapter of {mode}: {name}, {device_type:?}, {driver} {driver_info}, with {features}");
    }
    Ok(())
}

#[case(native, once)]
async fn a_backend_that_is_asked_for_and_missing_is_an_error_that_says_why(t: &Context) -> Result {
    let mut options = t.options();
    let (backends, name) =
        if cfg!(windows) { (wgpu::Backends::METAL, "metal") } else { (wgpu::Backends::DX12, "dx12") };
    options.backends = backends;
    let error = d3d_wgpu::d3d9::Direct3D::with_options(&options).err().map(|error| error.to_string());
    assert!(error.as_ref().is_some_and(|text| text.contains(&format!("{name} support not compiled in"))), "{error:?}");
    Ok(())
}

#[case(once)]
async fn a_missing_dropped_draw_fails(t: &Context) -> Result {
    let inner = Context::new(t.mode());
    inner.expect_dropped_draws(1);
    assert!(inner.verdict().await.is_err());
    Ok(())
}

#[case(once)]
async fn tolerances_hold_for_each_channel(_: &Context) -> Result {
    assert!(0x8040_2010_u32.is_near(&0x8140_1F10, 1));
    assert!(!0x8040_2010_u32.is_near(&0x8040_2012, 1));
    assert!(!0x0000_00FF_u32.is_near(&0x0000_0100, 1));
    assert!([1.0, f32::INFINITY, f32::NAN].is_near(&[1.25, f32::INFINITY, f32::NAN], 0.25));
    assert!(!f32::NAN.is_near(&0.0, 1.0));
    assert!(!f32::INFINITY.is_near(&f32::NEG_INFINITY, 1.0));
    Ok(())
}
