// Effects, and a shader with constants of every shape.
//! fx_2_0 - as glow GLOW=1
//! fx_2_0 - as states STATES=1
//! fx_2_0 - as lights LIGHTS=1
//! vs_3_0 shapes

#if defined(GLOW)
// Each shader has a preshader. The pixel shader's indexes an array, chooses, and shares `tint` with the shader.
float4x4 world, projection;
float time = 0.5;
float4 tint = {1, 1, 1, 1};
float3 palette[3];
int entry;
bool dim;

struct Corner { float4 position : POSITION; float4 color : COLOR; };

Corner place(Corner corner) {
    corner.position = mul(corner.position, mul(world, projection));
    return corner;
}

float4 shade(float4 color : COLOR) : COLOR {
    float3 glow = palette[entry] * sin(time * 0.6) * (dim ? 0.5 : 1) + tint.a / 8;
    return float4(color.rgb * tint.rgb + glow, 1);
}

technique glow { pass only { VertexShader = compile vs_2_0 place(); PixelShader = compile ps_2_0 shade(); } }

#elif defined(STATES)
float start : FOGSTART < string label = "Start"; int2 range = {1, 9}; > = 2.75;
float4 color = {0.1, 0.2, 0.3, 1.5};
float4x3 bones[2];
struct Lamp { float3 position; int kind; };
Lamp lamps[2];
int quality;
shared float exposure = 4;
texture image;
sampler smooth = sampler_state { Texture = <image>; MinFilter = (quality + 1); AddressU = CLAMP; };

float4 place(float4 position : POSITION, uniform int bone) : POSITION { return mul(position, bones[bone]).xyzz; }
float4 shade(float2 uv : TEXCOORD) : COLOR { return tex2D(smooth, uv) * exposure; }
VertexShader skins[2] = { compile vs_2_0 place(0), compile vs_1_1 place(1) };

technique plain < bool fast = true; > {
    pass first {
        FogStart = <start>;
        AlphaRef = (start * 2);
        FogColor = <color>;
        CullMode = NONE;
        PixelShader = compile ps_2_0 shade();
    }
    pass second {
        LightType[1] = POINT;
        LightPosition[1] = (lamps[1].position);
        MaterialDiffuse = <color>;
        WorldTransform[0] = (bones[1]);
    }
}

technique skinned { pass { VertexShader = (skins[quality]); } }

#elif defined(LIGHTS)
technique lights {
    pass { LightType[1] = POINT; LightRange[1] = 5; MaterialPower = 8; }
    pass { LightType[1] = POINT; MaterialAmbient = {1, 1, 1, 1}; }
}

#else
float4x3 columns : register(c0);
row_major float2x3 rows : register(c3) = {1, 2, 3, 4, 5, 6};
struct Part { float2 size; int count; };
Part parts[2] : register(c5);
int rounds = 3;
bool flag;

float4 shapes(float4 position : POSITION) : POSITION {
    float3 sum = mul(position, columns) + mul(position.xy, rows) + parts[1].count * parts[0].size.x + rounds;
    [loop] for (int round = 0; round < rounds; round++) sum *= sum + position.xyz;
    [branch] if (flag) sum = sin(sum);
    return sum.xyzz;
}
#endif
