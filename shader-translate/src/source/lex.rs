//! Splits text into the preprocessor's tokens.
//!
//! Each byte becomes the character of the same number, so that strings in any code page come out as they went in.

use std::rc::Rc;

use crate::Error;

/// Which language a text is in.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Dialect {
    Hlsl,
    /// `;` also starts a comment.
    Assembly,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Kind {
    Word,
    Number,
    String,
    Symbol,
    /// A whole `#pragma` line, for the compiler.
    Pragma,
}

#[derive(Clone, Debug)]
pub(crate) struct Token {
    pub kind: Kind,
    pub text: Rc<str>,
    pub file: Rc<str>,
    pub line: u32,
    /// Whether white space comes before it.
    pub spaced: bool,
    pub starts_line: bool,
    /// Whether it names a macro inside that macro's own expansion, where it stays a plain word for good.
    pub inert: bool,
}

impl Token {
    pub fn is(&self, text: &str) -> bool {
        &*self.text == text
    }

    /// An error on this token's line.
    pub fn error(&self, cause: impl AsRef<str>) -> Error {
        Error::Text { file: to_unicode(&self.file), line: self.line, cause: to_unicode(cause.as_ref()) }
    }

    /// Another token in this one's place.
    pub fn replaced(&self, kind: Kind, text: impl Into<Rc<str>>) -> Self {
        Self { kind, text: text.into(), inert: false, ..self.clone() }
    }
}

pub(super) fn from_bytes(bytes: &[u8]) -> String {
    bytes.iter().copied().map(char::from).collect()
}

pub(super) fn to_bytes(text: &str) -> Vec<u8> {
    text.chars().map(|character| character as u8).collect()
}

pub(super) fn to_unicode(text: &str) -> String {
    String::from_utf8_lossy(&to_bytes(text)).into_owned()
}

pub(super) fn quoted(text: &str) -> String {
    format!("\"{}\"", text.replace('\\', "\\\\").replace('"', "\\\""))
}

/// The tokens' text, spaced as it was written.
pub(super) fn spelling(tokens: &[Token]) -> String {
    let parts = tokens.iter().flat_map(|token| [if token.spaced { " " } else { "" }, &token.text]);
    parts.collect::<String>().trim_start().to_owned()
}

/// The value of a decimal, octal or hexadecimal integer, which may have C's suffixes.
pub(crate) fn integer(text: &str) -> Option<i64> {
    let digits = text.trim_end_matches(['u', 'U', 'l', 'L']);
    let (digits, radix) = match digits.as_bytes() {
        [b'0', b'x' | b'X', ..] => (&digits[2..], 16),
        [b'0', ..] => (digits, 8),
        _ => (digits, 10),
    };
    u64::from_str_radix(digits, radix).ok().map(u64::cast_signed)
}

/// The file's bytes in UTF-8 or a code page, up to the zero or Ctrl-Z with which old tools end a text.
fn narrow(bytes: &[u8]) -> Vec<u8> {
    let utf16 = |unit: fn([u8; 2]) -> u16| {
        String::from_utf16_lossy(&bytes.as_chunks().0.iter().copied().map(unit).collect::<Vec<_>>()).into_bytes()
    };
    let text = match bytes {
        [0xff, 0xfe, ..] | [1..=0x7f, 0, 1..=0x7f, 0, ..] => utf16(u16::from_le_bytes),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, 0, 1..=0x7f, ..] => utf16(u16::from_be_bytes),
        _ => bytes.to_vec(),
    };
    let text = text.strip_prefix("\u{feff}".as_bytes()).unwrap_or(&text);
    text.iter().copied().take_while(|byte| !matches!(byte, 0 | 0x1a)).collect()
}

