//! The values of render, sampler and texture stage states.

use super::{flag_sets, open_enums};

open_enums! {
    /// `D3DZBUFFERTYPE`.
    #[doc(alias = "D3DZBUFFERTYPE")]
    ZBuffer(u32) { False = 0, True = 1, UseW = 2 }

    /// `D3DFILLMODE`.
    #[doc(alias = "D3DFILLMODE")]
    FillMode(u32) { Point = 1, Wireframe = 2, Solid = 3 }

    /// `D3DSHADEMODE`.
    #[doc(alias = "D3DSHADEMODE")]
    ShadeMode(u32) { Flat = 1, Gouraud = 2, Phong = 3 }

    /// `D3DBLEND`.
    #[doc(alias = "D3DBLEND")]
    Blend(u32) {
        Zero = 1, One = 2, SrcColor = 3, InvSrcColor = 4, SrcAlpha = 5, InvSrcAlpha = 6, DestAlpha = 7,
        InvDestAlpha = 8, DestColor = 9, InvDestColor = 10, SrcAlphaSat = 11, BothSrcAlpha = 12, BothInvSrcAlpha = 13,
        BlendFactor = 14, InvBlendFactor = 15, SrcColor2 = 16, InvSrcColor2 = 17,
    }

    /// `D3DBLENDOP`.
    #[doc(alias = "D3DBLENDOP")]
    BlendOp(u32) { Add = 1, Subtract = 2, RevSubtract = 3, Min = 4, Max = 5 }

    /// `D3DCULL`: the winding that is dropped.
    #[doc(alias = "D3DCULL")]
    Cull(u32) { None = 1, Cw = 2, Ccw = 3 }

    /// `D3DCMPFUNC`.
    #[doc(alias = "D3DCMPFUNC")]
    CmpFunc(u32) {
        Never = 1, Less = 2, Equal = 3, LessEqual = 4, Greater = 5, NotEqual = 6, GreaterEqual = 7, Always = 8,
    }

    /// `D3DSTENCILOP`.
    #[doc(alias = "D3DSTENCILOP")]
    StencilOp(u32) { Keep = 1, Zero = 2, Replace = 3, IncrSat = 4, DecrSat = 5, Invert = 6, Incr = 7, Decr = 8 }

    /// `D3DFOGMODE`.
    #[doc(alias = "D3DFOGMODE")]
    FogMode(u32) { None = 0, Exp = 1, Exp2 = 2, Linear = 3 }

    /// `D3DMATERIALCOLORSOURCE`.
    #[doc(alias = "D3DMATERIALCOLORSOURCE")]
    MaterialSource(u32) { Material = 0, Color1 = 1, Color2 = 2 }

    /// `D3DVERTEXBLENDFLAGS`.
    #[doc(alias = "D3DVERTEXBLENDFLAGS")]
    VertexBlend(u32) { Disable = 0, Weights1 = 1, Weights2 = 2, Weights3 = 3, Tweening = 255, Weights0 = 256 }

    /// `D3DTEXTUREADDRESS`.
    #[doc(alias = "D3DTEXTUREADDRESS")]
    TextureAddress(u32) { Wrap = 1, Mirror = 2, Clamp = 3, Border = 4, MirrorOnce = 5 }

    /// `D3DTEXTUREFILTERTYPE`.
    #[doc(alias = "D3DTEXTUREFILTERTYPE")]
    TextureFilter(u32) { None = 0, Point = 1, Linear = 2, Anisotropic = 3, PyramidalQuad = 6, GaussianQuad = 7 }

    /// `D3DTEXTUREOP`.
    #[doc(alias = "D3DTEXTUREOP")]
    TextureOp(u32) {
        Disable = 1, SelectArg1 = 2, SelectArg2 = 3, Modulate = 4, Modulate2x = 5, Modulate4x = 6, Add = 7,
        AddSigned = 8, AddSigned2x = 9, Subtract = 10, AddSmooth = 11, BlendDiffuseAlpha = 12, BlendTextureAlpha = 13,
        BlendFactorAlpha = 14, BlendTextureAlphaPm = 15, BlendCurrentAlpha = 16, PreModulate = 17,
        ModulateAlphaAddColor = 18, ModulateColorAddAlpha = 19, ModulateInvAlphaAddColor = 20,
        ModulateInvColorAddAlpha = 21, BumpEnvMap = 22, BumpEnvMapLuminance = 23, DotProduct3 = 24, MultiplyAdd = 25,
        Lerp = 26,
    }

    /// `D3DTA_*`: one source, with the last two added by `|` as modifiers.
    #[doc(alias = "D3DTA")]
    TextureArg(u32) {
        Diffuse = 0, Current = 1, Texture = 2, TFactor = 3, Specular = 4, Temp = 5, Constant = 6, Complement = 0x10,
        AlphaReplicate = 0x20,
    }

    /// `D3DTEXTURETRANSFORMFLAGS`: one count, with `Projected` added by `|`.
    #[doc(alias = "D3DTEXTURETRANSFORMFLAGS")]
    TextureTransform(u32) { Disable = 0, Count1 = 1, Count2 = 2, Count3 = 3, Count4 = 4, Projected = 0x100 }

    /// The number of a set of texture coordinates, with one of `D3DTSS_TCI_*` added by `|`.
    TexCoordIndex(u32) {
        PassThru = 0, CameraSpaceNormal = 0x1_0000, CameraSpacePosition = 0x2_0000,
        CameraSpaceReflectionVector = 0x3_0000, SphereMap = 0x4_0000,
    }
}

flag_sets! {
    /// `D3DCOLORWRITEENABLE_*`.
    #[doc(alias = "D3DCOLORWRITEENABLE")]
    ColorWrite { RED = 0x1, GREEN = 0x2, BLUE = 0x4, ALPHA = 0x8 }
}

macro_rules! combinable {
    ($($name:ident),*) => {$(
        impl std::ops::BitOr for $name {
            type Output = Self;

            fn bitor(self, other: Self) -> Self {
                Self(self.0 | other.0)
            }
        }
    )*};
}

combinable!(TextureArg, TextureTransform, TexCoordIndex);
