//! Textures, and the twins that stand in where WebGPU cannot view one as Direct3D does.
//!
//! A twin is a whole copy: in another format of the family, in sRGB where views cannot change that, a snapshot to
//! sample while the texture is drawn to, or a multisampled array with its layers stacked. Writing to one makes the
//! others stale, and a stale one is copied to when it is next used.

use d3d_shader_translate::reflection::{Dimension, Scalar};
use smallvec::SmallVec;
use wgpu::TextureUsages as Usage;

use super::context::{Attachment, Context, Image, Sampled, Use};
use crate::format::{self, Encoding, Format};
use crate::gpu::key::ImageKind;
use crate::gpu::{Capabilities, Region, Shape, TextureDesc, TextureView};

const ALL_USAGES: Usage =
    Usage::RENDER_ATTACHMENT.union(Usage::TEXTURE_BINDING).union(Usage::COPY_SRC).union(Usage::COPY_DST);

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    Main,
    Snapshot,
    /// The first layer and the number.
    Stacked(u16, u16),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Access {
    /// By a shader or a copy.
    Read(Role),
    /// The same, of depth alone.
    ReadDepth,
    /// By a copy.
    Write,
    /// By a pass or a clear, which keep track of pending changes themselves.
    Draw,
    /// As a depth buffer that is not written.
    Test,
}

pub(super) struct Twin {
    format: Format,
    pub storage: Format,
    /// Which encodings its views can have: linear, sRGB.
    encodings: [bool; 2],
    role: Role,
    /// One, or one for each layer of a multisampled array, which WebGPU lacks.
    textures: SmallVec<wgpu::Texture, 1>,
    fresh: bool,
}

/// A view that a shader has read.
pub(super) struct KnownView {
    /// With the shader's declaration and model.
    pub request: (TextureView, Dimension, Scalar, u8),
    pub kind: ImageKind,
    pub view: Sampled,
    /// [`ImageKind::plain`] and [`ImageKind::is_always_filterable`], worked out once.
    pub is_plain: bool,
    pub filters_alike: bool,
}

/// What a presented back buffer held, which is its front buffer.
enum Retained {
    Nothing,
    /// It still holds that. The twin is for when it changes.
    Current(Option<Box<Twin>>),
    Apart(Box<Twin>),
}

pub(super) struct Texture {
    pub desc: TextureDesc,
    has_depth: bool,
    twins: Vec<Twin>,
    /// The last submission that used it.
    pub used: u64,
    pub label: Option<Box<str>>,
    pub known_views: Vec<KnownView>,
    retained: Retained,
    /// Whether the application has its first twin too.
    pub shared: bool,
    /// By level, the application's bytes, where the GPU has them only decoded.
    originals: Vec<Vec<u8>>,
}

impl Twin {
    /// The image that has `layer`, and the layer's number in it.
    pub fn image(&self, format: Format, layer: u32) -> (Image, u32) {
        let (index, layer) = if self.textures.len() > 1 { (layer as usize, 0) } else { (0, layer) };
        let texture = self.textures[index.min(self.textures.len() - 1)].clone();
        (
            Image {
                texture,
                format: if self.storage.has_depth() { self.format } else { format },
                storage: self.storage,
            },
            layer,
        )
    }

    #[inline]
    pub fn texture(&self, layer: u32) -> &wgpu::Texture {
        self.textures.get(layer as usize).unwrap_or(&self.textures[0])
    }

    pub fn attachment(&self, view: &TextureView, level: u32, layer: u32) -> Attachment {
        let (image, layer) = self.image(view.format, layer);
        Attachment { srgb: self.encodes_srgb(view.srgb), image, level, layer }
    }

    /// Whether a view is sRGB, if that is or is not `wanted`.
    pub fn encodes_srgb(&self, wanted: bool) -> bool {
        self.storage.has_srgb() && if self.encodings[usize::from(wanted)] { wanted } else { !wanted }
    }

    fn settle(&self, context: &mut Context, usage: Use) {
        for texture in &self.textures {
            context.settle(texture, usage);
        }
    }
}

impl Texture {
    pub fn new(desc: TextureDesc, lent: Option<wgpu::Texture>) -> Self {
        // Nothing tells which view formats the application allowed.
        let twins = Vec::from_iter(lent.map(|texture| Twin {
            format: desc.format,
            storage: desc.format,
            encodings: [!texture.format().has_srgb_suffix(), texture.format().has_srgb_suffix()],
            role: Role::Main,
            textures: SmallVec::from([texture]),
            fresh: true,
        }));
        let shared = !twins.is_empty();
        let (retained, has_depth) = (Retained::Nothing, desc.format.has_depth());
        Self {
            desc,
            has_depth,
            shared,
            twins,
            used: 0,
            label: None,
            known_views: Vec::new(),
            retained,
            originals: Vec::new(),
        }
    }

