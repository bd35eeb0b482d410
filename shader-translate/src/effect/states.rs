//! The states that an effect can set.

use self::Target::*;
use crate::constant_table::RegisterSet;
use crate::reflection::Stage::{self, Pixel, Vertex};

/// A state that an effect can set.
#[derive(Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct State {
    /// Its name in an effect's source.
    pub name: &'static str,
    /// What it sets on the device.
    pub target: Target,
    /// Whether its numbers are floats.
    pub is_float: bool,
}

/// What a state sets on the device.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Target {
    /// This `D3DRENDERSTATETYPE`.
    Render(u32),
    /// This `D3DTEXTURESTAGESTATETYPE`.
    TextureStage(u32),
    /// This `D3DSAMPLERSTATETYPE`.
    Sampler(u32),
    /// A sampler's texture.
    Texture,
    /// All the states of a sampler parameter.
    WholeSampler,
    /// This `D3DTRANSFORMSTATETYPE`, plus the assignment's index.
    Transform(u32),
    /// Some words of `D3DMATERIAL9`.
    Material {
        /// The first word.
        first: u8,
        /// How many.
        count: u8,
    },
    /// Some words of `D3DLIGHT9`.
    Light {
        /// The first word.
        first: u8,
        /// How many.
        count: u8,
    },
    /// Whether a light is on.
    LightEnable,
    /// The segments of N-patches.
    NPatchMode,
    /// The flexible vertex format.
    Fvf,
    /// A shader, with the constants and samplers that it reads.
    Shader(Stage),
    /// Constant registers.
    Constants(Stage, RegisterSet),
}

const fn integer(name: &'static str, target: Target) -> State {
    State { name, target, is_float: false }
}

const fn float(name: &'static str, target: Target) -> State {
    State { name, target, is_float: true }
}

