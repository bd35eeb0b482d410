//! `D3DFORMAT`, and what each format can be used for.

use super::types::{fourcc, open_enums};
use crate::format::{Chroma, Format as Texels};

open_enums! {
    /// `D3DFORMAT`, with the FOURCC formats that drivers added.
    #[doc(alias = "D3DFORMAT")]
    Format(u32) {
        Unknown = 0, "D3DFMT_UNKNOWN", "No format. As a back buffer's, the screen's.";
        R8G8B8 = 20, "D3DFMT_R8G8B8", "24 bits of colour; in memory blue, green, red.";
        A8R8G8B8 = 21, "D3DFMT_A8R8G8B8", "32 bits of colour and alpha; in memory blue, green, red, alpha.";
        X8R8G8B8 = 22, "D3DFMT_X8R8G8B8", "`A8R8G8B8` whose alpha reads as 1.";
        R5G6B5 = 23, "D3DFMT_R5G6B5", "16 bits of colour, with red highest.";
        X1R5G5B5 = 24, "D3DFMT_X1R5G5B5", "15 bits of colour in 16.";
        A1R5G5B5 = 25, "D3DFMT_A1R5G5B5", "15 bits of colour and one of alpha.";
        A4R4G4B4 = 26, "D3DFMT_A4R4G4B4", "4 bits in each channel, with alpha highest.";
        R3G3B2 = 27, "D3DFMT_R3G3B2", "8 bits of colour.";
        A8 = 28, "D3DFMT_A8", "8 bits of alpha.";
        A8R3G3B2 = 29, "D3DFMT_A8R3G3B2", "8 bits of colour under 8 of alpha.";
        X4R4G4B4 = 30, "D3DFMT_X4R4G4B4", "12 bits of colour in 16.";
        A2B10G10R10 = 31, "D3DFMT_A2B10G10R10", "10 bits in each colour, with red lowest, and 2 of alpha.";
        A8B8G8R8 = 32, "D3DFMT_A8B8G8R8", "32 bits of colour and alpha; in memory red, green, blue, alpha.";
        X8B8G8R8 = 33, "D3DFMT_X8B8G8R8", "`A8B8G8R8` whose alpha reads as 1.";
        G16R16 = 34, "D3DFMT_G16R16", "Two `u16`, red first, read as 0 to 1.";
        A2R10G10B10 = 35, "D3DFMT_A2R10G10B10", "10 bits in each colour, with blue lowest, and 2 of alpha.";
        A16B16G16R16 = 36, "D3DFMT_A16B16G16R16", "Four `u16`, red first, read as 0 to 1.";
        A8P8 = 40, "D3DFMT_A8P8", "An index into a palette, and alpha. Only for the scratch pool.";
        P8 = 41, "D3DFMT_P8", "An index into a palette. Only for the scratch pool.";
        L8 = 50, "D3DFMT_L8", "8 bits of luminance.";
        A8L8 = 51, "D3DFMT_A8L8", "A byte of luminance, then one of alpha.";
        A4L4 = 52, "D3DFMT_A4L4", "4 bits of luminance under 4 of alpha.";
        V8U8 = 60, "D3DFMT_V8U8", "A bump map of two `i8`.";
        L6V5U5 = 61, "D3DFMT_L6V5U5", "A bump map of two signed 5-bit numbers and 6 bits of luminance.";
        X8L8V8U8 = 62, "D3DFMT_X8L8V8U8", "A bump map of two `i8` and a byte of luminance, in 32 bits.";
        Q8W8V8U8 = 63, "D3DFMT_Q8W8V8U8", "Four `i8`, read as -1 to 1.";
        V16U16 = 64, "D3DFMT_V16U16", "A bump map of two `i16`.";
        A2W10V10U10 = 67, "D3DFMT_A2W10V10U10", "Three signed 10-bit numbers and 2 bits of alpha.";
        D16Lockable = 70, "D3DFMT_D16_LOCKABLE", "16 bits of depth that can be locked.";
        D32 = 71, "D3DFMT_D32", "32 bits of depth. As on most drivers, nothing can have it.";
        D15S1 = 73, "D3DFMT_D15S1", "15 bits of depth and one of stencil. As on most drivers, nothing can have it.";
        D24S8 = 75, "D3DFMT_D24S8", "24 bits of depth and 8 of stencil: the usual depth buffer.";
        D24X8 = 77, "D3DFMT_D24X8", "24 bits of depth.";
        D24X4S4 = 79, "D3DFMT_D24X4S4", "24 bits of depth and 4 of stencil. As on most drivers, nothing can have it.";
        D16 = 80, "D3DFMT_D16", "16 bits of depth.";
        L16 = 81, "D3DFMT_L16", "16 bits of luminance.";
        D32FLockable = 82, "D3DFMT_D32F_LOCKABLE", "Depth as an `f32` that can be locked.";
        D24FS8 = 83, "D3DFMT_D24FS8", "Depth as a float, and 8 bits of stencil.";
        VertexData = 100, "D3DFMT_VERTEXDATA", "The format of every vertex buffer.";
        Index16 = 101, "D3DFMT_INDEX16", "Indices as `u16`.";
        Index32 = 102, "D3DFMT_INDEX32", "Indices as `u32`.";
        Q16W16V16U16 = 110, "D3DFMT_Q16W16V16U16", "Four `i16`, read as -1 to 1.";
        R16F = 111, "D3DFMT_R16F", "One half float.";
        G16R16F = 112, "D3DFMT_G16R16F", "Two half floats, red first.";
        A16B16G16R16F = 113, "D3DFMT_A16B16G16R16F", "Four half floats, red first.";
        R32F = 114, "D3DFMT_R32F", "One `f32`.";
        G32R32F = 115, "D3DFMT_G32R32F", "Two `f32`, red first.";
        A32B32G32R32F = 116, "D3DFMT_A32B32G32R32F", "Four `f32`, red first.";
        CxV8U8 = 117, "D3DFMT_CxV8U8", "A normal of two `i8`, whose third part is computed. Only for the scratch pool.";
        Uyvy = fourcc(b"UYVY"), "D3DFMT_UYVY", "Video: two pixels in the bytes U, Y, V, Y.";
        Yuy2 = fourcc(b"YUY2"), "D3DFMT_YUY2", "Video: two pixels in the bytes Y, U, Y, V.";
        Yv12 = fourcc(b"YV12"), "D3DFMT_YV12", "Video, for plain surfaces: planes of Y, then V and U at half the size.";
        Nv12 = fourcc(b"NV12"), "D3DFMT_NV12", "Video, for plain surfaces: a plane of Y, then one of U and V in turn.";
        R8G8B8G8 = fourcc(b"RGBG"), "D3DFMT_R8G8_B8G8", "Two pixels in four bytes, which share red and blue.";
        G8R8G8B8 = fourcc(b"GRGB"), "D3DFMT_G8R8_G8B8", "`R8G8B8G8` with each pair of bytes swapped.";
        Dxt1 = fourcc(b"DXT1"), "D3DFMT_DXT1", "BC1: 4x4 texels in 8 bytes, with one bit of alpha.";
        Dxt2 = fourcc(b"DXT2"), "D3DFMT_DXT2", "`Dxt3` whose colours are premultiplied.";
        Dxt3 = fourcc(b"DXT3"), "D3DFMT_DXT3", "BC2: 4x4 texels in 16 bytes, with 4 bits of alpha each.";
        Dxt4 = fourcc(b"DXT4"), "D3DFMT_DXT4", "`Dxt5` whose colours are premultiplied.";
        Dxt5 = fourcc(b"DXT5"), "D3DFMT_DXT5", "BC3: 4x4 texels in 16 bytes, with interpolated alpha.";
        Ati1 = fourcc(b"ATI1"), "D3DFMT_ATI1", "BC4: one channel, 4x4 texels in 8 bytes.";
        Ati2 = fourcc(b"ATI2"), "D3DFMT_ATI2",
            "BC5 with its channels swapped: 4x4 texels in 16 bytes, for normal maps.";
        Intz = fourcc(b"INTZ"), "D3DFMT_INTZ", "`D24S8` whose samples are the depth itself.";
        Df16 = fourcc(b"DF16"), "D3DFMT_DF16", "`D16` whose samples are the depth itself.";
        Df24 = fourcc(b"DF24"), "D3DFMT_DF24", "`D24X8` whose samples are the depth itself.";
        Null = fourcc(b"NULL"), "D3DFMT_NULL", "A render target that keeps nothing, for drawing only depth.";
        Resz = fourcc(b"RESZ"), "D3DFMT_RESZ", "Asks whether `PointSize` can resolve the depth buffer into a texture.";
        Atoc = fourcc(b"ATOC"), "D3DFMT_ATOC", "In `AdaptiveTessY`, turns the alpha test into coverage.";
    }
}

