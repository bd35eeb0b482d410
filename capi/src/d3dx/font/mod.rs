//! `ID3DXFont`, of Direct3D 9 and 8.

mod descs;
#[cfg(windows)]
mod gdi;
#[cfg(not(windows))]
mod resources;

use d3d_wgpu::d3d9::Rect;
use d3d_wgpu::{HResult, Result};
use d3dx::font::{Font, TextFormat};
use d3dx::glam::IVec2;
use parking_lot::Mutex;

use self::descs::{Desc, LogFont, Metrics};
use super::device::AnyDevice;
use super::exports;
use super::sprite::Sprite9;
use super::text::{Unit, Wide, string};
use crate::com::*;
use crate::d3d9::child::wrap;
use crate::d3d9::texture::Texture9;
use crate::d3d9::{INVALID_CALL, invalid};

const CALCRECT: u32 = 0x400;
/// The last character that D3DX knows.
const LAST: u32 = 0xFFFF;

/// What the two versions share.
struct Writer {
    font: Mutex<Font>,
    #[cfg(windows)]
    gdi: gdi::SelectedFont,
    device: AnyDevice,
}

impl Writer {
    fn new(device: Ptr, desc: &Desc<Wide>) -> Result<Self> {
        let (device, wanted) = (AnyDevice::new(device)?, desc.wanted());
        #[cfg(target_family = "wasm")]
        crate::runtime::page::files::install_fonts();
        #[cfg(windows)]
        let gdi = gdi::SelectedFont::new(desc);
        #[cfg(windows)]
        let chosen = gdi.file().and_then(|file| Font::from_file_in_memory(device.handle(), &wanted, file).ok());
        #[cfg(not(windows))]
        let chosen = None;
        Ok(Self {
            font: chosen.map_or_else(|| Font::new(device.handle(), &wanted), Ok)?.into(),
            #[cfg(windows)]
            gdi,
            device,
        })
    }

    /// `DrawText`, which returns 0 for a failure.
    fn draw(
        &self,
        sprite: Option<Ptr<Sprite9>>,
        text: Result<String>,
        out: InOut<Rect>,
        flags: u32,
        color: u32,
    ) -> u32 {
        let mut format = TextFormat::from_bits_truncate(flags);
        let draw = move || {
            let (text, mut font) = (text?, self.font.lock());
            let rect = out.get().unwrap_or_else(|_| {
                // Without a rectangle, the text has its own at the origin.
                format = (format - TextFormat::WORDBREAK) | TextFormat::NOCLIP;
                font.calc_rect(
                    &text,
                    bytemuck::Zeroable::zeroed(),
                    format & (TextFormat::SINGLELINE | TextFormat::EXPANDTABS),
                )
            });
            if flags & CALCRECT != 0 {
                let bounds = font.calc_rect(&text, rect, format);
                out.set_optional(bounds);
                return Ok(bounds.bottom.saturating_sub(rect.top));
            }
            match sprite.map_or(Ok(None), Ptr::optional)? {
                Some(batch) => font.draw_text_with(&mut batch.sprite.lock(), &text, rect, format, color),
                None => self.device.with(|device| font.draw_text(device, &text, rect, format, color)),
            }
        };
        draw().inspect_err(|error| log::info!("DrawText returns 0: {}", error.message())).unwrap_or(0) as u32
    }
}

/// `count` units, or if that is negative all before the terminator.
fn counted<U: Unit>(text: In<U>, count: i32) -> Result<String> {
    // SAFETY: the application gives the length of its text.
    usize::try_from(count).map_or_else(|_| string(text), |count| Ok(U::decode(&unsafe { text.slice(count) }?)))
}

struct Font9 {
    writer: Writer,
    desc: Desc<Wide>,
}

type This = Object<Font9>;

impl Class for Font9 {
    type Handle = ();
    const VTABLE: Vtable = vtable![
        unknown::<Self>();
        |this: &This, out: Interface| this.writer.device.give(out),
        get_desc::<u8>, get_desc::<Wide>, get_text_metrics::<u8>, get_text_metrics::<Wide>, get_dc, get_glyph_data,
        preload_characters, preload_glyphs, preload_text::<u8>, preload_text::<Wide>,
        draw_text::<u8>, draw_text::<Wide>, outlast_reset, outlast_reset,
    ];
    const INTERFACES: &[Guid] = &[Guid::new(0xd79dbb70_5f21_4d36_bbc2_ff525c213cdc)];
    const NULL_ERROR: HResult = INVALID_CALL;
}

fn get_desc<U: Unit>(this: &This, out: Out<Desc<U>>) -> Result<()> {
    out.set(this.desc.convert())
}

fn get_text_metrics<U: Unit>(this: &This, out: Out<Metrics<U>>) -> bool {
    out.set(this.writer.font.lock().get_text_metrics().into()).is_ok()
}

#[cfg(windows)]
fn get_dc(this: &This) -> usize {
    this.writer.gdi.context.expose_provenance()
}

#[cfg(not(windows))]
fn get_dc(_: &This) -> usize {
    0
}

/// A glyph that the font lacks is its first, with `S_FALSE`.
fn get_glyph_data(
    this: &This,
    number: u32,
    texture: Interface,
    black_box: Out<Rect>,
    cell_inc: Out<IVec2>,
) -> Result<HResult> {
    let mut font = this.writer.font.lock();
    let exists = number < font.glyph_count();
    let glyph = font.get_glyph_data(if exists { number } else { 0 })?;
    black_box.set_optional(glyph.map_or(bytemuck::Zeroable::zeroed(), |glyph| glyph.black_box));
    cell_inc.set_optional(glyph.map_or(IVec2::ZERO, |glyph| glyph.cell_inc));
    if let (false, AnyDevice::Nine(device)) = (texture.is_null(), &this.writer.device) {
        texture.give(glyph.map(|glyph| wrap::<Texture9>(device, &glyph.texture)))?;
    }
    Ok(if exists { HResult::S_OK } else { HResult::S_FALSE })
}

