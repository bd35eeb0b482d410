//! What the engine promises beyond Direct3D: few passes and pipelines, quiet frames and saved pipelines.

mod buffers;
mod counters;
mod eviction;
mod merging;
mod passes;
mod pipelines;
mod saved_pipelines;
mod scene;
mod steady_frames;
mod streaming;
