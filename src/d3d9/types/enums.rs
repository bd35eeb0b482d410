//! The enums that calls and structures take.

use super::open_enums;

open_enums! {
    /// `D3DDEVTYPE`. `Hal`, `Ref` and `NullRef` devices are all the same device.
    #[doc(alias = "D3DDEVTYPE")]
    DeviceType(u32) { Hal = 1, Ref = 2, Sw = 3, NullRef = 4 }

    /// `D3DPOOL`: where a resource lives.
    #[doc(alias = "D3DPOOL")]
    Pool(u32) { Default = 0, Managed = 1, SystemMem = 2, Scratch = 3 }

    /// `D3DRESOURCETYPE`.
    #[doc(alias = "D3DRESOURCETYPE")]
    ResourceType(u32) {
        Surface = 1, Volume = 2, Texture = 3, VolumeTexture = 4, CubeTexture = 5, VertexBuffer = 6, IndexBuffer = 7,
    }

    /// `D3DMULTISAMPLE_TYPE`. From 2 on, the number is the count of samples.
    #[doc(alias = "D3DMULTISAMPLE_TYPE")]
    MultiSample(u32) {
        None = 0, NonMaskable = 1, Samples2 = 2, Samples3 = 3, Samples4 = 4, Samples5 = 5, Samples6 = 6, Samples7 = 7,
        Samples8 = 8, Samples9 = 9, Samples10 = 10, Samples11 = 11, Samples12 = 12, Samples13 = 13, Samples14 = 14,
        Samples15 = 15, Samples16 = 16,
    }

    /// `D3DSWAPEFFECT`. The last two need Direct3D 9Ex.
    #[doc(alias = "D3DSWAPEFFECT")]
    SwapEffect(u32) { Discard = 1, Flip = 2, Copy = 3, Overlay = 4, FlipEx = 5 }

    /// `D3DPRESENT_INTERVAL_*`.
    #[doc(alias = "D3DPRESENT_INTERVAL")]
    PresentInterval(u32) { Default = 0, One = 1, Two = 2, Three = 4, Four = 8, Immediate = 0x8000_0000 }

    /// `D3DPRIMITIVETYPE`.
    #[doc(alias = "D3DPRIMITIVETYPE")]
    PrimitiveType(u32) {
        PointList = 1, LineList = 2, LineStrip = 3, TriangleList = 4, TriangleStrip = 5, TriangleFan = 6,
    }

    /// `D3DCUBEMAP_FACES`.
    #[doc(alias = "D3DCUBEMAP_FACES")]
    CubeFace(u32) { PositiveX = 0, NegativeX = 1, PositiveY = 2, NegativeY = 3, PositiveZ = 4, NegativeZ = 5 }

    /// `D3DTRANSFORMSTATETYPE`.
    #[doc(alias = "D3DTRANSFORMSTATETYPE")]
    Transform(u32) {
        View = 2, Projection = 3, Texture0 = 16, Texture1 = 17, Texture2 = 18, Texture3 = 19, Texture4 = 20,
        Texture5 = 21, Texture6 = 22, Texture7 = 23, World = 256, World1 = 257, World2 = 258, World3 = 259,
    }

    /// `D3DLIGHTTYPE`.
    #[doc(alias = "D3DLIGHTTYPE")]
    LightType(u32) { Point = 1, Spot = 2, Directional = 3 }

    /// `D3DSTATEBLOCKTYPE`.
    #[doc(alias = "D3DSTATEBLOCKTYPE")]
    StateBlockType(u32) { All = 1, PixelState = 2, VertexState = 3 }

    /// `D3DQUERYTYPE`.
    #[doc(alias = "D3DQUERYTYPE")]
    QueryType(u32) {
        VCache = 4, ResourceManager = 5, VertexStats = 6, Event = 8, Occlusion = 9, Timestamp = 10,
        TimestampDisjoint = 11, TimestampFreq = 12, PipelineTimings = 13, InterfaceTimings = 14, VertexTimings = 15,
        PixelTimings = 16, BandwidthTimings = 17, CacheUtilization = 18,
    }

    /// `D3DDECLTYPE`.
    #[doc(alias = "D3DDECLTYPE")]
    DeclType(u8) {
        Float1 = 0, Float2 = 1, Float3 = 2, Float4 = 3, D3dColor = 4, UByte4 = 5, Short2 = 6, Short4 = 7, UByte4N = 8,
        Short2N = 9, Short4N = 10, UShort2N = 11, UShort4N = 12, UDec3 = 13, Dec3N = 14, Float16x2 = 15,
        Float16x4 = 16, Unused = 17,
    }

    /// `D3DDECLMETHOD`. All but the default are for tessellation.
    #[doc(alias = "D3DDECLMETHOD")]
    DeclMethod(u8) { Default = 0, PartialU = 1, PartialV = 2, CrossUv = 3, Uv = 4, Lookup = 5, LookupPresampled = 6 }

    /// `D3DDECLUSAGE`.
    #[doc(alias = "D3DDECLUSAGE")]
    DeclUsage(u8) {
        Position = 0, BlendWeight = 1, BlendIndices = 2, Normal = 3, PSize = 4, TexCoord = 5, Tangent = 6,
        Binormal = 7, TessFactor = 8, PositionT = 9, Color = 10, Fog = 11, Depth = 12, Sample = 13,
    }
}

impl Transform {
    /// `D3DTS_WORLDMATRIX`.
    #[doc(alias = "D3DTS_WORLDMATRIX")]
    pub const fn world(index: u8) -> Self {
        Self(Self::World.0 + index as u32)
    }
}

impl PrimitiveType {
    /// The vertices or indices that so many primitives take. `None` for an unknown type, or past `u32`.
    #[inline]
    pub fn vertex_count(self, primitives: u32) -> Option<u32> {
        let (each, shared) = match self {
            Self::PointList => (1, 0),
            Self::LineList => (2, 0),
            Self::LineStrip => (1, 1),
            Self::TriangleList => (3, 0),
            Self::TriangleStrip | Self::TriangleFan => (1, 2),
            _ => return None,
        };
        if primitives == 0 { Some(0) } else { primitives.checked_mul(each)?.checked_add(shared) }
    }
}

/// `D3DDMAPSAMPLER`: the sampler number of the tessellator's displacement map.
#[doc(alias = "D3DDMAPSAMPLER")]
pub const DMAP_SAMPLER: u32 = 256;
/// `D3DVERTEXTEXTURESAMPLER0`: the sampler number of a vertex shader's `s0`. Three more follow it.
#[doc(alias = "D3DVERTEXTEXTURESAMPLER0")]
pub const VERTEX_TEXTURE_SAMPLER0: u32 = 257;
/// `D3DSTREAMSOURCE_INDEXEDDATA`: with a count of instances, the frequency of a stream of geometry.
#[doc(alias = "D3DSTREAMSOURCE_INDEXEDDATA")]
pub const STREAM_SOURCE_INDEXED_DATA: u32 = 1 << 30;
/// `D3DSTREAMSOURCE_INSTANCEDATA`: with a divisor, the frequency of a stream of instances.
#[doc(alias = "D3DSTREAMSOURCE_INSTANCEDATA")]
pub const STREAM_SOURCE_INSTANCE_DATA: u32 = 2 << 30;
