//! `D3DXFLOAT16`. It is IEEE's half without infinity and NaN: the last exponent holds numbers, up to 131,008.

use half::f16;

const SIGN: u16 = 0x8000;
const ONE_EXPONENT: u16 = 0x0400;
const LAST_EXPONENT: u16 = 0x7C00;

/// The value of a `D3DXFLOAT16`.
#[doc(alias = "D3DXFloat16To32Array")]
pub fn float16_to_32(bits: u16) -> f32 {
    if bits & LAST_EXPONENT == LAST_EXPONENT {
        2.0 * f16::from_bits(bits - ONE_EXPONENT).to_f32()
    } else {
        f16::from_bits(bits).to_f32()
    }
}

/// The nearest `D3DXFLOAT16`. NaN and whatever is too large give the largest one of their sign.
#[doc(alias = "D3DXFloat32To16Array")]
pub fn float32_to_16(value: f32) -> u16 {
    if value.abs() <= f16::MAX.to_f32() {
        return f16::from_f32(value).to_bits();
    }
    let halved = f16::from_f32(0.5 * value.abs()).to_bits() & !SIGN;
    (halved + ONE_EXPONENT).min(!SIGN) | if value.is_sign_negative() { SIGN } else { 0 }
}
