//! The display mode, gamma, the cursor, and the relics that are only stored: palettes and N-patches.

use super::Device;
use crate::Result;
use crate::d3d9::error::{invalid, require};
use crate::d3d9::state_block::Entry;
use crate::d3d9::{DisplayMode, Format, GammaRamp, LockFlags, Palette, RasterStatus, Surface};

/// The cursor that the application has asked for. wgpu cannot show one, so hand it to the window library.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Cursor {
    /// The width and height in pixels.
    pub size: (u32, u32),
    /// The pixel that points.
    pub hot_spot: (u32, u32),
    /// Its colours, row after row.
    pub pixels: Vec<u32>,
    /// Whether it is shown.
    pub visible: bool,
}

impl Device {
    /// [`SwapChain::get_display_mode`](crate::d3d9::SwapChain::get_display_mode) of the implicit swap chain.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` unless the swap chain is 0.
    #[doc(alias = "GetDisplayMode")]
    pub fn get_display_mode(&self, swap_chain: u32) -> Result<DisplayMode> {
        Ok(self.get_swap_chain(swap_chain)?.get_display_mode())
    }

    /// [`SwapChain::get_raster_status`](crate::d3d9::SwapChain::get_raster_status) of the implicit swap chain.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` unless the swap chain is 0.
    #[doc(alias = "GetRasterStatus")]
    pub fn get_raster_status(&self, swap_chain: u32) -> Result<RasterStatus> {
        Ok(self.get_swap_chain(swap_chain)?.get_raster_status())
    }

    /// Sets the gamma ramp. As on Windows, it shows only in full screen.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` unless the swap chain is 0.
    #[doc(alias = "SetGammaRamp")]
    pub fn set_gamma_ramp(&mut self, swap_chain: u32, ramp: &GammaRamp) -> Result<()> {
        self.get_swap_chain(swap_chain).map(|chain| chain.set_gamma(ramp))
    }

    /// The gamma ramp.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` unless the swap chain is 0.
    #[doc(alias = "GetGammaRamp")]
    pub fn get_gamma_ramp(&self, swap_chain: u32) -> Result<GammaRamp> {
        Ok(self.get_swap_chain(swap_chain)?.gamma())
    }

    /// Allows GDI dialogs over a full-screen device. They always are, since the screen is never exclusive.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` inside a scene.
    #[doc(alias = "SetDialogBoxMode")]
    pub fn set_dialog_box_mode(&mut self, _enable: bool) -> Result<()> {
        require!(!self.in_scene, "the mode cannot change inside a scene");
        Ok(())
    }

    /// Sets the cursor's image: an A8R8G8B8 surface whose sides are powers of two, and no larger than the screen.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for any other surface, and for one that cannot be locked.
    #[doc(alias = "SetCursorProperties")]
    pub fn set_cursor_properties(&mut self, x_hot_spot: u32, y_hot_spot: u32, bitmap: &Surface) -> Result<()> {
        let (desc, mode) = (bitmap.get_desc(), self.swap_chain.get_display_mode());
        let size = (desc.width, desc.height);
        require!(desc.format == Format::A8R8G8B8, "a cursor cannot be {:?}", desc.format);
        require!(size.0.is_power_of_two() && size.1.is_power_of_two(), "a cursor cannot be {size:?}");
        require!(size.0 <= mode.width && size.1 <= mode.height, "a cursor of {size:?} does not fit in {mode:?}");
        let pixels = bytemuck::pod_collect_to_vec(&bitmap.lock_rect(None, LockFlags::READONLY)?);
        let visible = self.cursor.as_ref().is_some_and(|cursor| cursor.visible);
        self.cursor = Some(Cursor { size, hot_spot: (x_hot_spot, y_hot_spot), pixels, visible });
        Ok(())
    }

    /// Records where the cursor should be.
    #[doc(alias = "SetCursorPosition")]
    pub fn set_cursor_position(&mut self, x: i32, y: i32) {
        self.cursor_position = (x, y);
    }

    /// Shows or hides the cursor, once it has an image, and returns whether it was shown.
    #[doc(alias = "ShowCursor")]
    pub fn show_cursor(&mut self, show: bool) -> bool {
        self.cursor.as_mut().is_some_and(|cursor| std::mem::replace(&mut cursor.visible, show))
    }

    /// The cursor, once it has an image, and its position.
    pub fn cursor(&self) -> Option<(&Cursor, (i32, i32))> {
        Some((self.cursor.as_ref()?, self.cursor_position))
    }

    /// Stores a palette, whose flags must all be 255. No texture can use it: there are no palettised formats.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a number past 65,535, and for other flags.
    #[doc(alias = "SetPaletteEntries")]
    pub fn set_palette_entries(&mut self, palette: u32, entries: &Palette) -> Result<()> {
        require!(palette <= u16::MAX.into(), "there is no palette {palette}");
        require!(entries.iter().all(|entry| entry[3] == u8::MAX), "palettes have no alpha");
        self.palettes.insert(palette, Box::new(*entries));
        Ok(())
    }

    /// A stored palette.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a palette that was never set.
    #[doc(alias = "GetPaletteEntries")]
    pub fn get_palette_entries(&self, palette: u32) -> Result<Palette> {
        self.palettes.get(&palette).map(|entries| **entries).ok_or_else(|| invalid!("there is no palette {palette}"))
    }

    /// Chooses a stored palette.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a palette that was never set.
    #[doc(alias = "SetCurrentTexturePalette")]
    pub fn set_current_texture_palette(&mut self, palette: u32) -> Result<()> {
        self.get_palette_entries(palette)?;
        if !self.records(|| Entry::Palette(palette)) {
            self.inert.warn("the texture palette");
            self.state.palette = palette;
        }
        Ok(())
    }

    /// The chosen palette.
    #[doc(alias = "GetCurrentTexturePalette")]
    pub fn get_current_texture_palette(&self) -> u32 {
        self.state.palette
    }

    /// Stores the number of N-patch segments. Nothing is tessellated, as on drivers without the cap.
    #[doc(alias = "SetNPatchMode")]
    pub fn set_n_patch_mode(&mut self, segments: f32) {
        if !self.records(|| Entry::NPatch(segments)) {
            if segments > 1.0 {
                self.inert.warn("the N-patch mode");
            }
            self.state.n_patch_segments = segments;
        }
    }

    /// The number of N-patch segments.
    #[doc(alias = "GetNPatchMode")]
    pub fn get_n_patch_mode(&self) -> f32 {
        self.state.n_patch_segments
    }
}
