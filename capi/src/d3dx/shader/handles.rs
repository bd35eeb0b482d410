//! `D3DXHANDLE`, which is a handle or a name, and the strings that descriptions point to.

use std::collections::HashSet;
use std::ffi::{CStr, CString};

use d3d_wgpu::Result;
use parking_lot::Mutex;

use crate::com::{Argument, In};
use crate::d3dx::text::string;

/// `D3DXHANDLE`.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(in crate::d3dx) struct HandleOrName(pub In<u8>);

// SAFETY: a transparent wrapper of a pointer.
unsafe impl Argument for HandleOrName {}

impl HandleOrName {
    pub fn is_null(self) -> bool {
        self.0.is_null()
    }

    pub fn address(self) -> usize {
        self.0.address()
    }

    pub fn name(self) -> Result<String> {
        string(self.0)
    }
}

/// The handles of a list of items. Each points to the item's path, after its number. So the owner finds the item at
/// once, and another effect, such as one in the same pool, takes the handle for a name.
#[derive(Default)]
pub(in crate::d3dx) struct Handles {
    text: Vec<u8>,
    offsets: Vec<usize>,
}

impl Handles {
    /// A longer path is left out, so that memory stays in line with the number of handles.
    pub const LONGEST_PATH: usize = 256;

    /// Handles move while items are added, so none may be given out before the last.
    pub fn add(&mut self, number: u32, path: &str) {
        self.text.extend(number.to_ne_bytes());
        self.offsets.resize(self.offsets.len().max(number as usize + 1), 0);
        self.offsets[number as usize] = self.text.len();
        self.text.extend(if path.len() <= Self::LONGEST_PATH { path.as_bytes() } else { b"" });
        self.text.push(0);
    }

    /// The handle of an item, or null.
    pub fn handle(&self, number: Option<u32>) -> usize {
        let offset = number.and_then(|number| self.offsets.get(number as usize));
        offset.map_or(0, |offset| self.text[*offset..].as_ptr().expose_provenance())
    }

    /// The item, if the handle is one of these.
    #[inline]
    pub fn number(&self, handle: HandleOrName) -> Option<u32> {
        let offset = handle.address().wrapping_sub(self.text.as_ptr().addr());
        let number = u32::from_ne_bytes(*self.text.get(..offset)?.last_chunk()?);
        (self.offsets.get(number as usize) == Some(&offset)).then_some(number)
    }
}

/// Terminated copies of strings, which last as long as this does.
#[derive(Default)]
pub(in crate::d3dx) struct Strings(Mutex<HashSet<CString>>);

impl Strings {
    /// The copy's address, or null.
    pub fn address<'a>(&self, text: impl Into<Option<&'a str>>) -> usize {
        let Some(Ok(text)) = text.into().map(CString::new) else { return 0 };
        let mut kept = self.0.lock();
        let address = kept.get(&text).map_or(text.as_c_str(), CString::as_c_str);
        let address = CStr::as_ptr(address).expose_provenance();
        kept.insert(text);
        address
    }
}
