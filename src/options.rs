//! The choices that Direct3D has no parameter for.

use std::path::PathBuf;

use crate::{Error, HResult, Result};

/// How a device runs on wgpu.
///
/// ```
/// let options = d3d_wgpu::Options::from_env().with(|options| options.baseline = true);
/// assert!(options.baseline);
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
    /// Leaves a draw out until its pipeline is built, in place of waiting for it. New things then appear a few frames
    /// late, and what is drawn only once may be missed. Ignored without a worker thread.
    pub skip_unready_draws: bool,
    /// Makes the driver's own cache of compiled pipelines, where the adapter has such caches. It gets what the last run
    /// left beside [`pipeline_file`](Self::pipeline_file), and passes that to the `unsafe`
    /// [`wgpu::Device::create_pipeline_cache`]. The C libraries set it.
    pub create_pipeline_cache: Option<PipelineCacheMaker>,
    /// The most frames to present in a second. Ignored in a browser.
    pub max_frame_rate: Option<f32>,
    /// The PCI vendor that every adapter reports, for games that choose their code by it.
    pub vendor_id: Option<u32>,
    /// The PCI device that every adapter reports.
    pub device_id: Option<u32>,
    /// The name that every adapter reports.
    pub adapter_description: Option<String>,
    /// The bytes of video memory to report. Making a resource fails once a device's would take more.
    pub video_memory: Option<u64>,
    /// The bytes that the GPU's copies of managed resources may take. Past that, some are evicted until a draw needs
    /// them again. The default is no limit, or 384 MB in a 32-bit program on a software driver.
    pub managed_memory: Option<u64>,
    /// Reports calls that are legal and almost surely mistakes; see
    /// [`Engine::set_debug_layer`](crate::Engine::set_debug_layer). On by default in debug builds.
    pub debug_layer: bool,
}

type PipelineCacheMaker = fn(&wgpu::Device, Option<&[u8]>) -> wgpu::PipelineCache;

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
            skip_unready_draws: false,
            create_pipeline_cache: None,
            max_frame_rate: None,
            vendor_id: None,
            device_id: None,
            adapter_description: None,
            video_memory: None,
            managed_memory: None,
            debug_layer: cfg!(debug_assertions),
        }
    }
}

/// A setting's variable, what its value must be, and what it changes. A bad value changes nothing and gives `None`.
type Setting = (&'static str, &'static str, fn(&mut Options, &str) -> Option<()>);

const SWITCH: &str = "0, 1, false or true";
const MEGABYTES: &str = "1 to 16384 megabytes";
const PCI_NUMBER: &str = "a number up to 0xFFFF, such as 0x10DE";

#[rustfmt::skip]
const SETTINGS: &[Setting] = &[
    ("D3D_WGPU_BACKEND", "vulkan, metal, dx12 or gl, separated by commas",
        |to, text| store(&mut to.backends, backends(text)?)),
    ("D3D_WGPU_ADAPTER", "text", |to, text| store(&mut to.adapter_name, Some(text.into()))),
    ("D3D_WGPU_BASELINE", SWITCH, |to, text| store(&mut to.baseline, switch(text)?)),
    ("D3D_WGPU_WORKER_THREAD", SWITCH, |to, text| store(&mut to.worker_thread, switch(text)?)),
    ("D3D_WGPU_MERGE_DRAWS", SWITCH, |to, text| store(&mut to.merge_draws, switch(text)?)),
    ("D3D_WGPU_IEEE_MULTIPLY", SWITCH, |to, text| store(&mut to.ieee_multiply, switch(text)?)),
    ("D3D_WGPU_APPROXIMATE_OCCLUSION", SWITCH, |to, text| store(&mut to.approximate_occlusion, switch(text)?)),
    ("D3D_WGPU_DEBUG", SWITCH, |to, text| store(&mut to.debug_layer, switch(text)?)),
    ("D3D_WGPU_SHADER_DUMP", "a folder", |to, text| store(&mut to.shader_dump, Some(text.into()))),
    ("D3D_WGPU_PIPELINE_FILE", "a file or off",
        |to, text| store(&mut to.pipeline_file, (text != "off").then(|| text.into()))),
    ("D3D_WGPU_SKIP_UNREADY_DRAWS", SWITCH, |to, text| store(&mut to.skip_unready_draws, switch(text)?)),
    ("D3D_WGPU_MAX_FRAME_RATE", "a positive number", |to, text| store(&mut to.max_frame_rate, Some(frame_rate(text)?))),
    ("D3D_WGPU_VENDOR_ID", PCI_NUMBER, |to, text| store(&mut to.vendor_id, Some(pci_number(text)?))),
    ("D3D_WGPU_DEVICE_ID", PCI_NUMBER, |to, text| store(&mut to.device_id, Some(pci_number(text)?))),
    ("D3D_WGPU_ADAPTER_DESCRIPTION", "text", |to, text| store(&mut to.adapter_description, Some(text.into()))),
    ("D3D_WGPU_VIDEO_MEMORY", MEGABYTES, |to, text| store(&mut to.video_memory, Some(megabytes(text)?))),
    ("D3D_WGPU_MANAGED_MEMORY", MEGABYTES, |to, text| store(&mut to.managed_memory, Some(megabytes(text)?))),
];

fn name_of(variable: &str) -> String {
    variable.trim_start_matches("D3D_WGPU_").to_lowercase()
}

impl Options {
    /// These options after `change`, in one expression.
    #[must_use]
    pub fn with(mut self, change: impl FnOnce(&mut Self)) -> Self {
        change(&mut self);
        self
    }

