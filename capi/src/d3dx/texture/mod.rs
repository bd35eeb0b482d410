//! D3DX's textures. Direct3D 8's functions have the same arguments, so each export serves both versions.

mod create;
mod load;
mod objects;
mod save;

use d3dx::texture::{ImageInfo, get_image_info_from_file_in_memory};

use crate::com::Out;

/// Declares the five exports that differ only in where they get a file: by its name, from a resource, or from memory.
/// The source's arguments come between the two lists, and the body has its [`Bytes`](super::source::Bytes).
macro_rules! from_each_source {
    ($(
        [$file_a:ident, $file_w:ident, $resource_a:ident, $resource_w:ident, $memory:ident $(,)?]
        ($($before:tt)*) $bytes:ident ($($after:tt)*) $body:block
    )*) => {$(
        $crate::d3dx::exports! {
            fn $file_a($($before)* name: $crate::com::In<u8>, $($after)*) {
                let $bytes = $crate::d3dx::source::file(name);
                $body
            }
            fn $file_w($($before)* name: $crate::com::In<$crate::d3dx::text::Wide>, $($after)*) {
                let $bytes = $crate::d3dx::source::file(name);
                $body
            }
            fn $resource_a($($before)* module: usize, name: $crate::com::In<u8>, $($after)*) {
                let $bytes = $crate::d3dx::source::resource(module, name);
                $body
            }
            fn $resource_w($($before)* module: usize, name: $crate::com::In<$crate::d3dx::text::Wide>, $($after)*) {
                let $bytes = $crate::d3dx::source::resource(module, name);
                $body
            }
            fn $memory($($before)* data: $crate::com::In<u8>, size: u32, $($after)*) {
                let $bytes = $crate::d3dx::source::memory(data, size);
                $body
            }
        }
    )*};
}
use from_each_source;

from_each_source! {
    [
        D3DXGetImageInfoFromFileA, D3DXGetImageInfoFromFileW,
        D3DXGetImageInfoFromResourceA, D3DXGetImageInfoFromResourceW, D3DXGetImageInfoFromFileInMemory,
    ] () file (info: Out<ImageInfo>) {
        // With nowhere to put the answer, D3DX does not look at the file.
        let file = file?;
        if info.is_null() { Ok(()) } else { info.set(get_image_info_from_file_in_memory(&file)?) }
    }
}
