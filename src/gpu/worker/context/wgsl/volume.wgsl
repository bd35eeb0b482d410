@group(0) @binding(1) var source: texture_3d<Scalar>;

fn source_size() -> vec3i {
    return vec3i(textureDimensions(source));
}

fn source_samples() -> u32 {
    return 1u;
}

fn fetch(texel: vec3i, sample: u32) -> vec4<Scalar> {
    return textureLoad(source, texel, 0);
}
