//! `ID3DXBuffer`.

use std::cell::Cell;

use d3d_wgpu::{Error, HResult, Result};

use super::exports;
use crate::com::*;
use crate::d3d9::INVALID_CALL;

pub(super) struct Buffer {
    /// Words, so that tokens and doubles in it are aligned. The application may write to them.
    words: Box<[Cell<u64>]>,
    size: u32,
}

impl Class for Buffer {
    type Handle = ();
    const VTABLE: Vtable = vtable![
        unknown::<Self>();
        |this: &Object<Self>| this.words.as_ptr().expose_provenance(),
        |this: &Object<Self>| this.size as usize,
    ];
    /// Direct3D 9's, which `ID3DBlob` shares, and Direct3D 8's.
    const INTERFACES: &[Guid] =
        &[Guid::new(0x8ba5fb08_5195_40e2_ac58_0d989c3a0102), Guid::new(0x932e6a7e_c68e_45dd_a7bf_53d19c86db1f)];
    const NULL_ERROR: HResult = INVALID_CALL;
}

impl Buffer {
    /// A buffer with a copy of `bytes`.
    pub fn create(bytes: &[u8]) -> Ref<Self> {
        let mut words = vec![0_u64; bytes.len().div_ceil(8)];
        bytemuck::cast_slice_mut(&mut words)[..bytes.len()].copy_from_slice(bytes);
        Self::of_words(words, bytes.len() as u32)
    }

    fn of_words(words: Vec<u64>, size: u32) -> Ref<Self> {
        Object::create(Self { words: words.into_iter().map(Cell::new).collect(), size })
    }
}

fn create_zeroed(size: usize, buffer: Interface) -> Result<()> {
    let buffer = buffer.required()?;
    let no_room = || Error::new(HResult::E_OUTOFMEMORY, format!("there is no room for {size} bytes"));
    let small_size = u32::try_from(size).map_err(|_| no_room())?;
    let words = bytemuck::try_zeroed_vec(size.div_ceil(8)).map_err(|()| no_room())?;
    buffer.give(Buffer::of_words(words, small_size))
}

exports! {
    fn D3DXCreateBuffer(size: u32, buffer: Interface) {
        create_zeroed(size as usize, buffer)
    }

    fn D3DCreateBlob(size: usize, blob: Interface) {
        create_zeroed(size, blob)
    }

    fn D3D10CreateBlob(size: usize, blob: Interface) {
        create_zeroed(size, blob)
    }
}
