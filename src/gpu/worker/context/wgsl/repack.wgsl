// Moves texels between two buffers at any alignment, and converts their fields as `format/number.rs` does.

const UNORM = 0u;
const SNORM = 1u;
const UINT = 2u;
const SINT = 3u;

struct Side {
    // In bytes.
    start: u32,
    row_pitch: u32,
    slice_pitch: u32,
    texel_size: u32,
    // Shift, width and kind.
    fields: array<vec4u, 4>,
}

struct Repack {
    source: Side,
    destination: Side,
    size: vec3u,
    converts: u32,
}

@group(0) @binding(0) var<uniform> repack: Repack;
@group(0) @binding(2) var<storage, read_write> written: array<u32>;
@group(0) @binding(3) var<storage> read: array<u32>;

fn mask(bits: u32) -> u32 {
    return 0xFFFFFFFFu >> (32u - bits);
}

fn decode(bits: u32, field: vec4u) -> f32 {
    let signed = f32(extractBits(i32(bits), 0u, field.y));
    switch field.z {
        case UNORM: { return f32(bits) / f32(mask(field.y)); }
        case SNORM: { return max(signed / f32(mask(field.y) >> 1u), -1.0); }
        case UINT: { return f32(bits); }
        case SINT: { return signed; }
        default: {}
    }
    // FXC wants a function to end in a return, even after a switch whose cases all do.
    if field.y == 32u {
        return bitcast<f32>(bits);
    }
    return unpack2x16float(bits << select(15u - field.y, 0u, field.y == 16u)).x;
}

fn encode(value: f32, field: vec4u) -> u32 {
    switch field.z {
        case UNORM: { return u32(round(saturate(value) * f32(mask(field.y)))); }
        case SNORM: { return u32(i32(round(clamp(value, -1.0, 1.0) * f32(mask(field.y) >> 1u)))); }
        case UINT: { return u32(value); }
        case SINT: { return u32(i32(value)); }
        default: {}
    }
    if field.y == 32u {
        return bitcast<u32>(value);
    }
    if field.y == 16u {
        return pack2x16float(vec2f(value, 0.0));
    }
    return pack2x16float(vec2f(max(value, 0.0), 0.0)) >> (15u - field.y);
}

// Direct3D 12's older compiler cannot store to a lane that is chosen at run time.
fn in_lane(lane: u32, bits: u32) -> vec4u {
    return select(vec4u(), vec4u(bits), vec4u(0, 1, 2, 3) == vec4u(lane));
}

fn converted_texel(position: vec3u) -> vec4u {
    let start = repack.source.start + position.z * repack.source.slice_pitch + position.y * repack.source.row_pitch
        + position.x * repack.source.texel_size;
    var words = vec4u();
    for (var byte = 0u; byte < repack.source.texel_size; byte++) {
        let at = start + byte;
        words |= in_lane(byte / 4u, extractBits(read[at / 4u], at % 4u * 8u, 8u) << (byte % 4u * 8u));
    }
    if repack.converts == 0u {
        return words;
    }
    var result = vec4u();
    for (var channel = 0; channel < 4; channel++) {
        let source = repack.source.fields[channel];
        let destination = repack.destination.fields[channel];
        if destination.y == 0u {
            continue;
        }
        var bits = encode(f32(channel == 3), destination);
        if source.y != 0u {
            bits = (words[source.x / 32u] >> (source.x % 32u)) & mask(source.y);
            if any(source.yz != destination.yz) {
                bits = encode(decode(bits, source), destination);
            }
        }
        result |= in_lane(destination.x / 32u, (bits & mask(destination.y)) << (destination.x % 32u));
    }
    return result;
}

// One invocation a word of the destination, since a word is the least that a shader can write.
@compute @workgroup_size(64)
fn repack_word(@builtin(global_invocation_id) id: vec3u, @builtin(num_workgroups) groups: vec3u) {
    let side = repack.destination;
    let word = side.start / 4u + id.y * groups.x * 64u + id.x;
    if word >= arrayLength(&written) {
        return;
    }
    var value = written[word];
    var known = vec3u(0xFFFFFFFFu);
    var texel = vec4u();
    for (var byte = 0u; byte < 4u; byte++) {
        if word * 4u + byte < side.start {
            continue;
        }
        let at = word * 4u + byte - side.start;
        let in_row = at % side.slice_pitch % side.row_pitch;
        let position = vec3u(in_row / side.texel_size, at % side.slice_pitch / side.row_pitch, at / side.slice_pitch);
        if all(position < repack.size) {
            if any(position != known) {
                known = position;
                texel = converted_texel(position);
            }
            let part = in_row % side.texel_size;
            value = insertBits(value, texel[part / 4u] >> (part % 4u * 8u), byte * 8u, 8u);
        }
    }
    written[word] = value;
}
