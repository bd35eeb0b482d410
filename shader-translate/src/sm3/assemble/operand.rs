//! Reads and encodes registers and numbers.

use crate::sm3::decode::{PARAMETER, RELATIVE, source_modifier};
use crate::sm3::instruction::{FULL_MASK, XYZW};
use crate::sm3::register::{Kind, Register};
use crate::sm3::version::Version;
use crate::sm3::version::profiles::*;
use crate::source::{self, Token, evaluate, integer};

const COMPLEMENT: u32 = 6;
const NOT: u32 = 13;
/// The suffixes of a source, with their `D3DSHADER_PARAM_SRCMOD_TYPE` and whether the next one is their negation.
const MODIFIERS: [(&str, u32, bool); 8] = [
    ("bias", 2, true),
    ("bx2", 4, true),
    ("x2", 7, true),
    ("dz", 9, false),
    ("db", 9, false),
    ("dw", 10, false),
    ("da", 10, false),
    ("abs", 11, true),
];

/// A register, and the token of the one that is added to its number.
struct Addressed {
    register: Register,
    address: Option<u32>,
}

impl Addressed {
    fn encode(&self, bits: u32, version: Version, words: &mut Vec<u32>) {
        words.push(PARAMETER | self.register.encode() | bits | self.address.map_or(0, |_| RELATIVE));
        words.extend(self.address.filter(|_| !version.is(VS_1)));
    }
}

pub(super) struct Destination {
    register: Addressed,
    pub mask: u8,
}

impl Destination {
    pub fn encode(&self, modifiers: u32, version: Version, words: &mut Vec<u32>) {
        self.register.encode(u32::from(self.mask) << 16 | modifiers, version, words);
    }
}

pub(super) struct Source {
    register: Addressed,
    pub swizzle: [u8; 4],
    modifier: u32,
    negated: bool,
}

impl Source {
    pub fn negate(&mut self) {
        self.negated = !self.negated;
    }

    pub fn encode(&self, version: Version, words: &mut Vec<u32>) {
        let modifier = self.modifier + u32::from(self.negated);
        self.register.encode(swizzle_bits(self.swizzle) | modifier << 24, version, words);
    }
}

fn swizzle_bits(swizzle: [u8; 4]) -> u32 {
    swizzle.iter().rev().fold(0, |bits, component| bits << 2 | u32::from(*component)) << 16
}

fn components(letters: &str) -> Result<Vec<u8>, String> {
    let component = |letter| "xyzwrgba".find(letter).map(|position| position as u8 % 4);
    let components: Option<Vec<_>> = letters.chars().map(component).collect();
    let components = components.filter(|components| (1..=4).contains(&components.len()));
    components.ok_or_else(|| format!("`.{letters}` is not one to four of xyzw or rgba"))
}

/// A short swizzle repeats its last component.
fn swizzle(letters: Option<&str>) -> Result<[u8; 4], String> {
    let Some(letters) = letters else { return Ok(XYZW) };
    let components = components(letters)?;
    Ok(std::array::from_fn(|lane| components[lane.min(components.len() - 1)]))
}

pub(super) struct Parser<'a> {
    pub version: Version,
    pub rest: &'a [Token],
    /// The token that was read last, whose line an error names.
    pub last: &'a Token,
}

