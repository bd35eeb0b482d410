//! Lights and materials.

use d3d_wgpu::d3d9::{RenderState as R, *};

use super::scene::*;
use crate::prelude::*;

const POSITION: Vec3 = vec3(1.0, 2.0, 6.0);
const NORMAL: Vec3 = vec3(0.0, 0.6, -0.8);
const VERTEX: [Attribute; 2] =
    [(DeclUsage::Position, 0, &POSITION.to_array()), (DeclUsage::Normal, 0, &NORMAL.to_array())];
const MATERIAL: Material = Material {
    diffuse: [0.9, 0.7, 0.5, 0.3],
    ambient: [0.2, 0.4, 0.6, 1.0],
    specular: [0.8, 0.6, 0.4, 0.0],
    emissive: [0.01, 0.02, 0.03, 1.0],
    power: 3.0,
};

fn rgb(color: Color) -> Vec3 {
    Vec4::from(color).truncate()
}

fn light(light_type: LightType) -> Light {
    Light {
        light_type,
        diffuse: [0.5, 0.6, 0.7, 1.0],
        specular: [0.9, 0.8, 0.7, 1.0],
        ambient: [0.1, 0.05, 0.15, 1.0],
        position: [2.0, 4.0, 4.0],
        direction: [0.0, -3.0, 4.0],
        range: 10.0,
        falloff: 2.0,
        attenuation0: 0.5,
        attenuation1: 0.2,
        attenuation2: 0.05,
        theta: 0.2,
        phi: 1.6,
    }
}

/// Direct3D's diffuse and specular colours for [`VERTEX`], seen along `view`.
fn lit(lights: &[Light], ambient: Vec3, view: Vec3) -> [Vec4; 2] {
    let (mut color, mut highlight) = (rgb(MATERIAL.emissive) + rgb(MATERIAL.ambient) * ambient, Vec3::ZERO);
    for light in lights {
        let backwards = -Vec3::from(light.direction).normalize();
        let (to_light, distance) = (Vec3::from(light.position) - POSITION).normalize_and_length();
        let falling = light.attenuation0 + light.attenuation1 * distance + light.attenuation2 * distance * distance;
        let attenuation = if distance > light.range { 0.0 } else { 1.0 / falling };
        let [inner, outer] = [light.theta, light.phi].map(|angle| (angle / 2.0).cos());
        let cone = ((to_light.dot(backwards) - outer) / (inner - outer)).clamp(0.0, 1.0).powf(light.falloff);
        let (direction, strength) = match light.light_type {
            LightType::Directional => (backwards, 1.0),
            LightType::Point => (to_light, attenuation),
            _ => (to_light, attenuation * cone),
        };
        color += rgb(MATERIAL.ambient) * rgb(light.ambient) * strength;
        if NORMAL.dot(direction) > 0.0 {
            color += rgb(MATERIAL.diffuse) * rgb(light.diffuse) * NORMAL.dot(direction) * strength;
            let halfway = NORMAL.dot((direction - view).normalize());
            highlight += rgb(MATERIAL.specular) * rgb(light.specular) * halfway.powf(MATERIAL.power) * strength;
        }
    }
    [color.min(Vec3::ONE).extend(MATERIAL.diffuse[3]), highlight.min(Vec3::ONE).extend(0.0)]
}

fn diffuse(lights: &[Light]) -> Vec4 {
    lit(lights, Vec3::ZERO, Vec3::Z)[0]
}

async fn with_lights(t: &Context, lights: &[Light]) -> d3d_wgpu::Result<Scene> {
    let mut scene = Scene::probing(t).await?;
    scene.set_render_state(R::Lighting, true);
    scene.set_material(&MATERIAL);
    for (index, light) in (0..).zip(lights) {
        scene.set_light(index * 100, light)?;
        scene.light_enable(index * 100, true);
    }
    Ok(scene)
}

