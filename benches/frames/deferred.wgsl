// The deferred example's shaders, as one would write them for wgpu.

struct Frame {
    view_projection: mat4x4f,
    to_shadow_map: mat4x4f,
    right: vec3f,
    up: vec3f,
    forward: vec3f,
    eye: vec3f,
    texel_size: vec4f,
    moon: vec4f,
}

// For an object, its colour and kind; for a light, its sphere and colour; for a panel, its pixel and number.
struct Draw {
    world: mat4x4f,
    first: vec4f,
    second: vec4f,
}

@group(0) @binding(0) var<uniform> frame: Frame;
@group(0) @binding(1) var<uniform> draw: Draw;
@group(1) @binding(0) var albedo_map: texture_2d<f32>;
@group(1) @binding(1) var normal_map: texture_2d<f32>;
@group(1) @binding(2) var depth_map: texture_2d<f32>;
@group(1) @binding(3) var shadow_map: texture_depth_2d;
@group(1) @binding(4) var shadow_sampler: sampler_comparison;
@group(2) @binding(0) var radiance_map: texture_2d<f32>;
@group(2) @binding(1) var bilinear: sampler;

const SKY_DEPTH = 1000.0;

// Direct3D 9's pixel centres, so that both sides draw the same picture.
fn shifted(position: vec4f, pixel: vec2f) -> vec4f {
    return vec4f(position.xy + vec2f(pixel.x, -pixel.y) * position.w, position.zw);
}

@vertex
fn shadow_vertex(@location(0) position: vec4f) -> @builtin(position) vec4f {
    return shifted(frame.to_shadow_map * (draw.world * position), frame.moon.ww);
}

@fragment
fn shadow_pixel() {}

struct Fragment {
    @builtin(position) position: vec4f,
    @location(0) place: vec4f,
    @location(1) normal: vec3f,
}

@vertex
fn geometry_vertex(@location(0) position: vec4f, @location(1) normal: vec3f) -> Fragment {
    let place = draw.world * position;
    let projected = frame.view_projection * place;
    return Fragment(shifted(projected, frame.texel_size.xy), vec4f(place.xyz, projected.w), (draw.world * vec4f(normal, 0.0)).xyz);
}

struct GBuffer {
    @location(0) albedo: vec4f,
    @location(1) normal: vec4f,
    @location(2) depth: f32,
}

@fragment
fn geometry_pixel(in: Fragment) -> GBuffer {
    let tile = vec2f(in.place.x + in.place.z, in.place.x - in.place.z) * 0.5;
    let blur = fwidth(tile) + 0.001;
    let wave = abs(fract(tile * 0.5) - 0.5) * 2.0 - 0.5;
    let sides = clamp(wave / blur, vec2f(-1.0), vec2f(1.0)) * saturate(1.5 - 2.0 * blur);
    let joint = saturate((0.012 - abs(wave)) / blur + 0.5) * saturate(0.024 / blur) * draw.second.y;
    let shade = mix(1.0, 0.68 + 0.32 * sides.x * sides.y, draw.second.y);
    let jointed = max(joint.x, joint.y);
    let albedo = vec4f(sqrt(draw.first.rgb * shade * (1.0 - 0.8 * jointed)), mix(draw.first.a, 0.9, jointed));
    return GBuffer(albedo, vec4f(normalize(in.normal), draw.second.x), in.place.w);
}

struct Surface {
    position: vec3f,
    normal: vec3f,
    to_eye: vec3f,
    color: vec3f,
    roughness: f32,
    metal: f32,
    depth: f32,
}

fn read_depth(texel: vec2i) -> f32 {
    let depth = textureLoad(depth_map, texel, 0).r;
    return select(SKY_DEPTH, depth, depth > 0.0);
}

fn read_surface(pixel: vec2f) -> Surface {
    let place = (pixel - 0.5) * frame.texel_size.xy * 2.0 - 1.0;
    let ray = frame.forward + place.x * frame.right - place.y * frame.up;
    let albedo = textureLoad(albedo_map, vec2i(pixel), 0);
    let normal = textureLoad(normal_map, vec2i(pixel), 0);
    let depth = read_depth(vec2i(pixel));
    return Surface(frame.eye + ray * depth, normal.xyz, -normalize(ray), albedo.rgb * albedo.rgb, max(albedo.a, 0.1), normal.w, depth);
}

fn reflectance(surface: Surface, cosine: f32) -> vec3f {
    let grazing = 1.0 - saturate(cosine);
    let squared = grazing * grazing;
    return mix(mix(vec3f(0.05), surface.color, surface.metal), vec3f(1.0), squared * squared * grazing);
}

fn shade(surface: Surface, to_light: vec3f) -> vec3f {
    let halfway = normalize(to_light + surface.to_eye);
    let squared = surface.roughness * surface.roughness;
    let spread = squared * squared;
    let aligned = saturate(dot(surface.normal, halfway));
    let peak = aligned * aligned * (spread - 1.0) + 1.0;
    let cosine = dot(to_light, halfway);
    let highlight = reflectance(surface, cosine) * (spread / (4.0 * peak * peak * max(cosine * cosine, 0.1)));
    return (surface.color * (1.0 - surface.metal) + highlight) * saturate(dot(surface.normal, to_light));
}

fn clarity(depth: f32) -> f32 {
    return exp2(-0.0011 * depth * depth);
}

