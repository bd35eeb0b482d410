//! Reads the files that hold shaders.

/// The most that a compressed file may unpack to.
pub const LARGEST_UNPACKED: usize = 1 << 30;

#[derive(Clone, Copy)]
pub struct Reader<'a> {
    bytes: &'a [u8],
    offset: usize,
    what: &'static str,
}

impl<'a> Reader<'a> {
    /// Errors call the bytes `what`.
    pub fn new(bytes: &'a [u8], what: &'static str) -> Self {
        Self { bytes, offset: 0, what }
    }

    pub fn at(self, offset: usize) -> Self {
        Self { offset, ..self }
    }

    pub fn rest(&self) -> &'a [u8] {
        self.bytes.get(self.offset..).unwrap_or_default()
    }

    pub fn take(&mut self, size: usize) -> Result<&'a [u8], String> {
        let Self { offset, what, .. } = *self;
        let taken = self.rest().get(..size);
        let taken = taken.ok_or_else(|| format!("at byte {offset}: {what} ends before {size} more bytes"))?;
        self.offset += size;
        Ok(taken)
    }

    /// A little-endian number of `size` bytes.
    pub fn number(&mut self, size: usize) -> Result<usize, String> {
        Ok(self.take(size)?.iter().rev().fold(0, |number, &byte| number << 8 | usize::from(byte)))
    }

    pub fn word(&mut self) -> Result<usize, String> {
        self.number(4)
    }

    pub fn words<const N: usize>(&mut self) -> Result<[usize; N], String> {
        let mut words = [0; N];
        words.iter_mut().try_for_each(|slot| self.word().map(|word| *slot = word))?;
        Ok(words)
    }

    /// Bytes that follow their size.
    pub fn block(&mut self) -> Result<&'a [u8], String> {
        let size = self.word()?;
        self.take(size)
    }
}
