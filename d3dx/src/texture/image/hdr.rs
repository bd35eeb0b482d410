//! Radiance's files: three mantissas and an exponent for each texel.

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::Format;
use glam::{Vec3, Vec4};

use super::input::Input;
use super::{Image, ImageFileFormat, ImageInfo, LONGEST_SIDE, MOST_BYTES, Opened};
use crate::error::bad_data;

/// The lengths of the lines that can be packed channel by channel.
const PACKABLE: std::ops::Range<usize> = 8..0x8000;
/// The exponent by which a mantissa is a whole number.
const BIAS: i32 = 128 + 8;

/// One of the two directions in which the file runs through the image.
#[derive(Clone, Copy)]
struct Axis {
    is_vertical: bool,
    is_reversed: bool,
    count: u32,
}

impl Axis {
    fn read(input: &mut Input) -> Result<Self> {
        let (is_vertical, is_reversed) = match &input.bytes()? {
            b"-Y" => (true, false),
            b"+Y" => (true, true),
            b"+X" => (false, false),
            b"-X" => (false, true),
            other => return Err(bad_data!("has `{}` in place of an axis", other.escape_ascii())),
        };
        Ok(Self { is_vertical, is_reversed, count: input.number()? })
    }

    /// How many texels into the image a step along it lies.
    fn offset(self, step: usize, width: u32) -> usize {
        let step = if self.is_reversed { self.count as usize - 1 - step } else { step };
        if self.is_vertical { step * width as usize } else { step }
    }
}

pub(super) fn open(file: &[u8]) -> Result<Opened<'_>> {
    let (mut input, mut exposure) = (Input(file), 1.0);
    while let line @ [_, ..] = input.until(|byte| *byte == b'\n')?.trim_ascii() {
        if let Some(factor) = line.strip_prefix(b"EXPOSURE=") {
            exposure *= Input(factor).number::<f64>()?;
        }
    }
    let (across, along) = (Axis::read(&mut input)?, Axis::read(&mut input)?);
    let (width, height) = match (across.is_vertical, along.is_vertical) {
        (true, false) => (along.count, across.count),
        (false, true) => (across.count, along.count),
        _ => return Err(bad_data!("names one axis twice")),
    };
    let info = ImageInfo::flat(ImageFileFormat::HDR, width, height, Format::A32B32G32R32F);
    // A few bytes can claim any number of texels, so every line is read before memory is taken.
    let mut line = Vec::new();
    if along.count <= LONGEST_SIDE && (1..=MOST_BYTES).contains(&info.bytes(1)) {
        let mut ahead = input;
        line.resize(along.count as usize, [0; 4]);
        (0..across.count).try_for_each(|_| read_line(&mut ahead, &mut line))?;
    }
    let decode = move || {
        let mut texels = info.allocate(input.0.len(), u64::MAX)?;
        let scales: [f64; 256] = std::array::from_fn(|exponent| 2_f64.powi(exponent as i32 - BIAS) / exposure);
        for number in 0..across.count as usize {
            read_line(&mut input, &mut line)?;
            for (step, &[red, green, blue, exponent]) in line.iter().enumerate() {
                let color = [red, green, blue].map(|it| ((f64::from(it) + 0.5) * scales[usize::from(exponent)]) as f32);
                let at = across.offset(number, width) + along.offset(step, width);
                texels.as_chunks_mut::<16>().0[at] = bytemuck::cast(Vec3::from(color).extend(1.0));
            }
        }
        Image::new(info, texels.into(), None)
    };
    Ok((info, Box::new(decode)))
}

fn read_line(input: &mut Input, line: &mut [[u8; 4]]) -> Result<()> {
    let overrun = || bad_data!("a run of texels leaves its line");
    let [high, low] = (line.len() as u16).to_be_bytes();
    if let Some(rest) = input.0.strip_prefix(&[2, 2, high, low]) {
        input.0 = rest;
        for channel in 0..4 {
            let mut left = &mut *line;
            while !left.is_empty() {
                let [packet] = input.bytes()?.map(usize::from);
                let (count, stored) = if packet > 128 { (packet - 128, 1) } else { (packet, packet) };
                let (run, stored) = (left.split_off_mut(..count).ok_or_else(overrun)?, input.take(stored as u64)?);
                run.iter_mut().zip(stored.iter().cycle()).for_each(|(texel, value)| texel[channel] = *value);
            }
        }
        return Ok(());
    }
    // Whole texels. One of 1, 1, 1 repeats the last, and each further one gives the count's next byte.
    let (mut at, mut shift) = (0, 0);
    while at < line.len() {
        let (texel, count, next_shift) = match input.bytes()? {
            [1, 1, 1, count] if at > 0 && shift < 24 => (line[at - 1], usize::from(count) << shift, shift + 8),
            texel => (texel, 1, 0),
        };
        line.get_mut(at..at + count).ok_or_else(overrun)?.fill(texel);
        (at, shift) = (at + count, next_shift);
    }
    Ok(())
}

fn pack(texel: [u8; 16]) -> [u8; 4] {
    let color =
        bytemuck::cast::<_, Vec4>(texel).truncate().map(|value| if value > 0.0 { value.min(1e38) } else { 0.0 });
    if color.max_element() < 1e-32 {
        return [0; 4];
    }
    let exponent = (color.max_element().to_bits() >> 23) as i32 + 2;
    let [red, green, blue] = color.to_array().map(|value| (f64::from(value) * 2_f64.powi(BIAS - exponent)) as u8);
    [red, green, blue, exponent as u8]
}

pub(super) fn encode(image: &Image) -> Vec<u8> {
    let ImageInfo { width, height, .. } = image.info;
    let mut file = format!("#?RADIANCE\nFORMAT=32-bit_rle_rgbe\n\n-Y {height} +X {width}\n").into_bytes();
    for row in image.rows() {
        let line: Vec<_> = row.as_chunks().0.iter().copied().map(pack).collect();
        if !PACKABLE.contains(&line.len()) {
            file.extend(line.as_flattened());
            continue;
        }
        file.extend([[2, 2], (width as u16).to_be_bytes()].as_flattened());
        for channel in 0..4 {
            for run in line.chunks(128) {
                file.push(run.len() as u8);
                file.extend(run.iter().map(|texel| texel[channel]));
            }
        }
    }
    file
}
