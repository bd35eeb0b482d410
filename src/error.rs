//! Direct3D's return codes, with the reason for each refusal.

use std::borrow::Cow;
use std::fmt;

/// The result of a call that Direct3D can refuse.
pub type Result<T> = std::result::Result<T, Error>;

/// A refused call: Direct3D's code, and the rule that was broken.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[error("{code}: {message}")]
pub struct Error {
    code: HResult,
    message: Cow<'static, str>,
}

impl Error {
    /// An error with this code and reason.
    #[cold]
    pub fn new(code: HResult, message: impl Into<Cow<'static, str>>) -> Self {
        Self { code, message: message.into() }
    }

    /// What Direct3D returns.
    pub fn code(&self) -> HResult {
        self.code
    }

    /// Which rule was broken, with the values. The wording can change between releases.
    pub fn message(&self) -> &str {
        &self.message
    }
}

/// An `HRESULT`.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
#[doc(alias = "HRESULT")]
pub struct HResult(pub u32);

macro_rules! codes {
    ($($name:ident = $value:literal,)*) => {
        impl HResult {
            $(
                #[doc = concat!("`", stringify!($value), "`.")]
                pub const $name: Self = Self($value);
            )*

            fn name(self) -> Option<&'static str> {
                match self.0 {
                    $($value => Some(stringify!($name)),)*
                    _ => None,
                }
            }
        }
    };
}

codes! {
    S_OK = 0x0000_0000,
    S_FALSE = 0x0000_0001,
    E_NOTIMPL = 0x8000_4001,
    E_NOINTERFACE = 0x8000_4002,
    E_POINTER = 0x8000_4003,
    E_FAIL = 0x8000_4005,
    E_OUTOFMEMORY = 0x8007_000E,
    E_INVALIDARG = 0x8007_0057,
    D3DOK_NOAUTOGEN = 0x0876_086F,
    D3DERR_OUTOFVIDEOMEMORY = 0x8876_017C,
    D3DERR_WASSTILLDRAWING = 0x8876_021C,
    D3DERR_WRONGTEXTUREFORMAT = 0x8876_0818,
    D3DERR_CONFLICTINGRENDERSTATE = 0x8876_0821,
    D3DERR_UNSUPPORTEDTEXTUREFILTER = 0x8876_0822,
    D3DERR_DRIVERINTERNALERROR = 0x8876_0827,
    D3DERR_NOTFOUND = 0x8876_0866,
    D3DERR_MOREDATA = 0x8876_0867,
    D3DERR_DEVICELOST = 0x8876_0868,
    D3DERR_DEVICENOTRESET = 0x8876_0869,
    D3DERR_NOTAVAILABLE = 0x8876_086A,
    D3DERR_INVALIDDEVICE = 0x8876_086B,
    D3DERR_INVALIDCALL = 0x8876_086C,
    D3DERR_DEVICEREMOVED = 0x8876_0870,
    D3D10_ERROR_TOO_MANY_UNIQUE_STATE_OBJECTS = 0x8879_0001,
    DXGI_ERROR_INVALID_CALL = 0x887A_0001,
    DXGI_ERROR_NOT_FOUND = 0x887A_0002,
    DXGI_ERROR_MORE_DATA = 0x887A_0003,
    DXGI_ERROR_UNSUPPORTED = 0x887A_0004,
    DXGI_ERROR_DEVICE_REMOVED = 0x887A_0005,
    DXGI_ERROR_WAS_STILL_DRAWING = 0x887A_000A,
    DXGI_ERROR_NOT_CURRENTLY_AVAILABLE = 0x887A_0022,
}

impl fmt::Display for HResult {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.name() {
            Some(name) => formatter.write_str(name),
            None => write!(formatter, "{:#010X}", self.0),
        }
    }
}

impl fmt::Debug for HResult {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, formatter)
    }
}
