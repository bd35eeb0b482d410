//! The program's heap, which is ours too: both modules have one memory.

use std::alloc::{GlobalAlloc, Layout};
use std::sync::OnceLock;

/// What Emscripten's `malloc` aligns to.
const MALLOC_ALIGNMENT: usize = 8;

/// The functions of the program's C library.
struct Functions {
    memalign: unsafe extern "C" fn(alignment: usize, size: usize) -> *mut u8,
    realloc: unsafe extern "C" fn(block: *mut u8, size: usize) -> *mut u8,
    free: unsafe extern "C" fn(block: *mut u8),
}

struct Heap(OnceLock<Functions>);

#[global_allocator]
static HEAP: Heap = Heap(OnceLock::new());

/// The program's first constructor calls it, before anything else of ours runs.
#[unsafe(no_mangle)]
extern "C" fn start_library(
    memalign: unsafe extern "C" fn(usize, usize) -> *mut u8,
    realloc: unsafe extern "C" fn(*mut u8, usize) -> *mut u8,
    free: unsafe extern "C" fn(*mut u8),
) {
    if HEAP.0.set(Functions { memalign, realloc, free }).is_ok() {
        crate::runtime::page::start();
    }
}

impl Heap {
    fn functions(&self) -> &Functions {
        self.0.get().unwrap_or_else(|| std::process::abort())
    }
}

// SAFETY: the C library's blocks have the size and alignment that are asked for, and `realloc` keeps `malloc`'s.
unsafe impl GlobalAlloc for Heap {
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        // SAFETY: a layout's alignment is a power of two.
        unsafe { (self.functions().memalign)(layout.align().max(MALLOC_ALIGNMENT), layout.size()) }
    }

    unsafe fn dealloc(&self, block: *mut u8, _: Layout) {
        // SAFETY: the block came from this heap.
        unsafe { (self.functions().free)(block) }
    }

    unsafe fn realloc(&self, block: *mut u8, layout: Layout, size: usize) -> *mut u8 {
        let Functions { memalign, realloc, free } = self.functions();
        // SAFETY: the block came from this heap with this layout, and only what both blocks hold is copied.
        unsafe {
            if layout.align() <= MALLOC_ALIGNMENT {
                return realloc(block, size);
            }
            let moved = memalign(layout.align(), size);
            if !moved.is_null() {
                moved.copy_from_nonoverlapping(block, size.min(layout.size()));
                free(block);
            }
            moved
        }
    }
}
