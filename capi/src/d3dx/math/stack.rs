//! `ID3DXMatrixStack`.

use std::cell::RefCell;

use d3d_wgpu::{HResult, Result};
use d3dx::glam::{Mat4, Vec3};
use d3dx::math::*;

use crate::com::*;
use crate::d3d9::INVALID_CALL;
use crate::d3dx::exports;

#[derive(Default)]
struct Stack(RefCell<MatrixStack>);

type This = Object<Stack>;

impl Class for Stack {
    type Handle = ();
    const VTABLE: Vtable = vtable![
        unknown::<Self>();
        pop, push, load_identity, load_matrix, multiply::<false>, multiply::<true>,
        rotate_axis::<false>, rotate_axis::<true>, rotate_yaw_pitch_roll::<false>, rotate_yaw_pitch_roll::<true>,
        scale::<false>, scale::<true>, translate::<false>, translate::<true>, get_top,
    ];
    /// Direct3D 9's and Direct3D 8's.
    const INTERFACES: &[Guid] =
        &[Guid::new(0xc7885ba7_f990_4fe7_922d_8515e477dd85), Guid::new(0xe3357330_cc5e_11d2_a434_00a0c90629a8)];
    const NULL_ERROR: HResult = INVALID_CALL;
}

fn pop(this: &This) -> HResult {
    this.0.borrow_mut().pop();
    HResult::S_OK
}

fn push(this: &This) -> HResult {
    this.0.borrow_mut().push();
    HResult::S_OK
}

fn load_identity(this: &This) -> HResult {
    this.0.borrow_mut().top = Mat4::IDENTITY;
    HResult::S_OK
}

fn load_matrix(this: &This, matrix: In<Mat4>) -> Result<()> {
    matrix.get().map(|matrix| this.0.borrow_mut().top = matrix)
}

fn apply<const LOCAL: bool>(this: &This, matrix: Mat4) -> Result<()> {
    let mut stack = this.0.borrow_mut();
    if LOCAL {
        stack.mult_matrix_local(matrix)
    } else {
        stack.mult_matrix(matrix)
    }
    Ok(())
}

fn multiply<const LOCAL: bool>(this: &This, matrix: In<Mat4>) -> Result<()> {
    apply::<LOCAL>(this, matrix.get()?)
}

fn rotate_axis<const LOCAL: bool>(this: &This, axis: In<Vec3>, angle: f32) -> Result<()> {
    apply::<LOCAL>(this, matrix_rotation_axis(axis.get()?, angle))
}

fn rotate_yaw_pitch_roll<const LOCAL: bool>(this: &This, yaw: f32, pitch: f32, roll: f32) -> Result<()> {
    apply::<LOCAL>(this, matrix_rotation_yaw_pitch_roll(yaw, pitch, roll))
}

fn scale<const LOCAL: bool>(this: &This, x: f32, y: f32, z: f32) -> Result<()> {
    apply::<LOCAL>(this, matrix_scaling(Vec3::new(x, y, z)))
}

fn translate<const LOCAL: bool>(this: &This, x: f32, y: f32, z: f32) -> Result<()> {
    apply::<LOCAL>(this, Mat4::from_translation(Vec3::new(x, y, z)))
}

/// The application may write to it.
fn get_top(this: &This) -> usize {
    this.0.as_ptr().expose_provenance() + std::mem::offset_of!(MatrixStack, top)
}

exports! {
    fn D3DXCreateMatrixStack(_flags: u32, stack: Interface) {
        stack.give(Object::create(Stack::default()))
    }
}
