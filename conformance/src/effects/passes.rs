//! Parameters, and the states that passes set and restore.

use d3d_wgpu::HResult;
use d3d_wgpu::d3d9::*;
use d3dx::effect::{Annotated, Effect, Options, Saved, Technique};

use crate::d3d9::fixture::*;
use crate::prelude::*;

const STATES: &[u8] = shader!("effects/scene/states");

#[case(once)]
async fn parameters_convert_and_refuse_as_in_d3dx(t: &Context) -> Result {
    let fixture = Fixture::new(t).await?;
    let mut effect = Effect::new(fixture.handle(), STATES)?;
    assert_eq!(effect.get_parameter_by_semantic(None, "FogStart"), effect.get_parameter_by_name(None, "start"));
    assert_eq!((effect.get_int("start")?, effect.get_floats("start@range")?), (2, vec![1.0, 9.0]));
    assert_eq!(&*effect.get_string("start@label")?, c"Start");
    let fast = effect.get_annotation_by_name(Annotated::Technique(Technique(0)), "fast").unwrap();
    assert!(effect.get_bool(fast)?);

    effect.set_int("color", 0x33ff_0066)?;
    assert_near(effect.get_vector("color")?, [1.0, 0.0, 0.4, 0.2], 1e-6);
    effect.set_vector("quality", &[0.4, 2.0, 0.0, 1.0])?;
    assert_eq!(effect.get_int("quality")?.cast_unsigned(), 0xff66_ff00);
    effect.set_float("lamps[1].kind", -2.75)?;
    assert_eq!(effect.get_value("lamps")?[7].cast_signed(), -2);
    effect.set_raw_value("bones", 12, &[1.0_f32, 2.0].map(f32::to_bits))?;
    assert_eq!(effect.get_matrix("bones[1]")?[..2], [[1.0, 0.0, 0.0, 0.0], [2.0, 0.0, 0.0, 0.0]]);

    for refused in [
        effect.set_float("color", 1.0),
        effect.set_matrix("bones", &Matrix::default()),
        effect.set_matrices("bones", &[Matrix::default(); 3]),
        effect.set_floats("lamps", &[1.0]),
        effect.set_texture("smooth", None),
        effect.set_float("Start", 1.0),
    ] {
        assert_refused(refused, HResult::D3DERR_INVALIDCALL);
    }
    assert_refused(Effect::new(fixture.handle(), &STATES[..STATES.len() / 2]), HResult::E_FAIL);
    Ok(())
}

#[case(once)]
async fn passes_set_their_states_and_the_end_restores_them(t: &Context) -> Result {
    let mut fixture = Fixture::new(t).await?;
    let texture = fixture.texture(1, 1, Format::A8R8G8B8, &[GREEN])?;
    let device: &mut Device = &mut fixture;
    let (shader, cull) = (device.get_pixel_shader(), device.get_render_state(RenderState::CullMode)?);
    let mut effect = Effect::new(device.handle(), STATES)?;
    effect.set_texture("image", Some(&texture))?;
    effect.set_int("quality", 1)?;
    effect.set_floats("lamps[1].position", &[1.0, 2.0, 3.0])?;
    effect.set_floats("bones[1]", &std::array::from_fn::<_, 12, _>(|number| number as f32))?;

    assert_eq!(effect.begin(device, Saved::all() - Saved::SAMPLERS)?, 2);
    effect.begin_pass(device, 0)?;
    assert_eq!(device.get_render_state(RenderState::FogStart)?, 2.75);
    assert_eq!(device.get_render_state(RenderState::AlphaRef)?, 5);
    assert_eq!(device.get_render_state(RenderState::FogColor)?, 0xff1a_334d);
    assert_eq!(device.get_sampler_state(0, SamplerState::MinFilter)?, TextureFilter::Linear);
    assert!(device.get_texture(0).as_ref() == Some(&texture) && device.get_pixel_shader() != shader);

    // Only what depends on a changed parameter is set again.
    device.set_render_state(RenderState::FogColor, RED);
    device.set_pixel_shader_constant_f(0, &[[9.0; 4]])?;
    effect.set_float("start", 4.0)?;
    effect.set_float("exposure", 4.0)?;
    effect.commit_changes(device)?;
    let mut constant = [[0.0; 4]];
    device.get_pixel_shader_constant_f(0, &mut constant)?;
    assert_eq!((device.get_render_state(RenderState::AlphaRef)?, constant), (8, [[9.0; 4]]));
    assert_eq!(device.get_render_state(RenderState::FogColor)?, RED);

    assert_refused(effect.begin_pass(device, 1), HResult::D3DERR_INVALIDCALL);
    effect.end_pass()?;
    effect.begin_pass(device, 1)?;
    assert_eq!((device.get_light(1)?.light_type, device.get_light(1)?.position), (LightType::Point, [1.0, 2.0, 3.0]));
    assert_eq!(device.get_material()?.diffuse, [0.1, 0.2, 0.3, 1.5]);
    assert_eq!(device.get_transform(Transform(256))?[3], [9.0, 10.0, 11.0, 0.0]);
    effect.end_pass()?;

    effect.end(device)?;
    assert_eq!(device.get_render_state(RenderState::CullMode)?, cull);
    assert_eq!((device.get_render_state(RenderState::AlphaRef)?, device.get_material()?.diffuse), (0, [0.0; 4]));
    assert!(device.get_texture(0).is_none() && device.get_pixel_shader() == shader);
    assert_eq!(device.get_sampler_state(0, SamplerState::AddressU)?, TextureAddress::Clamp);
    Ok(())
}

