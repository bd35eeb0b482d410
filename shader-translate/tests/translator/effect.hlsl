// An effect with one vertex shader and two pixel shaders, one of them held in a parameter.
//! fx_2_0 - as fx_2
//! fx_4_0 - as fx_4 TEN=1

float4x4 transform;
float4 tint < string label = "DXBC"; >;

float4 place(float4 position : POSITION) : SV_Position { return mul(position, transform); }
float4 plain() : SV_Target { return tint; }
float4 shaded(float4 color : COLOR) : SV_Target { return tint * color; }

#ifdef TEN
technique10 paint {
    pass {
        SetVertexShader(CompileShader(vs_4_0, place()));
        SetGeometryShader(NULL);
        SetPixelShader(CompileShader(ps_4_0, plain()));
    }
    pass { SetPixelShader(CompileShader(ps_4_0, shaded())); }
}
#else
PixelShader second = compile ps_2_0 shaded();

technique paint < int order = 1; > {
    pass { VertexShader = compile vs_2_0 place(); PixelShader = compile ps_2_0 plain(); ZEnable = false; }
    pass { VertexShader = NULL; PixelShader = (second); }
}
#endif
