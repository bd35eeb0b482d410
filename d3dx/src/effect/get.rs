//! Reads parameters and annotations.

use std::ffi::CStr;
use std::sync::Arc;

use d3d_shader_translate::reflection::{Base, Class};
use d3d_wgpu::Result;
use d3d_wgpu::d3d9::{BaseTexture, Matrix, PixelShader, VertexShader};

use super::set::{mismatch, pack_color, unpack_color};
use super::tree::Node;
use super::values::Object;
use super::{Effect, Parameter, Shader};
use crate::shader::Key;

/// Each getter converts numbers from the parameter's type, and refuses a parameter that is missing or of the wrong
/// shape with `D3DERR_INVALIDCALL`.
impl Effect {
    fn fitting(&self, key: impl Key<Self, Parameter>, wanted: &str, fits: impl Fn(&Node) -> bool) -> Result<&Node> {
        let node = self.node(key)?;
        if fits(node) { Ok(node) } else { Err(mismatch(node, wanted)) }
    }

    fn words(&self, node: &Node) -> impl Iterator<Item = u32> {
        let slot = &self.slots[node.slot as usize];
        (node.first..node.first + node.length).map(|position| slot.number(position))
    }

    fn converted(&self, key: impl Key<Self, Parameter>, to: Base) -> Result<Vec<u32>> {
        let node = self.fitting(key, "made of scalars, vectors or matrices", |node| node.class.is_numeric())?;
        Ok(self.words(node).map(|word| node.base.convert(word, to)).collect())
    }

    fn one(&self, key: impl Key<Self, Parameter>, to: Base) -> Result<u32> {
        let node = self.fitting(key, "one number", |node| node.is_single() && node.length == 1)?;
        Ok(node.base.convert(self.slots[node.slot as usize].number(node.first), to))
    }

    /// Each row of a scalar, vector or matrix, or of an array of them, filled up with zeroes.
    fn rows(&self, node: &Node) -> Vec<[f32; 4]> {
        let floats: Vec<_> =
            self.words(node).map(|word| f32::from_bits(node.base.convert(word, Base::Float))).collect();
        let filled = |row: &[f32]| std::array::from_fn(|column| row.get(column).copied().unwrap_or_default());
        floats.chunks(node.columns as usize).map(filled).collect()
    }

    /// All numbers as words of their own types, with no gaps, matrices row by row.
    #[doc(alias = "GetValue")]
    pub fn get_value(&self, parameter: impl Key<Self, Parameter>) -> Result<Vec<u32>> {
        Ok(self.words(self.fitting(parameter, "made of numbers", |node| node.class != Class::Object)?).collect())
    }

    /// A single number.
    #[doc(alias = "GetBool")]
    pub fn get_bool(&self, parameter: impl Key<Self, Parameter>) -> Result<bool> {
        Ok(self.one(parameter, Base::Bool)? != 0)
    }

    /// A single number, or a `float3` or `float4` as a `D3DCOLOR`.
    #[doc(alias = "GetInt")]
    pub fn get_int(&self, parameter: impl Key<Self, Parameter>) -> Result<i32> {
        let node = self.node(parameter)?;
        if !node.is_color() {
            return self.one(parameter, Base::Int).map(u32::cast_signed);
        }
        let mut channels = self.words(node).map(f32::from_bits);
        Ok(pack_color(std::array::from_fn(|_| channels.next().unwrap_or_default()), 0.0).cast_signed())
    }

    /// A single number.
    #[doc(alias = "GetFloat")]
    pub fn get_float(&self, parameter: impl Key<Self, Parameter>) -> Result<f32> {
        self.one(parameter, Base::Float).map(f32::from_bits)
    }

    /// All numbers.
    #[doc(alias = "GetBoolArray")]
    pub fn get_bools(&self, parameter: impl Key<Self, Parameter>) -> Result<Vec<bool>> {
        Ok(self.converted(parameter, Base::Bool)?.into_iter().map(|word| word != 0).collect())
    }

    /// All numbers.
    #[doc(alias = "GetIntArray")]
    pub fn get_ints(&self, parameter: impl Key<Self, Parameter>) -> Result<Vec<i32>> {
        self.converted(parameter, Base::Int).map(bytemuck::cast_vec)
    }

