// Pixel x works on the three registers from 3x on, and writes the bits of its result.

cbuffer Operands : register(b0)
{
    uint4 operands[96];
};

#define OPERAND(index) operands[3 * (uint)position.x + index]

// A shader with `a`, `b` and `c` of the type that `cast` gives.
#define SHADER(name, type, cast, body) \
    uint4 name(float4 position : SV_Position) : SV_Target \
    { \
        type a = cast(OPERAND(0)), b = cast(OPERAND(1)), c = cast(OPERAND(2)); \
        body \
    }

#define FLOAT(name, result) SHADER(name, float4, asfloat, return asuint(result);)
#define INT(name, result) SHADER(name, int4, asint, return asuint(result);)
#define UINT(name, result) SHADER(name, uint4, asuint, return asuint(result);)
