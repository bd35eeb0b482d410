//! The shaders, textures, declaration, streams and indices that draws use.

use super::Device;
use crate::Result;
use crate::d3d9::error::require;
use crate::d3d9::state::{Dirty, MAX_STAGES, MAX_STREAMS, unit_of};
use crate::d3d9::state_block::Entry;
use crate::d3d9::types::set_bits;
use crate::d3d9::*;

/// What a stream reads.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct StreamSource {
    /// The buffer.
    pub buffer: Option<VertexBuffer>,
    /// Where its first vertex starts, in bytes.
    pub offset: u32,
    /// The bytes from one vertex to the next.
    pub stride: u32,
}

const NEW_SHADER: Dirty = Dirty::SHADERS.union(Dirty::LEGACY).union(Dirty::FIXED_VERTEX).union(Dirty::FIXED_PIXEL);

/// Whether the slot changed.
#[inline]
fn bind<T: Clone + PartialEq>(slot: &mut Option<T>, object: Option<&T>) -> bool {
    let differs = slot.as_ref() != object;
    if differs {
        *slot = object.cloned();
    }
    differs
}

#[inline]
fn stream_slot(stream: u32) -> Result<usize> {
    require!((stream as usize) < MAX_STREAMS, "there is no stream {stream} among {MAX_STREAMS}");
    Ok(stream as usize)
}

impl Device {
    /// Sets the vertex shader; `None` is fixed function.
    #[doc(alias = "SetVertexShader")]
    #[inline]
    pub fn set_vertex_shader(&mut self, shader: Option<&VertexShader>) {
        if !self.records(|| Entry::VertexShader(shader.cloned())) && bind(&mut self.state.vertex_shader, shader) {
            self.link.dirty |= NEW_SHADER;
        }
    }

    /// The vertex shader.
    #[doc(alias = "GetVertexShader")]
    pub fn get_vertex_shader(&self) -> Option<VertexShader> {
        self.state.vertex_shader.clone()
    }

    /// Sets the pixel shader; `None` is fixed function.
    #[doc(alias = "SetPixelShader")]
    #[inline]
    pub fn set_pixel_shader(&mut self, shader: Option<&PixelShader>) {
        if !self.records(|| Entry::PixelShader(shader.cloned())) && bind(&mut self.state.pixel_shader, shader) {
            self.link.dirty |= NEW_SHADER;
        }
    }

    /// The pixel shader.
    #[doc(alias = "GetPixelShader")]
    pub fn get_pixel_shader(&self) -> Option<PixelShader> {
        self.state.pixel_shader.clone()
    }

