//! The output merger, stream output and predication.

use super::state::{Groups, check_binds, check_slots};
use crate::Result;
use crate::d3d10::macros::require;
use crate::d3d10::*;
use crate::gpu::{MAX_STREAM_OUTPUTS, MAX_TARGETS};

impl Device {
    /// Replaces all targets; there can be gaps. Inputs that read their subresources are unbound.
    ///
    /// The targets have one size and one sample count, and the depth buffer is at least as large.
    #[doc(alias = "OMSetRenderTargets")]
    pub fn om_set_render_targets(&mut self, targets: &[Option<&RenderTargetView>], depth: Option<&DepthStencilView>) {
        let outcome = attempt(|| {
            check_targets(targets, depth)?;
            let state = &mut *self.state;
            let mut changed = self.dirty.set(Groups::TARGETS, &mut state.depth_target, depth);
            for (index, slot) in state.targets.iter_mut().enumerate() {
                changed |= self.dirty.set(Groups::TARGETS, slot, targets.get(index).copied().flatten());
            }
            if changed {
                state.buffer_targets = targets.iter().flatten().any(|view| view.0.common.has_stand_in());
                for (slot, buffer) in state.stream_targets.iter_mut().enumerate() {
                    if buffer
                        .as_deref()
                        .is_some_and(|it| targets.iter().flatten().any(|view| view.get_resource() == it))
                    {
                        self.dirty.set(Groups::SLOTS, buffer, None);
                        self.dirty.stream_targets |= 1 << slot;
                    }
                }
                self.unbind_outputs_from_inputs();
            }
            Ok(())
        });
        self.drop_on_error("OMSetRenderTargets", outcome);
    }

    /// The eight targets, and the depth buffer.
    #[doc(alias = "OMGetRenderTargets")]
    pub fn om_get_render_targets(&self) -> (&[Option<RenderTargetView>], Option<&DepthStencilView>) {
        (&self.state.targets, self.state.depth_target.as_ref())
    }

    /// Sets blending (`None` is none), the value of [`Blend::BlendFactor`], and which samples can be written.
    #[doc(alias = "OMSetBlendState")]
    #[inline]
    pub fn om_set_blend_state(&mut self, state: Option<&BlendState>, blend_factor: [f32; 4], sample_mask: u32) {
        let blend = &mut self.state.blend;
        self.dirty.set(Groups::BLEND, &mut blend.state, state);
        if std::mem::replace(&mut blend.sample_mask, sample_mask) != sample_mask {
            self.dirty.groups |= Groups::BLEND;
        }
        if std::mem::replace(&mut blend.factor, blend_factor) != blend_factor {
            self.dirty.groups |= Groups::BLEND_FACTOR;
        }
    }

    /// The blend state, the blend factor and the sample mask.
    #[doc(alias = "OMGetBlendState")]
    pub fn om_get_blend_state(&self) -> (Option<&BlendState>, [f32; 4], u32) {
        let blend = &self.state.blend;
        (blend.state.as_ref(), blend.factor, blend.sample_mask)
    }

    /// Sets the depth and stencil tests (`None` is the default) and the stencil reference.
    #[doc(alias = "OMSetDepthStencilState")]
    #[inline]
    pub fn om_set_depth_stencil_state(&mut self, state: Option<&DepthStencilState>, stencil_ref: u32) {
        self.dirty.set(Groups::DEPTH_STENCIL, &mut self.state.depth_stencil, state);
        if std::mem::replace(&mut self.state.stencil_ref, stencil_ref) != stencil_ref {
            self.dirty.groups |= Groups::STENCIL_REF;
        }
    }

    /// The depth-stencil state and the stencil reference.
    #[doc(alias = "OMGetDepthStencilState")]
    pub fn om_get_depth_stencil_state(&self) -> (Option<&DepthStencilState>, u32) {
        (self.state.depth_stencil.as_ref(), self.state.stencil_ref)
    }

