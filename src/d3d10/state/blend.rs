//! Blend state.

use super::Object;
use crate::d3d10::macros::{flags, handle, numbered, require};
use crate::d3d10::{DeviceHandle, FeatureLevel};
use crate::{Result, gpu};

numbered! {
    /// What a colour is multiplied by.
    enum Blend as "D3D10_BLEND" {
        /// 0.
        #[doc(alias = "D3D10_BLEND_ZERO")]
        Zero = 1,
        /// 1.
        #[doc(alias = "D3D10_BLEND_ONE")]
        One = 2,
        /// The shader's colour.
        #[doc(alias = "D3D10_BLEND_SRC_COLOR")]
        SrcColor = 3,
        /// 1 minus the shader's colour.
        #[doc(alias = "D3D10_BLEND_INV_SRC_COLOR")]
        InvSrcColor = 4,
        /// The shader's alpha.
        #[doc(alias = "D3D10_BLEND_SRC_ALPHA")]
        SrcAlpha = 5,
        /// 1 minus the shader's alpha.
        #[doc(alias = "D3D10_BLEND_INV_SRC_ALPHA")]
        InvSrcAlpha = 6,
        /// The target's alpha.
        #[doc(alias = "D3D10_BLEND_DEST_ALPHA")]
        DestAlpha = 7,
        /// 1 minus the target's alpha.
        #[doc(alias = "D3D10_BLEND_INV_DEST_ALPHA")]
        InvDestAlpha = 8,
        /// The target's colour.
        #[doc(alias = "D3D10_BLEND_DEST_COLOR")]
        DestColor = 9,
        /// 1 minus the target's colour.
        #[doc(alias = "D3D10_BLEND_INV_DEST_COLOR")]
        InvDestColor = 10,
        /// The lesser of `SrcAlpha` and `InvDestAlpha`.
        #[doc(alias = "D3D10_BLEND_SRC_ALPHA_SAT")]
        SrcAlphaSat = 11,
        /// The factor given to `om_set_blend_state`.
        #[doc(alias = "D3D10_BLEND_BLEND_FACTOR")]
        BlendFactor = 14,
        /// 1 minus that factor.
        #[doc(alias = "D3D10_BLEND_INV_BLEND_FACTOR")]
        InvBlendFactor = 15,
        /// The shader's second colour.
        #[doc(alias = "D3D10_BLEND_SRC1_COLOR")]
        Src1Color = 16,
        /// 1 minus the shader's second colour.
        #[doc(alias = "D3D10_BLEND_INV_SRC1_COLOR")]
        InvSrc1Color = 17,
        /// The shader's second alpha.
        #[doc(alias = "D3D10_BLEND_SRC1_ALPHA")]
        Src1Alpha = 18,
        /// 1 minus the shader's second alpha.
        #[doc(alias = "D3D10_BLEND_INV_SRC1_ALPHA")]
        InvSrc1Alpha = 19,
    }

    /// How the shader's colour and the target's are combined.
    enum BlendOp as "D3D10_BLEND_OP" {
        /// Source plus destination.
        #[doc(alias = "D3D10_BLEND_OP_ADD")]
        Add = 1,
        /// Source minus destination.
        #[doc(alias = "D3D10_BLEND_OP_SUBTRACT")]
        Subtract = 2,
        /// Destination minus source.
        #[doc(alias = "D3D10_BLEND_OP_REV_SUBTRACT")]
        RevSubtract = 3,
        /// The lesser, without the factors.
        #[doc(alias = "D3D10_BLEND_OP_MIN")]
        Min = 4,
        /// The greater, without the factors.
        #[doc(alias = "D3D10_BLEND_OP_MAX")]
        Max = 5,
    }
}

flags! {
    /// The channels of a target that are written.
    struct ColorWriteEnable as "D3D10_COLOR_WRITE_ENABLE" {
        /// Red.
        #[doc(alias = "D3D10_COLOR_WRITE_ENABLE_RED")]
        const RED = 1;
        /// Green.
        #[doc(alias = "D3D10_COLOR_WRITE_ENABLE_GREEN")]
        const GREEN = 2;
        /// Blue.
        #[doc(alias = "D3D10_COLOR_WRITE_ENABLE_BLUE")]
        const BLUE = 4;
        /// Alpha.
        #[doc(alias = "D3D10_COLOR_WRITE_ENABLE_ALPHA")]
        const ALPHA = 8;
        /// All four.
        #[doc(alias = "D3D10_COLOR_WRITE_ENABLE_ALL")]
        const ALL = 15;
    }
}

