//! The debug layer, labels, and the messages of refused calls. None of them depends on the mode.

mod calls;
mod draws_10;
mod draws_9;
mod refusals;

use std::sync::{Arc, Mutex};

use d3d_wgpu::{DebugMessage, Engine, Mistake};

/// What the debug layer of one device has reported.
struct Reports(Arc<Mutex<Vec<DebugMessage>>>);

impl Reports {
    fn of(engine: &Engine) -> Self {
        let messages = Arc::<Mutex<Vec<_>>>::default();
        let collected = Arc::clone(&messages);
        engine.set_debug_layer(true);
        engine.set_debug_handler(move |message| {
            collected.lock().unwrap().push(message.clone());
            true
        });
        Self(messages)
    }

    fn take(&self) -> Vec<DebugMessage> {
        std::mem::take(&mut self.0.lock().unwrap())
    }

    #[track_caller]
    fn assert_none(&self) {
        assert_eq!(self.take(), []);
    }

    /// Asserts that there has been exactly one report since the last look, and that it has all these parts.
    #[track_caller]
    fn assert_one(&self, mistake: Mistake, parts: &[&str]) {
        let messages = self.take();
        let fits = |it: &DebugMessage| it.mistake == mistake && parts.iter().all(|part| it.to_string().contains(part));
        assert!(
            matches!(&messages[..], [only] if fits(only)),
            "expected {mistake:?} with {parts:?}, got {messages:#?}"
        );
    }
}
