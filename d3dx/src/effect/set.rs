//! Sets parameters.

use std::any::Any;
use std::ffi::CString;
use std::sync::Arc;

use d3d_shader_translate::reflection::{Base, Class};
use d3d_wgpu::d3d9::{BaseTexture, Matrix};
use d3d_wgpu::{Error, Result};

use super::tree::Node;
use super::values::{Change, Object, Slot};
use super::{Effect, Parameter, ParameterBlock};
use crate::error::{invalid, require};
use crate::shader::Key;

/// One parameter, and where changes to it go.
struct Writer<'a> {
    node: &'a Node,
    slot: &'a Arc<Slot>,
    recording: Option<&'a mut ParameterBlock>,
}

impl Writer<'_> {
    /// Stores words of the parameter's own types, from its number `skipped` on.
    #[inline]
    fn store(&mut self, skipped: u32, words: impl Iterator<Item = u32>) {
        let (first, words) = (self.node.first + skipped, words.take((self.node.length - skipped) as usize));
        match &mut self.recording {
            Some(block) => block.changes.push((self.slot.clone(), first, Change::Numbers(words.collect()))),
            None => self.slot.set_numbers(first, words),
        }
    }

    #[inline]
    fn convert(&mut self, from: Base, words: impl Iterator<Item = u32>) {
        match (from, self.node.base) {
            (Base::Float, Base::Float) => self.store(0, words),
            (_, to) => self.store(0, words.map(|word| from.convert(word, to))),
        }
    }

    /// Stores the first numbers of each row.
    #[inline]
    fn rows<'r>(&mut self, rows: impl Iterator<Item = &'r [f32; 4]>) {
        let columns = (self.node.columns as usize).min(4);
        self.convert(Base::Float, rows.flat_map(|row| &row[..columns]).map(|number| number.to_bits()));
    }

    fn object(&mut self, object: Object) {
        match &mut self.recording {
            Some(block) => block.changes.push((self.slot.clone(), self.node.first, Change::Object(object))),
            None => self.slot.set_object(self.node.first, object),
        }
    }
}

#[cold]
pub(super) fn mismatch(node: &Node, wanted: &str) -> Error {
    let ty = &node.ty;
    let part = if node.elements != ty.elements { "an element of " } else { "" };
    invalid!("{part}`{}` is not {wanted}", ty.declare(&node.name))
}

/// A `D3DCOLOR` as red, green, blue and alpha.
pub(super) fn unpack_color(color: u32) -> [f32; 4] {
    [16, 8, 0, 24].map(|shift| f32::from((color >> shift) as u8) * (1.0 / 255.0))
}

/// `offset` is 0.5 to round and 0 to truncate: D3DX does the one for states, and the other for parameters.
pub(super) fn pack_color([red, green, blue, alpha]: [f32; 4], offset: f32) -> u32 {
    u32::from_be_bytes([alpha, red, green, blue].map(|channel| (channel * 255.0 + offset) as u8))
}

