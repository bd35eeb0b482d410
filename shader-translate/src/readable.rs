//! Gives a translated module the names that the shader's source had, for people to read.

use std::collections::BTreeSet;
use std::fmt::Write;

use naga::{Binding, Expression, Function, Handle, Module, TypeInner};
use rustc_hash::FxHashMap;

use crate::layout::{self, ResourceKind};
use crate::linkage::{Semantic, Source};
use crate::reflection::{Base, Class, Element, Stage, Variable};
use crate::{Reflection, Translation, Variant, legacy};

/// The most numbers of a default value that the heading shows.
const LONGEST_DEFAULT: usize = 16;

/// For a module with direct constants. Names never change what the validator found.
pub(crate) fn name(translation: &mut Translation, reflection: &Reflection, variant: &Variant) {
    name_resources(translation, reflection);
    if reflection.stage != Stage::Geometry {
        name_varyings(translation, reflection, variant);
    }
    if !reflection.variables.is_empty() {
        let unnamed = name_constants(translation, reflection);
        translation.heading = heading(reflection, &unnamed);
    }
}

fn identifier(name: &str) -> String {
    let words = name.split(|character: char| !character.is_ascii_alphanumeric()).filter(|word| !word.is_empty());
    words.collect::<Vec<_>>().join("_")
}

fn name_resources(Translation { module, layout, .. }: &mut Translation, reflection: &Reflection) {
    let group = if reflection.stage == Stage::Pixel { layout::PIXEL_GROUP } else { layout::VERTEX_GROUP };
    for (_, global) in module.global_variables.iter_mut() {
        let binding = global.binding.filter(|binding| binding.group == group).map(|binding| binding.binding);
        let Some(resource) = layout.resources.iter().find(|resource| Some(resource.binding) == binding) else {
            continue;
        };
        let texture = reflection.textures.iter().find(|texture| texture.slot == resource.slot).map(|t| &t.name);
        let sampler = reflection.samplers.iter().find(|sampler| sampler.slot == resource.slot).map(|s| &s.name);
        let (name, suffix) = match resource.kind {
            // Up to shader model 3, one name stands for a sampler and its texture.
            ResourceKind::Texture(..) if reflection.model.0 < 4 => (texture, "_texture"),
            ResourceKind::Texture(..) | ResourceKind::Buffer => (texture, ""),
            ResourceKind::DepthTexture(_) => (texture, "_depth"),
            ResourceKind::Sampler | ResourceKind::ComparisonSampler => (sampler, ""),
            ResourceKind::NearestSampler => (sampler, "_nearest"),
            ResourceKind::FirstLevelSampler => (sampler, "_first_level"),
        };
        if let Some(Some(name)) = name {
            global.name = Some(identifier(name) + suffix);
        }
    }
}

/// The semantics of the elements that `holds` accepts, such as `texcoord1`.
fn semantics(elements: &[Element], holds: impl Fn(&Element) -> bool) -> Option<String> {
    let names = elements.iter().filter(|element| holds(element)).map(|element| match element.semantic_index {
        0 => element.semantic.to_lowercase(),
        index => format!("{}{index}", element.semantic.to_lowercase()),
    });
    Some(identifier(&names.collect::<Vec<_>>().join("_"))).filter(|name| !name.is_empty())
}

fn location(binding: &Option<Binding>) -> Option<u32> {
    match binding {
        Some(Binding::Location { location, .. }) => Some(*location),
        _ => None,
    }
}

fn name_varyings(Translation { module, linkage, .. }: &mut Translation, reflection: &Reflection, variant: &Variant) {
    let is_vertex = reflection.stage == Stage::Vertex;
    let linkage = if is_vertex { variant.vertex.linkage.as_ref() } else { Some(&*linkage) };
    let is_at = |element: &Element, location: u32| match linkage {
        Some(linkage) => {
            let varyings = linkage.varyings.iter().filter(|varying| u32::from(varying.location) == location);
            varyings.flat_map(|varying| varying.lanes).flatten().any(|source| match source {
                Source::Semantic(semantic, _) => semantic == Semantic::of(element),
                Source::Register(register, _) => u32::from(register) == element.register,
                _ => false,
            })
        }
        None if reflection.model.0 < 4 => Semantic::of(element).default_location().map(u32::from) == Some(location),
        None => element.register == location,
    };
    let Module { entry_points, types, .. } = module;
    for function in entry_points.iter_mut().map(|entry| &mut entry.function) {
        for argument in &mut function.arguments {
            let Some(at) = location(&argument.binding) else { continue };
            let holds = |element: &Element| if is_vertex { element.register == at } else { is_at(element, at) };
            argument.name = semantics(&reflection.inputs, holds).or(argument.name.take());
        }
        let Some(result) = function.result.as_ref().filter(|_| is_vertex) else { continue };
        let mut ty = types[result.ty].clone();
        if let TypeInner::Struct { members, .. } = &mut ty.inner {
            for member in members {
                let name = location(&member.binding).and_then(|at| semantics(&reflection.outputs, |e| is_at(e, at)));
                member.name = name.or(member.name.take());
            }
        }
        if types.get(&ty).is_none() {
            types.replace(result.ty, ty);
        }
    }
}

