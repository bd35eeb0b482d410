//! The instructions that compute with registers alone.

use super::Lowering;
use crate::build::{Kind, Value};
use crate::sm4::instruction::Instruction;
use crate::sm4::opcode::Opcode;

impl<'a> Lowering<'a, '_> {
    /// The lanes in `mask` of an instruction's first result, or with `second` of its other one.
    pub fn arithmetic(&self, instruction: &Instruction, mask: u8, second: bool) -> Option<Value<'a>> {
        use Opcode::*;
        let source = |position| self.source(instruction, position, mask);
        let dot = |lanes| self.source(instruction, 1, lanes).dot(self.source(instruction, 2, lanes));
        let ordered = |test: Value<'a>| test.unless_nan(&[source(1), source(2)]);
        Some(match instruction.opcode {
            Mov => source(1),
            Movc => source(1).select(source(2), source(3)),

            Add | Iadd => source(1) + source(2),
            Mul => source(1) * source(2),
            Mad | Imad | Umad => source(1) * source(2) + source(3),
            Div => source(1) / source(2),
            Dp2 => dot(0b0011),
            Dp3 => dot(0b0111),
            Dp4 => dot(0b1111),
            Min => source(1).passing_over_nan(source(2), Value::min),
            Max => source(1).passing_over_nan(source(2), Value::max),
            Imin | Umin => source(1).min(source(2)),
            Imax | Umax => source(1).max(source(2)),
            Ineg => -source(1),

            Exp => source(1).exp2(),
            Log => source(1).whole_log2(),
            Sqrt => source(1).sqrt(),
            Rsq => source(1).inverse_sqrt(),
            Frc => source(1).fract(),
            RoundNe => source(1).round(),
            RoundNi => source(1).floor(),
            RoundPi => source(1).ceil(),
            RoundZ => source(1).trunc(),
            Sincos if second => source(2).cos(),
            Sincos => source(2).sin(),
            DerivRtx => source(1).ddx(),
            DerivRty => source(1).ddy(),

            Eq => ordered(source(1).eq(source(2))),
            // NaN is unequal to everything, but naga's `!=` is an ordered comparison in SPIR-V.
            Ne => !ordered(source(1).eq(source(2))),
            Lt => ordered(source(1).lt(source(2))),
            Ge => ordered(source(1).ge(source(2))),
            Ieq => source(1).eq(source(2)),
            Ine => source(1).ne(source(2)),
            Ilt | Ult => source(1).lt(source(2)),
            Ige | Uge => source(1).ge(source(2)),

            And => source(1) & source(2),
            Or => source(1) | source(2),
            Xor => source(1) ^ source(2),
            Not => !source(1),
            Ishl => source(1) << source(2),
            Ishr | Ushr => source(1) >> source(2),

            Imul | Umul if second => source(2) * source(3),
            Imul => signed_high_product(source(2), source(3)),
            Umul => high_product(source(2), source(3)),
            Udiv => {
                let (dividend, divisor) = (source(2), source(3));
                // naga refuses a divisor with a literal zero in any lane, even where the result is not taken.
                let nonzero = divisor.max(1u32);
                divisor.eq(0u32).select(u32::MAX, if second { dividend % nonzero } else { dividend / nonzero })
            }

            Itof | Utof => source(1).convert(Kind::Float),
            Ftoi => truncate(source(1), Kind::Sint),
            Ftou => truncate(source(1), Kind::Uint),
            _ => return None,
        })
    }
}

/// Direct3D turns NaN into 0 and clamps to the integer's whole range. WGSL leaves NaN open, and stops at the
/// greatest integer that is also a float.
fn truncate(value: Value, kind: Kind) -> Value {
    let (magnitude, greatest) = if kind == Kind::Sint { (value.abs(), i32::MAX as u32) } else { (value, u32::MAX) };
    let converted = magnitude.ge(1.0).unless_nan(&[value]).select(value.convert(kind), 0u32);
    value.ge(greatest as f32).unless_nan(&[value]).select(greatest, converted)
}

/// The upper 32 bits of an unsigned product, from the products of 16-bit halves.
fn high_product<'a>(a: Value<'a>, b: Value<'a>) -> Value<'a> {
    let (a_low, a_high, b_low, b_high) = (a & 0xffffu32, a >> 16u32, b & 0xffffu32, b >> 16u32);
    let first = a_high * b_low + ((a_low * b_low) >> 16u32);
    let second = a_low * b_high + (first & 0xffffu32);
    a_high * b_high + (first >> 16u32) + (second >> 16u32)
}

/// Taken as unsigned, a negative factor is too great by 2³², which adds the other factor to the upper half.
fn signed_high_product<'a>(a: Value<'a>, b: Value<'a>) -> Value<'a> {
    high_product(a.bitcast(Kind::Uint), b.bitcast(Kind::Uint)) - ((a >> 31u32) & b) - ((b >> 31u32) & a)
}
