//! Colours, as red, green, blue and alpha, and reflectance.

use glam::{Vec3, Vec4};

const LUMINANCE: Vec3 = Vec3::new(0.2125, 0.7154, 0.0721);

fn away_from_grey(color: Vec4, grey: f32, factor: f32) -> Vec4 {
    (grey + (color.truncate() - grey) * factor).extend(color.w)
}

/// Blends from middle grey at 0 to the colour at 1.
#[doc(alias = "D3DXColorAdjustContrast")]
pub fn color_adjust_contrast(color: Vec4, contrast: f32) -> Vec4 {
    away_from_grey(color, 0.5, contrast)
}

/// Blends from the colour's own grey at 0 to the colour at 1.
#[doc(alias = "D3DXColorAdjustSaturation")]
pub fn color_adjust_saturation(color: Vec4, saturation: f32) -> Vec4 {
    away_from_grey(color, color.truncate().dot(LUMINANCE), saturation)
}

/// The share of unpolarised light that a surface reflects, by the cosine of the angle of incidence.
#[doc(alias = "D3DXFresnelTerm")]
pub fn fresnel_term(cos_theta: f32, refraction_index: f32) -> f32 {
    let refracted = (refraction_index * refraction_index + cos_theta * cos_theta - 1.0).abs().sqrt();
    let (sum, difference) = (refracted + cos_theta, refracted - cos_theta);
    let ratio = (cos_theta * sum - 1.0) / (cos_theta * difference + 1.0);
    (0.5 * (difference / sum).powi(2) * (1.0 + ratio * ratio)).min(1.0)
}
