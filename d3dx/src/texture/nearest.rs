//! Which of several formats stands in best for another.

use d3d_wgpu::d3d9::Format;

use super::convert::{Codec, Family};

/// The first of the best, where losing bits is worst, then gaining a channel, then changing the family, then gaining
/// bits. `None` if none has a channel in common with `wanted`.
pub(super) fn nearest(wanted: Codec, candidates: impl IntoIterator<Item = Format>) -> Option<Format> {
    let costs = candidates.into_iter().filter_map(Codec::find).filter_map(|it| Some((cost(&wanted, &it)?, it)));
    let bits_per_texel = |codec: &Codec| codec.block_bytes as u32 * 8 / (codec.block[0] * codec.block[1]);
    costs.min_by_key(|(cost, it)| (*cost, bits_per_texel(it))).map(|(_, it)| it.format)
}

fn cost(wanted: &Codec, offered: &Codec) -> Option<u32> {
    const LOST_BIT: u32 = 1 << 16;
    const NEEDLESS_BIT: u32 = 1 << 8;
    let family = match (wanted.family, offered.family) {
        (from, to) if from == to => 0,
        (Family::Luminance | Family::Indexed, Family::Color) => 16,
        (Family::Luminance | Family::Color, Family::Indexed) => 1 << 12,
        _ => return None,
    };
    let channels =
        || wanted.bits.into_iter().zip(offered.bits).map(|(wanted, offered)| (u32::from(wanted), u32::from(offered)));
    let bits = channels().map(|(wanted, offered)| match wanted {
        0 => offered * NEEDLESS_BIT,
        _ if offered < wanted => (wanted - offered) * LOST_BIT,
        _ => offered - wanted,
    });
    channels().any(|(wanted, offered)| wanted > 0 && offered > 0).then(|| family + bits.sum::<u32>())
}
