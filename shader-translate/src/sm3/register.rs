//! The kinds of register, and how many of each a profile has.

use std::fmt;

use super::version::Version;
use super::version::profiles::*;

/// The float constants of a vertex shader that runs in hardware.
pub(super) const HARDWARE_FLOATS: u16 = 256;
/// The float constants of software vertex processing.
const SOFTWARE_FLOATS: u16 = 8192;
/// The most registers that a token can number.
const BANK: u16 = 2048;

/// A register file.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Kind {
    #[default]
    Temp,
    Input,
    Float,
    Integer,
    Boolean,
    Address,
    Counter,
    Predicate,
    /// A pixel shader's `t#`.
    Texture,
    Sampler,
    Label,
    PixelPosition,
    Face,
    Position,
    Fog,
    PointSize,
    /// `oD#`.
    Color,
    /// `oT#`.
    TexCoord,
    /// vs_3_0's `o#`.
    Output,
    /// `oC#`.
    Target,
    Depth,
}

impl Kind {
    /// How many of these registers `version` has. Where that is a cap, the greatest value that it may have.
    pub fn count(self, version: Version) -> u16 {
        let (software, is) = (version.is_software(), |profiles| version.is(profiles));
        match self {
            Self::Temp if is(PS_1_1_TO_3) => 2,
            Self::Temp if is(PS_1_4) => 6,
            Self::Temp if is(VS_1) => 12,
            Self::Temp => 32,
            Self::Input if is(VS) => 16,
            Self::Input if is(PS_3) => 10,
            Self::Input => 2,
            Self::Float if is(VS) || software => SOFTWARE_FLOATS,
            Self::Float if is(PS_1) => 8,
            Self::Float if is(PS_3) => 224,
            Self::Float => 32,
            Self::Integer | Self::Boolean if software => BANK,
            Self::Integer | Self::Boolean if is(STATIC_FLOW) => 16,
            Self::Label if is(STATIC_FLOW) => BANK,
            Self::Address => 1,
            Self::Counter if is(VS_2_UP | PS_3) => 1,
            Self::Predicate if is(DYNAMIC_FLOW) => 1,
            Self::Texture if is(PS_1_1_TO_3) => 4,
            Self::Texture if is(PS_1_4) => 6,
            Self::Texture if is(PS_2_0 | PS_2_X) => 8,
            Self::Sampler if is(VS_3) => 4,
            Self::Sampler if is(PS_2_UP) => 16,
            Self::PixelPosition | Self::Face if is(PS_3) => 1,
            Self::Position | Self::Fog | Self::PointSize if is(VS & !VS_3) => 1,
            Self::Color if is(VS & !VS_3) => 2,
            Self::TexCoord if is(VS) => 8,
            Self::Output if software => 16,
            Self::Output => 12,
            Self::Target if is(PS_2_UP) => 4,
            Self::Depth if is(PS_2_UP) => 1,
            _ => 0,
        }
    }

    /// The profiles in which it takes a relative address.
    pub fn indexable_in(self) -> u16 {
        match self {
            Self::Float => VS | PS_3,
            Self::Input | Self::Output => VS_3 | PS_3,
            _ => 0,
        }
    }

    /// The file with this name in any case, and whether a number follows the name.
    pub fn named(name: &str) -> Option<(Self, bool)> {
        use Kind::*;
        let inputs = [Temp, Input, Float, Integer, Boolean, Address, Counter, Predicate, Texture, Sampler, Label];
        let others = [PixelPosition, Face, Position, Fog, PointSize, Color, TexCoord, Output, Target, Depth];
        let kind = inputs.into_iter().chain(others).find(|kind| kind.name().0.eq_ignore_ascii_case(name))?;
        Some((kind, kind.name().1))
    }

    /// Whether arithmetic can read it.
    pub fn is_readable(self) -> bool {
        matches!(self, Self::Temp | Self::Input | Self::Float | Self::Texture | Self::PixelPosition | Self::Face)
    }

    /// Whether it leaves the shader.
    pub fn is_output(self) -> bool {
        use Kind::*;
        matches!(self, Position | Fog | PointSize | Color | TexCoord | Output | Target | Depth)
    }

    /// The name in assembly, and whether a number follows it.
    fn name(self) -> (&'static str, bool) {
        match self {
            Self::Temp => ("r", true),
            Self::Input => ("v", true),
            Self::Float => ("c", true),
            Self::Integer => ("i", true),
            Self::Boolean => ("b", true),
            Self::Address => ("a", true),
            Self::Counter => ("aL", false),
            Self::Predicate => ("p", true),
            Self::Texture => ("t", true),
            Self::Sampler => ("s", true),
            Self::Label => ("l", true),
            Self::PixelPosition => ("vPos", false),
            Self::Face => ("vFace", false),
            Self::Position => ("oPos", false),
            Self::Fog => ("oFog", false),
            Self::PointSize => ("oPts", false),
            Self::Color => ("oD", true),
            Self::TexCoord => ("oT", true),
            Self::Output => ("o", true),
            Self::Target => ("oC", true),
            Self::Depth => ("oDepth", false),
        }
    }
}

