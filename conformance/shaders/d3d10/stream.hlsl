//! gs_4_0 outputs

struct Vertex
{
    float4 position : SV_Position;
    float3 normal : NORMAL;
    float size : SIZE;
};

[maxvertexcount(1)]
void outputs(point float4 input[1] : SV_Position, inout PointStream<Vertex> stream)
{
    Vertex vertex = {input[0], float3(1, 2, 3), 4};
    stream.Append(vertex);
}
