//! Interface identifiers.

use std::fmt;

/// A `GUID`.
#[derive(Clone, Copy, Default, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub(crate) struct Guid(u32, u16, u16, [u8; 8]);

impl Guid {
    /// `IID_IUnknown`.
    pub const UNKNOWN: Self = Self::new(0x00000000_0000_0000_c000_000000000046);

    /// From the digits of its text form.
    pub const fn new(digits: u128) -> Self {
        Self((digits >> 96) as u32, (digits >> 80) as u16, (digits >> 64) as u16, (digits as u64).to_be_bytes())
    }
}

impl fmt::Debug for Guid {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let Self(first, second, third, rest) = *self;
        let rest = u64::from_be_bytes(rest);
        write!(formatter, "{first:08x}-{second:04x}-{third:04x}-{:04x}-{:012x}", rest >> 48, rest << 16 >> 16)
    }
}
