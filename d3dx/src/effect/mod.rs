//! Effects: shaders, their constants and the device's states, set together by technique and pass.
//!
//! ```no_run
//! # use d3d_wgpu::d3d9::{Device, Matrix};
//! use d3dx::effect::{Effect, Saved};
//!
//! # fn frame(device: &mut Device, compiled: &[u8], matrix: &Matrix) -> d3d_wgpu::Result<()> {
//! let mut effect = Effect::new(device.handle(), compiled)?;
//! effect.set_matrix("world_view_projection", matrix)?;
//! for pass in 0..effect.begin(device, Saved::all())? {
//!     effect.begin_pass(device, pass)?;
//!     // Draw here. After changing a parameter, call `commit_changes`.
//!     effect.end_pass()?;
//! }
//! effect.end(device)
//! # }
//! ```

mod get;
mod lookup;
mod manager;
mod passes;
mod plan;
mod program;
mod saved;
mod set;
mod setting;
mod tree;
mod values;

use std::sync::Arc;

use d3d_shader_translate::effect::Effect as File;
use d3d_wgpu::d3d9::{DeviceHandle, PixelShader, StateBlock, VertexShader};
use d3d_wgpu::{Error, HResult, Result};

pub use self::lookup::{Annotated, Parameter, ParameterDesc, Pass, Technique};
pub use self::manager::StateManager;
pub(crate) use self::manager::set_registers;
use self::plan::Plan;
pub use self::saved::Saved;
use self::tree::Tree;
use self::values::Slot;
pub use self::values::{ParameterBlock, Pool};
use crate::shader::{Library, Source, compile_shader};

/// A compiled effect on a device, with its parameters' values.
#[doc(alias = "ID3DXEffect", alias = "ID3DXBaseEffect")]
pub struct Effect {
    file: Arc<File>,
    tree: Arc<Tree>,
    options: Options,
    /// The values of the parameters, then those of the annotations.
    slots: Vec<Arc<Slot>>,
    plan: Plan,
    technique: Technique,
    begun: bool,
    pass: Option<usize>,
    /// What `end` restores.
    saved: Option<StateBlock>,
    recording: Option<ParameterBlock>,
}

/// How an effect is made.
#[derive(Clone, Default)]
#[non_exhaustive]
pub struct Options {
    /// Where its `shared` parameters have their values.
    pub pool: Option<Pool>,
    /// The parameters whose registers the application sets itself.
    pub skip_constants: Vec<String>,
}

/// A shader of an effect.
#[derive(Clone)]
#[doc(hidden)]
pub enum Shader {
    Vertex(VertexShader),
    Pixel(PixelShader),
}

impl Effect {
    /// Loads a compiled effect (fx_2_0).
    ///
    /// # Errors
    /// `E_FAIL` if the data is damaged. A shader that the device refuses fails only [its
    /// technique](Self::validate_technique).
    #[doc(alias = "D3DXCreateEffect")]
    pub fn new(device: &DeviceHandle, compiled: &[u8]) -> Result<Self> {
        Self::with_options(device, compiled, Options::default())
    }

    /// As [`new`](Self::new), in a pool or without some constants.
    ///
    /// # Errors
    /// As for `new`, and `D3DERR_INVALIDCALL` if a preshader or an expression reads a skipped constant.
    #[doc(alias = "D3DXCreateEffectEx")]
    pub fn with_options(device: &DeviceHandle, compiled: &[u8], options: Options) -> Result<Self> {
        let file = File::parse(compiled).map_err(damaged)?;
        let (tree, values) = Tree::new(&file);
        let slot = |(number, parameter)| match &options.pool {
            Some(pool) if number < file.parameters.len() => pool.slot(parameter),
            _ => Arc::new(Slot::new(parameter)),
        };
        let slots = values.into_iter().enumerate().map(slot).collect();
        Self::assemble(device, file.into(), tree.into(), options, slots)
    }

    /// Loads an effect from its source, through the library's stored results or its compiler.
    ///
    /// # Errors
    /// As for [`compile_shader`] and [`new`](Self::new).
    pub fn from_source(device: &DeviceHandle, library: &Library, source: Source, flags: u32) -> Result<Self> {
        Self::new(device, &compile_shader(library, source, "", "fx_2_0", flags)?.bytecode)
    }

    /// A copy with the same values and handles. Textures come along only if it is for the same device.
    #[doc(alias = "CloneEffect")]
    pub fn clone_effect(&self, device: &DeviceHandle) -> Result<Self> {
        let is_pooled = |number: usize| self.file.parameters.get(number).is_some_and(|parameter| parameter.shared);
        let slots = self.slots.iter().enumerate().map(|(number, slot)| match self.options.pool {
            Some(_) if is_pooled(number) => slot.clone(),
            _ => slot.copy(*device == self.plan.device).into(),
        });
        Self::assemble(device, self.file.clone(), self.tree.clone(), self.options.clone(), slots.collect())
    }

    fn assemble(
        device: &DeviceHandle,
        file: Arc<File>,
        tree: Arc<Tree>,
        options: Options,
        slots: Vec<Arc<Slot>>,
    ) -> Result<Self> {
        let plan = Plan::new(device, &file, &tree, &slots, &options.skip_constants)?;
        let technique = Technique(0);
        Ok(Self { file, tree, options, slots, plan, technique, begun: false, pass: None, saved: None, recording: None })
    }

    /// Lets go of saved state and of textures in the default pool, so that the device can be reset.
    #[doc(alias = "OnLostDevice")]
    pub fn on_lost_device(&mut self) {
        self.saved = None;
        self.plan.techniques.iter_mut().for_each(|technique| technique.blocks.clear());
        self.slots.iter().for_each(|slot| slot.drop_default_pool_texture());
    }

    /// Every shader that could be made.
    #[doc(hidden)]
    pub fn shaders(&self) -> impl Iterator<Item = &Shader> {
        self.plan.programs.iter().flat_map(|program| &program.shader)
    }
}

impl std::fmt::Debug for Effect {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let techniques: Vec<_> = self.file.techniques.iter().map(|technique| &technique.name).collect();
        f.debug_struct("Effect").field("techniques", &techniques).finish_non_exhaustive()
    }
}

fn damaged(cause: impl std::fmt::Display) -> Error {
    Error::new(HResult::E_FAIL, format!("bad effect: {cause}"))
}
