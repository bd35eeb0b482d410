// Reads of shader model 4 that lean on the shader for borders, offsets and formats.

Texture2D<float> plain : register(t0);
Buffer<float4> elements : register(t0);
SamplerState filter : register(s0);
SamplerComparisonState compare : register(s0);
float4 at;

//! ps_4_1 gather
float4 gather() : SV_Target { return plain.Gather(filter, at.xy); }

//! ps_4_0 offset
float4 offset() : SV_Target { return plain.SampleLevel(filter, at.xy, 0, int2(-2, 1)); }

//! ps_4_0 compared
float4 compared() : SV_Target { return plain.SampleCmpLevelZero(compare, at.xy, at.z); }

//! ps_4_0 element
float4 element() : SV_Target { return elements.Load(at.x); }
