// One shader for each way to read or query a resource. The coordinate is `a`.

#include "operands.hlsli"

Texture1D line1 : register(t0);
Texture1DArray lines : register(t0);
Texture2D flat : register(t0);
Texture2DArray layers : register(t0);
Texture2D<float> red : register(t0);
Texture2D<int4> integers : register(t0);
Texture2DMS<float4> samples : register(t0);
Texture2DMSArray<float4> sampled_layers : register(t0);
Texture3D volume : register(t0);
TextureCube cube : register(t0);
TextureCubeArray cubes : register(t0);
Buffer<float4> elements : register(t0);
SamplerState plain : register(s0);
SamplerComparisonState comparing : register(s0);

// The first pixel's `a`, moving on by its `b.x` from each pixel to the next.
#define MOVING (asfloat(operands[0].xy) + (position.xy - 0.5) * asfloat(operands[1].x))

uint4 flat_size(uint level)
{
    uint4 size = 0;
    flat.GetDimensions(level, size.x, size.y, size.w);
    return size;
}

float4 layers_size(uint level)
{
    float4 size;
    layers.GetDimensions(level, size.x, size.y, size.z, size.w);
    return size;
}

uint4 volume_size(uint level)
{
    uint4 size;
    volume.GetDimensions(level, size.x, size.y, size.z, size.w);
    return size;
}

uint4 lines_size(uint level)
{
    uint4 size = 0;
    lines.GetDimensions(level, size.x, size.y, size.w);
    return size;
}

uint4 samples_size()
{
    uint4 size = 0;
    samples.GetDimensions(size.x, size.y, size.z);
    size.w = GetRenderTargetSampleCount();
    return size;
}

// Sampling.
//! ps_4_0 op_sample as sample
FLOAT(op_sample, flat.Sample(plain, MOVING))
//! ps_4_0 op_sample_offset as sample_offset
FLOAT(op_sample_offset, flat.Sample(plain, MOVING, int2(-1, 2)).wzyx)
//! ps_4_0 op_sample_b as sample_b
FLOAT(op_sample_b, flat.SampleBias(plain, MOVING, c.x))
//! ps_4_0 op_sample_l as sample_l
FLOAT(op_sample_l, flat.SampleLevel(plain, a.xy, b.x))
//! ps_4_0 op_sample_d as sample_d
FLOAT(op_sample_d, flat.SampleGrad(plain, a.xy, b.xy, c.xy))
//! ps_4_0 op_sample_c as sample_c
FLOAT(op_sample_c, red.SampleCmp(comparing, MOVING, c.x).xxxx)
//! ps_4_0 op_sample_c_lz as sample_c_lz
FLOAT(op_sample_c_lz, red.SampleCmpLevelZero(comparing, a.xy, b.x).xxxx)
//! ps_4_1 op_gather4 as gather4
FLOAT(op_gather4, red.Gather(plain, a.xy))
//! ps_4_1 op_gather4_offset as gather4_offset
FLOAT(op_gather4_offset, red.Gather(plain, a.xy, int2(1, -1)))
//! ps_4_1 op_lod as lod
FLOAT(op_lod, float4(flat.CalculateLevelOfDetail(plain, MOVING), flat.CalculateLevelOfDetailUnclamped(plain, MOVING), 0, 0))
//! ps_4_0 op_sample_line as sample_line
FLOAT(op_sample_line, line1.SampleLevel(plain, a.x, b.x))
//! ps_4_0 op_sample_lines as sample_lines
FLOAT(op_sample_lines, lines.SampleLevel(plain, a.xy, b.x))
//! ps_4_0 op_sample_layers as sample_layers
FLOAT(op_sample_layers, layers.SampleLevel(plain, a.xyz, b.x))
//! ps_4_0 op_sample_volume as sample_volume
FLOAT(op_sample_volume, volume.SampleLevel(plain, a.xyz, b.x))
//! ps_4_0 op_sample_cube as sample_cube
FLOAT(op_sample_cube, cube.SampleLevel(plain, a.xyz, b.x))
//! ps_4_1 op_sample_cubes as sample_cubes
FLOAT(op_sample_cubes, cubes.SampleLevel(plain, a, b.x))

// Loads.
//! ps_4_0 op_ld as ld
INT(op_ld, flat.Load(a.xyw))
//! ps_4_0 op_ld_offset as ld_offset
INT(op_ld_offset, flat.Load(a.xyw, int2(1, -2)))
//! ps_4_0 op_ld_integers as ld_integers
INT(op_ld_integers, integers.Load(a.xyw))
//! ps_4_0 op_ld_line as ld_line
INT(op_ld_line, line1.Load(a.xw))
//! ps_4_0 op_ld_lines as ld_lines
INT(op_ld_lines, lines.Load(a.xyw))
//! ps_4_0 op_ld_layers as ld_layers
INT(op_ld_layers, layers.Load(a))
//! ps_4_0 op_ld_volume as ld_volume
INT(op_ld_volume, volume.Load(a))
//! ps_4_0 op_ld_buffer as ld_buffer
INT(op_ld_buffer, elements.Load(a.x))
//! ps_4_1 op_ldms as ldms
INT(op_ldms, samples.Load(a.xy, b.x + c.x))
//! ps_4_1 op_ldms_layers as ldms_layers
INT(op_ldms_layers, sampled_layers.Load(a.xyz, b.x + c.x))

// Queries.
//! ps_4_0 op_resinfo as resinfo
UINT(op_resinfo, flat_size(a.x))
//! ps_4_0 op_resinfo_layers as resinfo_layers
UINT(op_resinfo_layers, layers_size(a.x))
//! ps_4_0 op_resinfo_volume as resinfo_volume
UINT(op_resinfo_volume, volume_size(a.x))
//! ps_4_0 op_resinfo_lines as resinfo_lines
UINT(op_resinfo_lines, lines_size(a.x))
//! ps_4_1 op_sampleinfo as sampleinfo
UINT(op_sampleinfo, samples_size())
//! ps_4_1 op_samplepos as samplepos
INT(op_samplepos, float4(samples.GetSamplePosition(a.x), GetRenderTargetSamplePosition(a.x)))
