//! What no caller may break: random calls, extreme numbers, lost devices, leaks and threads.

mod extremes;
#[cfg(not(target_family = "wasm"))]
mod leaks;
mod loss;
mod oddities;
pub mod random;
mod round_trips;
#[cfg(not(target_family = "wasm"))]
mod sequences;
#[cfg(not(target_family = "wasm"))]
mod threads;
