//! Handles and descriptions.

use d3d_wgpu::{HResult, Result};
use d3dx::effect::{Annotated, Effect, Parameter, ParameterDesc, Pass, Technique};
use d3dx::shader::{Class, Key};

use super::{State, This};
use crate::com::Out;
use crate::d3d9::{INVALID_CALL, invalid};
use crate::d3dx::shader::handles::{HandleOrName, Handles, Strings};

/// The handles of an effect.
#[derive(Default)]
pub(super) struct Names {
    parameters: Handles,
    pub techniques: Handles,
    passes: Handles,
    /// What the handles of passes number, in rising order.
    pass_list: Vec<Pass>,
    strings: Strings,
}

impl Names {
    pub fn new(effect: &Effect) -> Result<Self> {
        let mut names = Self::default();
        // Each waits with what its path has before its name.
        let mut pending: Vec<_> = effect.parameters(None).map(|parameter| (parameter, String::new())).collect();
        let annotations = |object, path: String| effect.annotations(object).map(move |at| (at, format!("{path}@")));
        for technique in effect.techniques() {
            names.techniques.add(technique.0, effect.technique_name(technique).unwrap_or_default());
            pending.extend(annotations(Annotated::Technique(technique), String::new()));
            for pass in effect.passes(technique) {
                names.passes.add(names.pass_list.len() as u32, "");
                names.pass_list.push(pass);
                pending.extend(annotations(Annotated::Pass(pass), String::new()));
            }
        }
        while let Some((parameter, before)) = pending.pop() {
            let ParameterDesc { name, .. } = effect.get_parameter_desc(parameter)?;
            let mut path = if before.ends_with(']') { before } else { before + name };
            path.truncate(path.floor_char_boundary(Handles::LONGEST_PATH + 4));
            names.parameters.add(parameter.0, &path);
            pending.extend(annotations(Annotated::Parameter(parameter), path.clone()));
            pending.extend(effect.parameters(Some(parameter)).map(|member| (member, format!("{path}."))));
            let element = |at| Some((effect.get_parameter_element(parameter, at)?, format!("{path}[{at}]")));
            pending.extend((0..).map_while(element));
        }
        Ok(names)
    }

    #[inline]
    pub fn parameter(&self, effect: &Effect, handle: HandleOrName) -> Result<Parameter> {
        match self.parameters.number(handle) {
            Some(number) => Ok(Parameter(number)),
            None => handle.name()?.as_str().resolve(effect),
        }
    }

    pub fn technique(&self, effect: &Effect, handle: HandleOrName) -> Result<Technique> {
        self.techniques.number(handle).map_or_else(|| handle.name()?.as_str().resolve(effect), |at| Ok(Technique(at)))
    }

    /// Null stands for the current technique.
    pub fn technique_or_current(&self, effect: &Effect, handle: HandleOrName) -> Result<Technique> {
        if handle.is_null() { effect.get_current_technique().resolve(effect) } else { self.technique(effect, handle) }
    }

    fn pass(&self, handle: HandleOrName) -> Option<Pass> {
        self.passes.number(handle).map(|number| self.pass_list[number as usize])
    }

    fn annotated(&self, effect: &Effect, handle: HandleOrName) -> Option<Annotated> {
        let own_technique = self.techniques.number(handle).map(|number| Annotated::Technique(Technique(number)));
        (own_technique.or(self.pass(handle).map(Annotated::Pass)))
            .or_else(|| self.parameter(effect, handle).ok().map(Annotated::Parameter))
            .or_else(|| self.technique(effect, handle).ok().map(Annotated::Technique))
    }
}

/// `D3DXEFFECT_DESC`, `D3DXTECHNIQUE_DESC` and `D3DXPARAMETER_DESC`: strings, then numbers.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Desc<const STRINGS: usize, const NUMBERS: usize>([usize; STRINGS], [u32; NUMBERS]);

/// `D3DXPASS_DESC`.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct PassDesc {
    name: usize,
    annotations: u32,
    functions: [usize; 2],
}

pub(super) fn get_desc(this: &This, desc: Out<Desc<1, 3>>) -> Result<()> {
    let counts = this.with(|State { effect, .. }| [effect.parameters(None).len(), effect.techniques().len(), 0]);
    desc.set(Desc([this.names.strings.address("D3DX Effect Compiler")], counts.map(|count| count as u32)))
}

/// The size that `SetValue` and `GetValue` need.
pub(super) fn bytes(desc: &ParameterDesc) -> u32 {
    match desc.class {
        Class::Object if desc.base.is_sampler() => 0,
        Class::Object => desc.length * size_of::<usize>() as u32,
        _ => desc.length * 4,
    }
}

pub(super) fn get_parameter_desc(this: &This, parameter: HandleOrName, out: Out<Desc<2, 9>>) -> Result<()> {
    this.at(parameter, |effect, parameter| {
        let desc @ ParameterDesc { class, base, rows, columns, elements, struct_members, .. } =
            effect.get_parameter_desc(parameter)?;
        let annotations = effect.annotations(Annotated::Parameter(parameter)).len() as u32;
        let flags = u32::from(desc.shared) | u32::from(desc.literal) << 1 | u32::from(desc.annotation) << 2;
        out.set(Desc(
            [Some(desc.name), desc.semantic].map(|text| this.names.strings.address(text)),
            [class as u32, base as u32, rows, columns, elements, annotations, struct_members, flags, bytes(&desc)],
        ))
    })
}

