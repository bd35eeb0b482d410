//! Direct3D's rules for turning a field's bits into a number and back.

use half::f16;

use super::{Field, Number};

impl Field {
    pub fn mask(self) -> u32 {
        ((1_u64 << self.bits) - 1) as u32
    }

    pub(super) fn extract(self, texel: u128) -> u32 {
        (texel >> self.shift) as u32 & self.mask()
    }

    pub(super) fn decode(self, bits: u32) -> f64 {
        let unused = 32 - u32::from(self.bits);
        let signed = f64::from((bits << unused) as i32 >> unused);
        match self.kind {
            Number::Unorm => f64::from(bits) / f64::from(self.mask()),
            Number::Snorm => (signed / f64::from(self.mask() >> 1)).max(-1.0),
            Number::Uint => bits.into(),
            Number::Sint => signed,
            Number::Float => match self.bits {
                32 => f32::from_bits(bits).into(),
                16 => f16::from_bits(bits as u16).into(),
                // The small floats are a half without its sign and lowest bits.
                small => f16::from_bits((bits << (15 - small)) as u16).into(),
            },
        }
    }

    pub(super) fn encode(self, value: f64) -> u32 {
        let (max, signed_max) = (f64::from(self.mask()), f64::from(self.mask() >> 1));
        let bits = match self.kind {
            Number::Unorm => (value.clamp(0.0, 1.0) * max + 0.5) as u32,
            Number::Snorm => (value.clamp(-1.0, 1.0) * signed_max).round() as i32 as u32,
            Number::Uint => value.clamp(0.0, max) as u32,
            Number::Sint => value.clamp(-signed_max - 1.0, signed_max) as i32 as u32,
            Number::Float => match self.bits {
                32 => (value as f32).to_bits(),
                16 => f16::from_f64(value).to_bits().into(),
                _ if value < 0.0 => 0,
                small => u32::from(f16::from_f64(value).to_bits()) >> (15 - small),
            },
        };
        bits & self.mask()
    }
}

pub(super) fn pack(fields: &[Field; 4], values: [f64; 4]) -> u128 {
    let present = fields.iter().zip(values).filter(|(field, _)| field.bits > 0);
    present.fold(0, |texel, (field, value)| texel | u128::from(field.encode(value)) << field.shift)
}
