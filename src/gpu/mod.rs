//! The engine under all three APIs. It knows pipelines and resources, and none of Direct3D's rules.
//!
//! An API creates resources on a [`Gpu`] and appends commands through its [`Recorder`]. The worker replays them on
//! wgpu, in order: on a thread of its own natively, inline in a browser.
//!
//! - Commands name resources by id. Dropping a resource's handle records its destruction, so every earlier command
//!   still finds it, and a later one finds nothing bound.
//! - State stays set until it is set again. An API sends only what changed, just before a draw.
//! - A write affects exactly the commands after it.
//! - The APIs validate regions, ranges and formats. Draws need no validation: the worker copes with any counts and
//!   offsets, and logs and drops what it cannot draw.

// Each group imports only from those above it. First, plain descriptions:
mod key;
mod resource;
mod saved;
mod state;
mod transfer;
mod unsent;

// What both threads use:
mod adapter;
mod capabilities;
mod command;
mod download;
mod promise;
mod quirks;
mod staging;
mod status;

mod worker;

// The application's side:
mod device;
mod frames;
mod handle;
mod queue;
mod readback;
mod recorder;

pub(crate) use adapter::Adapter;
pub(crate) use capabilities::Capabilities;
pub(crate) use device::{Gpu, MEMORY_BUDGET};
pub(crate) use handle::*;
pub(crate) use readback::Readback;
pub(crate) use recorder::Recorder;
pub(crate) use resource::*;
pub(crate) use state::*;
pub(crate) use transfer::*;
pub(crate) use unsent::{Unsent, hull, index_bounds};

/// Up to this many vertices, a streamed draw costs more in calls than in copies, so it is made joinable.
pub(crate) const SMALL_DRAW: u32 = 256;

/// For the threads on which naga and drivers compile shaders, since both recurse deeply.
#[cfg(not(target_family = "wasm"))]
const STACK_SIZE: usize = 16 << 20;

/// What can go wrong in the engine. Each API has its own code for each.
#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Error {
    #[error("{0}")]
    Unsupported(String),
    #[error("{0}")]
    OutOfMemory(String),
    #[error("the wgpu device was lost")]
    Lost,
    /// The API's message names the async form of its call.
    #[error("a browser cannot wait for the GPU")]
    WouldBlock,
}