#[case]
async fn each_kind_of_light_follows_its_formula(t: &Context) -> Result {
    let mut scene = with_lights(t, &[light(LightType::Point)]).await?;
    scene.set_render_state(R::Ambient, 0x0033_6699);
    let (point, spot) = (light(LightType::Point), light(LightType::Spot));
    for (name, light) in [
        ("directional", light(LightType::Directional)),
        ("from behind", Light { direction: [0.0, 0.0, -1.0], ..light(LightType::Directional) }),
        ("point", point),
        ("just in range", Light { range: 3.01, ..point }),
        ("out of range", Light { range: 2.99, ..point }),
        ("in the penumbra", spot),
        ("in the inner cone", Light { theta: 1.5, ..spot }),
        ("outside the cone", Light { phi: 0.3, ..spot }),
    ] {
        scene.set_light(0, &light)?;
        assert_color(name, scene.probe(&VERTEX).await?, lit(&[light], vec3(0.2, 0.4, 0.6), Vec3::Z)[0]);
    }
    Ok(())
}

#[case]
async fn highlights_depend_on_the_viewer(t: &Context) -> Result {
    let lights = [light(LightType::Spot), light(LightType::Directional)];
    let mut scene = with_lights(t, &lights).await?;
    scene.use_pixel_shader(shader!("fixed/probe/specular"))?;
    assert_color("no highlights", scene.probe(&VERTEX).await?, Vec4::ZERO);
    scene.set_render_state(R::SpecularEnable, true);
    for (local, view) in [(true, POSITION.normalize()), (false, Vec3::Z)] {
        scene.set_render_state(R::LocalViewer, local);
        assert_color(local, scene.probe(&VERTEX).await?, lit(&lights, Vec3::ZERO, view)[1]);
    }
    Ok(())
}

#[case]
async fn eight_lights_of_mixed_kinds_add_up(t: &Context) -> Result {
    let lights: Vec<_> = (0..8)
        .map(|index| Light {
            diffuse: [0.02 * index as f32, 0.1, 0.05, 0.0],
            ambient: [0.0, 0.0, 0.01 * index as f32, 0.0],
            ..light(LightType(index % 3 + 1))
        })
        .collect();
    let mut scene = with_lights(t, &lights).await?;
    assert_color("eight", scene.probe(&VERTEX).await?, diffuse(&lights));
    scene.light_enable(0, false);
    assert_color("seven", scene.probe(&VERTEX).await?, diffuse(&lights[1..]));
    Ok(())
}

#[case]
async fn lights_stand_in_world_space(t: &Context) -> Result {
    let lights = [light(LightType::Spot), light(LightType::Directional)];
    let mut scene = with_lights(t, &lights).await?;
    assert_color("no matrices", scene.probe(&VERTEX).await?, diffuse(&lights));
    scene.set_matrix(Transform::View, Mat4::from_translation(vec3(3.0, 1.0, 2.0)) * Mat4::from_rotation_y(0.7));
    assert_color("a view", scene.probe(&VERTEX).await?, diffuse(&lights));
    let world = Mat4::from_translation(vec3(-1.0, 5.0, 2.0)) * Mat4::from_rotation_x(1.1);
    scene.set_matrix(Transform::World, world);
    let model = [world.inverse().transform_point3(POSITION), world.inverse().transform_vector3(NORMAL)];
    let vertex = [(DeclUsage::Position, 0, &model[0].to_array()[..]), (DeclUsage::Normal, 0, &model[1].to_array())];
    assert_color("a world matrix", scene.probe(&vertex).await?, diffuse(&lights));
    Ok(())
}

