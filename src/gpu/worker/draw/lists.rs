//! Rewrites any topology as a list of vertices.

use crate::gpu::{IndexFormat, Topology};

impl Topology {
    /// The list that has the same primitives.
    pub(super) fn as_list(self) -> Self {
        match self {
            Self::Points => Self::Points,
            Self::Lines | Self::LineStrip | Self::LinesAdjacent | Self::LineStripAdjacent => Self::Lines,
            _ => Self::Triangles,
        }
    }

    /// Without the vertices of a last, incomplete primitive.
    pub(super) fn trim(self, count: u32) -> u32 {
        match self {
            Self::Lines => count / 2 * 2,
            Self::Triangles => count / 3 * 3,
            _ => count,
        }
    }
}

/// Appends the primitives of one uncut run as a list. Each keeps its winding, and the vertex that gives flat
/// colours comes first.
#[inline]
pub(super) fn expand(topology: Topology, count: u32, vertex: impl Fn(u32) -> u32, list: &mut Vec<u32>) {
    let strip = |first: u32, step: u32, odd: bool| {
        if odd { [first, first + 2 * step, first + step] } else { [first, first + step, first + 2 * step] }
    };
    match topology {
        Topology::Points | Topology::Lines | Topology::Triangles => list.extend((0..topology.trim(count)).map(vertex)),
        Topology::LineStrip => (1..count).for_each(|end| list.extend([end - 1, end].map(&vertex))),
        Topology::TriangleStrip => (2..count).for_each(|end| list.extend(strip(end - 2, 1, end % 2 == 1).map(&vertex))),
        Topology::TriangleFan => (2..count).for_each(|end| list.extend([end - 1, end, 0].map(&vertex))),
        Topology::LinesAdjacent => {
            (0..count / 4).for_each(|line| list.extend([4 * line + 1, 4 * line + 2].map(&vertex)))
        }
        Topology::LineStripAdjacent => (3..count).for_each(|end| list.extend([end - 2, end - 1].map(&vertex))),
        Topology::TrianglesAdjacent => (0..count / 6).for_each(|it| list.extend(strip(6 * it, 2, false).map(&vertex))),
        Topology::TriangleStripAdjacent => {
            (2..count / 2).for_each(|it| list.extend(strip(2 * it - 4, 2, it % 2 == 1).map(&vertex)))
        }
    }
}

/// The same for indices, which `cuts` may part into several runs.
pub(super) fn expand_indices(
    topology: Topology,
    (bytes, format): (&[u8], IndexFormat),
    cuts: bool,
    list: &mut Vec<u32>,
) {
    match format {
        IndexFormat::U16 => expand_runs::<2>(topology, bytes, cuts, list),
        IndexFormat::U32 => expand_runs::<4>(topology, bytes, cuts, list),
    }
}

fn expand_runs<const SIZE: usize>(topology: Topology, bytes: &[u8], cuts: bool, list: &mut Vec<u32>) {
    let indices = bytes.as_chunks::<SIZE>().0;
    let value = |index: [u8; SIZE]| index.iter().rev().fold(0, |value, byte| value << 8 | u32::from(*byte));
    for run in indices.split(|index| cuts && *index == [0xFF; SIZE]) {
        expand(topology, run.len() as u32, |position| value(run[position as usize]), list);
    }
}

#[cfg(test)]
mod tests {
    use super::{Topology, expand, expand_runs};

    fn list(topology: Topology, count: u32) -> Vec<u32> {
        let mut list = Vec::new();
        expand(topology, count, |vertex| vertex, &mut list);
        list
    }

    #[test]
    fn lists_keep_winding_and_the_leading_vertex() {
        assert_eq!(list(Topology::TriangleFan, 5), [1, 2, 0, 2, 3, 0, 3, 4, 0]);
        assert_eq!(list(Topology::TriangleStrip, 5), [0, 1, 2, 1, 3, 2, 2, 3, 4]);
        assert_eq!(list(Topology::TriangleStripAdjacent, 9), [0, 2, 4, 2, 6, 4]);
        assert_eq!(list(Topology::LineStripAdjacent, 5), [1, 2, 2, 3]);
    }

    #[test]
    fn all_ones_cuts_a_strip_only_where_asked() {
        let bytes: &[u8] = bytemuck::cast_slice(&[0_u16, 1, 0xFFFF, 2, 3]);
        for (cuts, expected) in [(true, &[0, 1, 2, 3][..]), (false, &[0, 1, 1, 0xFFFF, 0xFFFF, 2, 2, 3])] {
            let mut list = Vec::new();
            expand_runs::<2>(Topology::LineStrip, bytes, cuts, &mut list);
            assert_eq!(list, expected);
        }
    }
}
