//! vs_2_0 moved
//! vs_2_0 sized
//! vs_2_0 foggy
//! vs_3_0 switched
//! ps_3_0 switched_color
//! ps_2_0 coordinates
//! ps_2_0 sample_projected
//! ps_3_0 pixel_position

struct Colored { float4 position : POSITION; float4 color : COLOR0; };

float4 tint : register(c0);
bool doubled : register(b2);
int steps : register(i1);
sampler image : register(s0);

Colored moved(Colored vertex, float2 offset : TEXCOORD1) {
    vertex.position.xy += offset;
    return vertex;
}

Colored sized(Colored vertex, float4 uv : TEXCOORD0, out float size : PSIZE) {
    size = uv.z;
    return vertex;
}

Colored foggy(Colored vertex, out float fog : FOG) {
    fog = 0.25;
    return vertex;
}

float stepped() {
    float sum = 0;
    for (int i = 0; i < steps; i++) sum += tint.x;
    [branch] if (doubled) sum *= 2;
    return sum;
}

Colored switched(Colored vertex) {
    vertex.color = stepped();
    return vertex;
}

float4 switched_color(float4 color : COLOR0) : COLOR { return float4(color.r, stepped(), 0, 1); }

float4 coordinates(float4 uv : TEXCOORD0) : COLOR { return uv; }
float4 sample_projected(float4 uv : TEXCOORD0) : COLOR { return tex2Dproj(image, uv); }
float4 pixel_position(float2 position : VPOS) : COLOR { return float4(position, 0, 1); }

//! vs_2_0 summed
Colored summed(float4 position : POSITION, float4 colors[15] : COLOR0) {
    Colored vertex = { position, float4(0, 0, 0, 0) };
    for (int i = 0; i < 15; i++) vertex.color += colors[i];
    return vertex;
}
