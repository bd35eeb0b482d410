//! One face at one size: its metrics as GDI gives them, and its glyphs as bitmaps.

use ab_glyph_rasterizer::{Point, Rasterizer, point};
use d3d_wgpu::Result;
use glam::{IVec2, Mat2, UVec2, Vec2};
use ttf_parser::{GlyphId, OutlineBuilder, Tag};

use super::{FontDesc, LARGEST};
use crate::error::bad_data;

/// How far GDI slants a face that has no italic.
const SLANT: f32 = 0.25;

/// A font's sizes, in pixels.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[doc(alias = "TEXTMETRIC")]
#[non_exhaustive]
pub struct TextMetrics {
    /// From one line to the next.
    pub height: i32,
    /// From the top of a line to its baseline.
    pub ascent: i32,
    /// From the baseline to the bottom.
    pub descent: i32,
    /// What a line has beyond an em.
    pub internal_leading: i32,
    /// The gap that the designer wants between lines, which is not drawn.
    pub external_leading: i32,
    /// The average width of a character.
    pub ave_char_width: i32,
    /// The greatest width of a character.
    pub max_char_width: i32,
    /// From 100 to 900.
    pub weight: i32,
    /// Whether it slants.
    pub italic: bool,
    /// Whether all characters have one width.
    pub fixed_pitch: bool,
}

/// A font file, and the number of a face in it.
pub struct File {
    pub data: Box<[u8]>,
    pub index: u32,
}

impl File {
    pub fn has(data: &[u8], index: u32, character: char) -> bool {
        let has = |font: ttf_parser::Face| font.glyph_bounding_box(font.glyph_index(character)?);
        ttf_parser::Face::parse(data, index).ok().and_then(has).is_some()
    }

    fn open(&self) -> Result<ttf_parser::Face<'_>> {
        ttf_parser::Face::parse(&self.data, self.index).map_err(|cause| bad_data!("the font is damaged: {cause}"))
    }
}

/// The coverage of a glyph, with an empty pixel all round.
pub struct Bitmap {
    /// From the pen, on the baseline.
    pub corner: IVec2,
    pub size: UVec2,
    pub coverage: Vec<u8>,
}

pub struct Face {
    file: File,
    pub em: i32,
    pub glyph_count: u32,
    pub metrics: TextMetrics,
    /// From an outline to pixels: scales, stretches, slants and turns y down.
    to_pixels: Mat2,
    /// Whether glyphs are drawn twice, a pixel apart, for want of a bold face.
    is_overstruck: bool,
    is_aliased: bool,
}

impl Face {
    pub fn new(file: File, desc: &FontDesc) -> Result<Self> {
        let font = file.open()?;
        let [up, down, gap] = [font.ascender(), font.descender(), font.line_gap()].map(f32::from);
        // Windows has its own ascent and descent.
        let windows = font
            .tables()
            .os2
            .map(|table| [table.windows_ascender(), table.windows_descender()].map(|it| f32::from(it).abs()));
        let [ascent, descent] = windows.filter(|[up, down]| up + down > 0.0).unwrap_or([up, -down]);
        let per_em = f32::from(font.units_per_em());
        if ascent + descent <= 0.0 {
            return Err(bad_data!("the font has no height"));
        }
        let em = match if desc.height == 0 { 16.0 } else { desc.height as f32 } {
            line @ 0.0.. => {
                let ems_in_line = (ascent + descent) / per_em;
                let nearest = (line / ems_in_line).round();
                if (nearest * ems_in_line).round() > line { nearest - 1.0 } else { nearest }.clamp(1.0, LARGEST as f32)
            }
            em => -em,
        };
        let pixels = |units: f32| (units * em / per_em).round() as i32;
        let average = pixels(average_width(&font).unwrap_or(0.5 * per_em)).max(1);
        let stretch = if desc.width == 0 { 1.0 } else { desc.width as f32 / average as f32 };
        let widest = f32::from(font.global_bounding_box().x_max) - f32::from(font.global_bounding_box().x_min);

        let (is_italic, weight) = (font.is_italic() || font.is_oblique(), i32::from(font.weight().to_number()));
        let is_overstruck = desc.weight > 550 && weight <= 550;
        let slant = if desc.italic && !is_italic { SLANT } else { 0.0 };
        let height = pixels(ascent) + pixels(descent);
        let metrics = TextMetrics {
            height,
            ascent: pixels(ascent),
            descent: pixels(descent),
            internal_leading: pixels(ascent + descent - per_em),
            external_leading: pixels(up - down + gap - ascent - descent).max(0),
            ave_char_width: (average as f32 * stretch).round() as i32 + i32::from(is_overstruck),
            max_char_width: (pixels(widest) as f32 * stretch).round() as i32 + i32::from(is_overstruck),
            weight: if is_overstruck { 700 } else { weight },
            italic: is_italic || desc.italic,
            fixed_pitch: font.is_monospaced(),
        };
        Ok(Self {
            to_pixels: Mat2::from_cols(Vec2::X * stretch, Vec2::new(slant, -1.0)) * (em / per_em),
            em: em as i32,
            glyph_count: font.number_of_glyphs().into(),
            is_aliased: desc.aliased,
            is_overstruck,
            metrics,
            file,
        })
    }

