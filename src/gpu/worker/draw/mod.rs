//! From a draw and the bound state to commands in a pass.
//!
//! Everything that may submit comes first: bringing textures and buffers up to date, and making room in the arenas.
//! If something did, the draw starts over, because what it had marked as used belonged to the old submission.

mod attachments;
mod constants;
mod inputs;
mod layering;
mod primitives;
mod resources;
mod run;

use std::sync::Arc;

use d3d_shader_translate::layout::{CONSTANT_GROUP, PULL_GROUP, VERTEX_GROUP};
use d3d_shader_translate::variant::Assembly;

pub(super) use constants::window;

use super::bound::{PIXEL, VERTEX};
use super::context::{Arena, PassPlan, Primitives};
use super::geometry::Relay;
use super::pipeline::{Pipeline, PipelineKey, Program, index_format};
use super::{Dirty, Skip, Worker};
use crate::gpu::{Draw, IndexFormat, Raster, Rect, Topology, Viewport};

pub(super) struct Call<'a> {
    pub draw: Draw,
    pub inline: Option<Inline<'a>>,
    /// Arguments on the GPU that replace the draw's counts, and their offset. Nothing is rewritten or checked.
    pub indirect: Option<(&'a wgpu::Buffer, u64)>,
}

/// Memory that stands in for stream 0 and the index buffer.
#[derive(Clone, Copy)]
pub(super) struct Inline<'a> {
    pub vertices: &'a [u8],
    pub stride: u32,
    pub indices: Option<(&'a [u8], IndexFormat)>,
}

/// What earlier draws derived, and later ones keep unless a dirty bit says otherwise.
#[derive(Default)]
pub(super) struct Derived {
    /// The submission that all this was marked as used in.
    serial: u64,
    programs: Option<[Arc<Program>; 2]>,
    key: PipelineKey,
    pipeline: Option<Arc<Pipeline>>,
    pub inputs: inputs::InputPlan,
    pub resources: [resources::StageResources; 3],
    pub constants: constants::Blocks,
    attachments: attachments::Feedback,
    layering: layering::Layering,
    run: Option<run::Run>,
    plan: PassPlan,
    placement: Option<(Viewport, Rect)>,
    /// The vertices of a rewritten draw, before the base is added.
    list: Vec<u32>,
}

impl Derived {
    /// For work that changes what a draw needs without a dirty bit.
    pub fn end_run(&mut self) {
        self.run = None;
    }
}

impl Worker {
    #[inline]
    pub(super) fn draw(&mut self, call: &Call<'_>) {
        self.context.statistics.draws += 1;
        if self.is_lost() {
            return;
        }
        if self.continue_run(call).is_none() {
            self.draw_the_long_way(call);
        }
    }

    #[inline(never)]
    fn draw_the_long_way(&mut self, call: &Call<'_>) {
        self.derived.end_run();
        let result = if self.needs_geometry() { self.draw_geometry(call) } else { self.rasterize(call) };
        if let Err(Skip::Dropped(reason)) = result {
            self.context.statistics.dropped_draws += 1;
            self.warnings.once(&format!("a draw was dropped: {reason}"));
        }
        self.context.submit_if_heavy();
    }

    /// Draws with the bound vertex and pixel shaders.
    #[inline]
    pub(super) fn rasterize(&mut self, call: &Call<'_>) -> Result<(), Skip> {
        loop {
            if self.derived.serial != self.context.serial {
                self.derived.serial = self.context.serial;
                self.derived.constants.forget_places();
                self.bound.dirty |= Dirty::RESOURCES | Dirty::TARGETS | Dirty::CONSTANTS | Dirty::GROUPS;
            }
            let route = self.prepare(call)?;
            if self.derived.serial == self.context.serial {
                return self.emit(call, &route).ok_or(Skip::Invisible);
            }
        }
    }

