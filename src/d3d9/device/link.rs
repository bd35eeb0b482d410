//! What the engine has been told, and the sending of what it has not.

use d3d_shader_translate::legacy::{self, state as slot};

use super::targets::Targets;
use super::{DeviceHandle, convert};
use crate::d3d9::fixed::FixedShaders;
use crate::d3d9::resource::Kind;
use crate::d3d9::shader::Program;
use crate::d3d9::state::{Bank, Dirty, FIRST_VERTEX_UNIT, MAX_STAGES, Register, State, UNITS};
use crate::d3d9::types::{set_bits, unpack_color};
use crate::d3d9::{RenderState as Rs, StageState};
use crate::gpu::{self, BufferDesc, BufferRole, Recorder, ShaderId, Stage};

pub(crate) struct Link {
    pub dirty: Dirty,
    /// By unit, stream and [`Bank`]. A unit or stream that draws do not read stays dirty.
    pub(super) dirty_samplers: u32,
    pub(super) dirty_views: u32,
    pub(super) dirty_streams: u32,
    pub(super) dirty_banks: u32,
    pub(super) dirty_indices: bool,
    /// The groups that matter to the present shaders: all, or all but fixed function's.
    pub(super) relevant: Dirty,
    /// The units that the present shaders read.
    pub(super) units: u32,
    /// The units that shaders of model 2 and later declare as cube maps, and as anything else.
    cube_units: u32,
    flat_units: u32,
    /// One texel of zeros, which is read in place of a texture of the wrong kind.
    zeros: gpu::Texture,
    /// By unit: the `SetLOD` of its view.
    pub(super) lods: [u32; UNITS],
    pub(super) generated: FixedShaders,
    /// The vertex and pixel shader for the next draw, and those that the engine has.
    pub(super) shaders: [Option<ShaderId>; 2],
    sent_shaders: [Option<ShaderId>; 2],
    sent_legacy: Option<gpu::Legacy>,
    banks: Vec<gpu::Buffer>,
    numbers: gpu::Buffer,
}

#[inline]
fn binding(unit: usize) -> (Stage, u8) {
    match unit.checked_sub(FIRST_VERTEX_UNIT) {
        Some(slot) => (Stage::Vertex, slot as u8),
        None => (Stage::Pixel, unit as u8),
    }
}

impl Link {
    pub(super) fn new(device: &DeviceHandle) -> Result<Self, gpu::Error> {
        let create = |registers: u32, role| {
            device.gpu().create_buffer(BufferDesc { size: registers * size_of::<Register>() as u32, role })
        };
        let banks = Bank::ALL.iter().map(|bank| {
            let is_float = matches!(bank, Bank::VertexFloat | Bank::PixelFloat);
            let role = if is_float { BufferRole::FloatConstants } else { BufferRole::Constants };
            create(bank.len(device.has_software_processing()), role)
        });
        let (banks, numbers) =
            (banks.collect::<Result<Vec<_>, _>>()?, create(slot::COUNT.into(), BufferRole::Constants)?);
        let zeros = device.gpu().create_texture(gpu::TextureDesc {
            shape: gpu::Shape::Flat,
            size: [1; 3],
            levels: 1,
            samples: 1,
            format: crate::format::Format::Rgba8Unorm,
            renderable: false,
        })?;
        let mut recorder = device.gpu().record();
        for (stage, banks) in [Stage::Vertex, Stage::Pixel].into_iter().zip(banks.chunks(3)) {
            for (slot, bank) in [legacy::FLOAT_SLOT, legacy::INT_SLOT, legacy::BOOL_SLOT].into_iter().zip(banks) {
                recorder.set_constant_buffer(stage, slot, Some(bank.id()));
            }
            recorder.set_constant_buffer(stage, legacy::STATE_SLOT, Some(numbers.id()));
        }
        drop(recorder);
        Ok(Self {
            dirty: Dirty::all(),
            dirty_samplers: 0,
            dirty_views: 0,
            dirty_streams: 0,
            dirty_banks: 0,
            dirty_indices: true,
            relevant: Dirty::all(),
            units: 0,
            cube_units: 0,
            flat_units: 0,
            zeros,
            lods: [0; UNITS],
            generated: FixedShaders::default(),
            shaders: [None; 2],
            sent_shaders: [None; 2],
            sent_legacy: None,
            banks,
            numbers,
        })
    }

