//! XNA's content files, which MonoGame and FNA also use.

use crate::reader::Reader;

const LZX: usize = 0x80;
const LZ4: usize = 0x40;
const LZX_FRAME: usize = 0x8000;
/// Far above any effect. A larger asset is something else.
const LARGEST_BODY: usize = 64 << 20;

pub fn is_xnb(bytes: &[u8]) -> bool {
    matches!(bytes, [b'X', b'N', b'B', _, 1..=9, ..])
}

/// What a file holds.
pub enum Asset {
    Effect(Vec<u8>),
    /// With the name of its type.
    Other(String),
}

pub fn asset(bytes: &[u8]) -> Result<Asset, String> {
    let mut file = Reader::new(bytes, "the .xnb file").at(3);
    let (platform, version, flags, _size) = (file.number(1)?, file.number(1)?, file.number(1)?, file.word()?);
    if !(3..=5).contains(&version) {
        return Err(format!("this .xnb file has format {version}; those of XNA 3.0 to 4.0 (3 to 5) can be read"));
    }
    let size = if flags & (LZX | LZ4) != 0 { file.word()? } else { 0 };
    let body = match flags & (LZX | LZ4) {
        _ if size > LARGEST_BODY => return Ok(Asset::Other(format!("asset of {size} bytes"))),
        0 => file.rest().to_vec(),
        LZ4 => lz4_flex::block::decompress(file.rest(), size).map_err(|error| format!("bad LZ4 data: {error}"))?,
        _ => unpack_lzx(file, size)?,
    };

    let mut body = Reader::new(&body, "the .xnb file's content");
    let mut readers = Vec::new();
    for _ in 0..variable_number(&mut body)? {
        let length = variable_number(&mut body)?;
        readers.push(String::from_utf8_lossy(body.take(length)?));
        let _version = body.word()?;
    }
    let (_shared_resources, number) = (variable_number(&mut body)?, variable_number(&mut body)?);
    let reader = number.checked_sub(1).and_then(|index| readers.get(index)).ok_or("the .xnb file holds nothing")?;
    // "Microsoft.Xna.Framework.Content.EffectReader, Microsoft.Xna.Framework.Graphics, Version=..."
    let name = reader.split([',', '`']).next().and_then(|path| path.rsplit('.').next()).unwrap_or_default();
    match name.trim_end_matches("Reader") {
        "Effect" if platform == usize::from(b'x') => {
            Err("this effect is for the Xbox 360, whose shaders are not Direct3D's; use the Windows build".into())
        }
        "Effect" => Ok(Asset::Effect(body.block()?.to_vec())),
        other => Ok(Asset::Other(other.into())),
    }
}

/// Seven bits a byte, the lowest first.
fn variable_number(body: &mut Reader) -> Result<usize, String> {
    let mut number = 0;
    for shift in [0, 7, 14, 21] {
        let byte = body.number(1)?;
        number |= (byte & 0x7f) << shift;
        if byte < 0x80 {
            return Ok(number);
        }
    }
    Err("a count in the .xnb file is too large".into())
}

/// Each block follows its big-endian size. A byte 0xff before that brings the size of a frame that is not whole.
fn unpack_lzx(mut file: Reader, size: usize) -> Result<Vec<u8>, String> {
    let big_endian = |file: &mut Reader| Ok::<_, String>(file.number(1)? << 8 | file.number(1)?);
    let mut decoder = lzxd::Lzxd::new(lzxd::WindowSize::KB64);
    let mut body = Vec::new();
    while body.len() < size {
        let is_short = file.rest().starts_with(&[0xff]);
        let frame = if is_short { file.take(1).and_then(|_| big_endian(&mut file))? } else { LZX_FRAME };
        let block = big_endian(&mut file).and_then(|length| file.take(length))?;
        if !(1..=LZX_FRAME).contains(&frame) {
            return Err(format!("bad LZX data: a frame of {frame} bytes"));
        }
        body.extend(decoder.decompress_next(block, frame).map_err(|error| format!("bad LZX data: {error}"))?);
    }
    Ok(body)
}
