//! Flexible vertex formats and declarations, as D3DX reads them. It is stricter than a device.
//!
//! A declaration ends at [`VertexElement::END`], or with its slice.

pub(crate) mod element;
mod tokens;

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::{DeclMethod, DeclType, DeclUsage, Fvf, VertexElement};
pub use tokens::{fvf_from_tokens, tokens_from_fvf};

use crate::error::{invalid, require};

/// `D3DFVF_RESERVED0` and `D3DFVF_RESERVED2`. D3DX does not know that `XYZW` has one of these bits.
const RESERVED: u32 = 0x6001;

/// The bytes in a vertex.
#[doc(alias = "D3DXGetFVFVertexSize")]
pub fn get_fvf_vertex_size(fvf: Fvf) -> u32 {
    let position = match fvf.position() {
        Fvf::XYZ => 3,
        Fvf::XYZRHW => 4,
        Fvf(blended @ 6..=0xE) => blended / 2 + 1,
        _ => 0,
    };
    let flagged = [(Fvf::NORMAL, 3), (Fvf::PSIZE, 1), (Fvf::DIFFUSE, 1), (Fvf::SPECULAR, 1)];
    let flagged = flagged.into_iter().filter(|(flag, _)| fvf.contains(*flag)).map(|(_, words)| words);
    let sets = (0..fvf.tex_count()).map(|set| [2, 3, 4, 1][(fvf.0 >> 16 >> (2 * set) & 3) as usize]);
    4 * (position + flagged.chain(sets).sum::<u32>())
}

/// The elements of a format, without an end marker.
///
/// # Errors
/// `D3DERR_INVALIDCALL` for `XYZW`, a reserved bit, five blend weights, or more than eight sets of coordinates.
#[doc(alias = "D3DXDeclaratorFromFVF")]
pub fn declarator_from_fvf(fvf: Fvf) -> Result<Vec<VertexElement>> {
    require!(fvf.0 & RESERVED == 0, "{fvf:?} has XYZW or a reserved bit");
    require!(fvf.tex_count() <= 8, "{fvf:?} has more than 8 sets of coordinates");
    let has_indices = fvf.intersects(Fvf::LASTBETA_UBYTE4 | Fvf::LASTBETA_D3DCOLOR);
    require!(fvf.position() != Fvf::XYZB5 || has_indices, "{fvf:?} has more than 4 blend weights");
    // A device has a special case for two betas and a colour, which D3DX lacks.
    let mut elements = if has_indices { (fvf - Fvf::LASTBETA_D3DCOLOR) | Fvf::LASTBETA_UBYTE4 } else { fvf }.elements();
    if !fvf.contains(Fvf::LASTBETA_UBYTE4) {
        let indices = elements.iter_mut().filter(|element| element.usage == DeclUsage::BlendIndices);
        indices.for_each(|element| element.decl_type = DeclType::D3dColor);
    }
    Ok(elements)
}

/// The format that has exactly these elements.
///
/// # Errors
/// `D3DERR_INVALIDCALL` if there is none.
#[doc(alias = "D3DXFVFFromDeclarator")]
pub fn fvf_from_declarator(declaration: &[VertexElement]) -> Result<Fvf> {
    let mut elements = before_end(declaration).to_vec();
    let mut bits = 0_u32;
    for element in &mut elements {
        element.method = DeclMethod::Default;
        if !matches!(element.usage, DeclUsage::Color | DeclUsage::TexCoord) {
            element.usage_index = 0;
        }
        // Each beta adds 2 to the position, and the first one 4.
        let betas = |count: u32| 2 * count + if bits & 0xE == Fvf::XYZ.0 { 2 } else { 0 };
        let words = element::size(element.decl_type) / 4;
        bits = bits.wrapping_add(match (element.usage, element.usage_index) {
            (DeclUsage::Position, _) => Fvf::XYZ.0,
            (DeclUsage::PositionT, _) => Fvf::XYZRHW.0,
            (DeclUsage::BlendWeight, _) => betas(words),
            (DeclUsage::BlendIndices, _) if element.decl_type == DeclType::UByte4 => betas(1) + Fvf::LASTBETA_UBYTE4.0,
            (DeclUsage::BlendIndices, _) => betas(1) + Fvf::LASTBETA_D3DCOLOR.0,
            (DeclUsage::Normal, _) => Fvf::NORMAL.0,
            (DeclUsage::PSize, _) => Fvf::PSIZE.0,
            (DeclUsage::Color, 0) => Fvf::DIFFUSE.0,
            (DeclUsage::Color, _) => Fvf::SPECULAR.0,
            (DeclUsage::TexCoord, set) => Fvf::TEX1.0 + Fvf::tex_coord_size(set.into(), words).0,
            _ => 0,
        });
    }
    let fits = declarator_from_fvf(Fvf(bits)).is_ok_and(|expected| expected == elements);
    fits.then_some(Fvf(bits)).ok_or_else(|| invalid!("no flexible vertex format has the elements {elements:?}"))
}

