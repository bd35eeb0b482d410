//! Vertex and geometry shaders as compute shaders.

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
}
