//! The structures that describe fonts, with `CHAR` or `WCHAR`.

use d3dx::font::{FontDesc, TextMetrics};

use crate::com::{Bool, In};
use crate::d3dx::text::{Unit, units};

const NONANTIALIASED_QUALITY: u8 = 3;

/// A family's name, which is terminated unless it fills the array.
type FaceName<U> = [U; 32];

fn face_name<U: Unit>(units: &[U]) -> FaceName<U> {
    std::array::from_fn(|index| units.get(index).filter(|_| index < 31).copied().unwrap_or(U::zeroed()))
}

/// `D3DXFONT_DESC`.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Desc<U> {
    pub height: i32,
    pub width: u32,
    pub weight: u32,
    pub mip_levels: u32,
    pub italic: Bool,
    /// The character set, the output precision, the quality, and the pitch and family.
    pub choices: [u8; 4],
    pub face_name: FaceName<U>,
}

impl<U: Unit> Desc<U> {
    pub fn new(
        height: i32,
        [width, weight, mip_levels]: [u32; 3],
        italic: Bool,
        choices: [u32; 4],
        name: In<U>,
    ) -> Self {
        let (choices, face_name) = (choices.map(|choice| choice as u8), face_name(&units(name).unwrap_or_default()));
        Self { height, width, weight, mip_levels, italic, choices, face_name }
    }

    fn name(&self) -> String {
        U::decode(self.face_name.split(|unit| *unit == U::zeroed()).next().unwrap_or_default())
    }

    pub fn convert<T: Unit>(&self) -> Desc<T> {
        let Self { height, width, weight, mip_levels, italic, choices, .. } = *self;
        Desc { height, width, weight, mip_levels, italic, choices, face_name: face_name(&T::encode(&self.name())) }
    }

    pub fn wanted(&self) -> FontDesc {
        let [_, _, quality, pitch_and_family] = self.choices;
        let mut desc = FontDesc::new(self.name(), self.height);
        desc.width = self.width;
        desc.weight = self.weight;
        desc.italic = self.italic.get();
        desc.mip_levels = self.mip_levels;
        desc.aliased = quality == NONANTIALIASED_QUALITY;
        desc.pitch_and_family = pitch_and_family;
        desc
    }
}

/// `LOGFONT`.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct LogFont<U> {
    height: i32,
    width: i32,
    angles: [i32; 2],
    weight: u32,
    italic: u8,
    underline_and_strike_out: [u8; 2],
    char_set: u8,
    out_precision: u8,
    clip_precision: u8,
    quality: u8,
    pitch_and_family: u8,
    face_name: FaceName<U>,
}

impl<U: Unit> LogFont<U> {
    pub fn desc(&self) -> Desc<U> {
        Desc {
            height: self.height,
            width: self.width.unsigned_abs(),
            weight: self.weight,
            mip_levels: 1,
            italic: (self.italic != 0).into(),
            choices: [self.char_set, self.out_precision, self.quality, self.pitch_and_family],
            face_name: self.face_name,
        }
    }
}

/// `TEXTMETRIC`.
#[derive(Clone, Copy)]
#[repr(C)]
pub(super) struct Metrics<U> {
    /// The height, the ascent, the descent, and the internal and external leading.
    heights: [i32; 5],
    /// The average and the greatest.
    widths: [i32; 2],
    weight: i32,
    overhang: i32,
    dots_per_inch: [i32; 2],
    /// The first, the last, the default, and the one that breaks words.
    characters: [U; 4],
    italic: u8,
    underlined_and_struck_out: [u8; 2],
    pitch_and_family: u8,
    char_set: u8,
}

impl<U: Unit> From<TextMetrics> for Metrics<U> {
    fn from(font: TextMetrics) -> Self {
        const VECTOR_AND_TRUETYPE: u8 = 0x6;
        let unit = |code: u32| bytemuck::pod_read_unaligned(&code.to_le_bytes()[..size_of::<U>()]);
        Self {
            heights: [font.height, font.ascent, font.descent, font.internal_leading, font.external_leading],
            widths: [font.ave_char_width, font.max_char_width],
            weight: font.weight,
            overhang: 0,
            dots_per_inch: [96; 2],
            characters: [0x20, 0xFFFF, 0x1F, 0x20].map(unit),
            italic: if font.italic { 0xFF } else { 0 },
            underlined_and_struck_out: [0; 2],
            // `TMPF_FIXED_PITCH` means the opposite of its name.
            pitch_and_family: VECTOR_AND_TRUETYPE | u8::from(!font.fixed_pitch),
            char_set: 0,
        }
    }
}
