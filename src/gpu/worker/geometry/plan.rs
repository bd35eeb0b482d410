//! Cuts a draw into chunks that fit the scratch memory.
//!
//! A *position* is a place in a draw's run of vertices or indices. A *slot* is a position where a primitive may start.

use bytemuck::{Pod, Zeroable};
use d3d_shader_translate::geometry::Primitive;

use crate::gpu::Topology;

/// The most that one scratch buffer holds.
pub(super) const SCRATCH_BYTES: u32 = 32 << 20;
/// Bounds the work of the kernels that run as a single workgroup.
const MOST_SLOTS: u32 = 1 << 17;

/// How a topology walks over its positions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Walk {
    pub primitive: Primitive,
    pub is_strip: bool,
}

/// Whole instances of a draw, or some slots of one.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Pod, Zeroable)]
#[repr(C)]
pub(super) struct Chunk {
    pub first_slot: u32,
    /// In each instance, as are the positions.
    pub slots: u32,
    pub first_position: u32,
    pub positions: u32,
    pub first_instance: u32,
    pub instances: u32,
}

impl Walk {
    pub const POINTS: Self = Self { primitive: Primitive::Point, is_strip: false };

    /// `None` for a fan, which only Direct3D 9 has.
    pub fn of(topology: Topology) -> Option<Self> {
        let (primitive, is_strip) = match topology {
            Topology::Points => (Primitive::Point, false),
            Topology::Lines => (Primitive::Line, false),
            Topology::LineStrip => (Primitive::Line, true),
            Topology::Triangles => (Primitive::Triangle, false),
            Topology::TriangleStrip => (Primitive::Triangle, true),
            Topology::LinesAdjacent => (Primitive::LineWithAdjacency, false),
            Topology::LineStripAdjacent => (Primitive::LineWithAdjacency, true),
            Topology::TrianglesAdjacent => (Primitive::TriangleWithAdjacency, false),
            Topology::TriangleStripAdjacent => (Primitive::TriangleWithAdjacency, true),
            Topology::TriangleFan => return None,
        };
        Some(Self { primitive, is_strip })
    }

    /// The positions from one slot to the next. After a cut, a strip can start anywhere.
    pub fn step(self) -> u32 {
        if self.is_strip { 1 } else { self.primitive.vertices() }
    }

    /// How far a primitive reaches before its slot, and past its own vertices: into its neighbours in the strip.
    fn reach(self) -> u32 {
        if self.is_strip && self.primitive == Primitive::TriangleWithAdjacency { 2 } else { 0 }
    }

    /// The chunks of a draw of `count` positions, in order. A vertex takes `vertex_bytes` of one scratch buffer, and
    /// a slot at most `slot_bytes` of any other.
    pub fn chunks(self, count: u32, instances: u32, vertex_bytes: u32, slot_bytes: u32) -> impl Iterator<Item = Chunk> {
        let (step, corners, reach) = (self.step(), self.primitive.vertices(), self.reach());
        let slots = count.checked_sub(corners).map_or(0, |rest| rest / step + 1);
        let most_slots = (SCRATCH_BYTES / slot_bytes).clamp(1, MOST_SLOTS);
        let most_positions = (SCRATCH_BYTES / vertex_bytes).min(corners * MOST_SLOTS + corners + 2 * reach);
        let slots_each = most_slots.min((most_positions - corners - 2 * reach) / step + 1);
        let instances_each = (slots_each / slots.max(1)).min(most_positions / count.max(1)).max(1);
        let instances = if slots == 0 { 0 } else { instances };

        (0..instances).step_by(instances_each as usize).flat_map(move |first_instance| {
            (0..slots).step_by(slots_each as usize).map(move |first_slot| {
                let slots = slots_each.min(slots - first_slot);
                let first_position = (first_slot * step).saturating_sub(reach);
                let end = ((first_slot + slots - 1) * step + corners).saturating_add(reach).min(count);
                let instances = instances_each.min(instances - first_instance);
                Chunk { first_slot, slots, first_position, positions: end - first_position, first_instance, instances }
            })
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn chunks(topology: Topology, count: u32, instances: u32, vertex_bytes: u32, slot_bytes: u32) -> Vec<Chunk> {
        Walk::of(topology).unwrap().chunks(count, instances, vertex_bytes, slot_bytes).collect()
    }

    #[test]
    fn a_small_draw_is_one_chunk_without_its_incomplete_primitive() {
        let whole = Chunk { first_slot: 0, slots: 2, first_position: 0, positions: 6, first_instance: 0, instances: 9 };
        assert_eq!(chunks(Topology::Triangles, 8, 9, 32, 128), [whole]);
        assert_eq!(chunks(Topology::Triangles, 2, u32::MAX, 32, 128), []);
    }

    #[test]
    fn chunks_cover_each_slot_once_in_order_and_fit() {
        use Topology::*;
        for (topology, slots) in
            [(Points, 90_001), (Lines, 45_000), (TriangleStrip, 89_999), (TrianglesAdjacent, 15_000)]
        {
            for (vertex_bytes, slot_bytes) in [(16, 32), (512, 32), (16, 512 << 10), (64, 1000)] {
                let mut next = (0, 0);
                for chunk in chunks(topology, 90_001, 5, vertex_bytes, slot_bytes) {
                    assert_eq!((chunk.first_instance, chunk.first_slot), next);
                    assert!(chunk.positions * chunk.instances * vertex_bytes <= SCRATCH_BYTES);
                    assert!(chunk.slots * chunk.instances * slot_bytes <= SCRATCH_BYTES);
                    assert!(chunk.instances == 1 || chunk.slots == slots);
                    next.1 += chunk.slots;
                    if next.1 == slots {
                        next = (next.0 + chunk.instances, 0);
                    }
                }
                assert_eq!(next, (5, 0));
            }
        }
    }

    #[test]
    fn a_strip_with_adjacency_takes_its_neighbours_into_each_chunk() {
        let middle = chunks(Topology::TriangleStripAdjacent, 1000, 1, 16, SCRATCH_BYTES / 100)[1];
        assert_eq!((middle.first_slot, middle.slots, middle.first_position, middle.positions), (100, 100, 98, 109));
    }

    #[test]
    fn the_greatest_count_does_not_overflow() {
        let last = *chunks(Topology::TriangleStripAdjacent, u32::MAX, 1, 16, 32).last().unwrap();
        assert_eq!(last.first_position + last.positions, u32::MAX);
    }
}
