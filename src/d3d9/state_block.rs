//! State blocks: lists of settings that can be refreshed from a device and applied to it.

use std::sync::Arc;

use parking_lot::Mutex;

use super::error::{invalid, require};
use super::state::{Bank, MAX_CLIP_PLANES, MAX_STAGES, MAX_STREAMS, Register, Row, State, UNITS, default_light};
use super::types::objects;
use super::*;
use crate::{Result, UserData};

/// Saved state. It keeps the objects in it alive.
#[derive(Clone)]
#[doc(alias = "IDirect3DStateBlock9")]
pub struct StateBlock(Arc<Block>);

struct Block {
    entries: Mutex<Vec<Entry>>,
    /// On Windows, a capture leaves the stream offsets of a block that was not recorded as they are.
    keeps_offsets: bool,
    device: DeviceHandle,
    user_data: UserData,
}

/// One valid setting. Numbers of states, units, stages and slots come before the value.
pub(crate) enum Entry {
    Render(u8, u32),
    Sampler(u8, u8, u32),
    Stage(u8, u8, u32),
    Texture(u8, Option<BaseTexture>),
    Transform(Transform, Matrix),
    Material(Material),
    Light(u32, Light),
    LightEnable(u32, bool),
    ClipPlane(u8, [f32; 4]),
    Viewport(Viewport),
    Scissor(Rect),
    Declaration(Option<VertexDeclaration>),
    Stream(u8, StreamSource),
    Frequency(u8, u32),
    Indices(Option<IndexBuffer>),
    VertexShader(Option<VertexShader>),
    PixelShader(Option<PixelShader>),
    Constants(Bank, u32, Box<[Register]>),
    Palette(u32),
    NPatch(f32),
}

objects!(StateBlock);

impl Entry {
    fn capture(&mut self, state: &State, keeps_offsets: bool) {
        let at = |number: &u8| usize::from(*number);
        match self {
            Self::Render(number, value) => *value = state.render[at(number)],
            Self::Sampler(unit, number, value) => *value = state.samplers[at(unit)][at(number)],
            Self::Stage(stage, number, value) => *value = state.stages[at(stage)][at(number)],
            Self::Texture(unit, texture) => texture.clone_from(&state.textures[at(unit)]),
            Self::Transform(transform, matrix) => *matrix = *state.transform(*transform),
            Self::Material(material) => *material = state.material,
            Self::Light(index, light) => *light = state.lights.get(index).copied().unwrap_or_else(default_light),
            Self::LightEnable(index, enabled) => *enabled = state.enabled_lights.contains(index),
            Self::ClipPlane(index, plane) => *plane = state.clip_planes[at(index)],
            Self::Viewport(viewport) => *viewport = state.viewport,
            Self::Scissor(rect) => *rect = state.scissor,
            Self::Declaration(declaration) => declaration.clone_from(&state.declaration),
            Self::Stream(slot, source) => {
                let now = state.stream_source(at(slot));
                *source = StreamSource { offset: if keeps_offsets { source.offset } else { now.offset }, ..now };
            }
            Self::Frequency(slot, setting) => *setting = state.frequencies[at(slot)],
            Self::Indices(indices) => *indices = state.index_buffer(),
            Self::VertexShader(shader) => shader.clone_from(&state.vertex_shader),
            Self::PixelShader(shader) => shader.clone_from(&state.pixel_shader),
            Self::Constants(bank, start, values) => {
                let count = values.len();
                values.copy_from_slice(&state.constants[*bank as usize].values[*start as usize..][..count]);
            }
            Self::Palette(palette) => *palette = state.palette,
            Self::NPatch(segments) => *segments = state.n_patch_segments,
        }
    }

    fn apply(&self, device: &mut Device) -> Result<()> {
        match *self {
            Self::Render(number, value) => device.store_render_state(number, value),
            Self::Sampler(unit, number, value) => device.store_sampler_state(unit.into(), number.into(), value),
            Self::Stage(stage, number, value) => device.set_texture_stage_state_raw(stage.into(), number.into(), value),
            Self::Texture(unit, ref texture) => device.store_texture(unit.into(), texture.as_ref()),
            Self::Transform(transform, ref matrix) => device.set_transform(transform, matrix),
            Self::Material(ref material) => device.set_material(material),
            Self::Light(index, ref light) => device.store_light(index, light),
            Self::LightEnable(index, enabled) => device.light_enable(index, enabled),
            Self::ClipPlane(index, plane) => device.set_clip_plane(index.into(), plane),
            Self::Viewport(ref viewport) => device.set_viewport(viewport),
            Self::Scissor(rect) => device.set_scissor_rect(rect),
            // A block with no declaration leaves the device's alone.
            Self::Declaration(None) => {}
            Self::Declaration(ref declaration) => device.set_vertex_declaration(declaration.as_ref()),
            Self::Stream(slot, StreamSource { ref buffer, offset, stride }) => {
                device.store_stream(slot.into(), buffer.as_ref(), offset, stride);
            }
            Self::Frequency(slot, setting) => device.store_frequency(slot.into(), setting),
            Self::Indices(ref indices) => device.set_indices(indices.as_ref()),
            Self::VertexShader(ref shader) => device.set_vertex_shader(shader.as_ref()),
            Self::PixelShader(ref shader) => device.set_pixel_shader(shader.as_ref()),
            Self::Constants(bank, start, ref values) => device.set_constants(bank, start, values)?,
            Self::Palette(palette) => device.state.palette = palette,
            Self::NPatch(segments) => device.set_n_patch_mode(segments),
        }
        Ok(())
    }
}

