// Input and output registers, derivatives and texkill.

//! colors_ps_1_1
ps_1_1
sub r0, v0, v1

//! colors_ps_1_4
ps_1_4
sub r0, v0, v1

//! colors_ps_2_0
ps_2_0
dcl v0
dcl v1
mov r1, v1
sub r0, v0, r1
mov oC0, r0

//! colors_ps_3_0
ps_3_0
dcl_color0 v3
dcl_color1 v0
mov r1, v0
sub r0, v3, r1
mov oC0, r0

//! coordinates_ps_2_0
ps_2_0
dcl t6
mov r0, t6
mov oC0, r0

//! coordinates_ps_3_0
ps_3_0
dcl_texcoord6 v9
mov r0, v9
mov oC0, r0

//! centroid_ps_2_0
ps_2_0
dcl_centroid t6
mov r0, t6
mov oC0, r0

//! centroid_ps_3_0
ps_3_0
dcl_texcoord6_centroid v0
mov r0, v0
mov oC0, r0

//! packed_ps_3_0
ps_3_0
dcl_texcoord0 v0.xy
dcl_texcoord1 v0.zw
mov r0, v0
mov oC0, r0

//! packed_vs_3_0
vs_3_0
dcl_position v0
dcl_position o11
dcl_texcoord0 o0.xy
dcl_texcoord1 o0.zw
mov o0, c0
mov o11, v0

//! attribute_vs_1_1
vs_1_1
dcl_texcoord1 v15
dcl_position v0
mov r0, v15
mov oT0, r0
mov oPos, v0

//! attribute_vs_3_0
vs_3_0
dcl_texcoord1 v15
dcl_position v0
dcl_position o0
dcl_texcoord o1
mov r0, v15
mov o1, r0
mov o0, v0

//! color_outputs_vs_1_1
vs_1_1
dcl_position v0
mov oPos, v0
mov oD0, c0
mov oD1, c1

//! fog_and_size_vs_1_1
vs_1_1
dcl_position v0
mov oPos, v0
mov oD0, c0
mov oFog, c1.y
mov oPts, c1.z

//! diffuse_ps_1_1
ps_1_1
mov r0, v0

//! position_ps_3_0
ps_3_0
dcl vPos.xy
mov r0, c3
mov r0.xy, vPos
mov oC0, r0

//! face_ps_3_0
ps_3_0
dcl vFace
mov r1, c1
cmp r0, vFace, c0, r1
mov oC0, r0

//! four_targets_ps_2_0
ps_2_0
mov r0, c1
mov oC1, r0
mov r0, c2
mov oC2, r0
mov r0, c3
mov oC3, r0
mov r0, c0
mov oC0, r0

//! four_targets_ps_3_0
ps_3_0
mov r0, c1
mov oC1, r0
mov r0, c2
mov oC2, r0
mov r0, c3
mov oC3, r0
mov r0, c0
mov oC0, r0

//! depth_ps_2_0
ps_2_0
mov r0, c0
mov oDepth, r0.y
mov oC0, r0

//! depth_ps_3_0
ps_3_0
mov r0, c0
mov oDepth, r0.y
mov oC0, r0

//! dsx_ps_2_x
ps_2_x
dcl t7
mul r1, t7.xyxy, c0
dsx r0, r1
mov oC0, r0

//! dsy_ps_2_x
ps_2_x
dcl t7
mul r1, t7.xyxy, c0
dsy r0, r1
mov oC0, r0

//! dsx_ps_3_0
ps_3_0
dcl_texcoord7 v0
mul r1, v0.xyxy, c0
dsx r0, r1
mov oC0, r0

//! dsy_ps_3_0
ps_3_0
dcl_texcoord7 v0
mul r1, v0.xyxy, c0
dsy r0, r1
mov oC0, r0

//! texkill_ps_1_1
ps_1_1
texkill t0
mov r0, c0

//! texkill_ps_1_4
ps_1_4
texkill t0
mov r0, c0

//! texkill_ps_2_0
ps_2_0
dcl t0
texkill t0
mov r0, c0
mov oC0, r0

//! texkill_ps_3_0
ps_3_0
dcl_texcoord v0
mov r1, v0
texkill r1
mov r0, c0
mov oC0, r0

//! texkill_temporary_ps_1_4
ps_1_4
mov r0, c0
mov r1, c1
phase
texkill r1
mov r0, c0
