//! The opcode table, which drives decoding, disassembly and assembly.

use self::Role::{
    Comparison, Condition, Counter, Declared, Defined, Integer, Label, Result, Sampler, Stage, Tested, Usage, Value,
};
use super::register::Kind;
use super::version::Version;
use super::version::profiles::*;

/// What an instruction does. Opcodes that differ only in their operands share one.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Op {
    Nop,
    Mov,
    Add,
    Sub,
    Mad,
    Mul,
    Rcp,
    Rsq,
    Dp3,
    Dp4,
    Min,
    Max,
    Slt,
    Sge,
    Exp,
    Log,
    Lit,
    Dst,
    Lrp,
    Frc,
    /// The length of each dot product, and how many there are.
    Matrix(u8, u8),
    Call,
    CallNz,
    Loop,
    Ret,
    EndLoop,
    Label,
    Dcl,
    Pow,
    Crs,
    Sgn,
    Abs,
    Nrm,
    SinCos,
    Rep,
    EndRep,
    If,
    Else,
    EndIf,
    Break,
    Mova,
    Def,
    TexCoord,
    TexCrd,
    TexKill,
    /// Shader model 1's sample from the destination's stage.
    Tex,
    TexLd,
    TexBem,
    TexBemL,
    /// A dependent read at these components of the source.
    TexReg2([u8; 4]),
    TexPad,
    TexM3x2Tex,
    TexM3x3Tex,
    TexM3x3Spec,
    TexM3x3VSpec,
    /// vs_1_1's `expp`, which also splits its operand.
    ExpParts,
    Cnd,
    TexDp3Tex,
    TexM3x2Depth,
    TexDp3,
    TexM3x3,
    TexDepth,
    Cmp,
    Bem,
    Dp2Add,
    Dsx,
    Dsy,
    TexLdd,
    SetP,
    TexLdl,
}

impl Op {
    /// How many rows of its matrix product the pad instructions before it work out.
    pub fn pads(self) -> u8 {
        match self {
            Self::TexM3x2Tex | Self::TexM3x2Depth => 1,
            Self::TexM3x3 | Self::TexM3x3Tex | Self::TexM3x3Spec | Self::TexM3x3VSpec => 2,
            _ => 0,
        }
    }
}

/// What an operand is for, which decides how it is encoded and which registers it may name.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Role {
    /// A destination.
    Result,
    /// A destination whose number is also a texture stage.
    Stage,
    /// A register that is read, but encoded as a destination.
    Tested,
    /// The register of a `dcl`.
    Declared,
    /// A constant register, followed by its value.
    Defined(Kind),
    /// The token of a `dcl` that gives the semantic or the sampler's type.
    Usage,
    /// The comparison in the instruction token.
    Comparison,
    /// A source of floats.
    Value,
    Sampler,
    Label,
    /// `b#` or `p0`.
    Condition,
    /// `aL`.
    Counter,
    /// `i#`.
    Integer,
}

impl Role {
    /// Whether the operand has a write mask, and not a swizzle.
    pub fn is_destination(self) -> bool {
        matches!(self, Result | Stage | Tested | Declared | Defined(_))
    }
}

/// One form of an opcode.
#[derive(Debug)]
pub(super) struct Opcode {
    pub code: u16,
    pub op: Op,
    pub name: &'static str,
    profiles: u16,
    pub roles: &'static [Role],
}

impl Opcode {
    /// The form that `code` has in `version`.
    pub fn find(code: u16, version: Version) -> std::result::Result<&'static Self, String> {
        let from_code = &TABLE[TABLE.partition_point(|row| row.code < code)..];
        let mut forms = from_code.iter().take_while(|row| row.code == code);
        forms.clone().find(|row| version.is(row.profiles)).ok_or_else(|| match forms.next() {
            Some(row) => format!("{version} has no instruction `{}`", row.name),
            None => format!("unknown opcode {code}"),
        })
    }

    /// The form that `name` has in `version`, with or without a comparison.
    pub fn named(name: &str, compares: bool, version: Version) -> std::result::Result<&'static Self, String> {
        let mut forms = TABLE.iter().filter(|row| row.name == name);
        let mut in_profile = forms.clone().filter(|row| version.is(row.profiles));
        let found = in_profile.clone().find(|row| row.roles.contains(&Comparison) == compares);
        found.ok_or_else(|| match (in_profile.next(), forms.next()) {
            (Some(_), _) if compares => format!("`{name}` of {version} takes no comparison"),
            (Some(_), _) => format!("`{name}` needs a comparison, as in `{name}_gt`"),
            (None, Some(_)) => format!("{version} has no instruction `{name}`"),
            (None, None) => format!("there is no instruction `{name}`"),
        })
    }
}