/// The settings of a kind of block, with values yet to be captured.
fn entries(state: &State, vertex: bool, pixel: bool) -> Vec<Entry> {
    let numbers = |rows: &'static [Row]| {
        let held = rows.iter().filter(move |row| row.vertex && vertex || row.pixel && pixel || vertex && pixel);
        held.map(|row| row.number as u8)
    };
    let mut entries: Vec<_> = numbers(RenderState::ROWS).map(|number| Entry::Render(number, 0)).collect();
    for unit in 0..UNITS as u8 {
        entries.extend(numbers(SamplerState::ROWS).map(|number| Entry::Sampler(unit, number, 0)));
    }
    for stage in 0..MAX_STAGES as u8 {
        entries.extend(numbers(StageState::ROWS).map(|number| Entry::Stage(stage, number, 0)));
    }
    let banks = Bank::ALL.into_iter().filter(|bank| if bank.is_vertex() { vertex } else { pixel });
    entries.extend(banks.map(|bank| Entry::Constants(bank, 0, state.constants[bank as usize].values.clone())));
    if pixel {
        entries.push(Entry::PixelShader(None));
    }
    if vertex {
        entries.extend([Entry::VertexShader(None), Entry::Declaration(None), Entry::NPatch(0.0)]);
        entries.extend((0..MAX_STREAMS as u8).map(|slot| Entry::Frequency(slot, 1)));
        let lights = state.lights.iter();
        entries.extend(
            lights.flat_map(|(index, light)| [Entry::Light(*index, *light), Entry::LightEnable(*index, false)]),
        );
    }
    if vertex && pixel {
        entries.extend([
            Entry::Material(state.material),
            Entry::Viewport(state.viewport),
            Entry::Scissor(state.scissor),
        ]);
        entries.extend([Entry::Indices(None), Entry::Palette(0)]);
        entries.extend((0..UNITS as u8).map(|unit| Entry::Texture(unit, None)));
        entries.extend((0..MAX_STREAMS as u8).map(|slot| Entry::Stream(slot, StreamSource::default())));
        entries.extend((0..MAX_CLIP_PLANES as u8).map(|index| Entry::ClipPlane(index, [0.0; 4])));
        let transforms = (2..=3).chain(16..=23).chain(256..=511);
        entries.extend(transforms.map(|number| Entry::Transform(Transform(number), Matrix::default())));
    }
    entries
}

impl Device {
    /// Saves all state, or the vertex or pixel part of it. Targets are no part of it.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for an unknown type, and while a block is being recorded.
    #[doc(alias = "CreateStateBlock")]
    pub fn create_state_block(&self, block_type: StateBlockType) -> Result<StateBlock> {
        self.require_not_recording()?;
        require!((1..=3).contains(&block_type.0), "{block_type:?} is not a type of state block");
        let [vertex, pixel] =
            [StateBlockType::PixelState, StateBlockType::VertexState].map(|other| block_type != other);
        let mut entries = entries(&self.state, vertex, pixel);
        entries.iter_mut().for_each(|entry| entry.capture(&self.state, false));
        Ok(self.block(entries, true))
    }

    /// From here to [`end_state_block`](Self::end_state_block), setters are recorded and have no effect.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` while a block is being recorded.
    #[doc(alias = "BeginStateBlock")]
    pub fn begin_state_block(&mut self) -> Result<()> {
        self.require_not_recording()?;
        self.recording = Some(Vec::new());
        Ok(())
    }

    /// The block of what was recorded.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` unless a block is being recorded.
    #[doc(alias = "EndStateBlock")]
    pub fn end_state_block(&mut self) -> Result<StateBlock> {
        let entries = self.recording.take().ok_or_else(|| invalid!("no state block has begun"))?;
        Ok(self.block(entries, false))
    }

    fn block(&self, entries: Vec<Entry>, keeps_offsets: bool) -> StateBlock {
        let (device, user_data) = (self.handle().clone(), UserData::default());
        StateBlock(Arc::new(Block { entries: Mutex::new(entries), keeps_offsets, device, user_data }))
    }

    pub(crate) fn require_not_recording(&self) -> Result<()> {
        require!(self.recording.is_none(), "a state block is being recorded");
        Ok(())
    }
}

impl StateBlock {
    /// Gives each setting in the block the device's present value.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` on another device, and while a block is being recorded.
    #[doc(alias = "Capture")]
    pub fn capture(&self, device: &Device) -> Result<()> {
        self.check(device)?;
        self.0.entries.lock().iter_mut().for_each(|entry| entry.capture(&device.state, self.0.keeps_offsets));
        Ok(())
    }

    /// Gives the device each setting in the block.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` on another device, and while a block is being recorded.
    #[doc(alias = "Apply")]
    pub fn apply(&self, device: &mut Device) -> Result<()> {
        self.check(device)?;
        self.0.entries.lock().iter().try_for_each(|entry| entry.apply(device))
    }

    fn check(&self, device: &Device) -> Result<()> {
        device.require_own(&self.0.device, "the state block")?;
        device.require_not_recording()
    }
}
