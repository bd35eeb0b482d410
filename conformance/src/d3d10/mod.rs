//! The Direct3D 10 device.