/// The bytes with `\n` for every line end and with continued lines joined, and where each of the file's lines starts.
fn join_lines(mut rest: &[u8]) -> (Vec<u8>, Vec<usize>) {
    let (mut joined, mut starts) = (Vec::with_capacity(rest.len()), vec![0]);
    while let Some(end) = rest.iter().position(|byte| matches!(byte, b'\r' | b'\n')) {
        match rest[..end].strip_suffix(b"\\") {
            Some(line) => joined.extend(line),
            None => joined.extend(rest[..end].iter().chain(b"\n")),
        }
        starts.push(joined.len());
        // A file that went through two conversions to Windows' line ends has two carriage returns.
        let ends: [&[u8]; 2] = [b"\r\r\n", b"\r\n"];
        rest = &rest[end + ends.iter().find(|ending| rest[end..].starts_with(ending)).map_or(1, |e| e.len())..];
    }
    joined.extend(rest);
    (joined, starts)
}

pub(super) fn lex(bytes: &[u8], file: &Rc<str>, dialect: Dialect) -> Result<Vec<Token>, Error> {
    let (text, line_starts) = join_lines(&narrow(bytes));
    let mut tokens = Vec::new();
    let (mut at, mut spaced, mut starts_line) = (0, true, true);
    while at < text.len() {
        let rest = &text[at..];
        let line = || line_starts.partition_point(|start| *start <= at) as u32;
        let to_line_end = || rest.iter().position(|byte| *byte == b'\n').unwrap_or(rest.len());
        let (kind, length) = match rest {
            [b'/', b'/', ..] => (None, to_line_end()),
            [b';', ..] if dialect == Dialect::Assembly => (None, to_line_end()),
            [b'/', b'*', comment @ ..] => match comment.windows(2).position(|pair| pair == b"*/") {
                Some(end) => (None, end + 4),
                None => {
                    let cause = "a comment starts here with `/*` and never ends".into();
                    return Err(Error::Text { file: to_unicode(file), line: line(), cause });
                }
            },
            // Text that was copied from a web page has no-break spaces.
            [0xc2, 0xa0, ..] => (None, 2),
            [b'\t'..=b'\r' | b' ' | 0xa0, ..] => (None, 1),
            [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..] => (Some(Kind::Number), number_length(rest)),
            [first, ..] if is_word(*first) => (Some(Kind::Word), rest.iter().take_while(|b| is_word(**b)).count()),
            [b'"', ..] => (Some(Kind::String), string_length(rest)),
            [b'#', b'#', ..] | [b'&', b'&', ..] | [b'|', b'|', ..] | [b'<', b'<', ..] | [b'>', b'>', ..] => {
                (Some(Kind::Symbol), 2)
            }
            [b'=' | b'!' | b'<' | b'>', b'=', ..] => (Some(Kind::Symbol), 2),
            _ => (Some(Kind::Symbol), 1),
        };
        if let Some(kind) = kind {
            let text = from_bytes(&rest[..length]).into();
            tokens.push(Token { kind, text, file: file.clone(), line: line(), spaced, starts_line, inert: false });
        }
        spaced = kind.is_none();
        starts_line = spaced && (starts_line || rest[0] == b'\n');
        at += length;
    }
    Ok(tokens)
}

fn is_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// A number takes in whatever could belong to one, such as the rest of `1e-3f` or `1.#INF`.
fn number_length(text: &[u8]) -> usize {
    let continues = |at: usize| match text[at - 1..] {
        [b'e' | b'E', b'+' | b'-', ..] => !matches!(text, [b'0', b'x' | b'X', ..]),
        [b'.', b'#', next, ..] => next.is_ascii_alphabetic(),
        _ => is_word(text[at]) || text[at] == b'.',
    };
    (1..text.len()).find(|at| !continues(*at)).unwrap_or(text.len())
}

/// A string that lacks its closing quote ends with its line: it may lie in code that is switched off.
fn string_length(text: &[u8]) -> usize {
    let mut length = 1;
    loop {
        match text[length..] {
            [] | [b'\n', ..] => return length,
            [b'"', ..] => return length + 1,
            [b'\\', b'"' | b'\\', ..] => length += 2,
            _ => length += 1,
        }
    }
}
