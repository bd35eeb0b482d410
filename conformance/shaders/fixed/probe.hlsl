// Shaders that stand in for one fixed-function stage, to show what the other does.

//! ps_2_0 coordinate
float4 coordinate(float4 value : TEXCOORD0) : COLOR { return value; }

//! ps_2_0 second_coordinate
float4 second_coordinate(float4 value : TEXCOORD1) : COLOR { return value; }

//! ps_2_0 diffuse
//! ps_3_0 diffuse as diffuse_3
float4 diffuse(float4 value : COLOR0) : COLOR { return value; }

//! ps_2_0 specular
float4 specular(float4 value : COLOR1) : COLOR { return value; }

//! ps_3_0 other_semantics
float4 other_semantics(float2 normal : NORMAL, float tangent : TANGENT2, float4 late : TEXCOORD11) : COLOR {
    return float4(normal, tangent, late.w);
}

row_major float4x4 to_clip : register(c0);
float4 given : register(c4);

//! vs_2_0 transform
void transform(inout float4 position : POSITION, inout float4 color : COLOR0, out float4 coordinate : TEXCOORD0) {
    position = mul(to_clip, position);
    coordinate = given;
}

//! vs_2_0 fogged
void fogged(inout float4 position : POSITION, inout float4 color : COLOR0, out float fog : FOG) { fog = given.x; }

//! vs_2_0 with_specular
void with_specular(inout float4 position : POSITION, inout float4 color : COLOR0, out float4 specular : COLOR1) {
    specular = given;
}

//! vs_2_0 sized
void sized(inout float4 position : POSITION, inout float4 color : COLOR0, out float size : PSIZE) { size = given.x; }
