//! `ID3DXMesh`: indexed triangles in subsets, and the shapes that D3DX makes.

mod adjacency;
mod bytes;
mod optimize;
mod options;
mod order;
mod shapes;
mod surface;
mod teapot;

use d3d_wgpu::d3d9::*;
use d3d_wgpu::{Error, Result};
use glam::Vec3;
pub use optimize::Remap;
pub use options::{MeshOptions, Optimization};
pub use shapes::*;
pub use teapot::create_teapot;

use self::bytes::Bytes;
use crate::error::{D3DXERR_INVALIDMESH, invalid, require};
use crate::vertex::{self, element};

/// In place of a face or a vertex: there is none.
#[doc(alias = "UNUSED32")]
pub const UNUSED: u32 = u32::MAX;

/// For each edge of a face, from the one after its first corner on: the face on the other side, or [`UNUSED`].
pub type Neighbours = [u32; 3];

/// The faces of a subset that lie together, and the vertices that they use.
#[derive(Clone, Copy, Debug, PartialEq, Eq, bytemuck::Pod, bytemuck::Zeroable)]
#[doc(alias = "D3DXATTRIBUTERANGE")]
#[repr(C)]
pub struct AttributeRange {
    /// The subset.
    pub attrib_id: u32,
    /// The first face.
    pub face_start: u32,
    /// The number of faces.
    pub face_count: u32,
    /// The first vertex.
    pub vertex_start: u32,
    /// The number of vertices.
    pub vertex_count: u32,
}

/// A vertex buffer, an index buffer, and the subset of each face.
///
/// Whatever reads the faces gives `D3DXERR_INVALIDMESH` for an index beyond the vertices.
#[derive(Debug)]
#[doc(alias("ID3DXMesh", "ID3DXBaseMesh"))]
pub struct Mesh {
    options: MeshOptions,
    declaration: VertexDeclaration,
    fvf: Fvf,
    stride: u32,
    vertex_count: u32,
    vertices: VertexBuffer,
    indices: IndexBuffer,
    attributes: Box<[u32]>,
    table: Vec<AttributeRange>,
}

impl Mesh {
    /// A mesh whose buffers are yet to be filled, with every face in subset 0.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` without faces, vertices or elements; for 65,535 faces or vertices without
    /// [`MeshOptions::INDEX32`]; and for a second stream or transformed positions. Also those of making buffers.
    #[doc(alias("D3DXCreateMesh", "D3DXCreateMeshFVF"))]
    pub fn new(
        device: &DeviceHandle,
        faces: u32,
        vertices: u32,
        options: MeshOptions,
        declaration: &[VertexElement],
    ) -> Result<Self> {
        require!(!options.contains(MeshOptions::VB_SHARE), "only a clone can share a vertex buffer");
        options.check(faces.into(), vertices.into())?;
        let (declaration, fvf, stride) = declare(device, declaration)?;
        let indices = options.index_buffer(device, faces)?;
        Ok(Self {
            vertices: options.vertex_buffer(device, vertices, stride, fvf)?,
            attributes: vec![0; faces as usize].into(),
            table: Vec::new(),
            vertex_count: vertices,
            options,
            declaration,
            fvf,
            stride,
            indices,
        })
    }

