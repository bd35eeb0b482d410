//! Presenting, resetting, the display and the cursor.

use crate::d3d8::handles::Table;
use crate::d3d8::*;
use crate::{HResult, Result, Window, d3d9};

impl Device {
    forward! {
        later: Device;
        "Present" fn present(
            &mut self, source_rect: Option<Rect>, destination_rect: Option<Rect>, window_override: Option<&Window>
        ) -> Result<()>;
        fn set_focus(&mut self, focused: bool);
        "SetCursorPosition" fn set_cursor_position(&mut self, x: i32, y: i32);
        "ShowCursor" fn show_cursor(&mut self, show: bool) -> bool;
        fn cursor(&self) -> Option<(&Cursor, (i32, i32))>;
    }

    /// Makes new back buffers, restores the default state, and brings back a lost device. Managed resources and
    /// shaders are kept, and so are state blocks unless they stand in the way.
    ///
    /// It fails with `D3DERR_DEVICELOST` while the application holds anything in the default pool, a back buffer
    /// included. The device is then lost until a reset succeeds.
    ///
    /// # Errors
    /// `D3DERR_DEVICELOST` while something in the default pool is held, which the message names, and while a
    /// full-screen device lacks the focus. Also those that `present` can cause in `create_device`.
    #[doc(alias = "Reset")]
    pub fn reset(&mut self, present: &mut PresentParameters) -> Result<()> {
        let mut later = present.to_later()?;
        let result = self.later.reset(&mut later);
        self.finish_reset(result, later, present)
    }

    /// [`reset`](Self::reset), without blocking. Only a lost wgpu device makes that wait.
    ///
    /// # Errors
    /// Those of `reset`.
    pub async fn reset_async(&mut self, present: &mut PresentParameters) -> Result<()> {
        let mut later = present.to_later()?;
        let result = self.later.reset_async(&mut later).await;
        self.finish_reset(result, later, present)
    }

    fn finish_reset(
        &mut self,
        mut result: Result<()>,
        mut later: d3d9::PresentParameters,
        present: &mut PresentParameters,
    ) -> Result<()> {
        let has = |result: &Result<()>, code| result.as_ref().is_err_and(|error| error.code() == code);
        // Windows deletes every state block at a reset, so what only they hold must not stop one.
        if has(&result, HResult::D3DERR_DEVICELOST)
            && has(&self.test_cooperative_level(), HResult::D3DERR_DEVICENOTRESET)
        {
            self.state_blocks = Table::default();
            result = self.later.reset(&mut later);
        }
        present.back_buffer_count = later.back_buffer_count;
        result.map(|()| self.set_own_defaults())
    }

    /// Makes a swap chain for another window. Both it and the device must be windowed.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` unless both are windowed, and those that `present` can cause in `create_device`.
    #[doc(alias = "CreateAdditionalSwapChain")]
    pub fn create_additional_swap_chain(&self, present: &mut PresentParameters) -> Result<SwapChain> {
        let mut later = present.to_later()?;
        let chain = self.later.create_additional_swap_chain(&mut later);
        present.back_buffer_count = later.back_buffer_count;
        chain.map(SwapChain)
    }

    /// One of the device's own back buffers.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such buffer.
    #[doc(alias = "GetBackBuffer")]
    pub fn get_back_buffer(&self, index: u32) -> Result<Surface> {
        self.later.get_back_buffer(0, index).map(Surface)
    }

    /// Copies the last frame into an A8R8G8B8 image surface, as [in Direct3D 9](d3d9::SwapChain::get_front_buffer_data).
    ///
    /// # Errors
    /// Those that it has there.
    #[doc(alias = "GetFrontBuffer")]
    pub fn get_front_buffer(&self, destination: &Surface) -> Result<()> {
        self.later.get_front_buffer_data(0, &destination.0)
    }

    /// [`get_front_buffer`](Self::get_front_buffer), without blocking.
    ///
    /// # Errors
    /// Those of `get_front_buffer`.
    pub async fn get_front_buffer_async(&self, destination: &Surface) -> Result<()> {
        self.later.get_front_buffer_data_async(0, &destination.0).await
    }

    /// As [in Direct3D 9](d3d9::SwapChain::get_display_mode).
    ///
    /// # Errors
    /// None at present: the device always has its swap chain.
    #[doc(alias = "GetDisplayMode")]
    pub fn get_display_mode(&self) -> Result<DisplayMode> {
        self.later.get_display_mode(0)
    }

    /// As [in Direct3D 9](d3d9::SwapChain::get_raster_status).
    ///
    /// # Errors
    /// None at present: the device always has its swap chain.
    #[doc(alias = "GetRasterStatus")]
    pub fn get_raster_status(&self) -> Result<RasterStatus> {
        self.later.get_raster_status(0)
    }

    /// Sets the gamma ramp, which shows only in full screen.
    ///
    /// # Errors
    /// None at present: the device always has its swap chain.
    #[doc(alias = "SetGammaRamp")]
    pub fn set_gamma_ramp(&mut self, ramp: &GammaRamp) -> Result<()> {
        self.later.set_gamma_ramp(0, ramp)
    }

    /// The gamma ramp.
    ///
    /// # Errors
    /// None at present: the device always has its swap chain.
    #[doc(alias = "GetGammaRamp")]
    pub fn get_gamma_ramp(&self) -> Result<GammaRamp> {
        self.later.get_gamma_ramp(0)
    }

    /// As [in Direct3D 9](d3d9::Device::set_cursor_properties).
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for any other surface, and for one that cannot be locked.
    #[doc(alias = "SetCursorProperties")]
    pub fn set_cursor_properties(&mut self, x_hot_spot: u32, y_hot_spot: u32, bitmap: &Surface) -> Result<()> {
        self.later.set_cursor_properties(x_hot_spot, y_hot_spot, &bitmap.0)
    }
}
