//! What an adapter can do, and the storage that each format gets on it.

use d3d_shader_translate::variant::Assembly;
use wgpu::{DownlevelFlags, Features, TextureFormatFeatureFlags as Flags, TextureUsages};

use super::quirks::{Quirks, unsound_features};
use super::{Error, Shape, TextureDesc};
use crate::format::{Format, Number};

/// The optional features that have a fast path.
const USEFUL_FEATURES: [Features; 17] = [
    Features::ADDRESS_MODE_CLAMP_TO_BORDER,
    Features::PIPELINE_CACHE,
    Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES,
    Features::TEXTURE_FORMAT_16BIT_NORM,
    Features::TEXTURE_COMPRESSION_BC,
    Features::TEXTURE_COMPRESSION_BC_SLICED_3D,
    Features::TEXTURE_COMPONENT_SWIZZLE,
    Features::DEPTH32FLOAT_STENCIL8,
    Features::RG11B10UFLOAT_RENDERABLE,
    Features::FLOAT32_FILTERABLE,
    Features::FLOAT32_BLENDABLE,
    Features::DUAL_SOURCE_BLENDING,
    Features::CLIP_DISTANCES,
    Features::DEPTH_CLIP_CONTROL,
    Features::POLYGON_MODE_LINE,
    Features::PRIMITIVE_INDEX,
    Features::TIMESTAMP_QUERY,
];

/// The most that every driver allocates in one piece.
const MOST_TEXTURE_BYTES: u64 = (1 << 31) - 1;

/// What a device opened on an adapter can do.
#[derive(Clone, Debug)]
pub(crate) struct Capabilities {
    /// The longest side of a flat or cube texture.
    pub max_texture_size: u32,
    pub max_volume_size: u32,
    pub max_layers: u32,
    pub max_buffer_size: u32,
    /// 1 where there is no anisotropic filtering.
    pub max_anisotropy: u32,
    pub(super) baseline: bool,
    pub(super) backend: wgpu::Backend,
    pub(super) quirks: Quirks,
    pub(super) features: Features,
    pub(super) limits: wgpu::Limits,
    pub(super) downlevel: DownlevelFlags,
    /// By format: what its native form can do, where the device has it.
    native: Vec<Option<wgpu::TextureFormatFeatures>>,
}

/// What works for a format. Every format can be sampled, uploaded, copied and read back.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Support {
    /// Linear filtering. The shader does it where the adapter cannot, except for cube maps.
    pub filter: bool,
    pub filter_cubes: bool,
    /// As a colour or depth target.
    pub render: bool,
    pub blend: bool,
    /// Whether a target can encode sRGB.
    pub srgb_write: bool,
    /// Every count up to this one is served, by the next that the adapter has.
    pub max_samples: u32,
}

impl Capabilities {
    /// For a device that has at most `features` and `limits`.
    pub(super) fn new(adapter: &wgpu::Adapter, features: Features, limits: wgpu::Limits, baseline: bool) -> Self {
        let useful = USEFUL_FEATURES.into_iter().fold(Features::empty(), |all, feature| all | feature);
        let info = adapter.get_info();
        let features = if baseline { Features::empty() } else { (features & useful) - unsound_features(info.backend) };
        let limits = if baseline { wgpu::Limits::defaults().or_worse_values_from(&limits) } else { limits };
        let downlevel = adapter.get_downlevel_capabilities().flags;
        // The same choice as wgpu's validation makes.
        let ask_adapter = features.contains(Features::TEXTURE_ADAPTER_SPECIFIC_FORMAT_FEATURES)
            || !downlevel.contains(DownlevelFlags::WEBGPU_TEXTURE_FORMAT_SUPPORT);
        let native = Format::ALL.iter().map(|format| {
            let native = format.info().native.filter(|native| features.contains(native.required_features()))?;
            let mut abilities = match ask_adapter {
                true => adapter.get_texture_format_features(native),
                false => native.guaranteed_format_features(features),
            };
            let filterable = wgpu::TextureSampleType::Float { filterable: true };
            if native.sample_type(None, Some(features)) != Some(filterable) {
                abilities.flags.remove(Flags::FILTERABLE);
            }
            abilities.allowed_usages.contains(TextureUsages::TEXTURE_BINDING).then_some(abilities)
        });
        Self {
            max_texture_size: limits.max_texture_dimension_2d.min(16384),
            max_volume_size: limits.max_texture_dimension_3d.min(2048),
            max_layers: limits.max_texture_array_layers.min(2048),
            max_buffer_size: limits.max_buffer_size.min(1 << 30) as u32,
            max_anisotropy: if downlevel.contains(DownlevelFlags::ANISOTROPIC_FILTERING) { 16 } else { 1 },
            baseline,
            backend: info.backend,
            quirks: Quirks::new(&info, &limits, baseline),
            native: native.collect(),
            features,
            limits,
            downlevel,
        }
    }

