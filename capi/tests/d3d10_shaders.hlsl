//! vs_4_0 vertex
//! gs_4_0 geometry
//! ps_4_0 pixel

Texture2D image;
SamplerState state;

cbuffer Tint
{
    float4 tint;
};

float4 vertex(float2 position : POSITION) : SV_Position
{
    return float4(position, 0.5, 1);
}

struct Vertex
{
    float4 position : SV_Position;
};

[maxvertexcount(3)]
void geometry(triangle Vertex corners[3], inout TriangleStream<Vertex> stream)
{
    for (int i = 0; i < 3; i++)
        stream.Append(corners[i]);
}

float4 pixel() : SV_Target
{
    return image.Sample(state, 0.5) * tint;
}
