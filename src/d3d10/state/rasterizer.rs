//! Rasteriser state.

use super::Object;
use crate::d3d10::DeviceHandle;
use crate::d3d10::macros::{handle, numbered, require};
use crate::{Result, gpu};

numbered! {
    /// How triangles are drawn.
    enum FillMode as "D3D10_FILL_MODE" {
        /// As their edges.
        #[doc(alias = "D3D10_FILL_WIREFRAME")]
        Wireframe = 2,
        /// Filled.
        #[doc(alias = "D3D10_FILL_SOLID")]
        Solid = 3,
    }

    /// Which triangles are dropped.
    enum CullMode as "D3D10_CULL_MODE" {
        /// None.
        #[doc(alias = "D3D10_CULL_NONE")]
        None = 1,
        /// Front faces.
        #[doc(alias = "D3D10_CULL_FRONT")]
        Front = 2,
        /// Back faces.
        #[doc(alias = "D3D10_CULL_BACK")]
        Back = 3,
    }
}

/// How primitives become pixels. The default is Direct3D's: solid, with counter-clockwise triangles culled.
#[derive(Clone, Copy, Debug, PartialEq)]
#[doc(alias = "D3D10_RASTERIZER_DESC")]
pub struct RasterizerDesc {
    /// How triangles are drawn.
    pub fill_mode: FillMode,
    /// Which are dropped.
    pub cull_mode: CullMode,
    /// Whether the counter-clockwise ones face the front.
    pub front_counter_clockwise: bool,
    /// Added to depth, in steps of the depth format.
    pub depth_bias: i32,
    /// The most that the bias can be; 0 for no limit.
    pub depth_bias_clamp: f32,
    /// Added to depth, times the triangle's slope.
    pub slope_scaled_depth_bias: f32,
    /// Whether the near and far planes clip. Otherwise depth is clamped.
    pub depth_clip_enable: bool,
    /// Whether the scissor rectangles apply.
    pub scissor_enable: bool,
    /// Has no effect: multisampled targets are always multisampled, as at feature level 10.1.
    pub multisample_enable: bool,
    /// Has no effect.
    pub antialiased_line_enable: bool,
}

impl Default for RasterizerDesc {
    fn default() -> Self {
        Self {
            fill_mode: FillMode::Solid,
            cull_mode: CullMode::Back,
            front_counter_clockwise: false,
            depth_bias: 0,
            depth_bias_clamp: 0.0,
            slope_scaled_depth_bias: 0.0,
            depth_clip_enable: true,
            scissor_enable: false,
            multisample_enable: false,
            antialiased_line_enable: false,
        }
    }
}

impl RasterizerDesc {
    pub(in crate::d3d10) fn engine(&self) -> gpu::Raster {
        gpu::Raster {
            fill: if self.fill_mode == FillMode::Solid { gpu::Fill::Solid } else { gpu::Fill::Wireframe },
            cull: match (self.cull_mode, self.front_counter_clockwise) {
                (CullMode::None, _) => gpu::Cull::None,
                (CullMode::Front, false) | (CullMode::Back, true) => gpu::Cull::Clockwise,
                (CullMode::Front, true) | (CullMode::Back, false) => gpu::Cull::CounterClockwise,
            },
            front_counter_clockwise: self.front_counter_clockwise,
            unclipped_depth: !self.depth_clip_enable,
            bias_steps: self.depth_bias,
            bias_slope: self.slope_scaled_depth_bias,
            bias_clamp: self.depth_bias_clamp,
            ..Default::default()
        }
    }
}

handle! {
    /// How primitives become pixels.
    RasterizerState(Object<RasterizerDesc, gpu::Raster>) as "ID3D10RasterizerState"
}

impl RasterizerState {
    /// Its description.
    #[doc(alias = "GetDesc")]
    pub fn get_desc(&self) -> RasterizerDesc {
        self.0.desc
    }
}

impl DeviceHandle {
    /// Creates rasteriser state, or finds the equal one.
    ///
    /// # Errors
    /// `E_INVALIDARG` if a bias is NaN. `D3D10_ERROR_TOO_MANY_UNIQUE_STATE_OBJECTS` past 4,096 different ones.
    #[doc(alias = "CreateRasterizerState")]
    pub fn create_rasterizer_state(&self, desc: &RasterizerDesc) -> Result<RasterizerState> {
        require!(
            !desc.depth_bias_clamp.is_nan() && !desc.slope_scaled_depth_bias.is_nan(),
            "the depth bias's clamp and slope cannot be NaN"
        );
        self.0.states.rasterizer.get(*desc, desc.engine()).map(RasterizerState)
    }
}
