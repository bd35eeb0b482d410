//! Buffers and textures.

use std::borrow::Cow;
use std::ops::Deref;
use std::sync::OnceLock;
use std::sync::atomic::{AtomicU32, Ordering};

use d3d_wgpu::d3d10::{self, Format, MapFlags, Mapped, ResourceDimension, SubresourceData, Texture2DDesc};
use d3d_wgpu::{HResult, Result};
use parking_lot::Mutex;

use super::child::{Child, ChildEntries, DEVICE_CHILD, child, create, invalid, wrap};
use super::{Device, decode, encode};
use crate::com::{
    Class, Extends, Guid, Hot, In, Interface, Object, Out, Ptr, Ref, Unknown, Void, Vtable, entries, handles, vtable,
};
use crate::dxgi::{ResourcePart, SurfacePart};

const RESOURCE: Guid = Guid::new(0x9b7e4c01_342c_4106_a19f_4f2704f689f0);
/// `DXGI_RESOURCE_PRIORITY_NORMAL`.
const NORMAL_PRIORITY: u32 = 0x7800_0000;
/// 14 levels of 512 layers.
const MOST_SUBRESOURCES: u32 = 14 * 512;

/// The class of one of the four kinds of resource.
pub(crate) trait Resource: Child<Handle: Deref<Target = d3d10::Resource>> {
    /// Its description, as that of a 2D texture, and its depth. A buffer is one row of bytes.
    fn extent(handle: &Self::Handle) -> (Texture2DDesc, u32);
    fn state(&self) -> &State;
}

pub(crate) struct State {
    maps: Mutex<Vec<(u32, Mapped)>>,
    /// Only kept: wgpu evicts nothing.
    pub eviction_priority: AtomicU32,
    /// The `DXGI_USAGE` that a swap chain adds to its buffers.
    pub buffer_usage: AtomicU32,
}

impl State {
    /// The address, the row pitch and the depth pitch.
    pub fn map(
        &self,
        resource: &d3d10::Resource,
        subresource: u32,
        map: u32,
        flags: u32,
    ) -> Result<(*mut u8, u32, u32)> {
        let mapped = resource.map(subresource, map.try_into()?, MapFlags::from_bits_retain(flags));
        let mut mapped = crate::platform::tried(self, mapped)?;
        let result = (mapped.as_mut_ptr(), mapped.row_pitch() as u32, mapped.depth_pitch() as u32);
        self.maps.lock().push((subresource, mapped));
        Ok(result)
    }

    pub fn unmap(&self, subresource: u32) {
        self.maps.lock().retain(|(mapped, _)| *mapped != subresource);
    }
}

macro_rules! resources {
    ($(
        $class:ident: $interface:literal, $words:literal, $map:expr, $unmap:expr, $get_desc:ident,
        |$desc:ident| { $($field:ident: $value:expr),* }, $depth:expr;
    )*) => {$(
        pub(super) struct $class {
            state: State,
            resource_part: OnceLock<Box<Object<ResourcePart<Self>>>>,
            surface_part: OnceLock<Box<Object<SurfacePart<Self>>>>,
        }

        handles!(d3d10::$class);

        impl Default for $class {
            fn default() -> Self {
                let state = State { maps: Mutex::default(), eviction_priority: NORMAL_PRIORITY.into(), buffer_usage: 0.into() };
                Self { state, resource_part: OnceLock::new(), surface_part: OnceLock::new() }
            }
        }

        impl Class for $class {
            type Handle = d3d10::$class;
            const VTABLE: Vtable = vtable![resource::<Self>(); $map, Void($unmap), Void($get_desc)];
            const INTERFACES: &[Guid] = &[DEVICE_CHILD, RESOURCE, Guid::new($interface)];
            const NULL_ERROR: HResult = HResult::E_INVALIDARG;

            fn query(this: &Object<Self>, interface: Guid) -> Option<Ref> {
                this.query_listed(interface)
                    .or_else(|| this.query_part(&this.resource_part, interface))
                    .or_else(|| is_surface(this).then(|| this.query_part(&this.surface_part, interface))?)
            }

            // A map holds its resource, which would then never go.
            fn on_last_release(this: &Object<Self>) {
                this.state.maps.lock().clear();
                if let Some(surface) = this.surface_part.get() {
                    surface.take_back_from_gdi();
                }
            }
        }

        impl Resource for $class {
            fn extent(handle: &d3d10::$class) -> (Texture2DDesc, u32) {
                let $desc = handle.get_desc();
                let (usage, bind_flags) = ($desc.usage, $desc.bind_flags);
                (Texture2DDesc { $($field: $value,)* usage, bind_flags, ..Default::default() }, $depth)
            }

            fn state(&self) -> &State {
                &self.state
            }
        }

        fn $get_desc(this: &Object<$class>, desc: Out<[u32; $words]>) {
            desc.set_optional(encode(this.handle().get_desc()));
        }
    )*};
}

