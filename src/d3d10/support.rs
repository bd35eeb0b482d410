//! What each format can do. Creation checks the same answers that the application gets.

use super::format::{Info, Kind};
use super::macros::flags;
use super::{DeviceHandle, FeatureLevel, Format};
use crate::format::{Format as Texels, Number};
use crate::{Error, HResult, Result};

const MAX_SAMPLE_COUNT: u32 = 32;

flags! {
    /// The uses of a format.
    struct FormatSupport as "D3D10_FORMAT_SUPPORT" {
        /// In a view of a buffer.
        #[doc(alias = "D3D10_FORMAT_SUPPORT_BUFFER")]
        const BUFFER = 0x1;
        /// As a vertex element.
        #[doc(alias = "D3D10_FORMAT_SUPPORT_IA_VERTEX_BUFFER")]
        const IA_VERTEX_BUFFER = 0x2;
        /// As an index.
        #[doc(alias = "D3D10_FORMAT_SUPPORT_IA_INDEX_BUFFER")]
        const IA_INDEX_BUFFER = 0x4;
        /// As the result of stream output.
        #[doc(alias = "D3D10_FORMAT_SUPPORT_SO_BUFFER")]
        const SO_BUFFER = 0x8;
        /// In 1D textures.
        #[doc(alias = "D3D10_FORMAT_SUPPORT_TEXTURE1D")]
        const TEXTURE1D = 0x10;
        /// In 2D textures.
        #[doc(alias = "D3D10_FORMAT_SUPPORT_TEXTURE2D")]
        const TEXTURE2D = 0x20;
        /// In 3D textures.
        #[doc(alias = "D3D10_FORMAT_SUPPORT_TEXTURE3D")]
        const TEXTURE3D = 0x40;
        /// In cube maps.
        #[doc(alias = "D3D10_FORMAT_SUPPORT_TEXTURECUBE")]
        const TEXTURECUBE = 0x80;
        /// With `Load`.
        #[doc(alias = "D3D10_FORMAT_SUPPORT_SHADER_LOAD")]
        const SHADER_LOAD = 0x100;
        /// With `Sample`.
        #[doc(alias = "D3D10_FORMAT_SUPPORT_SHADER_SAMPLE")]
        const SHADER_SAMPLE = 0x200;
        /// With `SampleCmp`.
        #[doc(alias = "D3D10_FORMAT_SUPPORT_SHADER_SAMPLE_COMPARISON")]
        const SHADER_SAMPLE_COMPARISON = 0x400;
        /// With more than one mip level.
        #[doc(alias = "D3D10_FORMAT_SUPPORT_MIP")]
        const MIP = 0x1000;
        /// With `GenerateMips`.
        #[doc(alias = "D3D10_FORMAT_SUPPORT_MIP_AUTOGEN")]
        const MIP_AUTOGEN = 0x2000;
        /// As a render target.
        #[doc(alias = "D3D10_FORMAT_SUPPORT_RENDER_TARGET")]
        const RENDER_TARGET = 0x4000;
        /// As a render target with blending.
        #[doc(alias = "D3D10_FORMAT_SUPPORT_BLENDABLE")]
        const BLENDABLE = 0x8000;
        /// As a depth buffer.
        #[doc(alias = "D3D10_FORMAT_SUPPORT_DEPTH_STENCIL")]
        const DEPTH_STENCIL = 0x1_0000;
        /// In resources that can be mapped.
        #[doc(alias = "D3D10_FORMAT_SUPPORT_CPU_LOCKABLE")]
        const CPU_LOCKABLE = 0x2_0000;
        /// With `ResolveSubresource`.
        #[doc(alias = "D3D10_FORMAT_SUPPORT_MULTISAMPLE_RESOLVE")]
        const MULTISAMPLE_RESOLVE = 0x4_0000;
        /// As a back buffer.
        #[doc(alias = "D3D10_FORMAT_SUPPORT_DISPLAY")]
        const DISPLAY = 0x8_0000;
        /// As a member of a typeless family.
        #[doc(alias = "D3D10_FORMAT_SUPPORT_CAST_WITHIN_BIT_LAYOUT")]
        const CAST_WITHIN_BIT_LAYOUT = 0x10_0000;
        /// As a multisampled target.
        #[doc(alias = "D3D10_FORMAT_SUPPORT_MULTISAMPLE_RENDERTARGET")]
        const MULTISAMPLE_RENDERTARGET = 0x20_0000;
        /// With `Load` from a multisampled texture.
        #[doc(alias = "D3D10_FORMAT_SUPPORT_MULTISAMPLE_LOAD")]
        const MULTISAMPLE_LOAD = 0x40_0000;
        /// With `Gather`.
        #[doc(alias = "D3D10_FORMAT_SUPPORT_SHADER_GATHER")]
        const SHADER_GATHER = 0x80_0000;
        /// As a back buffer that has both sRGB and linear views.
        #[doc(alias = "D3D10_FORMAT_SUPPORT_BACK_BUFFER_CAST")]
        const BACK_BUFFER_CAST = 0x100_0000;
    }
}

