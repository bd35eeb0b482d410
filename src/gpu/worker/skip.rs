//! Why a draw is not carried out, and the log of that.

use std::collections::HashSet;
use std::sync::Arc;

#[derive(Clone, Debug, thiserror::Error)]
pub(crate) enum Skip {
    #[error("it has no whole primitive inside its buffers")]
    NoPrimitives,
    #[error("it is indexed, and there is no index buffer")]
    NoIndexBuffer,
    #[error("it has no target, depth buffer or query")]
    NoTarget,
    #[error("its viewport and scissor leave nothing of the targets")]
    OutsideTargets,
    #[error("its sample mask is empty")]
    NoSamples,
    #[error("its pipeline is not ready")]
    NotReady,
    /// Unlike the others, it would have changed the picture.
    #[error("{0}")]
    Dropped(Arc<str>),
}

impl Skip {
    pub fn dropped(reason: impl Into<Arc<str>>) -> Self {
        Self::Dropped(reason.into())
    }
}

/// Logs each warning once, since most would come with every frame.
#[derive(Default)]
pub(super) struct Warnings(HashSet<Arc<str>>);

impl Warnings {
    pub fn once(&mut self, text: &str) {
        if self.0.len() < 1024 && !self.0.contains(text) {
            log::warn!("{text}");
            self.0.insert(text.into());
        }
    }
}
