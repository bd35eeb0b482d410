//! The Direct3D 9 objects behind pointers of either version.

use d3d_wgpu::d3d9::{BaseTexture, DeviceHandle, Surface, Volume};
use d3d_wgpu::{Result, d3d8};

use crate::com::*;

use crate::d3d8::resource::{self as earlier, Surface8, Volume8};
use crate::d3d9::surface::{Surface9, Volume9};
use crate::d3d9::{invalid, texture as later};
use crate::d3dx::device::AnyDevice;

pub(super) fn surface<'call>(pointer: Ptr) -> Result<&'call Surface> {
    (pointer.downcast::<Surface9>().map(Object::handle))
        .or_else(|| pointer.downcast::<Surface8>().map(|surface| surface.handle().as_d3d9()))
        .ok_or_else(|| invalid("the pointer is not to a surface"))
}

pub(super) fn volume<'call>(pointer: Ptr) -> Result<&'call Volume> {
    (pointer.downcast::<Volume9>().map(Object::handle))
        .or_else(|| pointer.downcast::<Volume8>().map(|volume| volume.handle().as_d3d9()))
        .ok_or_else(|| invalid("the pointer is not to a volume"))
}

pub(super) fn texture<'call>(pointer: Ptr) -> Result<&'call BaseTexture> {
    let found = later::base_texture(pointer)
        .or_else(|_| earlier::base_texture(pointer).map(|texture| texture.map(d3d8::BaseTexture::as_d3d9)))?;
    found.ok_or_else(|| invalid("the texture is null"))
}

/// The texture, if `downcast` accepts it.
pub(super) fn texture_as<T>(pointer: Ptr, downcast: fn(&BaseTexture) -> Option<T>) -> Result<T> {
    downcast(texture(pointer)?).ok_or_else(|| invalid("the texture is of another kind"))
}

/// Hands the application what `make` gives, in the version of its device.
pub(super) fn give_texture<T: Into<BaseTexture>>(
    device: AnyDevice,
    out: Interface,
    make: impl FnOnce(&DeviceHandle) -> Result<T>,
) -> Result<()> {
    let out = out.required()?;
    let texture = make(device.handle())?.into();
    out.give(match &device {
        AnyDevice::Eight(device) => earlier::wrap_texture(device, &d3d8::BaseTexture::from_d3d9(texture)),
        AnyDevice::Nine(device) => later::wrap_texture(device, &texture),
    })
}