    #[inline]
    fn prepare(&mut self, call: &Call<'_>) -> Result<primitives::Route, Skip> {
        if self.bound.dirty.take(Dirty::SHADERS) {
            let program = |stage: usize| self.bound.stages[stage].shader.and_then(|id| self.store.shader(id));
            let pixel = program(PIXEL).unwrap_or(&self.pipelines.empty_pixel);
            let vertex = self.bound.relay.as_ref().map(|relay| &relay.program).or_else(|| program(VERTEX));
            self.derived.programs = vertex.map(|vertex| [Arc::clone(vertex), Arc::clone(pixel)]);
        }
        if self.derived.programs.is_none() {
            return Err(Skip::dropped("there is no vertex shader"));
        }
        self.plan_inputs(call);
        let route = self.route(call)?;
        if route.shape != self.derived.key.shape {
            self.derived.key.shape = route.shape;
            self.bound.dirty |= Dirty::PIPELINE;
        }
        if self.derived.inputs.write_key(route.pulled, &mut self.derived.key.inputs) {
            self.bound.dirty |= Dirty::PIPELINE;
        }
        if self.bound.dirty.intersects(Dirty::VERTEX_RESOURCES | Dirty::PIXEL_RESOURCES | Dirty::TARGETS) {
            self.refresh_textures()?;
        }
        let new_pipeline = self.bound.dirty.contains(Dirty::PIPELINE);
        if new_pipeline {
            self.refresh_pipeline()?;
        }
        if new_pipeline || self.derived.resources[PIXEL].changed {
            self.refresh_layers(!new_pipeline);
        }
        if self.bound.dirty.contains(Dirty::DYNAMIC) {
            self.derived.placement = self.placement();
        }
        self.derived.placement.ok_or(Skip::Invisible)?;

        // Direct3D applies the mask to a single sample too.
        if self.derived.plan.samples == 1 && self.bound.blend.sample_mask & 1 == 0 {
            return Err(Skip::Invisible);
        }

        let vertex_bytes = self.prepare_sources(call, &route)?;
        let list_bytes = 4 * self.derived.list.len() + 16;
        let assembles = route.shape.assembly != Assembly::Native;
        let heap_bytes = self.constant_bytes() + if assembles { list_bytes } else { 0 };
        if heap_bytes.max(vertex_bytes).max(list_bytes) > Arena::LIMIT {
            return Err(Skip::dropped("it needs more than 128 MB of streamed data"));
        }
        self.context.make_room(heap_bytes, vertex_bytes, if assembles { 0 } else { list_bytes });
        if self.context.counting.is_full() {
            self.context.submit();
        }
        Ok(route)
    }

    fn refresh_pipeline(&mut self) -> Result<(), Skip> {
        let raster = self.raster();
        let Derived { key, programs: Some(programs), resources, .. } = &mut self.derived else {
            return Err(Skip::Invisible);
        };
        key.shaders = programs.each_ref().map(|program| program.hash);
        for stage in [VERTEX, PIXEL] {
            key.sampling[stage].textures.clone_from(&resources[stage].sampling.textures);
            key.sampling[stage].samplers.clone_from(&resources[stage].sampling.samplers);
        }
        (key.blend, key.depth_stencil, key.legacy) = (self.bound.blend, self.bound.depth_stencil, self.bound.legacy);
        key.raster = (&raster).into();
        let found = self.pipelines.get(key, programs.each_ref(), &mut self.context.statistics.pipelines_built)?;
        self.adopt_pipeline(found.twin.get().cloned().flatten().unwrap_or(found));
        self.bound.dirty.remove(Dirty::PIPELINE);
        Ok(())
    }

    fn adopt_pipeline(&mut self, new: Arc<Pipeline>) {
        if !self.derived.pipeline.as_ref().is_some_and(|pipeline| Arc::ptr_eq(pipeline, &new)) {
            self.derived.pipeline = Some(new);
            self.derived.constants.forget_places();
            self.bound.dirty |= Dirty::CONSTANTS | Dirty::GROUPS;
        }
    }

