//! ps_4_0 eight
//! ps_4_0 dual
//! ps_4_0 depth
//! ps_4_0 facing
//! ps_4_0 bits
//! ps_4_1 per_sample
//! ps_4_1 three_samples

cbuffer Arguments
{
    float4 first;
    float4 second;
};

cbuffer Integers
{
    uint4 numbers;
};

void eight(out float4 colors[8] : SV_Target)
{
    for (int i = 0; i < 8; i++)
        colors[i] = first + second * i;
}

void dual(out float4 color : SV_Target0, out float4 factor : SV_Target1)
{
    color = first;
    factor = second;
}

float depth() : SV_Depth
{
    return first.x;
}

float4 facing(bool front : SV_IsFrontFace) : SV_Target
{
    return front ? float4(0, 1, 0, 1) : float4(1, 0, 0, 1);
}

uint4 bits() : SV_Target
{
    return uint4(numbers.x, numbers.y / numbers.z, numbers.y % numbers.z, numbers.w);
}

float4 per_sample(uint index : SV_SampleIndex) : SV_Target
{
    return index == uint4(0, 1, 2, 3);
}

float4 three_samples(out uint mask : SV_Coverage) : SV_Target
{
    mask = 7;
    return first;
}
