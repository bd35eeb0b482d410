//! `d3d2wgsl`: translates compiled Direct3D shaders into WGSL and other languages.

mod batch;
mod contents;
mod effect;
mod emit;
mod header;
mod inputs;
mod names;
mod report;
mod text;
mod writers;

use std::path::PathBuf;
use std::process::ExitCode;

use clap::Parser;

/// Translates compiled Direct3D shaders, models 1 to 4, into WGSL.
#[derive(Parser)]
#[command(name = "d3d2wgsl", version, after_help = EXAMPLES, arg_required_else_help = true)]
struct Arguments {
    /// Bytecode, a C header from `fxc /Fh`, a compiled effect, or a folder of these; `-` reads standard input
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,

    /// Write `DIR/<stem>.wgsl` for each input, and go on past failures
    #[arg(long, value_name = "DIR")]
    out_dir: Option<PathBuf>,

    /// What to write
    #[arg(long, value_enum, default_value = "wgsl", value_name = "FORMAT", ignore_case = true)]
    emit: emit::Format,
}

const EXAMPLES: &str = "\
Examples:
  d3d2wgsl water.pso                    print WGSL
  d3d2wgsl --emit reflection water.pso  print its inputs, constants and bindings
  d3d2wgsl --out-dir wgsl shaders/      translate a whole folder

Exits with 1 if any input failed, and with 2 for wrong arguments.";

fn main() -> ExitCode {
    let arguments = Arguments::parse();
    if batch::run(&arguments.files, arguments.out_dir.as_deref(), arguments.emit) {
        ExitCode::SUCCESS
    } else {
        ExitCode::FAILURE
    }
}
