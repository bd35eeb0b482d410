//! The COM interfaces of Direct3D for C and C++, over the public Rust API.
