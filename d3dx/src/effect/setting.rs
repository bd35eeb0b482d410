//! One state of a pass or a sampler, with its value in the form that the device takes.

use std::sync::Arc;

use d3d_shader_translate::effect::{State, Target};
use d3d_shader_translate::reflection::{Base, Stage};
use d3d_wgpu::Result;
use d3d_wgpu::d3d9::{Fvf, Transform};

use super::StateManager;
use super::manager::set_registers;
use super::program::{Computation, Input, to_word};
use super::set::{pack_color, unpack_color};
use super::values::Slot;

#[derive(Clone)]
pub(super) struct Setting {
    pub target: Target,
    pub index: u32,
    is_float: bool,
    /// The first word of the value, which is all that most states have.
    word: u32,
    pub words: Vec<u32>,
    source: Source,
}

#[derive(Clone)]
pub(super) enum Source {
    Fixed,
    Texture {
        slot: Arc<Slot>,
        element: u32,
        seen: usize,
    },
    /// With the type of the results.
    Expression(Box<Computation>, Base),
    Parameter(Input, Base),
}

/// A number of an operand: its register, its component and its bits.
pub(super) type Number = (u32, u8, u32);

impl Setting {
    pub fn new(state: &State, index: u32, source: Source) -> Self {
        let mut setting =
            Self { target: state.target, index, is_float: state.is_float, word: 0, words: Vec::new(), source };
        setting.refresh();
        setting
    }

    /// Works the value out again if it is stale, and says whether it was.
    #[inline]
    pub fn refresh(&mut self) -> bool {
        let (numbers, base): (smallvec::SmallVec<Number, 16>, _) = match &mut self.source {
            Source::Fixed => return false,
            Source::Texture { slot, seen, .. } => return slot.has_changed(seen),
            Source::Expression(computation, base) => {
                if !computation.refresh() {
                    return false;
                }
                let word = |output| to_word(computation.workspace.output(output), *base);
                (computation.code.outputs().iter().map(|at| (at.register, at.component, word(at))).collect(), *base)
            }
            Source::Parameter(Input { slot, seen, placements }, base) => {
                if !slot.has_changed(seen) {
                    return false;
                }
                (placements.iter().map(|at| (at.register, at.component, slot.number(at.number))).collect(), *base)
            }
        };
        self.encode(&numbers, base);
        true
    }

    pub fn encode(&mut self, numbers: &[Number], base: Base) {
        let to = if self.is_float { Base::Float } else { Base::Int };
        let number = |at: usize, to| numbers.get(at).map_or(0, |&(.., word)| base.convert(word, to));
        self.words.clear();
        match self.target {
            Target::Transform(_) => {
                self.words.resize(16, 0);
                for &(column, row, word) in numbers.iter().filter(|(column, ..)| *column < 4) {
                    self.words[4 * usize::from(row) + column as usize] = base.convert(word, to);
                }
            }
            Target::Constants(_, set) if set.base() == Base::Bool => {
                self.words.extend((0..numbers.len()).flat_map(|at| [number(at, Base::Bool), 0, 0, 0]));
            }
            Target::Constants(..) => {
                self.words
                    .resize(4 * numbers.iter().map(|(register, ..)| *register as usize + 1).max().unwrap_or(0), 0);
                for &(register, component, word) in numbers {
                    self.words[4 * register as usize + usize::from(component)] = base.convert(word, to);
                }
            }
            Target::Material { count: 4, .. } | Target::Light { count: 4, .. }
                if base == Base::Int && numbers.len() == 1 =>
            {
                self.words.extend(unpack_color(number(0, base)).map(f32::to_bits));
            }
            Target::Material { count, .. } | Target::Light { count, .. } => {
                self.words.extend((0..count.into()).map(|at| number(at, to)));
            }
            _ if !self.is_float && numbers.len() >= 3 => {
                self.word = pack_color(std::array::from_fn(|at| f32::from_bits(number(at, Base::Float))), 0.5);
            }
            _ => self.word = number(0, to),
        }
    }

    /// Sets the state. The material and the lights are set whole, by the pass.
    #[inline]
    pub fn send(&self, device: &mut impl StateManager) -> Result<()> {
        let &Self { index, word, .. } = self;
        match self.target {
            Target::Render(state) => device.set_render_state_raw(state, word),
            Target::Sampler(state) => device.set_sampler_state_raw(index, state, word),
            Target::TextureStage(state) => device.set_texture_stage_state_raw(index, state, word),
            Target::Texture => match &self.source {
                Source::Texture { slot, element, .. } => device.set_texture(index, slot.texture(*element).as_ref()),
                _ => device.set_texture(index, None),
            },
            Target::Transform(first) => {
                let matrix = bytemuck::pod_read_unaligned(bytemuck::cast_slice(&self.words));
                device.set_transform(Transform(first.wrapping_add(index)), &matrix)
            }
            Target::Constants(stage, set) => set_registers(device, stage, set, index, self.words.as_chunks().0),
            Target::LightEnable => device.light_enable(index, word != 0),
            Target::NPatchMode => device.set_n_patch_mode(f32::from_bits(word)),
            Target::Fvf => device.set_fvf(bytemuck::cast::<u32, Fvf>(word)),
            Target::Shader(Stage::Vertex) => device.set_vertex_shader(None),
            Target::Shader(_) => device.set_pixel_shader(None),
            Target::Material { .. } | Target::Light { .. } | Target::WholeSampler => Ok(()),
        }
    }
}
