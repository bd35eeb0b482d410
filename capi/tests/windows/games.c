/* What games and their mods ask of the DLLs: ordinals, hooks, share handles, their own memory, the desktop and GDI. */
#include "../check.h"

#include <d3d10_1.h>
#include <d3d9.h>
#include <dxgi1_5.h>

enum { WIDTH = 160, HEIGHT = 120, GREEN = 0xFF00FF00, BLUE = 0xFF0000FF };

#define INVALID(call) RETURNS(call, D3DERR_INVALIDCALL)

static HWND window;

static void expect_ordinal(const char *library, const char *name, int ordinal) {
    HMODULE module = LoadLibraryA(library);
    CHECK(GetProcAddress(module, name));
    EQUAL(GetProcAddress(module, MAKEINTRESOURCEA(ordinal)), GetProcAddress(module, name));
}

static void exports_have_the_ordinals_of_windows(void) {
    expect_ordinal("d3d8.dll", "Direct3DCreate8", 5);
    expect_ordinal("d3d9.dll", "D3DPERF_BeginEvent", 27);
    expect_ordinal("d3d9.dll", "Direct3DCreate9", 37);
    expect_ordinal("d3d9.dll", "Direct3DCreate9Ex", 38);
    expect_ordinal("dxgi.dll", "CreateDXGIFactory1", 10);
    for (int shim = 16; shim <= 23; shim++) EQUAL(GetProcAddress(LoadLibraryA("d3d9.dll"), MAKEINTRESOURCEA(shim)), NULL);
}

static IDirect3DDevice9 *create_device(BOOL is_ex) {
    D3DPRESENT_PARAMETERS present = {.Windowed = TRUE, .SwapEffect = D3DSWAPEFFECT_DISCARD};
    IDirect3D9 *direct3d = is_ex ? NULL : Direct3DCreate9(D3D_SDK_VERSION);
    IDirect3DDevice9 *device;
    if (is_ex) OK(Direct3DCreate9Ex(D3D_SDK_VERSION, (IDirect3D9Ex **)&direct3d));
    OK(CALL(direct3d, CreateDevice, 0, D3DDEVTYPE_HAL, window, D3DCREATE_HARDWARE_VERTEXPROCESSING, &present, &device));
    CALL(direct3d, Release);
    return device;
}

static HRESULT WINAPI refuse_scene(IDirect3DDevice9 *device) { return E_ABORT; }

static void a_mod_can_write_to_the_vtable(IDirect3DDevice9 *device) {
    IDirect3DDevice9Vtbl *table = (IDirect3DDevice9Vtbl *)device->lpVtbl, original = *table;
    table->BeginScene = refuse_scene;
    RETURNS(CALL(device, BeginScene), E_ABORT);
    *table = original;
    OK(CALL(device, BeginScene));
    OK(CALL(device, EndScene));
}

#ifdef __i386__
static void a_mod_finds_the_vtable_by_its_signature(IDirect3DDevice9 *device) {
    /* Mods search as far as Microsoft's library once reached. */
    const BYTE *code = (BYTE *)GetModuleHandleA("d3d9.dll"), *end = code + 0x128000;
    while (code < end && (memcmp(code, "\xC7\x06", 2) || memcmp(code + 6, "\x89\x86", 2) || memcmp(code + 12, "\x89\x86", 2)))
        code++;
    CHECK(code < end && !memcmp(code + 2, &device->lpVtbl, 4));
}
#endif

static void the_front_buffer_is_the_desktop(IDirect3DDevice9 *device) {
    IDirect3DSurface9 *shot;
    D3DLOCKED_RECT locked;
    POINT corner = {0, 0};
    OK(CALL(device, CreateOffscreenPlainSurface, GetSystemMetrics(SM_CXSCREEN), GetSystemMetrics(SM_CYSCREEN),
            D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM, &shot, NULL));
    SetWindowPos(window, NULL, 300, 200, 0, 0, SWP_NOSIZE);
    ClientToScreen(window, &corner);
    OK(CALL(device, Clear, 0, NULL, D3DCLEAR_TARGET, GREEN, 0, 0));
    OK(CALL(device, Present, NULL, NULL, NULL, NULL));
    OK(CALL(device, GetFrontBufferData, 0, shot));
    OK(CALL(shot, LockRect, &locked, NULL, D3DLOCK_READONLY));
    DWORD *row = (DWORD *)((char *)locked.pBits + corner.y * locked.Pitch) + corner.x;
    CHECK(row[-1] != GREEN && row[0] == GREEN && row[WIDTH - 1] == GREEN && row[WIDTH] != GREEN);
    CALL(shot, Release);
}

