//! The format table. Names list the channels from the lowest bits up, as DXGI's do, except those that only
//! Direct3D 9 has a name for.

use d3d_shader_translate::variant::Channel::{self, A, B, G, One, R, Zero};
use wgpu::TextureFormat as W;

use super::Compression::{Bc1, Bc2, Bc3, Bc4, Bc5};
use super::Encoding::{self, Compressed, Fields, Pair, SharedExponent};
use super::Number::{self, Float, Sint, Snorm, Uint, Unorm};
use super::{Field, Info, RGBA};

const RGB1: [Channel; 4] = [R, G, B, One];
/// Direct3D 9 reads a missing colour channel as 1, where Direct3D 10 and WebGPU read 0.
const R111: [Channel; 4] = [R, One, One, One];
const RG11: [Channel; 4] = [R, G, One, One];
const R001: [Channel; 4] = [R, Zero, Zero, One];
const LUMINANCE: [Channel; 4] = [R, R, R, One];
const ABSENT: Field = field(0, 0, Unorm);

const fn field(shift: u8, bits: u8, kind: Number) -> Field {
    Field { shift, bits, kind }
}

/// `count` equal channels in the order red, green, blue, alpha.
const fn even(count: u8, bits: u8, kind: Number) -> Encoding {
    let mut fields = [ABSENT; 4];
    let mut index = 0;
    while index < count {
        fields[index as usize] = field(index * bits, bits, kind);
        index += 1;
    }
    Fields(count * (bits / 8), fields)
}

/// Channels of these widths in the order red, green, blue, alpha.
const fn rgba(bytes: u8, [r, g, b, a]: [u8; 4], kind: Number) -> Encoding {
    Fields(bytes, [field(0, r, kind), field(r, g, kind), field(r + g, b, kind), field(r + g + b, a, kind)])
}

/// Normalised channels of these widths in the order blue, green, red, alpha.
const fn bgra(bytes: u8, [b, g, r, a]: [u8; 4]) -> Encoding {
    Fields(bytes, [field(b + g, r, Unorm), field(b, g, Unorm), field(0, b, Unorm), field(b + g + r, a, Unorm)])
}

/// Two signed offsets, then a third and a fourth channel.
const fn bump(bytes: u8, bits: u8, third: Field, fourth: Field) -> Encoding {
    Fields(bytes, [field(0, bits, Snorm), field(bits, bits, Snorm), third, fourth])
}

const fn depth_stencil(bytes: u8, bits: u8, kind: Number) -> Encoding {
    Fields(bytes, [field(0, bits, kind), field(bits, 8, Uint), ABSENT, ABSENT])
}

macro_rules! formats {
    (@native -) => { None };
    (@native $native:ident) => { Some(W::$native) };
    ($($name:ident: $encoding:expr, $swizzle:expr, $native:tt, [$($fallback:ident),*];)*) => {
        /// How a texel lies in memory and what a shader reads from it. Being sRGB is a property of a view.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
        pub(crate) enum Format {
            $($name,)*
        }

        impl Format {
            pub const ALL: &[Self] = &[$(Self::$name,)*];

            pub fn info(self) -> &'static Info {
                static TABLE: &[Info] = &[$(Info {
                    encoding: $encoding,
                    swizzle: $swizzle,
                    native: formats!(@native $native),
                    fallbacks: &[$(Format::$fallback),*],
                },)*];
                &TABLE[self as usize]
            }
        }
    };
}

