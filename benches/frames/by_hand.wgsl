// The shaders of shaders.hlsl, with every object's constants in one buffer.

struct Object {
    transform: mat4x4f,
    tint: vec4f,
}

@group(0) @binding(0) var<storage> objects: array<Object>;
@group(1) @binding(0) var image: texture_2d<f32>;
@group(1) @binding(1) var bilinear: sampler;

struct Varyings {
    @builtin(position) position: vec4f,
    @location(0) uv: vec2f,
    @location(1) @interpolate(flat) tint: vec4f,
}

@vertex
fn mesh(@location(0) position: vec3f, @location(1) uv: vec2f, @builtin(instance_index) object: u32) -> Varyings {
    return Varyings(vec4f(position, 1.0) * objects[object].transform, uv, objects[object].tint);
}

@vertex
fn sprite(@location(0) position: vec4f, @location(1) color: vec4f, @location(2) uv: vec2f) -> Varyings {
    return Varyings(vec4f(position.xy * vec2f(2.0, -2.0) / 512.0 + vec2f(-1.0, 1.0), position.z, 1.0), uv, color);
}

@fragment
fn plain(in: Varyings) -> @location(0) vec4f {
    return in.tint;
}

@fragment
fn textured(in: Varyings) -> @location(0) vec4f {
    return textureSample(image, bilinear, in.uv) * in.tint;
}

@fragment
fn glowing(in: Varyings) -> @location(0) vec4f {
    return textureSample(image, bilinear, in.uv) * 0.5 + in.tint * 0.5;
}

@fragment
fn inverted(in: Varyings) -> @location(0) vec4f {
    return (1.0 - textureSample(image, bilinear, in.uv)) * in.tint;
}

struct GBuffer {
    @location(0) albedo: vec4f,
    @location(1) normal: vec4f,
    @location(2) light: vec4f,
    @location(3) depth: f32,
}

@fragment
fn gbuffer(in: Varyings) -> GBuffer {
    return GBuffer(textureSample(image, bilinear, in.uv) * in.tint, vec4f(in.uv, 1.0, 0.0), in.tint * 4.0, in.uv.x);
}

@fragment
fn patched(in: Varyings) -> @location(0) vec4f {
    let texel = textureSample(image, bilinear, in.uv);
    let shine = pow(saturate(dot(normalize(texel.xyz + 0.25), in.tint.xyz)), 8.0);
    return texel * in.tint + shine * 0.123456;
}
