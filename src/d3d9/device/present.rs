//! The implicit swap chain, losing the device, and resetting it.

use std::sync::Arc;
use std::sync::atomic::Ordering;

use super::{Device, DeviceHandle, Targets};
use crate::d3d9::error::{block_on, refusal, require};
use crate::d3d9::state::State;
use crate::d3d9::*;
use crate::{Error, Result, Window};

impl Device {
    /// [`SwapChain::present`] of the implicit swap chain.
    ///
    /// # Errors
    /// `D3DERR_DEVICELOST` while the device is lost.
    #[doc(alias = "Present", alias = "PresentEx")]
    pub fn present(
        &mut self,
        source_rect: Option<Rect>,
        destination_rect: Option<Rect>,
        window_override: Option<&Window>,
    ) -> Result<()> {
        let discarded =
            self.targets.depth.as_ref().filter(|depth| depth.images.desc.discards && !depth.images.desc.lockable);
        if let Some(view) = discarded.and_then(Surface::view) {
            self.gpu().record().discard(view);
        }
        self.swap_chain.present(source_rect, destination_rect, window_override)
    }

    /// The number of implicit swap chains, which is 1.
    #[doc(alias = "GetNumberOfSwapChains")]
    pub fn get_number_of_swap_chains(&self) -> u32 {
        1
    }

    /// The implicit swap chain, number 0.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for any other number.
    #[doc(alias = "GetSwapChain")]
    pub fn get_swap_chain(&self, index: u32) -> Result<SwapChain> {
        require!(index == 0, "there is no implicit swap chain {index}");
        Ok(self.swap_chain.clone())
    }

    /// A back buffer of the implicit swap chain.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such swap chain or buffer.
    #[doc(alias = "GetBackBuffer")]
    pub fn get_back_buffer(&self, swap_chain: u32, back_buffer: u32) -> Result<Surface> {
        self.get_swap_chain(swap_chain)?.get_back_buffer(back_buffer)
    }

    /// [`SwapChain::get_front_buffer_data`] of the implicit swap chain.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a swap chain other than 0, and as for the swap chain's.
    #[doc(alias = "GetFrontBufferData")]
    pub fn get_front_buffer_data(&self, swap_chain: u32, destination: &Surface) -> Result<()> {
        self.get_swap_chain(swap_chain)?.get_front_buffer_data(destination)
    }

    /// [`get_front_buffer_data`](Self::get_front_buffer_data), without blocking.
    ///
    /// # Errors
    /// As for the blocking form.
    pub async fn get_front_buffer_data_async(&self, swap_chain: u32, destination: &Surface) -> Result<()> {
        self.get_swap_chain(swap_chain)?.get_front_buffer_data_async(destination).await
    }

    /// Makes a swap chain for another window. Both it and the device must be windowed.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if either is not, or if the parameters break a rule.
    #[doc(alias = "CreateAdditionalSwapChain")]
    pub fn create_additional_swap_chain(&self, present: &mut PresentParameters) -> Result<SwapChain> {
        require!(present.windowed && self.swap_chain.is_windowed(), "additional swap chains are only for windows");
        SwapChain::new(self, present)
    }

    /// Tells whether the application has the focus. A full-screen device is lost without it, and needs a reset once it
    /// is back; a Direct3D 9Ex device does not.
    pub fn set_focus(&mut self, focused: bool) {
        let loses = !focused && !self.swap_chain.is_windowed() && !self.is_ex();
        self.0.unfocused.store(loses, Ordering::Relaxed);
        self.0.needs_reset.fetch_or(loses, Ordering::Relaxed);
    }

    /// Makes new back buffers, restores the default state, and brings back a lost device. Managed resources keep their
    /// contents.
    ///
    /// After a failure the device is lost until a reset succeeds. A Direct3D 9Ex device keeps its state and resources.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` while the application holds anything in the default pool, a back buffer included, or if the
    /// parameters break a rule. `D3DERR_DEVICELOST` while a full-screen device does not have the focus.
    #[doc(alias = "Reset", alias = "ResetEx")]
    pub fn reset(&mut self, present: &mut PresentParameters) -> Result<()> {
        if self.gpu().is_lost() { block_on("reset", self.reset_async(present)) } else { self.reset_in_place(present) }
    }

