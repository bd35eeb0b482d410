@group(0) @binding(0) var<uniform> color: vec4<Scalar>;

@fragment
fn clear() -> @location(SLOT) vec4<Scalar> {
    return color;
}