/// By their numbers in a compiled effect.
pub(super) static STATES: [State; 179] = [
    integer("ZEnable", Render(7)),
    integer("FillMode", Render(8)),
    integer("ShadeMode", Render(9)),
    integer("ZWriteEnable", Render(14)),
    integer("AlphaTestEnable", Render(15)),
    integer("LastPixel", Render(16)),
    integer("SrcBlend", Render(19)),
    integer("DestBlend", Render(20)),
    integer("CullMode", Render(22)),
    integer("ZFunc", Render(23)),
    integer("AlphaRef", Render(24)),
    integer("AlphaFunc", Render(25)),
    integer("DitherEnable", Render(26)),
    integer("AlphaBlendEnable", Render(27)),
    integer("FogEnable", Render(28)),
    integer("SpecularEnable", Render(29)),
    integer("FogColor", Render(34)),
    integer("FogTableMode", Render(35)),
    float("FogStart", Render(36)),
    float("FogEnd", Render(37)),
    float("FogDensity", Render(38)),
    integer("RangeFogEnable", Render(48)),
    integer("StencilEnable", Render(52)),
    integer("StencilFail", Render(53)),
    integer("StencilZFail", Render(54)),
    integer("StencilPass", Render(55)),
    integer("StencilFunc", Render(56)),
    integer("StencilRef", Render(57)),
    integer("StencilMask", Render(58)),
    integer("StencilWriteMask", Render(59)),
    integer("TextureFactor", Render(60)),
    integer("Wrap0", Render(128)),
    integer("Wrap1", Render(129)),
    integer("Wrap2", Render(130)),
    integer("Wrap3", Render(131)),
    integer("Wrap4", Render(132)),
    integer("Wrap5", Render(133)),
    integer("Wrap6", Render(134)),
    integer("Wrap7", Render(135)),
    integer("Wrap8", Render(198)),
    integer("Wrap9", Render(199)),
    integer("Wrap10", Render(200)),
    integer("Wrap11", Render(201)),
    integer("Wrap12", Render(202)),
    integer("Wrap13", Render(203)),
    integer("Wrap14", Render(204)),
    integer("Wrap15", Render(205)),
    integer("Clipping", Render(136)),
    integer("Lighting", Render(137)),
    integer("Ambient", Render(139)),
    integer("FogVertexMode", Render(140)),
    integer("ColorVertex", Render(141)),
    integer("LocalViewer", Render(142)),
    integer("NormalizeNormals", Render(143)),
    integer("DiffuseMaterialSource", Render(145)),
    integer("SpecularMaterialSource", Render(146)),
    integer("AmbientMaterialSource", Render(147)),
    integer("EmissiveMaterialSource", Render(148)),
    integer("VertexBlend", Render(151)),
    integer("ClipPlaneEnable", Render(152)),
    float("PointSize", Render(154)),
    float("PointSize_Min", Render(155)),
    float("PointSize_Max", Render(166)),
    integer("PointSpriteEnable", Render(156)),
    integer("PointScaleEnable", Render(157)),
    float("PointScale_A", Render(158)),
    float("PointScale_B", Render(159)),
    float("PointScale_C", Render(160)),
    integer("MultiSampleAntialias", Render(161)),
    integer("MultiSampleMask", Render(162)),
    integer("PatchEdgeStyle", Render(163)),
    integer("DebugMonitorToken", Render(165)),
    integer("IndexedVertexBlendEnable", Render(167)),
    integer("ColorWriteEnable", Render(168)),
    float("TweenFactor", Render(170)),
    integer("BlendOp", Render(171)),
    integer("PositionDegree", Render(172)),
    integer("NormalDegree", Render(173)),
    integer("ScissorTestEnable", Render(174)),
    float("SlopeScaleDepthBias", Render(175)),
    integer("AntialiasedLineEnable", Render(176)),
    float("MinTessellationLevel", Render(178)),
    float("MaxTessellationLevel", Render(179)),
    float("AdaptiveTess_X", Render(180)),
    float("AdaptiveTess_Y", Render(181)),
    float("AdaptiveTess_Z", Render(182)),
    float("AdaptiveTess_W", Render(183)),
    integer("EnableAdaptiveTessellation", Render(184)),
    integer("TwoSidedStencilMode", Render(185)),
    // D3DX sets StencilFail here, and not state 186.
    integer("CCW_StencilFail", Render(53)),
    integer("CCW_StencilZFail", Render(187)),
    integer("CCW_StencilPass", Render(188)),
    integer("CCW_StencilFunc", Render(189)),
    integer("ColorWriteEnable1", Render(190)),
    integer("ColorWriteEnable2", Render(191)),
    integer("ColorWriteEnable3", Render(192)),
    integer("BlendFactor", Render(193)),
    integer("SRGBWriteEnable", Render(194)),
    float("DepthBias", Render(195)),
    integer("SeparateAlphaBlendEnable", Render(206)),
    integer("SrcBlendAlpha", Render(207)),
    integer("DestBlendAlpha", Render(208)),
    // D3DX sets BlendOp here, and not state 209.
    integer("BlendOpAlpha", Render(171)),
    integer("ColorOp", TextureStage(1)),
    integer("ColorArg0", TextureStage(26)),
    integer("ColorArg1", TextureStage(2)),
    integer("ColorArg2", TextureStage(3)),
    integer("AlphaOp", TextureStage(4)),
    integer("AlphaArg0", TextureStage(27)),
    integer("AlphaArg1", TextureStage(5)),
    integer("AlphaArg2", TextureStage(6)),
    integer("ResultArg", TextureStage(28)),
    float("BumpEnvMat00", TextureStage(7)),
    float("BumpEnvMat01", TextureStage(8)),
    float("BumpEnvMat10", TextureStage(9)),
    float("BumpEnvMat11", TextureStage(10)),
    integer("TexCoordIndex", TextureStage(11)),
    float("BumpEnvLScale", TextureStage(22)),
    float("BumpEnvLOffset", TextureStage(23)),
    integer("TextureTransformFlags", TextureStage(24)),
    integer("Constant", TextureStage(32)),
    float("PatchSegments", NPatchMode),
    integer("FVF", Fvf),
    float("ProjectionTransform", Transform(3)),
    float("ViewTransform", Transform(2)),
    float("WorldTransform", Transform(256)),
    float("TextureTransform", Transform(16)),
    float("MaterialDiffuse", Material { first: 0, count: 4 }),
    float("MaterialAmbient", Material { first: 4, count: 4 }),
    float("MaterialSpecular", Material { first: 8, count: 4 }),
    float("MaterialEmissive", Material { first: 12, count: 4 }),
    float("MaterialPower", Material { first: 16, count: 1 }),
    integer("LightType", Light { first: 0, count: 1 }),
    float("LightDiffuse", Light { first: 1, count: 4 }),
    float("LightSpecular", Light { first: 5, count: 4 }),
    float("LightAmbient", Light { first: 9, count: 4 }),
    float("LightPosition", Light { first: 13, count: 3 }),
    float("LightDirection", Light { first: 16, count: 3 }),
    float("LightRange", Light { first: 19, count: 1 }),
    float("LightFalloff", Light { first: 20, count: 1 }),
    float("LightAttenuation0", Light { first: 21, count: 1 }),
    float("LightAttenuation1", Light { first: 22, count: 1 }),
    float("LightAttenuation2", Light { first: 23, count: 1 }),
    float("LightTheta", Light { first: 24, count: 1 }),
    float("LightPhi", Light { first: 25, count: 1 }),
    integer("LightEnable", LightEnable),
    integer("VertexShader", Shader(Vertex)),
    integer("PixelShader", Shader(Pixel)),
    float("VertexShaderConstantF", Constants(Vertex, RegisterSet::Float)),
    integer("VertexShaderConstantB", Constants(Vertex, RegisterSet::Bool)),
    integer("VertexShaderConstantI", Constants(Vertex, RegisterSet::Int)),
    float("VertexShaderConstant", Constants(Vertex, RegisterSet::Float)),
    float("VertexShaderConstant1", Constants(Vertex, RegisterSet::Float)),
    float("VertexShaderConstant2", Constants(Vertex, RegisterSet::Float)),
    float("VertexShaderConstant3", Constants(Vertex, RegisterSet::Float)),
    float("VertexShaderConstant4", Constants(Vertex, RegisterSet::Float)),
    float("PixelShaderConstantF", Constants(Pixel, RegisterSet::Float)),
    integer("PixelShaderConstantB", Constants(Pixel, RegisterSet::Bool)),
    integer("PixelShaderConstantI", Constants(Pixel, RegisterSet::Int)),
    float("PixelShaderConstant", Constants(Pixel, RegisterSet::Float)),
    float("PixelShaderConstant1", Constants(Pixel, RegisterSet::Float)),
    float("PixelShaderConstant2", Constants(Pixel, RegisterSet::Float)),
    float("PixelShaderConstant3", Constants(Pixel, RegisterSet::Float)),
    float("PixelShaderConstant4", Constants(Pixel, RegisterSet::Float)),
    integer("Texture", Texture),
    integer("AddressU", Sampler(1)),
    integer("AddressV", Sampler(2)),
    integer("AddressW", Sampler(3)),
    integer("BorderColor", Sampler(4)),
    integer("MagFilter", Sampler(5)),
    integer("MinFilter", Sampler(6)),
    integer("MipFilter", Sampler(7)),
    float("MipMapLodBias", Sampler(8)),
    integer("MaxMipLevel", Sampler(9)),
    integer("MaxAnisotropy", Sampler(10)),
    integer("SRGBTexture", Sampler(11)),
    integer("ElementIndex", Sampler(12)),
    integer("DMapOffset", Sampler(13)),
    integer("Sampler", WholeSampler),
];