    /// [`reset`](Self::reset), without blocking. Only a lost wgpu device makes that wait.
    ///
    /// # Errors
    /// As for the blocking form.
    pub async fn reset_async(&mut self, present: &mut PresentParameters) -> Result<()> {
        if self.gpu().is_lost() {
            self.0.needs_reset.store(true, Ordering::Relaxed);
            self.recover().await?;
        }
        self.reset_in_place(present)
    }

    fn reset_in_place(&mut self, present: &mut PresentParameters) -> Result<()> {
        if self.0.unfocused.load(Ordering::Relaxed) {
            return Err(refusal!(D3DERR_DEVICELOST, "the full-screen device does not have the focus"));
        }
        let result = self.replace_buffers(present);
        if !self.is_ex() {
            self.start_over();
        } else if result.is_ok() {
            let Viewport { min_z, max_z, .. } = self.state.viewport;
            self.bind_implicit_targets();
            self.store_viewport(Viewport { min_z, max_z, ..self.state.viewport });
            self.state.streams.iter().filter_map(|stream| stream.buffer.as_ref()).for_each(|buffer| buffer.0.restore());
        }
        self.0.needs_reset.store(result.is_err() && !self.is_ex(), Ordering::Relaxed);
        result
    }

    fn replace_buffers(&mut self, present: &mut PresentParameters) -> Result<()> {
        if !self.is_ex() {
            self.drop_state();
            let mut implicit = self.swap_chain.back_buffers();
            implicit.extend(self.auto_depth.clone());
            // Each has its owner's handle and the one just made.
            let is_held = |surface: &Surface| Arc::strong_count(&surface.images) > 2;
            if let Some(held) = implicit.iter().find(|surface| is_held(surface)) {
                return Err(Error::new(self.held_code, format!("the application still holds {}", held.name())));
            }
            let others = self.0.default_resources.load(Ordering::Relaxed) - implicit.len();
            if others > 0 {
                let names = self.0.pools.names_in_default(&implicit);
                let cause =
                    format!("the application, or a state block, still holds {others} of the default pool: {names}");
                return Err(Error::new(self.held_code, cause));
            }
        }
        let buffers = self.create_back_buffers(present)?;
        self.auto_depth = self.create_auto_depth(present)?;
        self.swap_chain.adopt(buffers);
        Ok(())
    }

    fn drop_state(&mut self) {
        *self.state = State::new(self.has_software_processing());
        self.change_targets(|targets| *targets = Targets::default());
        (self.recording, self.in_scene) = (None, false);
        self.link.forget();
    }

    /// The state of a new device.
    pub(super) fn start_over(&mut self) {
        self.drop_state();
        self.bind_implicit_targets();
        self.store_render_state(RenderState::ZEnable.number() as u8, self.auto_depth.is_some().into());
    }

    fn bind_implicit_targets(&mut self) {
        let depth = self.auto_depth.clone();
        self.change_targets(|targets| {
            *targets = Targets::default();
            targets.depth = depth;
        });
        self.store_target(0, self.swap_chain.back_buffers().first());
    }
}

impl DeviceHandle {
    /// `present` has been completed by the making of its back buffers.
    pub(super) fn create_auto_depth(&self, present: &PresentParameters) -> Result<Option<Surface>> {
        let create = || {
            self.create_depth_stencil_surface(
                present.back_buffer_width,
                present.back_buffer_height,
                present.auto_depth_stencil_format,
                present.multi_sample_type,
                present.multi_sample_quality,
                present.flags.contains(PresentFlags::DISCARD_DEPTHSTENCIL),
            )
        };
        present.enable_auto_depth_stencil.then(create).transpose()
    }
}
