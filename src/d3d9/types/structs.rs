//! The structures that have Direct3D's layout.

use super::plain_structs;
use crate::d3d9::{Format, Fvf, LightType, MultiSample, Pool, ResourceType, Usage};
use crate::gpu;

/// `D3DMATRIX`: four rows. Vectors are rows too, so the translation is in the last.
#[doc(alias = "D3DMATRIX")]
pub type Matrix = [[f32; 4]; 4];

/// `D3DGAMMARAMP`: for each 8-bit value, the red, green and blue that are shown, 0 to 65535.
#[doc(alias = "D3DGAMMARAMP")]
pub type GammaRamp = [[u16; 256]; 3];

/// 256 `PALETTEENTRY`s: red, green, blue and flags.
#[doc(alias = "PALETTEENTRY")]
pub type Palette = [[u8; 4]; 256];

plain_structs! {
    /// `RECT` and `D3DRECT`.
    #[doc(alias = "D3DRECT")]
    #[derive(Eq)]
    pub struct Rect {
        /// The first column.
        pub left: i32,
        /// The first row.
        pub top: i32,
        /// Past the last column.
        pub right: i32,
        /// Past the last row.
        pub bottom: i32,
    }

    /// `D3DBOX`: part of a 3D image.
    #[doc(alias = "D3DBOX")]
    #[derive(Eq)]
    pub struct Box3d {
        /// The first column.
        pub left: u32,
        /// The first row.
        pub top: u32,
        /// Past the last column.
        pub right: u32,
        /// Past the last row.
        pub bottom: u32,
        /// The first slice.
        pub front: u32,
        /// Past the last slice.
        pub back: u32,
    }

    /// `D3DVIEWPORT9`: the pixels and depths that clip space maps to.
    #[doc(alias = "D3DVIEWPORT9")]
    pub struct Viewport {
        /// The left edge.
        pub x: u32,
        /// The top edge.
        pub y: u32,
        /// The width in pixels.
        pub width: u32,
        /// The height in pixels.
        pub height: u32,
        /// The depth of the near plane.
        pub min_z: f32,
        /// The depth of the far plane.
        pub max_z: f32,
    }

    /// `D3DMATERIAL9`. Colours are red, green, blue and alpha.
    #[doc(alias = "D3DMATERIAL9")]
    pub struct Material {
        /// What it reflects of diffuse light. Its alpha is the vertex's.
        pub diffuse: [f32; 4],
        /// What it reflects of ambient light.
        pub ambient: [f32; 4],
        /// The colour of highlights.
        pub specular: [f32; 4],
        /// The light that it gives off.
        pub emissive: [f32; 4],
        /// The sharpness of highlights.
        pub power: f32,
    }

    /// `D3DLIGHT9`. Colours are red, green, blue and alpha; vectors are in world space.
    #[doc(alias = "D3DLIGHT9")]
    pub struct Light {
        /// Point, spot or directional.
        pub light_type: LightType,
        /// The diffuse colour.
        pub diffuse: [f32; 4],
        /// The specular colour.
        pub specular: [f32; 4],
        /// The ambient colour.
        pub ambient: [f32; 4],
        /// Where a point or spot light is.
        pub position: [f32; 3],
        /// Where a spot or directional light points.
        pub direction: [f32; 3],
        /// The distance past which it has no effect.
        pub range: f32,
        /// The exponent of the fall from the inner cone to the outer.
        pub falloff: f32,
        /// The constant attenuation.
        pub attenuation0: f32,
        /// The linear attenuation.
        pub attenuation1: f32,
        /// The quadratic attenuation.
        pub attenuation2: f32,
        /// The full angle of the inner cone, in radians.
        pub theta: f32,
        /// The full angle of the outer cone, in radians.
        pub phi: f32,
    }

    /// `D3DCLIPSTATUS9`: the planes that clipped vertices lay outside.
    #[doc(alias = "D3DCLIPSTATUS9")]
    pub struct ClipStatus {
        /// The planes that some vertex lay outside.
        pub clip_union: u32,
        /// The planes that every vertex lay outside.
        pub clip_intersection: u32,
    }

    /// `D3DDISPLAYMODE`: the size, rate and format of a screen.
    #[doc(alias = "D3DDISPLAYMODE")]
    #[derive(Eq)]
    pub struct DisplayMode {
        /// The width in pixels.
        pub width: u32,
        /// The height in pixels.
        pub height: u32,
        /// In hertz; 0 is the adapter's default.
        pub refresh_rate: u32,
        /// The format of the screen.
        pub format: Format,
    }

    /// `D3DRASTER_STATUS`: where the screen's beam is.
    #[doc(alias = "D3DRASTER_STATUS")]
    pub struct RasterStatus {
        /// 1 during the vertical blank, else 0.
        pub in_v_blank: u32,
        /// The line being shown.
        pub scan_line: u32,
    }

    /// `D3DSURFACE_DESC`: describes a surface.
    #[doc(alias = "D3DSURFACE_DESC")]
    #[derive(Eq)]
    pub struct SurfaceDesc {
        /// The format.
        pub format: Format,
        /// Always [`ResourceType::Surface`].
        pub resource_type: ResourceType,
        /// The usage.
        pub usage: Usage,
        /// The pool.
        pub pool: Pool,
        /// The multisample type.
        pub multi_sample_type: MultiSample,
        /// The quality level.
        pub multi_sample_quality: u32,
        /// The width in pixels.
        pub width: u32,
        /// The height in pixels.
        pub height: u32,
    }

    /// `D3DVOLUME_DESC`: describes a level of a 3D texture.
    #[doc(alias = "D3DVOLUME_DESC")]
    #[derive(Eq)]
    pub struct VolumeDesc {
        /// The format.
        pub format: Format,
        /// Always [`ResourceType::Volume`].
        pub resource_type: ResourceType,
        /// The usage.
        pub usage: Usage,
        /// The pool.
        pub pool: Pool,
        /// The width in texels.
        pub width: u32,
        /// The height in texels.
        pub height: u32,
        /// The number of slices.
        pub depth: u32,
    }

    /// `D3DVERTEXBUFFER_DESC`: describes a vertex buffer.
    #[doc(alias = "D3DVERTEXBUFFER_DESC")]
    #[derive(Eq)]
    pub struct VertexBufferDesc {
        /// Always [`Format::VertexData`].
        pub format: Format,
        /// Always [`ResourceType::VertexBuffer`].
        pub resource_type: ResourceType,
        /// The usage.
        pub usage: Usage,
        /// The pool.
        pub pool: Pool,
        /// The size in bytes.
        pub size: u32,
        /// The layout of its vertices, if it was given one.
        pub fvf: Fvf,
    }

    /// `D3DINDEXBUFFER_DESC`: describes an index buffer.
    #[doc(alias = "D3DINDEXBUFFER_DESC")]
    #[derive(Eq)]
    pub struct IndexBufferDesc {
        /// [`Format::Index16`] or [`Format::Index32`].
        pub format: Format,
        /// Always [`ResourceType::IndexBuffer`].
        pub resource_type: ResourceType,
        /// The usage.
        pub usage: Usage,
        /// The pool.
        pub pool: Pool,
        /// The size in bytes.
        pub size: u32,
    }
}

