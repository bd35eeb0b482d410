//! Shader model 4 bytecode: its reflection, and bytecode that is damaged or as large as the limits allow.

use d3d_shader_translate::geometry::Primitive;
use d3d_shader_translate::reflection::{Dimension, Interpolation, Scalar, SystemValue};
use d3d_shader_translate::variant::{Assembly, Cull, Fetch};
use d3d_shader_translate::{ElementFormat, Error, NumberKind, Packing, Shader, Signatures, Variant};

use crate::dxbc::{assemble, container};
use crate::soundness;

const NAMED: &[u8] = include_bytes!("../../../conformance/shaders/sm4/names/named.bin");

/// Indexed registers of each kind, a texture, a loop, a switch that falls through, and a subroutine.
const PIXEL: &str = "ps_4_1; dcl_constantbuffer:1 cb2[9]; dcl_sampler s1; dcl_resource:3 t5, 0x5555
    dcl_input_ps:2 v1.xy; dcl_input_ps:5 v2.xyzw; dcl_indexrange v1.xy, 2; dcl_output o0.xyzw; dcl_output oDepth
    dcl_temps 2; dcl_indexableTemp 3, 4, 4
    sample r0.xyzw, v[r1.x + 1].xyxx, t5.wzyx, s1
    loop; switch r0.x; case l(1); udiv r1.x, x3[r0.y + 1].y, r0.x, cb2[r0.z + 3].w; default; break; endswitch
    callc_nz r1.x, l7; breakc_z x3[2].y; endloop
    mov_sat o0.xyzw, -|r0.xyzw|; mov oDepth, l(0.5); ret
    label l7; retc_nz r0.w; discard_z r1.x; ftoi r0.xw, r0.yyzz; ret";

const GEOMETRY: &str = "gs_4_0; dcl_input_siv v[6][0].xyzw, 1; dcl_input vPrim; dcl_temps 1; dcl_inputprimitive:7
    dcl_outputtopology:5; dcl_output_siv o0.xyzw, 1; dcl_output_siv o1.x, 4; dcl_output_siv o1.y, 5; dcl_maxout 5
    mov o1.xy, vPrim; loop; mov o0.xyzw, v[r0.x + 0][r0.y + 0].xyzw; call l0; iadd r0.x, r0.x, l(1); endloop; ret
    label l0; emit; emit_then_cut; cut; ret";

fn parse(source: &str) -> Result<Shader, Error> {
    Shader::parse(&assemble(source))
}

#[track_caller]
fn assert_sound(source: &str) {
    soundness::check(&parse(source).unwrap().translate(&Variant::default()).unwrap()).unwrap();
}

#[test]
fn reflection_lists_what_the_code_uses() {
    let shader = parse(PIXEL).unwrap();
    let reflection = shader.reflection();
    let inputs: Vec<_> = reflection.inputs.iter().map(|it| (it.register, it.mask, it.interpolation)).collect();
    assert_eq!(inputs, [(1, 3, Interpolation::Perspective), (2, 15, Interpolation::LinearCentroid)]);
    let outputs: Vec<_> = reflection.outputs.iter().map(|it| (it.system_value, it.scalar)).collect();
    assert_eq!(outputs, [(Some(SystemValue::Target), Scalar::Uint), (Some(SystemValue::Depth), Scalar::Float)]);
    let ([texture], [range]) = (&reflection.textures[..], &reflection.constants[..]) else { panic!("{reflection:?}") };
    assert_eq!((texture.slot, texture.dimension, texture.samplers), (5, Dimension::D2, 0b10));
    assert_eq!((range.slot, range.registers.clone(), range.indexed), (2, 0..9, true));

    let shape = parse(GEOMETRY).unwrap().reflection().geometry.unwrap();
    assert_eq!(
        (shape.input, shape.output, shape.max_vertices),
        (Primitive::TriangleWithAdjacency, Primitive::Triangle, 5)
    );
}

#[test]
fn names_come_from_the_resource_chunk_unless_it_is_damaged() {
    let mut bytes = NAMED.to_vec();
    let shader = Shader::parse(&bytes).unwrap();
    let reflection = shader.reflection();
    assert_eq!(reflection.textures[0].name.as_deref(), Some("layers[1]"));
    assert_eq!(reflection.samplers[0].name.as_deref(), Some("smooth"));
    assert_eq!(reflection.constants[0].name.as_deref(), Some("Material"));
    let variables: Vec<_> = reflection.variables.iter().map(|it| (&*it.name, it.slot, it.offset, it.size)).collect();
    assert_eq!(variables, [("tint", 3, 0, 16), ("scroll", 3, 16, 8)]);

    let chunk = bytes.windows(4).position(|tag| tag == b"RDEF").unwrap();
    bytes[chunk + 8..][..16].fill(0xff);
    let nameless = Shader::parse(&bytes).unwrap();
    assert_eq!((&nameless.reflection().textures[0].name, nameless.disassemble()), (&None, shader.disassemble()));
}

