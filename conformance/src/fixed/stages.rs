//! The texture stages.

use d3d_wgpu::d3d9::{StageState as S, TextureArg as Arg, TextureOp as Op, *};

use super::scene::*;
use crate::prelude::*;

const DIFFUSE: Vec4 = Vec4::new(0.9, 0.5, 0.3, 0.25);
const SPECULAR: Vec4 = Vec4::new(0.05, 0.7, 0.15, 0.35);
const TEXEL: Vec4 = Vec4::new(0.75, 0.125, 0.625, 0.7);
const FACTOR: Vec4 = Vec4::new(0.8, 0.2, 0.4, 0.6);
const VERTEX: [Attribute; 3] =
    [ORIGIN, (DeclUsage::Color, 0, &DIFFUSE.to_array()), (DeclUsage::Color, 1, &SPECULAR.to_array())];

async fn textured(t: &Context) -> d3d_wgpu::Result<Scene> {
    let mut scene = Scene::probing(t).await?;
    scene.use_texel(0, TEXEL.into())?;
    scene.set_render_state(RenderState::TextureFactor, 0x99CC_3366);
    Ok(scene)
}

impl Scene {
    fn set_color(&mut self, stage: u32, op: Op, [zeroth, first, second]: [Arg; 3]) {
        self.set_texture_stage_state(stage, S::ColorOp, op);
        for (state, argument) in [(S::ColorArg0, zeroth), (S::ColorArg1, first), (S::ColorArg2, second)] {
            self.set_texture_stage_state(stage, state, argument);
        }
    }

    fn set_alpha(&mut self, stage: u32, op: Op, [zeroth, first, second]: [Arg; 3]) {
        self.set_texture_stage_state(stage, S::AlphaOp, op);
        for (state, argument) in [(S::AlphaArg0, zeroth), (S::AlphaArg1, first), (S::AlphaArg2, second)] {
            self.set_texture_stage_state(stage, state, argument);
        }
    }

    fn set_both(&mut self, stage: u32, op: Op, arguments: [Arg; 3]) {
        self.set_color(stage, op, arguments);
        self.set_alpha(stage, op, arguments);
    }
}

fn saturate(color: Vec4) -> Vec4 {
    color.clamp(Vec4::ZERO, Vec4::ONE)
}

#[case]
async fn each_operation_follows_its_formula(t: &Context) -> Result {
    let mut scene = textured(t).await?;
    // An earlier stage makes the current alpha differ from the diffuse one.
    scene.set_both(0, Op::SelectArg1, [Arg::Specular; 3]);
    scene.use_texel(1, TEXEL.into())?;
    let (zeroth, a, b) = (DIFFUSE, TEXEL, FACTOR);
    let blend = |alpha: f32| a * alpha + b * (1.0 - alpha);
    for (op, expected) in [
        (Op::SelectArg1, a),
        (Op::SelectArg2, b),
        (Op::Modulate, a * b),
        (Op::Modulate2x, a * b * 2.0),
        (Op::Modulate4x, a * b * 4.0),
        (Op::Add, a + b),
        (Op::AddSigned, a + b - 0.5),
        (Op::AddSigned2x, (a + b - 0.5) * 2.0),
        (Op::Subtract, a - b),
        (Op::AddSmooth, a + b - a * b),
        (Op::BlendDiffuseAlpha, blend(DIFFUSE.w)),
        (Op::BlendTextureAlpha, blend(TEXEL.w)),
        (Op::BlendFactorAlpha, blend(FACTOR.w)),
        (Op::BlendCurrentAlpha, blend(SPECULAR.w)),
        (Op::BlendTextureAlphaPm, a + b * (1.0 - TEXEL.w)),
        (Op::DotProduct3, Vec4::splat((a * 2.0 - 1.0).truncate().dot((b * 2.0 - 1.0).truncate()))),
        (Op::MultiplyAdd, zeroth + a * b),
        (Op::Lerp, zeroth * a + (1.0 - zeroth) * b),
    ] {
        scene.set_both(1, op, [Arg::Diffuse, Arg::Texture, Arg::TFactor]);
        assert_color(op, scene.probe(&VERTEX).await?, saturate(expected));
    }
    scene.set_alpha(1, Op::SelectArg1, [Arg::Diffuse; 3]);
    for (op, expected) in [
        (Op::ModulateAlphaAddColor, a + a.w * b),
        (Op::ModulateColorAddAlpha, a * b + a.w),
        (Op::ModulateInvAlphaAddColor, a + (1.0 - a.w) * b),
        (Op::ModulateInvColorAddAlpha, (1.0 - a) * b + a.w),
    ] {
        scene.set_color(1, op, [Arg::Diffuse, Arg::Texture, Arg::TFactor]);
        assert_color(op, scene.probe(&VERTEX).await?, saturate(expected).with_w(DIFFUSE.w));
    }
    Ok(())
}

