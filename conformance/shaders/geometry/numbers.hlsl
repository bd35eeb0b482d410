// Shaders whose outputs are numbers that stream output brings back.

struct Numbers
{
    uint4 numbers : NUMBERS;
};

//! vs_4_0 identify
Numbers identify(uint vertex : SV_VertexID, uint instance : SV_InstanceID)
{
    Numbers output = { uint4(vertex, instance, vertex + 100, vertex + 200) };
    return output;
}

//! vs_4_0 fetch
Numbers fetch(uint own : OWN, uint common : COMMON, uint vertex : SV_VertexID, uint instance : SV_InstanceID)
{
    Numbers output = { uint4(vertex, instance, own, common) };
    return output;
}

struct Report
{
    uint4 first : REPORT0;
    uint4 second : REPORT1;
};

// Tells a primitive's vertices, its number and its instance. It declares so many vertices that large draws are split.
//! gs_4_0 report as report_point PRIMITIVE=point CORNERS=1
//! gs_4_0 report as report_line PRIMITIVE=line CORNERS=2
//! gs_4_0 report as report_triangle PRIMITIVE=triangle CORNERS=3
//! gs_4_0 report as report_lineadj PRIMITIVE=lineadj CORNERS=4
//! gs_4_1 report as report_triangleadj PRIMITIVE=triangleadj CORNERS=6
#ifdef PRIMITIVE
[maxvertexcount(128)]
void report(PRIMITIVE Numbers corners[CORNERS], uint id : SV_PrimitiveID, inout PointStream<Report> stream)
{
    uint seen[6] = { 0, 0, 0, 0, 0, 0 };
    [loop] for (uint corner = 0; corner < CORNERS; corner++)
        seen[corner] = corners[corner].numbers.x;
    Report output = { uint4(seen[0], seen[1], seen[2], seen[3]), uint4(seen[4], seen[5], id, corners[0].numbers.y) };
    stream.Append(output);
}
#endif

cbuffer Script : register(b2)
{
    uint emits;
    // One bit for each vertex after which the strip is cut.
    uint cuts;
};

// Emits its input's vertex number in y, and counts in x.
//! gs_4_0 scripted as scripted_points STREAM=PointStream
//! gs_4_0 scripted as scripted_lines STREAM=LineStream
//! gs_4_0 scripted as scripted_triangles STREAM=TriangleStream
#ifdef STREAM
[maxvertexcount(10)]
void scripted(point Numbers input[1], inout STREAM<Numbers> stream)
{
    for (uint count = 0; count < emits; count++)
    {
        Numbers output = { uint4(count, input[0].numbers.x, 0, 0) };
        stream.Append(output);
        if (cuts >> count & 1)
            stream.RestartStrip();
    }
}
#endif

// Emits its input as often as the remainder of its number by 4 says.
//! gs_4_0 uneven
[maxvertexcount(3)]
void uneven(point Numbers input[1], inout PointStream<Numbers> stream)
{
    for (uint count = 0; count < input[0].numbers.x % 4; count++)
        stream.Append(input[0]);
}

// Each generation has two children for each parent.
//! vs_4_0 parent
Numbers parent(uint own : OWN)
{
    Numbers output = { own.xxxx };
    return output;
}

//! gs_4_0 breed
[maxvertexcount(2)]
void breed(point Numbers input[1], inout PointStream<Numbers> stream)
{
    Numbers first = { 2 * input[0].numbers }, second = { 2 * input[0].numbers + 1 };
    stream.Append(first);
    stream.Append(second);
}

Texture2D<float> heights : register(t3);
Buffer<uint> table : register(t1);
SamplerState filtered : register(s2);

cbuffer Rows : register(b1)
{
    uint4 rows[4];
};

uint4 look_up(uint index)
{
    return uint4(index, round(heights.SampleLevel(filtered, float2(0.25 + 0.25 * index, 0.5), 0)), table.Load(index), rows[index].y);
}

//! vs_4_0 look_up_vertex
Numbers look_up_vertex(uint vertex : SV_VertexID)
{
    Numbers output = { look_up(vertex) };
    return output;
}

//! gs_4_0 look_up_geometry
[maxvertexcount(2)]
void look_up_geometry(point Numbers input[1], inout PointStream<Numbers> stream)
{
    Numbers own = { look_up(input[0].numbers.x) };
    stream.Append(input[0]);
    stream.Append(own);
}
