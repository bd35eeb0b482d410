//! Bounds, and what a ray meets.

use d3d_wgpu::d3d9::Fvf;
use d3dx::glam::Vec3;
use d3dx::math::*;
use d3dx::vertex::get_fvf_vertex_size;

use super::{all, strided};
use crate::com::{Bool, In, Out};
use crate::d3d9::invalid;
use crate::d3dx::exports;

#[unsafe(no_mangle)]
extern "system" fn D3DXIntersectTri(
    a: In<Vec3>,
    b: In<Vec3>,
    c: In<Vec3>,
    origin: In<Vec3>,
    direction: In<Vec3>,
    u: Out<f32>,
    v: Out<f32>,
    distance: Out<f32>,
) -> Bool {
    let hit = || intersect_tri(all([a, b, c])?, origin.optional()?, direction.optional()?);
    let Some(hit) = hit() else { return false.into() };
    u.set_optional(hit.u);
    v.set_optional(hit.v);
    distance.set_optional(hit.distance);
    true.into()
}

#[unsafe(no_mangle)]
extern "system" fn D3DXBoxBoundProbe(min: In<Vec3>, max: In<Vec3>, origin: In<Vec3>, direction: In<Vec3>) -> Bool {
    let points = all([min, max, origin, direction]);
    points.is_some_and(|[min, max, origin, direction]| box_bound_probe(min, max, origin, direction)).into()
}

#[unsafe(no_mangle)]
extern "system" fn D3DXSphereBoundProbe(center: In<Vec3>, radius: f32, origin: In<Vec3>, direction: In<Vec3>) -> Bool {
    let points = all([center, origin, direction]);
    points.is_some_and(|[center, origin, direction]| sphere_bound_probe(center, radius, origin, direction)).into()
}

fn positions(first: In<Vec3>, count: u32, stride: u32) -> d3d_wgpu::Result<impl Iterator<Item = Vec3> + Clone> {
    if first.is_null() { Err(invalid("the positions are null")) } else { Ok(strided(first, stride, count)) }
}

exports! {
    fn D3DXComputeBoundingBox(first: In<Vec3>, count: u32, stride: u32, min: Out<Vec3>, max: Out<Vec3>) {
        let corners = compute_bounding_box(positions(first, count, stride)?);
        min.set(corners.0).and(max.set(corners.1))
    }

    fn D3DXComputeBoundingSphere(first: In<Vec3>, count: u32, stride: u32, center: Out<Vec3>, radius: Out<f32>) {
        let sphere = compute_bounding_sphere(positions(first, count, stride)?);
        center.set(sphere.0).and(radius.set(sphere.1))
    }
}

#[unsafe(no_mangle)]
extern "system" fn D3DX8ComputeBoundingBox(
    first: In<Vec3>,
    count: u32,
    fvf: Fvf,
    min: Out<Vec3>,
    max: Out<Vec3>,
) -> u32 {
    D3DXComputeBoundingBox(first, count, get_fvf_vertex_size(fvf), min, max)
}

#[unsafe(no_mangle)]
extern "system" fn D3DX8ComputeBoundingSphere(
    first: In<Vec3>,
    count: u32,
    fvf: Fvf,
    center: Out<Vec3>,
    radius: Out<f32>,
) -> u32 {
    D3DXComputeBoundingSphere(first, count, get_fvf_vertex_size(fvf), center, radius)
}