    /// The format of the twin that serves views of `format`.
    #[inline]
    fn twin_format(&self, format: Format) -> Format {
        let own = self.desc.format;
        if format == own {
            return own;
        }
        let reads_depth =
            own.has_depth() && (format.has_depth() || format.field(0) == own.field(0) && format.field(1).is_none());
        let same_bits = !own.has_depth() && !format.has_depth() && format.info().encoding == own.info().encoding;
        if reads_depth || same_bits { own } else { format }
    }

    /// What holds views of `format`.
    #[inline]
    pub fn storage(&self, capabilities: &Capabilities, format: Format) -> Option<Format> {
        let format = self.twin_format(format);
        let known = self.twins.iter().find(|twin| twin.format == format).map(|twin| twin.storage);
        known.or_else(|| capabilities.storage(format, &self.desc))
    }

    /// The twin for such a view, up to date. It may end the pass.
    #[inline]
    pub fn twin(&mut self, context: &mut Context, format: Format, srgb: bool, access: Access) -> Option<&Twin> {
        let storage = self.storage(context.capabilities(), format)?;
        let (format, srgb) = (self.twin_format(format), srgb && storage.has_srgb());
        let role = if let Access::Read(role) = access { role } else { Role::Main };
        let fits = |twin: &Twin| (twin.format, twin.role) == (format, role) && twin.encodings[usize::from(srgb)];
        let index = match self.twins.iter().position(fits) {
            Some(index) => index,
            // An application's own texture that cannot be copied has no twins, and serves both encodings as it is.
            None if !self.allows(Usage::COPY_SRC | Usage::COPY_DST) => {
                (format == self.desc.format && role == Role::Main).then_some(0)?
            }
            None => {
                let twin = self.create_twin(context, format, storage, srgb, role);
                self.twins.push(twin);
                self.twins.len() - 1
            }
        };
        let writes = matches!(access, Access::Write | Access::Draw);
        if writes {
            self.part_from_retained(context, false);
        }
        if !self.twins[index].fresh {
            self.refresh(context, index);
        }
        match access {
            Access::Read(_) => self.twins[index].settle(context, Use::Read),
            Access::ReadDepth => self.twins[index].settle(context, Use::ReadDepth),
            Access::Write => self.twins[index].settle(context, Use::Write),
            Access::Draw | Access::Test => {}
        }
        if writes {
            self.twins.iter_mut().enumerate().for_each(|(other, twin)| twin.fresh = other == index);
        }
        self.used = context.serial;
        Some(&self.twins[index])
    }

    /// Only an application's own texture can lack a usage.
    fn allows(&self, usage: Usage) -> bool {
        !self.shared || self.twins.first().is_none_or(|twin| twin.texture(0).usage().contains(usage))
    }

    /// The twin that has the texture's own format, in whichever encoding is at hand, for a copy.
    pub fn own_twin(&mut self, context: &mut Context, access: Access) -> Option<&Twin> {
        let usable = |twin: &&Twin| twin.fresh && twin.role == Role::Main && twin.format == self.desc.format;
        let srgb = self.twins.iter().find(usable).is_some_and(|twin| !twin.encodings[0]);
        let needed = match (access, self.has_depth || self.desc.samples > 1) {
            (Access::Write, false) => Usage::COPY_DST,
            (Access::Write, true) => Usage::RENDER_ATTACHMENT,
            (_, false) => Usage::COPY_SRC,
            (_, true) => Usage::TEXTURE_BINDING,
        };
        self.allows(needed).then_some(())?;
        self.twin(context, self.desc.format, srgb, access)
    }

    /// Whether only transfers change it, and no view of it can become stale.
    #[inline]
    pub fn is_simple(&self) -> bool {
        self.twins.len() == 1 && !self.can_be_drawn_to()
    }

    #[inline]
    pub fn can_be_drawn_to(&self) -> bool {
        self.desc.renderable || self.desc.samples > 1 || self.has_depth
    }

    /// Whether a write can land before every command of this submission.
    pub fn takes_early_writes(&self, serial: u64) -> bool {
        self.used != serial && !self.has_twins() && !self.can_be_drawn_to()
    }

    /// Keeps what it holds now, by copying it only when it is about to change.
    pub fn retain(&mut self) {
        self.retained = match std::mem::replace(&mut self.retained, Retained::Nothing) {
            Retained::Nothing => Retained::Current(None),
            Retained::Current(spare) => Retained::Current(spare),
            Retained::Apart(spare) => Retained::Current(Some(spare)),
        };
    }