const fn row(code: u16, op: Op, name: &'static str, profiles: u16, roles: &'static [Role]) -> Opcode {
    Opcode { code, op, name, profiles, roles }
}

/// By rising `D3DSHADER_INSTRUCTION_OPCODE_TYPE`.
static TABLE: &[Opcode] = &[
    row(0, Op::Nop, "nop", ALL, &[]),
    row(1, Op::Mov, "mov", ALL, &[Result, Value]),
    row(2, Op::Add, "add", ALL, &[Result, Value, Value]),
    row(3, Op::Sub, "sub", ALL, &[Result, Value, Value]),
    row(4, Op::Mad, "mad", ALL, &[Result, Value, Value, Value]),
    row(5, Op::Mul, "mul", ALL, &[Result, Value, Value]),
    row(6, Op::Rcp, "rcp", VS | PS_2_UP, &[Result, Value]),
    row(7, Op::Rsq, "rsq", VS | PS_2_UP, &[Result, Value]),
    row(8, Op::Dp3, "dp3", ALL, &[Result, Value, Value]),
    row(9, Op::Dp4, "dp4", ALL & !PS_1_1, &[Result, Value, Value]),
    row(10, Op::Min, "min", VS | PS_2_UP, &[Result, Value, Value]),
    row(11, Op::Max, "max", VS | PS_2_UP, &[Result, Value, Value]),
    row(12, Op::Slt, "slt", VS, &[Result, Value, Value]),
    row(13, Op::Sge, "sge", VS, &[Result, Value, Value]),
    row(14, Op::Exp, "exp", VS | PS_2_UP, &[Result, Value]),
    row(15, Op::Log, "log", VS | PS_2_UP, &[Result, Value]),
    row(16, Op::Lit, "lit", VS, &[Result, Value]),
    row(17, Op::Dst, "dst", VS, &[Result, Value, Value]),
    row(18, Op::Lrp, "lrp", ALL & !VS_1, &[Result, Value, Value, Value]),
    row(19, Op::Frc, "frc", VS | PS_2_UP, &[Result, Value]),
    row(20, Op::Matrix(4, 4), "m4x4", VS | PS_2_UP, &[Result, Value, Value]),
    row(21, Op::Matrix(4, 3), "m4x3", VS | PS_2_UP, &[Result, Value, Value]),
    row(22, Op::Matrix(3, 4), "m3x4", VS | PS_2_UP, &[Result, Value, Value]),
    row(23, Op::Matrix(3, 3), "m3x3", VS | PS_2_UP, &[Result, Value, Value]),
    row(24, Op::Matrix(3, 2), "m3x2", VS | PS_2_UP, &[Result, Value, Value]),
    row(25, Op::Call, "call", STATIC_FLOW, &[Label]),
    row(26, Op::CallNz, "callnz", STATIC_FLOW, &[Label, Condition]),
    row(27, Op::Loop, "loop", VS_2_UP | PS_3, &[Counter, Integer]),
    row(28, Op::Ret, "ret", STATIC_FLOW, &[]),
    row(29, Op::EndLoop, "endloop", VS_2_UP | PS_3, &[]),
    row(30, Op::Label, "label", STATIC_FLOW, &[Label]),
    row(31, Op::Dcl, "dcl", VS | PS_2_UP, &[Usage, Declared]),
    row(32, Op::Pow, "pow", VS_2_UP | PS_2_UP, &[Result, Value, Value]),
    row(33, Op::Crs, "crs", VS_2_UP | PS_2_UP, &[Result, Value, Value]),
    row(34, Op::Sgn, "sgn", VS_2_UP, &[Result, Value, Value, Value]),
    row(35, Op::Abs, "abs", VS_2_UP | PS_2_UP, &[Result, Value]),
    row(36, Op::Nrm, "nrm", VS_2_UP | PS_2_UP, &[Result, Value]),
    row(37, Op::SinCos, "sincos", VS_2_0 | VS_2_X | PS_2_0 | PS_2_X, &[Result, Value, Value, Value]),
    row(37, Op::SinCos, "sincos", VS_3 | PS_3, &[Result, Value]),
    row(38, Op::Rep, "rep", STATIC_FLOW, &[Integer]),
    row(39, Op::EndRep, "endrep", STATIC_FLOW, &[]),
    row(40, Op::If, "if", STATIC_FLOW, &[Condition]),
    row(41, Op::If, "if", DYNAMIC_FLOW, &[Comparison, Value, Value]),
    row(42, Op::Else, "else", STATIC_FLOW, &[]),
    row(43, Op::EndIf, "endif", STATIC_FLOW, &[]),
    row(44, Op::Break, "break", DYNAMIC_FLOW, &[]),
    row(45, Op::Break, "break", DYNAMIC_FLOW, &[Comparison, Value, Value]),
    row(46, Op::Mova, "mova", VS_2_UP, &[Result, Value]),
    row(47, Op::Def, "defb", STATIC_FLOW, &[Defined(Kind::Boolean)]),
    row(48, Op::Def, "defi", STATIC_FLOW, &[Defined(Kind::Integer)]),
    row(64, Op::TexCoord, "texcoord", PS_1_1_TO_3, &[Stage]),
    row(64, Op::TexCrd, "texcrd", PS_1_4, &[Stage, Value]),
    row(65, Op::TexKill, "texkill", PS, &[Tested]),
    row(66, Op::Tex, "tex", PS_1_1_TO_3, &[Stage]),
    row(66, Op::Tex, "texld", PS_1_4, &[Stage, Value]),
    row(66, Op::TexLd, "texld", PS_2_UP, &[Result, Value, Sampler]),
    row(67, Op::TexBem, "texbem", PS_1_1_TO_3, &[Stage, Value]),
    row(68, Op::TexBemL, "texbeml", PS_1_1_TO_3, &[Stage, Value]),
    row(69, Op::TexReg2([3, 0, 0, 0]), "texreg2ar", PS_1_1_TO_3, &[Stage, Value]),
    row(70, Op::TexReg2([1, 2, 2, 2]), "texreg2gb", PS_1_1_TO_3, &[Stage, Value]),
    row(71, Op::TexPad, "texm3x2pad", PS_1_1_TO_3, &[Stage, Value]),
    row(72, Op::TexM3x2Tex, "texm3x2tex", PS_1_1_TO_3, &[Stage, Value]),
    row(73, Op::TexPad, "texm3x3pad", PS_1_1_TO_3, &[Stage, Value]),
    row(74, Op::TexM3x3Tex, "texm3x3tex", PS_1_1_TO_3, &[Stage, Value]),
    row(76, Op::TexM3x3Spec, "texm3x3spec", PS_1_1_TO_3, &[Stage, Value, Value]),
    row(77, Op::TexM3x3VSpec, "texm3x3vspec", PS_1_1_TO_3, &[Stage, Value]),
    row(78, Op::ExpParts, "expp", VS_1, &[Result, Value]),
    row(78, Op::Exp, "expp", VS_2_UP, &[Result, Value]),
    row(79, Op::Log, "logp", VS, &[Result, Value]),
    row(80, Op::Cnd, "cnd", PS_1, &[Result, Value, Value, Value]),
    row(81, Op::Def, "def", ALL, &[Defined(Kind::Float)]),
    row(82, Op::TexReg2([0, 1, 2, 2]), "texreg2rgb", PS_1_2 | PS_1_3, &[Stage, Value]),
    row(83, Op::TexDp3Tex, "texdp3tex", PS_1_2 | PS_1_3, &[Stage, Value]),
    row(84, Op::TexM3x2Depth, "texm3x2depth", PS_1_3, &[Stage, Value]),
    row(85, Op::TexDp3, "texdp3", PS_1_2 | PS_1_3, &[Stage, Value]),
    row(86, Op::TexM3x3, "texm3x3", PS_1_2 | PS_1_3, &[Stage, Value]),
    row(87, Op::TexDepth, "texdepth", PS_1_4, &[Stage]),
    row(88, Op::Cmp, "cmp", PS & !PS_1_1, &[Result, Value, Value, Value]),
    row(89, Op::Bem, "bem", PS_1_4, &[Stage, Value, Value]),
    row(90, Op::Dp2Add, "dp2add", PS_2_UP, &[Result, Value, Value, Value]),
    row(91, Op::Dsx, "dsx", PS_2_X | PS_3, &[Result, Value]),
    row(92, Op::Dsy, "dsy", PS_2_X | PS_3, &[Result, Value]),
    row(93, Op::TexLdd, "texldd", PS_2_X | PS_3, &[Result, Value, Sampler, Value, Value]),
    row(94, Op::SetP, "setp", DYNAMIC_FLOW, &[Comparison, Result, Value, Value]),
    row(95, Op::TexLdl, "texldl", VS_3 | PS_3, &[Result, Value, Sampler]),
    row(96, Op::Break, "breakp", DYNAMIC_FLOW, &[Condition]),
    row(0xfffd, Op::Nop, "phase", PS_1_4, &[]),
];
