//! vs_3_0 mesh as mesh9
//! ps_3_0 plain as plain9
//! ps_3_0 textured as textured9
//! ps_3_0 glowing as glowing9
//! ps_3_0 inverted as inverted9
//! ps_3_0 gbuffer as gbuffer9
//! ps_3_0 patched as patched9
//! vs_4_0 mesh as mesh10 SM4=1
//! vs_4_0 sprite as sprite10 SM4=1
//! ps_4_0 plain as plain10 SM4=1
//! ps_4_0 textured as textured10 SM4=1
//! ps_4_0 glowing as glowing10 SM4=1
//! ps_4_0 inverted as inverted10 SM4=1
//! ps_4_0 gbuffer as gbuffer10 SM4=1
//! ps_4_0 patched as patched10 SM4=1
//! ps_4_0 modulated as modulated10 SM4=1
//! vs_4_0 dot_vertex SM4=1
//! gs_4_0 dot_geometry SM4=1
//! ps_4_0 dot_pixel SM4=1

#ifdef SM4
cbuffer Object : register(b0) {
    row_major float4x4 transform;
    float4 tint;
};
Texture2D image : register(t0);
SamplerState bilinear : register(s0);
#define SAMPLE(uv) image.Sample(bilinear, uv)
#define OUT_POSITION SV_Position
#define TARGET(n) SV_Target##n
#else
row_major float4x4 transform : register(vs, c0);
float4 tint : register(ps, c0);
sampler2D image : register(s0);
#define SAMPLE(uv) tex2D(image, uv)
#define OUT_POSITION POSITION
#define TARGET(n) COLOR##n
#endif

void mesh(float3 position : POSITION, inout float2 uv : TEXCOORD0, out float4 projected : OUT_POSITION) {
    projected = mul(transform, float4(position, 1));
}

float4 plain() : TARGET(0) {
    return tint;
}

float4 textured(float2 uv : TEXCOORD0) : TARGET(0) {
    return SAMPLE(uv) * tint;
}

float4 glowing(float2 uv : TEXCOORD0) : TARGET(0) {
    return SAMPLE(uv) * 0.5 + tint * 0.5;
}

float4 inverted(float2 uv : TEXCOORD0) : TARGET(0) {
    return (1 - SAMPLE(uv)) * tint;
}

void gbuffer(
    float2 uv : TEXCOORD0,
    out float4 albedo : TARGET(0), out float4 normal : TARGET(1), out float4 light : TARGET(2), out float4 depth : TARGET(3)
) {
    albedo = SAMPLE(uv) * tint;
    normal = float4(uv, 1, 0);
    light = tint * 4;
    depth = uv.x;
}

// The benchmark overwrites the number, which makes a shader that no driver has seen.
float4 patched(float2 uv : TEXCOORD0) : TARGET(0) {
    float4 texel = SAMPLE(uv);
    float shine = pow(saturate(dot(normalize(texel.xyz + 0.25), tint.xyz)), 8);
    return texel * tint + shine * 0.123456;
}

// What fixed function does for Direct3D 9's sprites on a target of 512 pixels.
void sprite(
    float4 position : POSITION, inout float4 color : COLOR, inout float2 uv : TEXCOORD0, out float4 projected : OUT_POSITION
) {
    projected = float4(position.xy * float2(2, -2) / 512 + float2(-1, 1), position.z, 1);
}

float4 modulated(float4 color : COLOR, float2 uv : TEXCOORD0) : TARGET(0) {
    return SAMPLE(uv) * color;
}

struct Corner {
    float4 color : COLOR;
    float4 position : OUT_POSITION;
};

Corner dot_vertex(float2 position : POSITION, float4 color : COLOR) {
    Corner corner = {color, float4(position, 0, 1)};
    return corner;
}

#ifdef SM4
// A square of two pixels on a target of 512.
[maxvertexcount(4)]
void dot_geometry(point Corner centre[1], inout TriangleStream<Corner> strip) {
    for (uint i = 0; i < 4; i++) {
        Corner corner = centre[0];
        corner.position.xy += float2(i & 1 ? 2 : -2, i & 2 ? -2 : 2) / 512.0;
        strip.Append(corner);
    }
}
#endif

float4 dot_pixel(float4 color : COLOR) : TARGET(0) {
    return color;
}
