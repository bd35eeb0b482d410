// A strip of two triangles that covers the viewport, at its least depth.

struct Corner {
    @builtin(position) position: vec4f,
    // A small argument, which costs no buffer.
    @location(0) @interpolate(flat) argument: u32,
}

@vertex
fn quad(@builtin(vertex_index) vertex: u32, @builtin(instance_index) instance: u32) -> Corner {
    let corner = vec2f(vec2u(vertex & 1u, vertex >> 1u)) * 2.0 - 1.0;
    return Corner(vec4f(corner, 0.0, 1.0), instance);
}

@fragment
fn nothing() {}
