//! From a draw and the bound state to commands in a pass.
//!
//! [`Renderer::draw`] reads from top to bottom: each part keeps what it derived for earlier draws, and updates it if a
//! dirty bit says so.

mod attachments;
mod call;
mod constants;
mod counting;
mod inputs;
mod lists;
mod placement;
mod resources;
mod route;
mod sources;
mod views;

use std::sync::Arc;

pub(super) use call::Call;
pub(super) use constants::{Supplies, block_bytes, gather, reads_unbounded};
use d3d_shader_translate::layout::{CONSTANT_GROUP, PIXEL_GROUP, PULL_GROUP, VERTEX_GROUP};
pub(super) use route::assembly;
use route::{Elements, Route};

use super::bound::{Bound, Dirty, PIXEL, Relay, VERTEX};
use super::context::{Arena, Context, Pass, Primitives};
use super::pipeline::{Pipeline, Pipelines, Program, effective_raster, index_format};
use super::skip::Skip;
use super::store::Store;
use crate::gpu::key::{Counting, PipelineKey};
use crate::gpu::{Rect, Topology, Viewport};

/// Everything that a draw needs.
pub(super) struct Renderer {
    pub context: Context,
    pub store: Store,
    pub bound: Bound,
    pub pipelines: Pipelines,
    pub inputs: inputs::InputPlan,
    pub sources: sources::Sources,
    pub resources: [resources::StageResources; 3],
    attachments: attachments::Attachments,
    counting: counting::Chooser,
    constants: constants::Constants,
    key: PipelineKey,
    /// Each is taken out while a draw uses it, which spares counting references.
    programs: Option<[Arc<Program>; 2]>,
    pipeline: Option<Arc<Pipeline>>,
    placement: Option<(Viewport, Rect)>,
    /// The vertices of a rewritten draw, before the base is added.
    list: Vec<u32>,
    /// The submission that the resources were marked as used in.
    serial: u64,
}

impl Renderer {
    pub fn new(context: Context, pipelines: Pipelines) -> Self {
        Self {
            context,
            pipelines,
            store: Default::default(),
            bound: Default::default(),
            inputs: Default::default(),
            sources: Default::default(),
            resources: Default::default(),
            attachments: Default::default(),
            counting: Default::default(),
            constants: Default::default(),
            key: Default::default(),
            programs: None,
            pipeline: None,
            placement: None,
            list: Vec::new(),
            serial: 0,
        }
    }

    pub fn program(&self, stage: usize) -> Option<&Arc<Program>> {
        self.store.shader(self.bound.stages[stage].shader?)
    }

    /// Draws with the bound vertex and pixel shaders.
    #[inline]
    pub fn draw(&mut self, call: &Call<'_>) -> Result<(), Skip> {
        if std::mem::replace(&mut self.serial, self.context.serial) != self.context.serial {
            self.bound.dirty |= Dirty::RESOURCES | Dirty::TARGETS;
        }
        if self.bound.dirty.take(Dirty::SHADERS) {
            self.update_programs();
        }
        let programs = self.programs.take().ok_or_else(|| Skip::dropped("there is no vertex shader"))?;
        let route = self.update(call, [&programs[VERTEX], &programs[PIXEL]]);
        let result = route.and_then(|route| {
            let pipeline = self.pipeline.take().ok_or(Skip::NotReady)?;
            let result = self.record(call, &route, &pipeline, &programs[PIXEL]);
            self.pipeline = Some(pipeline);
            result
        });
        self.programs = Some(programs);
        result
    }