fn sky(direction: vec3f) -> vec3f {
    return mix(vec3f(0.050, 0.036, 0.085), vec3f(0.004, 0.008, 0.028), sqrt(saturate(direction.y * 2.5)));
}

struct Corner {
    @builtin(position) position: vec4f,
    @location(0) place: vec3f,
}

@vertex
fn screen_vertex(@location(0) position: vec3f) -> Corner {
    return Corner(vec4f(position.xz, 0.0, 1.0), vec3f(position.xz * vec2f(0.5, -0.5) + 0.5, 0.0));
}

@fragment
fn moon_pixel(in: Corner) -> @location(0) vec4f {
    let surface = read_surface(in.position.xy);
    let in_map = (frame.to_shadow_map * vec4f(surface.position + surface.normal * 0.12, 1.0)).xyz;
    let uv = in_map.xy * vec2f(0.5, -0.5) + 0.5;
    var lit = 0.0;
    for (var tap = 0; tap < 4; tap++) {
        let offset = vec2f(vec2i(tap & 1, tap >> 1)) * 1.5 - 0.75;
        lit += textureSampleCompareLevel(shadow_map, shadow_sampler, uv + offset * frame.moon.w, min(in_map.z, 0.99)) / 4.0;
    }
    let mirrored = reflect(-surface.to_eye, surface.normal);
    var color = vec3f(0.30, 0.40, 0.66) * lit * shade(surface, frame.moon.xyz);
    color += surface.color * vec3f(0.020, 0.024, 0.045) * (1.0 + 0.6 * surface.normal.y);
    let low = mirrored.y + 0.3;
    let around = sky(abs(mirrored)) + surface.metal * vec3f(0.9, 0.55, 0.3) * exp2(-9.0 * low * low);
    color += around * reflectance(surface, dot(surface.normal, surface.to_eye)) * (1.0 - surface.roughness);
    return vec4f(mix(sky(-surface.to_eye), color, clarity(surface.depth)), 1.0);
}

@vertex
fn light_vertex(@location(0) position: vec3f) -> @builtin(position) vec4f {
    return shifted(frame.view_projection * vec4f(draw.first.xyz + position * draw.first.w * 1.05, 1.0), frame.texel_size.xy);
}

@fragment
fn light_pixel(@builtin(position) pixel: vec4f) -> @location(0) vec4f {
    let surface = read_surface(pixel.xy);
    let offset = draw.first.xyz - surface.position;
    let squared = dot(offset, offset);
    let window = saturate(1.0 - squared / (draw.first.w * draw.first.w));
    let strength = window * window / (squared + 0.5) * clarity(surface.depth);
    return vec4f(draw.second.rgb * strength * shade(surface, normalize(offset)), 0.0);
}

@vertex
fn halo_vertex(@location(0) position: vec3f) -> Corner {
    let offset = normalize(frame.right) * position.x + normalize(frame.up) * position.z;
    let projected = frame.view_projection * vec4f(draw.first.xyz + offset * 0.7, 1.0);
    return Corner(shifted(projected, frame.texel_size.xy), vec3f(position.xz, projected.w));
}

@fragment
fn halo_pixel(in: Corner) -> @location(0) vec4f {
    let squared = dot(in.place.xy, in.place.xy);
    let unhidden = saturate((read_depth(vec2i(in.position.xy)) - in.place.z) * 3.0);
    let inside = saturate(1.0 - squared);
    let glow = inside * inside * inside * 0.012 / (squared + 0.004);
    let fade = unhidden * clarity(in.place.z) * saturate(in.place.z * 0.5 - 2.0);
    return vec4f((normalize(draw.second.rgb) * glow + 8.0 * exp2(-squared * 700.0)) * fade, 0.0);
}

fn quarter(uv: vec2f, tap: i32) -> vec2f {
    return uv + (vec2f(vec2i(tap & 1, tap >> 1)) * 0.5 - 0.25) * draw.first.xy;
}

@fragment
fn picture_pixel(in: Corner) -> @location(0) vec4f {
    let uv = in.place.xy;
    let vignette = 1.0 - 1.1 * dot(uv - 0.5, uv - 0.5);
    var color = vec3f();
    for (var tap = 0; tap < 4; tap++) {
        color += (1.0 - exp2(-2.2 * vignette * textureSampleLevel(radiance_map, bilinear, quarter(uv, tap), 0.0).rgb)) / 4.0;
    }
    color = pow(saturate(color), vec3f(1.0 / 2.2));
    return vec4f(mix(color, smoothstep(vec3f(0.0), vec3f(1.0), color), 0.45), 1.0);
}

@fragment
fn inspect_pixel(in: Corner) -> @location(0) vec4f {
    var color = vec3f();
    for (var tap = 0; tap < 4; tap++) {
        let texel = vec2i(quarter(in.place.xy, tap) / frame.texel_size.xy);
        let depth = read_depth(texel);
        let normal = (textureLoad(normal_map, texel, 0).xyz * vec3f(0.5, 0.5, -0.5) + 0.5) * f32(depth < SKY_DEPTH);
        let shown = select(vec3f(exp2(0.3 - depth / 11.0)), normal, draw.first.z < 1.5);
        color += select(shown, textureLoad(albedo_map, texel, 0).rgb, draw.first.z < 0.5) / 4.0;
    }
    return vec4f(color, 1.0);
}
