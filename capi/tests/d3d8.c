/* What only the COM layer of Direct3D 8 has: vtables, counts, identity, null pointers, windows and the exports. */
#include "check.h"

#include <d3d8.h>

enum { WIDTH = 160, HEIGHT = 120 };

typedef IDirect3D8 *WINAPI Create(UINT version);
typedef HRESULT WINAPI ValidateVertex(const DWORD *code, const DWORD *declaration, const D3DCAPS8 *, BOOL, char **);
typedef HRESULT WINAPI ValidatePixel(const DWORD *code, const D3DCAPS8 *, BOOL, char **);
typedef void Mute(void);

#ifdef _WIN32
/* MinGW has no 64-bit import library for it. */
#define EXPORT(type, name) ((type *)(void *)GetProcAddress(LoadLibraryA("d3d8.dll"), #name))
#define FREE_LOG(log) HeapFree(GetProcessHeap(), 0, log)
#else
ValidateVertex ValidateVertexShader;
ValidatePixel ValidatePixelShader;
Mute DebugSetMute;
#define EXPORT(type, name) ((type *)name)
#define FREE_LOG(log) free(log)
#endif

#define INVALID(call) RETURNS(call, D3DERR_INVALIDCALL)
/* What a call finds in a result that it may or may not clear. */
#define UNTOUCHED ((void *)&window)

static const DWORD pass_on[] = {
    D3DVS_VERSION(1, 1),
    D3DSIO_MOV, 0xC00F0000, 0x90E40003, /* mov oPos, v3 */
    D3DSIO_MOV, 0xD00F0000, 0xA0E40005, /* mov oD0, c5 */
    D3DSIO_END,
};
static const DWORD declaration[] = {
    D3DVSD_STREAM(0), D3DVSD_SKIP(1), D3DVSD_REG(3, D3DVSDT_FLOAT2),
    D3DVSD_CONST(4, 2), D3DVSD_END(), 0, 0, 0, /* Data that looks like the end. */
    0x3F800000, 0x3F800000, 0, 0,              /* Yellow. */
    D3DVSD_END(),
};
static const DWORD tint[] = {
    D3DPS_VERSION(1, 1),
    D3DSIO_MUL, 0x800F0000, 0x90E40000, 0xA0E40001, /* mul r0, v0, c1 */
    D3DSIO_END,
};

static IDirect3D8 *direct3d;
static HWND window;

static D3DPRESENT_PARAMETERS windowed(void) {
    return (D3DPRESENT_PARAMETERS){
        .BackBufferFormat = D3DFMT_X8R8G8B8, .SwapEffect = D3DSWAPEFFECT_COPY_VSYNC, .Windowed = TRUE,
        .EnableAutoDepthStencil = TRUE, .AutoDepthStencilFormat = D3DFMT_D16,
    };
}

/* One pixel of a surface, through CopyRects. */
static D3DCOLOR pixel_of(IDirect3DDevice8 *device, IDirect3DSurface8 *surface, int x, int y) {
    IDirect3DSurface8 *image;
    D3DSURFACE_DESC desc;
    D3DLOCKED_RECT locked;
    OK(CALL(surface, GetDesc, &desc));
    OK(CALL(device, CreateImageSurface, 1, 1, desc.Format, &image));
    OK(CALL(device, CopyRects, surface, &(RECT){x, y, x + 1, y + 1}, 1, image, &(POINT){0, 0}));
    OK(CALL(image, LockRect, &locked, NULL, D3DLOCK_READONLY));
    D3DCOLOR found = *(D3DCOLOR *)locked.pBits & 0xFFFFFF;
    EQUAL(CALL(image, Release), 0);
    return found;
}

static D3DCOLOR pixel(IDirect3DDevice8 *device, int x, int y) {
    IDirect3DSurface8 *target;
    OK(CALL(device, GetRenderTarget, &target));
    D3DCOLOR found = pixel_of(device, target, x, y);
    CALL(target, Release);
    return found;
}

