//! The codes that D3DX adds to Direct3D's.

use d3d_wgpu::HResult;

/// A mesh's indices cannot be changed.
pub const D3DXERR_CANNOTMODIFYINDEXBUFFER: HResult = HResult(0x8876_0B54);
/// A mesh breaks a rule, such as an index beyond its vertices.
pub const D3DXERR_INVALIDMESH: HResult = HResult(0x8876_0B55);
/// A mesh's subsets share vertices that may not be copied.
pub const D3DXERR_CANNOTATTRSORT: HResult = HResult(0x8876_0B56);
/// A file is missing, damaged or of an unknown kind.
pub const D3DXERR_INVALIDDATA: HResult = HResult(0x8876_0B59);

/// The name of a code of D3DX or Direct3D, or else its number.
#[doc(alias = "D3DXGetErrorString")]
pub fn get_error_string(code: HResult) -> String {
    match code {
        D3DXERR_CANNOTMODIFYINDEXBUFFER => "D3DXERR_CANNOTMODIFYINDEXBUFFER".into(),
        D3DXERR_INVALIDMESH => "D3DXERR_INVALIDMESH".into(),
        D3DXERR_CANNOTATTRSORT => "D3DXERR_CANNOTATTRSORT".into(),
        D3DXERR_INVALIDDATA => "D3DXERR_INVALIDDATA".into(),
        _ => code.to_string(),
    }
}

/// `D3DERR_INVALIDCALL` with a formatted reason.
macro_rules! invalid {
    ($($reason:tt)*) => {
        d3d_wgpu::Error::new(d3d_wgpu::HResult::D3DERR_INVALIDCALL, format!($($reason)*))
    };
}

/// `D3DXERR_INVALIDDATA` with a formatted reason.
macro_rules! bad_data {
    ($($reason:tt)*) => {
        d3d_wgpu::Error::new($crate::error::D3DXERR_INVALIDDATA, format!($($reason)*))
    };
}

/// Returns `D3DERR_INVALIDCALL` unless the rule holds.
macro_rules! require {
    ($rule:expr, $($reason:tt)*) => {
        let holds: bool = $rule;
        if !holds {
            return Err($crate::error::invalid!($($reason)*));
        }
    };
}

pub(crate) use {bad_data, invalid, require};
