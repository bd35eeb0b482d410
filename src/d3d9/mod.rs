//! Direct3D 9.
