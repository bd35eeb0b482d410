//! `ID3DXFont`: text in the system's fonts, or in those that the program supplies.

mod atlas;
mod face;
mod installed;
mod layout;

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::{Device, DeviceHandle, Rect, SamplerState, Texture, TextureFilter};
use glam::{IVec2, Vec3};
use rustc_hash::FxHashMap;

use self::atlas::Atlas;
use self::face::Face;
pub use self::face::TextMetrics;
pub use self::installed::AddedFonts;
pub use self::layout::TextFormat;
use self::layout::{Layout, Ruler};
use crate::error::require;
use crate::sprite::{Sprite, SpriteFlags};

/// The greatest height and width of a font.
const LARGEST: u32 = 2048;

/// The font to look for, in GDI's terms.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[doc(alias("D3DXFONT_DESC", "LOGFONT"))]
#[non_exhaustive]
pub struct FontDesc {
    /// The family, in any letter case. One that is missing is replaced by a like one.
    pub face_name: String,
    /// The pixels in a line, or if negative in an em. 0 is 16.
    pub height: i32,
    /// The pixels across an average character. 0 keeps the font's proportions.
    pub width: u32,
    /// From 100 to 900, where 700 is bold. 0 is 400.
    pub weight: u32,
    /// Whether it slants.
    pub italic: bool,
    /// The levels of the glyphs' textures. 0 is all that are of use.
    pub mip_levels: u32,
    /// Whether each pixel is either drawn or not.
    #[doc(alias = "NONANTIALIASED_QUALITY")]
    pub aliased: bool,
    /// GDI's `FIXED_PITCH` and `FF_*`, which choose the replacement of an unknown family.
    pub pitch_and_family: u8,
}

impl FontDesc {
    /// An upright font of normal weight, without mips.
    pub fn new(face_name: impl Into<String>, height: i32) -> Self {
        Self { face_name: face_name.into(), height, mip_levels: 1, ..Self::default() }
    }
}

/// The picture of a glyph.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Glyph {
    /// White, with the coverage as alpha.
    pub texture: Texture,
    /// Where it lies in the texture, with an empty texel all round.
    pub black_box: Rect,
    /// From the pen, at the top of the line, to the corner of that.
    pub cell_inc: IVec2,
}

/// The number of a face in a font, and of a glyph in that.
type GlyphKey = (usize, u32);

/// A font at one size. It draws each glyph into a texture when that is first needed, and survives a reset.
#[doc(alias("ID3DXFont", "D3DXCreateFont", "D3DXCreateFontIndirect"))]
pub struct Font {
    desc: FontDesc,
    /// The chosen face, then those that stand in for characters that it lacks.
    faces: Vec<Face>,
    /// The glyph and the advance of each character so far.
    characters: FxHashMap<char, (GlyphKey, i32)>,
    glyphs: FxHashMap<GlyphKey, Option<Glyph>>,
    atlas: Atlas,
}

impl Font {
    /// The best match among the system's fonts and the [added](AddedFonts) ones.
    ///
    /// # Errors
    /// `D3DXERR_INVALIDDATA` if there is no font at all, as in a browser until one is added. `D3DERR_INVALIDCALL`
    /// for a size above 2,048.
    pub fn new(device: &DeviceHandle, desc: &FontDesc) -> Result<Self> {
        Self::of(device, desc, installed::find(desc)?)
    }

    /// The best match in one TrueType or OpenType file.
    ///
    /// # Errors
    /// `D3DXERR_INVALIDDATA` if the file has no font. `D3DERR_INVALIDCALL` for a size above 2,048.
    pub fn from_file_in_memory(device: &DeviceHandle, desc: &FontDesc, file: Vec<u8>) -> Result<Self> {
        Self::of(device, desc, installed::find_in_file(desc, file)?)
    }

    fn of(device: &DeviceHandle, desc: &FontDesc, file: face::File) -> Result<Self> {
        let (height, width) = (desc.height.unsigned_abs(), desc.width);
        require!(height.max(width) <= LARGEST, "a font of {width} by {height} pixels is larger than {LARGEST}");
        let face = Face::new(file, desc)?;
        Ok(Self {
            desc: desc.clone(),
            atlas: Atlas::new(device, face.metrics.height.unsigned_abs(), desc.mip_levels),
            faces: vec![face],
            characters: FxHashMap::default(),
            glyphs: FxHashMap::default(),
        })
    }

    /// The font's sizes.
    pub fn get_text_metrics(&self) -> TextMetrics {
        self.faces[0].metrics
    }

    /// The number of glyphs.
    pub fn glyph_count(&self) -> u32 {
        self.faces[0].glyph_count
    }

    /// The picture of a glyph, by its number in the font. A space has none.
    ///
    /// # Errors
    /// Those of making a texture.
    #[doc(alias = "PreloadGlyphs")]
    pub fn get_glyph_data(&mut self, glyph: u32) -> Result<Option<&Glyph>> {
        self.glyph((0, glyph))
    }

