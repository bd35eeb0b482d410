//! What Direct3D 9's 0 × infinity costs, in scalar operations. `--nocapture` shows the figures.

use d3d_shader_translate::naga::{self, BinaryOperator, Expression, Handle, MathFunction, Statement, TypeInner};
use d3d_shader_translate::reflection::Stage;
use d3d_shader_translate::variant::{ConstantLayout, TextureVariant};
use d3d_shader_translate::{Shader, Translation, Variant};

use crate::shaders;

/// Counts the operations of one function that a statement depends on.
struct Counter<'a> {
    module: &'a naga::Module,
    function: &'a naga::Function,
    info: &'a naga::valid::FunctionInfo,
    seen: Vec<bool>,
    operations: usize,
}

impl Counter<'_> {
    fn block(&mut self, block: &naga::Block) {
        for statement in block {
            match statement {
                Statement::If { condition, accept, reject } => {
                    self.expression(*condition);
                    self.block(accept);
                    self.block(reject);
                }
                Statement::Loop { body, .. } => self.block(body),
                Statement::Store { value, .. } | Statement::Return { value: Some(value) } => self.expression(*value),
                _ => {}
            }
        }
    }

    fn width(&self, handle: Handle<Expression>) -> usize {
        match *self.info[handle].ty.inner_with(&self.module.types) {
            TypeInner::Vector { size, .. } => size as usize,
            _ => 1,
        }
    }

    fn is_product(&self, handle: Handle<Expression>) -> bool {
        matches!(self.function.expressions[handle], Expression::Binary { op: BinaryOperator::Multiply, .. })
    }

    /// As on a GPU, moves, loads, signs and saturation are free, and a product and its sum are one operation.
    fn expression(&mut self, root: Handle<Expression>) {
        use BinaryOperator::{Add, Subtract};
        let mut pending = vec![root];
        while let Some(handle) = pending.pop() {
            if std::mem::replace(&mut self.seen[handle.index()], true) {
                continue;
            }
            let width = self.width(handle);
            let (cost, operands) = match self.function.expressions[handle] {
                Expression::Binary { op: Add | Subtract, left, right } => {
                    let fuses = |operand| self.is_product(operand) && self.info[operand].ref_count == 1;
                    (if fuses(left) || fuses(right) { 0 } else { width }, vec![left, right])
                }
                Expression::Binary { left, right, .. } => (width, vec![left, right]),
                Expression::Select { condition, accept, reject } => (width, vec![condition, accept, reject]),
                Expression::Math { fun, arg, arg1, arg2, .. } => {
                    let cost = match fun {
                        MathFunction::Abs | MathFunction::Saturate => 0,
                        MathFunction::Dot => self.width(arg),
                        _ => width,
                    };
                    (cost, [Some(arg), arg1, arg2].into_iter().flatten().collect())
                }
                Expression::ImageSample { coordinate, level, depth_ref, .. } => {
                    let levels = match level {
                        naga::SampleLevel::Exact(level) | naga::SampleLevel::Bias(level) => vec![level],
                        naga::SampleLevel::Gradient { x, y } => vec![x, y],
                        _ => vec![],
                    };
                    (1, levels.into_iter().chain([coordinate]).chain(depth_ref).collect())
                }
                Expression::As { expr, .. } | Expression::Derivative { expr, .. } => (width, vec![expr]),
                Expression::Relational { argument, .. } => (self.width(argument) - 1, vec![argument]),
                Expression::Compose { ref components, .. } => (0, components.clone()),
                Expression::Access { base, index } => (0, vec![base, index]),
                Expression::Unary { expr: operand, .. }
                | Expression::Bitcast { expr: operand, .. }
                | Expression::AccessIndex { base: operand, .. }
                | Expression::Swizzle { vector: operand, .. }
                | Expression::Splat { value: operand, .. }
                | Expression::Load { pointer: operand } => (0, vec![operand]),
                _ => (0, vec![]),
            };
            self.operations += cost;
            pending.extend(operands);
        }
    }
}

fn operations(Translation { module, info, .. }: &Translation) -> usize {
    let callees = module.functions.iter().map(|(handle, function)| (function, &info[handle]));
    let functions = callees.chain([(&module.entry_points[0].function, info.get_entry_point(0))]);
    let count = |(function, info): (&naga::Function, _)| {
        let mut counter =
            Counter { module, function, info, seen: vec![false; function.expressions.len()], operations: 0 };
        counter.block(&function.body);
        counter.operations
    };
    functions.map(count).sum()
}

/// What a device asks for on Metal, on Direct3D 12 and in a browser, with four floats in every vertex input.
fn device_variant(shader: &Shader, normalized: bool) -> Variant {
    let (mut variant, mut texture) = (Variant::default(), TextureVariant::default());
    texture.normalized = normalized;
    variant.textures = shader.reflection().textures.iter().map(|declared| (declared.slot, texture)).collect();
    variant.constants = ConstantLayout::Packed;
    variant.fast_math = true;
    variant.bounded_constants = true;
    variant.vertex.half_pixel = true;
    variant
}

/// The operations of all `shaders`, over those with `ieee_multiply`.
fn ratio(shaders: &[&Shader], variant: impl Fn(&Shader) -> Variant) -> f64 {
    let [guarded, plain] = [false, true].map(|ieee_multiply| {
        let count = |shader: &&Shader| {
            let mut variant = variant(shader);
            variant.ieee_multiply = ieee_multiply;
            operations(&shader.translate(&variant).unwrap())
        };
        shaders.iter().map(count).sum::<usize>()
    });
    guarded as f64 / plain as f64
}

#[test]
fn guards_add_at_most_a_quarter_to_what_a_device_runs() {
    let shaders: Vec<_> = shaders::all().iter().map(|(_, bytecode)| Shader::parse(bytecode).unwrap()).collect();
    let ratios = [Stage::Vertex, Stage::Pixel].map(|stage| {
        let is_wanted = |shader: &&Shader| shader.reflection().stage == stage && shader.reflection().model.0 < 4;
        let shaders: Vec<_> = shaders.iter().filter(is_wanted).collect();
        let device = ratio(&shaders, |shader| device_variant(shader, true));
        let floats = ratio(&shaders, |shader| device_variant(shader, false));
        let default = ratio(&shaders, |_| Variant::default());
        let count = shaders.len();
        println!("{stage:?}, {count} shaders: {device:.3}; with float textures {floats:.3}; by default {default:.3}");
        device
    });
    assert!(ratios.iter().all(|&ratio| ratio <= 1.25), "{ratios:?}");
}