#[test]
fn signatures_need_no_code_and_keep_unread_inputs() {
    let bytes = NAMED.to_vec();
    let chunk = bytes.windows(4).position(|tag| tag == b"ISGN").unwrap();
    let blob = container(&[(b"ISGN", bytes[chunk + 8..].to_vec())]);
    let signatures = Signatures::parse(&blob).unwrap();
    let inputs: Vec<_> = signatures.inputs.iter().map(|it| (&*it.semantic, it.semantic_index, it.mask)).collect();
    assert_eq!((&inputs[..], signatures.outputs.len()), (&[("SV_Position", 0, 15), ("TEXCOORD", 2, 3)][..], 0));
    assert_eq!(Shader::parse(&bytes).unwrap().reflection().inputs.len(), 1);
    assert!(Shader::parse(&blob).unwrap_err().to_string().contains("no code"));
}

#[test]
fn disassembly_has_the_compilers_notation() {
    let text = parse(PIXEL).unwrap().disassemble();
    for line in [
        "ps_4_1",
        "dcl_constantbuffer cb2[9], dynamicIndexed",
        "dcl_resource_texture2d (float,float,float,float) t5",
        "dcl_input_ps linear noperspective centroid v2.xyzw",
        "sample r0.xyzw, v[r1.x + 1].xyxx, t5.wzyx, s1",
        "    udiv r1.x, x3[r0.y + 1].y, r0.x, cb2[r0.z + 3].w",
        "  callc_nz r1.x, l7",
        "mov_sat o0.xyzw, -|r0.xyzw|",
        "mov oDepth, l(0.500000)",
    ] {
        assert!(text.lines().any(|other| other == line), "`{line}` is not in\n{text}");
    }
}

#[test]
fn later_bytecode_is_named() {
    let inputs = [
        (assemble("ps_5_0; ret"), "ps_5_0 shader, for Direct3D 11"),
        (assemble("cs_4_0; ret"), "cs_4_0 shader"),
        (container(&[(b"DXIL", vec![0; 8])]), "DXIL (shader model 6)"),
    ];
    for (bytes, expected) in inputs {
        let error = Shader::parse(&bytes).unwrap_err();
        assert!(matches!(&error, Error::Unsupported(kind) if kind.contains(expected)), "{error}");
    }
}

#[test]
fn a_broken_rule_is_named_with_its_instructions_offset() {
    const START: &str = "ps_4_0; dcl_temps 1; dcl_sampler s0; dcl_resource:1 t0, 0x5555; dcl_resource:3 t1, 0x4444
        dcl_resource:3 t2, 0x5555";
    // The last instruction of each is at fault.
    for (code, expected) in [
        ("dcl_stream", "no opcode 112"),
        ("mov r1.x, l(0)", "r1.x is not declared"),
        ("mov r0.x, cb0[0].x", "cb0[0].x is not declared"),
        ("mov r0.x, v32.x", "v32.x is not declared"),
        ("mov v0.x, l(0)", "v0.x cannot stand"),
        ("mov r[r0.x + 0].x, l(0)", "cannot be computed"),
        ("mov r0[1].x, l(0)", "has 2 indices, not 1"),
        ("dcl_constantbuffer cb14[1]", "not one of cb0 to cb13"),
        ("dcl_output o8.xyzw", "not among the 8"),
        ("dcl_indexrange v30.x, 3", "not within the 32"),
        ("sample r0.x, r0.x, t0.x, s0", "whose shape is Buffer"),
        ("sample r0.x, r0.x, t1.x, s0", "holds integers"),
        ("sample_c r0.x, r0.x, t2.x, s0, r0.x", "not declared for comparisons"),
        ("emit", "only a geometry shader"),
        ("loop; endif", "innermost open block"),
        ("if_z r0.x; else; else", "innermost open block"),
        ("if_z r0.x; break", "in no loop or switch"),
        ("switch r0.x; default; continue", "in no loop"),
        ("switch r0.x; nop", "before the first case"),
        ("switch r0.x; case l(1); case l(1)", "this case already"),
        ("loop; nop", "still open"),
        ("call l1", "not defined"),
        ("call l1; ret; label l1; call l1", "recursive"),
        ("ret; label l1; ret; label l1", "defined twice"),
    ] {
        let source = format!("{START}; {code}");
        let Err(Error::Malformed { offset, cause }) = parse(&source) else { panic!("`{code}` is not malformed") };
        assert!(cause.contains(expected), "`{cause}` lacks `{expected}`");
        if !code.starts_with("dcl_output") {
            assert_eq!(offset, assemble(source.rsplit_once(';').unwrap().0).len(), "{cause}");
        }
    }
}

#[test]
fn every_truncation_and_flipped_bit_is_refused_or_translates() {
    for source in [PIXEL, GEOMETRY] {
        let bytes = assemble(source);
        assert_eq!(Shader::parse(&[&bytes[..], b"padding"].concat()).unwrap().byte_len(), bytes.len());
        for length in 4..bytes.len() {
            let error = Shader::parse(&bytes[..length]).unwrap_err();
            assert!(matches!(error, Error::Malformed { offset, .. } if offset <= length), "{error}");
        }
        for bit in 0..8 * bytes.len() {
            let mut bytes = bytes.clone();
            bytes[bit / 8] ^= 1 << (bit % 8);
            let Ok(shader) = Shader::parse(&bytes) else { continue };
            let text = shader.disassemble();
            if let Err(Error::Internal(cause)) = shader.translate(&Variant::default()) {
                panic!("with bit {bit} flipped: {cause}\n{text}");
            }
        }
    }
}

