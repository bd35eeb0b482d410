/* The start of each generated file of entry points. */
#include <malloc.h>
#include <stdlib.h>

/* In library.js. */
void d3d_wgpu_start_PART(void *(*)(size_t, size_t), void *(*)(void *, size_t), void (*)(void *));

/* After the C library's constructors, and before the program's. */
__attribute__((constructor(101))) static void start(void) { d3d_wgpu_start_PART(memalign, realloc, free); }

/* wasm-opt would turn a call of a constant slot that is empty at link time into a trap. */
static volatile size_t first_slot;

#define ENTRY_POINT(slot, result, name, parameters, arguments) \
    __attribute__((weak)) result name parameters { return ((result(*) parameters)(first_slot + slot))arguments; }

