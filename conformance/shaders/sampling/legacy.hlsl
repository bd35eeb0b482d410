// One read each. The coordinates are an affine function of the quad's, so that they can leave 0..1.

sampler2D flat : register(s0);
sampler3D volume : register(s0);
samplerCUBE cube : register(s0);
float4 origin : register(c0);
float4 across : register(c1);
float4 down : register(c2);

float4 place(float2 uv) { return origin + uv.x * across + uv.y * down; }

//! ps_3_0 automatic
float4 automatic(float2 uv : TEXCOORD0) : COLOR { return tex2D(flat, place(uv).xy); }

//! ps_3_0 at_level
float4 at_level(float2 uv : TEXCOORD0) : COLOR { return tex2Dlod(flat, place(uv)); }

//! ps_3_0 in_volume
float4 in_volume(float2 uv : TEXCOORD0) : COLOR { return tex3D(volume, place(uv).xyz); }

//! ps_3_0 in_cube
float4 in_cube(float2 uv : TEXCOORD0) : COLOR { return texCUBE(cube, place(uv).xyz); }

// Drops the even columns, then takes a level from coordinates that it works out afterwards.
//! ps_3_0 after_discard
float4 after_discard(float2 uv : TEXCOORD0, float2 pixel : VPOS) : COLOR {
    clip(frac(pixel.x / 2) - 0.25);
    return tex2D(flat, place(uv).xy);
}

//! vs_3_0 in_vertex
void in_vertex(inout float4 position : POSITION, out float4 texel : TEXCOORD0) { texel = tex2Dlod(flat, origin); }

//! ps_3_0 from_vertex
float4 from_vertex(float4 texel : TEXCOORD0) : COLOR { return texel; }

//! vs_3_0 pass_on
void pass_on(inout float4 position : POSITION, inout float2 uv : TEXCOORD0) {}
