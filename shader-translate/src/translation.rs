//! The result of translating a shader.

use crate::layout::Layout;
use crate::{Error, Linkage};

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

impl Translation {
    /// The module as WGSL that browsers accept.
    pub fn wgsl(&self) -> Result<String, Error> {
        let mut text = naga::back::wgsl::write_string(&self.module, &self.info, naga::back::wgsl::WriterFlags::empty())
            .map_err(|error| Error::Internal(error.to_string()))?;
        // Direct3D allows a sample inside a varying branch, and naga's writer emits no such directive.
        let enables = text.split_inclusive('\n').take_while(|line| line.starts_with("enable ")).map(str::len).sum();
        text.insert_str(enables, "diagnostic(off, derivative_uniformity);\n");
        Ok(text)
    }
}
