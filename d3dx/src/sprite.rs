//! `ID3DXSprite`: rectangles of textures, drawn in batches.

use d3d_wgpu::d3d9::*;
use d3d_wgpu::{Error, Result};
use glam::{Mat4, Vec2, Vec3};
use rustc_hash::FxHashMap;

use crate::error::{invalid, require};
use crate::math::{Hand, transform_coord};
use crate::overlay::{self, Quad, Vertex};

bitflags::bitflags! {
    /// How a batch of sprites is drawn.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[doc(alias = "D3DXSPRITE")]
    pub struct SpriteFlags: u32 {
        /// The device's state is not restored at the end.
        const DONOTSAVESTATE = 0x1;
        /// The device's shaders and its render, stage and sampler states are used as they are.
        const DONOTMODIFY_RENDERSTATE = 0x2;
        /// Positions go through the device's transforms, and are not pixels.
        const OBJECTSPACE = 0x4;
        /// Sprites face the viewer of [`Sprite::set_world_view`].
        const BILLBOARD = 0x8;
        /// Sprites are blended by their alpha.
        const ALPHABLEND = 0x10;
        /// Sprites of one texture are drawn together.
        const SORT_TEXTURE = 0x20;
        /// Sprites are drawn from the nearest on. Except in plain object space, D3DX takes a greater z for nearer.
        const SORT_DEPTH_FRONTTOBACK = 0x40;
        /// Sprites are drawn from the farthest on.
        const SORT_DEPTH_BACKTOFRONT = 0x80;
        /// In C, sprites do not count as references to their textures.
        const DO_NOT_ADDREF_TEXTURE = 0x100;
    }
}

/// Collects sprites between [`begin`](Self::begin) and [`end`](Self::end). Outside a batch it holds nothing of a device.
#[derive(Debug)]
#[doc(alias("ID3DXSprite", "D3DXCreateSprite"))]
pub struct Sprite {
    /// Applies to the sprites that are drawn from now on.
    #[doc(alias("SetTransform", "GetTransform"))]
    pub transform: Mat4,
    world_view: Mat4,
    hand: Hand,
    batch: Option<Batch>,
}

#[derive(Debug)]
struct Batch {
    flags: SpriteFlags,
    saved: Option<StateBlock>,
    sprites: Vec<(Texture, Quad)>,
}

impl Default for Sprite {
    fn default() -> Self {
        Self { transform: Mat4::IDENTITY, world_view: Mat4::IDENTITY, hand: Hand::Right, batch: None }
    }
}

impl Sprite {
    /// Says where the viewer is, for billboards and for sorting in object space.
    #[doc(alias("SetWorldViewLH", "SetWorldViewRH"))]
    pub fn set_world_view(&mut self, hand: Hand, world: &Mat4, view: &Mat4) {
        (self.hand, self.world_view) = (hand, *view * *world);
    }

    /// Sets the device up for a batch. States that are set after this apply to the sprites.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` in a batch, for an unknown flag, and while a state block is being recorded.
    pub fn begin(&mut self, device: &mut Device, flags: SpriteFlags) -> Result<()> {
        require!(self.batch.is_none(), "the sprite has begun already");
        require!(SpriteFlags::all().contains(flags), "{flags:?} has a flag that is not for sprites");
        let saves = !flags.contains(SpriteFlags::DONOTSAVESTATE);
        let saved = saves.then(|| overlay::save(device, |device| set_up(device, flags))).transpose()?;
        set_up(device, flags);
        self.batch = Some(Batch { flags, saved, sprites: Vec::new() });
        Ok(())
    }

    /// Adds a rectangle of a texture, or all of it. Its texel at `center` comes to lie at `position`.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` outside a batch.
    pub fn draw(
        &mut self,
        texture: &Texture,
        rect: Option<Rect>,
        center: Vec3,
        position: Vec3,
        color: u32,
    ) -> Result<()> {
        let batch = self.batch.as_mut().ok_or_else(not_begun)?;
        let SurfaceDesc { width, height, .. } = texture.get_level_desc(0)?;
        let size = Vec2::new(width as f32, height as f32);
        let [first, last] = rect.map_or([Vec2::ZERO, size], |rect| {
            [Vec2::new(rect.left as f32, rect.top as f32), Vec2::new(rect.right as f32, rect.bottom as f32)]
        });
        let place = |offset: Vec3| {
            if !batch.flags.contains(SpriteFlags::BILLBOARD) {
                return transform_coord(position + offset, &self.transform);
            }
            // A billboard moves and grows with the transforms, and does not turn with them.
            let to_view = self.world_view * self.transform;
            let scale = Vec3::from_array([0, 1, 2].map(|axis| to_view.col(axis).truncate().length()));
            transform_coord(position, &to_view) + offset * scale
        };
        let corner =
            |texel: Vec2| Vertex { position: place((texel - first).extend(0.0) - center), color, uv: texel / size };
        let quad = [first, first.with_x(last.x), first.with_y(last.y), last].map(corner);
        batch.sprites.push((texture.clone(), quad));
        Ok(())
    }

