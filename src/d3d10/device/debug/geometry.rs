//! Checks of what a draw reads: the input layout, vertex buffers and indices.

use std::ops::Range;

use d3d_shader_translate::reflection::SystemValue;

use super::{Arguments, State};
use crate::Mistake;
use crate::d3d10::*;
use crate::debug::{Call, Elements, report};
use crate::gpu::{InputName, Step, VertexElement};

fn span(first: u32, count: u32) -> Range<i64> {
    first.into()..i64::from(first) + i64::from(count)
}

impl State {
    pub(super) fn check_geometry(&self, call: Call<'_>, draw: Option<Arguments>) {
        let vertices = draw.and_then(|draw| match draw.base_vertex {
            None => Some(span(draw.start, draw.count)),
            Some(base_vertex) => self.check_indices(call, draw, base_vertex),
        });
        let Some(shader) = &self.vertex_shader else { return };
        let name = shader.user_data().name("vertex shader");
        let inputs = shader.0.reflection().into_iter().flat_map(|reflection| &reflection.inputs);
        let mut checked_slots = 0_u32;
        for input in
            inputs.filter(|it| !matches!(it.system_value, Some(SystemValue::VertexId | SystemValue::InstanceId)))
        {
            let (semantic, index, register) = (&input.semantic, input.semantic_index, input.register);
            let Some(layout) = &self.input_layout else {
                return report!(call, NoInputLayout, "{name} reads {semantic}{index}, and there is no input layout");
            };
            let elements = &layout.0.engine.desc().elements;
            let Some(element) = elements.iter().find(|it| it.input == InputName::Register(register as u8)) else {
                let layout = layout.user_data().name("input layout");
                report!(call, MissingInput, "{name} reads {semantic}{index} in v{register}, which {layout} lacks");
                continue;
            };
            if checked_slots & 1 << element.stream == 0 {
                checked_slots |= 1 << element.stream;
                let in_slot = elements.iter().filter(|other| other.stream == element.stream);
                let extent = in_slot.map(|it| it.offset + it.format.size()).fold(0, u32::max);
                self.check_slot(call, element, extent, draw, vertices.clone().unwrap_or_default());
            }
        }
    }

    fn check_slot(
        &self,
        call: Call<'_>,
        element: &VertexElement,
        extent: u32,
        draw: Option<Arguments>,
        vertices: Range<i64>,
    ) {
        let slot = element.stream;
        let VertexBufferBinding { ref buffer, stride, offset } = self.vertex_buffers[usize::from(slot)];
        let Some(buffer) = buffer else {
            return report!(call, NoVertexBuffer, "slot {slot} has no vertex buffer, and the input layout reads it");
        };
        let name = buffer.name();
        if (1..extent).contains(&stride) {
            report!(call, StrideTooSmall, "slot {slot} has the stride {stride}, and its elements end at byte {extent}");
        }
        if buffer.is_mapped() {
            report!(call, StillLocked, "{name} in slot {slot} is still mapped");
        }
        let (what, read) = match (element.step, draw) {
            (Step::Instances(rate), Some(draw)) => {
                ("instances", span(draw.start_instance, (draw.instances - 1).checked_div(rate).unwrap_or(0) + 1))
            }
            _ => ("vertices", vertices),
        };
        let elements = Elements { offset, stride, extent, buffer_size: buffer.get_desc().byte_width };
        elements.check(call, Mistake::VertexBufferTooSmall, what, read, format_args!("{name} in slot {slot}"));
    }

    /// The vertices that the indices name, the first time that they are drawn.
    fn check_indices(&self, call: Call<'_>, draw: Arguments, base_vertex: i32) -> Option<Range<i64>> {
        let (IndexBufferBinding { buffer, offset, .. }, format) =
            (&self.index_buffer, self.index_buffer.index_format());
        let Some(buffer) = buffer else {
            report!(call, NoIndexBuffer, "there is no index buffer");
            return None;
        };
        if buffer.is_mapped() {
            report!(call, StillLocked, "{}, which has the indices, is still mapped", buffer.name());
        }
        let (size, read) = (format.size(), span(draw.start, draw.count));
        let elements =
            Elements { offset: *offset, stride: size, extent: size, buffer_size: buffer.get_desc().byte_width };
        let identity = (buffer, &self.vertex_buffers[0].buffer, offset, base_vertex, &read);
        if !elements.check(call, Mistake::IndexBufferTooSmall, "indices", read.clone(), buffer.name())
            || !call.layer.is_unscanned(identity)
        {
            return None;
        }
        let [start, end] = [read.start, read.end].map(|index| u64::from(*offset) + index as u64 * u64::from(size));
        let bounds = buffer.index_bounds(start..end, format, self.topology.is_strip())?;
        let [least, greatest] = bounds.map(|index| i64::from(base_vertex) + i64::from(index));
        Some(least..greatest + 1)
    }
}
