//! Sampler state.

use super::{ComparisonFunc, Object};
use crate::d3d10::DeviceHandle;
use crate::d3d10::macros::{handle, numbered, require};
use crate::{Result, gpu};

const LINEAR_MIP: u32 = 0x01;
const LINEAR_MAG: u32 = 0x04;
const LINEAR_MIN: u32 = 0x10;
const ANISOTROPIC: u32 = 0x40;
const COMPARISON: u32 = 0x80;

numbered! {
    /// How texels are filtered.
    enum Filter as "D3D10_FILTER" {
        /// Nothing is linear.
        #[doc(alias = "D3D10_FILTER_MIN_MAG_MIP_POINT")]
        MinMagMipPoint = 0x00,
        /// Only the mip filter is linear.
        #[doc(alias = "D3D10_FILTER_MIN_MAG_POINT_MIP_LINEAR")]
        MinMagPointMipLinear = 0x01,
        /// Only magnification is linear.
        #[doc(alias = "D3D10_FILTER_MIN_POINT_MAG_LINEAR_MIP_POINT")]
        MinPointMagLinearMipPoint = 0x04,
        /// All but minification is linear.
        #[doc(alias = "D3D10_FILTER_MIN_POINT_MAG_MIP_LINEAR")]
        MinPointMagMipLinear = 0x05,
        /// Only minification is linear.
        #[doc(alias = "D3D10_FILTER_MIN_LINEAR_MAG_MIP_POINT")]
        MinLinearMagMipPoint = 0x10,
        /// All but magnification is linear.
        #[doc(alias = "D3D10_FILTER_MIN_LINEAR_MAG_POINT_MIP_LINEAR")]
        MinLinearMagPointMipLinear = 0x11,
        /// All but the mip filter is linear.
        #[doc(alias = "D3D10_FILTER_MIN_MAG_LINEAR_MIP_POINT")]
        MinMagLinearMipPoint = 0x14,
        /// All is linear.
        #[doc(alias = "D3D10_FILTER_MIN_MAG_MIP_LINEAR")]
        MinMagMipLinear = 0x15,
        /// Anisotropic.
        #[doc(alias = "D3D10_FILTER_ANISOTROPIC")]
        Anisotropic = 0x55,
        /// `MinMagMipPoint`, of the results of comparisons.
        #[doc(alias = "D3D10_FILTER_COMPARISON_MIN_MAG_MIP_POINT")]
        ComparisonMinMagMipPoint = 0x80,
        /// `MinMagPointMipLinear`, of the results of comparisons.
        #[doc(alias = "D3D10_FILTER_COMPARISON_MIN_MAG_POINT_MIP_LINEAR")]
        ComparisonMinMagPointMipLinear = 0x81,
        /// `MinPointMagLinearMipPoint`, of the results of comparisons.
        #[doc(alias = "D3D10_FILTER_COMPARISON_MIN_POINT_MAG_LINEAR_MIP_POINT")]
        ComparisonMinPointMagLinearMipPoint = 0x84,
        /// `MinPointMagMipLinear`, of the results of comparisons.
        #[doc(alias = "D3D10_FILTER_COMPARISON_MIN_POINT_MAG_MIP_LINEAR")]
        ComparisonMinPointMagMipLinear = 0x85,
        /// `MinLinearMagMipPoint`, of the results of comparisons.
        #[doc(alias = "D3D10_FILTER_COMPARISON_MIN_LINEAR_MAG_MIP_POINT")]
        ComparisonMinLinearMagMipPoint = 0x90,
        /// `MinLinearMagPointMipLinear`, of the results of comparisons.
        #[doc(alias = "D3D10_FILTER_COMPARISON_MIN_LINEAR_MAG_POINT_MIP_LINEAR")]
        ComparisonMinLinearMagPointMipLinear = 0x91,
        /// `MinMagLinearMipPoint`, of the results of comparisons.
        #[doc(alias = "D3D10_FILTER_COMPARISON_MIN_MAG_LINEAR_MIP_POINT")]
        ComparisonMinMagLinearMipPoint = 0x94,
        /// `MinMagMipLinear`, of the results of comparisons.
        #[doc(alias = "D3D10_FILTER_COMPARISON_MIN_MAG_MIP_LINEAR")]
        ComparisonMinMagMipLinear = 0x95,
        /// `Anisotropic`, of the results of comparisons.
        #[doc(alias = "D3D10_FILTER_COMPARISON_ANISOTROPIC")]
        ComparisonAnisotropic = 0xD5,
    }

    /// What a coordinate outside 0 to 1 reads.
    enum TextureAddressMode as "D3D10_TEXTURE_ADDRESS_MODE" {
        /// The texture repeats.
        #[doc(alias = "D3D10_TEXTURE_ADDRESS_WRAP")]
        Wrap = 1,
        /// It repeats, flipped each time.
        #[doc(alias = "D3D10_TEXTURE_ADDRESS_MIRROR")]
        Mirror = 2,
        /// Its edge.
        #[doc(alias = "D3D10_TEXTURE_ADDRESS_CLAMP")]
        Clamp = 3,
        /// The border colour.
        #[doc(alias = "D3D10_TEXTURE_ADDRESS_BORDER")]
        Border = 4,
        /// It is flipped around 0, then clamped.
        #[doc(alias = "D3D10_TEXTURE_ADDRESS_MIRROR_ONCE")]
        MirrorOnce = 5,
    }
}