impl Format {
    pub(super) fn is_displayable(self) -> bool {
        use Format::*;
        matches!(
            self,
            R8G8B8A8Unorm
                | R8G8B8A8UnormSrgb
                | B8G8R8A8Unorm
                | B8G8R8A8UnormSrgb
                | R10G10B10A2Unorm
                | R16G16B16A16Float
        )
    }
}

impl DeviceHandle {
    /// What works with `format` on this device. Fails with `E_FAIL` where nothing does.
    ///
    /// # Errors
    /// `E_FAIL` if nothing works with the format.
    #[doc(alias = "CheckFormatSupport")]
    pub fn check_format_support(&self, format: Format) -> Result<FormatSupport> {
        let support = Some(self.support(format)).filter(|support| !support.is_empty());
        support.ok_or_else(|| Error::new(HResult::E_FAIL, format!("{format:?} is not supported")))
    }

    /// 1 if textures of `format` can have `sample_count` samples, else 0.
    ///
    /// # Errors
    /// `E_FAIL` unless the count is 1 to 32.
    #[doc(alias = "CheckMultisampleQualityLevels")]
    pub fn check_multisample_quality_levels(&self, format: Format, sample_count: u32) -> Result<u32> {
        if !(1..=MAX_SAMPLE_COUNT).contains(&sample_count) {
            return Err(Error::new(HResult::E_FAIL, format!("{sample_count} samples are not 1 to {MAX_SAMPLE_COUNT}")));
        }
        let Some(info) = format.info() else { return Ok(0) };
        let multisampled = sample_count.is_power_of_two()
            && self.family_support(format).contains(FormatSupport::MULTISAMPLE_RENDERTARGET)
            && sample_count <= self.gpu().capabilities().support(info.texels).max_samples;
        Ok((sample_count == 1 || multisampled).into())
    }

    /// What a resource of `format` can do through any of its views.
    pub(super) fn family_support(&self, format: Format) -> FormatSupport {
        match format.info() {
            Some(Info { kind: Kind::Typeless, .. }) => {
                format.typed_relatives().map(|(member, _)| self.support(member)).collect()
            }
            _ => self.support(format),
        }
    }

    pub(super) fn support(&self, format: Format) -> FormatSupport {
        use FormatSupport as S;
        let Some(Info { kind, texels, .. }) = format.info() else { return S::empty() };
        let engine = self.gpu().capabilities().support(texels);
        let level_10_1 = self.get_feature_level() >= FeatureLevel::Level10_1;
        let integer = matches!(texels.number(), Number::Uint | Number::Sint) || kind == Kind::StencilPlane;
        let readable = !matches!(kind, Kind::Typeless | Kind::Depth);
        let sampled = readable && !integer;
        let target = engine.render
            && texels != Texels::Rgb9E5
            && (kind == Kind::Color || kind == Kind::Srgb && engine.srgb_write);
        let depth = kind == Kind::Depth && engine.render;
        let multisampled = engine.max_samples > 1;
        let element = format.element();
        let abilities = [
            (S::TEXTURE2D | S::TEXTURECUBE | S::MIP | S::CPU_LOCKABLE, true),
            (S::TEXTURE1D, !texels.is_compressed()),
            (S::TEXTURE3D, !texels.has_depth()),
            (S::BUFFER | S::IA_VERTEX_BUFFER, element.is_some()),
            (S::IA_INDEX_BUFFER, matches!(format, Format::R16Uint | Format::R32Uint)),
            (S::SO_BUFFER, element.is_some_and(|it| it.packing == d3d_shader_translate::Packing::Bits32)),
            (S::SHADER_LOAD, readable),
            (S::SHADER_SAMPLE, sampled),
            (S::SHADER_GATHER, sampled && level_10_1),
            (
                S::SHADER_SAMPLE_COMPARISON,
                kind == Kind::DepthPlane || matches!(format, Format::R32Float | Format::R16Unorm),
            ),
            (S::RENDER_TARGET, target),
            (S::MIP_AUTOGEN, target && !integer),
            (S::BLENDABLE, target && engine.blend),
            (S::DEPTH_STENCIL, depth),
            (S::MULTISAMPLE_RENDERTARGET, multisampled && (target || depth)),
            (S::MULTISAMPLE_RESOLVE, multisampled && target && !integer),
            (S::MULTISAMPLE_LOAD, multisampled && (target || readable && texels.has_depth() && level_10_1)),
            (S::DISPLAY, format.is_displayable()),
            (S::BACK_BUFFER_CAST, format.is_displayable() && engine.srgb_write),
            (S::CAST_WITHIN_BIT_LAYOUT, format.typed_relatives().nth(1).is_some()),
        ];
        abilities.into_iter().filter(|(_, works)| *works).map(|(ability, _)| ability).collect()
    }
}
