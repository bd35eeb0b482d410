//! The debug layer's checks of Direct3D 10.

mod geometry;
mod output;
mod shading;

use std::fmt::{self, Display};

use super::state::State;
use crate::Result;
use crate::d3d10::*;
use crate::debug::report;

/// The arguments of a draw.
#[derive(Clone, Copy)]
pub(super) struct Arguments {
    count: u32,
    start: u32,
    /// `None` without indices.
    base_vertex: Option<i32>,
    instances: u32,
    start_instance: u32,
}

impl Arguments {
    #[inline]
    pub fn new(count: u32, instances: u32, start: u32, base_vertex: Option<i32>, start_instance: u32) -> Self {
        Self { count, start, base_vertex, instances, start_instance }
    }
}

impl Device {
    /// Checks a draw, if the layer is on. `None` is `DrawAuto`.
    #[inline]
    pub(super) fn debug_draw(&self, draw: Option<Arguments>) {
        let name = match draw.map(|draw| (draw.base_vertex, draw.instances)) {
            None => "DrawAuto",
            Some((None, 1)) => "Draw",
            Some((None, _)) => "DrawInstanced",
            Some((Some(_), 1)) => "DrawIndexed",
            Some((Some(_), _)) => "DrawIndexedInstanced",
        };
        self.debug().check(name, |call| {
            let state: &State = &self.state;
            let topology = state.topology;
            if state.vertex_shader.is_none() {
                return report!(call, NoVertexShader, "there is no vertex shader");
            }
            if topology == PrimitiveTopology::Undefined {
                return report!(call, NoTopology, "the topology is Undefined");
            }
            if let Some(Arguments { count, instances, .. }) = draw
                && (instances == 0 || topology.primitives(count) == 0)
            {
                return report!(call, EmptyDraw, "{instances} instances of {count} vertices make no {topology:?}");
            }
            state.check_geometry(call, draw);
            state.check_shading(call);
            state.check_output(call);
        });
    }

    /// Logs the error of a call that has no way to return it.
    #[inline]
    pub(super) fn drop_on_error(&self, call: &'static str, outcome: Result<()>) {
        if let Err(error) = outcome {
            self.debug().dropped(call, error.message());
        }
    }

    /// Reports the resources that `call` does not bind, because they are outputs.
    #[inline]
    pub(super) fn debug_input_buffers(&self, call: &'static str, buffers: &[Option<&Buffer>]) {
        self.debug().check(call, |call| {
            for buffer in buffers.iter().flatten().filter(|buffer| !self.state.can_read_buffer(buffer)) {
                report!(call, Hazard, "{} is bound as an output, so its input slot is left empty", buffer.name());
            }
        });
    }

    /// The same, for views.
    #[inline]
    pub(super) fn debug_input_views(&self, call: &'static str, views: &[Option<&ShaderResourceView>]) {
        self.debug().check(call, |call| {
            for view in views.iter().flatten().filter(|view| !self.state.can_read_view(view)) {
                let name = view.get_resource().name();
                report!(call, Hazard, "{name} is bound as an output, so its input slot is left empty");
            }
        });
    }
}

impl Resource {
    /// Such as `the 64x64 R8Unorm Texture2D "mask"`.
    fn name(&self) -> impl Display {
        fmt::from_fn(move |formatter| {
            let (layout, data) = (self.layout(), self.user_data());
            let ([width, height, _], format) = (layout.size, layout.format);
            match layout.dimension {
                ResourceDimension::Buffer => data.name("buffer").fmt(formatter),
                texture => data.name(format_args!("{width}x{height} {format:?} {texture:?}")).fmt(formatter),
            }
        })
    }

    fn is_mapped(&self) -> bool {
        self.check_unmapped(0).is_err()
    }
}
