//! Decoded instructions and their operands.

use super::opcode::{Op, Opcode};
use super::register::Register;
use crate::reflection::Dimension;
use crate::variant::Compare;

/// The swizzle that leaves components in place.
pub(super) const XYZW: [u8; 4] = [0, 1, 2, 3];
/// The write mask of all four components.
pub(super) const FULL_MASK: u8 = 0xf;

/// What is done to a source after its swizzle and before its negation.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Modifier {
    #[default]
    None,
    /// x - 0.5.
    Bias,
    /// 2x - 1.
    SignedScale,
    /// 1 - x.
    Complement,
    /// 2x.
    Double,
    DivideByZ,
    DivideByW,
    Abs,
    /// The opposite of a condition.
    Not,
}

/// An operand that is read.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Source {
    pub register: Register,
    pub swizzle: [u8; 4],
    pub modifier: Modifier,
    pub negate: bool,
}

/// An operand that is written or declared.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Destination {
    pub register: Register,
    /// Bit 0 is x.
    pub mask: u8,
    /// The power of two that the result is multiplied by, before it is saturated.
    pub shift: i8,
    pub saturate: bool,
    pub partial_precision: bool,
    pub centroid: bool,
}

/// A `D3DDECLUSAGE` and its index.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Semantic {
    pub usage: u8,
    pub index: u8,
}

impl Semantic {
    pub const POSITION: Self = Self { usage: 0, index: 0 };
    pub const POINT_SIZE: Self = Self { usage: 4, index: 0 };
    pub const FOG: Self = Self { usage: 11, index: 0 };
    pub const DEPTH: Self = Self { usage: 12, index: 0 };

    pub const fn texcoord(index: u8) -> Self {
        Self { usage: 5, index }
    }

    pub const fn color(index: u8) -> Self {
        Self { usage: 10, index }
    }

    pub fn name(self) -> &'static str {
        crate::legacy::USAGE_NAMES.get(usize::from(self.usage)).copied().unwrap_or_default()
    }
}

/// What an instruction holds besides its registers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Detail {
    #[default]
    None,
    Comparison(Compare),
    /// `texldp`.
    Project,
    /// `texldb`.
    Bias,
    Semantic(Semantic),
    Sampler(Dimension),
    /// The bits of a defined constant.
    Value([u32; 4]),
}

/// One instruction. Its opcode's roles say which of the operands exist.
#[derive(Clone, Debug)]
pub(super) struct Instruction {
    pub opcode: &'static Opcode,
    /// Where it starts, in bytes.
    pub offset: usize,
    pub detail: Detail,
    /// Whether it is paired with the instruction before it.
    pub co_issued: bool,
    pub predicate: Option<Source>,
    pub destination: Destination,
    pub source_slots: [Source; 4],
    pub source_count: u8,
}

impl Instruction {
    pub fn op(&self) -> Op {
        self.opcode.op
    }

    pub fn sources(&self) -> &[Source] {
        &self.source_slots[..usize::from(self.source_count)]
    }

    /// The number of the label that a `call`, `callnz` or `label` names.
    pub fn label(&self) -> u16 {
        self.source_slots[0].register.index
    }

    /// The components of the destination that get a value.
    pub fn written_mask(&self) -> u8 {
        let computed = match self.op() {
            Op::Matrix(_, rows) => (1 << rows) - 1,
            Op::Crs => 0b0111,
            Op::SinCos | Op::Bem => 0b0011,
            _ => FULL_MASK,
        };
        self.destination.mask & computed
    }
}