static void a_refused_vertex_shader_leaves_its_slot(IDirect3DDevice9 *device) {
    static const DWORD pixel_shader[] = {D3DPS_VERSION(1, 1), D3DSIO_MOV, 0x800F0000, 0xA0E40000, D3DSIO_END};
    IDirect3DVertexShader9 *slot = (void *)device;
    INVALID(CALL(device, CreateVertexShader, pixel_shader, &slot));
    EQUAL(slot, device);
}

static void only_ex_takes_a_share_handle(IDirect3DDevice9 *device) {
    IDirect3DTexture9 *texture;
    HANDLE handle = NULL;
    RETURNS(CALL(device, CreateTexture, 4, 4, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT, &texture, &handle), E_NOTIMPL);
}

static void ex_draws_to_a_shared_target_and_reads_into_the_programs_memory(IDirect3DDevice9 *device) {
    DWORD texels[3 * 2 + 1] = {0};
    HANDLE handle = NULL, second = NULL, memory = texels;
    IDirect3DSurface9 *target, *copy, *refused;
    IDirect3DTexture9 *texture;
    IDirect3DVertexBuffer9 *buffer;
    D3DLOCKED_RECT locked;
    OK(CALL(device, CreateRenderTarget, 3, 2, D3DFMT_A8R8G8B8, 0, 0, FALSE, &target, &handle));
    OK(CALL(device, CreateVertexBuffer, 16, 0, 0, D3DPOOL_DEFAULT, &buffer, &second));
    CHECK(handle && second && handle != second);
    CALL(buffer, Release);
    OK(CALL(device, CreateOffscreenPlainSurface, 3, 2, D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM, &copy, &memory));
    OK(CALL(device, ColorFill, target, NULL, BLUE));
    OK(CALL(device, GetRenderTargetData, target, copy));
    CHECK(texels[0] == BLUE && texels[5] == BLUE && texels[6] == 0);

    OK(CALL(device, CreateTexture, 3, 2, 1, 0, D3DFMT_L8, D3DPOOL_SYSTEMMEM, &texture, &memory));
    OK(CALL(texture, LockRect, 0, &locked, NULL, 0));
    CHECK(locked.pBits == texels && locked.Pitch == 3);
    CALL(texture, Release);

    INVALID(CALL(device, CreateTexture, 2, 2, 2, 0, D3DFMT_L8, D3DPOOL_SYSTEMMEM, &texture, &memory));
    INVALID(CALL(device, CreateOffscreenPlainSurface, 3, 2, D3DFMT_L8, D3DPOOL_SCRATCH, &refused, &memory));
    RETURNS(CALL(device, CreateVertexBuffer, 16, 0, 0, D3DPOOL_SYSTEMMEM, &buffer, &memory), D3DERR_NOTAVAILABLE);
    RETURNS(CALL(device, CreateRenderTarget, 3, 2, D3DFMT_A8R8G8B8, 0, 0, FALSE, &refused, &handle), D3DERR_NOTAVAILABLE);
    CALL(copy, Release);
    CALL(target, Release);
}

