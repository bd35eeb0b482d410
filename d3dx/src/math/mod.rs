//! What D3DX's maths has and [`glam`] lacks, or does otherwise.
//!
//! A [`Mat4`](glam::Mat4) has the bytes of a `D3DXMATRIX`: Direct3D's rows are glam's columns. So D3DX's `a * b` is
//! `b * a` here, for quaternions too, and `to_cols_array_2d` gives what a device takes. A plane or a colour is a
//! [`Vec4`](glam::Vec4).
//!
//! No argument needs to be normalised, and none makes a function panic.

mod camera;
mod color;
mod float16;
mod matrix;
mod plane;
mod quaternion;
mod ray;
mod stack;
#[cfg(test)]
mod tests;
mod vector;

pub use camera::*;
pub use color::*;
pub use float16::*;
pub use matrix::*;
pub use plane::*;
pub use quaternion::*;
pub use ray::*;
pub use stack::MatrixStack;
pub use vector::*;