    /// What [`retain`](Self::retain) last kept.
    pub fn retained(&mut self, context: &mut Context) -> Option<Attachment> {
        let format = self.desc.format;
        let (image, _) = match &self.retained {
            Retained::Nothing => return None,
            Retained::Current(_) => self.own_twin(context, Access::Read(Role::Main))?.image(format, 0),
            Retained::Apart(twin) => twin.image(format, 0),
        };
        Some(image.attachment(0, 0))
    }

    /// Sets the retained image apart, since the texture is about to change. If all of it is to be `replaced`, the two
    /// just trade places.
    pub fn part_from_retained(&mut self, context: &mut Context, replaced: bool) -> Option<()> {
        let Retained::Current(spare) = &mut self.retained else { return None };
        let (spare, desc) = (spare.take(), self.desc);
        self.retained = Retained::Nothing;
        let current = self.own_twin(context, Access::Read(Role::Main))?;
        let ((from, _), storage, srgb) = (current.image(desc.format, 0), current.storage, !current.encodings[0]);
        let spare = spare.filter(|spare| spare.texture(0).format() == from.texture.format());
        let mut kept =
            spare.unwrap_or_else(|| Box::new(self.create_twin(context, desc.format, storage, srgb, Role::Main)));
        if let ([current], true) = (&mut self.twins[..], replaced && !self.shared) {
            context.settle(&from.texture, Use::Write);
            std::mem::swap(&mut current.textures, &mut kept.textures);
        } else {
            let region = Region { level: 0, origin: [0; 3], size: desc.size };
            context.copy_image(&from, region, &kept.image(desc.format, 0).0, 0, [0; 3]);
        }
        self.retained = Retained::Apart(kept);
        Some(())
    }

    pub fn has_twins(&self) -> bool {
        self.twins.len() > 1
    }

    /// Brings the texture that the application shares up to date, and expects the application to write to it.
    pub fn hand_to_application(&mut self, context: &mut Context) -> Option<wgpu::Texture> {
        let srgb = self.shared && self.twins.first().is_some_and(|twin| !twin.encodings[0]);
        self.shared = true;
        Some(self.twin(context, self.desc.format, srgb, Access::Write)?.texture(0).clone())
    }

    #[cold]
    fn create_twin(&self, context: &Context, format: Format, storage: Format, srgb: bool, role: Role) -> Twin {
        let (desc, capabilities) = (self.desc, context.capabilities());
        let native = storage.info().native.unwrap_or(wgpu::TextureFormat::Rgba8Unorm);
        let both = storage.has_srgb()
            && capabilities.downlevel.contains(wgpu::DownlevelFlags::VIEW_FORMATS)
            && !(storage.is_compressed() && capabilities.quirks.ignores_srgb_views);
        let sample_count = capabilities.sample_count(desc.samples);
        let [width, mut height, mut layers] = desc.size;
        let count = match role {
            _ if sample_count == 1 => 1,
            Role::Stacked(_, stacked) => {
                (height, layers) = ((height * u32::from(stacked)).min(capabilities.max_texture_size), 1);
                1
            }
            _ => std::mem::replace(&mut layers, 1),
        };
        let mut usage = ALL_USAGES;
        usage.set(Usage::RENDER_ATTACHMENT, desc.renderable || storage.has_depth() || sample_count > 1);
        let (label, other_formats) = (format!("{format:?} {:?} {role:?}", desc.size), [native.add_srgb_suffix()]);
        let descriptor =
            wgpu::TextureDescriptor {
                label: Some(self.label.as_deref().unwrap_or(&label)),
                size: wgpu::Extent3d { width, height, depth_or_array_layers: layers },
                mip_level_count: desc.levels,
                sample_count,
                dimension: if desc.shape == Shape::Volume {
                    wgpu::TextureDimension::D3
                } else {
                    wgpu::TextureDimension::D2
                },
                format: if srgb && !both { native.add_srgb_suffix() } else { native },
                usage: capabilities.usages(usage, sample_count),
                view_formats: if both { &other_formats } else { &[] },
                texture_binding_view_dimension: (context.is_gl() && desc.shape == Shape::Cube).then_some(
                    if layers == 6 { wgpu::TextureViewDimension::Cube } else { wgpu::TextureViewDimension::CubeArray },
                ),
            };
        let textures: SmallVec<_, _> = (0..count).map(|_| context.wgpu.device.create_texture(&descriptor)).collect();
        let fresh = !self.twins.iter().any(|twin| twin.fresh && twin.role == Role::Main);
        Twin { format, storage, encodings: [both || !srgb, both || srgb], role, textures, fresh }
    }

