//! The preprocessor and the assembler.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| d3d_shader_translate_fuzz::assemble(bytes));
