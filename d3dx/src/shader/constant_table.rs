//! Sets a shader's constants by name.

use std::ops::Range;
use std::sync::Arc;

use d3d_shader_translate::constant_table::{ConstantTable as Table, RegisterSet};
use d3d_shader_translate::reflection::{Base, Class, Stage, Type};
use d3d_wgpu::d3d9::{Device, Matrix};
use d3d_wgpu::{Error, HResult, Result};
use rustc_hash::FxHashMap;

use super::invalid_data;
use super::path::{Key, Step, follow};
use crate::effect::set_registers;
use crate::error::{bad_data, invalid};

/// The most constants, members and elements in one table.
const MOST_NODES: usize = 1 << 18;

/// The constants of one shader.
///
/// A setter converts numbers to the constant's type, lays a matrix out in the constant's order, and sets as many
/// whole elements as it has data for.
#[derive(Clone, Debug)]
#[doc(alias = "ID3DXConstantTable")]
pub struct ConstantTable {
    table: Table,
    stage: Stage,
    /// The table's entries first, in their order.
    nodes: Vec<Node>,
    by_name: FxHashMap<String, Constant>,
}

/// A constant, or a member or element of one.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Constant(#[doc(hidden)] pub u32);

/// A constant's type and registers.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(alias = "D3DXCONSTANT_DESC")]
#[non_exhaustive]
pub struct ConstantDesc<'a> {
    /// Its name; an element has its array's.
    pub name: &'a str,
    /// Which registers it is in.
    pub register_set: RegisterSet,
    /// Its first register.
    pub register_index: u32,
    /// How many registers it has.
    pub register_count: u32,
    /// Its type; for an element, its array's.
    pub ty: &'a Type,
    /// The length of an array, or 1.
    pub elements: u32,
    /// The words of its registers as the source initialises them.
    pub default_value: Option<&'a [u32]>,
    /// Where those words lie in the table's bytes.
    #[doc(hidden)]
    pub default_offset: usize,
}

#[derive(Clone, Debug)]
struct Node {
    name: Arc<str>,
    ty: Arc<Type>,
    elements: u32,
    /// One for each set of registers that it is in.
    runs: Vec<Run>,
    /// The elements of an array, or else the members of a struct.
    children: Range<u32>,
}

#[derive(Clone, Copy, Debug)]
struct Run {
    entry: usize,
    set: RegisterSet,
    first: u32,
    count: u32,
}

impl Run {
    fn part(self, skipped: u32, length: u32) -> Self {
        Self {
            first: self.first.saturating_add(skipped),
            count: self.count.saturating_sub(skipped).min(length),
            ..self
        }
    }
}

/// How a setter's numbers are grouped.
#[derive(Clone, Copy, PartialEq)]
enum Layout {
    Packed,
    Vectors,
    Matrices,
}

impl Key<ConstantTable, Constant> for Constant {
    fn resolve(self, table: &ConstantTable) -> Result<Self> {
        table.nodes.get(self.0 as usize).map(|_| self).ok_or_else(|| invalid!("the constant is another table's"))
    }
}

impl Key<ConstantTable, Constant> for &str {
    fn resolve(self, table: &ConstantTable) -> Result<Constant> {
        table.get_constant_by_name(None, self).ok_or_else(|| invalid!("the shader has no constant `{self}`"))
    }
}

impl ConstantTable {
    /// The table of a shader that was compiled from HLSL.
    ///
    /// # Errors
    /// `D3DXERR_INVALIDDATA` if the bytecode is damaged or has no table.
    #[doc(alias = "D3DXGetShaderConstantTable")]
    pub fn new(function: &[u8]) -> Result<Self> {
        let table = Table::find(function).map_err(invalid_data)?;
        let table = table.ok_or_else(|| bad_data!("the shader has no constant table"))?;
        let entries = table.constants.iter().enumerate().map(|(entry, constant)| Node {
            name: constant.name.as_str().into(),
            ty: constant.ty.clone().into(),
            elements: constant.ty.count(),
            runs: vec![Run { entry, set: constant.set, first: constant.first, count: constant.count }],
            children: 0..0,
        });
        let mut nodes: Vec<_> = entries.collect();
        let mut by_name = FxHashMap::default();
        for (entry, constant) in table.constants.iter().enumerate() {
            let named = by_name.entry(constant.name.clone()).or_insert(Constant(entry as u32));
            let (earlier, run) = (&nodes[named.0 as usize], nodes[entry].runs[0]);
            // A name stands for the constant in all its sets of registers.
            if *earlier.ty == constant.ty && earlier.runs.iter().all(|earlier| earlier.set != run.set) {
                let mut merged = earlier.clone();
                merged.runs.push(run);
                *named = Constant(nodes.len() as u32);
                nodes.push(merged);
            }
        }
        add_children(&mut nodes)?;
        let stage = if table.version >> 16 == 0xfffe { Stage::Vertex } else { Stage::Pixel };
        Ok(Self { table, stage, nodes, by_name })
    }

