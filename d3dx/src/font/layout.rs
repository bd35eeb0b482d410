//! Breaks a text into lines, and places them in a rectangle.

use d3d_wgpu::d3d9::Rect;
use glam::IVec2;

bitflags::bitflags! {
    /// GDI's `DT_*`. Without any, text begins at the top left, breaks at line feeds and is clipped.
    #[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
    pub struct TextFormat: u32 {
        /// Each line is in the middle.
        const CENTER = 0x1;
        /// Each line ends at the right edge.
        const RIGHT = 0x2;
        /// The text is half way down.
        const VCENTER = 0x4;
        /// The text ends at the bottom edge.
        const BOTTOM = 0x8;
        /// Lines also break at the right edge: between words if they can.
        const WORDBREAK = 0x10;
        /// Nothing breaks the line.
        const SINGLELINE = 0x20;
        /// A tab goes on to a multiple of eight average characters. Otherwise it has no width.
        const EXPANDTABS = 0x40;
        /// Text is drawn outside the rectangle too.
        const NOCLIP = 0x100;
    }
}

/// The sizes of a font, in pixels.
pub trait Ruler {
    fn advance(&mut self, character: char) -> i32;
    fn line_height(&self) -> i32;
    fn tab_width(&self) -> i32;
}

pub struct Layout {
    /// Each visible character, with its pen at the top of the line.
    pub characters: Vec<(char, IVec2)>,
    pub bounds: Rect,
    /// The corners between which anything is drawn.
    pub clip: [IVec2; 2],
}

pub fn corners(rect: Rect) -> [IVec2; 2] {
    [IVec2::new(rect.left, rect.top), IVec2::new(rect.right, rect.bottom)]
}

impl Layout {
    pub fn new(ruler: &mut impl Ruler, text: &str, rect: Rect, format: TextFormat) -> Self {
        let room = rect.right.saturating_sub(rect.left);
        let mut lines = Vec::new();
        if !format.contains(TextFormat::SINGLELINE) {
            let limit = if format.contains(TextFormat::WORDBREAK) && room > 0 { room } else { i32::MAX };
            text.lines().for_each(|paragraph| wrap(ruler, paragraph, limit, format, &mut lines));
        } else if text.contains(|character| !matches!(character, '\r' | '\n')) {
            lines.push(text);
        }

        let clips = !format.contains(TextFormat::NOCLIP);
        let step = ruler.line_height();
        let height = step.saturating_mul(lines.len() as i32);
        let top = align([rect.top, rect.bottom], height, format, [TextFormat::VCENTER, TextFormat::BOTTOM]);
        let place = |width| align([rect.left, rect.right], width, format, [TextFormat::CENTER, TextFormat::RIGHT]);
        let stops = clips && !format.intersects(TextFormat::VCENTER | TextFormat::BOTTOM);

        let (mut characters, mut widest, mut bottom) = (Vec::new(), 0, top);
        for line in lines {
            if stops && bottom > rect.bottom {
                break;
            }
            let visible = |(_, character, _): &(_, char, _)| !character.is_whitespace() && !character.is_control();
            let pens: Vec<_> = pens(ruler, line, format).filter(visible).collect();
            let width = pens.last().map_or(0, |(.., span)| span[1]);
            let pen = |start: i32| IVec2::new(place(width).saturating_add(start), bottom);
            characters.extend(pens.into_iter().map(|(_, character, span)| (character, pen(span[0]))));
            widest = widest.max(width);
            bottom = bottom.saturating_add(step);
        }
        let bounds = Rect { left: place(widest), top, right: place(widest).saturating_add(widest), bottom };
        Self { characters, bounds, clip: if clips { corners(rect) } else { [IVec2::MIN, IVec2::MAX] } }
    }
}

/// Where something of a length begins between two edges.
fn align([start, end]: [i32; 2], length: i32, format: TextFormat, [middle, far]: [TextFormat; 2]) -> i32 {
    if format.contains(middle) {
        start.midpoint(end.saturating_sub(length))
    } else if format.contains(far) {
        end.saturating_sub(length)
    } else {
        start
    }
}

