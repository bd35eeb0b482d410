//! The strings of the functions that end in `A` and `W`.

use std::path::PathBuf;

use d3d_wgpu::Result;

use crate::com::In;

/// `WCHAR`.
#[cfg(windows)]
pub(super) type Wide = u16;
/// `WCHAR`.
#[cfg(not(windows))]
pub(super) type Wide = u32;

/// `CHAR` or `WCHAR`.
pub(super) trait Unit: bytemuck::Pod + PartialEq {
    fn decode(units: &[Self]) -> String;
    fn encode(text: &str) -> Vec<Self>;

    fn path(units: &[Self]) -> PathBuf {
        Self::decode(units).into()
    }
}

/// The units before the terminating 0.
pub(super) fn units<U: Unit>(text: In<U>) -> Result<Vec<U>> {
    // SAFETY: the application passes a terminated string.
    Ok(unsafe { text.elements() }?.take_while(|unit| *unit != U::zeroed()).collect())
}

pub(super) fn string<U: Unit>(text: In<U>) -> Result<String> {
    Ok(U::decode(&units(text)?))
}

/// A file's name, for `d3dx::file`.
pub(super) fn path<U: Unit>(name: In<U>) -> Result<PathBuf> {
    Ok(U::path(&units(name)?))
}

impl Unit for u16 {
    fn decode(units: &[Self]) -> String {
        String::from_utf16_lossy(units)
    }

    fn encode(text: &str) -> Vec<Self> {
        text.encode_utf16().collect()
    }
}

impl Unit for u32 {
    fn decode(units: &[Self]) -> String {
        units.iter().map(|unit| char::from_u32(*unit).unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
    }

    fn encode(text: &str) -> Vec<Self> {
        text.chars().map(Self::from).collect()
    }
}

/// UTF-8, or else Windows' Western code page, in which old sources and data have their strings.
#[cfg(not(windows))]
impl Unit for u8 {
    fn decode(units: &[Self]) -> String {
        const FROM_128: &str = "€\u{81}‚ƒ„…†‡ˆ‰Š‹Œ\u{8d}Ž\u{8f}\u{90}‘’“”•–—˜™š›œ\u{9d}žŸ";
        let western = |unit: &u8| FROM_128.chars().nth(unit.wrapping_sub(128).into()).unwrap_or((*unit).into());
        str::from_utf8(units).map_or_else(|_| units.iter().map(western).collect(), str::to_owned)
    }

    fn encode(text: &str) -> Vec<Self> {
        text.into()
    }

    #[cfg(unix)]
    fn path(units: &[Self]) -> PathBuf {
        let exact = PathBuf::from(<std::ffi::OsStr as std::os::unix::ffi::OsStrExt>::from_bytes(units));
        if exact.exists() { exact } else { Self::decode(units).into() }
    }
}

/// The system's code page.
#[cfg(windows)]
impl Unit for u8 {
    fn decode(units: &[Self]) -> String {
        let (mut wide, count) = (vec![0; units.len()], units.len() as i32);
        // SAFETY: both have `count` units.
        let count = unsafe { MultiByteToWideChar(0, 0, units.as_ptr(), count, wide.as_mut_ptr(), count) };
        String::from_utf16_lossy(&wide[..count as usize])
    }

    fn encode(text: &str) -> Vec<Self> {
        let wide = u16::encode(text);
        let mut units = vec![0; wide.len() * 4];
        // SAFETY: the counts are those of the two buffers.
        let count = unsafe {
            WideCharToMultiByte(0, 0, wide.as_ptr(), wide.len() as i32, units.as_mut_ptr(), units.len() as i32, 0, 0)
        };
        units.truncate(count as usize);
        units
    }
}

#[cfg(windows)]
#[link(name = "kernel32")]
unsafe extern "system" {
    fn MultiByteToWideChar(page: u32, flags: u32, from: *const u8, count: i32, to: *mut u16, room: i32) -> i32;
    fn WideCharToMultiByte(
        page: u32,
        flags: u32,
        from: *const u16,
        count: i32,
        to: *mut u8,
        room: i32,
        default: usize,
        used_default: usize,
    ) -> i32;
}