    /// The compiler that wrote the table.
    #[doc(alias = "GetDesc")]
    pub fn creator(&self) -> &str {
        &self.table.creator
    }

    /// The shader's version token.
    pub fn version(&self) -> u32 {
        self.table.version
    }

    /// The table's entries, or the members of a struct. Those of an array of structs are its first element's.
    #[doc(alias = "GetConstant")]
    pub fn constants(&self, parent: Option<Constant>) -> impl ExactSizeIterator<Item = Constant> + use<> {
        let members = |parent| {
            let first = self.nodes.get(self.get_constant_element(parent, 0)?.0 as usize)?;
            Some(first.children.clone())
        };
        parent.map_or(Some(0..self.table.constants.len() as u32), members).unwrap_or_default().map(Constant)
    }

    /// The constant at a path such as `lights[2].color`, from the top or from a struct.
    #[doc(alias = "GetConstantByName")]
    pub fn get_constant_by_name(&self, parent: Option<Constant>, path: &str) -> Option<Constant> {
        let member =
            |parent, name: &str| self.constants(Some(parent)).find(|at| *self.nodes[at.0 as usize].name == *name);
        let first = |name: &str| parent.map_or_else(|| self.by_name.get(name).copied(), |parent| member(parent, name));
        follow(path, first, |parent, step| match step {
            Step::Member(name) => member(parent, name),
            Step::Element(index) => self.get_constant_element(parent, index),
            Step::Annotation(_) => None,
        })
    }

    /// An element of an array. What is no array is its own first element.
    #[doc(alias = "GetConstantElement")]
    pub fn get_constant_element(&self, array: Constant, index: u32) -> Option<Constant> {
        let node = self.nodes.get(array.0 as usize).filter(|node| index < node.elements)?;
        Some(if node.elements > 1 { Constant(node.children.start + index) } else { array })
    }

