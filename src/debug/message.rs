//! What the debug layer reports.

use std::fmt;

/// One report of the debug layer. It prints as one line.
#[derive(Clone, Debug, PartialEq, Eq)]
#[doc(alias = "D3D10_MESSAGE")]
#[non_exhaustive]
pub struct DebugMessage {
    /// What kind of mistake it is.
    pub mistake: Mistake,
    /// Direct3D's name of the call.
    pub call: &'static str,
    /// The cause, with its values. The wording can change between releases.
    pub cause: String,
    /// The debug groups that were open, separated by `/`.
    pub groups: String,
}

impl fmt::Display for DebugMessage {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self { mistake, call, cause, groups } = self;
        formatter.write_str(call)?;
        if !groups.is_empty() {
            write!(formatter, " in {groups}")?;
        }
        write!(formatter, "{}: {cause}", if *mistake == Mistake::DroppedCall { " is dropped" } else { "" })
    }
}

/// A kind of mistake that Direct3D lets pass.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[doc(alias = "D3D10_MESSAGE_ID")]
#[non_exhaustive]
pub enum Mistake {
    /// A call of Direct3D 10 broke a rule, and has no way to return an error.
    DroppedCall,
    /// A call names a state, a slot or a flag that does nothing.
    IgnoredCall,
    /// A value means nothing, or nothing of use.
    InvalidValue,
    /// A resource is read and written at once.
    Hazard,
    /// A draw reads a resource that is still locked or mapped.
    StillLocked,
    /// A draw has too few vertices, or no instances.
    EmptyDraw,
    /// A draw has no vertex shader.
    NoVertexShader,
    /// A draw has no topology.
    NoTopology,
    /// A geometry shader takes other primitives than the topology makes.
    WrongPrimitive,
    /// A vertex shader has inputs, and there is no input layout.
    NoInputLayout,
    /// Nothing feeds an input of a shader.
    MissingInput,
    /// A draw reads a stream that has no buffer.
    NoVertexBuffer,
    /// A vertex is larger than its stream's stride.
    StrideTooSmall,
    /// A draw reads past the end of a vertex buffer.
    VertexBufferTooSmall,
    /// An indexed draw has no index buffer.
    NoIndexBuffer,
    /// A draw reads past the end of the index buffer.
    IndexBufferTooSmall,
    /// A shader reads constants that were never set.
    NoConstants,
    /// A shader reads past the end of a constant buffer.
    ConstantBufferTooSmall,
    /// A shader samples an empty slot. Programs do that on purpose too.
    NoTexture,
    /// A texture has another shape than the shader declares.
    WrongDimension,
    /// A sampler compares where the shader does not, or the other way round.
    WrongSampler,
    /// Lighting leaves every vertex black.
    NoLight,
    /// The viewport is missing, empty or outside the target.
    NoViewport,
    /// Culling, the scissor or a test rejects every pixel.
    NoPixels,
    /// A draw writes to nothing. Only a query can want that.
    NoOutput,
    /// The depth buffer is smaller than the target.
    DepthBufferTooSmall,
    /// Depth is tested before it was ever cleared.
    DepthNotCleared,
}

/// How sure it is that something is wrong.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[doc(alias = "D3D10_MESSAGE_SEVERITY")]
#[non_exhaustive]
pub enum Severity {
    /// It may be meant.
    Info,
    /// It is well defined, and almost surely not meant.
    Warning,
    /// Direct3D drops the call, or leaves its result undefined.
    Error,
}

impl Mistake {
    /// How sure it is that this is wrong.
    pub fn severity(self) -> Severity {
        match self {
            Self::NoTexture | Self::NoOutput => Severity::Info,
            Self::DroppedCall
            | Self::StillLocked
            | Self::NoVertexShader
            | Self::NoTopology
            | Self::WrongPrimitive
            | Self::NoInputLayout
            | Self::MissingInput
            | Self::WrongDimension
            | Self::WrongSampler
            | Self::NoViewport => Severity::Error,
            _ => Severity::Warning,
        }
    }
}
