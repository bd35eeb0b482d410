// Variables of several types in an RDEF chunk.
//! ps_4_0 main as modern

uint2 size = uint2(7, 8);
row_major float2x3 rows;
struct Part { float2 size; int count; };
Part parts[2];
Texture2D image;

float4 main() : SV_Target { return image.Load(int3(size, 0)) + rows[1].xyzz + parts[1].count; }
