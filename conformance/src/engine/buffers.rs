//! Random locks and draws of every size, against a plain model in memory.

use std::ops::Range;

use d3d_wgpu::d3d9::*;

use crate::d3d9::fixture::{BLACK, Fixture, Vertex, parameters};
use crate::prelude::*;
use crate::robustness::random::Random;

/// Each draw has two rows of the target, and draws points in the second.
const SIDE: u32 = 64;
const DRAWS: u32 = SIDE / 2;

fn below(random: &mut Random, limit: u32) -> u32 {
    (random.bits() >> 8) as u32 % limit
}

/// Short parts are as likely as long ones.
fn part_of(random: &mut Random, whole: Range<u32>) -> Range<u32> {
    let longest = (whole.len() as u32 >> (5 * below(random, 3))).max(1);
    let length = 1 + below(random, longest);
    let start = whole.start + below(random, whole.len() as u32 - length + 1);
    start..start + length
}

fn point(number: u32, color: u32) -> Vertex {
    let x = 2.0 * column(number) as f32 / SIDE as f32 - 1.0;
    Vertex { position: [x, 0.0, 0.5, 1.0], color, uv: [0.0; 4] }
}

fn column(number: u32) -> u32 {
    1 + number % (SIDE - 1)
}

/// What a buffer holds, and where that is defined.
struct Model {
    values: Vec<u32>,
    defined: Range<u32>,
}

impl Model {
    /// Chooses a lock, and makes its change to the model.
    fn write(
        &mut self,
        random: &mut Random,
        kind: Kind,
        value: impl Fn(&mut Random) -> u32,
    ) -> (Range<u32>, LockFlags) {
        let (Kind(usage, pool), count) = (kind, self.values.len() as u32);
        let is_dynamic = usage.contains(Usage::DYNAMIC);
        let (range, flags) = match below(random, 4) {
            0 if is_dynamic => (part_of(random, 0..count), LockFlags::DISCARD),
            1 if is_dynamic && self.defined.end < count => {
                (self.defined.end..part_of(random, self.defined.end..count).end, LockFlags::NOOVERWRITE)
            }
            // A draw has read system memory by the time it returns.
            2 if pool == Pool::SystemMem => (part_of(random, self.defined.clone()), LockFlags::NOOVERWRITE),
            _ => (part_of(random, self.defined.clone()), LockFlags::empty()),
        };
        let kept = if flags == LockFlags::DISCARD { range.clone() } else { self.defined.clone() };
        self.defined = kept.start..kept.end.max(range.end);
        range.clone().for_each(|at| self.values[at as usize] = value(random));
        (range, flags)
    }
}

#[derive(Clone, Copy, Debug)]
struct Kind(Usage, Pool);

const KINDS: [Kind; 8] = [
    Kind(Usage::empty(), Pool::Default),
    Kind(Usage::WRITEONLY, Pool::Default),
    Kind(Usage::DYNAMIC, Pool::Default),
    Kind(Usage::DYNAMIC.union(Usage::WRITEONLY), Pool::Default),
    Kind(Usage::empty(), Pool::Managed),
    Kind(Usage::WRITEONLY, Pool::Managed),
    Kind(Usage::empty(), Pool::SystemMem),
    Kind(Usage::DYNAMIC, Pool::SystemMem),
];

/// A vertex buffer and an index buffer, with their models.
struct Mesh {
    kinds: [Kind; 2],
    vertices: VertexBuffer,
    indices: IndexBuffer,
    colors: Model,
    numbers: Model,
}

impl Mesh {
    fn new(f: &Fixture, random: &mut Random, kind: Kind, count: u32) -> Result<Self> {
        let kinds @ [_, Kind(usage, pool)] = [kind, KINDS[below(random, 8) as usize]];
        let mesh = Self {
            kinds,
            vertices: f.create_vertex_buffer(count * Vertex::STRIDE, kind.0, Vertex::FVF, kind.1)?,
            indices: f.create_index_buffer(2 * count, usage, Format::Index16, pool)?,
            colors: Model { values: (0..count).map(|_| random.bits() as u32).collect(), defined: 0..count },
            numbers: Model { values: (0..count).collect(), defined: 0..count },
        };
        mesh.store_vertices((0..count, LockFlags::empty()))?;
        mesh.store_indices((0..count, LockFlags::empty()))?;
        Ok(mesh)
    }