    /// All numbers.
    #[doc(alias = "GetFloatArray")]
    pub fn get_floats(&self, parameter: impl Key<Self, Parameter>) -> Result<Vec<f32>> {
        self.converted(parameter, Base::Float).map(bytemuck::cast_vec)
    }

    /// A vector or a scalar. A single `int` is taken for a `D3DCOLOR`.
    #[doc(alias = "GetVector")]
    pub fn get_vector(&self, parameter: impl Key<Self, Parameter>) -> Result<[f32; 4]> {
        let node = self.fitting(parameter, "a vector", |node| node.is_single() && !node.class.is_matrix())?;
        Ok(match (node.base, node.length) {
            (Base::Int, 1) => unpack_color(self.one(parameter, Base::Int)?),
            _ => self.rows(node)[0],
        })
    }

    /// An array of vectors.
    #[doc(alias = "GetVectorArray")]
    pub fn get_vectors(&self, parameter: impl Key<Self, Parameter>) -> Result<Vec<[f32; 4]>> {
        let fits = |node: &Node| node.class == Class::Vector && node.elements > 0;
        Ok(self.rows(self.fitting(parameter, "an array of vectors", fits)?))
    }

    fn matrices(&self, node: &Node) -> Vec<Matrix> {
        let filled = |rows: &[[f32; 4]]| std::array::from_fn(|row| rows.get(row).copied().unwrap_or_default());
        self.rows(node).chunks(node.rows as usize).map(filled).collect()
    }

    /// A matrix, filled up with zeroes.
    #[doc(alias = "GetMatrix", alias = "GetMatrixTranspose")]
    pub fn get_matrix(&self, parameter: impl Key<Self, Parameter>) -> Result<Matrix> {
        Ok(self.matrices(self.fitting(parameter, "a matrix", |node| node.is_single() && node.class.is_matrix())?)[0])
    }

    /// An array of matrices.
    #[doc(alias = "GetMatrixArray", alias = "GetMatrixTransposeArray", alias = "GetMatrixPointerArray")]
    pub fn get_matrices(&self, parameter: impl Key<Self, Parameter>) -> Result<Vec<Matrix>> {
        let fits = |node: &Node| node.class.is_matrix() && node.elements > 0;
        Ok(self.matrices(self.fitting(parameter, "an array of matrices", fits)?))
    }

    /// A string, in the source's encoding.
    #[doc(alias = "GetString")]
    pub fn get_string(&self, parameter: impl Key<Self, Parameter>) -> Result<Arc<CStr>> {
        let node = self.fitting(parameter, "a string", |node| node.base == Base::String && node.elements == 0)?;
        match self.slots[node.slot as usize].object(node.first) {
            Object::String(text) => Ok(text),
            _ => Ok(Arc::default()),
        }
    }

    /// The texture that was set.
    #[doc(alias = "GetTexture")]
    pub fn get_texture(&self, parameter: impl Key<Self, Parameter>) -> Result<Option<BaseTexture>> {
        let node = self.fitting(parameter, "a texture", |node| node.base.is_texture() && node.elements == 0)?;
        Ok(self.slots[node.slot as usize].texture(node.first))
    }

    fn shader(&self, key: impl Key<Self, Parameter>, base: Base, wanted: &str) -> Result<Option<&Shader>> {
        let node = self.fitting(key, wanted, |node| node.base == base && node.elements == 0)?;
        let program = self.plan.parameter_programs.get(&(node.slot, node.first));
        Ok(program.and_then(|program| self.plan.programs[*program].shader.as_ref().ok()))
    }

    /// The shader of a `VertexShader` parameter.
    #[doc(alias = "GetVertexShader")]
    pub fn get_vertex_shader(&self, parameter: impl Key<Self, Parameter>) -> Result<Option<VertexShader>> {
        Ok(match self.shader(parameter, Base::VertexShader, "a vertex shader")? {
            Some(Shader::Vertex(shader)) => Some(shader.clone()),
            _ => None,
        })
    }

    /// The shader of a `PixelShader` parameter.
    #[doc(alias = "GetPixelShader")]
    pub fn get_pixel_shader(&self, parameter: impl Key<Self, Parameter>) -> Result<Option<PixelShader>> {
        Ok(match self.shader(parameter, Base::PixelShader, "a pixel shader")? {
            Some(Shader::Pixel(shader)) => Some(shader.clone()),
            _ => None,
        })
    }
}