    /// The defaults, changed by the environment. Each [setting](Self::set) has a variable: its name in capitals, after
    /// `D3D_WGPU_`. `WGPU_BACKEND` serves where `D3D_WGPU_BACKEND` is not set. A bad value is logged and ignored.
    pub fn from_env() -> Self {
        let mut options = Self::default();
        let own = SETTINGS.iter().map(|(variable, ..)| (name_of(variable), *variable));
        for (name, variable) in std::iter::once(("backend".to_owned(), "WGPU_BACKEND")).chain(own) {
            if let Some(text) = std::env::var(variable).ok().filter(|text| !text.is_empty())
                && let Err(error) = options.set(&name, &text)
            {
                log::warn!("{variable} is ignored: {}", error.message());
            }
        }
        options
    }

    /// Changes a setting from its text, as a settings file or a command line has it.
    ///
    /// | Name | Value |
    /// |---|---|
    /// | `backend` | `vulkan`, `metal`, `dx12` or `gl`, separated by commas |
    /// | `adapter` | Part of the name of the adapter to use |
    /// | `baseline`, `worker_thread`, `merge_draws`, `skip_unready_draws` | `0`, `1`, `false` or `true` |
    /// | `ieee_multiply`, `approximate_occlusion`, `debug` (the debug layer) | The same |
    /// | `shader_dump` | A folder |
    /// | `pipeline_file` | A file, or `off` |
    /// | `max_frame_rate` | Frames a second |
    /// | `vendor_id`, `device_id` | A number; in hexadecimal after `0x` |
    /// | `adapter_description` | The name to report |
    /// | `video_memory`, `managed_memory` | Megabytes |
    ///
    /// ```
    /// let mut options = d3d_wgpu::Options::default();
    /// options.set("vendor_id", "0x10DE")?;
    /// assert_eq!(options.vendor_id, Some(4318));
    /// # Ok::<(), d3d_wgpu::Error>(())
    /// ```
    ///
    /// # Errors
    /// `E_INVALIDARG` for an unknown name or a bad value. Nothing is changed then.
    pub fn set(&mut self, name: &str, value: &str) -> Result<()> {
        let invalid = |message: String| Error::new(HResult::E_INVALIDARG, message);
        let setting = SETTINGS.iter().find(|setting| name_of(setting.0) == name);
        let (_, expected, change) = setting.ok_or_else(|| invalid("there is no such setting".into()))?;
        change(self, value.trim()).ok_or_else(|| invalid(format!("it is `{value}`, and must be {expected}")))
    }

    /// What an adapter tells applications. The engine itself goes by the truth.
    pub(crate) fn reported(&self, info: &wgpu::AdapterInfo) -> wgpu::AdapterInfo {
        // Games also look for their vendor's file name.
        let driver = match self.vendor_id {
            Some(0x1002) => "aticfx32.dll",
            Some(0x10DE) => "nvd3dum.dll",
            Some(0x8086) => "igdumdim32.dll",
            _ => &info.driver,
        };
        wgpu::AdapterInfo {
            name: self.adapter_description.clone().unwrap_or_else(|| info.name.clone()),
            vendor: self.vendor_id.unwrap_or(info.vendor),
            device: self.device_id.unwrap_or(info.device),
            driver: driver.to_owned(),
            ..info.clone()
        }
    }

    /// Why a device's resources cannot take this many bytes.
    pub(crate) fn memory_shortage(&self, used: u64) -> Option<String> {
        let most = self.video_memory.filter(|most| used > *most)?;
        Some(format!("resources would take {used} bytes, and video_memory is set to {most}"))
    }
}

fn store<T>(field: &mut T, value: T) -> Option<()> {
    *field = value;
    Some(())
}

fn backends(list: &str) -> Option<wgpu::Backends> {
    let one = |name: &str| Some(wgpu::Backends::from_comma_list(name.trim())).filter(|found| !found.is_empty());
    list.split(',').map(one).collect()
}

fn switch(text: &str) -> Option<bool> {
    match text.to_ascii_lowercase().as_str() {
        "0" | "false" => Some(false),
        "1" | "true" => Some(true),
        _ => None,
    }
}

fn frame_rate(text: &str) -> Option<f32> {
    text.parse().ok().filter(|rate| *rate > 0.0)
}

fn pci_number(text: &str) -> Option<u32> {
    let hexadecimal = text.strip_prefix("0x").or_else(|| text.strip_prefix("0X"));
    hexadecimal.map_or_else(|| text.parse(), |digits| u16::from_str_radix(digits, 16)).ok().map(u32::from)
}

fn megabytes(text: &str) -> Option<u64> {
    text.parse::<u64>().ok().filter(|count| (1..=16384).contains(count)).map(|count| count << 20)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_bad_value_is_named_and_changes_nothing() {
        let mut options = Options::default();
        for (name, value) in [("vendor_id", "4098"), ("video_memory", " 512 "), ("backend", "Vulkan, gl")] {
            options.set(name, value).unwrap();
        }
        for (name, value) in
            [("vendor_id", "0x12345"), ("vendor_id", "10de"), ("video_memory", "0"), ("backend", "gl,glide")]
        {
            assert!(options.set(name, value).unwrap_err().message().contains(value));
        }
        assert!(options.set("vendor", "1").is_err());
        assert_eq!((options.vendor_id, options.video_memory), (Some(0x1002), Some(512 << 20)));
        assert_eq!(options.backends, wgpu::Backends::VULKAN | wgpu::Backends::GL);
    }
}
