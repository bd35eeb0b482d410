//! Decodes the bytecode that an application hands in.

use d3d_shader_translate::Shader;

/// Fails with the cause.
pub(crate) fn parse(bytecode: &[u8]) -> Result<Shader, String> {
    Shader::parse(bytecode).map_err(|error| explain(bytecode, &error))
}

/// Why `bytecode` was refused. The usual reason is that it is none.
pub(crate) fn explain(bytecode: &[u8], error: &d3d_shader_translate::Error) -> String {
    let start = &bytecode[..bytecode.len().min(32)];
    let has_byte_order_mark = [&b"\xEF\xBB\xBF"[..], b"\xFF\xFE"].iter().any(|mark| start.starts_with(mark));
    let is_text = start.len() > 4 && start.iter().all(|byte| *byte >= b' ' || byte.is_ascii_whitespace());
    if is_text || has_byte_order_mark {
        "this is text, not bytecode: compile the HLSL or assembly first, such as with fxc".to_owned()
    } else {
        format!("the bytecode is refused: {error}")
    }
}
