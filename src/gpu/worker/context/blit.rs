//! Copies that convert, stretch or resolve.

use d3d_shader_translate::reflection::Scalar;
use d3d_shader_translate::variant::Channel;

use super::scratch::Purpose;
use super::utility::{Arguments, Cover, Job};
use super::{Attachment, Context, View};
use crate::format::RGBA;
use crate::gpu::{GammaRamp, Rect};

pub(crate) struct Stretch<'a> {
    pub source: &'a Attachment,
    pub source_rect: Rect,
    /// For a volume, where to read between its slices.
    pub source_depth: f32,
    pub destination: &'a Attachment,
    pub destination_rect: Rect,
    pub linear: bool,
    pub gamma: Option<&'a GammaRamp>,
}

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Parameters {
    scale: [f32; 4],
    offset: [f32; 4],
    channels: [[f32; 4]; 4],
    constant: [f32; 4],
}

const PARAMETERS_WITH_GAMMA: usize = size_of::<Parameters>() + 256 * 16;

impl<'a> Stretch<'a> {
    /// All of one image onto all of another.
    pub fn whole(source: &'a Attachment, destination: &'a Attachment, linear: bool) -> Self {
        let rect = |[width, height]: [u32; 2]| Rect::of_size(width, height);
        Self {
            source,
            source_rect: rect(source.size()),
            source_depth: source.layer as f32 + 0.5,
            destination,
            destination_rect: rect(destination.size()),
            linear,
            gamma: None,
        }
    }

    fn keeps_size(&self) -> bool {
        let size = |rect: Rect| (rect.width(), rect.height());
        size(self.source_rect) == size(self.destination_rect) && self.source_depth.fract() == 0.5
    }

    /// Whether the source's fields need rearranging to give the destination its colour.
    fn swizzles(&self) -> bool {
        let (source, destination) =
            (self.source.image.format.info().swizzle, self.destination.image.format.info().swizzle);
        (0..4).any(|channel| destination[channel] == RGBA[channel] && source[channel] != RGBA[channel])
    }
}

impl Attachment {
    /// Depth cannot be resolved either.
    pub(super) fn is_readable(&self) -> bool {
        let is_readable = !(self.is_sealed() && self.image.storage.has_depth());
        if !is_readable {
            log::warn!("this adapter cannot copy multisampled depth");
        }
        is_readable
    }
}

impl Context {
    /// A copy with the average of each pixel's samples.
    pub(super) fn resolved(&mut self, source: &Attachment) -> Attachment {
        let single = self.scratch_single(source);
        self.resolve(source, &single);
        single
    }

    pub fn stretch(&mut self, stretch: &Stretch<'_>) {
        let Stretch { source, destination, source_rect, destination_rect, .. } = *stretch;
        if !source.is_readable() {
            return;
        }
        let inside = |rect: Rect, [width, height]: [u32; 2]| rect.intersect(Rect::of_size(width, height)) == Some(rect);
        let plain = stretch.keeps_size()
            && stretch.gamma.is_none()
            && !stretch.swizzles()
            && source.format() == destination.format()
            && inside(source_rect, source.size())
            && inside(destination_rect, destination.size());
        if plain
            && source.samples() == destination.samples()
            && (source.allows(wgpu::TextureUsages::COPY_SRC) || source.samples() > 1)
            && destination.allows(wgpu::TextureUsages::COPY_DST)
        {
            self.copy_samples(
                source,
                source_rect,
                destination,
                [destination_rect.left as u32, destination_rect.top as u32],
            );
        } else if plain && self.can_resolve(stretch) {
            self.resolve(source, destination);
        } else if source.image.storage.has_depth() == destination.image.storage.has_depth()
            && source.image.storage.scalar() == destination.image.storage.scalar()
        {
            self.draw_stretch(stretch);
        }
    }

