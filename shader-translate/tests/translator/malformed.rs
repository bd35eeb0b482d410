//! Shader model 1 to 3 bytecode that is damaged, or that is as large as the limits allow.

use d3d_shader_translate::{Error, Shader, Variant};

use crate::soundness;
use crate::tokens::File::*;
use crate::tokens::*;

#[track_caller]
fn assert_malformed(bytes: &[u8], expected_offset: usize, expected_cause: &str) {
    match Shader::parse(bytes) {
        Err(Error::Malformed { offset, cause }) => {
            assert!(cause.contains(expected_cause), "`{cause}` lacks `{expected_cause}`");
            assert_eq!(offset, expected_offset, "{cause}");
        }
        other => panic!("expected `{expected_cause}`, got {:?}", other.map(drop)),
    }
}

#[track_caller]
fn assert_over_limit(bytes: &[u8], expected: &str) {
    match Shader::parse(bytes) {
        Err(Error::Limit { what, .. }) => assert_eq!(what, expected),
        other => panic!("expected the limit on {expected}, got {:?}", other.map(drop)),
    }
}

#[track_caller]
fn assert_sound(bytes: &[u8]) {
    soundness::check(&Shader::parse(bytes).unwrap().translate(&Variant::default()).unwrap()).unwrap();
}

fn assembled(version: u32, instructions: &[Vec<u32>]) -> Vec<u8> {
    shader(version, &instructions.iter().map(Vec::as_slice).collect::<Vec<_>>())
}

/// A comment, a definition, declarations, a loop, a relative address and a subroutine.
fn varied_shader() -> Vec<u8> {
    let instructions: &[&[u32]] = &[
        &comment(b"a banner"),
        &[DEF, dst(Float, 1), 0x3f80_0000, 0, 0x7f80_0000, 0x7fc0_0000],
        &[DCL, usage(0, 0), dst(Input, 0)],
        &[DCL, usage(0, 0), dst(Output, 0)],
        &[LOOP, src(Counter, 0), src(Integer, 0)],
        &[ADD, dst(Temp, 0), src(Input, 0), src(Float, 0) | RELATIVE, src(Counter, 0)],
        &[CALL, src(Label, 0)],
        &[END_LOOP],
        &[MOV, dst(Output, 0), src(Temp, 0)],
        &[RET],
        &[LABEL, src(Label, 0)],
        &[M4X4, dst(Temp, 0), src(Input, 0), src(Float, 4)],
        &[RET],
    ];
    shader(VS_3_0, instructions)
}

#[test]
fn every_truncation_gives_an_offset_within_the_input() {
    let bytes = varied_shader();
    assert_sound(&bytes);
    for length in 0..bytes.len() {
        let error = Shader::parse(&bytes[..length]).unwrap_err();
        let is_truncation =
            matches!(&error, Error::Malformed { offset, cause } if *offset <= length && cause.contains("ends"));
        assert!(is_truncation, "{length} bytes: {error}");
    }
}

#[test]
fn every_flipped_bit_is_refused_or_translates() {
    let bytes = varied_shader();
    for bit in 0..8 * bytes.len() {
        let mut damaged = bytes.clone();
        damaged[bit / 8] ^= 1 << (bit % 8);
        if let Ok(shader) = Shader::parse(&damaged) {
            shader.translate(&Variant::default()).unwrap_or_else(|error| panic!("bit {bit}: {error}"));
        }
    }
}

