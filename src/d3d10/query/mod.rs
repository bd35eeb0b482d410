//! Queries and predicates.

mod types;

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, Ordering};

use parking_lot::Mutex;
use smallvec::SmallVec;
pub use types::{GetDataFlags, PipelineStatistics, QueryData, QueryDesc, QueryMiscFlags, QueryType};

use super::macros::{handle, require};
use super::{DeviceHandle, engine_error};
use crate::gpu::{Count, Counter, Gpu, Readback};
use crate::{Error, HResult, Result, UserData};

/// The engine's timestamps are nanoseconds.
const TIMESTAMP_FREQUENCY: u64 = 1_000_000_000;

/// What the device counts from the arguments of draws, while a query of pipeline statistics wants it.
#[derive(Default)]
pub(super) struct Tally {
    listeners: AtomicU32,
    /// `ps_invocations` counts the draws that had a pixel shader.
    totals: Mutex<PipelineStatistics>,
}

impl Tally {
    #[inline]
    pub fn is_wanted(&self) -> bool {
        self.listeners.load(Ordering::Relaxed) > 0
    }

    pub fn add(&self, draw: PipelineStatistics) {
        let mut totals = self.totals.lock();
        *totals = totals.combine(draw, u64::wrapping_add);
    }
}

pub(super) struct Inner {
    gpu: Gpu,
    tally: Arc<Tally>,
    desc: QueryDesc,
    state: Mutex<State>,
    user_data: UserData,
}

enum State {
    New,
    Building(SmallVec<Count, 2>, PipelineStatistics),
    Issued(Issue),
}

#[derive(Clone)]
struct Issue {
    readbacks: SmallVec<Readback, 2>,
    tally: PipelineStatistics,
}

handle! {
    /// A question to the GPU. Those of the two predicate types can also be given to `set_predication`.
    #[doc(alias = "ID3D10Predicate", alias = "ID3D10Asynchronous")]
    Query(Inner) as "ID3D10Query"
}

impl Inner {
    fn begin(&self) -> State {
        let counters: &[Counter] = match self.desc.query {
            QueryType::Occlusion => &[Counter::Samples],
            QueryType::OcclusionPredicate => &[Counter::AnySamples],
            QueryType::SoStatistics | QueryType::SoOverflowPredicate => &[Counter::StreamOutput],
            QueryType::PipelineStatistics => {
                self.tally.listeners.fetch_add(1, Ordering::Relaxed);
                &[Counter::Samples, Counter::StreamOutput]
            }
            QueryType::Event | QueryType::Timestamp | QueryType::TimestampDisjoint => &[],
        };
        let mut recorder = self.gpu.record();
        State::Building(
            counters.iter().map(|counter| recorder.begin_count(*counter)).collect(),
            *self.tally.totals.lock(),
        )
    }

    /// Ends a query that has begun.
    fn end(&self, state: State) -> State {
        let State::Building(counts, earlier) = state else { return state };
        if self.desc.query == QueryType::PipelineStatistics {
            self.tally.listeners.fetch_sub(1, Ordering::Relaxed);
        }
        let tally = self.tally.totals.lock().combine(earlier, u64::wrapping_sub);
        let mut recorder = self.gpu.record();
        let mut readbacks: SmallVec<_, _> = counts.into_iter().map(|count| recorder.end_count(count)).collect();
        match self.desc.query {
            QueryType::Timestamp => readbacks.push(recorder.timestamp()),
            QueryType::Event | QueryType::TimestampDisjoint => readbacks.push(recorder.fence()),
            _ => {}
        }
        State::Issued(Issue { readbacks, tally })
    }

    fn issue(&self) -> Result<Issue> {
        match &*self.state.lock() {
            State::Issued(issue) => Ok(issue.clone()),
            _ => Err(Error::new(HResult::DXGI_ERROR_INVALID_CALL, "the query has not ended")),
        }
    }
}

impl Drop for Inner {
    fn drop(&mut self) {
        let state = std::mem::replace(self.state.get_mut(), State::New);
        self.end(state);
    }
}

impl Query {
    /// Its description.
    #[doc(alias = "GetDesc")]
    pub fn get_desc(&self) -> QueryDesc {
        self.0.desc
    }

    /// Starts counting anew. Events and timestamps have no beginning.
    #[doc(alias = "Begin")]
    pub fn begin(&self) {
        if matches!(self.0.desc.query, QueryType::Event | QueryType::Timestamp) {
            return log::warn!("Begin is dropped: a query of type {:?} only ends", self.0.desc.query);
        }
        let mut state = self.0.state.lock();
        self.0.end(std::mem::replace(&mut state, State::New));
        *state = self.0.begin();
    }

    /// Ends the query. One that has not begun counts nothing.
    #[doc(alias = "End")]
    pub fn end(&self) {
        let mut state = self.0.state.lock();
        *state = self.0.end(match std::mem::replace(&mut *state, State::New) {
            building @ State::Building(..) => building,
            _ => self.0.begin(),
        });
    }

