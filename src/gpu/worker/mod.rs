//! Replays batches on wgpu.

use std::sync::Arc;

use super::Adapter;
use super::command::Batch;
use super::device::Status;
use crate::WgpuDevice;

pub(super) const SHARED_USAGES: wgpu::TextureUsages = wgpu::TextureUsages::RENDER_ATTACHMENT;

pub(super) struct Worker;

impl Worker {
    pub fn new(_: Adapter, _: WgpuDevice, _: Arc<Status>) -> Self {
        Self
    }

    pub fn replay(&mut self, batch: &mut Batch) {
        batch.clear();
    }

    pub fn awaits_results(&self) -> bool {
        false
    }

    pub fn poll(&mut self, _: Option<std::time::Duration>) {}
}
