//! Reads and writes the value of one element.

use d3d_wgpu::d3d9::{DeclType, VertexElement};
use glam::Vec4;

use crate::math::{float16_to_32, float32_to_16};

#[derive(Clone, Copy, PartialEq)]
enum Number {
    Float,
    Unsigned,
    Signed,
    Unorm,
    Snorm,
}

/// The number of components, the bits in each, and what those mean.
fn layout(decl_type: DeclType) -> (usize, usize, Number) {
    match decl_type {
        DeclType(float @ 0..=3) => (usize::from(float) + 1, 32, Number::Float),
        DeclType::D3dColor | DeclType::UByte4N => (4, 8, Number::Unorm),
        DeclType::UByte4 => (4, 8, Number::Unsigned),
        DeclType::Short2 => (2, 16, Number::Signed),
        DeclType::Short4 => (4, 16, Number::Signed),
        DeclType::Short2N => (2, 16, Number::Snorm),
        DeclType::Short4N => (4, 16, Number::Snorm),
        DeclType::UShort2N => (2, 16, Number::Unorm),
        DeclType::UShort4N => (4, 16, Number::Unorm),
        DeclType::UDec3 => (3, 10, Number::Unsigned),
        DeclType::Dec3N => (3, 10, Number::Snorm),
        DeclType::Float16x2 => (2, 16, Number::Float),
        DeclType::Float16x4 => (4, 16, Number::Float),
        _ => (0, 32, Number::Float),
    }
}

pub fn size(decl_type: DeclType) -> u32 {
    let (components, bits, _) = layout(decl_type);
    (components * bits).div_ceil(8) as u32
}

fn range(element: &VertexElement) -> std::ops::Range<usize> {
    usize::from(element.offset)..usize::from(element.offset) + size(element.decl_type) as usize
}

/// A colour has blue first.
fn swizzled(decl_type: DeclType, value: Vec4) -> Vec4 {
    if decl_type == DeclType::D3dColor { Vec4::new(value.z, value.y, value.x, value.w) } else { value }
}

/// Missing components are 0, but w is 1.
pub fn read(element: &VertexElement, vertex: &[u8]) -> Vec4 {
    let (components, bits, number) = layout(element.decl_type);
    let packed = vertex[range(element)].iter().rfold(0, |packed, byte| packed << 8 | u128::from(*byte));
    let mask = u32::MAX >> (32 - bits);
    let mut value = Vec4::W;
    for index in 0..components {
        let field = (packed >> (index * bits)) as u32 & mask;
        let signed = ((field << (32 - bits)) as i32 >> (32 - bits)) as f32;
        value[index] = match number {
            Number::Float if bits == 32 => f32::from_bits(field),
            Number::Float => float16_to_32(field as u16),
            Number::Unsigned => field as f32,
            Number::Signed => signed,
            Number::Unorm => field as f32 / mask as f32,
            Number::Snorm => (signed / (mask / 2) as f32).max(-1.0),
        };
    }
    swizzled(element.decl_type, value)
}

/// D3DX adds a half and truncates, so negative numbers round towards 0. Integers that are too large wrap.
pub fn write(element: &VertexElement, vertex: &mut [u8], value: Vec4) {
    let (components, bits, number) = layout(element.decl_type);
    let mask = u32::MAX >> (32 - bits);
    let round = |value: f32| (value + 0.5) as i32 as u32;
    let field = |value: f32| match number {
        Number::Float if bits == 32 => value.to_bits(),
        Number::Float => float32_to_16(value).into(),
        Number::Unsigned => round(value.max(0.0)),
        Number::Signed => round(value),
        Number::Unorm => round(value.clamp(0.0, 1.0) * mask as f32),
        Number::Snorm => round(value.clamp(-1.0, 1.0) * (mask / 2) as f32),
    };
    let value = swizzled(element.decl_type, value);
    let packed: u128 = (0..components).map(|index| u128::from(field(value[index]) & mask) << (index * bits)).sum();
    let bytes = &mut vertex[range(element)];
    bytes.copy_from_slice(&packed.to_le_bytes()[..bytes.len()]);
}

/// Copies an element into another, which may have another type.
pub fn convert(from: &VertexElement, source: &[u8], to: &VertexElement, target: &mut [u8]) {
    if from.decl_type == to.decl_type {
        target[range(to)].copy_from_slice(&source[range(from)]);
    } else {
        write(to, target, read(from, source));
    }
}

#[cfg(test)]
mod tests {
    use d3d_wgpu::d3d9::DeclUsage;

    use super::*;

    #[test]
    fn values_are_packed_as_microsofts_clone_packs_them() {
        for (decl_type, packed, x) in [
            (DeclType::D3dColor, 0xFF80_00FF_u32, 128.0 / 255.0),
            (DeclType::UByte4, 0x012C_0001, 1.0),
            (DeclType::Short2N, 0xE001_4000, 16384.0 / 32767.0),
            (DeclType::UDec3, 0x12C0_0001, 1.0),
            (DeclType::Dec3N, 0x1FFE_0500, 256.0 / 511.0),
            (DeclType::Float16x2, 0xB400_3800, 0.5),
        ] {
            let (element, mut vertex) = (VertexElement::new(0, 0, decl_type, DeclUsage::Normal, 0), [0; 4]);
            write(&element, &mut vertex, Vec4::new(0.5, -0.25, 300.0, 1.0));
            assert_eq!((u32::from_le_bytes(vertex), read(&element, &vertex).x), (packed, x), "{decl_type:?}");
        }
    }
}