/* The buffers are released as soon as they are bound, which must not change the picture. */
static void draws_with_shader_handles(IDirect3DDevice8 *device) {
    static const float corners[][3] = {{0}, {9, -1, -1}, {9, -1, 1}, {9, 0, -1}, {9, 0, 1}};
    static const WORD order[] = {0, 1, 2, 3};
    IDirect3DVertexBuffer8 *vertices, *bound_vertices;
    IDirect3DIndexBuffer8 *indices, *bound_indices;
    IDirect3DSurface8 *front;
    DWORD vertex_shader, pixel_shader, handle, size = 4, copy[32];
    BYTE *memory;
    UINT number;

    OK(CALL(device, CreateVertexBuffer, sizeof corners, 0, 0, D3DPOOL_DEFAULT, &vertices));
    OK(CALL(vertices, Lock, 0, 0, &memory, 0));
    memcpy(memory, corners, sizeof corners);
    OK(CALL(vertices, Unlock));
    OK(CALL(device, SetStreamSource, 0, vertices, sizeof *corners));
    EQUAL(CALL(vertices, Release), 0);
    OK(CALL(device, CreateIndexBuffer, sizeof order, 0, D3DFMT_INDEX16, D3DPOOL_MANAGED, &indices));
    OK(CALL(indices, Lock, 0, 0, &memory, 0));
    memcpy(memory, order, sizeof order);
    OK(CALL(indices, Unlock));
    OK(CALL(device, SetIndices, indices, 1));
    EQUAL(CALL(indices, Release), 0);

    OK(CALL(device, CreateVertexShader, declaration, pass_on, &vertex_shader, 0));
    OK(CALL(device, CreatePixelShader, tint, &pixel_shader));
    EQUAL(REFERENCES(device), 1);
    INVALID(CALL(device, GetVertexShaderDeclaration, vertex_shader, copy, &size));
    OK(CALL(device, GetVertexShaderDeclaration, vertex_shader, NULL, &size));
    EQUAL(size, sizeof declaration);
    OK(CALL(device, GetVertexShaderFunction, vertex_shader, copy, &size));
    CHECK(size == sizeof pass_on && !memcmp(copy, pass_on, size));
    OK(CALL(device, GetPixelShaderFunction, pixel_shader, copy, &size));
    CHECK(size == sizeof tint && !memcmp(copy, tint, size));

    OK(CALL(device, SetVertexShader, vertex_shader));
    OK(CALL(device, Clear, 0, NULL, D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER, 0x112233, 1, 0));
    OK(CALL(device, BeginScene));
    OK(CALL(device, DrawIndexedPrimitive, D3DPT_TRIANGLESTRIP, 0, 4, 0, 2));
    EQUAL(pixel(device, 10, 10), 0xFFFF00);
    EQUAL(pixel(device, 150, 10), 0x112233);
    OK(CALL(device, SetPixelShader, pixel_shader));
    OK(CALL(device, SetPixelShaderConstant, 1, (float[]){1, 0, 1, 1}, 1));
    OK(CALL(device, DrawPrimitive, D3DPT_TRIANGLESTRIP, 1, 2));
    EQUAL(pixel(device, 10, 10), 0xFF0000);

    OK(CALL(device, GetStreamSource, 0, &bound_vertices, &number));
    CHECK(bound_vertices == vertices && number == sizeof *corners);
    EQUAL(CALL(bound_vertices, GetType), D3DRTYPE_VERTEXBUFFER);
    EQUAL(CALL(bound_vertices, Release), 0);
    OK(CALL(device, GetIndices, &bound_indices, &number));
    CHECK(bound_indices == indices && number == 1);
    EQUAL(CALL(bound_indices, Release), 0);

    OK(CALL(device, SetVertexShaderConstant, 5, (float[]){0, 1, 1, 1}, 1));
    OK(CALL(device, DrawIndexedPrimitiveUP, D3DPT_TRIANGLESTRIP, 0, 4, 2, order, D3DFMT_INDEX16, corners + 1, 12));
    EQUAL(pixel(device, 10, 10), 0x0000FF);
    OK(CALL(device, DeletePixelShader, pixel_shader));
    OK(CALL(device, GetPixelShader, &handle));
    EQUAL(handle, 0);
    OK(CALL(device, DrawPrimitiveUP, D3DPT_TRIANGLESTRIP, 2, corners + 1, 12));
    OK(CALL(device, EndScene));
    OK(CALL(device, Present, NULL, NULL, NULL, NULL));
    OK(CALL(device, CreateImageSurface, WIDTH, HEIGHT, D3DFMT_A8R8G8B8, &front));
    OK(CALL(device, GetFrontBuffer, front));
    EQUAL(pixel_of(device, front, 10, 10), 0x00FFFF);
    EQUAL(CALL(front, Release), 0);
    OK(CALL(device, GetVertexShader, &handle));
    EQUAL(handle, vertex_shader);
    OK(CALL(device, DeleteVertexShader, vertex_shader));
    INVALID(CALL(device, SetVertexShader, vertex_shader));
}

