//! The program's files, which are in Emscripten's file system.

use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::sync::OnceLock;

use d3dx::file::FileSystem;
use d3dx::font::AddedFonts;
use d3dx::shader::Library;
use wasm_bindgen::prelude::*;

#[wasm_bindgen(raw_module = "./d3d-wgpu-page.js")]
extern "C" {
    fn exists(path: &str) -> bool;
    #[wasm_bindgen(js_name = listFolder)]
    fn list_folder(path: &str) -> Vec<String>;
    #[wasm_bindgen(js_name = readFile)]
    fn read_file(path: &str) -> Option<Vec<u8>>;
    #[wasm_bindgen(js_name = writeFile)]
    fn write_file(path: &str, bytes: &[u8]) -> bool;
}

pub(super) struct Files;

impl FileSystem for Files {
    fn exists(&self, path: &Path) -> bool {
        exists(&path.to_string_lossy())
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        list_folder(&folder.to_string_lossy()).into_iter().map(OsString::from).collect()
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        read_file(&path.to_string_lossy()).ok_or_else(|| io::Error::other("Emscripten's file system has no such file"))
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        let written = write_file(&path.to_string_lossy(), bytes);
        written.then_some(()).ok_or_else(|| io::Error::other("Emscripten's file system refuses it"))
    }
}

/// What the program's folder of compiled shaders holds. A page has no compiler.
pub(crate) fn compiled_shaders() -> Library {
    let folder = super::setting("compiled_shaders").unwrap_or_else(|| "/compiled-shaders".into());
    let results =
        list_folder(&folder).into_iter().filter_map(|name| Some((read_file(&format!("{folder}/{name}"))?, name)));
    results.fold(Library::new(), |library, (bytecode, name)| library.result(name, bytecode))
}

/// Installs the files in the program's `/fonts`. A page cannot read the system's.
pub(crate) fn install_fonts() {
    static INSTALLED: OnceLock<Vec<AddedFonts>> = OnceLock::new();
    let add = |name: &String| AddedFonts::new(read_file(&format!("/fonts/{name}"))?).ok();
    INSTALLED.get_or_init(|| list_folder("/fonts").iter().filter_map(add).collect());
}
