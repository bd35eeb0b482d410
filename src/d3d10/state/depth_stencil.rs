//! Depth and stencil state.

use super::{ComparisonFunc, Object};
use crate::d3d10::DeviceHandle;
use crate::d3d10::macros::{handle, numbered};
use crate::{Result, gpu};

numbered! {
    /// Whether depth is written.
    enum DepthWriteMask as "D3D10_DEPTH_WRITE_MASK" {
        /// It is not.
        #[doc(alias = "D3D10_DEPTH_WRITE_MASK_ZERO")]
        Zero = 0,
        /// It is.
        #[doc(alias = "D3D10_DEPTH_WRITE_MASK_ALL")]
        All = 1,
    }

    /// What happens to the stored stencil value.
    enum StencilOp as "D3D10_STENCIL_OP" {
        /// It stays.
        #[doc(alias = "D3D10_STENCIL_OP_KEEP")]
        Keep = 1,
        /// It becomes 0.
        #[doc(alias = "D3D10_STENCIL_OP_ZERO")]
        Zero = 2,
        /// It becomes the reference.
        #[doc(alias = "D3D10_STENCIL_OP_REPLACE")]
        Replace = 3,
        /// It grows by 1, up to 255.
        #[doc(alias = "D3D10_STENCIL_OP_INCR_SAT")]
        IncrSat = 4,
        /// It shrinks by 1, down to 0.
        #[doc(alias = "D3D10_STENCIL_OP_DECR_SAT")]
        DecrSat = 5,
        /// Its bits flip.
        #[doc(alias = "D3D10_STENCIL_OP_INVERT")]
        Invert = 6,
        /// It grows by 1, and wraps.
        #[doc(alias = "D3D10_STENCIL_OP_INCR")]
        Incr = 7,
        /// It shrinks by 1, and wraps.
        #[doc(alias = "D3D10_STENCIL_OP_DECR")]
        Decr = 8,
    }
}

/// The stencil test of one face.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(alias = "D3D10_DEPTH_STENCILOP_DESC")]
pub struct DepthStencilOpDesc {
    /// When the stencil test fails.
    pub stencil_fail_op: StencilOp,
    /// When it passes and the depth test fails.
    pub stencil_depth_fail_op: StencilOp,
    /// When both pass.
    pub stencil_pass_op: StencilOp,
    /// Compares the reference with the stored value.
    pub stencil_func: ComparisonFunc,
}

/// The depth and stencil tests. The default is Direct3D's: depth is tested with `Less` and written.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(alias = "D3D10_DEPTH_STENCIL_DESC")]
pub struct DepthStencilDesc {
    /// Whether depth is tested, and can be written.
    pub depth_enable: bool,
    /// Whether it is written.
    pub depth_write_mask: DepthWriteMask,
    /// The depth test.
    pub depth_func: ComparisonFunc,
    /// Whether stencil is tested and written.
    pub stencil_enable: bool,
    /// The bits that are compared.
    pub stencil_read_mask: u8,
    /// The bits that are written.
    pub stencil_write_mask: u8,
    /// For front faces, lines and points.
    pub front_face: DepthStencilOpDesc,
    /// For back faces.
    pub back_face: DepthStencilOpDesc,
}

impl Default for DepthStencilOpDesc {
    fn default() -> Self {
        Self {
            stencil_fail_op: StencilOp::Keep,
            stencil_depth_fail_op: StencilOp::Keep,
            stencil_pass_op: StencilOp::Keep,
            stencil_func: ComparisonFunc::Always,
        }
    }
}

impl Default for DepthStencilDesc {
    fn default() -> Self {
        Self {
            depth_enable: true,
            depth_write_mask: DepthWriteMask::All,
            depth_func: ComparisonFunc::Less,
            stencil_enable: false,
            stencil_read_mask: 0xFF,
            stencil_write_mask: 0xFF,
            front_face: DepthStencilOpDesc::default(),
            back_face: DepthStencilOpDesc::default(),
        }
    }
}

impl DepthStencilDesc {
    pub(in crate::d3d10) fn engine(&self) -> gpu::DepthStencil {
        let operation = |op: StencilOp| (op as u8).try_into().unwrap_or(gpu::StencilOperation::Keep);
        let face = |face: DepthStencilOpDesc| gpu::StencilFace {
            compare: face.stencil_func.engine(),
            fail: operation(face.stencil_fail_op),
            depth_fail: operation(face.stencil_depth_fail_op),
            pass: operation(face.stencil_pass_op),
        };
        gpu::DepthStencil {
            depth_test: self.depth_enable.then(|| self.depth_func.engine()),
            depth_write: self.depth_enable && self.depth_write_mask == DepthWriteMask::All,
            stencil: self.stencil_enable.then(|| gpu::Stencil {
                front: face(self.front_face),
                back: face(self.back_face),
                read_mask: self.stencil_read_mask,
                write_mask: self.stencil_write_mask,
            }),
        }
    }
}

handle! {
    /// The depth and stencil tests.
    DepthStencilState(Object<DepthStencilDesc, gpu::DepthStencil>) as "ID3D10DepthStencilState"
}

impl DepthStencilState {
    /// Its description, with defaults in the fields that have no effect.
    #[doc(alias = "GetDesc")]
    pub fn get_desc(&self) -> DepthStencilDesc {
        self.0.desc
    }
}

impl DeviceHandle {
    /// Creates depth-stencil state, or finds the equal one.
    ///
    /// # Errors
    /// `D3D10_ERROR_TOO_MANY_UNIQUE_STATE_OBJECTS` past 4,096 different ones.
    #[doc(alias = "CreateDepthStencilState")]
    pub fn create_depth_stencil_state(&self, desc: &DepthStencilDesc) -> Result<DepthStencilState> {
        let default = DepthStencilDesc::default();
        let depth = if desc.depth_enable { desc } else { &default };
        let desc = DepthStencilDesc {
            depth_enable: desc.depth_enable,
            depth_write_mask: depth.depth_write_mask,
            depth_func: depth.depth_func,
            ..if desc.stencil_enable { *desc } else { default }
        };
        self.0.states.depth_stencil.get(desc, desc.engine()).map(DepthStencilState)
    }
}