bitflags::bitflags! {
    /// What Direct3D 9 lets a format do. A format that can do nothing is only for the scratch pool.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(crate) struct Abilities: u32 {
        const TEXTURE = 1;
        const CUBE = 1 << 1;
        const VOLUME = 1 << 2;
        /// An off-screen plain surface.
        const PLAIN = 1 << 3;
        const TARGET = 1 << 4;
        const DEPTH = 1 << 5;
        const SRGB = 1 << 6;
        const BUMP = 1 << 7;
        /// Sampling compares.
        const SHADOW = 1 << 8;
        /// Can be locked even in the default pool with no usage.
        const ALWAYS_LOCKABLE = 1 << 9;
        /// Unknown to the runtime, which lays it out as one byte a texel.
        const OPAQUE = 1 << 10;
        const FETCH4 = 1 << 11;
        /// GDI can draw on it.
        const GDI = 1 << 12;
        /// A target that keeps nothing.
        const NULL = 1 << 13;
        /// Video whose texels are its luma; the chroma follows them.
        const PLANAR = 1 << 14;
    }
}

/// One row of the table.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Traits {
    pub texels: Texels,
    pub abilities: Abilities,
}

impl Traits {
    pub fn can(self, abilities: Abilities) -> bool {
        self.abilities.contains(abilities)
    }

