//! What queries ask, and their answers.

use crate::d3d10::macros::{flags, numbered};

numbered! {
    /// What a query asks.
    enum QueryType as "D3D10_QUERY" {
        /// Whether the GPU has done everything before its end.
        #[doc(alias = "D3D10_QUERY_EVENT")]
        Event = 0,
        /// How many samples passed every test.
        #[doc(alias = "D3D10_QUERY_OCCLUSION")]
        Occlusion = 1,
        /// When the GPU reached its end.
        #[doc(alias = "D3D10_QUERY_TIMESTAMP")]
        Timestamp = 2,
        /// How to read the timestamps inside it.
        #[doc(alias = "D3D10_QUERY_TIMESTAMP_DISJOINT")]
        TimestampDisjoint = 3,
        /// How much work each stage did.
        #[doc(alias = "D3D10_QUERY_PIPELINE_STATISTICS")]
        PipelineStatistics = 4,
        /// Whether any sample passed every test.
        #[doc(alias = "D3D10_QUERY_OCCLUSION_PREDICATE")]
        OcclusionPredicate = 5,
        /// How many primitives stream output wrote.
        #[doc(alias = "D3D10_QUERY_SO_STATISTICS")]
        SoStatistics = 6,
        /// Whether stream output ran out of room.
        #[doc(alias = "D3D10_QUERY_SO_OVERFLOW_PREDICATE")]
        SoOverflowPredicate = 7,
    }
}

impl QueryType {
    /// Whether its result is true or false, and so can decide whether work is done.
    pub fn is_predicate(self) -> bool {
        matches!(self, Self::OcclusionPredicate | Self::SoOverflowPredicate)
    }
}

flags! {
    /// The options of a query.
    struct QueryMiscFlags as "D3D10_QUERY_MISC_FLAG" {
        /// Work may go ahead when the result of this occlusion predicate is not there yet.
        #[doc(alias = "D3D10_QUERY_MISC_PREDICATEHINT")]
        const PREDICATE_HINT = 1;
    }

    /// The options of asking for a result.
    struct GetDataFlags as "D3D10_ASYNC_GETDATA_FLAG" {
        /// Submits nothing, so the result may never come.
        #[doc(alias = "D3D10_ASYNC_GETDATA_DONOTFLUSH")]
        const DO_NOT_FLUSH = 1;
    }
}

/// Describes a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(alias = "D3D10_QUERY_DESC")]
pub struct QueryDesc {
    /// What it asks.
    pub query: QueryType,
    /// Its options.
    pub misc_flags: QueryMiscFlags,
}

impl From<QueryType> for QueryDesc {
    fn from(query: QueryType) -> Self {
        Self { query, misc_flags: QueryMiscFlags::empty() }
    }
}

/// The result of a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum QueryData {
    /// The GPU has got there.
    Event,
    /// The samples that passed.
    Occlusion(u64),
    /// The time, in ticks.
    Timestamp(u64),
    /// How to read timestamps.
    TimestampDisjoint {
        /// The ticks in a second.
        frequency: u64,
        /// Whether the timestamps are useless.
        disjoint: bool,
    },
    /// The work of each stage.
    PipelineStatistics(PipelineStatistics),
    /// Of either predicate.
    Predicate(bool),
    /// The work of stream output.
    SoStatistics {
        /// The primitives that were written.
        num_primitives_written: u64,
        /// Those that would have been, given room.
        primitives_storage_needed: u64,
    },
}

/// The work of each stage. WebGPU counts none of it, so some figures stand in for others.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
#[doc(alias = "D3D10_QUERY_DATA_PIPELINE_STATISTICS")]
#[repr(C)]
pub struct PipelineStatistics {
    /// The vertices or indices drawn.
    pub ia_vertices: u64,
    /// The primitives that they make, as if no strip were cut.
    pub ia_primitives: u64,
    /// The same as `ia_vertices`.
    pub vs_invocations: u64,
    /// The primitives that went into a geometry shader.
    pub gs_invocations: u64,
    /// The primitives that came out of one.
    pub gs_primitives: u64,
    /// The primitives that went on to the rasteriser, or would have.
    pub c_invocations: u64,
    /// The same as `c_invocations`.
    pub c_primitives: u64,
    /// The samples that passed every test, if any draw had a pixel shader.
    pub ps_invocations: u64,
}

impl PipelineStatistics {
    pub(super) fn combine(self, other: Self, operation: fn(u64, u64) -> u64) -> Self {
        let [left, right]: [[u64; 8]; 2] = bytemuck::cast([self, other]);
        bytemuck::cast::<[u64; 8], _>(std::array::from_fn(|index| operation(left[index], right[index])))
    }
}
