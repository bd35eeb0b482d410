//! `IDXGIAdapter1`.

use d3d_wgpu::d3d10;

use super::output::Output;
use super::*;
use crate::com::{Argument, Ref, Vtable, vtable};
use crate::d3d10::Device;

/// Games refuse old drivers, so this is a recent version: 31.0.15.3000.
const DRIVER_VERSION: u64 = 0x001F_0000_000F_0BB8;
/// What Windows reports to 32-bit programs at most, so that their sums do not overflow.
const MOST_MEMORY_IN_32_BITS: u64 = 3 << 30;

pub(crate) struct Adapter {
    pub factory: Ref<Factory>,
    pub adapter: d3d10::Adapter,
    pub(super) index: u32,
}

impl Class for Adapter {
    type Handle = ();
    const VTABLE: Vtable = vtable![object::<Self>(); enum_outputs, get_desc, check_interface_support, get_desc1];
    const INTERFACES: &[Guid] =
        &[OBJECT, Guid::new(0x2411e7e1_12ac_4ccf_bd14_9798e8534dc0), Guid::new(0x29038f61_3839_4626_91fd_086879011a05)];
    const NULL_ERROR: HResult = HResult::E_INVALIDARG;
}

impl DxgiObject for Adapter {
    fn dxgi_parent(this: &Object<Self>) -> Option<Unknown> {
        Some(this.factory.as_unknown())
    }
}

/// An adapter's is its index plus one.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Luid {
    low: u32,
    high: u32,
}

// SAFETY: it is a `repr(C)` struct of integers.
unsafe impl Argument for Luid {}

impl Luid {
    /// Past every adapter, if it is not one of ours.
    pub fn adapter_index(self) -> u32 {
        if self.high == 0 { self.low.wrapping_sub(1) } else { u32::MAX }
    }
}

/// `DXGI_ADAPTER_DESC`.
#[derive(Clone, Copy)]
#[repr(C)]
struct Desc {
    description: [WideChar; 128],
    /// The vendor, device, subsystem and revision.
    ids: [u32; 4],
    /// Dedicated video, dedicated system and shared system memory.
    memory: [usize; 3],
    luid: Luid,
}

/// `DXGI_ADAPTER_DESC1`. The flags stay 0, since applications pass over an adapter that is marked as software.
#[derive(Clone, Copy)]
#[repr(C)]
struct Desc1(Desc, u32);

impl Adapter {
    pub fn create(factory: &Object<Factory>, index: u32) -> Result<Ref<Self>> {
        let adapter = factory.factory.enum_adapters(index)?;
        Ok(Object::create(Self { factory: factory.new_ref(), adapter, index }))
    }

    fn desc(&self) -> Desc {
        let desc = self.adapter.get_desc();
        let memory = usize::try_from(desc.dedicated_video_memory).unwrap_or(MOST_MEMORY_IN_32_BITS as usize);
        Desc {
            description: wide(&desc.description),
            ids: [desc.vendor_id, desc.device_id, 0, 0],
            memory: [memory, 0, 0],
            luid: Luid { low: self.index + 1, high: 0 },
        }
    }
}

fn enum_outputs(this: &Object<Adapter>, index: u32, out: Interface) -> Result<()> {
    out.cleared()?.give(Output::create(this, index)?)
}

fn get_desc(this: &Object<Adapter>, desc: Out<Desc>) -> Result<()> {
    desc.set(this.desc())
}

fn get_desc1(this: &Object<Adapter>, desc: Out<Desc1>) -> Result<()> {
    desc.set(Desc1(this.desc(), 0))
}

fn check_interface_support(_: &Object<Adapter>, interface: In<Guid>, version: Out<u64>) -> Result<HResult> {
    let interface = interface.get()?;
    if !Device::INTERFACES.contains(&interface) && interface != parts::DEVICE {
        return Ok(HResult::DXGI_ERROR_UNSUPPORTED);
    }
    version.set_optional(DRIVER_VERSION);
    Ok(HResult::S_OK)
}
