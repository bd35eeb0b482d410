//! What a shader reads and writes, as its bytecode says.

use std::ops::Range;

pub use crate::types::{Base, Class, Member, Type};

/// A shader's interface.
#[derive(Clone, Debug, PartialEq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Reflection {
    /// The pipeline stage.
    pub stage: Stage,
    /// The shader model's major and minor number; 2_x is (2, 1) and fixed function is (0, 0).
    pub model: (u8, u8),
    /// The inputs, in declaration order.
    pub inputs: Vec<Element>,
    /// The outputs, in declaration order. A pixel shader's colours have [`SystemValue::Target`].
    pub outputs: Vec<Element>,
    /// The textures and typed buffers that the code reads, by rising slot.
    pub textures: Vec<Texture>,
    /// The samplers that the code uses, by rising slot. Up to shader model 3, one for each texture.
    pub samplers: Vec<Sampler>,
    /// The constants that the code reads from the application, by rising slot.
    pub constants: Vec<ConstantRange>,
    /// The named variables of the CTAB or RDEF chunk, if there is one.
    pub variables: Vec<Variable>,
    /// Whether this is a vs_1_x with no `dcl`, whose inputs have the semantics of Direct3D 8's fixed registers.
    pub implicit_inputs: bool,
    /// Up to shader model 3, one past the highest `c#` that the code names, those of `def` included. The base of
    /// an indexed read does not count past `c255`, since the index can bring it back.
    pub float_registers: u32,
    /// What a geometry shader takes and makes.
    pub geometry: Option<crate::geometry::Shape>,
}

impl Reflection {
    /// The interface of a shader that reads and writes nothing.
    pub(crate) fn new(stage: Stage, model: (u8, u8)) -> Self {
        Self {
            stage,
            model,
            inputs: Vec::new(),
            outputs: Vec::new(),
            textures: Vec::new(),
            samplers: Vec::new(),
            constants: Vec::new(),
            variables: Vec::new(),
            implicit_inputs: false,
            float_registers: 0,
            geometry: None,
        }
    }
}

/// A programmable stage.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Stage {
    /// The vertex shader.
    Vertex,
    /// The pixel shader.
    Pixel,
    /// The geometry shader.
    Geometry,
}

/// One entry of an input or output signature.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Element {
    /// The semantic without its number. Up to shader model 3, one of [`USAGE_NAMES`](crate::legacy::USAGE_NAMES).
    pub semantic: String,
    /// The semantic's number.
    pub semantic_index: u32,
    /// The register. For a vertex input and a pixel shader's colour, also the `@location`.
    pub register: u32,
    /// The components in use: bit 0 is x.
    pub mask: u8,
    /// The type of the components.
    pub scalar: Scalar,
    /// What the pipeline itself does with it, if anything.
    pub system_value: Option<SystemValue>,
    /// How a pixel shader's input is interpolated.
    pub interpolation: Interpolation,
}

/// How a varying is interpolated across a primitive.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Interpolation {
    /// With perspective, at the pixel's centre.
    #[default]
    Perspective,
    /// With perspective, inside the covered part of the pixel.
    PerspectiveCentroid,
    /// With perspective, at each sample.
    PerspectiveSample,
    /// In screen space, at the pixel's centre.
    Linear,
    /// In screen space, inside the covered part of the pixel.
    LinearCentroid,
    /// In screen space, at each sample.
    LinearSample,
    /// Not at all: it is the first vertex's.
    Flat,
}

/// The type of a register's components or of a texture's samples.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Scalar {
    /// `f32`.
    #[default]
    Float,
    /// `u32`.
    Uint,
    /// `i32`.
    Sint,
}

/// A value that the pipeline supplies or consumes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum SystemValue {
    /// `SV_Position`, `oPos` or `vPos`.
    Position,
    /// `SV_ClipDistance`.
    ClipDistance,
    /// `SV_CullDistance`.
    CullDistance,
    /// `SV_RenderTargetArrayIndex`.
    RenderTargetArrayIndex,
    /// `SV_ViewportArrayIndex`.
    ViewportArrayIndex,
    /// `SV_VertexID`.
    VertexId,
    /// `SV_PrimitiveID`.
    PrimitiveId,
    /// `SV_InstanceID`.
    InstanceId,
    /// `SV_IsFrontFace` or `vFace`.
    FrontFace,
    /// `SV_SampleIndex`.
    SampleIndex,
    /// `SV_Target` or `oC#`.
    Target,
    /// `SV_Depth` or `oDepth`.
    Depth,
    /// `SV_Coverage`.
    Coverage,
    /// `oPts`, or an output declared `dcl_psize`.
    PointSize,
}

/// A texture or typed buffer that a shader reads.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Texture {
    /// `t#`, or `s#` up to shader model 3.
    pub slot: u8,
    /// As declared; 2D where shader model 1 and fixed function declare none.
    pub dimension: Dimension,
    /// The type of its samples.
    pub scalar: Scalar,
    /// The sampler slots that it is read through, one bit each.
    pub samplers: u16,
    /// Its name in the source, where the bytecode keeps it.
    pub name: Option<String>,
}

/// The shape of a shader resource.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Dimension {
    /// A typed buffer, bound as `array<u32>` in read-only storage.
    Buffer,
    /// Bound as a 2D texture one texel high, since WebGPU's 1D textures have no mips.
    D1,
    /// Bound as a 2D array one texel high.
    D1Array,
    /// A 2D texture.
    D2,
    /// A 2D array.
    D2Array,
    /// A multisampled texture.
    D2Multisampled,
    /// Bound as one multisampled texture with the layers below one another, since WebGPU has no such arrays.
    D2MultisampledArray,
    /// A volume.
    D3,
    /// A cube map.
    Cube,
    /// An array of cube maps.
    CubeArray,
}

/// A sampler that a shader uses.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Sampler {
    /// `s#`.
    pub slot: u8,
    /// Whether it is declared for comparisons.
    pub comparison: bool,
    /// Its name in the source, where the bytecode keeps it.
    pub name: Option<String>,
}

/// The part of one constant buffer that a shader reads.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct ConstantRange {
    /// `cb#`, or up to shader model 3 one of the slots in [`legacy`](crate::legacy).
    pub slot: u8,
    /// From the lowest to past the highest 16-byte register that is read.
    pub registers: Range<u32>,
    /// Whether the code computes an index into it.
    pub indexed: bool,
    /// Its name in the source, where the bytecode keeps it.
    pub name: Option<String>,
}

/// A named constant.
#[derive(Clone, Debug, PartialEq, Eq)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Variable {
    /// Its name in the source.
    pub name: String,
    /// The slot of its [`ConstantRange`].
    pub slot: u8,
    /// Where it starts, in bytes; a register has 16.
    pub offset: u32,
    /// Its size in bytes.
    pub size: u32,
    /// Its type, which gives a matrix's order. Up to shader model 3 each scalar, vector, row or column starts a
    /// register, in the type of its slot; among the booleans, each number does.
    #[cfg_attr(feature = "serde", serde(rename = "type"))]
    pub ty: Type,
    /// The bits of its `size` bytes as the source initialises them, a word for every four.
    pub default: Option<Vec<u32>>,
}
