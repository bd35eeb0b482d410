//! Direct3D 8.
