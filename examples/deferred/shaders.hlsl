// The shaders of the deferred example. `cargo xtask shaders` compiles the entry point that each marked line names.

float4x4 view_projection : register(c0);
float4x4 world : register(c4);
// A ray through the picture is forward + x * right + y * up, for x and y from -1 to 1.
float3 camera_right : register(c8);
float3 camera_up : register(c9);
float3 camera_forward : register(c10);
float3 eye : register(c11);
float2 texel_size : register(c12);
float4x4 to_shadow_map : register(c13);
float4 moon : register(c17);            // The direction to it, and the size of a texel of its shadow map.
float4 material_color : register(c18);  // With the roughness.
float2 material_kind : register(c19);   // Metalness, and whether it is tiled.
float4 light_sphere : register(c20);
float3 light_color : register(c21);
float3 panel : register(c22);           // The size of its pixel, and which part of the G-buffer it shows.

sampler2D albedo_map : register(s0);
sampler2D normal_map : register(s1);
sampler2D depth_map : register(s2);
sampler2D shadow_map : register(s3);
sampler2D radiance_map : register(s4);

static const float SKY_DEPTH = 1000;
static const float HALO_RADIUS = 0.7;
static const float3 MOONLIGHT = float3(0.30, 0.40, 0.66);

//! vs_2_0 shadow_vertex
float4 shadow_vertex(float4 position : POSITION) : POSITION {
    return mul(view_projection, mul(world, position));
}

//! ps_2_0 shadow_pixel
float4 shadow_pixel() : COLOR {
    return 0;
}

struct Fragment {
    float4 position_and_depth : TEXCOORD0;
    float3 normal : NORMAL;
};

//! vs_3_0 geometry_vertex
float4 geometry_vertex(float4 position : POSITION, float3 normal : NORMAL, out Fragment fragment) : POSITION {
    position = mul(world, position);
    float4 projected = mul(view_projection, position);
    fragment.position_and_depth = float4(position.xyz, projected.w);
    fragment.normal = mul((float3x3)world, normal);
    return projected;
}

//! ps_3_0 geometry_pixel
void geometry_pixel(Fragment fragment, out float4 albedo : COLOR0, out float4 normal : COLOR1, out float4 depth : COLOR2) {
    // Diagonal tiles with joints, which fade to their average where a pixel covers too many.
    float3 position = fragment.position_and_depth.xyz;
    float2 tile = float2(position.x + position.z, position.x - position.z) * 0.5;
    float2 blur = fwidth(tile) + 0.001;
    float2 wave = abs(frac(tile * 0.5) - 0.5) * 2 - 0.5;
    float2 sides = clamp(wave / blur, -1, 1) * saturate(1.5 - 2 * blur);
    float2 joint = saturate((0.012 - abs(wave)) / blur + 0.5) * saturate(0.024 / blur) * material_kind.y;
    float shade = lerp(1, 0.68 + 0.32 * sides.x * sides.y, material_kind.y);
    float jointed = max(joint.x, joint.y);

    // The square root spends the eight bits where the eye needs them.
    albedo = float4(sqrt(material_color.rgb * shade * (1 - 0.8 * jointed)), lerp(material_color.a, 0.9, jointed));
    normal = float4(normalize(fragment.normal), material_kind.x);
    depth = fragment.position_and_depth.w;
}

struct Surface {
    float3 position, normal, to_eye, color;
    float roughness, metal, depth;
};

float read_depth(float2 uv) {
    float depth = tex2D(depth_map, uv).r;
    return depth > 0 ? depth : SKY_DEPTH;
}

// Direct3D 9 puts a pixel's centre at whole numbers, and a texel's at halves.
Surface read_surface(float2 pixel) {
    float2 uv = (pixel + 0.5) * texel_size;
    float2 place = pixel * texel_size * 2 - 1;
    float3 ray = camera_forward + place.x * camera_right - place.y * camera_up;
    float4 albedo = tex2D(albedo_map, uv), normal = tex2D(normal_map, uv);
    Surface surface;
    surface.depth = read_depth(uv);
    surface.position = eye + ray * surface.depth;
    surface.normal = normal.xyz;
    surface.to_eye = -normalize(ray);
    surface.color = albedo.rgb * albedo.rgb;
    surface.roughness = max(albedo.a, 0.1);
    surface.metal = normal.w;
    return surface;
}

float3 reflectance(Surface surface, float cosine) {
    return lerp(lerp(0.05, surface.color, surface.metal), 1, pow(1 - saturate(cosine), 5));
}

// Lambert's diffuse light and a GGX highlight.
float3 shade(Surface surface, float3 to_light) {
    float3 halfway = normalize(to_light + surface.to_eye);
    float spread = pow(surface.roughness, 4), aligned = saturate(dot(surface.normal, halfway));
    float peak = aligned * aligned * (spread - 1) + 1, cosine = dot(to_light, halfway);
    float3 highlight = reflectance(surface, cosine) * spread / (4 * peak * peak * max(cosine * cosine, 0.1));
    return (surface.color * (1 - surface.metal) + highlight) * saturate(dot(surface.normal, to_light));
}

float clarity(float depth) {
    return exp2(-0.0011 * depth * depth);
}

