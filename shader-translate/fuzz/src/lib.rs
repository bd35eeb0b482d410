//! What the fuzz targets check.

#[allow(dead_code)]
#[path = "../../src/bin/d3d2wgsl/reader.rs"]
mod reader;
#[path = "../../tests/translator/soundness.rs"]
mod soundness;
mod variant;
#[allow(dead_code)]
#[path = "../../src/bin/d3d2wgsl/vcs.rs"]
mod vcs;
#[path = "../../src/bin/d3d2wgsl/writers.rs"]
mod writers;
#[allow(dead_code)]
#[path = "../../src/bin/d3d2wgsl/xnb.rs"]
mod xnb;

use arbitrary::Unstructured;
use d3d_shader_translate::effect::{Effect, Operand, Value};
use d3d_shader_translate::preshader::Preshader;
use d3d_shader_translate::source::Source;
use d3d_shader_translate::{Assembler, Error, Shader, Translation, Variant};

/// Decoding gives an error that points into the input, or a shader that depends on its own bytes alone.
pub fn decode(bytes: &[u8]) {
    match Shader::parse(bytes) {
        Ok(shader) => {
            let trimmed = Shader::parse(&bytes[..shader.byte_len()]).expect("the bytes after the end matter");
            assert_eq!(shader.reflection(), trimmed.reflection());
            assert!(!shader.disassemble().is_empty());
        }
        Err(Error::Malformed { offset, cause }) => assert!(offset <= bytes.len(), "{offset}: {cause}"),
        Err(Error::Internal(cause)) => panic!("{cause}"),
        Err(_) => {}
    }
}

/// Translates a shader for the variant that the bytes after it choose. If a second shader lies between the two, it
/// is linked to the first.
pub fn translate(mut bytes: &[u8]) {
    let mut shaders = Vec::new();
    while let (0..2, Ok(shader)) = (shaders.len(), Shader::parse(bytes)) {
        bytes = &bytes[shader.byte_len()..];
        shaders.push(shader);
    }
    let choices = &mut Unstructured::new(bytes);
    let (Ok(mut variant), Ok(relayed)) = (variant::choose(choices), variant::relayed(choices)) else { return };
    for shader in shaders {
        if let Some(primitive) = relayed {
            checked(&shader, &variant, shader.translate_compute(&variant));
            checked(&shader, &variant, shader.relay(primitive).and_then(|relay| relay.translate(&variant)));
        }
        if let Some(translation) = checked(&shader, &variant, shader.translate(&variant)) {
            variant.vertex.linkage = Some(translation.linkage);
        }
    }
}

/// Text is refused, or gives a shader whose disassembly assembles to the same disassembly.
pub fn assemble(text: &[u8]) {
    _ = Source::new(text).preprocess();
    _ = Assembler::new().skip_validation(true).assemble_for_direct3d8(Source::new(text));
    if let Ok(bytecode) = Assembler::new().assemble(Source::new(text)) {
        let listing = Shader::parse(&bytecode).expect("the assembler checks its result").disassemble();
        let again =
            Assembler::new().assemble(Source::new(&listing)).unwrap_or_else(|error| panic!("{error}\n{listing}"));
        assert_eq!(Shader::parse(&again).map(|shader| shader.disassemble()), Ok(listing));
    }
}

/// An effect or a shader is refused, or its preshaders run and translate soundly.
pub fn effect(bytes: &[u8]) {
    let run = |preshader: &Preshader| {
        preshader.run(&mut preshader.workspace());
        preshader.to_string()
    };
    let Ok(effect) = Effect::parse(bytes) else {
        if let (Ok(Some(preshader)), Ok(shader)) = (Preshader::find(bytes), Shader::parse_with_preshader(bytes)) {
            run(&preshader);
            checked(&shader, &Variant::default(), shader.translate(&Variant::default()));
        }
        return;
    };
    let passes = effect.techniques.iter().flat_map(|technique| &technique.passes);
    for assignment in passes.flat_map(|pass| &pass.assignments) {
        match &assignment.operand {
            Operand::Expression(code) | Operand::Selection { index: code, .. } => drop(run(code)),
            Operand::Parameter(path) => drop(effect.resolve(path)),
            Operand::Value(Value::Numbers(numbers)) => assert_eq!(numbers.len() as u32, assignment.ty.numbers()),
            _ => {}
        }
    }
}

/// A file is refused or unpacked.
pub fn unpack(bytes: &[u8]) {
    if xnb::is_xnb(bytes) {
        _ = xnb::asset(bytes);
    } else if vcs::is_vcs(bytes) {
        _ = vcs::read(bytes);
    }
}

/// A translation is refused for a cause in its input, or is sound.
fn checked(shader: &Shader, variant: &Variant, result: Result<Translation, Error>) -> Option<Translation> {
    let fault = match &result {
        Ok(translation) => soundness::check(translation).err().map(|error| error.to_string()),
        Err(Error::Internal(cause)) => Some(cause.clone()),
        Err(_) => None,
    };
    if let Some(fault) = fault {
        panic!("{fault}\n{}\n{variant:?}", shader.disassemble());
    }
    result.ok()
}
