//! Runs the sides of a workload in turn, and checks that they drew the same.

use std::time::{Duration, Instant};

use d3d_wgpu::Statistics;

use crate::workload::noise;

pub type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error>>;

const WARM_UP_FRAMES: u32 = 4;
/// A pixel differs if a channel is further off than this, and pictures do if more than this share of pixels does.
const CHANNEL_TOLERANCE: u8 = 4;
const PIXEL_TOLERANCE: f64 = 0.004;

/// One way of drawing a workload.
pub trait Side {
    /// Makes the calls of a frame.
    fn draw(&mut self, frame: u32) -> Result;

    /// Waits for the frame, and copies its BGRA pixels.
    fn read(&mut self, pixels: &mut Vec<u8>) -> Result;

    /// The time in the calls, and until the pixels are back.
    fn time(&mut self, frame: u32, pixels: &mut Vec<u8>) -> Result<[Duration; 2]> {
        let start = Instant::now();
        self.draw(frame)?;
        let calls = start.elapsed();
        self.read(pixels)?;
        Ok([calls, start.elapsed()])
    }

    fn statistics(&self) -> Option<Statistics> {
        None
    }
}

pub type Named = (String, Box<dyn Side>);

/// Medians, in milliseconds.
pub struct Figures {
    pub name: String,
    pub calls: f64,
    pub whole: f64,
    /// Of the last frame.
    pub counts: Option<Statistics>,
    pub pixels: Vec<u8>,
}

pub fn in_turn(sides: &mut [Named], frames: u32) -> Result<Vec<Figures>> {
    let mut runs = vec![(Vec::new(), Vec::new(), None); sides.len()];
    for frame in 0..WARM_UP_FRAMES + frames {
        // A side is slower after some than after others, so the order changes.
        let mut turns: Vec<_> = sides.iter_mut().zip(&mut runs).zip(0..).collect();
        turns.sort_by_key(|(_, number)| noise(frame * 16 + number, 0).to_bits());
        for (((_, side), (times, pixels, counts)), _) in turns {
            let before = side.statistics();
            let time = side.time(frame, pixels)?;
            times.extend((frame >= WARM_UP_FRAMES).then_some(time));
            *counts = side.statistics().zip(before).map(|(after, before)| after.since(&before));
        }
    }
    let figures = sides.iter().zip(runs).map(|((name, _), (mut times, pixels, counts))| {
        let [calls, whole] = [0, 1].map(|which| {
            times.sort_by_key(|time| time[which]);
            times[times.len() / 2][which].as_secs_f64() * 1e3
        });
        Figures { name: name.clone(), calls, whole, counts, pixels }
    });
    Ok(figures.collect())
}

pub fn check_pictures(figures: &[Figures]) -> Result {
    let [first, others @ ..] = figures else { return Ok(()) };
    let reference = first.pixels.as_chunks::<4>().0;
    if reference.iter().all(|pixel| *pixel == reference[0]) {
        return Err(format!("{} drew nothing", first.name).into());
    }
    // Against the drawn part, so that a nearly empty picture does not pass for a sparse one.
    let drawn = reference.iter().filter(|pixel| **pixel != reference[0]).count();
    let allowed = (reference.len() as f64 * PIXEL_TOLERANCE).min(drawn as f64 / 4.0) as usize;
    for other in others {
        let differs = |(one, other): &(&[u8; 4], &[u8; 4])| {
            (0..3).any(|channel| one[channel].abs_diff(other[channel]) > CHANNEL_TOLERANCE)
        };
        let different = reference.iter().zip(other.pixels.as_chunks().0).filter(differs).count();
        if other.pixels.len() != first.pixels.len() || different > allowed {
            return Err(format!("{} and {} differ in {different} pixels", first.name, other.name).into());
        }
    }
    Ok(())
}