    fn store_vertices(&self, (range, flags): (Range<u32>, LockFlags)) -> Result {
        let points: Vec<_> = range.clone().map(|at| point(at, self.colors.values[at as usize])).collect();
        let mut lock = self.vertices.lock(range.start * Vertex::STRIDE, range.len() as u32 * Vertex::STRIDE, flags)?;
        lock.copy_from_slice(bytemuck::cast_slice(&points));
        Ok(())
    }

    fn store_indices(&self, (range, flags): (Range<u32>, LockFlags)) -> Result {
        let indices: Vec<_> = range.clone().map(|at| self.numbers.values[at as usize] as u16).collect();
        self.indices
            .lock(2 * range.start, 2 * range.len() as u32, flags)?
            .copy_from_slice(bytemuck::cast_slice(&indices));
        Ok(())
    }

    /// Perhaps writes, then draws, and gives the vertices that were drawn.
    fn step(&mut self, f: &mut Fixture, random: &mut Random) -> Result<Vec<u32>> {
        for _ in 0..below(random, 3) {
            let lock = self.colors.write(random, self.kinds[0], |random| random.bits() as u32);
            self.store_vertices(lock)?;
        }
        f.set_stream_source(0, Some(&self.vertices), 0, Vertex::STRIDE)?;
        let defined = self.colors.defined.clone();
        if below(random, 2) == 0 {
            let range = part_of(random, defined);
            f.draw_primitive(PrimitiveType::PointList, range.start, range.len() as u32)?;
            return Ok(range.collect());
        }
        let mut range = part_of(random, self.numbers.defined.clone());
        if below(random, 2) == 0 || !range.clone().all(|at| defined.contains(&self.numbers.values[at as usize])) {
            let vertex = |random: &mut Random| defined.start + below(random, defined.len() as u32);
            let lock = self.numbers.write(random, self.kinds[1], vertex);
            range = lock.0.clone();
            self.store_indices(lock)?;
        }
        f.set_indices(Some(&self.indices));
        let (count, points) = (defined.len() as u32, range.len() as u32);
        f.draw_indexed_primitive(PrimitiveType::PointList, 0, defined.start, count, range.start, points)?;
        Ok(range.map(|at| self.numbers.values[at as usize]).collect())
    }
}

#[case]
async fn a_draw_shows_what_its_buffers_held_and_no_write_ends_the_pass(t: &Context) -> Result {
    let (mut f, mut random) = (Fixture::with(t, parameters(SIDE, SIDE)).await?, Random(1));
    for (kind, count) in KINDS.into_iter().flat_map(|kind| [(kind, 40), (kind, 6000)]) {
        let mut mesh = Mesh::new(&f, &mut random, kind, count)?;
        for frame in 0..4 {
            let viewport = |y, height| Viewport { x: 0, y, width: SIDE, height, min_z: 0.0, max_z: 1.0 };
            f.engine().submit();
            let (before, mut expected) = (f.engine().statistics(), vec![BLACK; (SIDE * SIDE) as usize]);
            f.set_viewport(&viewport(0, SIDE));
            f.wipe(BLACK)?;
            for row in (0..DRAWS).map(|draw| 2 * draw) {
                f.set_viewport(&viewport(row, 2));
                for vertex in mesh.step(&mut f, &mut random)? {
                    expected[((row + 1) * SIDE + column(vertex)) as usize] = mesh.colors.values[vertex as usize];
                }
            }
            let (pixels, case) = (f.pixels().await?, (mesh.kinds, count, frame));
            let wrong = pixels.texels.iter().zip(&expected).position(|(drawn, expected)| drawn != expected);
            assert_eq!(wrong.map(|at| at as u32 / SIDE / 2), None, "the first wrong draw of {case:?}");
            assert_eq!(f.engine().statistics().since(&before).passes, 1, "{case:?}");
        }
    }
    Ok(())
}
