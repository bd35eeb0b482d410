//! The comments of a token stream, where compilers keep constant tables and preshaders.

use std::ops::Range;

use crate::Error;
use crate::reader::Reader;

const COMMENT: u32 = 0xfffe;
const END: u32 = 0xffff;
const DEFB: u32 = 47;
const DEFI: u32 = 48;
const DEF: u32 = 81;
/// The upper halves of version tokens: "FX" and "TX".
const PRESHADER: u32 = 0x4658;
const TEXTURE_SHADER: u32 = 0x5458;

/// Where the data of the first comment with this tag lies, in a shader of model 1 to 3.
#[doc(alias = "D3DXFindShaderComment")]
pub fn find_comment(bytecode: &[u8], tag: [u8; 4]) -> Result<Option<Range<usize>>, Error> {
    Ok(find_in(Reader::new(bytecode, "the bytecode"), tag)?.map(|data| data.offset()..data.offset() + data.remaining()))
}

pub(crate) fn find_in(mut tokens: Reader<'_>, tag: [u8; 4]) -> Result<Option<Reader<'_>>, Error> {
    let start = tokens;
    let version = tokens.word()?;
    if !matches!(version >> 16, 0xfffe | 0xffff | PRESHADER | TEXTURE_SHADER) {
        return Err(start.error(format!("{version:#010x} is not the version token of a shader of model 1 to 3")));
    }
    loop {
        // Older compilers leave out a preshader's end token.
        let token = if version >> 16 == PRESHADER && tokens.remaining() == 0 { END } else { tokens.word()? };
        if token == END {
            return Ok(None);
        }
        let mut data = tokens.take(4 * words_to_skip(token), "a comment")?;
        if token & 0x8000_ffff == COMMENT && data.word().is_ok_and(|word| word.to_le_bytes() == tag) {
            return Ok(Some(data));
        }
    }
}

/// How many words after this token are no tokens, and could pass for a comment or for the end.
#[doc(hidden)]
pub fn words_to_skip(token: u32) -> usize {
    match token & 0x8000_ffff {
        COMMENT => token as usize >> 16,
        DEF | DEFI => 5,
        DEFB => 2,
        _ => 0,
    }
}
