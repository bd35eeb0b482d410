//! vs_3_0 vertex
//! ps_3_0 pixel

float4x4 transform : register(c0);
float4x4 world : register(c4);
sampler image : register(s0);

struct Varyings { float4 position : POSITION; float3 normal : NORMAL; float2 uv : TEXCOORD0; };

Varyings vertex(float4 position : POSITION, float3 normal : NORMAL, float2 uv : TEXCOORD0) {
    Varyings result = {mul(transform, position), mul(world, float4(normal, 0)).xyz, uv};
    return result;
}

float4 pixel(float3 normal : NORMAL, float2 uv : TEXCOORD0) : COLOR {
    float light = 0.25 + 0.75 * saturate(dot(normalize(normal), float3(0.48, 0.6, -0.64)));
    return float4(tex2D(image, uv).rgb * light, 1);
}
