//! Which formats, usages and sample counts an adapter has.

use super::error::{refusal, require};
use super::format::{Abilities, Traits};
use super::{DeviceType, Direct3D, Format, MultiSample, ResourceType, Usage};
use crate::Result;
use crate::gpu::Capabilities;

/// How well a format is supported.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum FormatSupport {
    /// `D3D_OK`: all that was asked for works.
    Full,
    /// `D3DOK_NOAUTOGEN`: the texture can be made, but gets no automatic mips.
    NoAutoGen,
}

fn available(is_available: bool, what: impl FnOnce() -> String) -> Result<()> {
    if is_available { Ok(()) } else { Err(refusal!(D3DERR_NOTAVAILABLE, "the adapter does not support {}", what())) }
}

/// Whether the format can be a colour target.
pub(super) fn is_target(engine: &Capabilities, traits: Traits) -> bool {
    traits.can(Abilities::TARGET) && engine.support(traits.texels).render
}

pub(super) fn can_generate_mips(engine: &Capabilities, traits: Traits) -> bool {
    is_target(engine, traits) && !traits.can(Abilities::NULL)
}

/// Whether such a resource can be made, and can do what the `QUERY` usages ask.
pub(super) fn supports(engine: &Capabilities, usage: Usage, kind: ResourceType, traits: Traits) -> bool {
    let support = engine.support(traits.texels);
    let is_texture = kind != ResourceType::Surface;
    let is_flat = !matches!(kind, ResourceType::VolumeTexture | ResourceType::Volume);
    let shape = match kind {
        ResourceType::Surface if usage.intersects(Usage::RENDERTARGET | Usage::DEPTHSTENCIL) => Abilities::empty(),
        ResourceType::Surface => Abilities::PLAIN,
        ResourceType::Texture => Abilities::TEXTURE,
        ResourceType::CubeTexture => Abilities::CUBE,
        _ => Abilities::VOLUME,
    };
    let filter = if kind == ResourceType::CubeTexture { support.filter_cubes } else { support.filter };
    let writes_srgb = traits.can(Abilities::SRGB | Abilities::TARGET) && support.srgb_write;
    let rules = [
        (Usage::RENDERTARGET, is_flat && is_target(engine, traits)),
        (Usage::DEPTHSTENCIL, is_flat && traits.can(Abilities::DEPTH)),
        (Usage::AUTOGENMIPMAP, is_texture && is_flat),
        (Usage::DMAP, false),
        (Usage::QUERY_LEGACYBUMPMAP, traits.can(Abilities::BUMP)),
        (Usage::QUERY_SRGBREAD, is_texture && traits.can(Abilities::SRGB)),
        (Usage::QUERY_SRGBWRITE, writes_srgb && (is_texture || usage.contains(Usage::RENDERTARGET))),
        (Usage::QUERY_FILTER, filter),
        (Usage::QUERY_POSTPIXELSHADER_BLENDING, traits.can(Abilities::TARGET) && support.blend),
        (Usage::QUERY_VERTEXTEXTURE, is_texture && !traits.can(Abilities::SHADOW)),
    ];
    traits.can(shape) && rules.into_iter().all(|(asked, works)| works || !usage.contains(asked))
}

/// The number of quality levels of a multisample type; 0 where the format lacks the type.
pub(super) fn quality_levels(engine: &Capabilities, format: Format, multi_sample: MultiSample) -> u32 {
    let drawn = format.traits().filter(|traits| {
        traits.abilities.intersects(Abilities::TARGET | Abilities::DEPTH) && !traits.can(Abilities::ALWAYS_LOCKABLE)
    });
    let most = drawn.map_or(1, |traits| engine.support(traits.texels).max_samples.max(1));
    match multi_sample {
        MultiSample::None => 1,
        MultiSample::NonMaskable => most.ilog2(),
        MultiSample(count @ (2..=8 | 16)) => (count <= most).into(),
        _ => 0,
    }
}

/// The samples of a valid type and quality.
pub(super) fn sample_count(multi_sample: MultiSample, quality: u32) -> u32 {
    if multi_sample == MultiSample::NonMaskable { 2 << quality } else { multi_sample.0.max(1) }
}

/// Whether `stretch_rect` and `present` turn one format into the other.
pub(super) fn converts(engine: &Capabilities, source: Format, destination: Format) -> bool {
    let readable = source.can(Abilities::PLAIN) && !source.can(Abilities::BUMP);
    source == destination || readable && destination.traits().is_some_and(|traits| is_target(engine, traits))
}

/// The formats that Direct3D promises conversion between.
fn is_colour_of_frames(format: Format) -> bool {
    use Format as F;
    let narrow = [F::X1R5G5B5, F::A1R5G5B5, F::R5G6B5, F::R8G8B8, F::X8R8G8B8, F::A8R8G8B8, F::X8B8G8R8, F::A8B8G8R8];
    let wide = [F::A2R10G10B10, F::A2B10G10R10, F::A16B16G16R16, F::A16B16G16R16F, F::A32B32G32R32F];
    narrow.contains(&format) || wide.contains(&format)
}

pub(super) fn is_back_buffer_format(engine: &Capabilities, format: Format) -> bool {
    format.traits().is_some_and(|traits| is_target(engine, traits) && !traits.can(Abilities::NULL))
}

