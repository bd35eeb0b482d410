//! The shaders in the folder that `D3D_SHADER_CORPUS` names, or else the project's own.

use std::path::PathBuf;
use std::{env, fs};

use walkdir::WalkDir;

/// Each `.bin` file and its bytes, in the order of their names. There is at least one.
pub fn all() -> Vec<(PathBuf, Vec<u8>)> {
    let own = concat!(env!("CARGO_MANIFEST_DIR"), "/../conformance/shaders");
    let folder = PathBuf::from(env::var_os("D3D_SHADER_CORPUS").unwrap_or(own.into()));
    let paths = WalkDir::new(&folder).sort_by_file_name().into_iter().map(|entry| entry.unwrap().into_path());
    let files = paths.filter(|path| path.extension().is_some_and(|extension| extension == "bin"));
    let shaders: Vec<_> = files.map(|path| (path.clone(), fs::read(path).unwrap())).collect();
    assert!(!shaders.is_empty(), "{} holds no shader", folder.display());
    shaders
}
