//! Writes shaders to the folder of [`Options::shader_dump`](crate::Options::shader_dump).

use std::path::Path;

use crate::gpu::Adapter;

pub(super) fn file(folder: &Path, name: &str, bytes: &[u8]) {
    if let Err(error) = std::fs::create_dir_all(folder).and_then(|()| std::fs::write(folder.join(name), bytes)) {
        log::warn!("{name} could not be dumped to {}: {error}", folder.display());
    }
}

pub(super) fn wgsl(folder: &Path, name: &str, text: &str) {
    let hash = xxhash_rust::xxh3::xxh3_64(text.as_bytes()) as u32;
    file(folder, &format!("{name}-{hash:08x}.wgsl"), text.as_bytes());
}

/// The source of one of the engine's own modules. It is dumped too, for `cargo xtask fxc-check`.
pub(super) fn engine_source(adapter: &Adapter, text: String) -> wgpu::ShaderSource<'static> {
    if let Some(folder) = &adapter.options().shader_dump {
        wgsl(folder, "engine", &text);
    }
    wgpu::ShaderSource::Wgsl(text.into())
}
