//! Operands: a register or a literal, with its components and modifiers.

use super::malformed;
use crate::Error;
use crate::reader::Reader;

/// How deep a register can lie inside the index of another.
const MAX_INDEX_DEPTH: u8 = 2;

/// A kind of register.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum File {
    Temp,
    Input,
    Output,
    IndexableTemp,
    Literal,
    Sampler,
    Resource,
    Constant,
    ImmediateConstant,
    Label,
    PrimitiveId,
    Depth,
    Null,
    Rasterizer,
    Coverage,
    /// From shader model 5, but the compiler lets it into gs_4_0, where it is always 0.
    GeometryInstance,
}

/// Each file with its number and its name in assembly.
const FILES: [(u32, File, &str); 16] = [
    (0, File::Temp, "r"),
    (1, File::Input, "v"),
    (2, File::Output, "o"),
    (3, File::IndexableTemp, "x"),
    (4, File::Literal, "l"),
    (6, File::Sampler, "s"),
    (7, File::Resource, "t"),
    (8, File::Constant, "cb"),
    (9, File::ImmediateConstant, "icb"),
    (10, File::Label, "l"),
    (11, File::PrimitiveId, "vPrim"),
    (12, File::Depth, "oDepth"),
    (13, File::Null, "null"),
    (14, File::Rasterizer, "rasterizer"),
    (15, File::Coverage, "oMask"),
    (37, File::GeometryInstance, "vGSInstanceID"),
];

impl File {
    pub fn name(self) -> &'static str {
        FILES[self as usize].2
    }
}

/// Which components an operand has.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Components {
    None,
    /// The register has only one.
    Scalar,
    Mask(u8),
    Swizzle([u8; 4]),
    Select(u8),
}

/// A number, plus perhaps one component of a register.
#[derive(Clone, Debug, Default)]
pub(super) struct Index {
    pub offset: u32,
    pub relative: Option<Box<Operand>>,
}

#[derive(Clone, Debug)]
pub(super) struct Operand {
    pub file: File,
    pub components: Components,
    /// How many of `indices` it has.
    pub rank: u8,
    pub indices: [Index; 2],
    /// The bits of a literal. A scalar fills all four.
    pub literal: [u32; 4],
    pub negate: bool,
    pub absolute: bool,
}

impl Operand {
    /// A bare number.
    pub fn word(word: u32) -> Self {
        Self {
            file: File::Literal,
            components: Components::Scalar,
            rank: 0,
            indices: Default::default(),
            literal: [word; 4],
            negate: false,
            absolute: false,
        }
    }

    pub fn decode(tokens: &mut Reader) -> Result<Self, Error> {
        Self::decode_nested(tokens, 0)
    }

    fn decode_nested(tokens: &mut Reader, depth: u8) -> Result<Self, Error> {
        let (at, token) = (tokens.offset(), tokens.word()?);
        let number = token >> 12 & 0xff;
        let Some(&(_, file, _)) = FILES.iter().find(|file| file.0 == number) else {
            return Err(malformed(at, format!("shader model 4 has no operands of type {number}")));
        };
        let lane = |index: u32| (token >> (4 + 2 * index) & 3) as u8;
        let components = match (token & 3, token >> 2 & 3) {
            (0, _) => Components::None,
            (1, _) => Components::Scalar,
            (2, _) if file == File::Literal => Components::Swizzle([0, 1, 2, 3]),
            (2, 0) => Components::Mask((token >> 4 & 15) as u8),
            (2, 1) => Components::Swizzle([0, 1, 2, 3].map(lane)),
            (2, 2) => Components::Select(lane(0)),
            _ => return Err(malformed(at, "an operand has neither 0, 1 nor 4 selected components")),
        };
        let mut operand = Self { file, components, rank: (token >> 20 & 3) as u8, ..Self::word(0) };

        let mut extension = token;
        while extension >> 31 != 0 {
            extension = tokens.word()?;
            if extension & 0x3f == 1 {
                (operand.negate, operand.absolute) = (extension & 0x40 != 0, extension & 0x80 != 0);
            }
        }
        if file == File::Literal {
            operand.literal = if components == Components::Scalar { [tokens.word()?; 4] } else { tokens.words()? };
        }

        let Some(indices) = operand.indices.get_mut(..operand.rank.into()) else {
            return Err(malformed(at, "an operand has three indices"));
        };
        for (index, shift) in indices.iter_mut().zip([22, 25]) {
            let form = token >> shift & 7;
            if !matches!(form, 0 | 2 | 3) {
                return Err(malformed(at, "an index is not of 32 bits"));
            }
            if form != 2 {
                index.offset = tokens.word()?;
            }
            if form != 0 {
                if depth == MAX_INDEX_DEPTH {
                    return Err(malformed(at, format!("indices nest more than {MAX_INDEX_DEPTH} deep")));
                }
                index.relative = Some(Box::new(Self::decode_nested(tokens, depth + 1)?));
            }
        }
        Ok(operand)
    }

    /// The indices that it has.
    pub fn indices(&self) -> &[Index] {
        &self.indices[..self.rank.into()]
    }

    /// The number in its name, as in `r3` or `cb1[7]`.
    pub fn number(&self) -> u32 {
        self.indices[0].offset
    }

    /// Its last index, which picks the register.
    pub fn register(&self) -> &Index {
        &self.indices[usize::from(self.rank.saturating_sub(1))]
    }

    /// The components that it writes or declares.
    pub fn mask(&self) -> u8 {
        match self.components {
            _ if self.file == File::Null => 0,
            Components::None | Components::Scalar => 1,
            Components::Mask(mask) => mask,
            Components::Select(lane) => 1 << lane,
            Components::Swizzle(lanes) => lanes.iter().fold(0, |mask, lane| mask | 1 << lane),
        }
    }

    /// The components that it reads.
    pub fn swizzle(&self) -> [u8; 4] {
        match self.components {
            Components::None | Components::Scalar => [0; 4],
            Components::Mask(_) => [0, 1, 2, 3],
            Components::Select(lane) => [lane; 4],
            Components::Swizzle(lanes) => lanes,
        }
    }
}
