//! Finds a library that the application has loaded, so that we link to none.

use std::ffi::c_int;

use libloading::os::unix::{Library, RTLD_LAZY};

const RTLD_NOLOAD: c_int = if cfg!(target_vendor = "apple") { 0x10 } else { 4 };

/// The process itself, and then those of `names` that it has loaded privately.
pub(super) fn candidates(names: &[&str]) -> impl Iterator<Item = Library> {
    // SAFETY: with this flag nothing is loaded, so no initialiser runs.
    let private = names.iter().filter_map(|name| unsafe { Library::open(Some(*name), RTLD_LAZY | RTLD_NOLOAD) }.ok());
    std::iter::once(Library::this()).chain(private)
}

pub(super) fn has(library: &Library, name: &str) -> bool {
    // SAFETY: the symbol is not used.
    unsafe { library.get::<unsafe extern "C" fn()>(name) }.is_ok()
}

/// `call_in!(library, Name(argument => Type, ...) -> Type)` gives `None` if the library or the function is missing. It
/// needs `unsafe`: the types must be those of the loaded version.
macro_rules! call_in {
    ($library:expr, $name:ident($($argument:expr => $type:ty),*) -> $result:ty) => {
        $library.and_then(|library| {
            let name = concat!(stringify!($name), "\0").as_bytes();
            let function = library.get::<unsafe extern "C" fn($($type),*) -> $result>(name).ok()?;
            Some(function($($argument),*))
        })
    };
}
pub(super) use call_in;
