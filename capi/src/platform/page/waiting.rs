//! Suspends the program, so that the browser can run. `d3d-wgpu-waiting.js` is the other half.
//!
//! Asyncify unwinds only direct calls, so no call through a pointer may lie between a method and its wait.

use std::sync::Arc;
use std::task::{Wake, Waker};
use std::time::Duration;

/// What ends a wait.
#[repr(u32)]
enum Until {
    Woken,
    NextFrame,
    NextTask,
}

// SAFETY: the loader provides these, and they take no pointer.
#[link(wasm_import_module = "d3d-wgpu")]
unsafe extern "C" {
    safe fn can_wait() -> bool;
    /// With Asyncify, this is the whole wait. It returns true if JSPI must do the rest.
    safe fn begin_wait(until: Until) -> bool;
    safe fn switch_stacks();
    safe fn wake();
    safe fn begin_present();
    /// Whether the program is presenting faster than the browser shows frames.
    safe fn end_present() -> bool;
    /// Whether the program is polling `object` in a loop.
    safe fn note_poll(object: usize) -> bool;
}

fn wait(until: Until) {
    if can_wait() && begin_wait(until) {
        switch_stacks();
    }
}

/// Empties the buffer that Asyncify unwinds our calls into, and gives it. It begins with its own bounds.
#[unsafe(no_mangle)]
extern "C" fn unwind_buffer() -> *mut usize {
    const WORDS: usize = 1 << 16;
    thread_local!(static BUFFER: *mut usize = vec![0; WORDS].leak().as_mut_ptr());
    let buffer = BUFFER.with(|buffer| *buffer);
    // SAFETY: the buffer has that many words, and only Asyncify uses them.
    unsafe { buffer.cast::<[*mut usize; 2]>().write([buffer.add(2), buffer.add(WORDS)]) };
    buffer
}

struct Program;

impl Wake for Program {
    fn wake(self: Arc<Self>) {
        wake();
    }
}

#[unsafe(no_mangle)]
fn d3d_wgpu_waker() -> Option<Waker> {
    can_wait().then(|| Arc::new(Program).into())
}

#[unsafe(no_mangle)]
fn d3d_wgpu_suspend_until_woken() {
    wait(Until::Woken);
}

/// Runs a `Present`, and holds a program that has its own loop to the browser's frames.
pub(crate) fn presenting<T>(present: impl FnOnce() -> T) -> T {
    begin_present();
    let result = present();
    crate::runtime::page::pipelines::store_now_and_then();
    if end_present() {
        wait(Until::NextFrame);
    }
    result
}

/// Notes that a call which does not wait found the GPU busy with `object`. No result arrives while the program
/// runs, so a loop on such a call must give way.
pub(crate) fn not_ready<T>(object: &T) {
    if note_poll(std::ptr::from_ref(object).addr()) {
        wait(Until::NextTask);
    }
}

pub(crate) fn wait_for_blank(_remaining: impl FnOnce() -> Duration) {
    wait(Until::NextFrame);
}
