//! The pointers that the application passes. Nothing here assumes that they are aligned.

use std::borrow::Cow;

use bytemuck::Pod;
use d3d_wgpu::{Error, HResult, Result};

use super::{Argument, Class, Ptr, Ref, Unknown};

/// A `BOOL`: any value but 0 is true.
#[derive(Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(transparent)]
pub(crate) struct Bool(u32);

impl Bool {
    pub fn get(self) -> bool {
        self.0 != 0
    }
}

impl From<bool> for Bool {
    fn from(value: bool) -> Self {
        Self(value.into())
    }
}

impl From<Bool> for bool {
    fn from(value: Bool) -> Self {
        value.get()
    }
}

/// `const T *`.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct In<T>(*const T);

/// `T *`, for a result.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Out<T>(*mut T);

/// `T *`, for a value that the call reads and corrects.
pub(crate) type InOut<T> = Out<T>;

/// `IUnknown **` or `void **`, for an object that the application must release.
pub(crate) type Interface = Out<Option<Unknown>>;

// SAFETY: a transparent wrapper of an integer.
unsafe impl Argument for Bool {}
// SAFETY: a transparent wrapper of a pointer.
unsafe impl<T> Argument for In<T> {}
// SAFETY: a transparent wrapper of a pointer.
unsafe impl<T> Argument for Out<T> {}

#[cold]
pub(super) fn null() -> Error {
    Error::new(HResult::E_POINTER, "a pointer that is required is null")
}

impl<T: Copy> In<T> {
    pub fn is_null(self) -> bool {
        self.0.is_null()
    }

    /// For a handle, or a result that points into the application's own data.
    pub fn address(self) -> usize {
        self.0.expose_provenance()
    }

    /// The same address, for a pointer whose type another argument gives.
    #[cfg(feature = "d3dx")]
    pub fn cast<U>(self) -> In<U> {
        In(self.0.cast())
    }

    /// The value, for an argument that may be null.
    #[inline]
    pub fn optional(self) -> Option<T> {
        // SAFETY: the application passes null or a `T`.
        (!self.is_null()).then(|| unsafe { self.0.read_unaligned() })
    }

    #[inline]
    pub fn get(self) -> Result<T> {
        self.optional().ok_or_else(null)
    }

    /// The elements of an array; null will do for none. They are copied only if they are misaligned.
    ///
    /// # Safety
    /// Direct3D must require `count` elements of the application, and the result must not outlive the call.
    #[inline]
    pub unsafe fn slice<'call>(self, count: usize) -> Result<Cow<'call, [T]>> {
        if count == 0 {
            Ok(Cow::Borrowed(&[]))
        } else if self.is_null() || count > isize::MAX as usize / size_of::<T>() {
            Err(null())
        } else if self.0.is_aligned() {
            // SAFETY: the caller vouches for the length.
            Ok(Cow::Borrowed(unsafe { std::slice::from_raw_parts(self.0, count) }))
        } else {
            // SAFETY: as above.
            Ok(unsafe { self.elements() }?.take(count).collect())
        }
    }

    /// The elements of an array whose end is marked within it.
    ///
    /// # Safety
    /// The iterator must not be advanced past the end.
    pub unsafe fn elements(self) -> Result<impl Iterator<Item = T>> {
        let first = (!self.is_null()).then_some(self.0).ok_or_else(null)?;
        // SAFETY: the caller stops at the end.
        Ok((0..).map(move |index| unsafe { first.add(index).read_unaligned() }))
    }
}

impl<T: Copy> Out<T> {
    pub fn is_null(self) -> bool {
        self.0.is_null()
    }

    /// Fails for null; for calls that must fail before they have an effect.
    #[inline]
    pub fn required(self) -> Result<Self> {
        if self.is_null() { Err(null()) } else { Ok(self) }
    }

    /// Stores a result that the application may decline with null.
    #[inline]
    pub fn set_optional(self, value: T) {
        if !self.is_null() {
            // SAFETY: the application passes null or room for a `T`.
            unsafe { self.0.write_unaligned(value) }
        }
    }

    #[inline]
    pub fn set(self, value: T) -> Result<()> {
        self.required().map(|out| out.set_optional(value))
    }

    /// What the application put there.
    pub fn get(self) -> Result<T> {
        In(self.0).get()
    }

    /// For a structure that points into its own buffer.
    pub fn address(self) -> usize {
        self.0.expose_provenance()
    }

    /// The same address, for a `void *` whose type another argument gives.
    pub fn cast<U>(self) -> Out<U> {
        Out(self.0.cast())
    }

    /// One element of an array. Null stays null.
    ///
    /// # Safety
    /// Direct3D must require more than `index` elements of the application.
    pub unsafe fn element(self, index: usize) -> Self {
        // SAFETY: the caller vouches for the length.
        if self.is_null() { self } else { Self(unsafe { self.0.add(index) }) }
    }

    /// Fills the start of an array.
    ///
    /// # Safety
    /// Direct3D must require room for `values` of the application.
    pub unsafe fn set_slice(self, values: &[T]) -> Result<()>
    where
        T: Pod,
    {
        let bytes: &[u8] = bytemuck::cast_slice(values);
        if !bytes.is_empty() {
            // SAFETY: the caller vouches for the length.
            unsafe { self.required()?.0.cast::<u8>().copy_from(bytes.as_ptr(), bytes.len()) }
        }
        Ok(())
    }
}

impl Interface {
    /// Stores null, as most calls do before they can fail.
    pub fn cleared(self) -> Result<Self> {
        self.set(None).map(|()| self)
    }

    /// Hands a reference, or null, to the application.
    pub fn give<C>(self, object: impl Into<Option<Ref<C>>>) -> Result<()> {
        self.required()?.set(object.into().map(Ref::into_raw))
    }
}

impl Out<u8> {
    /// A buffer to write to; null will do for an empty one.
    ///
    /// # Safety
    /// Direct3D must require `size` bytes of the application, and the result must not outlive the call.
    pub unsafe fn bytes<'call>(self, size: usize) -> Result<&'call mut [u8]> {
        let size = size.min(isize::MAX as usize);
        // SAFETY: the caller vouches for the length.
        Ok(if size == 0 { &mut [] } else { unsafe { std::slice::from_raw_parts_mut(self.required()?.0, size) } })
    }
}

impl In<u8> {
    /// A `void *` as the interface pointer that a flag says it is.
    ///
    /// # Safety
    /// It must be null or a COM object.
    pub unsafe fn into_interface(self) -> Option<Unknown> {
        // SAFETY: both are nullable pointers.
        unsafe { std::mem::transmute(self.0) }
    }
}

impl<C: Class> In<Ptr<C>> {
    /// The handles behind an array of interface pointers.
    ///
    /// # Safety
    /// As for [`slice`](Self::slice).
    pub unsafe fn handles<'call>(self, count: usize) -> Result<impl Iterator<Item = Result<Option<&'call C::Handle>>>> {
        // SAFETY: the caller vouches for the length.
        let pointers = unsafe { self.slice(count) }?;
        Ok((0..count).map(move |index| pointers[index].optional_handle()))
    }
}
