//! ps_4_0 three_slots

Texture2D first : register(t0);
Texture2D second : register(t2);
Texture2D third : register(t5);
SamplerState any : register(s0);

// The middle of three texels from each, and the width.
float4 three_slots() : SV_Target {
    float width, height;
    third.GetDimensions(width, height);
    return float4(first.Load(int3(1, 0, 0)).x, second.Sample(any, 0.5).x, third.SampleLevel(any, 0.5, 0).x, width / 255);
}