#[case]
async fn normals_take_the_inverse_transpose_and_are_normalised_on_request(t: &Context) -> Result {
    let white =
        Light { diffuse: [1.0; 4], ambient: [0.0; 4], direction: [0.0, 0.0, 1.0], ..light(LightType::Directional) };
    let mut scene = with_lights(t, &[white]).await?;
    scene.set_material(&Material { diffuse: [1.0; 4], ..Material::default() });
    // The normal becomes (0, 0.3, -0.2).
    scene.set_matrix(Transform::World, Mat4::from_scale(vec3(1.0, 2.0, 4.0)));
    for (normalised, brightness) in [(false, 0.2), (true, 0.2 / 0.13f32.sqrt())] {
        scene.set_render_state(R::NormalizeNormals, normalised);
        assert_color(normalised, scene.probe(&VERTEX).await?, Vec3::splat(brightness).extend(1.0));
    }
    assert_color("a zero normal", scene.probe(&[ORIGIN, (DeclUsage::Normal, 0, &[0.0; 3])]).await?, Vec4::W);
    Ok(())
}

#[case]
async fn a_vertex_without_a_normal_gets_only_ambient_and_emissive_light(t: &Context) -> Result {
    let point = light(LightType::Point);
    let mut scene = with_lights(t, &[point]).await?;
    assert_color("no normal", scene.probe(&VERTEX[..1]).await?, diffuse(&[Light { diffuse: [0.0; 4], ..point }]));
    Ok(())
}

#[case]
async fn each_material_colour_can_come_from_the_vertex(t: &Context) -> Result {
    // Each term is the material's colour times a number of its own.
    let direction = (-NORMAL).into();
    let white =
        Light { diffuse: [0.1; 4], specular: [0.2; 4], ambient: [0.3; 4], direction, ..light(LightType::Directional) };
    let mut scene = with_lights(t, &[white]).await?;
    scene.set_material(&Material { power: 0.0, ..MATERIAL });
    scene.set_render_state(R::SpecularEnable, true);
    let colors = [[0.3, 0.1, 0.2, 0.6], [0.15, 0.35, 0.05, 0.9]];
    let vertex = [VERTEX[0], VERTEX[1], (DeclUsage::Color, 0, &colors[0]), (DeclUsage::Color, 1, &colors[1])];
    let own = [MATERIAL.diffuse, MATERIAL.specular, MATERIAL.ambient, MATERIAL.emissive];
    let sum = |[diffuse, specular, ambient, emissive]: [Color; 4]| {
        (rgb(diffuse) * 0.1 + rgb(specular) * 0.2 + rgb(ambient) * 0.3 + rgb(emissive)).extend(diffuse[3])
    };
    assert_color("the defaults", scene.probe(&vertex).await?, sum([colors[0], colors[1], own[2], own[3]]));
    assert_color("no second colour", scene.probe(&vertex[..3]).await?, sum([colors[0], own[1], own[2], own[3]]));
    scene.set_render_state(R::ColorVertex, false);
    assert_color("no vertex colours", scene.probe(&vertex).await?, sum(own));
    scene.set_render_state(R::ColorVertex, true);

    let states =
        [R::DiffuseMaterialSource, R::SpecularMaterialSource, R::AmbientMaterialSource, R::EmissiveMaterialSource];
    for (term, state) in states.into_iter().enumerate() {
        states.into_iter().for_each(|state| scene.set_render_state(state, MaterialSource::Material));
        for (source, color) in [MaterialSource::Color1, MaterialSource::Color2].into_iter().zip(colors) {
            scene.set_render_state(state, source);
            let mut terms = own;
            terms[term] = color;
            assert_color((term, source), scene.probe(&vertex).await?, sum(terms));
        }
    }
    Ok(())
}

#[case]
async fn the_lit_colour_is_clamped_before_texturing(t: &Context) -> Result {
    let mut scene = with_lights(t, &[]).await?;
    scene.set_material(&Material { emissive: [3.0, -1.0, 0.5, 0.0], ..Material::default() });
    scene.use_texel(0, [0.5; 4])?;
    assert_color("the product", scene.probe(&VERTEX).await?, [0.5, 0.0, 0.25, 0.5]);
    Ok(())
}