formats! {
    Rgba32Float: even(4, 32, Float), RGBA, Rgba32Float, [];
    Rgba32Uint: even(4, 32, Uint), RGBA, Rgba32Uint, [];
    Rgba32Sint: even(4, 32, Sint), RGBA, Rgba32Sint, [];
    Rgb32Float: even(3, 32, Float), RGB1, -, [Rgba32Float];
    Rgb32Uint: even(3, 32, Uint), RGB1, -, [Rgba32Uint];
    Rgb32Sint: even(3, 32, Sint), RGB1, -, [Rgba32Sint];
    Rg32Float: even(2, 32, Float), RGBA, Rg32Float, [];
    Rg32Uint: even(2, 32, Uint), RGBA, Rg32Uint, [];
    Rg32Sint: even(2, 32, Sint), RGBA, Rg32Sint, [];
    R32Float: even(1, 32, Float), RGBA, R32Float, [];
    R32Uint: even(1, 32, Uint), RGBA, R32Uint, [];
    R32Sint: even(1, 32, Sint), RGBA, R32Sint, [];

    Rgba16Float: even(4, 16, Float), RGBA, Rgba16Float, [];
    Rgba16Unorm: even(4, 16, Unorm), RGBA, Rgba16Unorm, [Rgba32Float];
    Rgba16Snorm: even(4, 16, Snorm), RGBA, Rgba16Snorm, [Rgba32Float];
    Rgba16Uint: even(4, 16, Uint), RGBA, Rgba16Uint, [];
    Rgba16Sint: even(4, 16, Sint), RGBA, Rgba16Sint, [];
    Rg16Float: even(2, 16, Float), RGBA, Rg16Float, [];
    Rg16Unorm: even(2, 16, Unorm), RGBA, Rg16Unorm, [Rg32Float];
    Rg16Snorm: even(2, 16, Snorm), RGBA, Rg16Snorm, [Rg32Float];
    Rg16Uint: even(2, 16, Uint), RGBA, Rg16Uint, [];
    Rg16Sint: even(2, 16, Sint), RGBA, Rg16Sint, [];
    R16Float: even(1, 16, Float), RGBA, R16Float, [];
    R16Unorm: even(1, 16, Unorm), RGBA, R16Unorm, [R32Float];
    R16Snorm: even(1, 16, Snorm), RGBA, R16Snorm, [R32Float];
    R16Uint: even(1, 16, Uint), RGBA, R16Uint, [];
    R16Sint: even(1, 16, Sint), RGBA, R16Sint, [];

    Rgba8Unorm: even(4, 8, Unorm), RGBA, Rgba8Unorm, [];
    Rgba8Snorm: even(4, 8, Snorm), RGBA, Rgba8Snorm, [Rgba16Float];
    Rgba8Uint: even(4, 8, Uint), RGBA, Rgba8Uint, [];
    Rgba8Sint: even(4, 8, Sint), RGBA, Rgba8Sint, [];
    Rg8Unorm: even(2, 8, Unorm), RGBA, Rg8Unorm, [];
    Rg8Snorm: even(2, 8, Snorm), RGBA, Rg8Snorm, [Rg16Float];
    Rg8Uint: even(2, 8, Uint), RGBA, Rg8Uint, [];
    Rg8Sint: even(2, 8, Sint), RGBA, Rg8Sint, [];
    R8Unorm: even(1, 8, Unorm), RGBA, R8Unorm, [];
    R8Snorm: even(1, 8, Snorm), RGBA, R8Snorm, [R16Float];
    R8Uint: even(1, 8, Uint), RGBA, R8Uint, [];
    R8Sint: even(1, 8, Sint), RGBA, R8Sint, [];
    A8Unorm: rgba(1, [0, 0, 0, 8], Unorm), [Zero, Zero, Zero, A], -, [Rgba8Unorm];
    Rgbx8Unorm: even(4, 8, Unorm), RGB1, Rgba8Unorm, [];
    Bgra8Unorm: bgra(4, [8, 8, 8, 8]), RGBA, Bgra8Unorm, [Rgba8Unorm];
    Bgrx8Unorm: bgra(4, [8, 8, 8, 8]), RGB1, Bgra8Unorm, [Rgba8Unorm];
    Bgr8Unorm: bgra(3, [8, 8, 8, 0]), RGB1, -, [Rgba8Unorm];

    Rgb10A2Unorm: rgba(4, [10, 10, 10, 2], Unorm), RGBA, Rgb10a2Unorm, [];
    Rgb10A2Uint: rgba(4, [10, 10, 10, 2], Uint), RGBA, Rgb10a2Uint, [];
    Bgr10A2Unorm: bgra(4, [10, 10, 10, 2]), RGBA, -, [Rgb10A2Unorm];
    Rg11B10Float: rgba(4, [11, 11, 10, 0], Float), RGB1, Rg11b10Ufloat, [Rgba16Float];
    Rgb9E5: SharedExponent, RGBA, Rgb9e5Ufloat, [];
    B5G6R5: bgra(2, [5, 6, 5, 0]), RGB1, -, [Rgba8Unorm];
    Bgr5A1: bgra(2, [5, 5, 5, 1]), RGBA, -, [Rgba8Unorm];
    Bgr5X1: bgra(2, [5, 5, 5, 1]), RGB1, -, [Rgba8Unorm];
    Bgra4: bgra(2, [4, 4, 4, 4]), RGBA, -, [Rgba8Unorm];
    Bgrx4: bgra(2, [4, 4, 4, 4]), RGB1, -, [Rgba8Unorm];
    B2G3R3: bgra(1, [2, 3, 3, 0]), RGB1, -, [Rgba8Unorm];
    B2G3R3A8: bgra(2, [2, 3, 3, 8]), RGBA, -, [Rgba8Unorm];

    L8: even(1, 8, Unorm), LUMINANCE, R8Unorm, [];
    L16: even(1, 16, Unorm), LUMINANCE, R16Unorm, [R32Float];
    A8L8: even(2, 8, Unorm), [R, R, R, G], Rg8Unorm, [];
    A4L4: rgba(1, [4, 4, 0, 0], Unorm), [R, R, R, G], -, [Rg8Unorm];
    G16R16: even(2, 16, Unorm), RG11, Rg16Unorm, [Rg32Float];
    R16F: even(1, 16, Float), R111, R16Float, [];
    G16R16F: even(2, 16, Float), RG11, Rg16Float, [];
    R32F: even(1, 32, Float), R111, R32Float, [];
    G32R32F: even(2, 32, Float), RG11, Rg32Float, [];
    V8U8: even(2, 8, Snorm), RG11, Rg8Snorm, [Rg16Float];
    V16U16: even(2, 16, Snorm), RG11, Rg16Snorm, [Rg32Float];
    L6V5U5: bump(2, 5, field(10, 6, Unorm), ABSENT), RGB1, -, [Rgba16Float];
    X8L8V8U8: bump(4, 8, field(16, 8, Unorm), field(24, 8, Unorm)), RGB1, -, [Rgba16Float];
    A2W10V10U10: bump(4, 10, field(20, 10, Snorm), field(30, 2, Unorm)), RGBA, -, [Rgba16Float];

    Rg8Bg8: Pair { bytes: [1, 3, 0, 2], yuv: false }, RGBA, -, [Rgba8Unorm];
    Gr8Gb8: Pair { bytes: [0, 2, 1, 3], yuv: false }, RGBA, -, [Rgba8Unorm];
    Yuy2: Pair { bytes: [0, 2, 1, 3], yuv: true }, RGBA, -, [Rgba8Unorm];
    Uyvy: Pair { bytes: [1, 3, 0, 2], yuv: true }, RGBA, -, [Rgba8Unorm];

    Bc1: Compressed(Bc1), RGBA, Bc1RgbaUnorm, [Rgba8Unorm];
    Bc2: Compressed(Bc2), RGBA, Bc2RgbaUnorm, [Rgba8Unorm];
    Bc3: Compressed(Bc3), RGBA, Bc3RgbaUnorm, [Rgba8Unorm];
    Bc4Unorm: Compressed(Bc4 { signed: false }), RGBA, Bc4RUnorm, [R8Unorm];
    Bc4Snorm: Compressed(Bc4 { signed: true }), RGBA, Bc4RSnorm, [R8Snorm];
    Bc5Unorm: Compressed(Bc5 { signed: false }), RGBA, Bc5RgUnorm, [Rg8Unorm];
    Bc5Snorm: Compressed(Bc5 { signed: true }), RGBA, Bc5RgSnorm, [Rg8Snorm];
    Ati1: Compressed(Bc4 { signed: false }), [R, R, R, R], Bc4RUnorm, [R8Unorm];
    Ati2: Compressed(Bc5 { signed: false }), [G, R, One, One], Bc5RgUnorm, [Rg8Unorm];

    D16: even(1, 16, Unorm), R001, Depth16Unorm, [];
    D24X8: rgba(4, [24, 0, 0, 0], Unorm), R001, Depth24Plus, [];
    D24S8: depth_stencil(4, 24, Unorm), R001, Depth24PlusStencil8, [];
    Intz: depth_stencil(4, 24, Unorm), [R, R, R, R], Depth24PlusStencil8, [];
    D32Float: even(1, 32, Float), R001, Depth32Float, [];
    D32FloatS8: depth_stencil(8, 32, Float), R001, Depth32FloatStencil8, [D24S8];
}
