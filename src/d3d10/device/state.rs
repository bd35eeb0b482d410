//! What is bound, and which of it has changed since the last draw.

use smallvec::SmallVec;

use crate::Result;
use crate::d3d10::macros::require;
use crate::d3d10::*;
use crate::gpu::{
    MAX_CONSTANT_BUFFERS, MAX_RESOURCES, MAX_SAMPLERS, MAX_STREAM_OUTPUTS, MAX_STREAMS, MAX_TARGETS, MAX_VIEWPORTS,
    Stage,
};

/// The order of [`State::stages`].
pub(super) const STAGES: [Stage; 3] = [Stage::Vertex, Stage::Geometry, Stage::Pixel];

#[derive(Default)]
pub(super) struct State {
    pub input_layout: Option<InputLayout>,
    pub topology: PrimitiveTopology,
    pub vertex_buffers: [VertexBufferBinding; MAX_STREAMS],
    /// The slots that hold a dynamic buffer.
    pub dynamic_streams: u32,
    pub index_buffer: IndexBufferBinding,
    pub vertex_shader: Option<VertexShader>,
    pub geometry_shader: Option<GeometryShader>,
    pub pixel_shader: Option<PixelShader>,
    pub stages: [StageState; 3],
    pub stream_targets: [Option<Buffer>; MAX_STREAM_OUTPUTS],
    /// Where each starts to write; `None` appends. An offset is sent once.
    pub stream_offsets: [Option<u32>; MAX_STREAM_OUTPUTS],
    pub rasterizer: Option<RasterizerState>,
    pub viewports: SmallVec<Viewport, MAX_VIEWPORTS>,
    pub scissors: SmallVec<Rect, MAX_VIEWPORTS>,
    pub targets: [Option<RenderTargetView>; MAX_TARGETS],
    /// Whether any target is a view of a buffer.
    pub buffer_targets: bool,
    pub depth_target: Option<DepthStencilView>,
    pub blend: BlendBinding,
    pub depth_stencil: Option<DepthStencilState>,
    pub stencil_ref: u32,
    pub predicate: Option<Query>,
    pub predicate_value: bool,
}

pub(super) struct StageState {
    pub constant_buffers: [Option<Buffer>; MAX_CONSTANT_BUFFERS],
    pub resources: [Option<ShaderResourceView>; MAX_RESOURCES],
    /// The slots whose resource could become an output.
    pub writable: u128,
    pub samplers: [Option<SamplerState>; MAX_SAMPLERS],
}

impl Default for StageState {
    fn default() -> Self {
        let resources = [const { None }; MAX_RESOURCES];
        Self { constant_buffers: Default::default(), resources, writable: 0, samplers: Default::default() }
    }
}

pub(super) struct BlendBinding {
    pub state: Option<BlendState>,
    pub factor: [f32; 4],
    pub sample_mask: u32,
}

impl Default for BlendBinding {
    fn default() -> Self {
        Self { state: None, factor: [1.0; 4], sample_mask: u32::MAX }
    }
}

bitflags::bitflags! {
    #[derive(Clone, Copy, Default)]
    pub(super) struct Groups: u32 {
        const INPUT_LAYOUT = 1;
        const INDICES = 1 << 1;
        const VERTEX_SHADER = 1 << 2;
        const GEOMETRY_SHADER = 1 << 3;
        const PIXEL_SHADER = 1 << 4;
        const RASTERIZER = 1 << 5;
        const TARGETS = 1 << 6;
        const BLEND = 1 << 7;
        const BLEND_FACTOR = 1 << 8;
        const DEPTH_STENCIL = 1 << 9;
        const STENCIL_REF = 1 << 10;
        /// Some slot below is dirty.
        const SLOTS = 1 << 11;
    }
}

/// Each mask has a bit for each slot.
#[derive(Default)]
pub(super) struct Dirty {
    pub groups: Groups,
    pub streams: u32,
    pub stream_targets: u32,
    pub viewports: u32,
    pub scissors: u32,
    pub stages: [DirtyStage; 3],
}

#[derive(Default)]
pub(super) struct DirtyStage {
    pub constant_buffers: u32,
    pub samplers: u32,
    pub resources: u128,
}

impl Dirty {
    /// Empty slots are the engine's default too.
    pub fn everything() -> Self {
        Self { groups: Groups::all(), viewports: (1 << MAX_VIEWPORTS) - 1, ..Self::default() }
    }

    /// Marks all that is set in `state`.
    pub fn add_all_of(&mut self, state: &State) {
        fn filled<'a, T: 'a>(slots: impl IntoIterator<Item = &'a Option<T>>) -> u128 {
            slots.into_iter().enumerate().fold(0, |mask, (slot, item)| mask | u128::from(item.is_some()) << slot)
        }
        self.groups = Groups::all();
        self.streams |= filled(state.vertex_buffers.iter().map(|binding| &binding.buffer)) as u32;
        self.stream_targets |= filled(&state.stream_targets) as u32;
        self.viewports |= (1 << state.viewports.len()) - 1;
        self.scissors = (1 << MAX_VIEWPORTS) - 1;
        for (dirty, stage) in self.stages.iter_mut().zip(&state.stages) {
            dirty.constant_buffers |= filled(&stage.constant_buffers) as u32;
            dirty.samplers |= filled(&stage.samplers) as u32;
            dirty.resources |= filled(&stage.resources);
        }
    }

    /// Stores `new` and marks `groups`, unless it is there already.
    #[inline]
    pub fn set<T: Clone + PartialEq>(&mut self, groups: Groups, slot: &mut Option<T>, new: Option<&T>) -> bool {
        let changed = slot.as_ref() != new;
        if changed {
            *slot = new.cloned();
            self.groups |= groups;
        }
        changed
    }
}

/// The numbers of the bits that are set.
#[inline]
pub(super) fn bits(mask: impl Into<u128>) -> impl Iterator<Item = usize> {
    let mut mask = mask.into();
    std::iter::from_fn(move || {
        let bit = (mask != 0).then(|| mask.trailing_zeros() as usize)?;
        mask &= mask - 1;
        Some(bit)
    })
}

#[inline]
pub(super) fn check_slots(start: u32, count: usize, slots: usize) -> Result<usize> {
    require!((start as usize).saturating_add(count) <= slots, "{count} slots from {start} on are not among {slots}");
    Ok(start as usize)
}

#[inline]
pub(super) fn check_binds(buffers: &[Option<&Buffer>], bind: BindFlags) -> Result<()> {
    for buffer in buffers.iter().flatten() {
        let flags = buffer.layout().bind;
        require!(flags.contains(bind), "a buffer needs {bind:?}, and has {flags:?}");
    }
    Ok(())
}
