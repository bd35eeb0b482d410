//! `ID3DXLine`: lines of any width, dashed or smooth.

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::*;
use glam::{Mat4, Vec2, Vec3};

use crate::error::{invalid, require};
use crate::math::project;
use crate::overlay::{self, Vertex};

/// The width and height of the mask, which has the pattern along it and the edges across it.
const MASK: u32 = 64;

/// What lines look like.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Style {
    /// In pixels.
    pub width: f32,
    /// Which of 32 steps are drawn, from the lowest bit on.
    pub pattern: u32,
    /// The pixels in a step.
    pub pattern_scale: f32,
    /// Whether edges are smooth.
    pub antialias: bool,
    /// Whether width and length are measured along the axes, as in OpenGL. Smooth lines ignore this.
    pub gl_lines: bool,
}

impl Default for Style {
    fn default() -> Self {
        Self { width: 1.0, pattern: u32::MAX, pattern_scale: 1.0, antialias: false, gl_lines: false }
    }
}

impl Style {
    fn is_solid(self) -> bool {
        self.pattern == u32::MAX && !self.antialias
    }

    fn alpha(self, column: u32, row: u32) -> u8 {
        let from_edge = (row.min(MASK - 1 - row) + 1) as f32;
        // The rows in about one pixel.
        let ramp = (MASK as f32 / self.width.max(2.0) - 0.5).max(1.0);
        let coverage = if self.antialias { (from_edge / ramp).min(1.0) * self.width.min(1.0) } else { 1.0 };
        (self.pattern >> (column * 32 / MASK) & 1) as u8 * (coverage * 255.0).round() as u8
    }
}

/// Draws strips of lines. Between batches it holds nothing that keeps a device from being reset.
#[derive(Debug, Default)]
#[doc(alias("ID3DXLine", "D3DXCreateLine"))]
pub struct Line {
    style: Style,
    mask: Option<Texture>,
    /// The device's state, during a batch.
    saved: Option<StateBlock>,
}

impl Line {
    /// What lines look like.
    #[doc(alias("GetWidth", "GetPattern", "GetPatternScale", "GetAntialias", "GetGLLines"))]
    pub fn style(&self) -> Style {
        self.style
    }

    /// Changes what lines look like.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` in a batch, and unless the width and the scale are above 0.
    #[doc(alias("SetWidth", "SetPattern", "SetPatternScale", "SetAntialias", "SetGLLines"))]
    pub fn set_style(&mut self, style: Style) -> Result<()> {
        require!(self.saved.is_none(), "the style of lines cannot change between begin and end");
        require!(style.width > 0.0 && style.pattern_scale > 0.0, "the width and scale must be above 0: {style:?}");
        self.mask.take_if(|_| style != self.style);
        self.style = style;
        Ok(())
    }

    /// Sets the device up for several draws.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` in a batch, and while a state block is being recorded.
    pub fn begin(&mut self, device: &mut Device) -> Result<()> {
        require!(self.saved.is_none(), "the line has begun already");
        self.mask.take_if(|mask| mask.get_device() != device.handle());
        if self.mask.is_none() && !self.style.is_solid() {
            self.mask = Some(mask(device, self.style)?);
        }
        self.saved = Some(overlay::save(device, |device| set_up(device, self.style))?);
        set_up(device, self.style);
        device.set_texture(0, self.mask.as_deref())
    }

    /// Restores the device's state.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` outside a batch.
    pub fn end(&mut self, device: &mut Device) -> Result<()> {
        self.saved.take().ok_or_else(|| invalid!("the line has not begun"))?.apply(device)
    }

    /// Ends a batch without restoring anything.
    #[doc(alias("OnLostDevice", "OnResetDevice"))]
    pub fn abandon(&mut self) {
        self.saved = None;
    }

    /// Joins points, in the viewport's pixels. Outside a batch, this begins and ends one.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for fewer than two points, and those of a draw.
    pub fn draw(&mut self, device: &mut Device, points: &[Vec2], color: u32) -> Result<()> {
        self.join(device, &points.iter().map(|point| point.extend(0.0)).collect::<Vec<_>>(), color)
    }

