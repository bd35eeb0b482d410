//! Shaders under random variants: every module must be sound, and stages must fit together.

use std::path::PathBuf;
use std::{env, fs};

use d3d_shader_translate::fixed::{
    Blend, ColorSource, CoordinateSource, Lighting, Operation, PixelKey, VertexFog, VertexKey,
};
use d3d_shader_translate::layout::Constant;
use d3d_shader_translate::naga::{self, Binding, TypeInner};
use d3d_shader_translate::reflection::{Dimension, Scalar, Stage};
use d3d_shader_translate::variant::*;
use d3d_shader_translate::{ElementFormat, Error, NumberKind, Packing, Shader, Translation};

use crate::soundness;

/// A seeded xorshift generator.
struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: u8) -> u8 {
        self.0 ^= self.0 << 13;
        self.0 ^= self.0 >> 7;
        self.0 ^= self.0 << 17;
        ((self.0 >> 32) % u64::from(bound)) as u8
    }

    fn flip(&mut self) -> bool {
        self.below(2) == 0
    }

    fn rarely<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        (self.below(4) == 0).then(|| make(self))
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[usize::from(self.below(choices.len() as u8))]
    }

    fn format(&mut self) -> ElementFormat {
        use NumberKind::*;
        use Packing::*;
        let packing = self.pick(&[Bits8, Bits16, Bits32, Bgra8, Rgb10A2, Rg11B10]);
        ElementFormat::new(packing, 1 + self.below(4), self.pick(&[Float, Unorm, Snorm, Uint, Sint]))
    }

    fn curve(&mut self) -> FogCurve {
        self.pick(&[FogCurve::Exp, FogCurve::Exp2, FogCurve::Linear])
    }

    fn compare(&mut self) -> Compare {
        self.pick(&[Compare::Never, Compare::Less, Compare::Equal, Compare::GreaterEqual, Compare::Always])
    }

    fn texture(&mut self, declared: Dimension, legacy: bool) -> TextureVariant {
        use Channel::*;
        use TextureClass::*;
        let mut texture = TextureVariant::default();
        texture.class = match declared {
            Dimension::Buffer => Buffer(self.format()),
            _ if legacy => self.pick(&[Filterable, Unfilterable, Depth, Shadow, Unbound]),
            _ => self.pick(&[Filterable, Unfilterable, Depth, Unbound]),
        };
        texture.dimension =
            self.rarely(|dice| dice.pick(&[Dimension::D2, Dimension::D3, Dimension::Cube, Dimension::D2Array]));
        texture.dimension = texture.dimension.filter(|_| legacy);
        texture.swizzle = self.rarely(|dice| [0; 4].map(|_| dice.pick(&[R, G, B, A, Zero, One])));
        [texture.decode_srgb, texture.normalized, texture.layered] = [0; 3].map(|_| self.flip());
        texture
    }

    fn sampler(&mut self) -> SamplerVariant {
        let mut sampler = SamplerVariant::default();
        [sampler.border, sampler.mirror_once] = [0; 2].map(|_| self.rarely(|dice| dice.below(8)).unwrap_or(0));
        [sampler.bias, sampler.linear_mag, sampler.linear_min, sampler.linear_mip] = [0; 4].map(|_| self.flip());
        sampler.compare = self.rarely(Self::compare);
        sampler.fetch4 = self.below(8) == 0;
        sampler
    }

    fn variant(&mut self, shader: &Shader, constants: ConstantLayout) -> Variant {
        let reflection = shader.reflection();
        let legacy = reflection.model.0 < 4;
        let mut variant = Variant::default();
        variant.constants = constants;
        variant.bounded_constants = self.flip();
        (variant.fast_math, variant.pixel.first_level_samplers) = (self.flip(), self.flip());
        variant.textures = reflection.textures.iter().map(|it| (it.slot, self.texture(it.dimension, legacy))).collect();
        variant.samplers = reflection.samplers.iter().map(|it| (it.slot, self.sampler())).collect();

        let vertex = &mut variant.vertex;
        for input in &reflection.inputs {
            let fetches =
                [Fetch::Attribute(self.format()), Fetch::Pulled(self.format(), self.below(3)), Fetch::Missing];
            vertex.inputs.push((input.register as u8, self.pick(&fetches)));
        }
        let cull = self.pick(&[Cull::None, Cull::Clockwise]);
        vertex.assembly = self.pick(&[
            Assembly::Native,
            Assembly::Points,
            Assembly::Sprites,
            Assembly::Wireframe(cull),
            Assembly::SpriteCorners(cull),
        ]);
        (vertex.half_pixel, vertex.depth_bias) = (self.flip(), self.flip());
        vertex.clip_planes = self.rarely(|dice| dice.below(64)).filter(|_| legacy).unwrap_or(0);

        let pixel = &mut variant.pixel;
        let outputs = [Output::Declared, Output::Unused, Output::As(Scalar::Sint), Output::Unorm, Output::Snorm];
        pixel.targets = pixel.targets.map(|_| self.pick(&outputs));
        let (first, second) = (Factor::InverseAlpha(1), Factor::Color(1));
        let sources =
            [DualSource::Native, DualSource::Factors(first, Factor::One), DualSource::Weighted(second, first)];
        pixel.dual_source = self.rarely(|dice| dice.pick(&sources)).unwrap_or_default();
        (pixel.alpha_test, pixel.alpha_bits) = (self.rarely(Self::compare), self.pick(&[0, 2, 8]));
        let curve = self.curve();
        pixel.fog = self.pick(&[Fog::Off, Fog::Vertex, Fog::TableZ(curve), Fog::TableW(curve)]);
        (pixel.flat_colors, pixel.projected) = (self.flip(), self.below(16));
        [pixel.clip_distances, pixel.cull_distances] = [0; 2].map(|_| self.rarely(|dice| dice.below(3)).unwrap_or(0));
        pixel.masked_samples = self.rarely(|dice| dice.below(16).into()).unwrap_or(0);
        (pixel.clamp_depth, pixel.drop_depth, pixel.depth_bias) = (self.below(4) == 0, self.flip(), self.flip());
        variant
    }

    fn fixed_vertex(&mut self) -> Shader {
        use CoordinateSource::*;
        let mut key = VertexKey::default();
        key.pretransformed = self.below(4) == 0;
        [key.normal, key.colors[0], key.colors[1], key.point_size] = [0; 4].map(|_| self.flip());
        [key.point_scale, key.normalize_normals, key.local_viewer] = [0; 3].map(|_| self.flip());
        let weights = Blend::Weights { count: self.below(4), index_scale: self.pick(&[None, Some(1), Some(255)]) };
        key.blend = self.pick(&[Blend::Off, Blend::Tween, weights]);
        let mut lighting = Lighting::default();
        [lighting.directional_lights, lighting.point_lights, lighting.spotlights] = [0; 3].map(|_| self.below(3));
        lighting.specular = self.flip();
        lighting.sources =
            [0; 4].map(|_| self.pick(&[ColorSource::Material, ColorSource::Color1, ColorSource::Color2]));
        key.lighting = self.flip().then_some(lighting);
        let curve = self.curve();
        key.fog = self.pick(&[VertexFog::Off, VertexFog::Specular, VertexFog::Depth(curve), VertexFog::Range(curve)]);
        for coordinates in &mut key.coordinates[..3] {
            let input = Input { index: self.below(8), components: 1 + self.below(4) };
            coordinates.source = self.pick(&[Absent, input, Normal, Position, Reflection, SphereMap]);
            (coordinates.transformed, coordinates.projected) = (self.below(5), self.flip());
        }
        key.passed[usize::from(self.below(14))] = self.below(4).into();
        Shader::fixed_vertex(&key)
    }

    fn fixed_pixel(&mut self) -> Shader {
        let mut key = PixelKey::default();
        key.specular = self.flip();
        for stage in &mut key.stages[..usize::from(self.below(5))] {
            [stage.color, stage.alpha] = [0; 2].map(|_| {
                Operation::new(self.below(27).into(), [0; 3].map(|_| u32::from(self.below(7) | self.below(4) << 4)))
            });
            (stage.to_temp, stage.projected) = (self.flip(), self.flip());
        }
        Shader::fixed_pixel(&key)
    }
}

