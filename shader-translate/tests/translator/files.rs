//! The forms in which people have their shaders.

use crate::command::{Folder, Run, wgsl};
use crate::tokens::constant_color;

fn translate(bytes: &[u8]) -> Run {
    Folder::with(&[("input", bytes)]).run("input")
}

#[track_caller]
fn assert_refused(bytes: &[u8], expected: &str) {
    let run = translate(bytes);
    assert_eq!((run.code, run.stdout.len(), run.stderr.lines().count()), (1, 0, 1), "{}", run.stderr);
    assert!(run.stderr.contains(expected), "`{}` lacks `{expected}`", run.stderr);
}

/// A header in the layout of `fxc /Fh`, whose disassembly can hold braces and numbers of its own.
fn byte_header(name: &str, bytecode: &[u8]) -> String {
    let row = |row: &[u8]| row.iter().map(|byte| format!("{byte:3}")).collect::<Vec<_>>().join(", ");
    let rows = bytecode.chunks(6).map(row).collect::<Vec<_>>().join(", \n    ");
    format!(
        "#if 0\n//\n// Größe /* ☃\n//\n    ps_2_0\n    {{ 0, 2, 255, 255 }}\n#endif\n\n\
         const BYTE {name}[] =\n{{\n    {rows}\n}};\n"
    )
}

fn dword_header(bytecode: &[u8]) -> String {
    let words =
        bytecode.as_chunks().0.iter().map(|word| format!("    {:#010x}u, /* 1, */\n", u32::from_le_bytes(*word)));
    format!("#pragma once\nstatic const DWORD g_main[5] = {{ // ps_2_0\n{}}};", words.collect::<String>())
}

#[test]
fn padding_is_ignored() {
    for padding in [&[0][..], &[0; 4096], b"\r\n", &[0xcd; 7]] {
        assert_eq!(translate(&[&constant_color(2), padding].concat()).text(), wgsl(2));
    }
}

#[test]
fn headers_are_read_in_every_encoding() {
    for header in [byte_header("g_ps20_main", &constant_color(7)), dword_header(&constant_color(7))] {
        for (mark, line_end) in [("", "\n"), ("", "\r\n"), ("\u{feff}", "\r"), ("\u{feff}", "\r\n")] {
            let text = format!("{mark}{}", header.replace('\n', line_end));
            let utf16 = |bytes_of: fn(u16) -> [u8; 2]| text.encode_utf16().flat_map(bytes_of).collect::<Vec<_>>();
            for bytes in [text.clone().into_bytes(), utf16(u16::to_le_bytes), utf16(u16::to_be_bytes)] {
                assert_eq!(translate(&bytes).text(), wgsl(7));
            }
        }
        let latin_1: Vec<u8> = header.chars().map(|character| character.try_into().unwrap_or(b'?')).collect();
        assert_eq!(translate(&latin_1).text(), wgsl(7));
    }
}

#[test]
fn each_array_of_a_header_gets_a_file() {
    let colors = "const DWORD colors[] = { 0xffff0000, 0xff0000ff };\n";
    let header = byte_header("g_red", &constant_color(1)) + colors + &byte_header("g_blue", &constant_color(2));
    let folder = Folder::with(&[("all.h", header.as_bytes())]);
    assert_eq!(folder.run("--out-dir out all.h").text(), "");
    assert_eq!(folder.outputs(), [("all.g_blue.wgsl".into(), wgsl(2)), ("all.g_red.wgsl".into(), wgsl(1))]);
}

#[test]
fn a_damaged_header_is_refused_with_its_line() {
    let header = byte_header("g_main", &constant_color(7));
    assert_refused(header.trim_end_matches("};\n").as_bytes(), "line 10: the array `g_main` is not closed");
    assert_refused(header.replace("160", "1\x0060").as_bytes(), "line 13: expected a byte");
    assert_refused(header.replace("160", "260").as_bytes(), "line 13: expected a byte and a comma, found `260`");
}

#[test]
fn other_files_are_told_what_they_are() {
    assert_refused(b"", "the file is empty");
    assert_refused(b"\xef\xbb\xbf \r\n", "the file is empty");
    assert_refused(b"static const int w[] = {1, 2};\nfloat4 main() : COLOR { return w[0]; }", "this is HLSL source");
    assert_refused(b"void main(out float depth : DEPTH) { depth = 0; }", "this is HLSL source");
    assert_refused(b"// float4 tint;\r\n    ps_2_0\r\n    mov oC0, c0\r\n", "this is ps_2_0 assembly text");
    assert_refused(b"; a float4 position\nvs.1.1\nmov oPos, v0\n", "this is vs.1.1 assembly text");
    assert_refused(b"version https://git-lfs.github.com/spec/v1\n", "git lfs pull");
    assert_refused(b"Shaders are in the other folder.", "text with no array of bytecode");
    assert_refused(&0x0723_0203_u32.to_le_bytes(), "this is SPIR-V");
    assert_refused(b"\x89PNG\r\n\x1a\n\0\0", "at byte 0: [89, 50, 4e, 47] is neither");
    assert_refused(&[0; 64], "at byte 0");
}

#[test]
fn every_shader_of_an_effect_is_translated() {
    let (vertex, geometry, pixel) = (("vs", "@vertex"), ("gs", "@compute"), ("ps", "@fragment"));
    let effects: [(&[u8], &[_]); 2] = [
        (include_bytes!("effect/fx_2.bin"), &[pixel, pixel, vertex]),
        (include_bytes!("effect/fx_4.bin"), &[vertex, pixel, pixel, geometry]),
    ];
    for (effect, stages) in effects {
        let header = byte_header("g_effect", effect);
        let behind_xna_block = [&[0xcf, 0x0b, 0xf0, 0xbc, 12, 0, 0, 0, 0, 0, 0, 0], effect].concat();
        let forms = [effect, header.as_bytes(), &behind_xna_block];
        for bytes in &forms[..if effect.starts_with(b"DXBC") { 2 } else { 3 }] {
            let folder = Folder::with(&[("paint.fxo", bytes)]);
            assert_eq!(folder.run("--out-dir out paint.fxo").text(), "");
            let outputs = folder.outputs();
            assert_eq!(outputs.len(), stages.len());
            for (number, ((file, text), (stage, attribute))) in outputs.iter().zip(stages).enumerate() {
                assert_eq!(*file, format!("paint.{number}.{stage}.wgsl"));
                assert!(text.contains(attribute));
            }
        }
        for length in [64, effect.len() / 2, effect.len() - 4] {
            assert_refused(&effect[..length], "the effect ends");
        }
    }
}
