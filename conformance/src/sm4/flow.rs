//! Control flow, and registers with a computed index.

use d3d_shader_translate::{Shader, Variant};
use d3d_wgpu::d3d10::*;

use super::dxbc::assemble;
use super::machine::{Code, Machine, code};
use crate::prelude::*;

/// A negative zero, which is not zero to a test.
const TOP: u32 = 1 << 31;

#[case]
async fn a_branch_tests_every_bit(t: &Context) -> Result {
    let rows = [([1, 12, 4], 3), ([0, 12, 4], 48), ([TOP, 12, 4], 3)];
    Machine::new(t).await?.scalars(code!(flow / branch, "if, else, endif"), &rows).await
}

#[case]
async fn loops_break_and_continue(t: &Context) -> Result {
    let mut machine = Machine::new(t).await?;
    machine
        .scalars(code!(flow / repeat, "loop, breakc, endloop"), &[([5, 2], 8), ([0, 0], 0), ([1000, 0], 499_500)])
        .await?;
    // Adds up the odd numbers below a, but not b.
    let code = "loop; iadd r0.x, r0.x, l(1); uge r0.y, r0.x, r1.x; if_nz r0.y; break; endif; and r0.y, r0.x, l(1)
        continuec_z r0.y; ieq r0.y, r0.x, r2.x; if_nz r0.y; continue; endif; iadd r0.z, r0.z, r0.x; endloop
        mov o0.xyzw, r0.zzzz";
    machine.scalars(Code::assembled("", code), &[([8, 0], 16), ([8, 5], 11), ([1, 0], 0)]).await
}

#[case]
async fn an_endless_loop_ends(t: &Context) -> Result {
    let code = "if_nz r1.x; loop; loop; or r0.x, r0.x, r1.x; endloop; endloop; endif; mov o0.xyzw, r0.xxxx";
    let code = Code::assembled("", code);
    // Mesa's software drivers end every loop themselves, so the pixels alone would prove nothing there.
    let wgsl = Shader::parse(&code.0).unwrap().translate(&Variant::default()).unwrap().wgsl().unwrap();
    let loops: Vec<_> = wgsl.split("loop {").skip(1).collect();
    let is_guarded = |body: &&str| body.split_once(">= 4194304u").is_some_and(|(_, rest)| rest.contains("break;"));
    assert!(loops.len() == 2 && loops.iter().all(is_guarded), "each loop should count its rounds:\n{wgsl}");
    Machine::new(t).await?.scalars(code, &[([5], 5), ([0], 0)]).await
}

#[case]
async fn a_switch_takes_its_case_or_the_default(t: &Context) -> Result {
    let rows = [([1, 5, 6], 5), ([0xffff_fffe, 5, 6], 5), ([3, 5, 6], 6), ([2, 5, 6], 7)];
    Machine::new(t).await?.scalars(code!(flow / choose, "switch, case, default, break, endswitch"), &rows).await
}

#[case]
async fn a_switch_in_a_loop_takes_its_case_each_round(t: &Context) -> Result {
    let rows = [([0, 2], 20), ([3, 2], 40), ([4, 2], 0)];
    Machine::new(t).await?.scalars(code!(flow / choose_in_loop, "loop, switch, case, endswitch"), &rows).await
}

#[case]
async fn cases_fall_through_and_continue_leaves_the_switch(t: &Context) -> Result {
    let code = "loop; breakc_nz r0.y; mov r0.y, l(1); switch r1.x
        case l(1); iadd r0.x, r0.x, l(1); breakc_nz r2.x
        default; iadd r0.x, r0.x, l(10); mov r1.x, l(3)
        case l(2); iadd r0.x, r0.x, l(100); break
        case l(3); continue
        endswitch; iadd r0.x, r0.x, l(1000); endloop; mov o0.xyzw, r0.xxxx";
    let rows = [([1, 0], 1111), ([1, 1], 1001), ([9, 0], 1110), ([2, 0], 1100), ([3, 0], 0)];
    Machine::new(t).await?.scalars(Code::assembled("", code), &rows).await
}

