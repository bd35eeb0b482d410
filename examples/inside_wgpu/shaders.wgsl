// The application's own passes. Each draws one triangle over its target.

struct Corner {
    @builtin(position) position: vec4f,
    @location(0) uv: vec2f,
}

@group(0) @binding(0) var<uniform> seconds: f32;
@group(0) @binding(1) var scene: texture_2d<f32>;
@group(0) @binding(2) var smooth_sampler: sampler;

@vertex
fn cover(@builtin(vertex_index) index: u32) -> Corner {
    let uv = vec2f(f32(index & 1), f32(index >> 1)) * 2;
    return Corner(vec4f(uv.x * 2 - 1, 1 - uv.y * 2, 0, 1), uv);
}

// The texture that Direct3D puts on its mesh.
@fragment
fn rings(corner: Corner) -> @location(0) vec4f {
    let phase = distance(corner.uv, vec2f(0.5)) * 24 - seconds * 3;
    return vec4f(0.55 + 0.45 * cos(phase + vec3f(0, 2, 4)), 1);
}

// Direct3D's picture, above its reflection in water.
@fragment
fn reflection(corner: Corner) -> @location(0) vec4f {
    const SHORE = 0.7;
    let depth = max(corner.uv.y - SHORE, 0);
    let ripple = sin(depth * 180 - seconds * 4) * depth * 0.04;
    let uv = vec2f(corner.uv.x + ripple, 1 - abs(corner.uv.y / SHORE - 1) * select(1.0, 2.0, depth > 0));
    let color = textureSample(scene, smooth_sampler, uv).rgb;
    return vec4f(color * select(vec3f(1), vec3f(0.45, 0.6, 0.75), depth > 0), 1);
}
