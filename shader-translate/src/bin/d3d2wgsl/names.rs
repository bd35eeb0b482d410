//! Gives each output a name of its own.

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};

/// The stems of a batch. They are compared without case, as Windows and macOS compare them.
pub struct Names {
    /// The inputs' own stems, which a made-up name must leave free.
    wanted: HashSet<String>,
    /// Those that several inputs have.
    shared: HashSet<String>,
    /// For each stem in use, the last number that was appended to it.
    taken: HashMap<String, usize>,
}

impl Names {
    pub fn new<'a>(stems: impl Iterator<Item = &'a Path>) -> Self {
        let mut wanted = HashSet::new();
        let shared = stems.map(key).filter(|stem| !wanted.insert(stem.clone())).collect();
        Self { wanted, shared, taken: HashMap::new() }
    }

    pub fn is_shared(&self, stem: &Path) -> bool {
        self.shared.contains(&key(stem))
    }

    /// The file for one shader of an input, and whether it had to be numbered.
    pub fn claim(&mut self, stem: &Path, label: Option<&str>, extension: &str) -> (PathBuf, bool) {
        let natural = label.map_or_else(|| stem.to_owned(), |label| appended(stem, &format!(".{label}")));
        let mut number = self.taken.get(&key(&natural)).copied().unwrap_or(1);
        let mut name = natural.clone();
        while self.taken.contains_key(&key(&name)) || name != stem && self.wanted.contains(&key(&name)) {
            number += 1;
            name = appended(&natural, &format!("-{number}"));
        }
        self.taken.insert(key(&name), 1);
        self.taken.entry(key(&natural)).and_modify(|last| *last = number);
        (appended(&name, &format!(".{extension}")), name != natural)
    }
}

fn key(stem: &Path) -> String {
    stem.to_string_lossy().to_lowercase()
}

fn appended(stem: &Path, suffix: &str) -> PathBuf {
    let mut name = stem.as_os_str().to_owned();
    name.push(suffix);
    name.into()
}
