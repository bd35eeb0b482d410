//! An instruction's name, with the suffixes that follow it.

use crate::legacy::USAGE_NAMES;
use crate::sm3::opcode::{Op, Opcode, Role};
use crate::sm3::version::Version;
use crate::sm3::version::profiles::*;

/// By their number in the instruction token, from 1.
const COMPARISONS: [&str; 6] = ["gt", "eq", "ge", "lt", "ne", "le"];
/// By `D3DSAMPLER_TEXTURE_TYPE`, from 2.
const SAMPLER_TYPES: [&str; 3] = ["2d", "cube", "volume"];
const SHIFT: u32 = 0xf << 24;
/// The suffixes that change a result: their bits in the destination token, and the profiles that have them.
const RESULT_MODIFIERS: [(&str, u32, u16); 9] = [
    ("sat", 1 << 20, PS | VS_3),
    ("pp", 1 << 21, PS_2_UP),
    ("centroid", 1 << 22, PS_2_UP),
    ("x2", 1 << 24, PS_1),
    ("x4", 2 << 24, PS_1),
    ("x8", 3 << 24, PS_1),
    ("d2", 15 << 24, PS_1),
    ("d4", 14 << 24, PS_1),
    ("d8", 13 << 24, PS_1),
];

pub(super) struct Mnemonic {
    pub opcode: &'static Opcode,
    /// Bits 16 to 23 of the instruction token.
    pub control: u32,
    /// A `dcl`'s semantic or sampler type, as its token has it.
    pub usage: Option<u32>,
    pub result_modifiers: u32,
}

impl Mnemonic {
    /// `word` is in lower case.
    pub fn parse(word: &str, version: Version) -> Result<Self, String> {
        let mut parts = word.split('_');
        let (name, control) = match parts.next().unwrap_or_default() {
            "texldp" if version.is(PS_2_UP) => ("texld", 1),
            "texldb" if version.is(PS_2_UP) => ("texld", 2),
            name => (name, 0),
        };
        let comparison = parts.clone().next().and_then(|part| COMPARISONS.iter().position(|known| *known == part));
        let opcode = Opcode::named(name, comparison.is_some(), version)?;
        let control = comparison.map_or(control, |position| position as u32 + 1);
        let mut mnemonic = Self { opcode, control, usage: None, result_modifiers: 0 };
        for suffix in parts.skip(comparison.iter().len()) {
            mnemonic.add(suffix, version)?;
        }
        if opcode.op == Op::Dcl && mnemonic.usage.is_none() && version.is(VS) {
            return Err(format!("{version} needs a semantic after `dcl`, as in `dcl_position`"));
        }
        Ok(mnemonic)
    }

    fn add(&mut self, suffix: &str, version: Version) -> Result<(), String> {
        let name = self.opcode.name;
        let is_declaration = self.opcode.op == Op::Dcl;
        let has_result = self.opcode.roles.iter().any(|role| matches!(role, Role::Result | Role::Stage));
        let modifier = RESULT_MODIFIERS.iter().find(|(known, ..)| *known == suffix);
        if let Some(&(_, bits, profiles)) = modifier.filter(|_| has_result || is_declaration) {
            if !version.is(profiles) || is_declaration && suffix == "sat" {
                return Err(format!("{version} has no `{name}_{suffix}`"));
            }
            if self.result_modifiers & if bits & SHIFT != 0 { SHIFT } else { bits } != 0 {
                return Err(format!("`_{suffix}` repeats or contradicts an earlier suffix"));
            }
            self.result_modifiers |= bits;
            return Ok(());
        }
        let usage = usage(suffix, version).filter(|_| is_declaration && self.usage.is_none());
        self.usage = Some(usage.ok_or_else(|| format!("`{name}` of {version} has no suffix `_{suffix}`"))?);
        Ok(())
    }
}

fn usage(suffix: &str, version: Version) -> Option<u32> {
    if let Some(position) = SAMPLER_TYPES.iter().position(|known| *known == suffix) {
        return Some((position as u32 + 2) << 27);
    }
    let (name, number) = suffix.split_at(suffix.trim_end_matches(|c: char| c.is_ascii_digit()).len());
    let usage = USAGE_NAMES.iter().position(|known| known.eq_ignore_ascii_case(name))? as u32;
    let index = if number.is_empty() { 0 } else { number.parse::<u32>().ok()? };
    (index < 16 && version.is(VS | PS_3)).then_some(usage | index << 16)
}
