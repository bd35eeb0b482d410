//! vs_4_0 colored
//! vs_4_0 attribute as attribute_float TYPE=float4
//! vs_4_0 attribute as attribute_uint TYPE=uint4
//! vs_4_0 attribute as attribute_int TYPE=int4
//! vs_4_0 sixteen
//! vs_4_0 instanced
//! vs_4_0 numbered
//! vs_4_0 distances
//! ps_4_0 varying

#ifndef TYPE
#define TYPE float4
#endif

struct Vertex
{
    float4 position : SV_Position;
    nointerpolation float4 color : COLOR;
};

Vertex vertex(float2 position, float4 color)
{
    Vertex result = {float4(position, 0.5, 1), color};
    return result;
}

float2 corner(uint id)
{
    return float2(id & 1 ? 1 : -1, id & 2 ? -1 : 1);
}

Vertex colored(float2 position : POSITION, float4 color : COLOR)
{
    return vertex(position, color);
}

Vertex attribute(TYPE value : VALUE, uint id : SV_VertexID)
{
    return vertex(corner(id), value);
}

// Each input has a weight of its own, so that none can stand in for another.
Vertex sixteen(float2 position : POSITION, float values[15] : VALUE)
{
    float sum = 0;
    for (int i = 0; i < 15; i++)
        sum += values[i] * (i + 1);
    return vertex(position, sum);
}

// Instance n fills column n of 8.
Vertex instanced(float each : EACH, float pair : PAIR, float all : ALL, uint id : SV_VertexID, uint n : SV_InstanceID)
{
    return vertex(float2((n + (id & 1)) / 4.0 - 1, corner(id).y), float4(each, pair, all, n));
}

Vertex numbered(float2 position : POSITION, uint id : SV_VertexID)
{
    return vertex(position, id);
}

cbuffer Cull : register(b0)
{
    float cull_offset;
};

Vertex distances(uint id : SV_VertexID, out float clip : SV_ClipDistance, out float cull : SV_CullDistance)
{
    clip = corner(id).x;
    cull = corner(id).y + cull_offset;
    return vertex(corner(id), float4(0, 1, 0, 1));
}

float4 varying(Vertex input) : SV_Target
{
    return input.color;
}