#[case]
async fn subroutines_share_registers_and_return_early(t: &Context) -> Result {
    let mut machine = Machine::new(t).await?;
    let rows = [([0, 3, 4], 7), ([1, 3, 4], 12), ([2, 3, 4], 9)];
    machine.scalars(code!(flow / subroutines, "call, label, ret"), &rows).await?;
    let code = "callc_nz r1.x, l9; call l2; mov o0.xyzw, r0.xxxx; retc_z r3.x; mov o0.xyzw, l(77); ret
        label l2; iadd r0.x, r0.x, l(1); retc_nz r2.x; iadd r0.x, r0.x, l(10); ret
        label l9; call l2; imul null, r0.x, r0.x, l(100)";
    let rows = [([0, 0, 0], 11), ([0, 1, 0], 1), ([1, 0, 0], 1111), ([1, 1, 0], 101), ([1, 1, 1], 77)];
    machine.scalars(Code::assembled("", code), &rows).await?;
    machine.scalars(code!(flow / leave, "loop, ret"), &[([20, 10], 37), ([0, 10], 0), ([82, 10], 1000)]).await
}

#[case]
async fn a_discarded_pixel_is_not_written_but_serves_derivatives(t: &Context) -> Result {
    let mut machine = Machine::new(t).await?;
    machine.scalars(code!(flow / drop, "discard"), &[([0, 5], 5), ([TOP, 5], 0)]).await?;
    machine.scalars(code!(flow / drop_then_derive, "discard, deriv_rtx"), &[([1, 5], 0), ([0, 12], 7)]).await
}

#[case]
async fn arrays_read_zero_and_drop_writes_out_of_range(t: &Context) -> Result {
    let mut machine = Machine::new(t).await?;
    let rows = [([1, 1, 5], 5), ([1, 2, 5], 30), ([4, 3, 5], 40), ([u32::MAX, 0, 5], 10), ([0, 4, 5], 0)];
    machine.scalars(code!(flow / array, "dcl_indexableTemp"), &rows).await?;
    let rows = [([0], 2), ([3], 7), ([4], 0xffc0_0001), ([5], 0), ([u32::MAX], 0)];
    machine.scalars(code!(flow / table, "dcl_immediateConstantBuffer"), &rows).await
}

#[case]
async fn constants_are_read_past_their_declaration_but_not_past_their_buffer(t: &Context) -> Result {
    let mut machine = Machine::new(t).await?;
    let buffer = machine.fixture.constants(&[[0u32, 11, 0, 0], [0, 22, 0, 0], [0, 33, 0, 0]])?;
    machine.fixture.ps_set_constant_buffers(1, &[Some(&buffer)]);
    let rows = [([1], 22), ([2], 33), ([3], 0), ([u32::MAX], 0)];
    machine.scalars(code!(flow / constants, "dcl_constantbuffer cb1[2]"), &rows).await
}

#[case]
async fn inputs_and_outputs_are_indexed_within_their_range(t: &Context) -> Result {
    // o1 to o3 start as 1 to 3, and cb0 says which becomes 9; o4 is 4, and outside the range.
    let vertex = "vs_4_0; dcl_constantbuffer cb0[1]; dcl_input_sgv v0.x, 6; dcl_output_siv o0.xyzw, 1; dcl_output o1.x
        dcl_output o2.x; dcl_output o3.x; dcl_output o4.x; dcl_indexrange o1.x, 3; dcl_temps 1
        and r0.xy, v0.xxxx, l(1, 2, 0, 0); movc o0.xy, r0.xyxx, l(3.0, -3.0, 0, 0), l(-1.0, 1.0, 0, 0)
        mov o0.zw, l(0, 0, 0, 1.0); mov o1.x, l(1.0); mov o2.x, l(2.0); mov o3.x, l(3.0); mov o4.x, l(4.0)
        mov r0.x, cb0[0].x; mov o[r0.x + 1].x, l(9.0); ret";
    let pixel = "ps_4_0; dcl_input_ps_siv:4 v0.x, 1; dcl_input_ps:1 v1.x; dcl_input_ps:1 v2.x; dcl_input_ps:1 v3.x
        dcl_input_ps:1 v4.x; dcl_indexrange v1.x, 3; dcl_output o0.xyzw; dcl_temps 1
        ftou r0.x, v0.x; ftou o0.x, v[r0.x + 1].x; ftou o0.y, v4.x; mov o0.zw, l(0); ret";
    let mut fixture = Machine::new(t).await?.fixture;
    fixture.set_vertex_shader(&assemble(vertex))?;
    fixture.set_pixel_shader(&assemble(pixel))?;
    fixture.ia_set_primitive_topology(PrimitiveTopology::TriangleList);
    for (index, expected) in [(1u32, [1, 9, 3, 0]), (3, [1, 2, 3, 0])] {
        let constants = fixture.constants(&[index])?;
        fixture.vs_set_constant_buffers(0, &[Some(&constants)]);
        fixture.draw(3, 0);
        assert_eq!(fixture.read::<[u32; 4]>().await?.texels[..4], expected.map(|value| [value, 4, 0, 0]));
    }
    Ok(())
}
