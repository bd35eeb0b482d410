//! Writes shader model 1 to 3 tokens, including those that no assembler would.

pub const VS_1_1: u32 = 0xfffe_0101;
pub const VS_2_0: u32 = 0xfffe_0200;
pub const VS_3_0: u32 = 0xfffe_0300;
pub const PS_1_1: u32 = 0xffff_0101;
pub const PS_1_4: u32 = 0xffff_0104;
pub const PS_2_0: u32 = 0xffff_0200;
pub const PS_3_0: u32 = 0xffff_0300;

pub const MOV: u32 = 1;
pub const ADD: u32 = 2;
pub const M4X4: u32 = 20;
pub const CALL: u32 = 25;
pub const LOOP: u32 = 27;
pub const RET: u32 = 28;
pub const END_LOOP: u32 = 29;
pub const LABEL: u32 = 30;
pub const DCL: u32 = 31;
pub const REP: u32 = 38;
pub const END_REP: u32 = 39;
pub const IF: u32 = 40;
pub const IF_COMPARE: u32 = 41;
pub const ELSE: u32 = 42;
pub const END_IF: u32 = 43;
pub const BREAK: u32 = 44;
pub const TEX: u32 = 66;
pub const TEX_M3X3_TEX: u32 = 74;
pub const DEF: u32 = 81;

/// `D3DSHADER_PARAM_REGISTER_TYPE`.
#[derive(Clone, Copy)]
pub enum File {
    Temp = 0,
    Input = 1,
    Float = 2,
    AddressOrTexture = 3,
    Raster = 4,
    Output = 6,
    Integer = 7,
    Target = 8,
    Sampler = 10,
    Boolean = 14,
    Counter = 15,
    Label = 18,
}

/// The flag of a register with a relative address.
pub const RELATIVE: u32 = 1 << 13;

fn register(file: File, index: u32) -> u32 {
    1 << 31 | (file as u32 & 7) << 28 | (file as u32 >> 3) << 11 | index
}

pub fn dst(file: File, index: u32) -> u32 {
    register(file, index) | 0xf << 16
}

pub fn src(file: File, index: u32) -> u32 {
    register(file, index) | 0xe4 << 16
}

/// The first operand of a `dcl`.
pub fn usage(usage: u32, index: u32) -> u32 {
    1 << 31 | index << 16 | usage
}

/// A comment that holds `bytes`, padded to whole tokens.
pub fn comment(bytes: &[u8]) -> Vec<u32> {
    let words = bytes.chunks(4).map(|chunk| chunk.iter().rev().fold(0, |word, &byte| word << 8 | u32::from(byte)));
    [0xfffe | (words.len() as u32) << 16].into_iter().chain(words).collect()
}

/// A whole shader. Instructions get their lengths, where the model has them.
pub fn shader(version: u32, instructions: &[&[u32]]) -> Vec<u8> {
    let mut tokens = vec![version];
    for instruction in instructions {
        let has_length = version & 0xff00 > 0x100 && instruction[0] & 0xffff != 0xfffe;
        tokens.push(instruction[0] | if has_length { (instruction.len() as u32 - 1) << 24 } else { 0 });
        tokens.extend(&instruction[1..]);
    }
    tokens.into_iter().chain([0xffff]).flat_map(u32::to_le_bytes).collect()
}

/// `mov oC0, c#` in ps_2_0.
pub fn constant_color(register: u32) -> Vec<u8> {
    shader(PS_2_0, &[&[MOV, dst(File::Target, 0), src(File::Float, register)]])
}