#[test]
fn a_bad_token_is_named_with_its_offset() {
    let (r0, c0) = (dst(Temp, 0), src(Float, 0));
    let cases: &[(u32, &[u32], usize, &str)] = &[
        (0xffff_0105, &[0], 0, "0xffff0105 is not the version token"),
        (PS_2_0, &[75], 4, "unknown opcode 75"),
        (PS_2_0, &[REP, src(Integer, 0)], 4, "ps_2_0 has no instruction `rep`"),
        (PS_2_0, &[MOV, r0], 12, "expected an operand"),
        (PS_1_1, &[MOV, r0, c0, c0], 16, "expected an instruction"),
        (PS_2_0, &[MOV, r0, c0, c0], 4, "states a length of 3 tokens, but its operands take 2"),
        (PS_1_1, &[MOV, r0, src(Float, 8)], 12, "no register c8: the last is c7"),
        (PS_2_0, &[MOV, r0, src(Float, 32)], 12, "no register c32"),
        (PS_3_0, &[MOV, r0, src(Float, 224)], 12, "no register c224"),
        (PS_2_0, &[M4X4, r0, src(Temp, 1), src(Float, 29)], 4, "no register c32"),
        (VS_3_0, &[REP, src(Integer, 16)], 8, "no register i16"),
        (VS_3_0, &[IF, src(Boolean, 16)], 8, "no register b16"),
        (VS_2_0, &[MOV, dst(Target, 0), c0], 8, "vs_2_0 has no register oC0"),
        (VS_2_0, &[MOV, dst(Raster, 3), c0], 8, "unknown register of type 4 and number 3"),
        (PS_2_0, &[MOV, dst(Float, 0), c0], 8, "`mov` cannot write c0"),
        (PS_2_0, &[MOV, r0, src(Sampler, 0)], 12, "`mov` cannot take s0"),
        (VS_2_0, &[MOV, r0, src(Temp, 1) | RELATIVE, src(AddressOrTexture, 0)], 12, "cannot address r1 relatively"),
        (VS_2_0, &[MOV, r0, c0 | RELATIVE, src(Temp, 0)], 16, "must be a0 or aL"),
        (PS_2_0, &[MOV, r0, c0 | 2 << 24], 12, "no source modifier 2"),
        (PS_3_0, &[IF, src(Boolean, 0) | 11 << 24], 8, "no source modifier 11"),
        (PS_1_4, &[MOV, r0 | 8 << 24, c0], 8, "cannot scale a result by 2^-8"),
        (PS_3_0, &[IF_COMPARE, c0, c0], 4, "unknown comparison 0"),
        (PS_3_0, &[MOV | 1 << 28, r0, src(Boolean, 0), c0], 4, "no operand p0"),
        (VS_2_0, &[DCL, usage(14, 0), dst(Input, 0)], 8, "unknown usage 14"),
        (PS_2_0, &[DCL, 1 << 31 | 5 << 27, dst(Sampler, 0)], 8, "unknown sampler type 5"),
        (PS_3_0, &[DCL, usage(0, 0), dst(Input, 0)], 4, "cannot declare POSITION0"),
        (PS_1_1, &[TEX_M3X3_TEX, dst(AddressOrTexture, 1), src(AddressOrTexture, 0)], 4, "needs a pad instruction"),
    ];
    for &(version, instruction, offset, cause) in cases {
        assert_malformed(&shader(version, &[instruction]), offset, cause);
    }
}

#[test]
fn instructions_that_do_not_fit_together_are_refused() {
    let (open_if, rep) = (&[IF, src(Boolean, 0)][..], &[REP, src(Integer, 0)][..]);
    let (call, label) = (&[CALL, src(Label, 0)][..], &[LABEL, src(Label, 0)][..]);
    let declare = |semantic, register| [DCL, usage(semantic, 0), register];
    let cases: &[(&[&[u32]], usize, &str)] = &[
        (&[&[END_IF]], 4, "`endif` has no block to end"),
        (&[open_if], 4, "`if` is not ended"),
        (&[open_if, &[RET], &[END_IF]], 4, "`if` is not ended"),
        (&[open_if, &[ELSE], &[ELSE]], 16, "`else` does not match the open `else`"),
        (&[rep, &[END_LOOP]], 12, "`endloop` does not match the open `rep`"),
        (&[open_if, &[BREAK], &[END_IF]], 12, "outside any loop"),
        (&[rep, call, &[END_REP], &[RET], label, &[BREAK], &[RET]], 36, "outside any loop"),
        (&[call], 4, "names l0, which no label defines"),
        (&[call, &[RET], label, call, &[RET]], 24, "enters l0 recursively"),
        (&[&[RET], label, &[RET], label, &[RET]], 20, "defines l0 a second time"),
        (&[&[RET], rep, &[END_REP]], 8, "follows `ret`"),
        (&[&declare(0, dst(Input, 0)), &declare(3, dst(Input, 0))], 16, "v0 is declared twice"),
        (&[&declare(5, dst(Output, 0)), &declare(5, dst(Output, 1))], 16, "TEXCOORD0 is declared twice"),
    ];
    for &(instructions, offset, cause) in cases {
        assert_malformed(&shader(VS_3_0, instructions), offset, cause);
    }
}

