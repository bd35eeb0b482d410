// From indices to primitives, and from what they become to one list in their order.
//
// A position is a place in the draw's run of vertices or indices. A slot is a position where a primitive may start;
// a chunk's slots are numbered instance by instance.

@group(0) @binding(3) var<storage> indices: array<u32>;
@group(0) @binding(4) var<storage, read_write> vertices: array<vec4<u32>>;
@group(0) @binding(5) var<storage, read_write> primitives: array<vec4<u32>>;
@group(0) @binding(6) var<storage, read_write> emitted: array<u32>;
// First what `find_strips` learns of each slot, then what each block of slots adds to the list.
@group(0) @binding(7) var<storage, read_write> notes: array<vec2<u32>>;
// The list as an index buffer.
@group(0) @binding(8) var<storage, read_write> drawn: array<u32>;

const WIDE = 64u;
const TEAM = 128u;
const BLOCK = 16u;
const REVERSED = 0x80000000u;
const APPEND = 0xffffffffu;

const WRITTEN = 0;
const NEEDED = 1;
const SHADED_PRIMITIVES = 2;
const EMITTED_PRIMITIVES = 3;
const AUTO_VERTICES = 4;
const AUTO_PRIMITIVES = 5;

var<workgroup> shares: array<vec2<u32>, TEAM>;

fn position_count() -> u32 {
    if parameters.auto_stride == 0u {
        return parameters.count;
    }
    let bytes = max(state.auto_filled, parameters.auto_offset) - parameters.auto_offset;
    return min(bytes / parameters.auto_stride, parameters.count);
}

// Past the buffer's end, an index is 0.
fn index_at(position: u32) -> u32 {
    let at = parameters.first + position;
    if at < position || at >= parameters.index_count {
        return 0u;
    }
    if parameters.index_size == 4u {
        return indices[at];
    }
    return (indices[at / 2u] >> (at % 2u * 16u)) & 0xffffu;
}

fn is_cut(position: u32) -> bool {
    return parameters.has_cuts != 0u && index_at(position) == select(0xffffu, 0xffffffffu, parameters.index_size == 4u);
}

// Whether a run of positions lies within the draw and within one strip.
fn is_unbroken(first: u32, length: u32) -> bool {
    let count = position_count();
    var unbroken = first < count && length <= count - first;
    if parameters.has_cuts != 0u {
        for (var offset = 0u; offset < length; offset++) {
            unbroken = unbroken && !is_cut(first + offset);
        }
    }
    return unbroken;
}

fn is_adjacent_triangle_strip() -> bool {
    return parameters.is_strip != 0u && parameters.corners == 6u;
}

// `along` is how far into its strip the position is.
fn starts_primitive(position: u32, along: u32) -> bool {
    return is_unbroken(position, parameters.corners) && !(is_adjacent_triangle_strip() && along % 2u == 1u);
}

// The part of `count` things that one member of the team takes.
fn share(member: u32, count: u32) -> vec2<u32> {
    let each = (count + TEAM - 1u) / TEAM;
    return min(vec2(member, member + 1u) * each, vec2(count));
}

// Where indices can cut strips, notes for each slot how far into its strip it is, and its primitive's number.
@compute @workgroup_size(TEAM)
fn find_strips(@builtin(local_invocation_index) member: u32) {
    let range = share(member, parameters.chunk.slots) + parameters.chunk.first_slot;
    let carried = select(vec2(state.strip_start, state.next_id), vec2(0u), parameters.chunk.first_slot == 0u);

    var last_start = 0u;
    for (var position = range.x; position < range.y; position++) {
        last_start = select(last_start, position + 1u, is_cut(position));
    }
    shares[member].x = last_start;
    workgroupBarrier();
    var start = carried.x;
    for (var other = 0u; other < member; other++) {
        start = max(start, shares[other].x);
    }

    var found = 0u;
    for (var position = range.x; position < range.y; position++) {
        notes[position - parameters.chunk.first_slot] = vec2(position - start, found);
        found += u32(starts_primitive(position, position - start));
        start = select(start, position + 1u, is_cut(position));
    }
    shares[member].y = found;
    workgroupBarrier();
    storageBarrier();
    var before = carried.y;
    for (var other = 0u; other < member; other++) {
        before += shares[other].y;
    }

    for (var position = range.x; position < range.y; position++) {
        notes[position - parameters.chunk.first_slot].y += before;
    }
    if member == TEAM - 1u {
        state.strip_start = start;
        state.next_id = before + found;
    }
}

