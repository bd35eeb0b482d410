//! The names that programs give to their work and their objects, for debuggers and the debug layer.

use std::any::Any;
use std::sync::Arc;
use std::sync::atomic::{AtomicI32, Ordering};

use d3d_wgpu::{Engine, d3d8, d3d9, d3d10};
use parking_lot::Mutex;

use crate::com::{Class, Guid, In, Object};
use crate::platform::WideChar;
#[cfg(target_family = "wasm")]
use crate::runtime::page::pipelines::Keeper;

/// `WKPDID_D3DDebugObjectName`.
const OBJECT_NAME: Guid = Guid::new(0x429b8c22_9188_4b0c_8742_acb0bf85c200);
/// A longer name is cut.
const MOST_CHARACTERS: usize = 1024;

/// `D3DPERF_*` name no device, so they reach all.
static ENGINES: Mutex<Vec<Arc<Listed>>> = Mutex::new(Vec::new());
static EVENT_DEPTH: AtomicI32 = AtomicI32::new(0);

/// Has `D3DPERF_*` reach an engine, until it is dropped.
pub(crate) struct Annotated(Arc<Listed>);

struct Listed {
    engine: Engine,
    #[cfg(target_family = "wasm")]
    _pipelines: Option<Keeper>,
}

// SAFETY: on a page, every call runs on the main thread.
#[cfg(target_family = "wasm")]
unsafe impl Send for Listed {}
// SAFETY: as above.
#[cfg(target_family = "wasm")]
unsafe impl Sync for Listed {}

impl Annotated {
    pub fn new(engine: Engine) -> Self {
        let listed = Arc::new(Listed {
            #[cfg(target_family = "wasm")]
            _pipelines: Keeper::new(&engine),
            engine,
        });
        ENGINES.lock().push(Arc::clone(&listed));
        Self(listed)
    }
}

impl Drop for Annotated {
    fn drop(&mut self) {
        ENGINES.lock().retain(|listed| !Arc::ptr_eq(listed, &self.0));
    }
}

fn text(name: In<WideChar>) -> String {
    // SAFETY: the application passes null or a string, and this stops at its end.
    let units = unsafe { name.elements() }.into_iter().flatten().take_while(|unit| *unit != 0).take(MOST_CHARACTERS);
    #[cfg(windows)]
    let characters = char::decode_utf16(units).map(Result::ok);
    #[cfg(not(windows))]
    let characters = units.map(char::from_u32);
    characters.map(|character| character.unwrap_or(char::REPLACEMENT_CHARACTER)).collect()
}

/// Returns the number of events that were open.
#[unsafe(no_mangle)]
extern "system" fn D3DPERF_BeginEvent(_color: u32, name: In<WideChar>) -> i32 {
    let name = text(name);
    ENGINES.lock().iter().for_each(|listed| listed.engine.push_debug_group(&name));
    EVENT_DEPTH.fetch_add(1, Ordering::Relaxed)
}

/// Returns the number of events that stay open.
#[unsafe(no_mangle)]
extern "system" fn D3DPERF_EndEvent() -> i32 {
    ENGINES.lock().iter().for_each(|listed| listed.engine.pop_debug_group());
    EVENT_DEPTH.fetch_sub(1, Ordering::Relaxed).wrapping_sub(1)
}

#[unsafe(no_mangle)]
extern "system" fn D3DPERF_SetMarker(_color: u32, name: In<WideChar>) {
    let name = text(name);
    ENGINES.lock().iter().for_each(|listed| listed.engine.insert_debug_marker(&name));
}

#[unsafe(no_mangle)]
extern "system" fn D3DPERF_SetRegion(color: u32, name: In<WideChar>) {
    D3DPERF_SetMarker(color, name);
}

/// Makes the private data that is an object's name its label.
pub(crate) fn note_private_data<C: Class>(object: &Object<C>, key: Guid, data: &[u8]) {
    if key != OBJECT_NAME {
        return;
    }
    let label = String::from_utf8_lossy(data.split(|byte| *byte == 0).next().unwrap_or_default());
    let handle: &dyn Any = object.handle();
    macro_rules! label {
        ($($api:ident: $($kind:ident)*;)*) => {$($(
            if let Some(handle) = handle.downcast_ref::<$api::$kind>() {
                return handle.set_label(&label);
            }
        )*)*};
    }
    label! {
        d3d8: Texture CubeTexture VolumeTexture Surface Volume VertexBuffer IndexBuffer;
        d3d9: Texture CubeTexture VolumeTexture Surface Volume VertexBuffer IndexBuffer;
        d3d10: Resource Buffer Texture1D Texture2D Texture3D InputLayout VertexShader GeometryShader PixelShader;
    }
}
