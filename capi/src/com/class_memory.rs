//! The memory that a class keeps for good: its vtable, and the places of objects that have been destroyed.

use std::any::TypeId;
use std::collections::{BTreeMap, VecDeque};
use std::mem::MaybeUninit;
use std::ptr::NonNull;

use parking_lot::Mutex;

use super::{Class, Entry, Object};

/// A place is used again only after this many others of its class have been given up.
const QUARANTINE: usize = 1024;

struct ClassMemory {
    vtable: *const Entry,
    vacant: VecDeque<NonNull<u8>>,
}

// SAFETY: both point to memory that is never freed, and that no thread owns.
unsafe impl Send for ClassMemory {}

static CLASSES: Mutex<BTreeMap<TypeId, ClassMemory>> = Mutex::new(BTreeMap::new());

fn with<C: Class, T>(work: impl FnOnce(&mut ClassMemory) -> T) -> T {
    let new = || ClassMemory { vtable: C::writable_vtable(), vacant: VecDeque::new() };
    work(CLASSES.lock().entry(TypeId::of::<C>()).or_insert_with(new))
}

/// The vtable that all objects of the class share.
pub(super) fn vtable<C: Class>() -> *const Entry {
    with::<C, _>(|class| class.vtable)
}

/// Room for an object. It only ever holds objects of this class, so a stale pointer finds one, alive or destroyed.
pub(super) fn allocate<C: Class>() -> NonNull<Object<C>> {
    let reused = with::<C, _>(|class| (class.vacant.len() > QUARANTINE).then(|| class.vacant.pop_front()).flatten());
    reused.map_or_else(|| NonNull::from(Box::leak(Box::new(MaybeUninit::<Object<C>>::uninit()))).cast(), NonNull::cast)
}

/// Takes back the room of an object that has been destroyed.
pub(super) fn vacate<C: Class>(place: NonNull<Object<C>>) {
    with::<C, _>(|class| class.vacant.push_back(place.cast()));
}
