#![doc = include_str!("../README.md")]
//!
//! [`Shader::parse`] decodes the bytecode once. [`Shader::translate`] lowers it for a [`Variant`]: the pipeline
//! state that changes the code. The default variant needs no device of ours; [`layout`] says where it binds what.
//!
//! The `serde` feature serialises variants, keys and reflection. A variant gains fields between releases, so use a
//! stored one only as a cache. Items that this reference hides are for d3d-wgpu's engine alone.

#![warn(clippy::panic, clippy::unwrap_used, clippy::expect_used)]
#![cfg_attr(test, allow(clippy::panic, clippy::unwrap_used, clippy::expect_used))]

mod build;
mod comment;
pub mod constant_table;
pub mod effect;
mod element;
mod error;
pub mod fixed;
pub mod geometry;
pub mod hlsl;
pub mod layout;
pub mod legacy;
mod linkage;
pub mod preshader;
mod readable;
mod reader;
pub mod reflection;
mod shader;
mod sm3;
mod sm4;
pub mod source;
mod translation;
mod types;
pub mod variant;

pub use comment::{find_comment, words_to_skip};
pub use element::{ElementFormat, NumberKind, Packing};
pub use error::Error;
pub use linkage::Linkage;
pub use naga;
pub use reflection::Reflection;
pub use shader::Shader;
pub use sm3::Assembler;
pub use sm4::Signatures;
pub use translation::Translation;
pub use variant::Variant;
