//! The arguments, outputs and exit codes of `d3d2wgsl`.

use std::fs::{self, File};
use std::process::{Command, Stdio};

use d3d_shader_translate::{Shader, Variant};
use tempfile::TempDir;
use walkdir::WalkDir;

use crate::tokens::constant_color;

/// A scratch folder that the command runs in.
pub struct Folder(TempDir);

pub struct Run {
    pub code: i32,
    pub stdout: Vec<u8>,
    pub stderr: String,
}

impl Run {
    /// What a run that had nothing to complain of printed.
    #[track_caller]
    pub fn text(self) -> String {
        assert_eq!((self.code, self.stderr.as_str()), (0, ""));
        String::from_utf8(self.stdout).unwrap()
    }
}

impl Folder {
    pub fn with(files: &[(&str, &[u8])]) -> Self {
        let folder = TempDir::new().unwrap();
        for (name, bytes) in files {
            let path = folder.path().join(name);
            fs::create_dir_all(path.parent().unwrap()).unwrap();
            fs::write(path, bytes).unwrap();
        }
        Self(folder)
    }

    pub fn path(&self, name: &str) -> std::path::PathBuf {
        self.0.path().join(name)
    }

    /// Runs the command with arguments as a shell would take them, `< FILE` included.
    pub fn run(&self, line: &str) -> Run {
        let (arguments, stdin) = match line.split_once(" < ") {
            Some((arguments, file)) => (arguments, File::open(self.0.path().join(file)).unwrap().into()),
            None => (line, Stdio::null()),
        };
        let mut command = Command::new(env!("CARGO_BIN_EXE_d3d2wgsl"));
        let output = command.args(arguments.split_whitespace()).current_dir(&self.0).stdin(stdin).output().unwrap();
        let stderr = String::from_utf8(output.stderr).unwrap();
        Run { code: output.status.code().unwrap(), stdout: output.stdout, stderr }
    }

    /// The names and contents of the files under `out`.
    pub fn outputs(&self) -> Vec<(String, String)> {
        let out = self.0.path().join("out");
        let files =
            WalkDir::new(&out).into_iter().map(|entry| entry.unwrap().into_path()).filter(|path| path.is_file());
        let name = |path: &std::path::Path| path.strip_prefix(&out).unwrap().to_str().unwrap().replace('\\', "/");
        let mut outputs: Vec<_> = files.map(|path| (name(&path), fs::read_to_string(&path).unwrap())).collect();
        outputs.sort();
        outputs
    }
}

/// What the library makes of [`constant_color`].
pub fn wgsl(register: u32) -> String {
    Shader::parse(&constant_color(register)).unwrap().translate(&Variant::default()).unwrap().wgsl().unwrap()
}

#[test]
fn prints_a_file_or_standard_input() {
    let folder = Folder::with(&[("a.pso", &constant_color(3))]);
    assert_eq!(folder.run("a.pso").text(), wgsl(3));
    assert_eq!(folder.run("- < a.pso").text(), wgsl(3));
    assert_eq!(folder.run("a.pso - < a.pso").text(), format!("// a.pso\n{0}// standard input\n{0}", wgsl(3)));
}

#[test]
fn emits_every_format() {
    let folder = Folder::with(&[("a.pso", &constant_color(3))]);
    assert_eq!(folder.run("--emit disassembly a.pso").text(), "ps_2_0\nmov oC0, c3\n");
    assert!(folder.run("--emit msl a.pso").text().contains("[[buffer(0)]]"));
    assert!(folder.run("--emit hlsl a.pso").text().contains("SV_Target0"));
    assert!(folder.run("--emit spirv a.pso").stdout.starts_with(&0x0723_0203_u32.to_le_bytes()));
    assert_eq!(folder.run("--emit spirv a.pso a.pso").code, 1);

    let json: serde_json::Value = serde_json::from_str(&folder.run("--emit reflection a.pso").text()).unwrap();
    assert_eq!(json["stage"], "Pixel");
    assert_eq!(json["constants"][0]["registers"], serde_json::json!({ "start": 3, "end": 4 }));
    assert_eq!(json["layout"]["uniforms"][0]["binding"], 16);
}

