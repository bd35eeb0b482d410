//! The DXGI interfaces of Direct3D 10's device and resources.

use std::marker::PhantomData;
use std::sync::atomic::{AtomicI32, Ordering::Relaxed};

use d3d_wgpu::d3d10::{BindFlags, BufferUsage, GdiPixels, Map, SampleDesc, Texture2DDesc, Usage};
use parking_lot::Mutex;

use super::*;
use crate::com::{Bool, Ref, Vtable, vtable};
use crate::d3d10::{Device, Resource, encode, wrap_resource};
use crate::platform::{Bitmap, DeviceContext};

pub(super) const DEVICE: Guid = Guid::new(0x54ec77fa_1377_44e6_8c32_88fd5f44c84c);
const SURFACE: Guid = Guid::new(0xcafcb56c_6ac3_4889_bf47_9e23bbd260ec);
const USAGES: [(BufferUsage, BindFlags); 2] = [
    (BufferUsage::SHADER_INPUT, BindFlags::SHADER_RESOURCE),
    (BufferUsage::RENDER_TARGET_OUTPUT, BindFlags::RENDER_TARGET),
];

/// `IDXGIDevice1`.
#[derive(Default)]
pub(crate) struct DevicePart {
    /// Only kept.
    thread_priority: AtomicI32,
}

/// `IDXGIResource`.
#[derive(Default)]
pub(crate) struct ResourcePart<C>(PhantomData<C>);

/// `IDXGISurface1`.
#[derive(Default)]
pub(crate) struct SurfacePart<C> {
    /// The context goes before the pixels that it draws on.
    gdi: Mutex<Option<(DeviceContext, GdiPixels)>>,
    container: PhantomData<C>,
}

impl<C> SurfacePart<C> {
    /// Keeps what GDI has drawn. Returns whether it had the surface.
    pub fn take_back_from_gdi(&self) -> bool {
        let lent = self.gdi.lock().take();
        lent.is_some()
    }
}

macro_rules! parts {
    ($(impl$(<$container:ident>)? for $class:ty: $base:ident, [$($interface:expr),*], [$($method:expr),*], |$this:ident| $parent:expr;)*) => {$(
        impl$(<$container: Resource>)? Class for $class {
            type Handle = ();
            const VTABLE: Vtable = vtable![$base::<Self>(); $($method),*];
            const INTERFACES: &[Guid] = &[OBJECT, $($interface),*];
            const NULL_ERROR: HResult = HResult::E_INVALIDARG;

            fn query(this: &Object<Self>, interface: Guid) -> Option<Ref> {
                this.parent().query(interface).ok()
            }
        }

        impl$(<$container: Resource>)? DxgiObject for $class {
            fn dxgi_parent($this: &Object<Self>) -> Option<Unknown> {
                Some($parent)
            }
        }
    )*};
}

parts! {
    impl for DevicePart: object, [DEVICE, Guid::new(0x77db970f_6276_48ba_ba28_070143b4392c)],
    [get_adapter, create_surface, query_residency, set_thread_priority, get_thread_priority, set_latency, get_latency],
    |this| this.device::<Device>().adapter.as_unknown();

    impl<C> for ResourcePart<C>: sub_object, [DEVICE_SUB_OBJECT, Guid::new(0x035f3ab4_482e_4e50_b41f_8a7f8bd8960b)],
    [get_shared_handle, get_usage, set_eviction_priority, get_eviction_priority],
    |this| this.root();

    impl<C> for SurfacePart<C>: sub_object, [DEVICE_SUB_OBJECT, SURFACE, Guid::new(0x4ae63092_6327_4c1b_80ae_bfe12ea32b86)],
    [get_desc, map, unmap, get_dc, release_dc],
    |this| this.root();
}

fn get_adapter(this: &Object<DevicePart>, out: Interface) -> Result<()> {
    out.give(this.device::<Device>().adapter.clone())
}

fn create_surface(
    this: &Object<DevicePart>,
    desc: In<[u32; 5]>,
    count: u32,
    usage: u32,
    _shared: usize,
    out: Interface,
) -> Result<()> {
    let ([width, height, format, samples, quality], out) = (desc.get()?, out.required()?);
    let wanted = USAGES.into_iter().filter(|(bit, _)| usage & bit.bits() != 0);
    let (sample_desc, bind_flags) = (SampleDesc { count: samples, quality }, wanted.map(|(_, bind)| bind).collect());
    let desc =
        Texture2DDesc { width, height, format: format.try_into()?, sample_desc, bind_flags, ..Default::default() };
    let textures = (0..count).map(|_| this.device::<Device>().shared.create_texture_2d(&desc, None));
    for (index, texture) in textures.collect::<Result<Vec<_>>>()?.iter().enumerate() {
        let surface =
            wrap_resource(this.root(), texture).map(|texture| texture.as_unknown().query(SURFACE)).transpose()?;
        // SAFETY: the application gives the count.
        unsafe { out.element(index) }.give(surface)?;
    }
    Ok(())
}

