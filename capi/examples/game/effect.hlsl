// The scene goes to two targets at once: its colour, and what glows. The second technique blurs that over the first.
//! fx_2_0 - as compiled

float4x4 world, view_projection;
float3 albedo, emission;
float2 texel;
texture color_map, glow_map;

sampler color_sampler = sampler_state { Texture = <color_map>; MinFilter = Linear; AddressU = Clamp; AddressV = Clamp; };
sampler glow_sampler = sampler_state {
    Texture = <glow_map>; MinFilter = Linear; MagFilter = Linear; AddressU = Clamp; AddressV = Clamp;
};

void place(inout float4 position : POSITION, float3 normal : NORMAL, out float3 point_in_world : TEXCOORD0,
           out float3 normal_in_world : TEXCOORD1) {
    point_in_world = mul(position, world).xyz;
    normal_in_world = mul(normal, (float3x3)world);
    position = mul(float4(point_in_world, 1), view_projection);
}

// The sun is at the origin.
void shade(float3 position : TEXCOORD0, float3 normal : TEXCOORD1, out float4 color : COLOR0, out float4 glow : COLOR1) {
    float sunlight = saturate(dot(normalize(normal), normalize(-position)));
    float skylight = 0.2 + 0.15 * normalize(normal).y;
    color = float4(albedo * (sunlight + skylight) + emission, 1);
    glow = float4(emission, 1);
}

void cover(inout float4 position : POSITION, out float2 coordinate : TEXCOORD0) {
    coordinate = position.xy * float2(0.5, -0.5) + 0.5 + texel / 2;
}

float4 combine(float2 coordinate : TEXCOORD0) : COLOR {
    const int TAPS = 48;
    float3 halo = 0;
    [unroll] for (int tap = 0; tap < TAPS; tap++) {
        float2 along_spiral = float2(cos(tap * 2.4), sin(tap * 2.4)) * (tap + 0.5) / TAPS;
        halo += tex2D(glow_sampler, coordinate + along_spiral * 24 * texel).rgb / TAPS;
    }
    return float4(max(tex2D(color_sampler, coordinate).rgb, halo), 1);
}

technique Scene {
    pass { ZEnable = true; VertexShader = compile vs_3_0 place(); PixelShader = compile ps_3_0 shade(); }
}

technique Combine {
    pass { ZEnable = false; VertexShader = compile vs_3_0 cover(); PixelShader = compile ps_3_0 combine(); }
}
