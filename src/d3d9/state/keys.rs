//! The render, sampler and texture stage states: their numbers, types and defaults, what each one changes, and which
//! kind of state block holds it.

use std::marker::PhantomData;

use super::{Dirty, MAX_POINT_SIZE};
use crate::d3d9::types::Meaningful;
use crate::d3d9::types::values::*;

/// A type that a state's 32 bits can be read as.
pub trait StateValue: Copy + sealed::Sealed {
    /// The number that C passes.
    fn to_raw(self) -> u32;
    /// The value that C's number stands for.
    fn from_raw(raw: u32) -> Self;
}

mod sealed {
    pub trait Sealed {}
    impl Sealed for bool {}
}

macro_rules! state_values {
    ($($name:ty),*) => {$(
        impl sealed::Sealed for $name {}

        impl StateValue for $name {
            #[inline]
            fn to_raw(self) -> u32 {
                bytemuck::cast(self)
            }

            #[inline]
            fn from_raw(raw: u32) -> Self {
                bytemuck::cast(raw)
            }
        }
    )*};
}

state_values!(u32, f32, ZBuffer, FillMode, ShadeMode, Blend, BlendOp, Cull, CmpFunc, StencilOp, FogMode);
state_values!(MaterialSource, VertexBlend, ColorWrite, TextureAddress, TextureFilter, TextureOp, TextureArg);
state_values!(TextureTransform, TexCoordIndex);

impl StateValue for bool {
    #[inline]
    fn to_raw(self) -> u32 {
        self.into()
    }

    #[inline]
    fn from_raw(raw: u32) -> Self {
        raw != 0
    }
}

/// One state, with its type erased.
pub(crate) struct Row {
    pub name: &'static str,
    pub number: u32,
    pub default: fn() -> u32,
    pub type_name: &'static str,
    pub is_meaningful: fn(u32) -> bool,
    /// Whether blocks of vertex state, and of pixel state, hold it.
    pub vertex: bool,
    pub pixel: bool,
}

impl Meaningful for bool {}
impl Meaningful for u32 {}
impl Meaningful for f32 {}
impl Meaningful for ColorWrite {}

/// Three types add modifiers, or the number of a set of coordinates, to a named value.
fn is_meaningful<T: StateValue + Meaningful>(raw: u32, type_name: &str) -> bool {
    let added = match type_name {
        "TextureArg" => (TextureArg::Complement | TextureArg::AlphaReplicate).0,
        "TextureTransform" => TextureTransform::Projected.0,
        "TexCoordIndex" => 7,
        _ => 0,
    };
    T::from_raw(raw & !added).is_meaningful()
}

