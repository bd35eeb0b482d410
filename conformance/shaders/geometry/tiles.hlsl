// Points that become rectangles.

struct Tile
{
    // Left, top, right and bottom, in clip space.
    float4 edges : EDGES;
    float4 color : COLOR;
    // The layer and the viewport.
    uint2 route : ROUTE;
};

//! vs_4_0 tile
Tile tile(Tile input)
{
    return input;
}

struct Corner
{
    float4 position : SV_Position;
    nointerpolation float4 color : COLOR;
    uint id : SV_PrimitiveID;
#ifdef ROUTED
    uint layer : SV_RenderTargetArrayIndex;
    uint viewport : SV_ViewportArrayIndex;
#endif
#ifdef CLIPPED
    float clip : SV_ClipDistance;
    float cull : SV_CullDistance;
#endif
};

// Only the first two vertices lead a triangle, so the others' flat values must not show.
//! gs_4_0 expand
//! gs_4_0 expand as expand_routed ROUTED=1
//! gs_4_0 expand as expand_clipped CLIPPED=1
[maxvertexcount(4)]
void expand(point Tile input[1], uint id : SV_PrimitiveID, inout TriangleStream<Corner> stream)
{
    [unroll] for (uint corner = 0; corner < 4; corner++)
    {
        Corner output;
        output.position = float4(input[0].edges[2 * (corner & 1)], input[0].edges[1 + (corner & 2)], input[0].color.a / 2, 1);
        output.color = corner < 2 ? input[0].color : 0.5;
        output.id = corner < 2 ? 10 * id + corner : 99;
#ifdef ROUTED
        output.layer = corner < 2 ? input[0].route.x : 1;
        output.viewport = corner < 2 ? input[0].route.y : 1;
#endif
#ifdef CLIPPED
        output.clip = output.position.x;
        output.cull = output.position.y;
#endif
        stream.Append(output);
    }
}

// The tile's top left and top right corner, as points or as a line.
//! gs_4_0 top as top_points STREAM=PointStream
//! gs_4_0 top as top_line STREAM=LineStream
#ifdef STREAM
[maxvertexcount(2)]
void top(point Tile input[1], inout STREAM<Corner> stream)
{
    Corner left = { float4(input[0].edges.xy, 0, 1), input[0].color, 0 };
    Corner right = { float4(input[0].edges.zy, 0, 1), input[0].color, 0 };
    stream.Append(left);
    stream.Append(right);
}
#endif

//! ps_4_0 paint
float4 paint(Corner input) : SV_Target
{
    return input.color;
}

//! ps_4_0 show_id
//! ps_4_0 show_id as show_route ROUTED=1
float4 show_id(Corner input) : SV_Target
{
#ifdef ROUTED
    return float4(input.layer, input.viewport, 0, 255) / 255;
#else
    return float4(input.id, 0, 0, 255) / 255;
#endif
}

// For draws with no geometry shader: each instance is half of the target lower.
//! vs_4_0 place
void place(float2 at : EDGES, uint instance : SV_InstanceID, out float4 position : SV_Position, out float4 color : COLOR)
{
    position = float4(at.x, at.y - instance, 0, 1);
    color = float4(0, 1, 0, 1);
}

//! ps_4_0 show_generated_id
float4 show_generated_id(float4 position : SV_Position, float4 color : COLOR, uint id : SV_PrimitiveID) : SV_Target
{
    return color + float4(id / 255.0, 0, 0, 0);
}
