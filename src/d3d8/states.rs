//! The render and texture stage states, and where Direct3D 9 keeps them.

use std::marker::PhantomData;

use super::*;
use crate::d3d9::state::Row;
use crate::d3d9::{self, SamplerState};

macro_rules! states {
    (
        $(#[$doc:meta])* $kind:ident;
        shared { $($value:ty: $($shared:ident)*;)* }
        own { $($(#[$own_doc:meta])* $own:ident = $number:literal: $own_value:ty;)* }
    ) => {
        $(#[$doc])*
        #[derive(Clone, Copy, PartialEq, Eq)]
        pub struct $kind<T = u32>(u32, PhantomData<T>);

        impl<T> std::fmt::Debug for $kind<T> {
            fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
                formatter.write_str(match self.0 {
                    $($number => stringify!($own),)*
                    shared => Row::find(d3d9::$kind::ROWS, shared).map_or(stringify!($kind), |row| row.name),
                })
            }
        }

        impl<T> $kind<T> {
            /// The state's number in C.
            pub const fn number(&self) -> u32 {
                self.0
            }
        }

        #[allow(non_upper_case_globals)]
        impl $kind {
            $($(
                #[doc = forward!(@doc $kind $shared)]
                pub const $shared: $kind<$value> = {
                    let later: d3d9::$kind<$value> = d3d9::$kind::$shared;
                    $kind(later.number(), PhantomData)
                };
            )*)*
            $(
                $(#[$own_doc])*
                pub const $own: $kind<$own_value> = $kind($number, PhantomData);
            )*
        }
    };
}

states! {
    /// `D3DRENDERSTATETYPE`: a render state whose values are `T`.
    RenderState;
    shared {
        bool: ZWriteEnable AlphaTestEnable LastPixel DitherEnable AlphaBlendEnable FogEnable SpecularEnable
            RangeFogEnable StencilEnable Clipping Lighting ColorVertex LocalViewer NormalizeNormals PointSpriteEnable
            PointScaleEnable MultiSampleAntialias IndexedVertexBlendEnable;
        u32: AlphaRef FogColor StencilRef StencilMask StencilWriteMask TextureFactor Wrap0 Wrap1 Wrap2 Wrap3 Wrap4 Wrap5
            Wrap6 Wrap7 Ambient ClipPlaneEnable MultiSampleMask PatchEdgeStyle DebugMonitorToken;
        f32: FogStart FogEnd FogDensity PointSize PointScaleA PointScaleB PointScaleC PointSizeMax TweenFactor;
        Blend: SrcBlend DestBlend;
        BlendOp: BlendOp;
        CmpFunc: ZFunc AlphaFunc StencilFunc;
        ColorWrite: ColorWriteEnable;
        Cull: CullMode;
        FillMode: FillMode;
        FogMode: FogTableMode FogVertexMode;
        MaterialSource: DiffuseMaterialSource SpecularMaterialSource AmbientMaterialSource EmissiveMaterialSource;
        ShadeMode: ShadeMode;
        StencilOp: StencilFail StencilZFail StencilPass;
        VertexBlend: VertexBlend;
        ZBuffer: ZEnable;
    }
    own {
        /// The stipple of lines. The default is 0. It has no effect.
        #[doc(alias = "D3DRS_LINEPATTERN")]
        LinePattern = 10: u32;
        /// A relic of DirectX 3. The default is `false`. It has no effect.
        #[doc(alias = "D3DRS_ZVISIBLE")]
        ZVisible = 30: bool;
        /// Whether lines are smoothed. The default is `false`. It has no effect.
        #[doc(alias = "D3DRS_EDGEANTIALIAS")]
        EdgeAntialias = 40: bool;
        /// A bias of depth. The default is 0. Each unit, of usually up to 16, brings a primitive one step of 16-bit
        /// depth nearer.
        #[doc(alias = "D3DRS_ZBIAS")]
        ZBias = 47: u32;
        /// Whether vertex processing is in software. It starts as the device was made, and changes only on a device
        /// with mixed vertex processing.
        #[doc(alias = "D3DRS_SOFTWAREVERTEXPROCESSING")]
        SoftwareVertexProcessing = 153: bool;
        /// The least size of a point. The default is 0.
        #[doc(alias = "D3DRS_POINTSIZE_MIN")]
        PointSizeMin = 155: f32;
        /// The segments along an edge of an N-patch. The default is 1. It has no effect.
        #[doc(alias = "D3DRS_PATCHSEGMENTS")]
        PatchSegments = 164: f32;
        /// The degree of N-patches' positions. The default is 3. It has no effect.
        #[doc(alias = "D3DRS_POSITIONORDER")]
        PositionOrder = 172: u32;
        /// The degree of N-patches' normals. The default is 1. It has no effect.
        #[doc(alias = "D3DRS_NORMALORDER")]
        NormalOrder = 173: u32;
    }
}

states! {
    /// `D3DTEXTURESTAGESTATETYPE`: a texture stage state whose values are `T`. Those that Direct3D 9 made
    /// [sampler states](SamplerState) have the same defaults as there.
    StageState;
    shared {
        f32: BumpEnvMat00 BumpEnvMat01 BumpEnvMat10 BumpEnvMat11 BumpEnvLScale BumpEnvLOffset;
        TexCoordIndex: TexCoordIndex;
        TextureArg: ColorArg0 ColorArg1 ColorArg2 AlphaArg0 AlphaArg1 AlphaArg2 ResultArg;
        TextureOp: ColorOp AlphaOp;
        TextureTransform: TextureTransformFlags;
    }
    own {
        /// [`SamplerState::AddressU`] of the stage's sampler.
        #[doc(alias = "D3DTSS_ADDRESSU")]
        AddressU = 13: TextureAddress;
        /// [`SamplerState::AddressV`] of the stage's sampler.
        #[doc(alias = "D3DTSS_ADDRESSV")]
        AddressV = 14: TextureAddress;
        /// [`SamplerState::BorderColor`] of the stage's sampler.
        #[doc(alias = "D3DTSS_BORDERCOLOR")]
        BorderColor = 15: u32;
        /// [`SamplerState::MagFilter`] of the stage's sampler.
        #[doc(alias = "D3DTSS_MAGFILTER")]
        MagFilter = 16: TextureFilter;
        /// [`SamplerState::MinFilter`] of the stage's sampler.
        #[doc(alias = "D3DTSS_MINFILTER")]
        MinFilter = 17: TextureFilter;
        /// [`SamplerState::MipFilter`] of the stage's sampler.
        #[doc(alias = "D3DTSS_MIPFILTER")]
        MipFilter = 18: TextureFilter;
        /// [`SamplerState::MipMapLodBias`] of the stage's sampler.
        #[doc(alias = "D3DTSS_MIPMAPLODBIAS")]
        MipMapLodBias = 19: f32;
        /// [`SamplerState::MaxMipLevel`] of the stage's sampler.
        #[doc(alias = "D3DTSS_MAXMIPLEVEL")]
        MaxMipLevel = 20: u32;
        /// [`SamplerState::MaxAnisotropy`] of the stage's sampler.
        #[doc(alias = "D3DTSS_MAXANISOTROPY")]
        MaxAnisotropy = 21: u32;
        /// [`SamplerState::AddressW`] of the stage's sampler.
        #[doc(alias = "D3DTSS_ADDRESSW")]
        AddressW = 25: TextureAddress;
    }
}

pub(super) const LAST_RENDER_STATE: u32 = RenderState::NormalOrder.0;
pub(super) const LAST_STAGE_STATE: u32 = StageState::ResultArg.0;

/// The sampler state that a texture stage state has become.
#[inline]
pub(super) fn sampler_state(stage_state: u32) -> Option<u32> {
    const BORDER_COLOR: u32 = StageState::BorderColor.0;
    const MAX_ANISOTROPY: u32 = StageState::MaxAnisotropy.0;
    match StageState(stage_state, PhantomData) {
        StageState::AddressU => Some(SamplerState::AddressU.number()),
        StageState::AddressV => Some(SamplerState::AddressV.number()),
        StageState::AddressW => Some(SamplerState::AddressW.number()),
        StageState(BORDER_COLOR..=MAX_ANISOTROPY, _) => {
            Some(stage_state - BORDER_COLOR + SamplerState::BorderColor.number())
        }
        _ => None,
    }
}

/// What only Direct3D 8 has is kept in Direct3D 9's render states, under numbers that name none there. So recording,
/// capturing, applying and resetting need no second copy.
pub(super) mod slot {
    use super::RenderState as Rs;

    pub const VERTEX_SHADER: u32 = 253;
    pub const PIXEL_SHADER: u32 = 254;
    pub const BASE_VERTEX: u32 = 255;

    /// Those that blocks of vertex state hold, of pixel state, and only of all state.
    pub const OF_VERTEX: &[u32] = &[VERTEX_SHADER, Rs::SoftwareVertexProcessing.0, Rs::PatchSegments.0];
    pub const OF_PIXEL: &[u32] = &[PIXEL_SHADER, Rs::LinePattern.0, Rs::EdgeAntialias.0, Rs::ZBias.0];
    pub const OF_NEITHER: &[u32] = &[BASE_VERTEX, Rs::ZVisible.0];
}