    /// The bytes in one row, with no padding.
    pub fn row_bytes(self, width: u32) -> u64 {
        self.texels.row_bytes(width).next_multiple_of(if self.can(Abilities::PLANAR) { 2 } else { 1 })
    }

    /// The rows in an image, those of chroma included.
    pub fn rows(self, height: u32) -> u32 {
        self.texels.rows(height).saturating_add(if self.can(Abilities::PLANAR) { height.div_ceil(2) } else { 0 })
    }
}

macro_rules! table {
    ($($format:ident: $texels:ident, $($ability:ident)*;)*) => {
        impl Format {
            const IMAGES: &[Self] = &[$(Self::$format),*];

            /// `None` for what is not a format of images.
            pub(crate) fn traits(self) -> Option<Traits> {
                let (texels, abilities) = match self {
                    $(Self::$format => (Texels::$texels, Abilities::empty() $(| Abilities::$ability)*),)*
                    _ => return None,
                };
                Some(Traits { texels, abilities })
            }
        }
    };
}

impl Abilities {
    const IMAGE: Self = Self::TEXTURE.union(Self::CUBE).union(Self::VOLUME).union(Self::PLAIN);
}

table! {
    A8R8G8B8: Bgra8Unorm, IMAGE TARGET SRGB GDI;
    X8R8G8B8: Bgrx8Unorm, IMAGE TARGET SRGB GDI;
    A8B8G8R8: Rgba8Unorm, IMAGE TARGET SRGB;
    X8B8G8R8: Rgbx8Unorm, IMAGE TARGET SRGB;
    R8G8B8: Bgr8Unorm, IMAGE SRGB GDI;
    R5G6B5: B5G6R5, IMAGE TARGET SRGB GDI;
    X1R5G5B5: Bgr5X1, IMAGE TARGET SRGB GDI;
    A1R5G5B5: Bgr5A1, IMAGE TARGET SRGB GDI;
    A4R4G4B4: Bgra4, IMAGE TARGET SRGB;
    X4R4G4B4: Bgrx4, IMAGE TARGET SRGB;
    R3G3B2: B2G3R3, IMAGE;
    A8R3G3B2: B2G3R3A8, IMAGE;
    A8: A8Unorm, IMAGE TARGET FETCH4;
    A2B10G10R10: Rgb10A2Unorm, IMAGE TARGET;
    A2R10G10B10: Bgr10A2Unorm, IMAGE TARGET;
    G16R16: G16R16, IMAGE TARGET;
    A16B16G16R16: Rgba16Unorm, IMAGE TARGET;
    L8: L8, IMAGE TARGET SRGB FETCH4;
    L16: L16, IMAGE FETCH4;
    A8L8: A8L8, IMAGE SRGB;
    A4L4: A4L4, IMAGE;
    V8U8: V8U8, IMAGE BUMP;
    L6V5U5: L6V5U5, IMAGE BUMP;
    X8L8V8U8: X8L8V8U8, IMAGE BUMP;
    Q8W8V8U8: Rgba8Snorm, IMAGE BUMP;
    V16U16: V16U16, IMAGE BUMP;
    A2W10V10U10: A2W10V10U10, IMAGE BUMP;
    Q16W16V16U16: Rgba16Snorm, IMAGE BUMP;
    R16F: R16F, IMAGE TARGET FETCH4;
    G16R16F: G16R16F, IMAGE TARGET;
    A16B16G16R16F: Rgba16Float, IMAGE TARGET;
    R32F: R32F, IMAGE TARGET FETCH4;
    G32R32F: G32R32F, IMAGE TARGET;
    A32B32G32R32F: Rgba32Float, IMAGE TARGET;
    Uyvy: Uyvy, TEXTURE PLAIN;
    Yuy2: Yuy2, TEXTURE PLAIN;
    Yv12: L8, PLAIN PLANAR;
    Nv12: L8, PLAIN PLANAR;
    R8G8B8G8: Gr8Gb8, TEXTURE PLAIN;
    G8R8G8B8: Rg8Bg8, TEXTURE PLAIN;
    Dxt1: Bc1, IMAGE SRGB;
    Dxt2: Bc2, IMAGE SRGB;
    Dxt3: Bc2, IMAGE SRGB;
    Dxt4: Bc3, IMAGE SRGB;
    Dxt5: Bc3, IMAGE SRGB;
    Ati1: Ati1, TEXTURE CUBE VOLUME OPAQUE ALWAYS_LOCKABLE;
    Ati2: Ati2, TEXTURE CUBE VOLUME OPAQUE ALWAYS_LOCKABLE;
    D16: D16, TEXTURE DEPTH SHADOW;
    D24X8: D24X8, TEXTURE DEPTH SHADOW;
    D24S8: D24S8, TEXTURE DEPTH SHADOW;
    D24FS8: D32FloatS8, TEXTURE DEPTH SHADOW;
    D16Lockable: D16, DEPTH ALWAYS_LOCKABLE;
    D32FLockable: D32Float, DEPTH ALWAYS_LOCKABLE;
    Intz: Intz, TEXTURE DEPTH FETCH4;
    Df16: D16, TEXTURE DEPTH FETCH4;
    Df24: D24X8, TEXTURE DEPTH FETCH4;
    Null: Bgra8Unorm, TEXTURE TARGET NULL;
    P8: L8, ;
    A8P8: A8L8, ;
    CxV8U8: V8U8, ;
}

