//! The entry point's arguments and results, and the last steps to a valid module.

use naga::valid::{Capabilities, ValidationFlags, Validator};
use naga::{Binding, Block, BuiltIn, Expression, Handle, ShaderStage, Span, Statement, TypeInner};
use rustc_hash::FxHashSet;

use super::code::{Facts, Id};
use super::flow::Construct;
use super::{Builder, Kind, Value};
use crate::layout::Layout;
use crate::reflection::Interpolation;
use crate::translation::with_stack_for;
use crate::{Error, Linkage, Translation};

/// One result of the entry point.
pub(super) struct Member {
    name: String,
    binding: Binding,
    ty: Handle<naga::Type>,
    value: Id,
}

impl Member {
    /// Whether another result can have this location beside it.
    pub fn leaves_free(&self, other: u32) -> bool {
        !matches!(self.binding, Binding::Location { location, blend_src, .. } if location == other || blend_src.is_some())
    }
}

/// A location, with an interpolation if it is a varying's.
pub(super) fn location(location: u32, interpolation: Option<Interpolation>) -> Binding {
    use naga::Interpolation::{Flat, Linear, Perspective};
    use naga::Sampling::{Center, Centroid, Sample};
    let (interpolation, sampling) = interpolation
        .map(|interpolation| match interpolation {
            Interpolation::Perspective => (Perspective, Some(Center)),
            Interpolation::PerspectiveCentroid => (Perspective, Some(Centroid)),
            Interpolation::PerspectiveSample => (Perspective, Some(Sample)),
            Interpolation::Linear => (Linear, Some(Center)),
            Interpolation::LinearCentroid => (Linear, Some(Centroid)),
            Interpolation::LinearSample => (Linear, Some(Sample)),
            // The first vertex is the default, and GLSL has no way to say it.
            Interpolation::Flat => (Flat, None),
        })
        .unzip();
    Binding::Location { location, interpolation, sampling: sampling.flatten(), blend_src: None, per_primitive: false }
}