impl Viewport {
    /// All of a target of this size, with depths from 0 to 1.
    pub const fn of_size(width: u32, height: u32) -> Self {
        Self { x: 0, y: 0, width, height, min_z: 0.0, max_z: 1.0 }
    }
}

impl Rect {
    /// The rectangle with these edges.
    pub const fn new(left: i32, top: i32, right: i32, bottom: i32) -> Self {
        Self { left, top, right, bottom }
    }

    pub(crate) fn of_size(width: u32, height: u32) -> Self {
        Self::new(0, 0, width.cast_signed(), height.cast_signed())
    }

    pub(crate) fn to_engine(self) -> gpu::Rect {
        let Self { left, top, right, bottom } = self;
        gpu::Rect { left, top, right, bottom }
    }

    /// One slice. Negative edges become too large to be inside anything.
    pub(crate) fn to_box(self) -> Box3d {
        let [left, top, right, bottom] = [self.left, self.top, self.right, self.bottom].map(i32::cast_unsigned);
        Box3d { left, top, right, bottom, front: 0, back: 1 }
    }
}

impl Box3d {
    pub(crate) fn of_size([right, bottom, back]: [u32; 3]) -> Self {
        Self { right, bottom, back, ..Self::default() }
    }

    pub(crate) fn between([left, top, front]: [u32; 3], [right, bottom, back]: [u32; 3]) -> Self {
        Self { left, top, right, bottom, front, back }
    }

    pub(crate) fn start(self) -> [u32; 3] {
        [self.left, self.top, self.front]
    }

    pub(crate) fn end(self) -> [u32; 3] {
        [self.right, self.bottom, self.back]
    }

    pub(crate) fn size(self) -> [u32; 3] {
        std::array::from_fn(|axis| self.end()[axis].saturating_sub(self.start()[axis]))
    }

    /// Whether it holds something, and all of it lies in an image of this size.
    pub(crate) fn is_inside(self, size: [u32; 3]) -> bool {
        (0..3).all(|axis| self.start()[axis] < self.end()[axis] && self.end()[axis] <= size[axis])
    }

    pub(crate) fn to_rect(self) -> Rect {
        let [left, top, right, bottom] = [self.left, self.top, self.right, self.bottom].map(u32::cast_signed);
        Rect { left, top, right, bottom }
    }
}
