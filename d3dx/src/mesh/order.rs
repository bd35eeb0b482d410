//! Orders of the faces of one subset that reuse vertices.

use rustc_hash::{FxHashMap, FxHashSet};

use super::Neighbours;

/// The vertices that a GPU is taken to remember.
const CACHE: usize = 16;

/// Walks from neighbour to neighbour, always to the one that would be the hardest to reach later.
pub(super) fn strips(subset: &[u32], adjacency: &[Neighbours]) -> Vec<u32> {
    let mut free: FxHashSet<_> = subset.iter().copied().collect();
    let mut order = Vec::with_capacity(subset.len());
    for seed in subset {
        let mut next = Some(*seed);
        while let Some(face) = next.filter(|face| free.remove(face)) {
            order.push(face);
            let beside = |face: u32| adjacency[face as usize].into_iter().filter(|other| free.contains(other));
            next = beside(face).min_by_key(|other| beside(*other).count());
        }
    }
    order
}

#[derive(Default)]
struct Vertex {
    /// The faces around it that are yet to be drawn.
    faces: Vec<u32>,
    /// The count of cache misses at which it leaves the cache.
    expires: usize,
}

/// Sander, Nehab and Barczak's Tipsify: draws the fan around a vertex, then that around the oldest of its neighbours
/// which will stay in the cache for the whole of its own fan.
pub(super) fn fans(subset: &[u32], faces: &[[u32; 3]]) -> Vec<u32> {
    let mut vertices = FxHashMap::<u32, Vertex>::default();
    for face in subset {
        faces[*face as usize].iter().for_each(|corner| vertices.entry(*corner).or_default().faces.push(*face));
    }
    // Where to go on from a dead end: recent vertices first, then the rest.
    let mut fallbacks: Vec<_> = subset.iter().rev().map(|face| faces[*face as usize][0]).collect();
    let (mut order, mut drawn, mut misses, mut next) = (Vec::new(), FxHashSet::default(), 0, None);
    while let Some(centre) = next.or_else(|| fallbacks.pop()) {
        let before = fallbacks.len();
        let fan = std::mem::take(&mut vertices.entry(centre).or_default().faces);
        for face in fan.into_iter().filter(|face| drawn.insert(*face)) {
            order.push(face);
            for corner in faces[face as usize] {
                let vertex = vertices.entry(corner).or_default();
                vertex.faces.retain(|other| *other != face);
                if vertex.expires <= misses {
                    misses += 1;
                    vertex.expires = misses + CACHE;
                }
                fallbacks.push(corner);
            }
        }
        let lasts = |Vertex { faces, expires }: &Vertex| !faces.is_empty() && misses + 2 * faces.len() <= *expires;
        let candidates = fallbacks[before..].iter().copied().filter(|corner| lasts(&vertices[corner]));
        next = candidates.min_by_key(|corner| vertices[corner].expires);
    }
    order
}

#[cfg(test)]
mod tests {
    use std::collections::VecDeque;

    use glam::Vec3;

    use super::*;
    use crate::mesh::adjacency::adjacency;

    const SIDE: u32 = 40;

    /// The faces of a grid, scattered.
    fn grid() -> Vec<[u32; 3]> {
        let corners = (0..SIDE * SIDE).map(|cell| cell * 611 % (SIDE * SIDE)).map(|cell| cell + cell / SIDE);
        corners.flat_map(|at| [[at, at + 1, at + SIDE + 1], [at + 1, at + SIDE + 2, at + SIDE + 1]]).collect()
    }

    /// Checks that each face is drawn once.
    fn misses_per_face(faces: &[[u32; 3]], order: &[u32]) -> f32 {
        assert_eq!((order.len(), order.iter().collect::<FxHashSet<_>>().len()), (faces.len(), faces.len()));
        let mut loaded = VecDeque::new();
        for corner in order.iter().flat_map(|face| faces[*face as usize]) {
            if !loaded.iter().take(CACHE).any(|cached| *cached == corner) {
                loaded.push_front(corner);
            }
        }
        loaded.len() as f32 / faces.len() as f32
    }

    /// A grid needs half a vertex for each face, and an endless strip one.
    #[test]
    fn orders_reuse_vertices() {
        let (faces, count) = (grid(), (SIDE + 1).pow(2));
        let all: Vec<_> = (0..faces.len() as u32).collect();
        let neighbours = adjacency(&faces, &vec![Vec3::ZERO; count as usize], &Vec::from_iter(0..count));
        assert!(misses_per_face(&faces, &all) > 1.9);
        assert!(misses_per_face(&faces, &fans(&all, &faces)) < 0.7);
        assert!(misses_per_face(&faces, &strips(&all, &neighbours)) < 1.2);
    }
}
