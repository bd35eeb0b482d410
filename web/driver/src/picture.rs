//! Compares two renderings of one frame.

use std::io::Cursor;

use anyhow::{Context, Result, ensure};

/// Rasterisers may differ in rounding everywhere, by this much of 255 in a channel,
const CHANNEL_TOLERANCE: u8 = 8;
/// and by more only on this percentage of the pixels, at edges and in sharp highlights.
const OUTLIER_PERCENT: f64 = 0.5;

pub struct Picture {
    pub size: [u32; 2],
    pixels: Vec<[u8; 3]>,
}

impl Picture {
    /// Decodes a PNG file with 8-bit RGB or RGBA.
    pub fn decode(file: &[u8]) -> Result<Self> {
        let mut reader = png::Decoder::new(Cursor::new(file)).read_info()?;
        let mut bytes = vec![0; reader.output_buffer_size().context("the picture is too large")?];
        let frame = reader.next_frame(&mut bytes)?;
        let channels = frame.color_type.samples();
        ensure!(channels >= 3 && frame.bit_depth == png::BitDepth::Eight, "the picture is not 8-bit colour");
        let pixels = bytes.chunks_exact(channels).map(|pixel| [pixel[0], pixel[1], pixel[2]]).collect();
        Ok(Self { size: [frame.width, frame.height], pixels })
    }

    /// Fails unless the pictures match. Returns how closely they do.
    pub fn compare(&self, other: &Self) -> Result<String> {
        ensure!(self.size == other.size, "the sizes are {:?} and {:?}", self.size, other.size);
        let differs = |(own, other): &(&[u8; 3], &[u8; 3])| {
            own.iter().zip(*other).any(|(own, other)| own.abs_diff(*other) > CHANNEL_TOLERANCE)
        };
        let outliers = self.pixels.iter().zip(&other.pixels).filter(differs).count();
        let percent = 100.0 * outliers as f64 / self.pixels.len() as f64;
        let finding = format!("{percent:.3}% of the pixels differ by more than {CHANNEL_TOLERANCE} of 255");
        ensure!(percent <= OUTLIER_PERCENT, "{finding}; the most is {OUTLIER_PERCENT}%");
        Ok(finding)
    }
}
