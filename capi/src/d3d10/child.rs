//! `ID3D10DeviceChild`, and how a device makes its children.

use d3d_wgpu::{Error, HResult, Result};

use super::Device;
use crate::com::{Class, Entry, Extends, Guid, Handle, Interface, Object, Owner, Ref, Unknown, Void, entries, unknown};
use crate::dxgi::{get_private_data, set_private_data, set_private_data_interface};

pub(super) const DEVICE_CHILD: Guid = Guid::new(0x9b7e4c00_342c_4106_a19f_4f2704f689f0);

/// The class of an object that a device makes.
pub(crate) trait Child: Class<Handle: Handle> + Default {}

impl<C: Class<Handle: Handle> + Default> Child for C {}

pub(super) type ChildEntries = Extends<Extends<(), 3>, 4>;

const _: () = assert!(size_of::<ChildEntries>() == 7 * size_of::<Entry>());

pub(super) const fn child<C: Child>() -> ChildEntries {
    entries![unknown::<C>(); Void(get_device), get_private_data, set_private_data, set_private_data_interface]
}

fn get_device<C: Child>(this: &Object<C>, device: Interface) -> Result<()> {
    device.give(this.root().new_ref())
}

pub(super) fn wrap<C: Child>(device: Unknown, handle: &C::Handle) -> Ref<C> {
    Object::wrap(handle, || (Owner::Device(device), C::default()))
}

/// A `Create` method. With no place for the result it only checks its arguments, and returns `S_FALSE`.
pub(super) fn create<C: Child>(
    device: &Object<Device>,
    out: Interface,
    make: impl FnOnce(&d3d_wgpu::d3d10::DeviceHandle) -> Result<C::Handle>,
) -> Result<HResult> {
    out.set_optional(None);
    let handle = make(&device.shared)
        .inspect_err(|error| device.messages.iter().for_each(|it| it.add_refused_creation(error)))?;
    if out.is_null() {
        return Ok(HResult::S_FALSE);
    }
    out.give(wrap::<C>(device.as_unknown(), &handle)).map(|()| HResult::S_OK)
}

/// Whether the application has let go of an object that is still bound. Windows then unbinds it.
pub(super) fn is_released<C: Child>(handle: &C::Handle) -> bool {
    Object::<C>::of(handle).is_some_and(Object::is_released)
}

pub(super) fn invalid(cause: String) -> Error {
    Error::new(HResult::E_INVALIDARG, cause)
}

/// Declares classes that have no state of their own, and whose own methods are `void`.
macro_rules! children {
    ($($class:ident: [$($interface:expr),*], $base:ident; [$($method:expr),*])*) => {$(
        #[derive(Default)]
        pub(super) struct $class;

        $crate::com::handles!(d3d10::$class);

        impl $crate::com::Class for $class {
            type Handle = d3d10::$class;
            const VTABLE: $crate::com::Vtable = $crate::com::vtable![$base::<Self>(); $($crate::com::Void($method)),*];
            const INTERFACES: &[$crate::com::Guid] = &[super::child::DEVICE_CHILD, $($crate::com::Guid::new($interface)),*];
            const NULL_ERROR: d3d_wgpu::HResult = d3d_wgpu::HResult::E_INVALIDARG;
        }
    )*};
}
pub(super) use children;
