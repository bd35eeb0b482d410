//! Makes, clones and lists effects.

use std::cell::RefCell;
use std::collections::HashMap;
use std::fmt::Write;
use std::sync::Arc;

use d3d_shader_translate::effect::Effect as File;
use d3d_wgpu::d3d9::CreateFlags;
use d3d_wgpu::{Error, HResult, Result};
use d3dx::effect::{Effect, Options, Shader};

use super::lookup::Names;
use super::{Effect9, Pool9, State, This};
use crate::com::*;
use crate::d3d9::child::wrap;
use crate::d3d9::device::Device9;
use crate::d3d9::invalid;
use crate::d3d9::shader::{PixelShader9, VertexShader9};
use crate::d3dx::exports;
use crate::d3dx::shader::compile::compile;
use crate::d3dx::shader::device;
use crate::d3dx::shader::include::{IncludePointer, Macros, Text, text_buffer, text_exports, with_messages};
use crate::d3dx::text::string;

const NOT_CLONEABLE: u32 = 1 << 11;

fn object(
    effect: Effect,
    names: Arc<Names>,
    is_cloneable: bool,
    pool: Option<Ref<Pool9>>,
    device: &Object<Device9>,
) -> Ref<Effect9> {
    let shaders = effect.shaders().map(|shader| match shader {
        Shader::Vertex(shader) => wrap::<VertexShader9>(device, shader).erase(),
        Shader::Pixel(shader) => wrap::<PixelShader9>(device, shader).erase(),
    });
    let _shaders = shaders.collect();
    let multithreaded = device.shared.get_creation_parameters().behavior_flags.contains(CreateFlags::MULTITHREADED);
    let state = DeviceLock::new(RefCell::new(State { effect, manager: None, blocks: HashMap::new() }), multithreaded);
    Object::create(Effect9 { state, names, is_cloneable, _shaders, pool, device: device.new_ref() })
}

fn create(
    on: Ptr<Device9>,
    text: Result<Text>,
    macros: Macros,
    skipped: &str,
    flags: u32,
    pool: Ptr<Pool9>,
    [effect, messages]: [Interface; 2],
) -> Result<()> {
    effect.set_optional(None);
    with_messages(messages, || {
        let (device, text, pool) = (device(on)?, text?, pool.optional()?);
        let (bytes, warnings) = match File::is_compiled(&text.bytes) {
            true => (text.bytes, String::new()),
            false => compile(text, macros, "", "fx_2_0", flags).map(|c| (c.bytecode.into(), c.warnings))?,
        };
        let mut options = Options::default();
        options.pool = pool.map(|pool| pool.0.clone());
        let names = skipped.split(|character: char| !character.is_alphanumeric() && character != '_');
        options.skip_constants = names.filter(|name| !name.is_empty()).map(String::from).collect();
        let made = Effect::with_options(&device.shared, &bytes, options)?;
        let names = Names::new(&made)?.into();
        if !effect.is_null() {
            effect.give(object(made, names, flags & NOT_CLONEABLE == 0, pool.map(Object::new_ref), device))?;
        }
        Ok(warnings)
    })
}

pub(super) fn clone_effect(this: &This, on: Ptr<Device9>, effect: Interface) -> Result<()> {
    let effect = effect.cleared()?;
    if !this.is_cloneable {
        return Err(Error::new(HResult::E_FAIL, "the effect was made with D3DXFX_NOT_CLONEABLE"));
    }
    let device = device(on)?;
    let made = this.with(|state| state.effect.clone_effect(&device.shared))?;
    effect.give(object(made, this.names.clone(), true, this.pool.clone(), device))
}

text_exports! {
    D3DXCreateEffect D3DXCreateEffectFromFileA D3DXCreateEffectFromFileW
    D3DXCreateEffectFromResourceA D3DXCreateEffectFromResourceW
    (device: Ptr<Device9>; macros: Macros, include: IncludePointer, flags: u32, pool: Ptr<Pool9>, effect: Interface,
        messages: Interface)
    with include, |text| create(device, text, macros, "", flags, pool, [effect, messages])
}

text_exports! {
    D3DXCreateEffectEx D3DXCreateEffectFromFileExA D3DXCreateEffectFromFileExW
    D3DXCreateEffectFromResourceExA D3DXCreateEffectFromResourceExW
    (device: Ptr<Device9>; macros: Macros, include: IncludePointer, skipped: In<u8>, flags: u32, pool: Ptr<Pool9>,
        effect: Interface, messages: Interface)
    with include, |text| create(device, text, macros, &string(skipped).unwrap_or_default(), flags, pool, [effect, messages])
}

/// The shaders that each pass would now set.
fn listing(effect: &Effect) -> Result<String> {
    let mut text = String::new();
    for technique in effect.techniques() {
        _ = writeln!(text, "technique {}\n{{", effect.technique_name(technique).unwrap_or_default());
        for pass in effect.passes(technique) {
            _ = writeln!(text, "pass {}\n{{", effect.pass_name(pass).unwrap_or_default());
            let functions = effect.pass_functions(pass).unwrap_or_default();
            for (state, function) in ["VertexShader", "PixelShader"].into_iter().zip(functions) {
                if let Some(function) = function {
                    _ = writeln!(text, "{state} = asm {{\n{}}};", d3dx::shader::disassemble_shader(function)?);
                }
            }
            text += "}\n";
        }
        text += "}\n";
    }
    Ok(text)
}

exports! {
    fn D3DXCreateEffectPool(pool: Interface) {
        pool.give(Object::create(Pool9::default()))
    }

    fn D3DXDisassembleEffect(effect: Ptr<Effect9>, _as_html: Bool, text: Interface) {
        let effect = effect.optional()?.ok_or_else(|| invalid("the effect is null"))?;
        text.cleared()?.give(text_buffer(effect.with(|state| listing(&state.effect))?.as_bytes()))
    }
}
