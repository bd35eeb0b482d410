//! The functions of `d3dx9math.h`, and the rays and bounds of `d3dx9mesh.h`.
//!
//! Each reads all its arguments before it writes, so a result may overwrite one. Like Microsoft's, they run in the
//! application's floating-point state. Where those would crash on a null pointer, these return null.

mod matrix;
mod quaternion;
mod ray;
mod stack;
mod vector;

use crate::com::{In, Out};

/// Declares exported functions that store a value through their first argument and return that pointer. In a body,
/// `?` on an `Option` returns null instead.
macro_rules! values {
    ($(fn $name:ident($($argument:ident: $type:ty),* $(,)?) -> $value:ty $body:block)*) => {$(
        #[unsafe(no_mangle)]
        #[allow(clippy::needless_question_mark)]
        extern "system" fn $name(out: $crate::com::Out<$value>, $($argument: $type),*) -> usize {
            $crate::d3dx::math::store(out, || Some($body))
        }
    )*};
}
use values;

#[inline]
fn store<T: Copy>(out: Out<T>, value: impl FnOnce() -> Option<T>) -> usize {
    value().map_or(0, |value| {
        out.set_optional(value);
        out.address()
    })
}

/// The values behind several pointers.
#[inline]
fn all<T: Copy + Default, const N: usize>(pointers: [In<T>; N]) -> Option<[T; N]> {
    pointers.iter().all(|pointer| !pointer.is_null()).then(|| pointers.map(or_zero))
}

fn or_zero<T: Copy + Default>(pointer: In<T>) -> T {
    pointer.optional().unwrap_or_default()
}

/// The elements of an array, which lie `stride` bytes apart.
fn strided<T: Copy>(first: In<T>, stride: u32, count: u32) -> impl Iterator<Item = T> + Clone {
    let first = std::ptr::with_exposed_provenance::<T>(first.address());
    let count = if first.is_null() { 0 } else { count as usize };
    // SAFETY: the application gives the stride and the count.
    (0..count).map(move |index| unsafe { first.byte_add(index * stride as usize).read_unaligned() })
}

/// Stores values `stride` bytes apart, and returns the address of the first.
fn store_strided<T: Copy>(out: Out<T>, stride: u32, values: impl Iterator<Item = T>) -> usize {
    for (index, value) in values.enumerate() {
        // SAFETY: the application has room for as many results as it gives arguments.
        unsafe { out.cast::<u8>().element(index * stride as usize) }.cast().set_optional(value);
    }
    out.address()
}
