//! The device of a sprite, a font or a mesh, which may be of either version.

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::{Device, DeviceHandle};

use crate::com::*;
use crate::d3d8::device::Device8;
use crate::d3d9::device::Device9;
use crate::d3d9::invalid;

#[derive(Clone)]
pub(super) enum AnyDevice {
    Eight(Ref<Device8>),
    Nine(Ref<Device9>),
}

impl AnyDevice {
    pub fn new(pointer: Ptr) -> Result<Self> {
        let eight = || pointer.downcast().map(|device| Self::Eight(Object::new_ref(device)));
        let nine = pointer.downcast().map(|device| Self::Nine(Object::new_ref(device)));
        nine.or_else(eight).ok_or_else(|| invalid("the pointer is not to a device"))
    }

    pub fn handle(&self) -> &DeviceHandle {
        match self {
            Self::Eight(device) => device.shared.as_d3d9(),
            Self::Nine(device) => &device.shared,
        }
    }

    pub fn with<R>(&self, body: impl FnOnce(&mut Device) -> R) -> R {
        match self {
            Self::Eight(device) => body(device.lock().as_d3d9_mut()),
            Self::Nine(device) => body(&mut device.lock()),
        }
    }

    /// `GetDevice`.
    pub fn give(&self, out: Interface) -> Result<()> {
        match self.clone() {
            Self::Eight(device) => out.give(device),
            Self::Nine(device) => out.give(device),
        }
    }
}
