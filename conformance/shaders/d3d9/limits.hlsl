//! vs_3_0 last_constant
//! ps_3_0 every_sampler
//! vs_2_0 half_fogged

sampler images[16] : register(s0);
sampler vertex_images[4] : register(s0);
float4 last_of_vertices : register(c255);
float4 last_of_pixels : register(c223);

void last_constant(inout float4 position : POSITION, out float4 sum : TEXCOORD0) {
    sum = last_of_vertices;
    [unroll] for (int i = 0; i < 4; i++)
        sum.r += tex2Dlod(vertex_images[i], float4(0.5, 0.5, 0, 0)).r;
}

float4 every_sampler(float4 sum : TEXCOORD0) : COLOR {
    [unroll] for (int i = 0; i < 16; i++)
        sum.r += tex2D(images[i], 0.5).r;
    return sum + last_of_pixels;
}

void half_fogged(inout float4 position : POSITION, inout float4 uv : TEXCOORD0, out float fog : FOG) {
    fog = 0.5;
}
