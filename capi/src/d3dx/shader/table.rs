//! `ID3DXConstantTable`.

use d3d_wgpu::d3d9::{Device, Matrix};
use d3d_wgpu::{HResult, Result};
use d3dx::shader::{Constant, ConstantDesc, ConstantTable, Key, RegisterSet};

use super::handles::{HandleOrName, Handles, Strings};
use super::{device, gather, transposed};
use crate::com::*;
use crate::d3d9::INVALID_CALL;
use crate::d3d9::device::Device9;

pub(super) struct Table {
    table: ConstantTable,
    /// The comment's data, which default values point into.
    words: Vec<u32>,
    handles: Handles,
    strings: Strings,
}

type This = Object<Table>;
type DevicePointer = Ptr<Device9>;

/// `D3DXCONSTANTTABLE_DESC`.
#[derive(Clone, Copy)]
#[repr(C)]
struct TableDesc {
    creator: usize,
    version: u32,
    constants: u32,
}

/// `D3DXCONSTANT_DESC`.
#[derive(Clone, Copy)]
#[repr(C)]
struct Desc {
    name: usize,
    /// The set, the first register and the count.
    registers: [u32; 3],
    /// The class, type, rows, columns, elements, members and bytes.
    ty: [u32; 7],
    default_value: usize,
}

impl Class for Table {
    type Handle = ();
    const VTABLE: Vtable = vtable![
        unknown::<Self>();
        |this: &This| this.words.as_ptr().expose_provenance(),
        |this: &This| 4 * this.words.len() as u32,
        get_desc, get_constant_desc, get_sampler_index, get_constant, get_constant_by_name, get_constant_element,
        |this: &This, on: DevicePointer| this.table.set_defaults(&mut device(on)?.lock()),
        |this: &This, on: DevicePointer, at: HandleOrName, data: In<u32>, bytes: u32| {
            this.set_array(on, at, data, bytes / 4, ConstantTable::set_value)
        },
        |this: &This, on: DevicePointer, at: HandleOrName, value: Bool| this.set(on, at, &[value], set_bools),
        |this: &This, on: DevicePointer, at: HandleOrName, values: In<Bool>, count: u32| {
            this.set_array(on, at, values, count, set_bools)
        },
        |this: &This, on: DevicePointer, at: HandleOrName, value: i32| this.set(on, at, &[value], ConstantTable::set_ints),
        |this: &This, on: DevicePointer, at: HandleOrName, values: In<i32>, count: u32| {
            this.set_array(on, at, values, count, ConstantTable::set_ints)
        },
        |this: &This, on: DevicePointer, at: HandleOrName, value: f32| this.set(on, at, &[value], ConstantTable::set_floats),
        |this: &This, on: DevicePointer, at: HandleOrName, values: In<f32>, count: u32| {
            this.set_array(on, at, values, count, ConstantTable::set_floats)
        },
        |this: &This, on: DevicePointer, at: HandleOrName, value: In<[f32; 4]>| set_vectors(this, on, at, value, 1),
        set_vectors,
        set_matrix::<false>, set_matrices::<false>, set_matrix_pointers::<false>,
        set_matrix::<true>, set_matrices::<true>, set_matrix_pointers::<true>,
    ];
    const INTERFACES: &[Guid] =
        &[Guid::new(0xab3c758f_093e_4356_b762_4db18f1b3a01), Guid::new(0x8ba5fb08_5195_40e2_ac58_0d989c3a0102)];
    const NULL_ERROR: HResult = INVALID_CALL;
}

type Setter<T> = fn(&ConstantTable, &mut Device, Constant, &[T]) -> Result<()>;

impl Table {
    pub fn create(bytecode: &[u8]) -> Result<Ref<Self>> {
        let table = ConstantTable::new(bytecode)?;
        let range = d3d_shader_translate::find_comment(bytecode, *b"CTAB").ok().flatten().unwrap_or_default();
        let mut handles = Handles::default();
        let name = |constant: Constant| table.get_constant_desc(constant).map(|descs| descs[0].name);
        let mut pending = Vec::new();
        for constant in table.constants(None) {
            let name = name(constant)?;
            let merged = table.get_constant_by_name(None, name).filter(|merged| *merged != constant);
            pending.extend([constant].into_iter().chain(merged).map(|constant| (constant, name.to_owned())));
        }
        while let Some((constant, path)) = pending.pop() {
            handles.add(constant.0, &path);
            if table.get_constant_element(constant, 1).is_some() {
                let elements =
                    (0..).map_while(|at| Some((table.get_constant_element(constant, at)?, format!("{path}[{at}]"))));
                pending.extend(elements);
            } else {
                for member in table.constants(Some(constant)) {
                    pending.push((member, format!("{path}.{}", name(member)?)));
                }
            }
        }
        let words = bytemuck::pod_collect_to_vec(&bytecode[range]);
        Ok(Object::create(Self { table, words, handles, strings: Strings::default() }))
    }

    fn find(&self, handle: HandleOrName) -> Result<Constant> {
        self.handles.number(handle).map_or_else(|| handle.name()?.as_str().resolve(&self.table), |at| Ok(Constant(at)))
    }

