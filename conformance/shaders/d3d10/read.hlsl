//! ps_4_0 sample_2d
//! ps_4_0 load_2d
//! ps_4_0 load_uint
//! ps_4_0 load_1d
//! ps_4_0 load_1d_array
//! ps_4_0 load_2d_array
//! ps_4_0 load_3d
//! ps_4_0 load_buffer
//! ps_4_1 load_samples
//! ps_4_0 load_sample_layers
//! ps_4_0 sample_cube
//! ps_4_1 sample_cube_array
//! ps_4_1 gather
//! ps_4_0 compare
//! ps_4_0 last_slots
//! ps_4_0 all_constants
//! ps_4_0 indexed_constant

#define INPUTS float4 position : SV_Position, float2 uv : TEXCOORD0

// Every entry point declares the texture that it reads, and so gets t0.
Texture2D flat;
Texture2D<uint4> integers;
Texture1D row;
Texture1DArray rows;
Texture2DArray layers;
Texture3D volume;
Buffer<float4> elements;
Texture2DMS<float4, 4> samples;
Texture2DMSArray<float4, 4> sample_layers;
TextureCube cube;
TextureCubeArray cubes;
SamplerState state;
SamplerComparisonState comparison;

cbuffer Arguments
{
    float4 argument;
};

// The argument scales and shifts the coordinates.
float4 sample_2d(INPUTS) : SV_Target { return flat.Sample(state, uv * argument.xy + argument.zw); }
float4 load_2d(INPUTS) : SV_Target { return flat.Load(int3(position.xy, 0)); }
float4 load_uint(INPUTS) : SV_Target { return integers.Load(int3(position.xy, 0)); }
float4 load_1d(INPUTS) : SV_Target { return row.Load(int2(position.x, 0)); }
float4 load_1d_array(INPUTS) : SV_Target { return rows.Load(int3(position.xy, 0)); }
float4 load_2d_array(INPUTS) : SV_Target { return layers.Load(int4(0, 0, position.x, 0)); }
float4 load_3d(INPUTS) : SV_Target { return volume.Load(int4(0, 0, position.x, 0)); }
float4 load_buffer(INPUTS) : SV_Target { return elements.Load(position.x); }
float4 load_samples(INPUTS) : SV_Target { return samples.Load(int2(0, 0), position.x); }
float4 load_sample_layers(INPUTS) : SV_Target { return sample_layers.Load(int3(0, 0, position.x), 0); }
float4 gather(INPUTS) : SV_Target { return flat.Gather(state, 0.5); }
float4 compare(INPUTS) : SV_Target { return flat.SampleCmpLevelZero(comparison, uv, argument.x); }

// Column n looks at face n.
float3 face(uint n)
{
    return (n / 2 == uint3(0, 1, 2)) * (n & 1 ? -1.0 : 1.0);
}

float4 sample_cube(INPUTS) : SV_Target { return cube.SampleLevel(state, face(position.x), 0); }
float4 sample_cube_array(INPUTS) : SV_Target { return cubes.SampleLevel(state, float4(face(position.x), floor(position.y)), 0); }

Texture2D last_texture : register(t127);
SamplerState last_sampler : register(s15);

float4 last_slots(INPUTS) : SV_Target { return last_texture.Sample(last_sampler, 1.25); }

#define BUFFER(n) cbuffer Buffer##n : register(b##n) { float value##n; };
BUFFER(1) BUFFER(2) BUFFER(3) BUFFER(4) BUFFER(5) BUFFER(6) BUFFER(7)
BUFFER(8) BUFFER(9) BUFFER(10) BUFFER(11) BUFFER(12) BUFFER(13)

float4 all_constants() : SV_Target
{
    return float4(argument.x + value1 + value2 + value3, value4 + value5 + value6 + value7,
                  value8 + value9 + value10, value11 + value12 + value13);
}

cbuffer Table
{
    float4 table[2];
};

float4 indexed_constant(INPUTS) : SV_Target { return table[(uint)position.x]; }
