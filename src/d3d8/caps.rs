//! `D3DCAPS8`: the start of `D3DCAPS9`, with the flags and limits of its time.

use super::shader::{PIXEL_MODEL, VERTEX_CONSTANTS, VERTEX_MODEL};
use super::*;
use crate::d3d9;
use crate::d3d9::caps::{caps_structs, device_caps, values_up_to};
use crate::d3d9::types::{flag_sets, plain_structs};

flag_sets! {
    /// `D3DCAPS2_*`.
    Caps2 { FULLSCREENGAMMA = 0x2_0000, CANRENDERWINDOWED = 0x8_0000, DYNAMICTEXTURES = 0x2000_0000 }
    /// `D3DPRASTERCAPS_*`.
    RasterCaps {
        DITHER = 0x1, ZTEST = 0x10, FOGVERTEX = 0x80, FOGTABLE = 0x100, MIPMAPLODBIAS = 0x2000, ZBIAS = 0x4000,
        FOGRANGE = 0x1_0000, ANISOTROPY = 0x2_0000, WFOG = 0x10_0000, ZFOG = 0x20_0000, COLORPERSPECTIVE = 0x40_0000,
    }
}

device_caps! {
    /// `D3DCAPS8`.
    max_pixel_shader_value: f32,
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
