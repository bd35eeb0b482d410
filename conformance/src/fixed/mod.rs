//! Fixed-function vertex and pixel processing.

mod coordinates;
mod fog;
mod lighting;
mod points;
mod process;
pub(crate) mod scene;
mod stages;
mod transforms;
