@group(0) @binding(2) var<storage, read_write> total: atomic<u32>;

const ROWS = 16;

// Adds up a target in which blending counted how often each sample passed.
@compute @workgroup_size(64)
fn count(@builtin(global_invocation_id) id: vec3u) {
    let size = source_size();
    var sum = 0u;
    if i32(id.x) < size.x {
        for (var y = i32(id.y) * ROWS; y < min(size.y, i32(id.y + 1u) * ROWS); y++) {
            for (var sample = 0u; sample < source_samples(); sample++) {
                sum += u32(fetch(vec3i(i32(id.x), y, 0), sample).x * AVERAGED);
            }
        }
    }
    if sum != 0u {
        atomicAdd(&total, sum);
    }
}
