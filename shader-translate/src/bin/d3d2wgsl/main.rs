//! `d3d2wgsl`: translates compiled Direct3D shaders into WGSL and other languages.

mod batch;
mod contents;
mod effect;
mod emit;
mod fx_4;
mod header;
mod inputs;
mod names;
mod reader;
mod report;
mod settings;
mod text;
mod vcs;
mod writers;
mod xnb;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

/// Translates compiled Direct3D shaders, models 1 to 4, into WGSL.
#[derive(Parser)]
#[command(name = "d3d2wgsl", version, after_help = EXAMPLES, arg_required_else_help = true)]
struct Arguments {
    /// Bytecode, a C header from `fxc /Fh`, assembly, a compiled effect, an .xnb or .vcs file, or a folder of these;
    /// `-` reads standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Write `DIR/<stem>.wgsl` for each input, and go on past failures
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,

    /// What to write
    #[arg(long, value_enum, default_value = "wgsl", value_name = "FORMAT", ignore_case = true)]
    emit: emit::Format,

    /// Define a macro for assembly text
    #[arg(long, short = 'D', value_name = "NAME[=VALUE]")]
    define: Vec<String>,

    /// Also look here for what assembly text includes
    #[arg(long, short = 'I', value_name = "DIR")]
    include_dir: Vec<PathBuf>,

    #[command(flatten)]
    settings: settings::Settings,
}

const EXAMPLES: &str = "\
Examples:
  d3d2wgsl water.pso                    print WGSL
  d3d2wgsl --emit reflection water.pso  print its inputs, constants and bindings
  d3d2wgsl --out-dir wgsl shaders/      translate a whole folder
  d3d2wgsl --out-dir wgsl water.xnb     write each pass's shaders, and water.json with the rest

Exits with 1 if any input failed, and with 2 for wrong arguments.";

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    if batch::run(&arguments) { ExitCode::SUCCESS } else { ExitCode::FAILURE }
}
