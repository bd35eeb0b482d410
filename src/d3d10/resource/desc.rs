//! The descriptions of buffers and textures.

use crate::d3d10::Format;
use crate::d3d10::macros::{flags, numbered};

numbered! {
    /// Who reads and writes a resource.
    #[derive(Default)]
    enum Usage as "D3D10_USAGE" {
        /// The GPU reads and writes it.
        #[default]
        #[doc(alias = "D3D10_USAGE_DEFAULT")]
        Default = 0,
        /// The GPU reads what it was created with.
        #[doc(alias = "D3D10_USAGE_IMMUTABLE")]
        Immutable = 1,
        /// The CPU writes it and the GPU reads it.
        #[doc(alias = "D3D10_USAGE_DYNAMIC")]
        Dynamic = 2,
        /// It is only mapped and copied.
        #[doc(alias = "D3D10_USAGE_STAGING")]
        Staging = 3,
    }

    /// The kind of a resource.
    enum ResourceDimension as "D3D10_RESOURCE_DIMENSION" {
        /// A [`Buffer`](super::Buffer).
        #[doc(alias = "D3D10_RESOURCE_DIMENSION_BUFFER")]
        Buffer = 1,
        /// A [`Texture1D`](super::Texture1D).
        #[doc(alias = "D3D10_RESOURCE_DIMENSION_TEXTURE1D")]
        Texture1D = 2,
        /// A [`Texture2D`](super::Texture2D).
        #[doc(alias = "D3D10_RESOURCE_DIMENSION_TEXTURE2D")]
        Texture2D = 3,
        /// A [`Texture3D`](super::Texture3D).
        #[doc(alias = "D3D10_RESOURCE_DIMENSION_TEXTURE3D")]
        Texture3D = 4,
    }
}

flags! {
    /// Where in the pipeline a resource can be bound.
    struct BindFlags as "D3D10_BIND_FLAG" {
        /// As a vertex buffer.
        #[doc(alias = "D3D10_BIND_VERTEX_BUFFER")]
        const VERTEX_BUFFER = 0x1;
        /// As an index buffer.
        #[doc(alias = "D3D10_BIND_INDEX_BUFFER")]
        const INDEX_BUFFER = 0x2;
        /// As a constant buffer, and then as nothing else.
        #[doc(alias = "D3D10_BIND_CONSTANT_BUFFER")]
        const CONSTANT_BUFFER = 0x4;
        /// Through a shader-resource view.
        #[doc(alias = "D3D10_BIND_SHADER_RESOURCE")]
        const SHADER_RESOURCE = 0x8;
        /// As a target of stream output.
        #[doc(alias = "D3D10_BIND_STREAM_OUTPUT")]
        const STREAM_OUTPUT = 0x10;
        /// Through a render-target view.
        #[doc(alias = "D3D10_BIND_RENDER_TARGET")]
        const RENDER_TARGET = 0x20;
        /// Through a depth-stencil view.
        #[doc(alias = "D3D10_BIND_DEPTH_STENCIL")]
        const DEPTH_STENCIL = 0x40;
    }

    /// What a map of a resource can do.
    struct CpuAccessFlags as "D3D10_CPU_ACCESS_FLAG" {
        /// Write.
        #[doc(alias = "D3D10_CPU_ACCESS_WRITE")]
        const WRITE = 0x1_0000;
        /// Read.
        #[doc(alias = "D3D10_CPU_ACCESS_READ")]
        const READ = 0x2_0000;
    }

    /// The rarer options of a resource.
    struct ResourceMiscFlags as "D3D10_RESOURCE_MISC_FLAG" {
        /// `GenerateMips` works on it.
        #[doc(alias = "D3D10_RESOURCE_MISC_GENERATE_MIPS")]
        const GENERATE_MIPS = 0x1;
        /// Accepted, though no other device can open the resource.
        #[doc(alias = "D3D10_RESOURCE_MISC_SHARED")]
        const SHARED = 0x2;
        /// Its layers are the faces of cube maps.
        #[doc(alias = "D3D10_RESOURCE_MISC_TEXTURECUBE")]
        const TEXTURECUBE = 0x4;
        /// Accepted like [`SHARED`](Self::SHARED).
        #[doc(alias = "D3D10_RESOURCE_MISC_SHARED_KEYEDMUTEX")]
        const SHARED_KEYEDMUTEX = 0x10;
        /// [`Texture2D::get_dc`](crate::d3d10::Texture2D::get_dc) works on it.
        #[doc(alias = "D3D10_RESOURCE_MISC_GDI_COMPATIBLE")]
        const GDI_COMPATIBLE = 0x20;
    }
}

impl BindFlags {
    pub(in crate::d3d10) const OUTPUTS: Self =
        Self::STREAM_OUTPUT.union(Self::RENDER_TARGET).union(Self::DEPTH_STENCIL);
    pub(in crate::d3d10) const GEOMETRY: Self = Self::VERTEX_BUFFER.union(Self::INDEX_BUFFER);
}

