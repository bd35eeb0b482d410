//! The fonts that there are, and the choice among them.

use std::sync::{Arc, LazyLock};

use d3d_wgpu::Result;
use fontdb::{Database, FaceInfo, Family, ID, Source, Stretch, Style};
use parking_lot::RwLock;

use super::FontDesc;
use super::face::File;
use crate::error::bad_data;

static INSTALLED: LazyLock<RwLock<Database>> = LazyLock::new(|| {
    #[cfg_attr(target_family = "wasm", expect(unused_mut))]
    let mut fonts = Database::new();
    #[cfg(not(target_family = "wasm"))]
    fonts.load_system_fonts();
    fonts.into()
});

/// Families that stand in for each other. The first few of each have the same widths.
const SANS: &[&str] = &["Arial", "Liberation Sans", "Arimo", "Helvetica", "DejaVu Sans", "Noto Sans"];
const WIDE_SANS: &[&str] = &["Verdana", "DejaVu Sans"];
const SERIF: &[&str] = &["Times New Roman", "Liberation Serif", "Tinos", "Times", "Georgia", "DejaVu Serif"];
const MONOSPACE: &[&str] = &[
    "Courier New",
    "Liberation Mono",
    "Cousine",
    "Courier",
    "DejaVu Sans Mono",
    "Consolas",
    "Lucida Console",
    "Fixedsys",
    "Terminal",
];

/// The fonts of a file, which [`Font::new`](super::Font::new) finds by name until this is dropped.
#[derive(Debug)]
#[doc(alias("AddFontResourceEx", "AddFontMemResourceEx"))]
#[must_use = "dropping it removes the fonts"]
pub struct AddedFonts(Vec<ID>);

impl AddedFonts {
    /// Adds a TrueType or OpenType file.
    ///
    /// # Errors
    /// `D3DXERR_INVALIDDATA` if it has no font.
    pub fn new(file: Vec<u8>) -> Result<Self> {
        load(&mut INSTALLED.write(), file).map(Self)
    }

    /// The number of fonts in the file.
    pub fn count(&self) -> usize {
        self.0.len()
    }
}

impl Drop for AddedFonts {
    fn drop(&mut self) {
        let mut fonts = INSTALLED.write();
        self.0.iter().for_each(|id| fonts.remove_face(*id));
    }
}

fn load(fonts: &mut Database, file: Vec<u8>) -> Result<Vec<ID>> {
    let size = file.len();
    let added = fonts.load_font_source(Source::Binary(Arc::new(file))).to_vec();
    if added.is_empty() { Err(bad_data!("the {size} bytes are not a TrueType or OpenType font")) } else { Ok(added) }
}

pub fn find(desc: &FontDesc) -> Result<File> {
    best(&INSTALLED.read(), desc)
}

pub fn find_in_file(desc: &FontDesc, file: Vec<u8>) -> Result<File> {
    let mut fonts = Database::new();
    load(&mut fonts, file)?;
    best(&fonts, desc)
}

/// The best match that has a character.
pub fn find_with(character: char, desc: &FontDesc) -> Option<File> {
    let fonts = INSTALLED.read();
    let copy = |data: &[u8], index| File::has(data, index, character).then(|| File { data: data.into(), index });
    ranked(&fonts, desc).into_iter().find_map(|face| fonts.with_face_data(face.id, copy)?)
}

fn best(fonts: &Database, desc: &FontDesc) -> Result<File> {
    let copy = |data: &[u8], index| File { data: data.into(), index };
    let found = ranked(fonts, desc).into_iter().find_map(|face| fonts.with_face_data(face.id, copy));
    found.ok_or_else(|| bad_data!("there is no font for {:?}: add a file with AddFontMemResourceEx", desc.face_name))
}

/// Every face, from the best match on.
fn ranked<'a>(fonts: &'a Database, desc: &FontDesc) -> Vec<&'a FaceInfo> {
    const FIXED_PITCH: u8 = 1;
    const FF_ROMAN: u8 = 0x10;
    const FF_MODERN: u8 = 0x30;
    let same = |a: &str, b: &str| a.eq_ignore_ascii_case(b);
    let of_kind = match (desc.pitch_and_family & 0x03, desc.pitch_and_family & 0xF0) {
        (FIXED_PITCH, _) | (_, FF_MODERN) => MONOSPACE,
        (_, FF_ROMAN) => SERIF,
        _ => SANS,
    };
    let alike =
        [SANS, WIDE_SANS, SERIF, MONOSPACE].into_iter().find(|it| it.iter().any(|it| same(it, &desc.face_name)));
    let mut names = vec![desc.face_name.as_str()];
    names.extend(alike.into_iter().chain([of_kind, SANS]).flatten());
    names.push(fonts.family_name(&Family::SansSerif));

    let weight = if desc.weight == 0 { 400 } else { desc.weight };
    let mut faces: Vec<_> = fonts.faces().collect();
    faces.sort_by_cached_key(|face| {
        let family = names.iter().position(|name| face.families.iter().any(|(family, _)| same(family, name)));
        (
            family.unwrap_or(names.len()),
            face.stretch != Stretch::Normal,
            (face.style != Style::Normal) != desc.italic,
            weight.abs_diff(face.weight.0.into()),
            // A font that the program brings goes before the system's of the same name.
            !matches!(face.source, Source::Binary(_)),
        )
    });
    faces
}
