//! `d3d-wgpu.toml`: one game's settings, beside its executable.

use std::io::ErrorKind;
use std::path::Path;

use d3d_wgpu::Options;
use encoding_rs::{UTF_8, WINDOWS_1252};
use toml::de::{DeTable, DeValue};

const NAME: &str = "d3d-wgpu.toml";
/// The settings that name a place, which is taken from the file's own folder.
const PATHS: [&str; 3] = ["log_file", "pipeline_file", "shader_dump"];

#[derive(Default)]
pub(super) struct SettingsFile {
    /// The names and values that are valid.
    pub settings: Vec<(String, String)>,
    /// One line for each that is not.
    pub problems: Vec<String>,
}

impl SettingsFile {
    pub fn beside_program() -> Self {
        let program = std::env::current_exe().unwrap_or_default();
        let Some(folder) = program.parent() else { return Self::default() };
        // Notepad adds `.txt`, and Explorer hides it.
        for name in [NAME, &format!("{NAME}.txt")] {
            match std::fs::read(folder.join(name)) {
                Ok(bytes) => return Self::parse(&bytes, folder),
                Err(error) if error.kind() == ErrorKind::NotFound => {}
                Err(error) => return Self { problems: vec![format!("{name} is ignored: {error}")], ..Self::default() },
            }
        }
        Self::default()
    }

    pub fn get(&self, name: &str) -> Option<&str> {
        self.settings.iter().rfind(|setting| setting.0 == name).map(|setting| setting.1.as_str())
    }

    fn parse(bytes: &[u8], folder: &Path) -> Self {
        // A byte order mark overrules either.
        let (text, ..) = if str::from_utf8(bytes).is_ok() { UTF_8 } else { WINDOWS_1252 }.decode(bytes);
        let mut file = Self::default();
        if let Ok(table) = DeTable::parse(&text) {
            file.add(table.get_ref(), folder);
            return file;
        }
        // One mistake must not cost the other settings.
        for line in text.split(['\r', '\n']) {
            match DeTable::parse(line) {
                Ok(table) => file.add(table.get_ref(), folder),
                Err(error) => file.ignore(line.trim(), &error.message().replace('\n', ", ")),
            }
        }
        file
    }

    fn add(&mut self, table: &DeTable<'_>, folder: &Path) {
        for (key, value) in table {
            let name = key.get_ref().to_lowercase();
            match text_of(value.get_ref()).and_then(|text| check(&name, &text).map(|()| text)) {
                Ok(text) if text.is_empty() => {}
                Ok(text) if PATHS.contains(&name.as_str()) && text != "off" => {
                    self.settings.push((name, folder.join(text).to_string_lossy().into()));
                }
                Ok(text) => self.settings.push((name, text)),
                Err(problem) => self.ignore(key.get_ref(), &problem),
            }
        }
    }

    fn ignore(&mut self, what: &str, problem: &str) {
        self.problems.push(format!("`{what}` in {NAME} is ignored: {problem}"));
    }
}

/// A value as the environment would have it.
fn text_of(value: &DeValue<'_>) -> Result<String, String> {
    match value {
        // `"C:\temp"` has a tab in it.
        DeValue::String(text) if text.contains(char::is_control) => {
            Err("text with a backslash goes between single quotes".into())
        }
        DeValue::String(text) => Ok(text.to_string()),
        DeValue::Integer(number) => {
            let number = i64::from_str_radix(number.as_str(), number.radix());
            number.map(|number| number.to_string()).map_err(|error| error.to_string())
        }
        DeValue::Float(number) => Ok(number.as_str().to_owned()),
        DeValue::Boolean(switch) => Ok(switch.to_string()),
        DeValue::Array(values) => {
            Ok(values.iter().map(|value| text_of(value.get_ref())).collect::<Result<Vec<_>, _>>()?.join(","))
        }
        DeValue::Table(_) => Err("the file has no sections".into()),
        DeValue::Datetime(_) => Err("no setting is a date".into()),
    }
}

fn check(name: &str, value: &str) -> Result<(), String> {
    match name {
        "log" => super::logger::level(value).map(drop),
        "log_file" => Ok(()),
        _ => Options::default().set(name, value).map_err(|error| error.message().to_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn parse(bytes: &[u8]) -> SettingsFile {
        SettingsFile::parse(bytes, Path::new("game"))
    }

    #[test]
    fn every_encoding_of_notepad_is_read() {
        let text = "adapter_description = \"Radeon™\" # für Halo\r\nvendor_id = 0x1002\r\nbackend = ['gl', 'vulkan']";
        let marked = format!("\u{FEFF}{text}");
        let wide = |order: fn(u16) -> [u8; 2]| marked.encode_utf16().flat_map(order).collect::<Vec<_>>();
        let ansi = WINDOWS_1252.encode(text).0.into_owned();
        for bytes in [text.into(), marked.clone().into(), wide(u16::to_le_bytes), wide(u16::to_be_bytes), ansi] {
            let file = parse(&bytes);
            assert_eq!(file.problems, [""; 0]);
            let values = ["adapter_description", "vendor_id", "backend"].map(|name| file.get(name));
            assert_eq!(values, [Some("Radeon™"), Some("4098"), Some("gl,vulkan")]);
        }
    }

    #[test]
    fn each_mistake_is_one_line_that_names_it_and_the_rest_holds() {
        let mistakes = [
            ("vendor", "vendor = 1"),
            ("video_memory", "video_memory = lots"),
            ("video_memory", "video_memory = -5"),
            ("log", "log = 'loud'"),
            ("log_file", r#"log_file = "C:\temp\new.log""#),
            ("shader_dump", r#"shader_dump = "C:\Games""#),
            ("adapter", "adapter = \"unfinished"),
            ("d3d9", "[d3d9]"),
        ];
        for (name, line) in mistakes {
            let file = parse(format!("device_id = 145\r\npipeline_file = 'saved'\r\n{line}\r\n").as_bytes());
            assert!(matches!(&file.problems[..], [only] if only.contains(name) && !only.contains('\n')), "{line}");
            assert_eq!(file.settings.len(), 2);
            assert_eq!(file.get("device_id"), Some("145"));
            assert_eq!(file.get("pipeline_file"), Path::new("game").join("saved").to_str());
        }
    }
}