    #[cold]
    fn refresh(&mut self, context: &mut Context, index: usize) {
        self.twins[index].fresh = true;
        let stale = &self.twins[index];
        let mut others = self
            .twins
            .iter()
            .enumerate()
            .filter(|(other, twin)| *other != index && twin.fresh && twin.role == Role::Main);
        let Some((_, source)) = others.next() else { return };
        source.settle(context, Use::Read);
        stale.settle(context, Use::Write);
        for level in 0..self.desc.levels {
            let [width, height, depth] = self.desc.level_size(level);
            if let Some(original) = self.originals.get(level as usize) {
                let region = Region { level, origin: [0; 3], size: [width, height, depth] };
                context.upload_texels(&stale.image(stale.format, 0).0, region, original, false);
                continue;
            }
            let pieces = source.textures.len() as u32;
            let (first, count, spacing) = match stale.role {
                Role::Stacked(first, count) => (first.into(), count.into(), height),
                _ => (0, pieces, 0),
            };
            for layer in first..first + count {
                let top = (layer - first) * spacing;
                let destination = stale.image(stale.format, layer).0;
                if top + height <= destination.level_size(level)[1] {
                    let region = Region { level, origin: [0; 3], size: [width, height, depth / pieces] };
                    context.copy_image(&source.image(source.format, layer).0, region, &destination, level, [0, top, 0]);
                }
            }
        }
    }

    /// Whether the GPU has only a decoded form, from which the application's bytes cannot be had back.
    pub fn is_decoded(&self, capabilities: &Capabilities) -> bool {
        let format = self.desc.format;
        let in_blocks = matches!(format.info().encoding, Encoding::Compressed(_) | Encoding::Pair { .. });
        in_blocks && self.storage(capabilities, format).is_some_and(|storage| !storage.is_compressed())
    }

    /// Where the application's bytes of `region` start, for a decoded texture.
    pub fn original(&mut self, region: Region) -> format::Image<&mut [u8]> {
        let desc = self.desc;
        if self.originals.is_empty() {
            let zeros = |level| vec![0; desc.format.image_bytes(desc.level_size(level)) as usize];
            self.originals = (0..desc.levels).map(zeros).collect();
        }
        let level = format::Image::tight(
            &mut self.originals[region.level as usize][..],
            desc.format,
            desc.level_size(region.level),
        );
        let start = level.offset(desc.format, region.origin);
        format::Image { bytes: &mut level.bytes[start..], ..level }
    }

    /// Whether `region` is a box that transfers can take.
    pub fn contains(&self, region: Region) -> bool {
        let (limit, block) = (self.desc.level_size(region.level), self.desc.format.block());
        let fits = |(axis, step): (usize, u32)| {
            let (start, length) = (region.origin[axis], region.size[axis]);
            let end = start.saturating_add(length);
            length > 0
                && end <= limit[axis]
                && start.is_multiple_of(step)
                && (end.is_multiple_of(step) || end == limit[axis])
        };
        region.level < self.desc.levels && [block.width, block.height, 1].into_iter().enumerate().all(fits)
    }

    pub fn has_view(&self, view: &TextureView) -> bool {
        let (first, levels) = (u32::from(view.first_level), u32::from(view.levels));
        let layers = self.desc.level_size(first)[2];
        let last =
            u32::from(view.first_layer) + if self.desc.shape == Shape::Volume { 1 } else { u32::from(view.layers) };
        levels > 0 && first + levels <= self.desc.levels && view.layers > 0 && last <= layers
    }

    /// One image of a view, to be read or written. `layer` counts from the view's first.
    pub fn attachment(
        &mut self,
        context: &mut Context,
        view: &TextureView,
        layer: u32,
        access: Access,
    ) -> Option<Attachment> {
        let (level, layer) = (u32::from(view.first_level), u32::from(view.first_layer) + layer);
        let is_allowed = match access {
            Access::Read(_) | Access::ReadDepth => self.allows(Usage::TEXTURE_BINDING) || self.allows(Usage::COPY_SRC),
            _ => self.can_be_drawn_to() && self.allows(Usage::RENDER_ATTACHMENT),
        };
        if !self.has_view(view) || layer >= self.desc.level_size(level)[2] || !is_allowed {
            return None;
        }
        Some(self.twin(context, view.format, view.srgb, access)?.attachment(view, level, layer))
    }

    /// Gives up all that it has on the GPU, which is made again when it is next used.
    pub fn take(&mut self) -> Self {
        let label = self.label.take();
        std::mem::replace(self, Self { label, ..Self::new(self.desc, None) })
    }

    pub fn retire(self, context: &mut Context) {
        let kept = match self.retained {
            Retained::Current(Some(twin)) | Retained::Apart(twin) => Some(*twin),
            _ => None,
        };
        for twin in self.twins.into_iter().chain(kept) {
            // The application may go on using a texture that it shares, so that one is only let go of.
            if self.shared {
                twin.settle(context, Use::Write);
                twin.textures.iter().for_each(|texture| context.forget_shared(texture));
                continue;
            }
            for texture in twin.textures {
                context.retire_texture(Image { texture, format: twin.format, storage: twin.storage });
            }
        }
    }
}