    /// Replaces all targets of stream output. Each writes from its offset on; `u32::MAX` appends. Inputs that read
    /// them are unbound.
    #[doc(alias = "SOSetTargets")]
    pub fn so_set_targets(&mut self, buffers: &[Option<&Buffer>], offsets: &[u32]) {
        let outcome = attempt(|| {
            check_slots(0, buffers.len(), MAX_STREAM_OUTPUTS)?;
            check_binds(buffers, BindFlags::STREAM_OUTPUT)?;
            require!(offsets.len() == buffers.len(), "{} buffers need as many offsets", buffers.len());
            for (slot, (buffer, offset)) in buffers.iter().zip(offsets).enumerate().filter(|(_, (it, _))| it.is_some())
            {
                require!(!buffers[..slot].contains(buffer), "the buffer of slot {slot} is also in an earlier slot");
                require!(*offset == u32::MAX || offset.is_multiple_of(4), "the offset {offset} is not a multiple of 4");
            }
            // An offset takes effect even if nothing is drawn, so one that is still unsent cannot be overwritten.
            if self.state.stream_offsets.iter().any(Option::is_some) {
                self.state.send_stream_targets(&mut self.dirty, self.handle.gpu(), &mut self.handle.gpu().record());
            }
            let state = &mut *self.state;
            for (slot, target) in state.stream_targets.iter_mut().enumerate() {
                let buffer = buffers.get(slot).copied().flatten();
                state.stream_offsets[slot] = buffer.map(|_| offsets[slot]).filter(|offset| *offset != u32::MAX);
                let replaced = self.dirty.set(Groups::SLOTS, target, buffer);
                if replaced || state.stream_offsets[slot].is_some() {
                    self.dirty.stream_targets |= 1 << slot;
                    self.dirty.groups |= Groups::SLOTS;
                }
            }
            for target in &mut state.targets {
                if target.as_ref().is_some_and(|view| buffers.iter().flatten().any(|it| ***it == *view.get_resource()))
                {
                    self.dirty.set(Groups::TARGETS, target, None);
                }
            }
            self.unbind_outputs_from_inputs();
            Ok(())
        });
        self.drop_on_error("SOSetTargets", outcome);
    }

    /// The four targets of stream output.
    #[doc(alias = "SOGetTargets")]
    pub fn so_get_targets(&self) -> &[Option<Buffer>] {
        &self.state.stream_targets
    }

    /// Skips draws, clears and copies while the result of `predicate` equals `value`.
    ///
    /// The first of them waits for the result, unless the predicate is a hint. A browser cannot wait, so there the
    /// work is done until the result has arrived.
    #[doc(alias = "SetPredication")]
    pub fn set_predication(&mut self, predicate: Option<&Query>, value: bool) {
        let outcome = attempt(|| {
            let kind = predicate.map(|query| query.get_desc().query);
            require!(kind.is_none_or(QueryType::is_predicate), "{kind:?} is not a predicate");
            (self.state.predicate, self.state.predicate_value) = (predicate.cloned(), value);
            Ok(())
        });
        self.drop_on_error("SetPredication", outcome);
    }

    /// The predicate and the value that skips work.
    #[doc(alias = "GetPredication")]
    pub fn get_predication(&self) -> (Option<&Query>, bool) {
        (self.state.predicate.as_ref(), self.state.predicate_value)
    }

    #[inline]
    pub(super) fn is_predicated_off(&self) -> bool {
        self.state.predicate.as_ref().is_some_and(|query| query.predicate() == Some(self.state.predicate_value))
    }
}

fn check_targets(targets: &[Option<&RenderTargetView>], depth: Option<&DepthStencilView>) -> Result<()> {
    check_slots(0, targets.len(), MAX_TARGETS)?;
    let colors = targets.iter().flatten().map(|view| &view.0.common);
    let Some(first) = colors.clone().next() else { return Ok(()) };
    let (size, samples) = (first.size(), first.resource.layout().samples.count);
    for (index, view) in colors.clone().enumerate() {
        require!(view.size() == size, "the targets are {size:?} and {:?}", view.size());
        require!(!colors.clone().take(index).any(|other| other.overlaps(view)), "two targets overlap");
    }
    let depth = depth.map(|view| &view.0.common);
    for count in colors.chain(depth).map(|view| view.resource.layout().samples.count) {
        require!(count == samples, "the targets have {samples} and {count} samples");
    }
    if let Some([width, height]) = depth.map(|view| view.size()) {
        require!(
            width >= size[0] && height >= size[1],
            "the depth buffer is {width}x{height}, and the targets {size:?}"
        );
    }
    Ok(())
}
