//! The input assembler.

use super::state::{Groups, check_binds, check_slots};
use crate::d3d10::macros::require;
use crate::d3d10::*;

const MAX_STRIDE: u32 = 2048;

impl Device {
    /// Sets how vertex buffers feed the vertex shader.
    #[doc(alias = "IASetInputLayout")]
    #[inline]
    pub fn ia_set_input_layout(&mut self, layout: Option<&InputLayout>) {
        self.dirty.set(Groups::INPUT_LAYOUT, &mut self.state.input_layout, layout);
    }

    /// The input layout.
    #[doc(alias = "IAGetInputLayout")]
    pub fn ia_get_input_layout(&self) -> Option<&InputLayout> {
        self.state.input_layout.as_ref()
    }

    /// Sets how vertices make primitives.
    #[doc(alias = "IASetPrimitiveTopology")]
    #[inline]
    pub fn ia_set_primitive_topology(&mut self, topology: PrimitiveTopology) {
        self.state.topology = topology;
    }

    /// The topology.
    #[doc(alias = "IAGetPrimitiveTopology")]
    pub fn ia_get_primitive_topology(&self) -> PrimitiveTopology {
        self.state.topology
    }

    /// Binds vertex buffers, each with its stride and offset. One that is bound as an output leaves its slot empty.
    #[doc(alias = "IASetVertexBuffers")]
    #[inline]
    pub fn ia_set_vertex_buffers(
        &mut self,
        start_slot: u32,
        buffers: &[Option<&Buffer>],
        strides: &[u32],
        offsets: &[u32],
    ) {
        self.debug_input_buffers("IASetVertexBuffers", buffers);
        let outcome = attempt(|| {
            let count = buffers.len();
            let start = check_slots(start_slot, count, self.get_feature_level().vertex_slots())?;
            require!(
                strides.len() == count && offsets.len() == count,
                "{count} buffers need as many strides and offsets"
            );
            require!(strides.iter().all(|stride| *stride <= MAX_STRIDE), "one of {strides:?} is over {MAX_STRIDE}");
            check_binds(buffers, BindFlags::VERTEX_BUFFER)?;
            for (slot, ((buffer, &stride), &offset)) in (start..).zip(buffers.iter().zip(strides).zip(offsets)) {
                let buffer = buffer.filter(|buffer| self.state.can_read_buffer(buffer));
                let binding = &mut self.state.vertex_buffers[slot];
                let replaced = self.dirty.set(Groups::SLOTS, &mut binding.buffer, buffer);
                if replaced || (binding.stride, binding.offset) != (stride, offset) {
                    (binding.stride, binding.offset) = (stride, offset);
                    let dynamic = buffer.is_some_and(|buffer| buffer.layout().usage == Usage::Dynamic);
                    self.state.dynamic_streams = self.state.dynamic_streams & !(1 << slot) | u32::from(dynamic) << slot;
                    self.dirty.streams |= 1 << slot;
                    self.dirty.groups |= Groups::SLOTS;
                }
            }
            Ok(())
        });
        self.drop_on_error("IASetVertexBuffers", outcome);
    }

    /// Every vertex-buffer slot.
    #[doc(alias = "IAGetVertexBuffers")]
    pub fn ia_get_vertex_buffers(&self) -> &[VertexBufferBinding] {
        &self.state.vertex_buffers[..self.get_feature_level().vertex_slots()]
    }

    /// Binds the index buffer. In a strip, an index of all ones starts a new strip.
    #[doc(alias = "IASetIndexBuffer")]
    #[inline]
    pub fn ia_set_index_buffer(&mut self, buffer: Option<&Buffer>, format: Format, offset: u32) {
        self.debug_input_buffers("IASetIndexBuffer", &[buffer]);
        let outcome = attempt(|| {
            check_binds(&[buffer], BindFlags::INDEX_BUFFER)?;
            if buffer.is_some() {
                require!(matches!(format, Format::R16Uint | Format::R32Uint), "{format:?} is not an index format");
                let size = if format == Format::R16Uint { 2 } else { 4 };
                require!(offset.is_multiple_of(size), "the offset {offset} is not a multiple of {size}");
            }
            let buffer = buffer.filter(|buffer| self.state.can_read_buffer(buffer));
            let binding = &mut self.state.index_buffer;
            self.dirty.set(Groups::INDICES, &mut binding.buffer, buffer);
            if (binding.format, binding.offset) != (format, offset) {
                (binding.format, binding.offset) = (format, offset);
                self.dirty.groups |= Groups::INDICES;
            }
            Ok(())
        });
        self.drop_on_error("IASetIndexBuffer", outcome);
    }

    /// The index-buffer slot.
    #[doc(alias = "IAGetIndexBuffer")]
    pub fn ia_get_index_buffer(&self) -> &IndexBufferBinding {
        &self.state.index_buffer
    }
}
