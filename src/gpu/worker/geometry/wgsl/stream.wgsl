// Copies the listed vertices' components to one stream-output buffer.

struct Copies {
    buffer: u32,
    count: u32,
    // For each component: its word in the vertex, plus 256 times its word in the buffer's vertex.
    words: array<vec4<u32>, 32>,
}

@group(0) @binding(3) var<storage> vertices: array<u32>;
@group(0) @binding(4) var<storage, read_write> destination: array<u32>;
@group(0) @binding(5) var<uniform> copies: Copies;

@compute @workgroup_size(64)
fn stream(@builtin(global_invocation_id) invocation: vec3<u32>, @builtin(num_workgroups) groups: vec3<u32>) {
    let corners = parameters.output_corners;
    let start = state.start[copies.buffer];
    let stride = parameters.strides[copies.buffer];
    let count = state.written * corners;
    for (var vertex = invocation.x; vertex < count; vertex += 64u * groups.x) {
        let source = 4u * list[vertex / corners][vertex % corners];
        let place = (start + vertex * stride) / 4u;
        for (var component = 0u; component < copies.count; component++) {
            let words = copies.words[component / 4u][component % 4u];
            destination[place + words / 256u] = vertices[source + words % 256u];
        }
    }
}
