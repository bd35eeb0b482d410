//! A swap chain's way into full screen and out: by its methods, by Alt+Enter, and when another window comes forward.

use std::sync::atomic::{AtomicBool, Ordering};

use d3d_wgpu::d3d10::{ModeDesc, SwapChainFlags};
use parking_lot::Mutex;

use super::output::Output;
use super::*;
use crate::com::{Ref, guard};
use crate::d3d10::Device;
use crate::platform::{Cover, Hwnd, Mode, Monitor, Watch, WindowEvent};

/// `DXGI_STATUS_MODE_CHANGE_IN_PROGRESS`.
const CHANGE_IN_PROGRESS: HResult = HResult(0x087A_0008);

type Chain = Object<SwapChain>;

pub(super) struct FullScreen {
    cover: Cover,
    /// `None` in a window.
    output: Mutex<Option<Ref<Output>>>,
    /// Set during a change, whose messages the application may answer with calls on the swap chain.
    is_changing: AtomicBool,
    /// It has the window's association.
    factory: Ref<Factory>,
}

impl FullScreen {
    pub fn new(window: Hwnd, factory: Ref<Factory>) -> Self {
        Self { cover: Cover::new(window), output: Mutex::default(), is_changing: false.into(), factory }
    }

    pub fn output(&self) -> Option<Ref<Output>> {
        self.output.lock().clone()
    }

    /// Makes the window ready for a frame.
    pub fn reveal(&self) {
        self.cover.reveal();
    }

    /// Runs `change`, unless another is under way.
    fn change(&self, change: impl FnOnce() -> Result<()>) -> Result<HResult> {
        if self.is_changing.swap(true, Ordering::Acquire) {
            return Ok(CHANGE_IN_PROGRESS);
        }
        let result = change();
        self.is_changing.store(false, Ordering::Release);
        result.map(|()| HResult::S_OK)
    }
}

pub(super) fn containing_output(this: &Chain) -> Result<Ref<Output>> {
    this.full_screen.output().map_or_else(|| Output::create(&this.device::<Device>().adapter, 0), Ok)
}

/// `SetFullscreenState`.
pub(super) fn set_state(this: &Chain, full_screen: bool, target: Option<Ref<Output>>) -> Result<HResult> {
    let monitor_now = this.full_screen.output().map(|output| output.monitor);
    let is_same_target = target.as_ref().is_none_or(|target| monitor_now == Some(target.monitor));
    if monitor_now.is_some() == full_screen && is_same_target {
        return Ok(HResult::S_OK);
    }
    this.full_screen.change(|| {
        if full_screen {
            let output = target.map_or_else(|| containing_output(this), Ok)?;
            return enter(this, output, this.handle().get_desc().buffer_desc);
        }
        record(this, None);
        this.full_screen.cover.leave();
        Ok(())
    })
}

/// `ResizeTarget`. In full screen it leaves the size that the window goes back to as it is.
pub(super) fn resize_target(this: &Chain, mode: ModeDesc) -> Result<HResult> {
    match this.full_screen.output() {
        Some(output) => this.full_screen.change(|| enter(this, output, mode)),
        None if this.full_screen.is_changing.load(Ordering::Relaxed) => Ok(CHANGE_IN_PROGRESS),
        None => {
            this.window.resize(mode.width, mode.height);
            Ok(HResult::S_OK)
        }
    }
}

/// Returns whether another window has come to the front, which ends full screen.
pub(super) fn leave_if_displaced(this: &Chain) -> bool {
    !this.full_screen.is_changing.load(Ordering::Relaxed)
        && this.full_screen.cover.is_displaced()
        && set_state(this, false, None).is_ok()
}

fn enter(this: &Chain, output: Ref<Output>, wanted: ModeDesc) -> Result<()> {
    let monitor = output.monitor.filter(|_| this.window.exists()).ok_or_else(unavailable)?;
    let mode = choose_mode(this, &output, monitor, wanted)?;
    record(this, Some(output));
    this.full_screen.cover.enter(monitor, mode);
    Ok(())
}

/// The display mode changes only if the swap chain allows that.
fn choose_mode(this: &Chain, output: &Output, monitor: Monitor, wanted: ModeDesc) -> Result<Mode> {
    if !this.handle().get_desc().flags.contains(SwapChainFlags::ALLOW_MODE_SWITCH) {
        return monitor.current_mode().ok_or_else(unavailable);
    }
    let ModeDesc { width, height, refresh_rate, .. } = output.output.find_closest_matching_mode(&wanted)?;
    Ok(Mode { width, height, refresh_rate: refresh_rate.numerator / refresh_rate.denominator.max(1) })
}

/// The application sees the new state in the messages of the change.
fn record(this: &Chain, output: Option<Ref<Output>>) {
    this.handle().set_fullscreen_state(output.is_some());
    *this.full_screen.output.lock() = output;
}

fn unavailable() -> Error {
    Error::new(HResult::DXGI_ERROR_NOT_CURRENTLY_AVAILABLE, "there is no monitor, or the window is gone")
}

/// A swap chain that hears of its window's events.
struct Watcher {
    chain: *const Chain,
    window: Hwnd,
    _watch: Watch,
}

// SAFETY: the pointer is to an object, which any thread may use.
unsafe impl Send for Watcher {}

static WATCHERS: Mutex<Vec<Watcher>> = Mutex::new(Vec::new());

/// Lets the swap chain answer Alt+Enter and the loss of the focus, until [`stop_watching`].
pub(super) fn watch(this: &Chain) {
    let watcher = Watch::new(this.window, answer).map(|_watch| Watcher { chain: this, window: this.window, _watch });
    WATCHERS.lock().extend(watcher);
}

pub(super) fn stop_watching(this: &Chain) {
    WATCHERS.lock().retain(|watcher| !std::ptr::eq(watcher.chain, this));
}

/// Of a window's swap chains, the one in full screen answers, or else the newest.
fn answer(window: Hwnd, event: WindowEvent) {
    guard("the answer to a window's message", INVALID_CALL, || {
        let watchers = WATCHERS.lock();
        let of_window = watchers.iter().filter(|watcher| watcher.window == window);
        // SAFETY: a swap chain leaves the list before it goes.
        let chains: Vec<_> = of_window.filter_map(|watcher| unsafe { &*watcher.chain }.new_ref_if_held()).collect();
        drop(watchers);
        match chains.iter().max_by_key(|chain| chain.handle().get_fullscreen_state()) {
            Some(chain) if chain.full_screen.factory.answers(window, event) => {
                set_state(chain, event == WindowEvent::AltEnter && !chain.handle().get_fullscreen_state(), None)
            }
            _ => Ok(HResult::S_OK),
        }
    });
}