    pub fn glyph(&self, character: char) -> Option<u32> {
        self.file.open().ok()?.glyph_index(character).map(|glyph| glyph.0.into())
    }

    pub fn advance(&self, glyph: u32) -> i32 {
        let units = self.file.open().ok().and_then(|font| font.glyph_hor_advance(GlyphId(glyph.try_into().ok()?)));
        (f32::from(units.unwrap_or(0)) * self.to_pixels.x_axis.x).round() as i32 + i32::from(self.is_overstruck)
    }

    /// Nothing for a glyph that is blank, damaged or absurdly large.
    pub fn draw(&self, glyph: u32) -> Option<Bitmap> {
        let mut outline = Outline::default();
        self.file.open().ok()?.outline_glyph(GlyphId(glyph.try_into().ok()?), &mut outline)?;
        let curves = outline.curves;
        let points = || curves.iter().flatten().map(|point| self.to_pixels * *point);
        let corner = points().reduce(Vec2::min)?.floor() - 1.0;
        let size =
            points().reduce(Vec2::max)?.ceil() + 1.0 + Vec2::X * f32::from(u8::from(self.is_overstruck)) - corner;
        let size = size.cmple(Vec2::splat(2.0 * LARGEST as f32)).all().then(|| size.as_uvec2())?;

        let mut rasterizer = Rasterizer::new(size.x as usize, size.y as usize);
        for curve in &curves {
            let at = |index: usize| -> Point {
                let pixel = self.to_pixels * curve[index] - corner;
                point(pixel.x, pixel.y)
            };
            match curve.len() {
                2 => rasterizer.draw_line(at(0), at(1)),
                3 => rasterizer.draw_quad(at(0), at(1), at(2)),
                _ => rasterizer.draw_cubic(at(0), at(1), at(2), at(3)),
            }
        }
        let mut coverage = vec![0; size.element_product() as usize];
        let mut left = 0_u8;
        rasterizer.for_each_pixel(|index, share| {
            let alpha = (255.0 * if self.is_aliased { share.round() } else { share }).round() as u8;
            coverage[index] = if self.is_overstruck { alpha.saturating_add(left) } else { alpha };
            left = alpha;
        });
        Some(Bitmap { corner: corner.as_ivec2(), size, coverage })
    }
}

/// `xAvgCharWidth`, which the parser leaves out.
fn average_width(font: &ttf_parser::Face) -> Option<f32> {
    let bytes = font.raw_face().table(Tag::from_bytes(b"OS/2"))?.get(2..)?.first_chunk()?;
    Some(i16::from_be_bytes(*bytes).into()).filter(|width| *width > 0.0)
}

/// The control points of each line and Bézier curve of a glyph.
#[derive(Default)]
struct Outline {
    curves: Vec<Vec<Vec2>>,
    start: Vec2,
    pen: Vec2,
}

impl Outline {
    fn add<const N: usize>(&mut self, points: [(f32, f32); N]) {
        self.curves.push([self.pen].into_iter().chain(points.map(Vec2::from)).collect());
        self.pen = points[N - 1].into();
    }
}

impl OutlineBuilder for Outline {
    fn move_to(&mut self, x: f32, y: f32) {
        self.start = Vec2::new(x, y);
        self.pen = self.start;
    }

    fn line_to(&mut self, x: f32, y: f32) {
        self.add([(x, y)]);
    }

    fn quad_to(&mut self, x1: f32, y1: f32, x: f32, y: f32) {
        self.add([(x1, y1), (x, y)]);
    }

    fn curve_to(&mut self, x1: f32, y1: f32, x2: f32, y2: f32, x: f32, y: f32) {
        self.add([(x1, y1), (x2, y2), (x, y)]);
    }

    fn close(&mut self) {
        self.add([self.start.into()]);
    }
}
