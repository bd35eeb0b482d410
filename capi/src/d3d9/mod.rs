//! The Direct3D 9 interfaces.
