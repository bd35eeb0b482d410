//! The methods that find a mesh's adjacency, and that reorder it.

use d3d_wgpu::Result;
use d3dx::mesh::{Mesh, MeshOptions, Neighbours, Optimization};

use super::{AnyMesh, give, neighbours};
use crate::com::*;
use crate::d3d9::invalid;
use crate::d3dx::buffer::Buffer;

pub(super) fn generate_adjacency(this: &Object<impl AnyMesh>, epsilon: f32, out: Out<Neighbours>) -> Result<()> {
    let adjacency = this.mesh.lock().generate_adjacency(epsilon)?;
    // SAFETY: the application has room for each face.
    unsafe { out.set_slice(&adjacency) }
}

pub(super) fn convert_point_reps_to_adjacency(
    this: &Object<impl AnyMesh>,
    reps: In<u32>,
    out: Out<Neighbours>,
) -> Result<()> {
    let mesh = this.mesh.lock();
    // SAFETY: the application gives one for each vertex, and has room for each face.
    unsafe {
        let reps = (!reps.is_null()).then(|| reps.slice(mesh.get_num_vertices() as usize)).transpose()?;
        out.set_slice(&mesh.convert_point_reps_to_adjacency(reps.as_deref())?)
    }
}

pub(super) fn convert_adjacency_to_point_reps(
    this: &Object<impl AnyMesh>,
    adjacency: In<Neighbours>,
    out: Out<u32>,
) -> Result<()> {
    let mesh = this.mesh.lock();
    let reps = mesh.convert_adjacency_to_point_reps(&neighbours(&mesh, adjacency)?.unwrap_or_default())?;
    // SAFETY: the application has room for each vertex.
    unsafe { out.set_slice(&reps) }
}

fn reorder(
    mesh: &mut Mesh,
    flags: u32,
    adjacency: In<Neighbours>,
    (new_adjacency, face_remap, vertex_remap): (Out<Neighbours>, Out<u32>, Interface),
) -> Result<()> {
    vertex_remap.set_optional(None);
    let remap =
        mesh.optimize_inplace(Optimization::from_bits_retain(flags), neighbours(mesh, adjacency)?.as_deref())?;
    if let (false, Some(adjacency)) = (new_adjacency.is_null(), &remap.adjacency) {
        // SAFETY: the application has room for each face.
        unsafe { new_adjacency.set_slice(adjacency) }?;
    }
    if !face_remap.is_null() {
        // SAFETY: as above.
        unsafe { face_remap.set_slice(&remap.faces) }?;
    }
    if vertex_remap.is_null() {
        Ok(())
    } else {
        vertex_remap.give(Buffer::create(bytemuck::cast_slice(&remap.vertices)))
    }
}

pub(super) fn optimize_inplace(
    this: &Object<impl AnyMesh>,
    flags: u32,
    adjacency: In<Neighbours>,
    new_adjacency: Out<Neighbours>,
    face_remap: Out<u32>,
    vertex_remap: Interface,
) -> Result<()> {
    reorder(&mut this.mesh.lock(), flags, adjacency, (new_adjacency, face_remap, vertex_remap))
}

/// The flags may also have options for the new mesh, which otherwise has the old one's.
pub(super) fn optimize(
    this: &Object<impl AnyMesh>,
    flags: u32,
    adjacency: In<Neighbours>,
    new_adjacency: Out<Neighbours>,
    face_remap: Out<u32>,
    vertex_remap: Interface,
    out: Interface,
) -> Result<()> {
    let (out, mesh, asked) = (out.cleared()?, this.mesh.lock(), MeshOptions::from_bits_truncate(flags));
    if asked.contains(MeshOptions::INDEX32) {
        return Err(invalid("Optimize cannot change the size of indices"));
    }
    let (shared, former) = (asked & MeshOptions::VB_SHARE, mesh.get_options() - MeshOptions::VB_SHARE);
    let options = if asked == shared { former | shared } else { asked | former & MeshOptions::INDEX32 };
    // Shared vertices must stay as they are.
    let keep = if shared.is_empty() { 0 } else { (Optimization::IGNOREVERTS | Optimization::DONOTSPLIT).bits() };
    let mut copy = mesh.clone_mesh(mesh.get_device(), options, mesh.get_declaration())?;
    reorder(&mut copy, flags & !asked.bits() | keep, adjacency, (new_adjacency, face_remap, vertex_remap))?;
    give(copy, this.device.clone(), out)
}