#[case]
async fn each_argument_and_modifier_selects_its_colour(t: &Context) -> Result {
    let mut scene = textured(t).await?;
    scene.set_texture_stage_state(0, S::Constant, 0x3366_99FF);
    for (argument, expected) in [
        (Arg::Diffuse, DIFFUSE),
        (Arg::Current, DIFFUSE),
        (Arg::Specular, SPECULAR),
        (Arg::Temp, Vec4::ZERO),
        (Arg::Constant, Vec4::new(0.4, 0.6, 1.0, 0.2)),
        (Arg::Texture | Arg::Complement, 1.0 - TEXEL),
        (Arg::TFactor | Arg::AlphaReplicate, Vec4::splat(FACTOR.w)),
        (Arg::Diffuse | Arg::AlphaReplicate | Arg::Complement, Vec4::splat(1.0 - DIFFUSE.w)),
    ] {
        scene.set_both(0, Op::SelectArg1, [argument; 3]);
        assert_color(argument, scene.probe(&VERTEX).await?, expected);
    }
    Ok(())
}

#[case]
async fn the_default_stage_modulates_or_without_a_texture_gives_the_diffuse_colour(t: &Context) -> Result {
    let mut scene = textured(t).await?;
    assert_color("a texture", scene.probe(&VERTEX).await?, (TEXEL * DIFFUSE).with_w(TEXEL.w));
    assert_color("no colour", scene.probe(&[ORIGIN]).await?, TEXEL);
    scene.set_texture(0, None)?;
    assert_color("no texture", scene.probe(&VERTEX).await?, DIFFUSE);
    Ok(())
}

#[case]
async fn a_colour_from_a_missing_texture_ends_the_stages_and_an_alpha_does_not(t: &Context) -> Result {
    let mut scene = textured(t).await?;
    scene.set_both(0, Op::SelectArg1, [Arg::Diffuse; 3]);
    scene.set_both(1, Op::Modulate, [Arg::Current, Arg::Current, Arg::Texture]);
    scene.set_both(2, Op::SelectArg1, [Arg::TFactor; 3]);
    assert_color("colour", scene.probe(&VERTEX).await?, DIFFUSE);
    scene.set_color(1, Op::SelectArg1, [Arg::Texture, Arg::Current, Arg::Texture]);
    assert_color("alpha", scene.probe(&VERTEX).await?, FACTOR);
    Ok(())
}

#[case]
async fn a_disabled_colour_ends_the_stages_and_a_disabled_alpha_passes_on(t: &Context) -> Result {
    let mut scene = textured(t).await?;
    scene.set_color(0, Op::SelectArg1, [Arg::TFactor; 3]);
    scene.set_alpha(0, Op::Disable, [Arg::Texture; 3]);
    scene.set_alpha(1, Op::SelectArg1, [Arg::Specular; 3]);
    scene.set_both(2, Op::SelectArg1, [Arg::Specular; 3]);
    assert_color("stage 0", scene.probe(&VERTEX).await?, FACTOR.with_w(DIFFUSE.w));
    Ok(())
}

#[case]
async fn eight_stages_each_read_their_own_texture_and_constant(t: &Context) -> Result {
    let mut scene = Scene::probing(t).await?;
    let mut expected = Vec4::ZERO;
    for stage in 0..8 {
        let texel = Vec4::new(stage as f32 / 32.0, 0.1, 0.0, 0.05);
        scene.use_texel(stage, texel.into())?;
        scene.set_texture_stage_state(stage, S::Constant, (0x1F_1F1F * (stage + 1)) | 0xFF00_0000);
        scene.set_both(stage, Op::MultiplyAdd, [Arg::Current, Arg::Texture, Arg::Constant]);
        expected += texel * Vec4::splat((31 * (stage + 1)) as f32 / 255.0).with_w(1.0);
    }
    assert_color("the sum", scene.probe(&[ORIGIN, (DeclUsage::Color, 0, &[0.0; 4])]).await?, expected);
    Ok(())
}

#[case]
async fn the_temporary_register_keeps_a_result_aside(t: &Context) -> Result {
    let mut scene = textured(t).await?;
    scene.set_both(0, Op::Modulate, [Arg::Current, Arg::Texture, Arg::TFactor]);
    scene.set_texture_stage_state(0, S::ResultArg, Arg::Temp);
    scene.set_both(1, Op::Subtract, [Arg::Current, Arg::Current, Arg::Temp]);
    assert_color("the difference", scene.probe(&VERTEX).await?, saturate(DIFFUSE - TEXEL * FACTOR));
    Ok(())
}