static void levels_share_their_textures_count(IDirect3DDevice8 *device) {
    IDirect3DTexture8 *flat;
    IDirect3DCubeTexture8 *cube;
    IDirect3DVolumeTexture8 *deep;
    IDirect3DBaseTexture8 *bound;
    IDirect3DSurface8 *level;
    IDirect3DVolume8 *volume;
    D3DSURFACE_DESC surface_desc;
    D3DVOLUME_DESC volume_desc;
    D3DLOCKED_RECT rect;
    D3DLOCKED_BOX box;
    void *found;

    OK(CALL(device, CreateTexture, 8, 4, 0, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &flat));
    EQUAL(CALL(flat, SetPriority, 7) + CALL(flat, SetLOD, 2), 0);
    CHECK(CALL(flat, GetPriority) == 7 && CALL(flat, GetLOD) == 2 && CALL(flat, GetLevelCount) == 4);
    OK(CALL(flat, LockRect, 1, &rect, &(RECT){3, 1, 4, 2}, 0));
    *(D3DCOLOR *)rect.pBits = 0x123456;
    OK(CALL(flat, UnlockRect, 1));
    OK(CALL(flat, AddDirtyRect, NULL));
    OK(CALL(flat, GetSurfaceLevel, 1, &level));
    EQUAL(CALL(flat, Release), 1);
    EQUAL(pixel_of(device, level, 3, 1), 0x123456);
    OK(CALL(level, GetContainer, &IID_IDirect3DResource8, &found));
    EQUAL(found, flat);
    OK(CALL(flat, SetPrivateData, &IID_IUnknown, direct3d, sizeof direct3d, D3DSPD_IUNKNOWN));
    EQUAL(REFERENCES(direct3d), 3);
    EQUAL(CALL(level, Release), 1);
    EQUAL(CALL(level, Release), 0);
    EQUAL(REFERENCES(direct3d), 2);

    OK(CALL(device, CreateCubeTexture, 4, 1, 0, D3DFMT_R5G6B5, D3DPOOL_MANAGED, &cube));
    OK(CALL(cube, GetLevelDesc, 0, &surface_desc));
    CHECK(surface_desc.Size == 32 && surface_desc.Height == 4);
    rect.pBits = UNTOUCHED;
    INVALID(CALL(cube, LockRect, D3DCUBEMAP_FACE_NEGATIVE_Z, 0, &rect, &(RECT){0, 0, 5, 4}, 0));
    EQUAL(rect.pBits, NULL);
    OK(CALL(device, SetTexture, 7, (IDirect3DBaseTexture8 *)cube));
    EQUAL(CALL(cube, Release), 0);
    OK(CALL(device, GetTexture, 7, &bound));
    EQUAL(bound, cube);
    EQUAL(CALL(bound, GetType), D3DRTYPE_CUBETEXTURE);
    EQUAL(CALL(bound, Release), 0);

    OK(CALL(device, CreateVolumeTexture, 2, 4, 8, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_SYSTEMMEM, &deep));
    OK(CALL(deep, GetVolumeLevel, 0, &volume));
    OK(CALL(volume, GetDesc, &volume_desc));
    CHECK(volume_desc.Size == 256 && volume_desc.Depth == 8);
    OK(CALL(deep, LockBox, 0, &box, NULL, 0));
    CHECK(box.RowPitch == 8 && box.SlicePitch == 32);
    OK(CALL(volume, UnlockBox));
    RETURNS(CALL(volume, GetContainer, &IID_IDirect3DTexture8, &found), E_NOINTERFACE);
    EQUAL(REFERENCES(device), 2);
    EQUAL(CALL(deep, Release), 1);
    EQUAL(CALL(volume, Release), 0);
}