impl Row {
    pub fn find(rows: &'static [Self], number: u32) -> Option<&'static Self> {
        rows.iter().find(|row| row.number == number)
    }
}

macro_rules! states {
    (
        $(#[$doc:meta])* $kind:ident[$count:literal];
        $(
            #[doc = $meaning:literal]
            $name:ident as $alias:literal = $number:literal: $value:ty = $default:expr, $block:ident, $($dirty:ident)*;
        )*
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub struct $kind<T = u32>(u32, PhantomData<T>);

        impl<T> std::fmt::Debug for $kind<T> {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.write_str(Row::find($kind::ROWS, self.0).map_or(stringify!($kind), |row| row.name))
            }
        }

        impl<T> $kind<T> {
            /// Direct3D's number for the state.
            pub const fn number(&self) -> u32 {
                self.0
            }
        }

        #[allow(non_upper_case_globals)]
        impl $kind {
            $(
                #[doc = concat!($meaning, "\n\n `", $alias, "` in C. The default is `", stringify!($default), "`.")]
                #[doc(alias = $alias)]
                pub const $name: $kind<$value> = $kind($number, PhantomData);
            )*

            /// Past the highest number that is stored.
            pub(crate) const COUNT: usize = $count;

            pub(crate) const ROWS: &[Row] = &[$(Row {
                name: stringify!($name),
                number: $number,
                default: || <$value as StateValue>::to_raw($default),
                type_name: stringify!($value),
                is_meaningful: |raw| is_meaningful::<$value>(raw, stringify!($value)),
                vertex: matches!(Block::$block, Block::Vertex | Block::Both),
                pixel: matches!(Block::$block, Block::Pixel | Block::Both),
            }),*];

            /// By number: what a change makes stale.
            pub(crate) const EFFECTS: &[Dirty; $count] = &{
                let mut effects = [Dirty::empty(); $count];
                $(effects[$number] = Dirty::empty()$(.union(Dirty::$dirty))*;)*
                effects
            };

            pub(crate) fn defaults() -> [u32; $count] {
                let mut values = [0; $count];
                Self::ROWS.iter().for_each(|row| values[row.number as usize] = (row.default)());
                values
            }
        }
    };
}

enum Block {
    Vertex,
    Pixel,
    Both,
    Neither,
}

states! {
    /// `D3DRENDERSTATETYPE`: a render state whose values are `T`. `ZEnable` starts true on a device with an automatic
    /// depth buffer.
    #[doc(alias = "D3DRENDERSTATETYPE")]
    RenderState[256];
    /// Whether depth is tested. For a `bool`, pass `on.into()`.
    ZEnable as "D3DRS_ZENABLE" = 7: ZBuffer = ZBuffer::False, Pixel, DEPTH_STENCIL RASTER;
    /// Whether triangles are filled, outlined or drawn as points.
    FillMode as "D3DRS_FILLMODE" = 8: FillMode = FillMode::Solid, Pixel, RASTER;
    /// Whether colours are interpolated.
    ShadeMode as "D3DRS_SHADEMODE" = 9: ShadeMode = ShadeMode::Gouraud, Both, LEGACY INERT;
    /// Whether depth is written, while it is tested.
    ZWriteEnable as "D3DRS_ZWRITEENABLE" = 14: bool = true, Pixel, DEPTH_STENCIL;
    /// Whether pixels that fail `AlphaFunc` are dropped.
    AlphaTestEnable as "D3DRS_ALPHATESTENABLE" = 15: bool = false, Pixel, LEGACY BLEND;
    /// Whether a line has its last pixel. It has no effect.
    LastPixel as "D3DRS_LASTPIXEL" = 16: bool = true, Pixel, INERT;
    /// The blend factor of the new colour.
    SrcBlend as "D3DRS_SRCBLEND" = 19: Blend = Blend::One, Pixel, BLEND;
    /// The blend factor of the target's colour.
    DestBlend as "D3DRS_DESTBLEND" = 20: Blend = Blend::Zero, Pixel, BLEND;
    /// The winding of the triangles that are dropped.
    CullMode as "D3DRS_CULLMODE" = 22: Cull = Cull::Ccw, Vertex, RASTER;
    /// The depth test.
    ZFunc as "D3DRS_ZFUNC" = 23: CmpFunc = CmpFunc::LessEqual, Pixel, DEPTH_STENCIL;
    /// What the alpha test compares with, 0 to 255.
    AlphaRef as "D3DRS_ALPHAREF" = 24: u32 = 0, Pixel, NUMBERS;
    /// The alpha test.
    AlphaFunc as "D3DRS_ALPHAFUNC" = 25: CmpFunc = CmpFunc::Always, Pixel, LEGACY;
    /// Whether colours are dithered. It has no effect.
    DitherEnable as "D3DRS_DITHERENABLE" = 26: bool = false, Pixel, INERT;
    /// Whether colours blend with the target's.
    AlphaBlendEnable as "D3DRS_ALPHABLENDENABLE" = 27: bool = false, Pixel, BLEND;
    /// Whether there is fog. A pixel shader of model 3 has none.
    FogEnable as "D3DRS_FOGENABLE" = 28: bool = false, Vertex, LEGACY FIXED_VERTEX;
    /// Whether fixed function adds highlights.
    SpecularEnable as "D3DRS_SPECULARENABLE" = 29: bool = false, Vertex, FIXED_VERTEX FIXED_PIXEL;
    /// The colour of fog.
    FogColor as "D3DRS_FOGCOLOR" = 34: u32 = 0, Vertex, NUMBERS;
    /// The curve of fog at each pixel. `None` takes the vertices' fog.
    FogTableMode as "D3DRS_FOGTABLEMODE" = 35: FogMode = FogMode::None, Vertex, LEGACY FIXED_VERTEX;
    /// Where linear fog begins.
    FogStart as "D3DRS_FOGSTART" = 36: f32 = 0.0, Both, NUMBERS FIXED_NUMBERS;
    /// Where linear fog hides everything.
    FogEnd as "D3DRS_FOGEND" = 37: f32 = 1.0, Both, NUMBERS FIXED_NUMBERS;
    /// The density of exponential fog.
    FogDensity as "D3DRS_FOGDENSITY" = 38: f32 = 1.0, Both, NUMBERS FIXED_NUMBERS;
    /// Whether vertex fog goes by the true distance, and not by depth.
    RangeFogEnable as "D3DRS_RANGEFOGENABLE" = 48: bool = false, Vertex, FIXED_VERTEX;
    /// Whether stencil is tested and written.
    StencilEnable as "D3DRS_STENCILENABLE" = 52: bool = false, Pixel, DEPTH_STENCIL;
    /// What happens to the stencil when its test fails.
    StencilFail as "D3DRS_STENCILFAIL" = 53: StencilOp = StencilOp::Keep, Pixel, DEPTH_STENCIL;
    /// What happens to the stencil when its test passes and the depth test fails.
    StencilZFail as "D3DRS_STENCILZFAIL" = 54: StencilOp = StencilOp::Keep, Pixel, DEPTH_STENCIL;
    /// What happens to the stencil when both tests pass.
    StencilPass as "D3DRS_STENCILPASS" = 55: StencilOp = StencilOp::Keep, Pixel, DEPTH_STENCIL;
    /// The stencil test, of the reference against the stored value.
    StencilFunc as "D3DRS_STENCILFUNC" = 56: CmpFunc = CmpFunc::Always, Pixel, DEPTH_STENCIL;
    /// The reference of the stencil test.
    StencilRef as "D3DRS_STENCILREF" = 57: u32 = 0, Pixel, STENCIL_REFERENCE;
    /// The bits that the stencil test compares.
    StencilMask as "D3DRS_STENCILMASK" = 58: u32 = u32::MAX, Pixel, DEPTH_STENCIL;
    /// The bits of the stencil that are written.
    StencilWriteMask as "D3DRS_STENCILWRITEMASK" = 59: u32 = u32::MAX, Pixel, DEPTH_STENCIL;
    /// The colour that stages read as `TFactor`.
    TextureFactor as "D3DRS_TEXTUREFACTOR" = 60: u32 = u32::MAX, Pixel, TEXTURE_FACTOR;
    /// The axes of coordinate set 0 that wrap cylindrically. It has no effect.
    Wrap0 as "D3DRS_WRAP0" = 128: u32 = 0, Pixel, INERT;
    /// The axes of coordinate set 1 that wrap cylindrically. It has no effect.
    Wrap1 as "D3DRS_WRAP1" = 129: u32 = 0, Pixel, INERT;
    /// The axes of coordinate set 2 that wrap cylindrically. It has no effect.
    Wrap2 as "D3DRS_WRAP2" = 130: u32 = 0, Pixel, INERT;
    /// The axes of coordinate set 3 that wrap cylindrically. It has no effect.
    Wrap3 as "D3DRS_WRAP3" = 131: u32 = 0, Pixel, INERT;
    /// The axes of coordinate set 4 that wrap cylindrically. It has no effect.
    Wrap4 as "D3DRS_WRAP4" = 132: u32 = 0, Pixel, INERT;
    /// The axes of coordinate set 5 that wrap cylindrically. It has no effect.
    Wrap5 as "D3DRS_WRAP5" = 133: u32 = 0, Pixel, INERT;
    /// The axes of coordinate set 6 that wrap cylindrically. It has no effect.
    Wrap6 as "D3DRS_WRAP6" = 134: u32 = 0, Pixel, INERT;
    /// The axes of coordinate set 7 that wrap cylindrically. It has no effect.
    Wrap7 as "D3DRS_WRAP7" = 135: u32 = 0, Pixel, INERT;
    /// Whether user clip planes apply.
    Clipping as "D3DRS_CLIPPING" = 136: bool = true, Vertex, LEGACY;
    /// Whether fixed function lights vertices. With no light, they are black.
    Lighting as "D3DRS_LIGHTING" = 137: bool = true, Vertex, FIXED_VERTEX;
    /// The colour of ambient light.
    Ambient as "D3DRS_AMBIENT" = 139: u32 = 0, Vertex, FIXED_LIGHTS;
    /// The curve of fog at each vertex.
    FogVertexMode as "D3DRS_FOGVERTEXMODE" = 140: FogMode = FogMode::None, Vertex, FIXED_VERTEX;
    /// Whether vertex colours can stand in for the material's.
    ColorVertex as "D3DRS_COLORVERTEX" = 141: bool = true, Vertex, FIXED_VERTEX;
    /// Whether highlights follow the camera's position.
    LocalViewer as "D3DRS_LOCALVIEWER" = 142: bool = true, Vertex, FIXED_VERTEX;
    /// Whether normals are made of length 1 before lighting.
    NormalizeNormals as "D3DRS_NORMALIZENORMALS" = 143: bool = false, Vertex, FIXED_VERTEX;
    /// Where lighting takes the diffuse colour from.
    DiffuseMaterialSource as "D3DRS_DIFFUSEMATERIALSOURCE" = 145: MaterialSource = MaterialSource::Color1,
        Vertex, FIXED_VERTEX;
    /// Where lighting takes the specular colour from.
    SpecularMaterialSource as "D3DRS_SPECULARMATERIALSOURCE" = 146: MaterialSource = MaterialSource::Color2,
        Vertex, FIXED_VERTEX;
    /// Where lighting takes the ambient colour from.
    AmbientMaterialSource as "D3DRS_AMBIENTMATERIALSOURCE" = 147: MaterialSource = MaterialSource::Material,
        Vertex, FIXED_VERTEX;
    /// Where lighting takes the emissive colour from.
    EmissiveMaterialSource as "D3DRS_EMISSIVEMATERIALSOURCE" = 148: MaterialSource = MaterialSource::Material,
        Vertex, FIXED_VERTEX;
    /// How many world matrices are blended.
    VertexBlend as "D3DRS_VERTEXBLEND" = 151: VertexBlend = VertexBlend::Disable, Vertex, FIXED_VERTEX;
    /// The enabled clip planes, one bit each.
    ClipPlaneEnable as "D3DRS_CLIPPLANEENABLE" = 152: u32 = 0, Vertex, LEGACY FIXED_VERTEX;
    /// The size of points whose vertices have none.
    PointSize as "D3DRS_POINTSIZE" = 154: f32 = 1.0, Vertex, LEGACY NUMBERS;
    /// The least size of a point, in pixels.
    PointSizeMin as "D3DRS_POINTSIZE_MIN" = 155: f32 = 1.0, Vertex, LEGACY NUMBERS;
    /// Whether texture coordinates run from 0 to 1 across a point.
    PointSpriteEnable as "D3DRS_POINTSPRITEENABLE" = 156: bool = false, Vertex, LEGACY FIXED_VERTEX;
    /// Whether points shrink with distance.
    PointScaleEnable as "D3DRS_POINTSCALEENABLE" = 157: bool = false, Vertex, LEGACY FIXED_VERTEX;
    /// The constant term of that shrinking.
    PointScaleA as "D3DRS_POINTSCALE_A" = 158: f32 = 1.0, Vertex, FIXED_NUMBERS;
    /// The linear term of that shrinking.
    PointScaleB as "D3DRS_POINTSCALE_B" = 159: f32 = 0.0, Vertex, FIXED_NUMBERS;
    /// The quadratic term of that shrinking.
    PointScaleC as "D3DRS_POINTSCALE_C" = 160: f32 = 0.0, Vertex, FIXED_NUMBERS;
    /// Whether a multisampled target is antialiased. It has no effect.
    MultiSampleAntialias as "D3DRS_MULTISAMPLEANTIALIAS" = 161: bool = true, Vertex, INERT;
    /// The samples that are written, one bit each.
    MultiSampleMask as "D3DRS_MULTISAMPLEMASK" = 162: u32 = u32::MAX, Vertex, BLEND INERT;
    /// How the edges of patches are tessellated. It has no effect.
    PatchEdgeStyle as "D3DRS_PATCHEDGESTYLE" = 163: u32 = 0, Vertex, INERT;
    /// Switches the debug monitor. It has no effect.
    DebugMonitorToken as "D3DRS_DEBUGMONITORTOKEN" = 165: u32 = 0, Neither, INERT;
    /// The greatest size of a point, in pixels.
    PointSizeMax as "D3DRS_POINTSIZE_MAX" = 166: f32 = MAX_POINT_SIZE, Vertex, LEGACY NUMBERS;
    /// Whether vertices name the matrices that they blend.
    IndexedVertexBlendEnable as "D3DRS_INDEXEDVERTEXBLENDENABLE" = 167: bool = false, Vertex, FIXED_VERTEX;
    /// The channels of target 0 that are written.
    ColorWriteEnable as "D3DRS_COLORWRITEENABLE" = 168: ColorWrite = ColorWrite::all(), Pixel, BLEND;
    /// How far tweening has gone from the first position to the second.
    TweenFactor as "D3DRS_TWEENFACTOR" = 170: f32 = 0.0, Vertex, FIXED_NUMBERS;
    /// How the new colour and the target's are combined.
    BlendOp as "D3DRS_BLENDOP" = 171: BlendOp = BlendOp::Add, Pixel, BLEND;
    /// The degree of N-patches' positions. It has no effect.
    PositionDegree as "D3DRS_POSITIONDEGREE" = 172: u32 = 3, Vertex, INERT;
    /// The degree of N-patches' normals. It has no effect.
    NormalDegree as "D3DRS_NORMALDEGREE" = 173: u32 = 1, Vertex, INERT;
    /// Whether the scissor rectangle limits draws and clears.
    ScissorTestEnable as "D3DRS_SCISSORTESTENABLE" = 174: bool = false, Pixel, SCISSOR;
    /// Added to depth, times the triangle's slope.
    SlopeScaleDepthBias as "D3DRS_SLOPESCALEDEPTHBIAS" = 175: f32 = 0.0, Pixel, RASTER;
    /// Whether lines are smoothed. It has no effect.
    AntialiasedLineEnable as "D3DRS_ANTIALIASEDLINEENABLE" = 176: bool = false, Pixel, INERT;
    /// The least level of adaptive tessellation. It has no effect.
    MinTessellationLevel as "D3DRS_MINTESSELLATIONLEVEL" = 178: f32 = 1.0, Vertex, INERT;
    /// The greatest level of adaptive tessellation. It has no effect.
    MaxTessellationLevel as "D3DRS_MAXTESSELLATIONLEVEL" = 179: f32 = 1.0, Vertex, INERT;
    /// The weight of x in adaptive tessellation. It has no effect.
    AdaptiveTessX as "D3DRS_ADAPTIVETESS_X" = 180: f32 = 0.0, Vertex, INERT;
    /// With the number of `Format::Atoc`, turns the alpha test into coverage.
    AdaptiveTessY as "D3DRS_ADAPTIVETESS_Y" = 181: u32 = 0, Vertex, LEGACY BLEND INERT;
    /// The weight of z in adaptive tessellation. It has no effect.
    AdaptiveTessZ as "D3DRS_ADAPTIVETESS_Z" = 182: f32 = 1.0, Vertex, INERT;
    /// The weight of w in adaptive tessellation. It has no effect.
    AdaptiveTessW as "D3DRS_ADAPTIVETESS_W" = 183: f32 = 0.0, Vertex, INERT;
    /// Whether tessellation is adaptive. It has no effect.
    EnableAdaptiveTessellation as "D3DRS_ENABLEADAPTIVETESSELLATION" = 184: bool = false, Vertex, INERT;
    /// Whether counter-clockwise triangles have stencil states of their own.
    TwoSidedStencilMode as "D3DRS_TWOSIDEDSTENCILMODE" = 185: bool = false, Pixel, DEPTH_STENCIL;
    /// `StencilFail` of counter-clockwise triangles.
    CcwStencilFail as "D3DRS_CCW_STENCILFAIL" = 186: StencilOp = StencilOp::Keep, Pixel, DEPTH_STENCIL;
    /// `StencilZFail` of counter-clockwise triangles.
    CcwStencilZFail as "D3DRS_CCW_STENCILZFAIL" = 187: StencilOp = StencilOp::Keep, Pixel, DEPTH_STENCIL;
    /// `StencilPass` of counter-clockwise triangles.
    CcwStencilPass as "D3DRS_CCW_STENCILPASS" = 188: StencilOp = StencilOp::Keep, Pixel, DEPTH_STENCIL;
    /// `StencilFunc` of counter-clockwise triangles.
    CcwStencilFunc as "D3DRS_CCW_STENCILFUNC" = 189: CmpFunc = CmpFunc::Always, Pixel, DEPTH_STENCIL;
    /// The channels of target 1 that are written.
    ColorWriteEnable1 as "D3DRS_COLORWRITEENABLE1" = 190: ColorWrite = ColorWrite::all(), Pixel, BLEND;
    /// The channels of target 2 that are written.
    ColorWriteEnable2 as "D3DRS_COLORWRITEENABLE2" = 191: ColorWrite = ColorWrite::all(), Pixel, BLEND;
    /// The channels of target 3 that are written.
    ColorWriteEnable3 as "D3DRS_COLORWRITEENABLE3" = 192: ColorWrite = ColorWrite::all(), Pixel, BLEND;
    /// The colour of `Blend::BlendFactor`.
    BlendFactor as "D3DRS_BLENDFACTOR" = 193: u32 = u32::MAX, Pixel, BLEND_FACTOR;
    /// Whether colours are encoded as sRGB when they are written.
    SrgbWriteEnable as "D3DRS_SRGBWRITEENABLE" = 194: bool = false, Pixel, TARGETS;
    /// Added to depth.
    DepthBias as "D3DRS_DEPTHBIAS" = 195: f32 = 0.0, Pixel, RASTER;
    /// The axes of coordinate set 8 that wrap cylindrically. It has no effect.
    Wrap8 as "D3DRS_WRAP8" = 198: u32 = 0, Pixel, INERT;
    /// The axes of coordinate set 9 that wrap cylindrically. It has no effect.
    Wrap9 as "D3DRS_WRAP9" = 199: u32 = 0, Pixel, INERT;
    /// The axes of coordinate set 10 that wrap cylindrically. It has no effect.
    Wrap10 as "D3DRS_WRAP10" = 200: u32 = 0, Pixel, INERT;
    /// The axes of coordinate set 11 that wrap cylindrically. It has no effect.
    Wrap11 as "D3DRS_WRAP11" = 201: u32 = 0, Pixel, INERT;
    /// The axes of coordinate set 12 that wrap cylindrically. It has no effect.
    Wrap12 as "D3DRS_WRAP12" = 202: u32 = 0, Pixel, INERT;
    /// The axes of coordinate set 13 that wrap cylindrically. It has no effect.
    Wrap13 as "D3DRS_WRAP13" = 203: u32 = 0, Pixel, INERT;
    /// The axes of coordinate set 14 that wrap cylindrically. It has no effect.
    Wrap14 as "D3DRS_WRAP14" = 204: u32 = 0, Pixel, INERT;
    /// The axes of coordinate set 15 that wrap cylindrically. It has no effect.
    Wrap15 as "D3DRS_WRAP15" = 205: u32 = 0, Pixel, INERT;
    /// Whether alpha blends by its own three states.
    SeparateAlphaBlendEnable as "D3DRS_SEPARATEALPHABLENDENABLE" = 206: bool = false, Pixel, BLEND;
    /// The blend factor of the new alpha.
    SrcBlendAlpha as "D3DRS_SRCBLENDALPHA" = 207: Blend = Blend::One, Pixel, BLEND;
    /// The blend factor of the target's alpha.
    DestBlendAlpha as "D3DRS_DESTBLENDALPHA" = 208: Blend = Blend::Zero, Pixel, BLEND;
    /// How the new alpha and the target's are combined.
    BlendOpAlpha as "D3DRS_BLENDOPALPHA" = 209: BlendOp = BlendOp::Add, Pixel, BLEND;
}

states! {
    /// `D3DSAMPLERSTATETYPE`: a sampler state whose values are `T`.
    #[doc(alias = "D3DSAMPLERSTATETYPE")]
    SamplerState[14];
    /// What lies outside the texture, across.
    AddressU as "D3DSAMP_ADDRESSU" = 1: TextureAddress = TextureAddress::Wrap, Pixel, SAMPLER;
    /// What lies outside the texture, down.
    AddressV as "D3DSAMP_ADDRESSV" = 2: TextureAddress = TextureAddress::Wrap, Pixel, SAMPLER;
    /// What lies outside the texture, in depth.
    AddressW as "D3DSAMP_ADDRESSW" = 3: TextureAddress = TextureAddress::Wrap, Pixel, SAMPLER;
    /// The colour of `TextureAddress::Border`.
    BorderColor as "D3DSAMP_BORDERCOLOR" = 4: u32 = 0, Pixel, SAMPLER;
    /// The filter where texels are larger than pixels.
    MagFilter as "D3DSAMP_MAGFILTER" = 5: TextureFilter = TextureFilter::Point, Pixel, SAMPLER;
    /// The filter where texels are smaller than pixels.
    MinFilter as "D3DSAMP_MINFILTER" = 6: TextureFilter = TextureFilter::Point, Pixel, SAMPLER;
    /// The filter between levels.
    MipFilter as "D3DSAMP_MIPFILTER" = 7: TextureFilter = TextureFilter::None, Pixel, SAMPLER VIEW;
    /// Added to the level of detail.
    MipMapLodBias as "D3DSAMP_MIPMAPLODBIAS" = 8: f32 = 0.0, Pixel, SAMPLER;
    /// The largest level that is read.
    MaxMipLevel as "D3DSAMP_MAXMIPLEVEL" = 9: u32 = 0, Pixel, VIEW;
    /// The most samples of the anisotropic filter, up to 16.
    MaxAnisotropy as "D3DSAMP_MAXANISOTROPY" = 10: u32 = 1, Pixel, SAMPLER;
    /// Whether texels are decoded from sRGB.
    SrgbTexture as "D3DSAMP_SRGBTEXTURE" = 11: bool = false, Pixel, VIEW;
    /// The element of a multi-element texture. It has no effect.
    ElementIndex as "D3DSAMP_ELEMENTINDEX" = 12: u32 = 0, Pixel, INERT;
    /// The first vertex in a presampled displacement map. It has no effect.
    DmapOffset as "D3DSAMP_DMAPOFFSET" = 13: u32 = 0, Vertex, INERT;
}

states! {
    /// `D3DTEXTURESTAGESTATETYPE`: a texture stage state whose values are `T`. Stage 0 starts by modulating its colour
    /// and selecting the first alpha argument, and each stage starts with its own set of coordinates.
    #[doc(alias = "D3DTEXTURESTAGESTATETYPE")]
    StageState[33];
    /// How the stage makes its colour.
    ColorOp as "D3DTSS_COLOROP" = 1: TextureOp = TextureOp::Disable, Pixel, FIXED_PIXEL FIXED_VERTEX;
    /// The first argument of the colour operation.
    ColorArg1 as "D3DTSS_COLORARG1" = 2: TextureArg = TextureArg::Texture, Pixel, FIXED_PIXEL;
    /// The second argument of the colour operation.
    ColorArg2 as "D3DTSS_COLORARG2" = 3: TextureArg = TextureArg::Current, Pixel, FIXED_PIXEL;
    /// How the stage makes its alpha.
    AlphaOp as "D3DTSS_ALPHAOP" = 4: TextureOp = TextureOp::Disable, Pixel, FIXED_PIXEL;
    /// The first argument of the alpha operation.
    AlphaArg1 as "D3DTSS_ALPHAARG1" = 5: TextureArg = TextureArg::Texture, Pixel, FIXED_PIXEL;
    /// The second argument of the alpha operation.
    AlphaArg2 as "D3DTSS_ALPHAARG2" = 6: TextureArg = TextureArg::Current, Pixel, FIXED_PIXEL;
    /// What a bump's u adds to the next stage's u.
    BumpEnvMat00 as "D3DTSS_BUMPENVMAT00" = 7: f32 = 0.0, Pixel, STAGE_NUMBERS;
    /// What a bump's u adds to the next stage's v.
    BumpEnvMat01 as "D3DTSS_BUMPENVMAT01" = 8: f32 = 0.0, Pixel, STAGE_NUMBERS;
    /// What a bump's v adds to the next stage's u.
    BumpEnvMat10 as "D3DTSS_BUMPENVMAT10" = 9: f32 = 0.0, Pixel, STAGE_NUMBERS;
    /// What a bump's v adds to the next stage's v.
    BumpEnvMat11 as "D3DTSS_BUMPENVMAT11" = 10: f32 = 0.0, Pixel, STAGE_NUMBERS;
    /// The set of coordinates that the stage reads, or how they are generated.
    TexCoordIndex as "D3DTSS_TEXCOORDINDEX" = 11: TexCoordIndex = TexCoordIndex::PassThru,
        Both, FIXED_VERTEX FIXED_PIXEL;
    /// The factor of a bump's luminance.
    BumpEnvLScale as "D3DTSS_BUMPENVLSCALE" = 22: f32 = 0.0, Pixel, STAGE_NUMBERS;
    /// Added to a bump's luminance.
    BumpEnvLOffset as "D3DTSS_BUMPENVLOFFSET" = 23: f32 = 0.0, Pixel, STAGE_NUMBERS;
    /// How the stage's matrix applies to its coordinates.
    TextureTransformFlags as "D3DTSS_TEXTURETRANSFORMFLAGS" = 24: TextureTransform = TextureTransform::Disable,
        Both, LEGACY FIXED_VERTEX FIXED_PIXEL;
    /// The third argument of `MultiplyAdd` and `Lerp` for colour.
    ColorArg0 as "D3DTSS_COLORARG0" = 26: TextureArg = TextureArg::Current, Pixel, FIXED_PIXEL;
    /// The third argument of `MultiplyAdd` and `Lerp` for alpha.
    AlphaArg0 as "D3DTSS_ALPHAARG0" = 27: TextureArg = TextureArg::Current, Pixel, FIXED_PIXEL;
    /// Where the result goes: `Current` or `Temp`.
    ResultArg as "D3DTSS_RESULTARG" = 28: TextureArg = TextureArg::Current, Pixel, FIXED_PIXEL;
    /// The colour that the stage reads as `Constant`.
    Constant as "D3DTSS_CONSTANT" = 32: u32 = 0, Neither, STAGE_NUMBERS;
}
