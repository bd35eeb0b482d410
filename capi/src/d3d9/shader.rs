//! `IDirect3DVertexShader9`, `IDirect3DPixelShader9` and `IDirect3DVertexDeclaration9`.

use d3d_wgpu::d3d9::*;
use d3d_wgpu::{HResult, Result};

use super::child::get_device;
use super::{INVALID_CALL, invalid};
use crate::com::*;

pub(super) fn is_version(token: u32) -> bool {
    token >> 17 == 0x7FFF
}

/// How many of the tokens after this one may hold any bits. Operands have their top bit set, so only comments and the
/// values of constants can look like instructions.
pub(super) fn literals_after(token: u32) -> u32 {
    const COMMENT: u32 = 0xFFFE;
    const DEFB: u32 = 47;
    const DEFI: u32 = 48;
    const DEF: u32 = 81;
    match token & 0x8000_FFFF {
        COMMENT => token >> 16,
        DEF | DEFI => 5,
        DEFB => 2,
        _ => 0,
    }
}

/// Copies bytecode, which comes without a length, up to its end token.
pub(crate) fn read_function(function: In<u32>) -> Result<Vec<u8>> {
    const END: u32 = 0x0000_FFFF;
    let version = function.get()?;
    if !is_version(version) {
        return Err(invalid(format!("bytecode cannot begin with {version:#010X}")));
    }
    let (mut bytes, mut literals) = (Vec::new(), 0);
    // SAFETY: the loop stops at the end token.
    for token in unsafe { function.elements() }? {
        bytes.extend(token.to_le_bytes());
        literals = match (literals, token) {
            (0, END) => break,
            (0, _) => literals_after(token),
            _ => literals - 1,
        };
    }
    Ok(bytes)
}

/// `GetFunction` and its kin: the size alone if `data` is null.
pub(crate) fn give_bytes(bytes: &[u8], data: Out<u8>, size: InOut<u32>) -> Result<()> {
    if !data.is_null() {
        let room = size.get()?;
        if (room as usize) < bytes.len() {
            return Err(invalid(format!("{} bytes do not fit in {room}", bytes.len())));
        }
        // SAFETY: the application gave the size of its buffer.
        unsafe { data.set_slice(bytes) }?;
    }
    size.set(bytes.len() as u32)
}

macro_rules! shaders {
    ($($class:ident: $handle:ty, $id:literal;)*) => {$(
        #[derive(Default)]
        pub(crate) struct $class;

        impl Class for $class {
            type Handle = $handle;
            const VTABLE: Vtable = vtable![unknown::<Self>(); get_device, Self::get_function];
            const INTERFACES: &[Guid] = &[Guid::new($id)];
            const NULL_ERROR: HResult = INVALID_CALL;
        }

        impl $class {
            fn get_function(this: &Object<Self>, data: Out<u8>, size: InOut<u32>) -> Result<()> {
                give_bytes(this.handle().get_function(), data, size)
            }
        }
    )*};
}

shaders! {
    VertexShader9: VertexShader, 0xefc5557e_6265_4613_8a94_43857889eb36;
    PixelShader9: PixelShader, 0x6d3bdbdc_5b02_4415_b852_ce5e8bccb289;
}

#[derive(Default)]
pub(super) struct VertexDeclaration9;

impl Class for VertexDeclaration9 {
    type Handle = VertexDeclaration;
    const VTABLE: Vtable = vtable![unknown::<Self>(); get_device, get_declaration];
    const INTERFACES: &[Guid] = &[Guid::new(0xdd13c59c_36fa_4098_a8fb_c7ed39dc8546)];
    const NULL_ERROR: HResult = INVALID_CALL;
}

/// Copies elements up to their end marker, or one more than a declaration can have.
pub(super) fn read_elements(elements: In<VertexElement>) -> Result<Vec<VertexElement>> {
    const MOST: usize = 64;
    // SAFETY: the iteration stops at the end marker.
    let elements = unsafe { elements.elements() }?;
    Ok(elements.take_while(|element| element.stream != VertexElement::END.stream).take(MOST + 1).collect())
}

fn get_declaration(this: &Object<VertexDeclaration9>, out: Out<VertexElement>, count: Out<u32>) -> Result<()> {
    let elements = this.handle().get_declaration();
    count.set(elements.len() as u32)?;
    // SAFETY: the application must have room for all of them; Direct3D does not read `count`.
    if out.is_null() { Ok(()) } else { unsafe { out.set_slice(elements) } }
}
