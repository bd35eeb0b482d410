//! The list of pipelines that an application has used, and its stored form.
//!
//! The stored form is a magic word, the format's number, a checksum, and then the shaders and keys in postcard's
//! encoding. Users ship these files, so every format stays readable: `conformance/saved/` has files of each.

mod format_2;

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use super::ShaderSource;
use super::key::PipelineKey;

const MAGIC: &[u8; 8] = b"D3DWLIST";
/// Goes up whenever the encoding of a key or of a shader's source changes.
const FORMAT: u64 = 3;
/// A list stops growing here, so that neither memory nor the file is without bound.
const MOST_PIPELINES: usize = 16384;
const MOST_SHADER_BYTES: usize = 32 << 20;

#[derive(Default)]
pub(super) struct Journal {
    list: List,
    known: FxHashSet<u64>,
    shader_bytes: usize,
    /// Whether it has grown since it was last stored.
    pub grown: bool,
}

#[derive(Default, Serialize, Deserialize)]
pub(super) struct List {
    pub shaders: BTreeMap<u128, ShaderSource>,
    /// In the order of their first use, which is the best order to build them in.
    pub keys: Vec<PipelineKey>,
}

/// Why a stored list was ignored.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(super) enum Unusable {
    #[error("it is not a list of pipelines")]
    Foreign,
    #[error("a later release wrote it, in format {0}")]
    Later(u64),
    #[error("it is damaged")]
    Damaged,
}

impl Journal {
    pub fn note(&mut self, key: &PipelineKey, sources: [&ShaderSource; 2]) {
        self.grown |= self.add(key, sources);
    }

    pub fn include(&mut self, list: &List) {
        for key in &list.keys {
            if let [Some(vertex), Some(pixel)] = key.shaders.map(|hash| list.shaders.get(&hash)) {
                self.add(key, [vertex, pixel]);
            }
        }
    }

    fn add(&mut self, key: &PipelineKey, sources: [&ShaderSource; 2]) -> bool {
        let has_room = self.list.keys.len() < MOST_PIPELINES && self.shader_bytes < MOST_SHADER_BYTES;
        if !has_room || !self.known.insert(key.fingerprint()) {
            return false;
        }
        for (hash, source) in key.shaders.into_iter().zip(sources) {
            self.list.shaders.entry(hash).or_insert_with(|| {
                self.shader_bytes += source.bytecode().map_or(0, <[u8]>::len);
                source.clone()
            });
        }
        self.list.keys.push(key.clone());
        true
    }

    pub fn encode(&self) -> Vec<u8> {
        let body = postcard::to_vec(&self.list).unwrap_or_default();
        [MAGIC, &FORMAT.to_le_bytes(), &xxh3_64(&body).to_le_bytes(), &body[..]].concat()
    }
}

impl List {
    pub fn decode(bytes: &[u8]) -> Result<Self, Unusable> {
        let (magic, rest) = bytes.split_first_chunk().ok_or(Unusable::Foreign)?;
        if magic != MAGIC && magic != format_2::MAGIC {
            return Err(Unusable::Foreign);
        }
        let (header, body) = rest.split_first_chunk::<16>().ok_or(Unusable::Damaged)?;
        let [format, checksum] = bytemuck::cast::<_, [[u8; 8]; 2]>(*header).map(u64::from_le_bytes);
        match format {
            _ if checksum != xxh3_64(body) => Err(Unusable::Damaged),
            // Format 2 has a fingerprint of the adapter where the number is.
            _ if magic == format_2::MAGIC => format_2::decode(body).ok_or(Unusable::Damaged),
            FORMAT => postcard::from_bytes(body).map_err(|_| Unusable::Damaged),
            ..FORMAT => Err(Unusable::Damaged),
            later => Err(Unusable::Later(later)),
        }
    }
}
