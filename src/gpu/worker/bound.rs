//! The state that commands have set, and what each change makes a draw derive again.

use std::sync::Arc;

use super::pipeline::Program;
use crate::gpu::command::StateChange;
use crate::gpu::*;

pub(super) const VERTEX: usize = 0;
pub(super) const PIXEL: usize = 1;
pub(super) const GEOMETRY: usize = 2;

bitflags::bitflags! {
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub(super) struct Dirty: u32 {
        const VERTEX_RESOURCES = 1 << VERTEX;
        const PIXEL_RESOURCES = 1 << PIXEL;
        const GEOMETRY_RESOURCES = 1 << GEOMETRY;
        const RESOURCES = 0b111;
        const VERTEX_CONSTANTS = 8 << VERTEX;
        const PIXEL_CONSTANTS = 8 << PIXEL;
        const GEOMETRY_CONSTANTS = 8 << GEOMETRY;
        const CONSTANTS = 0b111 << 3;
        const SHADERS = 1 << 6;
        const INPUTS = 1 << 7;
        const TARGETS = 1 << 8;
        const PIPELINE = 1 << 9;
        /// Viewport, scissor, blend constant and stencil reference.
        const DYNAMIC = 1 << 10;
        /// What the draw writes and tests.
        const OUTPUT = 1 << 11;
        /// The bind groups of the constants, and of each stage's resources.
        const CONSTANT_GROUP = 1 << 12;
        const RESOURCE_GROUPS = 0b111 << 13;
        /// The numbers that each stage's block has of its resources and samplers.
        const RESOURCE_NUMBERS = 0b111 << 16;
        /// What a new pass has not been told.
        const PASS_STATE = Self::DYNAMIC.bits() | Self::RESOURCE_GROUPS.bits();
    }
}

impl Dirty {
    pub fn resources(stage: usize) -> Self {
        Self::from_bits_retain(1 << stage)
    }

    pub fn constants(stage: usize) -> Self {
        Self::from_bits_retain(8 << stage)
    }

    pub fn group(stage: usize) -> Self {
        Self::from_bits_retain(1 << 13 << stage)
    }

    pub fn resource_numbers(stage: usize) -> Self {
        Self::from_bits_retain(1 << 16 << stage)
    }

    /// Clears `flags` and tells whether any was set.
    #[inline]
    pub fn take(&mut self, flags: Self) -> bool {
        let any = self.intersects(flags);
        self.remove(flags);
        any
    }
}

pub(super) struct Bound {
    pub dirty: Dirty,
    pub stages: [StageBindings; 3],
    pub vertex_layout: Option<VertexLayoutId>,
    pub streams: [Option<Stream>; MAX_STREAMS],
    pub indices: Option<Indices>,
    pub targets: Targets,
    pub blend: Blend,
    pub blend_constant: [f32; 4],
    pub depth_stencil: DepthStencil,
    pub stencil_reference: u8,
    pub raster: Raster,
    pub legacy: Legacy,
    pub viewports: [Option<Viewport>; MAX_VIEWPORTS],
    pub scissors: [Rect; MAX_VIEWPORTS],
    pub stream_output: Option<StreamOutputId>,
    pub stream_targets: [Option<BufferId>; MAX_STREAM_OUTPUTS],
    /// While computed vertices are drawn, what stands in for the vertex shader and its inputs.
    pub relay: Option<Relay>,
    /// The layer of the targets and the viewport that draws go to. Only a geometry shader's output leaves 0.
    pub layer: u16,
    pub viewport: usize,
}

/// Draws vertices that a compute pass has made.
pub(super) struct Relay {
    pub program: Arc<Program>,
    /// The list of primitives and the vertices.
    pub buffers: [wgpu::Buffer; 2],
    /// The index buffer, if the draw has one.
    pub indices: Option<wgpu::Buffer>,
    /// How many layers the primitives can choose from.
    pub layers: u16,
    /// If the indices name vertices, the registers of a vertex, each of which is an attribute.
    pub attributes: Option<u8>,
    /// For a placing relay: each viewport's placement and bounds.
    pub placements: Vec<[[f32; 4]; 2]>,
}

pub(super) struct StageBindings {
    pub shader: Option<ShaderId>,
    pub constant_buffers: [Option<BufferId>; MAX_CONSTANT_BUFFERS],
    /// No later slot has ever had a constant buffer.
    constant_slots: usize,
    pub resources: [Option<ShaderResource>; MAX_RESOURCES],
    pub samplers: [Sampler; MAX_SAMPLERS],
}

impl Default for Bound {
    fn default() -> Self {
        Self {
            dirty: Dirty::all(),
            stages: std::array::from_fn(|_| StageBindings {
                shader: None,
                constant_buffers: [None; MAX_CONSTANT_BUFFERS],
                constant_slots: 0,
                resources: [None; MAX_RESOURCES],
                samplers: [Sampler::default(); MAX_SAMPLERS],
            }),
            vertex_layout: None,
            streams: [None; MAX_STREAMS],
            indices: None,
            targets: Targets::default(),
            blend: Blend::default(),
            blend_constant: [1.0; 4],
            depth_stencil: DepthStencil::default(),
            stencil_reference: 0,
            raster: Raster::default(),
            legacy: Legacy::default(),
            viewports: [None; MAX_VIEWPORTS],
            scissors: [Rect::EVERYTHING; MAX_VIEWPORTS],
            stream_output: None,
            stream_targets: [None; MAX_STREAM_OUTPUTS],
            relay: None,
            layer: 0,
            viewport: 0,
        }
    }
}

