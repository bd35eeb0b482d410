//! The `pSharedHandle` of Direct3D 9Ex: it asks for a resource to share, or names the application's own memory.

use std::ptr::NonNull;
use std::sync::atomic::{AtomicUsize, Ordering};

use d3d_wgpu::d3d9::{Format, Pool};
use d3d_wgpu::{Error, HResult, Result};

use super::invalid;
use crate::com::{Argument, InOut};

/// `HANDLE *`.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct Sharing(InOut<*mut u8>);

// SAFETY: a transparent wrapper of a pointer.
unsafe impl Argument for Sharing {}

impl Sharing {
    pub fn is_asked_for(self) -> bool {
        !self.0.is_null()
    }

    /// In the system pool, the handle is the address of the texels.
    pub fn own_memory(self, is_ex: bool, pool: Pool) -> Option<Address> {
        self.0.get().ok().and_then(NonNull::new).filter(|_| is_ex && pool == Pool::SystemMem).map(Address)
    }

    /// Makes a resource, and gives it a handle if one is asked for. wgpu shares nothing between devices, so no handle
    /// can be opened; but ANGLE, for one, asks for a handle with every pbuffer.
    pub fn share<T>(self, is_ex: bool, pool: Pool, make: impl FnOnce() -> Result<T>) -> Result<T> {
        static NEXT_HANDLE: AtomicUsize = AtomicUsize::new(0x4000_0002);
        let Ok(handle) = self.0.get() else { return make() };
        if !is_ex {
            return Err(Error::new(HResult::E_NOTIMPL, "only Direct3D 9Ex shares resources"));
        }
        match (pool, handle.is_null()) {
            (Pool::Default, true) => make().inspect(|_| {
                self.0.set_optional(std::ptr::without_provenance_mut(NEXT_HANDLE.fetch_add(4, Ordering::Relaxed)));
            }),
            (Pool::Default, false) => Err(Error::new(HResult::D3DERR_NOTAVAILABLE, "a share handle cannot be opened")),
            (Pool::SystemMem, true) => make(),
            _ => Err(invalid(format!("such a resource in {pool:?} cannot have a share handle"))),
        }
    }
}

/// Where the application keeps an image.
pub(super) struct Address(NonNull<u8>);

impl Address {
    /// Its rows have no padding.
    pub fn image(self, width: u32, height: u32, format: Format) -> Result<OwnMemory> {
        let bytes =
            format.row_bytes(width).zip(format.rows(height)).and_then(|(row, rows)| row.checked_mul(rows.into()));
        let bytes = bytes.and_then(|bytes| isize::try_from(bytes).ok());
        let bytes = bytes.ok_or_else(|| invalid(format!("no memory holds {width}x{height} of {format:?}")))?;
        Ok(OwnMemory(NonNull::slice_from_raw_parts(self.0, bytes as usize)))
    }
}

/// An image that Direct3D makes the application keep for as long as the resource lives.
pub(super) struct OwnMemory(NonNull<[u8]>);

// SAFETY: plain bytes, which the application must leave alone during the calls that use the resource.
unsafe impl Send for OwnMemory {}
// SAFETY: as above.
unsafe impl Sync for OwnMemory {}

impl AsRef<[u8]> for OwnMemory {
    fn as_ref(&self) -> &[u8] {
        // SAFETY: the application keeps the memory, and leaves it alone during a call.
        unsafe { self.0.as_ref() }
    }
}

impl AsMut<[u8]> for OwnMemory {
    fn as_mut(&mut self) -> &mut [u8] {
        // SAFETY: as above.
        unsafe { self.0.as_mut() }
    }
}