float3 sky(float3 direction) {
    return lerp(float3(0.050, 0.036, 0.085), float3(0.004, 0.008, 0.028), sqrt(saturate(direction.y * 2.5)));
}

// The quad lies in the floor's plane.
//! vs_3_0 screen_vertex
float4 screen_vertex(float3 position : POSITION, out float2 uv : TEXCOORD0) : POSITION {
    uv = position.xz * float2(0.5, -0.5) + 0.5;
    return float4(position.xz, 0, 1);
}

//! ps_3_0 moon_pixel
float4 moon_pixel(float2 pixel : VPOS) : COLOR {
    Surface surface = read_surface(pixel);
    float3 in_map = mul(to_shadow_map, float4(surface.position + surface.normal * 0.12, 1)).xyz;
    float2 uv = in_map.xy * float2(0.5, -0.5) + 0.5;
    float lit = 0;
    [unroll] for (int tap = 0; tap < 4; tap++) {
        float2 offset = float2(tap % 2, tap / 2) * 1.5 - 0.75;
        lit += tex2Dproj(shadow_map, float4(uv + offset * moon.w, min(in_map.z, 0.99), 1)).r / 4;
    }

    float3 mirrored = reflect(-surface.to_eye, surface.normal);
    float3 color = MOONLIGHT * lit * shade(surface, moon.xyz);
    color += surface.color * float3(0.020, 0.024, 0.045) * (1 + 0.6 * surface.normal.y);
    // Metal also mirrors the warm glow of the court.
    float3 around = sky(abs(mirrored)) + surface.metal * float3(0.9, 0.55, 0.3) * exp2(-9 * pow(mirrored.y + 0.3, 2));
    color += around * reflectance(surface, dot(surface.normal, surface.to_eye)) * (1 - surface.roughness);
    return float4(lerp(sky(-surface.to_eye), color, clarity(surface.depth)), 1);
}

// The mesh lies inside the true sphere, so it is made a little larger.
//! vs_3_0 light_vertex
float4 light_vertex(float3 position : POSITION) : POSITION {
    return mul(view_projection, float4(light_sphere.xyz + position * light_sphere.w * 1.05, 1));
}

//! ps_3_0 light_pixel
float4 light_pixel(float2 pixel : VPOS) : COLOR {
    Surface surface = read_surface(pixel);
    float3 offset = light_sphere.xyz - surface.position;
    float squared = dot(offset, offset);
    float window = saturate(1 - squared / (light_sphere.w * light_sphere.w));
    float strength = window * window / (squared + 0.5) * clarity(surface.depth);
    return float4(light_color * strength * shade(surface, normalize(offset)), 0);
}

//! vs_3_0 halo_vertex
float4 halo_vertex(float3 position : POSITION, out float3 corner_and_depth : TEXCOORD0) : POSITION {
    float3 offset = normalize(camera_right) * position.x + normalize(camera_up) * position.z;
    float4 projected = mul(view_projection, float4(light_sphere.xyz + offset * HALO_RADIUS, 1));
    corner_and_depth = float3(position.xz, projected.w);
    return projected;
}

//! ps_3_0 halo_pixel
float4 halo_pixel(float3 corner_and_depth : TEXCOORD0, float2 pixel : VPOS) : COLOR {
    float depth = corner_and_depth.z, squared = dot(corner_and_depth.xy, corner_and_depth.xy);
    float unhidden = saturate((read_depth((pixel + 0.5) * texel_size) - depth) * 3);
    float glow = pow(saturate(1 - squared), 3) * 0.012 / (squared + 0.004), core = 8 * exp2(-squared * 700);
    // A light that passes the eye would fill the picture.
    float fade = unhidden * clarity(depth) * saturate(depth * 0.5 - 2);
    return float4((normalize(light_color) * glow + core) * fade, 0);
}

// One of four places within the panel's pixel.
float2 quarter(float2 uv, int tap) {
    return uv + (float2(tap % 2, tap / 2) * 0.5 + 0.25) * panel.xy;
}

//! ps_3_0 picture_pixel
float4 picture_pixel(float2 uv : TEXCOORD0) : COLOR {
    float vignette = 1 - 1.1 * dot(uv - 0.5, uv - 0.5);
    float3 color = 0;
    [unroll] for (int tap = 0; tap < 4; tap++) {
        color += (1 - exp2(-2.2 * vignette * tex2D(radiance_map, quarter(uv, tap)).rgb)) / 4;
    }
    color = pow(saturate(color), 1 / 2.2);
    return float4(lerp(color, smoothstep(0, 1, color), 0.45), 1);
}

//! ps_3_0 inspect_pixel
float4 inspect_pixel(float2 uv : TEXCOORD0) : COLOR {
    float3 color = 0;
    [unroll] for (int tap = 0; tap < 4; tap++) {
        float2 place = quarter(uv, tap);
        float depth = read_depth(place);
        float3 normal = (tex2D(normal_map, place).xyz * float3(0.5, 0.5, -0.5) + 0.5) * (depth < SKY_DEPTH);
        color += (panel.z < 0.5 ? tex2D(albedo_map, place).rgb : panel.z < 1.5 ? normal : exp2(0.3 - depth / 11)) / 4;
    }
    return float4(color, 1);
}