    fn can_resolve(&self, &Stretch { source, destination, source_rect, .. }: &Stretch<'_>) -> bool {
        let [width, height] = source.size();
        (source.samples() > 1 && destination.samples() == 1 && !destination.image.is_volume())
            && (source_rect == Rect::of_size(width, height) && source.size() == destination.size())
            && !source.image.storage.has_depth()
            && !(source.srgb && self.capabilities().quirks.ignores_srgb_views)
            // Some drivers resolve into the first image, whichever the view names.
            && (destination.level, destination.layer) == (0, 0)
            && self
                .capabilities()
                .flags(source.image.storage)
                .contains(wgpu::TextureFormatFeatureFlags::MULTISAMPLE_RESOLVE)
    }

    fn draw_stretch(&mut self, stretch: &Stretch<'_>) {
        let Stretch { source, destination, source_rect: from, destination_rect: to, .. } = *stretch;
        let scale = [from.width() as f32 / to.width() as f32, from.height() as f32 / to.height() as f32, 0.0, 0.0];
        let depth = if source.image.is_volume() { stretch.source_depth } else { 0.5 };
        let offset =
            [from.left as f32 - to.left as f32 * scale[0], from.top as f32 - to.top as f32 * scale[1], depth, 0.0];
        let swizzle = source.image.format.info().swizzle;
        let channels = RGBA.map(|field| swizzle.map(|channel| f32::from(channel == field)));
        let constant = swizzle.map(|channel| f32::from(channel == Channel::One));
        let parameters = self
            .parameters(bytemuck::bytes_of(&Parameters { scale, offset, channels, constant }), PARAMETERS_WITH_GAMMA);
        if let Some(ramp) = stretch.gamma {
            let table: [[f32; 4]; 256] =
                std::array::from_fn(|entry| [0, 1, 2, 0].map(|channel| f32::from(ramp[channel][entry]) / 65535.0));
            self.heap.extend(bytemuck::bytes_of(&table));
        }

        let scalar = source.image.storage.scalar();
        let job = match scalar {
            _ if source.image.storage.has_depth() => Job::StretchDepth,
            Scalar::Float => Job::StretchColor {
                linear: stretch.linear && !stretch.keeps_size(),
                swizzle: stretch.swizzles(),
                gamma: stretch.gamma.is_some(),
            },
            _ => Job::StretchFirstSample,
        };
        let view = self.readable_view(source, Some(destination), false);
        let prepared = self.prepare(
            job,
            &Arguments { parameters, source: Some(view), scalar, ..Default::default() },
            Some(destination),
        );
        self.cover(destination, to, &[(prepared, Cover::default())]);
    }

    /// A view through which a utility can read `source` while it draws to `destination`; of a copy, if need be.
    pub(super) fn readable_view(
        &mut self,
        source: &Attachment,
        destination: Option<&Attachment>,
        stencil: bool,
    ) -> View {
        let aspect = match source.image.storage.has_depth() {
            true if stencil => wgpu::TextureAspect::StencilOnly,
            true => wgpu::TextureAspect::DepthOnly,
            false => wgpu::TextureAspect::All,
        };
        if source.is_sealed() {
            return self.resolved(source).view(aspect);
        }
        let one_of_many = !source.image.is_volume() && source.image.texture.depth_or_array_layers() > 1;
        let any_view = self.capabilities().downlevel.contains(wgpu::DownlevelFlags::ARBITRARY_BINDING_VIEW_DIMENSIONS);
        // An application's own texture may allow only copies.
        let overlaps = destination.is_some_and(|destination| destination.is_same_image(source))
            || !source.allows(wgpu::TextureUsages::TEXTURE_BINDING);
        // OpenGL confines a texture to the levels of its bound view, which would cut off a destination level.
        let shares_levels =
            self.is_gl() && destination.is_some_and(|destination| destination.image.texture == source.image.texture);
        let colour_layer = one_of_many && !any_view && !source.image.storage.has_depth();
        if source.image.is_volume() || !(overlaps || shares_levels || colour_layer) {
            return source.view(aspect);
        }
        let [width, height] = source.size();
        let copy = self.scratch_like(Purpose::BlitSource, source, [width, height]);
        self.copy_samples(source, Rect::of_size(width, height), &copy, [0, 0]);
        copy.view(aspect)
    }
}