impl<'a> Builder<'a> {
    /// The entry point's argument with this binding, added on first use.
    pub(super) fn argument(&'a self, name: &str, binding: Binding, kind: Kind, width: u8) -> Value<'a> {
        let mut code = self.code.borrow_mut();
        let known = code.arguments.iter().find(|(known, _)| *known == binding).map(|(_, id)| *id);
        let id = known.unwrap_or_else(|| {
            let ty = code.value_type(kind, width);
            let arguments = &mut code.body.function.arguments;
            let index = arguments.len() as u32;
            arguments.push(naga::FunctionArgument { name: Some(name.into()), ty, binding: Some(binding.clone()) });
            let id = code.append(Expression::FunctionArgument(index), Facts::new(kind, width));
            code.arguments.push((binding, id));
            id
        });
        let facts = code.facts(id);
        self.wrap(id, facts.kind, facts.width)
    }

    /// A built-in argument. Only the entry point has them.
    pub fn built_in(&'a self, built_in: BuiltIn) -> Value<'a> {
        let (name, kind, width) = match built_in {
            BuiltIn::Position { .. } => ("position", Kind::Float, 4),
            BuiltIn::FrontFacing => ("front_facing", Kind::Bool, 1),
            BuiltIn::VertexIndex => ("vertex_index", Kind::Uint, 1),
            BuiltIn::InstanceIndex => ("instance_index", Kind::Uint, 1),
            BuiltIn::GlobalInvocationId | BuiltIn::LocalInvocationId => ("invocation", Kind::Uint, 3),
            BuiltIn::WorkGroupId | BuiltIn::NumWorkGroups => ("group", Kind::Uint, 3),
            _ => ("index", Kind::Uint, 1),
        };
        self.argument(name, Binding::BuiltIn(built_in), kind, width)
    }

    pub(super) fn member(&self, name: String, binding: Binding, value: Value) -> Member {
        let id = value.id();
        Member { name, binding, ty: self.code.borrow_mut().value_type(value.kind, value.width), value: id }
    }

    pub(super) fn clip_distance_member(&self, distances: &[Value]) -> Member {
        let components = distances.iter().map(|distance| distance.id()).collect();
        let mut code = self.code.borrow_mut();
        let ty = code.array_type(Kind::Float, 1, distances.len() as u32);
        let value = code.append(Expression::Compose { ty, components }, Facts::none());
        Member { name: "clip".into(), binding: Binding::BuiltIn(BuiltIn::ClipDistances), ty, value }
    }

    /// Ends the entry point.
    pub(super) fn return_members(&self, members: Vec<Member>) {
        self.settle_discards();
        if members.is_empty() {
            return;
        }
        let mut code = self.code.borrow_mut();
        let components = members.iter().map(|member| member.value).collect();
        let (mut end, mut widest) = (0u32, 4);
        let members = members.into_iter().map(|Member { name, binding, ty, .. }| {
            let (size, alignment) = match code.module.types[ty].inner {
                TypeInner::Vector { size, .. } => (4 * size as u32, 4 * (size as u32).next_power_of_two()),
                TypeInner::Array { size: naga::ArraySize::Constant(length), .. } => (4 * length.get(), 4),
                _ => (4, 4),
            };
            let offset = end.next_multiple_of(alignment);
            (end, widest) = (offset + size, widest.max(alignment));
            naga::StructMember { name: Some(name), ty, binding: Some(binding), offset }
        });
        let members = members.collect();
        let ty = code.add_type(Some("Output"), TypeInner::Struct { members, span: end.next_multiple_of(widest) });
        let value = code.append(Expression::Compose { ty, components }, Facts::none());
        code.body.function.result = Some(naga::FunctionResult { ty, binding: None });
        code.push(Statement::Return { value: Some(value) });
    }

    /// Puts what `build` makes at the start of the function. It may use no earlier value and no register.
    pub(super) fn prepend(&self, build: impl FnOnce()) {
        self.code.borrow_mut().open(Construct::Function);
        build();
        let mut code = self.code.borrow_mut();
        if let (Some(first), Some(frame)) = (code.close(), code.body.frames.last_mut()) {
            frame.block.splice(0..0, first.block);
        }
    }

    /// A discarded pixel must go on serving its neighbours' derivatives, but native back ends end it at once. So
    /// where a derivative may follow, discards only set a flag, and the flag discards at the end.
    fn settle_discards(&self) {
        let code = &mut *self.code.borrow_mut();
        if !code.derivative_after_discard {
            return;
        }
        let ty = code.value_type(Kind::Bool, 1);
        let flag = code.add_global("discarded".into(), naga::AddressSpace::Private, None, ty);
        let defer = |block: &mut Block, pointer, value| {
            visit_blocks(block, &mut |block| {
                let kills = block.iter_mut().filter(|statement| matches!(statement, Statement::Kill));
                kills.for_each(|kill| *kill = Statement::Store { pointer, value });
            });
        };
        let truth = Expression::Literal(naga::Literal::Bool(true));
        for (_, function) in code.module.functions.iter_mut() {
            let pointer = function.expressions.append(Expression::GlobalVariable(flag), Span::UNDEFINED);
            defer(&mut function.body, pointer, function.expressions.append(truth.clone(), Span::UNDEFINED));
        }
        let (pointer, value) = (code.global(flag), code.append(truth, Facts::none()));
        code.body.frames.iter_mut().for_each(|frame| defer(&mut frame.block, pointer, value));
        let condition = code.append(Expression::Load { pointer }, Facts::none());
        code.push(Statement::If { condition, accept: Block::from_vec(vec![Statement::Kill]), reject: Block::new() });
    }

    /// Closes the entry point and validates the module. `workgroup_size` is for a compute stage.
    pub fn finish(&self, stage: ShaderStage, workgroup_size: u32, linkage: Linkage) -> Result<Translation, Error> {
        let mut layout = Layout { resources: self.finish_resources(), ..Layout::default() };
        self.finish_constants(&mut layout)?;
        let mut function = self.take_function();
        let mut code = self.code.borrow_mut();
        if let Some(error) = code.error.take() {
            return Err(error);
        }
        let mut module = std::mem::take(&mut code.module);
        let unread = self.unread_variables();
        if !unread.is_empty() {
            let callees = module.functions.iter_mut().map(|(_, function)| function);
            callees.chain([&mut function]).for_each(|function| drop_stores(function, &unread));
        }
        module.entry_points.push(naga::EntryPoint {
            name: "main".into(),
            stage,
            early_depth_test: None,
            workgroup_size: if stage == ShaderStage::Compute { [workgroup_size, 1, 1] } else { [0; 3] },
            workgroup_size_overrides: None,
            function: naga::Function { name: Some("main".into()), ..function },
            mesh_info: None,
            task_payload: None,
            incoming_ray_payload: None,
        });
        let capabilities = Capabilities::default()
            | Capabilities::LINEAR_INTERPOLATION
            | Capabilities::CLIP_DISTANCES
            | Capabilities::DUAL_SOURCE_BLENDING
            | Capabilities::PRIMITIVE_INDEX;
        let validate = || {
            Validator::new(ValidationFlags::all(), capabilities).validate(&module).map_err(|error| {
                let first: &dyn std::error::Error = error.as_inner();
                let causes = std::iter::successors(Some(first), |error| error.source());
                Error::Internal(causes.map(ToString::to_string).collect::<Vec<_>>().join(": "))
            })
        };
        let info = with_stack_for(code.nesting, validate)?;
        Ok(Translation { module, info, layout, linkage, nesting: code.nesting, heading: String::new() })
    }
}

fn visit_blocks(block: &mut Block, visit: &mut impl FnMut(&mut Block)) {
    visit(block);
    for statement in block.iter_mut() {
        match statement {
            Statement::If { accept, reject, .. } => {
                visit_blocks(accept, visit);
                visit_blocks(reject, visit);
            }
            Statement::Loop { body, .. } => visit_blocks(body, visit),
            Statement::Switch { cases, .. } => cases.iter_mut().for_each(|case| visit_blocks(&mut case.body, visit)),
            _ => {}
        }
    }
}

/// Removes the stores to `variables`.
fn drop_stores(function: &mut naga::Function, variables: &FxHashSet<Handle<naga::GlobalVariable>>) {
    let expressions = &function.expressions;
    let is_dead = |statement: &Statement| {
        let Statement::Store { mut pointer, .. } = *statement else { return false };
        if let Expression::AccessIndex { base, .. } = expressions[pointer] {
            pointer = base;
        }
        matches!(expressions[pointer], Expression::GlobalVariable(variable) if variables.contains(&variable))
    };
    visit_blocks(&mut function.body, &mut |block| {
        if block.iter().any(is_dead) {
            let statements = std::mem::take(block).span_into_iter().map(|(statement, _)| statement);
            *block = Block::from_vec(statements.filter(|statement| !is_dead(statement)).collect());
        }
    });
}
