//! The values of render, sampler and texture stage states.

use super::{flag_sets, open_enums};

open_enums! {
    /// `D3DZBUFFERTYPE`: whether depth is tested. A `bool` converts with `into`.
    #[doc(alias = "D3DZBUFFERTYPE")]
    ZBuffer(u32) {
        False = 0, "D3DZB_FALSE", "Depth is neither tested nor written.";
        True = 1, "D3DZB_TRUE", "Depth is tested, and written if `ZWriteEnable` says so.";
        UseW = 2, "D3DZB_USEW", "A w-buffer. It acts as `True`.";
    }

    /// `D3DFILLMODE`: how triangles are drawn.
    #[doc(alias = "D3DFILLMODE")]
    FillMode(u32) {
        Point = 1, "D3DFILL_POINT", "Only the corners of triangles.";
        Wireframe = 2, "D3DFILL_WIREFRAME", "Only the edges of triangles.";
        Solid = 3, "D3DFILL_SOLID", "Whole triangles.";
    }

    /// `D3DSHADEMODE`: how colours vary across a primitive.
    #[doc(alias = "D3DSHADEMODE")]
    ShadeMode(u32) {
        Flat = 1, "D3DSHADE_FLAT", "A primitive has the colours of its first vertex.";
        Gouraud = 2, "D3DSHADE_GOURAUD", "Colours are interpolated.";
        Phong = 3, "D3DSHADE_PHONG", "Acts as `Gouraud`, as on every driver.";
    }

    /// `D3DBLEND`: what a colour is multiplied by in blending.
    #[doc(alias = "D3DBLEND")]
    Blend(u32) {
        Zero = 1, "D3DBLEND_ZERO", "The factor 0.";
        One = 2, "D3DBLEND_ONE", "The factor 1.";
        SrcColor = 3, "D3DBLEND_SRCCOLOR", "The new colour.";
        InvSrcColor = 4, "D3DBLEND_INVSRCCOLOR", "1 minus the new colour.";
        SrcAlpha = 5, "D3DBLEND_SRCALPHA", "The new alpha.";
        InvSrcAlpha = 6, "D3DBLEND_INVSRCALPHA", "1 minus the new alpha.";
        DestAlpha = 7, "D3DBLEND_DESTALPHA", "The target's alpha.";
        InvDestAlpha = 8, "D3DBLEND_INVDESTALPHA", "1 minus the target's alpha.";
        DestColor = 9, "D3DBLEND_DESTCOLOR", "The target's colour.";
        InvDestColor = 10, "D3DBLEND_INVDESTCOLOR", "1 minus the target's colour.";
        SrcAlphaSat = 11, "D3DBLEND_SRCALPHASAT", "The lesser of `SrcAlpha` and `InvDestAlpha`.";
        BothSrcAlpha = 12, "D3DBLEND_BOTHSRCALPHA",
            "As the source factor: `SrcAlpha`, with `InvSrcAlpha` for the destination.";
        BothInvSrcAlpha = 13, "D3DBLEND_BOTHINVSRCALPHA",
            "As the source factor: `InvSrcAlpha`, with `SrcAlpha` for the destination.";
        BlendFactor = 14, "D3DBLEND_BLENDFACTOR", "The colour in the state `BlendFactor`.";
        InvBlendFactor = 15, "D3DBLEND_INVBLENDFACTOR", "1 minus the colour in the state `BlendFactor`.";
        SrcColor2 = 16, "D3DBLEND_SRCCOLOR2", "The pixel shader's second colour, in Direct3D 9Ex.";
        InvSrcColor2 = 17, "D3DBLEND_INVSRCCOLOR2", "1 minus the pixel shader's second colour, in Direct3D 9Ex.";
    }

    /// `D3DBLENDOP`: how the new colour and the target's are combined.
    #[doc(alias = "D3DBLENDOP")]
    BlendOp(u32) {
        Add = 1, "D3DBLENDOP_ADD", "Source plus destination.";
        Subtract = 2, "D3DBLENDOP_SUBTRACT", "Source minus destination.";
        RevSubtract = 3, "D3DBLENDOP_REVSUBTRACT", "Destination minus source.";
        Min = 4, "D3DBLENDOP_MIN", "The lesser, without the factors.";
        Max = 5, "D3DBLENDOP_MAX", "The greater, without the factors.";
    }

    /// `D3DCULL`: the winding that is dropped.
    #[doc(alias = "D3DCULL")]
    Cull(u32) {
        None = 1, "D3DCULL_NONE", "Every triangle is drawn.";
        Cw = 2, "D3DCULL_CW", "Triangles that are clockwise on the screen are dropped.";
        Ccw = 3, "D3DCULL_CCW", "Triangles that are counter-clockwise on the screen are dropped.";
    }

    /// `D3DCMPFUNC`: when a new value passes against a stored one or a reference.
    #[doc(alias = "D3DCMPFUNC")]
    CmpFunc(u32) {
        Never = 1, "D3DCMP_NEVER", "Always fails.";
        Less = 2, "D3DCMP_LESS", "Passes if the new value is less.";
        Equal = 3, "D3DCMP_EQUAL", "Passes if the new value is equal.";
        LessEqual = 4, "D3DCMP_LESSEQUAL", "Passes if the new value is less or equal.";
        Greater = 5, "D3DCMP_GREATER", "Passes if the new value is greater.";
        NotEqual = 6, "D3DCMP_NOTEQUAL", "Passes if the new value differs.";
        GreaterEqual = 7, "D3DCMP_GREATEREQUAL", "Passes if the new value is greater or equal.";
        Always = 8, "D3DCMP_ALWAYS", "Always passes.";
    }

    /// `D3DSTENCILOP`: what happens to the stored stencil value.
    #[doc(alias = "D3DSTENCILOP")]
    StencilOp(u32) {
        Keep = 1, "D3DSTENCILOP_KEEP", "The stored value stays.";
        Zero = 2, "D3DSTENCILOP_ZERO", "It becomes 0.";
        Replace = 3, "D3DSTENCILOP_REPLACE", "It becomes the reference.";
        IncrSat = 4, "D3DSTENCILOP_INCRSAT", "It grows by 1, up to 255.";
        DecrSat = 5, "D3DSTENCILOP_DECRSAT", "It shrinks by 1, down to 0.";
        Invert = 6, "D3DSTENCILOP_INVERT", "Its bits flip.";
        Incr = 7, "D3DSTENCILOP_INCR", "It grows by 1, and wraps.";
        Decr = 8, "D3DSTENCILOP_DECR", "It shrinks by 1, and wraps.";
    }

    /// `D3DFOGMODE`: how fog thickens with distance.
    #[doc(alias = "D3DFOGMODE")]
    FogMode(u32) {
        None = 0, "D3DFOG_NONE", "No fog of this kind.";
        Exp = 1, "D3DFOG_EXP", "What remains of the colour is e^-(density × distance).";
        Exp2 = 2, "D3DFOG_EXP2", "What remains of the colour is e^-(density × distance)².";
        Linear = 3, "D3DFOG_LINEAR", "The colour fades from `FogStart` to `FogEnd`.";
    }

    /// `D3DMATERIALCOLORSOURCE`: where lighting takes a colour from.
    #[doc(alias = "D3DMATERIALCOLORSOURCE")]
    MaterialSource(u32) {
        Material = 0, "D3DMCS_MATERIAL", "The material's colour.";
        Color1 = 1, "D3DMCS_COLOR1", "The vertex's diffuse colour, if it has one.";
        Color2 = 2, "D3DMCS_COLOR2", "The vertex's specular colour, if it has one.";
    }

    /// `D3DVERTEXBLENDFLAGS`: how a vertex blends its world matrices.
    #[doc(alias = "D3DVERTEXBLENDFLAGS")]
    VertexBlend(u32) {
        Disable = 0, "D3DVBF_DISABLE", "Only the first world matrix applies.";
        Weights1 = 1, "D3DVBF_1WEIGHTS", "One weight blends two matrices.";
        Weights2 = 2, "D3DVBF_2WEIGHTS", "Two weights blend three matrices.";
        Weights3 = 3, "D3DVBF_3WEIGHTS", "Three weights blend four matrices.";
        Tweening = 255, "D3DVBF_TWEENING", "`TweenFactor` blends two positions and normals.";
        Weights0 = 256, "D3DVBF_0WEIGHTS", "One matrix, which an index can choose.";
    }

    /// `D3DTEXTUREADDRESS`: what a coordinate outside 0 to 1 reads.
    #[doc(alias = "D3DTEXTUREADDRESS")]
    TextureAddress(u32) {
        Wrap = 1, "D3DTADDRESS_WRAP", "The texture repeats.";
        Mirror = 2, "D3DTADDRESS_MIRROR", "It repeats, flipped each time.";
        Clamp = 3, "D3DTADDRESS_CLAMP", "Its edge goes on.";
        Border = 4, "D3DTADDRESS_BORDER", "The border colour surrounds it.";
        MirrorOnce = 5, "D3DTADDRESS_MIRRORONCE", "It is flipped around 0, then clamped.";
    }

    /// `D3DTEXTUREFILTERTYPE`: how texels are filtered.
    #[doc(alias = "D3DTEXTUREFILTERTYPE")]
    TextureFilter(u32) {
        None = 0, "D3DTEXF_NONE", "As the mip filter, only the largest level is read.";
        Point = 1, "D3DTEXF_POINT", "The nearest texel or level.";
        Linear = 2, "D3DTEXF_LINEAR", "A blend of the nearest texels or levels.";
        Anisotropic = 3, "D3DTEXF_ANISOTROPIC", "Up to `MaxAnisotropy` linear samples along a slanted footprint.";
        PyramidalQuad = 6, "D3DTEXF_PYRAMIDALQUAD", "A tent of four samples. It acts as `Linear`.";
        GaussianQuad = 7, "D3DTEXF_GAUSSIANQUAD", "A Gaussian of four samples. It acts as `Linear`.";
    }

    /// `D3DTEXTUREOP`: how a texture stage combines its arguments.
    #[doc(alias = "D3DTEXTUREOP")]
    TextureOp(u32) {
        Disable = 1, "D3DTOP_DISABLE", "As the colour operation, ends the cascade before this stage.";
        SelectArg1 = 2, "D3DTOP_SELECTARG1", "The first argument.";
        SelectArg2 = 3, "D3DTOP_SELECTARG2", "The second argument.";
        Modulate = 4, "D3DTOP_MODULATE", "arg1 × arg2.";
        Modulate2x = 5, "D3DTOP_MODULATE2X", "arg1 × arg2 × 2.";
        Modulate4x = 6, "D3DTOP_MODULATE4X", "arg1 × arg2 × 4.";
        Add = 7, "D3DTOP_ADD", "arg1 + arg2.";
        AddSigned = 8, "D3DTOP_ADDSIGNED", "arg1 + arg2 - 0.5.";
        AddSigned2x = 9, "D3DTOP_ADDSIGNED2X", "(arg1 + arg2 - 0.5) × 2.";
        Subtract = 10, "D3DTOP_SUBTRACT", "arg1 - arg2.";
        AddSmooth = 11, "D3DTOP_ADDSMOOTH", "arg1 + arg2 - arg1 × arg2.";
        BlendDiffuseAlpha = 12, "D3DTOP_BLENDDIFFUSEALPHA", "From arg2 to arg1 by the diffuse alpha.";
        BlendTextureAlpha = 13, "D3DTOP_BLENDTEXTUREALPHA", "From arg2 to arg1 by the texture's alpha.";
        BlendFactorAlpha = 14, "D3DTOP_BLENDFACTORALPHA", "From arg2 to arg1 by the alpha of `TextureFactor`.";
        BlendTextureAlphaPm = 15, "D3DTOP_BLENDTEXTUREALPHAPM", "arg1 + arg2 × (1 - the texture's alpha).";
        BlendCurrentAlpha = 16, "D3DTOP_BLENDCURRENTALPHA", "From arg2 to arg1 by the alpha of the stage before.";
        PreModulate = 17, "D3DTOP_PREMODULATE", "arg1, which the next stage's `Current` multiplies by its texture.";
        ModulateAlphaAddColor = 18, "D3DTOP_MODULATEALPHA_ADDCOLOR", "arg1.rgb + arg1.a × arg2.rgb.";
        ModulateColorAddAlpha = 19, "D3DTOP_MODULATECOLOR_ADDALPHA", "arg1.rgb × arg2.rgb + arg1.a.";
        ModulateInvAlphaAddColor = 20, "D3DTOP_MODULATEINVALPHA_ADDCOLOR", "arg1.rgb + (1 - arg1.a) × arg2.rgb.";
        ModulateInvColorAddAlpha = 21, "D3DTOP_MODULATEINVCOLOR_ADDALPHA", "(1 - arg1.rgb) × arg2.rgb + arg1.a.";
        BumpEnvMap = 22, "D3DTOP_BUMPENVMAP", "The texture displaces the next stage's coordinates.";
        BumpEnvMapLuminance = 23, "D3DTOP_BUMPENVMAPLUMINANCE",
            "`BumpEnvMap`, and its luminance scales the next stage's texture.";
        DotProduct3 = 24, "D3DTOP_DOTPRODUCT3", "The dot product of both as signed vectors, in all four channels.";
        MultiplyAdd = 25, "D3DTOP_MULTIPLYADD", "arg0 + arg1 × arg2.";
        Lerp = 26, "D3DTOP_LERP", "From arg2 to arg1 by arg0.";
    }

    /// `D3DTA_*`: one source, with the last two added by `|` as modifiers.
    #[doc(alias = "D3DTA")]
    TextureArg(u32) {
        Diffuse = 0, "D3DTA_DIFFUSE", "The interpolated diffuse colour.";
        Current = 1, "D3DTA_CURRENT", "The result of the stage before; in stage 0, the diffuse colour.";
        Texture = 2, "D3DTA_TEXTURE", "The sample of this stage's texture.";
        TFactor = 3, "D3DTA_TFACTOR", "The state `TextureFactor`.";
        Specular = 4, "D3DTA_SPECULAR", "The interpolated specular colour.";
        Temp = 5, "D3DTA_TEMP", "The register that `ResultArg` can write to.";
        Constant = 6, "D3DTA_CONSTANT", "This stage's `Constant`.";
        Complement = 0x10, "D3DTA_COMPLEMENT", "A modifier: 1 minus the source.";
        AlphaReplicate = 0x20, "D3DTA_ALPHAREPLICATE", "A modifier: the source's alpha in every channel.";
    }

    /// `D3DTEXTURETRANSFORMFLAGS`: one count, with `Projected` added by `|`.
    #[doc(alias = "D3DTEXTURETRANSFORMFLAGS")]
    TextureTransform(u32) {
        Disable = 0, "D3DTTFF_DISABLE", "The coordinates pass as they are.";
        Count1 = 1, "D3DTTFF_COUNT1", "The stage's matrix gives one coordinate.";
        Count2 = 2, "D3DTTFF_COUNT2", "The stage's matrix gives two coordinates.";
        Count3 = 3, "D3DTTFF_COUNT3", "The stage's matrix gives three coordinates.";
        Count4 = 4, "D3DTTFF_COUNT4", "The stage's matrix gives four coordinates.";
        Projected = 0x100, "D3DTTFF_PROJECTED", "A modifier: the last coordinate divides the others.";
    }

    /// The number of a set of texture coordinates, with one of `D3DTSS_TCI_*` added by `|`.
    TexCoordIndex(u32) {
        PassThru = 0, "D3DTSS_TCI_PASSTHRU", "The vertex's own coordinates.";
        CameraSpaceNormal = 0x1_0000, "D3DTSS_TCI_CAMERASPACENORMAL", "The normal, in the camera's space.";
        CameraSpacePosition = 0x2_0000, "D3DTSS_TCI_CAMERASPACEPOSITION", "The position, in the camera's space.";
        CameraSpaceReflectionVector = 0x3_0000, "D3DTSS_TCI_CAMERASPACEREFLECTIONVECTOR",
            "The view vector reflected by the normal, for cube maps.";
        SphereMap = 0x4_0000, "D3DTSS_TCI_SPHEREMAP", "Coordinates in a sphere map.";
    }
}

flag_sets! {
    /// `D3DCOLORWRITEENABLE_*`: the channels of a target that are written.
    #[doc(alias = "D3DCOLORWRITEENABLE")]
    ColorWrite {
        RED = 0x1, "D3DCOLORWRITEENABLE_RED", "Red is written.";
        GREEN = 0x2, "D3DCOLORWRITEENABLE_GREEN", "Green is written.";
        BLUE = 0x4, "D3DCOLORWRITEENABLE_BLUE", "Blue is written.";
        ALPHA = 0x8, "D3DCOLORWRITEENABLE_ALPHA", "Alpha is written.";
    }
}

impl From<bool> for ZBuffer {
    fn from(enabled: bool) -> Self {
        Self(enabled.into())
    }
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
