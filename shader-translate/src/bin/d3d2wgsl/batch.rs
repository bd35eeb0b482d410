//! Takes each input to its outputs, going on past failures.

use std::fs;
use std::io::{self, IsTerminal, Write};
use std::path::Path;

use d3d_shader_translate::source::{FileInclude, Source};
use d3d_shader_translate::{Assembler, Error};

use crate::Arguments;
use crate::contents::{self, Contents, Refusal};
use crate::emit::{Emitted, Format};
use crate::inputs::{self, Input};
use crate::names::Names;
use crate::report::Report;

/// Translates everything that the arguments name, and says whether all of it worked.
pub fn run(arguments: &Arguments) -> bool {
    let paths = &arguments.files;
    let mut report = Report::new(arguments.out_dir.is_some());
    let groups: Vec<_> = paths.iter().map(|path| inputs::expand(path, &mut report)).collect();
    let total = groups.iter().map(Vec::len).sum();
    let names = Names::new(groups.iter().flatten().map(|input| input.stem.as_path()));
    let mut batch = Batch { arguments, names, report, several_inputs: total > 1, printed: false, closed: false };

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
    arguments: &'a Arguments,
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
        match bytes.and_then(|bytes| contents::read(bytes, |text| self.assemble(input, text))) {
            Ok(parts) => parts.into_iter().for_each(|(array, part)| self.convert_part(input, array.as_deref(), part)),
            Err(Refusal::Foreign(_)) if input.optional => return false,
            Err(Refusal::Foreign(cause) | Refusal::Damaged(cause)) => self.report.failure(input, cause),
        }
        true
    }

    fn assemble(&self, input: &Input, text: &[u8]) -> Result<Vec<u8>, Refusal> {
        if input.optional && self.names.is_shared(&input.stem) {
            return Err(Refusal::Foreign("this is the source or the listing of another file".into()));
        }
        let beside = FileInclude::beside(input.path.as_deref().unwrap_or(Path::new("")));
        let mut include = self.arguments.include_dir.iter().fold(beside, FileInclude::or_in);
        let source = Source::new(text).named(input.to_string()).include(&mut include);
        let macros = self.arguments.define.iter().map(|given| given.split_once('=').unwrap_or((given, "1")));
        let source = macros.fold(source, |source, (name, value)| source.define(name, value));
        Assembler::new().assemble(source).map_err(|error| match error {
            Error::Text { file, line, cause } if file == input.to_string() => {
                Refusal::Damaged(format!("line {line}: {cause}"))
            }
            error => Refusal::Damaged(error.to_string()),
        })
    }

    /// Converts a whole file, or one `array` of a header that has several.
    fn convert_part(&mut self, input: &Input, array: Option<&str>, Contents { blobs, document, note }: Contents) {
        let Arguments { emit: format, settings, out_dir, .. } = self.arguments;
        // The document holds each shader's reflection, so standard output gets one JSON value.
        let only_document = document.is_some() && out_dir.is_none() && matches!(format, Format::Reflection);
        let mut shaders = serde_json::Map::new();
        for blob in &blobs {
            let label =
                [array, blob.label.as_deref()].into_iter().flatten().map(String::from).reduce(|a, b| a + "." + &b);
            let name = label.as_ref().map_or_else(|| input.to_string(), |label| format!("{input} ({label})"));
            let emitted = format.emit(blob, settings).map_err(|error| error.to_string());
            let written = emitted.and_then(|Emitted { bytes, mut description }| {
                if !only_document {
                    description["file"] =
                        self.write(input, label.as_deref(), &name, &bytes, format.extension())?.into();
                }
                Ok(description)
            });
            match written {
                Ok(description) => shaders.extend(blob.label.clone().map(|label| (label, description))),
                Err(cause) => self.report.failure(name, cause),
            }
            if self.closed {
                return;
            }
        }
        if let Some(note) = note {
            self.report.note(input, note);
        }
        let Some(mut document) = document else { return };
        document["shaders"] = shaders.into();
        if out_dir.is_none() && !only_document {
            self.report.note(input, "what it holds besides shaders is written with --out-dir or --emit reflection");
        } else if let Err(cause) =
            self.write(input, array, &input.to_string(), format!("{document:#}\n").as_bytes(), "json")
        {
            self.report.failure(input, cause);
        }
    }

    /// Returns the name of the file, if there is one.
    fn write(
        &mut self,
        input: &Input,
        label: Option<&str>,
        name: &str,
        output: &[u8],
        extension: &str,
    ) -> Result<Option<String>, String> {
        let Some(out_dir) = &self.arguments.out_dir else {
            return self.print(output, (self.several_inputs || label.is_some()).then_some(name)).map(|()| None);
        };
        let (file, renamed) = self.names.claim(&input.stem, label, extension);
        let path = out_dir.join(file);
        let written = fs::create_dir_all(path.parent().unwrap_or(out_dir)).and_then(|()| fs::write(&path, output));
        written.map_err(|error| format!("cannot write {}: {error}", path.display()))?;
        if renamed {
            self.report.note(name, format!("written to {}, since another input has the same stem", path.display()));
        }
        Ok(path.file_name().map(|file| file.to_string_lossy().into_owned()))
    }

    fn print(&mut self, output: &[u8], title: Option<&str>) -> Result<(), String> {
        let mut stdout = io::stdout().lock();
        let heading = match (self.arguments.emit, title) {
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
