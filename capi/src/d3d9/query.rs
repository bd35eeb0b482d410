//! `IDirect3DQuery9` and `IDirect3DStateBlock9`.

use d3d_wgpu::d3d9::*;
use d3d_wgpu::{HResult, Result};

use super::INVALID_CALL;
use super::child::get_device;
use super::device::Device9;
use crate::com::*;

#[derive(Default)]
pub(super) struct Query9;

impl Class for Query9 {
    type Handle = Query;
    const VTABLE: Vtable = vtable![unknown::<Self>(); get_device, get_type, get_data_size, issue, get_data];
    const INTERFACES: &[Guid] = &[Guid::new(0xd9771460_a695_4f26_bbd3_27b840b541cc)];
    const NULL_ERROR: HResult = INVALID_CALL;
}

fn get_type(this: &Object<Query9>) -> u32 {
    this.handle().get_type().0
}

fn get_data_size(this: &Object<Query9>) -> u32 {
    this.handle().get_data_size()
}

fn issue(this: &Object<Query9>, flags: IssueFlags) -> Result<()> {
    this.handle().issue(flags)
}

fn get_data(this: &Object<Query9>, data: Out<u8>, size: u32, flags: GetDataFlags) -> Result<HResult> {
    let size = if data.is_null() { 0 } else { size as usize };
    // SAFETY: the application gives the size of its buffer.
    let is_ready = this.handle().get_data_raw(unsafe { data.bytes(size) }?, flags)?;
    if !is_ready {
        crate::platform::waiting::not_ready(this);
    }
    Ok(if is_ready { HResult::S_OK } else { HResult::S_FALSE })
}

#[derive(Default)]
pub(super) struct StateBlock9;

impl Class for StateBlock9 {
    type Handle = StateBlock;
    const VTABLE: Vtable = vtable![unknown::<Self>(); get_device, capture, apply];
    const INTERFACES: &[Guid] = &[Guid::new(0xb07c4fe5_310d_4ba8_a23c_4f0f206f218b)];
    const NULL_ERROR: HResult = INVALID_CALL;
}

fn capture(this: &Object<StateBlock9>) -> Result<()> {
    this.handle().capture(&this.device::<Device9>().lock())
}

fn apply(this: &Object<StateBlock9>) -> Result<()> {
    this.handle().apply(&mut this.device::<Device9>().lock())
}
