//! The messages and filters behind `ID3D10InfoQueue`.

use std::collections::VecDeque;

use d3d_wgpu::{DebugMessage, Mistake, Severity};

/// `D3D10_INFO_QUEUE_DEFAULT_MESSAGE_COUNT_LIMIT`.
const DEFAULT_LIMIT: u64 = 1024;

/// The `D3D10_MESSAGE_CATEGORY` of each kind of call.
pub(super) mod category {
    pub const APPLICATION_DEFINED: u32 = 0;
    pub const STATE_CREATION: u32 = 5;
    pub const STATE_SETTING: u32 = 6;
    pub const RESOURCE_MANIPULATION: u32 = 8;
    pub const EXECUTION: u32 = 9;
}

/// `D3D10_MESSAGE_SEVERITY_ERROR`. Warnings and information follow it.
pub(super) const ERROR: u32 = 1;
/// `D3D10_MESSAGE_ID_UNKNOWN`.
pub(super) const UNKNOWN_ID: u32 = 0;

/// A category, a severity and an id, in the order of the lists of a filter.
pub(super) type Kind = [u32; 3];

pub(super) fn kind_of(message: &DebugMessage) -> Kind {
    let category = match message.call {
        call if call.starts_with("Draw") => category::EXECUTION,
        call if call.contains("Set") => category::STATE_SETTING,
        _ => category::RESOURCE_MANIPULATION,
    };
    let severity = match message.mistake.severity() {
        Severity::Error => ERROR,
        Severity::Warning => ERROR + 1,
        _ => ERROR + 2,
    };
    [category, severity, id_of(message)]
}

/// The numbers of `D3D10_MESSAGE_ID_DEVICE_*`.
fn id_of(message: &DebugMessage) -> u32 {
    match (message.mistake, message.call) {
        (Mistake::Hazard, "IASetVertexBuffers") => 1,
        (Mistake::Hazard, "IASetIndexBuffer") => 2,
        (Mistake::Hazard, "VSSetShaderResources") => 3,
        (Mistake::Hazard, "GSSetShaderResources") => 5,
        (Mistake::Hazard, "PSSetShaderResources") => 7,
        (Mistake::NoVertexShader, _) => 341,
        (Mistake::MissingInput, _) => 342,
        (Mistake::NoVertexBuffer, _) => 348,
        (Mistake::NoInputLayout, _) => 349,
        (Mistake::NoConstants, _) => 350,
        (Mistake::ConstantBufferTooSmall, _) => 351,
        (Mistake::NoTexture, _) => 353,
        (Mistake::WrongDimension, _) => 354,
        (Mistake::StrideTooSmall, _) => 355,
        (Mistake::VertexBufferTooSmall, _) => 356,
        (Mistake::NoIndexBuffer, _) => 357,
        (Mistake::IndexBufferTooSmall, _) => 359,
        (Mistake::WrongPrimitive, _) => 360,
        (Mistake::StillLocked, _) => 364,
        (Mistake::NoTopology, _) => 365,
        (Mistake::NoViewport, _) => 384,
        (Mistake::WrongSampler, _) => 390,
        _ => UNKNOWN_ID,
    }
}

/// The categories, severities and ids that are allowed, then those that are denied. An empty list allows all.
#[derive(Clone, Default)]
pub(super) struct Filter(pub [Vec<u32>; 6]);

impl Filter {
    fn passes(&self, kind: Kind) -> bool {
        let (allowed, denied) = self.0.split_at(3);
        (0..3).all(|at| (allowed[at].is_empty() || allowed[at].contains(&kind[at])) && !denied[at].contains(&kind[at]))
    }
}

/// Only the top filter applies.
#[derive(Default)]
pub(super) struct FilterStack(pub Vec<Filter>);

impl FilterStack {
    fn passes(&self, kind: Kind) -> bool {
        self.0.last().is_none_or(|filter| filter.passes(kind))
    }

    pub fn top(&self) -> Filter {
        self.0.last().cloned().unwrap_or_default()
    }

    pub fn add_entries(&mut self, entries: Filter) {
        let mut top = self.0.pop().unwrap_or_default();
        top.0.iter_mut().zip(entries.0).for_each(|(list, more)| list.extend(more));
        self.0.push(top);
    }
}

pub(super) const STORAGE: usize = 0;
pub(super) const RETRIEVAL: usize = 1;

#[derive(Default)]
pub(super) struct Store {
    pub messages: VecDeque<(Kind, String)>,
    limit: Option<u64>,
    /// By [`STORAGE`] and [`RETRIEVAL`].
    pub filters: [FilterStack; 2],
    pub allowed: u64,
    pub denied: u64,
    pub discarded: u64,
    /// The categories, severities and ids to stop at.
    pub breaks: [Vec<u32>; 3],
    pub muted: bool,
}

impl Store {
    /// Whether the storage filter lets it pass.
    pub fn add(&mut self, kind: Kind, text: String) -> bool {
        if !self.filters[STORAGE].passes(kind) {
            self.denied += 1;
            return false;
        }
        self.allowed += 1;
        self.messages.push_back((kind, text));
        self.set_limit(self.limit());
        true
    }

    pub fn breaks_on(&self, kind: Kind) -> bool {
        self.breaks.iter().zip(kind).any(|(list, value)| list.contains(&value))
    }

    pub fn limit(&self) -> u64 {
        self.limit.unwrap_or(DEFAULT_LIMIT)
    }

    /// The oldest messages make way.
    pub fn set_limit(&mut self, limit: u64) {
        let excess = (self.messages.len() as u64).saturating_sub(limit);
        self.messages.drain(..excess as usize);
        self.discarded += excess;
        self.limit = Some(limit);
    }

    pub fn retrievable(&self) -> impl Iterator<Item = &(Kind, String)> {
        self.messages.iter().filter(|(kind, _)| self.filters[RETRIEVAL].passes(*kind))
    }
}
