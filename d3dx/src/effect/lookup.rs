//! Finds and describes parameters, annotations, techniques and passes.

use std::ops::Range;

use d3d_shader_translate::reflection::{Base, Class};
use d3d_wgpu::Result;

use super::Effect;
use super::tree::Node;
use crate::error::invalid;
use crate::shader::Key;

/// A parameter or an annotation, or a member or element of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Parameter(#[doc(hidden)] pub u32);

/// A technique, by its position in the effect.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Technique(pub u32);

/// A pass, by its position in a technique.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Pass(pub Technique, pub u32);

/// What can have annotations.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[allow(missing_docs, reason = "each is named for its type")]
pub enum Annotated {
    Parameter(Parameter),
    Technique(Technique),
    Pass(Pass),
}

/// A parameter's name and type.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(alias = "D3DXPARAMETER_DESC")]
#[non_exhaustive]
pub struct ParameterDesc<'a> {
    /// Its name; an element has its array's.
    pub name: &'a str,
    /// What follows the colon.
    pub semantic: Option<&'a str>,
    /// Its shape.
    pub class: Class,
    /// What it is made of.
    pub base: Base,
    /// The rows of a matrix; 1 for a scalar or a vector.
    pub rows: u32,
    /// The columns of a matrix or a vector.
    pub columns: u32,
    /// The length of an array; 0 if it is none.
    pub elements: u32,
    /// How many members a struct has.
    pub struct_members: u32,
    /// How many numbers, or objects, it holds in all.
    pub length: u32,
    /// Whether it is declared `shared`.
    pub shared: bool,
    /// Whether the compiler has built its value into the shaders.
    pub literal: bool,
    /// Whether it is an annotation or part of one.
    pub annotation: bool,
}

impl Key<Effect, Parameter> for Parameter {
    #[inline]
    fn resolve(self, effect: &Effect) -> Result<Self> {
        effect
            .tree
            .nodes
            .get(self.0 as usize)
            .map(|_| self)
            .ok_or_else(|| invalid!("the parameter is another effect's"))
    }
}

impl Key<Effect, Parameter> for &str {
    fn resolve(self, effect: &Effect) -> Result<Parameter> {
        effect.tree.find(None, self).ok_or_else(|| invalid!("the effect has no parameter `{self}`"))
    }
}

impl Key<Effect, Technique> for Technique {
    fn resolve(self, effect: &Effect) -> Result<Self> {
        let known = effect.file.techniques.get(self.0 as usize);
        known.map(|_| self).ok_or_else(|| invalid!("the effect has no technique {}", self.0))
    }
}

impl Key<Effect, Technique> for &str {
    fn resolve(self, effect: &Effect) -> Result<Technique> {
        let found = effect.techniques().find(|technique| effect.technique_name(*technique) == Some(self));
        found.ok_or_else(|| invalid!("the effect has no technique `{self}`"))
    }
}

impl Effect {
    #[inline]
    pub(super) fn node(&self, parameter: impl Key<Self, Parameter>) -> Result<&Node> {
        Ok(&self.tree.nodes[parameter.resolve(self)?.0 as usize])
    }

    /// The effect's parameters, or the members of a struct.
    #[doc(alias = "GetParameter")]
    pub fn parameters(&self, parent: Option<Parameter>) -> impl ExactSizeIterator<Item = Parameter> + use<> {
        parent.map_or(0..self.file.parameters.len() as u32, |parent| self.tree.members(parent)).map(Parameter)
    }

    /// The parameter at a path such as `lights[2].color` or `texture@file`, from the top or from a struct.
    #[doc(alias = "GetParameterByName")]
    pub fn get_parameter_by_name(&self, parent: Option<Parameter>, path: &str) -> Option<Parameter> {
        self.tree.find(parent.map(|parent| self.tree.members(parent)), path)
    }