/// The locations among an entry point's arguments or results, with their types.
fn varyings(translation: &Translation) -> Vec<(Binding, TypeInner)> {
    let (module, entry) = (&translation.module, &translation.module.entry_points[0]);
    let ports: Vec<_> = match (entry.stage, entry.function.result.as_ref().map(|it| &module.types[it.ty].inner)) {
        (naga::ShaderStage::Vertex, Some(TypeInner::Struct { members, .. })) => {
            members.iter().map(|member| (&member.binding, member.ty)).collect()
        }
        _ => entry.function.arguments.iter().map(|argument| (&argument.binding, argument.ty)).collect(),
    };
    let located = ports.into_iter().filter(|(binding, _)| matches!(binding, Some(Binding::Location { .. })));
    located.map(|(binding, ty)| (binding.clone().unwrap(), module.types[ty].inner.clone())).collect()
}

/// With `D3D_WGSL_OUT`, also writes the WGSL to that folder, for another compiler to check.
fn translate(name: &str, shader: &Shader, variant: &Variant) -> Translation {
    let translation = shader.translate(variant).unwrap_or_else(|error| panic!("{name}: {error}\n{variant:?}"));
    soundness::check(&translation).unwrap_or_else(|error| panic!("{name}: {error}\n{variant:?}"));
    assert!(translation.layout.block.is_sorted(), "{name}");
    if let Some(folder) = env::var_os("D3D_WGSL_OUT") {
        fs::write(PathBuf::from(folder).join(format!("{name}.wgsl")), translation.wgsl().unwrap()).unwrap();
    }
    translation
}

