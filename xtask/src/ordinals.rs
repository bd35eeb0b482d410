//! Gives the DLLs' exports the numbers that they have on Windows, since games and mods call some by number.
//!
//! The linker numbers them by name, and the three DLLs are copies of one, so each is renumbered afterwards.

use std::fs;
use std::path::Path;

use anyhow::{Context, Result, bail};
use object::FileKind;
use object::read::pe::{ExportTable, PeFile32, PeFile64};

/// A library, its first number, and the exports from there on. The others follow those. No lower number exists: on
/// Windows they are shims without a name, for which games expect null.
const ORDINALS: [(&str, u32, &[&str]); 3] = [
    ("d3d8.dll", 2, &["ValidatePixelShader", "ValidateVertexShader", "DebugSetMute", "Direct3DCreate8"]),
    (
        "d3d9.dll",
        24,
        &[
            "Direct3DShaderValidatorCreate9",
            "PSGPError",
            "PSGPSampleTexture",
            "D3DPERF_BeginEvent",
            "D3DPERF_EndEvent",
            "D3DPERF_GetStatus",
            "D3DPERF_QueryRepeatFrame",
            "D3DPERF_SetMarker",
            "D3DPERF_SetOptions",
            "D3DPERF_SetRegion",
            "DebugSetLevel",
            "DebugSetMute",
            "Direct3D9EnableMaximizedWindowedModeShim",
            "Direct3DCreate9",
            "Direct3DCreate9Ex",
        ],
    ),
    ("dxgi.dll", 9, &["CreateDXGIFactory", "CreateDXGIFactory1", "CreateDXGIFactory2"]),
];

pub fn renumber(library: &Path) -> Result<()> {
    let known = ORDINALS.into_iter().find(|(name, ..)| library.ends_with(name));
    let (_, base, numbered) = known.with_context(|| format!("{} has no ordinals", library.display()))?;
    let original = fs::read(library)?;
    let table = export_table(&original)?;
    let mut exports = Vec::new();
    for (place, (pointer, index)) in table.name_iter().enumerate() {
        exports.push((table.name_from_pointer(pointer)?, table.address_by_index(index)?, place));
    }
    if let Some(missing) = numbered.iter().find(|name| !exports.iter().any(|export| export.0 == name.as_bytes())) {
        bail!("{} does not export {missing}", library.display());
    }
    exports.sort_by_key(|(name, ..)| numbered.iter().position(|it| it.as_bytes() == *name).unwrap_or(usize::MAX));

    let mut renumbered = original.clone();
    let mut replace = |field: &[u8], value: &[u8]| {
        renumbered[field.as_ptr().addr() - original.as_ptr().addr()..][..value.len()].copy_from_slice(value);
    };
    replace(object::bytes_of(&table.directory().base), &base.to_le_bytes());
    for (index, (_, address, place)) in (0_u16..).zip(exports) {
        replace(object::bytes_of(&table.addresses()[usize::from(index)]), &address.to_le_bytes());
        replace(object::bytes_of(&table.name_ordinals()[place]), &index.to_le_bytes());
    }
    Ok(fs::write(library, renumbered)?)
}

fn export_table(library: &[u8]) -> Result<ExportTable<'_>> {
    let table = match FileKind::parse(library)? {
        FileKind::Pe32 => PeFile32::parse(library)?.export_table()?,
        _ => PeFile64::parse(library)?.export_table()?,
    };
    table.context("the library exports nothing")
}
