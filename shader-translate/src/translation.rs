//! The result of translating a shader.

use crate::Error;
use crate::layout::Layout;

/// A validated naga module with one entry point, `main`.
#[derive(Debug)]
#[non_exhaustive]
pub struct Translation {
    /// The module.
    pub module: naga::Module,
    /// What naga's validator found, which its writers need.
    pub info: naga::valid::ModuleInfo,
    /// What the module binds.
    pub layout: Layout,
    /// For a pixel shader, what to translate its vertex shader for.
    pub linkage: Linkage,
}

/// The varyings that a translated pixel shader reads.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Linkage {}

impl Translation {
    /// The module as WGSL that browsers accept.
    pub fn wgsl(&self) -> Result<String, Error> {
        let text = naga::back::wgsl::write_string(&self.module, &self.info, naga::back::wgsl::WriterFlags::empty())
            .map_err(|error| Error::Internal(error.to_string()))?;
        // Direct3D allows a sample inside a varying branch, and naga's writer emits no such directive.
        Ok(format!("diagnostic(off, derivative_uniformity);\n{text}"))
    }
}
