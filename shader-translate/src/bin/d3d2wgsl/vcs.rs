//! The Source engine's `.vcs` files, which hold one shader for each combination of its switches.

use std::io::Read;

use d3d_shader_translate::legacy::FLOAT_SLOT;
use d3d_shader_translate::reflection::Stage;
use d3d_shader_translate::{Reflection, Shader};

use crate::reader::{LARGEST_UNPACKED, Reader};

const END: usize = u32::MAX as usize;
/// Valve's compiler makes blocks of at most 128 KB, unless one shader is larger.
const LARGEST_BLOCK: usize = 4 << 20;
const HEADER_BYTES: usize = 28;

pub struct Archive {
    pub dynamic_combos: usize,
    /// The texture coordinates that the engine interpolates at the centroid, one bit each.
    pub centroid_mask: usize,
    /// By static and dynamic combination.
    pub shaders: Vec<([usize; 2], Vec<u8>)>,
    /// Static combinations, each with the one whose shaders it uses.
    pub aliases: Vec<[usize; 2]>,
    unpacked: usize,
}

/// The file has no tag, so this goes by a header that agrees with what follows it.
pub fn is_vcs(bytes: &[u8]) -> bool {
    let Ok([version, _, dynamic, _, _, count, _, first, offset]) = Reader::new(bytes, "").words() else { return false };
    match version {
        4 => dynamic > 0 && (count == 0 || first >> 17 == 0x7fff),
        5 | 6 => dynamic > 0 && count > 0 && offset >= HEADER_BYTES + 8 * count,
        _ => false,
    }
}

pub fn read(bytes: &[u8]) -> Result<Archive, String> {
    let mut file = Reader::new(bytes, "the .vcs file");
    let [version, total, dynamic_combos, _flags, centroid_mask, count, _checksum] = file.words()?;
    let mut archive = Archive { dynamic_combos, centroid_mask, shaders: Vec::new(), aliases: Vec::new(), unpacked: 0 };
    if version == 4 {
        let reference = file.take(count)?;
        for combo in 0..total {
            let [offset, size] = file.words()?;
            if offset != END {
                let stored = file.at(offset).take(size)?;
                let bytecode = if reference.is_empty() { stored.to_vec() } else { patched(reference, stored)? };
                archive.spend(bytecode.len())?;
                archive.shaders.push(([combo / dynamic_combos, combo % dynamic_combos], bytecode));
            }
        }
        return Ok(archive);
    }
    let records = (0..count).map(|_| file.words()).collect::<Result<Vec<_>, _>>()?;
    if version == 6 {
        archive.aliases = (0..file.word()?).map(|_| file.words()).collect::<Result<_, _>>()?;
    }
    for [combo, offset] in records.into_iter().filter(|[combo, _]| *combo != END) {
        archive.read_static_combo(combo, file.at(offset))?;
    }
    Ok(archive)
}

impl Archive {
    fn spend(&mut self, bytes: usize) -> Result<(), String> {
        /// So that empty entries count too.
        const OVERHEAD: usize = 256;
        self.unpacked += bytes + OVERHEAD;
        if self.unpacked > LARGEST_UNPACKED {
            return Err(format!("the .vcs file unpacks to more than the limit of {LARGEST_UNPACKED} bytes"));
        }
        Ok(())
    }

    fn read_static_combo(&mut self, combo: usize, mut file: Reader) -> Result<(), String> {
        loop {
            let header = file.word()?;
            if header == END {
                return Ok(());
            }
            let block = unpack(header >> 30, file.take(header & 0x3fff_ffff)?)?;
            self.spend(block.len())?;
            let mut block = Reader::new(&block, "a block of the .vcs file");
            while !block.rest().is_empty() {
                // Version 5 numbers the shaders through the whole file.
                let dynamic = block.word()? % self.dynamic_combos;
                self.spend(0)?;
                self.shaders.push(([combo, dynamic], block.block()?.to_vec()));
            }
        }
    }
}

fn unpack(method: usize, packed: &[u8]) -> Result<Vec<u8>, String> {
    let mut block = Vec::new();
    match method {
        0 => {
            let mut decoder = bzip2::read::BzDecoder::new(packed).take(LARGEST_BLOCK as u64);
            decoder.read_to_end(&mut block).map_err(|error| format!("bad bzip2 data: {error}"))?;
        }
        1 => {
            let mut packed = Reader::new(packed, "a block of the .vcs file");
            let [_tag, size, _packed_size] = packed.words()?;
            if size > LARGEST_BLOCK {
                return Err(format!("a block of the .vcs file has {size} bytes; the limit is {LARGEST_BLOCK}"));
            }
            let unpacked_size = lzma_rs::decompress::UnpackedSize::UseProvided(Some(size as u64));
            let options = lzma_rs::decompress::Options { unpacked_size, ..Default::default() };
            lzma_rs::lzma_decompress_with_options(&mut packed.rest(), &mut block, &options)
                .map_err(|error| format!("bad LZMA data: {error}"))?;
        }
        2 => block.extend(packed),
        _ => return Err("a block of the .vcs file is compressed in an unknown way".into()),
    }
    Ok(block)
}

/// The engine keeps (0, 1, 2, 0.5) in every vertex shader's `c0`, and the compiler reads it there without a name.
pub fn with_standard_constant(bytecode: Vec<u8>) -> Vec<u8> {
    const DEF: u32 = 81;
    const C0: u32 = 0xa000_0000;
    let Ok(shader) = Shader::parse(&bytecode) else { return bytecode };
    let Reflection { stage, model, variables, .. } = shader.reflection();
    let is_named = variables.iter().any(|variable| (variable.slot, variable.offset) == (FLOAT_SLOT, 0));
    let is_read = || shader.disassemble().split([' ', ',', '.', '-', '\n']).any(|word| word == "c0");
    if *stage != Stage::Vertex || model.0 > 3 || is_named || !is_read() {
        return bytecode;
    }
    let instruction = [if model.0 > 1 { DEF | 5 << 24 } else { DEF }, C0 | 0xf << 16];
    let tokens = instruction.into_iter().chain([0.0, 1.0, 2.0, 0.5].map(f32::to_bits));
    // A definition of the shader's own comes later, and wins.
    [&bytecode[..4], &tokens.flat_map(u32::to_le_bytes).collect::<Vec<_>>(), &bytecode[4..]].concat()
}

/// Version 4 stores each shader as runs of its own bytes and of a reference shader's.
fn patched(reference: &[u8], difference: &[u8]) -> Result<Vec<u8>, String> {
    let mut runs = Reader::new(difference, "a shader of the .vcs file");
    let (mut bytecode, mut position) = (Vec::new(), 0_usize);
    while !runs.rest().is_empty() && bytecode.len() <= LARGEST_BLOCK {
        // A run of the reference has a length, and a signed step from the end of the last such run.
        let (length, step) = match runs.number(1)? {
            0 => (runs.number(2)?, Some(runs.number(2)? as i16)),
            length @ ..0x80 => (length, None),
            0x80 => match runs.number(1)? {
                0 => (runs.number(3)?, None),
                length => (length, Some(runs.number(2)? as i16)),
            },
            code => (code & 0x7f, Some((runs.number(1)? as i8).into())),
        };
        let Some(step) = step else {
            bytecode.extend(runs.take(length)?);
            continue;
        };
        position = position.wrapping_add_signed(step.into());
        bytecode.extend(Reader::new(reference, "the .vcs file's reference shader").at(position).take(length)?);
        position += length;
    }
    Ok(bytecode)
}