static void gdi_draws_on_a_buffer_of_a_later_factorys_swap_chain(void) {
    DXGI_SWAP_CHAIN_DESC1 desc = {.Format = DXGI_FORMAT_B8G8R8A8_UNORM, .SampleDesc.Count = 1, .BufferCount = 1,
                                  .BufferUsage = DXGI_USAGE_RENDER_TARGET_OUTPUT,
                                  .Flags = DXGI_SWAP_CHAIN_FLAG_GDI_COMPATIBLE};
    ID3D10Device *device;
    IDXGIFactory2 *factory;
    IDXGISwapChain1 *chain;
    IDXGISurface1 *surface;
    ID3D10Resource *buffer;
    ID3D10RenderTargetView *view;
    HDC context, second;
    OK(D3D10CreateDevice(NULL, D3D10_DRIVER_TYPE_HARDWARE, NULL, D3D10_CREATE_DEVICE_BGRA_SUPPORT, D3D10_SDK_VERSION, &device));
    OK(CreateDXGIFactory1(&IID_IDXGIFactory2, (void **)&factory));
    OK(CALL(factory, CreateSwapChainForHwnd, (IUnknown *)device, window, &desc, NULL, NULL, &chain));
    OK(CALL(chain, GetDesc1, &desc));
    CHECK(desc.Width == WIDTH && desc.Height == HEIGHT && desc.Format == DXGI_FORMAT_B8G8R8A8_UNORM);
    OK(CALL(chain, GetBuffer, 0, &IID_IDXGISurface1, (void **)&surface));
    OK(CALL(chain, GetBuffer, 0, &IID_ID3D10Resource, (void **)&buffer));
    OK(CALL(device, CreateRenderTargetView, buffer, NULL, &view));
    CALL(device, ClearRenderTargetView, view, (float[]){1, 0, 0, 1});

    RETURNS(CALL(surface, ReleaseDC, NULL), DXGI_ERROR_INVALID_CALL);
    OK(CALL(surface, GetDC, FALSE, &context));
    RETURNS(CALL(surface, GetDC, FALSE, &second), DXGI_ERROR_INVALID_CALL);
    EQUAL(GetPixel(context, 5, 7), RGB(255, 0, 0));
    SetPixel(context, 5, 7, RGB(0, 0, 255));
    OK(CALL(surface, ReleaseDC, NULL));
    /* Each context is read from the texture anew. */
    OK(CALL(surface, GetDC, FALSE, &context));
    CHECK(GetPixel(context, 5, 7) == RGB(0, 0, 255) && GetPixel(context, 7, 5) == RGB(255, 0, 0));

    /* A context that is never given back does not keep the buffer. */
    CALL(view, Release);
    CALL(buffer, Release);
    EQUAL(CALL(surface, Release), 0);
    OK(CALL(chain, ResizeBuffers, 0, 8, 8, DXGI_FORMAT_UNKNOWN, 0));
    OK(CALL(chain, Present1, 0, 0, &(DXGI_PRESENT_PARAMETERS){0}));
    OK(CALL(chain, GetBuffer, 0, &IID_IDXGISurface1, (void **)&surface));
    RETURNS(CALL(surface, GetDC, FALSE, &context), DXGI_ERROR_INVALID_CALL);
    CALL(surface, Release);
    EQUAL(CALL(chain, Release), 0);
    EQUAL(CALL(factory, Release), 0);
    EQUAL(CALL(device, Release), 0);
}

static void an_adapter_is_found_again_by_its_luid(void) {
    IDXGIFactory5 *factory;
    IDXGIAdapter *adapter;
    DXGI_ADAPTER_DESC listed, found;
    BOOL tears = 7;
    OK(CreateDXGIFactory1(&IID_IDXGIFactory5, (void **)&factory));
    OK(CALL(factory, EnumAdapters, 0, &adapter));
    OK(CALL(adapter, GetDesc, &listed));
    CALL(adapter, Release);
    OK(CALL(factory, EnumAdapterByLuid, listed.AdapterLuid, &IID_IDXGIAdapter, (void **)&adapter));
    OK(CALL(adapter, GetDesc, &found));
    CHECK(!wcscmp(found.Description, listed.Description) && found.AdapterLuid.LowPart == listed.AdapterLuid.LowPart);
    EQUAL(CALL(adapter, Release), 0);
    listed.AdapterLuid.HighPart ^= 1;
    RETURNS(CALL(factory, EnumAdapterByLuid, listed.AdapterLuid, &IID_IDXGIAdapter, (void **)&adapter), DXGI_ERROR_NOT_FOUND);
    OK(CALL(factory, EnumWarpAdapter, &IID_IDXGIAdapter, (void **)&adapter));
    EQUAL(CALL(adapter, Release), 0);

    RETURNS(CALL(factory, CheckFeatureSupport, DXGI_FEATURE_PRESENT_ALLOW_TEARING, &tears, 1), DXGI_ERROR_INVALID_CALL);
    OK(CALL(factory, CheckFeatureSupport, DXGI_FEATURE_PRESENT_ALLOW_TEARING, &tears, sizeof tears));
    CHECK(tears == TRUE || tears == FALSE);
    EQUAL(CALL(factory, Release), 0);
}

int main(void) {
    window = open_window(WIDTH, HEIGHT);
    exports_have_the_ordinals_of_windows();
    IDirect3DDevice9 *device = create_device(FALSE);
    a_mod_can_write_to_the_vtable(device);
#ifdef __i386__
    a_mod_finds_the_vtable_by_its_signature(device);
#endif
    the_front_buffer_is_the_desktop(device);
    a_refused_vertex_shader_leaves_its_slot(device);
    only_ex_takes_a_share_handle(device);
    EQUAL(CALL(device, Release), 0);
    device = create_device(TRUE);
    ex_draws_to_a_shared_target_and_reads_into_the_programs_memory(device);
    EQUAL(CALL(device, Release), 0);
    gdi_draws_on_a_buffer_of_a_later_factorys_swap_chain();
    an_adapter_is_found_again_by_its_luid();
    close_window(window);
    return finish();
}
