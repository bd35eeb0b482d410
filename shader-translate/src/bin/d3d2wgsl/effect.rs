//! Finds the shaders in a compiled effect.

use d3d_shader_translate::Shader;
use d3d_shader_translate::reflection::Stage;

use crate::contents::has_version_token;

const FX_2_TAG: [u8; 4] = 0xfeff_0901_u32.to_le_bytes();
/// XNA puts a block of its own in front of an fx_2_0 effect.
const XNA_TAG: [u8; 4] = 0xbcf0_0bcf_u32.to_le_bytes();
/// The bytes of a container before its total size.
const CONTAINER_SIZE_OFFSET: usize = 24;

pub fn is_fx_2(bytes: &[u8]) -> bool {
    bytes.starts_with(&FX_2_TAG) || bytes.starts_with(&XNA_TAG)
}

/// The shaders of an effect, in the file's order; `None` if `bytes` are no effect.
pub fn shaders(bytes: &[u8]) -> Option<Result<Vec<&[u8]>, String>> {
    if is_fx_2(bytes) {
        return Some(fx_2_shaders(Reader { bytes, offset: 0 }));
    }
    // An fx_4 effect is a container with one chunk.
    let mut reader = Reader { bytes, offset: 32 };
    reader.offset = reader.word().ok()?;
    (bytes.starts_with(b"DXBC") && reader.take(4).ok()? == b"FX10").then(|| reader.block().map(fx_4_shaders))
}

/// What goes in the name of a shader's output to show its stage.
pub fn stage_suffix(bytecode: &[u8]) -> &'static str {
    match Shader::parse(bytecode).map(|shader| shader.reflection().stage) {
        Ok(Stage::Vertex) => ".vs",
        Ok(Stage::Pixel) => ".ps",
        Ok(Stage::Geometry) => ".gs",
        _ => "",
    }
}

/// Walks past the parameters and techniques to the objects, of which some are shaders.
fn fx_2_shaders(mut reader: Reader<'_>) -> Result<Vec<&[u8]>, String> {
    if reader.take(4)? == XNA_TAG {
        reader.offset = reader.word()?;
        reader.skip_words(1)?;
    }
    reader.block()?;
    let [parameters, techniques, _, _] = reader.words()?;
    for _ in 0..parameters {
        let [_type, _value, _flags, annotations] = reader.words()?;
        reader.skip_words(annotations.saturating_mul(2))?;
    }
    for _ in 0..techniques {
        let [_name, annotations, passes] = reader.words()?;
        reader.skip_words(annotations.saturating_mul(2))?;
        for _ in 0..passes {
            let [_name, annotations, states] = reader.words()?;
            reader.skip_words(annotations.saturating_mul(2))?;
            reader.skip_words(states.saturating_mul(4))?;
        }
    }

    let [parameter_objects, state_objects] = reader.words()?;
    let mut shaders = Vec::new();
    for (count, header_words) in [(parameter_objects, 1), (state_objects, 5)] {
        for _ in 0..count {
            reader.skip_words(header_words)?;
            shaders.extend(Some(reader.block()?).filter(|object| has_version_token(object)));
            reader.offset = reader.offset.next_multiple_of(4);
        }
    }
    Ok(shaders)
}

/// Each shader is a whole container among the effect's unaligned data, after a word that repeats its size.
fn fx_4_shaders(chunk: &[u8]) -> Vec<&[u8]> {
    let mut shaders = Vec::new();
    let mut offset = 0;
    while offset < chunk.len() {
        let block = Reader { bytes: chunk, offset }.block_if(b"DXBC");
        let size = |block| Reader { bytes: block, offset: CONTAINER_SIZE_OFFSET }.word();
        let shader = block.filter(|block| size(block) == Ok(block.len()));
        offset += 1 + shader.map_or(0, <[u8]>::len);
        shaders.extend(shader);
    }
    shaders
}

struct Reader<'a> {
    bytes: &'a [u8],
    offset: usize,
}

impl<'a> Reader<'a> {
    fn take(&mut self, size: usize) -> Result<&'a [u8], String> {
        let taken = self.bytes.get(self.offset..).and_then(|rest| rest.get(..size));
        let taken =
            taken.ok_or_else(|| format!("at byte {}: the effect ends before {size} more bytes", self.offset))?;
        self.offset += size;
        Ok(taken)
    }

    fn word(&mut self) -> Result<usize, String> {
        Ok(self.take(4)?.iter().rev().fold(0, |word, &byte| word << 8 | usize::from(byte)))
    }

    fn words<const N: usize>(&mut self) -> Result<[usize; N], String> {
        let mut words = [0; N];
        for word in &mut words {
            *word = self.word()?;
        }
        Ok(words)
    }

    fn skip_words(&mut self, count: usize) -> Result<(), String> {
        self.take(count.saturating_mul(4)).map(drop)
    }

    /// Bytes that follow their size.
    fn block(&mut self) -> Result<&'a [u8], String> {
        let size = self.word()?;
        self.take(size)
    }

    fn block_if(&mut self, tag: &[u8]) -> Option<&'a [u8]> {
        self.bytes.get(self.offset + 4..)?.starts_with(tag).then(|| self.block().ok())?
    }
}