#[case]
async fn each_stage_clamps_its_result(t: &Context) -> Result {
    let mut scene = textured(t).await?;
    scene.set_both(0, Op::Add, [Arg::Current, Arg::Texture, Arg::Diffuse]);
    scene.set_both(1, Op::Subtract, [Arg::Current, Arg::Current, Arg::TFactor]);
    assert_color("the difference", scene.probe(&VERTEX).await?, saturate(saturate(TEXEL + DIFFUSE) - FACTOR));
    Ok(())
}

#[case]
async fn premodulation_multiplies_the_current_colour_by_the_next_texture(t: &Context) -> Result {
    let mut scene = Scene::probing(t).await?;
    scene.use_texel(1, TEXEL.into())?;
    scene.set_both(0, Op::PreModulate, [Arg::Diffuse; 3]);
    scene.set_both(1, Op::Add, [Arg::Current, Arg::Current, Arg::Specular]);
    assert_color("the sum", scene.probe(&VERTEX).await?, DIFFUSE * TEXEL + SPECULAR);
    Ok(())
}

#[case]
async fn the_specular_colour_is_added_last_but_not_after_a_shader(t: &Context) -> Result {
    let mut scene = Scene::probing(t).await?;
    scene.set_render_state(RenderState::SpecularEnable, true);
    assert_color("the stages", scene.probe(&VERTEX).await?, saturate(DIFFUSE + SPECULAR).with_w(DIFFUSE.w));
    scene.use_pixel_shader(shader!("fixed/probe/diffuse"))?;
    assert_color("a shader", scene.probe(&VERTEX).await?, DIFFUSE);
    Ok(())
}

#[case]
async fn a_bump_moves_the_next_stage_and_its_luminance_scales_it(t: &Context) -> Result {
    let mut scene = Scene::probing(t).await?;
    let grid: Vec<Color> = (0..64).map(|at| [(at % 8) as f32 / 8.0, (at / 8) as f32 / 8.0, 1.0, 1.0]).collect();
    let environment = scene.texture(8, 8, Format::A32B32G32R32F, &grid)?;
    scene.use_texel(0, [0.5, -0.25, 0.25, 1.0])?;
    scene.set_texture(1, Some(&environment))?;
    scene.set_color(1, Op::SelectArg1, [Arg::Texture; 3]);
    let matrix = [(S::BumpEnvMat00, 0.5), (S::BumpEnvMat01, 1.0), (S::BumpEnvMat10, -0.5), (S::BumpEnvMat11, 1.5)];
    for (state, value) in matrix.into_iter().chain([(S::BumpEnvLScale, 2.0), (S::BumpEnvLOffset, 0.1)]) {
        scene.set_texture_stage_state(0, state, value);
    }
    // From texel (1, 2): u moves by 0.5 × 0.5 + 0.25 × 0.5, three texels, and v by 0.5 - 0.25 × 1.5, one texel.
    let vertex = [ORIGIN, (DeclUsage::TexCoord, 1, &[1.5 / 8.0, 2.5 / 8.0])];
    let moved = vec3(4.0 / 8.0, 3.0 / 8.0, 1.0);
    for (op, luminance) in [(Op::BumpEnvMap, 1.0), (Op::BumpEnvMapLuminance, 0.25 * 2.0 + 0.1)] {
        scene.set_texture_stage_state(0, S::ColorOp, op);
        assert_color(op, scene.probe(&vertex).await?, (moved * luminance).extend(1.0));
    }
    Ok(())
}

#[case]
async fn stages_follow_a_vertex_shader_and_ignore_their_coordinate_index(t: &Context) -> Result {
    let mut scene = Scene::probing(t).await?;
    let texture = scene.texture(2, 1, Format::A32B32G32R32F, &[FACTOR.to_array(), TEXEL.to_array()])?;
    scene.set_texture(0, Some(&texture))?;
    scene.set_texture_stage_state(0, S::TexCoordIndex, TexCoordIndex(3));
    scene.use_vertex_shader(shader!("fixed/probe/transform"))?;
    scene.set_vertex_shader_constant_f(0, &Mat4::IDENTITY.to_cols_array_2d())?;
    scene.set_vertex_shader_constant_f(4, &[[0.75, 0.5, 0.0, 3.0]])?;
    assert_color("u = 0.75", scene.probe(&VERTEX).await?, (TEXEL * DIFFUSE).with_w(TEXEL.w));
    scene.set_texture_stage_state(0, S::TextureTransformFlags, TextureTransform::Projected);
    assert_color("u = 0.25", scene.probe(&VERTEX).await?, (FACTOR * DIFFUSE).with_w(FACTOR.w));
    Ok(())
}