/// Blending with one equation for all targets. The default is Direct3D's: no blending.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(alias = "D3D10_BLEND_DESC")]
pub struct BlendDesc {
    /// Whether the alpha of output 0 decides how many samples are written.
    pub alpha_to_coverage_enable: bool,
    /// Which targets blend.
    pub blend_enable: [bool; 8],
    /// The factor of the shader's colour.
    pub src_blend: Blend,
    /// The factor of the target's colour.
    pub dest_blend: Blend,
    /// How the colours are combined.
    pub blend_op: BlendOp,
    /// The factor of the shader's alpha.
    pub src_blend_alpha: Blend,
    /// The factor of the target's alpha.
    pub dest_blend_alpha: Blend,
    /// How the alphas are combined.
    pub blend_op_alpha: BlendOp,
    /// The channels written in each target.
    pub render_target_write_mask: [ColorWriteEnable; 8],
}

/// Blending with an equation for each target. The default is Direct3D's: no blending.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[doc(alias = "D3D10_BLEND_DESC1")]
pub struct BlendDesc1 {
    /// Whether the alpha of output 0 decides how many samples are written.
    pub alpha_to_coverage_enable: bool,
    /// Otherwise, the first entry serves all targets.
    pub independent_blend_enable: bool,
    /// How each target blends.
    pub render_target: [RenderTargetBlendDesc1; 8],
}

/// How one target blends.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(alias = "D3D10_RENDER_TARGET_BLEND_DESC1")]
pub struct RenderTargetBlendDesc1 {
    /// Whether it does.
    pub blend_enable: bool,
    /// The factor of the shader's colour.
    pub src_blend: Blend,
    /// The factor of the target's colour.
    pub dest_blend: Blend,
    /// How the colours are combined.
    pub blend_op: BlendOp,
    /// The factor of the shader's alpha.
    pub src_blend_alpha: Blend,
    /// The factor of the target's alpha.
    pub dest_blend_alpha: Blend,
    /// How the alphas are combined.
    pub blend_op_alpha: BlendOp,
    /// The channels written.
    pub render_target_write_mask: ColorWriteEnable,
}

impl Default for RenderTargetBlendDesc1 {
    fn default() -> Self {
        Self {
            blend_enable: false,
            src_blend: Blend::One,
            dest_blend: Blend::Zero,
            blend_op: BlendOp::Add,
            src_blend_alpha: Blend::One,
            dest_blend_alpha: Blend::Zero,
            blend_op_alpha: BlendOp::Add,
            render_target_write_mask: ColorWriteEnable::ALL,
        }
    }
}

impl Default for BlendDesc {
    fn default() -> Self {
        BlendDesc1::default().shared()
    }
}

impl RenderTargetBlendDesc1 {
    fn equations(&self) -> Option<[gpu::BlendEquation; 2]> {
        let equation = |source: Blend, destination: Blend, operation: BlendOp| {
            Some(gpu::BlendEquation {
                source: (source as u8).try_into().ok()?,
                destination: (destination as u8).try_into().ok()?,
                operation: (operation as u8).try_into().ok()?,
            })
        };
        let color = equation(self.src_blend, self.dest_blend, self.blend_op)?;
        let alpha = equation(self.src_blend_alpha, self.dest_blend_alpha, self.blend_op_alpha)?;
        self.blend_enable.then_some([color, alpha])
    }

    /// Checks it, and resets what has no effect.
    fn normalized(self) -> Result<Self> {
        use Blend::{DestColor, InvDestColor, InvSrc1Color, InvSrcColor, Src1Color, SrcColor};
        let mask = self.render_target_write_mask;
        require!(ColorWriteEnable::ALL.contains(mask), "{mask:?} has unknown bits");
        if !self.blend_enable {
            return Ok(Self { render_target_write_mask: mask, ..Self::default() });
        }
        for factor in [self.src_blend_alpha, self.dest_blend_alpha] {
            let color = matches!(factor, SrcColor | InvSrcColor | DestColor | InvDestColor | Src1Color | InvSrc1Color);
            require!(!color, "alpha cannot have the factor {factor:?}");
        }
        Ok(self)
    }
}

