//! `IDirect3DDevice9`, one topic a file.
//!
//! A setter stores into [`State`] and marks what changed. A draw first resolves whatever needs the engine's other
//! calls (generated shaders, uploads), then takes the recorder once and sends the changes with the draw.

mod bindings;
mod constants;
mod convert;
mod copy;
mod debug;
mod draw;
mod handle;
mod inert;
mod lighting;
mod link;
mod present;
mod screen;
mod states;
mod stretch;
mod targets;

use std::collections::BTreeMap;
use std::fmt;
use std::ops::Deref;

pub use bindings::StreamSource;
pub use handle::{CreationParameters, DeviceHandle};
use inert::Inert;
use link::Link;
pub use screen::Cursor;
use targets::Targets;

use super::error::{from_engine, require};
use super::fixed::Fixed;
use super::state::State;
use super::state_block::Entry;
use super::*;
use crate::{HResult, Result};

/// A device: its state, and the calls that draw. It dereferences to the [`DeviceHandle`] that makes resources.
#[doc(alias = "IDirect3DDevice9", alias = "IDirect3DDevice9Ex")]
pub struct Device {
    handle: DeviceHandle,
    pub(crate) state: Box<State>,
    pub(super) link: Link,
    pub(super) fixed: Fixed,
    targets: Targets,
    pub(crate) inert: Inert,
    /// Between `begin_state_block` and `end_state_block`, setters go here in place of the state.
    pub(crate) recording: Option<Vec<Entry>>,
    swap_chain: SwapChain,
    auto_depth: Option<Surface>,
    /// One for each format that `set_fvf` has had.
    fvf_declarations: Vec<VertexDeclaration>,
    /// What a reset fails with while the application holds something in the default pool.
    pub(crate) held_code: HResult,
    in_scene: bool,
    software: bool,
    clip_status: ClipStatus,
    palettes: BTreeMap<u32, Box<Palette>>,
    cursor: Option<Cursor>,
    cursor_position: (i32, i32),
}

impl Device {
    pub(super) async fn open(
        direct3d: &Direct3D,
        creation: CreationParameters,
        present: &mut PresentParameters,
    ) -> Result<Self> {
        let software = creation.behavior_flags.contains(CreateFlags::SOFTWARE_VERTEXPROCESSING);
        let handle = DeviceHandle::open(direct3d, creation).await?;
        let swap_chain = SwapChain::new(&handle, present)?;
        let mut device = Self {
            state: Box::new(State::new(handle.has_software_processing())),
            link: Link::new(&handle).map_err(from_engine)?,
            fixed: Fixed::new(handle.gpu()).map_err(from_engine)?,
            targets: Targets::default(),
            inert: Inert::default(),
            recording: None,
            swap_chain,
            auto_depth: handle.create_auto_depth(present)?,
            fvf_declarations: Vec::new(),
            held_code: HResult::D3DERR_INVALIDCALL,
            in_scene: false,
            software,
            clip_status: ClipStatus { clip_union: 0, clip_intersection: u32::MAX },
            palettes: BTreeMap::new(),
            cursor: None,
            cursor_position: (0, 0),
            handle,
        };
        device.start_over();
        Ok(device)
    }

    /// The handle that makes resources. Clone it for other threads.
    pub fn handle(&self) -> &DeviceHandle {
        &self.handle
    }

    /// Begins a scene. Draws outside one work too.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` inside a scene.
    #[doc(alias = "BeginScene")]
    pub fn begin_scene(&mut self) -> Result<()> {
        require!(!self.in_scene, "a scene has already begun");
        self.in_scene = true;
        Ok(())
    }

    /// Ends the scene.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` outside a scene.
    #[doc(alias = "EndScene")]
    pub fn end_scene(&mut self) -> Result<()> {
        require!(self.in_scene, "no scene has begun");
        self.in_scene = false;
        self.unbind_lingering();
        Ok(())
    }

    /// Chooses software vertex processing, on a device made for both kinds. It runs on the GPU all the same, and allows
    /// shaders with more constants.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a change on any other device.
    #[doc(alias = "SetSoftwareVertexProcessing")]
    pub fn set_software_vertex_processing(&mut self, software: bool) -> Result<()> {
        let flags = self.get_creation_parameters().behavior_flags;
        require!(
            software == self.software || flags.contains(CreateFlags::MIXED_VERTEXPROCESSING),
            "only a device with mixed vertex processing can switch, and this has {flags:?}"
        );
        self.software = software;
        self.link.dirty |= state::Dirty::SHADERS;
        Ok(())
    }

    /// Whether vertex processing is in software.
    #[doc(alias = "GetSoftwareVertexProcessing")]
    pub fn get_software_vertex_processing(&self) -> bool {
        self.software
    }

    /// The state, for the getters that a pure device lacks.
    pub(crate) fn readable(&self, what: &str) -> Result<&State> {
        let flags = self.get_creation_parameters().behavior_flags;
        require!(!flags.contains(CreateFlags::PUREDEVICE), "a pure device does not give back {what}");
        Ok(&self.state)
    }

    /// Whether the call is recorded into a state block, and so must not take effect.
    #[inline]
    fn records(&mut self, entry: impl FnOnce() -> Entry) -> bool {
        self.recording.as_mut().map(|entries| entries.push(entry())).is_some()
    }
}

impl Deref for Device {
    type Target = DeviceHandle;

    #[inline]
    fn deref(&self) -> &DeviceHandle {
        &self.handle
    }
}

impl fmt::Debug for Device {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.debug_tuple("Device").field(self.get_creation_parameters()).finish()
    }
}