pub(super) fn get_technique_desc(this: &This, technique: HandleOrName, desc: Out<Desc<1, 2>>) -> Result<()> {
    this.with(|State { effect, .. }| {
        let technique = this.names.technique_or_current(effect, technique)?;
        let counts = [effect.passes(technique).len(), effect.annotations(Annotated::Technique(technique)).len()];
        desc.set(Desc(
            [this.names.strings.address(effect.technique_name(technique).unwrap_or_default())],
            counts.map(|count| count as u32),
        ))
    })
}

pub(super) fn get_pass_desc(this: &This, pass: HandleOrName, desc: Out<PassDesc>) -> Result<()> {
    let pass = this.names.pass(pass).ok_or_else(|| invalid("the handle is not that of a pass"))?;
    this.with(|State { effect, .. }| {
        let found = effect.pass_functions(pass);
        let shown = found.as_ref().ok().filter(|_| this.is_cloneable).copied().unwrap_or_default();
        desc.set(PassDesc {
            name: this.names.strings.address(effect.pass_name(pass).unwrap_or_default()),
            annotations: effect.annotations(Annotated::Pass(pass)).len() as u32,
            functions: shown.map(|function| function.map_or(0, |bytes| bytes.as_ptr().expose_provenance())),
        })?;
        found.map(drop)
    })
}

/// Only an effect's compiler knows its functions.
pub(super) fn get_function_desc(_: &This, _function: usize, _desc: usize) -> HResult {
    INVALID_CALL
}

pub(super) fn get_function(_: &This, _index_or_name: usize) -> usize {
    0
}

/// Null stands for the effect itself.
fn child(
    this: &This,
    parent: HandleOrName,
    find: impl FnOnce(&Effect, Option<Parameter>) -> Option<Parameter>,
) -> usize {
    let found = this.with(|State { effect, .. }| {
        find(effect, (!parent.is_null()).then(|| this.names.parameter(effect, parent)).transpose().ok()?)
    });
    this.names.parameters.handle(found.map(|parameter| parameter.0))
}

pub(super) fn get_parameter(this: &This, parent: HandleOrName, index: u32) -> usize {
    child(this, parent, |effect, parent| effect.parameters(parent).nth(index as usize))
}

pub(super) fn get_parameter_by_name(this: &This, parent: HandleOrName, name: HandleOrName) -> usize {
    child(this, parent, |effect, parent| name.name().map_or(parent, |name| effect.get_parameter_by_name(parent, &name)))
}

pub(super) fn get_parameter_by_semantic(this: &This, parent: HandleOrName, semantic: HandleOrName) -> usize {
    child(this, parent, |effect, parent| effect.get_parameter_by_semantic(parent, &semantic.name().unwrap_or_default()))
}

pub(super) fn get_parameter_element(this: &This, array: HandleOrName, index: u32) -> usize {
    child(this, array, |effect, array| effect.get_parameter_element(array?, index))
}

pub(super) fn get_technique(this: &This, index: u32) -> usize {
    this.names.techniques.handle(Some(index))
}

pub(super) fn get_technique_by_name(this: &This, name: HandleOrName) -> usize {
    let found = this.with(|state| this.names.technique(&state.effect, name));
    this.names.techniques.handle(found.ok().map(|technique| technique.0))
}

fn pass_of(this: &This, technique: HandleOrName, is_it: impl Fn(&Effect, Pass) -> bool) -> usize {
    let found = this.with(|State { effect, .. }| {
        effect.passes(this.names.technique(effect, technique).ok()?).find(|pass| is_it(effect, *pass))
    });
    let key = |Pass(technique, number): &Pass| (technique.0, *number);
    let position = found.and_then(|pass| this.names.pass_list.binary_search_by_key(&key(&pass), key).ok());
    this.names.passes.handle(position.map(|position| position as u32))
}

pub(super) fn get_pass(this: &This, technique: HandleOrName, index: u32) -> usize {
    pass_of(this, technique, |_, pass| pass.1 == index)
}

pub(super) fn get_pass_by_name(this: &This, technique: HandleOrName, name: HandleOrName) -> usize {
    name.name().map_or(0, |name| pass_of(this, technique, |effect, pass| effect.pass_name(pass) == Some(&name)))
}

fn annotation(this: &This, object: HandleOrName, find: impl FnOnce(&Effect, Annotated) -> Option<Parameter>) -> usize {
    let found = this.with(|State { effect, .. }| find(effect, this.names.annotated(effect, object)?));
    this.names.parameters.handle(found.map(|annotation| annotation.0))
}

pub(super) fn get_annotation(this: &This, object: HandleOrName, index: u32) -> usize {
    annotation(this, object, |effect, object| effect.annotations(object).nth(index as usize))
}

pub(super) fn get_annotation_by_name(this: &This, object: HandleOrName, name: HandleOrName) -> usize {
    annotation(this, object, |effect, object| effect.get_annotation_by_name(object, &name.name().ok()?))
}
