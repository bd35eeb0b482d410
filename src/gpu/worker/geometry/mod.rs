//! Geometry shaders and stream output.

use super::draw::Call;
use super::{Skip, Worker};
use crate::gpu::readback::Promise;
use crate::gpu::{Counter, Error, StreamTarget, Topology};

#[derive(Default)]
pub(super) struct Geometry {}

impl Worker {
    /// Whether this draw needs its vertex stage run as compute.
    #[inline]
    pub(super) fn needs_geometry(&self, _call: &Call<'_>) -> bool {
        self.bound.stages[super::bound::GEOMETRY].shader.is_some() || self.bound.stream_output.is_some()
    }

    pub(super) fn draw_geometry(&mut self, _call: &Call<'_>) -> Result<(), Skip> {
        Err(Skip::dropped("geometry shaders and stream output are not supported"))
    }

    pub(super) fn draw_auto(&mut self, _topology: Topology) {}

    pub(super) fn set_stream_target(&mut self, _slot: u8, _target: Option<StreamTarget>) {}

    pub(super) fn read_vertices(&mut self, _first: u32, _count: u32, promise: Promise) {
        promise.fail(Error::Unsupported("vertex shaders cannot be read back".into()));
    }

    pub(super) fn begin_geometry_count(&mut self, _serial: u64, _counter: Counter) {}

    pub(super) fn end_geometry_count(&mut self, _serial: u64, promise: Promise) {
        promise.fail(Error::Unsupported("this counter is not supported".into()));
    }
}
