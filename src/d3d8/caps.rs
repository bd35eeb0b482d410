//! `D3DCAPS8`: the start of `D3DCAPS9`, with the flags and limits of its time.

use super::shader::{PIXEL_MODEL, VERTEX_CONSTANTS, VERTEX_MODEL};
use super::*;
use crate::d3d9;
use crate::d3d9::caps::{caps_structs, device_caps, values_up_to};
use crate::d3d9::types::{flag_sets, plain_structs};

flag_sets! {
    /// `D3DCAPS2_*`: what a device can do with gamma and resources.
    Caps2 {
        FULLSCREENGAMMA = 0x2_0000, "D3DCAPS2_FULLSCREENGAMMA", "The gamma ramp works in full screen.";
        CANRENDERWINDOWED = 0x8_0000, "D3DCAPS2_CANRENDERWINDOWED", "It can draw in a window.";
        DYNAMICTEXTURES = 0x2000_0000, "D3DCAPS2_DYNAMICTEXTURES", "Textures can be dynamic.";
    }
    /// `D3DPRASTERCAPS_*`: what a device can do with depth, fog and filtering.
    RasterCaps {
        DITHER = 0x1, "D3DPRASTERCAPS_DITHER", "Colours can be dithered.";
        ZTEST = 0x10, "D3DPRASTERCAPS_ZTEST", "Depth can be tested.";
        FOGVERTEX = 0x80, "D3DPRASTERCAPS_FOGVERTEX", "Fog can be computed at vertices.";
        FOGTABLE = 0x100, "D3DPRASTERCAPS_FOGTABLE", "Fog can be computed at pixels.";
        MIPMAPLODBIAS = 0x2000, "D3DPRASTERCAPS_MIPMAPLODBIAS", "The level of detail can be biased.";
        ZBIAS = 0x4000, "D3DPRASTERCAPS_ZBIAS", "The state `ZBias` works.";
        FOGRANGE = 0x1_0000, "D3DPRASTERCAPS_FOGRANGE", "Fog can go by the true distance.";
        ANISOTROPY = 0x2_0000, "D3DPRASTERCAPS_ANISOTROPY", "Filtering can be anisotropic.";
        WFOG = 0x10_0000, "D3DPRASTERCAPS_WFOG", "Pixel fog can go by w.";
        ZFOG = 0x20_0000, "D3DPRASTERCAPS_ZFOG", "Pixel fog can go by depth.";
        COLORPERSPECTIVE = 0x40_0000, "D3DPRASTERCAPS_COLORPERSPECTIVE", "Colours are interpolated with perspective.";
    }
}

device_caps! {
    /// `D3DCAPS8`: what a device can do.
    #[doc(alias = "D3DCAPS8")]
    max_pixel_shader_value: f32, "MaxPixelShaderValue", "The range of a pixel shader's registers.";
}

impl Caps {
    pub(super) fn new(later: &d3d9::Caps) -> Self {
        let caps: Self = bytemuck::pod_read_unaligned(&bytemuck::bytes_of(later)[..size_of::<Self>()]);
        let version = |kind: u32, (major, minor): (u8, u8)| kind << 16 | u32::from(major) << 8 | u32::from(minor);
        let blend_factors = values_up_to(Blend::BothInvSrcAlpha.0);
        Self {
            caps2: caps.caps2 & Caps2::all() | Caps2::CANRENDERWINDOWED,
            caps3: caps.caps3 & Caps3::ALPHA_FULLSCREEN_FLIP_OR_DISCARD,
            primitive_misc_caps: PrimitiveMiscCaps(caps.primitive_misc_caps.0 & values_up_to(12)),
            raster_caps: caps.raster_caps & RasterCaps::all() | RasterCaps::ZBIAS,
            src_blend_caps: caps.src_blend_caps & blend_factors,
            dest_blend_caps: caps.dest_blend_caps & blend_factors,
            line_caps: LineCaps(caps.line_caps.0 & values_up_to(5)),
            stencil_caps: caps.stencil_caps & values_up_to(StencilOp::Decr.0),
            vertex_processing_caps: caps.vertex_processing_caps - VertexProcessingCaps::TEXGEN_SPHEREMAP,
            vertex_shader_version: version(0xFFFE, VERTEX_MODEL),
            max_vertex_shader_const: VERTEX_CONSTANTS,
            pixel_shader_version: version(0xFFFF, PIXEL_MODEL),
            ..caps
        }
    }
}
