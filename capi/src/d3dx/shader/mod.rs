//! Shaders: what their bytecode says, and the parts that effects share.

pub(super) mod compile;
pub(super) mod handles;
pub(super) mod include;
mod table;

use d3d_shader_translate::{find_comment, words_to_skip};
use d3d_wgpu::d3d9::Matrix;
use d3d_wgpu::{Error, HResult, Result};
use d3dx::error::D3DXERR_INVALIDDATA;
use d3dx::shader::{Semantic, disassemble_shader, get_shader_input_semantics, get_shader_output_semantics};

use self::include::text_buffer;
use self::table::Table;
use super::exports;
use crate::com::*;
use crate::d3d9::INVALID_CALL;
use crate::d3d9::device::Device9;

/// The tokens up to the end token.
fn tokens(function: In<u32>) -> Result<Vec<u32>> {
    let (mut tokens, mut data) = (Vec::new(), 0);
    // SAFETY: the loop stops at the end token.
    for token in unsafe { function.elements() }? {
        tokens.push(token);
        data = match (data, token) {
            (0, 0xffff) => break,
            (0, _) => words_to_skip(token),
            _ => data - 1,
        };
    }
    Ok(tokens)
}

/// Nothing past the first token is read unless that is a version.
fn bytecode(function: In<u32>) -> Result<Vec<u8>> {
    if let Err(d3d_shader_translate::Error::Malformed { offset: 0, cause }) =
        find_comment(&function.get()?.to_le_bytes(), [0; 4])
    {
        return Err(Error::new(D3DXERR_INVALIDDATA, cause));
    }
    Ok(bytemuck::pod_collect_to_vec(&tokens(function)?))
}

/// Where the data of a comment lies in the application's own bytecode.
fn comment(function: In<u32>, tag: [u8; 4]) -> Result<Option<(usize, Vec<u8>)>> {
    let bytes = bytecode(function)?;
    let found = find_comment(&bytes, tag).map_err(|refusal| Error::new(D3DXERR_INVALIDDATA, refusal.to_string()))?;
    Ok(found.map(|range| (function.address() + range.start, bytes[range].to_vec())))
}

fn give_list<T: bytemuck::Pod>(items: &[T], list: Out<T>, count: Out<u32>) -> Result<()> {
    count.set_optional(items.len() as u32);
    // SAFETY: the application must have room for all of them.
    if list.is_null() { Ok(()) } else { unsafe { list.set_slice(items) } }
}

pub(super) fn transposed(matrix: &Matrix) -> Matrix {
    std::array::from_fn(|row| matrix.map(|column| column[row]))
}

/// The matrices behind an array of pointers.
pub(super) fn gather(pointers: In<In<Matrix>>, count: u32) -> Result<Vec<Matrix>> {
    // SAFETY: the application gives the length of its array.
    unsafe { pointers.slice(count as usize) }?.iter().map(|pointer| pointer.get()).collect()
}

exports! {
    fn D3DXGetShaderConstantTable(function: In<u32>, table: Interface) {
        table.cleared()?.give(Table::create(&bytecode(function)?)?)
    }

    fn D3DXGetShaderConstantTableEx(function: In<u32>, _flags: u32, table: Interface) {
        table.cleared()?.give(Table::create(&bytecode(function)?)?)
    }

    fn D3DXGetShaderInputSemantics(function: In<u32>, semantics: Out<Semantic>, count: Out<u32>) {
        give_list(&get_shader_input_semantics(&bytecode(function)?)?, semantics, count)
    }

    fn D3DXGetShaderOutputSemantics(function: In<u32>, semantics: Out<Semantic>, count: Out<u32>) {
        give_list(&get_shader_output_semantics(&bytecode(function)?)?, semantics, count)
    }

    fn D3DXGetShaderSamplers(function: In<u32>, names: Out<usize>, count: Out<u32>) {
        count.set_optional(0);
        let (start, table) = comment(function, *b"CTAB")?.unwrap_or_default();
        // The names must outlive the call, so they point into the application's bytecode.
        let address = |name: String| {
            let terminated = [name.as_bytes(), b"\0"].concat();
            table.windows(terminated.len()).position(|text| text == terminated).map_or(0, |offset| start + offset)
        };
        let samplers = d3dx::shader::get_shader_samplers(&bytecode(function)?)?;
        give_list(&samplers.into_iter().map(address).collect::<Vec<_>>(), names, count)
    }

    fn D3DXDisassembleShader(function: In<u32>, _as_html: Bool, comments: In<u8>, text: Interface) {
        let heading = super::text::string(comments).map(|comments| format!("// {comments}\n")).unwrap_or_default();
        text.cleared()?.give(text_buffer((heading + &disassemble_shader(&bytecode(function)?)?).as_bytes()))
    }
}

#[unsafe(no_mangle)]
extern "system" fn D3DXFindShaderComment(function: In<u32>, tag: u32, data: Out<usize>, size: Out<u32>) -> u32 {
    guard("D3DXFindShaderComment", INVALID_CALL, || {
        let found = comment(function, tag.to_le_bytes());
        let (start, length) = found.iter().flatten().next().map_or((0, 0), |(start, bytes)| (*start, bytes.len()));
        data.set_optional(start);
        size.set_optional(length as u32);
        Ok(if found?.is_some() { HResult::S_OK } else { HResult::S_FALSE })
    })
}

#[unsafe(no_mangle)]
extern "system" fn D3DXGetShaderSize(function: In<u32>) -> u32 {
    tokens(function).map_or(0, |tokens| 4 * tokens.len() as u32)
}

#[unsafe(no_mangle)]
extern "system" fn D3DXGetShaderVersion(function: In<u32>) -> u32 {
    function.optional().unwrap_or(0)
}

/// Every device has shader model 3.
fn profile(device: Ptr<Device9>, name: &'static std::ffi::CStr) -> usize {
    device.as_unknown().map_or(0, |_| name.as_ptr().expose_provenance())
}

#[unsafe(no_mangle)]
extern "system" fn D3DXGetVertexShaderProfile(device: Ptr<Device9>) -> usize {
    profile(device, c"vs_3_0")
}

#[unsafe(no_mangle)]
extern "system" fn D3DXGetPixelShaderProfile(device: Ptr<Device9>) -> usize {
    profile(device, c"ps_3_0")
}

/// The device behind an argument that must not be null.
pub(super) fn device<'call>(pointer: Ptr<Device9>) -> Result<&'call Object<Device9>> {
    pointer.optional()?.ok_or_else(|| crate::d3d9::invalid("the device is null"))
}