    /// Notes the kinds of texture that the vertex and pixel shader declare. Model 1 takes whatever is bound.
    pub(super) fn declare_samplers(&mut self, shaders: [Option<&Program>; 2]) {
        let units = |samplers: fn(&Program) -> u32| {
            let [vertex, pixel] = shaders.map(|shader| shader.filter(|it| it.model.0 >= 2).map_or(0, samplers));
            vertex << FIRST_VERTEX_UNIT | pixel
        };
        let (cubes, flat) = (units(|it| it.cube_samplers), units(|it| it.samplers & !it.cube_samplers));
        self.dirty_views |= (self.cube_units ^ cubes) | (self.flat_units ^ flat);
        (self.cube_units, self.flat_units) = (cubes, flat);
    }

    /// A cube map under a flat sampler reads as 0, and so does the reverse.
    fn view(&self, state: &State, unit: usize) -> Option<gpu::ShaderResource> {
        let is_cube = state.textures[unit].as_ref()?.0.desc.kind == Kind::Cube;
        match if is_cube { self.flat_units } else { self.cube_units } & 1 << unit {
            0 => convert::view(state, unit, self.lods[unit]),
            _ => Some(gpu::ShaderResource::Texture(self.zeros.view())),
        }
    }

    /// Has the whole state sent again.
    pub(super) fn forget(&mut self) {
        (self.dirty, self.dirty_indices) = (Dirty::all(), true);
        (self.dirty_samplers, self.dirty_views, self.dirty_streams) = (u32::MAX, u32::MAX, u32::MAX);
        self.dirty_banks = (1 << Bank::ALL.len()) - 1;
    }

    /// Sends what the draw that follows needs, but its indices. `streams` are those that it reads from buffers.
    #[inline]
    pub(super) fn send(&mut self, recorder: &mut Recorder, state: &mut State, targets: &Targets, streams: u32) {
        if self.dirty.intersects(self.relevant) {
            self.send_groups(recorder, state, targets);
        }
        for bank in set_bits(std::mem::take(&mut self.dirty_banks)) {
            let (registers, id) = (&mut state.constants[bank], self.banks[bank].id());
            if registers.take_new() {
                recorder.zero_constants(id);
            }
            registers.take_changed(|offset, bytes| recorder.write_buffer(id, offset, bytes));
        }
        for stream in set_bits(self.dirty_streams & streams) {
            recorder.set_stream(stream as u8, convert::stream(state, stream));
        }
        self.dirty_streams &= !streams;
        if (self.dirty_views | self.dirty_samplers) & self.units != 0 {
            self.send_units(recorder, state);
        }
    }

    fn send_units(&mut self, recorder: &mut Recorder, state: &State) {
        for unit in set_bits(self.dirty_views & self.units) {
            let (stage, slot) = binding(unit);
            recorder.set_resource(stage, slot, self.view(state, unit));
        }
        for unit in set_bits(self.dirty_samplers & self.units) {
            let (stage, slot) = binding(unit);
            recorder.set_sampler(stage, slot, convert::sampler(state, unit));
        }
        self.dirty_views &= !self.units;
        self.dirty_samplers &= !self.units;
    }

    fn send_groups(&mut self, recorder: &mut Recorder, state: &State, targets: &Targets) {
        let dirty = self.dirty & self.relevant;
        self.dirty -= dirty;
        for (index, stage) in [Stage::Vertex, Stage::Pixel].into_iter().enumerate() {
            if self.sent_shaders[index] != self.shaders[index] {
                self.sent_shaders[index] = self.shaders[index];
                recorder.set_shader(stage, self.shaders[index]);
            }
        }
        if dirty.contains(Dirty::DECLARATION) {
            recorder.set_vertex_layout(state.declaration.as_ref().map(|declaration| declaration.0.layout.id()));
        }
        if !(dirty - Dirty::FIXED - Dirty::SHADERS - Dirty::DECLARATION).is_empty() {
            self.send_pipeline(recorder, state, targets, dirty);
            self.send_numbers(recorder, state, dirty);
        }
    }