fn check_pair(dice: &mut Dice, name: &str, vertex: &Shader, pixel: &Shader) {
    let constants = dice.pick(&[ConstantLayout::Direct, ConstantLayout::Packed, ConstantLayout::PerInstance]);
    let pixel = translate(&format!("{name}-pixel"), pixel, &dice.variant(pixel, constants));
    let mut variant = dice.variant(vertex, constants);
    variant.vertex.linkage = Some(pixel.linkage.clone());
    let written = varyings(&translate(&format!("{name}-vertex"), vertex, &variant));
    assert!(written.len() <= 16, "{name}");
    for read in varyings(&pixel) {
        assert!(written.contains(&read), "{name}: no output matches {read:?}");
    }
}

#[test]
fn fixed_function_links_under_any_variant() {
    let mut dice = Dice(0x2545_f491_4f6c_dd1d);
    for round in 0..150 {
        let (vertex, pixel) = (dice.fixed_vertex(), dice.fixed_pixel());
        check_pair(&mut dice, &format!("fixed-{round}"), &vertex, &pixel);
    }
}

#[test]
fn bytecode_links_under_any_variant() {
    let shaders: Vec<_> = crate::shaders::all().iter().filter_map(|(_, bytes)| Shader::parse(bytes).ok()).collect();
    let mut dice = Dice(0x9e37_79b9_7f4a_7c15);
    let mut pairs = 0;
    for legacy in [true, false] {
        let of_stage = |stage| {
            shaders.iter().filter(move |it| it.reflection().stage == stage && (it.reflection().model.0 < 4) == legacy)
        };
        let count = of_stage(Stage::Vertex).count().max(of_stage(Stage::Pixel).count());
        for (vertex, pixel) in of_stage(Stage::Vertex).cycle().zip(of_stage(Stage::Pixel).cycle()).take(count) {
            check_pair(&mut dice, &format!("pair-{pairs}"), vertex, pixel);
            pairs += 1;
        }
    }
    assert!(pairs > 0);
}

#[test]
fn separately_translated_stages_fit_together() {
    let mut dice = Dice(7);
    for _ in 0..20 {
        let [vertex, pixel] = [dice.fixed_vertex(), dice.fixed_pixel()].map(|it| it.translate(&Variant::default()));
        let written = varyings(&vertex.unwrap());
        assert!(varyings(&pixel.unwrap()).iter().all(|read| written.contains(read)));
    }
}

#[test]
fn a_short_pixel_block_is_forwarded() {
    let forwarded = |stages: usize| {
        let mut key = PixelKey::default();
        // D3DTOP_ADD of D3DTA_CURRENT and D3DTA_CONSTANT: one register a stage.
        key.stages[..stages].iter_mut().for_each(|stage| stage.color = Operation::new(7, [1, 1, 6]));
        let mut variant = Variant::default();
        variant.constants = ConstantLayout::PerInstance;
        let layout = Shader::fixed_pixel(&key).translate(&variant).unwrap().layout;
        let registers = (27..).take(stages).map(|index| Constant::Register { slot: 3, index });
        assert_eq!(layout.block, registers.collect::<Vec<_>>());
        layout.forwarded
    };
    assert_eq!([0, 1, 4, 5].map(forwarded), [false, true, true, false]);
}

#[test]
fn a_counter_needs_a_location_of_its_own() {
    let translate = |counter, dual_source| {
        let mut variant = Variant::default();
        (variant.pixel.counter, variant.pixel.dual_source) = (Some(counter), dual_source);
        Shader::fixed_pixel(&PixelKey::default()).translate(&variant)
    };
    assert!(translate(1, DualSource::Off).is_ok());
    assert!(matches!(translate(0, DualSource::Off), Err(Error::Unsupported(_))));
    assert!(matches!(translate(1, DualSource::Native), Err(Error::Unsupported(_))));
}

#[test]
fn both_sources_of_a_blend_have_one_type() {
    let integers = Shader::parse(&crate::dxbc::assemble("ps_4_0; dcl_output o0.xyzw; mov o0.xyzw, l(1)")).unwrap();
    let mut variant = Variant::default();
    variant.pixel.dual_source = DualSource::Native;
    translate("one-source", &integers, &variant);
}
