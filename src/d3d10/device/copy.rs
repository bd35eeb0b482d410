//! Clears, updates, copies, resolves and mip generation. None of them depends on what is bound, but for the predicate.

use crate::Result;
use crate::d3d10::format::Kind;
use crate::d3d10::macros::{invalid, require};
use crate::d3d10::resource::{Layout, Part};
use crate::d3d10::view::Common;
use crate::d3d10::*;
use crate::gpu::{self, ClearValue, TextureView};

impl Device {
    /// Fills a view. The colour is linear; an integer target takes its numbers, rounded towards zero.
    #[doc(alias = "ClearRenderTargetView")]
    pub fn clear_render_target_view(&self, view: &RenderTargetView, color: [f32; 4]) {
        self.predicated("ClearRenderTargetView", || self.clear(&view.0.common, ClearValue::Color(color)));
    }

    /// Fills the depth of a view, clamped to 0 to 1, or its stencil, or both.
    #[doc(alias = "ClearDepthStencilView")]
    pub fn clear_depth_stencil_view(&self, view: &DepthStencilView, flags: ClearFlags, depth: f32, stencil: u8) {
        self.predicated("ClearDepthStencilView", || {
            let has_stencil = view.get_resource().layout().texels.has_stencil();
            let depth = if depth.is_nan() { 0.0 } else { depth.clamp(0.0, 1.0) };
            let depth = flags.contains(ClearFlags::DEPTH).then_some(depth);
            if depth.is_some() {
                self.debug().note_depth_write();
            }
            match (depth, (flags.contains(ClearFlags::STENCIL) && has_stencil).then_some(stencil)) {
                (None, None) => Ok(()),
                (depth, stencil) => self.clear(&view.0.common, ClearValue::DepthStencil(depth, stencil)),
            }
        });
    }

    /// Writes `data` to a box of a subresource, or to all of it. The resource has default usage and is neither a
    /// depth buffer nor multisampled.
    #[doc(alias = "UpdateSubresource")]
    #[inline]
    pub fn update_subresource(
        &self,
        destination: &Resource,
        subresource: u32,
        bounds: Option<&Box3d>,
        data: &[u8],
        row_pitch: u32,
        depth_pitch: u32,
    ) {
        self.predicated("UpdateSubresource", || {
            let layout = self.own(destination)?;
            require!(layout.usage == Usage::Default, "the destination has usage {:?}", layout.usage);
            require!(!layout.is_opaque(), "the destination is a depth buffer or is multisampled");
            let Some(part) = layout.part(subresource, bounds)? else { return Ok(()) };
            destination.write(part, layout.image(part.size, SubresourceData::new(data, row_pitch, depth_pitch))?)
        });
    }

    /// Copies all of a resource to another of its kind, size and format family.
    #[doc(alias = "CopyResource")]
    pub fn copy_resource(&self, destination: &Resource, source: &Resource) {
        self.predicated("CopyResource", || {
            let (to, from) = self.check_copy(destination, source)?;
            require!(destination != source, "the source is the destination");
            require!(to.dimension == from.dimension, "a {:?} is not all of a {:?}", from.dimension, to.dimension);
            let shape = |layout: &Layout| (blocks(layout, layout.size), layout.levels, layout.layers);
            require!(
                shape(to) == shape(from),
                "the size, levels and layers are {:?} in the source and {:?} in the destination",
                (from.size, from.levels, from.layers),
                (to.size, to.levels, to.layers)
            );
            let parts = |subresource| {
                source.check_unmapped(subresource)?;
                destination.check_unmapped(subresource)?;
                let part = from.whole(subresource)?;
                Ok((to.fit(subresource, [0; 3], texels(to, blocks(from, part.size)))?, part))
            };
            (0..from.subresources()).try_for_each(|subresource| parts(subresource).map(drop))?;
            (0..from.subresources()).try_for_each(|subresource| {
                parts(subresource).and_then(|(target, part)| destination.copy(target, source, part))
            })
        });
    }