    fn send_pipeline(&mut self, recorder: &mut Recorder, state: &State, targets: &Targets, dirty: Dirty) {
        if dirty.contains(Dirty::TARGETS) {
            recorder.set_targets(targets.views(state));
        }
        if dirty.contains(Dirty::BLEND) {
            recorder.set_blend(convert::blend(state, targets.multi_sample()));
        }
        if dirty.contains(Dirty::BLEND_FACTOR) {
            recorder.set_blend_constant(unpack_color(state.render(Rs::BlendFactor)));
        }
        if dirty.contains(Dirty::DEPTH_STENCIL) {
            recorder.set_depth_stencil(convert::depth_stencil(state));
        }
        if dirty.contains(Dirty::STENCIL_REFERENCE) {
            recorder.set_stencil_reference(state.render(Rs::StencilRef) as u8);
        }
        if dirty.contains(Dirty::RASTER) {
            recorder.set_raster(convert::raster(state, targets.has_depth()));
        }
        if dirty.contains(Dirty::LEGACY) {
            let legacy = convert::legacy(state, targets.multi_sample());
            if self.sent_legacy.replace(legacy) != Some(legacy) {
                recorder.set_legacy(legacy);
            }
        }
        if dirty.contains(Dirty::VIEWPORT) {
            recorder.set_viewport(0, convert::viewport(&state.viewport));
        }
        if dirty.contains(Dirty::SCISSOR) {
            recorder.set_scissor(0, convert::scissor(state));
        }
    }

    fn send_numbers(&self, recorder: &mut Recorder, state: &State, dirty: Dirty) {
        let mut write = |register: u16, values: &[[f32; 4]]| {
            let offset = u32::from(register) * size_of::<Register>() as u32;
            recorder.write_buffer(self.numbers.id(), offset, bytemuck::cast_slice(values));
        };
        if dirty.contains(Dirty::NUMBERS) {
            let [start, end, density] = [Rs::FogStart, Rs::FogEnd, Rs::FogDensity].map(|number| state.render(number));
            write(slot::ALPHA_REFERENCE, &[[f32::from(state.render(Rs::AlphaRef) as u8), 0.0, 0.0, 0.0]]);
            write(slot::FOG_COLOR, &[unpack_color(state.render(Rs::FogColor))]);
            write(slot::FOG_RANGE, &[[start, end, density, 0.0]]);
            write(slot::POINT_SIZE, &[convert::point_size(state)]);
        }
        if dirty.contains(Dirty::TEXTURE_FACTOR) {
            write(slot::TEXTURE_FACTOR, &[unpack_color(state.render(Rs::TextureFactor))]);
        }
        if dirty.contains(Dirty::CLIP_PLANES) {
            write(slot::CLIP_PLANES, &state.clip_planes);
        }
        if dirty.contains(Dirty::STAGE_NUMBERS) {
            use StageState as S;
            let stages = |each: &dyn Fn(usize) -> [f32; 4]| std::array::from_fn::<_, MAX_STAGES, _>(each);
            let matrix = [S::BumpEnvMat00, S::BumpEnvMat01, S::BumpEnvMat10, S::BumpEnvMat11];
            let luminance =
                |stage| [state.stage(stage, S::BumpEnvLScale), state.stage(stage, S::BumpEnvLOffset), 0.0, 0.0];
            write(slot::BUMP_MATRICES, &stages(&|stage| matrix.map(|entry| state.stage(stage, entry))));
            write(slot::BUMP_LUMINANCE, &stages(&luminance));
            write(slot::STAGE_CONSTANTS, &stages(&|stage| unpack_color(state.stage(stage, S::Constant))));
        }
    }
}