impl Format {
    /// The bytes in one row of so many texels, or of their blocks, with no padding.
    pub fn row_bytes(self, width: u32) -> Option<u64> {
        self.traits().map(|traits| traits.row_bytes(width))
    }

    /// The rows of texels, or of their blocks, in an image of this height. YV12 and NV12 have half as many again, of chroma.
    pub fn rows(self, height: u32) -> Option<u32> {
        self.traits().map(|traits| traits.rows(height))
    }

    pub(crate) fn can(self, abilities: Abilities) -> bool {
        self.traits().is_some_and(|traits| traits.can(abilities))
    }

    pub(crate) fn chroma(self) -> Option<Chroma> {
        match self {
            Self::Yv12 => Some(Chroma::Apart),
            Self::Nv12 => Some(Chroma::Interleaved),
            _ => None,
        }
    }

    /// The first format that the GPU stores as it does these texels.
    pub(crate) fn stored_like(texels: Texels) -> Option<Self> {
        let native = texels.info().native?;
        let stored_so = |traits: Traits| traits.texels.info().native == Some(native);
        Self::IMAGES.iter().copied().find(|format| format.traits().is_some_and(stored_so))
    }

    /// The format of the screen that shows a back buffer of this one.
    pub(crate) fn without_alpha(self) -> Self {
        match self {
            Self::A8R8G8B8 => Self::X8R8G8B8,
            Self::A1R5G5B5 => Self::X1R5G5B5,
            other => other,
        }
    }

    pub(crate) fn is_display(self) -> bool {
        matches!(self, Self::X8R8G8B8 | Self::R5G6B5 | Self::X1R5G5B5 | Self::A2R10G10B10)
    }
}
