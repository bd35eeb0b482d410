//! What the library takes from its surroundings: the log and the options.

mod logger;
#[cfg(target_family = "wasm")]
pub(crate) mod page;
#[cfg(not(target_family = "wasm"))]
mod pipeline_cache;
#[cfg(not(target_family = "wasm"))]
mod process;
#[cfg(not(target_family = "wasm"))]
mod settings_file;

#[cfg(target_family = "wasm")]
pub(crate) use page::options;
#[cfg(not(target_family = "wasm"))]
pub(crate) use process::options;
