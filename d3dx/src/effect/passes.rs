//! Runs techniques and passes.

use d3d_shader_translate::effect::Target;
use d3d_shader_translate::reflection::Stage;
use d3d_wgpu::d3d9::Device;
use d3d_wgpu::{Error, HResult, Result};
use smallvec::SmallVec;

use super::plan::{Action, Plan, Selection};
use super::program::{Computation, Program, keep_first_error};
use super::{Effect, Pass, Saved, Shader, StateManager, Technique};
use crate::error::{invalid, require};
use crate::shader::Key;

impl Effect {
    /// Chooses the technique that [`begin`](Self::begin) starts. At first it is the first.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` during a pass, or if there is no such technique.
    #[doc(alias = "SetTechnique")]
    pub fn set_technique(&mut self, technique: impl Key<Self, Technique>) -> Result<()> {
        require!(!self.begun || self.pass.is_none(), "the technique cannot change during a pass");
        (self.technique, self.pass) = (technique.resolve(self)?, None);
        Ok(())
    }

    /// The technique that was chosen.
    #[doc(alias = "GetCurrentTechnique")]
    pub fn get_current_technique(&self) -> Technique {
        self.technique
    }

    /// Checks that the device takes every shader that the technique would now use.
    ///
    /// # Errors
    /// `E_FAIL`, with the cause, if it does not. `D3DERR_INVALIDCALL` if there is no such technique.
    #[doc(alias = "ValidateTechnique", alias = "FindNextValidTechnique")]
    pub fn validate_technique(&self, technique: impl Key<Self, Technique>) -> Result<()> {
        let actions = self.plan.techniques[technique.resolve(self)?.0 as usize].passes.iter().flatten();
        let mut programs = actions.filter_map(|action| self.program_of(action).ok()?);
        match programs.find_map(|program| program.shader.as_ref().err()) {
            Some(refusal) => Err(Error::new(HResult::E_FAIL, refusal.message().to_owned())),
            None => Ok(()),
        }
    }

    /// The bytecode of the vertex shader and of the pixel shader that a pass would now set.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if there is no such pass. `E_FAIL` if an index selects outside its array of shaders.
    #[doc(alias = "GetPassDesc")]
    pub fn pass_functions(&self, Pass(technique, number): Pass) -> Result<[Option<&[u8]>; 2]> {
        let actions = self.plan.techniques[technique.resolve(self)?.0 as usize].passes.get(number as usize);
        let mut functions = [None; 2];
        for action in actions.ok_or_else(|| invalid!("the technique has no pass {number}"))? {
            match self.program_of(action)?.map(|program| &program.shader) {
                Some(Ok(Shader::Vertex(shader))) => functions[0] = Some(shader.get_function()),
                Some(Ok(Shader::Pixel(shader))) => functions[1] = Some(shader.get_function()),
                _ => {}
            }
        }
        Ok(functions)
    }

    fn program_of(&self, action: &Action) -> Result<Option<&Program>> {
        let program = match action {
            Action::Set(_) => None,
            Action::Program(program) => Some(*program),
            Action::Select(selection) => {
                selection.programs[element(&mut selection.index.clone(), &selection.programs)?]
            }
        };
        Ok(program.map(|program| &self.plan.programs[program]))
    }

    /// Starts the technique, saves those of its states that `saved` names, and returns its number of passes.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if the effect has no technique, or if states are to be saved while the device records a
    /// state block.
    #[doc(alias = "Begin")]
    pub fn begin(&mut self, device: &mut Device, saved: Saved) -> Result<u32> {
        let technique = self.technique.resolve(self)?.0 as usize;
        self.saved = if saved.is_empty() { None } else { Some(self.plan.save(technique, device, saved)?) };
        (self.begun, self.pass) = (true, None);
        self.plan.material.fill(0);
        self.plan.lights.clear();
        Ok(self.plan.techniques[technique].passes.len() as u32)
    }