/// Each character with its place in the string, and the pixels at which it begins and ends.
fn pens(ruler: &mut impl Ruler, line: &str, format: TextFormat) -> impl Iterator<Item = (usize, char, [i32; 2])> {
    line.char_indices().scan(0, move |pen, (index, character)| {
        let advance = match character {
            '\t' if format.contains(TextFormat::EXPANDTABS) => ruler.tab_width() - *pen % ruler.tab_width().max(1),
            _ if character.is_control() => 0,
            _ => ruler.advance(character),
        };
        let start = std::mem::replace(pen, advance.saturating_add(*pen));
        Some((index, character, [start, *pen]))
    })
}

/// Adds the lines of a paragraph. As in D3DX, a word fits only if the spaces after it do.
fn wrap<'a>(ruler: &mut impl Ruler, paragraph: &'a str, limit: i32, format: TextFormat, lines: &mut Vec<&'a str>) {
    let mut rest = paragraph;
    while let Some((overflow, ..)) =
        { pens(ruler, rest, format).find(|(index, _, span)| *index > 0 && span[1] > limit) }
    {
        let breaks = unicode_linebreak::linebreaks(&rest[..rest.ceil_char_boundary(overflow + 1)]);
        let between_words = breaks.map(|(index, _)| index).take_while(|index| *index <= overflow).last();
        let (line, next) = rest.split_at(between_words.unwrap_or(overflow));
        lines.push(line);
        rest = next;
    }
    lines.push(rest);
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The font in which Microsoft's D3DX gave the values below.
    struct Monospace;

    impl Ruler for Monospace {
        fn advance(&mut self, _: char) -> i32 {
            11
        }

        fn line_height(&self) -> i32 {
            20
        }

        fn tab_width(&self) -> i32 {
            88
        }
    }

    fn bounds(text: &str, format: TextFormat) -> [i32; 4] {
        bytemuck::cast(Layout::new(&mut Monospace, text, bytemuck::cast([10, 10, 70, 60]), format).bounds)
    }

    #[test]
    fn text_covers_what_microsofts_covers() {
        for (text, format, expected) in [
            ("", TextFormat::empty(), [10, 10, 10, 10]),
            ("a \n", TextFormat::empty(), [10, 10, 21, 30]),
            ("a\r\n\nb", TextFormat::empty(), [10, 10, 21, 70]),
            ("a\tb\rc", TextFormat::empty(), [10, 10, 43, 30]),
            ("\n", TextFormat::SINGLELINE, [10, 10, 10, 10]),
            ("ab\nc", TextFormat::SINGLELINE | TextFormat::VCENTER, [10, 25, 43, 45]),
            ("aaaaaaaaa\tb", TextFormat::EXPANDTABS, [10, 10, 197, 30]),
            ("aa bb cc  dd", TextFormat::WORDBREAK, [10, 10, 32, 90]),
            ("aaaaaaaaaa bb", TextFormat::WORDBREAK, [10, 10, 65, 70]),
            ("  aaaa     b", TextFormat::WORDBREAK, [10, 10, 65, 70]),
            ("aaa-bbbb", TextFormat::WORDBREAK, [10, 10, 54, 50]),
            ("a\nb\nc\nd\ne", TextFormat::CENTER, [34, 10, 45, 110]),
            ("a\nb\nc\nd\ne", TextFormat::RIGHT | TextFormat::BOTTOM, [59, -40, 70, 60]),
        ] {
            assert_eq!(bounds(text, format | TextFormat::NOCLIP), expected, "{text:?}, {format:?}");
        }
    }

    #[test]
    fn clipped_text_ends_with_the_last_line_that_shows() {
        assert_eq!(bounds("a\nb\nc\nd\ne", TextFormat::empty())[3], 70);
    }
}
