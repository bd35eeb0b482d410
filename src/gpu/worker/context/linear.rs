//! Texels in buffers: the way between a texture and memory, and between formats that WebGPU cannot reinterpret.

use d3d_shader_translate::reflection::Scalar;

use super::scratch::Purpose;
use super::utility::{Arguments, Cover, Job, Parameters};
use super::{Context, Image};
use crate::format::{Encoding, Format, Number};
use crate::gpu::{Rect, Region};

/// Depth and stencil pass through buffers in this format, whatever the texture's.
const DEPTH_IN_BUFFERS: Format = Format::D32FloatS8;
/// The most texels that go through a scratch buffer at once: 32 MB of the widest format.
const MOST_TEXELS: u32 = 2 << 20;

/// An image in a buffer. Pitches are in bytes.
#[derive(Clone, Debug)]
pub(crate) struct Linear {
    pub buffer: wgpu::Buffer,
    pub format: Format,
    pub offset: u64,
    pub row_pitch: u32,
    pub slice_pitch: u32,
}

impl Linear {
    pub fn tight(buffer: wgpu::Buffer, format: Format, offset: u64, size: [u32; 3]) -> Self {
        let row_pitch = format.row_bytes(size[0]) as u32;
        Self { buffer, format, offset, row_pitch, slice_pitch: row_pitch * format.rows(size[1]) }
    }

    /// The row and slice pitch that copies to and from textures need.
    pub fn copy_pitches(format: Format, size: [u32; 3]) -> (u32, u32) {
        let row_pitch = (format.row_bytes(size[0]) as u32).next_multiple_of(wgpu::COPY_BYTES_PER_ROW_ALIGNMENT);
        (row_pitch, row_pitch * format.rows(size[1]))
    }

    fn slice(&self, z: u32) -> Self {
        Self { offset: self.offset + u64::from(z) * u64::from(self.slice_pitch), ..self.clone() }
    }

    pub(super) fn copy_info(&self) -> wgpu::TexelCopyBufferInfo<'_> {
        let (bytes_per_row, rows_per_image) = (Some(self.row_pitch), Some(self.slice_pitch / self.row_pitch));
        wgpu::TexelCopyBufferInfo {
            buffer: &self.buffer,
            layout: wgpu::TexelCopyBufferLayout { offset: self.offset, bytes_per_row, rows_per_image },
        }
    }

    fn side(&self) -> [[u32; 4]; 5] {
        let field = |channel| {
            self.format.field(channel).map_or([0; 4], |field| {
                let kinds = [Number::Unorm, Number::Snorm, Number::Uint, Number::Sint];
                let kind = kinds.iter().take_while(|kind| **kind != field.kind).count();
                [field.shift.into(), field.bits.into(), kind as u32, 0]
            })
        };
        [
            [self.offset as u32, self.row_pitch, self.slice_pitch, self.format.block().bytes],
            field(0),
            field(1),
            field(2),
            field(3),
        ]
    }
}

impl Image {
    /// The format in which [`Context::export`] and [`Context::import`] move its texels.
    pub fn linear_format(&self) -> Format {
        if self.storage.has_depth() { DEPTH_IN_BUFFERS } else { self.storage }
    }
}

/// Cuts a box into pieces that fit a scratch buffer, as offsets and sizes.
pub(crate) fn pieces([width, height, depth]: [u32; 3]) -> impl Iterator<Item = ([u32; 3], [u32; 3])> {
    // Rows are padded to 256 bytes, and cuts fall between blocks.
    let rows = (MOST_TEXELS / width.max(256) / 4 * 4).min(height).max(1);
    let slices = if rows < height { 1 } else { (MOST_TEXELS / width.max(256) / rows).clamp(1, 16) };
    (0..depth).step_by(slices as usize).flat_map(move |z| {
        (0..height)
            .step_by(rows as usize)
            .map(move |y| ([0, y, z], [width, rows.min(height - y), slices.min(depth - z)]))
    })
}

impl Context {
    /// A scratch buffer laid out for copies.
    pub fn scratch_linear(&mut self, which: usize, format: Format, size: [u32; 3]) -> Linear {
        let (row_pitch, slice_pitch) = Linear::copy_pitches(format, size);
        let buffer = self.scratch_buffer(which, u64::from(slice_pitch) * u64::from(size[2]));
        Linear { buffer, format, offset: 0, row_pitch, slice_pitch }
    }

