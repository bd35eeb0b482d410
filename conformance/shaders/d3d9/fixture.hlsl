//! vs_2_0 pass_on
//! vs_3_0 pass_on as pass_on_3
//! ps_2_0 color
//! ps_2_0 constants
//! ps_2_0 sample_2d
//! ps_2_0 sample_cube
//! ps_2_0 sample_volume
//! ps_3_0 sample_level

struct Vertex { float4 position : POSITION; float4 color : COLOR0; float4 uv : TEXCOORD0; };
struct Targets { float4 first : COLOR0; float4 second : COLOR1; float4 third : COLOR2; float4 fourth : COLOR3; };

float4 values[4] : register(c0);
sampler image : register(s0);

Vertex pass_on(Vertex vertex) { return vertex; }

float4 color(float4 color : COLOR0) : COLOR { return color; }

Targets constants() {
    Targets targets = { values[0], values[1], values[2], values[3] };
    return targets;
}

float4 sample_2d(float4 uv : TEXCOORD0) : COLOR { return tex2D(image, uv.xy); }
float4 sample_cube(float4 uv : TEXCOORD0) : COLOR { return texCUBE(image, uv.xyz); }
float4 sample_volume(float4 uv : TEXCOORD0) : COLOR { return tex3D(image, uv.xyz); }
float4 sample_level(float4 uv : TEXCOORD0) : COLOR { return tex2Dlod(image, float4(uv.xy, 0, values[0].x)); }
