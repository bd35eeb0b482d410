//! The shape of the code that the builder makes. The conformance tests check what it computes.

use super::{Builder, Kind, Level, Sample, Value, translate};
use crate::fixed::{Operation, PixelKey};
use crate::variant::TextureVariant;
use crate::{Shader, Variant};

/// The WGSL of a pixel shader of model 2 that has a coordinate in input 0, a colour in input 8, and one texture.
fn wgsl(variant: &Variant, body: impl Fn(&Builder)) -> String {
    let mut key = PixelKey::default();
    key.stages[0].color = Operation::new(2, [2; 3]);
    let mut reflection = Shader::fixed_pixel(&key).reflection().clone();
    reflection.model = (2, 0);
    let body = |b: &Builder| {
        body(b);
        Ok(())
    };
    translate(&reflection, variant, &body).unwrap().wgsl().unwrap()
}

fn sample(b: &Builder) {
    b.output(0).set(b.sample(Sample::new(0, 0, b.input(0).load())));
}

#[test]
fn straight_code_needs_no_variable_and_no_bit_cast() {
    let text = wgsl(&Variant::default(), |b| {
        let register = b.register("r", 0, Kind::Uint);
        register.store(0b0101, b.input(0).load().xy() * 2.0);
        register.store(0b1010, b.input(8).load().xy().lt(0.5));
        let [numbers, truths] = [0b0101, 0b1010].map(|mask| register.read(mask));
        b.output(0).set(truths.select(numbers, 0u32));
    });
    assert!(text.contains("select(") && !text.contains("var") && !text.contains("bitcast"), "{text}");
}

#[test]
fn only_a_factor_that_can_be_infinite_is_guarded() {
    let guards = |normalized, ieee_multiply, second: u32| {
        let textures = vec![(0, TextureVariant { normalized, ..TextureVariant::default() })];
        let text = wgsl(&Variant { textures, ieee_multiply, ..Variant::default() }, |b| {
            sample(b);
            b.output(0).set(b.output(0).load().xyz().legacy_mul(b.input(second).load().xyz()));
        });
        text.matches("clamp(").count()
    };
    assert_eq!(guards(false, false, 0), 2);
    assert_eq!(guards(true, false, 0), 1);
    assert_eq!(guards(false, false, 8), 1);
    assert_eq!(guards(true, false, 8), 0);
    assert_eq!(guards(false, true, 0), 0);
}

#[test]
fn under_fast_math_no_guard_compares_floats() {
    let text = wgsl(&Variant { fast_math: true, ..Variant::default() }, |b| {
        let [x, y] = [b.input(0).load().x(), b.input(0).load().y()];
        b.output(0).set(x.legacy_mul(y).legacy_mul(f32::INFINITY));
    });
    assert_eq!((text.matches(" & 2139095040u) == 0u").count(), text.matches(" == ").count()), (1, 1), "{text}");
}

#[test]
fn a_factor_is_clamped_once_for_all_its_products() {
    let text = wgsl(&Variant::default(), |b| {
        let (x, color) = (b.input(0).load().x(), b.input(8).load());
        b.output(0).set(x.legacy_mul(color) + (-x).legacy_mul(color.w()) + color.legacy_dot(x));
    });
    assert_eq!(text.matches("clamp(").count(), 1, "{text}");
}

#[test]
fn a_number_less_its_fraction_is_rounded_in_one_operation() {
    let calls = |sum: for<'a> fn(Value<'a>) -> Value<'a>| {
        let text = wgsl(&Variant::default(), |b| b.output(0).set(sum(b.input(0).load() * 3.0)));
        ["floor(", "ceil("].map(|name| text.contains(name))
    };
    assert_eq!(calls(|x| x.legacy_add(-x.fract())), [true, false]);
    assert_eq!(calls(|x| x.fract().legacy_add(-x)), [false, true]);
    assert_eq!(calls(|x| (-x).fract().legacy_add(x)), [false, true]);
    assert_eq!(calls(|x| x.legacy_add(x.fract())), [false, false]);
    assert_eq!(calls(|x| x.y().legacy_add(-x.x().fract())), [false, false]);
}

#[test]
fn only_a_comparison_at_level_zero_gets_the_sampler_that_stays_there() {
    let mut variant = Variant::default();
    variant.pixel.first_level_samplers = true;
    let pinned = |variant: &Variant, is_zero: bool| {
        let text = wgsl(variant, |b| {
            let (at, level) = (b.input(0).load(), if is_zero { Level::Zero } else { Level::Auto });
            b.output(0).set(b.sample(Sample { level, reference: Some(at), ..Sample::new(0, 0, at) }));
        });
        assert_ne!(text.contains("@binding(304)"), text.contains("@binding(288)"), "{text}");
        text.contains("@binding(304)")
    };
    assert_eq!(
        [pinned(&variant, true), pinned(&variant, false), pinned(&Variant::default(), true)],
        [true, false, false]
    );
}

#[test]
fn a_discard_waits_only_for_derivatives() {
    let discard = |b: &Builder| b.discard_if(b.input(8).load().lt(0.5));
    let is_deferred = |first: &dyn Fn(&Builder), second: &dyn Fn(&Builder)| {
        let text = wgsl(&Variant::default(), |b| [first, second].iter().for_each(|step| step(b)));
        assert_eq!(text.matches("discard;").count(), 1, "{text}");
        text.contains("discarded = true")
    };
    assert!(is_deferred(&discard, &sample));
    assert!(!is_deferred(&sample, &discard));
}

#[test]
fn a_long_chain_of_operations_does_not_nest_deeply() {
    let text =
        wgsl(&Variant::default(), |b| b.output(0).set((0..5000).fold(b.input(0).load(), |value, _| value.sin())));
    assert!(text.lines().all(|line| line.matches("sin(").count() <= 16));
    assert_eq!(text.matches("sin(").count(), 5000);
}
