//! `ID3DXMatrixStack`.

use glam::Mat4;

/// Matrices for walking a hierarchy. It begins with the identity, and is never empty.
#[derive(Clone, Debug, Default)]
#[doc(alias("ID3DXMatrixStack", "D3DXCreateMatrixStack"))]
pub struct MatrixStack {
    /// The current matrix.
    #[doc(alias("GetTop", "LoadMatrix", "LoadIdentity"))]
    pub top: Mat4,
    below: Vec<Mat4>,
}

impl MatrixStack {
    /// Keeps a copy of the top.
    pub fn push(&mut self) {
        self.below.push(self.top);
    }

    /// Goes back to the last copy. Without one, nothing changes.
    pub fn pop(&mut self) {
        self.top = self.below.pop().unwrap_or(self.top);
    }

    /// Applies a matrix after the top: about the world's origin.
    #[doc(alias = "MultMatrix")]
    pub fn mult_matrix(&mut self, matrix: Mat4) {
        self.top = matrix * self.top;
    }

    /// Applies a matrix before the top: about the object's own origin.
    #[doc(alias = "MultMatrixLocal")]
    pub fn mult_matrix_local(&mut self, matrix: Mat4) {
        self.top *= matrix;
    }
}
