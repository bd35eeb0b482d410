@group(0) @binding(0) var<uniform> first_slot: vec4u;
// Two words a slot, of which the high one stays zero.
@group(0) @binding(2) var<storage, read_write> totals: array<atomic<u32>>;

const ROWS = 16;

// Adds up each channel of a target in which blending counted how often each sample passed.
@compute @workgroup_size(64)
fn count(@builtin(global_invocation_id) id: vec3u) {
    let size = source_size();
    var sums = vec4u();
    if i32(id.x) < size.x {
        for (var y = i32(id.y) * ROWS; y < min(size.y, i32(id.y + 1u) * ROWS); y++) {
            for (var sample = 0u; sample < source_samples(); sample++) {
                sums += vec4u(fetch(vec3i(i32(id.x), y, 0), sample) * AVERAGED);
            }
        }
    }
    for (var channel = 0u; channel < 4u; channel++) {
        if sums[channel] != 0u {
            atomicAdd(&totals[2u * (first_slot.x + channel)], sums[channel]);
        }
    }
}