    /// The result, or `None` (Direct3D's `S_FALSE`) while the GPU has yet to deliver it. It never waits.
    ///
    /// # Errors
    /// `DXGI_ERROR_INVALID_CALL` unless the query has ended. `DXGI_ERROR_DEVICE_REMOVED` if the device is lost.
    #[doc(alias = "GetData")]
    pub fn get_data(&self, flags: GetDataFlags) -> Result<Option<QueryData>> {
        let Issue { readbacks, tally } = self.0.issue()?;
        let mut numbers = SmallVec::<u64, 8>::new();
        for readback in &readbacks {
            let result = if flags.contains(GetDataFlags::DO_NOT_FLUSH) { readback.peek() } else { readback.poll() };
            let Some(bytes) = result.transpose().map_err(engine_error)? else { return Ok(None) };
            numbers.extend(bytes.as_chunks().0.iter().map(|bytes| u64::from_le_bytes(*bytes)));
        }
        let number = |index: usize| numbers.get(index).copied().unwrap_or(0);
        Ok(Some(match self.0.desc.query {
            QueryType::Event => QueryData::Event,
            QueryType::Occlusion => QueryData::Occlusion(number(0)),
            QueryType::Timestamp => QueryData::Timestamp(number(0)),
            QueryType::TimestampDisjoint => {
                QueryData::TimestampDisjoint { frequency: TIMESTAMP_FREQUENCY, disjoint: false }
            }
            QueryType::OcclusionPredicate => QueryData::Predicate(number(0) > 0),
            QueryType::SoStatistics => {
                QueryData::SoStatistics { num_primitives_written: number(0), primitives_storage_needed: number(1) }
            }
            QueryType::SoOverflowPredicate => QueryData::Predicate(number(1) > number(0)),
            QueryType::PipelineStatistics => {
                let [samples, _, _, gs_invocations, gs_primitives, vertices, primitives] = std::array::from_fn(number);
                let rasterized =
                    tally.c_invocations.wrapping_add(gs_primitives + if gs_invocations == 0 { primitives } else { 0 });
                QueryData::PipelineStatistics(PipelineStatistics {
                    ia_vertices: tally.ia_vertices.wrapping_add(vertices),
                    ia_primitives: tally.ia_primitives.wrapping_add(primitives),
                    vs_invocations: tally.ia_vertices.wrapping_add(vertices),
                    gs_invocations,
                    gs_primitives,
                    c_invocations: rasterized,
                    c_primitives: rasterized,
                    ps_invocations: if tally.ps_invocations > 0 { samples } else { 0 },
                })
            }
        }))
    }

    /// The result, once the GPU has delivered it.
    ///
    /// # Errors
    /// Those of `get_data`.
    pub async fn get_data_async(&self) -> Result<QueryData> {
        loop {
            if let Some(data) = self.get_data(GetDataFlags::empty())? {
                return Ok(data);
            }
            for readback in self.0.issue()?.readbacks {
                readback.ready().await.map_err(engine_error)?;
            }
        }
    }

    /// A predicate's value. It is waited for unless it is a hint, or this is a page that cannot wait.
    pub(super) fn predicate(&self) -> Option<bool> {
        let data = match self.0.desc.misc_flags.contains(QueryMiscFlags::PREDICATE_HINT) {
            true => self.get_data(GetDataFlags::DO_NOT_FLUSH).ok()?,
            false => match crate::wait::block_on(self.get_data_async()) {
                Some(data) => data.ok(),
                None => self.get_data(GetDataFlags::empty()).ok()?,
            },
        };
        data.map(|data| data == QueryData::Predicate(true))
    }
}

impl DeviceHandle {
    /// Creates a query of any type.
    ///
    /// # Errors
    /// `E_INVALIDARG` for flags that its type cannot have.
    #[doc(alias = "CreateQuery")]
    pub fn create_query(&self, desc: &QueryDesc) -> Result<Query> {
        let hint = desc.misc_flags == QueryMiscFlags::PREDICATE_HINT && desc.query == QueryType::OcclusionPredicate;
        require!(
            desc.misc_flags.is_empty() || hint,
            "a query of type {:?} cannot have {:?}",
            desc.query,
            desc.misc_flags
        );
        Ok(Query(Arc::new(Inner {
            gpu: self.gpu().clone(),
            tally: Arc::clone(&self.0.tally),
            desc: *desc,
            state: Mutex::new(State::New),
            user_data: UserData::default(),
        })))
    }

    /// Creates a query of one of the two predicate types.
    ///
    /// # Errors
    /// `E_INVALIDARG` for any other type, and for flags that its type cannot have.
    #[doc(alias = "CreatePredicate")]
    pub fn create_predicate(&self, desc: &QueryDesc) -> Result<Query> {
        require!(desc.query.is_predicate(), "{:?} is not a predicate", desc.query);
        self.create_query(desc)
    }
}
