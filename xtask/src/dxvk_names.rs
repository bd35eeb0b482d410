//! `cargo xtask native --dxvk`: the names under which a port finds DXVK-native, for our library and headers.

use std::fs;
use std::path::Path;

use anyhow::Result;

use crate::native::{link, shared_library_names};
use crate::package;

const LIBRARIES: [&str; 4] = ["d3d8", "d3d9", "d3d10core", "dxgi"];
/// The release whose names these are. Ports ask pkg-config for a least version.
const VERSION: &str = "2.6.2";

pub fn install(prefix: &Path, escaped_prefix: &str) -> Result<()> {
    let [ours, _] = shared_library_names("d3dwgpu");
    for library in LIBRARIES {
        for name in shared_library_names(&format!("dxvk_{library}")) {
            link(&ours, &prefix.join("lib").join(name))?;
        }
        let values = [("PREFIX", escaped_prefix), ("LIBRARY", library), ("DXVK_VERSION", VERSION)];
        package::fill("dxvk.pc.in", &values, &prefix.join(format!("lib/pkgconfig/dxvk-{library}.pc")))?;
    }
    let headers = prefix.join("include/d3d-wgpu");
    link("d3d-wgpu", &prefix.join("include/dxvk"))?;
    fs::write(headers.join("windows_base.h"), "#include \"windows.h\"\n")?;
    package::fill("dxvk_wsi.h", &[], &headers.join("wsi/native_wsi.h"))?;
    for system in ["sdl2", "sdl3", "glfw"] {
        let text = format!("#define D3D_WGPU_WSI_{}\n#include \"native_wsi.h\"\n", system.to_uppercase());
        fs::write(headers.join(format!("wsi/native_{system}.h")), text)?;
    }
    Ok(())
}
