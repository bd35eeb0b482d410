// The other stage of a shader under test. `feed` gives TEXCOORD0 to 6 the values of c100 to c106, TEXCOORD7 the
// position, and the colours c108 and c109. `show` draws TEXCOORD0.

//! feed_vs_2_0
vs_2_0
dcl_position v0
mov oPos, v0
mov oT0, c100
mov oT1, c101
mov oT2, c102
mov oT3, c103
mov oT4, c104
mov oT5, c105
mov oT6, c106
mov oT7, v0
mov oD0, c108
mov oD1, c109

//! feed_vs_3_0
vs_3_0
dcl_position v0
dcl_position o0
dcl_texcoord0 o1
dcl_texcoord1 o2
dcl_texcoord2 o3
dcl_texcoord3 o4
dcl_texcoord4 o5
dcl_texcoord5 o6
dcl_texcoord6 o7
dcl_texcoord7 o8
dcl_color0 o9
dcl_color1 o10
mov o0, v0
mov o1, c100
mov o2, c101
mov o3, c102
mov o4, c103
mov o5, c104
mov o6, c105
mov o7, c106
mov o8, v0
mov o9, c108
mov o10, c109

//! show_ps_2_0
ps_2_0
dcl t0
mov oC0, t0

//! show_ps_3_0
ps_3_0
dcl_texcoord v0
mov oC0, v0
