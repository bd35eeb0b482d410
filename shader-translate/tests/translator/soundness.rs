//! What must hold of every translation. The fuzzer checks the same.

use std::error::Error;

use d3d_shader_translate::Translation;
use d3d_shader_translate::naga::front::wgsl;
use d3d_shader_translate::naga::valid::{Capabilities, ValidationFlags, Validator};

use crate::writers;

/// Checks that the WGSL parses back into a valid module, and that naga's other writers take the translation.
pub fn check(translation: &Translation) -> Result<(), Box<dyn Error>> {
    let text = translation.wgsl()?;
    let module = wgsl::parse_str(&text).map_err(|error| error.emit_to_string(&text))?;
    let mut validator = Validator::new(ValidationFlags::all(), Capabilities::all());
    validator.validate(&module).map_err(|error| error.emit_to_string(&text))?;
    writers::spirv(translation)?;
    writers::msl(translation)?;
    writers::hlsl(translation)?;
    Ok(())
}
