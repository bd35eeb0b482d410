//! The DXBC container: a directory of tagged chunks.

use super::malformed;
use crate::Error;
use crate::reader::Reader;

/// A container whose chunks all lie inside it.
pub(super) struct Container<'a> {
    byte_len: usize,
    chunks: Vec<([u8; 4], Reader<'a>)>,
}

impl<'a> Container<'a> {
    /// Reads the directory. The checksum is not checked, so that patched shaders load.
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        let mut input = Reader::new(bytes, "the input");
        if !bytes.starts_with(b"DXBC") {
            return Err(malformed(0, "the input does not start with \"DXBC\""));
        }
        let [.., size, count] = { input }.words::<8>()?;
        let whole = input.take(size as usize, "the container")?;
        let mut directory = whole.at(32)?.take((count as usize).saturating_mul(4), "the list of chunks")?;
        let chunks = (0..count).map(|_| {
            let mut chunk = whole.at(directory.word()?)?;
            let [tag, size] = chunk.words()?;
            Ok((tag.to_le_bytes(), chunk.take(size as usize, "the chunk")?))
        });
        Ok(Self { byte_len: size as usize, chunks: chunks.collect::<Result<_, Error>>()? })
    }

    /// The size that the header gives.
    pub fn byte_len(&self) -> usize {
        self.byte_len
    }

    /// The first chunk with this tag.
    pub fn chunk(&self, tag: &[u8; 4]) -> Option<Reader<'a>> {
        self.chunks.iter().find(|(other, _)| other == tag).map(|(_, chunk)| *chunk)
    }

    /// The chunk with the tokens.
    pub fn code(&self) -> Result<Reader<'a>, Error> {
        if let Some(code) = self.chunk(b"SHDR").or_else(|| self.chunk(b"SHEX")) {
            return Ok(code);
        }
        let kinds = [
            (b"DXIL", "this is DXIL (shader model 6), for Direct3D 12: only up to shader model 4.1 can be translated"),
            (b"FX10", "this is a compiled effect (fx_4), not one shader: translate the shaders inside it"),
            (b"LIBF", "this is a shader library, not one shader: link it first"),
        ];
        Err(match kinds.into_iter().find(|(tag, _)| self.chunk(tag).is_some()) {
            Some((_, kind)) => Error::Unsupported(kind.into()),
            None => malformed(32, "the container has no code (no SHDR chunk)"),
        })
    }
}
