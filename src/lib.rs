//! Direct3D 8, 9 and 10 on wgpu.
