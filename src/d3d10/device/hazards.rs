//! No subresource is an input and an output at once: the output wins.

use super::state::{Groups, State, bits};
use crate::d3d10::view::Common;
use crate::d3d10::*;

impl State {
    pub fn output_views(&self) -> impl Iterator<Item = &Common> {
        let colors = self.targets.iter().flatten().map(|view| &view.0.common);
        colors.chain(self.depth_target.iter().map(|view| &view.0.common))
    }

    fn streams_to(&self, resource: &Resource) -> bool {
        self.stream_targets.iter().flatten().any(|target| **target == *resource)
    }

    #[inline]
    pub fn can_read_buffer(&self, buffer: &Resource) -> bool {
        !buffer.layout().bind.intersects(BindFlags::OUTPUTS)
            || allowed(!self.streams_to(buffer) && self.output_views().all(|output| output.resource != *buffer))
    }

    pub fn can_read_view(&self, view: &ShaderResourceView) -> bool {
        let view = &view.0.common;
        allowed(!self.streams_to(&view.resource) && !self.output_views().any(|output| output.shares_subresource(view)))
    }
}

fn allowed(allowed: bool) -> bool {
    if !allowed {
        log::debug!("an input is unbound, since its resource is bound as an output");
    }
    allowed
}

impl Device {
    /// Empties the input slots that hold one of the current outputs.
    pub(super) fn unbind_outputs_from_inputs(&mut self) {
        let (state, dirty) = (&mut *self.state, &mut self.dirty);
        for stage in 0..state.stages.len() {
            for slot in bits(state.stages[stage].writable) {
                if state.stages[stage].resources[slot].as_ref().is_some_and(|view| !state.can_read_view(view)) {
                    dirty.set(Groups::SLOTS, &mut state.stages[stage].resources[slot], None);
                    dirty.stages[stage].resources |= 1 << slot;
                }
            }
        }
        if !state.buffer_targets && state.stream_targets.iter().all(Option::is_none) {
            return;
        }
        for slot in 0..state.vertex_buffers.len() {
            if state.vertex_buffers[slot].buffer.as_ref().is_some_and(|buffer| !state.can_read_buffer(buffer)) {
                dirty.set(Groups::SLOTS, &mut state.vertex_buffers[slot].buffer, None);
                dirty.streams |= 1 << slot;
            }
        }
        if state.index_buffer.buffer.as_ref().is_some_and(|buffer| !state.can_read_buffer(buffer)) {
            dirty.set(Groups::INDICES, &mut state.index_buffer.buffer, None);
        }
    }
}