static void implicit_surfaces_outlive_their_counts(IDirect3DDevice8 *device) {
    D3DPRESENT_PARAMETERS present = windowed();
    IDirect3DSurface8 *back, *depth, *other;
    D3DSURFACE_DESC desc;
    void *found;

    OK(CALL(device, GetBackBuffer, 0, D3DBACKBUFFER_TYPE_MONO, &back));
    OK(CALL(device, GetDepthStencilSurface, &depth));
    EQUAL(REFERENCES(device), 3);
    OK(CALL(back, GetContainer, &IID_IDirect3DDevice8, &found));
    EQUAL(found, device);
    EQUAL(CALL(device, Release), 3);
    EQUAL(CALL(back, Release), 0);
    EQUAL(CALL(back, Release), 0);
    OK(CALL(back, GetDesc, &desc));
    CHECK(desc.Width == WIDTH && desc.Height == HEIGHT);

    OK(CALL(device, CreateRenderTarget, 8, 8, D3DFMT_A8R8G8B8, D3DMULTISAMPLE_NONE, FALSE, &other));
    OK(CALL(device, SetRenderTarget, other, NULL));
    EQUAL(CALL(other, Release), 0);
    RETURNS(CALL(device, GetDepthStencilSurface, &other), D3DERR_NOTFOUND);
    EQUAL(other, NULL);
    OK(CALL(device, CreateDepthStencilSurface, 8, 8, D3DFMT_D24S8, D3DMULTISAMPLE_NONE, &other));
    INVALID(CALL(device, SetRenderTarget, back, other));
    EQUAL(CALL(other, Release), 0);

    RETURNS(CALL(device, Reset, &present), D3DERR_DEVICELOST);
    RETURNS(CALL(device, TestCooperativeLevel), D3DERR_DEVICENOTRESET);
    EQUAL(CALL(depth, Release), 0);
    OK(CALL(device, Reset, &present));
}

static void a_second_window_has_its_swap_chain(IDirect3DDevice8 *device) {
    D3DPRESENT_PARAMETERS present = windowed();
    IDirect3DSwapChain8 *chain;
    IDirect3DSurface8 *back = UNTOUCHED;

    present.hDeviceWindow = open_window(WIDTH, HEIGHT);
    present.BackBufferCount = 2;
    INVALID(CALL(device, CreateAdditionalSwapChain, &present, &chain));
    EQUAL(present.BackBufferCount, 1);
    OK(CALL(device, CreateAdditionalSwapChain, &present, &chain));
    INVALID(CALL(chain, GetBackBuffer, 1, D3DBACKBUFFER_TYPE_MONO, &back));
    EQUAL(back, UNTOUCHED);
    OK(CALL(chain, GetBackBuffer, 0, D3DBACKBUFFER_TYPE_MONO, &back));
    OK(CALL(device, SetRenderTarget, back, NULL));
    OK(CALL(device, Clear, 1, &(D3DRECT){2, 2, 4, 4}, D3DCLEAR_TARGET, 0x445566, 0, 0));
    OK(CALL(chain, Present, NULL, NULL, NULL, NULL));
    EQUAL(CALL(chain, Release), 0);
    EQUAL(pixel_of(device, back, 3, 3), 0x445566);
    EQUAL(CALL(back, Release), 0);
    close_window(present.hDeviceWindow);
    OK(CALL(device, Present, NULL, NULL, NULL, NULL));
}

