// Counts the pixels that pass the depth test. The test is made here, since atomics also run for pixels that the
// hardware's test then rejects.

// `Constant::Draw`, with the slot in w.
@group(0) @binding(1) var<uniform> draw: vec4u;
@group(2) @binding(0) var depth: texture_2d<f32>;
// Two words a slot, of which the high one stays zero.
@group(2) @binding(1) var<storage, read_write> totals: array<atomic<u32>>;

@fragment
fn main(@builtin(position) position: vec4f) {
    let stored = textureLoad(depth, vec2i(position.xy), 0).x;
    let difference = position.z - stored;
    // A depth that would be stored as the same step is equal. Reading a step as a float has rounded it.
    let is_equal = abs(difference) <= select(0.0, HALF_STEP + stored * 0x1p-24f, HALF_STEP > 0.0);
    if select(select(GREATER, LESS, difference < 0.0), EQUAL, is_equal) {
        atomicAdd(&totals[2u * draw.w], 1u);
    }
}
