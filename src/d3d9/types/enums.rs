//! The enums that calls and structures take.

use super::open_enums;

open_enums! {
    /// `D3DDEVTYPE`. `Hal`, `Ref` and `NullRef` devices are all the same device.
    #[doc(alias = "D3DDEVTYPE")]
    DeviceType(u32) {
        Hal = 1, "D3DDEVTYPE_HAL", "The GPU.";
        Ref = 2, "D3DDEVTYPE_REF", "The reference rasteriser. It is the same device as `Hal`.";
        Sw = 3, "D3DDEVTYPE_SW", "A plugged-in software device. There is none.";
        NullRef = 4, "D3DDEVTYPE_NULLREF", "A device for making resources only. It is the same device as `Hal`.";
    }

    /// `D3DPOOL`: where a resource lives.
    #[doc(alias = "D3DPOOL")]
    Pool(u32) {
        Default = 0, "D3DPOOL_DEFAULT", "On the GPU. The application drops it before a reset.";
        Managed = 1, "D3DPOOL_MANAGED", "In memory, with a copy on the GPU that is kept in step. It survives a reset.";
        SystemMem = 2, "D3DPOOL_SYSTEMMEM", "In memory, as the source of updates and the destination of readbacks.";
        Scratch = 3, "D3DPOOL_SCRATCH", "In memory, in any format. The device cannot use it.";
    }

    /// `D3DRESOURCETYPE`: the kind of a resource.
    #[doc(alias = "D3DRESOURCETYPE")]
    ResourceType(u32) {
        Surface = 1, "D3DRTYPE_SURFACE", "One 2D image.";
        Volume = 2, "D3DRTYPE_VOLUME", "One level of a 3D texture.";
        Texture = 3, "D3DRTYPE_TEXTURE", "A 2D texture.";
        VolumeTexture = 4, "D3DRTYPE_VOLUMETEXTURE", "A 3D texture.";
        CubeTexture = 5, "D3DRTYPE_CUBETEXTURE", "A cube map.";
        VertexBuffer = 6, "D3DRTYPE_VERTEXBUFFER", "A buffer of vertices.";
        IndexBuffer = 7, "D3DRTYPE_INDEXBUFFER", "A buffer of indices.";
    }

    /// `D3DMULTISAMPLE_TYPE`. From 2 on, the number is the count of samples.
    #[doc(alias = "D3DMULTISAMPLE_TYPE")]
    MultiSample(u32) {
        None = 0, "D3DMULTISAMPLE_NONE", "One sample in a pixel.";
        NonMaskable = 1, "D3DMULTISAMPLE_NONMASKABLE", "The quality level chooses the number of samples.";
        Samples2 = 2, "D3DMULTISAMPLE_2_SAMPLES", "2 samples in a pixel.";
        Samples3 = 3, "D3DMULTISAMPLE_3_SAMPLES", "3 samples in a pixel.";
        Samples4 = 4, "D3DMULTISAMPLE_4_SAMPLES", "4 samples in a pixel.";
        Samples5 = 5, "D3DMULTISAMPLE_5_SAMPLES", "5 samples in a pixel.";
        Samples6 = 6, "D3DMULTISAMPLE_6_SAMPLES", "6 samples in a pixel.";
        Samples7 = 7, "D3DMULTISAMPLE_7_SAMPLES", "7 samples in a pixel.";
        Samples8 = 8, "D3DMULTISAMPLE_8_SAMPLES", "8 samples in a pixel.";
        Samples9 = 9, "D3DMULTISAMPLE_9_SAMPLES", "9 samples in a pixel.";
        Samples10 = 10, "D3DMULTISAMPLE_10_SAMPLES", "10 samples in a pixel.";
        Samples11 = 11, "D3DMULTISAMPLE_11_SAMPLES", "11 samples in a pixel.";
        Samples12 = 12, "D3DMULTISAMPLE_12_SAMPLES", "12 samples in a pixel.";
        Samples13 = 13, "D3DMULTISAMPLE_13_SAMPLES", "13 samples in a pixel.";
        Samples14 = 14, "D3DMULTISAMPLE_14_SAMPLES", "14 samples in a pixel.";
        Samples15 = 15, "D3DMULTISAMPLE_15_SAMPLES", "15 samples in a pixel.";
        Samples16 = 16, "D3DMULTISAMPLE_16_SAMPLES", "16 samples in a pixel.";
    }

    /// `D3DSWAPEFFECT`. The last two need Direct3D 9Ex.
    #[doc(alias = "D3DSWAPEFFECT")]
    SwapEffect(u32) {
        Discard = 1, "D3DSWAPEFFECT_DISCARD",
            "The back buffer is undefined after presenting. Multisampling needs this.";
        Flip = 2, "D3DSWAPEFFECT_FLIP", "The back buffers and the front buffer pass their contents round.";
        Copy = 3, "D3DSWAPEFFECT_COPY", "The one back buffer keeps its contents.";
        Overlay = 4, "D3DSWAPEFFECT_OVERLAY", "Frames are shown in an overlay, where the system has one.";
        FlipEx = 5, "D3DSWAPEFFECT_FLIPEX", "`Flip`, handed straight to the compositor.";
    }

    /// `D3DPRESENT_INTERVAL_*`: how often frames are shown.
    #[doc(alias = "D3DPRESENT_INTERVAL")]
    PresentInterval(u32) {
        Default = 0, "D3DPRESENT_INTERVAL_DEFAULT", "The same as `One`.";
        One = 1, "D3DPRESENT_INTERVAL_ONE", "A frame is shown at each vertical blank.";
        Two = 2, "D3DPRESENT_INTERVAL_TWO", "At every second vertical blank.";
        Three = 4, "D3DPRESENT_INTERVAL_THREE", "At every third vertical blank.";
        Four = 8, "D3DPRESENT_INTERVAL_FOUR", "At every fourth vertical blank.";
        Immediate = 0x8000_0000, "D3DPRESENT_INTERVAL_IMMEDIATE",
            "As soon as it is drawn, where the window system allows that.";
    }

    /// `D3DPRIMITIVETYPE`: how vertices make primitives.
    #[doc(alias = "D3DPRIMITIVETYPE")]
    PrimitiveType(u32) {
        PointList = 1, "D3DPT_POINTLIST", "Points, one vertex each.";
        LineList = 2, "D3DPT_LINELIST", "Lines, two vertices each.";
        LineStrip = 3, "D3DPT_LINESTRIP", "Each vertex after the first makes a line with the one before.";
        TriangleList = 4, "D3DPT_TRIANGLELIST", "Triangles, three vertices each.";
        TriangleStrip = 5, "D3DPT_TRIANGLESTRIP", "Each vertex after the second makes a triangle with the two before.";
        TriangleFan = 6, "D3DPT_TRIANGLEFAN",
            "Each vertex after the second makes a triangle with the first and the one before.";
    }

    /// `D3DCUBEMAP_FACES`: a face of a cube map.
    #[doc(alias = "D3DCUBEMAP_FACES")]
    CubeFace(u32) {
        PositiveX = 0, "D3DCUBEMAP_FACE_POSITIVE_X", "The face towards +x.";
        NegativeX = 1, "D3DCUBEMAP_FACE_NEGATIVE_X", "The face towards -x.";
        PositiveY = 2, "D3DCUBEMAP_FACE_POSITIVE_Y", "The face towards +y.";
        NegativeY = 3, "D3DCUBEMAP_FACE_NEGATIVE_Y", "The face towards -y.";
        PositiveZ = 4, "D3DCUBEMAP_FACE_POSITIVE_Z", "The face towards +z.";
        NegativeZ = 5, "D3DCUBEMAP_FACE_NEGATIVE_Z", "The face towards -z.";
    }

    /// `D3DTRANSFORMSTATETYPE`: one of fixed function's matrices.
    #[doc(alias = "D3DTRANSFORMSTATETYPE")]
    Transform(u32) {
        View = 2, "D3DTS_VIEW", "From world space to the camera's.";
        Projection = 3, "D3DTS_PROJECTION", "From the camera's space to clip space.";
        Texture0 = 16, "D3DTS_TEXTURE0", "Of the coordinates of stage 0.";
        Texture1 = 17, "D3DTS_TEXTURE1", "Of the coordinates of stage 1.";
        Texture2 = 18, "D3DTS_TEXTURE2", "Of the coordinates of stage 2.";
        Texture3 = 19, "D3DTS_TEXTURE3", "Of the coordinates of stage 3.";
        Texture4 = 20, "D3DTS_TEXTURE4", "Of the coordinates of stage 4.";
        Texture5 = 21, "D3DTS_TEXTURE5", "Of the coordinates of stage 5.";
        Texture6 = 22, "D3DTS_TEXTURE6", "Of the coordinates of stage 6.";
        Texture7 = 23, "D3DTS_TEXTURE7", "Of the coordinates of stage 7.";
        World = 256, "D3DTS_WORLD", "From the model's space to the world's.";
        World1 = 257, "D3DTS_WORLD1", "The second world matrix of vertex blending.";
        World2 = 258, "D3DTS_WORLD2", "The third world matrix of vertex blending.";
        World3 = 259, "D3DTS_WORLD3", "The fourth world matrix of vertex blending.";
    }

    /// `D3DLIGHTTYPE`: the kind of a light.
    #[doc(alias = "D3DLIGHTTYPE")]
    LightType(u32) {
        Point = 1, "D3DLIGHT_POINT", "Shines from a position in all directions.";
        Spot = 2, "D3DLIGHT_SPOT", "Shines from a position in a cone.";
        Directional = 3, "D3DLIGHT_DIRECTIONAL", "Shines in one direction from infinitely far.";
    }

    /// `D3DSTATEBLOCKTYPE`: the part of the state that a block holds.
    #[doc(alias = "D3DSTATEBLOCKTYPE")]
    StateBlockType(u32) {
        All = 1, "D3DSBT_ALL", "Every state, with textures, streams and transforms.";
        PixelState = 2, "D3DSBT_PIXELSTATE",
            "The pixel shader, its constants, and the states of samplers, stages and the output.";
        VertexState = 3, "D3DSBT_VERTEXSTATE",
            "The vertex shader, its constants, the declaration, lights and the states of vertices.";
    }

    /// `D3DQUERYTYPE`: what a query asks.
    #[doc(alias = "D3DQUERYTYPE")]
    QueryType(u32) {
        VCache = 4, "D3DQUERYTYPE_VCACHE", "Hints about the vertex cache.";
        ResourceManager = 5, "D3DQUERYTYPE_RESOURCEMANAGER",
            "Statistics of the managed pool, which only the debug runtime had.";
        VertexStats = 6, "D3DQUERYTYPE_VERTEXSTATS", "Counts of triangles, which only the debug runtime had.";
        Event = 8, "D3DQUERYTYPE_EVENT", "Whether the GPU has done everything before it.";
        Occlusion = 9, "D3DQUERYTYPE_OCCLUSION", "How many samples passed every test.";
        Timestamp = 10, "D3DQUERYTYPE_TIMESTAMP", "When the GPU reached it.";
        TimestampDisjoint = 11, "D3DQUERYTYPE_TIMESTAMPDISJOINT", "Whether the timestamps inside it are useless.";
        TimestampFreq = 12, "D3DQUERYTYPE_TIMESTAMPFREQ", "The ticks of a timestamp in a second.";
        PipelineTimings = 13, "D3DQUERYTYPE_PIPELINETIMINGS", "The share of time in each part of the pipeline.";
        InterfaceTimings = 14, "D3DQUERYTYPE_INTERFACETIMINGS", "The share of time in the driver.";
        VertexTimings = 15, "D3DQUERYTYPE_VERTEXTIMINGS", "The share of time in vertex shaders.";
        PixelTimings = 16, "D3DQUERYTYPE_PIXELTIMINGS", "The share of time in pixel shaders.";
        BandwidthTimings = 17, "D3DQUERYTYPE_BANDWIDTHTIMINGS", "The share of the memory's bandwidth in use.";
        CacheUtilization = 18, "D3DQUERYTYPE_CACHEUTILIZATION", "The hit rates of the texture and vertex caches.";
    }

    /// `D3DDECLTYPE`: the numbers in a vertex element.
    #[doc(alias = "D3DDECLTYPE")]
    DeclType(u8) {
        Float1 = 0, "D3DDECLTYPE_FLOAT1", "One `f32`, read as (x, 0, 0, 1).";
        Float2 = 1, "D3DDECLTYPE_FLOAT2", "Two `f32`, read as (x, y, 0, 1).";
        Float3 = 2, "D3DDECLTYPE_FLOAT3", "Three `f32`, read as (x, y, z, 1).";
        Float4 = 3, "D3DDECLTYPE_FLOAT4", "Four `f32`.";
        D3dColor = 4, "D3DDECLTYPE_D3DCOLOR",
            "A `u32` of `0xAARRGGBB`, read as red, green, blue and alpha from 0 to 1.";
        UByte4 = 5, "D3DDECLTYPE_UBYTE4", "Four `u8`, read as 0 to 255.";
        Short2 = 6, "D3DDECLTYPE_SHORT2", "Two `i16`, read as whole numbers.";
        Short4 = 7, "D3DDECLTYPE_SHORT4", "Four `i16`, read as whole numbers.";
        UByte4N = 8, "D3DDECLTYPE_UBYTE4N", "Four `u8`, read as 0 to 1.";
        Short2N = 9, "D3DDECLTYPE_SHORT2N", "Two `i16`, read as -1 to 1.";
        Short4N = 10, "D3DDECLTYPE_SHORT4N", "Four `i16`, read as -1 to 1.";
        UShort2N = 11, "D3DDECLTYPE_USHORT2N", "Two `u16`, read as 0 to 1.";
        UShort4N = 12, "D3DDECLTYPE_USHORT4N", "Four `u16`, read as 0 to 1.";
        UDec3 = 13, "D3DDECLTYPE_UDEC3", "Three unsigned numbers of 10 bits, read as 0 to 1023.";
        Dec3N = 14, "D3DDECLTYPE_DEC3N", "Three signed numbers of 10 bits, read as -1 to 1.";
        Float16x2 = 15, "D3DDECLTYPE_FLOAT16_2", "Two half floats.";
        Float16x4 = 16, "D3DDECLTYPE_FLOAT16_4", "Four half floats.";
        Unused = 17, "D3DDECLTYPE_UNUSED", "No data, as in the element that ends a declaration.";
    }

    /// `D3DDECLMETHOD`. All but the default are for tessellation.
    #[doc(alias = "D3DDECLMETHOD")]
    DeclMethod(u8) {
        Default = 0, "D3DDECLMETHOD_DEFAULT", "The element is read from its stream.";
        PartialU = 1, "D3DDECLMETHOD_PARTIALU", "The tangent of a patch along u.";
        PartialV = 2, "D3DDECLMETHOD_PARTIALV", "The tangent of a patch along v.";
        CrossUv = 3, "D3DDECLMETHOD_CROSSUV", "The normal of a patch.";
        Uv = 4, "D3DDECLMETHOD_UV", "The coordinates within a patch.";
        Lookup = 5, "D3DDECLMETHOD_LOOKUP", "A sample of the displacement map.";
        LookupPresampled = 6, "D3DDECLMETHOD_LOOKUPPRESAMPLED", "A presampled displacement.";
    }

    /// `D3DDECLUSAGE`: the semantic of a vertex element.
    #[doc(alias = "D3DDECLUSAGE")]
    DeclUsage(u8) {
        Position = 0, "D3DDECLUSAGE_POSITION", "A position that is still to be transformed.";
        BlendWeight = 1, "D3DDECLUSAGE_BLENDWEIGHT", "The weights of the matrices that are blended.";
        BlendIndices = 2, "D3DDECLUSAGE_BLENDINDICES", "The numbers of the matrices that are blended.";
        Normal = 3, "D3DDECLUSAGE_NORMAL", "A normal.";
        PSize = 4, "D3DDECLUSAGE_PSIZE", "The size of a point.";
        TexCoord = 5, "D3DDECLUSAGE_TEXCOORD", "Texture coordinates, or any data of the shader's own.";
        Tangent = 6, "D3DDECLUSAGE_TANGENT", "A tangent.";
        Binormal = 7, "D3DDECLUSAGE_BINORMAL", "A binormal.";
        TessFactor = 8, "D3DDECLUSAGE_TESSFACTOR", "A tessellation factor.";
        PositionT = 9, "D3DDECLUSAGE_POSITIONT", "A position in pixels, with 1/w. It passes the vertex shader by.";
        Color = 10, "D3DDECLUSAGE_COLOR", "A colour: index 0 is diffuse, and 1 specular.";
        Fog = 11, "D3DDECLUSAGE_FOG", "A fog factor.";
        Depth = 12, "D3DDECLUSAGE_DEPTH", "A depth.";
        Sample = 13, "D3DDECLUSAGE_SAMPLE", "A sample of the displacement map.";
    }
}

impl Transform {
    /// `D3DTS_WORLDMATRIX`: one of the 256 world matrices of vertex blending.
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
#[doc(alias = "D3DVERTEXTEXTURESAMPLER0", alias = "D3DVERTEXTEXTURESAMPLER1")]
#[doc(alias = "D3DVERTEXTEXTURESAMPLER2", alias = "D3DVERTEXTEXTURESAMPLER3")]
pub const VERTEX_TEXTURE_SAMPLER0: u32 = 257;
/// `D3DSTREAMSOURCE_INDEXEDDATA`: with a count of instances, the frequency of a stream of geometry.
#[doc(alias = "D3DSTREAMSOURCE_INDEXEDDATA")]
pub const STREAM_SOURCE_INDEXED_DATA: u32 = 1 << 30;
/// `D3DSTREAMSOURCE_INSTANCEDATA`: with a divisor, the frequency of a stream of instances.
#[doc(alias = "D3DSTREAMSOURCE_INSTANCEDATA")]
pub const STREAM_SOURCE_INSTANCE_DATA: u32 = 2 << 30;
