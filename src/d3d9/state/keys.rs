//! The render, sampler and texture stage states: their numbers, types and defaults, what each one changes, and which
//! kind of state block holds it.

use std::marker::PhantomData;

use super::{Dirty, MAX_POINT_SIZE};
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
    /// Whether blocks of vertex state, and of pixel state, hold it.
    pub vertex: bool,
    pub pixel: bool,
}

macro_rules! states {
    (
        $(#[$doc:meta])* $kind:ident[$count:literal];
        $($name:ident = $number:literal: $value:ty = $default:expr, $block:ident, $($dirty:ident)*;)*
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub struct $kind<T = u32>(u32, PhantomData<T>);

        impl<T> $kind<T> {
            /// Direct3D's number for the state.
            pub const fn number(&self) -> u32 {
                self.0
            }
        }

        #[allow(non_upper_case_globals)]
        impl $kind {
            $(
                #[doc = concat!("State ", $number, ". The default is `", stringify!($default), "`.")]
                pub const $name: $kind<$value> = $kind($number, PhantomData);
            )*

            /// Past the highest number that is stored.
            pub(crate) const COUNT: usize = $count;

            pub(crate) const ROWS: &[Row] = &[$(Row {
                name: stringify!($name),
                number: $number,
                default: || <$value as StateValue>::to_raw($default),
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
    ZEnable = 7: ZBuffer = ZBuffer::False, Pixel, DEPTH_STENCIL RASTER;
    FillMode = 8: FillMode = FillMode::Solid, Pixel, RASTER;
    ShadeMode = 9: ShadeMode = ShadeMode::Gouraud, Both, LEGACY INERT;
    ZWriteEnable = 14: bool = true, Pixel, DEPTH_STENCIL;
    AlphaTestEnable = 15: bool = false, Pixel, LEGACY BLEND;
    LastPixel = 16: bool = true, Pixel, INERT;
    SrcBlend = 19: Blend = Blend::One, Pixel, BLEND;
    DestBlend = 20: Blend = Blend::Zero, Pixel, BLEND;
    CullMode = 22: Cull = Cull::Ccw, Vertex, RASTER;
    ZFunc = 23: CmpFunc = CmpFunc::LessEqual, Pixel, DEPTH_STENCIL;
    AlphaRef = 24: u32 = 0, Pixel, NUMBERS;
    AlphaFunc = 25: CmpFunc = CmpFunc::Always, Pixel, LEGACY;
    DitherEnable = 26: bool = false, Pixel, INERT;
    AlphaBlendEnable = 27: bool = false, Pixel, BLEND;
    FogEnable = 28: bool = false, Vertex, LEGACY FIXED_VERTEX;
    SpecularEnable = 29: bool = false, Vertex, FIXED_VERTEX FIXED_PIXEL;
    FogColor = 34: u32 = 0, Vertex, NUMBERS;
    FogTableMode = 35: FogMode = FogMode::None, Vertex, LEGACY FIXED_VERTEX;
    FogStart = 36: f32 = 0.0, Both, NUMBERS FIXED_NUMBERS;
    FogEnd = 37: f32 = 1.0, Both, NUMBERS FIXED_NUMBERS;
    FogDensity = 38: f32 = 1.0, Both, NUMBERS FIXED_NUMBERS;
    RangeFogEnable = 48: bool = false, Vertex, FIXED_VERTEX;
    StencilEnable = 52: bool = false, Pixel, DEPTH_STENCIL;
    StencilFail = 53: StencilOp = StencilOp::Keep, Pixel, DEPTH_STENCIL;
    StencilZFail = 54: StencilOp = StencilOp::Keep, Pixel, DEPTH_STENCIL;
    StencilPass = 55: StencilOp = StencilOp::Keep, Pixel, DEPTH_STENCIL;
    StencilFunc = 56: CmpFunc = CmpFunc::Always, Pixel, DEPTH_STENCIL;
    StencilRef = 57: u32 = 0, Pixel, STENCIL_REFERENCE;
    StencilMask = 58: u32 = u32::MAX, Pixel, DEPTH_STENCIL;
    StencilWriteMask = 59: u32 = u32::MAX, Pixel, DEPTH_STENCIL;
    TextureFactor = 60: u32 = u32::MAX, Pixel, TEXTURE_FACTOR;
    Wrap0 = 128: u32 = 0, Pixel, INERT;
    Wrap1 = 129: u32 = 0, Pixel, INERT;
    Wrap2 = 130: u32 = 0, Pixel, INERT;
    Wrap3 = 131: u32 = 0, Pixel, INERT;
    Wrap4 = 132: u32 = 0, Pixel, INERT;
    Wrap5 = 133: u32 = 0, Pixel, INERT;
    Wrap6 = 134: u32 = 0, Pixel, INERT;
    Wrap7 = 135: u32 = 0, Pixel, INERT;
    Clipping = 136: bool = true, Vertex, LEGACY;
    Lighting = 137: bool = true, Vertex, FIXED_VERTEX;
    Ambient = 139: u32 = 0, Vertex, FIXED_LIGHTS;
    FogVertexMode = 140: FogMode = FogMode::None, Vertex, FIXED_VERTEX;
    ColorVertex = 141: bool = true, Vertex, FIXED_VERTEX;
    LocalViewer = 142: bool = true, Vertex, FIXED_VERTEX;
    NormalizeNormals = 143: bool = false, Vertex, FIXED_VERTEX;
    DiffuseMaterialSource = 145: MaterialSource = MaterialSource::Color1, Vertex, FIXED_VERTEX;
    SpecularMaterialSource = 146: MaterialSource = MaterialSource::Color2, Vertex, FIXED_VERTEX;
    AmbientMaterialSource = 147: MaterialSource = MaterialSource::Material, Vertex, FIXED_VERTEX;
    EmissiveMaterialSource = 148: MaterialSource = MaterialSource::Material, Vertex, FIXED_VERTEX;
    VertexBlend = 151: VertexBlend = VertexBlend::Disable, Vertex, FIXED_VERTEX;
    ClipPlaneEnable = 152: u32 = 0, Vertex, LEGACY FIXED_VERTEX;
    PointSize = 154: f32 = 1.0, Vertex, LEGACY NUMBERS;
    PointSizeMin = 155: f32 = 1.0, Vertex, LEGACY NUMBERS;
    PointSpriteEnable = 156: bool = false, Vertex, LEGACY FIXED_VERTEX;
    PointScaleEnable = 157: bool = false, Vertex, LEGACY FIXED_VERTEX;
    PointScaleA = 158: f32 = 1.0, Vertex, FIXED_NUMBERS;
    PointScaleB = 159: f32 = 0.0, Vertex, FIXED_NUMBERS;
    PointScaleC = 160: f32 = 0.0, Vertex, FIXED_NUMBERS;
    MultiSampleAntialias = 161: bool = true, Vertex, INERT;
    MultiSampleMask = 162: u32 = u32::MAX, Vertex, BLEND INERT;
    PatchEdgeStyle = 163: u32 = 0, Vertex, INERT;
    DebugMonitorToken = 165: u32 = 0, Neither, INERT;
    PointSizeMax = 166: f32 = MAX_POINT_SIZE, Vertex, LEGACY NUMBERS;
    IndexedVertexBlendEnable = 167: bool = false, Vertex, FIXED_VERTEX;
    ColorWriteEnable = 168: ColorWrite = ColorWrite::all(), Pixel, BLEND;
    TweenFactor = 170: f32 = 0.0, Vertex, FIXED_NUMBERS;
    BlendOp = 171: BlendOp = BlendOp::Add, Pixel, BLEND;
    PositionDegree = 172: u32 = 3, Vertex, INERT;
    NormalDegree = 173: u32 = 1, Vertex, INERT;
    ScissorTestEnable = 174: bool = false, Pixel, SCISSOR;
    SlopeScaleDepthBias = 175: f32 = 0.0, Pixel, RASTER;
    AntialiasedLineEnable = 176: bool = false, Pixel, INERT;
    MinTessellationLevel = 178: f32 = 1.0, Vertex, INERT;
    MaxTessellationLevel = 179: f32 = 1.0, Vertex, INERT;
    AdaptiveTessX = 180: f32 = 0.0, Vertex, INERT;
    AdaptiveTessY = 181: u32 = 0, Vertex, LEGACY BLEND INERT;
    AdaptiveTessZ = 182: f32 = 1.0, Vertex, INERT;
    AdaptiveTessW = 183: f32 = 0.0, Vertex, INERT;
    EnableAdaptiveTessellation = 184: bool = false, Vertex, INERT;
    TwoSidedStencilMode = 185: bool = false, Pixel, DEPTH_STENCIL;
    CcwStencilFail = 186: StencilOp = StencilOp::Keep, Pixel, DEPTH_STENCIL;
    CcwStencilZFail = 187: StencilOp = StencilOp::Keep, Pixel, DEPTH_STENCIL;
    CcwStencilPass = 188: StencilOp = StencilOp::Keep, Pixel, DEPTH_STENCIL;
    CcwStencilFunc = 189: CmpFunc = CmpFunc::Always, Pixel, DEPTH_STENCIL;
    ColorWriteEnable1 = 190: ColorWrite = ColorWrite::all(), Pixel, BLEND;
    ColorWriteEnable2 = 191: ColorWrite = ColorWrite::all(), Pixel, BLEND;
    ColorWriteEnable3 = 192: ColorWrite = ColorWrite::all(), Pixel, BLEND;
    BlendFactor = 193: u32 = u32::MAX, Pixel, BLEND_FACTOR;
    SrgbWriteEnable = 194: bool = false, Pixel, TARGETS;
    DepthBias = 195: f32 = 0.0, Pixel, RASTER;
    Wrap8 = 198: u32 = 0, Pixel, INERT;
    Wrap9 = 199: u32 = 0, Pixel, INERT;
    Wrap10 = 200: u32 = 0, Pixel, INERT;
    Wrap11 = 201: u32 = 0, Pixel, INERT;
    Wrap12 = 202: u32 = 0, Pixel, INERT;
    Wrap13 = 203: u32 = 0, Pixel, INERT;
    Wrap14 = 204: u32 = 0, Pixel, INERT;
    Wrap15 = 205: u32 = 0, Pixel, INERT;
    SeparateAlphaBlendEnable = 206: bool = false, Pixel, BLEND;
    SrcBlendAlpha = 207: Blend = Blend::One, Pixel, BLEND;
    DestBlendAlpha = 208: Blend = Blend::Zero, Pixel, BLEND;
    BlendOpAlpha = 209: BlendOp = BlendOp::Add, Pixel, BLEND;
}

states! {
    /// `D3DSAMPLERSTATETYPE`: a sampler state whose values are `T`.
    #[doc(alias = "D3DSAMPLERSTATETYPE")]
    SamplerState[14];
    AddressU = 1: TextureAddress = TextureAddress::Wrap, Pixel, SAMPLER;
    AddressV = 2: TextureAddress = TextureAddress::Wrap, Pixel, SAMPLER;
    AddressW = 3: TextureAddress = TextureAddress::Wrap, Pixel, SAMPLER;
    BorderColor = 4: u32 = 0, Pixel, SAMPLER;
    MagFilter = 5: TextureFilter = TextureFilter::Point, Pixel, SAMPLER;
    MinFilter = 6: TextureFilter = TextureFilter::Point, Pixel, SAMPLER;
    MipFilter = 7: TextureFilter = TextureFilter::None, Pixel, SAMPLER VIEW;
    MipMapLodBias = 8: f32 = 0.0, Pixel, SAMPLER;
    MaxMipLevel = 9: u32 = 0, Pixel, VIEW;
    MaxAnisotropy = 10: u32 = 1, Pixel, SAMPLER;
    SrgbTexture = 11: bool = false, Pixel, VIEW;
    ElementIndex = 12: u32 = 0, Pixel, INERT;
    DmapOffset = 13: u32 = 0, Vertex, INERT;
}

states! {
    /// `D3DTEXTURESTAGESTATETYPE`: a texture stage state whose values are `T`. Stage 0 starts by modulating its colour
    /// and selecting the first alpha argument, and each stage starts with its own set of coordinates.
    #[doc(alias = "D3DTEXTURESTAGESTATETYPE")]
    StageState[33];
    ColorOp = 1: TextureOp = TextureOp::Disable, Pixel, FIXED_PIXEL FIXED_VERTEX;
    ColorArg1 = 2: TextureArg = TextureArg::Texture, Pixel, FIXED_PIXEL;
    ColorArg2 = 3: TextureArg = TextureArg::Current, Pixel, FIXED_PIXEL;
    AlphaOp = 4: TextureOp = TextureOp::Disable, Pixel, FIXED_PIXEL;
    AlphaArg1 = 5: TextureArg = TextureArg::Texture, Pixel, FIXED_PIXEL;
    AlphaArg2 = 6: TextureArg = TextureArg::Current, Pixel, FIXED_PIXEL;
    BumpEnvMat00 = 7: f32 = 0.0, Pixel, STAGE_NUMBERS;
    BumpEnvMat01 = 8: f32 = 0.0, Pixel, STAGE_NUMBERS;
    BumpEnvMat10 = 9: f32 = 0.0, Pixel, STAGE_NUMBERS;
    BumpEnvMat11 = 10: f32 = 0.0, Pixel, STAGE_NUMBERS;
    TexCoordIndex = 11: TexCoordIndex = TexCoordIndex::PassThru, Both, FIXED_VERTEX FIXED_PIXEL;
    BumpEnvLScale = 22: f32 = 0.0, Pixel, STAGE_NUMBERS;
    BumpEnvLOffset = 23: f32 = 0.0, Pixel, STAGE_NUMBERS;
    TextureTransformFlags = 24: TextureTransform = TextureTransform::Disable, Both, LEGACY FIXED_VERTEX FIXED_PIXEL;
    ColorArg0 = 26: TextureArg = TextureArg::Current, Pixel, FIXED_PIXEL;
    AlphaArg0 = 27: TextureArg = TextureArg::Current, Pixel, FIXED_PIXEL;
    ResultArg = 28: TextureArg = TextureArg::Current, Pixel, FIXED_PIXEL;
    Constant = 32: u32 = 0, Neither, STAGE_NUMBERS;
}
