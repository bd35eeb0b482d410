//! The Direct3D 10 device.

pub(crate) mod fixture;
