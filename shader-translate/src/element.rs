//! The formats of vertex elements and of typed buffers.

/// How the numbers of one vertex element, or one element of a typed buffer, lie in memory.
///
/// Components that the format lacks read (0, 0, 0, 1).
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub struct ElementFormat {
    /// The widths of the components.
    pub packing: Packing,
    /// How many components are read, 1 to 4.
    pub components: u8,
    /// What the bits mean.
    pub kind: NumberKind,
}

/// The widths of an element's components, from the lowest bits up.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum Packing {
    /// One byte a component.
    Bits8,
    /// Two bytes a component.
    Bits16,
    /// Four bytes a component.
    Bits32,
    /// Four bytes with the first and third swapped: `D3DCOLOR`.
    Bgra8,
    /// 10, 10, 10 and 2 bits.
    Rgb10A2,
    /// Unsigned floats of 11, 11 and 10 bits.
    Rg11B10,
}

/// What the bits of a component mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
#[non_exhaustive]
pub enum NumberKind {
    /// A float.
    Float,
    /// An unsigned integer scaled to 0..=1.
    Unorm,
    /// A signed integer scaled to -1..=1.
    Snorm,
    /// An unsigned integer. Shader models 1 to 3 convert it to a float.
    Uint,
    /// A signed integer. Shader models 1 to 3 convert it to a float.
    Sint,
}

impl ElementFormat {
    /// A format of `components` numbers.
    pub const fn new(packing: Packing, components: u8, kind: NumberKind) -> Self {
        Self { packing, components, kind }
    }

    /// The size of one element in bytes.
    pub const fn size(self) -> u32 {
        match self.packing {
            Packing::Bits8 => self.components as u32,
            Packing::Bits16 => 2 * self.components as u32,
            Packing::Bits32 => 4 * self.components as u32,
            Packing::Bgra8 | Packing::Rgb10A2 | Packing::Rg11B10 => 4,
        }
    }
}
