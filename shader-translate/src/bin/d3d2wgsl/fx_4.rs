//! Finds the shaders of model 4 in an effect of Direct3D 10 or of MonoGame.

use crate::reader::Reader;

/// The bytes of a container before its total size.
const CONTAINER_SIZE_OFFSET: usize = 24;

/// The data of an fx_4 effect, which is a container with one chunk; `None` if `bytes` are something else.
pub fn data(bytes: &[u8]) -> Option<Result<&[u8], String>> {
    let mut reader = Reader::new(bytes, "the effect").at(32);
    reader = reader.at({ reader }.word().ok()?);
    (bytes.starts_with(b"DXBC") && reader.take(4).ok()? == b"FX10").then(|| reader.block())
}

/// Each shader is a whole container among the effect's unaligned data, after a word that repeats its size.
pub fn shaders(data: &[u8]) -> Vec<&[u8]> {
    let reader = |bytes, offset| Reader::new(bytes, "the effect").at(offset);
    let mut shaders = Vec::new();
    let mut offset = 0;
    while let Some(rest) = data.get(offset + 4..) {
        let block = rest.starts_with(b"DXBC").then(|| reader(data, offset).block().ok()).flatten();
        let shader = block.filter(|block| reader(block, CONTAINER_SIZE_OFFSET).word() == Ok(block.len()));
        offset += 1 + shader.map_or(0, <[u8]>::len);
        shaders.extend(shader);
    }
    shaders
}
