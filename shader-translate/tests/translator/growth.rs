//! Below the limits, the memory that a translation takes grows in line with the shader.

use d3d_shader_translate::{Shader, Variant};

use crate::dxbc::assemble;
use crate::tokens::File::*;
use crate::tokens::*;

/// Eight times the shader may take twelve times the bytes, since a vector can have room for twice its length.
#[track_caller]
fn assert_linear(generate: impl Fn(usize) -> Vec<u8>) {
    let [small, large] = [256, 2048].map(generate).map(|bytecode| {
        let translate = || Shader::parse(&bytecode)?.translate(&Variant::default())?.wgsl();
        allocation_counter::measure(|| drop(translate().unwrap()))
    });
    assert!(large.bytes_max < 12 * small.bytes_max, "at the peak: {small:?}, {large:?}");
    assert!(large.bytes_total < 12 * small.bytes_total, "in all: {small:?}, {large:?}");
}

#[test]
fn model_3_grows_in_line() {
    let add = &[ADD, dst(Temp, 0), src(Temp, 0), src(Float, 0)][..];
    let branch = [&[IF, src(Boolean, 0)], add, &[ELSE], add, &[END_IF]];
    let repeat = [&[REP, src(Integer, 0)], add, &[END_REP]];
    let call = [&[CALL, src(Label, 0)][..]];
    let end = [&[MOV, dst(Target, 0), src(Temp, 0)][..], &[RET], &[LABEL, src(Label, 0)], add, &[RET]];
    for unit in [&[add][..], &branch, &repeat, &call] {
        assert_linear(|count| shader(PS_3_0, &[&unit.repeat(count)[..], &end].concat()));
    }
}

#[test]
fn model_4_grows_in_line() {
    let program = |body: String| {
        assemble(&format!("vs_4_0; dcl_input v0.xyzw; dcl_output o0.xyzw; dcl_temps 1; {body} mov o0.xyzw, r0.xyzw"))
    };
    let step = "mad r0.xyzw, r0.xyzw, v0.xyzw, v0.wzyx;";
    for unit in [step.into(), format!("if_nz v0.x; {step} endif;"), format!("loop; breakc_nz r0.x; {step} endloop;")] {
        assert_linear(|count| program(unit.repeat(count)));
    }
    let falling_cases = |count| (0..count).map(|case| format!("case l({case}); {step}")).collect::<String>();
    assert_linear(|count| program(format!("switch v0.x; {} break; endswitch;", falling_cases(count))));
}
