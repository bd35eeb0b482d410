//! Keeps pipelines in the page's storage, from one visit to the next.

use std::cell::RefCell;

use d3d_wgpu::Engine;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "./d3d-wgpu-page.js")]
extern "C" {
    #[wasm_bindgen(js_name = storedPipelines)]
    fn stored_pipelines() -> Option<Vec<u8>>;
    #[wasm_bindgen(js_name = isTimeToStore)]
    fn is_time_to_store() -> bool;
    #[wasm_bindgen(js_name = storePipelines)]
    fn store_pipelines(bytes: &[u8]);
}

thread_local! {
    /// The engine whose pipelines are kept, and how many it had built when they were last stored.
    static KEPT: RefCell<Option<(Engine, u64)>> = const { RefCell::new(None) };
}

/// Has an engine's pipelines stored until it is dropped. Of several devices, only the first's are.
pub(crate) struct Keeper(());

impl Keeper {
    pub fn new(engine: &Engine) -> Option<Self> {
        if let Some(stored) = stored_pipelines() {
            let count = engine.load_pipelines(&stored);
            log::info!("{count} saved pipelines are loaded");
        }
        KEPT.with_borrow_mut(|kept| kept.is_none().then(|| *kept = Some((engine.clone(), 0)))).map(Self)
    }
}

impl Drop for Keeper {
    fn drop(&mut self) {
        store();
        KEPT.take();
    }
}

/// A page is closed without warning, so pipelines are stored as it runs.
pub(crate) fn store_now_and_then() {
    if is_time_to_store() {
        store();
    }
}

fn store() {
    KEPT.with_borrow_mut(|kept| {
        let Some((engine, stored)) = kept else { return };
        let built = engine.statistics().pipelines_built;
        if std::mem::replace(stored, built) != built {
            store_pipelines(&engine.save_pipelines());
        }
    });
}
