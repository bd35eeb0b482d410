//! Runs a vertex shader for the sake of its outputs.

use std::sync::Arc;

use d3d_shader_translate::geometry::vertex_registers;
use d3d_shader_translate::reflection::Element;
use parking_lot::Mutex;

use super::plan::Walk;
use crate::gpu::readback::Promise;
use crate::gpu::worker::context::Arena;
use crate::gpu::worker::draw::Call;
use crate::gpu::worker::{Skip, Worker};
use crate::gpu::{Draw, Error, Topology};

/// What the chunks fill in, in any order. The promise is settled when the last lets go.
struct Collector {
    bytes: Result<Vec<u8>, Error>,
    promise: Option<Promise>,
}

impl Drop for Collector {
    fn drop(&mut self) {
        match (self.promise.take(), std::mem::replace(&mut self.bytes, Err(Error::Lost))) {
            (Some(promise), Ok(bytes)) => promise.keep(bytes),
            (Some(promise), Err(error)) => promise.fail(error),
            (None, _) => {}
        }
    }
}

impl Worker {
    pub(in crate::gpu::worker) fn read_vertices(&mut self, first: u32, count: u32, promise: Promise) {
        let collector = Arc::new(Mutex::new(Collector { bytes: Ok(Vec::new()), promise: Some(promise) }));
        let call = Call { draw: Draw::vertices(Topology::Points, first, count), inline: None, indirect: None };
        if let Err(Skip::Dropped(reason)) = self.collect_vertices(&call, &collector) {
            collector.lock().bytes = Err(Error::Unsupported(format!("the vertices cannot be processed: {reason}")));
        }
    }

    fn collect_vertices(&mut self, call: &Call<'_>, collector: &Arc<Mutex<Collector>>) -> Result<(), Skip> {
        let mut job = self.vertex_job(call, Walk::POINTS)?;
        let (reflection, registers) = (job.vertex.reflection(), vertex_registers(job.vertex.reflection()));
        let place = |output: &Element| registers.iter().position(|register| *register == output.register);
        let places: Arc<[usize]> = reflection.outputs.iter().filter_map(place).collect();
        let (stride, size) = (16 * registers.len(), 16 * places.len());
        let total = size.checked_mul(call.draw.count as usize).filter(|total| *total <= 2 * Arena::LIMIT);
        collector.lock().bytes =
            Ok(vec![0; total.ok_or_else(|| Skip::dropped("their outputs have more than 256 MB"))?]);
        if size == 0 {
            return Ok(());
        }

        for chunk in Walk::POINTS.chunks(call.draw.count, 1, stride as u32, 32) {
            job.parameters.chunk = chunk;
            let scratch = self.compute_chunk(&job)?;
            let (collector, places) = (Arc::clone(collector), Arc::clone(&places));
            self.context.download_buffer(&scratch.vertices, 0, stride as u64 * u64::from(chunk.slots), move |bytes| {
                let collected = &mut collector.lock().bytes;
                let Some(bytes) = bytes else { return *collected = Err(Error::Lost) };
                let Ok(collected) = collected else { return };
                let results = collected[chunk.first_slot as usize * size..].chunks_exact_mut(16);
                let registers =
                    bytes.chunks_exact(stride).flat_map(|vertex| places.iter().map(|at| &vertex[16 * at..][..16]));
                results.zip(registers).for_each(|(result, register)| result.copy_from_slice(register));
            });
            self.context.submit_if_heavy();
        }
        Ok(())
    }
}
