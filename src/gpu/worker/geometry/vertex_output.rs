//! Runs a vertex shader for the sake of its outputs, and stores them in a buffer.

use bytemuck::{Pod, Zeroable};
use d3d_shader_translate::geometry::vertex_registers;

use super::GeometryDraw;
use super::chunk::Sequel;
use super::plan::Walk;
use crate::format::Number;
use crate::gpu::worker::context::Arena;
use crate::gpu::worker::skip::Skip;
use crate::gpu::{Draw, OutputElement, Topology, VertexOutput, Viewport};

/// As many as a declaration can have.
const MOST_ELEMENTS: usize = 64;

/// As in pack.wgsl.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Packing {
    start_stride_count: [u32; 4],
    scale: [f32; 4],
    shift: [f32; 4],
    elements: [[u32; 8]; MOST_ELEMENTS],
}

impl Packing {
    /// `registers` are those of a computed vertex.
    fn new(output: &VertexOutput, registers: &[u32]) -> Self {
        let place = |register: u32| registers.iter().position(|known| *known == register).map(|place| place as u32);
        let describe = |element: &OutputElement| {
            let first = element.format.field(0)?;
            let numbers = [Number::Unorm, Number::Snorm, Number::Uint, Number::Sint];
            let number = numbers.iter().take_while(|number| **number != first.kind).count() as u32;
            let (w_from, mask) = (element.w_from.and_then(place).unwrap_or(u32::MAX), element.mask.into());
            let flags = u32::from(element.to_screen) | u32::from(first.shift != 0) << 1;
            Some([
                element.offset / 4,
                element.size / 4,
                place(element.register)?,
                mask,
                w_from,
                number,
                first.bits.into(),
                flags,
            ])
        };
        let mut elements = [[0; 8]; MOST_ELEMENTS];
        let described = output.elements.iter().filter_map(describe);
        let count = elements.iter_mut().zip(described).map(|(place, element)| *place = element).count();
        let Viewport { x, y, width, height, min_depth, max_depth } = output.viewport;
        Self {
            start_stride_count: [output.offset / 4, output.stride / 4, count as u32, 0],
            scale: [width / 2.0, -height / 2.0, max_depth - min_depth, 1.0],
            shift: [x + width / 2.0, y + height / 2.0, min_depth, 0.0],
            elements,
        }
    }
}

impl GeometryDraw<'_> {
    pub fn write_vertices(&mut self, first: u32, count: u32, output: &VertexOutput) -> Result<(), Skip> {
        if u64::from(output.offset) + u64::from(count) * u64::from(output.stride) > Arena::LIMIT as u64 {
            return Err(Skip::dropped("its processed vertices end more than 128 MB into their buffer"));
        }
        let call = Draw::vertices(Topology::Points, first, count).into();
        let mut job = self.vertex_job(&call, Walk::POINTS)?;
        let registers = vertex_registers(job.vertex.reflection());
        job.sequel = Sequel::Pack(output.buffer, Box::new(Packing::new(output, &registers)));
        for chunk in Walk::POINTS.chunks(count, 1, 16 * registers.len().max(1) as u32, 32) {
            job.parameters.chunk = chunk;
            self.compute_chunk(&job)?;
            self.renderer.context.submit_if_heavy();
        }
        Ok(())
    }
}
