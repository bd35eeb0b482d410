//! One list of all parameters, annotations, members and elements, which handles index.

use std::ops::Range;
use std::sync::Arc;

use d3d_shader_translate::effect::{Effect as File, Parameter as Declared};
use d3d_shader_translate::reflection::{Base, Class, Type};
use rustc_hash::FxHashMap;

use super::Parameter;
use crate::shader::path::{Step, follow};

pub(super) struct Tree {
    /// The parameters come first, then the annotations, so that each has the number of its slot.
    pub nodes: Vec<Node>,
    by_name: FxHashMap<Arc<str>, Parameter>,
    /// For each technique, its annotations and those of its passes.
    pub annotations: Vec<(Range<u32>, Vec<Range<u32>>)>,
}

#[derive(Clone)]
pub(super) struct Node {
    pub name: Arc<str>,
    pub semantic: Option<Arc<str>>,
    pub class: Class,
    pub base: Base,
    pub rows: u32,
    pub columns: u32,
    pub elements: u32,
    /// For an element, its array's.
    pub ty: Arc<Type>,
    pub slot: u32,
    /// Where its numbers, or its objects, lie in the slot.
    pub first: u32,
    pub length: u32,
    /// The elements of an array, or else the members of a struct.
    pub children: Range<u32>,
    pub annotations: Range<u32>,
}

impl Node {
    fn new(name: &str, semantic: Option<&str>, ty: &Type) -> Self {
        Self {
            name: name.into(),
            semantic: semantic.map(Arc::from),
            class: ty.class,
            base: ty.base,
            rows: ty.rows,
            columns: ty.columns,
            elements: ty.elements,
            ty: ty.clone().into(),
            slot: 0,
            first: 0,
            length: if ty.class == Class::Object { ty.count() } else { ty.numbers() },
            children: 0..0,
            annotations: 0..0,
        }
    }

    /// Whether it is a scalar, a vector or a matrix, and no array.
    pub fn is_single(&self) -> bool {
        self.class.is_numeric() && self.elements == 0
    }

    /// Whether an integer stands for all its numbers, as a `D3DCOLOR`.
    pub fn is_color(&self) -> bool {
        let is_column = self.class == Class::Vector || self.columns == 1;
        self.is_single() && self.base == Base::Float && is_column && matches!(self.length, 3 | 4)
    }
}

impl Tree {
    /// Also returns what each slot starts as.
    pub fn new(file: &File) -> (Self, Vec<&Declared>) {
        let mut roots: Vec<_> = file.parameters.iter().collect();
        let mut add = |annotations| {
            let start = roots.len() as u32;
            roots.extend::<&Vec<_>>(annotations);
            start..roots.len() as u32
        };
        let of_parameters: Vec<_> = file.parameters.iter().map(|parameter| add(&parameter.annotations)).collect();
        let annotations = file.techniques.iter().map(|technique| {
            (add(&technique.annotations), technique.passes.iter().map(|pass| add(&pass.annotations)).collect())
        });
        let annotations = annotations.collect();

        let root = |(slot, root): (usize, &&Declared)| Node {
            slot: slot as u32,
            annotations: of_parameters.get(slot).cloned().unwrap_or_default(),
            ..Node::new(&root.name, root.semantic.as_deref(), &root.ty)
        };
        let mut nodes: Vec<_> = roots.iter().enumerate().map(root).collect();
        let named = (0..of_parameters.len()).rev().map(|slot| (nodes[slot].name.clone(), Parameter(slot as u32)));
        let by_name = named.collect();
        add_children(&mut nodes);
        (Self { nodes, by_name, annotations }, roots)
    }

    pub fn members(&self, parent: Parameter) -> Range<u32> {
        let node = self.nodes.get(parent.0 as usize).filter(|node| node.elements == 0);
        node.map(|node| node.children.clone()).unwrap_or_default()
    }

    pub fn element(&self, array: Parameter, index: u32) -> Option<Parameter> {
        let node = self.nodes.get(array.0 as usize).filter(|node| index < node.elements)?;
        Some(Parameter(node.children.start + index))
    }

    /// Follows a path from one of `among`, or else from a parameter.
    pub fn find(&self, among: Option<Range<u32>>, path: &str) -> Option<Parameter> {
        let named =
            |mut among: Range<u32>, name: &str| among.find(|at| *self.nodes[*at as usize].name == *name).map(Parameter);
        let first = |name: &str| among.map_or_else(|| self.by_name.get(name).copied(), |among| named(among, name));
        follow(path, first, |parent, step| match step {
            Step::Member(name) => named(self.members(parent), name),
            Step::Element(index) => self.element(parent, index),
            Step::Annotation(name) => named(self.nodes[parent.0 as usize].annotations.clone(), name),
        })
    }
}

/// Appends the elements or members of each node, those that it appends included.
fn add_children(nodes: &mut Vec<Node>) {
    // The elements of an array share the descriptions of their members.
    let mut members: FxHashMap<*const Type, Vec<Node>> = FxHashMap::default();
    for at in 0.. {
        let (Some(node), start) = (nodes.get(at).cloned(), nodes.len() as u32) else { break };
        if let Some(length) = node.length.checked_div(node.elements) {
            let element = Node { elements: 0, length, annotations: 0..0, ..node.clone() };
            nodes
                .extend((0..node.elements).map(|index| Node { first: node.first + index * length, ..element.clone() }));
        } else if node.class == Class::Struct {
            let described = members.entry(Arc::as_ptr(&node.ty)).or_insert_with(|| {
                let members = node.ty.members.iter();
                members
                    .map(|m| Node { first: m.offset / 4, ..Node::new(&m.name, m.semantic.as_deref(), &m.ty) })
                    .collect()
            });
            nodes.extend(described.iter().map(|m| Node { slot: node.slot, first: node.first + m.first, ..m.clone() }));
        }
        nodes[at].children = start..nodes.len() as u32;
    }
}
