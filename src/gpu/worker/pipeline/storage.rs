//! The files of `Options::pipeline_file`: the list, and beside it the driver's own cache.

use std::path::{Path, PathBuf};
use std::sync::atomic::Ordering;

use parking_lot::Mutex;

use super::Factory;
use crate::gpu::Adapter;
use crate::gpu::saved::Journal;

/// A driver's cache fits only that driver, so its name tells which.
fn cache_path(adapter: &Adapter) -> Option<PathBuf> {
    let driver = wgpu::util::pipeline_cache_key(adapter.info())?;
    Some(adapter.options().pipeline_file.as_ref()?.with_added_extension(driver))
}

pub(super) fn open_driver_cache(adapter: &Adapter, device: &wgpu::Device) -> Option<wgpu::PipelineCache> {
    let create = adapter.options().create_pipeline_cache?;
    let path = cache_path(adapter).filter(|_| adapter.capabilities().has(wgpu::Features::PIPELINE_CACHE))?;
    // wgpu checks the header alone, and a driver may crash on damaged data.
    let stored = std::fs::read(path).unwrap_or_default();
    let data = stored.split_last_chunk().filter(|(data, sum)| **sum == checksum(data)).map(|(data, _)| data);
    Some(create(device, data))
}

/// Writes whichever has grown.
pub(super) fn store(factory: &Factory, journal: &Mutex<Journal>) {
    let Some(path) = &factory.adapter.options().pipeline_file else { return };
    let mut journal = journal.lock();
    let list = std::mem::take(&mut journal.grown).then(|| journal.encode());
    drop(journal);
    list.into_iter().for_each(|list| replace(path, &list));
    let cache = factory.driver_cache.as_ref().filter(|_| factory.has_compiled.swap(false, Ordering::Relaxed));
    if let Some((data, path)) = cache.and_then(wgpu::PipelineCache::get_data).zip(cache_path(&factory.adapter)) {
        replace(&path, &[&data[..], &checksum(&data)].concat());
    }
}

fn checksum(data: &[u8]) -> [u8; 8] {
    xxhash_rust::xxh3::xxh3_64(data).to_le_bytes()
}

/// A reader sees the old file or the new one, never half of one.
fn replace(path: &Path, bytes: &[u8]) {
    let unfinished = path.with_added_extension("new");
    let written = (path.parent().map_or(Ok(()), std::fs::create_dir_all))
        .and_then(|()| std::fs::write(&unfinished, bytes))
        .and_then(|()| std::fs::rename(&unfinished, path));
    if let Err(error) = written {
        log::warn!("the pipelines could not be saved to {}: {error}", path.display());
    }
}
