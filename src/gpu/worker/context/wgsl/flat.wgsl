@group(0) @binding(1) var source: texture_2d<Scalar>;

fn source_size() -> vec3i {
    return vec3i(vec2i(textureDimensions(source)), 1);
}

fn source_samples() -> u32 {
    return 1u;
}

fn fetch(texel: vec3i, sample: u32) -> vec4<Scalar> {
    return textureLoad(source, texel.xy, 0);
}
