//! The fixed vertex stage's constant buffer. Each part is worked out when it is both stale and read.

use std::ops::Range;

use d3d_shader_translate::fixed::registers::{self, light};
use d3d_shader_translate::fixed::{Blend, VertexKey};
use d3d_shader_translate::legacy::FIXED_SLOT;
use glam::{Mat4, Vec3};

use super::keys::{LIGHT_ORDER, uses_camera_space};
use crate::d3d9::state::{Dirty, IDENTITY, MAX_STAGES, State};
use crate::d3d9::types::unpack_color;
use crate::d3d9::{Light, LightType, RenderState, Transform};
use crate::gpu::{self, BufferRole, Gpu, Recorder, Stage};

bitflags::bitflags! {
    #[derive(Clone, Copy)]
    struct Parts: u8 {
        /// Not in the buffer: the product of view and projection.
        const CAMERA = 1;
        const CLIP_MATRIX = 1 << 1;
        const CAMERA_MATRICES = 1 << 2;
        const SCALARS = 1 << 3;
        const LIGHTS = 1 << 4;
        const TEXTURE_MATRICES = 1 << 5;
        const PALETTE = 1 << 6;
    }
}

/// What each change of state makes stale.
const EFFECTS: [(Dirty, Parts); 5] = [
    (Dirty::FIXED_WORLD, Parts::CLIP_MATRIX.union(Parts::CAMERA_MATRICES).union(Parts::PALETTE)),
    (Dirty::FIXED_CAMERA, Parts::CAMERA.union(Parts::CLIP_MATRIX).union(Parts::CAMERA_MATRICES).union(Parts::LIGHTS)),
    (Dirty::FIXED_TEXTURE_MATRICES, Parts::TEXTURE_MATRICES),
    (Dirty::FIXED_LIGHTS, Parts::LIGHTS),
    (Dirty::FIXED_NUMBERS, Parts::SCALARS),
];

pub(super) struct Numbers {
    /// It grows with the palette, since a draw that indexes it takes all of it.
    buffer: gpu::Buffer,
    is_bound: bool,
    registers: Vec<[f32; 4]>,
    /// The registers that the engine lacks.
    unsent: Range<u16>,
    stale: Parts,
    read: Parts,
    blend: Blend,
    view_projection: Mat4,
}

/// Direct3D's rows are glam's columns, so products read from right to left.
fn matrix(state: &State, transform: Transform) -> Mat4 {
    Mat4::from_cols_array_2d(state.transform(transform))
}

fn create_buffer(gpu: &Gpu, registers: &[[f32; 4]]) -> Result<gpu::Buffer, gpu::Error> {
    gpu.create_buffer(gpu::BufferDesc { size: size_of_val(registers) as u32, role: BufferRole::Constants })
}

impl Numbers {
    pub fn new(gpu: &Gpu) -> Result<Self, gpu::Error> {
        let registers = vec![[0.0; 4]; usize::from(registers::PALETTE) + 4 * 4];
        Ok(Self {
            buffer: create_buffer(gpu, &registers)?,
            is_bound: false,
            registers,
            unsent: 0..0,
            stale: Parts::all(),
            read: Parts::empty(),
            blend: Blend::Off,
            view_projection: Mat4::IDENTITY,
        })
    }

    #[inline]
    pub fn note(&mut self, dirty: Dirty) {
        for (cause, parts) in EFFECTS {
            if dirty.contains(cause) {
                self.stale |= parts;
            }
        }
    }

    /// Sets which parts the vertex stage reads.
    pub fn serve(&mut self, key: &VertexKey, clip_planes: bool) {
        if key.blend != self.blend {
            self.blend = key.blend;
            self.note(Dirty::FIXED_WORLD);
        }
        self.read = Parts::SCALARS;
        if !key.pretransformed {
            self.read |= Parts::CAMERA | Parts::CLIP_MATRIX;
            self.read.set(Parts::CAMERA_MATRICES, uses_camera_space(key));
            self.read.set(Parts::LIGHTS, key.lighting.is_some());
            self.read.set(Parts::TEXTURE_MATRICES, key.coordinates.iter().any(|it| it.transformed != 0));
            self.read.set(Parts::PALETTE, clip_planes || matches!(key.blend, Blend::Weights { .. }));
        }
    }

    #[inline]
    pub fn update(&mut self, gpu: &Gpu, state: &State) {
        let due = self.stale & self.read;
        self.stale -= due;
        if due.contains(Parts::CAMERA) {
            self.view_projection = matrix(state, Transform::Projection) * matrix(state, Transform::View);
        }
        // Under blending, the palette has already taken the vertex to world space.
        let blends = matches!(self.blend, Blend::Weights { .. });
        let from_model = |onwards: Mat4| if blends { onwards } else { onwards * matrix(state, Transform::World) };
        if due.contains(Parts::CLIP_MATRIX) {
            self.set_matrix(registers::WORLD_VIEW_PROJECTION, from_model(self.view_projection));
        }
        if due.contains(Parts::CAMERA_MATRICES) {
            self.set_camera_matrices(from_model(matrix(state, Transform::View)));
        }
        if due.intersects(Parts::SCALARS | Parts::LIGHTS | Parts::TEXTURE_MATRICES | Parts::PALETTE) {
            self.update_rest(gpu, state, due);
        }
    }

