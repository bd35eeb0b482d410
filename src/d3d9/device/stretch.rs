//! Copies and fills on the GPU.

use super::{Device, DeviceHandle};
use crate::Result;
use crate::d3d9::checks::converts;
use crate::d3d9::error::require;
use crate::d3d9::format::Abilities;
use crate::d3d9::resource::{Kind, is_on_blocks};
use crate::d3d9::types::unpack_color;
use crate::d3d9::{Box3d, MultiSample, Pool, Rect, Surface, TextureFilter, Usage};
use crate::format::{Compression, Encoding, Format as Texels, Image, rgb_to_yuv};
use crate::gpu::{Blit, ClearValue};

impl Device {
    /// Copies between two surfaces in the default pool, stretching, converting and resolving as needed.
    ///
    /// The destination is a render target, or a plain surface if the source is one too and is not stretched. Direct3D
    /// 9Ex also copies a whole surface into any of its size and format. Depth buffers are copied whole, outside a scene.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for any other pair of surfaces, a rectangle that leaves its surface, and formats that
    /// cannot be converted.
    #[doc(alias = "StretchRect")]
    pub fn stretch_rect(
        &mut self,
        source: &Surface,
        source_rect: Option<Rect>,
        destination: &Surface,
        destination_rect: Option<Rect>,
        filter: TextureFilter,
    ) -> Result<()> {
        let (from, to) = (&source.images.desc, &destination.images.desc);
        self.check_pair(&source.images, &destination.images, [Pool::Default; 2])?;
        require!(source != destination, "a surface cannot be copied to itself");
        require!(filter.0 <= TextureFilter::Linear.0, "a copy cannot be filtered with {filter:?}");
        let (read, written) = (source.area(source_rect)?, destination.area(destination_rect)?);
        if from.format.can(Abilities::DEPTH) || to.format.can(Abilities::DEPTH) {
            require!(!self.in_scene, "depth cannot be copied inside a scene");
            require!(from.format == to.format, "source is {:?}, destination is {:?}", from.format, to.format);
            require!(
                [read.size(), written.size(), destination.size()] == [source.size(); 3],
                "depth is copied whole and unstretched, not from {read:?} to {written:?}"
            );
        } else {
            let is_whole_copy = [read.size(), written.size(), destination.size()] == [source.size(); 3]
                && from.format == to.format
                && from.multi_sample == MultiSample::None;
            require!(
                to.usage.contains(Usage::RENDERTARGET)
                    || from.kind == Kind::Plain && to.kind == Kind::Plain
                    || self.is_ex() && is_whole_copy,
                "the destination must be a render target, unless both are plain surfaces"
            );
            require!(
                to.kind != Kind::Plain || read.size() == written.size(),
                "a plain surface cannot be stretched to, as from {read:?} to {written:?}"
            );
            require!(
                converts(self.gpu().capabilities(), from.format, to.format) || from.format.can(Abilities::NULL),
                "{:?} cannot be converted to {:?}",
                from.format,
                to.format
            );
        }
        let texels = destination.images.traits.texels;
        require!(
            destination.is_renderable()
                || read.size() == written.size()
                    && is_on_blocks(read, texels, source.size())
                    && is_on_blocks(written, texels, destination.size()),
            "{:?} can only be copied in whole blocks, unstretched",
            to.format
        );
        self.transfer((source, read), (destination, written), filter == TextureFilter::Linear);
        Ok(())
    }

    /// RESZ: copies the depth buffer into the depth texture of sampler 0.
    #[cold]
    pub(super) fn resolve_depth(&self) {
        let texture = self.state.textures[0].as_ref().filter(|texture| texture.0.traits.can(Abilities::DEPTH));
        if let (Some(depth), Some(Ok(level))) = (&self.targets.depth, texture.map(|texture| texture.surface(0, 0)))
            && *depth != level
        {
            let [read, written] = [depth, &level].map(|surface| Box3d::of_size(surface.size()));
            self.transfer((depth, read), (&level, written), false);
        }
    }
}

