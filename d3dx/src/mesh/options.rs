//! A mesh's flags, and the buffers that they ask for.

use d3d_wgpu::d3d9::{DeviceHandle, Format, Fvf, IndexBuffer, Pool, Usage, VertexBuffer};
use d3d_wgpu::{Error, HResult, Result};

use crate::error::require;

bitflags::bitflags! {
    /// The size of a mesh's indices, and the pools and usages of its buffers.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[doc(alias = "D3DXMESH")]
    pub struct MeshOptions: u32 {
        /// Indices have 32 bits.
        #[doc(alias = "D3DXMESH_32BIT")]
        const INDEX32 = 0x1;
        /// Both buffers have [`Usage::DONOTCLIP`].
        const DONOTCLIP = 0x2;
        /// Both buffers have [`Usage::POINTS`].
        const POINTS = 0x4;
        /// Both buffers have [`Usage::RTPATCHES`].
        const RTPATCHES = 0x8;
        /// Both buffers have [`Usage::NPATCHES`].
        const NPATCHES = 0x4000;
        /// The vertices are in [`Pool::SystemMem`].
        const VB_SYSTEMMEM = 0x10;
        /// The vertices are in [`Pool::Managed`].
        const VB_MANAGED = 0x20;
        /// The vertices have [`Usage::WRITEONLY`].
        const VB_WRITEONLY = 0x40;
        /// The vertices have [`Usage::DYNAMIC`].
        const VB_DYNAMIC = 0x80;
        /// The vertices have [`Usage::SOFTWAREPROCESSING`].
        const VB_SOFTWAREPROCESSING = 0x8000;
        /// The indices are in [`Pool::SystemMem`].
        const IB_SYSTEMMEM = 0x100;
        /// The indices are in [`Pool::Managed`].
        const IB_MANAGED = 0x200;
        /// The indices have [`Usage::WRITEONLY`].
        const IB_WRITEONLY = 0x400;
        /// The indices have [`Usage::DYNAMIC`].
        const IB_DYNAMIC = 0x800;
        /// The indices have [`Usage::SOFTWAREPROCESSING`].
        const IB_SOFTWAREPROCESSING = 0x1_0000;
        /// A clone has the vertex buffer of its original.
        const VB_SHARE = 0x1000;
        /// Both buffers are in [`Pool::SystemMem`].
        const SYSTEMMEM = 0x110;
        /// Both buffers are in [`Pool::Managed`].
        const MANAGED = 0x220;
    }

    /// What [`Mesh::optimize_inplace`](super::Mesh::optimize_inplace) does. Each of the first four includes those
    /// before it, but for the last two, of which it takes one.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    #[doc(alias = "D3DXMESHOPT")]
    pub struct Optimization: u32 {
        /// Drops the vertices that no face uses.
        const COMPACT = 0x0100_0000;
        /// Puts the faces and the vertices of each subset together, and makes the attribute table.
        const ATTRSORT = 0x0200_0000;
        /// Orders faces so that they reuse recent vertices.
        const VERTEXCACHE = 0x0400_0000;
        /// Orders faces so that each follows a neighbour.
        const STRIPREORDER = 0x0800_0000;
        /// Leaves the vertices as they are.
        const IGNOREVERTS = 0x1000_0000;
        /// Lets subsets share a vertex, where each would get a copy.
        const DONOTSPLIT = 0x2000_0000;
        /// Has no effect: no order depends on the device.
        const DEVICEINDEPENDENT = 0x0040_0000;
    }
}

impl MeshOptions {
    pub(super) fn check(self, faces: u64, vertices: u64) -> Result<()> {
        require!(Self::all().contains(self), "{self:?} has a flag that is not for meshes");
        let limit: u64 = if self.contains(Self::INDEX32) { u32::MAX.into() } else { u16::MAX.into() };
        require!(
            (1..limit).contains(&faces) && (1..limit).contains(&vertices),
            "{faces} faces and {vertices} vertices must each be more than 0 and fewer than {limit}"
        );
        Ok(())
    }

    pub(super) fn vertex_buffer(
        self,
        device: &DeviceHandle,
        count: u32,
        stride: u32,
        fvf: Fvf,
    ) -> Result<VertexBuffer> {
        let (usage, pool) = self.placement(
            [Self::VB_SYSTEMMEM, Self::VB_MANAGED],
            [Self::VB_WRITEONLY, Self::VB_DYNAMIC, Self::VB_SOFTWAREPROCESSING],
        );
        device.create_vertex_buffer(length(count, stride)?, usage, fvf, pool)
    }

    pub(super) fn index_buffer(self, device: &DeviceHandle, faces: u32) -> Result<IndexBuffer> {
        let (usage, pool) = self.placement(
            [Self::IB_SYSTEMMEM, Self::IB_MANAGED],
            [Self::IB_WRITEONLY, Self::IB_DYNAMIC, Self::IB_SOFTWAREPROCESSING],
        );
        let (format, size) = if self.contains(Self::INDEX32) { (Format::Index32, 4) } else { (Format::Index16, 2) };
        device.create_index_buffer(length(faces, 3 * size)?, usage, format, pool)
    }

    fn placement(self, [system, managed]: [Self; 2], [write_only, dynamic, software]: [Self; 3]) -> (Usage, Pool) {
        let usages = [
            (Self::DONOTCLIP, Usage::DONOTCLIP),
            (Self::POINTS, Usage::POINTS),
            (Self::RTPATCHES, Usage::RTPATCHES),
            (Self::NPATCHES, Usage::NPATCHES),
            (write_only, Usage::WRITEONLY),
            (dynamic, Usage::DYNAMIC),
            (software, Usage::SOFTWAREPROCESSING),
        ];
        let pool = [(system, Pool::SystemMem), (managed, Pool::Managed)].into_iter().find(|(it, _)| self.contains(*it));
        let usage = usages.into_iter().filter(|(flag, _)| self.contains(*flag)).map(|(_, usage)| usage).collect();
        (usage, pool.map_or(Pool::Default, |(_, pool)| pool))
    }
}

fn length(count: u32, size: u32) -> Result<u32> {
    let too_large = || Error::new(HResult::E_OUTOFMEMORY, format!("no buffer holds {count} times {size} bytes"));
    count.checked_mul(size).ok_or_else(too_large)
}
