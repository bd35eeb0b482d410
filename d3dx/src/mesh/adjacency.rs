//! Which faces share an edge, and which vertices a point. A point's representative is one of its vertices.

use d3d_wgpu::Result;
use glam::Vec3;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::{Mesh, Neighbours, UNUSED};
use crate::error::require;
use crate::math::normalize;

impl Mesh {
    /// The neighbours of each face. Vertices that are nearer than `epsilon` count as one.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if the vertices have no position.
    #[doc(alias = "GenerateAdjacency")]
    pub fn generate_adjacency(&self, epsilon: f32) -> Result<Vec<Neighbours>> {
        let (faces, positions) = (self.faces()?, self.positions()?);
        Ok(adjacency(&faces, &positions, &coincident(&faces, &positions, epsilon)))
    }

    /// The neighbours of each face, from the representative of each vertex. With `None`, each is its own.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` unless there is one for each vertex, and the vertices have a position.
    #[doc(alias = "ConvertPointRepsToAdjacency")]
    pub fn convert_point_reps_to_adjacency(&self, point_reps: Option<&[u32]>) -> Result<Vec<Neighbours>> {
        let point_reps = point_reps.map_or_else(|| (0..self.vertex_count).collect(), <[u32]>::to_vec);
        let (given, needed) = (point_reps.len(), self.vertex_count as usize);
        require!(given == needed, "there are {given} representatives for {needed} vertices");
        Ok(adjacency(&self.faces()?, &self.positions()?, &point_reps))
    }

    /// The representative of each vertex.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` unless each face has neighbours that exist.
    #[doc(alias = "ConvertAdjacencyToPointReps")]
    pub fn convert_adjacency_to_point_reps(&self, adjacency: &[Neighbours]) -> Result<Vec<u32>> {
        self.check_adjacency(adjacency)?;
        let faces = self.faces()?;
        let mut parents: Vec<_> = (0..self.vertex_count).collect();
        for (face, neighbours) in adjacency.iter().enumerate() {
            for (edge, other) in neighbours.iter().enumerate().filter(|(_, other)| **other != UNUSED) {
                // The neighbour runs along the edge the other way.
                if let Some(back) = adjacency[*other as usize].iter().position(|it| *it as usize == face) {
                    let ends = [faces[face][edge], faces[*other as usize][(back + 1) % 3]];
                    let [a, b] = ends.map(|vertex| root(&mut parents, vertex));
                    parents[a.max(b) as usize] = a.min(b);
                }
            }
        }
        Ok((0..self.vertex_count).map(|vertex| root(&mut parents, vertex)).collect())
    }

    pub(super) fn check_adjacency(&self, adjacency: &[Neighbours]) -> Result<()> {
        let faces = self.get_num_faces();
        require!(adjacency.len() == faces as usize, "there are neighbours for {} of {faces} faces", adjacency.len());
        let stray = adjacency.as_flattened().iter().find(|face| (faces..UNUSED).contains(face));
        require!(stray.is_none(), "a neighbour is {stray:?}, and there are {faces} faces");
        Ok(())
    }
}

fn root(parents: &mut [u32], mut vertex: u32) -> u32 {
    while parents[vertex as usize] != vertex {
        parents[vertex as usize] = parents[parents[vertex as usize] as usize];
        vertex = parents[vertex as usize];
    }
    vertex
}

/// Representatives by position. Two corners of one face are never merged.
fn coincident(faces: &[[u32; 3]], positions: &[Vec3], epsilon: f32) -> Vec<u32> {
    // Near vertices are near along any line. This one is in no plane that a model is likely to have.
    const LINE: Vec3 = Vec3::new(0.431, 0.563, 0.701);
    let mut faces_at = vec![SmallVec::<u32, 6>::new(); positions.len()];
    for (face, corners) in faces.iter().enumerate() {
        corners.iter().for_each(|corner| faces_at[*corner as usize].push(face as u32));
    }
    let mut sorted: Vec<_> = positions.iter().map(|position| position.dot(LINE)).zip(0_u32..).collect();
    sorted.sort_by(|a, b| a.0.total_cmp(&b.0));

    let mut point_reps = vec![UNUSED; positions.len()];
    for (rank, &(along, vertex)) in sorted.iter().enumerate() {
        if point_reps[vertex as usize] != UNUSED {
            continue;
        }
        point_reps[vertex as usize] = vertex;
        let here = positions[vertex as usize];
        for &(_, other) in sorted[rank + 1..].iter().take_while(|(next, _)| next - along <= epsilon.abs()) {
            let there = positions[other as usize];
            let is_near = here == there || here.distance(there) < epsilon;
            let shares_face = || faces_at[other as usize].iter().any(|face| faces[*face as usize].contains(&vertex));
            if point_reps[other as usize] == UNUSED && is_near && !shares_face() {
                point_reps[other as usize] = vertex;
            }
        }
    }
    point_reps
}

/// Pairs each edge with one that runs the other way. Of several, it takes the one whose face bends least.
pub(super) fn adjacency(faces: &[[u32; 3]], positions: &[Vec3], point_reps: &[u32]) -> Vec<Neighbours> {
    let edges = || {
        let points = faces.iter().map(|face| face.map(|corner| point_reps[corner as usize])).enumerate();
        let whole = points.filter(|(_, [a, b, c])| a != b && b != c && c != a);
        whole.flat_map(|(face, points)| [0, 1, 2].map(|edge| (face, edge, points[edge], points[(edge + 1) % 3])))
    };
    let normal = |face: usize| {
        let [a, b, c] = faces[face].map(|corner| positions[corner as usize]);
        normalize((b - a).cross(c - a))
    };
    let mut between = FxHashMap::<_, SmallVec<_, 1>>::default();
    edges().for_each(|(face, edge, from, to)| between.entry((from, to)).or_default().push((face, edge)));

    let mut adjacency = vec![[UNUSED; 3]; faces.len()];
    for (face, edge, from, to) in edges() {
        if adjacency[face][edge] != UNUSED {
            continue;
        }
        let is_free = |&(other, back): &(usize, usize)| {
            adjacency[other][back] == UNUSED && !adjacency[other].contains(&(face as u32))
        };
        let flatness = |other: usize| normal(other).dot(normal(face));
        let free = between.get(&(to, from)).into_iter().flatten().copied().filter(is_free);
        if let Some((other, back)) = free.max_by(|a, b| flatness(a.0).total_cmp(&flatness(b.0))) {
            (adjacency[face][edge], adjacency[other][back]) = (other as u32, face as u32);
        }
    }
    adjacency
}