    /// The bound state, with steps of bias turned into depth where the adapter's steps are not Direct3D's.
    fn raster(&self) -> Raster {
        let (raster, key) = (self.bound.raster, &self.derived.key);
        let triangles = matches!(key.shape.topology, Topology::Triangles | Topology::TriangleStrip);
        if raster.bias_steps == 0 || !triangles {
            return raster;
        }
        let quirks = &self.context.capabilities().quirks;
        let bits = match key.targets.depth.and_then(|depth| depth.field(0)).map(|field| field.bits) {
            Some(24) if quirks.depth_24_is_float => 24,
            Some(bits @ (16 | 24)) if quirks.doubles_bias_steps => bits,
            _ => return raster,
        };
        let bias = raster.bias_steps as f32 / ((1_u32 << bits) - 1) as f32;
        // The clamp holds for the sum, so the slope gets what the steps leave of it.
        let Raster { bias_clamp: clamp, bias_slope: slope, .. } = raster;
        let (bias, bias_slope, bias_clamp) = match clamp - bias {
            _ if clamp == 0.0 => (bias, slope, 0.0),
            rest if rest * clamp > 0.0 => (bias, slope, rest),
            _ if slope * clamp >= 0.0 => (clamp, 0.0, 0.0),
            _ => return raster,
        };
        Raster { bias_steps: 0, bias_slope, bias_clamp, bias_depth: raster.bias_depth + bias, ..raster }
    }

    /// The viewport and scissor within WebGPU's limits, unless they leave nothing to draw to.
    fn placement(&self) -> Option<(Viewport, Rect)> {
        let viewport = (*self.bound.viewports.get(self.bound.viewport)?)?;
        let most = self.context.capabilities().limits.max_texture_dimension_2d as f32;
        let (width, height) = (viewport.width.min(most), viewport.height.min(most));
        // A larger depth buffer is neither tested nor written past the colour targets.
        let sizes = self.derived.plan.colors.iter().flatten().map(|color| color.size());
        let [columns, rows] =
            sizes.fold(self.derived.plan.size, |[x, y], [width, height]| [x.min(width), y.min(height)]);
        let on_target = |start: f32, length: f32, limit: u32| {
            length > 0.0 && start + length > 0.0 && start < limit as f32 && start + length < 2.0 * most
        };
        let unit = |depth: f32| if depth > 0.0 { depth.min(1.0) } else { 0.0 };
        let min_depth = unit(viewport.min_depth);
        let viewport =
            Viewport { width, height, min_depth, max_depth: unit(viewport.max_depth).max(min_depth), ..viewport };
        let scissor = self.bound.scissors[self.bound.viewport].intersect(Rect::of_size(columns, rows))?;
        (on_target(viewport.x, width, columns) && on_target(viewport.y, height, rows)).then_some((viewport, scissor))
    }