    /// Draws the glyphs of a text into textures now.
    ///
    /// # Errors
    /// Those of making a texture.
    pub fn preload_text(&mut self, text: &str) -> Result<()> {
        text.chars().filter(|character| !character.is_control()).try_for_each(|character| {
            let (key, _) = self.character(character);
            self.glyph(key).map(drop)
        })
    }

    /// Draws the glyphs that the font itself has for a range of characters into textures now.
    ///
    /// # Errors
    /// Those of making a texture.
    pub fn preload_characters(&mut self, characters: impl IntoIterator<Item = char>) -> Result<()> {
        let glyphs: Vec<_> = characters.into_iter().filter_map(|character| self.faces[0].glyph(character)).collect();
        glyphs.into_iter().try_for_each(|glyph| self.get_glyph_data(glyph).map(drop))
    }

    /// The rectangle that a text would cover, unclipped.
    #[doc(alias = "DT_CALCRECT")]
    pub fn calc_rect(&mut self, text: &str, rect: Rect, format: TextFormat) -> Rect {
        Layout::new(self, text, rect, format | TextFormat::NOCLIP).bounds
    }

    /// Draws a text in a rectangle of the target, and returns how far below its top the text ends.
    ///
    /// # Errors
    /// Those of [`Sprite::begin`], of making a texture and of a draw.
    #[doc(alias("DrawTextA", "DrawTextW"))]
    pub fn draw_text(
        &mut self,
        device: &mut Device,
        text: &str,
        rect: Rect,
        format: TextFormat,
        color: u32,
    ) -> Result<i32> {
        let mut sprite = Sprite::default();
        sprite.begin(device, SpriteFlags::ALPHABLEND | SpriteFlags::SORT_TEXTURE)?;
        // Texels lie on pixels here, and some drivers blur those with the sprite's anisotropic filter.
        for filter in [SamplerState::MinFilter, SamplerState::MagFilter] {
            device.set_sampler_state(0, filter, TextureFilter::Point);
        }
        let height = self.draw_text_with(&mut sprite, text, rect, format, color);
        sprite.end(device).and(height)
    }

    /// [`draw_text`](Self::draw_text), as part of a batch of sprites and under its transform.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` outside a batch, and those of making a texture.
    pub fn draw_text_with(
        &mut self,
        sprite: &mut Sprite,
        text: &str,
        rect: Rect,
        format: TextFormat,
        color: u32,
    ) -> Result<i32> {
        let Layout { characters, bounds, clip } = Layout::new(self, text, rect, format);
        for (character, pen) in characters {
            let (key, _) = self.character(character);
            let Some(Glyph { texture, black_box, cell_inc }) = self.glyph(key)? else { continue };
            let [first, last] = layout::corners(*black_box);
            let corner = pen.saturating_add(*cell_inc);
            let [from, to] = [corner.max(clip[0]), corner.saturating_add(last - first).min(clip[1])];
            if from.cmplt(to).all() {
                let ([left, top], [right, bottom]) = ((from - corner + first).into(), (to - corner + first).into());
                let part = Rect { left, top, right, bottom };
                sprite.draw(texture, Some(part), Vec3::ZERO, from.as_vec2().extend(0.0), color)?;
            }
        }
        Ok(bounds.bottom.saturating_sub(rect.top))
    }

    fn character(&mut self, character: char) -> (GlyphKey, i32) {
        if let Some(known) = self.characters.get(&character) {
            return *known;
        }
        let find = |faces: &[Face]| faces.iter().enumerate().find_map(|(at, face)| Some((at, face.glyph(character)?)));
        let key = find(&self.faces).or_else(|| {
            let desc = FontDesc { height: -self.faces[0].em, width: 0, ..self.desc.clone() };
            self.faces.push(Face::new(installed::find_with(character, &desc)?, &desc).ok()?);
            find(&self.faces)
        });
        let (face, glyph) = key.unwrap_or_default();
        *self.characters.entry(character).or_insert(((face, glyph), self.faces[face].advance(glyph)))
    }

    fn glyph(&mut self, key: GlyphKey) -> Result<Option<&Glyph>> {
        if !self.glyphs.contains_key(&key) {
            let baseline = IVec2::Y * self.faces[0].metrics.ascent;
            let place = |bitmap: face::Bitmap| {
                let (texture, black_box) = self.atlas.add(&bitmap)?;
                Ok(Glyph { texture, black_box, cell_inc: baseline + bitmap.corner })
            };
            let glyph: Result<_> = self.faces[key.0].draw(key.1).map(place).transpose();
            self.glyphs.insert(key, glyph?);
        }
        Ok(self.glyphs[&key].as_ref())
    }
}

impl Ruler for Font {
    fn advance(&mut self, character: char) -> i32 {
        self.character(character).1
    }

    fn line_height(&self) -> i32 {
        self.get_text_metrics().height
    }

    fn tab_width(&self) -> i32 {
        8 * self.get_text_metrics().ave_char_width
    }
}

impl std::fmt::Debug for Font {
    fn fmt(&self, formatter: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        formatter.debug_tuple("Font").field(&self.desc).finish()
    }
}
