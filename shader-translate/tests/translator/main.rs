//! Tests of the translator and of `d3d2wgsl` that need no GPU.

mod assembler;
mod command;
mod corpus;
mod cost;
mod dxbc;
mod effects;
mod files;
mod growth;
mod hlsl;
mod malformed;
mod reflection;
mod shaders;
mod sm4;
mod soundness;
mod tokens;
mod variants;
#[path = "../../src/bin/d3d2wgsl/writers.rs"]
mod writers;
