//! Video frames in planes: a byte of luma for each pixel, then a U and a V for each block of 2x2.

use super::convert::yuv_to_rgba;

/// How the chroma follows the luma.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Chroma {
    /// YV12: a plane of V, then one of U, each with half the pitch.
    Apart,
    /// NV12: one plane of U and V in turn.
    Interleaved,
}

/// Where the samples of one frame lie.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Planes {
    pub chroma: Chroma,
    /// Of the luma. It is even.
    pub pitch: usize,
    pub height: usize,
}

impl Planes {
    /// The offsets of a pixel's Y, U and V.
    #[inline]
    pub fn samples(self, x: usize, y: usize) -> [usize; 3] {
        let (luma, after_luma) = (y * self.pitch + x, self.height * self.pitch);
        match self.chroma {
            Chroma::Apart => {
                let v = after_luma + y / 2 * (self.pitch / 2) + x / 2;
                [luma, v + self.height.div_ceil(2) * (self.pitch / 2), v]
            }
            Chroma::Interleaved => {
                let u = after_luma + y / 2 * self.pitch + x / 2 * 2;
                [luma, u, u + 1]
            }
        }
    }

    /// The frame as rows of RGBA with no padding.
    pub fn to_rgba(self, bytes: &[u8], width: usize) -> Vec<[u8; 4]> {
        let mut pixels = Vec::with_capacity(width * self.height);
        for y in 0..self.height {
            pixels.extend((0..width).map(|x| {
                let [luma, u, v] = self.samples(x, y);
                yuv_to_rgba(bytes[luma], bytes[u], bytes[v])
            }));
        }
        pixels
    }
}
