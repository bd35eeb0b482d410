// What every kernel knows. `Parameters` in kernels.rs has the same layout, and says what the fields mean.

struct Chunk {
    first_slot: u32,
    slots: u32,
    first_position: u32,
    positions: u32,
    first_instance: u32,
    instances: u32,
}

struct Parameters {
    strides: vec4<u32>,
    sizes: vec4<u32>,
    offsets: vec4<u32>,
    step: u32,
    corners: u32,
    is_strip: u32,
    count: u32,
    first: u32,
    base_vertex: u32,
    index_size: u32,
    index_count: u32,
    has_cuts: u32,
    auto_offset: u32,
    auto_stride: u32,
    input_registers: u32,
    output_registers: u32,
    emitted_stride: u32,
    output_corners: u32,
    drawn_corners: u32,
    chunk: Chunk,
}

// What outlives a chunk. `state` in kernels.rs has the offsets.
struct State {
    // The arguments of the indirect draw. An indexed one takes a fifth, which stays 0.
    draw: vec4<u32>,
    zeros: vec4<u32>,
    // How many bytes of each stream-output buffer are filled, now and before this chunk.
    filled: vec4<u32>,
    start: vec4<u32>,
    // The filled bytes of the buffer that DrawAuto reads.
    auto_filled: u32,
    // The primitives of this chunk that fit the stream-output buffers.
    written: u32,
    // Where the strip began that the last chunk ended in, and how many primitives its instance had by then.
    strip_start: u32,
    next_id: u32,
    // Sums of 64 bits that only grow.
    totals: array<vec2<u32>, 6>,
}

@group(0) @binding(0) var<uniform> parameters: Parameters;
@group(0) @binding(1) var<storage, read_write> state: State;
// For each primitive that is drawn or streamed: the addresses of its vertices, and its number in w.
@group(0) @binding(2) var<storage, read_write> list: array<vec4<u32>>;
