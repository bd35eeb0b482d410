//! `ID3DXMesh`, of Direct3D 9 and 8.

mod functions;
mod topology;

use std::borrow::Cow;
use std::ops::Deref;

use d3d_wgpu::d3d9::{Fvf, LockFlags, VertexElement};
use d3d_wgpu::{HResult, Result, d3d8};
use d3dx::mesh::{AttributeRange, Mesh, MeshOptions, Neighbours};
use d3dx::vertex::declarator_from_fvf;
use parking_lot::Mutex;

use self::topology::*;
use super::device::AnyDevice;
use super::vertex::{elements, fvf_of_tokens, give_elements, give_tokens};
use crate::com::*;
use crate::d3d8::resource::{IndexBuffer8, VertexBuffer8};
use crate::d3d9::buffer::{IndexBuffer9, VertexBuffer9};
use crate::d3d9::child::wrap;
use crate::d3d9::{INVALID_CALL, invalid};

struct State {
    mesh: Mutex<Mesh>,
    device: AnyDevice,
}

struct MeshOf<const VERSION: u8>(State);

impl<const VERSION: u8> Deref for MeshOf<VERSION> {
    type Target = State;

    fn deref(&self) -> &State {
        &self.0
    }
}

/// The class of either version.
trait AnyMesh: Class + Deref<Target = State> {}

impl<C: Class + Deref<Target = State>> AnyMesh for C {}

impl Class for MeshOf<9> {
    type Handle = ();
    const VTABLE: Vtable = vtable![
        unknown::<Self>();
        draw_subset, get_num_faces, get_num_vertices, get_fvf,
        |this: &Object<Self>, out: Out<VertexElement>| give_elements(this.mesh.lock().get_declaration(), out),
        |this: &Object<Self>| this.mesh.lock().get_num_bytes_per_vertex(),
        get_options, get_device, clone_mesh_fvf, clone_mesh, get_vertex_buffer, get_index_buffer,
        lock_vertex_buffer, unlock_vertex_buffer, lock_index_buffer, unlock_index_buffer, get_attribute_table,
        convert_point_reps_to_adjacency, convert_adjacency_to_point_reps, generate_adjacency,
        |this: &Object<Self>, declaration: In<VertexElement>| this.mesh.lock().update_semantics(&elements(declaration)?),
        lock_attribute_buffer, unlock_attribute_buffer, optimize, optimize_inplace, set_attribute_table,
    ];
    const INTERFACES: &[Guid] =
        &[Guid::new(0x4020e5c2_1403_4929_883f_e2e849fac195), Guid::new(0x7ed943dd_52e8_40b5_a8d8_76685c406330)];
    const NULL_ERROR: HResult = INVALID_CALL;
}

impl Class for MeshOf<8> {
    type Handle = ();
    const VTABLE: Vtable = vtable![
        unknown::<Self>();
        draw_subset, get_num_faces, get_num_vertices, get_fvf,
        |this: &Object<Self>, out: Out<u32>| give_tokens(this.mesh.lock().get_fvf(), out),
        get_options, get_device, clone_mesh_fvf, clone_mesh, get_vertex_buffer, get_index_buffer,
        lock_vertex_buffer, unlock_vertex_buffer, lock_index_buffer, unlock_index_buffer, get_attribute_table,
        convert_point_reps_to_adjacency, convert_adjacency_to_point_reps, generate_adjacency,
        lock_attribute_buffer, unlock_attribute_buffer, optimize, optimize_inplace,
    ];
    const INTERFACES: &[Guid] =
        &[Guid::new(0xccae5c3b_4dd1_4d0f_997e_4684ca64557f), Guid::new(0x2a835771_bf4d_43f4_8e14_82a809f17d8a)];
    const NULL_ERROR: HResult = INVALID_CALL;
}

/// Hands a mesh to the application, with the interface of its device's version.
fn give(mesh: Mesh, device: AnyDevice, out: Interface) -> Result<()> {
    let state = State { mesh: mesh.into(), device };
    match state.device {
        AnyDevice::Eight(_) => out.give(Object::create(MeshOf::<8>(state))),
        AnyDevice::Nine(_) => out.give(Object::create(MeshOf::<9>(state))),
    }
}

fn state<'call>(mesh: Ptr) -> Result<&'call State> {
    let eight = || mesh.downcast::<MeshOf<8>>().map(|mesh| &mesh.0);
    mesh.downcast::<MeshOf<9>>()
        .map(|mesh| &mesh.0)
        .or_else(eight)
        .ok_or_else(|| invalid("the pointer is not to a mesh"))
}

/// The elements of a declaration in the form of the device's version.
fn declared(device: &AnyDevice, declaration: In<u32>) -> Result<Vec<VertexElement>> {
    match device {
        AnyDevice::Eight(_) => declarator_from_fvf(fvf_of_tokens(declaration)?),
        AnyDevice::Nine(_) => elements(declaration.cast()),
    }
}

/// The neighbours of a mesh's faces, for an argument that may be null.
fn neighbours<'call>(mesh: &Mesh, adjacency: In<Neighbours>) -> Result<Option<Cow<'call, [Neighbours]>>> {
    // SAFETY: the application gives them for each face.
    (!adjacency.is_null()).then(|| unsafe { adjacency.slice(mesh.get_num_faces() as usize) }).transpose()
}

