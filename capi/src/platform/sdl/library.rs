//! Calls into the SDL that the application has loaded.

use std::sync::OnceLock;

use libloading::os::unix::Library;

use crate::platform::loaded::{candidates, has};

const NAMES: [&str; 4] = ["libSDL2-2.0.so.0", "libSDL2-2.0.0.dylib", "libSDL3.so.0", "libSDL3.0.dylib"];

pub(super) struct Sdl {
    pub library: Library,
    pub is_version_3: bool,
}

/// `None` while the process has no SDL.
pub(super) fn sdl() -> Option<&'static Sdl> {
    static SDL: OnceLock<Sdl> = OnceLock::new();
    SDL.get().or_else(|| {
        let found = candidates(&NAMES).find_map(|library| {
            // sdl2-compat brings SDL 3 with it, so version 2 is looked for first.
            let is_version_3 = !has(&library, "SDL_GetWindowWMInfo");
            (!is_version_3 || has(&library, "SDL_GetWindowProperties")).then_some(Sdl { library, is_version_3 })
        })?;
        Some(SDL.get_or_init(|| found))
    })
}

pub(super) fn is_version_3() -> bool {
    sdl().is_some_and(|sdl| sdl.is_version_3)
}

/// [`call_in`](crate::platform::loaded::call_in) SDL.
macro_rules! call {
    ($($call:tt)*) => {
        $crate::platform::loaded::call_in!($crate::platform::sdl::library::sdl().map(|sdl| &sdl.library), $($call)*)
    };
}
pub(super) use call;