    /// Null stands for the table itself.
    fn look_up(&self, parent: HandleOrName, find: impl FnOnce(Option<Constant>) -> Option<Constant>) -> usize {
        let parent = (!parent.is_null()).then(|| self.find(parent)).transpose();
        self.handles.handle(parent.ok().and_then(find).map(|constant| constant.0))
    }

    fn set<T>(&self, on: DevicePointer, at: HandleOrName, values: &[T], set: Setter<T>) -> Result<()> {
        set(&self.table, &mut device(on)?.lock(), self.find(at)?, values)
    }

    fn set_array<T: Copy>(
        &self,
        on: DevicePointer,
        at: HandleOrName,
        values: In<T>,
        count: u32,
        set: Setter<T>,
    ) -> Result<()> {
        // SAFETY: the application gives the length of its array.
        self.set(on, at, &unsafe { values.slice(count as usize) }?, set)
    }

    fn describe(&self, desc: &ConstantDesc) -> Desc {
        let ty = desc.ty;
        let bytes = ty.rows.wrapping_mul(ty.columns).wrapping_mul(desc.elements).wrapping_mul(4);
        Desc {
            name: self.strings.address(desc.name),
            registers: [desc.register_set as u32, desc.register_index, desc.register_count],
            ty: [ty.class as u32, ty.base as u32, ty.rows, ty.columns, desc.elements, ty.members.len() as u32, bytes],
            default_value: desc
                .default_value
                .map_or(0, |_| self.words.as_ptr().expose_provenance() + desc.default_offset),
        }
    }
}

fn get_desc(this: &This, desc: Out<TableDesc>) -> Result<()> {
    let (creator, constants) = (this.strings.address(this.table.creator()), this.table.constants(None).len() as u32);
    desc.set(TableDesc { creator, version: this.table.version(), constants })
}

fn get_constant_desc(this: &This, constant: HandleOrName, descs: Out<Desc>, count: InOut<u32>) -> Result<()> {
    let found = this.table.get_constant_desc(this.find(constant)?)?;
    let room = count.get().unwrap_or(1).max(1) as usize;
    for (position, desc) in found.iter().take(room).enumerate() {
        // SAFETY: the application gives the length of its array, and has room for one in any case.
        unsafe { descs.element(position) }.set_optional(this.describe(desc));
    }
    count.set_optional(found.len() as u32);
    Ok(())
}

fn get_sampler_index(this: &This, constant: HandleOrName) -> u32 {
    let descs = this.find(constant).and_then(|constant| this.table.get_constant_desc(constant)).unwrap_or_default();
    descs.iter().find(|desc| desc.register_set == RegisterSet::Sampler).map_or(u32::MAX, |desc| desc.register_index)
}

fn get_constant(this: &This, parent: HandleOrName, index: u32) -> usize {
    this.look_up(parent, |parent| this.table.constants(parent).nth(index as usize))
}

fn get_constant_by_name(this: &This, parent: HandleOrName, name: HandleOrName) -> usize {
    this.look_up(parent, |parent| this.table.get_constant_by_name(parent, &name.name().ok()?))
}

fn get_constant_element(this: &This, array: HandleOrName, index: u32) -> usize {
    this.look_up(array, |array| this.table.get_constant_element(array?, index))
}

fn set_bools(table: &ConstantTable, device: &mut Device, constant: Constant, values: &[Bool]) -> Result<()> {
    table.set_bools(device, constant, &values.iter().map(|value| value.get()).collect::<Vec<_>>())
}

fn set_vectors(this: &This, on: DevicePointer, at: HandleOrName, values: In<[f32; 4]>, count: u32) -> Result<()> {
    this.set_array(on, at, values, count, ConstantTable::set_vectors)
}

fn set_ordered<const TRANSPOSE: bool>(
    table: &ConstantTable,
    device: &mut Device,
    at: Constant,
    values: &[Matrix],
) -> Result<()> {
    if TRANSPOSE {
        return table.set_matrices(device, at, &values.iter().map(transposed).collect::<Vec<_>>());
    }
    table.set_matrices(device, at, values)
}

fn set_matrix<const TRANSPOSE: bool>(
    this: &This,
    on: DevicePointer,
    at: HandleOrName,
    value: In<Matrix>,
) -> Result<()> {
    set_matrices::<TRANSPOSE>(this, on, at, value, 1)
}

fn set_matrices<const TRANSPOSE: bool>(
    this: &This,
    on: DevicePointer,
    at: HandleOrName,
    values: In<Matrix>,
    count: u32,
) -> Result<()> {
    this.set_array(on, at, values, count, set_ordered::<TRANSPOSE>)
}

fn set_matrix_pointers<const TRANSPOSE: bool>(
    this: &This,
    on: DevicePointer,
    at: HandleOrName,
    pointers: In<In<Matrix>>,
    count: u32,
) -> Result<()> {
    this.set(on, at, &gather(pointers, count)?, set_ordered::<TRANSPOSE>)
}
