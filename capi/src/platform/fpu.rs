//! The floating-point state of the application's thread.
//!
//! Games unmask exceptions and change the rounding. Rust and the drivers assume neither, and a thread inherits both
//! from the call that starts it, so a call runs in the default state and puts the application's back.

use std::cell::Cell;
use std::sync::atomic::{AtomicBool, Ordering::Relaxed};

/// MXCSR's exception masks and rounding, and their usual value.
const SSE_CONTROL: u32 = 0x7F80;
const SSE_DEFAULT: u32 = 0x1F80;
const X87_MASKS: u16 = 0x003F;
const X87_PRECISION_AND_ROUNDING: u16 = 0x0F00;

/// Whether any call has yet come in an unusual state.
static WAS_UNUSUAL: AtomicBool = AtomicBool::new(false);

thread_local! {
    /// The application's MXCSR and x87 control word, while a call has replaced them.
    static APPLICATION: Cell<Option<(u32, u16)>> = const { Cell::new(None) };
}

/// Dropping this restores the application's state.
pub(crate) struct Masked {
    /// What a call further up the stack has to restore.
    outer: Option<(u32, u16)>,
}

impl Masked {
    /// Masks the exceptions; `None` if they are masked already.
    #[inline]
    pub fn new() -> Option<Self> {
        let (sse, x87) = registers::read();
        (sse & SSE_CONTROL != SSE_DEFAULT || x87 & X87_MASKS != X87_MASKS).then(|| Self::replace(sse, x87))
    }

    /// Reading the state takes as long as a whole setter on some processors. So setters and draws leave it to the other
    /// calls, of which every frame has some, to find out whether this application needs it.
    #[inline]
    pub fn if_ever_needed() -> Option<Self> {
        if WAS_UNUSUAL.load(Relaxed) { Self::out_of_line() } else { None }
    }

    #[cold]
    fn out_of_line() -> Option<Self> {
        Self::new()
    }

    #[cold]
    fn replace(sse: u32, x87: u16) -> Self {
        WAS_UNUSUAL.store(true, Relaxed);
        Self { outer: mask(sse, x87) }
    }
}

impl Drop for Masked {
    #[cold]
    fn drop(&mut self) {
        APPLICATION.replace(self.outer).inspect(|(sse, x87)| registers::write(*sse, *x87));
    }
}

/// Puts the application's state aside, and returns what was there.
fn mask(sse: u32, x87: u16) -> Option<(u32, u16)> {
    registers::write(SSE_DEFAULT, x87 | X87_MASKS);
    APPLICATION.replace(Some((sse, x87)))
}

/// Runs the application's own code in its own state, and keeps what that code makes of it.
pub(crate) fn call_application<T>(call: impl FnOnce() -> T) -> T {
    let Some((sse, x87)) = APPLICATION.take() else { return call() };
    registers::write(sse, x87);
    let result = call();
    let (sse, x87) = registers::read();
    mask(sse, x87);
    result
}

/// Puts the x87 unit in single precision, rounding to nearest with exceptions masked, as creating a 32-bit Direct3D 8
/// or 9 device does unless it is told to preserve it. Old games' arithmetic depends on it.
pub(crate) fn set_up_fpu() {
    if cfg!(all(windows, target_arch = "x86")) {
        let (sse, x87) = registers::read();
        let x87 = x87 & !X87_PRECISION_AND_ROUNDING | X87_MASKS;
        registers::write(sse, x87);
        APPLICATION.set(APPLICATION.get().map(|(sse, _)| (sse, x87)));
    }
}

/// MXCSR and the x87 control word. The C library's mathematics uses the x87 unit even in 64 bits.
#[cfg(any(target_arch = "x86", target_arch = "x86_64"))]
mod registers {
    use std::arch::asm;

    #[inline]
    pub fn read() -> (u32, u16) {
        let (mut sse, mut x87) = (0, 0);
        // SAFETY: the instructions write only the two variables.
        unsafe {
            asm!("stmxcsr [{}]", "fnstcw [{}]", in(reg) &raw mut sse, in(reg) &raw mut x87, options(nostack));
        }
        (sse, x87)
    }

    /// An x87 exception that was raised while masked would strike once it is unmasked, so those are cleared.
    pub fn write(sse: u32, x87: u16) {
        // SAFETY: the values are the default or came from these registers; no arithmetic of ours follows the latter.
        unsafe {
            asm!("ldmxcsr [{}]", "fnclex", "fldcw [{}]", in(reg) &raw const sse, in(reg) &raw const x87, options(nostack));
        }
    }
}

/// Other processors seldom implement floating-point traps.
#[cfg(not(any(target_arch = "x86", target_arch = "x86_64")))]
mod registers {
    pub fn read() -> (u32, u16) {
        (super::SSE_DEFAULT, super::X87_MASKS)
    }

    pub fn write(_sse: u32, _x87: u16) {}
}
