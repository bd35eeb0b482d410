//! Counts of the work that a device has given to wgpu.

macro_rules! statistics {
    ($($(#[$doc:meta])* $name:ident,)*) => {
        /// Counts of the work that a device has given to wgpu.
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct Statistics {
            $($(#[$doc])* pub $name: u64,)*
        }

        impl Statistics {
            /// What was added after `earlier` was taken.
            pub fn since(&self, earlier: &Self) -> Self {
                Self { $($name: self.$name.saturating_sub(earlier.$name),)* }
            }
        }
    };
}

statistics! {
    /// Direct3D draws.
    draws,
    /// Draws that joined the one before them.
    merged_draws,
    /// Draws that could not be carried out; the log says why.
    dropped_draws,
    /// Draws that [`skip_unready_draws`](crate::Options::skip_unready_draws) left out.
    unready_draws,
    /// Render passes.
    passes,
    /// The pixels that passes loaded, once for each attachment: what a tile-based GPU reads into its tiles.
    pixels_loaded,
    /// The pixels that passes stored or resolved, once for each attachment.
    pixels_stored,
    /// The pixels copied from one texture to another.
    pixels_copied,
    /// Submissions to the queue.
    submissions,
    /// Pipelines that were not ready for their first draw.
    pipelines_built,
    /// Bind groups created.
    bind_groups_created,
    /// wgpu buffers created.
    buffers_created,
    /// Bytes of constants, geometry and texels sent to the GPU.
    bytes_uploaded,
    /// Errors that wgpu raised; the log has their text. Not counted on a device that the application handed in.
    backend_errors,
}