// Tells one invocation of the vertex shader, and one of the geometry shader, what to work on.
@compute @workgroup_size(WIDE)
fn assemble(@builtin(global_invocation_id) invocation: vec3<u32>) {
    let chunk = parameters.chunk;
    let at = invocation.x;

    let position = chunk.first_position + at % chunk.positions;
    var vertex = parameters.first + position;
    if parameters.index_size != 0u {
        vertex = index_at(position) + parameters.base_vertex;
    }
    let runs = at / chunk.positions < chunk.instances && is_unbroken(position, 1u);
    vertices[at * parameters.input_registers] = vec4(vertex, chunk.first_instance + at / chunk.positions, u32(runs), 0u);

    if at / WIDE <= (chunk.slots * chunk.instances - 1u) / WIDE {
        assemble_primitive(at);
    }
}

fn assemble_primitive(at: u32) {
    let chunk = parameters.chunk;
    let slot = chunk.first_slot + at % chunk.slots;
    let position = slot * parameters.step;
    var along = position;
    var id = select(slot, slot / 2u, is_adjacent_triangle_strip());
    if parameters.has_cuts != 0u {
        along = notes[at % chunk.slots].x;
        id = notes[at % chunk.slots].y;
    }

    // Every other triangle of a strip changes its order, but keeps its first vertex.
    var near = vec4(0, 1, 2, 3);
    var far = vec2(4, 5);
    if is_adjacent_triangle_strip() {
        let behind = select(-2, 1, along == 0u);
        let ahead = select(5, 6, is_unbroken(position, 8u));
        let odd = along % 4u == 2u;
        near = select(vec4(0, behind, 2, ahead), vec4(0, 3, 4, ahead), odd);
        far = select(vec2(4, 3), vec2(2, behind), odd);
    } else if parameters.is_strip != 0u && parameters.corners == 3u && along % 2u == 1u {
        near = vec4(0, 2, 1, 3);
    }

    let first = at / chunk.slots * chunk.positions + position - chunk.first_position;
    let runs = at / chunk.slots < chunk.instances && starts_primitive(position, along);
    primitives[2u * at] = (first + vec4<u32>(near)) * parameters.input_registers;
    primitives[2u * at + 1u] = vec4((first + vec2<u32>(far)) * parameters.input_registers, id, u32(runs));
}

fn block_slots(block: u32) -> vec2<u32> {
    return min(vec2(block, block + 1u) * BLOCK, vec2(parameters.chunk.slots * parameters.chunk.instances));
}

fn block_count() -> u32 {
    return (parameters.chunk.slots * parameters.chunk.instances + BLOCK - 1u) / BLOCK;
}

// How many primitives a slot adds to the list, and whether it has a primitive itself.
fn made_by(slot: u32) -> vec2<u32> {
    let runs = primitives[2u * slot + 1u].w;
    if runs == 0u || parameters.emitted_stride == 0u {
        return vec2(runs);
    }
    return vec2(emitted[slot * parameters.emitted_stride], 1u);
}

@compute @workgroup_size(WIDE)
fn count_blocks(@builtin(global_invocation_id) invocation: vec3<u32>) {
    let range = block_slots(invocation.x);
    var sum = vec2(0u);
    for (var slot = range.x; slot < range.y; slot++) {
        sum += made_by(slot);
    }
    if invocation.x < block_count() {
        notes[invocation.x] = sum;
    }
}

