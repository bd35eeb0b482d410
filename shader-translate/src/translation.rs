//! The result of translating a shader.

use crate::build::product::GREATEST_FACTOR;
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
    /// How deeply the module's blocks nest.
    pub(crate) nesting: usize,
    /// The constant table, as comments.
    pub(crate) heading: String,
}

impl Translation {
    /// The module as WGSL that browsers accept. With direct constants, it opens with the constant table.
    ///
    /// # Errors
    /// [`Error::Internal`] if naga cannot write the module.
    pub fn wgsl(&self) -> Result<String, Error> {
        let mut text = with_stack_for(self.nesting, || {
            naga::back::wgsl::write_string(&self.module, &self.info, naga::back::wgsl::WriterFlags::empty())
                .map_err(|error| Error::Internal(error.to_string()))
        })?;
        // Direct3D allows a sample inside a varying branch, and naga's writer emits no such directive.
        let enables = text.split_inclusive('\n').take_while(|line| line.starts_with("enable ")).map(str::len).sum();
        text.insert_str(enables, "diagnostic(off, derivative_uniformity);\n");
        // naga writes all 39 digits, and every guard of a product has this number twice.
        Ok(self.heading.clone() + &text.replace(&format!("{GREATEST_FACTOR}f"), &format!("{GREATEST_FACTOR:e}f")))
    }
}

/// Runs a pass of naga's over blocks that nest this deeply. Unoptimised, it takes about 40 KB of stack a level,
/// so a deep module gets a thread of its own where there are threads.
pub(crate) fn with_stack_for<T: Send>(nesting: usize, pass: impl Fn() -> T + Sync) -> T {
    if nesting <= 12 || cfg!(target_family = "wasm") {
        return pass();
    }
    std::thread::scope(|scope| {
        match std::thread::Builder::new().stack_size((nesting + 16) << 17).spawn_scoped(scope, &pass) {
            Ok(thread) => thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)),
            Err(_) => pass(),
        }
    })
}
