// A shader with names to reflect, and an input that it does not read.

cbuffer Material : register(b3)
{
    float4 tint;
    float2 scroll;
};
Texture2D layers[2];
SamplerState smooth;

//! ps_4_0 named
float4 named(float4 position : SV_Position, float2 uv : TEXCOORD2) : SV_Target
{
    return tint * layers[1].Sample(smooth, uv + scroll);
}
