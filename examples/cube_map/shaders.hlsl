// The shaders of the cube map example.

cbuffer Constants : register(b0) {
    float4x4 view_projection;
    float4x4 world;
    float3 eye;
    float3 color;
};

TextureCube surroundings : register(t0);
SamplerState smooth : register(s0);

static const float3 TO_SUN = normalize(float3(-0.5, 0.6, -0.6));
static const float3 HAZE = float3(0.80, 0.72, 0.66);

struct Fragment {
    float4 projected : SV_Position;
    float3 position : POSITION;
    float3 normal : NORMAL;
};

//! vs_4_0 vertex
Fragment vertex(float3 position : POSITION, float3 normal : NORMAL) {
    Fragment fragment;
    fragment.position = mul(world, float4(position, 1)).xyz;
    fragment.projected = mul(view_projection, float4(fragment.position, 1));
    fragment.normal = mul((float3x3)world, normal);
    return fragment;
}

//! ps_4_0 painted
float4 painted(Fragment fragment) : SV_Target {
    float3 normal = normalize(fragment.normal);
    float highlight = pow(saturate(dot(normal, normalize(TO_SUN + normalize(eye - fragment.position)))), 60);
    return float4(color * (0.22 + 0.1 * normal.y + saturate(dot(normal, TO_SUN))) + 0.6 * highlight, 1);
}

// The sky, and a chequered plain where the ray goes down.
//! ps_4_0 landscape
float4 landscape(Fragment fragment) : SV_Target {
    float3 ray = normalize(fragment.position - eye);
    float3 sky = lerp(HAZE, float3(0.06, 0.2, 0.6), sqrt(saturate(ray.y * 1.6)));
    sky += 4 * pow(saturate(dot(ray, TO_SUN)), 400);

    float reach = eye.y / max(-ray.y, 0.001);
    float2 place = (eye.xz + ray.xz * reach) * 0.3;
    float2 blur = fwidth(place) + 0.0001;
    float2 sides = clamp((abs(frac(place) - 0.5) * 4 - 1) / (2 * blur), -1, 1) * saturate(1.5 - 3 * blur);
    float3 ground = lerp(float3(0.04, 0.05, 0.07), float3(0.5, 0.48, 0.45), 0.5 + 0.5 * sides.x * sides.y);
    return float4(ray.y > 0 ? sky : lerp(HAZE, ground, exp2(-reach * reach * 0.0004)), 1);
}

//! ps_4_0 mirror
float4 mirror(Fragment fragment) : SV_Target {
    float3 normal = normalize(fragment.normal), ray = normalize(fragment.position - eye);
    float reflectance = lerp(0.7, 1, pow(1 - saturate(-dot(ray, normal)), 4));
    return float4(surroundings.Sample(smooth, reflect(ray, normal)).rgb * reflectance, 1);
}
