//! Vertex and geometry shaders as compute shaders.