    /// Derives all that comes before the pass. Bringing a texture up to date may end the open one.
    #[inline]
    fn update(&mut self, call: &Call<'_>, programs: [&Program; 2]) -> Result<Route, Skip> {
        if self.inputs.update(call, &mut self.bound, &self.store) {
            self.inputs.describe(&mut self.key.inputs);
            self.bound.dirty |= Dirty::PIPELINE;
        }
        let route = Route::choose(call, (&self.bound, &self.store, &self.context), &self.inputs, &mut self.list)?;
        if (route.shape, route.cannot_fetch) != (self.key.shape, self.key.inputs.pulled) {
            (self.key.shape, self.key.inputs.pulled) = (route.shape, route.cannot_fetch);
            self.bound.dirty |= Dirty::PIPELINE;
        }
        if self.counting.update(&self.bound, &self.context, programs, self.attachments.plan()) {
            self.bound.dirty |= Dirty::OUTPUT;
        }
        if self
            .bound
            .dirty
            .intersects(Dirty::VERTEX_RESOURCES | Dirty::PIXEL_RESOURCES | Dirty::OUTPUT | Dirty::TARGETS)
        {
            self.update_textures(programs)?;
        }
        if self.bound.dirty.contains(Dirty::DYNAMIC) {
            self.placement =
                placement::within_limits(&self.bound, self.attachments.extent(), self.context.capabilities());
        }
        // Direct3D applies the mask to a single sample too.
        if self.key.targets.samples == 1 && self.bound.blend.sample_mask & 1 == 0 {
            return Err(Skip::NoSamples);
        }
        if self.bound.dirty.contains(Dirty::PIPELINE) {
            self.update_pipeline(programs)?;
        }
        // After the pipeline, since games draw out of sight to have their shaders compiled.
        self.placement.ok_or(Skip::OutsideTargets)?;
        Ok(route)
    }

    fn update_programs(&mut self) {
        let vertex = self.bound.relay.as_ref().map(|relay| &relay.program).or_else(|| self.program(VERTEX));
        let pixel = self.program(PIXEL).unwrap_or(&self.pipelines.empty_pixel);
        self.programs = vertex.map(|vertex| [Arc::clone(vertex), Arc::clone(pixel)]);
    }

    fn update_textures(&mut self, programs: [&Program; 2]) -> Result<(), Skip> {
        let Self { bound, store, context, attachments, key, .. } = self;
        attachments.update_usage(bound, programs, self.counting.method(), context.capabilities());
        for stage in [VERTEX, PIXEL] {
            if bound.dirty.take(Dirty::resources(stage)) {
                let needs_snapshot = |view: &_| attachments.needs_snapshot(view);
                let resources = &mut self.resources[stage];
                let findings = resources.resolve(programs[stage], &bound.stages[stage], store, context, needs_snapshot);
                bound.dirty |= findings.dirty(stage, resources.update_key(&mut key.sampling[stage]));
            }
        }
        if bound.dirty.contains(Dirty::TARGETS) {
            attachments.update_plan(bound, store, context, &mut key.targets)?;
            bound.dirty.remove(Dirty::TARGETS);
        }
        Ok(())
    }

    fn update_pipeline(&mut self, programs: [&Program; 2]) -> Result<(), Skip> {
        let Self { bound, key, .. } = self;
        key.shaders = programs.map(|program| program.hash);
        key.unbounded_constants =
            [VERTEX, PIXEL].map(|stage| reads_unbounded(programs[stage], &bound.stages[stage], &self.store));
        (key.blend, key.depth_stencil, key.legacy) = (bound.blend, bound.depth_stencil, bound.legacy);
        key.raster = (&bound.raster).into();
        let new = self.pipelines.get(key, programs, &mut self.context.statistics.pipelines_built)?;
        for stage in [VERTEX, PIXEL] {
            let is_same = |old: &Arc<Pipeline>| Arc::ptr_eq(&old.stages[stage].module, &new.stages[stage].module);
            if !self.pipeline.as_ref().is_some_and(is_same) {
                bound.dirty |= Dirty::constants(stage) | Dirty::group(stage) | Dirty::CONSTANT_GROUP;
            }
        }
        self.pipeline = Some(new);
        bound.dirty.remove(Dirty::PIPELINE);
        Ok(())
    }

    /// Puts the draw in the pass.
    #[inline]
    fn record(&mut self, call: &Call<'_>, route: &Route, pipeline: &Pipeline, pixel: &Program) -> Result<(), Skip> {
        if !pipeline.render.is_finished() && self.context.adapter.options().skip_unready_draws {
            return Err(Skip::NotReady);
        }
        let Self { bound, store, context, inputs, .. } = self;
        // Before the pass, since many streams have to be gathered by copies.
        let pulled_base = route.is_pulled.then(|| self.sources.find(call, Some(route), inputs, bound, store, context));
        let pulled_base = pulled_base.transpose()?;
        if context.open_pass(self.attachments.plan()) {
            bound.dirty |= Dirty::PASS_STATE;
        }
        let base = pulled_base.map_or_else(|| sources::bind(call, route, inputs, bound, store, context), Ok)?;
        let count_place = context.count_draw();
        let primitives = self.place_constants_and_elements(call, route, pipeline, base, count_place)?;
        self.set_groups(pipeline);

        let may_join = self.context.adapter.options().merge_draws
            && matches!(route.shape.topology, Topology::Points | Topology::Lines | Topology::Triangles)
            && !(pipeline.draws_twice || pixel.reads_primitive_id);
        let (bound, pass) = (&mut self.bound, self.context.passes.open.as_mut().ok_or(Skip::NoTarget)?);
        pass.set_pipelines(&pipeline.render);
        if let Some((viewport, scissor)) = self.placement.filter(|_| bound.dirty.take(Dirty::DYNAMIC)) {
            pass.set_viewport(viewport, scissor);
            pass.set_blend_constant(bound.blend_constant);
            pass.set_stencil_reference(bound.stencil_reference);
        }
        match call.indirect {
            Some((arguments, offset)) => draw_relayed(pass, bound.relay.as_ref(), arguments, offset),
            None => self.context.statistics.merged_draws += u64::from(pass.draw(primitives, may_join)),
        }
        self.attachments.note_draw(pass, &mut bound.dirty);
        Ok(())
    }

