// Copies sample by sample. The argument is the way to the source texel: two 15-bit numbers, biased by 2^14.

fn source_sample(corner: Corner, sample: u32) -> vec4<Scalar> {
    let shift = vec2i(vec2u(corner.argument & 0x7FFFu, corner.argument >> 15u)) - 0x4000;
    return fetch(vec3i(vec2i(corner.position.xy) + shift, 0), sample);
}

@fragment
fn exact_color(corner: Corner, @builtin(sample_index) sample: u32) -> @location(0) vec4<Scalar> {
    return source_sample(corner, sample);
}

@fragment
fn exact_depth(corner: Corner, @builtin(sample_index) sample: u32) -> @builtin(frag_depth) f32 {
    return f32(source_sample(corner, sample).x);
}

// A shader cannot write stencil, so each bit is a draw of its own that discards where the bit is clear.
@fragment
fn exact_stencil(corner: Corner, @builtin(sample_index) sample: u32) {
    if (u32(source_sample(corner, sample).x) & STENCIL_BIT) == 0u {
        discard;
    }
}
