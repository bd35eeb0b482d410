//! Draws the list that a chunk has left.

use std::sync::Arc;

use bytemuck::{Pod, Zeroable};
use d3d_shader_translate::geometry::{Primitive, vertex_registers};
use d3d_shader_translate::reflection::SystemValue;

use super::GeometryDraw;
use super::chunk::{Job, Sequel};
use super::kernels::{ROUTE_BYTES, Scratch, state};
use super::overlap::Overlap;
use crate::gpu::worker::bound::{Bound, Dirty, PIXEL, Relay};
use crate::gpu::worker::draw::Call;
use crate::gpu::worker::pipeline::Program;
use crate::gpu::worker::skip::Skip;
use crate::gpu::{Draw, MAX_VIEWPORTS, Rect, Topology};

/// The layers and viewports that primitives choose from, as in route.wgsl. Each pair of them is a *route*.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Routes {
    words: [u32; 2],
    counts: [u32; 2],
    viewports: u32,
    padding: [u32; 3],
}

impl Routes {
    /// `None` if the last shader stage chooses neither.
    fn of(last: &Program, bound: &Bound) -> Option<Self> {
        let (reflection, registers) = (last.reflection(), vertex_registers(last.reflection()));
        let [layer, viewport] = [SystemValue::RenderTargetArrayIndex, SystemValue::ViewportArrayIndex].map(|value| {
            let output = reflection.outputs.iter().find(|output| output.system_value == Some(value))?;
            Some(4 * registers.iter().position(|it| *it == output.register)? as u32 + output.mask.trailing_zeros())
        });
        let views = bound.targets.colors.iter().chain([&bound.targets.depth]).flatten();
        let layers = views.map(|view| view.layers.into()).min().filter(|_| layer.is_some()).unwrap_or(1);
        let is_placed = Overlap::find(last, bound).is_some();
        let set = bound.viewports.iter().rev().fold(0, |mask, viewport| mask << 1 | u32::from(viewport.is_some()));
        layer.or(viewport).map(|_| Self {
            words: [layer, viewport].map(Option::unwrap_or_default),
            counts: [layers, if viewport.is_some() && !is_placed { MAX_VIEWPORTS as u32 } else { 1 }],
            viewports: set | u32::from(is_placed),
            padding: [0; 3],
        })
    }

    pub fn count(&self) -> u32 {
        self.counts[0] * self.counts[1]
    }
}

/// The list of `primitive`, which has no adjacency.
pub(super) fn list_of(primitive: Primitive) -> Topology {
    match primitive {
        Primitive::Point => Topology::Points,
        Primitive::Line => Topology::Lines,
        _ => Topology::Triangles,
    }
}

impl GeometryDraw<'_> {
    /// How the primitives of `last` reach the rasteriser.
    pub(super) fn choose_sequel(&self, last: &Program, is_assembled: bool) -> Sequel {
        if let Some(routes) = Routes::of(last, &self.renderer.bound) {
            return Sequel::Routes(routes);
        }
        // Primitives can share a vertex that needs to know nothing of them.
        let is_plain = !is_assembled
            && !self.renderer.program(PIXEL).is_some_and(|pixel| pixel.reads_primitive_id)
            && last.vertex_registers <= self.renderer.context.capabilities().limits.max_vertex_attributes;
        if is_plain { Sequel::Indices } else { Sequel::List }
    }

    pub(super) fn draw_list(&mut self, job: &Job<'_>, primitive: Primitive, scratch: &Scratch) -> Result<(), Skip> {
        let (last, bound) = (job.geometry.as_ref().unwrap_or(&job.vertex), &self.renderer.bound);
        // This is how Direct3D 10 turns the rasteriser off.
        let tests = bound.depth_stencil.depth_test.is_some() || bound.depth_stencil.stencil.is_some();
        if last.output_components(SystemValue::Position) == 0 || bound.stages[PIXEL].shader.is_none() && !tests {
            return Ok(());
        }
        let [layers, viewports] = if let Sequel::Routes(routes) = &job.sequel { routes.counts } else { [1; 2] };
        let (overlap, first) = (Overlap::find(last, bound), (bound.viewports[0], bound.scissors[0]));
        let program = self.relay_program(last, primitive, overlap.is_some())?;
        let bound = &mut self.renderer.bound;
        if let Some(overlap) = &overlap {
            (bound.viewports[0], bound.scissors[0]) = (Some(overlap.around), Rect::EVERYTHING);
        }
        bound.relay = Some(Relay {
            program,
            placements: overlap.map(|overlap| overlap.placements).unwrap_or_default(),
            buffers: [scratch.list.clone(), job.results(scratch).clone()],
            indices: (!matches!(job.sequel, Sequel::List)).then(|| scratch.drawn.clone()),
            layers: layers as u16,
            attributes: matches!(job.sequel, Sequel::Indices).then_some(last.vertex_registers as u8),
        });

        let result = (0..layers * viewports).try_for_each(|route| {
            let bound = &mut self.renderer.bound;
            (bound.layer, bound.viewport) = ((route / viewports) as u16, (route % viewports) as usize);
            if bound.viewports[bound.viewport].is_none() {
                return Ok(());
            }
            bound.dirty |= Dirty::TARGETS | Dirty::DYNAMIC | Dirty::CONSTANTS;
            let is_routed = matches!(job.sequel, Sequel::Routes(_));
            let arguments =
                if is_routed { (&scratch.routes, route * ROUTE_BYTES) } else { (&scratch.state, state::DRAW) };
            let call = Call { indirect: Some(arguments), ..Draw::vertices(list_of(primitive), 0, 0).into() };
            self.renderer.draw(&call).or_else(|skip| if let Skip::OutsideTargets = skip { Ok(()) } else { Err(skip) })
        });
        let bound = &mut self.renderer.bound;
        (bound.relay, bound.layer, bound.viewport, bound.dirty) = (None, 0, 0, Dirty::all());
        (bound.viewports[0], bound.scissors[0]) = first;
        // The other chunks may still have to stream out.
        result.or_else(|skip| if let Skip::Dropped(_) = skip { Err(skip) } else { Ok(()) })
    }

    fn relay_program(&mut self, source: &Program, primitive: Primitive, places: bool) -> Result<Arc<Program>, Skip> {
        let kind = u64::from(2 * primitive.vertices() + u32::from(places));
        let hash = xxhash_rust::xxh3::xxh3_128_with_seed(&source.hash.to_le_bytes(), kind);
        if let Some(program) = self.geometry.relays.get(&hash) {
            return Ok(program);
        }
        let code = if places { source.code.placing_relay(primitive) } else { source.code.relay(primitive) };
        let code = code.map_err(|error| source.failure(&error))?;
        Ok(self.geometry.relays.insert(hash, Arc::new(Program::relay(code, hash))))
    }
}
