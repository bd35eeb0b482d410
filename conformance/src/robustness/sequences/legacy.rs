//! The arguments and the calls that Direct3D 8 and 9 have in common.

use d3d_wgpu::d3d9::*;

use super::Arguments;
use crate::robustness::round_trips::formats;

/// Pretransformed or not, with colours, normals, point sizes and coordinates.
const FVFS: [u32; 9] = [0x42, 0x42, 0x44, 0x142, 0x144, 0x12, 0x1E2, 0x1_0242, 0x1158];

impl Arguments {
    pub fn format(&mut self) -> Format {
        if self.one_in(3) { self.note(Format::A8R8G8B8) } else { self.habit(|a| a.of(&formats())) }
    }

    pub fn depth_format(&mut self) -> Format {
        use Format as F;
        self.of(&[F::D24S8, F::D24S8, F::D16, F::D24X8, F::D16Lockable, F::Intz, F::D32FLockable, F::A8])
    }

    /// Usage, format and pool, which mostly go together.
    pub fn residence(&mut self) -> (Usage, Format, Pool) {
        let (usage, pool) = match self.one_in(8) {
            true => (self.mostly(&[0, 1, 2, 3, 8, 0x201, 0x401]), self.number(5)),
            false => self.of(&[(0, 0), (0, 1), (0, 1), (0, 2), (0, 3), (1, 0), (1, 0), (2, 0), (0x200, 0), (0x401, 0)]),
        };
        (Usage(usage), if usage == 2 { self.depth_format() } else { self.format() }, Pool(pool))
    }

    pub fn samples(&mut self) -> MultiSample {
        MultiSample(self.habit(|a| a.mostly(&[0, 0, 0, 0, 0, 1, 2, 4, 4, 16])))
    }

    pub fn rect(&mut self) -> Rect {
        let [[left, right], [top, bottom]] = [self.span(), self.span()].map(|span| span.map(u32::cast_signed));
        Rect { left, top, right, bottom }
    }

    pub fn point(&mut self) -> (i32, i32) {
        (self.index(9).cast_signed(), self.index(9).cast_signed())
    }

    pub fn area(&mut self) -> Box3d {
        let ([left, right], [top, bottom], [front, back]) = (self.span(), self.span(), self.span());
        Box3d { left, top, right, bottom, front, back }
    }

    pub fn viewport(&mut self) -> Viewport {
        let ([x, y], [width, height]) = ([0; 2].map(|_| self.index(9)), [0; 2].map(|_| self.side()));
        let [min_z, max_z] = self.maybe(Self::floats).unwrap_or([0.0, 1.0]);
        Viewport { x, y, width, height, min_z, max_z }
    }

    pub fn fvf(&mut self) -> Fvf {
        Fvf(self.mostly(&FVFS))
    }

    pub fn primitive_type(&mut self) -> PrimitiveType {
        PrimitiveType(self.mostly(&[0, 1, 2, 3, 4, 4, 4, 5, 5, 6]))
    }

    pub fn stride(&mut self) -> u32 {
        self.mostly(&[0, 6, 16, 16, 20, 24, 28, 28, 36, 4096])
    }

    /// A number of any of the kinds that states have.
    pub fn state_value(&mut self) -> u32 {
        match self.random.below(8) {
            0 => self.float().to_bits(),
            1 => self.number(30),
            2 => {
                self.mostly(&[0x104, 0x1_0000, 0x3_0001, 0x22, 0xFF, 0x100, 0x7FA0_5000, u32::from_le_bytes(*b"A2M1")])
            }
            _ => self.number(5),
        }
    }

    /// Most often one of the states that change a pipeline.
    pub fn render_state(&mut self) -> u32 {
        const KEY: [u32; 25] =
            [7, 8, 9, 14, 15, 19, 20, 22, 25, 27, 28, 35, 47, 52, 55, 137, 151, 152, 154, 156, 162, 168, 171, 174, 194];
        if self.one_in(2) { self.of(&KEY) } else { self.number(260) }
    }

    pub fn light(&mut self) -> Light {
        let light_type = LightType(self.number(4));
        let [range, falloff, attenuation0, theta, phi] = self.floats();
        let (diffuse, direction) = (self.floats(), self.floats());
        Light { light_type, diffuse, direction, range, falloff, attenuation0, theta, phi, ..Default::default() }
    }

    pub fn fill(&mut self, mut lock: ImageLock) {
        lock.rows_mut().for_each(|row| row.copy_from_slice(&self.random.bytes(row.len())));
    }

