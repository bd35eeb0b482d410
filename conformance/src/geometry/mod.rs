//! Geometry shaders and stream output.