    /// Sets all states, shaders and constants of a pass. Only what depends on a changed parameter is worked out again.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` before `begin`, during a pass, or if there is no such pass. Otherwise the first error of a
    /// state, a shader or an index; the other states are still set.
    #[doc(alias = "BeginPass")]
    pub fn begin_pass(&mut self, device: &mut impl StateManager, pass: u32) -> Result<()> {
        require!(self.begun, "the technique has not begun");
        require!(self.pass.is_none(), "the last pass has not ended");
        let count = self.passes(self.technique).len();
        require!((pass as usize) < count, "there is no pass {pass}: the technique has {count}");
        self.plan.apply(self.technique, pass as usize, device, true)?;
        self.pass = Some(pass as usize);
        Ok(())
    }

    /// During a pass, sets what depends on the parameters that have changed.
    ///
    /// # Errors
    /// The first error of a state or a shader; the others are still set.
    #[doc(alias = "CommitChanges")]
    pub fn commit_changes(&mut self, device: &mut impl StateManager) -> Result<()> {
        self.pass.map_or(Ok(()), |pass| self.plan.apply(self.technique, pass, device, false))
    }

    /// Ends a pass. Its states stay on the device.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if no pass has begun.
    #[doc(alias = "EndPass")]
    pub fn end_pass(&mut self) -> Result<()> {
        self.pass.take().map(drop).ok_or_else(|| invalid!("no pass has begun"))
    }

    /// Ends the technique, and restores what [`begin`](Self::begin) saved.
    ///
    /// # Errors
    /// As for [`StateBlock::apply`](d3d_wgpu::d3d9::StateBlock::apply).
    #[doc(alias = "End")]
    pub fn end(&mut self, device: &mut Device) -> Result<()> {
        self.begun = false;
        self.saved.take().map_or(Ok(()), |block| block.apply(device))
    }
}

/// The element of an array that an expression now selects.
fn element<T>(index: &mut Computation, array: &[T]) -> Result<usize> {
    index.refresh();
    let value = index.code.outputs().first().map_or(0, |output| index.workspace.output(output) as i64);
    // D3DX takes -1 for the first element.
    let element = usize::try_from(if value == -1 { 0 } else { value }).ok().filter(|element| *element < array.len());
    element.ok_or_else(|| Error::new(HResult::E_FAIL, format!("there is no shader {value} among {}", array.len())))
}

impl Selection {
    fn apply(&mut self, programs: &mut [Program], device: &mut impl StateManager, everything: bool) -> Result<()> {
        let element = match (element(&mut self.index, &self.programs), self.current) {
            (Ok(element), _) => element,
            // During a pass, D3DX keeps the shader that it has.
            (Err(_), Some(current)) if !everything => current,
            (Err(error), _) => return Err(error),
        };
        let everything = self.current.replace(element) != Some(element) || everything;
        match (self.programs[element], self.stage) {
            (Some(program), _) => programs[program].apply(device, everything),
            (None, _) if !everything => Ok(()),
            (None, Stage::Vertex) => device.set_vertex_shader(None),
            (None, _) => device.set_pixel_shader(None),
        }
    }
}

impl Plan {
    fn apply(
        &mut self,
        technique: Technique,
        pass: usize,
        device: &mut impl StateManager,
        everything: bool,
    ) -> Result<()> {
        let mut result = Ok(());
        let (mut has_material, mut lights) = (false, SmallVec::<u32, 8>::new());
        for action in &mut self.techniques[technique.0 as usize].passes[pass] {
            let applied = match action {
                Action::Program(program) => self.programs[*program].apply(device, everything),
                Action::Select(selection) => selection.apply(&mut self.programs, device, everything),
                Action::Set(setting) => {
                    if !setting.refresh() && !everything {
                        continue;
                    }
                    let words = &setting.words;
                    if let Target::Material { first, .. } = setting.target {
                        self.material[first.into()..][..words.len()].copy_from_slice(words);
                        has_material = true;
                    } else if let Target::Light { first, .. } = setting.target {
                        self.lights.entry(setting.index).or_default()[first.into()..][..words.len()]
                            .copy_from_slice(words);
                        lights.push(setting.index);
                    }
                    setting.send(device)
                }
            };
            keep_first_error(&mut result, applied);
        }
        lights.sort_unstable();
        lights.dedup();
        for index in lights {
            keep_first_error(&mut result, device.set_light(index, bytemuck::cast_ref(&self.lights[&index])));
        }
        if has_material {
            keep_first_error(&mut result, device.set_material(bytemuck::cast_ref(&self.material)));
        }
        result
    }
}
