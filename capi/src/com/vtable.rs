//! Vtables, and the boundary that every call crosses.

use std::any::type_name;
use std::marker::PhantomData;
use std::panic::{AssertUnwindSafe, catch_unwind};

use d3d_wgpu::{Error, HResult, Result};

use super::{Class, Object};
use crate::platform::Masked;

/// The address of one `extern "system"` method.
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(crate) struct Entry(pub(super) *const ());

/// An interface's methods after those of its base.
#[derive(Clone, Copy)]
#[repr(C)]
pub(crate) struct Extends<Base, const N: usize>(pub Base, pub [Entry; N]);

/// All the methods of a class.
#[derive(Clone, Copy)]
pub(crate) struct Vtable {
    first: *const Entry,
    length: usize,
}

impl Vtable {
    pub const fn new<Base, const N: usize>(entries: &'static Extends<Base, N>) -> Self {
        Self { first: std::ptr::from_ref(entries).cast(), length: size_of::<Extends<Base, N>>() / size_of::<Entry>() }
    }

    #[cfg(all(windows, target_arch = "x86"))]
    pub const fn len(self) -> usize {
        self.length
    }

    #[cfg(all(windows, target_arch = "x86"))]
    pub const fn to_array<const N: usize>(self) -> [Entry; N] {
        *self.entries().as_array().expect("the length is the vtable's")
    }

    pub(super) const fn entries(self) -> &'static [Entry] {
        // SAFETY: `Extends` is `repr(C)`, and holds only entries at every depth.
        unsafe { std::slice::from_raw_parts(self.first, self.length) }
    }
}

/// `entries![base; method, ...]`: the methods of an interface that others extend.
macro_rules! entries {
    ($base:expr; $($method:expr),* $(,)?) => {
        $crate::com::Extends($base, [$($crate::com::entry::<C, _, _>($method)),*])
    };
}

/// [`entries!`], for a run of methods that are all [`Void`].
macro_rules! void_entries {
    ($base:expr; $($method:expr),* $(,)?) => {
        $crate::com::Extends($base, [$($crate::com::entry::<Self, _, _>($crate::com::Void($method))),*])
    };
}

/// `vtable![base; method, ...]`: the vtable of the class being implemented. The innermost base is
/// [`unknown`](super::unknown).
macro_rules! vtable {
    ($base:expr; $($method:expr),* $(,)?) => {
        $crate::com::Vtable::new(&const { $crate::com::Extends($base, [$($crate::com::entry::<Self, _, _>($method)),*]) })
    };
}

pub(crate) use {entries, void_entries, vtable};

/// A type that C passes by value, and for which every bit pattern is a value.
///
/// # Safety
/// It must be an integer, a float or a pointer, or a `repr(C)` or transparent struct of those.
pub(crate) unsafe trait Argument {}

// SAFETY: these are the primitives that the trait names.
unsafe impl Argument for u32 {}
// SAFETY: as above.
unsafe impl Argument for i32 {}
// SAFETY: as above.
unsafe impl Argument for f32 {}
// SAFETY: as above.
unsafe impl Argument for usize {}
// SAFETY: as above.
unsafe impl Argument for u64 {}
// SAFETY: C's `UINT8` has a slot of its own, like every other argument.
unsafe impl Argument for u8 {}

/// What a method can return. `()` is `S_OK`, unless the method is [`Void`].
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
    u64 => u64, 0, std::convert::identity;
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
    // A refusal is an ordinary answer to a question or a poll.
    let is_answer = method.contains("::check_")
        || method.contains("::enum_")
        || matches!(code, HResult::D3DERR_WASSTILLDRAWING | HResult::DXGI_ERROR_WAS_STILL_DRAWING);
    let level = if is_answer { log::Level::Debug } else { log::Level::Info };
    log::log!(level, "{method} returns {code}: {}", error.message());
    code.0
}

/// Runs the body of a method or an exported function, with floating-point exceptions masked. A panic stops here.
#[inline]
pub(crate) fn guard<R: Return>(name: &'static str, null_error: HResult, body: impl FnOnce() -> R) -> R::Raw {
    guard_as::<false, R>(name, null_error, body)
}

