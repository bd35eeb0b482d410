//! `D3DCAPS9`: what a device can do.

use super::state::{Bank, MAX_CLIP_PLANES, MAX_LIGHTS, MAX_POINT_SIZE, MAX_STAGES, MAX_STREAMS, MAX_TARGETS};
use super::types::{flag_sets, plain_structs};
use super::{DeviceType, PresentInterval};
use crate::gpu::Capabilities;

/// Declares sets of caps: those that a device can have, and then those that programs look for in vain.
macro_rules! cap_sets {
    ($(
        $(#[$doc:meta])* $name:ident { $($flag:ident = $value:literal),* $(,)? }
        $(lacks { $($lacked:ident = $bit:literal),* $(,)? })?;
    )*) => {$(
        flag_sets! { $(#[$doc])* $name { $($flag = $value,)* $($($lacked = $bit,)*)? } }

        impl $name {
            const OFFERED: Self = Self(0 $(| $value)*);
        }
    )*};
}

cap_sets! {
    /// `D3DCAPS2_*`.
    #[doc(alias = "D3DCAPS2")]
    Caps2 { FULLSCREENGAMMA = 0x2_0000, DYNAMICTEXTURES = 0x2000_0000, CANAUTOGENMIPMAP = 0x4000_0000 }
    lacks { CANCALIBRATEGAMMA = 0x10_0000, CANMANAGERESOURCE = 0x1000_0000, CANSHARERESOURCE = 0x8000_0000 };

    /// `D3DCAPS3_*`.
    #[doc(alias = "D3DCAPS3")]
    Caps3 { ALPHA_FULLSCREEN_FLIP_OR_DISCARD = 0x20, COPY_TO_VIDMEM = 0x100, COPY_TO_SYSTEMMEM = 0x200 }
    lacks { LINEAR_TO_SRGB_PRESENTATION = 0x80 };

    /// `D3DDEVCAPS_*`.
    #[doc(alias = "D3DDEVCAPS")]
    DevCaps {
        EXECUTESYSTEMMEMORY = 0x10, EXECUTEVIDEOMEMORY = 0x20, TLVERTEXSYSTEMMEMORY = 0x40, TLVERTEXVIDEOMEMORY = 0x80,
        TEXTUREVIDEOMEMORY = 0x200, DRAWPRIMTLVERTEX = 0x400, CANRENDERAFTERFLIP = 0x800,
        TEXTURENONLOCALVIDMEM = 0x1000, DRAWPRIMITIVES2 = 0x2000, DRAWPRIMITIVES2EX = 0x8000,
        HWTRANSFORMANDLIGHT = 0x1_0000, CANBLTSYSTONONLOCAL = 0x2_0000, HWRASTERIZATION = 0x8_0000,
        PUREDEVICE = 0x10_0000,
    }
    lacks {
        TEXTURESYSTEMMEMORY = 0x100, SEPARATETEXTUREMEMORIES = 0x4000, QUINTICRTPATCHES = 0x20_0000,
        RTPATCHES = 0x40_0000, RTPATCHHANDLEZERO = 0x80_0000, NPATCHES = 0x100_0000,
    };

    /// `D3DDEVCAPS2_*`.
    #[doc(alias = "D3DDEVCAPS2")]
    DevCaps2 { STREAMOFFSET = 0x1, CAN_STRETCHRECT_FROM_TEXTURES = 0x10, VERTEXELEMENTSCANSHARESTREAMOFFSET = 0x40 }
    lacks { DMAPNPATCH = 0x2, ADAPTIVETESSRTPATCH = 0x4, ADAPTIVETESSNPATCH = 0x8, PRESAMPLEDDMAPNPATCH = 0x20 };

    /// `D3DPMISCCAPS_*`.
    #[doc(alias = "D3DPMISCCAPS")]
    PrimitiveMiscCaps {
        MASKZ = 0x2, CULLNONE = 0x10, CULLCW = 0x20, CULLCCW = 0x40, COLORWRITEENABLE = 0x80, CLIPTLVERTS = 0x200,
        TSSARGTEMP = 0x400, BLENDOP = 0x800, INDEPENDENTWRITEMASKS = 0x4000, PERSTAGECONSTANT = 0x8000,
        FOGANDSPECULARALPHA = 0x1_0000, SEPARATEALPHABLEND = 0x2_0000, MRTINDEPENDENTBITDEPTHS = 0x4_0000,
        MRTPOSTPIXELSHADERBLENDING = 0x8_0000, FOGVERTEXCLAMPED = 0x10_0000, POSTBLENDSRGBCONVERT = 0x20_0000,
    }
    lacks { CLIPPLANESCALEDPOINTS = 0x100, NULLREFERENCE = 0x1000 };

    /// `D3DPRASTERCAPS_*`.
    #[doc(alias = "D3DPRASTERCAPS")]
    RasterCaps {
        ZTEST = 0x10, FOGVERTEX = 0x80, FOGTABLE = 0x100, MIPMAPLODBIAS = 0x2000, FOGRANGE = 0x1_0000,
        ANISOTROPY = 0x2_0000, WFOG = 0x10_0000, ZFOG = 0x20_0000, COLORPERSPECTIVE = 0x40_0000,
        SCISSORTEST = 0x100_0000, SLOPESCALEDEPTHBIAS = 0x200_0000, DEPTHBIAS = 0x400_0000,
    }
    lacks { DITHER = 0x1, ZBUFFERLESSHSR = 0x8000, WBUFFER = 0x4_0000, MULTISAMPLE_TOGGLE = 0x800_0000 };

    /// `D3DPSHADECAPS_*`.
    #[doc(alias = "D3DPSHADECAPS")]
    ShadeCaps { COLORGOURAUDRGB = 0x8, SPECULARGOURAUDRGB = 0x200, ALPHAGOURAUDBLEND = 0x4000, FOGGOURAUD = 0x8_0000 };

    /// `D3DPTEXTURECAPS_*`.
    #[doc(alias = "D3DPTEXTURECAPS")]
    TextureCaps {
        PERSPECTIVE = 0x1, ALPHA = 0x4, TEXREPEATNOTSCALEDBYSIZE = 0x40, PROJECTED = 0x400, CUBEMAP = 0x800,
        VOLUMEMAP = 0x2000, MIPMAP = 0x4000, MIPVOLUMEMAP = 0x8000, MIPCUBEMAP = 0x1_0000,
    }
    lacks {
        POW2 = 0x2, SQUAREONLY = 0x20, ALPHAPALETTE = 0x80, NONPOW2CONDITIONAL = 0x100, CUBEMAP_POW2 = 0x2_0000,
        VOLUMEMAP_POW2 = 0x4_0000, NOPROJECTEDBUMPENV = 0x20_0000,
    };

    /// `D3DPTFILTERCAPS_*`.
    #[doc(alias = "D3DPTFILTERCAPS")]
    FilterCaps {
        MINFPOINT = 0x100, MINFLINEAR = 0x200, MINFANISOTROPIC = 0x400, MIPFPOINT = 0x1_0000, MIPFLINEAR = 0x2_0000,
        MAGFPOINT = 0x100_0000, MAGFLINEAR = 0x200_0000, MAGFANISOTROPIC = 0x400_0000,
    }
    lacks {
        MINFPYRAMIDALQUAD = 0x800, MINFGAUSSIANQUAD = 0x1000, MAGFPYRAMIDALQUAD = 0x800_0000,
        MAGFGAUSSIANQUAD = 0x1000_0000,
    };

    /// `D3DPTADDRESSCAPS_*`.
    #[doc(alias = "D3DPTADDRESSCAPS")]
    AddressCaps { WRAP = 0x1, MIRROR = 0x2, CLAMP = 0x4, BORDER = 0x8, INDEPENDENTUV = 0x10, MIRRORONCE = 0x20 };

    /// `D3DLINECAPS_*`.
    #[doc(alias = "D3DLINECAPS")]
    LineCaps { TEXTURE = 0x1, ZTEST = 0x2, BLEND = 0x4, ALPHACMP = 0x8, FOG = 0x10 }
    lacks { ANTIALIAS = 0x20 };

    /// `D3DVTXPCAPS_*`.
    #[doc(alias = "D3DVTXPCAPS")]
    VertexProcessingCaps {
        TEXGEN = 0x1, MATERIALSOURCE7 = 0x2, DIRECTIONALLIGHTS = 0x8, POSITIONALLIGHTS = 0x10, LOCALVIEWER = 0x20,
        TWEENING = 0x40, TEXGEN_SPHEREMAP = 0x100,
    }
    lacks { NO_TEXGEN_NONLOCALVIEWER = 0x200 };

    /// `D3DDTCAPS_*`.
    #[doc(alias = "D3DDTCAPS")]
    DeclTypeCaps {
        UBYTE4 = 0x1, UBYTE4N = 0x2, SHORT2N = 0x4, SHORT4N = 0x8, USHORT2N = 0x10, USHORT4N = 0x20, UDEC3 = 0x40,
        DEC3N = 0x80, FLOAT16_2 = 0x100, FLOAT16_4 = 0x200,
    };
}

/// Declares a structure whose fields are documented under their C names.
macro_rules! caps_structs {
    ($($(#[$doc:meta])* $name:ident { $($field:ident: $kind:ty),* $(,)? })*) => {
        plain_structs! {$(
            $(#[$doc])*
            pub struct $name {
                $(
                    #[doc = concat!("Direct3D's `", stringify!($field), "`.")]
                    pub $field: $kind,
                )*
            }
        )*}
    };
}

caps_structs! {
    /// `D3DVSHADERCAPS2_0`.
    #[doc(alias = "D3DVSHADERCAPS2_0")]
    VertexShaderCaps { caps: u32, dynamic_flow_control_depth: i32, num_temps: i32, static_flow_control_depth: i32 }

    /// `D3DPSHADERCAPS2_0`.
    #[doc(alias = "D3DPSHADERCAPS2_0")]
    PixelShaderCaps {
        caps: u32, dynamic_flow_control_depth: i32, num_temps: i32, static_flow_control_depth: i32,
        num_instruction_slots: i32,
    }
}

/// Declares `Caps`: the fields that Direct3D 8 has too, and then these.
macro_rules! device_caps {
    ($(#[$doc:meta])* $($field:ident: $kind:ty,)*) => {
        caps_structs! {
            $(#[$doc])*
            /// The fields for comparisons, blend factors, stencil and texture operations have bit `n - 1` for the value
            /// `n`.
            Caps {
                device_type: DeviceType, adapter_ordinal: u32, caps: u32, caps2: Caps2, caps3: Caps3,
                presentation_intervals: u32, cursor_caps: u32, dev_caps: DevCaps,
                primitive_misc_caps: PrimitiveMiscCaps, raster_caps: RasterCaps, z_cmp_caps: u32, src_blend_caps: u32,
                dest_blend_caps: u32, alpha_cmp_caps: u32, shade_caps: ShadeCaps, texture_caps: TextureCaps,
                texture_filter_caps: FilterCaps, cube_texture_filter_caps: FilterCaps,
                volume_texture_filter_caps: FilterCaps, texture_address_caps: AddressCaps,
                volume_texture_address_caps: AddressCaps, line_caps: LineCaps, max_texture_width: u32,
                max_texture_height: u32, max_volume_extent: u32, max_texture_repeat: u32, max_texture_aspect_ratio: u32,
                max_anisotropy: u32, max_vertex_w: f32, guard_band_left: f32, guard_band_top: f32,
                guard_band_right: f32, guard_band_bottom: f32, extents_adjust: f32, stencil_caps: u32, fvf_caps: u32,
                texture_op_caps: u32, max_texture_blend_stages: u32, max_simultaneous_textures: u32,
                vertex_processing_caps: VertexProcessingCaps, max_active_lights: u32, max_user_clip_planes: u32,
                max_vertex_blend_matrices: u32, max_vertex_blend_matrix_index: u32, max_point_size: f32,
                max_primitive_count: u32, max_vertex_index: u32, max_streams: u32, max_stream_stride: u32,
                vertex_shader_version: u32, max_vertex_shader_const: u32, pixel_shader_version: u32,
                $($field: $kind,)*
            }
        }
    };
}

pub(crate) use {caps_structs, device_caps};

device_caps! {
    /// `D3DCAPS9`.
    #[doc(alias = "D3DCAPS9")]
    pixel_shader_1x_max_value: f32, dev_caps2: DevCaps2, max_npatch_tessellation_level: f32, reserved5: u32,
    master_adapter_ordinal: u32, adapter_ordinal_in_group: u32, number_of_adapters_in_group: u32,
    decl_types: DeclTypeCaps, num_simultaneous_rts: u32, stretch_rect_filter_caps: FilterCaps,
    vs20_caps: VertexShaderCaps, ps20_caps: PixelShaderCaps, vertex_texture_filter_caps: FilterCaps,
    max_v_shader_instructions_executed: u32, max_p_shader_instructions_executed: u32,
    max_vertex_shader30_instruction_slots: u32, max_pixel_shader30_instruction_slots: u32,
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
