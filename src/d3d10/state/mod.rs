//! Blend, depth-stencil, rasteriser and sampler objects.

mod blend;
mod depth_stencil;
mod rasterizer;
mod sampler;

use std::sync::{Arc, Weak};

pub use blend::{Blend, BlendDesc, BlendDesc1, BlendOp, BlendState, ColorWriteEnable, RenderTargetBlendDesc1};
pub use depth_stencil::{DepthStencilDesc, DepthStencilOpDesc, DepthStencilState, DepthWriteMask, StencilOp};
use parking_lot::Mutex;
pub use rasterizer::{CullMode, FillMode, RasterizerDesc, RasterizerState};
pub use sampler::{Filter, SamplerDesc, SamplerState, TextureAddressMode};

use super::macros::numbered;
use crate::{Error, HResult, Result, UserData, gpu};

/// The most objects of one kind that a device has at a time.
const MOST_OBJECTS: usize = 4096;

numbered! {
    /// When a new value passes against a stored one.
    enum ComparisonFunc as "D3D10_COMPARISON_FUNC" {
        /// Never.
        #[doc(alias = "D3D10_COMPARISON_NEVER")]
        Never = 1,
        /// If it is less.
        #[doc(alias = "D3D10_COMPARISON_LESS")]
        Less = 2,
        /// If it is equal.
        #[doc(alias = "D3D10_COMPARISON_EQUAL")]
        Equal = 3,
        /// If it is less or equal.
        #[doc(alias = "D3D10_COMPARISON_LESS_EQUAL")]
        LessEqual = 4,
        /// If it is greater.
        #[doc(alias = "D3D10_COMPARISON_GREATER")]
        Greater = 5,
        /// If it differs.
        #[doc(alias = "D3D10_COMPARISON_NOT_EQUAL")]
        NotEqual = 6,
        /// If it is greater or equal.
        #[doc(alias = "D3D10_COMPARISON_GREATER_EQUAL")]
        GreaterEqual = 7,
        /// Always.
        #[doc(alias = "D3D10_COMPARISON_ALWAYS")]
        Always = 8,
    }
}

impl ComparisonFunc {
    fn engine(self) -> gpu::Compare {
        gpu::compare_from_number(self as u32).unwrap_or(gpu::Compare::Always)
    }
}

pub(super) struct Object<Desc, Engine> {
    pub desc: Desc,
    pub engine: Engine,
    user_data: UserData,
}

/// Equal descriptions give the same object for as long as it lives.
pub(super) struct Cache<Desc, Engine>(Mutex<Vec<Entry<Desc, Engine>>>);

type Entry<Desc, Engine> = (Desc, Weak<Object<Desc, Engine>>);

impl<Desc, Engine> Default for Cache<Desc, Engine> {
    fn default() -> Self {
        Self(Mutex::default())
    }
}

impl<Desc: Copy + PartialEq, Engine> Cache<Desc, Engine> {
    fn get(&self, desc: Desc, engine: Engine) -> Result<Arc<Object<Desc, Engine>>> {
        let mut entries = self.0.lock();
        if let Some(object) = entries.iter().filter(|(known, _)| *known == desc).find_map(|(_, weak)| weak.upgrade()) {
            return Ok(object);
        }
        entries.retain(|(_, weak)| weak.strong_count() > 0);
        if entries.len() >= MOST_OBJECTS {
            let cause = format!("a device has at most {MOST_OBJECTS} different state objects of one kind");
            return Err(Error::new(HResult::D3D10_ERROR_TOO_MANY_UNIQUE_STATE_OBJECTS, cause));
        }
        let object = Arc::new(Object { desc, engine, user_data: UserData::default() });
        entries.push((desc, Arc::downgrade(&object)));
        Ok(object)
    }
}

#[derive(Default)]
pub(super) struct Caches {
    blend: Cache<BlendDesc1, gpu::Blend>,
    depth_stencil: Cache<DepthStencilDesc, gpu::DepthStencil>,
    rasterizer: Cache<RasterizerDesc, gpu::Raster>,
    sampler: Cache<SamplerDesc, gpu::Sampler>,
}