/// The number of elements before the end marker.
#[doc(alias = "D3DXGetDeclLength")]
pub fn get_decl_length(declaration: &[VertexElement]) -> usize {
    declaration.iter().take_while(|element| element.stream != VertexElement::END.stream).count()
}

/// Where the last element of a stream ends.
#[doc(alias = "D3DXGetDeclVertexSize")]
pub fn get_decl_vertex_size(declaration: &[VertexElement], stream: u32) -> u32 {
    let elements = before_end(declaration).iter().filter(|element| u32::from(element.stream) == stream);
    elements.map(|element| u32::from(element.offset) + element::size(element.decl_type)).max().unwrap_or(0)
}

pub(crate) fn before_end(declaration: &[VertexElement]) -> &[VertexElement] {
    &declaration[..get_decl_length(declaration)]
}

#[cfg(test)]
mod tests {
    use d3d_wgpu::d3d8::vsd;

    use super::*;

    #[test]
    fn sizes_are_microsofts() {
        let sizes = [(0x112, 32), (0x1C4, 32), (0xE, 32), (0x4002, 0), (0x902, 84), (0x3_0102, 16), (0x2_0202, 36)];
        for (fvf, size) in sizes {
            assert_eq!(get_fvf_vertex_size(Fvf(fvf)), size, "{fvf:#x}");
        }
    }

    #[test]
    fn formats_survive_both_kinds_of_declaration() {
        for fvf in [0, 0x10, 0x14, 0x6, 0x1006, 0x8008, 0xC, 0x100E, 0xF2, 0x1B_0312].map(Fvf) {
            let elements = declarator_from_fvf(fvf).unwrap();
            assert_eq!(get_decl_vertex_size(&elements, 0), get_fvf_vertex_size(fvf));
            assert_eq!(fvf_from_declarator(&elements).unwrap(), fvf);
            assert_eq!(fvf_from_tokens(&tokens_from_fvf(fvf).unwrap()).unwrap(), fvf);
        }
        let blended = declarator_from_fvf(Fvf::XYZB2 | Fvf::LASTBETA_D3DCOLOR).unwrap();
        assert_eq!([blended[1].decl_type, blended[2].decl_type], [DeclType::Float1, DeclType::D3dColor]);
        assert_eq!(
            tokens_from_fvf(Fvf::XYZ | Fvf::TEX1).unwrap(),
            [vsd::stream(0), vsd::reg(0, DeclType::Float3), vsd::reg(7, DeclType::Float2), vsd::END]
        );
    }

    #[test]
    fn what_has_no_counterpart_is_refused() {
        for fvf in [1, 0x4002, 0x2002, 0x902, 0xE] {
            assert!(declarator_from_fvf(Fvf(fvf)).is_err(), "{fvf:#x}");
        }
        let position = VertexElement::new(0, 0, DeclType::Float3, DeclUsage::Position, 0);
        let after_a_gap = VertexElement::new(0, 16, DeclType::Float3, DeclUsage::Normal, 0);
        let second_set = VertexElement::new(0, 12, DeclType::Float2, DeclUsage::TexCoord, 1);
        assert!(fvf_from_declarator(&[position, after_a_gap]).is_err());
        assert!(fvf_from_declarator(&[position, second_set]).is_err());
    }
}
