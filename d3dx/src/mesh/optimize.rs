//! Reorders a mesh's faces and vertices.

use d3d_wgpu::{Error, Result};
use rustc_hash::FxHashMap;

use super::bytes::Bytes;
use super::{AttributeRange, Mesh, Neighbours, Optimization, UNUSED, order, runs};
use crate::error::{D3DXERR_CANNOTATTRSORT, invalid, require};

/// What became of a mesh's faces and vertices.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Remap {
    /// The former number of each face.
    pub faces: Vec<u32>,
    /// The former number of each vertex, then [`UNUSED`] for each that was dropped.
    pub vertices: Vec<u32>,
    /// The neighbours that were given, under the new numbers.
    pub adjacency: Option<Vec<Neighbours>>,
}

impl Mesh {
    /// Reorders the faces and the vertices.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for flags that ask for nothing or for two orders, for an order without `adjacency`, and if
    /// copies would make too many vertices. `D3DXERR_CANNOTATTRSORT` if they are needed and the vertices must stay.
    /// The mesh is unchanged then.
    #[doc(alias("Optimize", "OptimizeInplace"))]
    pub fn optimize_inplace(&mut self, flags: Optimization, adjacency: Option<&[Neighbours]>) -> Result<Remap> {
        let orders = Optimization::VERTEXCACHE | Optimization::STRIPREORDER;
        let sorts = flags.intersects(orders | Optimization::ATTRSORT);
        require!(Optimization::all().contains(flags), "{flags:?} has a flag that is not for optimising");
        require!(sorts || flags.contains(Optimization::COMPACT), "{flags:?} asks for nothing");
        require!(!flags.contains(orders), "faces cannot have two orders");
        adjacency.map(|adjacency| self.check_adjacency(adjacency)).transpose()?;

        let (mut faces, mut sources) = (self.faces()?, (0..self.vertex_count).collect());
        if sorts && !flags.contains(Optimization::DONOTSPLIT) {
            split(&mut faces, &self.attributes, &mut sources);
        }
        let mut used = in_order_of_use(&faces, &self.attributes, sources.len());
        used.sort_by_key(|(vertex, subset)| (sorts.then_some(*subset), *vertex));

        let subset = |face: &u32| self.attributes[*face as usize];
        let mut order: Vec<_> = (0..self.get_num_faces()).collect();
        if sorts {
            order.sort_by_key(subset);
        }
        if flags.intersects(orders) {
            let adjacency = adjacency.ok_or_else(|| invalid!("{flags:?} needs the adjacency"))?;
            let for_cache = flags.contains(Optimization::VERTEXCACHE);
            let reorder = |run| if for_cache { order::fans(run, &faces) } else { order::strips(run, adjacency) };
            order = order.chunk_by(|a, b| subset(a) == subset(b)).flat_map(reorder).collect();
        }
        let (mut faces, attributes) = (pick(&faces, &order), pick(&self.attributes, &order));
        if flags.intersects(orders) {
            used = in_order_of_use(&faces, &attributes, sources.len());
        }

        if !flags.contains(Optimization::IGNOREVERTS) {
            let used: Vec<_> = used.into_iter().map(|(vertex, _)| vertex).collect();
            let numbers = invert(&used, sources.len());
            faces.as_flattened_mut().iter_mut().for_each(|corner| *corner = numbers[*corner as usize]);
            self.keep_vertices(&pick(&sources, &used))?;
            sources = pick(&sources, &used);
            sources.resize(numbers.len(), UNUSED);
        } else if sources.len() > self.vertex_count as usize {
            return Err(Error::new(D3DXERR_CANNOTATTRSORT, "subsets share vertices, which IGNOREVERTS cannot copy"));
        }

        self.write_faces(&faces)?;
        self.attributes.copy_from_slice(&attributes);
        if sorts {
            self.table = runs(&attributes, 0).collect();
        }
        self.table.iter_mut().for_each(|range| fit(range, &faces));
        let numbers = invert(&order, order.len());
        let renumber = |old: Neighbours| old.map(|face| numbers.get(face as usize).copied().unwrap_or(UNUSED));
        let adjacency = adjacency.map(|adjacency| pick(adjacency, &order).into_iter().map(renumber).collect());
        Ok(Remap { faces: order, vertices: sources, adjacency })
    }

    /// Replaces the vertices by those of these numbers. The buffer is replaced only if it is too small.
    fn keep_vertices(&mut self, numbers: &[u32]) -> Result<()> {
        let (count, stride, former) = (numbers.len() as u32, self.stride as usize, self.read_vertices()?);
        self.options.check(self.get_num_faces().into(), count.into())?;
        if count > self.vertex_count {
            self.vertices = self.options.vertex_buffer(self.get_device(), count, self.stride, self.fvf)?;
        }
        self.vertices.write(|bytes| {
            for (vertex, number) in bytes.chunks_mut(stride).zip(numbers) {
                vertex.copy_from_slice(&former[*number as usize * stride..][..stride]);
            }
        })?;
        self.vertex_count = count;
        Ok(())
    }
}

fn pick<T: Copy>(items: &[T], numbers: &[u32]) -> Vec<T> {
    numbers.iter().map(|number| items[*number as usize]).collect()
}

/// Where each of `count` numbers stands in a list.
fn invert(numbers: &[u32], count: usize) -> Vec<u32> {
    let mut places = vec![UNUSED; count];
    (0..).zip(numbers).for_each(|(place, number)| places[*number as usize] = place);
    places
}

/// A vertex stays with the first subset that uses it. Each other gets a copy, whose source is added to `sources`.
fn split(faces: &mut [[u32; 3]], attributes: &[u32], sources: &mut Vec<u32>) {
    let mut owners = vec![None; sources.len()];
    let mut copies = FxHashMap::default();
    for (face, subset) in faces.iter_mut().zip(attributes) {
        for corner in face.iter_mut().filter(|corner| *owners[**corner as usize].get_or_insert(subset) != subset) {
            *corner = *copies.entry((*corner, subset)).or_insert_with(|| {
                sources.push(*corner);
                sources.len() as u32 - 1
            });
        }
    }
}

/// Each vertex that is used, with the subset that uses it first.
fn in_order_of_use(faces: &[[u32; 3]], attributes: &[u32], count: usize) -> Vec<(u32, u32)> {
    let mut is_listed = vec![false; count];
    let uses = faces.iter().zip(attributes).flat_map(|(face, subset)| face.map(|vertex| (vertex, *subset)));
    uses.filter(|(vertex, _)| !std::mem::replace(&mut is_listed[*vertex as usize], true)).collect()
}

/// Narrows a range to the vertices that its faces use.
fn fit(range: &mut AttributeRange, faces: &[[u32; 3]]) {
    let corners = faces.iter().skip(range.face_start as usize).take(range.face_count as usize).flatten();
    if let (Some(first), Some(last)) = (corners.clone().min(), corners.max()) {
        (range.vertex_start, range.vertex_count) = (*first, last - first + 1);
    }
}
