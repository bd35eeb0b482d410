//! libvkd3d-shader, the compiler of the Wine project.

use std::ffi::{CStr, c_char, c_int, c_void};
use std::ptr::{null, null_mut};

use d3d_shader_translate::hlsl::Compiler;

/// The first version that compiles most shaders of models 1 to 3.
const OLDEST: (u32, u32) = (1, 14);

const COMPILE_INFO: u32 = 0;
const HLSL_SOURCE_INFO: u32 = 6;
const SOURCE_HLSL: u32 = 2;
const TARGET_D3D_BYTECODE: u32 = 4;
const TARGET_DXBC: u32 = 5;
const TARGET_EFFECT: u32 = 7;
const OPTION_MATRIX_ORDER: u32 = 7;
const OPTION_COMPATIBILITY: u32 = 8;
const LOG_WARNINGS: u32 = 2;
/// Flags of `D3DCompile`.
const ROW_MAJOR: u32 = 1 << 3;
const BACKWARDS_COMPATIBILITY: u32 = 1 << 12;

#[repr(C)]
struct Code(*const u8, usize);

#[repr(C)]
struct HlslInfo {
    kind: u32,
    next: *const c_void,
    entry: *const c_char,
    secondary_code: Code,
    profile: *const c_char,
}

#[repr(C)]
struct CompileInfo<'a> {
    kind: u32,
    next: &'a HlslInfo,
    source: Code,
    source_type: u32,
    target_type: u32,
    options: *const [u32; 2],
    option_count: u32,
    log_level: u32,
    name: *const c_char,
}

pub(crate) fn find(library: &libloading::Library) -> Option<Box<Compiler>> {
    let mut version = (0, 0);
    // SAFETY: these are the functions' signatures, and the version goes to two valid places.
    let (compile, free_code, free_messages) = unsafe {
        let get_version =
            library.get::<unsafe extern "C" fn(&mut u32, &mut u32) -> usize>(b"vkd3d_shader_get_version\0");
        get_version.ok()?(&mut version.0, &mut version.1);
        type Compile = unsafe extern "C" fn(&CompileInfo, &mut Code, &mut *mut c_char) -> c_int;
        (
            *library.get::<Compile>(b"vkd3d_shader_compile\0").ok()?,
            *library.get::<unsafe extern "C" fn(&mut Code)>(b"vkd3d_shader_free_shader_code\0").ok()?,
            *library.get::<unsafe extern "C" fn(*mut c_char)>(b"vkd3d_shader_free_messages\0").ok()?,
        )
    };
    if version < OLDEST {
        return None;
    }
    Some(Box::new(move |job| {
        let (entry, profile) = crate::c_strings(&job)?;
        let entry = if entry.is_empty() { null() } else { entry.as_ptr() };
        let hlsl = HlslInfo {
            kind: HLSL_SOURCE_INFO,
            next: null(),
            entry,
            secondary_code: Code(null(), 0),
            profile: profile.as_ptr(),
        };
        let options = [
            [OPTION_MATRIX_ORDER, if job.flags & ROW_MAJOR != 0 { 1 } else { 2 }],
            [OPTION_COMPATIBILITY, u32::from(job.flags & BACKWARDS_COMPATIBILITY != 0)],
        ];
        let info = CompileInfo {
            kind: COMPILE_INFO,
            next: &hlsl,
            source: Code(job.text.as_ptr(), job.text.len()),
            source_type: SOURCE_HLSL,
            target_type: match job.profile.as_bytes() {
                [b'f', b'x', ..] => TARGET_EFFECT,
                [_, _, _, b'1'..=b'3', ..] => TARGET_D3D_BYTECODE,
                _ => TARGET_DXBC,
            },
            options: options.as_ptr(),
            option_count: options.len() as u32,
            log_level: LOG_WARNINGS,
            name: null(),
        };
        let (mut code, mut messages) = (Code(null(), 0), null_mut());
        // SAFETY: the structures are valid for the call. Both results are read before the library frees them.
        unsafe {
            let result = compile(&info, &mut code, &mut messages);
            let text =
                if messages.is_null() { "".into() } else { CStr::from_ptr(messages).to_string_lossy().into_owned() };
            free_messages(messages);
            if result < 0 || code.0.is_null() {
                return Err(format!(
                    "{text}libvkd3d-shader {}.{} failed with {result}. Microsoft's compiler takes more: if it takes this \
                     source, fill the folder of compiled shaders with it",
                    version.0, version.1
                ));
            }
            let bytecode = std::slice::from_raw_parts(code.0, code.1).to_vec();
            free_code(&mut code);
            Ok((bytecode, text))
        }
    }))
}
