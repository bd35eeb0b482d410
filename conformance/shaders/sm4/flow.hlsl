// Control flow and indexed registers. Each shader works on the x of its operands.

#include "operands.hlsli"

#define FLOW(name, body) SHADER(name, uint4, asuint, uint sum = 0; body return sum;)

//! ps_4_0 branch
FLOW(branch, [branch] if (a.x) { sum = b.x / c.x; } else { sum = b.x * c.x; })

// The sum of the numbers below a, without b.
//! ps_4_0 repeat
FLOW(repeat, [loop] for (uint i = 0; i < a.x; i++) { if (i == b.x) continue; sum += i; })

//! ps_4_0 choose
FLOW(choose, [forcecase] switch (a.x) { case 1: case 0xfffffffe: sum = b.x; break; default: sum = 7; break; case 3: sum = c.x; break; })

//! ps_4_0 choose_in_loop
FLOW(choose_in_loop, [loop] for (uint i = 0; i < b.x; i++) { [forcecase] switch ((uint)(a.x * 0.5)) { case 0: sum += 10; break; case 1: sum += 20; break; default: break; } })

//! ps_4_0 subroutines
FLOW(subroutines, [call] switch (a.x) { case 0: sum = b.x + c.x; break; case 1: sum = b.x * c.x; break; default: sum = 9; break; })

// Returns from within two loops: the first product of two numbers below 10 that reaches a.
//! ps_4_0 leave
FLOW(leave, [loop] for (uint i = 0; i < b.x; i++) { [loop] for (uint j = 0; j < b.x; j++) { [branch] if (i * j >= a.x) return 10 * i + j; } } sum = 1000;)

//! ps_4_0 drop
FLOW(drop, if (a.x) discard; sum = b.x;)

// A discarded pixel still serves the derivatives of its neighbour.
//! ps_4_0 drop_then_derive
FLOW(drop_then_derive, if (a.x) discard; sum = ddx((float)b.x);)

//! ps_4_0 array
FLOW(array, uint slots[4] = { 10, 20, 30, 40 }; slots[a.x] = c.x; sum = slots[b.x];)

static const uint primes[5] = { 2, 3, 5, 7, 0xffc00001 };

//! ps_4_0 table
FLOW(table, sum = primes[a.x];)

cbuffer Short : register(b1)
{
    uint4 declared[2];
};

//! ps_4_0 constants
FLOW(constants, sum = declared[a.x].y;)

//! ps_4_1 coverage
float4 coverage(out uint mask : SV_Coverage) : SV_Target
{
    mask = operands[0].x;
    return asfloat(operands[1]);
}