    /// A discard leaves the rest undefined, and a promise not to overwrite must be kept, so each is used fairly.
    pub fn write(
        &mut self,
        lock: impl FnOnce(u32, u32, LockFlags) -> d3d_wgpu::Result<BufferLock>,
    ) -> d3d_wgpu::Result<()> {
        let flags = self.of(&[LockFlags::empty(), LockFlags::empty(), LockFlags::DISCARD, LockFlags::NOOVERWRITE]);
        let (offset, size) = if flags == LockFlags::DISCARD { (0, 0) } else { (self.index(70), self.index(70)) };
        let mut lock = lock(offset, size, flags)?;
        if flags != LockFlags::NOOVERWRITE {
            let contents = self.contents(lock.len());
            lock.copy_from_slice(&contents);
        }
        Ok(())
    }
}

/// The calls of a world of either version: `device`, and its `textures`, `surfaces`, `vertices` and `indices`. They
/// come before those that are given.
macro_rules! calls {
    ($($own:expr),* $(,)?) => {&[
        (5, "create_texture", |w, a| {
            let (width, height, levels, (usage, format, pool)) = (a.side(), a.side(), a.index(4), a.residence());
            let texture = w.device.create_texture(width, height, levels, usage, format, pool)?;
            a.keep(&mut w.textures, texture.clone().into());
            let level = a.random.below(texture.get_level_count().min(2));
            texture.get_surface_level(level).map(|level| a.keep(&mut w.surfaces, level))
        }),
        (2, "create_cube_texture", |w, a| {
            let (edge, levels, (usage, format, pool)) = (a.side(), a.index(4), a.residence());
            let texture = w.device.create_cube_texture(edge, levels, usage, format, pool)?;
            a.keep(&mut w.textures, texture.clone().into());
            texture.get_cube_map_surface(CubeFace(a.random.below(6)), 0).map(|face| a.keep(&mut w.surfaces, face))
        }),
        (2, "create_volume_texture", |w, a| {
            let (x, y, z, levels, (usage, format, pool)) = (a.side(), a.side(), a.side(), a.index(4), a.residence());
            let texture = w.device.create_volume_texture(x, y, z, levels, usage, format, pool)?;
            if let Ok(lock) = texture.lock_box(a.index(2), a.maybe(Arguments::area), LockFlags::empty()) {
                a.fill(lock);
            }
            a.keep(&mut w.textures, texture.into());
            Ok(())
        }),
        (2, "create_vertex_buffer", |w, a| {
            let (length, usage) = (a.mostly(&[0, 1, 30, 256, 999, 8192]), Usage(a.mostly(&[0, 8, 0x208, 0x208])));
            let buffer = w.device.create_vertex_buffer(length, usage, a.fvf(), Pool(a.index(4)))?;
            a.keep(&mut w.vertices, buffer.clone());
            buffer.lock(0, 0, LockFlags::empty()).map(|mut lock| lock.copy_from_slice(&a.contents(length as usize)))
        }),
        (2, "create_index_buffer", |w, a| {
            let (length, usage) = (a.mostly(&[0, 1, 6, 64, 999]), Usage(a.mostly(&[0, 0x208])));
            let buffer = w.device.create_index_buffer(length, usage, Format(a.mostly(&[101, 102])), Pool(a.index(4)))?;
            a.keep(&mut w.indices, buffer.clone());
            buffer.lock(0, 0, LockFlags::empty()).map(|mut lock| lock.copy_from_slice(&a.contents(length as usize)))
        }),
        (3, "lock vertices", |w, a| {
            let buffer = a.object(&w.vertices);
            a.write(|offset, size, flags| buffer.lock(offset, size, flags))
        }),
        (2, "lock indices", |w, a| {
            let buffer = a.object(&w.indices);
            a.write(|offset, size, flags| buffer.lock(offset, size, flags))
        }),
        (6, "lock_rect", |w, a| {
            a.object(&w.surfaces).lock_rect(a.maybe(Arguments::rect), LockFlags::empty()).map(|lock| a.fill(lock))
        }),
        (2, "update_texture", |w, a| w.device.update_texture(&a.object(&w.textures), &a.object(&w.textures))),
        (1, "set_lod", |w, a| done(a.object(&w.textures).set_lod(a.number(4)))),
        (6, "set_texture", |w, a| w.device.set_texture(a.index(18), a.binding(&w.textures).as_ref())),
        (12, "set_render_state", |w, a| done(w.device.set_render_state_raw(a.render_state(), a.state_value()))),
        (5, "set_texture_stage_state", |w, a| {
            done(w.device.set_texture_stage_state_raw(a.index(9), a.number(34), a.state_value()))
        }),
        (1, "set_transform", |w, a| {
            let (transform, diagonal) = (Transform(a.mostly(&[2, 3, 16, 256, 257, 511, 512])), a.floats());
            done(w.device.set_transform(transform, &glam::Mat4::from_diagonal(diagonal.into()).to_cols_array_2d()))
        }),
        (1, "set_light", |w, a| w.device.set_light(a.index(10), &a.light())),
        (1, "light_enable", |w, a| done(w.device.light_enable(a.index(10), a.flag()))),
        (1, "begin_scene", |w, _| w.device.begin_scene()),
        (1, "end_scene", |w, _| w.device.end_scene()),
        (4, "clear", |w, a| {
            let (rects, flags) = (Vec::from_iter(a.maybe(Arguments::rect)), ClearFlags(a.number(8)));
            w.device.clear(&rects, flags, a.random.bits() as u32, a.float(), a.number(4))
        }),
        (4, "draw_primitive", |w, a| w.device.draw_primitive(a.primitive_type(), a.index(40), a.number(12))),
        (3, "draw_primitive_up", |w, a| {
            w.device.draw_primitive_up(a.primitive_type(), a.number(6), &a.contents(400), a.stride())
        }),
        (2, "draw_indexed_primitive_up", |w, a| {
            let (kind, least, span, count) = (a.primitive_type(), a.index(4), a.number(10), a.number(6));
            let (indices, format) = (a.contents(40), Format(a.mostly(&[101, 101, 102])));
            w.device.draw_indexed_primitive_up(kind, least, span, count, &indices, format, &a.contents(400), a.stride())
        }),
        (1, "present", |w, a| w.device.present(a.maybe(Arguments::rect), a.maybe(Arguments::rect), None)),
        $($own),*
    ]};
}
pub(super) use calls;

