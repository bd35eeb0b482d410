// Constants that the shader defines, and relative addresses.

//! def_vs_1_1
vs_1_1
def c0, 0.5, -0.25, 0.125, 1
dcl_position v0
mov r0, c0
mov oT0, r0
mov oPos, v0

//! def_ps_1_1
ps_1_1
def c0, 0.5, -0.25, 0.125, 1
mov r0, c0

//! def_ps_2_0
ps_2_0
def c0, 0.5, -0.25, 0.125, 1
mov r0, c0
mov oC0, r0

//! def_large_vs_1_1
vs_1_1
def c0, 3, -2, 0.5, 1
dcl_position v0
mov r0, c0
mov oT0, r0
mov oPos, v0

//! def_large_ps_1_4
ps_1_4
def c0, 3, -2, 0.5, 1
mov r0, c0

//! def_large_ps_2_0
ps_2_0
def c0, 3, -2, 0.5, 1
mov r0, c0
mov oC0, r0

//! last_constant_vs_2_0
vs_2_0
dcl_position v0
mov r0, c255
mov oT0, r0
mov oPos, v0

//! last_constant_ps_1_1
ps_1_1
mov r0, c7

//! last_constant_ps_2_0
ps_2_0
mov r0, c31
mov oC0, r0

//! last_constant_ps_3_0
ps_3_0
mov r0, c223
mov oC0, r0

//! last_temporary_vs_3_0
vs_3_0
dcl_position v0
dcl_position o0
dcl_texcoord o1
mov r31, c0
mov r15, c1
add r0, r31, r15
mov o1, r0
mov o0, v0

//! last_temporary_ps_3_0
ps_3_0
mov r31, c0
mov r15, c1
add r0, r31, r15
mov oC0, r0

//! address_vs_1_1
vs_1_1
dcl_position v0
mov a0.x, c0.x
mov r0, c[a0.x + 20]
mov oT0, r0
mov oPos, v0

//! address_vs_2_0
vs_2_0
dcl_position v0
mova a0.x, c0.x
mov r0, c[a0.x + 20]
mov oT0, r0
mov oPos, v0

//! far_address_vs_2_0
vs_2_0
dcl_position v0
mova a0.x, c0.x
mov r0, c[a0.x + 1648]
mov oT0, r0
mov oPos, v0

//! address_components_vs_2_0
vs_2_0
dcl_position v0
mova a0, c0
mov r0.x, c[a0.w].x
mov r0.y, c[a0.z].x
mov r0.z, c[a0.y].x
mov r0.w, c[a0.x].x
mov oT0, r0
mov oPos, v0

//! few_definitions_vs_2_0
vs_2_0
def c20, -20, 0, 0, 0
def c22, -22, 0, 0, 0
dcl_position v0
mova a0.x, c0.x
mov r0, c[a0.x]
mov oT0, r0
mov oPos, v0

//! many_definitions_vs_2_0
vs_2_0
def c20, -20, 0, 0, 0
def c21, -21, 0, 0, 0
def c22, -22, 0, 0, 0
def c23, -23, 0, 0, 0
def c24, -24, 0, 0, 0
def c25, -25, 0, 0, 0
def c26, -26, 0, 0, 0
def c27, -27, 0, 0, 0
def c60, -60, 0, 0, 0
def c62, -62, 0, 0, 0
dcl_position v0
mova a0.x, c0.x
mov r0, c[a0.x]
mov oT0, r0
mov oPos, v0

//! indexed_matrix_vs_1_1
vs_1_1
dcl_position v0
mov a0.x, c1.x
mov r1, c0
m4x4 r0, r1, c[a0.x + 2]
mov oT0, r0
mov oPos, v0

//! loop_counter_vs_2_0
vs_2_0
def c4, 0, 1, 2, 0
dcl_position v0
mov r0, c4.x
loop aL, i0
    add r0.x, r0, c[aL + 10].x
endloop
loop aL, i2
    add r0.y, r0, c[aL + 10].x
endloop
mov oT0, r0
mov oPos, v0

//! inner_counter_vs_3_0
vs_3_0
def c4, 0, 1, 2, 0
dcl_position v0
dcl_position o0
dcl_texcoord o1
mov r0, c4.x
loop aL, i0
    loop aL, i2
        add r0.x, r0, c[aL + 10].x
    endloop
    rep i2
        add r0.y, r0, c[aL + 10].x
    endrep
endloop
mov o1, r0
mov o0, v0

//! indexed_inputs_ps_3_0
ps_3_0
defi i4, 2, 1, 1, 0
dcl_texcoord0 v0
dcl_texcoord1 v1
dcl_texcoord2 v2
mov r0, v0
loop aL, i4
    add r0, r0, r0
    add r0, r0, v[aL]
endloop
mov oC0, r0

//! indexed_inputs_vs_3_0
vs_3_0
defi i4, 2, 1, 1, 0
dcl_texcoord0 v1
dcl_texcoord1 v2
dcl_position v0
dcl_position o0
dcl_texcoord o1
mov r0, c0
loop aL, i4
    add r0, r0, r0
    add r0, r0, v[aL]
endloop
mov o1, r0
mov o0, v0

//! indexed_outputs_vs_3_0
vs_3_0
defi i4, 2, 1, 1, 0
dcl_position v0
dcl_position o0
dcl_texcoord1 o1
dcl_texcoord0 o2
loop aL, i4
    mov o[aL], c[aL + 10]
endloop
mov o0, v0
