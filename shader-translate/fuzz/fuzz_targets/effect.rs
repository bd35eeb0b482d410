//! The decoders of effects, constant tables and preshaders.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| d3d_shader_translate_fuzz::effect(bytes));