/// The result of a call that Direct3D never refuses.
pub fn done<T>(_: T) -> d3d_wgpu::Result<()> {
    Ok(())
}

/// The state of a Direct3D 9 device, or of the one under a Direct3D 8 device.
pub fn state(device: &Device) -> super::Snapshot {
    fn each<T: std::fmt::Debug>(name: &str, count: u32, get: impl Fn(u32) -> T) -> (String, String) {
        (name.to_owned(), format!("{:?}", Vec::from_iter((0..count).map(get))))
    }
    let desc = |surface: Surface| surface.get_desc();
    let stream = |it: StreamSource| (it.buffer.map(|buffer| buffer.get_desc()), it.offset, it.stride);
    let register = |at| {
        let (mut vertex, mut pixel) = ([[0.0; 4]], [[0.0; 4]]);
        let read = device.get_vertex_shader_constant_f(at, &mut vertex);
        (read.and(device.get_pixel_shader_constant_f(at, &mut pixel)).is_ok(), vertex, pixel)
    };
    vec![
        each("render states", 256, |state| device.get_render_state_raw(state)),
        each("stage states", 8 * 33, |at| device.get_texture_stage_state_raw(at / 33, at % 33)),
        each("sampler states", 16 * 14, |at| device.get_sampler_state_raw(at / 14, at % 14)),
        each("textures", 16, |unit| device.get_texture(unit).map(|it| (it.get_type(), it.get_level_count()))),
        each("targets", 4, |index| device.get_render_target(index).map(desc)),
        each("the depth buffer", 1, |_| device.get_depth_stencil_surface().map(desc)),
        each("streams", 16, |slot| (device.get_stream_source(slot).map(stream), device.get_stream_source_freq(slot))),
        each("the indices", 1, |_| device.get_indices().map(|buffer| buffer.get_desc())),
        each("the viewport", 1, |_| (device.get_viewport(), device.get_scissor_rect())),
        each("lights", 10, |index| (device.get_light(index), device.get_light_enable(index))),
        each("clip planes", 6, |index| device.get_clip_plane(index)),
        each("constants", 256, register),
        each("the declaration", 1, |_| device.get_vertex_declaration().map(|it| it.get_declaration().to_vec())),
        each("the vertex shader", 1, |_| device.get_vertex_shader().map(|it| it.get_function().to_vec())),
        each("the pixel shader", 1, |_| device.get_pixel_shader().map(|it| it.get_function().to_vec())),
    ]
}

/// The bytes of a lock, as text.
pub fn locked(lock: d3d_wgpu::Result<ImageLock>) -> String {
    format!("{:02X?}", lock.map(|lock| lock.rows().collect::<Vec<_>>().concat()))
}