    /// Copies a box of a subresource, or all of it, to the position `[x, y, z]` in another. 1D and 2D textures mix.
    #[doc(alias = "CopySubresourceRegion")]
    pub fn copy_subresource_region(
        &self,
        destination: &Resource,
        destination_subresource: u32,
        position: [u32; 3],
        source: &Resource,
        source_subresource: u32,
        bounds: Option<&Box3d>,
    ) {
        self.predicated("CopySubresourceRegion", || {
            let (to, from) = self.check_copy(destination, source)?;
            let Some(part) = from.part(source_subresource, bounds)? else { return Ok(()) };
            let target = to.fit(destination_subresource, position, texels(to, blocks(from, part.size)))?;
            let apart = |axis: usize| target.origin[axis].abs_diff(part.origin[axis]) >= part.size[axis];
            require!(
                destination != source || destination_subresource != source_subresource || (0..3).any(apart),
                "the source and the destination overlap"
            );
            require!(
                !(to.is_opaque() || from.is_opaque())
                    || part == from.whole(source_subresource)? && target == to.whole(destination_subresource)?,
                "depth buffers and multisampled textures are copied only in whole subresources"
            );
            source.check_unmapped(source_subresource)?;
            destination.check_unmapped(destination_subresource)?;
            destination.copy(target, source, part)
        });
    }

    /// Averages the samples of a subresource, read as `format`, into one of the same size. One sample is copied.
    #[doc(alias = "ResolveSubresource")]
    pub fn resolve_subresource(
        &self,
        destination: &Resource,
        destination_subresource: u32,
        source: &Resource,
        source_subresource: u32,
        format: Format,
    ) {
        self.predicated("ResolveSubresource", || {
            let (to, from, info) = (self.own(destination)?, self.own(source)?, format.usable()?);
            let (target, part) = (to.whole(destination_subresource)?, from.whole(source_subresource)?);
            require!(to.samples.count == 1, "the destination has {} samples", to.samples.count);
            require!(destination != source || target != part, "the source is the destination");
            require!(to.usage == Usage::Default, "the destination has usage {:?}", to.usage);
            require!(to.dimension == from.dimension, "the destination is a {:?}", to.dimension);
            require!(part.size == target.size, "the source is {:?}, and the destination {:?}", part.size, target.size);
            require!(
                from.samples.count == 1 || self.support(format).contains(FormatSupport::MULTISAMPLE_RESOLVE),
                "{format:?} cannot be resolved"
            );
            for (resource, layout) in [(destination, to), (source, from)] {
                let cast =
                    layout.format == info.family || resource.0.back_buffer.is_some() && layout.texels == info.texels;
                require!(layout.format == format || cast, "{:?} cannot be resolved as {format:?}", layout.format);
                require!(!layout.texels.has_depth(), "depth buffers cannot be resolved");
            }
            if from.samples.count == 1 {
                source.check_unmapped(source_subresource)?;
                return destination.copy(target, source, part);
            }
            self.resolve((destination, target), (source, part), info.texels, info.kind == Kind::Srgb)
        });
    }

    /// Fills each level of a view, after its first, from the one above. The resource needs `GENERATE_MIPS`.
    #[doc(alias = "GenerateMips")]
    pub fn generate_mips(&self, view: &ShaderResourceView) {
        self.predicated("GenerateMips", || {
            let view = &view.0.common;
            let misc = view.resource.layout().misc;
            require!(misc.contains(ResourceMiscFlags::GENERATE_MIPS), "the resource lacks GENERATE_MIPS");
            require!(
                self.support(view.format).contains(FormatSupport::MIP_AUTOGEN),
                "{:?} cannot be filtered",
                view.format
            );
            let texture = self.own_view(view)?;
            self.gpu().record().generate_mips(texture, true);
            Ok(())
        });
    }

    #[inline]
    fn predicated(&self, call: &'static str, body: impl FnOnce() -> Result<()>) {
        if !self.is_predicated_off() {
            self.drop_on_error(call, body());
        }
    }

