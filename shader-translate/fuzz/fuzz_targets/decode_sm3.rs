//! The decoder of shader models 1 to 3.
#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    if !bytes.starts_with(b"DXBC") {
        d3d_shader_translate_fuzz::decode(bytes);
    }
});
