//! A shader with what feeds it. It keeps an image of its registers, and works out again only what is stale.

use std::ops::Range;
use std::sync::Arc;

use d3d_shader_translate::constant_table::{Placement, RegisterSet};
use d3d_shader_translate::preshader::{Preshader, Workspace};
use d3d_shader_translate::reflection::{Base, Stage};
use d3d_wgpu::Result;

use super::manager::set_registers;
use super::setting::Setting;
use super::values::Slot;
use super::{Shader, StateManager};

/// One parameter's way into registers.
#[derive(Clone)]
pub(super) struct Input {
    pub slot: Arc<Slot>,
    /// The version of the slot that was copied last; 0 for none.
    pub seen: usize,
    pub placements: Vec<Placement>,
}

/// A preshader or an expression, with what feeds it.
#[derive(Clone)]
pub(super) struct Computation {
    pub code: Preshader,
    pub workspace: Workspace,
    pub inputs: Vec<Input>,
    pub has_run: bool,
}

impl Computation {
    /// Runs if an input has changed, and says whether it did.
    #[inline]
    pub fn refresh(&mut self) -> bool {
        let mut stale = !std::mem::replace(&mut self.has_run, true);
        for Input { slot, seen, placements } in &mut self.inputs {
            if slot.has_changed(seen) {
                stale = true;
                for at in placements {
                    let value = f32::from_bits(at.base.convert(slot.number(at.number), Base::Float));
                    self.workspace.set_input(at.register, at.component, value);
                }
            }
        }
        if stale {
            self.code.run(&mut self.workspace);
        }
        stale
    }
}

pub(super) type Run = (RegisterSet, Range<u32>);

pub(super) struct Program {
    pub stage: Stage,
    /// The device may refuse a shader, which fails only the techniques that use it.
    pub shader: Result<Shader>,
    /// The registers from 0, by set.
    pub images: [Vec<[u32; 4]>; 3],
    pub inputs: Vec<(Input, Run)>,
    pub preshader: Option<Computation>,
    /// The registers that the preshader writes, and all that are set, each in as few runs as can be.
    pub computed: Vec<Run>,
    pub runs: Vec<Run>,
    pub samplers: Vec<Setting>,
    /// The slots that it depends on.
    pub used: Vec<u32>,
}

impl Program {
    /// Sets the shader and all that it reads, or only what has changed since the last call.
    pub fn apply(&mut self, device: &mut impl StateManager, everything: bool) -> Result<()> {
        let mut result = match &self.shader {
            Err(refusal) => return Err(refusal.clone()),
            Ok(Shader::Vertex(shader)) if everything => device.set_vertex_shader(Some(shader)),
            Ok(Shader::Pixel(shader)) if everything => device.set_pixel_shader(Some(shader)),
            Ok(_) => Ok(()),
        };
        let mut send = |images: &[Vec<[u32; 4]>; 3], (set, run): &Run| {
            let registers = &images[*set as usize][run.start as usize..run.end as usize];
            keep_first_error(&mut result, set_registers(device, self.stage, *set, run.start, registers));
        };
        for (Input { slot, seen, placements }, run) in &mut self.inputs {
            if slot.has_changed(seen) {
                let (image, to) = (&mut self.images[run.0 as usize], run.0.base());
                for at in placements {
                    image[at.register as usize][usize::from(at.component & 3)] =
                        at.base.convert(slot.number(at.number), to);
                }
                if !everything {
                    send(&self.images, run);
                }
            }
        }
        if let Some(preshader) = &mut self.preshader
            && preshader.refresh()
        {
            for output in preshader.code.outputs() {
                let word = to_word(preshader.workspace.output(output), output.set.base());
                self.images[output.set as usize][output.register as usize][usize::from(output.component & 3)] = word;
            }
            self.computed.iter().filter(|_| !everything).for_each(|run| send(&self.images, run));
        }
        self.runs.iter().filter(|_| everything).for_each(|run| send(&self.images, run));
        for setting in &mut self.samplers {
            if setting.refresh() || everything {
                keep_first_error(&mut result, setting.send(device));
            }
        }
        result
    }
}

/// A computed number as a word of this type.
#[inline]
pub(super) fn to_word(value: f64, base: Base) -> u32 {
    match base {
        Base::Float => (value as f32).to_bits(),
        Base::Bool => (value != 0.0).into(),
        _ => value.round() as i64 as u32,
    }
}

/// As in D3DX, one refused state does not keep the others from being set.
#[inline]
pub(super) fn keep_first_error(result: &mut Result<()>, next: Result<()>) {
    if next.is_err() && result.is_ok() {
        *result = next;
    }
}

/// The fewest runs that hold these registers.
pub(super) fn runs_of(registers: impl IntoIterator<Item = (RegisterSet, u32)>) -> Vec<Run> {
    let mut registers: Vec<_> = registers.into_iter().collect();
    registers.sort_unstable_by_key(|&(set, register)| (std::cmp::Reverse(set), register));
    let runs = registers.chunk_by(|(set, register), (next_set, next)| set == next_set && *next - register <= 1);
    runs.map(|run| (run[0].0, run[0].1..run[run.len() - 1].1.saturating_add(1))).collect()
}