fn index(stage: Stage) -> usize {
    match stage {
        Stage::Vertex => VERTEX,
        Stage::Pixel => PIXEL,
        _ => GEOMETRY,
    }
}

/// Stores `value`, and marks `flags` if that is a change.
#[inline]
fn set<T: PartialEq>(place: Option<&mut T>, value: T, dirty: &mut Dirty, flags: Dirty) {
    if let Some(place) = place.filter(|place| **place != value) {
        *place = value;
        *dirty |= flags;
    }
}

impl Bound {
    pub fn set_shader(&mut self, stage: Stage, shader: Option<ShaderId>) {
        let stage = index(stage);
        let also = if stage == PIXEL { Dirty::OUTPUT } else { Dirty::INPUTS };
        let flags = Dirty::SHADERS | Dirty::PIPELINE | Dirty::resources(stage) | also;
        set(Some(&mut self.stages[stage].shader), shader, &mut self.dirty, flags);
    }

    pub fn set_vertex_layout(&mut self, layout: Option<VertexLayoutId>) {
        set(Some(&mut self.vertex_layout), layout, &mut self.dirty, Dirty::INPUTS);
    }

    #[inline]
    pub fn set_stream(&mut self, slot: u8, stream: Option<Stream>) {
        let Some(place) = self.streams.get_mut(usize::from(slot)) else { return };
        let layout = |stream: Option<Stream>| stream.map(|stream| (stream.stride, stream.step, stream.offset % 4));
        if layout(std::mem::replace(place, stream)) != layout(stream) {
            self.dirty |= Dirty::INPUTS;
        }
    }

    pub fn set_constant_buffer(&mut self, stage: Stage, slot: u8, buffer: Option<BufferId>) {
        let (bindings, slot) = (&mut self.stages[index(stage)], usize::from(slot));
        if buffer.is_some() {
            bindings.constant_slots = bindings.constant_slots.max(slot + 1).min(MAX_CONSTANT_BUFFERS);
        }
        set(bindings.constant_buffers.get_mut(slot), buffer, &mut self.dirty, Dirty::constants(index(stage)));
    }

    #[inline]
    pub fn set_resource(&mut self, stage: Stage, slot: u8, resource: Option<ShaderResource>) {
        let place = self.stages[index(stage)].resources.get_mut(usize::from(slot));
        set(place, resource, &mut self.dirty, Dirty::resources(index(stage)));
    }

    #[inline]
    pub fn constants_changed(&mut self, buffer: BufferId) {
        for (stage, bindings) in self.stages.iter().enumerate() {
            if bindings.shader.is_some() && bindings.constant_buffers[..bindings.constant_slots].contains(&Some(buffer))
            {
                self.dirty |= Dirty::constants(stage);
            }
        }
    }

    /// With nothing attached, a draw has a pass only while it is counted.
    pub fn note_counts_changed(&mut self) {
        self.dirty.set(Dirty::TARGETS, self.dirty.contains(Dirty::TARGETS) || self.targets.depth.is_none());
    }

    pub fn apply(&mut self, change: &StateChange) {
        let dirty = &mut self.dirty;
        // Whether a target is written decides whether it can be sampled as it is.
        let output = Dirty::PIPELINE | Dirty::OUTPUT;
        let placement = Dirty::DYNAMIC | Dirty::CONSTANTS;
        match *change {
            StateChange::Targets(targets) => {
                set(Some(&mut self.targets), targets, dirty, Dirty::TARGETS | Dirty::RESOURCES)
            }
            StateChange::Blend(blend) => set(Some(&mut self.blend), blend, dirty, output),
            StateChange::BlendConstant(color) => {
                let color = color.map(|value| if value.is_finite() { value } else { 0.0 });
                set(Some(&mut self.blend_constant), color, dirty, Dirty::DYNAMIC);
            }
            StateChange::DepthStencil(state) => set(Some(&mut self.depth_stencil), state, dirty, output),
            StateChange::StencilReference(value) => {
                set(Some(&mut self.stencil_reference), value, dirty, Dirty::DYNAMIC)
            }
            StateChange::Raster(raster) => {
                set(Some(&mut self.raster), raster, dirty, Dirty::PIPELINE | Dirty::CONSTANTS)
            }
            StateChange::Legacy(legacy) => set(Some(&mut self.legacy), legacy, dirty, Dirty::PIPELINE),
            StateChange::Viewport(index, viewport) => {
                // It can decide the size of the pass.
                set(self.viewports.get_mut(usize::from(index)), viewport, dirty, placement | Dirty::TARGETS);
            }
            StateChange::Scissor(index, rect) => {
                set(self.scissors.get_mut(usize::from(index)), rect, dirty, Dirty::DYNAMIC)
            }
            StateChange::Sampler(stage, slot, sampler) => {
                let place = self.stages[index(stage)].samplers.get_mut(usize::from(slot));
                set(place, sampler, dirty, Dirty::resources(index(stage)));
            }
            StateChange::StreamOutput(output) => self.stream_output = output,
            StateChange::StreamTarget(slot, target) => {
                let place = self.stream_targets.get_mut(usize::from(slot));
                set(place, target.map(|target| target.buffer), dirty, Dirty::empty());
            }
        }
    }
}
