struct Stretch {
    // The source position is the target's times the scale plus the offset.
    scale: vec4f,
    offset: vec4f,
    // The colour is the source's times the matrix plus the constant.
    channels: mat4x4f,
    constant: vec4f,
    gamma: array<vec4f, 256>,
}

@group(0) @binding(0) var<uniform> stretch: Stretch;

fn source_position(corner: Corner) -> vec3f {
    return vec3f(corner.position.xy, 0.0) * stretch.scale.xyz + stretch.offset.xyz;
}

fn clamped(texel: vec3i) -> vec3i {
    return clamp(texel, vec3i(0), source_size() - 1);
}

fn resolved(texel: vec3i) -> vec4f {
    var sum = vec4f(fetch(clamped(texel), 0u));
    for (var sample = 1u; sample < source_samples(); sample++) {
        sum += vec4f(fetch(clamped(texel), sample));
    }
    return sum / f32(source_samples());
}

fn bilinear(texel: vec3i, weight: vec2f) -> vec4f {
    let top = mix(resolved(texel), resolved(texel + vec3i(1, 0, 0)), weight.x);
    let bottom = mix(resolved(texel + vec3i(0, 1, 0)), resolved(texel + vec3i(1, 1, 0)), weight.x);
    return mix(top, bottom, weight.y);
}

// Loads work for every format, where a sampler could not filter them all.
fn filtered(position: vec3f) -> vec4f {
    if !LINEAR {
        return resolved(vec3i(floor(position)));
    }
    let texel = vec3i(floor(position - 0.5));
    // Not `fract`: with fast math it may round its operand otherwise than `floor`, and be off by a whole texel.
    let weight = position - 0.5 - vec3f(texel);
    if !VOLUME {
        return bilinear(texel, weight.xy);
    }
    return mix(bilinear(texel, weight.xy), bilinear(texel + vec3i(0, 0, 1), weight.xy), weight.z);
}

@fragment
fn stretch_color(corner: Corner) -> @location(0) vec4f {
    var color = filtered(source_position(corner));
    if SWIZZLE {
        color = stretch.channels * color + stretch.constant;
    }
    if GAMMA {
        let entry = vec3u(saturate(color.rgb) * 255.0 + 0.5);
        color = vec4f(stretch.gamma[entry.r].r, stretch.gamma[entry.g].g, stretch.gamma[entry.b].b, color.a);
    }
    return color;
}

@fragment
fn stretch_first_sample(corner: Corner) -> @location(0) vec4<Scalar> {
    return fetch(clamped(vec3i(floor(source_position(corner)))), 0u);
}

@fragment
fn stretch_depth(corner: Corner) -> @builtin(frag_depth) f32 {
    return f32(fetch(clamped(vec3i(floor(source_position(corner)))), 0u).x);
}
