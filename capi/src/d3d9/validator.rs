//! `IDirect3DShaderValidator9`: undocumented, but D3DX passes every shader that it builds through it, and some games
//! probe limits with it. It checks the order of calls and the input registers of ps_3_0; creating the shader checks
//! the rest.

use std::ffi::{CStr, c_char};
use std::ptr::null;

use d3d_wgpu::{HResult, Result};
use parking_lot::Mutex;

use super::shader::{is_version, literals_after};
use crate::com::*;

const PS_3_0: u32 = 0xFFFF_0300;

/// Takes a file, a line, a severity, the message's number and text, and the application's context.
#[derive(Clone, Copy, Default)]
#[repr(transparent)]
struct Callback(Option<unsafe extern "system" fn(*const c_char, i32, usize, usize, *const c_char, usize) -> u32>);

// SAFETY: a transparent wrapper of a nullable pointer.
unsafe impl Argument for Callback {}

#[derive(Clone, Copy, Default, PartialEq)]
enum Phase {
    #[default]
    Idle,
    Begun,
    Reading {
        version: u32,
        is_valid: bool,
    },
    /// The calls came out of order, from which there is no way back.
    Broken,
}

#[derive(Clone, Copy, Default)]
struct Session {
    phase: Phase,
    callback: Callback,
    context: usize,
}

#[derive(Default)]
pub(super) struct Validator(Mutex<Session>);

type This = Object<Validator>;

impl Class for Validator {
    type Handle = ();
    const VTABLE: Vtable = vtable![unknown::<Self>(); begin, instruction, end];
    const INTERFACES: &[Guid] = &[];
    const NULL_ERROR: HResult = HResult::E_FAIL;
}

impl Validator {
    /// Enters `phase`, and tells the application what is wrong, by Windows' number for it.
    fn report(&self, phase: Phase, (file, line): (*const c_char, i32), number: usize, text: &CStr) {
        const ERROR: usize = 2;
        self.0.lock().phase = phase;
        let Session { callback: Callback(Some(callback)), context, .. } = *self.0.lock() else { return };
        // SAFETY: the application gave this function for this purpose.
        unsafe { callback(file, line, ERROR, number, text.as_ptr(), context) };
    }
}

fn begin(this: &This, callback: Callback, context: usize, _flags: usize) -> HResult {
    let former = std::mem::replace(&mut *this.0.lock(), Session { phase: Phase::Begun, callback, context });
    if former.phase == Phase::Idle {
        return HResult::S_OK;
    }
    this.report(Phase::Broken, (null(), 0), 0xEB, c"Begin was called before the last shader had ended");
    HResult::E_FAIL
}

fn instruction(this: &This, file: usize, line: i32, tokens: In<u32>, count: u32) -> Result<HResult> {
    const DCL: u32 = 31;
    // SAFETY: the application gives the number of tokens.
    let tokens = unsafe { tokens.slice(count as usize) }?;
    let phase = this.0.lock().phase;
    match (phase, &*tokens) {
        (Phase::Begun, &[version]) if is_version(version) => {
            this.0.lock().phase = Phase::Reading { version, is_valid: true };
        }
        (Phase::Begun, _) => {
            this.report(Phase::Broken, (null(), -1), 0xEF, c"the first instruction must be one token");
            this.report(Phase::Broken, (null(), 0), 0xF0, c"the first instruction must be the version");
            return Ok(HResult::E_FAIL);
        }
        (Phase::Reading { version: PS_3_0, .. }, &[opcode, ref operands @ ..])
            if has_missing_input(opcode, operands) =>
        {
            let (phase, place) = (Phase::Reading { version: PS_3_0, is_valid: false }, (file as *const c_char, line));
            let number = if opcode & 0xFFFF == DCL { 0x12C } else { 0x167 };
            this.report(phase, place, number, c"ps_3_0 has the input registers v0 to v9");
        }
        (Phase::Reading { .. }, _) => {}
        (Phase::Idle | Phase::Broken, _) => return Ok(HResult::E_FAIL),
    }
    Ok(HResult::S_OK)
}

fn has_missing_input(opcode: u32, operands: &[u32]) -> bool {
    const KIND: u32 = 0xF000_1800;
    const INPUT: u32 = 0x9000_0000;
    literals_after(opcode) == 0 && operands.iter().any(|token| token & KIND == INPUT && token & 0x7FF >= 10)
}

fn end(this: &This) -> HResult {
    let phase = &mut this.0.lock().phase;
    let Phase::Reading { is_valid, .. } = *phase else { return HResult::E_FAIL };
    *phase = Phase::Idle;
    if is_valid { HResult::S_OK } else { HResult::E_FAIL }
}
