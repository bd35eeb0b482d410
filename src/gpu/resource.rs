//! The descriptions, ids and views of the engine's resources.

use std::fmt;
use std::hash::{Hash, Hasher};
use std::marker::PhantomData;
use std::num::NonZeroU32;

use d3d_shader_translate::{ElementFormat, fixed};

use super::{MAX_STREAM_OUTPUTS, Step};
use crate::format::Format;

/// Names a resource in commands. An id is never given out twice, though its index is.
pub(crate) struct Id<Desc> {
    pub(super) index: u32,
    pub(super) generation: NonZeroU32,
    kind: PhantomData<fn() -> Desc>,
}

impl<Desc> Id<Desc> {
    pub(super) fn new(index: u32, generation: NonZeroU32) -> Self {
        Self { index, generation, kind: PhantomData }
    }

    pub(super) fn erased(self) -> Id<()> {
        Id::new(self.index, self.generation)
    }

    fn bits(self) -> u64 {
        u64::from(self.generation.get()) << 32 | u64::from(self.index)
    }
}

impl<Desc> Clone for Id<Desc> {
    fn clone(&self) -> Self {
        *self
    }
}

impl<Desc> Copy for Id<Desc> {}

impl<Desc> PartialEq for Id<Desc> {
    fn eq(&self, other: &Self) -> bool {
        self.bits() == other.bits()
    }
}

impl<Desc> Eq for Id<Desc> {}

impl<Desc> Hash for Id<Desc> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        state.write_u64(self.bits());
    }
}

impl<Desc> fmt::Debug for Id<Desc> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "#{}.{}", self.index, self.generation)
    }
}

pub(crate) type TextureId = Id<TextureDesc>;
pub(crate) type BufferId = Id<BufferDesc>;
pub(crate) type ShaderId = Id<ShaderDesc>;
pub(crate) type VertexLayoutId = Id<VertexLayoutDesc>;
pub(crate) type StreamOutputId = Id<StreamOutputDesc>;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Shape {
    /// Layers of 2D images. A 1D texture is one texel high.
    Flat,
    /// Square layers, six for each cube.
    Cube,
    Volume,
}

/// A texture starts as zeros.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TextureDesc {
    pub shape: Shape,
    /// Width, height, and layers or depth.
    pub size: [u32; 3],
    pub levels: u32,
    /// As asked for; the next count that the adapter has serves it.
    pub samples: u32,
    /// For a typeless family, its likeliest member, or its depth format if it can be a depth buffer.
    pub format: Format,
    /// Whether it can be a target, or the destination of a clear, a blit or mip generation.
    pub renderable: bool,
}

impl TextureDesc {
    /// The size of a level. Layers do not shrink.
    pub fn level_size(&self, level: u32) -> [u32; 3] {
        let shrink = |length: u32| length.checked_shr(level).unwrap_or(0).max(1);
        let [width, height, depth] = self.size;
        [shrink(width), shrink(height), if self.shape == Shape::Volume { shrink(depth) } else { depth }]
    }
}

/// Part of a texture, and how to interpret it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct TextureView {
    pub texture: TextureId,
    /// Any format with the texture's block size: the bits are reinterpreted.
    pub format: Format,
    /// Ignored by formats that have no sRGB form as a target; decoded by the shader as a resource.
    pub srgb: bool,
    pub aspect: Aspect,
    pub first_level: u8,
    pub levels: u8,
    /// Of a volume: the slices that a target covers. Shaders always see all slices.
    pub first_layer: u16,
    pub layers: u16,
}

impl TextureView {
    pub(super) fn whole(texture: TextureId, desc: &TextureDesc) -> Self {
        Self {
            texture,
            format: desc.format,
            srgb: false,
            aspect: Aspect::Main,
            first_level: 0,
            levels: desc.levels as u8,
            first_layer: 0,
            layers: desc.size[2] as u16,
        }
    }