// Turns the blocks' counts into their places in the list, and does the chunk's bookkeeping.
@compute @workgroup_size(TEAM)
fn place_blocks(@builtin(local_invocation_index) member: u32) {
    let range = share(member, block_count());
    var sum = vec2(0u);
    for (var block = range.x; block < range.y; block++) {
        sum += notes[block];
    }
    shares[member] = sum;
    workgroupBarrier();
    sum = vec2(0u);
    for (var other = 0u; other < member; other++) {
        sum += shares[other];
    }
    for (var block = range.x; block < range.y; block++) {
        let count = notes[block];
        notes[block] = sum;
        sum += count;
    }
    if member == TEAM - 1u {
        finish_chunk(sum.x, sum.y);
    }
}

fn add_to_total(which: i32, amount: u32) {
    let total = state.totals[which];
    state.totals[which] = total + vec2(amount, u32(total.x + amount < amount));
}

fn finish_chunk(listed: u32, assembled: u32) {
    state.draw = vec4(listed * parameters.drawn_corners, 1u, 0u, 0u);
    if parameters.auto_stride != 0u {
        add_to_total(AUTO_VERTICES, select(0u, position_count(), parameters.chunk.first_slot == 0u));
        add_to_total(AUTO_PRIMITIVES, assembled);
    }
    if parameters.emitted_stride != 0u {
        add_to_total(SHADED_PRIMITIVES, assembled);
        add_to_total(EMITTED_PRIMITIVES, listed);
    }
    if all(parameters.strides == vec4(0u)) {
        return;
    }

    // Only whole primitives are written, and only while every buffer has room.
    let start = select(parameters.offsets, state.filled, parameters.offsets == vec4(APPEND));
    let bytes = parameters.strides * parameters.output_corners;
    let room = (max(parameters.sizes, start) - start) / max(bytes, vec4(1u));
    let fitting = select(room, vec4(listed), bytes == vec4(0u));
    let written = min(listed, min(min(fitting.x, fitting.y), min(fitting.z, fitting.w)));
    state.start = start;
    state.filled = start + written * bytes;
    state.written = written;
    add_to_total(WRITTEN, written);
    add_to_total(NEEDED, listed);
}

// The addresses of the vertices of a slot's primitive.
fn corners_of(slot: u32, made: u32) -> vec3<u32> {
    if parameters.emitted_stride != 0u {
        let first = emitted[slot * parameters.emitted_stride + 1u + made];
        let order = select(vec3(0u, 1u, 2u), vec3(0u, 2u, 1u), first >= REVERSED);
        return first % REVERSED + order * parameters.output_registers;
    }
    // The adjacent vertices are dropped.
    let near = primitives[2u * slot];
    let corners = select(near.xyz, near.yzw, parameters.corners == 4u);
    return select(corners, vec3(near.xz, primitives[2u * slot + 1u].x), parameters.corners == 6u);
}

fn list_block(block: u32, as_indices: bool) {
    if block >= block_count() {
        return;
    }
    let range = block_slots(block);
    var place = notes[block].x;
    for (var slot = range.x; slot < range.y; slot++) {
        let count = made_by(slot).x;
        for (var made = 0u; made < count; made++) {
            let corners = corners_of(slot, made);
            if as_indices {
                // A point or a line has fewer places, and the later stores overwrite what it lacks.
                let at = min(vec3(0u, 1u, 2u), vec3(parameters.output_corners - 1u)) + place * parameters.output_corners;
                let numbers = corners / parameters.output_registers;
                drawn[at.z] = numbers.z;
                drawn[at.y] = numbers.y;
                drawn[at.x] = numbers.x;
            } else {
                list[place] = vec4(corners, primitives[2u * slot + 1u].z);
            }
            place++;
        }
    }
}

@compute @workgroup_size(WIDE)
fn list_blocks(@builtin(global_invocation_id) invocation: vec3<u32>) {
    list_block(invocation.x, false);
}

@compute @workgroup_size(WIDE)
fn index_blocks(@builtin(global_invocation_id) invocation: vec3<u32>) {
    list_block(invocation.x, true);
}