    /// One description for each set of registers that the constant is in.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such constant.
    #[doc(alias = "GetConstantDesc", alias = "GetSamplerIndex")]
    pub fn get_constant_desc(&self, constant: impl Key<Self, Constant>) -> Result<Vec<ConstantDesc<'_>>> {
        let node = &self.nodes[constant.resolve(self)?.0 as usize];
        let describe = |run: &Run| {
            let entry = &self.table.constants[run.entry];
            let words = |registers: u32| registers as usize * if run.set == RegisterSet::Bool { 1 } else { 4 };
            let skipped = words((run.first - entry.first).min(entry.count));
            ConstantDesc {
                name: &node.name,
                register_set: run.set,
                register_index: run.first,
                register_count: run.count,
                ty: &node.ty,
                elements: node.elements,
                default_value: entry.default.as_ref().map(|default| &default[skipped..][..words(run.count)]),
                default_offset: entry.default_offset as usize + 4 * skipped,
            }
        };
        Ok(node.runs.iter().map(describe).collect())
    }

    /// Sets each constant that the source initialises.
    ///
    /// # Errors
    /// The device's, if it lacks one of the registers.
    #[doc(alias = "SetDefaults")]
    pub fn set_defaults(&self, device: &mut Device) -> Result<()> {
        self.table.constants.iter().try_for_each(|constant| match (&constant.default, constant.set) {
            (None, _) | (_, RegisterSet::Sampler) => Ok(()),
            (Some(words), RegisterSet::Bool) => {
                let registers: Vec<_> = words.iter().map(|word| [*word, 0, 0, 0]).collect();
                set_registers(device, self.stage, constant.set, constant.first, &registers)
            }
            (Some(words), set) => set_registers(device, self.stage, set, constant.first, words.as_chunks().0),
        })
    }

    /// Sets numbers that already have the constant's types, with no gaps, matrices row by row.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such constant or register; `E_NOTIMPL` for a sampler.
    #[doc(alias = "SetValue")]
    pub fn set_value(&self, device: &mut Device, constant: impl Key<Self, Constant>, words: &[u32]) -> Result<()> {
        self.set(device, constant.resolve(self)?, None, Layout::Packed, words)
    }

    /// Sets numbers from booleans.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such constant or register; `E_NOTIMPL` for a sampler.
    #[doc(alias = "SetBool", alias = "SetBoolArray")]
    pub fn set_bools(&self, device: &mut Device, constant: impl Key<Self, Constant>, values: &[bool]) -> Result<()> {
        let words: Vec<_> = values.iter().copied().map(u32::from).collect();
        self.set(device, constant.resolve(self)?, Some(Base::Bool), Layout::Packed, &words)
    }

    /// Sets numbers from integers.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such constant or register; `E_NOTIMPL` for a sampler.
    #[doc(alias = "SetInt", alias = "SetIntArray")]
    pub fn set_ints(&self, device: &mut Device, constant: impl Key<Self, Constant>, values: &[i32]) -> Result<()> {
        self.set(device, constant.resolve(self)?, Some(Base::Int), Layout::Packed, bytemuck::cast_slice(values))
    }

    /// Sets numbers from floats.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such constant or register; `E_NOTIMPL` for a sampler.
    #[doc(alias = "SetFloat", alias = "SetFloatArray")]
    pub fn set_floats(&self, device: &mut Device, constant: impl Key<Self, Constant>, values: &[f32]) -> Result<()> {
        self.set(device, constant.resolve(self)?, Some(Base::Float), Layout::Packed, bytemuck::cast_slice(values))
    }

    /// Sets vectors, or the rows of matrices.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such constant or register; `E_NOTIMPL` for a sampler.
    #[doc(alias = "SetVector", alias = "SetVectorArray")]
    pub fn set_vectors(
        &self,
        device: &mut Device,
        constant: impl Key<Self, Constant>,
        values: &[[f32; 4]],
    ) -> Result<()> {
        self.set(device, constant.resolve(self)?, Some(Base::Float), Layout::Vectors, bytemuck::cast_slice(values))
    }

    /// Sets matrices. A smaller one takes the upper left part.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such constant or register; `E_NOTIMPL` for a sampler.
    #[doc(alias = "SetMatrix", alias = "SetMatrixArray", alias = "SetMatrixTranspose")]
    pub fn set_matrices(
        &self,
        device: &mut Device,
        constant: impl Key<Self, Constant>,
        values: &[Matrix],
    ) -> Result<()> {
        self.set(device, constant.resolve(self)?, Some(Base::Float), Layout::Matrices, bytemuck::cast_slice(values))
    }

    fn set(&self, device: &mut Device, at: Constant, base: Option<Base>, layout: Layout, words: &[u32]) -> Result<()> {
        let Node { name, ty, elements, runs, .. } = &self.nodes[at.0 as usize];
        if ty.class == Class::Object {
            return Err(Error::new(HResult::E_NOTIMPL, format!("`{name}` is a sampler, which has no value")));
        }
        // The words of one element, and those of one of its rows unless they are packed.
        let (stride, pitch) = match (layout, ty.class) {
            (Layout::Packed, _) | (_, Class::Scalar | Class::Struct) => (ty.numbers_each(), None),
            (_, Class::Vector) => (4, Some(4)),
            (Layout::Vectors, _) => (4 * RegisterSet::Float.registers_each(ty), Some(4)),
            (Layout::Matrices, _) => (16, Some(4)),
        };
        let supplied = (words.len() / (stride as usize).max(1)).min(*elements as usize) as u32;
        for &Run { set, first, count, .. } in runs.iter().filter(|run| run.set != RegisterSet::Sampler) {
            let length = count.min(supplied.saturating_mul(set.registers_each(ty)));
            let mut registers = smallvec::SmallVec::<_, 16>::from_elem(set.blank(), length as usize);
            let (mut read, mut written) = (0, 0);
            ty.for_each_leaf(&mut |leaf| {
                for (row, column) in (0..leaf.rows).flat_map(|row| (0..leaf.columns).map(move |column| (row, column))) {
                    let (register, component) = set.place(leaf, row, column);
                    let word = words.get((read + row * pitch.unwrap_or(leaf.columns) + column) as usize);
                    if let (Some(word), Some(register)) = (word, registers.get_mut((written + register) as usize)) {
                        let typed = base.map_or(*word, |base| base.convert(*word, leaf.base));
                        register[usize::from(component)] = leaf.base.convert(typed, set.base());
                    }
                }
                read += if pitch.is_some() { stride } else { leaf.numbers_each() };
                written += set.registers_each(leaf);
                (written < length).then_some(())
            });
            set_registers(device, self.stage, set, first, &registers)?;
        }
        Ok(())
    }
}

/// Appends the elements or members of each node, those that it appends included.
fn add_children(nodes: &mut Vec<Node>) -> Result<()> {
    // The elements of an array share the names and types of their members.
    let mut members: FxHashMap<*const Type, Vec<(Arc<str>, _)>> = FxHashMap::default();
    for at in 0.. {
        let (Some(node), start) = (nodes.get(at).cloned(), nodes.len() as u32) else { break };
        if node.elements > 1 {
            nodes.extend((0..node.elements).map(|index| {
                let length = |run: &Run| run.set.registers_each(&node.ty);
                let runs = node.runs.iter().map(|run| run.part(length(run).saturating_mul(index), length(run)));
                Node { elements: 1, runs: runs.collect(), ..node.clone() }
            }));
        } else {
            let copies =
                || node.ty.members.iter().map(|member| (member.name.as_str().into(), Arc::new(member.ty.clone())));
            let mut rest = node.runs;
            for (name, ty) in members.entry(Arc::as_ptr(&node.ty)).or_insert_with(|| copies().collect()) {
                let runs = rest.iter().map(|run| run.part(0, run.set.registers(ty))).collect();
                rest.iter_mut().for_each(|run| *run = run.part(run.set.registers(ty), u32::MAX));
                nodes.push(Node { name: name.clone(), ty: ty.clone(), elements: ty.count(), runs, children: 0..0 });
            }
        }
        nodes[at].children = start..nodes.len() as u32;
        if nodes.len() > MOST_NODES {
            return Err(bad_data!("the constant table has more than {MOST_NODES} constants, members and elements"));
        }
    }
    Ok(())
}
