//! The list of pipelines that an application has used, and its stored form.
//!
//! The stored form is a magic word, a fingerprint, a checksum, and then the shaders and keys in postcard's encoding.
//! It is only a cache: one from another release or another kind of adapter is stale, and is ignored like a damaged one.

use rustc_hash::{FxHashMap, FxHashSet};
use serde::{Deserialize, Serialize};
use xxhash_rust::xxh3::xxh3_64;

use super::{PipelineKey, Program};
use crate::gpu::{Capabilities, ShaderSource};

const MAGIC: &[u8; 8] = b"D3DWPIPE";
/// Goes up whenever the encoding of a key or of a shader's source changes.
const VERSION: u32 = 2;
/// A list stops growing here, so that neither memory nor the file is without bound.
const MOST_PIPELINES: usize = 16384;
const MOST_SHADER_BYTES: usize = 32 << 20;

#[derive(Default)]
pub(crate) struct Journal {
    list: List,
    known: FxHashSet<u64>,
    shader_bytes: usize,
    /// Whether it has grown since it was last stored.
    grown: bool,
}

#[derive(Default, Serialize, Deserialize)]
pub(crate) struct List {
    pub shaders: FxHashMap<u128, ShaderSource>,
    /// In the order of their first use, which is the best order to build them in.
    pub keys: Vec<PipelineKey>,
}

/// Why a stored list was ignored.
#[derive(Debug, PartialEq, Eq, thiserror::Error)]
pub(crate) enum Unusable {
    #[error("it is not a list of pipelines")]
    Foreign,
    #[error("another release or another kind of adapter wrote it")]
    Stale,
    #[error("it is damaged")]
    Damaged,
}

impl Journal {
    pub(super) fn note(&mut self, key: &PipelineKey, programs: [&Program; 2]) {
        // A shader that the engine made for itself has no source to store.
        if let [Some(vertex), Some(pixel)] = programs.map(|program| program.source.as_ref()) {
            self.grown |= self.add(key, [vertex, pixel]);
        }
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
        if !has_room || !self.known.insert(xxh3_64(&postcard::to_vec(key).unwrap_or_default())) {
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

    /// Writes the file if there is anything new. A reader sees the old file or the new one, never half of one.
    pub(super) fn store(&mut self, path: &std::path::Path, capabilities: &Capabilities) -> std::io::Result<()> {
        if !std::mem::take(&mut self.grown) {
            return Ok(());
        }
        path.parent().map_or(Ok(()), std::fs::create_dir_all)?;
        let unfinished = path.with_added_extension("new");
        std::fs::write(&unfinished, self.encode(capabilities))?;
        std::fs::rename(unfinished, path)
    }

    pub fn encode(&self, capabilities: &Capabilities) -> Vec<u8> {
        let body = postcard::to_vec(&self.list).unwrap_or_default();
        [MAGIC, &fingerprint(capabilities), &xxh3_64(&body).to_le_bytes(), &body[..]].concat()
    }
}

impl List {
    pub fn decode(bytes: &[u8], capabilities: &Capabilities) -> Result<Self, Unusable> {
        let rest = bytes.strip_prefix(MAGIC).ok_or(Unusable::Foreign)?;
        let (stored, rest) = rest.split_first_chunk().ok_or(Unusable::Damaged)?;
        if *stored != fingerprint(capabilities) {
            return Err(Unusable::Stale);
        }
        let (checksum, body) = rest.split_first_chunk().ok_or(Unusable::Damaged)?;
        if u64::from_le_bytes(*checksum) != xxh3_64(body) {
            return Err(Unusable::Damaged);
        }
        postcard::from_bytes(body).map_err(|_| Unusable::Damaged)
    }
}

/// Keys record which fallbacks were taken, so they fit only a device with the same abilities.
fn fingerprint(capabilities: &Capabilities) -> [u8; 8] {
    xxh3_64(format!("{VERSION} {} {capabilities:?}", env!("CARGO_PKG_VERSION")).as_bytes()).to_le_bytes()
}