    /// One level of one layer, counted from the start of the texture.
    pub fn image(self, level: u32, layer: u32) -> Self {
        Self { first_level: level as u8, levels: 1, first_layer: layer as u16, layers: 1, ..self }
    }
}

/// What a shader reads from a view.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash, serde::Serialize, serde::Deserialize)]
pub(crate) enum Aspect {
    /// Colour, or raw depth.
    Main,
    /// Depth, compared by every sample instruction.
    Shadow,
    /// Stencil, as an integer in green.
    Stencil,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct BufferView {
    pub buffer: BufferId,
    pub format: ElementFormat,
    pub first_element: u32,
    pub elements: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ShaderResource {
    Texture(TextureView),
    Buffer(BufferView),
}

/// A buffer starts as zeros.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct BufferDesc {
    pub size: u32,
    pub role: BufferRole,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum BufferRole {
    /// Only ever a constant buffer. It stays on the CPU, and each draw takes the registers that it reads.
    Constants,
    /// The same for the `c#` of shader models 1 to 3, whose shaders are simpler while every value is moderate.
    FloatConstants,
    /// Vertices or indices that only the GPU holds. A write must start and end at multiples of 4 bytes or at the
    /// buffer's end, and must not change bytes that a draw has read since the last flush.
    Static,
    /// Often rewritten. The draws after a write stream what they read from the worker's copy.
    Dynamic,
    /// Any other use. Draws stream only what is written while the GPU's copy is in use.
    General,
}

impl BufferRole {
    pub(super) fn holds_constants(self) -> bool {
        matches!(self, Self::Constants | Self::FloatConstants)
    }
}

#[derive(Clone, Debug)]
pub(crate) struct ShaderDesc {
    pub code: std::sync::Arc<d3d_shader_translate::Shader>,
}

/// What a shader is made from, which is what identifies it from one run to the next.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub(crate) enum ShaderSource {
    Empty,
    Bytecode(Vec<u8>),
    FixedVertex(Box<fixed::VertexKey>),
    FixedPixel(Box<fixed::PixelKey>),
}

impl ShaderSource {
    pub(super) fn parse(&self) -> Result<d3d_shader_translate::Shader, d3d_shader_translate::Error> {
        use d3d_shader_translate::Shader;
        match self {
            Self::Empty => Ok(Shader::empty_pixel()),
            Self::Bytecode(bytecode) => Shader::parse(bytecode),
            Self::FixedVertex(key) => Ok(Shader::fixed_vertex(key)),
            Self::FixedPixel(key) => Ok(Shader::fixed_pixel(key)),
        }
    }

    /// Equal for equal sources, in any run.
    pub(super) fn hash(&self) -> u128 {
        xxhash_rust::xxh3::xxh3_128(&postcard::to_vec(self).unwrap_or_default())
    }

    pub(super) fn bytecode(&self) -> Option<&[u8]> {
        if let Self::Bytecode(bytecode) = self { Some(bytecode) } else { None }
    }
}

#[derive(Clone, Debug)]
pub(crate) struct VertexLayoutDesc {
    pub elements: Vec<VertexElement>,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct VertexElement {
    pub input: InputName,
    pub stream: u8,
    pub offset: u32,
    pub format: ElementFormat,
    pub step: Step,
}

/// Which of a vertex shader's inputs an element feeds. The first match wins.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum InputName {
    /// A `D3DDECLUSAGE` and its index.
    Semantic(u8, u8),
    Register(u8),
}

/// What stream output takes from each vertex of the last shader stage before the rasteriser.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct StreamOutputDesc {
    pub entries: Vec<StreamOutputEntry>,
    /// The bytes of one vertex in each buffer; 0 where no entry writes.
    pub strides: [u32; MAX_STREAM_OUTPUTS],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) struct StreamOutputEntry {
    pub register: u8,
    pub first_component: u8,
    pub components: u8,
    pub buffer: u8,
    /// In bytes from the start of the vertex.
    pub offset: u32,
}
