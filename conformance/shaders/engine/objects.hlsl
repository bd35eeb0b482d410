//! vs_2_0 placed
//! ps_2_0 tinted
//! ps_2_0 textured

float4 place : register(vs, c0);
float4 tint : register(ps, c0);
sampler2D image : register(s0);

// Scales by place.zw, then moves by place.xy.
void placed(inout float4 position : POSITION, inout float4 color : COLOR, inout float4 uv : TEXCOORD) {
    position.xy = position.xy * place.zw + place.xy;
}

float4 tinted(float4 color : COLOR) : COLOR {
    return color * tint;
}

float4 textured(float4 color : COLOR, float2 uv : TEXCOORD) : COLOR {
    return color * tint * tex2D(image, uv);
}