/// Multisampling. The default is one sample.
#[derive(Clone, Copy, Debug, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
#[doc(alias = "DXGI_SAMPLE_DESC")]
#[repr(C)]
pub struct SampleDesc {
    /// The samples in a pixel.
    pub count: u32,
    /// Below the result of `check_multisample_quality_levels`.
    pub quality: u32,
}

impl Default for SampleDesc {
    fn default() -> Self {
        Self { count: 1, quality: 0 }
    }
}

macro_rules! descs {
    ($(
        $(#[$attribute:meta])*
        $name:ident as $alias:literal { $($(#[$doc:meta])* $field:ident: $type:ty = $default:expr,)* }
    )*) => {$(
        $(#[$attribute])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[doc(alias = $alias)]
        pub struct $name {
            $($(#[$doc])* pub $field: $type,)*
            /// Who reads and writes it.
            pub usage: Usage,
            /// Where it can be bound.
            pub bind_flags: BindFlags,
            /// How it can be mapped.
            pub cpu_access_flags: CpuAccessFlags,
            /// Rarer options.
            pub misc_flags: ResourceMiscFlags,
        }

        impl Default for $name {
            fn default() -> Self {
                Self {
                    $($field: $default,)*
                    usage: Usage::Default,
                    bind_flags: BindFlags::empty(),
                    cpu_access_flags: CpuAccessFlags::empty(),
                    misc_flags: ResourceMiscFlags::empty(),
                }
            }
        }
    )*};
}

descs! {
    /// Describes a buffer.
    BufferDesc as "D3D10_BUFFER_DESC" {
        /// The size in bytes; a multiple of 16 for a constant buffer.
        byte_width: u32 = 0,
    }

    /// Describes a 1D texture. The default has one level and one layer.
    Texture1DDesc as "D3D10_TEXTURE1D_DESC" {
        /// In texels.
        width: u32 = 0,
        /// 0 asks for all, down to one texel.
        mip_levels: u32 = 1,
        /// The layers.
        array_size: u32 = 1,
        /// Typed, or typeless to leave the choice to each view.
        format: Format = Format::Unknown,
    }

    /// Describes a 2D texture. The default has one level, one layer and one sample.
    Texture2DDesc as "D3D10_TEXTURE2D_DESC" {
        /// In texels.
        width: u32 = 0,
        /// In texels.
        height: u32 = 0,
        /// 0 asks for all, down to one texel.
        mip_levels: u32 = 1,
        /// The layers; six for each cube.
        array_size: u32 = 1,
        /// Typed, or typeless to leave the choice to each view.
        format: Format = Format::Unknown,
        /// Multisampling.
        sample_desc: SampleDesc = SampleDesc::default(),
    }

    /// Describes a 3D texture. The default has one level.
    Texture3DDesc as "D3D10_TEXTURE3D_DESC" {
        /// In texels.
        width: u32 = 0,
        /// In texels.
        height: u32 = 0,
        /// In texels.
        depth: u32 = 0,
        /// 0 asks for all, down to one texel.
        mip_levels: u32 = 1,
        /// Typed, or typeless to leave the choice to each view.
        format: Format = Format::Unknown,
    }
}

/// The first contents of one subresource.
#[derive(Clone, Copy, Debug)]
#[doc(alias = "D3D10_SUBRESOURCE_DATA")]
pub struct SubresourceData<'a> {
    /// The texels.
    pub sys_mem: &'a [u8],
    /// The bytes from one row of texels or blocks to the next.
    pub sys_mem_pitch: u32,
    /// The bytes from one slice of a 3D texture to the next.
    pub sys_mem_slice_pitch: u32,
}

impl<'a> SubresourceData<'a> {
    /// The fields, in order.
    pub fn new(sys_mem: &'a [u8], sys_mem_pitch: u32, sys_mem_slice_pitch: u32) -> Self {
        Self { sys_mem, sys_mem_pitch, sys_mem_slice_pitch }
    }
}

/// Part of a subresource, in texels or, for a buffer, bytes. Right, bottom and back are outside.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
#[doc(alias = "D3D10_BOX")]
#[repr(C)]
pub struct Box3d {
    /// The first column.
    pub left: u32,
    /// The first row.
    pub top: u32,
    /// The first slice.
    pub front: u32,
    /// Past the last column.
    pub right: u32,
    /// Past the last row.
    pub bottom: u32,
    /// Past the last slice.
    pub back: u32,
}

/// The number of one level of one layer.
#[doc(alias = "D3D10CalcSubresource")]
pub const fn calc_subresource(mip_slice: u32, array_slice: u32, mip_levels: u32) -> u32 {
    array_slice.saturating_mul(mip_levels).saturating_add(mip_slice)
}