resources! {
    Buffer: 0x9b7e4c02_342c_4106_a19f_4f2704f689f0, 5, Hot(map_buffer), Hot(unmap_buffer), buffer_desc,
    |it| { width: it.byte_width, height: 1, format: Format::R8Uint }, 1;

    Texture1D: 0x9b7e4c03_342c_4106_a19f_4f2704f689f0, 8, map::<Self, 0>, unmap, texture_1d_desc,
    |it| { width: it.width, height: 1, mip_levels: it.mip_levels, array_size: it.array_size, format: it.format }, 1;

    Texture2D: 0x9b7e4c04_342c_4106_a19f_4f2704f689f0, 11, map::<Self, 1>, unmap, texture_2d_desc,
    |it| {
        width: it.width, height: it.height, mip_levels: it.mip_levels, array_size: it.array_size, format: it.format,
        sample_desc: it.sample_desc
    }, 1;

    Texture3D: 0x9b7e4c05_342c_4106_a19f_4f2704f689f0, 9, map::<Self, 2>, unmap, texture_3d_desc,
    |it| { width: it.width, height: it.height, mip_levels: it.mip_levels, format: it.format }, it.depth;
}

fn is_surface<C: Resource>(this: &Object<C>) -> bool {
    let (desc, _) = C::extent(this.handle());
    this.handle().get_type() != ResourceDimension::Texture3D && desc.mip_levels == 1 && desc.array_size == 1
}

/// A new reference to the wrapper of a resource of any kind.
pub(crate) fn wrap_resource(device: Unknown, resource: &d3d10::Resource) -> Option<Ref> {
    Some(match resource.get_type() {
        ResourceDimension::Buffer => wrap::<Buffer>(device, &resource.to_buffer()?).erase(),
        ResourceDimension::Texture1D => wrap::<Texture1D>(device, &resource.to_texture_1d()?).erase(),
        ResourceDimension::Texture2D => wrap::<Texture2D>(device, &resource.to_texture_2d()?).erase(),
        ResourceDimension::Texture3D => wrap::<Texture3D>(device, &resource.to_texture_3d()?).erase(),
    })
}

/// A new reference to the wrapper of a swap chain's buffer, which has this `DXGI_USAGE` beside that of its views.
pub(crate) fn wrap_back_buffer(device: Unknown, buffer: &d3d10::Texture2D, usage: u32) -> Ref {
    let wrapper = wrap::<Texture2D>(device, buffer);
    wrapper.state.buffer_usage.store(usage, Ordering::Relaxed);
    wrapper.erase()
}

/// What an `ID3D10Resource *` points to, and its extent.
#[inline]
pub(super) fn resource_and_extent<'call>(pointer: Ptr) -> Result<(&'call d3d10::Resource, (Texture2DDesc, u32))> {
    #[inline]
    fn typed<'call, C: Resource>(pointer: Ptr) -> Option<(&'call d3d10::Resource, (Texture2DDesc, u32))> {
        pointer.downcast::<C>().map(|object| (&**object.handle(), C::extent(object.handle())))
    }
    let found = typed::<Buffer>(pointer).or_else(|| typed::<Texture2D>(pointer));
    let found = found.or_else(|| typed::<Texture3D>(pointer)).or_else(|| typed::<Texture1D>(pointer));
    found.ok_or_else(|| invalid("the pointer is not to a resource".into()))
}

pub(super) fn resource_of<'call>(pointer: Ptr) -> Result<&'call d3d10::Resource> {
    resource_and_extent(pointer).map(|(resource, _)| resource)
}

const fn resource<C: Resource>() -> Extends<ChildEntries, 3> {
    entries![child::<C>(); Void(get_type), Void(set_eviction_priority), get_eviction_priority]
}

fn get_type<C: Resource>(this: &Object<C>, dimension: Out<u32>) {
    dimension.set_optional(this.handle().get_type() as u32);
}

fn set_eviction_priority<C: Resource>(this: &Object<C>, priority: u32) {
    this.state().eviction_priority.store(priority, Ordering::Relaxed);
}

fn get_eviction_priority<C: Resource>(this: &Object<C>) -> u32 {
    this.state().eviction_priority.load(Ordering::Relaxed)
}

/// `D3D10_MAPPED_TEXTURE2D` has one pitch and `D3D10_MAPPED_TEXTURE3D` two; a bare pointer has none.
#[derive(Clone, Copy)]
#[repr(C)]
struct Mapping<const PITCHES: usize>(*mut u8, [u32; PITCHES]);

