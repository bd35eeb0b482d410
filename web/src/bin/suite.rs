//! The conformance suite, for web/checks/suite.js to run.

use conformance::harness::{Case, Mode, log_excerpt};
use wasm_bindgen::prelude::*;

#[wasm_bindgen]
extern "C" {
    /// A panic aborts, so the promise of its test would never settle.
    #[wasm_bindgen(js_name = reportPanic)]
    fn report_panic(message: &str);
}

/// The tests that run in a browser.
#[wasm_bindgen]
pub fn names() -> Vec<String> {
    Case::all().into_iter().filter(|case| case.runs_in(Mode::Browser)).map(|case| case.name().to_owned()).collect()
}

/// Runs one test, and returns why it failed, if it did.
#[wasm_bindgen]
pub async fn run(name: String) -> Option<String> {
    let Some(case) = Case::all().into_iter().find(|case| case.name() == name) else {
        return Some("there is no such test".into());
    };
    case.run(Mode::Browser).await.err().map(|failure| format!("{}{}", failure.message(), log_excerpt()))
}

fn main() {
    std::panic::set_hook(Box::new(|panic| report_panic(&format!("{panic}{}", log_excerpt()))));
}
