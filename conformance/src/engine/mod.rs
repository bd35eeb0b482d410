//! What all devices share: merging, renaming, threads and the application's own wgpu objects.