    /// Sets the texture of sampler 0 to 15, or of one from [`VERTEX_TEXTURE_SAMPLER0`] on. Other samplers are ignored,
    /// as on Windows.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a texture of another device.
    #[doc(alias = "SetTexture")]
    #[inline]
    pub fn set_texture(&mut self, sampler: u32, texture: Option<&BaseTexture>) -> Result<()> {
        self.debug_texture(sampler);
        if let Some(texture) = texture {
            self.require_own(&texture.0.device, "the texture")?;
        }
        if let Some(unit) = unit_of(sampler)
            && !self.records(|| Entry::Texture(unit as u8, texture.cloned()))
        {
            self.store_texture(unit, texture);
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn store_texture(&mut self, unit: usize, texture: Option<&BaseTexture>) {
        let kind = |texture: Option<&BaseTexture>| texture.map(|texture| (texture.0.desc.kind, texture.0.desc.format));
        let slot = &mut self.state.textures[unit];
        let former = kind(slot.as_ref());
        if bind(slot, texture) {
            self.link.dirty_views |= 1 << unit;
            self.link.dirty_samplers |= self.state.extensions.fetch4 & 1 << unit;
            if unit < MAX_STAGES && former != kind(texture) {
                self.link.dirty |= Dirty::FIXED_PIXEL;
            } else if Some(unit) == unit_of(DMAP_SAMPLER) {
                self.link.dirty |= Dirty::INERT;
            }
        }
    }

    /// The texture of a sampler.
    #[doc(alias = "GetTexture")]
    pub fn get_texture(&self, sampler: u32) -> Option<BaseTexture> {
        self.state.textures[unit_of(sampler)?].clone()
    }

    /// Sets the declaration. Draws need one.
    #[doc(alias = "SetVertexDeclaration")]
    #[inline]
    pub fn set_vertex_declaration(&mut self, declaration: Option<&VertexDeclaration>) {
        let nature = |it: Option<&VertexDeclaration>| it.map(|it| (it.0.pretransformed, it.0.has_point_size));
        let former = nature(self.state.declaration.as_ref());
        if !self.records(|| Entry::Declaration(declaration.cloned())) && bind(&mut self.state.declaration, declaration)
        {
            self.link.dirty |= Dirty::DECLARATION | Dirty::FIXED_VERTEX | Dirty::FIXED_PIXEL;
            if former != nature(declaration) {
                self.link.dirty |= Dirty::SHADERS | Dirty::LEGACY | Dirty::RASTER;
            }
        }
    }

    /// The declaration, which may be one that [`set_fvf`](Self::set_fvf) made.
    #[doc(alias = "GetVertexDeclaration")]
    pub fn get_vertex_declaration(&self) -> Option<VertexDeclaration> {
        self.state.declaration.clone()
    }

    /// Sets the declaration that a flexible vertex format stands for. An empty format changes nothing.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if it stands for no valid declaration.
    #[doc(alias = "SetFVF")]
    #[inline]
    pub fn set_fvf(&mut self, fvf: Fvf) -> Result<()> {
        let found = self.fvf_declarations.binary_search_by_key(&fvf.0, |declaration| declaration.0.fvf.0);
        let at = match found {
            _ if fvf.is_empty() => return Ok(()),
            Ok(at) => at,
            Err(at) => {
                self.fvf_declarations.insert(at, VertexDeclaration::new(&self.handle, &fvf.elements(), fvf)?);
                at
            }
        };
        if self.recording.is_some() || self.state.declaration.as_ref() != Some(&self.fvf_declarations[at]) {
            let declaration = self.fvf_declarations[at].clone();
            self.set_vertex_declaration(Some(&declaration));
        }
        Ok(())
    }

    /// The flexible vertex format of the declaration; empty if it has none.
    #[doc(alias = "GetFVF")]
    pub fn get_fvf(&self) -> Fvf {
        self.state.declaration.as_ref().map_or(Fvf::empty(), |declaration| declaration.0.fvf)
    }

    /// Sets the buffer of a stream. With `None`, the offset and the stride stay as they are, and draws still read the
    /// former buffer until the scene ends, as on Windows.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a stream past 15, and for a buffer of another device.
    #[doc(alias = "SetStreamSource")]
    #[inline]
    pub fn set_stream_source(
        &mut self,
        stream: u32,
        buffer: Option<&VertexBuffer>,
        offset: u32,
        stride: u32,
    ) -> Result<()> {
        let slot = stream_slot(stream)?;
        if let Some(buffer) = buffer {
            self.require_own(&buffer.0.device, "the vertex buffer")?;
        }
        if !self.records(|| Entry::Stream(slot as u8, StreamSource { buffer: buffer.cloned(), offset, stride })) {
            self.store_stream(slot, buffer, offset, stride);
        }
        Ok(())
    }

    #[inline]
    pub(crate) fn store_stream(&mut self, slot: usize, buffer: Option<&VertexBuffer>, offset: u32, stride: u32) {
        if buffer.is_none() && self.in_scene {
            self.state.lingering_streams |= 1 << slot;
            return;
        }
        self.state.lingering_streams &= !(1 << slot);
        let source = &mut self.state.streams[slot];
        let mut changed = bind(&mut source.buffer, buffer);
        if let Some(buffer) = buffer {
            changed |= (source.offset, source.stride) != (offset, stride);
            (source.offset, source.stride) = (offset, stride);
            buffer.0.restore();
        }
        self.link.dirty_streams |= u32::from(changed) << slot;
    }

    /// What a stream reads.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a stream past 15.
    #[doc(alias = "GetStreamSource")]
    pub fn get_stream_source(&self, stream: u32) -> Result<StreamSource> {
        Ok(self.state.stream_source(stream_slot(stream)?))
    }

    /// Sets up instancing for indexed draws: [`STREAM_SOURCE_INDEXED_DATA`] with the count on stream 0, and
    /// [`STREAM_SOURCE_INSTANCE_DATA`] with a divisor on the streams that step by instance. 1 undoes both.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a stream past 15, a setting of 0 or with both flags, and instance data in stream 0.
    #[doc(alias = "SetStreamSourceFreq")]
    pub fn set_stream_source_freq(&mut self, stream: u32, setting: u32) -> Result<()> {
        let slot = stream_slot(stream)?;
        let instanced = setting & STREAM_SOURCE_INSTANCE_DATA != 0;
        require!(setting != 0, "a frequency cannot be 0");
        require!(!instanced || setting & STREAM_SOURCE_INDEXED_DATA == 0, "a stream cannot hold both kinds of data");
        require!(!instanced || slot != 0, "stream 0 cannot step by instance");
        if !self.records(|| Entry::Frequency(slot as u8, setting)) {
            self.store_frequency(slot, setting);
        }
        Ok(())
    }

    pub(crate) fn store_frequency(&mut self, slot: usize, setting: u32) {
        let former = std::mem::replace(&mut self.state.frequencies[slot], setting);
        if former != setting && (former | setting) & STREAM_SOURCE_INSTANCE_DATA != 0 {
            self.link.dirty_streams |= 1 << slot;
            let instanced = &mut self.state.instanced_streams;
            *instanced = *instanced & !(1 << slot) | u32::from(setting & STREAM_SOURCE_INSTANCE_DATA != 0) << slot;
        }
    }

    /// A stream's frequency.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` for a stream past 15.
    #[doc(alias = "GetStreamSourceFreq")]
    pub fn get_stream_source_freq(&self, stream: u32) -> Result<u32> {
        Ok(self.state.frequencies[stream_slot(stream)?])
    }

    /// Sets the index buffer. With `None`, draws still read the former one until the scene ends.
    #[doc(alias = "SetIndices")]
    #[inline]
    pub fn set_indices(&mut self, indices: Option<&IndexBuffer>) {
        if !self.records(|| Entry::Indices(indices.cloned())) {
            self.store_indices(indices);
        }
    }

    #[inline]
    fn store_indices(&mut self, indices: Option<&IndexBuffer>) {
        self.state.indices_linger = indices.is_none() && self.in_scene;
        if !self.state.indices_linger && bind(&mut self.state.indices, indices) {
            self.link.dirty_indices = true;
        }
    }

    /// Lets go of the buffers that were unbound in the scene that has just ended.
    pub(super) fn unbind_lingering(&mut self) {
        set_bits(self.state.lingering_streams).for_each(|slot| self.store_stream(slot, None, 0, 0));
        if self.state.indices_linger {
            self.store_indices(None);
        }
    }

    /// The index buffer.
    #[doc(alias = "GetIndices")]
    pub fn get_indices(&self) -> Option<IndexBuffer> {
        self.state.index_buffer()
    }
}