impl Direct3D {
    /// Whether a device can show a back buffer of one format on a screen of another.
    ///
    /// # Errors
    /// `D3DERR_NOTAVAILABLE` if the answer is no. `D3DERR_INVALIDCALL` for an argument that names nothing.
    #[doc(alias = "CheckDeviceType")]
    pub fn check_device_type(
        &self,
        adapter: u32,
        device_type: DeviceType,
        display_format: Format,
        back_buffer_format: Format,
        windowed: bool,
    ) -> Result<()> {
        let engine = self.typed_adapter(adapter, device_type)?.capabilities();
        let works = if windowed {
            let format = if back_buffer_format == Format::Unknown { display_format } else { back_buffer_format };
            display_format.is_display()
                && display_format != Format::A2R10G10B10
                && is_back_buffer_format(engine, format)
        } else {
            self.get_adapter_mode_count(adapter, display_format) > 0
                && back_buffer_format.without_alpha() == display_format
        };
        available(works, || format!("a {back_buffer_format:?} back buffer on a {display_format:?} screen"))
    }

    /// Whether a resource can have this format and usage.
    ///
    /// # Errors
    /// `D3DERR_NOTAVAILABLE` if the answer is no. `D3DERR_INVALIDCALL` for an argument that names nothing.
    #[doc(alias = "CheckDeviceFormat")]
    pub fn check_device_format(
        &self,
        adapter: u32,
        device_type: DeviceType,
        adapter_format: Format,
        usage: Usage,
        resource_type: ResourceType,
        format: Format,
    ) -> Result<FormatSupport> {
        require!(adapter_format != Format::Unknown, "the adapter's format is unknown");
        let engine = self.typed_adapter(adapter, device_type)?.capabilities();
        require!((1..=5).contains(&resource_type.0), "{resource_type:?} is not a type of image");
        available(adapter_format.is_display(), || format!("a {adapter_format:?} screen"))?;
        // These two name no format: they announce the depth resolve and alpha to coverage.
        let is_announced = format == Format::Atoc || format == Format::Resz && engine.reaches_samples();
        if resource_type == ResourceType::Surface && is_announced {
            return Ok(FormatSupport::Full);
        }
        let traits = format.traits().filter(|traits| supports(engine, usage, resource_type, *traits));
        available(traits.is_some(), || format!("a {resource_type:?} of {format:?} with {usage:?}"))?;
        let lacks_mips = traits.is_some_and(|traits| !can_generate_mips(engine, traits));
        Ok(if lacks_mips && usage.contains(Usage::AUTOGENMIPMAP) {
            FormatSupport::NoAutoGen
        } else {
            FormatSupport::Full
        })
    }

    /// The number of quality levels that a target of this format has with this multisample type.
    ///
    /// # Errors
    /// `D3DERR_NOTAVAILABLE` if the answer is no. `D3DERR_INVALIDCALL` for an argument that names nothing.
    #[doc(alias = "CheckDeviceMultiSampleType")]
    pub fn check_device_multi_sample_type(
        &self,
        adapter: u32,
        device_type: DeviceType,
        format: Format,
        _windowed: bool,
        multi_sample: MultiSample,
    ) -> Result<u32> {
        let engine = self.typed_adapter(adapter, device_type)?.capabilities();
        require!(format != Format::Unknown, "the format is unknown");
        require!(multi_sample.0 <= MultiSample::Samples16.0, "{multi_sample:?} is not a multisample type");
        // INTZ is for textures, which have one sample. Games that hear otherwise fail to make theirs.
        let is_single = format == Format::Intz && multi_sample != MultiSample::None;
        let levels = if is_single { 0 } else { quality_levels(engine, format, multi_sample) };
        available(levels > 0, || format!("{multi_sample:?} for {format:?}")).map(|()| levels)
    }

    /// Whether a depth buffer can go with a target. Every depth format goes with every target format.
    ///
    /// # Errors
    /// `D3DERR_NOTAVAILABLE` if the answer is no. `D3DERR_INVALIDCALL` for an argument that names nothing.
    #[doc(alias = "CheckDepthStencilMatch")]
    pub fn check_depth_stencil_match(
        &self,
        adapter: u32,
        device_type: DeviceType,
        adapter_format: Format,
        render_target_format: Format,
        depth_stencil_format: Format,
    ) -> Result<()> {
        let check = |usage, format| {
            self.check_device_format(adapter, device_type, adapter_format, usage, ResourceType::Surface, format)
        };
        check(Usage::RENDERTARGET, render_target_format)?;
        check(Usage::DEPTHSTENCIL, depth_stencil_format).map(drop)
    }

    /// Whether `stretch_rect` and `present` can turn one format into another. As on Windows, this names only the formats
    /// of frames and of video, though `stretch_rect` converts more.
    ///
    /// # Errors
    /// `D3DERR_NOTAVAILABLE` if the answer is no. `D3DERR_INVALIDCALL` for an argument that names nothing.
    #[doc(alias = "CheckDeviceFormatConversion")]
    pub fn check_device_format_conversion(
        &self,
        adapter: u32,
        device_type: DeviceType,
        source_format: Format,
        target_format: Format,
    ) -> Result<()> {
        let engine = self.typed_adapter(adapter, device_type)?.capabilities();
        let is_source = is_colour_of_frames(source_format)
            || matches!(source_format, Format::Yuy2 | Format::Uyvy | Format::Yv12 | Format::Nv12);
        let is_listed = source_format == target_format || is_source && is_colour_of_frames(target_format);
        available(is_listed && converts(engine, source_format, target_format), || {
            format!("conversion from {source_format:?} to {target_format:?}")
        })
    }
}
