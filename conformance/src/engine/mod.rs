//! What the engine promises beyond Direct3D: merging that changes no pixel, quiet frames and saved pipelines.

mod counters;
mod layering;
mod merging;
mod saved_pipelines;
mod scene;
mod steady_frames;
mod streaming;
