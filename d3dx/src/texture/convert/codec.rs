//! What D3DX knows of each format, and texels to floats and back.

use d3d_wgpu::d3d9::{Format, Palette, TexelField};
use d3d_wgpu::{Error, HResult, Result};
use glam::{Vec3, Vec4, Vec4Swizzles};
use half::f16;

use super::dxt;

const LUMINANCE: Vec3 = Vec3::new(0.2125, 0.7154, 0.0721);
/// What is added before a value is truncated, where nothing is dithered.
pub(super) const ROUND: [f32; 4] = [0.5; 4];

/// What a format's channels mean.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::texture) enum Family {
    Color,
    Luminance,
    Indexed,
    /// Signed offsets. The luminance of a bump map is its alpha.
    Bump,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Layout {
    Integers,
    Halves,
    Floats,
    /// The index is the first byte.
    Indexed,
    /// Two texels in four bytes, with the places of: the first's own value, the second's, and two shared ones.
    Pair {
        places: [usize; 4],
        yuv: bool,
    },
    Blocks(dxt::Kind),
}

/// Reads and writes one format.
#[derive(Clone, Copy, Debug)]
pub(in crate::texture) struct Codec {
    pub format: Format,
    pub family: Family,
    /// The precision of red, green, blue and alpha.
    pub bits: [u8; 4],
    /// The width and height of the smallest piece that can be addressed.
    pub block: [u32; 2],
    pub block_bytes: usize,
    pub(super) layout: Layout,
    pub(super) fields: [Option<TexelField>; 4],
}

pub(in crate::texture) fn luminance(color: Vec4) -> f32 {
    color.xyz().dot(LUMINANCE)
}

impl Codec {
    pub fn new(format: Format) -> Result<Self> {
        Self::find(format).ok_or_else(|| Error::new(HResult::E_FAIL, format!("D3DX cannot convert {format:?}")))
    }

    pub fn find(format: Format) -> Option<Self> {
        let block_bytes = format.row_bytes(1)? as usize;
        let shared = |layout, block, bits| {
            Some(Self { format, family: Family::Color, bits, block, block_bytes, layout, fields: [None; 4] })
        };
        let pair = |places, yuv| shared(Layout::Pair { places, yuv }, [2, 1], [8, 8, 8, 0]);
        let blocks = |kind, bits| shared(Layout::Blocks(kind), [4, 4], bits);
        let mut fields = match format {
            Format::Yuy2 => return pair([0, 2, 1, 3], true),
            Format::Uyvy => return pair([1, 3, 0, 2], true),
            Format::R8G8B8G8 => return pair([0, 2, 1, 3], false),
            Format::G8R8G8B8 => return pair([1, 3, 0, 2], false),
            Format::Dxt1 => return blocks(dxt::Kind::Cutout, [8, 8, 8, 8]),
            Format::Dxt2 | Format::Dxt3 => return blocks(dxt::Kind::Explicit, [8, 8, 8, 8]),
            Format::Dxt4 | Format::Dxt5 => return blocks(dxt::Kind::Interpolated, [8, 8, 8, 8]),
            Format::Ati1 => return blocks(dxt::Kind::Red, [8, 0, 0, 0]),
            Format::Ati2 => return blocks(dxt::Kind::GreenRed, [8, 8, 0, 0]),
            Format::Yv12 | Format::Nv12 | Format::Null => return None,
            Format::D16Lockable => Format::L16.texel_fields()?,
            Format::D32FLockable => Format::R32F.texel_fields()?,
            _ => format.texel_fields()?,
        };

        let (family, layout) = match fields[0] {
            _ if matches!(format, Format::P8 | Format::A8P8) => (Family::Indexed, Layout::Indexed),
            Some(TexelField { float: true, bits: 16, .. }) => (Family::Color, Layout::Halves),
            Some(TexelField { float: true, .. }) => (Family::Color, Layout::Floats),
            Some(TexelField { signed: true, .. }) => (Family::Bump, Layout::Integers),
            Some(_) if fields[0] == fields[1] => (Family::Luminance, Layout::Integers),
            _ => (Family::Color, Layout::Integers),
        };
        let bits = match format {
            Format::P8 | Format::A8P8 => [8; 4],
            Format::CxV8U8 => [8, 8, 8, 0],
            _ => fields.map(|field| field.map_or(0, |field| field.bits)),
        };
        if matches!(format, Format::L6V5U5 | Format::X8L8V8U8) {
            fields.swap(2, 3);
        }
        Some(Self { format, family, bits, block: [1, 1], block_bytes, layout, fields })
    }

