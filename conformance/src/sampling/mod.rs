//! Filtering, addressing and levels of detail. Baseline mode filters 32-bit floats in the shader, and every mode
//! does borders, mirroring once and the LOD bias there.

mod legacy;
mod model;
mod modern;
