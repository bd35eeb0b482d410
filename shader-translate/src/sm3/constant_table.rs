//! The names in a `CTAB` comment (`D3DXSHADER_CONSTANTTABLE`).

use super::register::Kind;

const ENTRY_SIZE: usize = 20;
/// Entries can share one name, so longer names would let memory grow with the square of the table.
const LONGEST_NAME: usize = 256;

/// A named run of registers.
#[derive(Debug)]
pub(super) struct Named {
    pub name: String,
    pub kind: Kind,
    pub first: u16,
    pub count: u16,
}

/// The table's entries. Direct3D itself never reads the table, so a damaged one is no error.
pub(super) fn parse(table: &[u8]) -> Option<Vec<Named>> {
    let (count, start) = (word(table, 12)?, word(table, 16)?);
    let entries = table.get(start..)?.get(..count.checked_mul(ENTRY_SIZE)?)?;
    entries.chunks_exact(ENTRY_SIZE).map(|entry| named(table, entry)).collect()
}

fn named(table: &[u8], entry: &[u8]) -> Option<Named> {
    let text = table.get(word(entry, 0)?..)?;
    let length = text.iter().take(LONGEST_NAME + 1).position(|&byte| byte == 0)?;
    let name = str::from_utf8(&text[..length]).ok().filter(|name| !name.contains(char::is_control))?;
    let kind = *[Kind::Boolean, Kind::Integer, Kind::Float, Kind::Sampler].get(usize::from(half(entry, 4)?))?;
    Some(Named { name: name.to_owned(), kind, first: half(entry, 6)?, count: half(entry, 8)? })
}

fn word(bytes: &[u8], offset: usize) -> Option<usize> {
    Some(u32::from_le_bytes(*bytes.get(offset..)?.first_chunk()?) as usize)
}

fn half(bytes: &[u8], offset: usize) -> Option<u16> {
    Some(u16::from_le_bytes(*bytes.get(offset..)?.first_chunk()?))
}
