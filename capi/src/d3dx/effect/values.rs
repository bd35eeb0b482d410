//! The setters and getters that need more than a call.

use std::sync::Arc;

use bytemuck::Pod;
use d3d_wgpu::d3d9::Matrix;
use d3d_wgpu::{Error, HResult, Result};
use d3dx::effect::{Effect, Parameter};
use d3dx::shader::{Base, Class};

use super::lookup::bytes;
use super::{State, This};
use crate::com::{Bool, In, Interface, Out, Ptr, Ref, Unknown};
use crate::d3d9::child::wrap;
use crate::d3d9::invalid;
use crate::d3d9::shader::{PixelShader9, VertexShader9};
use crate::d3d9::texture::{base_texture, wrap_texture};
use crate::d3dx::shader::handles::HandleOrName;
use crate::d3dx::shader::{gather, transposed};
use crate::d3dx::text::units;

/// The reference that a parameter has to its texture.
struct Held(#[allow(dead_code, reason = "it is only held")] Ref);

// SAFETY: it is to one of our textures, whose counts are atomic.
unsafe impl Send for Held {}
// SAFETY: as above.
unsafe impl Sync for Held {}

#[inline]
pub(super) fn set_array<T: Copy>(
    this: &This,
    at: HandleOrName,
    values: In<T>,
    count: u32,
    set: impl FnOnce(&mut Effect, Parameter, &[T]) -> Result<()>,
) -> Result<()> {
    // SAFETY: the application gives the length of its array.
    this.at(at, |effect, at| set(effect, at, &unsafe { values.slice(count as usize) }?))
}

/// Gives as many values as both sides have.
pub(super) fn get_array<T: Pod>(
    this: &This,
    at: HandleOrName,
    out: Out<T>,
    count: u32,
    get: impl FnOnce(&Effect, Parameter) -> Result<Vec<T>>,
) -> Result<()> {
    let values = this.at(at, |effect, at| get(effect, at))?;
    // SAFETY: the application gives the length of its array.
    unsafe { out.set_slice(&values[..values.len().min(count as usize)]) }
}

/// The first `count` elements, which the array must have. Asking for none always works.
fn first<T>(count: u32, elements: impl FnOnce() -> Result<Vec<T>>) -> Result<Vec<T>> {
    let mut elements = if count == 0 { Vec::new() } else { elements()? };
    if elements.len() < count as usize {
        return Err(invalid(format!("the array has {} elements, not {count}", elements.len())));
    }
    elements.truncate(count as usize);
    Ok(elements)
}

/// An array's elements, or the parameter itself.
fn objects(effect: &Effect, parameter: Parameter) -> Vec<Parameter> {
    let elements: Vec<_> = (0..).map_while(|index| effect.get_parameter_element(parameter, index)).collect();
    if elements.is_empty() { vec![parameter] } else { elements }
}

fn check_size(effect: &Effect, parameter: Parameter, size: u32) -> Result<(Class, Base, usize)> {
    let desc = effect.get_parameter_desc(parameter)?;
    if size < bytes(&desc) {
        return Err(invalid(format!("`{}` has {} bytes, not {size}", desc.name, bytes(&desc))));
    }
    Ok((desc.class, desc.base, desc.length as usize))
}

pub(super) fn set_value(this: &This, at: HandleOrName, data: In<u32>, size: u32) -> Result<()> {
    // SAFETY: `In` is a transparent wrapper of a pointer, whose type is the parameter's. The size has been checked.
    this.at(at, |effect, at| unsafe {
        match check_size(effect, at, size)? {
            (Class::Object, Base::String, length) => {
                let texts = std::mem::transmute::<In<u32>, In<In<u8>>>(data).slice(length)?;
                objects(effect, at)
                    .into_iter()
                    .zip(&*texts)
                    .try_for_each(|(at, text)| effect.set_string(at, units(*text).unwrap_or_default()))
            }
            (_, base, _) if base.is_texture() => {
                store_texture(effect, at, std::mem::transmute::<In<u32>, In<Ptr>>(data).get()?)
            }
            (_, base, _) if base.is_sampler() => Ok(()),
            (Class::Object, ..) => Err(Error::new(HResult::E_FAIL, "a shader of an effect cannot be replaced")),
            (.., length) => effect.set_value(at, &data.slice(length)?),
        }
    })
}

pub(super) fn get_value(this: &This, at: HandleOrName, data: Out<u32>, size: u32) -> Result<()> {
    let data = data.required()?;
    this.at(at, |effect, at| {
        let (class, base, _) = check_size(effect, at, size)?;
        if class != Class::Object {
            // SAFETY: the size has been checked.
            return unsafe { data.set_slice(&effect.get_value(at)?) };
        }
        for (position, element) in objects(effect, at).into_iter().enumerate() {
            // SAFETY: as above.
            let out = unsafe { data.cast::<Option<Unknown>>().element(position) };
            match base {
                Base::String => out.cast().set(string_address(effect, element)?)?,
                _ if base.is_sampler() => return Err(Error::new(HResult::E_FAIL, "a sampler has no value")),
                _ => out.give(object(this, effect, element, base)?)?,
            }
        }
        Ok(())
    })
}

pub(super) fn set_raw_value(this: &This, at: HandleOrName, data: In<u32>, offset: u32, size: u32) -> Result<()> {
    set_array(this, at, data, size / 4, |effect, at, words| effect.set_raw_value(at, offset / 4, words))
}

/// As in D3DX, the `BOOL`s are taken for integers.
pub(super) fn set_bools(this: &This, at: HandleOrName, values: In<i32>, count: u32) -> Result<()> {
    set_array(this, at, values, count, Effect::set_ints)
}

pub(super) fn get_bools(this: &This, at: HandleOrName, out: Out<Bool>, count: u32) -> Result<()> {
    get_array(this, at, out, count, |effect, at| Ok(effect.get_bools(at)?.into_iter().map(Bool::from).collect()))
}

pub(super) fn get_floats(this: &This, at: HandleOrName, out: Out<f32>, count: u32) -> Result<()> {
    if count == 0 { Ok(()) } else { get_array(this, at, out, count, Effect::get_floats) }
}

pub(super) fn get_vectors(this: &This, at: HandleOrName, out: Out<[f32; 4]>, count: u32) -> Result<()> {
    get_array(this, at, out, count, |effect, at| first(count, || effect.get_vectors(at)))
}

pub(super) fn set_matrix_transpose(this: &This, at: HandleOrName, value: In<Matrix>) -> Result<()> {
    this.at(at, |effect, at| effect.set_matrix(at, &transposed(&value.get()?)))
}

/// D3DX also takes a scalar or a vector here, and gives it as the first row.
pub(super) fn get_matrix_transpose(this: &This, at: HandleOrName, out: Out<Matrix>) -> Result<()> {
    out.set(this.at(at, |effect, at| {
        let desc = effect.get_parameter_desc(at)?;
        if desc.class.is_matrix() || desc.elements > 0 {
            return Ok(transposed(&effect.get_matrix(at)?));
        }
        let mut matrix = Matrix::default();
        matrix[0].iter_mut().zip(effect.get_floats(at)?).for_each(|(slot, number)| *slot = number);
        Ok(matrix)
    })?)
}

fn store_matrices<const TRANSPOSE: bool>(effect: &mut Effect, at: Parameter, values: &[Matrix]) -> Result<()> {
    if TRANSPOSE {
        return effect.set_matrices(at, &values.iter().map(transposed).collect::<Vec<_>>());
    }
    effect.set_matrices(at, values)
}

fn load_matrices<const TRANSPOSE: bool>(effect: &Effect, at: Parameter, count: u32) -> Result<Vec<Matrix>> {
    let matrices = first(count, || effect.get_matrices(at))?;
    Ok(if TRANSPOSE { matrices.iter().map(transposed).collect() } else { matrices })
}

pub(super) fn set_matrices<const TRANSPOSE: bool>(
    this: &This,
    at: HandleOrName,
    values: In<Matrix>,
    count: u32,
) -> Result<()> {
    set_array(this, at, values, count, store_matrices::<TRANSPOSE>)
}

pub(super) fn get_matrices<const TRANSPOSE: bool>(
    this: &This,
    at: HandleOrName,
    out: Out<Matrix>,
    count: u32,
) -> Result<()> {
    get_array(this, at, out, count, |effect, at| load_matrices::<TRANSPOSE>(effect, at, count))
}

pub(super) fn set_matrix_pointers<const TRANSPOSE: bool>(
    this: &This,
    at: HandleOrName,
    pointers: In<In<Matrix>>,
    count: u32,
) -> Result<()> {
    this.at(at, |effect, at| store_matrices::<TRANSPOSE>(effect, at, &gather(pointers, count)?))
}

pub(super) fn get_matrix_pointers<const TRANSPOSE: bool>(
    this: &This,
    at: HandleOrName,
    pointers: In<Out<Matrix>>,
    count: u32,
) -> Result<()> {
    let matrices = this.at(at, |effect, at| load_matrices::<TRANSPOSE>(effect, at, count))?;
    // SAFETY: the application gives the length of its array.
    unsafe { pointers.slice(count as usize) }?.iter().zip(matrices).try_for_each(|(out, matrix)| out.set(matrix))
}

pub(super) fn set_string(this: &This, at: HandleOrName, text: In<u8>) -> Result<()> {
    this.at(at, |effect, at| effect.set_string(at, units(text).unwrap_or_default()))
}

/// It stays valid until the parameter is set again.
fn string_address(effect: &Effect, at: Parameter) -> Result<usize> {
    Ok(effect.get_string(at)?.as_ptr().expose_provenance())
}

pub(super) fn get_string(this: &This, at: HandleOrName, out: Out<usize>) -> Result<()> {
    out.set(this.at(at, |effect, at| string_address(effect, at))?)
}

#[inline]
fn store_texture(effect: &mut Effect, at: Parameter, texture: Ptr) -> Result<()> {
    effect.set_texture_holding(at, base_texture(texture)?, || Some(Arc::new(Held(texture.as_unknown()?.new_ref()))))
}

pub(super) fn set_texture(this: &This, at: HandleOrName, texture: Ptr) -> Result<()> {
    this.at(at, |effect, at| store_texture(effect, at, texture))
}

fn object(this: &This, effect: &Effect, at: Parameter, base: Base) -> Result<Option<Ref>> {
    let device = &*this.device;
    Ok(match base {
        Base::VertexShader => {
            effect.get_vertex_shader(at)?.map(|shader| wrap::<VertexShader9>(device, &shader).erase())
        }
        Base::PixelShader => effect.get_pixel_shader(at)?.map(|shader| wrap::<PixelShader9>(device, &shader).erase()),
        _ => effect.get_texture(at)?.and_then(|texture| wrap_texture(device, &texture)),
    })
}

pub(super) fn get_texture(this: &This, at: HandleOrName, out: Interface) -> Result<()> {
    out.give(this.at(at, |effect, at| object(this, effect, at, Base::Texture))?)
}

pub(super) fn get_pixel_shader(this: &This, at: HandleOrName, out: Interface) -> Result<()> {
    out.give(this.at(at, |effect, at| object(this, effect, at, Base::PixelShader))?)
}

pub(super) fn get_vertex_shader(this: &This, at: HandleOrName, out: Interface) -> Result<()> {
    out.give(this.at(at, |effect, at| object(this, effect, at, Base::VertexShader))?)
}

/// A hint that only part of an array is needed. All of it is sent.
pub(super) fn set_array_range(this: &This, at: HandleOrName, _start: u32, _end: u32) -> Result<()> {
    this.at(at, |_, _| Ok(()))
}

pub(super) fn end_parameter_block(this: &This) -> usize {
    this.with(|State { effect, blocks, .. }| {
        let Ok(block) = effect.end_parameter_block().map(Box::new) else { return 0 };
        let handle = std::ptr::from_ref(&*block).addr();
        blocks.insert(handle, block);
        handle
    })
}

pub(super) fn apply_parameter_block(this: &This, block: usize) -> Result<()> {
    this.with(|State { effect, blocks, .. }| {
        let block = blocks.get(&block).filter(|block| !block.is_empty());
        block.map(|block| effect.apply_parameter_block(block)).ok_or_else(|| invalid("the block is empty, or unknown"))
    })
}

pub(super) fn delete_parameter_block(this: &This, block: usize) -> Result<()> {
    this.with(|state| state.blocks.remove(&block)).map(drop).ok_or_else(|| invalid("the effect has no such block"))
}
