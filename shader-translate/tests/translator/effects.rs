//! Effects, constant tables and the names in WGSL.

use d3d_shader_translate::effect::{Effect, Operand, Value};
use d3d_shader_translate::reflection::Class;
use d3d_shader_translate::{Shader, Variant};
use serde_json::json;

use crate::command::Folder;

const GLOW: &[u8] = include_bytes!("../../../conformance/shaders/effects/scene/glow.bin");
const STATES: &[u8] = include_bytes!("../../../conformance/shaders/effects/scene/states.bin");
const SHAPES: &[u8] = include_bytes!("../../../conformance/shaders/effects/scene/shapes.bin");

#[test]
fn an_effects_files_are_the_librarys_translations() {
    let effect = Effect::parse(GLOW).unwrap();
    let [vertex, pixel] = [0, 1].map(|state| match &effect.techniques[0].passes[0].assignments[state].operand {
        Operand::Value(Value::Shaders(shaders)) => Shader::parse_with_preshader(shaders[0].as_ref().unwrap()).unwrap(),
        other => panic!("{other:?}"),
    });
    let mut variant = Variant::default();
    let fragment = pixel.translate(&variant).unwrap();
    variant.vertex.linkage = Some(fragment.linkage.clone());

    let folder = Folder::with(&[("a.fxo", GLOW)]);
    assert_eq!(folder.run("--out-dir out a.fxo").text(), "");
    let outputs = folder.outputs();
    assert_eq!(outputs[0], ("a.glow.only.ps.wgsl".into(), fragment.wgsl().unwrap()));
    assert_eq!(outputs[1], ("a.glow.only.vs.wgsl".into(), vertex.translate(&variant).unwrap().wgsl().unwrap()));
    assert!(outputs[0].1.contains("float time = 0.5\n") && !outputs[0].1.contains("has no name"));

    let skipped = folder.run("--skip-preshaders a.fxo");
    assert!(String::from_utf8(skipped.stdout).unwrap().contains("has no name in the bytecode"));
    assert!(skipped.stderr.contains("written with --out-dir"));
}

#[test]
fn the_document_has_parameters_states_and_pairs() {
    let text = Folder::with(&[("a.fxo", STATES)]).run("--emit reflection a.fxo").text();
    let document: serde_json::Value = serde_json::from_str(&text).unwrap();
    let start = &document["parameters"][0];
    assert_eq!(
        [&start["name"], &start["semantic"], &start["value"]],
        [&json!("start"), &json!("FOGSTART"), &json!(2.75)]
    );
    assert_eq!(start["annotations"], json!({ "label": "Start", "range": [1, 9] }));
    assert_eq!(document["parameters"][7]["value"][0], json!({ "state": "Texture", "parameter": "image" }));

    let first = &document["techniques"][0]["passes"][0];
    assert_eq!(first["states"][1]["expression"]["code"], json!(["t0 = start + start", "c0.x = t0"]));
    assert_eq!(first["states"][3], json!({ "state": "CullMode", "value": 1 }));
    assert_eq!(first["pixel_shader"], "plain.first.ps");
    assert_eq!(document["shaders"]["plain.first.ps"]["samplers"][0]["name"], "smooth");
    assert_eq!(document["techniques"][1]["passes"][0]["vertex_shader"]["array"], "skins");
    assert_eq!(document["parameters"][8]["value"], json!(["skins.0.vs", "skins.1.vs"]));
}

#[test]
fn variables_have_their_types_and_defaults() {
    let variables = |bytecode| Shader::parse(bytecode).unwrap().reflection().variables.clone();
    let legacy = variables(SHAPES);
    let named = |name: &str| legacy.iter().find(|variable| variable.name == name).unwrap();
    assert_eq!(named("columns").ty.declare("m"), "column_major float4x3 m");
    assert_eq!((named("rows").ty.class, named("rows").offset), (Class::RowMajor, 48));
    assert_eq!(named("rows").default, Some([1.0, 2.0, 3.0, 0.0, 4.0, 5.0, 6.0, 0.0].map(f32::to_bits).into()));
    assert_eq!(named("parts").ty.declare("p"), "struct { float2 size; int count; } p[2]");
    assert_eq!(named("parts").ty.members[1].offset, 16);

    let modern = variables(include_bytes!("types/modern.bin"));
    let declarations: Vec<_> = modern.iter().map(|variable| variable.ty.declare(&variable.name)).collect();
    assert_eq!(declarations, ["uint2 size", "row_major float2x3 rows", "struct { float2 size; int count; } parts[2]"]);
    assert_eq!((modern[0].default.clone(), modern[2].ty.members[1].offset), (Some(vec![7, 8]), 8));
}

#[test]
fn wgsl_has_the_sources_names_and_the_flags_arrange_it() {
    let folder = Folder::with(&[("a.fxo", STATES), ("b.bin", include_bytes!("types/modern.bin"))]);
    let wgsl =
        String::from_utf8(folder.run("--entry {stage}_main --groups 3,1,0 --alpha-test less a.fxo").stdout).unwrap();
    for expected in [
        "// c[0]          float exposure = 4.0\n",
        "@group(3) @binding(16)",
        "@group(0) @binding(0)\nvar smooth_texture",
        "fn ps_main(@location(0) texcoord",
        "fn vs_main(@location(0) position",
        "let exposure = c[0];",
        "discard;",
    ] {
        assert!(wgsl.contains(expected), "no `{expected}` in\n{wgsl}");
    }
    let wgsl = folder.run("b.bin").text();
    assert!(wgsl.starts_with("// cb0[0]        uint2 size = 7, 8\n") && wgsl.contains("var image:"), "{wgsl}");
    for wrong in ["--groups 0,0,1", "--entry fn", "--texture 0=round"] {
        assert_eq!(folder.run(&format!("{wrong} b.bin")).code, 2);
    }
}
