//! `d3dcompile`: fills a folder of compiled shaders at build time.

use std::error::Error;
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use clap::Parser;
use d3d_shader_translate::hlsl::Library;
use d3d_shader_translate::source::{FileInclude, Source};

/// Compiles HLSL into the folder where D3DXCompileShader, D3DXCreateEffect and D3DCompile look first.
///
/// Give the entry point, profile, macros and flags that the program gives. It prints each result's file.
#[derive(Parser)]
#[command(name = "d3dcompile", version, arg_required_else_help = true)]
struct Arguments {
    /// HLSL sources
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// The folder of compiled shaders
    #[arg(long, value_name = "DIR", default_value = "compiled-shaders")]
    out_dir: PathBuf,

    /// Such as ps_2_0 or vs_4_0
    #[arg(long, short = 'T', default_value = "fx_2_0")]
    profile: String,

    /// The function; an effect has none
    #[arg(long, short = 'E', default_value = "main")]
    entry: String,

    /// Define a macro, by default as 1
    #[arg(long, short = 'D', value_name = "NAME[=VALUE]")]
    define: Vec<String>,

    /// Also look here for includes
    #[arg(long, short = 'I', value_name = "DIR")]
    include_dir: Vec<PathBuf>,

    /// The D3DXSHADER or D3DCOMPILE flags, as a decimal or 0x number
    #[arg(long, default_value = "0", value_parser = number)]
    flags: u32,
}

fn number(text: &str) -> Result<u32, std::num::ParseIntError> {
    text.strip_prefix("0x").map_or_else(|| text.parse(), |digits| u32::from_str_radix(digits, 16))
}

fn compile(arguments: &Arguments, library: &Library, file: &Path) -> Result<(), Box<dyn Error>> {
    let text = std::fs::read(file)?;
    let mut include = arguments.include_dir.iter().fold(FileInclude::beside(file), FileInclude::or_in);
    let mut source = Source::new(&text).named(file.display().to_string()).include(&mut include);
    for definition in &arguments.define {
        let (name, value) = definition.split_once('=').unwrap_or((definition, "1"));
        source = source.define(name, value);
    }
    let compiled = library.compile(source, &arguments.entry, &arguments.profile, arguments.flags)?;
    eprint!("{}", compiled.warnings);
    if let Some(cause) = compiled.not_stored {
        return Err(cause.into());
    }
    println!("{}", arguments.out_dir.join(compiled.file_name).display());
    Ok(())
}

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    let library = Library::new().folder(&arguments.out_dir).compiler(d3d_hlsl_compiler::system);
    let mut code = ExitCode::SUCCESS;
    for file in &arguments.files {
        if let Err(error) = compile(&arguments, &library, file) {
            eprintln!("error: {}: {error}", file.display());
            code = ExitCode::FAILURE;
        }
    }
    code
}
