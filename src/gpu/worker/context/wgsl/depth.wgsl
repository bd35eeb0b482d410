// Moves depth and stencil between a texture and a buffer that has a float and an integer for each texel.

struct Place {
    origin: vec2u,
    size: vec2u,
    // In 4-byte words.
    start: u32,
    row_pitch: u32,
}

@group(0) @binding(0) var<uniform> place: Place;
@group(0) @binding(2) var<storage, read_write> exported: array<u32>;
@group(0) @binding(3) var<storage> imported: array<u32>;

fn word(texel: vec2u) -> u32 {
    return place.start + texel.y * place.row_pitch + texel.x * 2u;
}

@compute @workgroup_size(8, 8)
fn export_aspect(@builtin(global_invocation_id) id: vec3u) {
    if all(id.xy < place.size) {
        let value = fetch(vec3i(vec2i(place.origin + id.xy), 0), 0u).x;
        if STENCIL_BIT == 0u {
            exported[word(id.xy)] = bitcast<u32>(f32(value));
            exported[word(id.xy) + 1u] = 0u;
        } else {
            exported[word(id.xy) + 1u] = u32(value);
        }
    }
}

@fragment
fn import_depth(corner: Corner) -> @builtin(frag_depth) f32 {
    return bitcast<f32>(imported[word(vec2u(corner.position.xy) - place.origin)]);
}

@fragment
fn import_stencil(corner: Corner) {
    if (imported[word(vec2u(corner.position.xy) - place.origin) + 1u] & STENCIL_BIT) == 0u {
        discard;
    }
}
