//! Render targets, the depth buffer, and clearing them.

use super::{Device, convert};
use crate::Result;
use crate::d3d9::error::{refusal, require};
use crate::d3d9::format::Abilities;
use crate::d3d9::state::{Dirty, MAX_TARGETS, State};
use crate::d3d9::types::unpack_color;
use crate::d3d9::{ClearFlags, MultiSample, Rect, RenderState, Surface, Usage, Viewport, ZBuffer};
use crate::gpu::{self, ClearValue, TextureView};

#[derive(Default)]
pub(super) struct Targets {
    colors: [Option<Surface>; MAX_TARGETS],
    pub depth: Option<Surface>,
    /// Whether any of them must hear of each draw.
    pub watched: bool,
}

fn samples(surface: &Surface) -> (MultiSample, u32) {
    (surface.images.desc.multi_sample, surface.images.desc.quality)
}

fn color_view(surface: &Surface, state: &State) -> Option<TextureView> {
    let srgb = state.render(RenderState::SrgbWriteEnable) && surface.images.traits.can(Abilities::SRGB);
    surface.view().map(|view| TextureView { srgb, ..view })
}

fn uses_depth(state: &State) -> bool {
    state.render(RenderState::ZEnable) != ZBuffer::False || state.render(RenderState::StencilEnable)
}

impl Targets {
    fn stored(&self) -> impl Iterator<Item = &Surface> {
        self.colors.iter().flatten().filter(|surface| !surface.images.traits.can(Abilities::NULL))
    }

    /// The surface that the others' samples must match.
    fn leader(&self) -> Option<&Surface> {
        self.stored().next().or(self.depth.as_ref())
    }

    pub fn multi_sample(&self) -> MultiSample {
        self.leader().map_or(MultiSample::None, |leader| samples(leader).0)
    }

    /// The depth buffer, if it goes with the targets.
    fn usable_depth(&self) -> Option<&Surface> {
        self.depth.as_ref().filter(|depth| self.leader().map(samples) == Some(samples(depth)))
    }

    pub fn has_depth(&self) -> bool {
        self.usable_depth().is_some()
    }

    /// Why nothing can be drawn. A depth buffer that is not used may have other samples, as on Windows.
    pub fn conflict(&self, state: &State) -> Option<String> {
        let wanted = samples(self.leader()?);
        let mut used = self.stored().chain(self.depth.as_ref().filter(|_| uses_depth(state)));
        let other = samples(used.find(|surface| samples(surface) != wanted)?);
        Some(format!(
            "targets and depth buffer must share a multisample type and quality, not {wanted:?} and {other:?}"
        ))
    }

    /// Drawing then works where the depth buffer reaches.
    pub fn small_depth(&self, state: &State) -> Option<String> {
        let (target, depth) = (self.colors[0].as_ref()?.size(), self.depth.as_ref()?.size());
        (uses_depth(state) && (depth[0] < target[0] || depth[1] < target[1])).then(|| {
            format!("the target is {}x{}, the depth buffer only {}x{}", target[0], target[1], depth[0], depth[1])
        })
    }

    pub fn views(&self, state: &State) -> gpu::Targets {
        let mut targets = gpu::Targets { depth: self.usable_depth().and_then(Surface::view), ..Default::default() };
        for (view, surface) in targets.colors.iter_mut().zip(&self.colors) {
            *view = surface.as_ref().and_then(|surface| color_view(surface, state));
        }
        targets
    }

    fn all(&self) -> impl Iterator<Item = &Surface> {
        self.colors.iter().chain([&self.depth]).flatten()
    }

    pub fn note_gpu_write(&self) {
        self.all().for_each(Surface::note_gpu_write);
    }
}

impl Device {
    /// Sets one of the four targets. Target 0 cannot be empty, and setting it makes the viewport and the scissor cover
    /// it, even if it was set already.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for an index past 3, an empty target 0, and a surface that is no render target or is of
    /// another device.
    #[doc(alias = "SetRenderTarget")]
    pub fn set_render_target(&mut self, index: u32, target: Option<&Surface>) -> Result<()> {
        require!((index as usize) < MAX_TARGETS, "there is no target {index} among {MAX_TARGETS}");
        require!(index != 0 || target.is_some(), "target 0 cannot be empty");
        self.check_attachment(target, Usage::RENDERTARGET)?;
        self.store_target(index as usize, target);
        Ok(())
    }

    pub(super) fn store_target(&mut self, index: usize, target: Option<&Surface>) {
        if let Some([width, height, _]) = target.filter(|_| index == 0).map(Surface::size) {
            self.store_viewport(Viewport::of_size(width, height));
            self.store_scissor(Rect::of_size(width, height));
        }
        if self.targets.colors[index].as_ref() != target {
            self.change_targets(|targets| targets.colors[index] = target.cloned());
        }
    }

