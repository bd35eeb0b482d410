// Stores a vertex shader's outputs as the elements of a vertex buffer. `vertex_output.rs` fills `Packing`.

struct Element {
    // In words from the start of the vertex, and how many.
    offset: u32,
    words: u32,
    // The place of its register among the outputs, and which lanes it takes.
    output: u32,
    mask: u32,
    // The place of the register whose x replaces w, or NONE.
    w_from: u32,
    number: u32,
    // Of each of its first three channels.
    bits: u32,
    flags: u32,
}

struct Packing {
    // In words.
    start: u32,
    stride: u32,
    count: u32,
    // From normalised device coordinates to the viewport.
    scale: vec4<f32>,
    shift: vec4<f32>,
    elements: array<Element, 64>,
}

@group(0) @binding(3) var<storage> vertices: array<vec4<f32>>;
@group(0) @binding(4) var<storage, read_write> destination: array<u32>;
@group(0) @binding(5) var<uniform> packing: Packing;

const NONE = 0xffffffffu;
const TO_SCREEN = 1u;
const BLUE_FIRST = 2u;
const UNORM = 0u;
const SNORM = 1u;
const UINT = 2u;
const FLOAT = 4u;

fn value_of(element: Element, vertex: u32) -> vec4<f32> {
    let output = vertices[vertex + element.output];
    // A shader of model 3 can pack several outputs into one register.
    var value = vec4(0.0, 0.0, 0.0, 1.0);
    var taken = 0u;
    for (var lane = 0u; lane < 4u; lane++) {
        if ((element.mask >> lane) & 1u) != 0u {
            value = select(value, vec4(output[lane]), vec4(0u, 1u, 2u, 3u) == vec4(taken));
            taken++;
        }
    }
    if (element.flags & TO_SCREEN) != 0u {
        value = vec4(value.xyz, 1.0) * (1.0 / value.w) * packing.scale + packing.shift;
    }
    if element.w_from != NONE {
        value.w = vertices[vertex + element.w_from].x;
    }
    return select(value, value.zyxw, (element.flags & BLUE_FIRST) != 0u);
}

fn words_of(element: Element, value: vec4<f32>) -> vec4<u32> {
    if element.number == FLOAT {
        let halves = vec4(pack2x16float(value.xy), pack2x16float(value.zw), 0u, 0u);
        return select(bitcast<vec4<u32>>(value), halves, element.bits == 16u);
    }
    let bits = vec4(vec3(element.bits), select(element.bits, 2u, element.bits == 10u));
    let masks = (vec4(1u) << bits) - 1u;
    let is_signed = element.number != UNORM && element.number != UINT;
    let most = vec4<f32>(select(masks, masks >> vec4(1u), is_signed));
    let scaled = select(value, value * most, element.number == UNORM || element.number == SNORM);
    let least = select(vec4(0.0), -most - f32(element.number != SNORM), is_signed);
    let rounded = sign(scaled) * floor(abs(scaled) + 0.5);
    let fields = bitcast<vec4<u32>>(vec4<i32>(clamp(rounded, least, most))) & masks;
    let placed = fields << ((vec4(0u, 1u, 2u, 3u) * element.bits) & vec4(31u));
    let low = placed.x | placed.y;
    let high = placed.z | placed.w;
    return select(vec4(low | high, 0u, 0u, 0u), vec4(low, high, 0u, 0u), element.bits == 16u);
}

@compute @workgroup_size(64)
fn pack(@builtin(global_invocation_id) invocation: vec3<u32>) {
    if invocation.x >= parameters.chunk.slots {
        return;
    }
    let start = packing.start + (parameters.chunk.first_slot + invocation.x) * packing.stride;
    for (var index = 0u; index < packing.count; index++) {
        let element = packing.elements[index];
        let words = words_of(element, value_of(element, invocation.x * parameters.input_registers));
        for (var word = 0u; word < element.words; word++) {
            destination[start + element.offset + word] = words[word];
        }
    }
}
