//! DXGI's formats: their families, and their rows in the shared format table.

use d3d_shader_translate::{ElementFormat, NumberKind, Packing};

use super::macros::{invalid, numbered};
use crate::Result;
use crate::format::{Encoding, Format as Texels, Number};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Typeless,
    Color,
    Srgb,
    Depth,
    /// Only for shader-resource views of a depth-stencil family.
    DepthPlane,
    StencilPlane,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Info {
    pub kind: Kind,
    /// For a typeless format, its likeliest member.
    pub texels: Texels,
    /// Views and copies stay within a family.
    pub family: Format,
}

macro_rules! formats {
    (@doc) => { "no resource can have it." };
    (@doc Typeless, $texels:ident, $family:ident) => { "a family, of which each view chooses a member." };
    (@doc $kind:ident, $texels:ident, $family:ident) => {
        concat!(formats!(@use $kind), ", in the family [`", stringify!($family), "`](Self::", stringify!($family), ").")
    };
    (@use Color) => { "colours or data" };
    (@use Srgb) => { "colours that are stored as sRGB" };
    (@use Depth) => { "a depth buffer" };
    (@use DepthPlane) => { "a shader's view of a depth buffer's depth" };
    (@use StencilPlane) => { "a shader's view of a depth buffer's stencil" };
    (@info) => { None };
    (@info $kind:ident, $texels:ident, $family:ident) => {
        Some(Info { kind: Kind::$kind, texels: Texels::$texels, family: Format::$family })
    };
    ($($name:ident = $value:literal, $dxgi:literal $(, ($($info:ident),*))?;)*) => {
        numbered! {
            /// The layout and meaning of a texel or element. A name lists the channels from the lowest bits up. `Unorm`
            /// reads as 0 to 1, `Snorm` as -1 to 1, and `Uint` and `Sint` as whole numbers. `Bc` formats have blocks of
            /// 4x4 texels. Views and copies stay within a family.
            #[non_exhaustive]
            enum Format as "DXGI_FORMAT" {
                $(
                    #[doc = concat!("`", $dxgi, "`: ", formats!(@doc $($($info),*)?))]
                    #[doc(alias = $dxgi)]
                    $name = $value,
                )*
            }
        }

        impl Format {
            const ALL: &[Self] = &[$(Self::$name,)*];

            /// `None` for a format that nothing can be made of.
            pub(super) fn info(self) -> Option<Info> {
                match self {
                    $(Self::$name => formats!(@info $($($info),*)?),)*
                }
            }
        }
    };
}