    /// A copy with other options and elements. Those of the same usage are converted, and new ones are zero.
    ///
    /// # Errors
    /// Those of [`new`](Self::new), and `D3DERR_INVALIDCALL` for [`MeshOptions::VB_SHARE`] with other elements.
    #[doc(alias("CloneMesh", "CloneMeshFVF"))]
    pub fn clone_mesh(
        &self,
        device: &DeviceHandle,
        options: MeshOptions,
        declaration: &[VertexElement],
    ) -> Result<Self> {
        let own_options = options - MeshOptions::VB_SHARE;
        let mut clone = Self::new(device, self.get_num_faces(), self.vertex_count, own_options, declaration)?;
        clone.write_faces(&self.stored_faces()?)?;
        (clone.options, clone.attributes, clone.table) = (options, self.attributes.clone(), self.table.clone());
        if options.contains(MeshOptions::VB_SHARE) {
            let is_alike = clone.get_declaration() == self.get_declaration() && device == self.get_device();
            require!(is_alike, "a clone that shares the vertex buffer needs the same elements and device");
            clone.vertices = self.vertices.clone();
            return Ok(clone);
        }
        let pair = |to: &VertexElement| Some((self.element(to.usage, to.usage_index).ok()?, *to));
        let pairs: Vec<_> = clone.get_declaration().iter().filter_map(pair).collect();
        let (source, mut target) = (self.read_vertices()?, clone.vertices.lock(0, 0, LockFlags::empty())?);
        for (source, target) in source.chunks(self.stride as usize).zip(target.chunks_mut(clone.stride as usize)) {
            target.fill(0);
            pairs.iter().for_each(|(from, to)| element::convert(from, source, to, target));
        }
        Ok(clone)
    }

    /// Binds the buffers and the declaration, and draws the faces of a subset.
    ///
    /// # Errors
    /// Those of a draw.
    #[doc(alias = "DrawSubset")]
    pub fn draw_subset(&self, device: &mut Device, attribute: u32) -> Result<()> {
        device.set_vertex_declaration(Some(&self.declaration));
        device.set_stream_source(0, Some(&self.vertices), 0, self.stride)?;
        device.set_indices(Some(&self.indices));
        let mut draw = |range: AttributeRange| {
            if range.attrib_id != attribute || range.face_count == 0 {
                return Ok(());
            }
            let AttributeRange { vertex_start, vertex_count, face_count, .. } = range;
            let start = range.face_start.saturating_mul(3);
            device.draw_indexed_primitive(PrimitiveType::TriangleList, 0, vertex_start, vertex_count, start, face_count)
        };
        if self.table.is_empty() {
            runs(&self.attributes, self.vertex_count).try_for_each(draw)
        } else {
            self.table.iter().try_for_each(|range| draw(*range))
        }
    }

    /// Gives the elements other meanings, and leaves the bytes as they are.
    ///
    /// # Errors
    /// `D3DERR_INVALIDCALL` if a vertex would have another size, and for what [`new`](Self::new) refuses.
    #[doc(alias = "UpdateSemantics")]
    pub fn update_semantics(&mut self, declaration: &[VertexElement]) -> Result<()> {
        let (declaration, _, stride) = declare(self.get_device(), declaration)?;
        require!(stride == self.stride, "a vertex would have {stride} bytes, and has {}", self.stride);
        self.declaration = declaration;
        Ok(())
    }

    /// The device that made it.
    pub fn get_device(&self) -> &DeviceHandle {
        self.vertices.get_device()
    }

    /// The options that it was made with.
    pub fn get_options(&self) -> MeshOptions {
        self.options
    }

    /// The number of faces.
    pub fn get_num_faces(&self) -> u32 {
        self.attributes.len() as u32
    }

    /// The number of vertices.
    pub fn get_num_vertices(&self) -> u32 {
        self.vertex_count
    }

    /// The bytes in a vertex.
    pub fn get_num_bytes_per_vertex(&self) -> u32 {
        self.stride
    }

    /// The format of the elements that it was made with; empty if they have none.
    pub fn get_fvf(&self) -> Fvf {
        self.fvf
    }

    /// The elements, without an end marker.
    pub fn get_declaration(&self) -> &[VertexElement] {
        vertex::before_end(self.declaration.get_declaration())
    }

    /// The vertices.
    #[doc(alias = "LockVertexBuffer")]
    pub fn get_vertex_buffer(&self) -> &VertexBuffer {
        &self.vertices
    }

    /// The indices, three for each face.
    #[doc(alias = "LockIndexBuffer")]
    pub fn get_index_buffer(&self) -> &IndexBuffer {
        &self.indices
    }

    /// The subset of each face.
    pub fn attributes(&self) -> &[u32] {
        &self.attributes
    }