impl DeviceHandle {
    /// Fills a rectangle, or all, of a render target or of a plain surface in the default pool.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for any other surface, and for a rectangle that leaves it or cuts through blocks.
    #[doc(alias = "ColorFill")]
    pub fn color_fill(&self, surface: &Surface, rect: Option<Rect>, color: u32) -> Result<()> {
        let (desc, texels) = (&surface.images.desc, surface.images.traits.texels);
        self.require_own(surface.get_device(), "the surface")?;
        require!(
            desc.pool == Pool::Default && (desc.kind == Kind::Plain || desc.usage.contains(Usage::RENDERTARGET)),
            "only render targets and plain surfaces in the default pool can be filled, not {:?}",
            surface.get_desc()
        );
        let area = surface.area(rect)?;
        require!(is_on_blocks(area, texels, surface.size()), "{area:?} cuts through blocks of {:?}", desc.format);
        if surface.images.planes().is_some() {
            let [red, green, blue, _] = unpack_color(color);
            surface.images.write_planes(area, std::iter::repeat(rgb_to_yuv([red, green, blue])));
        } else if !surface.is_renderable() {
            let row = solid_block(texels, color).repeat(area.size()[0].div_ceil(texels.block().width) as usize);
            surface.images.write(surface.index, area, Image { bytes: &row, row_pitch: 0, slice_pitch: 0 });
        } else if let Some(view) = surface.view() {
            self.gpu().record().clear(view, area.to_rect().to_engine(), ClearValue::Color(unpack_color(color)));
            surface.note_gpu_write();
        }
        Ok(())
    }

    /// Copies bits where that is enough, and draws otherwise.
    pub(crate) fn transfer(&self, (from, read): (&Surface, Box3d), (to, written): (&Surface, Box3d), linear: bool) {
        if to.images.planes().is_some() {
            return from.images.copy_planes(read, &to.images, written);
        }
        let (Some(source), Some(destination)) = (from.view(), to.view()) else { return };
        let single = [from, to].iter().all(|surface| surface.images.desc.multi_sample == MultiSample::None);
        if single && source.format == destination.format && read.size() == written.size() {
            let (region, place) = (from.images.region(from.index, read), to.images.region(to.index, written));
            self.gpu().record().copy_texture(source.texture, region, destination.texture, place.level, place.origin);
        } else {
            let [source_rect, destination_rect] = [read, written].map(|area| area.to_rect().to_engine());
            self.gpu().record().blit(Blit { source, source_rect, destination, destination_rect, linear });
        }
        to.note_gpu_write();
    }
}

impl Surface {
    /// The NULL format is, though nothing comes of it.
    fn is_renderable(&self) -> bool {
        self.images.engine().is_none_or(|texture| texture.desc().renderable)
    }
}

/// One block of one colour, for the formats of plain surfaces that cannot be drawn to.
fn solid_block(texels: Texels, color: u32) -> Vec<u8> {
    let rgba @ [red, green, blue, _] = unpack_color(color);
    let alpha = color.to_le_bytes()[3];
    match texels.info().encoding {
        Encoding::Compressed(compression) => {
            let [low, high, ..] = Texels::B5G6R5.encode(rgba).unwrap_or_default();
            let alphas = match compression {
                Compression::Bc1 => vec![],
                Compression::Bc2 => vec![alpha / 16 * 0x11; 8],
                _ => vec![alpha, alpha, 0, 0, 0, 0, 0, 0],
            };
            [alphas, vec![low, high, 0, 0, 0, 0, 0, 0]].concat()
        }
        Encoding::Pair { bytes, yuv } => {
            let [luma, u, v] = rgb_to_yuv([red, green, blue]);
            let [blue, green, red, _] = color.to_le_bytes();
            let values = if yuv { [luma, luma, u, v] } else { [green, green, red, blue] };
            let mut block = vec![0; 4];
            bytes.into_iter().zip(values).for_each(|(at, value)| block[usize::from(at)] = value);
            block
        }
        _ => texels.encode(rgba).unwrap_or_default()[..texels.block().bytes as usize].to_vec(),
    }
}