    /// [`draw`](Self::draw), for points that a matrix takes to clip space. As in D3DX, those behind the eye
    /// are mirrored, and the viewport's corner is added twice.
    ///
    /// # Errors
    /// Those of `draw`.
    pub fn draw_transform(&mut self, device: &mut Device, points: &[Vec3], to_clip: &Mat4, color: u32) -> Result<()> {
        let viewport = device.get_viewport();
        let pixels: Vec<_> = points.iter().map(|point| project(*point, Some(&viewport), to_clip)).collect();
        self.join(device, &pixels, color)
    }

    fn join(&mut self, device: &mut Device, points: &[Vec3], color: u32) -> Result<()> {
        require!(points.len() >= 2, "a line needs 2 points, and has {}", points.len());
        if self.saved.is_some() {
            return draw_strip(device, self.style, points, color);
        }
        self.begin(device)?;
        let drawn = draw_strip(device, self.style, points, color);
        self.end(device).and(drawn)
    }
}

fn draw_strip(device: &mut Device, style: Style, points: &[Vec3], color: u32) -> Result<()> {
    if style.is_solid() && style.width == 1.0 {
        let vertices: Vec<_> = points.iter().map(|&position| Vertex { position, color, uv: Vec2::ZERO }).collect();
        return overlay::draw(device, PrimitiveType::LineStrip, points.len() - 1, &vertices);
    }
    let half_width = 0.5 * (style.width + f32::from(u8::from(style.antialias)));
    let mut start = Vec2::new(1.0, 0.5) / MASK as f32;
    let segments = points.array_windows().filter(|[from, to]| from.truncate() != to.truncate());
    let quads = segments.map(|&[from, to]| {
        let mut along = (to - from).truncate();
        let major = if along.x.abs() > along.y.abs() { Vec2::X } else { Vec2::Y };
        if style.gl_lines && !style.antialias {
            along *= major;
        }
        // A line looks the same from either end.
        let across = (along.perp() * (half_width / along.length()).copysign(along.dot(major))).extend(0.0);
        let end = start + Vec2::X * (along.length() / (32.0 * style.pattern_scale));
        let corners = [
            (from - across, start),
            (to - across, end),
            (from + across, start + Vec2::Y),
            (to + across, end + Vec2::Y),
        ];
        start = end;
        corners.map(|(position, uv)| Vertex { position, color, uv })
    });
    overlay::draw_quads(device, quads)
}

fn mask(device: &DeviceHandle, style: Style) -> Result<Texture> {
    let texels: Vec<_> = (0..MASK * MASK).map(|texel| style.alpha(texel % MASK, texel / MASK)).collect();
    let texture = overlay::create_texture(device, MASK, 1, Format::A8)?;
    texture.lock_rect(0, None, LockFlags::empty())?.copy_from(&texels)?;
    Ok(texture)
}

fn set_up(device: &mut Device, style: Style) {
    overlay::set_screen_space(device, Vec2::ZERO);
    overlay::set_plain_states(device);
    overlay::set_blending(device);
    device.set_render_state(RenderState::AlphaTestEnable, false);
    device.set_render_state(RenderState::AntialiasedLineEnable, false);
    device.set_texture_stage_state(0, StageState::ColorOp, TextureOp::SelectArg1);
    device.set_texture_stage_state(0, StageState::ColorArg1, TextureArg::Diffuse);
    let alpha = if style.is_solid() { TextureOp::SelectArg1 } else { TextureOp::Modulate };
    device.set_texture_stage_state(0, StageState::AlphaOp, alpha);
    device.set_texture_stage_state(0, StageState::AlphaArg1, TextureArg::Diffuse);
    device.set_texture_stage_state(0, StageState::AlphaArg2, TextureArg::Texture);
    let filter = if style.antialias { TextureFilter::Linear } else { TextureFilter::Point };
    device.set_sampler_state(0, SamplerState::AddressU, TextureAddress::Wrap);
    device.set_sampler_state(0, SamplerState::AddressV, TextureAddress::Clamp);
    device.set_sampler_state(0, SamplerState::MagFilter, filter);
    device.set_sampler_state(0, SamplerState::MinFilter, filter);
    device.set_sampler_state(0, SamplerState::MipFilter, TextureFilter::None);
}
