//! The Direct3D 8 interfaces.
