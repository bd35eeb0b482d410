//! Gives the shared library the name that programs load it by.

fn main() {
    let argument = match std::env::var("CARGO_CFG_TARGET_OS").as_deref() {
        Ok("linux") => "-Wl,-soname,libd3dwgpu.so.0",
        Ok("macos") => "-Wl,-install_name,@rpath/libd3dwgpu.0.dylib",
        _ => return,
    };
    println!("cargo::rustc-link-arg-cdylib={argument}");
}
