//! `IDirect3DDevice8`, one topic a file.

mod copy;
mod draw;
mod handle;
mod screen;
mod shaders;
mod state_blocks;
mod states;

use std::fmt;
use std::ops::Deref;

pub use draw::StreamSource;
pub use handle::DeviceHandle;
use state_blocks::Block;

use super::handles::Table;
use super::shader::{PixelProgram, VertexProgram};
use super::{CreateFlags, RenderState, StateValue};
use crate::{HResult, Result, d3d9};

/// A device: its state, and the calls that draw. It dereferences to the [`DeviceHandle`] that makes resources.
///
/// A pure device refuses every getter of what a state block can hold.
#[doc(alias = "IDirect3DDevice8")]
pub struct Device {
    pub(super) later: d3d9::Device,
    handle: DeviceHandle,
    vertex_shaders: Table<VertexProgram>,
    pixel_shaders: Table<PixelProgram>,
    state_blocks: Table<Block>,
}

impl Device {
    pub(super) fn new(mut later: d3d9::Device) -> Self {
        later.held_code = HResult::D3DERR_DEVICELOST;
        let mut device = Self {
            handle: DeviceHandle(later.handle().clone()),
            later,
            vertex_shaders: Table::default(),
            pixel_shaders: Table::default(),
            state_blocks: Table::default(),
        };
        device.set_own_defaults();
        device
    }

    /// The handle that makes resources. Clone it for other threads.
    pub fn handle(&self) -> &DeviceHandle {
        &self.handle
    }

    fn set_own_defaults(&mut self) {
        let software = self.is_made_with(CreateFlags::SOFTWARE_VERTEXPROCESSING);
        self.later.set_render_slot(RenderState::SoftwareVertexProcessing.number(), software.to_raw());
        self.set_render_state(RenderState::PointSizeMin, 0.0);
        self.set_render_state(RenderState::PatchSegments, 1.0);
    }

    fn is_made_with(&self, flags: CreateFlags) -> bool {
        self.get_creation_parameters().behavior_flags.contains(flags)
    }

    /// The value in one of the [slots](super::states::slot).
    #[inline]
    fn slot(&self, slot: u32) -> u32 {
        self.later.state.render[slot as usize]
    }

    /// This device, for the getters that a pure one lacks.
    fn readable(&self, what: &str) -> Result<&Self> {
        self.later.readable(what).map(|_| self)
    }
}

impl Deref for Device {
    type Target = DeviceHandle;

    #[inline]
    fn deref(&self) -> &DeviceHandle {
        &self.handle
    }
}

impl AsRef<d3d9::Device> for Device {
    #[inline]
    fn as_ref(&self) -> &d3d9::Device {
        &self.later
    }
}

impl fmt::Debug for Device {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.later.fmt(formatter)
    }
}
