//! Reaches the bytes of a buffer that the program may have locked. Code that picks does so while it calls
//! `D3DXIntersect`.

use d3d_wgpu::Result;
use d3d_wgpu::d3d9::{BufferLock, IndexBuffer, LockFlags, VertexBuffer};

/// How deeply the program's locks may nest.
const MOST_LOCKS: u32 = 256;

pub(super) trait Bytes {
    /// A guard excludes raw locks, so those are set aside while `body` runs. Their pointers stay valid.
    fn with_lock<R>(&self, flags: LockFlags, body: impl FnOnce(BufferLock) -> R) -> Result<R>;

    fn write(&self, body: impl FnOnce(&mut [u8])) -> Result<()> {
        self.with_lock(LockFlags::empty(), |mut bytes| body(&mut bytes))
    }
}

macro_rules! buffers {
    ($($type:ty),*) => {$(
        impl Bytes for $type {
            fn with_lock<R>(&self, flags: LockFlags, body: impl FnOnce(BufferLock) -> R) -> Result<R> {
                let (mut guard, mut set_aside) = (self.lock(0, 0, flags), 0);
                while guard.is_err() && set_aside < MOST_LOCKS && self.unlock().is_ok() {
                    set_aside += 1;
                    guard = self.lock(0, 0, flags);
                }
                let result = guard.map(body);
                (0..set_aside).try_for_each(|_| self.lock_raw(0, 0, LockFlags::empty()).map(drop)).and(result)
            }
        }
    )*};
}
buffers!(VertexBuffer, IndexBuffer);
