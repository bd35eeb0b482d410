//! Vtables, and the boundary that every call crosses.

use std::any::type_name;
use std::panic::{AssertUnwindSafe, catch_unwind};

use d3d_wgpu::{Error, HResult, Result};

use super::{Class, Object};

/// The address of one `extern "system"` method.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Entry(pub(super) *const ());

/// An interface's methods after those of its base.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Extends<Base, const N: usize>(pub Base, pub [Entry; N]);

/// What the first word of a COM object points to.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Vtable(*const Entry);

impl Vtable {
    pub const fn new<Base, const N: usize>(entries: &'static Extends<Base, N>) -> Self {
        Self(std::ptr::from_ref(entries).cast())
    }
}

/// `entries![base; method, ...]`: the methods of an interface that others extend.
macro_rules! entries {
    ($base:expr; $($method:expr),* $(,)?) => {
        $crate::com::Extends($base, [$($crate::com::entry::<C, _, _>($method)),*])
    };
}

/// `vtable![base; method, ...]`: the vtable of the class being implemented. The innermost base is
/// [`unknown`](super::unknown).
macro_rules! vtable {
    ($base:expr; $($method:expr),* $(,)?) => {
        $crate::com::Vtable::new(&const { $crate::com::Extends($base, [$($crate::com::entry::<Self, _, _>($method)),*]) })
    };
}

pub(crate) use {entries, vtable};

/// A type that C passes by value, and for which every bit pattern is a value.
///
/// # Safety
/// It must be a 32-bit integer, a float or a pointer, or a transparent wrapper of one.
pub(crate) unsafe trait Argument {}

// SAFETY: these are the primitives that the trait names.
unsafe impl Argument for u32 {}
// SAFETY: as above.
unsafe impl Argument for i32 {}
// SAFETY: as above.
unsafe impl Argument for f32 {}
// SAFETY: as above.
unsafe impl Argument for usize {}
// SAFETY: C's `UINT8` has a slot of its own, like every other argument.
unsafe impl Argument for u8 {}

/// What a method can return. A `void` method may return any but a float, since C then ignores the register.
pub(crate) trait Return {
    type Raw;
    const AFTER_PANIC: Self::Raw;

    /// `null_error` replaces the `E_POINTER` that the pointer types raise.
    fn into_raw(self, method: &'static str, null_error: HResult) -> Self::Raw;
}

macro_rules! plain_returns {
    ($($type:ty => $raw:ty, $after_panic:expr, $convert:expr;)*) => {$(
        impl Return for $type {
            type Raw = $raw;
            const AFTER_PANIC: $raw = $after_panic;

            #[inline]
            fn into_raw(self, _: &'static str, _: HResult) -> $raw {
                $convert(self)
            }
        }
    )*};
}

plain_returns! {
    () => u32, HResult::E_FAIL.0, |()| HResult::S_OK.0;
    HResult => u32, HResult::E_FAIL.0, |code: HResult| code.0;
    bool => u32, 0, u32::from;
    u32 => u32, 0, std::convert::identity;
    f32 => f32, 0.0, std::convert::identity;
    usize => usize, 0, std::convert::identity;
    Option<super::Unknown> => Option<super::Unknown>, None, std::convert::identity;
}

impl<T: Return<Raw = u32>> Return for Result<T> {
    type Raw = u32;
    const AFTER_PANIC: u32 = T::AFTER_PANIC;

    #[inline]
    fn into_raw(self, method: &'static str, null_error: HResult) -> u32 {
        match self {
            Ok(value) => value.into_raw(method, null_error),
            Err(error) => refuse(error, method, null_error),
        }
    }
}

#[cold]
fn refuse(error: Error, method: &str, null_error: HResult) -> u32 {
    let code = if error.code() == HResult::E_POINTER { null_error } else { error.code() };
    log::info!("{method} returns {code}: {}", error.message());
    code.0
}

/// Runs the body of a method or an exported function. A panic stops here.
#[inline]
pub(crate) fn guard<R: Return>(name: &'static str, null_error: HResult, body: impl FnOnce() -> R) -> R::Raw {
    catch_unwind(AssertUnwindSafe(|| body().into_raw(name, null_error))).unwrap_or(R::AFTER_PANIC)
}

/// A function that can be a method of the class `C`.
pub(crate) trait Method<C, Signature>: Copy {
    const ENTRY: Entry;
}

/// The vtable entry that calls `method`, which must be a function and not a pointer to one.
pub(crate) const fn entry<C, Signature, F: Method<C, Signature>>(_method: F) -> Entry {
    assert!(size_of::<F>() == 0);
    F::ENTRY
}

macro_rules! methods {
    ($($argument:ident: $type:ident),*) => {
        impl<C: Class, F, R: Return, $($type: Argument),*> Method<C, (R, $($type),*)> for F
        where
            F: Copy + Fn(&Object<C>, $($type),*) -> R,
        {
            const ENTRY: Entry = {
                extern "system" fn call<C: Class, F: Fn(&Object<C>, $($type),*) -> R, R: Return, $($type),*>(
                    this: &Object<C>,
                    $($argument: $type),*
                ) -> R::Raw {
                    // SAFETY: `entry` was given a value of `F` and checked that it has no bytes.
                    let method: F = unsafe { std::mem::zeroed() };
                    guard(type_name::<F>(), C::NULL_ERROR, || method(this, $($argument),*))
                }
                Entry(call::<C, F, R, $($type),*> as *const ())
            };
        }
        methods!(@shorter $($argument: $type),*);
    };
    (@shorter) => {};
    (@shorter $first:ident: $first_type:ident $(, $argument:ident: $type:ident)*) => {
        methods!($($argument: $type),*);
    };
}

methods!(a: A0, b: A1, c: A2, d: A3, e: A4, f: A5, g: A6, h: A7, i: A8, j: A9);
