//! The entry points of `d3d10core.dll`, and those of `d3d10.dll` and `d3d10_1.dll` for systems that lack them.

use d3d_wgpu::d3d10::FeatureLevel;
use d3d_wgpu::{HResult, Result};

use super::Device;
use crate::com::{In, Interface, Ptr, guard};
use crate::dxgi::{Adapter, Factory, SwapChain, SwapChainDesc};

const NULL_ERROR: HResult = HResult::E_INVALIDARG;
const LEVEL_10_0: u32 = FeatureLevel::Level10_0 as u32;

/// Every driver type gets the adapter, or else the best one.
fn create(
    adapter: Ptr<Adapter>,
    flags: u32,
    level: u32,
    swap_chain: Option<(In<SwapChainDesc>, Interface)>,
    device: Interface,
) -> Result<HResult> {
    device.set_optional(None);
    let swap_chain = swap_chain.map(|(desc, out)| out.cleared().and_then(|out| Ok((desc.get()?, out)))).transpose()?;
    let adapter = match adapter.optional()? {
        Some(adapter) => adapter.new_ref(),
        None => Adapter::create(&*Factory::create(false, 0)?, 0)?,
    };
    let created = Device::create(adapter, flags, level)?;
    if device.is_null() {
        return Ok(HResult::S_FALSE);
    }
    if let Some((desc, out)) = swap_chain {
        out.give(SwapChain::create(&created.adapter.factory, &created, desc)?)?;
    }
    device.give(created).map(|()| HResult::S_OK)
}

/// What the system's `d3d10.dll` and `d3d10_1.dll` call.
#[unsafe(no_mangle)]
extern "system" fn D3D10CoreCreateDevice(
    _factory: Ptr,
    adapter: Ptr<Adapter>,
    flags: u32,
    level: u32,
    device: Interface,
) -> u32 {
    guard("D3D10CoreCreateDevice", NULL_ERROR, || create(adapter, flags, level, None, device))
}

/// What Wine's `d3d11.dll` calls. A program that tries Direct3D 11 first gets a refusal, and can go on with 10.
#[cfg(windows)]
#[unsafe(no_mangle)]
extern "system" fn DXGID3D10CreateDevice(
    _module: usize,
    _factory: Ptr,
    _adapter: Ptr,
    _flags: u32,
    _levels: usize,
    _level_count: u32,
    device: Interface,
) -> u32 {
    device.set_optional(None);
    HResult::DXGI_ERROR_UNSUPPORTED.0
}

/// The system's `d3d10.dll` imports it. This is what Windows 10 answers.
#[unsafe(no_mangle)]
extern "system" fn D3D10CoreGetVersion() -> u64 {
    0x000A_0001_0004_1770
}

/// The debug layer is built in, so there is none to register.
#[unsafe(no_mangle)]
extern "system" fn D3D10CoreRegisterLayers() -> u32 {
    HResult::E_NOTIMPL.0
}

#[unsafe(no_mangle)]
extern "system" fn D3D10CreateDevice(
    adapter: Ptr<Adapter>,
    _driver_type: u32,
    _software: usize,
    flags: u32,
    _sdk_version: u32,
    device: Interface,
) -> u32 {
    guard("D3D10CreateDevice", NULL_ERROR, || create(adapter, flags, LEVEL_10_0, None, device))
}

#[unsafe(no_mangle)]
extern "system" fn D3D10CreateDevice1(
    adapter: Ptr<Adapter>,
    _driver_type: u32,
    _software: usize,
    flags: u32,
    level: u32,
    _sdk_version: u32,
    device: Interface,
) -> u32 {
    guard("D3D10CreateDevice1", NULL_ERROR, || create(adapter, flags, level, None, device))
}

#[unsafe(no_mangle)]
extern "system" fn D3D10CreateDeviceAndSwapChain(
    adapter: Ptr<Adapter>,
    _driver_type: u32,
    _software: usize,
    flags: u32,
    _sdk_version: u32,
    desc: In<SwapChainDesc>,
    swap_chain: Interface,
    device: Interface,
) -> u32 {
    let swap_chain = (!swap_chain.is_null()).then_some((desc, swap_chain));
    guard("D3D10CreateDeviceAndSwapChain", NULL_ERROR, || create(adapter, flags, LEVEL_10_0, swap_chain, device))
}

#[unsafe(no_mangle)]
extern "system" fn D3D10CreateDeviceAndSwapChain1(
    adapter: Ptr<Adapter>,
    _driver_type: u32,
    _software: usize,
    flags: u32,
    level: u32,
    _sdk_version: u32,
    desc: In<SwapChainDesc>,
    swap_chain: Interface,
    device: Interface,
) -> u32 {
    let swap_chain = (!swap_chain.is_null()).then_some((desc, swap_chain));
    guard("D3D10CreateDeviceAndSwapChain1", NULL_ERROR, || create(adapter, flags, level, swap_chain, device))
}