fn preload_characters(this: &This, first: u32, last: u32) -> Result<()> {
    this.writer.font.lock().preload_characters((first..=last.min(LAST)).filter_map(char::from_u32))
}

fn preload_glyphs(this: &This, first: u32, last: u32) -> Result<()> {
    let mut font = this.writer.font.lock();
    (first..font.glyph_count().min(last.saturating_add(1))).try_for_each(|glyph| font.get_glyph_data(glyph).map(drop))
}

fn preload_text<U: Unit>(this: &This, text: In<U>, count: i32) -> Result<()> {
    this.writer.font.lock().preload_text(&counted(text, count)?)
}

fn draw_text<U: Unit>(
    this: &This,
    sprite: Ptr<Sprite9>,
    text: In<U>,
    count: i32,
    rect: InOut<Rect>,
    flags: u32,
    color: u32,
) -> u32 {
    if text.is_null() { 0 } else { this.writer.draw(Some(sprite), counted(text, count), rect, flags, color) }
}

/// `OnLostDevice` and `OnResetDevice`: a font holds nothing that a reset loses.
fn outlast_reset<C: Class>(_: &Object<C>) {}

struct Font8<U> {
    writer: Writer,
    log_font: LogFont<U>,
}

impl<U: Unit> Class for Font8<U> {
    type Handle = ();
    const VTABLE: Vtable = vtable![
        unknown::<Self>();
        |this: &Object<Self>, out: Interface| this.writer.device.give(out),
        |this: &Object<Self>, out: Out<LogFont<U>>| out.set(this.log_font),
        // Begin and End only save time, since each DrawText sets the state and restores it.
        |_: &Object<Self>| (), Self::draw_text::<u8>, Self::draw_text::<Wide>, |_: &Object<Self>| (),
        outlast_reset, outlast_reset,
    ];
    const INTERFACES: &[Guid] = &[Guid::new(0x89fad6a5_024d_49af_8fe7_f51123b85e25)];
    const NULL_ERROR: HResult = INVALID_CALL;
}

impl<U: Unit> Font8<U> {
    fn create(device: Ptr, log_font: Result<LogFont<U>>, out: Interface) -> Result<()> {
        let (out, log_font) = (out.cleared()?, log_font?);
        out.give(Object::create(Self { writer: Writer::new(device, &log_font.desc().convert())?, log_font }))
    }

    fn draw_text<T: Unit>(
        this: &Object<Self>,
        text: In<T>,
        count: i32,
        rect: InOut<Rect>,
        flags: u32,
        color: u32,
    ) -> u32 {
        this.writer.draw(None, counted(text, count), rect, flags, color)
    }
}

fn create<U: Unit>(device: Ptr, desc: Result<Desc<U>>, out: Interface) -> Result<()> {
    let (out, desc) = (out.cleared()?, desc?.convert());
    let writer = Writer::new(device, &desc)?;
    if matches!(writer.device, AnyDevice::Eight(_)) {
        return Err(invalid("a font for Direct3D 8 is made by the functions of d3dx8.h"));
    }
    out.give(Object::create(Font9 { writer, desc }))
}

exports! {
    fn D3DXCreateFontIndirectA(device: Ptr, desc: In<Desc<u8>>, out: Interface) { create(device, desc.get(), out) }
    fn D3DXCreateFontIndirectW(device: Ptr, desc: In<Desc<Wide>>, out: Interface) { create(device, desc.get(), out) }

    fn D3DXCreateFontA(
        device: Ptr, height: i32, width: u32, weight: u32, mip_levels: u32, italic: Bool, char_set: u32, precision: u32,
        quality: u32, pitch: u32, name: In<u8>, out: Interface,
    ) {
        let desc = Desc::new(height, [width, weight, mip_levels], italic, [char_set, precision, quality, pitch], name);
        create(device, Ok(desc), out)
    }

    fn D3DXCreateFontW(
        device: Ptr, height: i32, width: u32, weight: u32, mip_levels: u32, italic: Bool, char_set: u32, precision: u32,
        quality: u32, pitch: u32, name: In<Wide>, out: Interface,
    ) {
        let desc = Desc::new(height, [width, weight, mip_levels], italic, [char_set, precision, quality, pitch], name);
        create(device, Ok(desc), out)
    }

    fn D3DX8CreateFontIndirectA(device: Ptr, log_font: In<LogFont<u8>>, out: Interface) {
        Font8::create(device, log_font.get(), out)
    }

    fn D3DX8CreateFontIndirectW(device: Ptr, log_font: In<LogFont<Wide>>, out: Interface) {
        Font8::create(device, log_font.get(), out)
    }

    #[cfg(windows)]
    fn D3DX8CreateFontA(device: Ptr, font: usize, out: Interface) {
        Font8::<u8>::create(device, gdi::log_font(font, gdi::GetObjectA), out)
    }

    #[cfg(windows)]
    fn D3DX8CreateFontW(device: Ptr, font: usize, out: Interface) {
        Font8::<Wide>::create(device, gdi::log_font(font, gdi::GetObjectW), out)
    }
}
