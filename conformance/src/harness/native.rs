//! The native runner, with the command line of `cargo test`.

use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::mpsc;
use std::thread;
use std::time::Duration;

use libtest_mimic::{Arguments, Failed, Trial};

use super::{Case, Mode, log_excerpt};

const THREAD_NAME: &str = "conformance test";
const TIME_LIMIT: Duration = Duration::from_secs(600);
/// As much as a main thread has.
const STACK_SIZE: usize = 8 << 20;

thread_local! {
    static PANIC: RefCell<String> = const { RefCell::new(String::new()) };
}

/// Runs the tests that the command line picks, in the modes that `CONFORMANCE_MODES` picks, and exits.
pub fn main() -> ! {
    let default_hook = panic::take_hook();
    panic::set_hook(Box::new(move |panic| match thread::current().name() {
        Some(THREAD_NAME) => PANIC.set(panic.to_string()),
        _ => default_hook(panic),
    }));
    let modes = modes();
    let trials = Case::all().into_iter().flat_map(|case| {
        let modes = modes.iter().copied().filter(|mode| case.runs_in(*mode));
        modes.map(move |mode| Trial::test(format!("{}::{}", case.name(), mode.name()), move || run(case, mode)))
    });
    libtest_mimic::run(&Arguments::from_args(), trials.collect()).exit()
}

/// The text of the test's last panic.
pub(crate) fn take_panic() -> String {
    PANIC.take()
}

fn modes() -> Vec<Mode> {
    let all = [Mode::Primary, Mode::Baseline, Mode::Gl];
    let Ok(names) = std::env::var("CONFORMANCE_MODES") else {
        let has_gl = cfg!(not(any(windows, target_vendor = "apple")));
        return all.into_iter().filter(|mode| *mode != Mode::Gl || has_gl).collect();
    };
    let find = |name: &str| {
        let mode = all.into_iter().find(|mode| mode.name() == name.trim());
        mode.unwrap_or_else(|| panic!("CONFORMANCE_MODES has `{name}`; the modes are {:?}", all.map(Mode::name)))
    };
    names.split(',').map(find).collect()
}

/// Runs the test on a thread of its own, so that one that hangs can be left behind.
fn run(case: &'static Case, mode: Mode) -> Result<(), Failed> {
    let (sender, receiver) = mpsc::channel();
    let thread = thread::Builder::new().name(THREAD_NAME.into()).stack_size(STACK_SIZE).spawn(move || {
        let outcome = match panic::catch_unwind(AssertUnwindSafe(|| pollster::block_on(case.run(mode)))) {
            Ok(outcome) => outcome.map_err(|failure| failure.message().to_owned()),
            Err(_) => Err(take_panic()),
        };
        // Nobody listens after the time limit.
        let _ = sender.send(outcome.map_err(|message| message + &log_excerpt()));
    })?;
    let outcome = receiver.recv_timeout(TIME_LIMIT).map_err(|_| format!("still running after {TIME_LIMIT:?}"))?;
    // Drivers clean up as a thread ends, which must not race with the end of the process.
    thread.join().map_err(|_| "the test's thread panicked as it ended")?;
    Ok(outcome?)
}