    pub fn row_bytes(&self, width: u32) -> usize {
        width.div_ceil(self.block[0]) as usize * self.block_bytes
    }

    pub fn rows(&self, height: u32) -> usize {
        height.div_ceil(self.block[1]) as usize
    }

    /// The lowest value of each channel, which is -1 or 0. `None` for floats, which have no range.
    pub fn floor(&self) -> Option<Vec4> {
        let floor = |channel: usize| if self.fields[channel].is_some_and(|field| field.signed) { -1.0 } else { 0.0 };
        (!matches!(self.layout, Layout::Halves | Layout::Floats)).then(|| Vec3::splat(floor(0)).extend(floor(3)))
    }

    /// Whether it stores a red, a green and a blue, or three offsets.
    pub fn holds_vectors(&self) -> bool {
        match self.family {
            Family::Color => self.bits[2] > 0,
            Family::Bump => self.fields[2].is_some(),
            Family::Luminance | Family::Indexed => false,
        }
    }

    fn is_premultiplied(&self) -> bool {
        matches!(self.format, Format::Dxt2 | Format::Dxt4)
    }

    /// Decodes one row of blocks. `texels` has the rows of those whole blocks.
    pub(super) fn decode(&self, bytes: &[u8], palette: &Palette, texels: &mut [Vec4]) {
        let blocks = bytes.chunks_exact(self.block_bytes);
        match self.layout {
            Layout::Integers => self.decode_integers(bytes, texels),
            Layout::Halves => decode_floats(blocks, texels, |bytes| from_half(u16::from_le_bytes(bytes))),
            Layout::Floats => decode_floats(blocks, texels, f32::from_le_bytes),
            Layout::Indexed => {
                for (texel, bytes) in texels.iter_mut().zip(blocks) {
                    let [red, green, blue, alpha] = palette[usize::from(bytes[0])];
                    *texel = from_bytes([red, green, blue, bytes.get(1).copied().unwrap_or(alpha)]);
                }
            }
            Layout::Pair { places, yuv } => decode_pairs(bytes.as_chunks().0, places, yuv, texels),
            Layout::Blocks(kind) => {
                let width = texels.len() / 4;
                for (x, bytes) in (0..width).step_by(4).zip(blocks) {
                    let mut block = dxt::decode(kind, bytes);
                    if self.is_premultiplied() {
                        block = block.map(divide_by_alpha);
                    }
                    for (y, row) in block.as_chunks::<4>().0.iter().enumerate() {
                        texels[y * width + x..][..4].copy_from_slice(row);
                    }
                }
            }
        }
    }

    /// The inverse of [`decode`](Self::decode). `rounding` repeats along the row.
    pub(super) fn encode(&self, texels: &[Vec4], palette: &Palette, rounding: [f32; 4], bytes: &mut [u8]) {
        let blocks = bytes.chunks_exact_mut(self.block_bytes);
        match self.layout {
            Layout::Integers => self.encode_integers(texels, rounding, bytes),
            Layout::Halves => encode_floats(texels, blocks, |value| to_half(value).to_le_bytes()),
            Layout::Floats => encode_floats(texels, blocks, f32::to_le_bytes),
            Layout::Indexed => {
                let entries = palette.map(from_bytes);
                let counted = Vec3::ONE.extend(if self.block_bytes == 1 { 1.0 } else { 0.0 });
                for (x, (texel, bytes)) in texels.iter().zip(blocks).enumerate() {
                    let texel = saturate(*texel);
                    let distances = entries.iter().map(|entry| ((*entry - texel) * counted).length_squared().to_bits());
                    let index = distances.zip(0..=u8::MAX).min().map_or(0, |(_, index)| index);
                    let alpha = (texel.w * 255.0 + rounding[x % 4]) as u8;
                    bytes.copy_from_slice(&[index, alpha][..self.block_bytes]);
                }
            }
            Layout::Pair { places, yuv } => {
                for (pair, bytes) in texels.as_chunks::<2>().0.iter().zip(blocks) {
                    let [left, right] = pair.map(saturate).map(|it| if yuv { to_yuv(it) } else { it.yxz() * 255.0 });
                    // The first texel alone gives the shared values.
                    for (place, value) in places.into_iter().zip([left.x, right.x, left.y, left.z]) {
                        bytes[place] = (value + 0.5) as u8;
                    }
                }
            }
            Layout::Blocks(kind) => {
                let width = texels.len() / 4;
                for (x, bytes) in (0..width).step_by(4).zip(blocks) {
                    let mut block = std::array::from_fn(|at| saturate(texels[at / 4 * width + x + at % 4]));
                    if self.is_premultiplied() {
                        block = block.map(|texel| (texel.xyz() * texel.w).extend(texel.w));
                    }
                    dxt::encode(kind, &block, bytes);
                }
            }
        }
    }

