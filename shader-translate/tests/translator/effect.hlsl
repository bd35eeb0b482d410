// An effect with one vertex shader and two pixel shaders, one of them held in a parameter. Direct3D 10's also has a
// geometry shader that streams out.
//! fx_2_0 - as fx_2
//! fx_4_0 - as fx_4 TEN=1

float4x4 transform;
float4 tint < string label = "DXBC"; >;

float4 place(float4 position : POSITION) : SV_Position { return mul(position, transform); }
float4 plain() : SV_Target { return tint; }
float4 shaded(float4 color : COLOR) : SV_Target { return tint * color; }

#ifdef TEN
struct Corner { float4 position : SV_Position; };

[maxvertexcount(1)]
void pass_on(point Corner corners[1], inout PointStream<Corner> stream) { stream.Append(corners[0]); }

technique10 paint {
    pass {
        SetVertexShader(CompileShader(vs_4_0, place()));
        SetGeometryShader(NULL);
        SetPixelShader(CompileShader(ps_4_0, plain()));
    }
    pass { SetPixelShader(CompileShader(ps_4_0, shaded())); }
    pass { SetGeometryShader(ConstructGSWithSO(CompileShader(gs_4_0, pass_on()), "SV_Position")); }
}
#else
PixelShader second = compile ps_2_0 shaded();

technique paint < int order = 1; > {
    pass { VertexShader = compile vs_2_0 place(); PixelShader = compile ps_2_0 plain(); ZEnable = false; }
    pass { VertexShader = NULL; PixelShader = (second); }
}
#endif
