//! What the native and the Emscripten folder have in common: headers, and descriptions for pkg-config and CMake.

use std::ffi::OsStr;
use std::fs;
use std::path::Path;
use std::process::Command;

use anyhow::{Context, Result};

use crate::shell::{Run, empty_dir, root};
use crate::{dlls, system};

/// Headers of Windows that Direct3D's include, and that need no more than our `windows.h`.
const ALIASES: [&str; 7] = ["oaidl.h", "objbase.h", "ocidl.h", "ole2.h", "rpc.h", "rpcndr.h", "unknwn.h"];
/// Where Debian, Fedora, Arch and Homebrew put MinGW's headers.
const MINGW_HEADERS: [&str; 5] = [
    "/usr/share/mingw-w64/include",
    "/usr/x86_64-w64-mingw32/sys-root/mingw/include",
    "/usr/x86_64-w64-mingw32/include",
    "/opt/homebrew/opt/mingw-w64/toolchain-x86_64/x86_64-w64-mingw32/include",
    "/usr/local/opt/mingw-w64/toolchain-x86_64/x86_64-w64-mingw32/include",
];

/// Writes `destination` from a template of `capi/package`, in which `@NAME@` stands for a value.
pub fn fill(template: &str, values: &[(&str, &str)], destination: &Path) -> Result<()> {
    let text = fs::read_to_string(root().join("capi/package").join(template))?;
    let values = values.iter().chain(&[("VERSION", env!("CARGO_PKG_VERSION"))]);
    let text = values.fold(text, |text, (name, value)| text.replace(&format!("@{name}@"), value));
    fs::create_dir_all(destination.parent().context("a file has a folder")?)?;
    Ok(fs::write(destination, text)?)
}

/// Installs the headers, and the descriptions whose templates' names begin with `system`.
pub fn install(prefix: &Path, system: &str, values: &[(&str, &str)]) -> Result<()> {
    fill(&format!("{system}.pc.in"), values, &prefix.join("lib/pkgconfig/d3d-wgpu.pc"))?;
    let cmake = prefix.join("lib/cmake/d3d-wgpu");
    fill(&format!("{system}-config.cmake.in"), values, &cmake.join("d3d-wgpu-config.cmake"))?;
    fill("config-version.cmake.in", values, &cmake.join("d3d-wgpu-config-version.cmake"))?;
    install_headers(&prefix.join("include/d3d-wgpu"))
}

/// Runs `compiler` with the arguments that are added, and then pkg-config's flags for `packages`.
pub fn compiler(prefix: &Path, packages: &str, compiler: impl AsRef<OsStr>) -> Command {
    let script = format!(r#"eval '"$@"' "$(pkg-config --cflags --libs {packages})" -lm"#);
    let mut shell = Command::new("sh");
    shell.args(["-c", &script, "sh"]).arg(compiler).args(["-Wall", "-Werror"]);
    shell.env("PKG_CONFIG_PATH", prefix.join("lib/pkgconfig"));
    shell
}

/// Builds the C++ example on the package in `prefix`. `configure` starts CMake; its environment also serves the build.
pub fn build_example(mut configure: Command, prefix: &Path, work: &Path, output: &Path) -> Result<()> {
    system::require("cmake", &["cmake", "make"])?;
    empty_dir(work)?;
    configure.arg("-S").arg(root().join("capi/examples/game")).arg("-B").arg(work);
    configure.arg(format!("-Dd3d-wgpu_DIR={}", prefix.join("lib/cmake/d3d-wgpu").display()));
    configure.arg(format!("-DCMAKE_RUNTIME_OUTPUT_DIRECTORY={}", output.display())).read()?;
    let environment = configure.get_envs().filter_map(|(name, value)| Some((name, value?)));
    Command::new("cmake").envs(environment).arg("--build").arg(work).run()
}

/// Our headers, and Direct3D's headers from MinGW, whose folder cannot be used as it is: it also has a C library's.
fn install_headers(folder: &Path) -> Result<()> {
    empty_dir(folder)?;
    for header in dlls::files(&root().join("capi/include"), "h")? {
        fs::copy(&header, folder.join(header.file_name().context("a header has a name")?))?;
    }
    for alias in ALIASES {
        fs::write(folder.join(alias), "#include \"windows.h\"\n")?;
    }
    // MinGW's D3DX headers begin with this one.
    fs::write(folder.join("_mingw_unicode.h"), "#include \"d3dx_windows.h\"\n")?;
    fs::write(folder.join("pshpack4.h"), "#pragma pack(push, 4)\n")?;
    fs::write(folder.join("poppack.h"), "#pragma pack(pop)\n")?;

    system::install(&["mingw-w64-common"])?;
    let Some(mingw) = MINGW_HEADERS.iter().map(Path::new).find(|mingw| mingw.join("d3d9.h").exists()) else {
        eprintln!("MinGW's headers are not installed, so your program must bring d3d9.h and the like");
        return Ok(());
    };
    for entry in fs::read_dir(mingw)? {
        let name = entry?.file_name();
        let name = name.to_string_lossy();
        if (name.ends_with(".h") || name.ends_with(".inl"))
            && ["d3d8", "d3d9", "d3d10", "d3dcommon", "d3dx9", "dxgi"].iter().any(|start| name.starts_with(start))
            && !folder.join(&*name).exists()
        {
            fs::copy(mingw.join(&*name), folder.join(&*name))?;
        }
    }
    Ok(())
}
