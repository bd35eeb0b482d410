//! Handles, which own the engine's resources.

use super::command::Task;
use super::*;

/// Owns a resource. Dropping it locks the recorder, so never drop one while holding a [`Recorder`](super::Recorder).
pub(crate) struct Handle<Desc> {
    pub(super) gpu: Gpu,
    pub(super) id: Id<Desc>,
    pub(super) desc: Desc,
    /// What it takes from the memory budget.
    pub(super) bytes: u64,
}

impl<Desc> Handle<Desc> {
    #[inline]
    pub fn id(&self) -> Id<Desc> {
        self.id
    }

    #[inline]
    pub fn desc(&self) -> &Desc {
        &self.desc
    }

    #[inline]
    pub fn gpu(&self) -> &Gpu {
        &self.gpu
    }

    /// What it takes on the GPU.
    pub fn bytes(&self) -> u64 {
        self.bytes
    }

    /// Frees the GPU's copy of a texture or buffer, whose contents are then undefined.
    pub fn evict(&self) {
        self.gpu.record().task(Task::Evict(self.id.erased()));
    }

    /// Names a texture or buffer for graphics debuggers. wgpu takes the name at the resource's first use.
    pub fn set_label(&self, label: &str) {
        self.gpu.record().task(Task::Label(self.id.erased(), label.into()));
    }
}

impl<Desc> Drop for Handle<Desc> {
    fn drop(&mut self) {
        self.gpu.destroy(self.id.erased(), self.bytes);
    }
}

pub(crate) type Texture = Handle<TextureDesc>;
pub(crate) type Buffer = Handle<BufferDesc>;
pub(crate) type Shader = Handle<ShaderDesc>;
pub(crate) type VertexLayout = Handle<VertexLayoutDesc>;
pub(crate) type StreamOutput = Handle<StreamOutputDesc>;

impl Texture {
    /// All of the texture, in its own format.
    pub fn view(&self) -> TextureView {
        TextureView::whole(self.id, &self.desc)
    }
}
