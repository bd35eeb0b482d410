//! A small assembler of shader model 4, for code that the HLSL compiler never emits. The conformance tests share it.
//!
//! It takes the disassembler's notation, with `;` between instructions. Declarations have bare numbers for their
//! words, and `name:N` sets an opcode's control bits. The signatures follow from the declarations: `TEXCOORD` and the
//! register for plain floats, and unsigned integers for a pixel shader's outputs.

/// The opcodes in the order of their numbers.
const OPCODES: &str = "add and break breakc call callc case continue continuec cut default deriv_rtx deriv_rty discard \
    div dp2 dp3 dp4 else emit emit_then_cut endif endloop endswitch eq exp frc ftoi ftou ge iadd if ieq ige ilt imad \
    imax imin imul ine ineg ishl ishr itof label ld ldms log loop lt mad min max customdata mov movc mul ne nop not or \
    resinfo ret retc round_ne round_ni round_pi round_z rsq sample sample_c sample_c_lz sample_l sample_d sample_b sqrt \
    switch sincos udiv ult uge umul umad umax umin ushr utof xor dcl_resource dcl_constantbuffer dcl_sampler \
    dcl_indexrange dcl_outputtopology dcl_inputprimitive dcl_maxout dcl_input dcl_input_sgv dcl_input_siv dcl_input_ps \
    dcl_input_ps_sgv dcl_input_ps_siv dcl_output dcl_output_sgv dcl_output_siv dcl_temps dcl_indexableTemp \
    dcl_globalFlags reserved lod gather4 samplepos sampleinfo dcl_stream";

/// The operand types likewise.
const FILES: &str = "r v o x - - s t cb icb l vPrim oDepth null rasterizer oMask";

fn position(list: &str, name: &str) -> u32 {
    list.split_whitespace().position(|other| other == name).unwrap_or_else(|| panic!("`{name}` is not known")) as u32
}

fn number(text: &str) -> u32 {
    match text.trim() {
        text if text.contains('.') => text.parse::<f32>().unwrap().to_bits(),
        text if let Some(digits) = text.strip_prefix("0x") => u32::from_str_radix(digits, 16).unwrap(),
        text => text.parse::<i64>().unwrap() as u32,
    }
}

/// Splits at the separators that are in no bracket.
fn split_outside<'a>(text: &'a str, separators: &'a str) -> impl Iterator<Item = &'a str> {
    let mut depth = 0;
    let parts = text.split(move |letter| {
        depth -= i32::from(")]".contains(letter));
        let splits = depth == 0 && separators.contains(letter);
        depth += i32::from("([".contains(letter));
        splits
    });
    parts.map(str::trim).filter(|part| !part.is_empty())
}

fn operand(text: &str, is_written: bool) -> Vec<u32> {
    if text.starts_with(|letter: char| letter.is_ascii_digit()) {
        return vec![number(text)];
    }
    if let Some(numbers) = text.strip_prefix("l(") {
        let numbers: Vec<u32> = numbers.trim_end_matches(')').split(',').map(number).collect();
        return [vec![if numbers.len() == 1 { 0x4001 } else { 0x4002 }], numbers].concat();
    }
    let modifier = u32::from(text.starts_with('-')) | u32::from(text.ends_with('|')) << 1;
    let mut parts = split_outside(text.trim_matches(['-', '|']), ".");
    let (register, letters) = (parts.next().unwrap(), parts.next().unwrap_or(""));
    let lanes: Vec<u32> = letters.chars().map(|letter| "xyzw".find(letter).unwrap() as u32).collect();
    let (name, indices) =
        register.split_at(register.find(|letter: char| !letter.is_alphabetic()).unwrap_or(register.len()));

    let mut words = vec![position(FILES, name) << 12];
    words[0] |= match lanes[..] {
        [] => u32::from(matches!(name, "oDepth" | "oMask" | "vPrim")),
        _ if is_written => lanes.iter().fold(2, |token, lane| token | 16 << lane),
        [lane] => 10 | lane << 4,
        _ => (0..).zip(&lanes).fold(6, |token, (at, lane)| token | lane << (4 + 2 * at)),
    };
    if modifier != 0 {
        words[0] |= 1 << 31;
        words.push(1 | modifier << 6);
    }
    for (at, index) in (0..).zip(split_outside(indices, "[]")) {
        let (relative, offset) = index.rsplit_once('+').unwrap_or(("", index));
        words[0] += 1 << 20;
        words.push(number(offset));
        if !relative.is_empty() {
            words[0] |= 3 << (22 + 3 * at);
            words.extend(operand(relative.trim(), false));
        }
    }
    words
}

