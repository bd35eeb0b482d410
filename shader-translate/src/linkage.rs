//! Which varyings pass from a vertex shader to a pixel shader.

use crate::legacy::USAGE_NAMES;
use crate::reflection::{Element, Interpolation};

/// WebGPU's limit on varyings.
pub(crate) const MAX_VARYINGS: usize = 16;

/// The varyings that a translated pixel shader reads.
#[derive(Clone, Debug, Default, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub struct Linkage {
    pub(crate) varyings: Vec<Varying>,
    /// Whether the pixel shader counts on colours being within 0..=1.
    pub(crate) clamp_colors: bool,
}

/// One `@location`.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Varying {
    pub location: u8,
    pub interpolation: Interpolation,
    /// Whether its type is of `u32` and not `f32`.
    pub integer: bool,
    pub width: u8,
    pub lanes: [Option<Source>; 4],
}

/// What one lane of a varying carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) enum Source {
    /// Up to shader model 3: a lane of the output with this semantic.
    Semantic(Semantic, u8),
    /// In shader model 4: a lane of this output register.
    Register(u8, u8),
    /// The fog factor.
    Fog,
    /// This one of the clip distances.
    Clip(u8),
    /// 1 if this one of the cull distances keeps the vertex, else 0.
    Cull(u8),
    /// Lane z or w of the position, which is then kept from being clipped by depth.
    Depth(u8),
    /// `SV_PrimitiveID`.
    PrimitiveId,
    /// A lane of this register of the pixel shader's block.
    Block(u8, u8),
    /// Lane x, y or w of the position, as the rasteriser gets it.
    Position(u8),
}

/// A `D3DDECLUSAGE` and its number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[cfg_attr(feature = "serde", derive(serde::Serialize, serde::Deserialize))]
pub(crate) struct Semantic {
    pub usage: u8,
    pub index: u8,
}

impl Semantic {
    pub const POSITION: u8 = 0;
    pub const BLEND_WEIGHT: u8 = 1;
    pub const BLEND_INDICES: u8 = 2;
    pub const NORMAL: u8 = 3;
    pub const POINT_SIZE: u8 = 4;
    pub const TEXCOORD: u8 = 5;
    pub const TANGENT: u8 = 6;
    pub const BINORMAL: u8 = 7;
    pub const POSITION_T: u8 = 9;
    pub const COLOR: u8 = 10;
    pub const FOG: u8 = 11;

    pub const fn new(usage: u8, index: u8) -> Self {
        Self { usage, index }
    }

    pub fn of(element: &Element) -> Self {
        let usage = USAGE_NAMES.iter().position(|name| *name == element.semantic).unwrap_or(USAGE_NAMES.len());
        Self::new(usage as u8, element.semantic_index as u8)
    }

    /// Where it goes unless varyings are packed; [`layout`](crate::layout) has the table.
    pub fn default_location(self) -> Option<u8> {
        Some(match (self.usage, self.index) {
            (Self::TEXCOORD, index @ 0..8) => index,
            (Self::COLOR, index @ 0..2) => 8 + index,
            (Self::FOG, 0) => 10,
            (Self::NORMAL, 0) => 11,
            (Self::TANGENT, 0) => 12,
            (Self::BINORMAL, 0) => 13,
            (Self::TEXCOORD, index @ 8..10) => 6 + index,
            _ => return None,
        })
    }
}

impl Linkage {
    /// How many locations are in use.
    pub fn varying_count(&self) -> usize {
        self.varyings.len()
    }

    pub(crate) fn sources(&self) -> impl Iterator<Item = Source> {
        self.varyings.iter().flat_map(|varying| varying.lanes).flatten()
    }

    /// The length of the pixel block that the vertex shader forwards.
    pub(crate) fn forwarded_registers(&self) -> u8 {
        self.sources().filter(|source| matches!(source, Source::Block(_, 0))).count() as u8
    }

    pub(crate) fn free_location(&self) -> u8 {
        (0..u8::MAX).find(|at| self.varyings.iter().all(|varying| varying.location != *at)).unwrap_or(u8::MAX)
    }

    /// Puts `source` in its own lane of the four-lane varying at `location`.
    pub(crate) fn place(
        &mut self,
        location: u8,
        lane: u8,
        source: Source,
        interpolation: Interpolation,
        integer: bool,
    ) {
        let at = self.varyings.iter().position(|varying| varying.location == location).unwrap_or_else(|| {
            self.varyings.push(Varying { location, interpolation, integer, width: 4, lanes: [None; 4] });
            self.varyings.len() - 1
        });
        let varying = &mut self.varyings[at];
        varying.lanes[usize::from(lane & 3)] = Some(source);
        if integer {
            (varying.integer, varying.interpolation) = (true, Interpolation::Flat);
        }
    }

    /// Puts up to four `sources` side by side in the first varying that has room for them.
    pub(crate) fn pack(&mut self, sources: &[Source], interpolation: Interpolation) {
        let fits = |varying: &Varying| {
            varying.interpolation == interpolation && usize::from(varying.width) + sources.len() <= varying.lanes.len()
        };
        let at = self.varyings.iter().position(fits).unwrap_or_else(|| {
            let (location, integer) = (self.free_location(), interpolation == Interpolation::Flat);
            self.varyings.push(Varying { location, interpolation, integer, width: 0, lanes: [None; 4] });
            self.varyings.len() - 1
        });
        let varying = &mut self.varyings[at];
        for (lane, source) in varying.lanes[usize::from(varying.width)..].iter_mut().zip(sources) {
            *lane = Some(*source);
            varying.width += 1;
        }
    }
}
