//! D3DX for Direct3D 9 and 8, as a thin layer over the crate `d3dx`.
//!
//! A function that is the same in both versions is exported once, and tells them apart by the objects that it gets.
//! Where Direct3D 8's has other arguments, its export begins with `D3DX8`, and `d3dx8.h` renames the call.
//! `d3dx9_43.dll` forwards every other export that begins with `D3DX`.

mod buffer;
mod device;
mod effect;
mod font;
mod general;
mod line;
mod math;
mod mesh;
mod shader;
mod source;
mod sprite;
mod text;
mod texture;
mod vertex;

/// Declares exported functions that return an `HRESULT`. Each body gives a `Result<()>`, and runs under
/// [`guard`](crate::com::guard).
macro_rules! exports {
    ($($(#[$attribute:meta])* fn $name:ident($($argument:ident: $type:ty),* $(,)?) $body:block)*) => {$(
        $(#[$attribute])*
        #[unsafe(no_mangle)]
        extern "system" fn $name($($argument: $type),*) -> u32 {
            $crate::com::guard(stringify!($name), $crate::d3d9::INVALID_CALL, || -> d3d_wgpu::Result<()> { $body })
        }
    )*};
}
use exports;