    /// Nothing here submits.
    #[inline]
    fn emit(&mut self, call: &Call<'_>, route: &primitives::Route) -> Option<()> {
        if self.context.pass.is_none() {
            self.context.begin_pass(&self.derived.plan);
            self.bound.dirty |= Dirty::DYNAMIC | Dirty::GROUPS;
        }
        let tag = if route.shape.tag.is_some() { self.place_constants()? } else { None };
        let base = self.place_vertices(call, route, tag);
        let mut primitives = self.place_elements(call, route, base)?;
        if primitives.elements.is_empty() && call.indirect.is_none() {
            return None;
        }
        if tag.is_none()
            && let Some(instance) = self.place_constants()?
        {
            primitives.instances = instance..instance + 1;
        }

        let pipeline = self.derived.pipeline.as_ref()?;
        let regroup = self.bound.dirty.take(Dirty::GROUPS);
        for stage in [VERTEX, PIXEL] {
            let resources = &mut self.derived.resources[stage];
            if (std::mem::take(&mut resources.changed) || regroup)
                && let Some(layout) = &pipeline.groups[VERTEX_GROUP as usize + stage]
            {
                let group = resources.bind_group(
                    &mut self.context.bindings,
                    layout,
                    &pipeline.modules[stage],
                    &self.bound.stages[stage],
                )?;
                self.context.pass.as_mut()?.set_group(VERTEX_GROUP + stage as u32, &group, &[]);
            }
        }
        if let Some(layout) = &pipeline.groups[PULL_GROUP as usize] {
            let group = self.derived.inputs.pull_group(&mut self.context, layout)?;
            self.context.pass.as_mut()?.set_group(PULL_GROUP, &group, &[]);
        }
        let constants = self.derived.constants.bind_group(&mut self.context, pipeline, regroup);

        let merges = self.context.adapter.options().merge_draws && pipeline.render.prelude.is_none();
        let is_list = matches!(route.shape.topology, Topology::Points | Topology::Lines | Topology::Triangles)
            && !self.derived.programs.as_ref()?[PIXEL].reads_primitive_id;
        let pass = self.context.counted_pass()?;
        pass.set_pipelines(&pipeline.render);
        if let Some((group, offsets)) = constants {
            pass.set_group(CONSTANT_GROUP, group, &offsets);
        }
        if self.bound.dirty.take(Dirty::DYNAMIC) {
            let (viewport, scissor) = self.derived.placement?;
            pass.set_viewport(viewport, scissor);
            pass.set_references(self.bound.blend_constant, self.bound.stencil_reference);
        }
        let merged = match call.indirect {
            Some((arguments, offset)) => {
                let indexed = self.bound.relay.as_ref().filter(|relay| relay.attributes.is_some());
                if let Some(Relay { buffers: [list, vertices], .. }) = indexed {
                    pass.set_index_buffer(list, wgpu::IndexFormat::Uint32);
                    pass.set_vertex_buffer(0, vertices, 0);
                }
                pass.draw_indirect(arguments, offset, indexed.is_some());
                false
            }
            None => pass.draw(primitives, merges.then_some(is_list)),
        };
        self.context.note_draw(merged);
        self.derived.run = if merges && is_list { self.start_run(call, route) } else { None };
        if self.derived.attachments.snapshots {
            self.bound.dirty |= Dirty::RESOURCES | Dirty::TARGETS;
        }
        Some(())
    }

    /// Binds or writes the indices, and gives the arguments of the wgpu draw. `base` is added to each index.
    #[inline]
    fn place_elements(&mut self, call: &Call<'_>, route: &primitives::Route, base: i64) -> Option<Primitives> {
        let (context, list) = (&mut self.context, &mut self.derived.list);
        let instances = 0..call.draw.instances;
        self.derived.constants.vertex_id_base = base as u32;
        let run = |first: u32, count: u32| first..first.saturating_add(count);
        if route.shape.assembly != Assembly::Native {
            list.iter_mut().for_each(|vertex| *vertex = vertex.wrapping_add(base as u32));
            self.derived.constants.list_start = (context.heap.push(16, bytemuck::cast_slice(list)) / 16) as u32;
            let per_entry = if matches!(route.shape.assembly, Assembly::Wireframe(_)) { 2 } else { 6 };
            return Some(Primitives { elements: 0..list.len() as u32 * per_entry, base_vertex: None, instances });
        }
        if route.listed {
            // With the base in the indices, neighbouring streamed draws have the same arguments and can merge.
            let (baked, base_vertex) = if route.streamed.is_some() { (base as u32, 0) } else { (0, base as i32) };
            let elements = context.indices.push_list(list, baked);
            context.pass.as_mut()?.set_index_buffer(context.indices.buffer(), wgpu::IndexFormat::Uint32);
            return Some(Primitives { elements, base_vertex: Some(base_vertex), instances });
        }
        if !call.draw.indexed {
            return Some(Primitives { elements: run(base as u32, route.count), base_vertex: None, instances });
        }
        let indices = self.bound.indices?;
        let buffer = self.store.buffer(indices.buffer)?.current()?;
        context.pass.as_mut()?.set_index_buffer(buffer, index_format(indices.format));
        let first = indices.offset / indices.format.size() + call.draw.first;
        Some(Primitives { elements: run(first, route.count), base_vertex: Some(base as i32), instances })
    }
}
