//! Direct3D 10 and 10.1.

mod child;
mod descs;
mod device;
mod exports;
mod info_queue;
mod objects;
mod query;
mod resource;
mod view;

pub(crate) use descs::{Words, decode, encode, words};
pub(crate) use device::Device;
pub(crate) use resource::{Resource, wrap_back_buffer, wrap_resource};
