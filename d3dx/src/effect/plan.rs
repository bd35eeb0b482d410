//! Resolves every name in an effect once, so that a pass only compares versions and copies words.

use std::collections::{BTreeMap, BTreeSet};
use std::sync::Arc;

use d3d_shader_translate::constant_table::{Constant, ConstantTable, RegisterSet};
use d3d_shader_translate::effect::{Assignment, Effect as File, Operand, Target, Value};
use d3d_shader_translate::preshader::Preshader;
use d3d_shader_translate::reflection::{Base, Class, Stage};
use d3d_wgpu::Result;
use d3d_wgpu::d3d9::{DeviceHandle, StateBlock};
use rustc_hash::FxHashMap;

use super::program::{Computation, Input, Program, runs_of};
use super::setting::{Setting, Source};
use super::tree::{Node, Tree};
use super::values::Slot;
use super::{Saved, Shader, damaged};
use crate::error::require;

/// `D3DVERTEXTEXTURESAMPLER0`.
const FIRST_VERTEX_SAMPLER: u32 = 257;
/// The most registers, numbers and states in all. Each use of a sampler or an array repeats its own.
const MOST_ITEMS: usize = 1 << 23;

pub(super) struct Plan {
    pub device: DeviceHandle,
    pub programs: Vec<Program>,
    /// The programs of shader parameters, by slot and element.
    pub parameter_programs: FxHashMap<(u32, u32), usize>,
    pub techniques: Vec<TechniquePlan>,
    /// The words of the material and of each light. A state changes only its own, from pass to pass until `begin`.
    pub material: [u32; 17],
    pub lights: BTreeMap<u32, [u32; 26]>,
}

pub(super) struct TechniquePlan {
    pub passes: Vec<Vec<Action>>,
    /// The slots that it depends on.
    pub used: BTreeSet<u32>,
    /// The blocks that save its states.
    pub blocks: Vec<(Saved, StateBlock)>,
}

pub(super) enum Action {
    Set(Setting),
    Program(usize),
    Select(Box<Selection>),
}

/// One of an array of shaders.
pub(super) struct Selection {
    pub stage: Stage,
    pub programs: Vec<Option<usize>>,
    pub index: Computation,
    /// The element that is on the device.
    pub current: Option<usize>,
}

impl Action {
    /// The programs that it can set.
    pub fn programs(&self) -> Vec<usize> {
        match self {
            Self::Set(_) => Vec::new(),
            Self::Program(program) => vec![*program],
            Self::Select(selection) => selection.programs.iter().flatten().copied().collect(),
        }
    }
}

impl Plan {
    pub fn new(
        device: &DeviceHandle,
        file: &File,
        tree: &Tree,
        slots: &[Arc<Slot>],
        skipped: &[String],
    ) -> Result<Self> {
        let plan = Self {
            device: device.clone(),
            programs: Vec::new(),
            parameter_programs: FxHashMap::default(),
            techniques: Vec::new(),
            material: [0; _],
            lights: BTreeMap::new(),
        };
        let mut planner = Planner { plan, file, tree, slots, skipped, used: Vec::new(), items: 0 };
        for (slot, parameter) in (0..).zip(&file.parameters) {
            let Value::Shaders(shaders) = &parameter.value else { continue };
            let stage = if parameter.ty.base == Base::VertexShader { Stage::Vertex } else { Stage::Pixel };
            for (element, bytecode) in (0..).zip(shaders) {
                let program = bytecode.as_ref().map(|bytecode| planner.program(stage, bytecode)).transpose()?;
                planner.plan.parameter_programs.extend(program.map(|program| ((slot, element), program)));
            }
        }
        for technique in &file.techniques {
            let passes = technique.passes.iter().map(|pass| planner.pass(&pass.assignments));
            let passes = passes.collect::<Result<Vec<_>>>()?;
            let mut used: BTreeSet<_> = planner.used.drain(..).collect();
            for program in passes.iter().flatten().flat_map(Action::programs) {
                planner.spend(planner.plan.programs[program].used.len())?;
                used.extend(&planner.plan.programs[program].used);
            }
            planner.plan.techniques.push(TechniquePlan { passes, used, blocks: Vec::new() });
        }
        Ok(planner.plan)
    }
}

