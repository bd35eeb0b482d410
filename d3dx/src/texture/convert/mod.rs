//! Converts and resizes texels in memory.

mod codec;
mod dxt;
mod resize;
mod rows;
#[cfg(test)]
mod tests;
mod view;

pub(super) use codec::{Codec, Family, luminance};
use codec::{Layout, for_size, from_bytes, word};
use d3d_wgpu::{Error, HResult, Result};
use glam::Vec4;
pub(super) use rows::{Reader, Remap, Writer};
pub(super) use view::{Destination, Source, View, WHITE, size_of_box};

use super::{Filter, level_size};

/// Fills one box from another. The filter must have been checked.
pub(super) fn convert(source: Source, destination: Destination, filter: Filter, color_key: u32) -> Result<()> {
    let (from, to) = (source.size, destination.size);
    if (from.contains(&0) || to.contains(&0)) && filter.kind() != Filter::NONE {
        return Err(Error::new(HResult::E_FAIL, format!("{from:?} texels cannot be resized to {to:?}")));
    }
    if to.contains(&0) {
        return Ok(());
    }
    let kind = match filter.kind() {
        _ if from == to => Filter::NONE,
        Filter::BOX if to != level_size(from, 1) => Filter::TRIANGLE,
        kind => kind,
    };
    let mixes = !matches!(kind, Filter::NONE | Filter::POINT);
    let cancels = !mixes && filter.has(Filter::SRGB_IN) && filter.has(Filter::SRGB_OUT);
    let filter = if cancels { filter.without(Filter::SRGB) } else { filter };
    let is_alike = source.codec.format == destination.codec.format
        && (source.codec.family != Family::Indexed || source.palette == destination.palette)
        && color_key == 0
        && !filter.has(Filter::SRGB);

    if is_alike && from == to && source.is_on_blocks() && destination.is_on_blocks() {
        copy(source, destination);
    } else if is_alike && kind == Filter::BOX && can_halve(&source, filter) {
        halve(source, destination);
    } else {
        let remap = Remap::new(source.codec.floor(), destination.codec.floor());
        let key = (color_key != 0).then(|| key_color(color_key, &source.codec, &destination.codec));
        let (mut reader, writer) = (Reader::new(source, filter, key), Writer::new(destination, filter, remap));
        match from == to {
            true => writer.write(|y, z, row| row.copy_from_slice(reader.row(y, z))),
            false => resize::resize(reader, from, writer, to, kind, filter),
        }
    }
    Ok(())
}

/// A key is in the range of the destination, if that is unsigned and the source is not.
fn key_color(color_key: u32, source: &Codec, destination: &Codec) -> Vec4 {
    let [blue, green, red, alpha] = color_key.to_le_bytes();
    let key = from_bytes([red, green, blue, alpha]);
    let unsigned = destination.floor().filter(|floor| *floor == Vec4::ZERO);
    Remap::new(unsigned, source.floor()).map_or(key, |remap| remap.apply(key))
}

fn copy(source: Source, destination: Destination) {
    for z in 0..source.size[2] {
        for y in (0..source.size[1]).step_by(source.codec.block[1] as usize) {
            let row = destination.row(y, z);
            destination.bytes[row].copy_from_slice(&source.bytes[source.row(y, z)]);
        }
    }
}

fn can_halve(Source { codec, size, .. }: &Source, filter: Filter) -> bool {
    let is_unsigned = codec.layout == Layout::Integers && codec.family != Family::Bump && codec.block_bytes <= 4;
    is_unsigned && size[0] > 1 && size[1] > 1 && size[2] == 1 && !filter.has(Filter::DITHER | Filter::DITHER_DIFFUSION)
}

/// The box filter in integers, which is most of the work of making mips.
fn halve(source: Source, destination: Destination) {
    let fields = source.codec.fields;
    let channels = fields.map(|field| field.map_or((0, 0), |it| (((1_u64 << it.bits) - 1) << it.shift, 2 << it.shift)));
    for y in 0..destination.size[1] {
        let ([upper, lower], row) =
            ([0, 1].map(|line| &source.bytes[source.row(2 * y + line, 0)]), destination.row(y, 0));
        for_size!(source.codec.block_bytes, N => {
            let [upper, lower] = [upper, lower].map(|row| row.as_chunks::<N>().0);
            for (x, texel) in destination.bytes[row].as_chunks_mut::<N>().0.iter_mut().enumerate() {
                let words = [&upper[2 * x], &upper[2 * x + 1], &lower[2 * x], &lower[2 * x + 1]].map(word);
                let mean = |(mask, half): (u64, u64)| (words.iter().map(|it| it & mask).sum::<u64>() + half) >> 2 & mask;
                texel.copy_from_slice(&channels.into_iter().fold(0, |all, it| all | mean(it)).to_le_bytes()[..N]);
            }
        });
    }
}
