//! GDI's functions by which a program brings its own fonts, for the systems that lack GDI.

use std::path::PathBuf;

use d3d_wgpu::Result;
use d3dx::font::AddedFonts;
use parking_lot::Mutex;

use crate::com::{Bool, In, Out};
use crate::d3dx::source;
use crate::d3dx::text::{Unit, Wide, path};

#[derive(PartialEq)]
enum Key {
    File(PathBuf),
    Handle(usize),
}

static ADDED: Mutex<Vec<(Key, AddedFonts)>> = Mutex::new(Vec::new());

/// The number of fonts in the file, or 0 for a failure.
fn add(load: impl FnOnce() -> Result<(Key, Vec<u8>)>) -> u32 {
    let added = load().and_then(|(key, file)| Ok((key, AddedFonts::new(file)?)));
    let added = added.inspect_err(|error| log::info!("no font is added: {}", error.message()));
    added.map_or(0, |added| ADDED.lock().push_mut(added).1.count() as u32)
}

fn remove(key: &Key) -> Bool {
    ADDED.lock().extract_if(.., |(added, _)| added == key).next().is_some().into()
}

fn add_file<U: Unit>(name: In<U>) -> u32 {
    add(|| Ok((Key::File(path(name)?), source::file(name)?.into())))
}

fn remove_file<U: Unit>(name: In<U>) -> Bool {
    path(name).map_or(false.into(), |path| remove(&Key::File(path)))
}

#[unsafe(no_mangle)]
extern "system" fn AddFontResourceExA(name: In<u8>, _flags: u32, _reserved: usize) -> u32 {
    add_file(name)
}

#[unsafe(no_mangle)]
extern "system" fn AddFontResourceExW(name: In<Wide>, _flags: u32, _reserved: usize) -> u32 {
    add_file(name)
}

#[unsafe(no_mangle)]
extern "system" fn RemoveFontResourceExA(name: In<u8>, _flags: u32, _reserved: usize) -> Bool {
    remove_file(name)
}

#[unsafe(no_mangle)]
extern "system" fn RemoveFontResourceExW(name: In<Wide>, _flags: u32, _reserved: usize) -> Bool {
    remove_file(name)
}

#[unsafe(no_mangle)]
extern "system" fn AddFontMemResourceEx(data: In<u8>, size: u32, _reserved: usize, count: Out<u32>) -> usize {
    use std::sync::atomic::{AtomicUsize, Ordering};

    static NEXT: AtomicUsize = AtomicUsize::new(1);
    let handle = NEXT.fetch_add(1, Ordering::Relaxed);
    let fonts = add(|| Ok((Key::Handle(handle), source::memory(data, size)?.into())));
    count.set_optional(fonts);
    if fonts == 0 { 0 } else { handle }
}

#[unsafe(no_mangle)]
extern "system" fn RemoveFontMemResourceEx(handle: usize) -> Bool {
    remove(&Key::Handle(handle))
}