/// wgpu evicts nothing.
fn query_residency(_: &Object<DevicePart>, _resources: usize, residency: Out<u32>, count: u32) -> Result<()> {
    const FULLY_RESIDENT: u32 = 1;
    // SAFETY: the application gives the count.
    (0..count as usize).try_for_each(|index| unsafe { residency.element(index) }.set(FULLY_RESIDENT))
}

fn set_thread_priority(this: &Object<DevicePart>, priority: i32) -> HResult {
    if !(-7..=7).contains(&priority) {
        return HResult::E_INVALIDARG;
    }
    this.thread_priority.store(priority, Relaxed);
    HResult::S_OK
}

fn get_thread_priority(this: &Object<DevicePart>, priority: Out<i32>) -> Result<()> {
    priority.set(this.thread_priority.load(Relaxed))
}

fn set_latency(this: &Object<DevicePart>, frames: u32) -> HResult {
    if frames > 16 {
        return INVALID_CALL;
    }
    this.device::<Device>().shared.engine().set_maximum_frame_latency(frames);
    HResult::S_OK
}

fn get_latency(this: &Object<DevicePart>, frames: Out<u32>) -> Result<()> {
    let frames = frames.required().map_err(|_| invalid_call("there is no room for the latency"))?;
    frames.set(this.device::<Device>().shared.engine().maximum_frame_latency())
}

/// Resources cannot be shared, and one that is not has a null handle.
fn get_shared_handle<C: Resource>(_: &Object<ResourcePart<C>>, handle: Out<usize>) -> Result<()> {
    handle.set(0)
}

fn get_usage<C: Resource>(this: &Object<ResourcePart<C>>, usage: Out<u32>) -> Result<()> {
    let (desc, _) = C::extent(this.container::<C>().handle());
    let bits = USAGES.into_iter().filter(|(_, bind)| desc.bind_flags.contains(*bind)).map(|(bit, _)| bit);
    usage.set(bits.collect::<BufferUsage>().bits() | this.container::<C>().state().buffer_usage.load(Relaxed))
}

fn set_eviction_priority<C: Resource>(this: &Object<ResourcePart<C>>, priority: u32) {
    this.container::<C>().state().eviction_priority.store(priority, Relaxed);
}

fn get_eviction_priority<C: Resource>(this: &Object<ResourcePart<C>>, priority: Out<u32>) -> Result<()> {
    priority.set(this.container::<C>().state().eviction_priority.load(Relaxed))
}

fn get_desc<C: Resource>(this: &Object<SurfacePart<C>>, out: Out<[u32; 5]>) -> Result<()> {
    let (desc, _) = C::extent(this.container::<C>().handle());
    let [count, quality] = encode(desc.sample_desc);
    out.set([desc.width, desc.height, desc.format as u32, count, quality])
}

/// `DXGI_MAPPED_RECT`.
#[derive(Clone, Copy)]
#[repr(C)]
struct MappedRect(u32, *mut u8);

/// `DXGI_MAP_READ` and `DXGI_MAP_WRITE` add up to Direct3D's modes; a dynamic texture is only ever discarded.
fn map<C: Resource>(this: &Object<SurfacePart<C>>, out: Out<MappedRect>, flags: u32) -> Result<()> {
    let (resource, out) = (this.container::<C>(), out.required()?);
    let dynamic = C::extent(resource.handle()).0.usage == Usage::Dynamic;
    let mode = if dynamic && flags & !2 == 4 { Map::WriteDiscard as u32 } else { flags };
    let (address, pitch, _) = resource.state().map(resource.handle(), 0, mode, 0)?;
    out.set(MappedRect(pitch, address))
}

fn unmap<C: Resource>(this: &Object<SurfacePart<C>>) {
    this.container::<C>().state().unmap(0);
}

fn get_dc<C: Resource>(this: &Object<SurfacePart<C>>, discard: Bool, out: Out<usize>) -> Result<()> {
    out.set(0)?;
    let mut lent = this.gdi.lock();
    let texture = this.container::<C>().handle().to_texture_2d().filter(|_| lent.is_none());
    let texture = texture.ok_or_else(|| invalid_call("GDI has the surface already, or it is no 2D texture"))?;
    let (mut pixels, Texture2DDesc { width, height, .. }) = (texture.get_dc(discard.get())?, texture.get_desc());
    let format = d3d_wgpu::d3d9::Format::A8R8G8B8.0;
    // SAFETY: the pixels are on the heap, and are kept for longer than the context.
    let context =
        unsafe { DeviceContext::new(Bitmap { bits: pixels.as_mut_ptr(), width, height, pitch: 4 * width, format }) };
    let context = context.ok_or_else(|| invalid_call("GDI has no context for the surface"))?;
    out.set(lent.insert((context, pixels)).0.handle())
}

/// The dirty rectangle only lets Direct3D do less.
fn release_dc<C: Resource>(this: &Object<SurfacePart<C>>, _dirty: usize) -> Result<()> {
    this.take_back_from_gdi().then_some(()).ok_or_else(|| invalid_call("GDI does not have the surface"))
}