#[test]
fn a_batch_goes_on_past_failures_and_names_each() {
    let files =
        [("a.pso", &constant_color(1)[..]), ("cut.pso", &constant_color(0)[..10]), ("b.x.pso", &constant_color(2))];
    let folder = Folder::with(&files);
    let run = folder.run("--out-dir out a.pso cut.pso missing.pso b.x.pso");
    assert_eq!((run.code, run.stdout.len()), (1, 0));
    let [cut, missing] = run.stderr.lines().collect::<Vec<_>>()[..] else { panic!("{}", run.stderr) };
    assert_eq!(cut, "error: cut.pso: at byte 8: the bytecode ends inside an instruction");
    assert!(missing.starts_with("error: missing.pso: "));
    assert_eq!(folder.outputs(), [("a.wgsl".into(), wgsl(1)), ("b.x.wgsl".into(), wgsl(2))]);
}

#[test]
fn inputs_with_one_stem_do_not_overwrite_each_other() {
    let names = ["a.vso", "a.pso", "other/A.pso", "a-2.pso"];
    let shaders = [0, 1, 2, 3].map(constant_color);
    let folder = Folder::with(&names.into_iter().zip(shaders.iter().map(Vec::as_slice)).collect::<Vec<_>>());
    let run = folder.run(&format!("--out-dir out {}", names.join(" ")));
    assert_eq!(run.code, 0);
    assert!(run.stderr.contains("a-3.wgsl") && run.stderr.contains("A-4.wgsl"), "{}", run.stderr);
    let expected = [("A-4.wgsl", 2), ("a-2.wgsl", 3), ("a-3.wgsl", 1), ("a.wgsl", 0)];
    assert_eq!(folder.outputs(), expected.map(|(name, register)| (name.into(), wgsl(register))));
}

#[test]
fn a_folder_keeps_its_shape_and_its_bystanders_are_skipped() {
    let folder = Folder::with(&[
        ("in/a.bin", &constant_color(1)),
        ("in/a.hlsl", b"float4 main() : COLOR { return 0; }"),
        ("in/deep/a", &constant_color(2)),
        ("in/.git/object", &constant_color(3)),
        ("sources/readme.txt", b"Nothing here."),
        ("broken/empty.pso", b""),
    ]);
    let run = folder.run("--out-dir out in");
    assert_eq!((run.code, run.stderr.trim()), (0, "note: in: skipped 1 of 3 files: no bytecode"));
    assert_eq!(folder.outputs(), [("a.wgsl".into(), wgsl(1)), ("deep/a.wgsl".into(), wgsl(2))]);

    for (argument, cause) in [("sources", "holds no compiled shader"), ("broken", "the file is empty")] {
        let run = folder.run(argument);
        assert!(run.code == 1 && run.stderr.contains(cause), "{}", run.stderr);
    }
}

#[test]
fn an_unwritable_output_fails_and_wrong_arguments_exit_with_2() {
    let folder = Folder::with(&[("a.pso", &constant_color(0)), ("out", b"a file")]);
    let run = folder.run("--out-dir out a.pso");
    assert!(run.code == 1 && run.stderr.contains("cannot write"), "{}", run.stderr);
    assert_eq!(folder.run("").code, 2);
    assert_eq!(folder.run("--emit glsl a.pso").code, 2);
}

#[test]
#[cfg(target_os = "linux")]
fn a_long_batch_shows_progress_on_a_terminal_only() {
    let folder = Folder::with(&[("a", &constant_color(1))]);
    // The pipe holds the batch up from when the command opens it.
    let batch = r#"rm -f slow; mkfifo slow; (sleep 0.3; cat a) > slow & "$COMMAND" --out-dir out slow a"#;
    let printed = |program: &str, arguments: &[&str]| {
        let mut shell = Command::new(program);
        shell.args(arguments).env("SHELL", "sh").env("COMMAND", env!("CARGO_BIN_EXE_d3d2wgsl"));
        let output = shell.current_dir(&folder.0).output().unwrap();
        assert!(output.status.success(), "{output:?}");
        String::from_utf8([output.stdout, output.stderr].concat()).unwrap()
    };
    let on_terminal = printed("script", &["--quiet", "--return", "--command", batch, "/dev/null"]);
    assert!(on_terminal.starts_with("\rtranslated 1 of 2 files"), "{on_terminal:?}");
    assert!(on_terminal.ends_with("  \r"), "the line is not erased: {on_terminal:?}");
    assert_eq!(printed("sh", &["-c", batch]), "");
}