    /// The subset of each face, to change. This forgets the attribute table.
    #[doc(alias = "LockAttributeBuffer")]
    pub fn attributes_mut(&mut self) -> &mut [u32] {
        self.table.clear();
        &mut self.attributes
    }

    /// Where the subsets lie. It is empty until the faces are sorted, or one is set.
    pub fn get_attribute_table(&self) -> &[AttributeRange] {
        &self.table
    }

    /// Says where the subsets lie.
    pub fn set_attribute_table(&mut self, table: &[AttributeRange]) {
        self.table = table.to_vec();
    }

    fn element(&self, usage: DeclUsage, index: u8) -> Result<VertexElement> {
        let found =
            self.get_declaration().iter().find(|element| (element.usage, element.usage_index) == (usage, index));
        found.copied().ok_or_else(|| invalid!("the mesh's vertices have no {usage:?}"))
    }

    fn read_vertices(&self) -> Result<Vec<u8>> {
        self.vertices
            .with_lock(LockFlags::READONLY, |bytes| bytes[..(self.vertex_count * self.stride) as usize].to_vec())
    }

    fn positions(&self) -> Result<Vec<Vec3>> {
        let (position, bytes) = (self.element(DeclUsage::Position, 0)?, self.read_vertices()?);
        Ok(bytes.chunks(self.stride as usize).map(|vertex| element::read(&position, vertex).truncate()).collect())
    }

    /// The faces as they are, which may be yet to be filled.
    fn stored_faces(&self) -> Result<Vec<[u32; 3]>> {
        let bytes = self.indices.with_lock(LockFlags::READONLY, |bytes| bytes.to_vec())?;
        Ok(if self.options.contains(MeshOptions::INDEX32) {
            bytemuck::pod_collect_to_vec(&bytes)
        } else {
            bytemuck::pod_collect_to_vec::<u8, [u16; 3]>(&bytes).into_iter().map(|face| face.map(u32::from)).collect()
        })
    }

    fn faces(&self) -> Result<Vec<[u32; 3]>> {
        let (faces, count) = (self.stored_faces()?, self.vertex_count);
        match faces.as_flattened().iter().find(|index| **index >= count) {
            Some(index) => Err(Error::new(D3DXERR_INVALIDMESH, format!("index {index} is beyond {count} vertices"))),
            None => Ok(faces),
        }
    }

    fn write_faces(&self, faces: &[[u32; 3]]) -> Result<()> {
        if self.options.contains(MeshOptions::INDEX32) {
            return self.indices.write(|bytes| bytes.copy_from_slice(bytemuck::cast_slice(faces)));
        }
        let short: Vec<_> = faces.as_flattened().iter().map(|index| *index as u16).collect();
        self.indices.write(|bytes| bytes.copy_from_slice(bytemuck::cast_slice(&short)))
    }
}

/// The device's declaration of a mesh's elements, their format, and the bytes in a vertex.
fn declare(device: &DeviceHandle, declaration: &[VertexElement]) -> Result<(VertexDeclaration, Fvf, u32)> {
    let elements = vertex::before_end(declaration);
    require!(!elements.is_empty(), "a mesh's vertices need an element");
    for element in elements {
        require!(element.stream == 0, "a mesh has only stream 0: {element:?}");
        require!(element.usage != DeclUsage::PositionT, "a mesh cannot have transformed positions");
    }
    let fvf = vertex::fvf_from_declarator(elements).unwrap_or(Fvf::empty());
    Ok((device.create_vertex_declaration(elements)?, fvf, vertex::get_decl_vertex_size(elements, 0)))
}

/// Each run of faces of one subset, as if it used every vertex.
fn runs(attributes: &[u32], vertex_count: u32) -> impl Iterator<Item = AttributeRange> {
    attributes.chunk_by(u32::eq).scan(0, move |next, run| {
        let (face_start, face_count) = (*next, run.len() as u32);
        *next += face_count;
        Some(AttributeRange { attrib_id: run[0], face_start, face_count, vertex_start: 0, vertex_count })
    })
}