    /// The colour that the format would hold in place of this one, leaving compression aside. Not for pairs.
    pub(super) fn quantize(&self, color: Vec4, palette: &Palette) -> Vec4 {
        if let Layout::Blocks(kind) = self.layout {
            return (saturate(color) * kind.steps() + 0.5).floor() / kind.steps();
        }
        let (mut bytes, mut held) = ([0; 16], [Vec4::ZERO]);
        self.encode(&[color], palette, ROUND, &mut bytes);
        self.decode(&bytes, palette, &mut held);
        held[0]
    }

    /// Each channel's shift, mask and sign bit, and the integer that stands for 1.
    fn integer_channels(&self) -> [(u8, i32, i32, f32); 4] {
        self.fields.map(|field| {
            field.map_or((0, 0, 0, 1.0), |TexelField { shift, bits, signed, .. }| {
                let mask = (1 << bits) - 1;
                (shift, mask, i32::from(signed) << (bits - 1), (mask >> u8::from(signed)) as f32)
            })
        })
    }

    fn decode_integers(&self, bytes: &[u8], texels: &mut [Vec4]) {
        let channels = self.integer_channels();
        let scale = Vec4::from(channels.map(|(.., one)| one.recip()));
        let missing = if self.format == Format::A8 { 0.0 } else { 1.0 };
        let absent = Vec4::from(self.fields.map(|field| if field.is_some() { 0.0 } else { missing }));
        let lowest = -Vec4::from(channels.map(|(.., one)| one));
        let decode = |word: u64| {
            let values = channels.map(|(shift, mask, sign, _)| (((word >> shift) as i32 & mask ^ sign) - sign) as f32);
            Vec4::from(values).max(lowest) * scale + absent
        };
        for_size!(self.block_bytes, N => {
            texels.iter_mut().zip(bytes.as_chunks::<N>().0).for_each(|(texel, bytes)| *texel = decode(word(bytes)));
        });
        if self.format == Format::CxV8U8 {
            texels.iter_mut().for_each(|texel| texel.z = (1.0 - texel.xy().length_squared()).max(0.0).sqrt());
        }
    }

    /// The nearest colour that the format could hold if it had bits without end.
    #[inline]
    pub(super) fn project(&self, color: Vec4, floor: Vec4) -> Vec4 {
        let color = clamp(color, floor);
        match self.family {
            Family::Luminance => Vec3::splat(luminance(color)).extend(color.w),
            Family::Bump if self.format == Format::CxV8U8 => color.xyz().normalize_or_zero().extend(1.0),
            _ => color,
        }
    }

    fn encode_integers(&self, texels: &[Vec4], rounding: [f32; 4], bytes: &mut [u8]) {
        let channels = self.integer_channels();
        let (scale, floor) = (Vec4::from(channels.map(|(.., one)| one)), self.floor().unwrap_or_default());
        let encode = |texel: Vec4, rounding: f32| {
            let texel = self.project(texel, floor);
            // D3DX truncates towards zero here, so it rounds negative values up too far.
            let values = (texel * scale + rounding).min(scale).to_array().into_iter().zip(channels);
            values.fold(0, |word, (value, (shift, mask, ..))| word | ((value as i32 & mask) as u64) << shift)
        };
        for_size!(self.block_bytes, N => {
            for (x, (texel, bytes)) in texels.iter().zip(bytes.as_chunks_mut::<N>().0).enumerate() {
                bytes.copy_from_slice(&encode(*texel, rounding[x % 4]).to_le_bytes()[..N]);
            }
        });
    }
}

/// Compiles the block once for each size of a texel of integers.
macro_rules! for_size {
    ($size:expr, $name:ident => $body:block) => {
        for_size!($size, $name => $body, 1, 2, 3, 4, 8)
    };
    ($size:expr, $name:ident => $body:block, $($known:literal),*) => {
        match $size {
            $($known => {
                const $name: usize = $known;
                $body
            })*
            size => unreachable!("no texel of integers has {size} bytes"),
        }
    };
}
pub(super) use for_size;

