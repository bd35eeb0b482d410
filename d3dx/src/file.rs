//! Files by the names that Windows programs give them: with backslashes, and in any letter case.

use std::ffi::{OsStr, OsString};
use std::io::Read;
use std::path::{Component, Path, PathBuf};
use std::sync::OnceLock;
use std::{fs, io};

use d3d_wgpu::Result;

use crate::error::bad_data;

/// The largest file that is read.
const MOST_BYTES: u64 = 1 << 31;

/// Where D3DX's files are, if they are not the system's: a browser has none.
pub trait FileSystem: Sync {
    /// Whether a file or folder has exactly this name.
    fn exists(&self, path: &Path) -> bool;
    /// The names in a folder; none if it is missing.
    fn list(&self, folder: &Path) -> Vec<OsString>;
    /// The whole of a file.
    fn read(&self, path: &Path) -> io::Result<Vec<u8>>;
    /// Makes or replaces a file.
    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()>;
}

static FILE_SYSTEM: OnceLock<&dyn FileSystem> = OnceLock::new();

/// Has D3DX use `files` from now on. Only the first call counts.
pub fn set_file_system(files: &'static dyn FileSystem) {
    FILE_SYSTEM.get_or_init(|| files);
}

fn files() -> &'static dyn FileSystem {
    FILE_SYSTEM.get().copied().unwrap_or(&System)
}

struct System;

impl FileSystem for System {
    fn exists(&self, path: &Path) -> bool {
        path.exists()
    }

    fn list(&self, folder: &Path) -> Vec<OsString> {
        fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.file_name()).collect()
    }

    fn read(&self, path: &Path) -> io::Result<Vec<u8>> {
        let file = fs::File::open(path)?;
        let size = file.metadata()?.len();
        if size >= MOST_BYTES {
            return Err(io::Error::other(format!("it has {size} bytes, and must have fewer than {MOST_BYTES}")));
        }
        let mut bytes = Vec::with_capacity(size as usize);
        file.take(size).read_to_end(&mut bytes)?;
        Ok(bytes)
    }

    fn write(&self, path: &Path, bytes: &[u8]) -> io::Result<()> {
        fs::write(path, bytes)
    }
}

/// The path that Windows would take `name` for. Each part keeps its spelling if that exists, or if none does, so the
/// result also serves for a file that is yet to be written.
pub fn find(name: impl AsRef<Path>) -> PathBuf {
    let name = name.as_ref();
    if cfg!(windows) || files().exists(name) {
        return name.to_owned();
    }
    let name = decode(name.as_os_str()).replace('\\', "/");
    let mut path = PathBuf::new();
    for part in Path::new(&name).components() {
        match part {
            // Windows drops the part before `..` without looking for it.
            Component::ParentDir if path.file_name().is_some() && !files().exists(&path) => _ = path.pop(),
            Component::Normal(part) => path.push(spelling_in(&path, &part.to_string_lossy())),
            other => path.push(other),
        }
    }
    path
}

/// The contents of the file that [`find`] gives.
pub fn read(name: impl AsRef<Path>) -> Result<Vec<u8>> {
    let name = name.as_ref();
    files().read(&find(name)).map_err(|error| bad_data!("cannot read {}: {error}", name.display()))
}

/// Writes the file that [`find`] gives.
pub fn write(name: impl AsRef<Path>, bytes: &[u8]) -> Result<()> {
    let name = name.as_ref();
    files().write(&find(name), bytes).map_err(|error| bad_data!("cannot write {}: {error}", name.display()))
}

/// A name that is not UTF-8 is taken for Latin-1, which has the letters of Windows' Western code page.
fn decode(name: &OsStr) -> String {
    name.to_str().map_or_else(|| name.as_encoded_bytes().iter().copied().map(char::from).collect(), str::to_owned)
}

fn spelling_in(folder: &Path, part: &str) -> PathBuf {
    if files().exists(&folder.join(part)) {
        return part.into();
    }
    // Windows ignores dots and spaces at the end of a name.
    let wanted = part.trim_end_matches(['.', ' ']).to_lowercase();
    let names = files().list(&Path::new(".").join(folder));
    let same = names.into_iter().filter(|name| decode(name).to_lowercase() == wanted);
    same.min().map_or_else(|| part.into(), PathBuf::from)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::D3DXERR_INVALIDDATA;

    #[test]
    fn names_work_as_on_windows() {
        let root = std::env::temp_dir().join(format!("d3dx-names-{}", std::process::id()));
        fs::create_dir_all(root.join("Art/Textures")).unwrap();
        fs::write(root.join("Art/Textures/Äther.TGA"), b"texels").unwrap();
        let at = |name: &str| format!("{}/{name}", root.display());

        for name in [r"art\textures\äther.tga", r".\ART\\Textures/ÄTHER.tga ", r"art\absent\..\textures\äther.tga"] {
            assert_eq!(read(at(name)).unwrap(), b"texels", "{name}");
        }
        write(at(r"ART\Shot.bmp"), b"saved").unwrap();
        assert_eq!(fs::read(root.join("Art/Shot.bmp")).unwrap(), b"saved");

        let missing = read(at(r"art\none.dds")).unwrap_err();
        assert_eq!(missing.code(), D3DXERR_INVALIDDATA);
        assert!(missing.message().contains(r"art\none.dds"));
        fs::remove_dir_all(root).unwrap();
    }
}
