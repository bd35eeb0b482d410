//! Reads the arrays of a C header, as `fxc /Fh` writes them.

use crate::contents::is_compiled;

/// An array that holds bytecode.
pub struct Array<'a> {
    pub name: &'a str,
    pub bytes: Vec<u8>,
}

/// The arrays of bytes or dwords that begin as bytecode does. `code` has no comments.
pub fn arrays(code: &str) -> Result<Vec<Array<'_>>, String> {
    let mut arrays = Vec::new();
    let mut line = 1;
    let mut before = "";
    for piece in code.split('{') {
        let (list, closed) = piece.split_once('}').map_or((piece, false), |(list, _)| (list, true));
        if let Some(width) = element_width(list) {
            let name = array_name(before);
            if !closed {
                return Err(format!("line {line}: the array `{name}` is not closed; the header is cut short"));
            }
            arrays.push(Array { name, bytes: bytes_of(list, width, line)? });
        }
        line += piece.matches('\n').count();
        before = piece;
    }
    Ok(arrays)
}

/// The size of the list's elements, if it begins as bytecode does.
fn element_width(list: &str) -> Option<usize> {
    let first: Vec<u32> = list.split(',').take(4).map_while(number).collect();
    let bytes: Vec<u8> = first.iter().map_while(|&value| value.try_into().ok()).collect();
    if is_compiled(&bytes) { Some(1) } else { is_compiled(&first.first()?.to_le_bytes()).then_some(4) }
}

fn bytes_of(list: &str, width: usize, mut line: usize) -> Result<Vec<u8>, String> {
    let mut bytes = Vec::new();
    let list = list.trim_end();
    for item in list.strip_suffix(',').unwrap_or(list).split(',') {
        line += item.matches('\n').count();
        let Some(value) = number(item).filter(|&value| width == 4 || value <= 0xff) else {
            let expected = if width == 4 { "dword" } else { "byte" };
            return Err(format!("line {line}: expected a {expected} and a comma, found `{:.40}`", item.trim()));
        };
        bytes.extend_from_slice(&value.to_le_bytes()[..width]);
    }
    Ok(bytes)
}

/// The value of a C integer literal.
fn number(item: &str) -> Option<u32> {
    let digits = item.trim().trim_end_matches(['u', 'U', 'l', 'L']);
    match digits.strip_prefix("0x").or(digits.strip_prefix("0X")) {
        Some(hexadecimal) => u32::from_str_radix(hexadecimal, 16).ok(),
        None => u32::from_str_radix(digits, if digits.starts_with('0') { 8 } else { 10 }).ok(),
    }
}

/// The name in a declaration such as `const BYTE g_main[] =`.
fn array_name(before: &str) -> &str {
    let declaration = before.rsplit(';').next().unwrap_or(before);
    let declarator = declaration.rsplit_once('[').map_or(declaration, |(declarator, _)| declarator);
    let mut words = declarator.rsplit(|c: char| !c.is_ascii_alphanumeric() && c != '_');
    words.find(|word| !word.is_empty()).unwrap_or("array")
}