/// [`guard`], for a call that may be [`Hot`].
#[inline]
pub(super) fn guard_as<const HOT: bool, R: Return>(
    name: &'static str,
    null_error: HResult,
    body: impl FnOnce() -> R,
) -> R::Raw {
    let _masked = if HOT { Masked::if_ever_needed() } else { Masked::new() };
    let run = || body().into_raw(name, null_error);
    // Catching calls through a pointer, which Asyncify cannot unwind.
    if cfg!(panic = "abort") { run() } else { catch_unwind(AssertUnwindSafe(run)).unwrap_or(R::AFTER_PANIC) }
}

/// In a vtable: a method that games call for every draw. See [`Masked::if_ever_needed`].
#[derive(Clone, Copy)]
pub(crate) struct Hot<F>(pub F);

impl<C, Signature, F: Method<C, Signature>> Method<C, Hot<Signature>> for Hot<F> {
    type As<const HOT: bool, const VOID: bool> = F::As<true, VOID>;
}

/// In a vtable: a method that C declares `void`, whose result is only logged. WebAssembly traps if a caller and a
/// function disagree about that.
#[derive(Clone, Copy)]
pub(crate) struct Void<F>(pub F);

impl<C, Signature, F: Method<C, Signature>> Method<C, Void<Signature>> for Void<F> {
    type As<const HOT: bool, const VOID: bool> = F::As<HOT, true>;
}

/// A function that can be a method of the class `C`.
pub(crate) trait Method<C, Signature>: Copy {
    type As<const HOT: bool, const VOID: bool>: HasEntry;
}

/// A method, with the way in which it is called.
pub(crate) struct Call<C, Signature, F, const HOT: bool, const VOID: bool>(PhantomData<(C, Signature, F)>);

pub(crate) trait HasEntry {
    const ENTRY: Entry;
}

/// The vtable entry that calls `method`, which must be a function and not a pointer to one.
pub(crate) const fn entry<C, Signature, F: Method<C, Signature>>(_method: F) -> Entry {
    assert!(size_of::<F>() == 0);
    <F::As<false, false>>::ENTRY
}

macro_rules! methods {
    ($($argument:ident: $type:ident),*) => {
        const _: () = {
            extern "system" fn call<const HOT: bool, C: Class, F: Fn(&Object<C>, $($type),*) -> R, R: Return, $($type),*>(
                this: &Object<C>,
                $($argument: $type),*
            ) -> R::Raw {
                // SAFETY: `entry` was given a value of `F` and checked that it has no bytes.
                let method: F = unsafe { std::mem::zeroed() };
                guard_as::<HOT, R>(type_name::<F>(), C::NULL_ERROR, || method(this, $($argument),*))
            }

            extern "system" fn call_void<const HOT: bool, C: Class, F: Fn(&Object<C>, $($type),*) -> R, R: Return, $($type),*>(
                this: &Object<C>,
                $($argument: $type),*
            ) {
                call::<HOT, C, F, R, $($type),*>(this, $($argument),*);
            }

            impl<const HOT: bool, const VOID: bool, C: Class, F, R: Return, $($type),*> HasEntry
                for Call<C, (R, $($type),*), F, HOT, VOID>
            where
                F: Fn(&Object<C>, $($type),*) -> R,
            {
                const ENTRY: Entry = Entry(if VOID {
                    call_void::<HOT, C, F, R, $($type),*> as *const ()
                } else {
                    call::<HOT, C, F, R, $($type),*> as *const ()
                });
            }

            impl<C: Class, F, R: Return, $($type: Argument),*> Method<C, (R, $($type),*)> for F
            where
                F: Copy + Fn(&Object<C>, $($type),*) -> R,
            {
                type As<const HOT: bool, const VOID: bool> = Call<C, (R, $($type),*), F, HOT, VOID>;
            }
        };
        methods!(@shorter $($argument: $type),*);
    };
    (@shorter) => {};
    (@shorter $first:ident: $first_type:ident $(, $argument:ident: $type:ident)*) => {
        methods!($($argument: $type),*);
    };
}

methods!(a: A0, b: A1, c: A2, d: A3, e: A4, f: A5, g: A6, h: A7, i: A8, j: A9);
