//! A mesh's normals, and the rays that meet it.

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::DeclUsage;
use glam::Vec3;

use super::bytes::Bytes;
use super::{Mesh, Neighbours};
use crate::math::{Hit, intersect_tri, normalize};
use crate::vertex::element;

impl Mesh {
    /// Gives each vertex the mean normal of its faces, weighted by their angles there. With `adjacency`, the vertices
    /// of one point get the same normal.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` unless the vertices have a position and a normal, and for neighbours that do not exist.
    #[doc(alias = "D3DXComputeNormals")]
    pub fn compute_normals(&mut self, adjacency: Option<&[Neighbours]>) -> Result<()> {
        let (normal, positions) = (self.element(DeclUsage::Normal, 0)?, self.positions()?);
        let point_reps = match adjacency {
            Some(adjacency) => self.convert_adjacency_to_point_reps(adjacency)?,
            None => (0..self.vertex_count).collect(),
        };
        let mut sums = vec![Vec3::ZERO; positions.len()];
        for face in self.faces()? {
            let corners = face.map(|corner| positions[corner as usize]);
            let edges = [0, 1, 2].map(|edge| (corners[(edge + 1) % 3] - corners[edge]).normalize_or_zero());
            let facing = (corners[1] - corners[0]).cross(corners[2] - corners[0]).normalize_or_zero();
            for (corner, vertex) in face.into_iter().enumerate() {
                let angle = edges[corner].dot(-edges[(corner + 2) % 3]).clamp(-1.0, 1.0).acos();
                sums[point_reps[vertex as usize] as usize] += facing * angle;
            }
        }
        self.vertices.write(|bytes| {
            for (vertex, point) in bytes.chunks_mut(self.stride as usize).zip(point_reps) {
                element::write(&normal, vertex, normalize(sums[point as usize]).extend(1.0));
            }
        })
    }

    /// Every face that a ray meets, by its number and in that order.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if the vertices have no position.
    #[doc(alias("D3DXIntersect", "D3DXIntersectSubset"))]
    pub fn intersect(&self, origin: Vec3, direction: Vec3) -> Result<Vec<(u32, Hit)>> {
        let positions = self.positions()?;
        let hit = |face: [u32; 3]| intersect_tri(face.map(|corner| positions[corner as usize]), origin, direction);
        Ok((0..).zip(self.faces()?).filter_map(|(number, face)| Some((number, hit(face)?))).collect())
    }
}