    /// Draws the sprites that have been added.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` outside a batch, and those of a draw.
    pub fn flush(&mut self, device: &mut Device) -> Result<()> {
        let Batch { flags, sprites, .. } = self.batch.as_mut().ok_or_else(not_begun)?;
        if flags.contains(SpriteFlags::SORT_TEXTURE) {
            #[expect(clippy::mutable_key_type, reason = "a texture is hashed by its identity")]
            let mut ranks = FxHashMap::default();
            sprites.sort_by_cached_key(|(texture, _)| {
                let next = ranks.len();
                *ranks.entry(texture.clone()).or_insert(next)
            });
        }
        if flags.intersects(SpriteFlags::SORT_DEPTH_FRONTTOBACK | SpriteFlags::SORT_DEPTH_BACKTOFRONT) {
            let is_in_world = flags.contains(SpriteFlags::OBJECTSPACE) && !flags.contains(SpriteFlags::BILLBOARD);
            let away = if is_in_world { self.world_view.row(2).truncate() * self.hand.forward() } else { Vec3::NEG_Z };
            let along = if flags.contains(SpriteFlags::SORT_DEPTH_FRONTTOBACK) { away } else { -away };
            // Adding 0 makes the two zeros equal.
            let depth = |quad: &Quad| (quad[0].position + quad[3].position).dot(along) + 0.0;
            sprites.sort_by(|a, b| depth(&a.1).total_cmp(&depth(&b.1)));
        }
        let drawn = sprites.chunk_by(|a, b| a.0 == b.0).try_for_each(|run| {
            device.set_texture(0, Some(&run[0].0))?;
            overlay::draw_quads(device, run.iter().map(|(_, quad)| *quad))
        });
        sprites.clear();
        drawn
    }

    /// Draws what is left, and restores the device's state.
    ///
    /// # Errors
    /// Those of [`flush`](Self::flush). The batch ends all the same.
    pub fn end(&mut self, device: &mut Device) -> Result<()> {
        let flushed = self.flush(device);
        self.batch.take().and_then(|batch| batch.saved).map_or(Ok(()), |saved| saved.apply(device)).and(flushed)
    }

    /// Ends a batch without drawing it or restoring anything.
    #[doc(alias("OnLostDevice", "OnResetDevice"))]
    pub fn abandon(&mut self) {
        self.batch = None;
    }

    /// The flags of the batch, if one has begun.
    pub fn flags(&self) -> Option<SpriteFlags> {
        self.batch.as_ref().map(|batch| batch.flags)
    }
}

fn not_begun() -> Error {
    invalid!("the sprite has not begun")
}

fn set_up(device: &mut Device, flags: SpriteFlags) {
    if flags.contains(SpriteFlags::BILLBOARD) {
        overlay::set_view_space(device);
    } else if !flags.contains(SpriteFlags::OBJECTSPACE) {
        // Positions are on the target, and whole numbers are the corners of its pixels.
        let Viewport { x, y, .. } = device.get_viewport();
        overlay::set_screen_space(device, Vec2::new(x as f32, y as f32) + 0.5);
    }
    if flags.contains(SpriteFlags::DONOTMODIFY_RENDERSTATE) {
        return;
    }
    overlay::set_plain_states(device);
    device.set_render_state(RenderState::ShadeMode, ShadeMode::Gouraud);
    device.set_render_state(RenderState::StencilEnable, false);
    device.set_render_state(RenderState::ColorWriteEnable, ColorWrite::all());
    device.set_render_state(RenderState::SrgbWriteEnable, false);
    if flags.contains(SpriteFlags::ALPHABLEND) {
        overlay::set_blending(device);
        device.set_render_state(RenderState::SeparateAlphaBlendEnable, false);
        device.set_render_state(RenderState::AlphaTestEnable, true);
        device.set_render_state(RenderState::AlphaFunc, CmpFunc::Greater);
        device.set_render_state(RenderState::AlphaRef, 0);
    }
    for (operation, first, second) in [
        (StageState::ColorOp, StageState::ColorArg1, StageState::ColorArg2),
        (StageState::AlphaOp, StageState::AlphaArg1, StageState::AlphaArg2),
    ] {
        device.set_texture_stage_state(0, operation, TextureOp::Modulate);
        device.set_texture_stage_state(0, first, TextureArg::Texture);
        device.set_texture_stage_state(0, second, TextureArg::Diffuse);
    }
    let anisotropy = device.get_device_caps().max_anisotropy;
    let filter = if anisotropy > 1 { TextureFilter::Anisotropic } else { TextureFilter::Linear };
    device.set_sampler_state(0, SamplerState::AddressU, TextureAddress::Clamp);
    device.set_sampler_state(0, SamplerState::AddressV, TextureAddress::Clamp);
    device.set_sampler_state(0, SamplerState::MagFilter, filter);
    device.set_sampler_state(0, SamplerState::MinFilter, filter);
    device.set_sampler_state(0, SamplerState::MipFilter, TextureFilter::Linear);
    device.set_sampler_state(0, SamplerState::MipMapLodBias, 0.0);
    device.set_sampler_state(0, SamplerState::MaxMipLevel, 0);
    device.set_sampler_state(0, SamplerState::MaxAnisotropy, anisotropy);
    device.set_sampler_state(0, SamplerState::SrgbTexture, false);
}
