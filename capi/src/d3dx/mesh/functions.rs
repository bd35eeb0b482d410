//! The functions that make meshes, or work on one.

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::{DeviceHandle, Fvf};
use d3dx::glam::Vec3;
use d3dx::math::Hit;
use d3dx::mesh::*;
use d3dx::vertex::declarator_from_fvf;

use super::{declared, give, neighbours, state};
use crate::com::*;
use crate::d3d9::invalid;
use crate::d3dx::buffer::Buffer;
use crate::d3dx::device::AnyDevice;
use crate::d3dx::exports;

/// Declares the exports that make a shape from its sizes, and give its adjacency if that is asked for.
macro_rules! shapes {
    ($($name:ident = $make:ident($($argument:ident: $type:ty),*);)*) => {
        exports! {$(
            fn $name(device: Ptr, $($argument: $type,)* out: Interface, adjacency: Interface) {
                shape(device, out, adjacency, |device| $make(device, $($argument),*))
            }
        )*}
    };
}

shapes! {
    D3DXCreateBox = create_box(width: f32, height: f32, depth: f32);
    D3DXCreateCylinder = create_cylinder(radius1: f32, radius2: f32, length: f32, slices: u32, stacks: u32);
    D3DXCreatePolygon = create_polygon(length: f32, sides: u32);
    D3DXCreateSphere = create_sphere(radius: f32, slices: u32, stacks: u32);
    D3DXCreateTeapot = create_teapot();
    D3DXCreateTorus = create_torus(inner_radius: f32, outer_radius: f32, sides: u32, rings: u32);
}

fn shape(
    device: Ptr,
    out: Interface,
    adjacency: Interface,
    make: impl FnOnce(&DeviceHandle) -> Result<(Mesh, Vec<Neighbours>)>,
) -> Result<()> {
    let (out, device) = (out.cleared()?, AnyDevice::new(device)?);
    let (mesh, neighbours) = make(device.handle())?;
    if !adjacency.is_null() {
        adjacency.give(Buffer::create(bytemuck::cast_slice(&neighbours)))?;
    }
    give(mesh, device, out)
}

/// Where the results of a ray go. Each may be null.
struct Hits {
    is_hit: Out<Bool>,
    face: Out<u32>,
    /// For u, v and the distance.
    numbers: [Out<f32>; 3],
    all: Interface,
    count: Out<u32>,
}

impl Hits {
    fn give(self, hits: &[(u32, Hit)]) -> Result<()> {
        self.is_hit.set_optional((!hits.is_empty()).into());
        self.count.set_optional(hits.len() as u32);
        self.all.set_optional(None);
        let Some((face, hit)) = hits.iter().min_by(|a, b| a.1.distance.total_cmp(&b.1.distance)) else { return Ok(()) };
        self.face.set_optional(*face);
        self.numbers.into_iter().zip([hit.u, hit.v, hit.distance]).for_each(|(out, number)| out.set_optional(number));
        // Each is a `D3DXINTERSECTINFO`.
        let infos = hits.iter().map(|(face, hit)| [*face, hit.u.to_bits(), hit.v.to_bits(), hit.distance.to_bits()]);
        let bytes = || Buffer::create(bytemuck::cast_slice(&infos.collect::<Vec<_>>()));
        if self.all.is_null() { Ok(()) } else { self.all.give(bytes()) }
    }
}

exports! {
    fn D3DXCreateMesh(faces: u32, vertices: u32, options: u32, declaration: In<u32>, device: Ptr, out: Interface) {
        let (out, device, options) = (out.cleared()?, AnyDevice::new(device)?, MeshOptions::from_bits_retain(options));
        give(Mesh::new(device.handle(), faces, vertices, options, &declared(&device, declaration)?)?, device, out)
    }

    fn D3DXCreateMeshFVF(faces: u32, vertices: u32, options: u32, fvf: Fvf, device: Ptr, out: Interface) {
        let (out, device, options) = (out.cleared()?, AnyDevice::new(device)?, MeshOptions::from_bits_retain(options));
        give(Mesh::new(device.handle(), faces, vertices, options, &declarator_from_fvf(fvf)?)?, device, out)
    }

    fn D3DXComputeNormals(mesh: Ptr, adjacency: In<Neighbours>) {
        let mut mesh = state(mesh)?.mesh.lock();
        let adjacency = neighbours(&mesh, adjacency)?;
        mesh.compute_normals(adjacency.as_deref())
    }

    fn D3DXIntersect(
        mesh: Ptr, origin: In<Vec3>, direction: In<Vec3>, is_hit: Out<Bool>, face: Out<u32>, u: Out<f32>, v: Out<f32>,
        distance: Out<f32>, all: Interface, count: Out<u32>,
    ) {
        let hits = state(mesh)?.mesh.lock().intersect(origin.get()?, direction.get()?)?;
        Hits { is_hit, face, numbers: [u, v, distance], all, count }.give(&hits)
    }

    fn D3DXIntersectSubset(
        mesh: Ptr, attribute: u32, origin: In<Vec3>, direction: In<Vec3>, is_hit: Out<Bool>, face: Out<u32>,
        u: Out<f32>, v: Out<f32>, distance: Out<f32>, all: Interface, count: Out<u32>,
    ) {
        let mesh = state(mesh)?.mesh.lock();
        let range = mesh.get_attribute_table().iter().find(|range| range.attrib_id == attribute);
        let range = range.ok_or_else(|| invalid(format!("the mesh's attribute table has no subset {attribute}")))?;
        let mut hits = mesh.intersect(origin.get()?, direction.get()?)?;
        hits.retain(|(face, _)| face.wrapping_sub(range.face_start) < range.face_count);
        Hits { is_hit, face, numbers: [u, v, distance], all, count }.give(&hits)
    }
}
