//! vs_4_0 quad
//! ps_4_0 color

cbuffer Quad : register(b13)
{
    float4 edges;
    float2 depths;
};

cbuffer Color : register(b0)
{
    float4 value;
};

// A clockwise strip of four vertices, with no vertex buffer.
void quad(uint id : SV_VertexID, out float4 position : SV_Position, out float2 uv : TEXCOORD0)
{
    uv = float2(id & 1, id >> 1);
    position = float4(id & 1 ? edges.z : edges.x, id >> 1 ? edges.w : edges.y, id & 1 ? depths.y : depths.x, 1);
}

float4 color() : SV_Target
{
    return value;
}
