//! The Direct3D 10 interfaces.