fn instruction(text: &str) -> Vec<u32> {
    let (name, operands) = text.split_once(' ').unwrap_or((text, ""));
    let (mut name, controls) = name.split_once(':').unwrap_or((name, "0"));
    let mut token = number(controls) << 11;
    for (suffix, bit) in [("_sat", 1 << 13), ("_nz", 1 << 18), ("_z", 0)] {
        if let Some(stem) = name.strip_suffix(suffix).filter(|stem| *stem != "round") {
            (name, token) = (stem, token | bit);
        }
    }
    let written = match name {
        "imul" | "umul" | "udiv" | "sincos" => 2,
        "if" | "switch" | "breakc" | "callc" | "continuec" | "retc" | "discard" => 0,
        _ => 1,
    };
    let operands = split_outside(operands, ",").enumerate().flat_map(|(at, text)| operand(text, at < written));
    let mut words: Vec<u32> = std::iter::once(token | position(OPCODES, name)).chain(operands).collect();
    words[0] |= (words.len() as u32) << 24;
    words
}

fn bytes(words: &[u32]) -> Vec<u8> {
    words.iter().flat_map(|word| word.to_le_bytes()).collect()
}

/// The signature of the numbered registers that the declarations with these opcodes declare.
fn signature(instructions: &[Vec<u32>], opcodes: std::ops::RangeInclusive<u32>, is_targets: bool) -> Vec<u8> {
    let declared = instructions.iter().filter(|words| opcodes.contains(&(words[0] & 0x7ff)) && words.len() > 2);
    let count = declared.clone().count() as u32;
    let (mut entries, mut names) = (vec![count, 8], Vec::new());
    for words in declared {
        let last_index = 1 + (words[1] as usize >> 20 & 3);
        let (register, value) = (words[last_index], words.get(last_index + 1).copied().unwrap_or(0));
        let (name, index, scalar) = match value {
            0 if is_targets => ("SV_Target", register, 1),
            0 => ("TEXCOORD", register, 3),
            1 => ("SV_Position", 0, 3),
            _ => ("SV_Value", value, 1),
        };
        entries.extend([8 + 24 * count + names.len() as u32, index, value, scalar, register, words[1] >> 4 & 15]);
        names.extend(name.bytes().chain([0]));
    }
    names.resize(names.len().next_multiple_of(4), 0);
    [bytes(&entries), names].concat()
}

/// A container of these chunks, with no checksum.
pub fn container(chunks: &[(&[u8; 4], Vec<u8>)]) -> Vec<u8> {
    let (mut offsets, mut body) = (Vec::new(), Vec::new());
    let start = 32 + 4 * chunks.len() as u32;
    for (tag, data) in chunks {
        offsets.push(start + body.len() as u32);
        body.extend([&tag[..], &bytes(&[data.len() as u32]), data].concat());
    }
    let header = bytes(&[0, 0, 0, 0, 1, start + body.len() as u32, chunks.len() as u32]);
    [b"DXBC".into(), header, bytes(&offsets), body].concat()
}

/// The container of a shader whose `source` starts with its profile, such as `ps_4_0`. The code is its last chunk.
pub fn assemble(source: &str) -> Vec<u8> {
    let mut lines = split_outside(source, ";\n");
    let profile: Vec<&str> = lines.next().unwrap().split('_').collect();
    let version = position("ps vs gs hs ds cs", profile[0]) << 16 | number(profile[1]) << 4 | number(profile[2]);
    let instructions: Vec<Vec<u32>> = lines.map(instruction).collect();
    let code = instructions.concat();
    container(&[
        (b"ISGN", signature(&instructions, 95..=100, false)),
        (b"OSGN", signature(&instructions, 101..=103, profile[0] == "ps")),
        (b"SHDR", [bytes(&[version, code.len() as u32 + 2]), bytes(&code)].concat()),
    ])
}