impl Filter {
    /// Whether it is for comparison instructions, and so uses the sampler's comparison.
    #[doc(alias = "D3D10_DECODE_IS_COMPARISON_FILTER")]
    pub fn is_comparison(self) -> bool {
        self.has(COMPARISON)
    }

    fn has(self, bit: u32) -> bool {
        self as u32 & bit != 0
    }
}

/// How a texture is sampled. The default is what an empty slot does: linear and clamped.
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(alias = "D3D10_SAMPLER_DESC")]
pub struct SamplerDesc {
    /// How texels are filtered.
    pub filter: Filter,
    /// Addressing across.
    pub address_u: TextureAddressMode,
    /// Addressing down.
    pub address_v: TextureAddressMode,
    /// Addressing in depth.
    pub address_w: TextureAddressMode,
    /// Added to the level of detail; -16 to 15.99.
    pub mip_lod_bias: f32,
    /// Up to 16, for an anisotropic filter.
    pub max_anisotropy: u32,
    /// For a comparison filter.
    pub comparison_func: ComparisonFunc,
    /// For `Border` addressing.
    pub border_color: [f32; 4],
    /// The most detailed level that is read.
    pub min_lod: f32,
    /// The least detailed level that is read.
    pub max_lod: f32,
}

impl Default for SamplerDesc {
    fn default() -> Self {
        Self {
            filter: Filter::MinMagMipLinear,
            address_u: TextureAddressMode::Clamp,
            address_v: TextureAddressMode::Clamp,
            address_w: TextureAddressMode::Clamp,
            mip_lod_bias: 0.0,
            max_anisotropy: 16,
            comparison_func: ComparisonFunc::Never,
            border_color: [0.0; 4],
            min_lod: 0.0,
            max_lod: f32::MAX,
        }
    }
}

impl SamplerDesc {
    fn addresses(&self) -> [TextureAddressMode; 3] {
        [self.address_u, self.address_v, self.address_w]
    }

    fn engine(&self) -> gpu::Sampler {
        let min_lod = self.min_lod.max(0.0);
        gpu::Sampler {
            address: self.addresses().map(|mode| (mode as u8).try_into().unwrap_or_default()),
            linear_mag: self.filter.has(LINEAR_MAG),
            linear_min: self.filter.has(LINEAR_MIN),
            linear_mip: self.filter.has(LINEAR_MIP),
            anisotropy: self.max_anisotropy.max(1) as u8,
            compare: self.filter.is_comparison().then(|| self.comparison_func.engine()),
            lod_bias: self.mip_lod_bias,
            min_lod,
            // Direct3D applies the minimum last.
            max_lod: self.max_lod.max(min_lod),
            border: self.border_color,
            ..Default::default()
        }
    }
}

handle! {
    /// How a texture is sampled.
    SamplerState(Object<SamplerDesc, gpu::Sampler>) as "ID3D10SamplerState"
}

impl SamplerState {
    /// Its description, with zeros or `Never` in the fields that have no effect.
    #[doc(alias = "GetDesc")]
    pub fn get_desc(&self) -> SamplerDesc {
        self.0.desc
    }
}

impl DeviceHandle {
    /// Creates sampler state, or finds the equal one.
    ///
    /// # Errors
    /// `E_INVALIDARG` for an anisotropy or a bias out of range, and for NaN.
    /// `D3D10_ERROR_TOO_MANY_UNIQUE_STATE_OBJECTS` past 4,096 different ones.
    #[doc(alias = "CreateSamplerState")]
    pub fn create_sampler_state(&self, desc: &SamplerDesc) -> Result<SamplerState> {
        let bordered = desc.addresses().contains(&TextureAddressMode::Border);
        let desc = SamplerDesc {
            max_anisotropy: if desc.filter.has(ANISOTROPIC) { desc.max_anisotropy } else { 0 },
            comparison_func: if desc.filter.is_comparison() { desc.comparison_func } else { ComparisonFunc::Never },
            border_color: if bordered { desc.border_color } else { [0.0; 4] },
            ..*desc
        };
        require!(desc.max_anisotropy <= 16, "the anisotropy is {}, and the most is 16", desc.max_anisotropy);
        require!((-16.0..16.0).contains(&desc.mip_lod_bias), "the bias is {}, not -16 to 15.99", desc.mip_lod_bias);
        require!(!desc.min_lod.is_nan() && !desc.max_lod.is_nan(), "the limits of the level of detail cannot be NaN");
        self.0.states.sampler.get(desc, desc.engine()).map(SamplerState)
    }
}
