//! Flexible vertex formats and declarations.

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::{Fvf, VertexElement};
use d3dx::vertex::*;

use super::exports;
use crate::com::*;
use crate::d3d8::device::read_declaration;

/// The elements before the end marker.
pub(super) fn elements(declaration: In<VertexElement>) -> Result<Vec<VertexElement>> {
    // SAFETY: the iteration stops at the end marker.
    Ok(unsafe { declaration.elements() }?.take_while(|element| element.stream != VertexElement::END.stream).collect())
}

pub(super) fn give_elements(elements: &[VertexElement], out: Out<VertexElement>) -> Result<()> {
    // SAFETY: the application has room for `MAX_FVF_DECL_SIZE` elements, which is the most that a device takes.
    unsafe { out.set_slice(&[elements, &[VertexElement::END]].concat()) }
}

pub(super) fn give_tokens(fvf: Fvf, out: Out<u32>) -> Result<()> {
    // SAFETY: the application has room for `MAX_FVF_DECL_SIZE` tokens, which is enough for any format.
    unsafe { out.set_slice(&tokens_from_fvf(fvf)?) }
}

pub(super) fn fvf_of_tokens(declaration: In<u32>) -> Result<Fvf> {
    fvf_from_tokens(&read_declaration(declaration)?)
}

#[unsafe(no_mangle)]
extern "system" fn D3DXGetFVFVertexSize(fvf: Fvf) -> u32 {
    get_fvf_vertex_size(fvf)
}

#[unsafe(no_mangle)]
extern "system" fn D3DXGetDeclLength(declaration: In<VertexElement>) -> u32 {
    elements(declaration).map_or(0, |elements| elements.len() as u32)
}

#[unsafe(no_mangle)]
extern "system" fn D3DXGetDeclVertexSize(declaration: In<VertexElement>, stream: u32) -> u32 {
    elements(declaration).map_or(0, |elements| get_decl_vertex_size(&elements, stream))
}

exports! {
    fn D3DXDeclaratorFromFVF(fvf: Fvf, out: Out<VertexElement>) { give_elements(&declarator_from_fvf(fvf)?, out) }
    fn D3DXFVFFromDeclarator(declaration: In<VertexElement>, fvf: Out<Fvf>) {
        fvf.set(fvf_from_declarator(&elements(declaration)?)?)
    }
    fn D3DX8DeclaratorFromFVF(fvf: Fvf, out: Out<u32>) { give_tokens(fvf, out) }
    fn D3DX8FVFFromDeclarator(declaration: In<u32>, fvf: Out<Fvf>) { fvf.set(fvf_of_tokens(declaration)?) }
}