    #[inline]
    fn own<'a>(&self, resource: &'a Resource) -> Result<&'a Layout> {
        require!(resource.0.gpu.is(self.gpu()), "a resource belongs to another device");
        Ok(resource.layout())
    }

    fn own_view(&self, view: &Common) -> Result<TextureView> {
        view.texture_on(self.gpu()).ok_or_else(|| invalid!("the view belongs to another device"))
    }

    fn clear(&self, view: &Common, value: ClearValue) -> Result<()> {
        let texture = self.own_view(view)?;
        let mut recorder = self.gpu().record();
        recorder.clear(texture, gpu::Rect::EVERYTHING, value);
        view.store_stand_in(self.gpu(), &mut recorder);
        Ok(())
    }

    fn check_copy<'a>(&self, destination: &'a Resource, source: &'a Resource) -> Result<(&'a Layout, &'a Layout)> {
        let (to, from) = (self.own(destination)?, self.own(source)?);
        // Microsoft's reference asks for one kind, but Windows takes a 1D texture as a row of a 2D one.
        let flat = |it: &Layout| matches!(it.dimension, ResourceDimension::Texture1D | ResourceDimension::Texture2D);
        require!(
            to.dimension == from.dimension || flat(to) && flat(from),
            "a {:?} cannot be copied to a {:?}",
            from.dimension,
            to.dimension
        );
        require!(to.usage != Usage::Immutable, "the destination is immutable");
        let samples = [from.samples.count, to.samples.count];
        require!(samples[0] == samples[1], "the source and the destination have {samples:?} samples");
        let level_10_1 = self.get_feature_level() >= FeatureLevel::Level10_1;
        require!(
            level_10_1 || !to.is_opaque(),
            "only feature level 10.1 copies to depth buffers and multisampled textures"
        );
        let family = |layout: &Layout| layout.format.info().map(|info| info.family);
        require!(
            family(to) == family(from) || level_10_1 && (reinterprets(to, from) || reinterprets(from, to)),
            "{:?} cannot be copied to {:?}",
            from.format,
            to.format
        );
        Ok((to, from))
    }

    fn resolve(
        &self,
        to: (&Resource, Part),
        from: (&Resource, Part),
        format: crate::format::Format,
        srgb: bool,
    ) -> Result<()> {
        let image = |texture: &gpu::Texture, region: gpu::Region| TextureView {
            format,
            srgb,
            ..texture.view().image(region.level, region.origin[2])
        };
        let (destination, region) = (to.0.texture()?, to.0.layout().region(to.1));
        let source = image(from.0.texture()?, from.0.layout().region(from.1));
        let rect = gpu::Rect::of_size(region.size[0], region.size[1]);
        let blit =
            |destination| gpu::Blit { source, source_rect: rect, destination, destination_rect: rect, linear: false };
        if destination.desc().renderable {
            self.gpu().record().blit(blit(image(destination, region)));
            return Ok(());
        }
        let (shape, size) = (gpu::Shape::Flat, region.size);
        let desc = gpu::TextureDesc { shape, size, levels: 1, samples: 1, format, renderable: true };
        let mut cached = self.handle.0.resolve_scratch.lock();
        let scratch = match cached.take().filter(|scratch| *scratch.desc() == desc) {
            Some(scratch) => cached.insert(scratch),
            None => cached.insert(self.gpu().create_texture(desc).map_err(engine_error)?),
        };
        let whole = gpu::Region { level: 0, origin: [0; 3], size };
        let mut recorder = self.gpu().record();
        recorder.blit(blit(image(scratch, whole)));
        recorder.copy_texture(scratch.id(), whole, destination.id(), region.level, region.origin);
        Ok(())
    }
}

impl Layout {
    /// Whether Direct3D hides how its texels lie in memory.
    #[inline]
    fn is_opaque(&self) -> bool {
        self.bind.contains(BindFlags::DEPTH_STENCIL) || self.samples.count > 1
    }
}

/// The copies that 10.1 allows between families: integers to and from the packed formats of their size.
fn reinterprets(integers: &Layout, packed: &Layout) -> bool {
    use Format::*;
    let (Some(own), Some(other)) = (integers.format.info(), packed.format.info()) else { return false };
    let integer = own.kind == Kind::Typeless || own.texels.scalar() != d3d_shader_translate::reflection::Scalar::Float;
    integer
        && !integers.is_opaque()
        && matches!(
            (own.family, other.family),
            (R32Typeless, R9G9B9E5SharedExp)
                | (R16G16B16A16Typeless | R32G32Typeless, Bc1Typeless | Bc4Typeless)
                | (R32G32B32A32Typeless, Bc2Typeless | Bc3Typeless | Bc5Typeless)
        )
}

fn blocks(layout: &Layout, [width, height, depth]: [u32; 3]) -> [u32; 3] {
    let block = layout.texels.block();
    [width.div_ceil(block.width), height.div_ceil(block.height), depth]
}

fn texels(layout: &Layout, [columns, rows, depth]: [u32; 3]) -> [u32; 3] {
    let block = layout.texels.block();
    [columns * block.width, rows * block.height, depth]
}
