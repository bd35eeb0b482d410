//! Includes from the file system.

use std::fs;
use std::path::{Path, PathBuf};

use super::Include;

/// Finds includes as Windows does: beside the including file, beside the files that include that one, then in
/// further folders. Names may have backslashes and any letter case.
#[derive(Clone, Debug)]
pub struct FileInclude {
    /// The folders of the files that are being read, the outermost first.
    open: Vec<PathBuf>,
    further: Vec<PathBuf>,
}

impl FileInclude {
    /// For the text of the file at `path`. The working directory is searched last.
    pub fn beside(path: impl AsRef<Path>) -> Self {
        Self { open: vec![folder_of(path.as_ref())], further: Vec::new() }
    }

    /// Adds a folder to search.
    pub fn or_in(mut self, folder: impl Into<PathBuf>) -> Self {
        self.further.push(folder.into());
        self
    }
}

impl Include for FileInclude {
    fn open(&mut self, name: &str, _system: bool) -> Result<Vec<u8>, String> {
        let working = PathBuf::from(".");
        let folders = self.open.iter().rev().chain(&self.further).chain([&working]);
        let path = folders.filter_map(|folder| find(folder, name)).find(|path| path.is_file());
        let path = path.ok_or("there is no such file")?;
        let text = fs::read(&path).map_err(|error| format!("{}: {error}", path.display()))?;
        self.open.push(folder_of(&path));
        Ok(text)
    }

    fn close(&mut self) {
        self.open.pop();
    }
}

fn folder_of(path: &Path) -> PathBuf {
    Path::new(".").join(path.parent().unwrap_or(path))
}

fn find(folder: &Path, name: &str) -> Option<PathBuf> {
    Path::new(&name.replace('\\', "/")).iter().try_fold(folder.to_owned(), |folder, part| {
        Some(folder.join(part)).filter(|exact| exact.exists()).or_else(|| {
            let entries = fs::read_dir(&folder).ok()?.flatten();
            entries.filter(|entry| entry.file_name().eq_ignore_ascii_case(part)).map(|entry| entry.path()).min()
        })
    })
}