/// Each setter converts numbers to the parameter's type, and refuses a parameter that is missing or of the wrong
/// shape with `D3DERR_INVALIDCALL`.
impl Effect {
    #[inline]
    fn writer(
        &mut self,
        key: impl Key<Self, Parameter>,
        wanted: &str,
        fits: impl Fn(&Node) -> bool,
    ) -> Result<Writer<'_>> {
        let node = &self.tree.nodes[key.resolve(self)?.0 as usize];
        if !fits(node) {
            return Err(mismatch(node, wanted));
        }
        Ok(Writer { node, slot: &self.slots[node.slot as usize], recording: self.recording.as_mut() })
    }

    /// Sets all numbers from words of their own types, with no gaps, matrices row by row.
    #[doc(alias = "SetValue")]
    pub fn set_value(&mut self, parameter: impl Key<Self, Parameter>, words: &[u32]) -> Result<()> {
        let mut writer = self.writer(parameter, "made of numbers", |node| node.class != Class::Object)?;
        let Node { name, length, base, .. } = writer.node;
        require!(words.len() >= *length as usize, "`{name}` has {length} numbers, not {}", words.len());
        writer.store(0, words.iter().map(|word| if *base == Base::Bool { (*word != 0).into() } else { *word }));
        Ok(())
    }

    /// Sets numbers from words as they lie in registers, a column of a matrix in each, from word `offset` on.
    #[doc(alias = "SetRawValue")]
    pub fn set_raw_value(&mut self, parameter: impl Key<Self, Parameter>, offset: u32, words: &[u32]) -> Result<()> {
        let mut writer = self.writer(parameter, "made of numbers", |node| node.class != Class::Object)?;
        let (node, mut first, mut start) = (writer.node, 0, 0);
        node.ty.for_each_leaf(&mut |leaf| {
            for number in 0..leaf.numbers_each() {
                let (row, column) = (number / leaf.columns, number % leaf.columns);
                let position = start + if leaf.class.is_matrix() { 4 * column + row } else { column };
                if let Some(word) = position.checked_sub(offset).and_then(|at| words.get(at as usize)) {
                    let word = if leaf.base == Base::Bool { (*word != 0).into() } else { *word };
                    writer.store(first + number, std::iter::once(word));
                }
            }
            first += leaf.numbers_each();
            start += 4 * if leaf.class.is_matrix() { leaf.columns } else { 1 };
            (first < node.length).then_some(())
        });
        Ok(())
    }

    #[inline]
    fn set_one(&mut self, parameter: impl Key<Self, Parameter>, base: Base, word: u32) -> Result<()> {
        let mut writer = self.writer(parameter, "one number", |node| node.is_single() && node.length == 1)?;
        writer.convert(base, std::iter::once(word));
        Ok(())
    }

    /// Sets a single number.
    #[doc(alias = "SetBool")]
    pub fn set_bool(&mut self, parameter: impl Key<Self, Parameter>, value: bool) -> Result<()> {
        self.set_one(parameter, Base::Bool, value.into())
    }

    /// Sets a single number, or a `float3` or `float4` from a `D3DCOLOR`.
    #[doc(alias = "SetInt")]
    pub fn set_int(&mut self, parameter: impl Key<Self, Parameter>, value: i32) -> Result<()> {
        let parameter = parameter.resolve(self)?;
        if self.node(parameter)?.is_color() {
            return self.set_floats(parameter, &unpack_color(value.cast_unsigned()));
        }
        self.set_one(parameter, Base::Int, value.cast_unsigned())
    }

    /// Sets a single number.
    #[doc(alias = "SetFloat")]
    pub fn set_float(&mut self, parameter: impl Key<Self, Parameter>, value: f32) -> Result<()> {
        self.set_one(parameter, Base::Float, value.to_bits())
    }

    #[inline]
    fn set_many(&mut self, key: impl Key<Self, Parameter>, base: Base, words: impl Iterator<Item = u32>) -> Result<()> {
        self.writer(key, "made of scalars, vectors or matrices", |node| node.class.is_numeric())?.convert(base, words);
        Ok(())
    }

    /// Sets the first numbers.
    #[doc(alias = "SetBoolArray")]
    pub fn set_bools(&mut self, parameter: impl Key<Self, Parameter>, values: &[bool]) -> Result<()> {
        self.set_many(parameter, Base::Bool, values.iter().copied().map(u32::from))
    }

    /// Sets the first numbers.
    #[doc(alias = "SetIntArray")]
    pub fn set_ints(&mut self, parameter: impl Key<Self, Parameter>, values: &[i32]) -> Result<()> {
        self.set_many(parameter, Base::Int, values.iter().map(|value| value.cast_unsigned()))
    }

    /// Sets the first numbers.
    #[doc(alias = "SetFloatArray")]
    pub fn set_floats(&mut self, parameter: impl Key<Self, Parameter>, values: &[f32]) -> Result<()> {
        self.set_many(parameter, Base::Float, values.iter().map(|value| value.to_bits()))
    }

    /// Sets a vector or a scalar. A single `int` gets the `D3DCOLOR`.
    #[doc(alias = "SetVector")]
    pub fn set_vector(&mut self, parameter: impl Key<Self, Parameter>, value: &[f32; 4]) -> Result<()> {
        let mut writer = self.writer(parameter, "a vector", |node| node.is_single() && !node.class.is_matrix())?;
        match (writer.node.base, writer.node.length) {
            (Base::Int, 1) => writer.store(0, std::iter::once(pack_color(*value, 0.0))),
            _ => writer.convert(Base::Float, value.iter().map(|number| number.to_bits())),
        }
        Ok(())
    }

    /// Sets the first elements of an array of vectors.
    #[doc(alias = "SetVectorArray")]
    pub fn set_vectors(&mut self, parameter: impl Key<Self, Parameter>, values: &[[f32; 4]]) -> Result<()> {
        let fits = |node: &Node| node.class == Class::Vector && node.elements as usize >= values.len().max(1);
        self.writer(parameter, "an array of that many vectors", fits)?.rows(values.iter());
        Ok(())
    }

    /// Sets a matrix. A smaller one takes the upper left part.
    #[doc(alias = "SetMatrix", alias = "SetMatrixTranspose")]
    pub fn set_matrix(&mut self, parameter: impl Key<Self, Parameter>, value: &Matrix) -> Result<()> {
        let mut writer = self.writer(parameter, "a matrix", |node| node.is_single() && node.class.is_matrix())?;
        match writer.node.columns {
            4 => writer.convert(Base::Float, value.as_flattened().iter().map(|number| number.to_bits())),
            _ => writer.rows(value.iter()),
        }
        Ok(())
    }

    /// Sets the first elements of an array of matrices.
    #[doc(alias = "SetMatrixArray", alias = "SetMatrixTransposeArray", alias = "SetMatrixPointerArray")]
    pub fn set_matrices(&mut self, parameter: impl Key<Self, Parameter>, values: &[Matrix]) -> Result<()> {
        let fits = |node: &Node| node.class.is_matrix() && node.elements as usize >= values.len();
        let mut writer = self.writer(parameter, "an array of that many matrices", fits)?;
        let rows = (writer.node.rows as usize).min(4);
        writer.rows(values.iter().flat_map(|matrix| &matrix[..rows]));
        Ok(())
    }

    /// Sets a string, up to its first zero.
    #[doc(alias = "SetString")]
    pub fn set_string(&mut self, parameter: impl Key<Self, Parameter>, text: impl AsRef<[u8]>) -> Result<()> {
        let text = CString::new(text.as_ref().split(|byte| *byte == 0).next().unwrap_or_default()).unwrap_or_default();
        let fits = |node: &Node| node.base == Base::String && node.elements == 0;
        self.writer(parameter, "a string", fits)?.object(Object::String(text.into()));
        Ok(())
    }

    /// Sets a texture, of any shape.
    #[doc(alias = "SetTexture")]
    pub fn set_texture(&mut self, parameter: impl Key<Self, Parameter>, texture: Option<&BaseTexture>) -> Result<()> {
        self.set_texture_holding(parameter, texture, || None)
    }

    /// Also keeps what `hold` makes for as long as the texture.
    #[doc(hidden)]
    pub fn set_texture_holding(
        &mut self,
        parameter: impl Key<Self, Parameter>,
        texture: Option<&BaseTexture>,
        hold: impl FnOnce() -> Option<Arc<dyn Any + Send + Sync>>,
    ) -> Result<()> {
        let mut writer = self.writer(parameter, "a texture", |node| node.base.is_texture() && node.elements == 0)?;
        if writer.recording.is_some() || !writer.slot.holds(writer.node.first, texture) {
            writer.object(texture.map_or(Object::Null, |texture| Object::Texture(texture.clone(), hold())));
        }
        Ok(())
    }
}