/// Gives each read of a register a `let` with its variable's name. Returns the registers that have none.
fn name_constants(translation: &mut Translation, reflection: &Reflection) -> BTreeSet<(u8, u32)> {
    let Translation { module, layout, .. } = translation;
    let slot_of = |global: &naga::GlobalVariable| {
        let binding = global.binding.filter(|binding| binding.group == layout::CONSTANT_GROUP)?.binding;
        let slot = layout.uniforms.iter().find(|uniform| uniform.binding == binding)?.slot;
        (reflection.model.0 >= 4 || slot < legacy::STATE_SLOT).then_some(slot)
    };
    let slots: FxHashMap<_, _> =
        module.global_variables.iter().filter_map(|(handle, global)| Some((handle, slot_of(global)?))).collect();
    let (mut names, mut unnamed) = (FxHashMap::default(), BTreeSet::new());
    let entries = module.entry_points.iter_mut().map(|entry| &mut entry.function);
    for function in module.functions.iter_mut().map(|(_, function)| function).chain(entries) {
        let reads = function.expressions.iter().filter_map(|(handle, _)| Some((handle, read(function, handle)?)));
        for (handle, (global, register)) in reads.collect::<Vec<_>>() {
            let Some(&slot) = slots.get(&global) else { continue };
            match names.entry((slot, register)).or_insert_with(|| register_name(reflection, slot, register)) {
                Some(name) => drop(function.named_expressions.insert(handle, name.clone())),
                None => drop(unnamed.insert((slot, register))),
            }
        }
    }
    unnamed
}

/// The array and the fixed index that an expression loads from.
fn read(function: &Function, handle: Handle<Expression>) -> Option<(Handle<naga::GlobalVariable>, u32)> {
    let Expression::Load { pointer } = function.expressions[handle] else { return None };
    let Expression::AccessIndex { base, index } = function.expressions[pointer] else { return None };
    let Expression::GlobalVariable(global) = function.expressions[base] else { return None };
    Some((global, index))
}

fn registers(variable: &Variable) -> std::ops::RangeInclusive<u32> {
    variable.offset / 16..=variable.offset.saturating_add(variable.size.max(1) - 1) / 16
}

fn register_name(reflection: &Reflection, slot: u8, register: u32) -> Option<String> {
    let inside = reflection.variables.iter().filter(|v| v.slot == slot && registers(v).contains(&register));
    let names = inside.take(4).map(|variable| match registers(variable).into_inner() {
        (first, last) if first == last => variable.name.clone(),
        (first, _) => format!("{}_{}", variable.name, register - first),
    });
    Some(identifier(&names.collect::<Vec<_>>().join("_"))).filter(|name| !name.is_empty())
}

/// The constant table, as comments.
fn heading(reflection: &Reflection, unnamed: &BTreeSet<(u8, u32)>) -> String {
    let buffer = |slot: u8| match ["c", "i", "b"].get(usize::from(slot)) {
        Some(name) if reflection.model.0 < 4 => (*name).to_owned(),
        _ => format!("cb{slot}"),
    };
    let mut variables: Vec<_> = reflection.variables.iter().collect();
    variables.sort_by_key(|variable| (variable.slot, variable.offset));
    let mut text = String::new();
    for variable in variables {
        let place = match (registers(variable).into_inner(), variable.offset % 16 / 4) {
            ((first, last), _) if first != last => format!("[{first}..={last}]"),
            ((first, _), 0) => format!("[{first}]"),
            ((first, _), lane) => format!("[{first}].{}", ['x', 'y', 'z', 'w'][lane as usize]),
        };
        let (place, declaration) = (buffer(variable.slot) + &place, variable.ty.declare(&variable.name));
        _ = writeln!(text, "// {place:<14}{declaration}{}", default(variable, reflection).unwrap_or_default());
    }
    for (slot, register) in unnamed {
        _ = writeln!(text, "// {:<14}has no name in the bytecode", format!("{}[{register}]", buffer(*slot)));
    }
    text.replace(['\u{2028}', '\u{2029}'], " ")
}

/// A scalar's or vector's numbers, or the registers of a larger variable.
fn default(variable: &Variable, reflection: &Reflection) -> Option<String> {
    let words = variable.default.as_ref().filter(|words| words.iter().any(|word| *word != 0))?;
    let is_float = match reflection.model.0 {
        ..4 => variable.slot == legacy::FLOAT_SLOT,
        _ => matches!(variable.ty.base, Base::Float | Base::Void),
    };
    let is_short = matches!(variable.ty.class, Class::Scalar | Class::Vector) && words.len() <= 4;
    let words = &words[..words.len().min(if is_short { variable.ty.numbers() as usize } else { usize::MAX })];
    let number =
        |word: &u32| if is_float { format!("{:?}", f32::from_bits(*word)) } else { word.cast_signed().to_string() };
    let numbers: Vec<_> = words.iter().take(LONGEST_DEFAULT).map(number).collect();
    Some(format!(" = {}{}", numbers.join(", "), if words.len() > LONGEST_DEFAULT { ", ..." } else { "" }))
}
