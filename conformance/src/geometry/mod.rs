//! Geometry shaders and stream output.

mod assembly;
mod raster;
mod stream_output;

use bytemuck::Pod;
use d3d_wgpu::d3d10::*;

use crate::d3d10::fixture::Fixture;
use crate::prelude::*;

/// What a buffer holds where nothing was streamed to.
const UNTOUCHED: u32 = 0xdead_beef;

/// Some components of an output, for a slot.
fn entry(name: &str, semantic_index: u32, components: std::ops::Range<u8>, output_slot: u8) -> SoDeclarationEntry<'_> {
    let (start_component, component_count) = (components.start, components.len() as u8);
    SoDeclarationEntry { semantic_name: Some(name), semantic_index, start_component, component_count, output_slot }
}

impl Fixture {
    /// A buffer of so many words, to stream to and to draw from.
    fn stream_buffer(&self, words: usize) -> Result<Buffer> {
        self.buffer(BindFlags::STREAM_OUTPUT | BindFlags::VERTEX_BUFFER, &vec![UNTOUCHED; words])
    }

    fn set_geometry_shader(&mut self, bytecode: &[u8], declaration: &[SoDeclarationEntry<'_>], stride: u32) -> Result {
        let shader = self.create_geometry_shader_with_stream_output(bytecode, declaration, stride)?;
        self.gs_set_shader(Some(&shader));
        Ok(())
    }

    /// The vertices that `draw` streams to a buffer with room for `room` of them.
    async fn capture<T: Pod>(&mut self, room: usize, draw: impl FnOnce(&mut Device)) -> Result<Vec<T>> {
        let buffer = self.stream_buffer(room * size_of::<T>() / 4)?;
        self.so_set_targets(&[Some(&buffer)], &[0]);
        draw(self);
        let mut vertices: Vec<T> = self.read_buffer(&buffer).await?;
        while vertices.pop_if(|last| bytemuck::bytes_of(last).starts_with(&UNTOUCHED.to_le_bytes())).is_some() {}
        Ok(vertices)
    }
}
