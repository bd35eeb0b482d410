//! The whole translation, for any variant, through every writer.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| d3d_shader_translate_fuzz::translate(bytes));
