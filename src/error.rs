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
    ($($(#[$doc:meta])* $name:ident = $value:literal,)*) => {
        impl HResult {
            $(
                $(#[$doc])*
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
    /// Success.
    S_OK = 0x0000_0000,
    /// Success, with nothing to show for it: a result is not there yet, or arguments were only checked.
    S_FALSE = 0x0000_0001,
    /// The call is not implemented.
    E_NOTIMPL = 0x8000_4001,
    /// The object has no such interface.
    E_NOINTERFACE = 0x8000_4002,
    /// A pointer that is required is null.
    E_POINTER = 0x8000_4003,
    /// A failure with no code of its own, such as a bad vertex declaration.
    E_FAIL = 0x8000_4005,
    /// There is too little memory.
    E_OUTOFMEMORY = 0x8007_000E,
    /// A call of Direct3D 10 broke a rule.
    E_INVALIDARG = 0x8007_0057,
    /// The format works, but not with automatic mips.
    D3DOK_NOAUTOGEN = 0x0876_086F,
    /// The resource is too large for the GPU.
    D3DERR_OUTOFVIDEOMEMORY = 0x8876_017C,
    /// The call would have to wait for the GPU.
    D3DERR_WASSTILLDRAWING = 0x8876_021C,
    /// The texture's format cannot be used so.
    D3DERR_WRONGTEXTUREFORMAT = 0x8876_0818,
    /// States or targets cannot be used together.
    D3DERR_CONFLICTINGRENDERSTATE = 0x8876_0821,
    /// A sampler has a filter that does not work.
    D3DERR_UNSUPPORTEDTEXTUREFILTER = 0x8876_0822,
    /// The driver has failed.
    D3DERR_DRIVERINTERNALERROR = 0x8876_0827,
    /// The slot is empty, or there is no such entry.
    D3DERR_NOTFOUND = 0x8876_0866,
    /// The buffer is too small for the result.
    D3DERR_MOREDATA = 0x8876_0867,
    /// The device is lost, and cannot be reset yet.
    D3DERR_DEVICELOST = 0x8876_0868,
    /// The device is lost, and a reset can bring it back.
    D3DERR_DEVICENOTRESET = 0x8876_0869,
    /// The adapter cannot do that.
    D3DERR_NOTAVAILABLE = 0x8876_086A,
    /// There is no such type of device.
    D3DERR_INVALIDDEVICE = 0x8876_086B,
    /// A call of Direct3D 8 or 9 broke a rule.
    D3DERR_INVALIDCALL = 0x8876_086C,
    /// The adapter is gone.
    D3DERR_DEVICEREMOVED = 0x8876_0870,
    /// The device has 4,096 state objects of that kind.
    D3D10_ERROR_TOO_MANY_UNIQUE_STATE_OBJECTS = 0x8879_0001,
    /// A call of DXGI broke a rule, or came at the wrong time.
    DXGI_ERROR_INVALID_CALL = 0x887A_0001,
    /// There is no such adapter, output, mode or entry.
    DXGI_ERROR_NOT_FOUND = 0x887A_0002,
    /// The buffer is too small for the result.
    DXGI_ERROR_MORE_DATA = 0x887A_0003,
    /// No adapter can do that.
    DXGI_ERROR_UNSUPPORTED = 0x887A_0004,
    /// The wgpu device is lost. Only a new device helps.
    DXGI_ERROR_DEVICE_REMOVED = 0x887A_0005,
    /// The call would have to wait for the GPU.
    DXGI_ERROR_WAS_STILL_DRAWING = 0x887A_000A,
    /// It cannot be done now, and may be possible later.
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
