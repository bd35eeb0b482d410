//! Gives a recorded pass to wgpu.

use smallvec::SmallVec;

use super::commands::Command;
use super::{Compiled, Loaded, Pass, Primitives};
use crate::Statistics;
use crate::gpu::{ClearValue, MAX_TARGETS, Viewport};

impl Pass {
    /// Waits for its pipelines.
    pub(super) fn encode(&self, encoder: &mut wgpu::CommandEncoder, statistics: &mut Statistics) {
        let area = u64::from(self.plan.size[0]) * u64::from(self.plan.size[1]);
        for (index, (slots, depth)) in self.parts.iter().enumerate() {
            let in_part = |slot: usize| self.colors[slot].as_ref().filter(|_| slot >= slots.start);
            for attached in slots.clone().filter_map(in_part).chain(depth) {
                statistics.pixels_loaded += area * u64::from(attached.is_loaded());
                statistics.pixels_stored +=
                    area * (u64::from(attached.is_stored()) + u64::from(attached.resolve.is_some()));
            }
            let colors: SmallVec<_, MAX_TARGETS> =
                (0..slots.end).map(|slot| in_part(slot).map(Loaded::color)).collect();
            // Only the last part has the real depth buffer, so that one counts.
            let is_last = index + 1 == self.parts.len();
            let mut pass = encoder.begin_render_pass(&wgpu::RenderPassDescriptor {
                label: self.debug_groups.last().map(|name| &**name),
                color_attachments: &colors,
                depth_stencil_attachment: depth.as_ref().map(Loaded::depth_stencil),
                occlusion_query_set: self.query_set.as_ref().filter(|_| is_last),
                ..Default::default()
            });
            statistics.passes += 1;
            let refused = self.replay(&mut pass, index, is_last);
            statistics.dropped_draws += if is_last { refused } else { 0 };
        }
    }

    /// Returns how many draws were left out since their pipelines had been refused.
    fn replay(&self, pass: &mut wgpu::RenderPass<'_>, part: usize, counts: bool) -> u64 {
        let (mut compiled, mut refused) = (None::<&Compiled>, 0);
        let mut open_groups = self.debug_groups.len();
        self.debug_groups.iter().for_each(|name| pass.push_debug_group(name));
        for command in &self.commands {
            match command {
                Command::Pipelines(pipelines) => {
                    compiled = pipelines.wait();
                    compiled.inspect(|compiled| pass.set_pipeline(&compiled.parts[part]));
                }
                Command::Group(index, group, count, offsets) => {
                    pass.set_bind_group((*index).into(), group, &offsets[..usize::from(*count)]);
                }
                Command::Offsets(earlier, offsets) => {
                    if let Command::Group(index, group, count, _) = &self.commands[*earlier as usize] {
                        pass.set_bind_group((*index).into(), group, &offsets[..usize::from(*count)]);
                    }
                }
                Command::VertexBuffer(slot, buffer, offset) => {
                    pass.set_vertex_buffer((*slot).into(), buffer.slice(u64::from(*offset)..));
                }
                Command::IndexBuffer(buffer, format) => pass.set_index_buffer(buffer.slice(..), *format),
                &Command::Viewport(Viewport { x, y, width, height, min_depth, max_depth }) => {
                    pass.set_viewport(x, y, width, height, min_depth, max_depth);
                }
                Command::Scissor(rect) => {
                    pass.set_scissor_rect(rect.left as u32, rect.top as u32, rect.width(), rect.height());
                }
                Command::BlendConstant(color) => pass.set_blend_constant(wgpu_color(*color)),
                Command::StencilReference(reference) => pass.set_stencil_reference((*reference).into()),
                Command::Draw(_) | Command::DrawIndirect(..) => match compiled {
                    Some(Compiled { parts, prelude: Some(prelude) }) => {
                        pass.set_pipeline(prelude);
                        draw(pass, command);
                        pass.set_pipeline(&parts[part]);
                        draw(pass, command);
                    }
                    Some(_) => draw(pass, command),
                    None => refused += 1,
                },
                Command::BeginQuery(query) if counts => pass.begin_occlusion_query(*query),
                Command::EndQuery if counts => pass.end_occlusion_query(),
                Command::BeginQuery(_) | Command::EndQuery => {}
                Command::PushDebugGroup(name) => {
                    pass.push_debug_group(name);
                    open_groups += 1;
                }
                Command::PopDebugGroup => {
                    pass.pop_debug_group();
                    open_groups -= 1;
                }
            }
        }
        // wgpu wants the groups of each pass closed.
        (0..open_groups).for_each(|_| pass.pop_debug_group());
        refused
    }
}

#[inline]
fn draw(pass: &mut wgpu::RenderPass<'_>, command: &Command) {
    match command {
        Command::Draw(Primitives { elements, base_vertex: Some(base), instances }) => {
            pass.draw_indexed(elements.clone(), *base, 0..*instances);
        }
        Command::Draw(Primitives { elements, instances, .. }) => pass.draw(elements.clone(), 0..*instances),
        Command::DrawIndirect(arguments, offset, true) => pass.draw_indexed_indirect(arguments, (*offset).into()),
        Command::DrawIndirect(arguments, offset, false) => pass.draw_indirect(arguments, (*offset).into()),
        _ => {}
    }
}

fn wgpu_color(color: [f32; 4]) -> wgpu::Color {
    let [r, g, b, a] = color.map(f64::from);
    wgpu::Color { r, g, b, a }
}

impl Loaded {
    fn is_loaded(&self) -> bool {
        match self.clear {
            Some(ClearValue::DepthStencil(depth, stencil)) => {
                depth.is_none() || stencil.is_none() && self.target.image.storage.has_stencil()
            }
            clear => clear.is_none(),
        }
    }

    fn is_stored(&self) -> bool {
        !self.discards && self.writable != [false; 2]
    }

    pub(super) fn color(&self) -> wgpu::RenderPassColorAttachment<'_> {
        let clear = if let Some(ClearValue::Color(color)) = self.clear { Some(wgpu_color(color)) } else { None };
        let (depth_slice, resolve_target) = (self.target.depth_slice(), self.resolve.as_ref());
        wgpu::RenderPassColorAttachment { view: &self.view, depth_slice, resolve_target, ops: self.operations(clear) }
    }

    pub(super) fn depth_stencil(&self) -> wgpu::RenderPassDepthStencilAttachment<'_> {
        let (depth, stencil) = match self.clear {
            Some(ClearValue::DepthStencil(depth, stencil)) => (depth, stencil.map(u32::from)),
            _ => (None, None),
        };
        wgpu::RenderPassDepthStencilAttachment {
            view: &self.view,
            depth_ops: self.writable[0].then(|| self.operations(depth)),
            stencil_ops: (self.writable[1] && self.target.image.storage.has_stencil())
                .then(|| self.operations(stencil)),
        }
    }

    fn operations<Value>(&self, clear: Option<Value>) -> wgpu::Operations<Value> {
        let store = if self.discards { wgpu::StoreOp::Discard } else { wgpu::StoreOp::Store };
        wgpu::Operations { load: clear.map_or(wgpu::LoadOp::Load, wgpu::LoadOp::Clear), store }
    }
}