#[inline]
pub(super) fn word<const N: usize>(bytes: &[u8; N]) -> u64 {
    let mut word = [0; 8];
    word[..N].copy_from_slice(bytes);
    u64::from_le_bytes(word)
}

fn decode_pairs(pairs: &[[u8; 4]], places: [usize; 4], yuv: bool, texels: &mut [Vec4]) {
    for (at, (texels, bytes)) in texels.as_chunks_mut().0.iter_mut().zip(pairs).enumerate() {
        let [left, right, first, second] = places.map(|place| bytes[place]);
        // Chroma belongs to the left texel. The right one's lies on a cubic through four pairs.
        let between = |place: usize| {
            let chroma = |step| i32::from(pairs[at.saturating_add_signed(step).min(pairs.len() - 1)][place]);
            ((9 * (chroma(0) + chroma(1)) - chroma(-1) - chroma(2) + 8) >> 4).clamp(0, 255) as u8
        };
        *texels = match yuv {
            true => [[left, first, second], [right, between(places[2]), between(places[3])]].map(from_yuv),
            false => [left, right].map(|green| from_bytes([first, green, second, u8::MAX])),
        };
    }
}

fn decode_floats<'a, const N: usize>(
    blocks: impl Iterator<Item = &'a [u8]>,
    texels: &mut [Vec4],
    value: impl Fn([u8; N]) -> f32,
) {
    for (texel, bytes) in texels.iter_mut().zip(blocks) {
        *texel = std::array::from_fn(|channel| bytes.as_chunks().0.get(channel).map_or(1.0, |it| value(*it))).into();
    }
}

fn encode_floats<'a, const N: usize>(
    texels: &[Vec4],
    blocks: impl Iterator<Item = &'a mut [u8]>,
    bits: impl Fn(f32) -> [u8; N],
) {
    for (texel, bytes) in texels.iter().zip(blocks) {
        bytes.as_chunks_mut().0.iter_mut().zip(texel.to_array()).for_each(|(bytes, value)| *bytes = bits(value));
    }
}

/// D3DX's halves have no infinity or NaN: the highest exponent is an ordinary one.
fn from_half(bits: u16) -> f32 {
    if bits & 0x7C00 == 0x7C00 { f16::from_bits(bits - 0x400).to_f32() * 2.0 } else { f16::from_bits(bits).to_f32() }
}

fn to_half(value: f32) -> u16 {
    if value.abs() <= f16::MAX.to_f32() {
        return f16::from_f32(value).to_bits();
    }
    f16::from_f32((value.abs() / 2.0).min(f16::MAX.to_f32()).copysign(value)).to_bits() + 0x400
}

/// NaN becomes 1.
#[inline]
fn clamp(color: Vec4, floor: Vec4) -> Vec4 {
    Vec4::select(color.cmplt(Vec4::ONE), color.max(floor), Vec4::ONE)
}

#[inline]
pub(super) fn saturate(color: Vec4) -> Vec4 {
    clamp(color, Vec4::ZERO)
}

pub(super) fn from_bytes(rgba: [u8; 4]) -> Vec4 {
    Vec4::from(rgba.map(f32::from)) * 255_f32.recip()
}

fn divide_by_alpha(texel: Vec4) -> Vec4 {
    if texel.w > 0.0 { (texel.xyz() / texel.w).min(Vec3::ONE).extend(texel.w) } else { Vec4::ZERO }
}

/// ITU-R BT.601 with studio range.
fn from_yuv([y, u, v]: [u8; 3]) -> Vec4 {
    let (y, u, v) = ((f32::from(y) - 16.0) / 219.0, f32::from(u) - 128.0, f32::from(v) - 128.0);
    saturate(Vec4::new(y + 0.006_258_93 * v, y - 0.001_536_32 * u - 0.003_188_11 * v, y + 0.007_910_71 * u, 1.0))
}

fn to_yuv(color: Vec4) -> Vec3 {
    let rows = [[65.481, 128.553, 24.966], [-37.797, -74.203, 112.0], [112.0, -93.786, -18.214]];
    // As with signed channels, D3DX truncates towards zero.
    Vec3::from(rows.map(|row| (color.xyz().dot(row.into()) + 0.5) as i32 as f32)) + Vec3::new(16.0, 128.0, 128.0)
}
