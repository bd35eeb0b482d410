//! Vertex and geometry shaders as compute shaders, since WebGPU has no geometry stage.
//!
//! A draw becomes three steps: [`Shader::translate_compute`] of the vertex shader, then of the geometry shader
//! (which is also what [`Shader::translate`] gives for one), and a draw of a list through a [`Shader::relay`].
//! Constants and textures are bound as [`layout`](crate::layout) says. The buffers below are storage buffers in
//! group 3. A workgroup has [`WORKGROUP_SIZE`] invocations, numbered by `global_invocation_id.x`.
//!
//! A *vertex* is [`vertex_registers`] of `vec4<u32>`: the bits of the shader's output registers. Its *address* is
//! the index of the first of them in its buffer.
//!
//! | Vertex shader | Array of | Holds |
//! |---|---|---|
//! | [`OUTPUT_BINDING`], written | `vec4<u32>` | One vertex for each invocation. Its first register comes in as the vertex's index, the instance, and whether to run (not 0) |
//!
//! | Geometry shader | Array of | Holds |
//! |---|---|---|
//! | [`PRIMITIVE_BINDING`] | `vec4<u32>` | Eight numbers for each invocation: six addresses of input vertices, `SV_PrimitiveID`, and whether to run (not 0) |
//! | [`INPUT_BINDING`] | `vec4<u32>` | The input vertices |
//! | [`OUTPUT_BINDING`], written | `vec4<u32>` | [`Shape::max_vertices`] vertices for each invocation |
//! | [`EMITTED_BINDING`], written | `u32` | `max_vertices + 1` numbers for each invocation that runs: how many primitives it made, then the address of each one's first vertex. The others follow that vertex; with [`REVERSED`] set, the second and third change places |
//!
//! | Relay | Array of | Holds |
//! |---|---|---|
//! | [`PRIMITIVE_BINDING`] | `vec4<u32>` | For each primitive, three addresses and `SV_PrimitiveID` |
//! | [`INPUT_BINDING`] | `vec4<u32>` | The vertices |

mod compute;
mod relay;

pub(crate) use relay::translate_relay;

use crate::Reflection;
#[cfg(doc)]
use crate::Shader;

/// The invocations of one workgroup.
pub const WORKGROUP_SIZE: u32 = 64;
/// The binding of the primitives that a geometry shader or a relay takes.
pub const PRIMITIVE_BINDING: u32 = 0;
/// The binding of the vertices that a geometry shader or a relay takes.
pub const INPUT_BINDING: u32 = 1;
/// The binding of the vertices that a shader makes. Pulled vertex buffers have lower ones.
pub const OUTPUT_BINDING: u32 = 64;
/// The binding of the primitives that a geometry shader makes.
pub const EMITTED_BINDING: u32 = 65;
/// Marks every other triangle of a strip, which keeps its first vertex and its winding by changing its order.
pub const REVERSED: u32 = 1 << 31;

/// The output registers that one vertex of a shader holds, in order; at least one.
///
/// In shader model 4 they are all up to the last that is used. Before it, there is one for each output.
pub fn vertex_registers(reflection: &Reflection) -> Vec<u32> {
    let registers = reflection.outputs.iter().map(|element| element.register);
    if reflection.model.0 < 4 && !reflection.outputs.is_empty() {
        return registers.collect();
    }
    (0..=registers.filter(|&register| register < crate::sm4::STAGE_REGISTERS).max().unwrap_or(0)).collect()
}

/// What a geometry shader takes and makes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize))]
#[non_exhaustive]
pub struct Shape {
    /// The primitive that one invocation takes.
    pub input: Primitive,
    /// The primitive that its strips are made of. It has no adjacency.
    pub output: Primitive,
    /// The most vertices that one invocation emits.
    pub max_vertices: u32,
}

/// A kind of primitive.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Primitive {
    /// One vertex.
    Point,
    /// Two vertices.
    Line,
    /// Three vertices.
    Triangle,
    /// Four vertices, of which the middle two are the line.
    LineWithAdjacency,
    /// Six vertices, of which the first, third and fifth are the triangle.
    TriangleWithAdjacency,
}

impl Primitive {
    /// How many vertices it has, the adjacent ones included.
    pub const fn vertices(self) -> u32 {
        match self {
            Self::Point => 1,
            Self::Line => 2,
            Self::Triangle => 3,
            Self::LineWithAdjacency => 4,
            Self::TriangleWithAdjacency => 6,
        }
    }

    /// What is left of it without the adjacent vertices.
    #[must_use]
    pub const fn without_adjacency(self) -> Self {
        match self {
            Self::LineWithAdjacency => Self::Line,
            Self::TriangleWithAdjacency => Self::Triangle,
            other => other,
        }
    }
}
