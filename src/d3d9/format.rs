//! `D3DFORMAT`, and what each format can be used for.

use super::types::{fourcc, open_enums};
use crate::format::Format as Texels;

open_enums! {
    /// `D3DFORMAT`, with the FOURCC formats that drivers added.
    #[doc(alias = "D3DFORMAT")]
    Format(u32) {
        Unknown = 0, R8G8B8 = 20, A8R8G8B8 = 21, X8R8G8B8 = 22, R5G6B5 = 23, X1R5G5B5 = 24, A1R5G5B5 = 25,
        A4R4G4B4 = 26, R3G3B2 = 27, A8 = 28, A8R3G3B2 = 29, X4R4G4B4 = 30, A2B10G10R10 = 31, A8B8G8R8 = 32,
        X8B8G8R8 = 33, G16R16 = 34, A2R10G10B10 = 35, A16B16G16R16 = 36, A8P8 = 40, P8 = 41, L8 = 50, A8L8 = 51,
        A4L4 = 52, V8U8 = 60, L6V5U5 = 61, X8L8V8U8 = 62, Q8W8V8U8 = 63, V16U16 = 64, A2W10V10U10 = 67,
        D16Lockable = 70, D32 = 71, D15S1 = 73, D24S8 = 75, D24X8 = 77, D24X4S4 = 79, D16 = 80, L16 = 81,
        D32FLockable = 82, D24FS8 = 83, VertexData = 100, Index16 = 101, Index32 = 102, Q16W16V16U16 = 110,
        R16F = 111, G16R16F = 112, A16B16G16R16F = 113, R32F = 114, G32R32F = 115, A32B32G32R32F = 116, CxV8U8 = 117,
        Uyvy = fourcc(b"UYVY"), Yuy2 = fourcc(b"YUY2"), R8G8B8G8 = fourcc(b"RGBG"), G8R8G8B8 = fourcc(b"GRGB"),
        Dxt1 = fourcc(b"DXT1"), Dxt2 = fourcc(b"DXT2"), Dxt3 = fourcc(b"DXT3"), Dxt4 = fourcc(b"DXT4"),
        Dxt5 = fourcc(b"DXT5"), Ati1 = fourcc(b"ATI1"), Ati2 = fourcc(b"ATI2"), Intz = fourcc(b"INTZ"),
        Df16 = fourcc(b"DF16"), Df24 = fourcc(b"DF24"), Null = fourcc(b"NULL"), Resz = fourcc(b"RESZ"),
        Atoc = fourcc(b"ATOC"),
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
        self.traits().map(|traits| traits.texels.row_bytes(width))
    }

    /// The rows of texels, or of their blocks, in an image of this height.
    pub fn rows(self, height: u32) -> Option<u32> {
        self.traits().map(|traits| traits.texels.rows(height))
    }

    pub(crate) fn can(self, abilities: Abilities) -> bool {
        self.traits().is_some_and(|traits| traits.can(abilities))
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
