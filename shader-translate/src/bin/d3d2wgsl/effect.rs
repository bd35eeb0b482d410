//! Takes an fx_2_0 effect apart into its shaders, and a document with everything else.

use std::collections::BTreeMap;

use d3d_shader_translate::effect::{Assignment, Effect, Operand, Parameter, Pass, Target, Value};
use d3d_shader_translate::preshader::Preshader;
use d3d_shader_translate::reflection::{Base, Stage, Type};
use serde_json::{Value as Json, json};

use crate::contents::{Blob, Contents};

/// A parameter and an element of it.
type Element = (usize, usize);

pub fn contents(effect: &Effect) -> Contents {
    let mut parts = Parts { effect, blobs: Vec::new(), written: BTreeMap::new() };
    let mut techniques = Vec::new();
    for (number, technique) in effect.techniques.iter().enumerate() {
        let name = technique.name.clone().unwrap_or_else(|| number.to_string());
        let passes: Vec<_> = technique.passes.iter().enumerate().map(|pass| parts.pass(&name, pass)).collect();
        let annotations = parts.annotations(&technique.annotations);
        techniques.push(json!({ "name": technique.name, "annotations": annotations, "passes": passes }));
    }
    let parameters: Vec<_> = effect.parameters.iter().enumerate().map(|(at, p)| parts.parameter(at, p)).collect();
    let document = json!({ "parameters": parameters, "techniques": techniques });
    Contents { blobs: parts.blobs, document: Some(document), note: None }
}

struct Parts<'a> {
    effect: &'a Effect,
    blobs: Vec<Blob>,
    /// The labels of the parameters' shaders that have one so far.
    written: BTreeMap<Element, String>,
}

impl<'a> Parts<'a> {
    /// Adds a shader, and returns its label, by which the document refers to it.
    fn add(&mut self, stem: &str, stage: &str, bytecode: &[u8], partner: Option<&[u8]>) -> String {
        let stem = stem.replace(|character: char| !character.is_alphanumeric() && !"._-".contains(character), "_");
        let mut label = format!("{stem}.{stage}");
        if self.blobs.iter().any(|blob| blob.label.as_ref() == Some(&label)) {
            label = format!("{stem}-{}.{stage}", self.blobs.len());
        }
        self.blobs.push(Blob {
            label: Some(label.clone()),
            bytecode: bytecode.into(),
            partner: partner.map(Vec::from),
        });
        label
    }

    /// The shader that an operand always stands for, and the parameter that holds it, if one does.
    fn fixed_shader(&self, operand: &'a Operand) -> Option<(&'a [u8], Option<Element>)> {
        let (value, element) = match operand {
            Operand::Value(value) => (value, None),
            Operand::Parameter(path) => {
                self.effect.resolve(path).map(|element| (&self.effect.parameters[element.0].value, Some(element)))?
            }
            _ => return None,
        };
        let Value::Shaders(shaders) = value else { return None };
        Some((shaders.get(element.map_or(0, |(_, index)| index))?.as_deref()?, element))
    }