#[case(once)]
async fn a_light_keeps_its_fields_from_pass_to_pass_until_the_next_begin(t: &Context) -> Result {
    let mut fixture = Fixture::new(t).await?;
    let device: &mut Device = &mut fixture;
    let mut effect = Effect::new(device.handle(), shader!("effects/scene/lights"))?;
    for (passes, range, power) in [(&[0, 1][..], 5.0, 8.0), (&[1], 0.0, 0.0)] {
        effect.begin(device, Saved::empty())?;
        for &pass in passes {
            effect.begin_pass(device, pass)?;
            effect.end_pass()?;
        }
        effect.end(device)?;
        assert_eq!((device.get_light(1)?.range, device.get_material()?.power), (range, power));
    }
    Ok(())
}

#[case(once)]
async fn a_parameter_selects_a_shader_even_during_a_pass(t: &Context) -> Result {
    let mut fixture = Fixture::new(t).await?;
    let device: &mut Device = &mut fixture;
    let mut effect = Effect::new(device.handle(), STATES)?;
    effect.set_technique("skinned")?;
    effect.begin(device, Saved::empty())?;
    effect.begin_pass(device, 0)?;
    for (quality, element) in [(0, "skins[0]"), (1, "skins[1]"), (5, "skins[1]"), (-1, "skins[0]")] {
        effect.set_int("quality", quality)?;
        effect.commit_changes(device)?;
        assert!(device.get_vertex_shader() == effect.get_vertex_shader(element)?, "{quality}");
    }
    effect.end_pass()?;
    effect.set_int("quality", 2)?;
    assert_refused(effect.begin_pass(device, 0), HResult::E_FAIL);
    Ok(())
}

#[case(once)]
async fn pools_share_and_blocks_record(t: &Context) -> Result {
    let fixture = Fixture::new(t).await?;
    let mut options = Options::default();
    options.pool = Some(Default::default());
    let mut first = Effect::with_options(fixture.handle(), STATES, options.clone())?;
    first.begin_parameter_block()?;
    first.set_float("exposure", 6.0)?;
    first.set_float("start", 6.0)?;
    let block = first.end_parameter_block()?;
    let second = Effect::with_options(fixture.handle(), STATES, options.clone())?;
    assert_eq!((first.get_float("start")?, second.get_float("exposure")?), (2.75, 4.0));
    first.apply_parameter_block(&block);
    assert_eq!((second.get_float("start")?, second.get_float("exposure")?), (2.75, 6.0));
    assert_eq!(first.clone_effect(fixture.handle())?.get_float("start")?, 6.0);

    drop((first, second, block));
    assert_eq!(Effect::with_options(fixture.handle(), STATES, options)?.get_float("exposure")?, 4.0);
    Ok(())
}

#[case(once)]
async fn no_damaged_effect_panics(t: &Context) -> Result {
    let mut fixture = Fixture::new(t).await?;
    let mut loaded = 0;
    for (position, value) in (0..STATES.len() / 4).zip([0, 1, 5, 0x1_0004, u32::MAX].into_iter().cycle()) {
        let mut damaged = STATES.to_vec();
        damaged[4 * position..][..4].copy_from_slice(&value.to_le_bytes());
        let Ok(mut effect) = Effect::new(fixture.handle(), &damaged) else { continue };
        loaded += 1;
        for technique in effect.techniques() {
            effect.set_technique(technique)?;
            for pass in 0..effect.begin(&mut fixture, Saved::all())? {
                _ = effect.begin_pass(&mut *fixture, pass).and_then(|()| effect.end_pass());
            }
            effect.end(&mut fixture)?;
        }
    }
    assert!(loaded > 100);
    Ok(())
}
