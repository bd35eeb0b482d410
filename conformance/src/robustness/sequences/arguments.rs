//! Arguments that are mostly sensible, and now and then as wrong as they can be.

use std::fmt::{Debug, Write};

use super::Random;

const WILD: [u32; 6] = [0x7FFF_FFFF, 0x8000_0000, 0x8000_0001, 0xFFFF_FFF0, 0xFFFF_FFFC, u32::MAX];
const WILD_FLOATS: [f32; 6] = [f32::NAN, f32::INFINITY, f32::NEG_INFINITY, f32::MAX, -1e30, -0.0];
/// The objects of one kind that a world keeps.
const MOST_OBJECTS: usize = 8;

impl Random {
    pub fn below(&mut self, limit: u32) -> u32 {
        (self.bits() % u64::from(limit)) as u32
    }
}

pub struct Arguments {
    pub random: Random,
    /// What was chosen, for the report of a failure.
    pub notes: String,
    sequence: u64,
}

impl Arguments {
    pub fn new(seed: u64) -> Self {
        Self { random: Random(seed), notes: String::new(), sequence: seed >> 32 }
    }

    pub fn note<T: Debug>(&mut self, value: T) -> T {
        let _ = write!(self.notes, " {value:?}");
        value
    }

    pub fn one_in(&mut self, count: u32) -> bool {
        self.random.below(count) == 0
    }

    fn unnoted<T: Clone>(&mut self, choices: &[T]) -> T {
        choices[self.random.below(choices.len() as u32) as usize].clone()
    }

    pub fn of<T: Clone + Debug>(&mut self, choices: &[T]) -> T {
        let choice = self.unnoted(choices);
        self.note(choice)
    }

    /// Every other time, what `choose` gives all through this sequence, so that its objects often match.
    pub fn habit<T: Debug>(&mut self, choose: impl FnOnce(&mut Self) -> T) -> T {
        if self.one_in(2) { choose(self) } else { self.note(choose(&mut Self::new(self.sequence))) }
    }

    pub fn flag(&mut self) -> bool {
        self.of(&[false, true])
    }

    /// One of `choices`, or rarely a huge number.
    pub fn mostly(&mut self, choices: &[u32]) -> u32 {
        if self.one_in(16) { self.of(&WILD) } else { self.of(choices) }
    }

    /// A number below `limit`, or rarely a huge one.
    pub fn number(&mut self, limit: u32) -> u32 {
        self.mostly(&Vec::from_iter(0..limit))
    }

    /// A slot, level or offset: most often 0.
    pub fn index(&mut self, limit: u32) -> u32 {
        if self.one_in(3) { self.number(limit) } else { self.note(0) }
    }

    pub fn side(&mut self) -> u32 {
        if self.one_in(3) { self.mostly(&[0, 1, 3, 4, 8, 12, 17]) } else { self.note(16) }
    }

    /// One of the values that a number below `limit` stands for.
    pub fn variant<T: TryFrom<u32> + Debug>(&mut self, limit: u32) -> T {
        loop {
            if let Ok(variant) = T::try_from(self.random.below(limit)) {
                return self.note(variant);
            }
        }
    }

    /// An eighth from -1 to 1.
    pub fn tame(&mut self) -> f32 {
        self.random.below(17) as f32 / 8.0 - 1.0
    }

    pub fn float(&mut self) -> f32 {
        let value = if self.one_in(12) { self.unnoted(&WILD_FLOATS) } else { self.tame() };
        self.note(value)
    }

    pub fn floats<const N: usize>(&mut self) -> [f32; N] {
        std::array::from_fn(|_| self.float())
    }

    /// The start and the end of a stretch of up to 16.
    pub fn span(&mut self) -> [u32; 2] {
        let start = self.mostly(&[0, 0, 0, 1, 4, 8]);
        [start, start.wrapping_add(self.mostly(&[0, 1, 4, 4, 8, 16]))]
    }

    pub fn maybe<T>(&mut self, make: impl FnOnce(&mut Self) -> T) -> Option<T> {
        if self.one_in(2) { Some(make(self)) } else { self.note(None::<()>).and(None) }
    }

    /// Bytes that are sensible vertices, whatever their layout, or else small indices or noise.
    pub fn contents(&mut self, length: usize) -> Vec<u8> {
        let mut bytes: Vec<_> = match self.of(&["floats", "floats", "floats", "indices", "noise"]) {
            "floats" => (0..length.div_ceil(4)).flat_map(|_| (self.tame() / 2.0 + 0.25).to_le_bytes()).collect(),
            "indices" => (0..length.div_ceil(2)).flat_map(|_| [self.random.below(8) as u8, 0]).collect(),
            _ => self.random.bytes(length),
        };
        bytes.truncate(length);
        bytes
    }

    /// One of the objects, of which there is always one. The newer are likelier.
    pub fn object<T: Clone>(&mut self, objects: &[T]) -> T {
        let [first, second] = [0; 2].map(|_| self.random.below(objects.len() as u32) as usize);
        let index = first.max(second);
        let _ = write!(self.notes, " #{index}");
        objects[index].clone()
    }

    /// One of the objects, or now and then none.
    pub fn binding<T: Clone>(&mut self, objects: &[T]) -> Option<T> {
        if objects.is_empty() || self.one_in(6) { self.note(None::<()>).and(None) } else { Some(self.object(objects)) }
    }

    /// Adds an object. With enough of them, one but the first is dropped.
    pub fn keep<T>(&mut self, objects: &mut Vec<T>, object: T) {
        if objects.len() == MOST_OBJECTS {
            objects.remove(1 + self.random.below(MOST_OBJECTS as u32 - 1) as usize);
        }
        let _ = write!(self.notes, " as #{}", objects.len());
        objects.push(object);
    }
}