impl<'a> Parser<'a> {
    fn next(&mut self, expected: &str) -> Result<&'a Token, String> {
        self.last = self.rest.split_off_first().ok_or_else(|| format!("the text ends where {expected} should be"))?;
        Ok(self.last)
    }

    pub fn take(&mut self, text: &str) -> bool {
        self.rest.first().is_some_and(|token| token.is(text)) && self.next(text).is_ok()
    }

    pub fn require(&mut self, text: &str) -> Result<(), String> {
        if self.take(text) { Ok(()) } else { Err(format!("expected `{text}` after `{}`", self.last.text)) }
    }

    /// The next word, in lower case.
    pub fn word(&mut self, expected: &str) -> Result<String, String> {
        match self.next(expected)? {
            token if token.kind == source::Kind::Word => Ok(token.text.to_ascii_lowercase()),
            token => Err(format!("expected {expected}, found `{}`", token.text)),
        }
    }

    fn selector(&mut self) -> Result<Option<String>, String> {
        self.take(".").then(|| self.word("components")).transpose()
    }

    pub fn destination(&mut self) -> Result<Destination, String> {
        let name = self.word("a register")?;
        let register = self.register(&name)?;
        let Some(letters) = self.selector()? else { return Ok(Destination { register, mask: FULL_MASK }) };
        let components = components(&letters)?;
        if !components.is_sorted_by(|a, b| a < b) {
            return Err(format!("the write mask `.{letters}` is not in the order xyzw"));
        }
        Ok(Destination { register, mask: components.iter().fold(0, |mask, component| mask | 1 << component) })
    }

    pub fn source(&mut self) -> Result<Source, String> {
        let complement = self.take("1");
        if complement {
            self.require("-")?;
        }
        let prefix = if complement { Some(COMPLEMENT) } else { self.take("!").then_some(NOT) };
        let negated = self.take("-");
        let word = self.word("a register")?;
        let mut suffixes = word.split('_');
        let register = self.register(suffixes.next().unwrap_or_default())?;
        // Old shaders also put the modifier after the swizzle.
        let selector = self.selector()?;
        let mut late_suffixes = selector.iter().flat_map(|selector| selector.split('_'));
        let swizzle = swizzle(late_suffixes.next())?;

        let mut modifiers: Vec<_> = prefix.map(|code| (code, false)).into_iter().collect();
        for suffix in suffixes.chain(late_suffixes) {
            let known = MODIFIERS.iter().find(|(known, ..)| *known == suffix);
            let &(_, code, negatable) = known.ok_or_else(|| format!("there is no source modifier `_{suffix}`"))?;
            modifiers.push((code, negatable));
        }
        let modifier = match modifiers[..] {
            [] => 0,
            [(code, negatable)] if negatable || !negated => code,
            _ => return Err(format!("the modifiers of {} cannot be combined", register.register)),
        };
        let is_condition = matches!(register.register.kind, Kind::Boolean | Kind::Predicate);
        if !self.version.is(source_modifier(modifier + u32::from(negated), is_condition).1) {
            return Err(format!("{} has no such modifier for {}", self.version, register.register));
        }
        Ok(Source { register, swizzle, modifier, negated })
    }

    /// The register that `name` and the brackets after it stand for.
    fn register(&mut self, name: &str) -> Result<Addressed, String> {
        let (letters, digits) = name.split_at(name.trim_end_matches(|c: char| c.is_ascii_digit()).len());
        let unknown = || format!("there is no register `{name}`");
        let (kind, numbered) = Kind::named(letters).ok_or_else(unknown)?;
        let indexed = self.take("[");
        if numbered != (indexed || !digits.is_empty()) {
            return Err(unknown());
        }
        let first = if digits.is_empty() { 0 } else { digits.parse::<u16>().map_err(|_| unknown())? };
        let (offset, address) = if indexed { self.index()? } else { (0, None) };
        let number = offset.saturating_add(first.into());
        let index = u16::try_from(number).map_err(|_| format!("there is no register {letters}[{number}]"))?;
        let register = Register::new(kind, index).checked(self.version)?;
        // The files of other profiles share their type numbers with these.
        if Register::decode(register.encode(), self.version) != Ok(register) {
            return Err(format!("{} has no register {register}", self.version));
        }
        if address.is_some() && !self.version.is(kind.indexable_in()) {
            return Err(format!("{} cannot address {register} relatively", self.version));
        }
        Ok(Addressed { register, address })
    }

    /// Reads up to `]`: a sum of numbers and at most one address register.
    fn index(&mut self) -> Result<(i64, Option<u32>), String> {
        let (mut sum, mut address): (Vec<Token>, _) = (Vec::new(), None);
        while !self.take("]") {
            let token = self.next("`]`")?;
            if token.kind != source::Kind::Word {
                sum.push(token.clone());
                continue;
            }
            let register = match &*token.text.to_ascii_lowercase() {
                "a0" if self.version.is(VS) => Register::new(Kind::Address, 0),
                "al" => Register::new(Kind::Counter, 0).checked(self.version)?,
                _ => return Err(format!("{} cannot use `{}` as an address", self.version, token.text)),
            };
            let swizzle = swizzle(self.selector()?.as_deref())?;
            if self.version.is(VS_1) && swizzle != [0; 4] {
                return Err("the only address in vs_1_1 is a0.x".into());
            }
            let is_term = sum.last().is_none_or(|before| before.is("+"))
                && self.rest.first().is_some_and(|after| ["+", "-", "]"].contains(&&*after.text));
            if address.replace(PARAMETER | register.encode() | swizzle_bits(swizzle)).is_some() || !is_term {
                return Err("an index can only add one address register to a number".into());
            }
            sum.push(token.replaced(source::Kind::Number, "0"));
        }
        Ok((evaluate(&sum)?, address))
    }

    /// The bits of one value of a `def`, `defi` or `defb`.
    pub fn literal(&mut self, kind: Kind) -> Result<u32, String> {
        let negative = !self.take("+") && self.take("-");
        let text = self.next("a value")?.text.to_ascii_lowercase();
        let (bits, expected) = match kind {
            Kind::Boolean => (text.parse::<bool>().ok().filter(|_| !negative).map(u32::from), "true or false"),
            Kind::Integer => {
                let value = integer(&text).and_then(|value| u32::try_from(value).ok());
                (value.map(|value| if negative { value.wrapping_neg() } else { value }), "an integer")
            }
            _ => (float(&text).map(|bits| bits ^ u32::from(negative) << 31), "a number"),
        };
        bits.ok_or_else(|| format!("expected {expected}, found `{text}`"))
    }
}

fn float(text: &str) -> Option<u32> {
    match text.strip_prefix("1.#").map(|special| special.trim_end_matches('0')) {
        Some("inf") => Some(f32::INFINITY.to_bits()),
        Some("qnan" | "snan") => Some(0x7fe0_0000),
        Some("ind") => Some(0xffc0_0000),
        _ if !text.starts_with(|c: char| c.is_ascii_digit() || c == '.') => None,
        _ => {
            let decimal = || text.strip_suffix(['f', 'h']).unwrap_or(text).parse::<f64>().ok();
            integer(text).map(|value| value as f64).or_else(decimal).map(|value| (value as f32).to_bits())
        }
    }
}