    fn pass(&mut self, technique: &str, (number, pass): (usize, &'a Pass)) -> Json {
        let stem = format!("{technique}.{}", pass.name.clone().unwrap_or_else(|| number.to_string()));
        let last = |stage| pass.assignments.iter().rfind(|set| set.state.target == Target::Shader(stage));
        let pixel = last(Stage::Pixel).and_then(|set| self.fixed_shader(&set.operand)).map(|(bytecode, _)| bytecode);
        let mut document = json!({ "name": pass.name, "annotations": self.annotations(&pass.annotations) });
        for (stage, key, suffix, partner) in
            [(Stage::Vertex, "vertex_shader", "vs", pixel), (Stage::Pixel, "pixel_shader", "ps", None)]
        {
            let Some(assignment) = last(stage) else { continue };
            document[key] = match (self.fixed_shader(&assignment.operand), &assignment.operand) {
                (Some((bytecode, element)), _) => {
                    let label = self.add(&stem, suffix, bytecode, partner);
                    self.written.extend(element.map(|element| (element, label.clone())));
                    label.into()
                }
                (None, Operand::Selection { array, index }) => json!({ "array": array, "index": expression(index) }),
                _ => Json::Null,
            };
        }
        let states = pass.assignments.iter().filter(|set| !matches!(set.state.target, Target::Shader(_)));
        document["states"] = states.map(|assignment| self.assignment(assignment, true)).collect();
        document
    }

    fn assignment(&self, Assignment { state, index, ty, operand, .. }: &Assignment, in_pass: bool) -> Json {
        let mut document = match operand {
            Operand::Value(value) => json!({ "value": self.value(ty, value) }),
            Operand::Parameter(path) => json!({ "parameter": path }),
            Operand::Expression(program) => json!({ "expression": expression(program) }),
            Operand::Selection { array, index } => json!({ "array": array, "expression": expression(index) }),
            _ => json!({}),
        };
        document["state"] = state.name.into();
        if in_pass && !matches!(state.target, Target::Render(_)) {
            document["index"] = (*index).into();
        }
        document
    }

    fn annotations(&self, annotations: &[Parameter]) -> Json {
        let entry = |annotation: &Parameter| (annotation.name.clone(), self.value(&annotation.ty, &annotation.value));
        Json::Object(annotations.iter().map(entry).collect())
    }

    fn parameter(&mut self, position: usize, parameter: &Parameter) -> Json {
        let Parameter { name, semantic, ty, shared, .. } = parameter;
        let value = match &parameter.value {
            Value::Shaders(shaders) => {
                let stage = if ty.base == Base::VertexShader { "vs" } else { "ps" };
                let label = |(index, bytecode): (usize, &Option<Vec<u8>>)| {
                    let stem = if ty.elements > 0 { format!("{name}.{index}") } else { name.clone() };
                    // A pass that selects among them needs each with the default varyings.
                    let written = self.written.get(&(position, index)).filter(|_| ty.elements == 0).cloned();
                    json!(written.or_else(|| Some(self.add(&stem, stage, bytecode.as_ref()?, None))))
                };
                single(ty, shaders.iter().enumerate().map(label).collect())
            }
            value => self.value(ty, value),
        };
        let annotations = self.annotations(&parameter.annotations);
        json!({ "name": name, "semantic": semantic, "type": ty, "shared": shared, "value": value, "annotations": annotations })
    }

    fn value(&self, ty: &Type, value: &Value) -> Json {
        let states = |sampler: &Vec<Assignment>| sampler.iter().map(|set| self.assignment(set, false)).collect();
        match value {
            Value::Numbers(words) => single(ty, numbers(ty, words)),
            Value::Strings(strings) => {
                single(ty, strings.iter().map(|text| String::from_utf8_lossy(text).into()).collect())
            }
            Value::Samplers(samplers) => single(ty, samplers.iter().map(states).collect()),
            _ => Json::Null,
        }
    }
}

/// The list itself, or its one item where the type is no array.
fn single(ty: &Type, mut items: Vec<Json>) -> Json {
    if ty.elements == 0 && items.len() == 1 { items.remove(0) } else { items.into() }
}

fn numbers(ty: &Type, words: &[u32]) -> Vec<Json> {
    let (mut words, mut numbers) = (words.iter(), Vec::new());
    ty.for_each_leaf(&mut |leaf| {
        numbers.extend(words.by_ref().take(leaf.numbers_each() as usize).map(|word| match leaf.base {
            // Through its shortest text, 0.1 stays 0.1 as a double.
            Base::Float => f32::from_bits(*word).to_string().parse::<f64>().ok().into(),
            Base::Bool => Json::from(*word != 0),
            _ => word.cast_signed().into(),
        }));
        Some(())
    });
    numbers
}

fn expression(program: &Preshader) -> Json {
    let parameters: Vec<_> = program.inputs().iter().map(|input| &input.name).collect();
    json!({ "parameters": parameters, "code": program.to_string().lines().collect::<Vec<_>>() })
}