struct Planner<'a> {
    plan: Plan,
    file: &'a File,
    tree: &'a Tree,
    slots: &'a [Arc<Slot>],
    skipped: &'a [String],
    /// The slots that the technique or program in hand depends on.
    used: Vec<u32>,
    items: usize,
}

impl<'a> Planner<'a> {
    fn spend(&mut self, items: usize) -> Result<()> {
        self.items += items + 1;
        if self.items > MOST_ITEMS { Err(damaged(format!("its passes have over {MOST_ITEMS} parts"))) } else { Ok(()) }
    }

    fn parameter(&mut self, path: &str) -> Result<&'a Node> {
        let node = self.tree.find(None, path).map(|parameter| &self.tree.nodes[parameter.0 as usize]);
        let node = node.filter(|node| (node.slot as usize) < self.file.parameters.len());
        let node = node.ok_or_else(|| damaged(format!("it refers to a parameter `{path}` that it lacks")))?;
        self.used.push(node.slot);
        Ok(node)
    }

    fn input(&mut self, constant: &Constant) -> Result<Input> {
        let node = self.parameter(&constant.name)?;
        let mut placements = constant.placements();
        placements.retain(|at| at.number < node.length);
        for at in &mut placements {
            at.number += node.first;
            at.base = if node.class.is_numeric() { node.base } else { at.base };
        }
        self.spend(placements.len() + constant.count as usize)?;
        Ok(Input { slot: self.slots[node.slot as usize].clone(), seen: 0, placements })
    }

    fn computation(&mut self, code: &Preshader) -> Result<Computation> {
        for Constant { name, .. } in code.inputs() {
            require!(!self.skipped.contains(name), "`{name}` cannot be skipped: an expression or a preshader reads it");
        }
        self.spend(code.size())?;
        let inputs = code.inputs().iter().map(|input| self.input(input)).collect::<Result<_>>()?;
        Ok(Computation { code: code.clone(), workspace: code.workspace(), inputs, has_run: false })
    }

    fn program(&mut self, stage: Stage, bytecode: &[u8]) -> Result<usize> {
        let outer = std::mem::take(&mut self.used);
        let constants =
            ConstantTable::find(bytecode).map_err(damaged)?.map(|table| table.constants).unwrap_or_default();
        let (mut inputs, mut samplers) = (Vec::new(), Vec::new());
        for constant in constants.iter().filter(|constant| !self.skipped.contains(&constant.name)) {
            let Constant { name, set, first, count, .. } = constant;
            // Assembly can bring a table of its own, whose names mean nothing to the effect.
            if self.tree.find(None, name).is_none() {
                continue;
            }
            if *set == RegisterSet::Sampler {
                let node = self.parameter(name)?;
                let first = first + if stage == Stage::Vertex { FIRST_VERTEX_SAMPLER } else { 0 };
                for element in 0..node.length.min(*count) {
                    samplers.extend(self.sampler(self.sampler_states(node, element), first + element)?);
                }
            } else {
                inputs.push((self.input(constant)?, (*set, *first..first + count)));
            }
        }
        let preshader = Preshader::find(bytecode).map_err(damaged)?.map(|code| self.computation(&code)).transpose()?;

        let outputs = || preshader.iter().flat_map(|p| p.code.outputs()).map(|output| (output.set, output.register));
        let copied = inputs.iter().flat_map(|(_, (set, run))| run.clone().map(|register| (*set, register)));
        let (computed, runs) = (runs_of(outputs()), runs_of(copied.chain(outputs())));
        let images = [RegisterSet::Bool, RegisterSet::Int, RegisterSet::Float].map(|set| {
            let ends = inputs.iter().map(|(_, run)| run).chain(&runs).filter(|run| run.0 == set).map(|run| run.1.end);
            vec![set.blank(); ends.max().unwrap_or(0) as usize]
        });
        self.spend(images.iter().map(Vec::len).sum())?;
        let shader = match stage {
            Stage::Vertex => self.plan.device.create_vertex_shader(bytecode).map(Shader::Vertex),
            _ => self.plan.device.create_pixel_shader(bytecode).map(Shader::Pixel),
        };
        let used = std::mem::replace(&mut self.used, outer);
        self.plan.programs.push(Program { stage, shader, images, inputs, preshader, computed, runs, samplers, used });
        Ok(self.plan.programs.len() - 1)
    }

    fn sampler_states(&self, node: &Node, element: u32) -> &'a [Assignment] {
        match &self.file.parameters[node.slot as usize].value {
            Value::Samplers(samplers) => &samplers[(node.first + element) as usize],
            _ => &[],
        }
    }

    fn sampler(&mut self, states: &[Assignment], index: u32) -> Result<Vec<Setting>> {
        states.iter().map(|assignment| self.setting(assignment, index)).collect()
    }

    fn setting(&mut self, Assignment { state, ty, operand, .. }: &Assignment, index: u32) -> Result<Setting> {
        let source = match operand {
            Operand::Expression(code) => Source::Expression(self.computation(code)?.into(), ty.base),
            Operand::Parameter(path) => match self.parameter(path)? {
                node if node.base.is_texture() && state.target == Target::Texture => {
                    Source::Texture { slot: self.slots[node.slot as usize].clone(), element: node.first, seen: 0 }
                }
                node if node.class.is_numeric() => {
                    // Older compilers name the parameter where newer ones copy it, column by column.
                    let mut ty = (*node.ty).clone();
                    (ty.elements, ty.class) =
                        (node.elements, if ty.class.is_matrix() { Class::ColumnMajor } else { ty.class });
                    let constant = Constant::from_register_zero(path, ty).map_err(damaged)?;
                    Source::Parameter(self.input(&constant)?, node.base)
                }
                _ => return Err(damaged(format!("it sets {} to `{path}`", state.name))),
            },
            _ => Source::Fixed,
        };
        let is_fixed = matches!(source, Source::Fixed | Source::Texture { .. });
        let mut setting = Setting::new(state, index, source);
        if is_fixed {
            let words = if let Operand::Value(Value::Numbers(words)) = operand { &words[..] } else { &[] };
            let numbers: Vec<_> = (0..).zip(words).map(|(at, word): (u32, _)| (at / 4, at as u8 % 4, *word)).collect();
            setting.encode(&numbers, ty.base);
        }
        self.spend(setting.words.len() + size_of::<Setting>() / 4)?;
        Ok(setting)
    }

    fn pass(&mut self, assignments: &[Assignment]) -> Result<Vec<Action>> {
        let mut actions = Vec::new();
        for assignment @ &Assignment { state, index, .. } in assignments {
            match (state.target, &assignment.operand) {
                (Target::Shader(stage), _) => actions.push(self.shader(stage, assignment)?),
                (Target::WholeSampler, Operand::Parameter(path)) => {
                    let node = self.parameter(path)?;
                    actions.extend(self.sampler(self.sampler_states(node, 0), index)?.into_iter().map(Action::Set));
                }
                (Target::WholeSampler, Operand::Value(Value::Samplers(samplers))) => {
                    actions.extend(self.sampler(&samplers[0], index)?.into_iter().map(Action::Set));
                }
                (_, Operand::Selection { array, .. }) => {
                    return Err(damaged(format!("it selects {} from `{array}`, which holds no shaders", state.name)));
                }
                _ => actions.push(Action::Set(self.setting(assignment, index)?)),
            }
        }
        Ok(actions)
    }

    fn shader(&mut self, stage: Stage, assignment: &Assignment) -> Result<Action> {
        let program = match &assignment.operand {
            Operand::Value(Value::Shaders(shaders)) => {
                shaders[0].as_ref().map(|bytecode| self.program(stage, bytecode)).transpose()?
            }
            Operand::Parameter(path) => {
                let node = self.parameter(path)?;
                self.plan.parameter_programs.get(&(node.slot, node.first)).copied()
            }
            Operand::Selection { array, index } => {
                let node = self.parameter(array)?;
                self.spend(node.length as usize)?;
                let program = |element| self.plan.parameter_programs.get(&(node.slot, element)).copied();
                let programs = (node.first..node.first + node.length).map(program).collect();
                let index = self.computation(index)?;
                return Ok(Action::Select(Selection { stage, programs, index, current: None }.into()));
            }
            _ => None,
        };
        Ok(program.map_or_else(|| Action::Set(Setting::new(assignment.state, 0, Source::Fixed)), Action::Program))
    }
}
