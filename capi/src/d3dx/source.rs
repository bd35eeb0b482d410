//! Where the functions that end in `FromFile`, `FromFileInMemory` and `FromResource` get their bytes.

use std::borrow::Cow;

use d3d_wgpu::{Error, Result};
use d3dx::error::D3DXERR_INVALIDDATA;

use super::text::{Unit, path};
use crate::com::In;
use crate::d3d9::invalid;

pub(super) type Bytes<'call> = Result<Cow<'call, [u8]>>;

pub(super) fn file<'call, U: Unit>(name: In<U>) -> Bytes<'call> {
    Ok(d3dx::file::read(path(name)?)?.into())
}

pub(super) fn memory<'call>(data: In<u8>, size: u32) -> Bytes<'call> {
    if size == 0 {
        return Err(invalid("the file in memory has no bytes"));
    }
    // SAFETY: the application gives the size of its data.
    unsafe { data.slice(size as usize) }
}

/// An `RT_RCDATA` resource, or else an `RT_BITMAP`, which is a DIB. `name` may be a number.
#[cfg(windows)]
pub(super) fn resource<'call, U: Unit>(module: usize, name: In<U>) -> Bytes<'call> {
    use windows_sys::Win32::System::LibraryLoader::{FindResourceW, LoadResource, LockResource, SizeofResource};

    const KINDS: [usize; 2] = [10, 2];
    // SAFETY: `In` is a transparent wrapper of a pointer.
    let number = unsafe { std::mem::transmute::<In<U>, usize>(name) };
    let text = (number > 0xFFFF).then(|| super::text::string(name)).transpose()?;
    let wide = text.map(|text| u16::encode(&(text + "\0")));
    let name = wide.as_ref().map_or(number as *const u16, |wide| wide.as_ptr());
    // SAFETY: the name is a number or terminated, and a resource stays mapped for as long as its module.
    unsafe {
        let mut found = KINDS.into_iter().map(|kind| FindResourceW(module as _, name, kind as _));
        let found = found.find(|found| !found.is_null());
        let found = found.ok_or_else(|| Error::new(D3DXERR_INVALIDDATA, "the module has no such resource"))?;
        let data = LockResource(LoadResource(module as _, found));
        if data.is_null() {
            return Err(Error::new(D3DXERR_INVALIDDATA, "the resource cannot be loaded"));
        }
        Ok(std::slice::from_raw_parts(data.cast::<u8>(), SizeofResource(module as _, found) as usize).into())
    }
}

#[cfg(not(windows))]
pub(super) fn resource<'call, U: Unit>(_module: usize, _name: In<U>) -> Bytes<'call> {
    Err(Error::new(D3DXERR_INVALIDDATA, "only Windows has resources: load the data from a file or from memory"))
}
