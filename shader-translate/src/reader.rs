//! Reads little-endian files, with errors that say where.

use std::ops::Range;

use crate::Error;

/// The longest name that is read. Entries can share one name, so this keeps memory in line with the input.
const MAX_NAME: usize = 256;

/// Reads a part of the input, and knows where that part lies for the sake of errors.
#[derive(Clone, Copy)]
pub(crate) struct Reader<'a> {
    bytes: &'a [u8],
    start: usize,
    what: &'static str,
}

impl<'a> Reader<'a> {
    /// Reads the whole input, which errors call `what`.
    pub fn new(bytes: &'a [u8], what: &'static str) -> Self {
        Self { bytes, start: 0, what }
    }

    /// Reads a range of the input.
    pub fn part(input: &'a [u8], range: Range<usize>, what: &'static str) -> Self {
        Self { start: range.start, bytes: input.get(range).unwrap_or_default(), what }
    }

    /// An error at the next byte.
    pub fn error(&self, cause: impl Into<String>) -> Error {
        Error::Malformed { offset: self.start, cause: cause.into() }
    }

    /// The bytes that are left.
    pub fn bytes(&self) -> &'a [u8] {
        self.bytes
    }

    /// The words that are left.
    pub fn into_words(self) -> Vec<u32> {
        self.bytes.as_chunks().0.iter().copied().map(u32::from_le_bytes).collect()
    }

    /// Splits off bytes that follow their size, and skips their padding to a whole word.
    pub fn block(&mut self, what: &'static str) -> Result<Self, Error> {
        let size = self.word()? as usize;
        let block = self.take(size, what)?;
        self.take((size.wrapping_neg() % 4).min(self.remaining()), "padding")?;
        Ok(block)
    }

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
            return Err(self.error(cause));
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
            return Err(self.error(format!("{} ends too soon", self.what)));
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
            Some(length) => Ok(String::from_utf8_lossy(&rest.bytes[..length]).replace(char::is_control, "?")),
            None => Err(rest.error(format!("a name does not end within {MAX_NAME} bytes"))),
        }
    }
}

/// Bounds the memory that a parser takes. Entries that point to one another could multiply it without end.
pub(crate) struct Budget {
    spent: usize,
    limit: usize,
    what: &'static str,
}

impl Budget {
    pub fn new(limit: usize, what: &'static str) -> Self {
        Self { spent: 0, limit, what }
    }

    pub fn spend(&mut self, amount: usize) -> Result<(), Error> {
        self.spent = self.spent.saturating_add(amount);
        if self.spent > self.limit { Err(Error::Limit { what: self.what, limit: self.limit }) } else { Ok(()) }
    }
}
