// Branches, loops and subroutines.

//! if_bool_vs_2_0
vs_2_0
dcl_position v0
mov r0, c3
if b0
    mov r0.x, c0
else
    mov r0.x, c1
endif
if b1
    mov r0.y, c0
else
    mov r0.y, c1
endif
if b1
    mov r0.z, c0
endif
mov oT0, r0
mov oPos, v0

//! if_bool_ps_2_x
ps_2_x
mov r0, c3
if b0
    mov r0.x, c0
else
    mov r0.x, c1
endif
if b1
    mov r0.y, c0
else
    mov r0.y, c1
endif
if b1
    mov r0.z, c0
endif
mov oC0, r0

//! defb_vs_2_0
vs_2_0
defb b0, false
defb b1, true
dcl_position v0
mov r0, c3
if b0
    mov r0.x, c0
endif
if b1
    mov r0.y, c0
endif
mov oT0, r0
mov oPos, v0

//! defb_ps_3_0
ps_3_0
defb b0, false
defb b1, true
mov r0, c3
if b0
    mov r0.x, c0
endif
if b1
    mov r0.y, c0
endif
mov oC0, r0

//! if_compare_vs_2_x
vs_2_x
def c4, 0, 1, 2, 0
dcl_position v0
mov r0, c4.x
mov r1, c1
if_gt c0.x, r1.x
    add r0.x, r0, c4.y
endif
if_eq c0.x, r1.x
    add r0.x, r0, c4.z
endif
if_ge c0.x, r1.x
    add r0.y, r0, c4.y
endif
if_lt c0.x, r1.x
    add r0.y, r0, c4.z
endif
if_ne c0.x, r1.x
    add r0.z, r0, c4.y
endif
if_le c0.x, r1.x
    add r0.z, r0, c4.z
endif
mov oT0, r0
mov oPos, v0

//! if_compare_ps_2_x
ps_2_x
def c4, 0, 1, 2, 0
mov r0, c4.x
mov r1, c1
if_gt c0.x, r1.x
    add r0.x, r0, c4.y
endif
if_eq c0.x, r1.x
    add r0.x, r0, c4.z
endif
if_ge c0.x, r1.x
    add r0.y, r0, c4.y
endif
if_lt c0.x, r1.x
    add r0.y, r0, c4.z
endif
if_ne c0.x, r1.x
    add r0.z, r0, c4.y
endif
if_le c0.x, r1.x
    add r0.z, r0, c4.z
endif
mov oC0, r0

//! if_predicate_vs_3_0
vs_3_0
dcl_position v0
dcl_position o0
dcl_texcoord o1
mov r0, c3
mov r1, c1
setp_lt p0, c0, r1
if p0.y
    mov r0.x, c0
endif
if !p0.x
    mov r0.y, c0
endif
if p0.x
    mov r0.z, c0
endif
mov o1, r0
mov o0, v0

//! if_predicate_ps_3_0
ps_3_0
mov r0, c3
mov r1, c1
setp_lt p0, c0, r1
if p0.y
    mov r0.x, c0
endif
if !p0.x
    mov r0.y, c0
endif
if p0.x
    mov r0.z, c0
endif
mov oC0, r0

//! rep_vs_2_0
vs_2_0
defi i4, 255, 0, 0, 0
def c4, 0, 1, 2, 0
dcl_position v0
mov r0, c4.x
rep i0
    add r0.x, r0, c4.y
endrep
rep i1
    add r0.y, r0, c4.y
endrep
rep i4
    add r0.z, r0, c4.y
endrep
rep i3
    add r0.w, r0, c4.y
endrep
mov oT0, r0
mov oPos, v0

//! rep_ps_2_x
ps_2_x
defi i4, 255, 0, 0, 0
def c4, 0, 1, 2, 0
mov r0, c4.x
rep i0
    add r0.x, r0, c4.y
endrep
rep i1
    add r0.y, r0, c4.y
endrep
rep i4
    add r0.z, r0, c4.y
endrep
rep i3
    add r0.w, r0, c4.y
endrep
mov oC0, r0

//! nested_loops_vs_3_0
vs_3_0
def c4, 0, 1, 2, 0
dcl_position v0
dcl_position o0
dcl_texcoord o1
mov r0, c4.x
loop aL, i0
    rep i2
        loop aL, i0
            rep i2
                add r0.x, r0, c4.y
            endrep
            add r0.y, r0, c4.y
        endloop
        add r0.z, r0, c4.y
    endrep
    add r0.w, r0, c4.y
endloop
mov o1, r0
mov o0, v0

//! nested_loops_ps_3_0
ps_3_0
def c4, 0, 1, 2, 0
mov r0, c4.x
loop aL, i0
    rep i2
        loop aL, i0
            rep i2
                add r0.x, r0, c4.y
            endrep
            add r0.y, r0, c4.y
        endloop
        add r0.z, r0, c4.y
    endrep
    add r0.w, r0, c4.y
