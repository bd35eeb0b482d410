//! What the objects of a device share: `GetDevice`, private data, and `IDirect3DResource9`.

use d3d_wgpu::d3d9::ResourceType;
use d3d_wgpu::{Error, HResult, Result};

use super::invalid;
use crate::com::*;

pub(super) const RESOURCE: Guid = Guid::new(0x05eec05d_8f7d_4362_b999_d1baf357c704);

/// A class that extends `IDirect3DResource8` or `IDirect3DResource9`, which have the same methods.
pub(crate) trait Resource: Class {
    const TYPE: ResourceType;

    fn set_priority(this: &Object<Self>, priority: u32) -> u32;
    fn get_priority(this: &Object<Self>) -> u32;
    fn pre_load(this: &Object<Self>);
}

/// Implements [`Resource`] by the handle's methods of the same names.
macro_rules! resources {
    ($($class:ty: $type:ident),*) => {$(
        impl Resource for $class {
            const TYPE: ResourceType = ResourceType::$type;

            fn set_priority(this: &Object<Self>, priority: u32) -> u32 {
                this.handle().set_priority(priority)
            }

            fn get_priority(this: &Object<Self>) -> u32 {
                this.handle().get_priority()
            }

            fn pre_load(this: &Object<Self>) {
                this.handle().pre_load();
            }
        }
    )*};
}
pub(crate) use resources;

/// A new reference to the wrapper of an object that has a count of its own. `relative` is its device or any object
/// of that.
pub(crate) fn wrap<C: Class<Handle: Handle> + Default>(relative: &Object<impl Class>, handle: &C::Handle) -> Ref<C> {
    Object::wrap(handle, || (Owner::Device(relative.root()), C::default()))
}

/// `IUnknown`, `GetDevice` and the private data.
pub(crate) const fn with_private_data<C: Class>() -> Extends<Extends<(), 3>, 4> {
    entries![unknown::<C>(); get_device, set_private_data, get_private_data, free_private_data]
}

/// `IDirect3DResource9`.
pub(crate) const fn resource<C: Resource>() -> Extends<Extends<Extends<(), 3>, 4>, 4> {
    entries![with_private_data::<C>(); C::set_priority, C::get_priority, Void(C::pre_load), get_type]
}

fn get_type<C: Resource>(_: &Object<C>) -> u32 {
    C::TYPE.0
}

pub(crate) fn get_device<C: Class>(this: &Object<C>, device: Interface) -> Result<()> {
    device.give(this.root().new_ref())
}

fn set_private_data<C: Class>(this: &Object<C>, key: In<Guid>, data: In<u8>, size: u32, flags: u32) -> Result<()> {
    const IS_INTERFACE: u32 = 1;
    let key = key.get()?;
    if flags & IS_INTERFACE == 0 {
        // SAFETY: the application gives the size of its data.
        let data = unsafe { data.slice(size as usize) }?;
        this.private_data().set_bytes(key, &data);
        crate::annotations::note_private_data(this, key, &data);
        return Ok(());
    }
    // SAFETY: with this flag the pointer is itself the interface.
    let object = unsafe { data.into_interface() }.filter(|_| size as usize == size_of::<Unknown>());
    let object = object.ok_or_else(|| invalid(format!("an interface must be a pointer, not null or {size} bytes")))?;
    this.private_data().set_interface(key, object);
    Ok(())
}

fn get_private_data<C: Class>(this: &Object<C>, key: In<Guid>, data: Out<u8>, size: InOut<u32>) -> Result<()> {
    let key = key.get()?;
    require_found(this.private_data().get(key, data, size, HResult::D3DERR_MOREDATA)?, key)
}

fn free_private_data<C: Class>(this: &Object<C>, key: In<Guid>) -> Result<()> {
    let key = key.get()?;
    require_found(this.private_data().remove(key), key)
}

fn require_found(found: bool, key: Guid) -> Result<()> {
    found.then_some(()).ok_or_else(|| Error::new(HResult::D3DERR_NOTFOUND, format!("there is no private data {key:?}")))
}
