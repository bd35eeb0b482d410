//! The DXBC container: a directory of tagged chunks.

use super::malformed;
use crate::Error;

/// The longest name that is read. Entries can share one name, so this keeps memory in line with the input.
const MAX_NAME: usize = 256;

/// Reads a part of the input, and knows where that part lies for the sake of errors.
#[derive(Clone, Copy)]
pub(super) struct Reader<'a> {
    bytes: &'a [u8],
    start: usize,
    what: &'static str,
}

impl<'a> Reader<'a> {
    /// Where the next byte lies in the input.
    pub fn offset(&self) -> usize {
        self.start
    }

    /// How many bytes are left.
    pub fn remaining(&self) -> usize {
        self.bytes.len()
    }

    /// Splits off the next `length` bytes, which errors call `what`.
    pub fn take(&mut self, length: usize, what: &'static str) -> Result<Self, Error> {
        let Some((bytes, rest)) = self.bytes.split_at_checked(length) else {
            let cause = format!("{what} needs {length} bytes, but {} has {} left", self.what, self.bytes.len());
            return Err(malformed(self.start, cause));
        };
        let part = Self { bytes, start: self.start, what };
        (self.bytes, self.start) = (rest, self.start + length);
        Ok(part)
    }

    /// What follows the next `offset` bytes.
    pub fn at(mut self, offset: u32) -> Result<Self, Error> {
        self.take(offset as usize, "an offset").map(|_| self)
    }

    /// The next little-endian word.
    pub fn word(&mut self) -> Result<u32, Error> {
        let Some((word, rest)) = self.bytes.split_first_chunk() else {
            return Err(malformed(self.start, format!("{} ends too soon", self.what)));
        };
        (self.bytes, self.start) = (rest, self.start + 4);
        Ok(u32::from_le_bytes(*word))
    }

    /// The next `N` words.
    pub fn words<const N: usize>(&mut self) -> Result<[u32; N], Error> {
        let mut words = [0; N];
        for word in &mut words {
            *word = self.word()?;
        }
        Ok(words)
    }

    /// The zero-terminated name at `offset`.
    pub fn name(self, offset: u32) -> Result<String, Error> {
        let rest = self.at(offset)?;
        match rest.bytes.iter().take(MAX_NAME + 1).position(|&byte| byte == 0) {
            Some(length) => Ok(String::from_utf8_lossy(&rest.bytes[..length]).into_owned()),
            None => Err(malformed(rest.start, format!("a name does not end within {MAX_NAME} bytes"))),
        }
    }
}

/// A container whose chunks all lie inside it.
pub(super) struct Container<'a> {
    byte_len: usize,
    chunks: Vec<([u8; 4], Reader<'a>)>,
}

impl<'a> Container<'a> {
    /// Reads the directory. The checksum is not checked, so that patched shaders load.
    pub fn parse(bytes: &'a [u8]) -> Result<Self, Error> {
        let mut input = Reader { bytes, start: 0, what: "the input" };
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