static void null_pointers_are_refused(IDirect3DDevice8 *device) {
    IDirect3DSurface8 *surface = UNTOUCHED;
    DWORD handle = 1;

    RETURNS(CALL(device, QueryInterface, &IID_IUnknown, NULL), E_POINTER);
    INVALID(CALL(direct3d, CreateDevice, 0, D3DDEVTYPE_HAL, window, D3DCREATE_MIXED_VERTEXPROCESSING, NULL, NULL));
    INVALID(CALL(device, Reset, NULL));
    INVALID(CALL(device, GetDeviceCaps, NULL));
    INVALID(CALL(device, SetViewport, NULL));
    INVALID(CALL(device, GetFrontBuffer, NULL));
    INVALID(CALL(device, SetCursorProperties, 0, 0, NULL));
    INVALID(CALL(device, CopyRects, NULL, NULL, 0, NULL, NULL));
    INVALID(CALL(device, UpdateTexture, NULL, NULL));
    INVALID(CALL(device, ProcessVertices, 0, 0, 1, NULL, 0));
    INVALID(CALL(device, GetInfo, 4, NULL, 16));
    INVALID(CALL(device, CreateImageSurface, 1, 1, D3DFMT_L8, NULL));
    INVALID(CALL(device, CreatePixelShader, tint, NULL));
    INVALID(CALL(device, CreateVertexShader, NULL, pass_on, &handle, 0));
    EQUAL(handle, 0);
    INVALID(CALL(device, SetPixelShaderConstant, 0, (float[4]){0}, ~0u));
    INVALID(CALL(device, SetTexture, 0, (IDirect3DBaseTexture8 *)direct3d));

    INVALID(CALL(device, CreateRenderTarget, 1, 1, D3DFMT_UNKNOWN, D3DMULTISAMPLE_NONE, FALSE, &surface));
    EQUAL(surface, UNTOUCHED);
    INVALID(CALL(device, CreateImageSurface, 1, 1, D3DFMT_UNKNOWN, &surface));
    EQUAL(surface, NULL);

    /* The recording outlasts a call that has nowhere to put its token. */
    OK(CALL(device, BeginStateBlock));
    INVALID(CALL(device, EndStateBlock, NULL));
    OK(CALL(device, EndStateBlock, &handle));
}