    /// Gives the arguments of the wgpu draw. `base` is added to each index.
    #[inline]
    fn place_constants_and_elements(
        &mut self,
        call: &Call<'_>,
        route: &Route,
        pipeline: &Pipeline,
        base: i64,
        count_place: u32,
    ) -> Result<Primitives, Skip> {
        let Self { bound, store, context, list, .. } = self;
        let stages =
            [VERTEX, PIXEL].map(|stage| block_bytes(&pipeline.stages[stage].module, &bound.stages[stage], store));
        let heap_bytes = stages[VERTEX]
            + stages[PIXEL]
            + if route.elements == Elements::Assembled { 4 * list.len() + 16 } else { 0 };
        if heap_bytes > Arena::LIMIT {
            return Err(Skip::dropped("it needs more than 128 MB of streamed data"));
        }
        context.heap.reserve(heap_bytes);
        let (primitives, list_start) = sources::place_elements(call, route, base, list, bound, store, context)?;
        let supplies = Supplies {
            viewport: self.placement.map(|(viewport, _)| viewport),
            depth_bias: match bound.raster.bias_steps {
                0 => bound.raster.bias_depth,
                _ => effective_raster(bound.raster, &self.key, context.capabilities()).bias_depth,
            },
            draw: [base as u32, list_start, self.key.targets.samples, count_place],
            inputs: &self.inputs,
            sources: &self.sources,
            resources: &self.resources,
        };
        self.constants.update(pipeline, &supplies, bound, store, context);
        Ok(primitives)
    }

    #[inline]
    fn set_groups(&mut self, pipeline: &Pipeline) {
        let Self { bound, context, .. } = self;
        for (stage, index) in [(VERTEX, VERTEX_GROUP), (PIXEL, PIXEL_GROUP)] {
            if !bound.dirty.take(Dirty::group(stage)) {
                continue;
            }
            let group = match self.key.targets.counting {
                Counting::Shader if stage == PIXEL => {
                    counting::bind_group(&pipeline.stages[PIXEL], self.attachments.plan(), context)
                }
                _ => self.resources[stage].bind_group(&pipeline.stages[stage], &bound.stages[stage], context),
            };
            if let Some((group, pass)) = group.zip(context.passes.open.as_mut()) {
                pass.set_group(index, &group, &[]);
                self.resources[stage].drawable.iter().for_each(|texture| pass.note_sampled(texture));
            }
        }
        let pulled = pipeline.pulled.as_ref().map(|layout| self.sources.bind_group(layout, context));
        let Some(pass) = &mut context.passes.open else { return };
        pulled.into_iter().for_each(|group| pass.set_group(PULL_GROUP, &group, &[]));
        if let Some((group, offsets)) = self.constants.binding() {
            pass.set_group(CONSTANT_GROUP, group, offsets);
        }
    }
}

fn draw_relayed(pass: &mut Pass, relay: Option<&Relay>, arguments: &wgpu::Buffer, offset: u32) {
    let indices = relay.and_then(|relay| relay.indices.as_ref());
    if let Some(indices) = indices {
        pass.set_index_buffer(indices, index_format(crate::gpu::IndexFormat::U32));
    }
    if let Some(Relay { buffers: [_, vertices], attributes: Some(_), .. }) = relay {
        pass.set_vertex_buffer(0, vertices, 0);
    }
    pass.draw_indirect(arguments, offset, indices.is_some());
}
