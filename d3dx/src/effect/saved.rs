//! Saves the states that a technique sets, in a state block.

use std::collections::{BTreeMap, BTreeSet};

use d3d_shader_translate::effect::Target;
use d3d_shader_translate::reflection::Stage;
use d3d_wgpu::Result;
use d3d_wgpu::d3d9::{Device, Fvf, Light, LightType, StateBlock};
use rustc_hash::FxHashSet;

use super::manager::set_registers;
use super::plan::{Action, Plan};
use super::program::runs_of;
use super::setting::Setting;

bitflags::bitflags! {
    /// Which of a technique's states are saved at its beginning and restored at its end.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[doc(alias = "D3DXFX_DONOTSAVESTATE")]
    pub struct Saved: u32 {
        /// All but the next two; textures too.
        const STATES = 1;
        /// The shaders and their constants.
        #[doc(alias = "D3DXFX_DONOTSAVESHADERSTATE")]
        const SHADERS = 2;
        /// The samplers' states.
        #[doc(alias = "D3DXFX_DONOTSAVESAMPLERSTATE")]
        const SAMPLERS = 4;
    }
}

impl Plan {
    pub fn save(&mut self, technique: usize, device: &mut Device, saved: Saved) -> Result<StateBlock> {
        let known = self.techniques[technique].blocks.iter().find(|(what, _)| *what == saved);
        let block = match known {
            Some((_, block)) => block.clone(),
            None => {
                device.begin_state_block()?;
                self.record(technique, device, saved);
                let block = device.end_state_block()?;
                self.techniques[technique].blocks.push((saved, block.clone()));
                block
            }
        };
        block.capture(device).map(|()| block)
    }

    /// Sets each state once, to any value. What the device refuses here, it refuses in the pass too.
    fn record(&self, technique: usize, device: &mut Device, saved: Saved) {
        let actions = || self.techniques[technique].passes.iter().flatten();
        let numbers: BTreeSet<_> = actions().flat_map(Action::programs).collect();
        let programs = || numbers.iter().map(|number| &self.programs[*number]);
        let own = actions().filter_map(|action| if let Action::Set(setting) = action { Some(setting) } else { None });
        let settings: Vec<&Setting> = own.chain(programs().flat_map(|program| &program.samplers)).collect();

        let mut seen = FxHashSet::default();
        for setting in settings.iter().filter(|setting| seen.insert((setting.target, setting.index))) {
            let light = Light { light_type: LightType::Directional, ..bytemuck::Zeroable::zeroed() };
            let kind = if matches!(setting.target, Target::Sampler(_)) { Saved::SAMPLERS } else { Saved::STATES };
            match setting.target {
                Target::Shader(_) | Target::Constants(..) => {}
                _ if !saved.contains(kind) => {}
                Target::Material { .. } => device.set_material(&bytemuck::Zeroable::zeroed()),
                Target::Light { .. } => _ = device.set_light(setting.index, &light),
                Target::Texture => _ = device.set_texture(setting.index, None),
                Target::Fvf => _ = device.set_fvf(Fvf::XYZ),
                _ => _ = setting.send(device),
            }
        }
        for stage in [Stage::Vertex, Stage::Pixel].into_iter().filter(|_| saved.contains(Saved::SHADERS)) {
            let of_stage = || programs().filter(|program| program.stage == stage);
            if of_stage().next().is_some() || settings.iter().any(|setting| setting.target == Target::Shader(stage)) {
                if stage == Stage::Vertex { device.set_vertex_shader(None) } else { device.set_pixel_shader(None) }
            }
            let assigned = settings.iter().filter_map(|setting| match setting.target {
                Target::Constants(of, set) if of == stage => {
                    Some((set, setting.index..setting.index.saturating_add(setting.words.len() as u32 / 4)))
                }
                _ => None,
            });
            // D3DX saves up to a shader's last named register, and so not all that a preshader writes.
            let named = of_stage().flat_map(|program| &program.inputs).map(|(_, (set, run))| (*set, run.end));
            let ends: BTreeMap<_, _> = named.collect::<BTreeSet<_>>().into_iter().collect();
            let runs = ends.into_iter().map(|(set, end)| (set, 0..end)).chain(assigned);
            for (set, run) in runs_of(runs.flat_map(|(set, run)| run.map(move |register| (set, register)))) {
                _ = set_registers(device, stage, set, run.start, &vec![[0; 4]; run.len()]);
            }
        }
    }
}
