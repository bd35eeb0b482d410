//! The choices that Direct3D has no parameter for.

use std::path::PathBuf;

/// How a device runs on wgpu.
///
/// ```
/// let mut options = d3d_wgpu::Options::default();
/// options.baseline = true;
/// ```
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The backends to look for adapters on. The default is all.
    pub backends: wgpu::Backends,
    /// Keeps only the adapters whose name contains this text, in any case.
    pub adapter_name: Option<String>,
    /// Uses no optional feature and only WebGPU's default limits, so that every fallback runs.
    pub baseline: bool,
    /// Encodes wgpu's commands on a thread of their own. On by default; ignored in a browser.
    pub worker_thread: bool,
    /// Joins neighbouring draws where the picture stays the same. On by default.
    pub merge_draws: bool,
    /// Lets 0 × infinity be NaN in shader models 1 to 3, where Direct3D gives 0. Shaders run faster.
    pub ieee_multiply: bool,
    /// Takes occlusion results from the backend even where it only tells zero from more. Queries cost less.
    pub approximate_occlusion: bool,
    /// A folder that receives the bytecode and WGSL of every shader.
    pub shader_dump: Option<PathBuf>,
    /// A file that remembers the pipelines in use, so that the next start builds them in the background.
    pub pipeline_file: Option<PathBuf>,
    /// The most frames to present in a second. Ignored in a browser.
    pub max_frame_rate: Option<f32>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            backends: wgpu::Backends::all(),
            adapter_name: None,
            baseline: false,
            worker_thread: true,
            merge_draws: true,
            ieee_multiply: false,
            approximate_occlusion: false,
            shader_dump: None,
            pipeline_file: None,
            max_frame_rate: None,
        }
    }
}

impl Options {
    /// The defaults, changed by the environment.
    ///
    /// | Variable | Value |
    /// |---|---|
    /// | `D3D_WGPU_BACKEND`, else `WGPU_BACKEND` | `vulkan`, `metal`, `dx12` or `gl`, separated by commas |
    /// | `D3D_WGPU_ADAPTER` | Part of the adapter's name |
    /// | `D3D_WGPU_BASELINE`, `D3D_WGPU_WORKER_THREAD`, `D3D_WGPU_MERGE_DRAWS` | `0` or `1` |
    /// | `D3D_WGPU_IEEE_MULTIPLY`, `D3D_WGPU_APPROXIMATE_OCCLUSION` | `0` or `1` |
    /// | `D3D_WGPU_SHADER_DUMP` | A folder |
    /// | `D3D_WGPU_PIPELINE_FILE` | A file, or `off` |
    /// | `D3D_WGPU_MAX_FRAME_RATE` | Frames a second |
    pub fn from_env() -> Self {
        let default = Self::default();
        let switch = |name, default| {
            parsed(name, "0 or 1", |text| matches!(text, "0" | "1").then(|| text == "1")).unwrap_or(default)
        };
        let backends = variable("D3D_WGPU_BACKEND").or_else(|| variable("WGPU_BACKEND"));
        Self {
            backends: backends.map_or(default.backends, |list| wgpu::Backends::from_comma_list(&list)),
            adapter_name: variable("D3D_WGPU_ADAPTER"),
            baseline: switch("D3D_WGPU_BASELINE", default.baseline),
            worker_thread: switch("D3D_WGPU_WORKER_THREAD", default.worker_thread),
            merge_draws: switch("D3D_WGPU_MERGE_DRAWS", default.merge_draws),
            ieee_multiply: switch("D3D_WGPU_IEEE_MULTIPLY", default.ieee_multiply),
            approximate_occlusion: switch("D3D_WGPU_APPROXIMATE_OCCLUSION", default.approximate_occlusion),
            shader_dump: variable("D3D_WGPU_SHADER_DUMP").map(PathBuf::from),
            pipeline_file: variable("D3D_WGPU_PIPELINE_FILE").filter(|path| path != "off").map(PathBuf::from),
            max_frame_rate: parsed("D3D_WGPU_MAX_FRAME_RATE", "a positive number", |text| {
                text.parse().ok().filter(|rate| *rate > 0.0)
            }),
        }
    }
}

fn variable(name: &str) -> Option<String> {
    std::env::var(name).ok().filter(|text| !text.is_empty())
}

fn parsed<T>(name: &str, expected: &str, parse: impl Fn(&str) -> Option<T>) -> Option<T> {
    let text = variable(name)?;
    let value = parse(text.trim());
    if value.is_none() {
        log::warn!("{name} is ignored: it is `{text}`, and must be {expected}");
    }
    value
}
