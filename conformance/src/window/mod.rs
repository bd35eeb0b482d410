//! Presenting to real windows. Each test has an X server of its own, and checks what is on its screen.

mod d3d10;
mod d3d8;
mod d3d9;
mod server;

const BLACK: u32 = 0x00_0000;
const RED: u32 = 0xFF_0000;
const GREEN: u32 = 0x00_FF00;
const BLUE: u32 = 0x00_00FF;
const ORANGE: u32 = 0xFF_8040;

/// A picture that shows a flip, a swap of channels and a wrong encoding.
const QUARTERS: [[u32; 2]; 2] = [[RED, GREEN], [BLUE, ORANGE]];

/// The colour of a pixel when [`QUARTERS`] fills this size.
fn quarters([width, height]: [u32; 2]) -> impl Fn(u32, u32) -> u32 {
    move |x, y| QUARTERS[(y * 2 / height) as usize][(x * 2 / width) as usize]
}

/// The same for a picture that was stretched, which may be filtered where the quarters meet.
fn stretched_quarters(size: [u32; 2]) -> impl Fn(u32, u32) -> Option<u32> {
    move |x, y| (x.abs_diff(size[0] / 2) > 2 && y.abs_diff(size[1] / 2) > 2).then(|| quarters(size)(x, y))
}
