/* A spinning triangle in an SDL window, on Direct3D 9.
 *
 *     cargo xtask native
 *     export PKG_CONFIG_PATH=target/native/lib/pkgconfig
 *     cc capi/examples/triangle.c -o triangle $(pkg-config --cflags --libs d3d-wgpu sdl2) -lm
 */
#include <SDL.h>
#include <d3d9.h>
#include <math.h>
#include <stdio.h>

struct vertex {
    float x, y, z;
    D3DCOLOR colour;
};

static const struct vertex triangle[] = {
    {0.0f, 0.8f, 0.5f, 0xFFFF0000},
    {0.7f, -0.4f, 0.5f, 0xFF00FF00},
    {-0.7f, -0.4f, 0.5f, 0xFF0000FF},
};

static HRESULT draw(IDirect3DDevice9 *device, float angle) {
    D3DMATRIX world = {.m = {{cosf(angle), sinf(angle)}, {-sinf(angle), cosf(angle)}, {0, 0, 1}, {0, 0, 0, 1}}};

    IDirect3DDevice9_Clear(device, 0, NULL, D3DCLEAR_TARGET, D3DCOLOR_XRGB(0x20, 0x30, 0x40), 1.0f, 0);
    IDirect3DDevice9_BeginScene(device);
    IDirect3DDevice9_SetRenderState(device, D3DRS_LIGHTING, FALSE);
    IDirect3DDevice9_SetTransform(device, D3DTS_WORLD, &world);
    IDirect3DDevice9_SetFVF(device, D3DFVF_XYZ | D3DFVF_DIFFUSE);
    IDirect3DDevice9_DrawPrimitiveUP(device, D3DPT_TRIANGLELIST, 1, triangle, sizeof *triangle);
    IDirect3DDevice9_EndScene(device);
    return IDirect3DDevice9_Present(device, NULL, NULL, NULL, NULL);
}

int main(void) {
    SDL_Window *window = NULL;
    if (SDL_Init(SDL_INIT_VIDEO) == 0)
        window = SDL_CreateWindow("d3d-wgpu", SDL_WINDOWPOS_CENTERED, SDL_WINDOWPOS_CENTERED, 480, 480, 0);
    if (!window) {
        fprintf(stderr, "no window: %s\n", SDL_GetError());
        return 1;
    }

    IDirect3D9 *direct3d = Direct3DCreate9(D3D_SDK_VERSION);
    IDirect3DDevice9 *device = NULL;
    D3DPRESENT_PARAMETERS present = {.Windowed = TRUE, .SwapEffect = D3DSWAPEFFECT_DISCARD};
    if (!direct3d || FAILED(IDirect3D9_CreateDevice(direct3d, D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL, (HWND)window,
                                                    D3DCREATE_HARDWARE_VERTEXPROCESSING, &present, &device))) {
        fprintf(stderr, "no device; D3D_WGPU_LOG=info tells why\n");
        return 1;
    }

    HRESULT result = D3D_OK;
    for (BOOL running = TRUE; running && SUCCEEDED(result);) {
        for (SDL_Event event; SDL_PollEvent(&event);)
            running &= event.type != SDL_QUIT;
        result = draw(device, SDL_GetTicks() / 1000.0f);
    }

    IDirect3DDevice9_Release(device);
    IDirect3D9_Release(direct3d);
    SDL_DestroyWindow(window);
    SDL_Quit();
    return FAILED(result);
}