formats! {
    Unknown = 0, "DXGI_FORMAT_UNKNOWN";
    R32G32B32A32Typeless = 1, "DXGI_FORMAT_R32G32B32A32_TYPELESS", (Typeless, Rgba32Float, R32G32B32A32Typeless);
    R32G32B32A32Float = 2, "DXGI_FORMAT_R32G32B32A32_FLOAT", (Color, Rgba32Float, R32G32B32A32Typeless);
    R32G32B32A32Uint = 3, "DXGI_FORMAT_R32G32B32A32_UINT", (Color, Rgba32Uint, R32G32B32A32Typeless);
    R32G32B32A32Sint = 4, "DXGI_FORMAT_R32G32B32A32_SINT", (Color, Rgba32Sint, R32G32B32A32Typeless);
    R32G32B32Typeless = 5, "DXGI_FORMAT_R32G32B32_TYPELESS", (Typeless, Rgb32Float, R32G32B32Typeless);
    R32G32B32Float = 6, "DXGI_FORMAT_R32G32B32_FLOAT", (Color, Rgb32Float, R32G32B32Typeless);
    R32G32B32Uint = 7, "DXGI_FORMAT_R32G32B32_UINT", (Color, Rgb32Uint, R32G32B32Typeless);
    R32G32B32Sint = 8, "DXGI_FORMAT_R32G32B32_SINT", (Color, Rgb32Sint, R32G32B32Typeless);
    R16G16B16A16Typeless = 9, "DXGI_FORMAT_R16G16B16A16_TYPELESS", (Typeless, Rgba16Float, R16G16B16A16Typeless);
    R16G16B16A16Float = 10, "DXGI_FORMAT_R16G16B16A16_FLOAT", (Color, Rgba16Float, R16G16B16A16Typeless);
    R16G16B16A16Unorm = 11, "DXGI_FORMAT_R16G16B16A16_UNORM", (Color, Rgba16Unorm, R16G16B16A16Typeless);
    R16G16B16A16Uint = 12, "DXGI_FORMAT_R16G16B16A16_UINT", (Color, Rgba16Uint, R16G16B16A16Typeless);
    R16G16B16A16Snorm = 13, "DXGI_FORMAT_R16G16B16A16_SNORM", (Color, Rgba16Snorm, R16G16B16A16Typeless);
    R16G16B16A16Sint = 14, "DXGI_FORMAT_R16G16B16A16_SINT", (Color, Rgba16Sint, R16G16B16A16Typeless);
    R32G32Typeless = 15, "DXGI_FORMAT_R32G32_TYPELESS", (Typeless, Rg32Float, R32G32Typeless);
    R32G32Float = 16, "DXGI_FORMAT_R32G32_FLOAT", (Color, Rg32Float, R32G32Typeless);
    R32G32Uint = 17, "DXGI_FORMAT_R32G32_UINT", (Color, Rg32Uint, R32G32Typeless);
    R32G32Sint = 18, "DXGI_FORMAT_R32G32_SINT", (Color, Rg32Sint, R32G32Typeless);
    R32G8X24Typeless = 19, "DXGI_FORMAT_R32G8X24_TYPELESS", (Typeless, D32FloatS8, R32G8X24Typeless);
    D32FloatS8X24Uint = 20, "DXGI_FORMAT_D32_FLOAT_S8X24_UINT", (Depth, D32FloatS8, R32G8X24Typeless);
    R32FloatX8X24Typeless = 21, "DXGI_FORMAT_R32_FLOAT_X8X24_TYPELESS", (DepthPlane, D32FloatS8, R32G8X24Typeless);
    X32TypelessG8X24Uint = 22, "DXGI_FORMAT_X32_TYPELESS_G8X24_UINT", (StencilPlane, D32FloatS8, R32G8X24Typeless);
    R10G10B10A2Typeless = 23, "DXGI_FORMAT_R10G10B10A2_TYPELESS", (Typeless, Rgb10A2Unorm, R10G10B10A2Typeless);
    R10G10B10A2Unorm = 24, "DXGI_FORMAT_R10G10B10A2_UNORM", (Color, Rgb10A2Unorm, R10G10B10A2Typeless);
    R10G10B10A2Uint = 25, "DXGI_FORMAT_R10G10B10A2_UINT", (Color, Rgb10A2Uint, R10G10B10A2Typeless);
    R11G11B10Float = 26, "DXGI_FORMAT_R11G11B10_FLOAT", (Color, Rg11B10Float, R11G11B10Float);
    R8G8B8A8Typeless = 27, "DXGI_FORMAT_R8G8B8A8_TYPELESS", (Typeless, Rgba8Unorm, R8G8B8A8Typeless);
    R8G8B8A8Unorm = 28, "DXGI_FORMAT_R8G8B8A8_UNORM", (Color, Rgba8Unorm, R8G8B8A8Typeless);
    R8G8B8A8UnormSrgb = 29, "DXGI_FORMAT_R8G8B8A8_UNORM_SRGB", (Srgb, Rgba8Unorm, R8G8B8A8Typeless);
    R8G8B8A8Uint = 30, "DXGI_FORMAT_R8G8B8A8_UINT", (Color, Rgba8Uint, R8G8B8A8Typeless);
    R8G8B8A8Snorm = 31, "DXGI_FORMAT_R8G8B8A8_SNORM", (Color, Rgba8Snorm, R8G8B8A8Typeless);
    R8G8B8A8Sint = 32, "DXGI_FORMAT_R8G8B8A8_SINT", (Color, Rgba8Sint, R8G8B8A8Typeless);
    R16G16Typeless = 33, "DXGI_FORMAT_R16G16_TYPELESS", (Typeless, Rg16Float, R16G16Typeless);
    R16G16Float = 34, "DXGI_FORMAT_R16G16_FLOAT", (Color, Rg16Float, R16G16Typeless);
    R16G16Unorm = 35, "DXGI_FORMAT_R16G16_UNORM", (Color, Rg16Unorm, R16G16Typeless);
    R16G16Uint = 36, "DXGI_FORMAT_R16G16_UINT", (Color, Rg16Uint, R16G16Typeless);
    R16G16Snorm = 37, "DXGI_FORMAT_R16G16_SNORM", (Color, Rg16Snorm, R16G16Typeless);
    R16G16Sint = 38, "DXGI_FORMAT_R16G16_SINT", (Color, Rg16Sint, R16G16Typeless);
    R32Typeless = 39, "DXGI_FORMAT_R32_TYPELESS", (Typeless, R32Float, R32Typeless);
    D32Float = 40, "DXGI_FORMAT_D32_FLOAT", (Depth, D32Float, R32Typeless);
    R32Float = 41, "DXGI_FORMAT_R32_FLOAT", (Color, R32Float, R32Typeless);
    R32Uint = 42, "DXGI_FORMAT_R32_UINT", (Color, R32Uint, R32Typeless);
    R32Sint = 43, "DXGI_FORMAT_R32_SINT", (Color, R32Sint, R32Typeless);
    R24G8Typeless = 44, "DXGI_FORMAT_R24G8_TYPELESS", (Typeless, D24S8, R24G8Typeless);
    D24UnormS8Uint = 45, "DXGI_FORMAT_D24_UNORM_S8_UINT", (Depth, D24S8, R24G8Typeless);
    R24UnormX8Typeless = 46, "DXGI_FORMAT_R24_UNORM_X8_TYPELESS", (DepthPlane, D24S8, R24G8Typeless);
    X24TypelessG8Uint = 47, "DXGI_FORMAT_X24_TYPELESS_G8_UINT", (StencilPlane, D24S8, R24G8Typeless);
    R8G8Typeless = 48, "DXGI_FORMAT_R8G8_TYPELESS", (Typeless, Rg8Unorm, R8G8Typeless);
    R8G8Unorm = 49, "DXGI_FORMAT_R8G8_UNORM", (Color, Rg8Unorm, R8G8Typeless);
    R8G8Uint = 50, "DXGI_FORMAT_R8G8_UINT", (Color, Rg8Uint, R8G8Typeless);
    R8G8Snorm = 51, "DXGI_FORMAT_R8G8_SNORM", (Color, Rg8Snorm, R8G8Typeless);
    R8G8Sint = 52, "DXGI_FORMAT_R8G8_SINT", (Color, Rg8Sint, R8G8Typeless);
    R16Typeless = 53, "DXGI_FORMAT_R16_TYPELESS", (Typeless, R16Float, R16Typeless);
    R16Float = 54, "DXGI_FORMAT_R16_FLOAT", (Color, R16Float, R16Typeless);
    D16Unorm = 55, "DXGI_FORMAT_D16_UNORM", (Depth, D16, R16Typeless);
    R16Unorm = 56, "DXGI_FORMAT_R16_UNORM", (Color, R16Unorm, R16Typeless);
    R16Uint = 57, "DXGI_FORMAT_R16_UINT", (Color, R16Uint, R16Typeless);
    R16Snorm = 58, "DXGI_FORMAT_R16_SNORM", (Color, R16Snorm, R16Typeless);
    R16Sint = 59, "DXGI_FORMAT_R16_SINT", (Color, R16Sint, R16Typeless);
    R8Typeless = 60, "DXGI_FORMAT_R8_TYPELESS", (Typeless, R8Unorm, R8Typeless);
    R8Unorm = 61, "DXGI_FORMAT_R8_UNORM", (Color, R8Unorm, R8Typeless);
    R8Uint = 62, "DXGI_FORMAT_R8_UINT", (Color, R8Uint, R8Typeless);
    R8Snorm = 63, "DXGI_FORMAT_R8_SNORM", (Color, R8Snorm, R8Typeless);
    R8Sint = 64, "DXGI_FORMAT_R8_SINT", (Color, R8Sint, R8Typeless);
    A8Unorm = 65, "DXGI_FORMAT_A8_UNORM", (Color, A8Unorm, A8Unorm);
    R1Unorm = 66, "DXGI_FORMAT_R1_UNORM";
    R9G9B9E5SharedExp = 67, "DXGI_FORMAT_R9G9B9E5_SHAREDEXP", (Color, Rgb9E5, R9G9B9E5SharedExp);
    R8G8B8G8Unorm = 68, "DXGI_FORMAT_R8G8_B8G8_UNORM", (Color, Rg8Bg8, R8G8B8G8Unorm);
    G8R8G8B8Unorm = 69, "DXGI_FORMAT_G8R8_G8B8_UNORM", (Color, Gr8Gb8, G8R8G8B8Unorm);
    Bc1Typeless = 70, "DXGI_FORMAT_BC1_TYPELESS", (Typeless, Bc1, Bc1Typeless);
    Bc1Unorm = 71, "DXGI_FORMAT_BC1_UNORM", (Color, Bc1, Bc1Typeless);
    Bc1UnormSrgb = 72, "DXGI_FORMAT_BC1_UNORM_SRGB", (Srgb, Bc1, Bc1Typeless);
    Bc2Typeless = 73, "DXGI_FORMAT_BC2_TYPELESS", (Typeless, Bc2, Bc2Typeless);
    Bc2Unorm = 74, "DXGI_FORMAT_BC2_UNORM", (Color, Bc2, Bc2Typeless);
    Bc2UnormSrgb = 75, "DXGI_FORMAT_BC2_UNORM_SRGB", (Srgb, Bc2, Bc2Typeless);
    Bc3Typeless = 76, "DXGI_FORMAT_BC3_TYPELESS", (Typeless, Bc3, Bc3Typeless);
    Bc3Unorm = 77, "DXGI_FORMAT_BC3_UNORM", (Color, Bc3, Bc3Typeless);
    Bc3UnormSrgb = 78, "DXGI_FORMAT_BC3_UNORM_SRGB", (Srgb, Bc3, Bc3Typeless);
    Bc4Typeless = 79, "DXGI_FORMAT_BC4_TYPELESS", (Typeless, Bc4Unorm, Bc4Typeless);
    Bc4Unorm = 80, "DXGI_FORMAT_BC4_UNORM", (Color, Bc4Unorm, Bc4Typeless);
    Bc4Snorm = 81, "DXGI_FORMAT_BC4_SNORM", (Color, Bc4Snorm, Bc4Typeless);
    Bc5Typeless = 82, "DXGI_FORMAT_BC5_TYPELESS", (Typeless, Bc5Unorm, Bc5Typeless);
    Bc5Unorm = 83, "DXGI_FORMAT_BC5_UNORM", (Color, Bc5Unorm, Bc5Typeless);
    Bc5Snorm = 84, "DXGI_FORMAT_BC5_SNORM", (Color, Bc5Snorm, Bc5Typeless);
    B5G6R5Unorm = 85, "DXGI_FORMAT_B5G6R5_UNORM", (Color, B5G6R5, B5G6R5Unorm);
    B5G5R5A1Unorm = 86, "DXGI_FORMAT_B5G5R5A1_UNORM", (Color, Bgr5A1, B5G5R5A1Unorm);
    B8G8R8A8Unorm = 87, "DXGI_FORMAT_B8G8R8A8_UNORM", (Color, Bgra8Unorm, B8G8R8A8Typeless);
    B8G8R8X8Unorm = 88, "DXGI_FORMAT_B8G8R8X8_UNORM", (Color, Bgrx8Unorm, B8G8R8X8Typeless);
    R10G10B10XrBiasA2Unorm = 89, "DXGI_FORMAT_R10G10B10_XR_BIAS_A2_UNORM";
    B8G8R8A8Typeless = 90, "DXGI_FORMAT_B8G8R8A8_TYPELESS", (Typeless, Bgra8Unorm, B8G8R8A8Typeless);
    B8G8R8A8UnormSrgb = 91, "DXGI_FORMAT_B8G8R8A8_UNORM_SRGB", (Srgb, Bgra8Unorm, B8G8R8A8Typeless);
    B8G8R8X8Typeless = 92, "DXGI_FORMAT_B8G8R8X8_TYPELESS", (Typeless, Bgrx8Unorm, B8G8R8X8Typeless);
    B8G8R8X8UnormSrgb = 93, "DXGI_FORMAT_B8G8R8X8_UNORM_SRGB", (Srgb, Bgrx8Unorm, B8G8R8X8Typeless);
    B4G4R4A4Unorm = 115, "DXGI_FORMAT_B4G4R4A4_UNORM", (Color, Bgra4, B4G4R4A4Unorm);
}