    /// The first parameter, or member of a struct, that has this semantic in any letter case.
    #[doc(alias = "GetParameterBySemantic")]
    pub fn get_parameter_by_semantic(&self, parent: Option<Parameter>, semantic: &str) -> Option<Parameter> {
        let of = |parameter: &Parameter| self.tree.nodes[parameter.0 as usize].semantic.as_deref().unwrap_or_default();
        self.parameters(parent).find(|parameter| of(parameter).eq_ignore_ascii_case(semantic))
    }

    /// An element of an array.
    #[doc(alias = "GetParameterElement")]
    pub fn get_parameter_element(&self, array: Parameter, index: u32) -> Option<Parameter> {
        self.tree.element(array, index)
    }

    /// A parameter's name and type.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such parameter.
    #[doc(alias = "GetParameterDesc")]
    #[inline]
    pub fn get_parameter_desc(&self, parameter: impl Key<Self, Parameter>) -> Result<ParameterDesc<'_>> {
        let node @ &Node { class, base, rows, columns, elements, length, .. } = self.node(parameter)?;
        let declared = self.file.parameters.get(node.slot as usize);
        Ok(ParameterDesc {
            name: &node.name,
            semantic: node.semantic.as_deref(),
            class,
            base,
            rows,
            columns,
            elements,
            struct_members: node.ty.members.len() as u32,
            length,
            shared: declared.is_some_and(|declared| declared.shared),
            literal: declared.is_some_and(|declared| declared.literal),
            annotation: declared.is_none(),
        })
    }

    fn annotation_range(&self, object: Annotated) -> Option<Range<u32>> {
        let of = |technique: Technique| self.tree.annotations.get(technique.0 as usize);
        match object {
            Annotated::Parameter(parameter) => Some(&self.node(parameter).ok()?.annotations),
            Annotated::Technique(technique) => Some(&of(technique)?.0),
            Annotated::Pass(Pass(technique, pass)) => of(technique)?.1.get(pass as usize),
        }
        .cloned()
    }

    /// The annotations of a parameter, technique or pass. They are read like parameters.
    #[doc(alias = "GetAnnotation")]
    pub fn annotations(&self, object: Annotated) -> impl ExactSizeIterator<Item = Parameter> + use<> {
        self.annotation_range(object).unwrap_or_default().map(Parameter)
    }

    /// The annotation of this name.
    #[doc(alias = "GetAnnotationByName")]
    pub fn get_annotation_by_name(&self, object: Annotated, path: &str) -> Option<Parameter> {
        self.tree.find(Some(self.annotation_range(object)?), path)
    }

    /// The techniques.
    #[doc(alias = "GetTechnique", alias = "GetTechniqueByName")]
    pub fn techniques(&self) -> impl ExactSizeIterator<Item = Technique> + use<> {
        (0..self.file.techniques.len() as u32).map(Technique)
    }

    /// A technique's name, if it has one.
    #[doc(alias = "GetTechniqueDesc")]
    pub fn technique_name(&self, technique: Technique) -> Option<&str> {
        self.file.techniques.get(technique.0 as usize)?.name.as_deref()
    }

    /// The passes of a technique.
    #[doc(alias = "GetPass", alias = "GetPassByName")]
    pub fn passes(&self, technique: Technique) -> impl ExactSizeIterator<Item = Pass> + use<> {
        let count = self.file.techniques.get(technique.0 as usize).map_or(0, |technique| technique.passes.len());
        (0..count as u32).map(move |number| Pass(technique, number))
    }

    /// A pass's name, if it has one.
    #[doc(alias = "GetPassDesc")]
    pub fn pass_name(&self, Pass(technique, pass): Pass) -> Option<&str> {
        self.file.techniques.get(technique.0 as usize)?.passes.get(pass as usize)?.name.as_deref()
    }

    /// Whether a technique's states, shaders or samplers depend on a parameter. Members and elements never count.
    #[doc(alias = "IsParameterUsed")]
    pub fn is_parameter_used(&self, parameter: Parameter, technique: Technique) -> bool {
        self.plan.techniques.get(technique.0 as usize).is_some_and(|plan| plan.used.contains(&parameter.0))
    }
}
