//! `D3DX_FILTER`.

use std::ops::BitOr;

use d3d_wgpu::Result;

use crate::error::require;

/// How an image is resized and rounded: one of the first five constants, with any of the others.
#[doc(alias = "D3DX_FILTER")]
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(transparent)]
pub struct Filter(pub u32);

const KIND: u32 = 0xFFFF;
const SKIP_SHIFT: u32 = 26;
const SKIP_MASK: u32 = 0x1F;

impl Filter {
    /// No resizing. What the source does not cover becomes transparent black.
    pub const NONE: Self = Self(1);
    /// The nearest texel.
    pub const POINT: Self = Self(2);
    /// The four nearest texels.
    pub const LINEAR: Self = Self(3);
    /// Every texel of the source counts equally.
    pub const TRIANGLE: Self = Self(4);
    /// The mean of 2x2 or 2x2x2 texels. Unless the destination has half the size, this is `TRIANGLE`.
    pub const BOX: Self = Self(5);
    /// Mirrors at the left and right edges, which otherwise wrap.
    pub const MIRROR_U: Self = Self(1 << 16);
    /// Mirrors at the top and bottom.
    pub const MIRROR_V: Self = Self(1 << 17);
    /// Mirrors at the front and back.
    pub const MIRROR_W: Self = Self(1 << 18);
    /// Mirrors at every edge.
    pub const MIRROR: Self = Self(7 << 16);
    /// Rounds by a 4x4 pattern.
    pub const DITHER: Self = Self(1 << 19);
    /// Spreads each texel's rounding error over its neighbours.
    pub const DITHER_DIFFUSION: Self = Self(1 << 20);
    /// The source has a gamma of 2.2.
    pub const SRGB_IN: Self = Self(1 << 21);
    /// The destination has a gamma of 2.2.
    pub const SRGB_OUT: Self = Self(1 << 22);
    /// Both have.
    pub const SRGB: Self = Self(3 << 21);
    /// `TRIANGLE | DITHER` for an image, and `BOX` for mips.
    #[doc(alias = "D3DX_DEFAULT")]
    pub const DEFAULT: Self = Self(super::DEFAULT);

    /// This filter for mips, which also leaves out the first `levels` of a DDS file.
    #[doc(alias = "D3DX_SKIP_DDS_MIP_LEVELS")]
    #[must_use]
    pub fn skip_dds_mip_levels(self, levels: u32) -> Self {
        Self(self.or(Self::BOX).0 | (levels & SKIP_MASK) << SKIP_SHIFT)
    }

    /// The inverse of [`skip_dds_mip_levels`](Self::skip_dds_mip_levels).
    pub(super) fn split_skipped_levels(self) -> (Self, u32) {
        let Self(bits) = self.or(Self::BOX);
        (Self(bits & !(SKIP_MASK << SKIP_SHIFT)), bits >> SKIP_SHIFT & SKIP_MASK)
    }

    pub(super) fn or(self, default: Self) -> Self {
        if self == Self::DEFAULT { default } else { self }
    }

    /// The filter for an image, if it is one.
    pub(super) fn checked(self) -> Result<Self> {
        let filter = self.or(Self::TRIANGLE | Self::DITHER);
        require!(
            (Self::NONE.0..=Self::BOX.0).contains(&filter.kind().0) && filter.0 < Self::SRGB_OUT.0 << 1,
            "{:#x} is not a filter",
            filter.0
        );
        Ok(filter)
    }

    pub(super) fn kind(self) -> Self {
        Self(self.0 & KIND)
    }

    /// Whether D3DX makes each mip from the one before.
    pub(super) fn halves(self) -> bool {
        matches!(self.kind(), Self::BOX | Self::POINT)
    }

    pub(super) fn has(self, flag: Self) -> bool {
        self.0 & flag.0 != 0
    }

    pub(super) fn without(self, flags: Self) -> Self {
        Self(self.0 & !flags.0)
    }

    pub(super) fn mirrors(self, axis: usize) -> bool {
        self.has(Self(Self::MIRROR_U.0 << axis))
    }
}

impl BitOr for Filter {
    type Output = Self;

    fn bitor(self, other: Self) -> Self {
        Self(self.0 | other.0)
    }
}
