/* Follows its window as a game does, and prints what it finds. web/checks/emscripten.js plays the page and the user. */
#include "../check.h"

#include <d3d9.h>
#include <emscripten.h>

/* Any value is the canvas. */
#define WINDOW ((HWND)0xBAD)

EM_JS(void, choose_settings, (void), { Module.d3dWgpu = {adapter_description: "Named by the page", log: "info"}; });
EM_JS(BOOL, wants_full_screen, (void), { return Module.canvas.dataset.fullScreen == "true"; });

/* The log's level is read before `main`. */
__attribute__((constructor(100))) static void before_the_library(void) { choose_settings(); }

int main(void) {
    static const float triangle[][4] = {{0, 0, 0, 1}, {100, 0, 0, 1}, {0, 100, 0, 1}};
    D3DPRESENT_PARAMETERS present = {320, 200, D3DFMT_X8R8G8B8, .SwapEffect = D3DSWAPEFFECT_DISCARD, .Windowed = TRUE};
    D3DADAPTER_IDENTIFIER9 adapter;
    IDirect3DDevice9 *device;
    IDirect3D9 *direct3d = Direct3DCreate9(D3D_SDK_VERSION);
    DWORD flags = D3DCREATE_HARDWARE_VERTEXPROCESSING;
    if (!direct3d || FAILED(CALL(direct3d, CreateDevice, 0, D3DDEVTYPE_HAL, WINDOW, flags, &present, &device)))
        return puts("no device"), 0;
    OK(CALL(direct3d, GetAdapterIdentifier, 0, 0, &adapter));
    printf("adapter: %s\n", adapter.Description);

    for (RECT shown = {0}, client;; shown = client) {
        CHECK(GetClientRect(WINDOW, &client));
        BOOL windowed = !wants_full_screen();
        if (windowed != present.Windowed || (windowed && memcmp(&client, &shown, sizeof client))) {
            present.Windowed = windowed;
            present.BackBufferWidth = windowed ? client.right : 800;
            present.BackBufferHeight = windowed ? client.bottom : 600;
            OK(CALL(device, Reset, &present));
            printf("drawing %ux%u in %s\n", present.BackBufferWidth, present.BackBufferHeight,
                   windowed ? "a window" : "full screen");
        }
        OK(CALL(device, BeginScene));
        OK(CALL(device, SetFVF, D3DFVF_XYZRHW));
        OK(CALL(device, DrawPrimitiveUP, D3DPT_TRIANGLELIST, 1, triangle, sizeof *triangle));
        OK(CALL(device, EndScene));
        OK(CALL(device, Present, NULL, NULL, NULL, NULL));
    }
}
