//! `D3DCAPS9`: what a device can do.

use super::state::{Bank, MAX_CLIP_PLANES, MAX_LIGHTS, MAX_POINT_SIZE, MAX_STAGES, MAX_STREAMS, MAX_TARGETS};
use super::types::{flag_sets, plain_structs};
use super::{DeviceType, PresentInterval};
use crate::gpu::Capabilities;

/// Declares sets of caps: those that a device can have, and then those that programs look for in vain.
macro_rules! cap_sets {
    ($(
        $(#[$doc:meta])* $name:ident { $($flag:ident = $value:literal, $alias:literal, $meaning:literal;)* }
        $(lacks { $($lacked:ident = $bit:literal, $lacked_alias:literal, $lacked_meaning:literal;)* })?;
    )*) => {$(
        flag_sets! {
            $(#[$doc])*
            $name {
                $($flag = $value, $alias, $meaning;)*
                $($($lacked = $bit, $lacked_alias, concat!($lacked_meaning, " No device here has this.");)*)?
            }
        }

        impl $name {
            const OFFERED: Self = Self(0 $(| $value)*);
        }
    )*};
}

cap_sets! {
    /// `D3DCAPS2_*`: what a device can do with gamma and resources.
    #[doc(alias = "D3DCAPS2")]
    Caps2 {
        FULLSCREENGAMMA = 0x2_0000, "D3DCAPS2_FULLSCREENGAMMA", "The gamma ramp works in full screen.";
        DYNAMICTEXTURES = 0x2000_0000, "D3DCAPS2_DYNAMICTEXTURES", "Textures can be dynamic.";
        CANAUTOGENMIPMAP = 0x4000_0000, "D3DCAPS2_CANAUTOGENMIPMAP", "Mips can be made automatically.";
    } lacks {
        CANCALIBRATEGAMMA = 0x10_0000, "D3DCAPS2_CANCALIBRATEGAMMA", "A calibrator adjusts the gamma ramp.";
        CANMANAGERESOURCE = 0x1000_0000, "D3DCAPS2_CANMANAGERESOURCE", "The driver manages resources.";
        CANSHARERESOURCE = 0x8000_0000, "D3DCAPS2_CANSHARERESOURCE", "Resources can be shared between devices.";
    };

    /// `D3DCAPS3_*`: what a device can do with presenting and copies.
    #[doc(alias = "D3DCAPS3")]
    Caps3 {
        ALPHA_FULLSCREEN_FLIP_OR_DISCARD = 0x20, "D3DCAPS3_ALPHA_FULLSCREEN_FLIP_OR_DISCARD",
            "A full-screen back buffer can have alpha with any swap effect.";
        COPY_TO_VIDMEM = 0x100, "D3DCAPS3_COPY_TO_VIDMEM", "Copies to the GPU are accelerated.";
        COPY_TO_SYSTEMMEM = 0x200, "D3DCAPS3_COPY_TO_SYSTEMMEM", "Copies from the GPU are accelerated.";
    } lacks {
        LINEAR_TO_SRGB_PRESENTATION = 0x80, "D3DCAPS3_LINEAR_TO_SRGB_PRESENTATION",
            "Presenting can encode linear colours as sRGB.";
    };

    /// `D3DDEVCAPS_*`: what kind of device it is.
    #[doc(alias = "D3DDEVCAPS")]
    DevCaps {
        EXECUTESYSTEMMEMORY = 0x10, "D3DDEVCAPS_EXECUTESYSTEMMEMORY", "Commands can lie in system memory.";
        EXECUTEVIDEOMEMORY = 0x20, "D3DDEVCAPS_EXECUTEVIDEOMEMORY", "Commands can lie in video memory.";
        TLVERTEXSYSTEMMEMORY = 0x40, "D3DDEVCAPS_TLVERTEXSYSTEMMEMORY",
            "Pretransformed vertices can lie in system memory.";
        TLVERTEXVIDEOMEMORY = 0x80, "D3DDEVCAPS_TLVERTEXVIDEOMEMORY",
            "Pretransformed vertices can lie in video memory.";
        TEXTUREVIDEOMEMORY = 0x200, "D3DDEVCAPS_TEXTUREVIDEOMEMORY", "Textures can lie in video memory.";
        DRAWPRIMTLVERTEX = 0x400, "D3DDEVCAPS_DRAWPRIMTLVERTEX", "Pretransformed vertices can be drawn.";
        CANRENDERAFTERFLIP = 0x800, "D3DDEVCAPS_CANRENDERAFTERFLIP", "Drawing can go on right after presenting.";
        TEXTURENONLOCALVIDMEM = 0x1000, "D3DDEVCAPS_TEXTURENONLOCALVIDMEM",
            "Textures can lie in memory that the GPU borrows.";
        DRAWPRIMITIVES2 = 0x2000, "D3DDEVCAPS_DRAWPRIMITIVES2", "The driver has DirectX 5's interface.";
        DRAWPRIMITIVES2EX = 0x8000, "D3DDEVCAPS_DRAWPRIMITIVES2EX", "The driver has DirectX 7's interface.";
        HWTRANSFORMANDLIGHT = 0x1_0000, "D3DDEVCAPS_HWTRANSFORMANDLIGHT", "The GPU transforms and lights.";
        CANBLTSYSTONONLOCAL = 0x2_0000, "D3DDEVCAPS_CANBLTSYSTONONLOCAL",
            "Copies can go from system memory to memory that the GPU borrows.";
        HWRASTERIZATION = 0x8_0000, "D3DDEVCAPS_HWRASTERIZATION", "The GPU rasterises.";
        PUREDEVICE = 0x10_0000, "D3DDEVCAPS_PUREDEVICE", "A pure device can be made.";
    } lacks {
        TEXTURESYSTEMMEMORY = 0x100, "D3DDEVCAPS_TEXTURESYSTEMMEMORY", "Textures are read straight from system memory.";
        SEPARATETEXTUREMEMORIES = 0x4000, "D3DDEVCAPS_SEPARATETEXTUREMEMORIES",
            "Each stage has its own texture memory.";
        QUINTICRTPATCHES = 0x20_0000, "D3DDEVCAPS_QUINTICRTPATCHES", "Patches can be quintic.";
        RTPATCHES = 0x40_0000, "D3DDEVCAPS_RTPATCHES", "Rectangle and triangle patches can be drawn.";
        RTPATCHHANDLEZERO = 0x80_0000, "D3DDEVCAPS_RTPATCHHANDLEZERO", "Uncached patches are as fast as cached ones.";
        NPATCHES = 0x100_0000, "D3DDEVCAPS_NPATCHES", "N-patches can be drawn.";
    };

    /// `D3DDEVCAPS2_*`: what a device can do with streams and patches.
    #[doc(alias = "D3DDEVCAPS2")]
    DevCaps2 {
        STREAMOFFSET = 0x1, "D3DDEVCAPS2_STREAMOFFSET", "A stream can start at an offset.";
        CAN_STRETCHRECT_FROM_TEXTURES = 0x10, "D3DDEVCAPS2_CAN_STRETCHRECT_FROM_TEXTURES",
            "`stretch_rect` can read textures.";
        VERTEXELEMENTSCANSHARESTREAMOFFSET = 0x40, "D3DDEVCAPS2_VERTEXELEMENTSCANSHARESTREAMOFFSET",
            "Elements of a declaration can overlap.";
    } lacks {
        DMAPNPATCH = 0x2, "D3DDEVCAPS2_DMAPNPATCH", "N-patches can be displaced.";
        ADAPTIVETESSRTPATCH = 0x4, "D3DDEVCAPS2_ADAPTIVETESSRTPATCH",
            "Rectangle and triangle patches can be tessellated adaptively.";
        ADAPTIVETESSNPATCH = 0x8, "D3DDEVCAPS2_ADAPTIVETESSNPATCH", "N-patches can be tessellated adaptively.";
        PRESAMPLEDDMAPNPATCH = 0x20, "D3DDEVCAPS2_PRESAMPLEDDMAPNPATCH", "N-patches can have presampled displacements.";
    };

    /// `D3DPMISCCAPS_*`: what a device can do with culling, masks and blending.
    #[doc(alias = "D3DPMISCCAPS")]
    PrimitiveMiscCaps {
        MASKZ = 0x2, "D3DPMISCCAPS_MASKZ", "Depth writes can be turned off.";
        CULLNONE = 0x10, "D3DPMISCCAPS_CULLNONE", "Culling can be turned off.";
        CULLCW = 0x20, "D3DPMISCCAPS_CULLCW", "Clockwise triangles can be culled.";
        CULLCCW = 0x40, "D3DPMISCCAPS_CULLCCW", "Counter-clockwise triangles can be culled.";
        COLORWRITEENABLE = 0x80, "D3DPMISCCAPS_COLORWRITEENABLE", "Each channel's writes can be turned off.";
        CLIPTLVERTS = 0x200, "D3DPMISCCAPS_CLIPTLVERTS", "Pretransformed vertices are clipped.";
        TSSARGTEMP = 0x400, "D3DPMISCCAPS_TSSARGTEMP", "Stages have the temporary register.";
        BLENDOP = 0x800, "D3DPMISCCAPS_BLENDOP", "Blending can do more than add.";
        INDEPENDENTWRITEMASKS = 0x4000, "D3DPMISCCAPS_INDEPENDENTWRITEMASKS", "Each target has its own write mask.";
        PERSTAGECONSTANT = 0x8000, "D3DPMISCCAPS_PERSTAGECONSTANT", "Each stage has a constant.";
        FOGANDSPECULARALPHA = 0x1_0000, "D3DPMISCCAPS_FOGANDSPECULARALPHA", "Fog is apart from the specular alpha.";
        SEPARATEALPHABLEND = 0x2_0000, "D3DPMISCCAPS_SEPARATEALPHABLEND", "Alpha can blend by its own equation.";
        MRTINDEPENDENTBITDEPTHS = 0x4_0000, "D3DPMISCCAPS_MRTINDEPENDENTBITDEPTHS",
            "Targets can differ in the size of their pixels.";
        MRTPOSTPIXELSHADERBLENDING = 0x8_0000, "D3DPMISCCAPS_MRTPOSTPIXELSHADERBLENDING", "Several targets can blend.";
        FOGVERTEXCLAMPED = 0x10_0000, "D3DPMISCCAPS_FOGVERTEXCLAMPED", "The fog factor is clamped at each vertex.";
        POSTBLENDSRGBCONVERT = 0x20_0000, "D3DPMISCCAPS_POSTBLENDSRGBCONVERT", "sRGB targets blend in linear light.";
    } lacks {
        CLIPPLANESCALEDPOINTS = 0x100, "D3DPMISCCAPS_CLIPPLANESCALEDPOINTS", "Clip planes cut through sized points.";
        NULLREFERENCE = 0x1000, "D3DPMISCCAPS_NULLREFERENCE", "The device draws nothing.";
    };

    /// `D3DPRASTERCAPS_*`: what a device can do with depth, fog and filtering.
    #[doc(alias = "D3DPRASTERCAPS")]
    RasterCaps {
        ZTEST = 0x10, "D3DPRASTERCAPS_ZTEST", "Depth can be tested.";
        FOGVERTEX = 0x80, "D3DPRASTERCAPS_FOGVERTEX", "Fog can be computed at vertices.";
        FOGTABLE = 0x100, "D3DPRASTERCAPS_FOGTABLE", "Fog can be computed at pixels.";
        MIPMAPLODBIAS = 0x2000, "D3DPRASTERCAPS_MIPMAPLODBIAS", "The level of detail can be biased.";
        FOGRANGE = 0x1_0000, "D3DPRASTERCAPS_FOGRANGE", "Fog can go by the true distance.";
        ANISOTROPY = 0x2_0000, "D3DPRASTERCAPS_ANISOTROPY", "Filtering can be anisotropic.";
        WFOG = 0x10_0000, "D3DPRASTERCAPS_WFOG", "Pixel fog can go by w.";
        ZFOG = 0x20_0000, "D3DPRASTERCAPS_ZFOG", "Pixel fog can go by depth.";
        COLORPERSPECTIVE = 0x40_0000, "D3DPRASTERCAPS_COLORPERSPECTIVE", "Colours are interpolated with perspective.";
        SCISSORTEST = 0x100_0000, "D3DPRASTERCAPS_SCISSORTEST", "There is a scissor test.";
        SLOPESCALEDEPTHBIAS = 0x200_0000, "D3DPRASTERCAPS_SLOPESCALEDEPTHBIAS", "Depth can be biased by the slope.";
        DEPTHBIAS = 0x400_0000, "D3DPRASTERCAPS_DEPTHBIAS", "Depth can be biased by a constant.";
    } lacks {
        DITHER = 0x1, "D3DPRASTERCAPS_DITHER", "Colours can be dithered.";
        ZBUFFERLESSHSR = 0x8000, "D3DPRASTERCAPS_ZBUFFERLESSHSR", "Hidden surfaces are removed with no depth buffer.";
        WBUFFER = 0x4_0000, "D3DPRASTERCAPS_WBUFFER", "There is a w-buffer.";
        MULTISAMPLE_TOGGLE = 0x800_0000, "D3DPRASTERCAPS_MULTISAMPLE_TOGGLE",
            "Multisampling can be turned off within a scene.";
    };

    /// `D3DPSHADECAPS_*`: what a device can interpolate.
    #[doc(alias = "D3DPSHADECAPS")]
    ShadeCaps {
        COLORGOURAUDRGB = 0x8, "D3DPSHADECAPS_COLORGOURAUDRGB", "The diffuse colour is interpolated.";
        SPECULARGOURAUDRGB = 0x200, "D3DPSHADECAPS_SPECULARGOURAUDRGB", "The specular colour is interpolated.";
        ALPHAGOURAUDBLEND = 0x4000, "D3DPSHADECAPS_ALPHAGOURAUDBLEND", "Alpha is interpolated.";
        FOGGOURAUD = 0x8_0000, "D3DPSHADECAPS_FOGGOURAUD", "The fog factor is interpolated.";
    };

    /// `D3DPTEXTURECAPS_*`: the kinds of texture that work, and their restrictions.
    #[doc(alias = "D3DPTEXTURECAPS")]
    TextureCaps {
        PERSPECTIVE = 0x1, "D3DPTEXTURECAPS_PERSPECTIVE", "Coordinates are interpolated with perspective.";
        ALPHA = 0x4, "D3DPTEXTURECAPS_ALPHA", "Textures can have alpha.";
        TEXREPEATNOTSCALEDBYSIZE = 0x40, "D3DPTEXTURECAPS_TEXREPEATNOTSCALEDBYSIZE",
            "The most repeats do not depend on a texture's size.";
        PROJECTED = 0x400, "D3DPTEXTURECAPS_PROJECTED", "Coordinates can be divided at each pixel.";
        CUBEMAP = 0x800, "D3DPTEXTURECAPS_CUBEMAP", "There are cube maps.";
        VOLUMEMAP = 0x2000, "D3DPTEXTURECAPS_VOLUMEMAP", "There are 3D textures.";
        MIPMAP = 0x4000, "D3DPTEXTURECAPS_MIPMAP", "2D textures can have mips.";
        MIPVOLUMEMAP = 0x8000, "D3DPTEXTURECAPS_MIPVOLUMEMAP", "3D textures can have mips.";
        MIPCUBEMAP = 0x1_0000, "D3DPTEXTURECAPS_MIPCUBEMAP", "Cube maps can have mips.";
    } lacks {
        POW2 = 0x2, "D3DPTEXTURECAPS_POW2", "The sides of 2D textures must be powers of two.";
        SQUAREONLY = 0x20, "D3DPTEXTURECAPS_SQUAREONLY", "Textures must be square.";
        ALPHAPALETTE = 0x80, "D3DPTEXTURECAPS_ALPHAPALETTE", "Palettes can have alpha.";
        NONPOW2CONDITIONAL = 0x100, "D3DPTEXTURECAPS_NONPOW2CONDITIONAL",
            "Other sides than powers of two work only clamped and without mips.";
        CUBEMAP_POW2 = 0x2_0000, "D3DPTEXTURECAPS_CUBEMAP_POW2", "The sides of cube maps must be powers of two.";
        VOLUMEMAP_POW2 = 0x4_0000, "D3DPTEXTURECAPS_VOLUMEMAP_POW2", "The sides of 3D textures must be powers of two.";
        NOPROJECTEDBUMPENV = 0x20_0000, "D3DPTEXTURECAPS_NOPROJECTEDBUMPENV", "Bump mapping cannot be projected.";
    };

    /// `D3DPTFILTERCAPS_*`: the filters that work.
    #[doc(alias = "D3DPTFILTERCAPS")]
    FilterCaps {
        MINFPOINT = 0x100, "D3DPTFILTERCAPS_MINFPOINT", "Minification can take the nearest.";
        MINFLINEAR = 0x200, "D3DPTFILTERCAPS_MINFLINEAR", "Minification can be linear.";
        MINFANISOTROPIC = 0x400, "D3DPTFILTERCAPS_MINFANISOTROPIC", "Minification can be anisotropic.";
        MIPFPOINT = 0x1_0000, "D3DPTFILTERCAPS_MIPFPOINT", "The mip filter can take the nearest.";
        MIPFLINEAR = 0x2_0000, "D3DPTFILTERCAPS_MIPFLINEAR", "The mip filter can be linear.";
        MAGFPOINT = 0x100_0000, "D3DPTFILTERCAPS_MAGFPOINT", "Magnification can take the nearest.";
        MAGFLINEAR = 0x200_0000, "D3DPTFILTERCAPS_MAGFLINEAR", "Magnification can be linear.";
        MAGFANISOTROPIC = 0x400_0000, "D3DPTFILTERCAPS_MAGFANISOTROPIC", "Magnification can be anisotropic.";
    } lacks {
        MINFPYRAMIDALQUAD = 0x800, "D3DPTFILTERCAPS_MINFPYRAMIDALQUAD", "Minification can be a tent of four samples.";
        MINFGAUSSIANQUAD = 0x1000, "D3DPTFILTERCAPS_MINFGAUSSIANQUAD",
            "Minification can be a Gaussian of four samples.";
        MAGFPYRAMIDALQUAD = 0x800_0000, "D3DPTFILTERCAPS_MAGFPYRAMIDALQUAD",
            "Magnification can be a tent of four samples.";
        MAGFGAUSSIANQUAD = 0x1000_0000, "D3DPTFILTERCAPS_MAGFGAUSSIANQUAD",
            "Magnification can be a Gaussian of four samples.";
    };

    /// `D3DPTADDRESSCAPS_*`: the address modes that work.
    #[doc(alias = "D3DPTADDRESSCAPS")]
    AddressCaps {
        WRAP = 0x1, "D3DPTADDRESSCAPS_WRAP", "Textures can repeat.";
        MIRROR = 0x2, "D3DPTADDRESSCAPS_MIRROR", "Textures can repeat, flipped each time.";
        CLAMP = 0x4, "D3DPTADDRESSCAPS_CLAMP", "Coordinates can be clamped.";
        BORDER = 0x8, "D3DPTADDRESSCAPS_BORDER", "Textures can have a border colour.";
        INDEPENDENTUV = 0x10, "D3DPTADDRESSCAPS_INDEPENDENTUV", "Each axis has its own mode.";
        MIRRORONCE = 0x20, "D3DPTADDRESSCAPS_MIRRORONCE", "Textures can be flipped once, then clamped.";
    };

    /// `D3DLINECAPS_*`: what a device can do with lines.
    #[doc(alias = "D3DLINECAPS")]
    LineCaps {
        TEXTURE = 0x1, "D3DLINECAPS_TEXTURE", "Lines can be textured.";
        ZTEST = 0x2, "D3DLINECAPS_ZTEST", "Lines can be tested for depth.";
        BLEND = 0x4, "D3DLINECAPS_BLEND", "Lines can blend.";
        ALPHACMP = 0x8, "D3DLINECAPS_ALPHACMP", "Lines can be tested for alpha.";
        FOG = 0x10, "D3DLINECAPS_FOG", "Lines can be fogged.";
    } lacks {
        ANTIALIAS = 0x20, "D3DLINECAPS_ANTIALIAS", "Lines can be smoothed.";
    };

    /// `D3DVTXPCAPS_*`: what fixed function can do with vertices.
    #[doc(alias = "D3DVTXPCAPS")]
    VertexProcessingCaps {
        TEXGEN = 0x1, "D3DVTXPCAPS_TEXGEN", "Texture coordinates can be generated.";
        MATERIALSOURCE7 = 0x2, "D3DVTXPCAPS_MATERIALSOURCE7", "Vertex colours can stand in for the material's.";
        DIRECTIONALLIGHTS = 0x8, "D3DVTXPCAPS_DIRECTIONALLIGHTS", "There are directional lights.";
        POSITIONALLIGHTS = 0x10, "D3DVTXPCAPS_POSITIONALLIGHTS", "There are point and spot lights.";
        LOCALVIEWER = 0x20, "D3DVTXPCAPS_LOCALVIEWER", "Highlights can follow the camera's position.";
        TWEENING = 0x40, "D3DVTXPCAPS_TWEENING", "Vertices can be tweened.";
        TEXGEN_SPHEREMAP = 0x100, "D3DVTXPCAPS_TEXGEN_SPHEREMAP", "Coordinates in a sphere map can be generated.";
    } lacks {
        NO_TEXGEN_NONLOCALVIEWER = 0x200, "D3DVTXPCAPS_NO_TEXGEN_NONLOCALVIEWER",
            "Generated coordinates need `LocalViewer`.";
    };

    /// `D3DDTCAPS_*`: the optional types of vertex elements that work.
    #[doc(alias = "D3DDTCAPS")]
    DeclTypeCaps {
        UBYTE4 = 0x1, "D3DDTCAPS_UBYTE4", "Elements can be `DeclType::UByte4`.";
        UBYTE4N = 0x2, "D3DDTCAPS_UBYTE4N", "Elements can be `DeclType::UByte4N`.";
        SHORT2N = 0x4, "D3DDTCAPS_SHORT2N", "Elements can be `DeclType::Short2N`.";
        SHORT4N = 0x8, "D3DDTCAPS_SHORT4N", "Elements can be `DeclType::Short4N`.";
        USHORT2N = 0x10, "D3DDTCAPS_USHORT2N", "Elements can be `DeclType::UShort2N`.";
        USHORT4N = 0x20, "D3DDTCAPS_USHORT4N", "Elements can be `DeclType::UShort4N`.";
        UDEC3 = 0x40, "D3DDTCAPS_UDEC3", "Elements can be `DeclType::UDec3`.";
        DEC3N = 0x80, "D3DDTCAPS_DEC3N", "Elements can be `DeclType::Dec3N`.";
        FLOAT16_2 = 0x100, "D3DDTCAPS_FLOAT16_2", "Elements can be `DeclType::Float16x2`.";
        FLOAT16_4 = 0x200, "D3DDTCAPS_FLOAT16_4", "Elements can be `DeclType::Float16x4`.";
    };
}

/// Declares a structure from its fields, each with its name in C and its meaning.
macro_rules! caps_structs {
    ($($(#[$doc:meta])* $name:ident { $($field:ident: $kind:ty, $alias:literal, $meaning:literal;)* })*) => {
        plain_structs! {$(
            $(#[$doc])*
            pub struct $name {
                $(
                    #[doc = $meaning]
                    #[doc(alias = $alias)]
                    pub $field: $kind,
                )*
            }
        )*}
    };
}

caps_structs! {
    /// `D3DVSHADERCAPS2_0`: what vs_2_x has beyond vs_2_0.
    #[doc(alias = "D3DVSHADERCAPS2_0")]
    VertexShaderCaps {
        caps: u32, "Caps", "The optional instructions, one bit each.";
        dynamic_flow_control_depth: i32, "DynamicFlowControlDepth", "How deeply branches on computed values can nest.";
        num_temps: i32, "NumTemps", "The temporary registers.";
        static_flow_control_depth: i32, "StaticFlowControlDepth", "How deeply loops and calls can nest.";
    }

    /// `D3DPSHADERCAPS2_0`: what ps_2_x has beyond ps_2_0.
    #[doc(alias = "D3DPSHADERCAPS2_0")]
    PixelShaderCaps {
        caps: u32, "Caps", "The optional instructions, one bit each.";
        dynamic_flow_control_depth: i32, "DynamicFlowControlDepth", "How deeply branches on computed values can nest.";
        num_temps: i32, "NumTemps", "The temporary registers.";
        static_flow_control_depth: i32, "StaticFlowControlDepth", "How deeply loops and calls can nest.";
        num_instruction_slots: i32, "NumInstructionSlots", "The instructions in a shader.";
    }
}

/// Declares `Caps`: the fields that Direct3D 8 has too, and then these.
macro_rules! device_caps {
    ($(#[$doc:meta])* $($field:ident: $kind:ty, $alias:literal, $meaning:literal;)*) => {
        caps_structs! {
            $(#[$doc])*
            /// The fields for comparisons, blend factors, stencil and texture operations have bit `n - 1` for the value
            /// `n`.
            Caps {
                device_type: DeviceType, "DeviceType", "The type of device that was asked about.";
                adapter_ordinal: u32, "AdapterOrdinal", "The adapter's number.";
                caps: u32, "Caps", "Has `D3DCAPS_READ_SCANLINE`.";
                caps2: Caps2, "Caps2", "What it can do with gamma and resources.";
                caps3: Caps3, "Caps3", "What it can do with presenting and copies.";
                presentation_intervals: u32, "PresentationIntervals", "The bits of the intervals that work.";
                cursor_caps: u32, "CursorCaps", "The `D3DCURSORCAPS_*` of the hardware cursor.";
                dev_caps: DevCaps, "DevCaps", "What kind of device it is.";
                primitive_misc_caps: PrimitiveMiscCaps, "PrimitiveMiscCaps",
                    "What it can do with culling, masks and blending.";
                raster_caps: RasterCaps, "RasterCaps", "What it can do with depth, fog and the scissor.";
                z_cmp_caps: u32, "ZCmpCaps", "The comparisons of the depth test.";
                src_blend_caps: u32, "SrcBlendCaps", "The blend factors of the new colour.";
                dest_blend_caps: u32, "DestBlendCaps", "The blend factors of the target's colour.";
                alpha_cmp_caps: u32, "AlphaCmpCaps", "The comparisons of the alpha test.";
                shade_caps: ShadeCaps, "ShadeCaps", "What it can interpolate.";
                texture_caps: TextureCaps, "TextureCaps", "The kinds of texture, and their restrictions.";
                texture_filter_caps: FilterCaps, "TextureFilterCaps", "The filters of 2D textures.";
                cube_texture_filter_caps: FilterCaps, "CubeTextureFilterCaps", "The filters of cube maps.";
                volume_texture_filter_caps: FilterCaps, "VolumeTextureFilterCaps", "The filters of 3D textures.";
                texture_address_caps: AddressCaps, "TextureAddressCaps",
                    "The address modes of 2D textures and cube maps.";
                volume_texture_address_caps: AddressCaps, "VolumeTextureAddressCaps",
                    "The address modes of 3D textures.";
                line_caps: LineCaps, "LineCaps", "What it can do with lines.";
                max_texture_width: u32, "MaxTextureWidth", "The greatest width of a texture.";
                max_texture_height: u32, "MaxTextureHeight", "The greatest height of a texture.";
                max_volume_extent: u32, "MaxVolumeExtent", "The greatest side of a 3D texture.";
                max_texture_repeat: u32, "MaxTextureRepeat", "How often a texture can repeat across a primitive.";
                max_texture_aspect_ratio: u32, "MaxTextureAspectRatio", "The greatest ratio of a texture's sides.";
                max_anisotropy: u32, "MaxAnisotropy", "The greatest value of `MaxAnisotropy`.";
                max_vertex_w: f32, "MaxVertexW", "The greatest w of a vertex.";
                guard_band_left: f32, "GuardBandLeft", "The least x of a pretransformed vertex.";
                guard_band_top: f32, "GuardBandTop", "The least y of a pretransformed vertex.";
                guard_band_right: f32, "GuardBandRight", "The greatest x of a pretransformed vertex.";
                guard_band_bottom: f32, "GuardBandBottom", "The greatest y of a pretransformed vertex.";
                extents_adjust: f32, "ExtentsAdjust", "How many pixels antialiasing reaches past a primitive.";
                stencil_caps: u32, "StencilCaps", "The stencil operations, and `D3DSTENCILCAPS_TWOSIDED`.";
                fvf_caps: u32, "FVFCaps", "The sets of coordinates in the low 16 bits, and `D3DFVFCAPS_PSIZE`.";
                texture_op_caps: u32, "TextureOpCaps", "The operations of texture stages.";
                max_texture_blend_stages: u32, "MaxTextureBlendStages", "The number of texture stages.";
                max_simultaneous_textures: u32, "MaxSimultaneousTextures",
                    "The textures that fixed function can sample at once.";
                vertex_processing_caps: VertexProcessingCaps, "VertexProcessingCaps",
                    "What fixed function can do with vertices.";
                max_active_lights: u32, "MaxActiveLights", "The lights that can shine at once.";
                max_user_clip_planes: u32, "MaxUserClipPlanes", "The number of clip planes.";
                max_vertex_blend_matrices: u32, "MaxVertexBlendMatrices", "The matrices that one vertex can blend.";
                max_vertex_blend_matrix_index: u32, "MaxVertexBlendMatrixIndex",
                    "The highest matrix that a vertex can name.";
                max_point_size: f32, "MaxPointSize", "The greatest size of a point, in pixels.";
                max_primitive_count: u32, "MaxPrimitiveCount", "The most primitives in a draw.";
                max_vertex_index: u32, "MaxVertexIndex", "The highest index.";
                max_streams: u32, "MaxStreams", "The number of streams.";
                max_stream_stride: u32, "MaxStreamStride", "The greatest stride, in bytes.";
                vertex_shader_version: u32, "VertexShaderVersion",
                    "The version token of the latest vertex shader model.";
                max_vertex_shader_const: u32, "MaxVertexShaderConst", "The float constants of a vertex shader.";
                pixel_shader_version: u32, "PixelShaderVersion", "The version token of the latest pixel shader model.";
                $($field: $kind, $alias, $meaning;)*
            }
        }
    };
}

pub(crate) use {caps_structs, device_caps};

device_caps! {
    /// `D3DCAPS9`: what a device can do.
    #[doc(alias = "D3DCAPS9")]
    pixel_shader_1x_max_value: f32, "PixelShader1xMaxValue", "The range of the registers of pixel shader model 1.";
    dev_caps2: DevCaps2, "DevCaps2", "What it can do with streams and patches.";
    max_npatch_tessellation_level: f32, "MaxNpatchTessellationLevel", "The most segments of an N-patch.";
    reserved5: u32, "Reserved5", "Always 0.";
    master_adapter_ordinal: u32, "MasterAdapterOrdinal", "The first head of this adapter.";
    adapter_ordinal_in_group: u32, "AdapterOrdinalInGroup", "This head's number within its adapter.";
    number_of_adapters_in_group: u32, "NumberOfAdaptersInGroup", "The heads of this adapter.";
    decl_types: DeclTypeCaps, "DeclTypes", "The optional types of vertex elements.";
    num_simultaneous_rts: u32, "NumSimultaneousRTs", "The number of render targets.";
    stretch_rect_filter_caps: FilterCaps, "StretchRectFilterCaps", "The filters of `stretch_rect`.";
    vs20_caps: VertexShaderCaps, "VS20Caps", "What vs_2_x has beyond vs_2_0.";
    ps20_caps: PixelShaderCaps, "PS20Caps", "What ps_2_x has beyond ps_2_0.";
    vertex_texture_filter_caps: FilterCaps, "VertexTextureFilterCaps", "The filters of a vertex shader's textures.";
    max_v_shader_instructions_executed: u32, "MaxVShaderInstructionsExecuted",
        "The instructions that a vertex shader can run, loops counted.";
    max_p_shader_instructions_executed: u32, "MaxPShaderInstructionsExecuted",
        "The instructions that a pixel shader can run, loops counted.";
    max_vertex_shader30_instruction_slots: u32, "MaxVertexShader30InstructionSlots", "The instructions in a vs_3_0.";
    max_pixel_shader30_instruction_slots: u32, "MaxPixelShader30InstructionSlots", "The instructions in a ps_3_0.";
}

/// The bits of the values 1 to `last`.
pub(crate) const fn values_up_to(last: u32) -> u32 {
    (1 << last) - 1
}

impl Caps {
    /// `software` is for a device that processes all vertices in software, which has more constants.
    pub(super) fn new(adapter: u32, device_type: DeviceType, engine: &Capabilities, software: bool) -> Self {
        const READ_SCANLINE: u32 = 0x2_0000;
        const CURSOR_COLOR_AND_LOWRES: u32 = 0x3;
        const FVF_PSIZE: u32 = 0x10_0000;
        const BLEND_FACTOR: u32 = 0x2000;
        const STENCIL_TWO_SIDED: u32 = 0x100;

        let isotropic = FilterCaps::OFFERED - FilterCaps::MINFANISOTROPIC - FilterCaps::MAGFANISOTROPIC;
        let anisotropic = engine.max_anisotropy > 1;
        let filters = if anisotropic { FilterCaps::OFFERED } else { isotropic };
        let mut raster_caps = RasterCaps::OFFERED;
        raster_caps.set(RasterCaps::ANISOTROPY, anisotropic);
        Self {
            device_type,
            adapter_ordinal: adapter,
            caps: READ_SCANLINE,
            caps2: Caps2::OFFERED,
            caps3: Caps3::OFFERED,
            presentation_intervals: PresentInterval::Immediate.0 | values_up_to(4),
            cursor_caps: CURSOR_COLOR_AND_LOWRES,
            dev_caps: DevCaps::OFFERED,
            primitive_misc_caps: PrimitiveMiscCaps::OFFERED,
            raster_caps,
            z_cmp_caps: values_up_to(8),
            src_blend_caps: values_up_to(13) | BLEND_FACTOR,
            dest_blend_caps: values_up_to(11) | BLEND_FACTOR,
            alpha_cmp_caps: values_up_to(8),
            shade_caps: ShadeCaps::OFFERED,
            texture_caps: TextureCaps::OFFERED,
            texture_filter_caps: filters,
            cube_texture_filter_caps: filters,
            volume_texture_filter_caps: isotropic,
            texture_address_caps: AddressCaps::OFFERED,
            volume_texture_address_caps: AddressCaps::OFFERED,
            line_caps: LineCaps::OFFERED,
            max_texture_width: engine.max_texture_size,
            max_texture_height: engine.max_texture_size,
            max_volume_extent: engine.max_volume_size,
            max_texture_repeat: 8192,
            max_texture_aspect_ratio: engine.max_texture_size,
            max_anisotropy: engine.max_anisotropy,
            max_vertex_w: 1e10,
            guard_band_left: -32768.0,
            guard_band_top: -32768.0,
            guard_band_right: 32768.0,
            guard_band_bottom: 32768.0,
            extents_adjust: 0.0,
            stencil_caps: values_up_to(8) | STENCIL_TWO_SIDED,
            fvf_caps: FVF_PSIZE | MAX_STAGES as u32,
            texture_op_caps: values_up_to(26),
            max_texture_blend_stages: MAX_STAGES as u32,
            max_simultaneous_textures: MAX_STAGES as u32,
            vertex_processing_caps: VertexProcessingCaps::OFFERED,
            max_active_lights: MAX_LIGHTS as u32,
            max_user_clip_planes: MAX_CLIP_PLANES as u32,
            max_vertex_blend_matrices: 4,
            max_vertex_blend_matrix_index: 255,
            max_point_size: MAX_POINT_SIZE,
            max_primitive_count: 0x55_5555,
            max_vertex_index: 0xFF_FFFF,
            max_streams: MAX_STREAMS as u32,
            max_stream_stride: 508,
            vertex_shader_version: 0xFFFE_0300,
            max_vertex_shader_const: Bank::VertexFloat.len(software),
            pixel_shader_version: 0xFFFF_0300,
            pixel_shader_1x_max_value: f32::MAX,
            dev_caps2: DevCaps2::OFFERED,
            max_npatch_tessellation_level: 0.0,
            reserved5: 0,
            master_adapter_ordinal: adapter,
            adapter_ordinal_in_group: 0,
            number_of_adapters_in_group: 1,
            decl_types: DeclTypeCaps::OFFERED,
            num_simultaneous_rts: MAX_TARGETS as u32,
            stretch_rect_filter_caps: isotropic - FilterCaps::MIPFPOINT - FilterCaps::MIPFLINEAR,
            vs20_caps: VertexShaderCaps {
                caps: 1,
                dynamic_flow_control_depth: 24,
                num_temps: 32,
                static_flow_control_depth: 4,
            },
            ps20_caps: PixelShaderCaps {
                caps: values_up_to(5),
                dynamic_flow_control_depth: 24,
                num_temps: 32,
                static_flow_control_depth: 4,
                num_instruction_slots: 512,
            },
            vertex_texture_filter_caps: isotropic,
            max_v_shader_instructions_executed: 65535,
            max_p_shader_instructions_executed: 65535,
            max_vertex_shader30_instruction_slots: 32768,
            max_pixel_shader30_instruction_slots: 32768,
        }
    }
}