    /// A target.
    ///
    /// # Errors
    /// `D3DERR_NOTFOUND` if it is empty, and `D3DERR_INVALIDCALL` for an index past 3.
    #[doc(alias = "GetRenderTarget")]
    pub fn get_render_target(&self, index: u32) -> Result<Surface> {
        require!((index as usize) < MAX_TARGETS, "there is no target {index} among {MAX_TARGETS}");
        self.targets.colors[index as usize].clone().ok_or_else(|| refusal!(D3DERR_NOTFOUND, "target {index} is empty"))
    }

    /// Sets the depth buffer. It may be larger than the targets.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a surface that is no depth buffer or is of another device.
    #[doc(alias = "SetDepthStencilSurface")]
    pub fn set_depth_stencil_surface(&mut self, depth: Option<&Surface>) -> Result<()> {
        self.check_attachment(depth, Usage::DEPTHSTENCIL)?;
        if self.targets.depth.as_ref() != depth {
            self.change_targets(|targets| targets.depth = depth.cloned());
        }
        Ok(())
    }

    /// The depth buffer.
    ///
    /// # Errors
    /// `D3DERR_NOTFOUND` if there is none.
    #[doc(alias = "GetDepthStencilSurface")]
    pub fn get_depth_stencil_surface(&self) -> Result<Surface> {
        self.targets.depth.clone().ok_or_else(|| refusal!(D3DERR_NOTFOUND, "there is no depth buffer"))
    }

    fn check_attachment(&self, surface: Option<&Surface>, needed: Usage) -> Result<()> {
        let Some(surface) = surface else { return Ok(()) };
        let usage = surface.images.desc.usage;
        require!(usage.contains(needed), "the surface has {usage:?}, and needs {needed:?}");
        self.require_own(surface.get_device(), "the surface")
    }

    pub(super) fn change_targets(&mut self, change: impl FnOnce(&mut Targets)) {
        let nature = |targets: &Targets| (targets.multi_sample(), targets.has_depth());
        let former = nature(&self.targets);
        change(&mut self.targets);
        let watched = self.targets.all().any(|surface| surface.images.is_watched());
        self.targets.watched = watched;
        self.link.dirty |= Dirty::TARGETS;
        if former != nature(&self.targets) {
            self.link.dirty |= Dirty::BLEND | Dirty::LEGACY | Dirty::RASTER;
        }
    }

    /// Clears all targets, the depth and the stencil, as `flags` say, inside the viewport and the scissor. With no
    /// rectangles, it clears all of that. Write masks do not count.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for depth or stencil where there is no such buffer.
    #[doc(alias = "Clear")]
    pub fn clear(&mut self, rects: &[Rect], flags: ClearFlags, color: u32, z: f32, stencil: u32) -> Result<()> {
        self.debug_clear(flags, z);
        let depth = flags.contains(ClearFlags::ZBUFFER).then(|| if z.is_nan() { 0.0 } else { z.clamp(0.0, 1.0) });
        let stencil = flags.contains(ClearFlags::STENCIL).then_some(stencil as u8);
        let buffer = self.targets.depth.as_ref();
        require!(depth.is_none() || buffer.is_some(), "there is no depth buffer to clear");
        require!(
            stencil.is_none() || buffer.is_some_and(|buffer| buffer.images.traits.texels.has_stencil()),
            "there is no stencil buffer to clear"
        );
        let Viewport { x, y, width, height, .. } = self.state.viewport;
        let edges = [x, y, x.saturating_add(width), y.saturating_add(height)];
        let [left, top, right, bottom] = edges.map(|edge| i32::try_from(edge).unwrap_or(i32::MAX));
        let Some(area) = (gpu::Rect { left, top, right, bottom }).intersect(convert::scissor(&self.state)) else {
            return Ok(());
        };
        let colors = self.targets.stored().filter(|_| flags.contains(ClearFlags::TARGET));
        let colors = colors.map(|it| (color_view(it, &self.state), ClearValue::Color(unpack_color(color))));
        let buffer = buffer.filter(|_| depth.is_some() || stencil.is_some());
        let cleared = colors.chain(buffer.map(|buffer| (buffer.view(), ClearValue::DepthStencil(depth, stencil))));
        let whole = rects.is_empty().then_some(area);
        let areas = rects.iter().filter_map(|rect| rect.to_engine().intersect(area)).chain(whole);
        for (view, value) in cleared.filter_map(|(view, value)| Some((view?, value))) {
            areas.clone().for_each(|area| self.gpu().record().clear(view, area, value));
        }
        if self.targets.watched {
            self.targets.note_gpu_write();
        }
        Ok(())
    }
}
