//! Reflection and disassembly of shader models 1 to 3.

use d3d_shader_translate::Shader;
use d3d_shader_translate::legacy::{FLOAT_SLOT, INT_SLOT};
use d3d_shader_translate::reflection::{Dimension, Element, Stage, SystemValue};

use crate::tokens::File::*;
use crate::tokens::*;

fn parse(version: u32, instructions: &[&[u32]]) -> Shader {
    Shader::parse(&shader(version, instructions)).unwrap()
}

fn semantics(elements: &[Element]) -> Vec<String> {
    elements.iter().map(|element| format!("{}{}", element.semantic, element.semantic_index)).collect()
}

/// A `CTAB` comment for entries of name, `D3DXREGISTER_SET`, first register and count.
fn constant_table(entries: &[(&str, u32, u32, u32)]) -> Vec<u32> {
    const HEADER: u32 = 28;
    let mut words = vec![HEADER, 0, 0, entries.len() as u32, HEADER, 0, 0];
    let mut names = Vec::new();
    for &(name, set, first, count) in entries {
        words.extend([HEADER + (20 * entries.len() + names.len()) as u32, first << 16 | set, count, 0, 0]);
        names.extend(name.bytes().chain([0]));
    }
    comment(&[b"CTAB".to_vec(), words.into_iter().flat_map(u32::to_le_bytes).collect(), names].concat())
}

#[test]
fn every_version_token_is_known() {
    let vertex = [(0x100, "vs_1_0"), (0x101, "vs_1_1"), (0x201, "vs_2_x"), (0x2ff, "vs_2_sw"), (0x3ff, "vs_3_sw")];
    let pixel = [(0x100, "ps_1_0"), (0x103, "ps_1_3"), (0x201, "ps_2_x"), (0x2ff, "ps_2_sw"), (0x3ff, "ps_3_sw")];
    for (tag, stage, versions) in [(0xfffe_0000, Stage::Vertex, vertex), (0xffff_0000, Stage::Pixel, pixel)] {
        for (number, name) in versions {
            let shader = parse(tag | number, &[]);
            assert_eq!(shader.disassemble().trim(), name);
            assert_eq!(shader.reflection().stage, stage);
            assert_eq!(shader.reflection().model, ((number >> 8) as u8, number as u8));
        }
    }
}

#[test]
fn inputs_without_declarations_have_direct3d_8_semantics() {
    let shader = parse(
        VS_1_1,
        &[&[ADD, dst(Output, 2), src(Input, 8), src(Input, 5)], &[ADD, dst(Raster, 0), src(Input, 0), src(Input, 3)]],
    );
    let reflection = shader.reflection();
    assert!(reflection.implicit_inputs);
    assert_eq!(semantics(&reflection.inputs), ["POSITION0", "NORMAL0", "COLOR0", "TEXCOORD1"]);
    assert_eq!(reflection.inputs.iter().map(|input| input.register).collect::<Vec<_>>(), [0, 3, 5, 8]);
    assert_eq!(semantics(&reflection.outputs), ["TEXCOORD2", "POSITION0"]);
    assert_eq!(reflection.outputs[1].system_value, Some(SystemValue::Position));

    let declared = parse(VS_1_1, &[&[DCL, usage(6, 1), dst(Input, 3)], &[MOV, dst(Raster, 0), src(Input, 3)]]);
    assert!(!declared.reflection().implicit_inputs);
    assert_eq!(semantics(&declared.reflection().inputs), ["TANGENT1"]);
}

#[test]
fn constant_ranges_span_matrices_and_leave_out_definitions() {
    let define = [DEF, dst(Float, 90), 0, 0, 0, 0];
    let shader = parse(VS_1_1, &[&define, &[M4X4, dst(Raster, 0), src(Float, 90), src(Float, 10)]]);
    let [floats] = &shader.reflection().constants[..] else { panic!("expected one range") };
    assert_eq!((floats.slot, floats.registers.clone(), floats.indexed), (FLOAT_SLOT, 10..14, false));
    assert_eq!(shader.reflection().float_registers, 91);

    for (base, end) in [(5, 256), (256, 8192)] {
        let shader = parse(VS_1_1, &[&[MOV, dst(Raster, 0), src(Float, base) | RELATIVE]]);
        let floats = &shader.reflection().constants[0];
        assert_eq!((floats.registers.clone(), floats.indexed), (0..end, true));
    }
}

#[test]
fn names_come_from_the_constant_table_unless_it_is_damaged() {
    let table = constant_table(&[("tint", 2, 3, 2), ("rounds", 1, 1, 1), ("sky", 3, 4, 2)]);
    let with_table = |table: &[u32]| {
        let cube = [DCL, 1 << 31 | 3 << 27, dst(Sampler, 5)];
        parse(PS_3_0, &[table, &cube, &[TEX, dst(Target, 0), src(Float, 3), src(Sampler, 5)]])
    };
    let shader = with_table(&table);
    let variables = shader.reflection().variables.iter().map(|v| (v.name.as_str(), v.slot, v.offset, v.size));
    assert_eq!(variables.collect::<Vec<_>>(), [("tint", FLOAT_SLOT, 48, 32), ("rounds", INT_SLOT, 16, 16)]);
    let texture = &shader.reflection().textures[0];
    assert_eq!((texture.slot, texture.dimension, texture.name.as_deref()), (5, Dimension::Cube, Some("sky[1]")));

    // The number of entries, where they start, and where the first one's name is.
    for word in [5, 6, 9] {
        let mut damaged = table.clone();
        damaged[word] = u32::MAX;
        assert_eq!(with_table(&damaged).reflection().variables, []);
    }
}

#[test]
fn disassembly_has_the_assemblers_syntax() {
    let shader = parse(
        VS_3_0,
        &[
            &[DEF, dst(Float, 1), 0x3f00_0000, 0xc000_0000, 0x7f80_0000, 0],
            &[DCL, usage(5, 2), dst(Output, 1) & !0xc_0000],
            &[IF_COMPARE | 4 << 16, src(Float, 0) & !0xff_0000, src(Float, 1) | 0xff_0000],
            &[MOV, dst(Temp, 0) | 1 << 20, src(Float, 7) | 12 << 24 | RELATIVE, src(AddressOrTexture, 0) | 0xff_0000],
            &[END_IF],
        ],
    );
    let expected = [
        "vs_3_0",
        "def c1, 0.5, -2.0, 1.#INF, 0.0",
        "dcl_texcoord2 o1.xy",
        "if_lt c0.x, c1.w",
        "  mov_sat r0, -c7_abs[a0.w]",
        "endif",
    ];
    assert_eq!(shader.disassemble().lines().collect::<Vec<_>>(), expected);
}
