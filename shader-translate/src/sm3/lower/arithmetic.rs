//! The arithmetic instructions.

use super::Lowering;
use super::flow::compare;
use crate::build::{Kind, Value};
use crate::sm3::instruction::{Detail, Instruction, Source};
use crate::sm3::opcode::Op;
use crate::sm3::version::profiles::PS_1_1_TO_3;

const X: u8 = 0b0001;
const XY: u8 = 0b0011;
const XYZ: u8 = 0b0111;
const W: u8 = 0b1000;
/// The greatest exponent of `lit`: the most that fits 8.8 fixed point.
const MAX_LIT_POWER: f32 = 127.9961;

impl<'a> Lowering<'a> {
    /// The components in `mask` of an instruction that treats each on its own.
    pub(super) fn by_component(&self, instruction: &Instruction, mask: u8) -> Option<Value<'a>> {
        let source = |index: usize| self.read(instruction.source_slots[index], mask);
        Some(match instruction.op() {
            Op::Mov | Op::Mova | Op::TexCrd => source(0),
            Op::Add => source(0).legacy_add(source(1)),
            Op::Sub => source(0).legacy_add(-source(1)),
            // Saturating makes 0 of NaN.
            Op::Mul if instruction.destination.saturate => source(0) * source(1),
            Op::Mul => source(0).legacy_mul(source(1)),
            Op::Mad => source(0).legacy_mul(source(1)).legacy_add(source(2)),
            Op::Lrp => source(0).legacy_mul(source(1) - source(2)) + source(2),
            Op::Min => source(0).min(source(1)),
            Op::Max => source(0).max(source(1)),
            Op::Abs => source(0).abs(),
            Op::Frc => source(0).fract(),
            Op::Slt => source(0).lt(source(1)).convert(Kind::Float),
            Op::Sge => source(0).ge(source(1)).convert(Kind::Float),
            Op::Sgn => source(0).gt(0.0).select(1.0, source(0).lt(0.0).select(-1.0, 0.0)),
            Op::Cmp => source(0).ge(0.0).select(source(1), source(2)),
            // Before ps_1_4, hardware takes the first choice whenever a colour `cnd` is the second of a pair.
            Op::Cnd if instruction.co_issued && mask != W && self.program.version.is(PS_1_1_TO_3) => source(1),
            Op::Cnd => source(0).gt(0.5).select(source(1), source(2)),
            Op::Dsx => source(0).ddx(),
            Op::Dsy => source(0).ddy(),
            Op::SetP => match instruction.detail {
                Detail::Comparison(comparison) => compare(comparison, source(0), source(1)),
                _ => return None,
            },
            _ => return None,
        })
    }

    /// The whole result of an instruction that mixes components; a scalar fills them all.
    pub(super) fn by_vector(&self, instruction: &Instruction) -> Option<Value<'a>> {
        let b = self.b;
        let source = |index: usize, mask| self.read(instruction.source_slots[index], mask);
        // A scalar operand has a replicating swizzle, except that vs_1_1 may leave it out and mean w.
        let scalar = |index| source(index, W);
        let whole = |index: usize| self.read_all(instruction.source_slots[index]);
        Some(match instruction.op() {
            Op::Rcp => 1.0 / scalar(0),
            Op::Rsq => scalar(0).abs().inverse_sqrt(),
            Op::Exp => scalar(0).exp2(),
            Op::Log => scalar(0).abs().whole_log2(),
            Op::Pow => power(scalar(0).abs(), scalar(1)),
            Op::ExpParts => b.vector(&[scalar(0).floor().exp2(), scalar(0).fract(), scalar(0).exp2(), b.lit(1.0)]),
            Op::SinCos => source(0, X).cos().join(source(0, X).sin()),
            Op::Dp2Add => source(0, XY).legacy_dot(source(1, XY)) + source(2, X),
            Op::Dp3 => source(0, XYZ).legacy_dot(source(1, XYZ)),
            Op::Dp4 => whole(0).legacy_dot(whole(1)),
            Op::Matrix(columns, rows) => {
                let (mask, matrix) = ((1 << columns) - 1, instruction.source_slots[1]);
                let row = |row| self.read(Source { register: matrix.register.offset(row), ..matrix }, mask);
                let products: Vec<_> = (0..rows).map(|index| source(0, mask).legacy_dot(row(index))).collect();
                b.vector(&products)
            }
            Op::Crs => {
                let product = |first, second| source(0, XYZ).swizzle(first).legacy_mul(source(1, XYZ).swizzle(second));
                product(&[1, 2, 0], &[2, 0, 1]) - product(&[2, 0, 1], &[1, 2, 0])
            }
            Op::Nrm => source(0, instruction.written_mask() | XYZ).over_length_of(source(0, XYZ)),
            Op::Dst => b.vector(&[b.lit(1.0), whole(0).y().legacy_mul(whole(1).y()), whole(0).z(), whole(1).w()]),
            Op::Lit => {
                let (diffuse, specular) = (whole(0).x(), whole(0).y());
                let highlight = power(specular, whole(0).w().clamp(-MAX_LIT_POWER, MAX_LIT_POWER));
                let highlight = (diffuse.gt(0.0) & specular.gt(0.0)).select(highlight, 0.0);
                b.vector(&[b.lit(1.0), diffuse.max(0.0), highlight, b.lit(1.0)])
            }
            _ => return None,
        })
    }
}

/// Anything to the power 0 is 1. The built-in `pow` leaves more cases with a base of 0 undefined than this does.
fn power<'a>(base: Value<'a>, exponent: Value<'a>) -> Value<'a> {
    exponent.eq(0.0).select(1.0, (base.log2() * exponent).exp2())
}
