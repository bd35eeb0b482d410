//! Direct3D's blend equations in WebGPU's terms.

use d3d_shader_translate::variant::{DualSource, Factor};

use crate::gpu::{BlendEquation, BlendFactor, BlendOperation};

type Equations = [BlendEquation; 2];

pub(crate) fn uses_second_source(equations: Option<Equations>) -> bool {
    equations.iter().flatten().any(|equation| {
        !matches!(equation.operation, BlendOperation::Min | BlendOperation::Max)
            && (is_second(equation.source) || is_second(equation.destination))
    })
}

fn is_second(factor: BlendFactor) -> bool {
    use BlendFactor::{InverseSecondAlpha, InverseSecondColor, SecondAlpha, SecondColor};
    matches!(factor, SecondColor | InverseSecondColor | SecondAlpha | InverseSecondAlpha)
}

/// `has_alpha` is the target's: without it, its alpha counts as 1 whatever its storage holds.
pub(super) fn state(equations: Equations, has_alpha: bool) -> wgpu::BlendState {
    let [color, alpha] = [false, true].map(|is_alpha| {
        let equation = equations[usize::from(is_alpha)];
        let operation = match equation.operation {
            BlendOperation::Add => wgpu::BlendOperation::Add,
            BlendOperation::Subtract => wgpu::BlendOperation::Subtract,
            BlendOperation::ReverseSubtract => wgpu::BlendOperation::ReverseSubtract,
            BlendOperation::Min => wgpu::BlendOperation::Min,
            BlendOperation::Max => wgpu::BlendOperation::Max,
        };
        // Both APIs ignore the factors of these two, and WebGPU wants them to be 1.
        let ignored = matches!(equation.operation, BlendOperation::Min | BlendOperation::Max);
        let convert = |it| if ignored { wgpu::BlendFactor::One } else { factor(it, is_alpha, has_alpha) };
        wgpu::BlendComponent {
            src_factor: convert(equation.source),
            dst_factor: convert(equation.destination),
            operation,
        }
    });
    wgpu::BlendState { color, alpha }
}

fn factor(factor: BlendFactor, is_alpha: bool, has_alpha: bool) -> wgpu::BlendFactor {
    use wgpu::BlendFactor as W;
    match factor {
        BlendFactor::SourceAlphaSaturated if is_alpha => W::One,
        BlendFactor::DestinationAlpha if !has_alpha => W::One,
        BlendFactor::InverseDestinationAlpha | BlendFactor::SourceAlphaSaturated if !has_alpha => W::Zero,
        BlendFactor::Zero => W::Zero,
        BlendFactor::One => W::One,
        BlendFactor::SourceColor => W::Src,
        BlendFactor::InverseSourceColor => W::OneMinusSrc,
        BlendFactor::SourceAlpha => W::SrcAlpha,
        BlendFactor::InverseSourceAlpha => W::OneMinusSrcAlpha,
        BlendFactor::DestinationAlpha => W::DstAlpha,
        BlendFactor::InverseDestinationAlpha => W::OneMinusDstAlpha,
        BlendFactor::DestinationColor => W::Dst,
        BlendFactor::InverseDestinationColor => W::OneMinusDst,
        BlendFactor::SourceAlphaSaturated => W::SrcAlphaSaturated,
        BlendFactor::Constant => W::Constant,
        BlendFactor::InverseConstant => W::OneMinusConstant,
        BlendFactor::SecondColor => W::Src1,
        BlendFactor::InverseSecondColor => W::OneMinusSrc1,
        BlendFactor::SecondAlpha => W::Src1Alpha,
        BlendFactor::InverseSecondAlpha => W::OneMinusSrc1Alpha,
    }
}

/// The factor as a shader works it out, unless it needs the target or the blend constant.
fn in_shader(factor: BlendFactor) -> Option<Factor> {
    Some(match factor {
        BlendFactor::Zero => Factor::Zero,
        BlendFactor::One => Factor::One,
        BlendFactor::SourceColor => Factor::Color(0),
        BlendFactor::InverseSourceColor => Factor::InverseColor(0),
        BlendFactor::SourceAlpha => Factor::Alpha(0),
        BlendFactor::InverseSourceAlpha => Factor::InverseAlpha(0),
        BlendFactor::SecondColor => Factor::Color(1),
        BlendFactor::InverseSecondColor => Factor::InverseColor(1),
        BlendFactor::SecondAlpha => Factor::Alpha(1),
        BlendFactor::InverseSecondAlpha => Factor::InverseAlpha(1),
        _ => return None,
    })
}

/// Dual-source blending with one source: a first draw scales the target, if that takes the shader, and a second adds
/// the weighted colour. This is exact unless a draw overlaps itself, or its source factor reads the target.
pub(super) fn in_two_draws(equations: Equations) -> (Option<(DualSource, Equations)>, (DualSource, Equations)) {
    let plain = |equation: BlendEquation| !matches!(equation.operation, BlendOperation::Min | BlendOperation::Max);
    let scale = equations.map(|it| {
        in_shader(it.destination).filter(|factor| plain(it) && !matches!(factor, Factor::Zero | Factor::One))
    });
    let weight = equations.map(|it| in_shader(it.source).filter(|_| plain(it)));
    let [color, alpha] = scale.map(|factor| factor.unwrap_or(Factor::One));
    let scaling = BlendEquation {
        source: BlendFactor::Zero,
        destination: BlendFactor::SourceColor,
        operation: BlendOperation::Add,
    };
    let first = scale.iter().any(Option::is_some).then_some((DualSource::Factors(color, alpha), [scaling; 2]));

    let adding = std::array::from_fn(|part| BlendEquation {
        source: if weight[part].is_some() { BlendFactor::One } else { equations[part].source },
        destination: if scale[part].is_some() { BlendFactor::One } else { equations[part].destination },
        operation: equations[part].operation,
    });
    let [color, alpha] = weight.map(|factor| factor.unwrap_or(Factor::One));
    (first, (DualSource::Weighted(color, alpha), adding))
}