endloop
mov oC0, r0

//! break_vs_2_x
vs_2_x
def c4, 0, 1, 2, 0
dcl_position v0
mov r0, c4.x
rep i0
    add r0.x, r0, c4.y
    if b0
        break
    endif
    add r0.y, r0, c4.y
endrep
mov oT0, r0
mov oPos, v0

//! break_ps_2_x
ps_2_x
def c4, 0, 1, 2, 0
mov r0, c4.x
rep i0
    add r0.x, r0, c4.y
    if b0
        break
    endif
    add r0.y, r0, c4.y
endrep
mov oC0, r0

//! break_compare_vs_3_0
vs_3_0
def c4, 0, 1, 2, 0
dcl_position v0
dcl_position o0
dcl_texcoord o1
mov r0, c4.x
rep i2
    rep i3
        add r0.x, r0, c4.y
        break_ge r0.x, c0.x
        add r0.y, r0, c4.y
    endrep
    add r0.z, r0, c4.y
endrep
mov o1, r0
mov o0, v0

//! break_compare_ps_3_0
ps_3_0
def c4, 0, 1, 2, 0
mov r0, c4.x
rep i2
    rep i3
        add r0.x, r0, c4.y
        break_ge r0.x, c0.x
        add r0.y, r0, c4.y
    endrep
    add r0.z, r0, c4.y
endrep
mov oC0, r0

//! break_predicate_vs_3_0
vs_3_0
def c4, 0, 1, 2, 0
dcl_position v0
dcl_position o0
dcl_texcoord o1
mov r0, c4.x
rep i3
    add r0.x, r0, c4.y
    setp_lt p0.z, r0.x, c0.x
    breakp !p0.z
    add r0.y, r0, c4.y
endrep
mov o1, r0
mov o0, v0

//! break_predicate_ps_3_0
ps_3_0
def c4, 0, 1, 2, 0
mov r0, c4.x
rep i3
    add r0.x, r0, c4.y
    setp_lt p0.z, r0.x, c0.x
    breakp !p0.z
    add r0.y, r0, c4.y
endrep
mov oC0, r0

//! call_vs_2_0
vs_2_0
dcl_position v0
mov r0, c0
call l0
call l1
call l0
mov oT0, r0
mov oPos, v0
ret
label l0
add r0, r0, c1
ret
label l1
add r0, r0, r0
ret

//! call_ps_2_x
ps_2_x
mov r0, c0
call l0
call l1
call l0
mov oC0, r0
ret
label l0
add r0, r0, c1
ret
label l1
add r0, r0, r0
ret

//! callnz_bool_vs_2_x
vs_2_x
dcl_position v0
mov r0, c3
callnz l0, b0
callnz l1, b1
callnz l2, !b1
mov oT0, r0
mov oPos, v0
ret
label l0
mov r0.x, c0
ret
label l1
mov r0.y, c0
ret
label l2
mov r0.z, c0
ret

//! callnz_bool_ps_2_x
ps_2_x
mov r0, c3
callnz l0, b0
callnz l1, b1
callnz l2, !b1
mov oC0, r0
ret
label l0
mov r0.x, c0
ret
label l1
mov r0.y, c0
ret
label l2
mov r0.z, c0
ret

//! callnz_predicate_vs_3_0
vs_3_0
dcl_position v0
dcl_position o0
dcl_texcoord o1
mov r0, c3
mov r1, c1
setp_lt p0, c0, r1
callnz l0, p0.x
callnz l1, p0.y
mov o1, r0
mov o0, v0
ret
label l0
mov r0.x, c0
ret
label l1
mov r0.y, c0
ret

//! callnz_predicate_ps_3_0
ps_3_0
mov r0, c3
mov r1, c1
setp_lt p0, c0, r1
callnz l0, p0.x
callnz l1, p0.y
mov oC0, r0
ret
label l0
mov r0.x, c0
ret
label l1
mov r0.y, c0
ret

//! loops_through_calls_vs_3_0
vs_3_0
def c4, 0, 1, 2, 0
dcl_position v0
dcl_position o0
dcl_texcoord o1
mov r0, c4.x
rep i0
    call l0
    add r0.z, r0, c4.y
endrep
mov o1, r0
mov o0, v0
ret
label l0
rep i2
    call l1
    add r0.y, r0, c4.y
endrep
ret
label l1
add r0.x, r0, c4.y
ret

//! loops_through_calls_ps_3_0
ps_3_0
def c4, 0, 1, 2, 0
mov r0, c4.x
rep i0
    call l0
    add r0.z, r0, c4.y
endrep
mov oC0, r0
ret
label l0
rep i2
    call l1
    add r0.y, r0, c4.y
endrep
ret
label l1
add r0.x, r0, c4.y
ret