impl Format {
    pub(super) fn usable(self) -> Result<Info> {
        self.info().ok_or_else(|| invalid!("nothing can have the format {self:?}"))
    }

    fn with_info() -> impl Iterator<Item = (Self, Info)> {
        Self::ALL.iter().filter_map(|format| Some((*format, format.info()?)))
    }

    /// The formats of its family that have a type.
    pub(super) fn typed_relatives(self) -> impl Iterator<Item = (Self, Info)> {
        let family = self.info().map(|info| info.family);
        Self::with_info().filter(move |(_, info)| Some(info.family) == family && info.kind != Kind::Typeless)
    }

    /// How its family is stored as a depth buffer, if it can be one.
    pub(super) fn depth_texels(self) -> Option<Texels> {
        self.typed_relatives().find(|(_, info)| info.kind == Kind::Depth).map(|(_, info)| info.texels)
    }

    /// The typed format with these texels.
    pub(super) fn from_texels(texels: Texels, srgb: bool) -> Option<Self> {
        let kinds: &[Kind] = if srgb { &[Kind::Srgb] } else { &[Kind::Color, Kind::Depth] };
        Self::with_info()
            .find(|(_, info)| info.texels == texels && kinds.contains(&info.kind))
            .map(|(format, _)| format)
    }

    /// How it is read from a vertex buffer or a typed buffer, if it can be.
    pub(super) fn element(self) -> Option<ElementFormat> {
        let texels = self.info().filter(|info| info.kind == Kind::Color)?.texels;
        let Encoding::Fields(_, fields) = texels.info().encoding else { return None };
        let packing = match (texels, fields[0].bits) {
            (Texels::Bgra8Unorm | Texels::Bgrx8Unorm, _) => Packing::Bgra8,
            (_, 8) => Packing::Bits8,
            (_, 10) => Packing::Rgb10A2,
            (_, 11) => Packing::Rg11B10,
            (_, 16) => Packing::Bits16,
            (_, 32) => Packing::Bits32,
            _ => return None,
        };
        let components = match texels {
            Texels::Bgrx8Unorm => 3,
            _ => fields.iter().filter(|field| field.bits > 0).count() as u8,
        };
        let kind = match texels.number() {
            Number::Unorm => NumberKind::Unorm,
            Number::Snorm => NumberKind::Snorm,
            Number::Uint => NumberKind::Uint,
            Number::Sint => NumberKind::Sint,
            Number::Float => NumberKind::Float,
        };
        Some(ElementFormat::new(packing, components, kind))
    }
}