/// What is added to a register's number at run time.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Relative {
    /// This component of `a0`.
    Address(u8),
    /// `aL`.
    Counter,
}

/// One register.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Register {
    pub kind: Kind,
    pub index: u16,
    pub relative: Option<Relative>,
}

impl Register {
    pub fn new(kind: Kind, index: u16) -> Self {
        Self { kind, index, relative: None }
    }

    /// The register that a parameter token names, without its relative address.
    pub fn decode(token: u32, version: Version) -> Result<Self, String> {
        let number = (token & 0x7ff) as u16;
        let register = match ((token >> 28 & 7) | (token >> 8 & 0x18), number) {
            (0, _) => Self::new(Kind::Temp, number),
            (1, _) => Self::new(Kind::Input, number),
            (2, _) => Self::new(Kind::Float, number),
            (3, _) => Self::new(if version.is(VS) { Kind::Address } else { Kind::Texture }, number),
            (4, 0) => Self::new(Kind::Position, 0),
            (4, 1) => Self::new(Kind::Fog, 0),
            (4, 2) => Self::new(Kind::PointSize, 0),
            (5, _) => Self::new(Kind::Color, number),
            (6, _) => Self::new(if version.is(VS_3) { Kind::Output } else { Kind::TexCoord }, number),
            (7, _) => Self::new(Kind::Integer, number),
            (8, _) => Self::new(Kind::Target, number),
            (9, 0) => Self::new(Kind::Depth, 0),
            (10, _) => Self::new(Kind::Sampler, number),
            (bank @ 11..=13, _) => Self::new(Kind::Float, (bank as u16 - 10) * BANK + number),
            (14, _) => Self::new(Kind::Boolean, number),
            (15, 0) => Self::new(Kind::Counter, 0),
            (17, 0) => Self::new(Kind::PixelPosition, 0),
            (17, 1) => Self::new(Kind::Face, 0),
            (18, _) => Self::new(Kind::Label, number),
            (19, _) => Self::new(Kind::Predicate, number),
            (kind, _) => return Err(format!("unknown register of type {kind} and number {number}")),
        };
        register.checked(version)
    }

    /// The bits of a parameter token that name the register.
    pub fn encode(self) -> u32 {
        let (file, number) = match self.kind {
            Kind::Temp => (0, self.index),
            Kind::Input => (1, self.index),
            Kind::Float if self.index < BANK => (2, self.index),
            Kind::Float => (10 + u32::from(self.index / BANK), self.index % BANK),
            Kind::Address | Kind::Texture => (3, self.index),
            Kind::Position => (4, 0),
            Kind::Fog => (4, 1),
            Kind::PointSize => (4, 2),
            Kind::Color => (5, self.index),
            Kind::TexCoord | Kind::Output => (6, self.index),
            Kind::Integer => (7, self.index),
            Kind::Target => (8, self.index),
            Kind::Depth => (9, 0),
            Kind::Sampler => (10, self.index),
            Kind::Boolean => (14, self.index),
            Kind::Counter => (15, 0),
            Kind::PixelPosition => (17, 0),
            Kind::Face => (17, 1),
            Kind::Label => (18, self.index),
            Kind::Predicate => (19, self.index),
        };
        (file & 7) << 28 | (file & 0x18) << 8 | u32::from(number)
    }

    /// Fails unless `version` has this register.
    pub fn checked(self, version: Version) -> Result<Self, String> {
        match self.kind.count(version) {
            0 => Err(format!("{version} has no register {self}")),
            count if self.index >= count => {
                Err(format!("{version} has no register {self}: the last is {}", Self::new(self.kind, count - 1)))
            }
            _ => Ok(self),
        }
    }

    /// The number of an input or output in the reflection, where the files of one side share one numbering.
    pub fn port_number(self, version: Version) -> u32 {
        let first = match self.kind {
            Kind::Input if version.is(PS & !PS_3) => 8,
            Kind::Color => 8,
            Kind::Position | Kind::PixelPosition => 10,
            Kind::Fog | Kind::Face => 11,
            Kind::PointSize => 12,
            _ => 0,
        };
        first + u32::from(self.index)
    }

    /// The register `rows` further on, as the matrix instructions read them.
    pub fn offset(self, rows: u8) -> Self {
        Self { index: self.index + u16::from(rows), ..self }
    }
}

impl fmt::Display for Register {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (name, numbered) = self.kind.name();
        f.write_str(name)?;
        if numbered {
            write!(f, "{}", self.index)?;
        }
        match self.relative {
            Some(Relative::Address(component)) => write!(f, "[a0.{}]", component_name(component)),
            Some(Relative::Counter) => f.write_str("[aL]"),
            None => Ok(()),
        }
    }
}

/// The letter of component 0 to 3.
pub(super) fn component_name(component: u8) -> char {
    ['x', 'y', 'z', 'w'][usize::from(component & 3)]
}
