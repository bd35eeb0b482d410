//! Direct3D 9's codes for what goes wrong.

use crate::{Error, HResult, gpu};

/// An error with the named code and a formatted reason.
macro_rules! refusal {
    ($code:ident, $($reason:tt)*) => {
        $crate::Error::new($crate::HResult::$code, format!($($reason)*))
    };
}

/// `D3DERR_INVALIDCALL` with a formatted reason.
#[doc(alias = "D3DERR_INVALIDCALL")]
macro_rules! invalid {
    ($($reason:tt)*) => {
        $crate::d3d9::error::refusal!(D3DERR_INVALIDCALL, $($reason)*)
    };
}

/// Returns `D3DERR_INVALIDCALL` unless the rule holds.
macro_rules! require {
    ($rule:expr, $($reason:tt)*) => {
        let holds: bool = $rule;
        if !holds {
            return Err($crate::d3d9::error::invalid!($($reason)*));
        }
    };
}

pub(crate) use {invalid, refusal, require};

/// The code for a failure of the engine.
pub(crate) fn from_engine(error: gpu::Error) -> Error {
    let code = match error {
        gpu::Error::Unsupported(_) => HResult::D3DERR_NOTAVAILABLE,
        gpu::Error::OutOfMemory(_) => HResult::D3DERR_OUTOFVIDEOMEMORY,
        gpu::Error::Lost => HResult::D3DERR_DEVICELOST,
        gpu::Error::WouldBlock => HResult::D3DERR_INVALIDCALL,
    };
    Error::new(code, error.to_string())
}

/// Like [`from_engine`], for the blocking form of `call`.
pub(crate) fn from_wait(error: gpu::Error, call: &str) -> Error {
    match error {
        gpu::Error::WouldBlock => invalid!("{error}: call `{call}_async`"),
        _ => from_engine(error),
    }
}

/// Runs the blocking form of `call`, which a browser does not have.
pub(crate) fn block_on<T>(call: &str, future: impl Future<Output = crate::Result<T>>) -> crate::Result<T> {
    crate::wait::block_on(future).unwrap_or_else(|| Err(from_wait(gpu::Error::WouldBlock, call)))
}
