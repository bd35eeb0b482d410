//! Takes each input to its outputs, going on past failures.

use std::fs;
use std::io::{self, IsTerminal, Write};
use std::path::{Path, PathBuf};

use crate::contents::{self, Blob, Refusal};
use crate::emit::Format;
use crate::inputs::{self, Input};
use crate::names::Names;
use crate::report::Report;

/// Translates everything that `paths` name, and says whether all of it worked.
pub fn run(paths: &[PathBuf], out_dir: Option<&Path>, format: Format) -> bool {
    let mut report = Report::new(out_dir.is_some());
    let groups: Vec<_> = paths.iter().map(|path| inputs::expand(path, &mut report)).collect();
    let total = groups.iter().map(Vec::len).sum();
    let names = Names::new(groups.iter().flatten().map(|input| input.stem.as_path()));
    let mut batch = Batch { out_dir, format, names, report, several_inputs: total > 1, printed: false, closed: false };

    let mut done = 0;
    for (path, group) in paths.iter().zip(&groups) {
        let mut skipped = 0;
        for input in group {
            batch.report.progress(done, total);
            skipped += usize::from(!batch.convert(input));
            done += 1;
            if batch.closed {
                return batch.report.finish();
            }
        }
        if skipped == group.len() {
            batch.report.failure(path.display(), "the folder holds no compiled shader");
        } else if skipped > 0 {
            batch.report.note(path.display(), format!("skipped {skipped} of {} files: no bytecode", group.len()));
        }
    }
    batch.report.finish()
}

struct Batch<'a> {
    out_dir: Option<&'a Path>,
    format: Format,
    names: Names,
    report: Report,
    several_inputs: bool,
    printed: bool,
    /// Whether the reader of standard output has gone, as `head` does.
    closed: bool,
}

impl Batch<'_> {
    /// Returns false for a file that merely lies in a folder of shaders.
    fn convert(&mut self, input: &Input) -> bool {
        let bytes = input.read().map_err(|error| Refusal::Damaged(error.to_string()));
        match bytes.and_then(contents::shaders) {
            Ok(blobs) => {
                for blob in &blobs {
                    let name = blob.label.as_ref().map_or_else(|| input.to_string(), |l| format!("{input} ({l})"));
                    if let Err(cause) = self.convert_shader(input, blob, &name) {
                        self.report.failure(name, cause);
                    }
                }
            }
            Err(Refusal::Foreign(_)) if input.optional => return false,
            Err(Refusal::Foreign(cause) | Refusal::Damaged(cause)) => self.report.failure(input, cause),
        }
        true
    }

    fn convert_shader(&mut self, input: &Input, blob: &Blob, name: &str) -> Result<(), String> {
        let output = self.format.emit(&blob.bytecode).map_err(|error| error.to_string())?;
        let Some(out_dir) = self.out_dir else {
            return self.print(&output, (self.several_inputs || blob.label.is_some()).then_some(name));
        };
        let (file, renamed) = self.names.claim(&input.stem, blob.label.as_deref(), self.format.extension());
        let path = out_dir.join(file);
        let written = fs::create_dir_all(path.parent().unwrap_or(out_dir)).and_then(|()| fs::write(&path, output));
        written.map_err(|error| format!("cannot write {}: {error}", path.display()))?;
        if renamed {
            self.report.note(name, format!("written to {}, since another input has the same stem", path.display()));
        }
        Ok(())
    }

    fn print(&mut self, output: &[u8], title: Option<&str>) -> Result<(), String> {
        let mut stdout = io::stdout().lock();
        let heading = match (self.format, title) {
            (Format::Spirv, _) if stdout.is_terminal() => {
                return Err("SPIR-V is binary: redirect standard output, or use --out-dir".into());
            }
            (Format::Spirv, _) if self.printed => {
                return Err("standard output holds one SPIR-V module; use --out-dir for several".into());
            }
            (Format::Spirv | Format::Reflection, _) | (_, None) => String::new(),
            (_, Some(title)) => format!("// {}\n", title.replace(char::is_control, " ")),
        };
        self.printed = true;
        match stdout.write_all(&[heading.as_bytes(), output].concat()).and_then(|()| stdout.flush()) {
            Err(error) if error.kind() == io::ErrorKind::BrokenPipe => self.closed = true,
            Err(error) => return Err(format!("cannot write to standard output: {error}")),
            Ok(()) => {}
        }
        Ok(())
    }
}
