//! Calls into the SDL that the application has loaded, so that we link to none.

use std::ffi::c_int;
use std::sync::OnceLock;

use libloading::os::unix::{Library, RTLD_LAZY};

const RTLD_NOLOAD: c_int = if cfg!(target_vendor = "apple") { 0x10 } else { 4 };
const NAMES: [&str; 4] = ["libSDL2-2.0.so.0", "libSDL2-2.0.0.dylib", "libSDL3.so.0", "libSDL3.0.dylib"];

pub(super) struct Sdl {
    pub library: Library,
    pub is_version_3: bool,
}

/// `None` while the process has no SDL.
pub(super) fn sdl() -> Option<&'static Sdl> {
    static SDL: OnceLock<Sdl> = OnceLock::new();
    SDL.get().or_else(|| {
        // SAFETY: with this flag nothing is loaded, so no initialiser runs.
        let private =
            NAMES.iter().filter_map(|name| unsafe { Library::open(Some(*name), RTLD_LAZY | RTLD_NOLOAD) }.ok());
        let found = std::iter::once(Library::this()).chain(private).find_map(|library| {
            // SAFETY: the symbol is not used.
            let has = |name: &[u8]| unsafe { library.get::<unsafe extern "C" fn()>(name) }.is_ok();
            // sdl2-compat brings SDL 3 with it, so version 2 is looked for first.
            let is_version_3 = !has(b"SDL_GetWindowWMInfo\0");
            (!is_version_3 || has(b"SDL_GetWindowProperties\0")).then_some(Sdl { library, is_version_3 })
        })?;
        Some(SDL.get_or_init(|| found))
    })
}

pub(super) fn is_version_3() -> bool {
    sdl().is_some_and(|sdl| sdl.is_version_3)
}

/// `call!(Name(argument => Type, ...) -> Type)` gives `None` if SDL or the function is missing. It needs `unsafe`: the
/// types must be those of the loaded version.
macro_rules! call {
    ($name:ident($($argument:expr => $type:ty),*) -> $result:ty) => {
        $crate::platform::sdl::library::sdl().and_then(|sdl| {
            let name = concat!(stringify!($name), "\0").as_bytes();
            let function = sdl.library.get::<unsafe extern "C" fn($($type),*) -> $result>(name).ok()?;
            Some(function($($argument),*))
        })
    };
}
pub(super) use call;