    /// Texture to buffer. `to` is laid out for copies, in the image's linear format; for depth it is storage.
    pub fn export(&mut self, image: &Image, region: Region, to: &Linear) {
        if !image.storage.has_depth() && !self.is_gl() {
            let from = image.at(region.level, region.origin);
            return self.encoder().copy_texture_to_buffer(from, to.copy_info(), image.extent(region.size));
        }
        let ([x, y, z], [width, height, depth]) = (region.origin, region.size);
        for slice in 0..depth {
            let (source, to) = (image.attachment(region.level, z + slice), to.slice(slice));
            if image.storage.has_depth() {
                let parameters = self.place(region, &to);
                for (stencil, scalar) in [(false, Scalar::Float), (true, Scalar::Uint)] {
                    if !stencil || image.storage.has_stencil() {
                        let source = Some(self.readable_view(&source, None, stencil));
                        let arguments = Arguments {
                            parameters: parameters.clone(),
                            source,
                            scalar,
                            written: Some(&to.buffer),
                            read: None,
                        };
                        let prepared = self.prepare(Job::Export { stencil }, &arguments, None);
                        self.dispatch(&prepared, [width.div_ceil(8), height.div_ceil(8)]);
                    }
                }
            } else if image.texture.depth_or_array_layers() == 1 {
                self.encoder().copy_texture_to_buffer(
                    image.at(region.level, region.origin),
                    to.copy_info(),
                    image.extent(region.size),
                );
            } else {
                // wgpu's OpenGL backend reads back flat textures only.
                let (flat, extent) = (
                    self.scratch_like(Purpose::Copy, &source, [width, height]).image,
                    image.extent([width, height, 1]),
                );
                self.encoder().copy_texture_to_texture(
                    image.at(region.level, [x, y, z + slice]),
                    flat.at(0, [0; 3]),
                    extent,
                );
                self.encoder().copy_texture_to_buffer(flat.at(0, [0; 3]), to.copy_info(), extent);
            }
        }
    }

    /// The reverse of [`export`](Self::export).
    pub fn import(&mut self, from: &Linear, image: &Image, region: Region) {
        if !image.storage.has_depth() {
            let to = image.at(region.level, region.origin);
            return self.encoder().copy_buffer_to_texture(from.copy_info(), to, image.extent(region.size));
        }
        let [left, top, _] = region.origin.map(|coordinate| coordinate as i32);
        let rect = Rect { left, top, right: left + region.size[0] as i32, bottom: top + region.size[1] as i32 };
        for slice in 0..region.size[2] {
            let (target, from) = (image.attachment(region.level, region.origin[2] + slice), from.slice(slice));
            let arguments =
                Arguments { parameters: self.place(region, &from), read: Some(&from.buffer), ..Default::default() };
            let mut draws = vec![(self.prepare(Job::ImportDepth, &arguments, Some(&target)), Cover::default())];
            if image.format.has_stencil() {
                self.stencil_draws(Job::ImportStencil, &arguments, &target, Cover::default(), &mut draws);
            }
            self.cover(&target, rect, &draws);
        }
    }

    fn place(&mut self, region: Region, linear: &Linear) -> Option<Parameters> {
        let ([x, y, _], [width, height, _]) = (region.origin, region.size);
        self.parameters(bytemuck::bytes_of(&[x, y, width, height, linear.offset as u32 / 4, linear.row_pitch / 4]), 32)
    }

    /// Copies `size` texels between two different storage buffers, at any alignment, converting field by field.
    pub fn repack(&mut self, from: &Linear, to: &Linear, size: [u32; 3]) {
        let encodings = (from.format.info().encoding, to.format.info().encoding);
        let converts = encodings.0 != encodings.1 && matches!(encodings, (Encoding::Fields(..), Encoding::Fields(..)));
        let blocks = [size[0].div_ceil(from.format.block().width), from.format.rows(size[1]), size[2]];
        let parameters =
            [&from.side()[..], &to.side()[..], &[[blocks[0], blocks[1], blocks[2], converts.into()]]].concat();
        let parameters = self.parameters(bytemuck::cast_slice(&parameters), 16 * parameters.len());
        let arguments =
            Arguments { parameters, written: Some(&to.buffer), read: Some(&from.buffer), ..Default::default() };
        let prepared = self.prepare(Job::Repack, &arguments, None);
        let groups = (to.slice_pitch * size[2] / 4 + 2).div_ceil(64);
        self.dispatch(&prepared, [groups.min(4096), groups.div_ceil(4096)]);
    }

    /// One piece of an image, in a scratch buffer, as the application sees it.
    pub fn export_bits(&mut self, image: &Image, region: Region) -> Linear {
        let stored = self.scratch_linear(0, image.linear_format(), region.size);
        self.export(image, region, &stored);
        if image.is_exact() {
            return stored;
        }
        let seen = self.scratch_linear(1, image.format, region.size);
        self.repack(&stored, &seen, region.size);
        seen
    }

    /// Writes one piece of an image from a storage buffer that holds it as the application sees it.
    pub fn import_bits(&mut self, from: &Linear, image: &Image, region: Region) {
        let which = usize::from(self.scratch_buffer(0, 0) == from.buffer);
        let stored = self.scratch_linear(which, image.linear_format(), region.size);
        self.repack(&Linear { format: image.format, ..from.clone() }, &stored, region.size);
        self.import(&stored, image, region);
    }

    pub(super) fn copy_through_buffer(
        &mut self,
        source: &Image,
        region: Region,
        destination: &Image,
        level: u32,
        origin: [u32; 3],
    ) {
        let (from, to) = (source.format.block(), destination.format.block());
        let limit = destination.level_size(level);
        let scaled = |[x, y, z]: [u32; 3]| [x.div_ceil(from.width) * to.width, y.div_ceil(from.height) * to.height, z];
        for (offset, size) in pieces(region.size) {
            let bits = self.export_bits(source, region.piece(offset, size));
            let mut piece = Region { level, origin, size }.piece(scaled(offset), scaled(size));
            piece.size = std::array::from_fn(|axis| piece.size[axis].min(limit[axis] - piece.origin[axis]));
            if destination.is_exact() {
                self.import(&bits, destination, piece);
            } else {
                self.import_bits(&bits, destination, piece);
            }
        }
    }
}