impl BlendDesc1 {
    /// With the equation of the first target that blends.
    fn shared(&self) -> BlendDesc {
        let first = self.render_target.into_iter().find(|target| target.blend_enable).unwrap_or_default();
        BlendDesc {
            alpha_to_coverage_enable: self.alpha_to_coverage_enable,
            blend_enable: self.render_target.map(|target| target.blend_enable),
            src_blend: first.src_blend,
            dest_blend: first.dest_blend,
            blend_op: first.blend_op,
            src_blend_alpha: first.src_blend_alpha,
            dest_blend_alpha: first.dest_blend_alpha,
            blend_op_alpha: first.blend_op_alpha,
            render_target_write_mask: self.render_target.map(|target| target.render_target_write_mask),
        }
    }
}

handle! {
    /// How the pixel shader's colours reach the targets.
    BlendState(Object<BlendDesc1, gpu::Blend>) as "ID3D10BlendState1"
}

impl BlendState {
    /// Its description, with defaults in the fields that have no effect.
    #[doc(alias = "GetDesc")]
    pub fn get_desc(&self) -> BlendDesc {
        self.0.desc.shared()
    }

    /// The same, for each target.
    #[doc(alias = "GetDesc1")]
    pub fn get_desc1(&self) -> BlendDesc1 {
        self.0.desc
    }
}

impl DeviceHandle {
    /// Creates blend state, or finds the equal one.
    ///
    /// # Errors
    /// `E_INVALIDARG` for a colour factor of alpha, and for unknown bits in a mask.
    /// `D3D10_ERROR_TOO_MANY_UNIQUE_STATE_OBJECTS` past 4,096 different ones.
    #[doc(alias = "CreateBlendState")]
    pub fn create_blend_state(&self, desc: &BlendDesc) -> Result<BlendState> {
        self.create_blend_state1(&BlendDesc1 {
            alpha_to_coverage_enable: desc.alpha_to_coverage_enable,
            independent_blend_enable: true,
            render_target: std::array::from_fn(|index| RenderTargetBlendDesc1 {
                blend_enable: desc.blend_enable[index],
                src_blend: desc.src_blend,
                dest_blend: desc.dest_blend,
                blend_op: desc.blend_op,
                src_blend_alpha: desc.src_blend_alpha,
                dest_blend_alpha: desc.dest_blend_alpha,
                blend_op_alpha: desc.blend_op_alpha,
                render_target_write_mask: desc.render_target_write_mask[index],
            }),
        })
    }

    /// The same, with an equation for each target. They can differ at feature level 10.1.
    ///
    /// # Errors
    /// Those of `create_blend_state`, and `E_INVALIDARG` for different equations at feature level 10.0.
    #[doc(alias = "CreateBlendState1")]
    pub fn create_blend_state1(&self, desc: &BlendDesc1) -> Result<BlendState> {
        let mut targets = desc.render_target;
        for (index, target) in targets.iter_mut().enumerate() {
            *target = desc.render_target[if desc.independent_blend_enable { index } else { 0 }].normalized()?;
        }
        let mut equations = targets.iter().filter_map(RenderTargetBlendDesc1::equations);
        let first = equations.next();
        require!(
            self.get_feature_level() >= FeatureLevel::Level10_1 || equations.all(|other| Some(other) == first),
            "targets blend in different ways only at feature level 10.1"
        );
        let engine = gpu::Blend {
            targets: targets.map(|target| gpu::TargetBlend {
                equations: target.equations(),
                write_mask: target.render_target_write_mask.bits() as u8,
            }),
            alpha_to_coverage: desc.alpha_to_coverage_enable,
            sample_mask: u32::MAX,
        };
        let independent_blend_enable = targets != [targets[0]; 8];
        let desc = BlendDesc1 { independent_blend_enable, render_target: targets, ..*desc };
        self.0.states.blend.get(desc, engine).map(BlendState)
    }
}