fn nested_loops(depth: usize) -> Vec<u8> {
    let body = [ADD, dst(Temp, 0), src(Temp, 0), src(Float, 0)];
    let result = [MOV, dst(Target, 0), src(Temp, 0)];
    let (open, close) = ([REP, src(Integer, 0)], [END_REP]);
    shader(PS_3_0, &[vec![&open[..]; depth], vec![&body], vec![&close; depth], vec![&result]].concat())
}

/// Subroutines that each call the next `calls` times.
fn call_chain(length: u32, calls: usize) -> Vec<u8> {
    let mut instructions = Vec::new();
    for label in 0..length {
        instructions.extend(vec![vec![CALL, src(Label, label)]; calls]);
        instructions.extend([vec![RET], vec![LABEL, src(Label, label)]]);
    }
    instructions.extend([vec![MOV, dst(Target, 0), src(Float, 0)], vec![RET]]);
    assembled(PS_3_0, &instructions)
}

fn running_sum(length: usize) -> Vec<u8> {
    let mut instructions = vec![vec![ADD, dst(Temp, 0), src(Temp, 0), src(Float, 0)]; length - 1];
    instructions.push(vec![MOV, dst(Target, 0), src(Temp, 0)]);
    assembled(PS_3_0, &instructions)
}

#[test]
fn a_shader_past_a_limit_is_refused() {
    assert_over_limit(&nested_loops(61), "nested blocks and calls");
    assert_over_limit(&call_chain(2000, 1), "nested blocks and calls");
    assert_over_limit(&call_chain(40, 2), "instructions with subroutines expanded");
    assert_over_limit(&running_sum(65_537), "instructions");
    assert_over_limit(&assembled(PS_2_0, &vec![comment(&[0; 0x1_0000]); 256]), "bytes");
}

#[test]
fn loops_that_their_counts_do_not_end_soon_have_a_budget() {
    let guards = |bytes: &[u8]| {
        let text = Shader::parse(bytes).unwrap().translate(&Variant::default()).unwrap().wgsl().unwrap();
        text.matches(">= 4194304u").count()
    };
    assert_eq!([2, 3, 5].map(|depth| guards(&nested_loops(depth))), [0, 1, 3]);
    let call = [CALL, src(Label, 0)];
    let called = shader(PS_3_0, &[&call, &[RET], &[LABEL, src(Label, 0)], &[REP, src(Integer, 0)], &[END_REP], &[RET]]);
    assert_eq!(guards(&called), 1);
    assert_eq!(guards(&crate::dxbc::assemble("vs_4_0; loop; loop; endloop; endloop")), 2);
}

#[test]
fn a_shader_at_a_limit_translates() {
    // An unoptimised naga needs more than a test's 2 MiB of stack to parse and write 60 nested blocks.
    let deepest = std::thread::Builder::new().stack_size(16 << 20).spawn(|| assert_sound(&nested_loops(60)));
    deepest.unwrap().join().unwrap();
    assert_sound(&call_chain(60, 1));
    assert_sound(&call_chain(15, 2));
    Shader::parse(&running_sum(65_536)).unwrap().translate(&Variant::default()).unwrap().wgsl().unwrap();
}