fn map<C: Resource, const N: usize>(
    this: &Object<C>,
    subresource: u32,
    map: u32,
    flags: u32,
    out: Out<Mapping<N>>,
) -> Result<()> {
    out.set(Mapping(std::ptr::null_mut(), [0; N]))?;
    let (address, row_pitch, depth_pitch) = this.state().map(this.handle(), subresource, map, flags)?;
    out.set(Mapping(address, std::array::from_fn(|index| [row_pitch, depth_pitch][index])))
}

fn map_buffer(this: &Object<Buffer>, mode: u32, flags: u32, out: Out<Mapping<0>>) -> Result<()> {
    map(this, 0, mode, flags, out)
}

fn unmap_buffer(this: &Object<Buffer>) {
    unmap(this, 0);
}

fn unmap<C: Resource>(this: &Object<C>, subresource: u32) {
    this.state().unmap(subresource);
}

/// `D3D10_SUBRESOURCE_DATA`.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct InitialData(pub In<u8>, pub u32, pub u32);

impl InitialData {
    /// The bytes of an image of this format and size.
    ///
    /// # Safety
    /// Direct3D must require such an image of the application, or refuse the call before it reads the result.
    #[inline]
    pub unsafe fn bytes<'call>(self, format: Format, size: [u32; 3]) -> Result<&'call [u8]> {
        let length = format.image_span(size, self.1, self.2).and_then(|length| usize::try_from(length).ok());
        // SAFETY: the caller vouches for the image.
        match unsafe { self.0.slice(length.unwrap_or(0)) }? {
            Cow::Borrowed(bytes) => Ok(bytes),
            Cow::Owned(_) => unreachable!("bytes are always aligned"),
        }
    }
}

pub(super) fn level_size(size: [u32; 3], level: u32) -> [u32; 3] {
    size.map(|side| side.checked_shr(level).unwrap_or(0).max(1))
}

/// `None` for a null pointer.
fn initial_data<'call>(
    data: In<InitialData>,
    format: Format,
    size: [u32; 3],
    levels: u32,
    layers: u32,
) -> Result<Option<Vec<SubresourceData<'call>>>> {
    if data.is_null() {
        return Ok(None);
    }
    let all_levels = size.into_iter().fold(1, u32::max).ilog2() + 1;
    let levels = if levels == 0 { all_levels } else { levels };
    // A description that cannot be valid says nothing about the array, and is refused without it.
    let count = levels.checked_mul(layers).filter(|count| levels <= all_levels && *count <= MOST_SUBRESOURCES);
    // SAFETY: Direct3D requires an entry for each subresource.
    let entries = unsafe { data.slice(count.unwrap_or(0) as usize) }?;
    let images = (0..).zip(entries.iter()).map(|(index, entry)| {
        // SAFETY: and in each, that subresource's image.
        Ok(SubresourceData::new(unsafe { entry.bytes(format, level_size(size, index % levels)) }?, entry.1, entry.2))
    });
    images.collect::<Result<_>>().map(Some)
}

pub(super) fn create_buffer(
    this: &Object<Device>,
    desc: In<[u32; 5]>,
    data: In<InitialData>,
    out: Interface,
) -> Result<HResult> {
    create::<Buffer>(this, out, |device| {
        let desc: d3d10::BufferDesc = decode(desc.get()?)?;
        let data = initial_data(data, Format::R8Uint, [desc.byte_width, 1, 1], 1, 1)?;
        device.create_buffer(&desc, data.map(|data| data[0].sys_mem))
    })
}

macro_rules! create_textures {
    ($($class:ident: $method:ident, $type:ident, $words:literal, |$desc:ident| $size:expr, $layers:expr;)*) => {$(
        pub(super) fn $method(this: &Object<Device>, desc: In<[u32; $words]>, data: In<InitialData>, out: Interface) -> Result<HResult> {
            create::<$class>(this, out, |device| {
                let $desc: d3d10::$type = decode(desc.get()?)?;
                device.$method(&$desc, initial_data(data, $desc.format, $size, $desc.mip_levels, $layers)?.as_deref())
            })
        }
    )*};
}

create_textures! {
    Texture1D: create_texture_1d, Texture1DDesc, 8, |it| [it.width, 1, 1], it.array_size;
    Texture2D: create_texture_2d, Texture2DDesc, 11, |it| [it.width, it.height, 1], it.array_size;
    Texture3D: create_texture_3d, Texture3DDesc, 9, |it| [it.width, it.height, it.depth], 1;
}