/* Methods from all along the vtable. */
static void states_come_back(IDirect3DDevice8 *device) {
    D3DMATRIX twice = {{{._11 = 2, ._44 = 1}}}, matrix;
    D3DMATERIAL8 material = {.Power = 5};
    D3DLIGHT8 light = {.Type = D3DLIGHT_SPOT, .Phi = 0.5f};
    D3DVIEWPORT8 viewport = {1, 2, 3, 4, 0, 1};
    D3DDEVICE_CREATION_PARAMETERS creation;
    D3DDISPLAYMODE mode, monitor;
    D3DGAMMARAMP ramp;
    PALETTEENTRY palette[256];
    DWORD block, recorded, value, cache[4];
    float numbers[4];
    BOOL enabled;

    OK(CALL(device, GetCreationParameters, &creation));
    CHECK(creation.hFocusWindow == window && creation.BehaviorFlags & D3DCREATE_MULTITHREADED);
    OK(CALL(device, GetDisplayMode, &mode));
    OK(CALL(direct3d, GetAdapterDisplayMode, 0, &monitor));
    CHECK(!memcmp(&mode, &monitor, sizeof mode));
    CALL(device, GetGammaRamp, &ramp);
    EQUAL(ramp.blue[255], 0xFFFF);
    OK(CALL(device, SetTransform, D3DTS_VIEW, &twice));
    OK(CALL(device, MultiplyTransform, D3DTS_VIEW, &twice));
    OK(CALL(device, SetViewport, &viewport));
    OK(CALL(device, SetMaterial, &material));
    OK(CALL(device, SetLight, 3, &light));
    OK(CALL(device, LightEnable, 3, 2));
    OK(CALL(device, SetClipPlane, 5, (float[]){1, 2, 3, 4}));
    OK(CALL(device, SetRenderState, D3DRS_ZBIAS, 9));
    OK(CALL(device, CreateStateBlock, D3DSBT_ALL, &block));
    OK(CALL(device, BeginStateBlock));
    OK(CALL(device, SetTextureStageState, 2, D3DTSS_ADDRESSW, D3DTADDRESS_MIRROR));
    OK(CALL(device, EndStateBlock, &recorded));
    OK(CALL(device, ApplyStateBlock, recorded));
    OK(CALL(device, CaptureStateBlock, block));
    OK(CALL(device, SetRenderState, D3DRS_ZBIAS, 1));
    OK(CALL(device, ApplyStateBlock, block));
    OK(CALL(device, DeleteStateBlock, block));
    INVALID(CALL(device, CaptureStateBlock, block));

    viewport.Height = light.Phi = material.Power = 0;
    CHECK(!CALL(device, GetTransform, D3DTS_VIEW, &matrix) && matrix._11 == 4);
    CHECK(!CALL(device, GetViewport, &viewport) && viewport.Height == 4);
    CHECK(!CALL(device, GetMaterial, &material) && material.Power == 5);
    CHECK(!CALL(device, GetLight, 3, &light) && light.Phi == 0.5f);
    CHECK(!CALL(device, GetLightEnable, 3, &enabled) && enabled);
    CHECK(!CALL(device, GetClipPlane, 5, numbers) && numbers[3] == 4);
    CHECK(!CALL(device, GetVertexShaderConstant, 255, numbers, 1) && numbers[3] == 0);
    CHECK(!CALL(device, GetRenderState, D3DRS_ZBIAS, &value) && value == 9);
    CHECK(!CALL(device, GetTextureStageState, 2, D3DTSS_ADDRESSW, &value) && value == D3DTADDRESS_MIRROR);
    CHECK(!CALL(device, ValidateDevice, &value) && value == 1);
    RETURNS(CALL(device, GetInfo, 4, cache, sizeof cache), S_FALSE);
    memset(palette, 0xFF, sizeof palette);
    OK(CALL(device, SetPaletteEntries, 6, palette));
    OK(CALL(device, SetCurrentTexturePalette, 6));
    CHECK(!CALL(device, GetCurrentTexturePalette, (UINT *)&value) && value == 6);
    INVALID(CALL(device, DeletePatch, 1));
}

#ifdef _WIN32
static void full_screen_is_lost_with_the_focus(IDirect3DDevice8 *device) {
    D3DPRESENT_PARAMETERS present = windowed();
    RECT client;

    present.Windowed = FALSE;
    present.BackBufferWidth = GetSystemMetrics(SM_CXSCREEN);
    present.BackBufferHeight = GetSystemMetrics(SM_CYSCREEN);
    present.FullScreen_RefreshRateInHz = 0x7FFFFFFF; /* D3DPRESENT_RATE_UNLIMITED */
    OK(CALL(device, Reset, &present));
    GetClientRect(window, &client);
    EQUAL(client.bottom, present.BackBufferHeight);
    SendMessageA(window, WM_ACTIVATEAPP, FALSE, 0);
    RETURNS(CALL(device, Present, NULL, NULL, NULL, NULL), D3DERR_DEVICELOST);
    RETURNS(CALL(device, Reset, &present), D3DERR_DEVICELOST);
    ShowWindow(window, SW_RESTORE);
    SendMessageA(window, WM_ACTIVATEAPP, TRUE, 0);
    RETURNS(CALL(device, TestCooperativeLevel), D3DERR_DEVICENOTRESET);
    present = windowed();
    OK(CALL(device, Reset, &present));
}
#endif

