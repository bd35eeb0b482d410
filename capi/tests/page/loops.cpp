// The loops that a game brings to a page: its own, loops on results, and then Emscripten's.
#include "../check.h"

#include <d3d9.h>
#include <emscripten.h>

static IDirect3DDevice9 *device;
static IDirect3DSurface9 *target, *copy;

// Counts the browser's frames, and its turns of the event loop.
EM_JS(void, start_counting, (), {
    Module.frames = Module.turns = 0;
    const frame = () => { Module.frames++; requestAnimationFrame(frame); };
    requestAnimationFrame(frame);
});
EM_JS(int, frames, (), { return Module.frames; });
EM_JS(void, expect_no_turn, (), { Module.turns = 0; queueMicrotask(() => Module.turns++); });
EM_JS(int, turns, (), { return Module.turns; });

static D3DCOLOR locked_pixel(IDirect3DSurface9 *surface, DWORD flags) {
    D3DLOCKED_RECT locked;
    while (surface->LockRect(&locked, nullptr, D3DLOCK_READONLY | flags) == D3DERR_WASSTILLDRAWING) {}
    D3DCOLOR colour = *(D3DCOLOR *)locked.pBits & 0xFFFFFF;
    OK(surface->UnlockRect());
    return colour;
}

static void clear_and_read_back(D3DCOLOR colour) {
    OK(device->Clear(0, nullptr, D3DCLEAR_TARGET, colour, 1, 0));
    OK(device->GetRenderTargetData(target, copy));
    EQUAL(locked_pixel(copy, 0), colour);
}

static void present_paces_the_games_own_loop() {
    int before = frames();
    for (int frame = 0; frame < 20; frame++)
        OK(device->Present(nullptr, nullptr, nullptr, nullptr));
    // The first need not wait, and the last returns before its frame is counted.
    CHECK(frames() - before >= 18);
}

static void loops_on_results_end() {
    IDirect3DQuery9 *query;
    IDirect3DSurface9 *lockable;
    OK(device->CreateQuery(D3DQUERYTYPE_EVENT, &query));
    OK(query->Issue(D3DISSUE_END));
    while (query->GetData(nullptr, 0, D3DGETDATA_FLUSH) == S_FALSE) {}

    OK(device->CreateRenderTarget(4, 4, D3DFMT_X8R8G8B8, D3DMULTISAMPLE_NONE, 0, TRUE, &lockable, nullptr));
    OK(device->ColorFill(lockable, nullptr, 0x123456));
    EQUAL(locked_pixel(lockable, D3DLOCK_DONOTWAIT), 0x123456);
    lockable->Release();
    query->Release();
}

static void one_poll_in_a_frame_does_not_wait() {
    IDirect3DQuery9 *queries[3];
    for (auto &query : queries) {
        OK(device->CreateQuery(D3DQUERYTYPE_EVENT, &query));
        OK(query->Issue(D3DISSUE_END));
    }
    OK(device->Present(nullptr, nullptr, nullptr, nullptr));
    expect_no_turn();
    for (auto query : queries) {
        OK(query->Issue(D3DISSUE_END));
        RETURNS(query->GetData(nullptr, 0, D3DGETDATA_FLUSH), S_FALSE);
        query->Release();
    }
    EQUAL(turns(), 0);
}

static void memory_grows_between_calls() {
    for (D3DCOLOR round = 1; round <= 3; round++) {
        static void *volatile block;
        CHECK(block = malloc(40 << 20));
        clear_and_read_back(round);
    }
}

static void exceptions_pass_through_frames_that_waited() {
#ifdef CATCHES_EXCEPTIONS
    try {
        clear_and_read_back(0xABCDEF);
        throw 7;
    } catch (int thrown) {
        EQUAL(thrown, 7);
    }
    clear_and_read_back(0xFEDCBA);
#endif
}

// Every other frame waits for the GPU, and none may begin before the last has ended.
static void main_loop(void *count) {
    static bool is_running;
    int &frame = *(int *)count;
    CHECK(!is_running);
    is_running = true;
    if (frame % 2)
        clear_and_read_back(frame);
    expect_no_turn();
    OK(device->Present(nullptr, nullptr, nullptr, nullptr));
    EQUAL(turns(), 0);
    is_running = false;
    if (++frame == 10) {
        emscripten_cancel_main_loop();
        finish();
    }
}

int main() {
    D3DPRESENT_PARAMETERS present = {};
    present.BackBufferWidth = present.BackBufferHeight = 64;
    present.Windowed = TRUE;
    present.SwapEffect = D3DSWAPEFFECT_DISCARD;
    IDirect3D9 *direct3d = Direct3DCreate9(D3D_SDK_VERSION);
    OK(direct3d->CreateDevice(0, D3DDEVTYPE_HAL, nullptr, D3DCREATE_HARDWARE_VERTEXPROCESSING, &present, &device));
    OK(device->GetRenderTarget(0, &target));
    OK(device->CreateOffscreenPlainSurface(64, 64, present.BackBufferFormat, D3DPOOL_SYSTEMMEM, &copy, nullptr));
    start_counting();

    present_paces_the_games_own_loop();
    loops_on_results_end();
    one_poll_in_a_frame_does_not_wait();
    memory_grows_between_calls();
    exceptions_pass_through_frames_that_waited();
    static int frame;
    emscripten_set_main_loop_arg(main_loop, &frame, 0, true);
}
