//! Assembling, compiling and preprocessing.

use std::sync::LazyLock;

use d3d_shader_translate::Assembler;
use d3d_wgpu::{Error, HResult, Result};
use d3dx::error::D3DXERR_INVALIDDATA;
use d3dx::shader::{Compiled, Library};

use super::include::{IncludePointer, Macros, Text, text_buffer, text_exports, with_messages};
use super::table::Table;
use crate::com::*;
use crate::d3dx::buffer::Buffer;
use crate::d3dx::exports;
use crate::d3dx::text::{Wide, string};

const SKIP_VALIDATION: u32 = 2;

/// The compiler is loaded only when a result is missing.
#[cfg(not(target_family = "wasm"))]
static LIBRARY: LazyLock<Library> = LazyLock::new(|| {
    use std::path::PathBuf;

    let beside_program =
        || Some(std::env::current_exe().ok()?.with_file_name("compiled-shaders")).filter(|f| f.is_dir());
    let named = std::env::var_os("D3D_WGPU_COMPILED_SHADERS").filter(|folder| !folder.is_empty()).map(PathBuf::from);
    let library = Library::new().compiler(d3d_hlsl_compiler::system);
    named.or_else(beside_program).into_iter().fold(library, Library::folder)
});

#[cfg(target_family = "wasm")]
static LIBRARY: LazyLock<Library> = LazyLock::new(crate::runtime::page::files::compiled_shaders);

pub(in crate::d3dx) fn compile(
    mut text: Text,
    macros: Macros,
    entry: &str,
    profile: &str,
    flags: u32,
) -> Result<Compiled> {
    d3dx::shader::compile_shader(&LIBRARY, text.source(macros)?, entry, profile, flags)
}

/// Hands bytes to the application, which may have asked only whether they can be made.
fn give(out: Interface, bytes: &[u8]) {
    out.set_optional((!out.is_null()).then(|| Buffer::create(bytes).into_raw()));
}

fn bad_text(refusal: d3d_shader_translate::Error) -> Error {
    Error::new(D3DXERR_INVALIDDATA, refusal.to_string())
}

fn compile_shader(
    text: Result<Text>,
    macros: Macros,
    [entry, profile]: [In<u8>; 2],
    flags: u32,
    [code, messages]: [Interface; 2],
    table: Option<Interface>,
) -> Result<()> {
    [code].into_iter().chain(table).for_each(|out| out.set_optional(None));
    with_messages(messages, || {
        let compiled = compile(text?, macros, &string(entry).unwrap_or_default(), &string(profile)?, flags)?;
        if let Some(table) = table.filter(|table| !table.is_null()) {
            table.give(Table::create(&compiled.bytecode).ok())?;
        }
        give(code, &compiled.bytecode);
        Ok(compiled.warnings)
    })
}

fn preprocess(text: Result<Text>, macros: Macros, result: Interface, messages: Interface) -> Result<()> {
    with_messages(messages, || {
        let result = result.cleared()?;
        let text =
            text?.source(macros)?.preprocess().map_err(|refusal| Error::new(HResult::E_FAIL, refusal.to_string()))?;
        result.give(text_buffer(&text)).map(|()| String::new())
    })
}

text_exports! {
    D3DXAssembleShader D3DXAssembleShaderFromFileA D3DXAssembleShaderFromFileW
    D3DXAssembleShaderFromResourceA D3DXAssembleShaderFromResourceW
    (; macros: Macros, include: IncludePointer, flags: u32, code: Interface, messages: Interface)
    with include, |text| with_messages(messages, || {
        code.set_optional(None);
        let assembler = Assembler::new().skip_validation(flags & SKIP_VALIDATION != 0);
        give(code, &assembler.assemble(text?.source(macros)?).map_err(bad_text)?);
        Ok(String::new())
    })
}

text_exports! {
    D3DX8AssembleShader D3DX8AssembleShaderFromFileA D3DX8AssembleShaderFromFileW
    D3DX8AssembleShaderFromResourceA D3DX8AssembleShaderFromResourceW
    (; flags: u32, constants: Interface, code: Interface, messages: Interface)
    with IncludePointer::NONE, |text| with_messages(messages, || {
        [code, constants].into_iter().for_each(|out| out.set_optional(None));
        let assembler = Assembler::new().skip_validation(flags & SKIP_VALIDATION != 0);
        let (bytecode, declaration) = assembler.assemble_for_direct3d8(text?.plain_source()).map_err(bad_text)?;
        give(code, &bytecode);
        give(constants, bytemuck::cast_slice(&declaration));
        Ok(String::new())
    })
}

text_exports! {
    D3DXCompileShader D3DXCompileShaderFromFileA D3DXCompileShaderFromFileW
    D3DXCompileShaderFromResourceA D3DXCompileShaderFromResourceW
    (; macros: Macros, include: IncludePointer, entry: In<u8>, profile: In<u8>, flags: u32, code: Interface,
        messages: Interface, table: Interface)
    with include, |text| compile_shader(text, macros, [entry, profile], flags, [code, messages], Some(table))
}

text_exports! {
    D3DXPreprocessShader D3DXPreprocessShaderFromFileA D3DXPreprocessShaderFromFileW
    D3DXPreprocessShaderFromResourceA D3DXPreprocessShaderFromResourceW
    (; macros: Macros, include: IncludePointer, result: Interface, messages: Interface)
    with include, |text| preprocess(text, macros, result, messages)
}

fn named_text<'call>(data: In<u8>, size: usize, name: In<u8>, include: IncludePointer) -> Result<Text<'call>> {
    Text::named(data, size, &string(name).unwrap_or_else(|_| "memory".into()), include)
}

exports! {
    fn D3DCompile(
        data: In<u8>, size: usize, name: In<u8>, macros: Macros, include: IncludePointer, entry: In<u8>,
        profile: In<u8>, flags: u32, _effect_flags: u32, code: Interface, messages: Interface,
    ) {
        compile_shader(named_text(data, size, name, include), macros, [entry, profile], flags, [code, messages], None)
    }

    fn D3DCompileFromFile(
        name: In<Wide>, macros: Macros, include: IncludePointer, entry: In<u8>, profile: In<u8>, flags: u32,
        _effect_flags: u32, code: Interface, messages: Interface,
    ) {
        let text = Text::file(name, IncludePointer::NONE).map(|text| text.including(include));
        compile_shader(text, macros, [entry, profile], flags, [code, messages], None)
    }

    fn D3D10CompileShader(
        data: In<u8>, size: usize, name: In<u8>, macros: Macros, include: IncludePointer, entry: In<u8>,
        profile: In<u8>, flags: u32, code: Interface, messages: Interface,
    ) {
        compile_shader(named_text(data, size, name, include), macros, [entry, profile], flags, [code, messages], None)
    }

    fn D3DPreprocess(
        data: In<u8>, size: usize, name: In<u8>, macros: Macros, include: IncludePointer, result: Interface,
        messages: Interface,
    ) {
        preprocess(named_text(data, size, name, include), macros, result, messages)
    }
}
