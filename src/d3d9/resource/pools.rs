//! What a device knows of the resources in its default and managed pools.

use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};
use std::sync::{Arc, Weak};

use parking_lot::Mutex;

use super::Images;
use super::buffer::Buffer;
use crate::d3d9::{DeviceHandle, Pool};
use crate::gpu::Adapter;

/// A software driver's textures lie in the program's address space, which has 2 GB and their other copies too.
const MANAGED_MEMORY_IN_32_BITS: u64 = 384 << 20;

pub(crate) struct Pools {
    /// For a refused reset to name.
    pub(super) default: Members,
    /// Empty without a limit.
    managed: Members,
    /// The most that the GPU's copies of managed resources may take.
    limit: Option<u64>,
    loaded_bytes: AtomicU64,
    loads: AtomicU64,
}

/// Dropped resources are forgotten when the list is full.
#[derive(Default)]
pub(super) struct Members(Mutex<Vec<WeakMember>>);

#[derive(Clone)]
enum WeakMember {
    Images(Weak<Images>),
    Buffer(Weak<Buffer>),
}

pub(super) enum Member {
    Images(Arc<Images>),
    Buffer(Arc<Buffer>),
}

/// A resource's place in its pool. Those in the default pool are counted, since they stand in the way of a reset.
pub(crate) struct Residence {
    device: DeviceHandle,
    pub(super) pool: Pool,
    priority: AtomicU32,
    /// What it adds to the pool's bytes, and the number of the load that did so.
    loaded_bytes: AtomicU64,
    load: AtomicU64,
}

impl Pools {
    pub fn new(adapter: &Adapter) -> Self {
        let is_short = cfg!(all(target_pointer_width = "32", not(target_family = "wasm"))) && adapter.is_software();
        Self {
            default: Members::default(),
            managed: Members::default(),
            limit: adapter.options().managed_memory.or(is_short.then_some(MANAGED_MEMORY_IN_32_BITS)),
            loaded_bytes: 0.into(),
            loads: 0.into(),
        }
    }

    pub(super) fn add(&self, member: Member) {
        match member.residence().pool {
            Pool::Default => self.default.add(&member),
            Pool::Managed if self.limit.is_some() => self.managed.add(&member),
            _ => {}
        }
    }

    #[inline]
    pub fn is_over_limit(&self) -> bool {
        self.limit.is_some_and(|limit| self.loaded_bytes.load(Relaxed) > limit)
    }

    /// Evicts by priority and then by age, down to three quarters of the limit so that this is seldom needed.
    /// It must not run between the loading of a draw's resources and the draw.
    #[cold]
    pub fn evict(&self) {
        let mut members = self.managed.alive();
        members.retain(|member| member.residence().loaded_bytes.load(Relaxed) > 0);
        members.sort_by_cached_key(|member| (member.residence().priority(), member.residence().load.load(Relaxed)));
        let is_crowded = || self.limit.is_some_and(|limit| self.loaded_bytes.load(Relaxed) > limit / 4 * 3);
        for member in members.iter().take_while(|_| is_crowded()) {
            match member {
                Member::Images(images) => images.evict(),
                Member::Buffer(buffer) => buffer.evict(),
            }
        }
    }
}

impl Members {
    fn add(&self, member: &Member) {
        let mut members = self.0.lock();
        if members.len() == members.capacity() {
            members.retain(|member| match member {
                WeakMember::Images(images) => images.strong_count() > 0,
                WeakMember::Buffer(buffer) => buffer.strong_count() > 0,
            });
            let alive = members.len();
            members.reserve(alive);
        }
        members.push(match member {
            Member::Images(images) => WeakMember::Images(Arc::downgrade(images)),
            Member::Buffer(buffer) => WeakMember::Buffer(Arc::downgrade(buffer)),
        });
    }

    pub fn alive(&self) -> Vec<Member> {
        let upgrade = |member: &WeakMember| match member {
            WeakMember::Images(images) => images.upgrade().map(Member::Images),
            WeakMember::Buffer(buffer) => buffer.upgrade().map(Member::Buffer),
        };
        self.0.lock().iter().filter_map(upgrade).collect()
    }
}

impl Member {
    fn residence(&self) -> &Residence {
        match self {
            Self::Images(images) => &images.residence,
            Self::Buffer(buffer) => &buffer.residence,
        }
    }
}

impl Residence {
    pub(super) fn new(device: &DeviceHandle, pool: Pool) -> Self {
        if pool == Pool::Default {
            device.0.default_resources.fetch_add(1, Relaxed);
        }
        Self { device: device.clone(), pool, priority: 0.into(), loaded_bytes: 0.into(), load: 0.into() }
    }

    pub(super) fn priority(&self) -> u32 {
        self.priority.load(Relaxed)
    }

    /// Only what can be evicted has a priority: the managed pool, or in Direct3D 9Ex the default pool.
    pub(super) fn set_priority(&self, priority: u32) -> u32 {
        let evictable = if self.device.is_ex() { Pool::Default } else { Pool::Managed };
        if self.pool == evictable { self.priority.swap(priority, Relaxed) } else { 0 }
    }

    /// Whether loading it before a draw needs it would go past the limit.
    pub(super) fn lacks_room(&self) -> bool {
        self.pool == Pool::Managed && self.device.0.pools.is_over_limit()
    }

    /// The GPU has a copy of this size.
    pub(super) fn note_loaded(&self, bytes: u64) {
        let pools = &self.device.0.pools;
        if self.pool == Pool::Managed && pools.limit.is_some() && self.loaded_bytes.swap(bytes, Relaxed) == 0 {
            pools.loaded_bytes.fetch_add(bytes, Relaxed);
            self.load.store(pools.loads.fetch_add(1, Relaxed), Relaxed);
        }
    }

    pub(super) fn note_evicted(&self) {
        self.device.0.pools.loaded_bytes.fetch_sub(self.loaded_bytes.swap(0, Relaxed), Relaxed);
    }
}

impl Drop for Residence {
    fn drop(&mut self) {
        self.note_evicted();
        if self.pool == Pool::Default {
            self.device.0.default_resources.fetch_sub(1, Relaxed);
        }
    }
}