    pub fn support(&self, format: Format) -> Support {
        let sampled = self.pick(format, false, true).map_or(Flags::empty(), |storage| self.flags(storage));
        let target = self.pick(format, true, true).filter(|_| format.block().width == 1);
        let flags = target.map_or(Flags::empty(), |storage| self.flags(storage));
        Support {
            filter: !matches!(format.number(), Number::Uint | Number::Sint),
            filter_cubes: sampled.contains(Flags::FILTERABLE),
            render: target.is_some(),
            blend: flags.contains(Flags::BLENDABLE),
            srgb_write: target.and_then(|storage| storage.info().native).is_some_and(|it| it.add_srgb_suffix() != it),
            max_samples: flags.supported_sample_counts().into_iter().max().unwrap_or(1).min(self.max_shared_samples()),
        }
    }

    /// Whether shaders and copies reach single samples, and the sample mask counts. wgpu's OpenGL backend can only draw
    /// to a multisampled texture and resolve its colour.
    pub fn reaches_samples(&self) -> bool {
        self.backend != wgpu::Backend::Gl
    }

    /// What a texture with so many samples can be used for, of `wanted`.
    pub(super) fn usages(&self, wanted: TextureUsages, samples: u32) -> TextureUsages {
        if samples > 1 && !self.reaches_samples() { TextureUsages::RENDER_ATTACHMENT } else { wanted }
    }

    /// The memory that such a texture takes, or why it cannot be made.
    pub(super) fn texture_bytes(&self, desc: &TextureDesc) -> Result<u64, Error> {
        let TextureDesc { shape, size, levels, samples, format, .. } = *desc;
        let most = match shape {
            Shape::Volume => [self.max_volume_size; 3],
            Shape::Flat | Shape::Cube => [self.max_texture_size, self.max_texture_size, self.max_layers],
        };
        if size.iter().zip(most).any(|(length, most)| *length > most) {
            return Err(Error::OutOfMemory(format!("the texture is {size:?}, and the adapter's limit is {most:?}")));
        }
        let longest = size[0].max(size[1]).max(if shape == Shape::Volume { size[2] } else { 1 });
        let valid = !size.contains(&0)
            && (1..=longest.max(1).ilog2() + 1).contains(&levels)
            && (shape != Shape::Cube || size[0] == size[1] && size[2].is_multiple_of(6))
            && (shape != Shape::Volume || !format.has_depth())
            && (samples <= 1 || shape == Shape::Flat && levels == 1 && samples <= self.support(format).max_samples);
        let storage = self.storage(format, desc).filter(|_| valid);
        let storage = storage.ok_or_else(|| Error::Unsupported(format!("the adapter cannot make {desc:?}")))?;
        let one_sample: u64 = (0..levels).map(|level| storage.image_bytes(desc.level_size(level))).sum();
        match one_sample * u64::from(self.sample_count(samples)) {
            bytes if bytes > MOST_TEXTURE_BYTES => Err(Error::OutOfMemory(format!("the texture needs {bytes} bytes"))),
            bytes => Ok(bytes),
        }
    }

    /// The format that holds `format` in such a texture. It has a native form on this device.
    pub(super) fn storage(&self, format: Format, desc: &TextureDesc) -> Option<Format> {
        let block = format.block();
        let whole_blocks = desc.size[0].is_multiple_of(block.width) && desc.size[1].is_multiple_of(block.height);
        let sliced = desc.shape != Shape::Volume || self.has(Features::TEXTURE_COMPRESSION_BC_SLICED_3D);
        self.pick(format, desc.renderable || desc.samples > 1, whole_blocks && sliced)
    }

    /// The count that serves `samples`. It is the same for every format, so that targets made alike go together.
    pub(super) fn sample_count(&self, samples: u32) -> u32 {
        match samples {
            0 | 1 => 1,
            // Four is the one count that every adapter has for every format.
            2..=4 => 4,
            _ => samples.next_power_of_two(),
        }
    }

    pub(super) fn has(&self, feature: Features) -> bool {
        self.features.contains(feature)
    }

    /// Whether the vertex shader has to build these primitives.
    #[inline]
    pub(super) fn assembles_in_shader(&self, assembly: Assembly) -> bool {
        match assembly {
            Assembly::Native => false,
            Assembly::Wireframe(_) => !self.has(Features::POLYGON_MODE_LINE),
            _ => true,
        }
    }

    /// What a storage format can do.
    pub(super) fn flags(&self, storage: Format) -> Flags {
        self.native[storage as usize].map_or(Flags::empty(), |abilities| abilities.flags)
    }

    fn max_shared_samples(&self) -> u32 {
        let shared = self.flags(Format::Rgba8Unorm) & self.flags(Format::D24S8);
        [4, 8, 16].into_iter().take_while(|count| shared.sample_count_supported(*count)).last().unwrap_or(1)
    }

    pub(super) fn pick(&self, format: Format, renderable: bool, compressed: bool) -> Option<Format> {
        // OpenGL reads negative normalised numbers back as 0.
        let own = (self.backend != wgpu::Backend::Gl || format.number() != Number::Snorm).then_some(&format);
        own.into_iter().chain(format.info().fallbacks).copied().find(|candidate| {
            self.native[*candidate as usize].is_some_and(|abilities| {
                (!renderable || abilities.allowed_usages.contains(TextureUsages::RENDER_ATTACHMENT))
                    && (compressed || !candidate.is_compressed())
            })
        })
    }
}
