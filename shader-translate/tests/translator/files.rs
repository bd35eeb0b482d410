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
    assert_refused(b"// float4 tint;\r\n    ps_4_0\r\n    mov o0, v0\r\n", "this is ps_4_0 assembly text");
    assert_refused(b"; a float4 /* position\nvs.1.1\nmov oPos, w0\n", "input: line 3: there is no register `w0`");
    assert_refused(b"version https://git-lfs.github.com/spec/v1\n", "git lfs pull");
    assert_refused(b"Shaders are in the other folder.", "text with no array of bytecode");
    assert_refused(&0x0723_0203_u32.to_le_bytes(), "this is SPIR-V");
    assert_refused(b"\x89PNG\r\n\x1a\n\0\0", "at byte 0: [89, 50, 4e, 47] is neither");
    assert_refused(&[0; 64], "at byte 0");
}

#[test]
fn every_shader_of_an_fx_4_effect_is_translated() {
    let effect = include_bytes!("effect/fx_4.bin");
    let stages = [("vs", "@vertex"), ("ps", "@fragment"), ("ps", "@fragment"), ("gs", "@compute")];
    for bytes in [effect, byte_header("g_effect", effect).as_bytes()] {
        let folder = Folder::with(&[("paint.fxo", bytes)]);
        let run = folder.run("--out-dir out paint.fxo");
        assert!(run.code == 0 && run.stderr.starts_with("note: paint.fxo: only the shaders"), "{}", run.stderr);
        let outputs = folder.outputs();
        assert_eq!(outputs.len(), stages.len());
        for (number, ((file, text), (stage, attribute))) in outputs.iter().zip(stages).enumerate() {
            assert_eq!(*file, format!("paint.{number}.{stage}.wgsl"));
            assert!(text.contains(attribute));
        }
    }
}

#[test]
fn a_truncated_effect_is_refused() {
    for effect in [&include_bytes!("effect/fx_2.bin")[..], include_bytes!("effect/fx_4.bin")] {
        for length in [64, effect.len() / 2, effect.len() - 4] {
            assert_refused(&effect[..length], "the effect");
        }
    }
}

fn words(words: &[usize]) -> Vec<u8> {
    words.iter().flat_map(|word| (*word as u32).to_le_bytes()).collect()
}

/// An LZX stream of one stored block: a bit for no translation, type 3, a length of 24 bits, and three offsets.
fn stored_lzx(body: &[u8]) -> Vec<u8> {
    let [a, b, c, d] = (3 << 28 | (body.len() as u32) << 4).to_be_bytes();
    let block = [&[b, a, d, c], &words(&[1, 1, 1])[..], body].concat();
    [&[0xff][..], &(body.len() as u16).to_be_bytes(), &(block.len() as u16).to_be_bytes(), &block].concat()
}

fn xnb(reader: &str, flags: u8, asset: &[u8]) -> Vec<u8> {
    let name = format!("Microsoft.Xna.Framework.Content.{reader}Reader, Microsoft.Xna.Framework, Version=4.0.0.0");
    let body = [&[1, name.len() as u8], name.as_bytes(), &[0, 0, 0, 0, 0, 1], &words(&[asset.len()]), asset].concat();
    let data = match flags {
        0x80 => [words(&[body.len()]), stored_lzx(&body)].concat(),
        0x40 => [words(&[body.len()]), lz4_flex::block::compress(&body)].concat(),
        _ => body,
    };
    [b"XNBw\x05", &[flags][..], &words(&[10 + data.len()]), &data].concat()
}

#[test]
fn an_effect_is_read_in_every_wrapping() {
    let effect = include_bytes!("effect/fx_2.bin");
    let xna = [&words(&[0xbcf0_0bcf, 12, 0]), &effect[..]].concat();
    let outputs = |bytes: &[u8]| {
        let folder = Folder::with(&[("in/paint.x", bytes), ("in/font.xnb", &xnb("SpriteFont", 0, b"glyphs"))]);
        assert_eq!(folder.run("--out-dir out in").stderr, "note: in: skipped 1 of 2 files: no bytecode\n");
        folder.outputs()
    };
    let plain = outputs(effect);
    let names: Vec<_> = plain.iter().map(|(name, _)| name).collect();
    assert_eq!(names, ["paint.json", "paint.paint.0.ps.wgsl", "paint.paint.0.vs.wgsl", "paint.paint.1.ps.wgsl"]);
    let [raw, lzx, lz4] = [0, 0x80, 0x40].map(|flags| xnb("Effect", flags, &xna));
    assert_refused(&lzx[..lzx.len() - 9], "the .xnb file ends");
    assert_refused(&xnb("Texture2D", 0, b"texels"), "holds a Texture2D, not an effect");
    for wrapped in [byte_header("g_effect", effect).into_bytes(), xna, raw, lzx, lz4] {
        assert_eq!(outputs(&wrapped), plain);
    }
}

#[test]
fn each_combination_of_a_vcs_file_gets_a_file() {
    use std::io::Read;
    const END: usize = u32::MAX as usize;
    let block = |dynamic: usize, register| [words(&[dynamic, 20]), constant_color(register)].concat();
    let (mut lzma, mut bzip2) = (Vec::new(), Vec::new());
    lzma_rs::lzma_compress(&mut &block(1, 2)[..], &mut lzma).unwrap();
    let lzma = [b"LZMA", &words(&[28, lzma.len() - 13])[..], &lzma[..5], &lzma[13..]].concat();
    bzip2::read::BzEncoder::new(&block(2, 3)[..], bzip2::Compression::fast()).read_to_end(&mut bzip2).unwrap();
    let blocks = [(2, block(0, 1)), (1, lzma), (0, bzip2)];
    let blocks = blocks.map(|(method, data)| [words(&[method << 30 | data.len()]), data].concat()).concat();
    let header = words(&[6, 12, 3, 0, 0, 2, 0, 1, 56, END, 60 + blocks.len(), 1, 3, 1]);
    let newer = [header, blocks, words(&[END])].concat();
    // The second shader is the reference's first 12 bytes, a byte of its own, and the last 7 from one byte on.
    let older =
        [words(&[4, 2, 1, 0, 0, 20, 0]), constant_color(1), words(&[END, 0, 64, 6]), vec![0x8c, 0, 1, 7, 0x87, 1]];

    let folder = Folder::with(&[("new.vcs", &newer), ("old.vcs", &older.concat())]);
    assert_eq!(folder.run("--out-dir out new.vcs old.vcs").text(), "");
    let (documents, shaders): (Vec<_>, Vec<_>) =
        folder.outputs().into_iter().partition(|(name, _)| name.ends_with("json"));
    let expected = [("new.1.0", 1), ("new.1.1", 2), ("new.1.2", 3), ("old.1.0", 7)];
    assert_eq!(shaders, expected.map(|(stem, register)| (format!("{stem}.wgsl"), wgsl(register))));
    assert_eq!(serde_json::from_str::<serde_json::Value>(&documents[0].1).unwrap()["aliases"]["3"], 1);
    assert_refused(&newer[..newer.len() - 9], "the .vcs file ends");
}
