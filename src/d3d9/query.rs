//! Event, occlusion and timestamp queries.

use std::sync::Arc;

use parking_lot::Mutex;

use super::error::{from_engine, refusal, require};
use super::types::objects;
use super::{DeviceHandle, GetDataFlags, IssueFlags, QueryType};
use crate::gpu::{Count, Counter, Readback};
use crate::{Result, UserData};

/// Timestamps are in nanoseconds.
const TICKS_A_SECOND: u64 = 1_000_000_000;
/// What Windows gives for a query that was never issued.
const UNISSUED: u64 = u64::from_le_bytes([0xDD; 8]);

/// A question to the GPU, answered later.
#[derive(Clone)]
#[doc(alias = "IDirect3DQuery9")]
pub struct Query(Arc<Inner>);

struct Inner {
    query_type: QueryType,
    phase: Mutex<Phase>,
    device: DeviceHandle,
    user_data: UserData,
}

#[derive(Default)]
enum Phase {
    #[default]
    New,
    Building(Option<Count>),
    Issued(Readback),
}

/// The answer of a query.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum QueryData {
    /// The GPU has done everything before the query.
    Event,
    /// The samples that passed every test.
    Occlusion(u32),
    /// The time, in ticks.
    Timestamp(u64),
    /// Whether the timestamps in between cannot be compared.
    TimestampDisjoint(bool),
    /// The ticks in a second.
    TimestampFreq(u64),
}

objects!(Query);

impl DeviceHandle {
    /// Makes an event, occlusion or timestamp query. Other types are not available.
    ///
    /// # Errors
    /// `D3DERR_NOTAVAILABLE` for a type that the device lacks.
    #[doc(alias = "CreateQuery")]
    pub fn create_query(&self, query_type: QueryType) -> Result<Query> {
        if !(QueryType::Event.0..=QueryType::TimestampFreq.0).contains(&query_type.0) {
            return Err(refusal!(D3DERR_NOTAVAILABLE, "there are no {query_type:?} queries"));
        }
        let (device, user_data) = (self.clone(), UserData::default());
        Ok(Query(Arc::new(Inner { query_type, phase: Mutex::default(), device, user_data })))
    }
}

impl Query {
    /// The type that it was made with.
    #[doc(alias = "GetType")]
    pub fn get_type(&self) -> QueryType {
        self.0.query_type
    }

    /// The bytes of its answer in C.
    #[doc(alias = "GetDataSize")]
    pub fn get_data_size(&self) -> u32 {
        if matches!(self.0.query_type, QueryType::Timestamp | QueryType::TimestampFreq) { 8 } else { 4 }
    }

    /// Begins or ends it. Beginning again starts over, and an end alone measures nothing.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` unless the flags are one of `BEGIN` and `END`.
    #[doc(alias = "Issue")]
    pub fn issue(&self, flags: IssueFlags) -> Result<()> {
        require!(flags == IssueFlags::BEGIN || flags == IssueFlags::END, "{flags:?} is neither BEGIN nor END");
        let query_type = self.0.query_type;
        let has_begin = matches!(query_type, QueryType::Occlusion | QueryType::TimestampDisjoint);
        if flags == IssueFlags::BEGIN && !has_begin {
            return Ok(());
        }
        let mut phase = self.0.phase.lock();
        let running = phase.take_count();
        let mut recorder = self.0.device.gpu().record();
        let ended = running.map(|count| recorder.end_count(count));
        *phase = match query_type {
            _ if flags == IssueFlags::BEGIN => {
                Phase::Building((query_type == QueryType::Occlusion).then(|| recorder.begin_count(Counter::Samples)))
            }
            QueryType::Timestamp => Phase::Issued(recorder.timestamp()),
            _ => Phase::Issued(ended.unwrap_or_else(|| recorder.fence())),
        };
        Ok(())
    }

    /// The answer, or `None` while it is not there. This never blocks.
    ///
    /// # Errors
    /// `D3DERR_DEVICELOST` while the device is lost.
    #[doc(alias = "GetData")]
    pub fn get_data(&self, flags: GetDataFlags) -> Result<Option<QueryData>> {
        Ok(self.poll(flags)?.map(|number| self.data(number)))
    }

    /// Waits for the answer. The query must not be between its begin and its end.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if it has begun and not ended. `D3DERR_DEVICELOST` while the device is lost.
    pub async fn get_data_async(&self) -> Result<QueryData> {
        let issued = self.0.phase.lock().readback();
        if let Some(readback) = issued {
            readback.ready().await.map_err(from_engine)?;
        }
        let data = self.get_data(GetDataFlags::FLUSH)?;
        data.ok_or_else(|| refusal!(D3DERR_INVALIDCALL, "the query has begun and not ended"))
    }

    /// Writes as much of the answer as fits, in C's layout. `false` is `S_FALSE`: it is not there yet.
    ///
    /// # Errors
    /// `D3DERR_DEVICELOST` while the device is lost.
    pub fn get_data_raw(&self, data: &mut [u8], flags: GetDataFlags) -> Result<bool> {
        let Some(number) = self.poll(flags)? else { return Ok(false) };
        // Drivers keep occlusion counts in 64 bits, and copy them all if there is room.
        let size = if self.0.query_type == QueryType::Occlusion { 8 } else { self.get_data_size() as usize };
        data.iter_mut().zip(&number.to_le_bytes()[..size]).for_each(|(to, byte)| *to = *byte);
        Ok(true)
    }

    fn poll(&self, flags: GetDataFlags) -> Result<Option<u64>> {
        let query_type = self.0.query_type;
        let readback = match &*self.0.phase.lock() {
            Phase::New => return Ok(Some(if query_type == QueryType::Event { 1 } else { UNISSUED })),
            Phase::Building(_) => return Ok(None),
            Phase::Issued(readback) => readback.clone(),
        };
        let result = if flags.contains(GetDataFlags::FLUSH) { readback.poll() } else { readback.peek() };
        let Some(bytes) = result.transpose().map_err(from_engine)? else { return Ok(None) };
        let measured = bytes.first_chunk().map_or(0, |bytes| u64::from_le_bytes(*bytes));
        Ok(Some(match query_type {
            QueryType::Event => 1,
            QueryType::Occlusion => measured.min(u32::MAX.into()),
            QueryType::TimestampFreq => TICKS_A_SECOND,
            _ => measured,
        }))
    }

    fn data(&self, number: u64) -> QueryData {
        match self.0.query_type {
            QueryType::Occlusion => QueryData::Occlusion(number as u32),
            QueryType::Timestamp => QueryData::Timestamp(number),
            QueryType::TimestampDisjoint => QueryData::TimestampDisjoint(number != 0),
            QueryType::TimestampFreq => QueryData::TimestampFreq(number),
            _ => QueryData::Event,
        }
    }
}

impl Phase {
    fn take_count(&mut self) -> Option<Count> {
        if let Self::Building(count) = std::mem::take(self) { count } else { None }
    }

    fn readback(&self) -> Option<Readback> {
        if let Self::Issued(readback) = self { Some(readback.clone()) } else { None }
    }
}

impl Drop for Inner {
    fn drop(&mut self) {
        if let Some(count) = self.phase.get_mut().take_count() {
            self.device.gpu().record().end_count(count);
        }
    }
}