fn draw_subset(this: &Object<impl AnyMesh>, attribute: u32) -> Result<()> {
    let mesh = this.mesh.lock();
    if let AnyDevice::Eight(device) = &this.device {
        // Direct3D 8 keeps the format and a base vertex of its own.
        let mut device = device.lock();
        device.set_vertex_shader(mesh.get_fvf())?;
        device.set_indices(None, 0);
    }
    this.device.with(|device| mesh.draw_subset(device, attribute))
}

fn get_num_faces(this: &Object<impl AnyMesh>) -> u32 {
    this.mesh.lock().get_num_faces()
}

fn get_num_vertices(this: &Object<impl AnyMesh>) -> u32 {
    this.mesh.lock().get_num_vertices()
}

fn get_fvf(this: &Object<impl AnyMesh>) -> u32 {
    this.mesh.lock().get_fvf().0
}

fn get_options(this: &Object<impl AnyMesh>) -> u32 {
    this.mesh.lock().get_options().bits()
}

fn get_device(this: &Object<impl AnyMesh>, out: Interface) -> Result<()> {
    this.device.give(out)
}

fn clone_mesh_fvf(this: &Object<impl AnyMesh>, options: u32, fvf: Fvf, device: Ptr, out: Interface) -> Result<()> {
    let (out, device, options) = (out.cleared()?, AnyDevice::new(device)?, MeshOptions::from_bits_retain(options));
    give(this.mesh.lock().clone_mesh(device.handle(), options, &declarator_from_fvf(fvf)?)?, device, out)
}

fn clone_mesh(
    this: &Object<impl AnyMesh>,
    options: u32,
    declaration: In<u32>,
    device: Ptr,
    out: Interface,
) -> Result<()> {
    let (out, device, options) = (out.cleared()?, AnyDevice::new(device)?, MeshOptions::from_bits_retain(options));
    give(this.mesh.lock().clone_mesh(device.handle(), options, &declared(&device, declaration)?)?, device, out)
}

fn get_vertex_buffer(this: &Object<impl AnyMesh>, out: Interface) -> Result<()> {
    let buffer = this.mesh.lock().get_vertex_buffer().clone();
    match &this.device {
        AnyDevice::Eight(device) => out.give(wrap::<VertexBuffer8>(device, &d3d8::VertexBuffer::from_d3d9(buffer))),
        AnyDevice::Nine(device) => out.give(wrap::<VertexBuffer9>(device, &buffer)),
    }
}

fn get_index_buffer(this: &Object<impl AnyMesh>, out: Interface) -> Result<()> {
    let buffer = this.mesh.lock().get_index_buffer().clone();
    match &this.device {
        AnyDevice::Eight(device) => out.give(wrap::<IndexBuffer8>(device, &d3d8::IndexBuffer::from_d3d9(buffer))),
        AnyDevice::Nine(device) => out.give(wrap::<IndexBuffer9>(device, &buffer)),
    }
}

fn lock_vertex_buffer(this: &Object<impl AnyMesh>, flags: LockFlags, data: Out<*mut u8>) -> Result<()> {
    data.required()?.set(this.mesh.lock().get_vertex_buffer().lock_raw(0, 0, flags)?)
}

fn unlock_vertex_buffer(this: &Object<impl AnyMesh>) -> Result<()> {
    this.mesh.lock().get_vertex_buffer().unlock()
}

fn lock_index_buffer(this: &Object<impl AnyMesh>, flags: LockFlags, data: Out<*mut u8>) -> Result<()> {
    data.required()?.set(this.mesh.lock().get_index_buffer().lock_raw(0, 0, flags)?)
}

fn unlock_index_buffer(this: &Object<impl AnyMesh>) -> Result<()> {
    this.mesh.lock().get_index_buffer().unlock()
}

fn lock_attribute_buffer(this: &Object<impl AnyMesh>, flags: LockFlags, data: Out<*mut u32>) -> Result<()> {
    let (data, mut mesh) = (data.required()?, this.mesh.lock());
    let only_reads = flags.contains(LockFlags::READONLY);
    data.set(if only_reads { mesh.attributes().as_ptr().cast_mut() } else { mesh.attributes_mut().as_mut_ptr() })
}

/// The application has written to the attributes themselves.
fn unlock_attribute_buffer(_: &Object<impl AnyMesh>) {}

fn get_attribute_table(this: &Object<impl AnyMesh>, table: Out<AttributeRange>, count: Out<u32>) -> Result<()> {
    let mesh = this.mesh.lock();
    count.set_optional(mesh.get_attribute_table().len() as u32);
    // SAFETY: the application has asked for the count before, and has room for that many.
    if table.is_null() { Ok(()) } else { unsafe { table.set_slice(mesh.get_attribute_table()) } }
}

fn set_attribute_table(this: &Object<impl AnyMesh>, table: In<AttributeRange>, count: u32) -> Result<()> {
    // SAFETY: the application gives the length of its table.
    unsafe { table.slice(count as usize) }.map(|table| this.mesh.lock().set_attribute_table(&table))
}