fn nested(depth: usize) -> String {
    let open = "switch r0.x; case l(0); nop; default;".repeat(depth);
    format!("vs_4_0; dcl_temps 1; {open} iadd r0.x, r0.x, l(1); {}", "endswitch;".repeat(depth))
}

/// Each subroutine calls the next `calls` times.
fn call_chain(length: usize, calls: usize) -> String {
    let routine = |label| format!("{} ret; label l{label};", format!("call l{label};").repeat(calls));
    format!("vs_4_0; {} ret", (0..length).map(routine).collect::<String>())
}

#[test]
fn a_shader_past_a_limit_is_refused() {
    let cases: String = (0..16_384).map(|case| format!("case l({case});")).collect();
    for (source, expected) in [
        (nested(65), "nested blocks and calls"),
        (call_chain(2048, 1), "nested blocks and calls"),
        (call_chain(2049, 0), "subroutines"),
        (format!("vs_4_0; switch l(0); {cases} break; endswitch"), "cases in a switch"),
        (call_chain(40, 2), "instructions with subroutines expanded"),
        (format!("vs_4_0; {}", "nop;".repeat(131_073)), "instructions"),
        ("vs_4_0; dcl_temps 97; dcl_indexableTemp 0, 4000, 4".into(), "temporary registers, indexable or not"),
    ] {
        assert!(matches!(parse(&source), Err(Error::Limit { what, .. }) if what == expected), "{expected}");
    }
}

#[test]
fn a_module_past_a_limit_is_refused() {
    let distances: String = (0..3).map(|register| format!("dcl_output_siv o{register}.xyz, 2;")).collect();
    // Each `emit` stores all 32 registers.
    let emits = format!(
        "gs_4_0; dcl_inputprimitive:1; dcl_outputtopology:1; dcl_output o31.xyzw; dcl_maxout 8; loop; {} endloop",
        "emit;".repeat(30_000)
    );
    for (source, expected) in
        [(format!("vs_4_0; {distances}"), "clip distances"), (emits, "operations once translated")]
    {
        let result = parse(&source).unwrap().translate(&Variant::default());
        assert!(matches!(result, Err(Error::Limit { what, .. }) if what == expected), "{expected}");
    }
}

#[test]
fn a_shader_at_a_limit_translates() {
    parse(&nested(64)).unwrap().translate(&Variant::default()).unwrap().wgsl().unwrap();
    assert_sound(&call_chain(64, 1));
    assert_sound(&call_chain(15, 2));
    assert_sound("vs_4_0; dcl_temps 96; dcl_indexableTemp 0, 4000, 4; mov x0[r95.x + 3999].xw, l(1)");
    assert_sound(PIXEL);
    assert_sound(GEOMETRY);
}

#[test]
fn a_divisor_may_be_a_literal_zero_in_any_lane() {
    assert_sound(
        "vs_4_0; dcl_input v0.xyzw; dcl_output o0.xyzw; dcl_temps 1; mov r0.x, v0.x
        udiv o0.x, o0.y, v0.xyzw, l(0); udiv o0.zw, null, v0.xyzw, r0.xyxy",
    );
}

#[test]
fn a_vertex_shader_runs_as_compute_only_with_pulled_inputs() {
    let shader = parse("vs_4_0; dcl_input v0.xyzw; dcl_output_siv o0.xyzw, 1; mov o0.xyzw, v0.xyzw").unwrap();
    let mut variant = Variant::default();
    assert!(shader.translate_compute(&variant).unwrap_err().to_string().contains("v0 must be pulled"));
    variant.vertex.inputs.push((0, Fetch::Pulled(ElementFormat::new(Packing::Bits16, 3, NumberKind::Snorm), 0)));
    soundness::check(&shader.translate_compute(&variant).unwrap()).unwrap();
    variant.vertex.inputs[0].1 = Fetch::Pulled(ElementFormat::new(Packing::Bits32, 4, NumberKind::Float), 64);
    assert!(shader.translate_compute(&variant).unwrap_err().to_string().contains("must be below 64"));
}

#[test]
fn a_relay_translates_for_each_primitive() {
    let mut wireframe = Variant::default();
    wireframe.vertex.assembly = Assembly::Wireframe(Cull::Clockwise);
    for primitive in [Primitive::Point, Primitive::LineWithAdjacency, Primitive::Triangle] {
        let relay = parse(GEOMETRY).unwrap().relay(primitive).unwrap();
        soundness::check(&relay.translate(&Variant::default()).unwrap()).unwrap();
        soundness::check(&relay.translate(&wireframe).unwrap()).unwrap();
    }
    assert!(parse(PIXEL).unwrap().relay(Primitive::Point).is_err());
}