    fn update_rest(&mut self, gpu: &Gpu, state: &State, due: Parts) {
        if due.contains(Parts::SCALARS) {
            self.set_scalars(state);
        }
        if due.contains(Parts::LIGHTS) {
            self.set_lights(state);
        }
        if due.contains(Parts::TEXTURE_MATRICES) {
            for stage in 0..MAX_STAGES as u16 {
                let transform = Transform(Transform::Texture0.0 + u32::from(stage));
                self.set_matrix(registers::TEXTURE_MATRICES + 4 * stage, matrix(state, transform));
            }
        }
        if due.contains(Parts::PALETTE) {
            self.set_palette(state);
            if size_of_val(&*self.registers) > self.buffer.desc().size as usize
                && let Ok(buffer) = create_buffer(gpu, &self.registers)
            {
                (self.buffer, self.is_bound, self.unsent) = (buffer, false, 0..self.registers.len() as u16);
            }
        }
    }

    #[inline]
    pub fn record(&mut self, recorder: &mut Recorder) {
        if self.unsent.is_empty() {
            return;
        }
        let buffer = &self.buffer;
        if !std::mem::replace(&mut self.is_bound, true) {
            recorder.set_constant_buffer(Stage::Vertex, FIXED_SLOT, Some(buffer.id()));
        }
        let Range { start, end } = std::mem::take(&mut self.unsent);
        let bytes = bytemuck::cast_slice(&self.registers[start.into()..end.into()]);
        recorder.write_buffer(buffer.id(), 16 * u32::from(start), bytes);
    }

    #[inline]
    fn set(&mut self, first: u16, values: &[[f32; 4]]) {
        let end = first + values.len() as u16;
        self.registers[first.into()..end.into()].copy_from_slice(values);
        let unsent = if self.unsent.is_empty() { first..end } else { self.unsent.clone() };
        self.unsent = unsent.start.min(first)..unsent.end.max(end);
    }

    #[inline]
    fn set_matrix(&mut self, first: u16, matrix: Mat4) {
        self.set(first, &matrix.transpose().to_cols_array_2d());
    }

    fn set_camera_matrices(&mut self, world_view: Mat4) {
        self.set(registers::WORLD_VIEW, &world_view.transpose().to_cols_array_2d()[..3]);
        // Normals take the inverse transpose, or the matrix itself if it flattens space.
        let inverse = Some(world_view.inverse()).filter(Mat4::is_finite).unwrap_or_else(|| world_view.transpose());
        self.set(registers::NORMAL, &inverse.to_cols_array_2d()[..3]);
    }

    fn set_scalars(&mut self, state: &State) {
        let viewport = &state.viewport;
        let [x, y, width, height] = [viewport.x, viewport.y, viewport.width, viewport.height].map(|it| it as f32);
        let (across, down) = (2.0 / width.max(1.0), 2.0 / height.max(1.0));
        self.set(registers::SCREEN_SCALE, &[[across, -down, 1.0, 0.0]]);
        self.set(registers::SCREEN_OFFSET, &[[-1.0 - x * across, 1.0 + y * down, 0.0, 0.0]]);
        let [a, b, c] = [RenderState::PointScaleA, RenderState::PointScaleB, RenderState::PointScaleC];
        self.set(registers::POINT_SCALE, &[[state.render(a), state.render(b), state.render(c), height]]);
        self.set_blend_lane(0, state.render(RenderState::TweenFactor));
    }

    fn set_blend_lane(&mut self, lane: usize, value: f32) {
        let mut register = self.registers[usize::from(registers::BLEND)];
        register[lane] = value;
        self.set(registers::BLEND, &[register]);
    }

    fn set_lights(&mut self, state: &State) {
        let (view, it) = (matrix(state, Transform::View), &state.material);
        self.set(registers::AMBIENT, &[unpack_color(state.render(RenderState::Ambient))]);
        self.set(registers::MATERIAL, &[it.diffuse, it.ambient, it.specular, it.emissive, [it.power; 4]]);
        let of_kind = |kind| state.active_lights().filter(move |light| light.light_type == kind);
        for (index, light) in (0..).zip(LIGHT_ORDER.into_iter().flat_map(of_kind)) {
            self.set(registers::LIGHTS + index * light::SIZE, &light_registers(light, view));
        }
    }

    fn set_palette(&mut self, state: &State) {
        let last = match self.blend {
            // One identity stands for all those after the last matrix that is not one.
            Blend::Weights { index_scale: Some(_), .. } => {
                let is_set = |index: &u8| *state.transform(Transform::world(*index)) != IDENTITY;
                (0..=u8::MAX).rfind(is_set).map_or(0, |index| index.saturating_add(1))
            }
            Blend::Weights { count, .. } => count,
            _ => 0,
        };
        let length = usize::from(registers::PALETTE) + 4 * (usize::from(last) + 1).next_power_of_two();
        self.registers.resize(length.max(self.registers.len()), [0.0; 4]);
        for index in 0..=last {
            self.set_matrix(registers::PALETTE + 4 * u16::from(index), matrix(state, Transform::world(index)));
        }
        self.set_blend_lane(1, last.into());
    }
}

fn light_registers(light: &Light, view: Mat4) -> [[f32; 4]; light::SIZE as usize] {
    let mut registers = [[0.0; 4]; light::SIZE as usize];
    let position = (view * Vec3::from(light.position).extend(1.0)).with_w(light.range);
    let backwards = -(view * Vec3::from(light.direction).extend(0.0)).truncate().normalize_or_zero();
    let cosine = |cone: f32| if light.light_type == LightType::Spot { (cone / 2.0).cos() } else { 0.0 };
    for (field, value) in [
        (light::DIFFUSE, light.diffuse),
        (light::SPECULAR, light.specular),
        (light::AMBIENT, light.ambient),
        (light::POSITION, position.to_array()),
        (light::BACKWARDS, backwards.extend(0.0).to_array()),
        (light::ATTENUATION, [light.attenuation0, light.attenuation1, light.attenuation2, 0.0]),
        (light::CONE, [cosine(light.theta), cosine(light.phi), light.falloff, 0.0]),
    ] {
        registers[usize::from(field)] = value;
    }
    registers
}