static void adapters_are_described(void) {
    D3DADAPTER_IDENTIFIER8 identifier;
    D3DDISPLAYMODE mode;
    UINT adapters = CALL(direct3d, GetAdapterCount), modes = CALL(direct3d, GetAdapterModeCount, 0);

    OK(CALL(direct3d, GetAdapterIdentifier, 0, 0, &identifier));
    printf("%s\n", identifier.Description);
    EQUAL(identifier.WHQLLevel, 1);
    OK(CALL(direct3d, EnumAdapterModes, 0, modes - 1, &mode));
    EQUAL(mode.Format, D3DFMT_R5G6B5);
    INVALID(CALL(direct3d, EnumAdapterModes, 0, modes, &mode));
    EQUAL(CALL(direct3d, GetAdapterMonitor, adapters), NULL);
    OK(CALL(direct3d, CheckDeviceType, 0, D3DDEVTYPE_HAL, D3DFMT_X8R8G8B8, D3DFMT_A8R8G8B8, TRUE));
    OK(CALL(direct3d, CheckDeviceFormat, 0, D3DDEVTYPE_HAL, D3DFMT_X8R8G8B8, 0, D3DRTYPE_TEXTURE, D3DFMT_DXT1));
    OK(CALL(direct3d, CheckDeviceMultiSampleType, 0, D3DDEVTYPE_HAL, D3DFMT_X8R8G8B8, TRUE, D3DMULTISAMPLE_4_SAMPLES));
    OK(CALL(direct3d, CheckDepthStencilMatch, 0, D3DDEVTYPE_HAL, D3DFMT_X8R8G8B8, D3DFMT_X8R8G8B8, D3DFMT_D24S8));
}

static void shaders_are_validated_with_no_device(void) {
    ValidateVertex *vertex = EXPORT(ValidateVertex, ValidateVertexShader);
    ValidatePixel *fragment = EXPORT(ValidatePixel, ValidatePixelShader);
    D3DCAPS8 caps;
    char *log;

    EXPORT(Mute, DebugSetMute)();
    OK(CALL(direct3d, GetDeviceCaps, 0, D3DDEVTYPE_HAL, &caps));
    EQUAL(caps.PixelShaderVersion, D3DPS_VERSION(1, 4));
    OK(vertex(pass_on, declaration, &caps, TRUE, &log));
    EQUAL(*log, 0);
    FREE_LOG(log);
    OK(fragment(tint, NULL, FALSE, NULL));
    RETURNS(vertex(NULL, NULL, NULL, FALSE, NULL), E_FAIL);
    RETURNS(fragment(NULL, NULL, FALSE, NULL), E_FAIL);
    caps.PixelShaderVersion = D3DPS_VERSION(1, 0);
    for (BOOL explain = FALSE; explain <= TRUE; explain++) {
        RETURNS(fragment(tint, &caps, explain, &log), E_FAIL);
        EQUAL(*log != 0, explain);
        FREE_LOG(log);
    }
}

static void run(void (*test)(IDirect3DDevice8 *), DWORD flags) {
    D3DPRESENT_PARAMETERS present = windowed();
    IDirect3DDevice8 *device;
    window = open_window(WIDTH, HEIGHT);
    INVALID(CALL(direct3d, CreateDevice, 0, D3DDEVTYPE_HAL, window, flags, &present, &device));
    OK(CALL(direct3d, CreateDevice, 0, D3DDEVTYPE_HAL, window, flags | D3DCREATE_MIXED_VERTEXPROCESSING, &present, &device));
    CHECK(present.BackBufferCount == 1 && present.BackBufferWidth == 0);
    test(device);
    EQUAL(CALL(device, Release), 0);
    close_window(window);
}

int main(void) {
    direct3d = EXPORT(Create, Direct3DCreate8)(D3D_SDK_VERSION);
    if (!CHECK(direct3d))
        return 1;
    adapters_are_described();
    shaders_are_validated_with_no_device();
    run(draws_with_shader_handles, 0);
    run(levels_share_their_textures_count, 0);
    run(implicit_surfaces_outlive_their_counts, 0);
    run(a_second_window_has_its_swap_chain, 0);
    run(null_pointers_are_refused, 0);
    run(states_come_back, D3DCREATE_MULTITHREADED);
#ifdef _WIN32
    run(full_screen_is_lost_with_the_focus, 0);
#endif
    EQUAL(CALL(direct3d, Release), 0);
    return finish();
}
