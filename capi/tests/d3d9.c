/* What only the COM layer of Direct3D 9 has: vtables, counts, identity, private data, null pointers and windows. */
#include "check.h"

#include <d3d9.h>

enum { WIDTH = 256, HEIGHT = 192 };

static const GUID key = {0x51c0ffee, 1, 2, {3, 4, 5, 6, 7, 8, 9, 10}};
static IDirect3D9 *direct3d;
static HWND window;

static D3DPRESENT_PARAMETERS windowed(void) {
    return (D3DPRESENT_PARAMETERS){.Windowed = TRUE, .SwapEffect = D3DSWAPEFFECT_DISCARD};
}

static IDirect3DDevice9 *create_device(DWORD flags) {
    D3DPRESENT_PARAMETERS present = windowed();
    IDirect3DDevice9 *device;
    flags |= D3DCREATE_HARDWARE_VERTEXPROCESSING;
    OK(CALL(direct3d, CreateDevice, 0, D3DDEVTYPE_HAL, window, flags, &present, &device));
    EQUAL(present.BackBufferWidth, WIDTH);
    EQUAL(present.BackBufferHeight, HEIGHT);
    EQUAL(present.BackBufferCount, 1);
    return device;
}

static D3DCOLOR pixel(IDirect3DDevice9 *device, int x, int y) {
    IDirect3DSurface9 *target, *copy;
    D3DSURFACE_DESC desc;
    D3DLOCKED_RECT locked;
    OK(CALL(device, GetRenderTarget, 0, &target));
    OK(CALL(target, GetDesc, &desc));
    OK(CALL(device, CreateOffscreenPlainSurface, desc.Width, desc.Height, desc.Format, D3DPOOL_SYSTEMMEM, &copy, NULL));
    OK(CALL(device, GetRenderTargetData, target, copy));
    OK(CALL(copy, LockRect, &locked, &(RECT){x, y, x + 1, y + 1}, D3DLOCK_READONLY));
    D3DCOLOR colour = *(D3DCOLOR *)locked.pBits & 0xFFFFFF;
    OK(CALL(copy, UnlockRect));
    CALL(copy, Release);
    CALL(target, Release);
    return colour;
}

/* Every object is released as soon as it is bound, which must not change the picture. */
static void draws_with_released_objects(IDirect3DDevice9 *device) {
    static const float left_half[][4] = {{-1, -1, 0, 0}, {-1, 1, 0, 0}, {0, -1, 1, 1}, {0, 1, 1, 1}};
    static const WORD order[] = {0, 1, 2, 3};
    static const D3DVERTEXELEMENT9 elements[] = {
        {0, 0, D3DDECLTYPE_FLOAT2, 0, D3DDECLUSAGE_POSITION, 0},
        {0, 8, D3DDECLTYPE_FLOAT2, 0, D3DDECLUSAGE_TEXCOORD, 0},
        D3DDECL_END(),
    };
    static const DWORD tint[] = {
        D3DPS_VERSION(1, 1),
        0x0002FFFE, 0x0000FFFF, 0x0000FFFF,            /* A comment that looks like the end. */
        D3DSIO_TEX, 0xB00F0000,                        /* tex t0 */
        D3DSIO_MUL, 0x800F0000, 0xB0E40000, 0xA0E40000, /* mul r0, t0, c0 */
        D3DSIO_END,
    };
    IDirect3DVertexDeclaration9 *declaration;
    IDirect3DVertexBuffer9 *vertices;
    IDirect3DIndexBuffer9 *indices;
    IDirect3DPixelShader9 *shader;
    IDirect3DTexture9 *texture;
    D3DLOCKED_RECT locked;
    void *memory;
    UINT size;

    OK(CALL(device, CreateVertexDeclaration, elements, &declaration));
    OK(CALL(declaration, GetDeclaration, NULL, &size));
    EQUAL(size, 3);
    OK(CALL(device, SetVertexDeclaration, declaration));
    EQUAL(CALL(declaration, Release), 0);

    OK(CALL(device, CreateVertexBuffer, sizeof left_half, 0, 0, D3DPOOL_MANAGED, &vertices, NULL));
    OK(CALL(vertices, Lock, 0, 0, &memory, 0));
    memcpy(memory, left_half, sizeof left_half);
    OK(CALL(vertices, Unlock));
    OK(CALL(device, SetStreamSource, 0, vertices, 0, sizeof *left_half));
    EQUAL(CALL(vertices, Release), 0);

    OK(CALL(device, CreateIndexBuffer, sizeof order, 0, D3DFMT_INDEX16, D3DPOOL_DEFAULT, &indices, NULL));
    OK(CALL(indices, Lock, 0, 0, &memory, 0));
    memcpy(memory, order, sizeof order);
    OK(CALL(indices, Unlock));
    OK(CALL(device, SetIndices, indices));
    EQUAL(CALL(indices, Release), 0);

    OK(CALL(device, CreateTexture, 1, 1, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &texture, NULL));
    OK(CALL(texture, LockRect, 0, &locked, NULL, 0));
    *(D3DCOLOR *)locked.pBits = 0xFF4080C0;
    OK(CALL(texture, UnlockRect, 0));
    OK(CALL(device, SetTexture, 0, (IDirect3DBaseTexture9 *)texture));
    EQUAL(CALL(texture, Release), 0);

    OK(CALL(device, CreatePixelShader, tint, &shader));
    OK(CALL(shader, GetFunction, NULL, &size));
    EQUAL(size, sizeof tint);
    OK(CALL(device, SetPixelShader, shader));
    EQUAL(CALL(shader, Release), 0);
    OK(CALL(device, SetPixelShaderConstantF, 0, (float[]){1, 0, 1, 1}, 1));

    OK(CALL(device, Clear, 0, NULL, D3DCLEAR_TARGET, 0x112233, 1, 0));
    OK(CALL(device, BeginScene));
    OK(CALL(device, DrawIndexedPrimitive, D3DPT_TRIANGLESTRIP, 0, 0, 4, 0, 2));
    EQUAL(pixel(device, 10, 10), 0x4000C0);
    EQUAL(pixel(device, 200, 10), 0x112233);
    OK(CALL(device, SetPixelShaderConstantF, 0, (float[]){0, 1, 0, 1}, 1));
    OK(CALL(device, DrawIndexedPrimitiveUP, D3DPT_TRIANGLESTRIP, 0, 4, 2, order, D3DFMT_INDEX16, left_half, 16));
    OK(CALL(device, EndScene));
    EQUAL(pixel(device, 10, 10), 0x008000);
    OK(CALL(device, Present, NULL, NULL, NULL, NULL));

    IDirect3DBaseTexture9 *bound;
    OK(CALL(device, GetTexture, 0, &bound));
    EQUAL(bound, texture);
    EQUAL(CALL(bound, GetType), D3DRTYPE_TEXTURE);
    EQUAL(CALL(bound, Release), 0);
}

static void levels_share_their_textures_count(IDirect3DDevice9 *device) {
    IDirect3DCubeTexture9 *cube;
    IDirect3DSurface9 *face, *again;
    IDirect3DDevice9 *owner;
    void *found;

    OK(CALL(device, CreateCubeTexture, 8, 0, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &cube, NULL));
    EQUAL(CALL(cube, GetLevelCount), 4);
    OK(CALL(cube, GetCubeMapSurface, D3DCUBEMAP_FACE_NEGATIVE_Y, 2, &face));
    OK(CALL(cube, GetCubeMapSurface, D3DCUBEMAP_FACE_NEGATIVE_Y, 2, &again));
    EQUAL(again, face);
    EQUAL(REFERENCES(device), 2);
    EQUAL(CALL(again, Release), 2);
    EQUAL(CALL(cube, Release), 1);

    OK(CALL(face, GetContainer, &IID_IDirect3DBaseTexture9, &found));
    EQUAL(found, cube);
    EQUAL(CALL(cube, Release), 1);
    RETURNS(CALL(face, GetContainer, &IID_IDirect3DTexture9, &found), E_NOINTERFACE);
    EQUAL(found, NULL);
    OK(CALL(face, GetDevice, &owner));
    EQUAL(owner, device);
    EQUAL(CALL(owner, Release), 2);
    EQUAL(CALL(face, Release), 0);
}

static void the_back_buffer_outlives_its_count(IDirect3DDevice9 *device) {
    D3DPRESENT_PARAMETERS present = windowed();
    IDirect3DSurface9 *back;
    IDirect3DSwapChain9 *chain;

    OK(CALL(device, GetBackBuffer, 0, 0, D3DBACKBUFFER_TYPE_MONO, &back));
    EQUAL(REFERENCES(device), 2);
    OK(CALL(back, GetContainer, &IID_IDirect3DSwapChain9, (void **)&chain));
    OK(CALL(chain, GetPresentParameters, &present));
    EQUAL(present.hDeviceWindow, window);
    EQUAL(CALL(chain, Release), 0);
    EQUAL(CALL(back, Release), 0);
    EQUAL(CALL(back, Release), 0);
    EQUAL(REFERENCES(device), 1);

    EQUAL(CALL(back, AddRef), 1);
    RETURNS(CALL(device, Reset, &present), D3DERR_INVALIDCALL);
    EQUAL(CALL(back, Release), 0);
    OK(CALL(device, Reset, &present));
}

static void private_data_dies_with_its_object(IDirect3DDevice9 *device) {
    IDirect3DVertexBuffer9 *buffer;
    char text[8] = "";
    DWORD size = 2;

    OK(CALL(device, CreateVertexBuffer, 16, 0, 0, D3DPOOL_DEFAULT, &buffer, NULL));
    RETURNS(CALL(buffer, GetPrivateData, &key, text, &size), D3DERR_NOTFOUND);
    OK(CALL(buffer, SetPrivateData, &key, "rock", 5, 0));
    RETURNS(CALL(buffer, GetPrivateData, &key, text, &size), D3DERR_MOREDATA);
    EQUAL(size, 5);
    OK(CALL(buffer, GetPrivateData, &key, text, &size));
    CHECK(!strcmp(text, "rock"));

    ULONG before = REFERENCES(direct3d);
    OK(CALL(buffer, SetPrivateData, &key, direct3d, sizeof direct3d, D3DSPD_IUNKNOWN));
    OK(CALL(device, SetStreamSource, 0, buffer, 0, 16));
    EQUAL(CALL(buffer, Release), 0);
    EQUAL(REFERENCES(direct3d), before + 1);
    OK(CALL(device, SetStreamSource, 0, NULL, 0, 0));
    EQUAL(REFERENCES(direct3d), before);
}

static void null_pointers_are_refused(IDirect3DDevice9 *device) {
    IDirect3DVertexShader9 *shader;
    IDirect3DQuery9 *query;

    RETURNS(CALL(device, QueryInterface, &IID_IUnknown, NULL), E_POINTER);
    RETURNS(CALL(direct3d, GetDeviceCaps, 0, D3DDEVTYPE_HAL, NULL), D3DERR_INVALIDCALL);
    RETURNS(CALL(device, Reset, NULL), D3DERR_INVALIDCALL);
    RETURNS(CALL(device, SetViewport, NULL), D3DERR_INVALIDCALL);
    RETURNS(CALL(device, GetRenderState, D3DRS_ZENABLE, NULL), D3DERR_INVALIDCALL);
    RETURNS(CALL(device, SetVertexShaderConstantF, 0, NULL, 1), D3DERR_INVALIDCALL);
    RETURNS(CALL(device, CreateVertexShader, NULL, &shader), D3DERR_INVALIDCALL);
    RETURNS(CALL(device, CreateTexture, 1, 1, 1, 0, D3DFMT_L8, D3DPOOL_MANAGED, NULL, NULL), D3DERR_INVALIDCALL);
    RETURNS(CALL(device, StretchRect, NULL, NULL, NULL, NULL, D3DTEXF_NONE), D3DERR_INVALIDCALL);
    RETURNS(CALL(device, DrawPrimitiveUP, D3DPT_POINTLIST, 1, NULL, 12), D3DERR_INVALIDCALL);
    /* A count that no array can have is refused before the array is read. */
    RETURNS(CALL(device, SetVertexShaderConstantF, 0, (float[4]){0}, ~0u), D3DERR_INVALIDCALL);
    RETURNS(CALL(device, GetPixelShaderConstantB, 0, (BOOL[1]){0}, ~0u), D3DERR_INVALIDCALL);

    OK(CALL(device, CreateQuery, D3DQUERYTYPE_EVENT, NULL));
    OK(CALL(device, CreateQuery, D3DQUERYTYPE_EVENT, &query));
    /* An object of another kind is no texture. */
    RETURNS(CALL(device, SetTexture, 0, (IDirect3DBaseTexture9 *)query), D3DERR_INVALIDCALL);
    EQUAL(CALL(query, Release), 0);
}

/* Methods from all along the vtable, with every kind of argument and result. */
static void states_come_back(IDirect3DDevice9 *device) {
    D3DLIGHT9 light = {.Type = D3DLIGHT_POINT, .Range = 9, .Attenuation0 = 1, .Phi = 0.5f}, light_back;
    D3DDEVICE_CREATION_PARAMETERS creation;
    IDirect3DStateBlock9 *block;
    D3DCAPS9 caps;
    float plane[4];
    BOOL flags[2];
    DWORD value;

    OK(CALL(device, GetCreationParameters, &creation));
    EQUAL(creation.hFocusWindow, window);
    OK(CALL(device, GetDeviceCaps, &caps));
    EQUAL(caps.PixelShaderVersion, D3DPS_VERSION(3, 0));
    OK(CALL(device, SetLight, 70, &light));
    OK(CALL(device, GetLight, 70, &light_back));
    CHECK(!memcmp(&light, &light_back, sizeof light));
    OK(CALL(device, SetClipPlane, 1, (float[]){1, 2, 3, 4}));
    OK(CALL(device, GetClipPlane, 1, plane));
    CHECK(plane[0] == 1 && plane[3] == 4);
    OK(CALL(device, SetVertexShaderConstantB, 3, (BOOL[]){FALSE, TRUE}, 2));
    OK(CALL(device, GetVertexShaderConstantB, 3, flags, 2));
    CHECK(!flags[0] && flags[1]);
    CHECK(CALL(device, GetNPatchMode) == 0.0f);

    OK(CALL(device, BeginStateBlock));
    OK(CALL(device, SetSamplerState, 2, D3DSAMP_ADDRESSV, D3DTADDRESS_MIRROR));
    OK(CALL(device, EndStateBlock, &block));
    OK(CALL(block, Apply));
    OK(CALL(device, GetSamplerState, 2, D3DSAMP_ADDRESSV, &value));
    EQUAL(value, D3DTADDRESS_MIRROR);
    EQUAL(CALL(block, Release), 0);
}

static void only_ex_objects_have_ex_interfaces(IDirect3DDevice9 *device) {
    D3DPRESENT_PARAMETERS present = windowed();
    D3DDISPLAYMODEEX mode = {.Size = sizeof mode};
    IDirect3D9Ex *ex;
    IDirect3DDevice9Ex *device_ex;
    void *found;
    UINT latency;

    RETURNS(CALL(direct3d, QueryInterface, &IID_IDirect3D9Ex, &found), E_NOINTERFACE);
    RETURNS(CALL(device, QueryInterface, &IID_IDirect3DDevice9Ex, &found), E_NOINTERFACE);
    OK(Direct3DCreate9Ex(D3D_SDK_VERSION, &ex));
    OK(CALL(ex, CreateDeviceEx, 0, D3DDEVTYPE_HAL, window, D3DCREATE_MIXED_VERTEXPROCESSING, &present, NULL, &device_ex));
    EQUAL(CALL(ex, Release), 1);
    OK(CALL(device_ex, SetMaximumFrameLatency, 2));
    OK(CALL(device_ex, GetMaximumFrameLatency, &latency));
    EQUAL(latency, 2);
    OK(CALL(device_ex, PresentEx, NULL, NULL, NULL, NULL, 0));
    OK(CALL(device_ex, GetDisplayModeEx, 0, &mode, NULL));
    EQUAL(mode.Format, D3DFMT_X8R8G8B8);
    EQUAL(CALL(device_ex, Release), 0);
}

#if !defined(__EMSCRIPTEN__) || defined(__EMSCRIPTEN_PTHREADS__)
#define HAS_THREADS

static int hammer(void *device) {
    int torn = 0;
    for (int round = 0; round < 20000; round++) {
        D3DMATRIX matrix;
        for (int index = 0; index < 16; index++)
            matrix.m[index / 4][index % 4] = round;
        CALL((IDirect3DDevice9 *)device, SetTransform, D3DTS_VIEW, &matrix);
        CALL((IDirect3DDevice9 *)device, GetTransform, D3DTS_VIEW, &matrix);
        CALL((IDirect3DDevice9 *)device, LightEnable, round % 4000, FALSE);
        torn += matrix._11 != matrix._44;
    }
    return torn;
}

#ifdef __EMSCRIPTEN__
static void *hammer_in_thread(void *device) { return (void *)hammer(device); }
#endif

static void a_multithreaded_device_takes_calls_from_two_threads(IDirect3DDevice9 *device) {
    int torn;
#ifdef _WIN32
    HANDLE thread = CreateThread(NULL, 0, (LPTHREAD_START_ROUTINE)hammer, device, 0, NULL);
    EQUAL(hammer(device), 0);
    WaitForSingleObject(thread, INFINITE);
    GetExitCodeThread(thread, (DWORD *)&torn);
#elif defined(__EMSCRIPTEN__)
    pthread_t thread;
    void *result;
    EQUAL(pthread_create(&thread, NULL, hammer_in_thread, device), 0);
    EQUAL(hammer(device), 0);
    EQUAL(pthread_join(thread, &result), 0);
    torn = (INT_PTR)result;
#else
    SDL_Thread *thread = SDL_CreateThread(hammer, "hammer", device);
    EQUAL(hammer(device), 0);
    SDL_WaitThread(thread, &torn);
#endif
    EQUAL(torn, 0);
}
#endif

#ifdef _WIN32
static void gdi_draws_into_a_surface(IDirect3DDevice9 *device) {
    IDirect3DSurface9 *surface;
    D3DLOCKED_RECT locked;
    HDC context;

    OK(CALL(device, CreateOffscreenPlainSurface, 3, 2, D3DFMT_R5G6B5, D3DPOOL_SYSTEMMEM, &surface, NULL));
    OK(CALL(surface, GetDC, &context));
    SetPixel(context, 2, 1, RGB(255, 0, 0));
    RETURNS(CALL(surface, LockRect, &locked, NULL, 0), D3DERR_INVALIDCALL);
    OK(CALL(surface, ReleaseDC, context));
    OK(CALL(surface, LockRect, &locked, &(RECT){2, 1, 3, 2}, 0));
    EQUAL(*(WORD *)locked.pBits, 0xF800);
    EQUAL(CALL(surface, Release), 0);
}

static void full_screen_covers_the_monitor_and_is_lost_with_the_focus(IDirect3DDevice9 *device) {
    LONG_PTR procedure = GetWindowLongPtrA(window, GWLP_WNDPROC), style = GetWindowLongPtrA(window, GWL_STYLE);
    D3DPRESENT_PARAMETERS present = windowed();
    RECT client;

    present.Windowed = FALSE;
    present.BackBufferFormat = D3DFMT_X8R8G8B8;
    present.BackBufferWidth = GetSystemMetrics(SM_CXSCREEN);
    present.BackBufferHeight = GetSystemMetrics(SM_CYSCREEN);
    OK(CALL(device, Reset, &present));
    GetClientRect(window, &client);
    EQUAL(client.right, present.BackBufferWidth);
    EQUAL(client.bottom, present.BackBufferHeight);

    SendMessageA(window, WM_ACTIVATEAPP, FALSE, 0);
    CHECK(IsIconic(window));
    RETURNS(CALL(device, Present, NULL, NULL, NULL, NULL), D3DERR_DEVICELOST);
    ShowWindow(window, SW_RESTORE);
    SendMessageA(window, WM_ACTIVATEAPP, TRUE, 0);
    RETURNS(CALL(device, TestCooperativeLevel), D3DERR_DEVICENOTRESET);

    present = windowed();
    OK(CALL(device, Reset, &present));
    EQUAL(GetWindowLongPtrA(window, GWL_STYLE), style);
    EQUAL(GetWindowLongPtrA(window, GWLP_WNDPROC), procedure);
}
#endif

static void a_closed_window_is_survived(IDirect3DDevice9 *device) {
    HWND other = open_window(WIDTH, HEIGHT);
    OK(CALL(device, Present, NULL, NULL, other, NULL));
    pixel(device, 0, 0);
    close_window(other);
#ifdef _WIN32
    OK(CALL(device, Present, NULL, NULL, other, NULL));
#endif
    OK(CALL(device, Clear, 0, NULL, D3DCLEAR_TARGET, 0x445566, 1, 0));
    EQUAL(pixel(device, 0, 0), 0x445566);
    OK(CALL(device, Present, NULL, NULL, NULL, NULL));
}

static void run(void (*test)(IDirect3DDevice9 *), DWORD flags) {
    window = open_window(WIDTH, HEIGHT);
    IDirect3DDevice9 *device = create_device(flags);
    test(device);
    EQUAL(CALL(device, Release), 0);
    close_window(window);
}

int main(void) {
    D3DADAPTER_IDENTIFIER9 identifier;
    direct3d = Direct3DCreate9(D3D_SDK_VERSION);
    if (!CHECK(direct3d))
        return 1;
    OK(CALL(direct3d, GetAdapterIdentifier, 0, 0, &identifier));
    printf("%s on %s\n", identifier.Description, identifier.DeviceName);

    run(draws_with_released_objects, 0);
    run(levels_share_their_textures_count, 0);
    run(the_back_buffer_outlives_its_count, 0);
    run(private_data_dies_with_its_object, 0);
    run(null_pointers_are_refused, 0);
    run(states_come_back, 0);
    run(only_ex_objects_have_ex_interfaces, 0);
#ifdef HAS_THREADS
    run(a_multithreaded_device_takes_calls_from_two_threads, D3DCREATE_MULTITHREADED);
#endif
    run(a_closed_window_is_survived, 0);
#ifdef _WIN32
    run(gdi_draws_into_a_surface, 0);
    run(full_screen_covers_the_monitor_and_is_lost_with_the_focus, 0);
#endif

    EQUAL(D3DPERF_BeginEvent(0, L"outer"), 0);
    EQUAL(D3DPERF_BeginEvent(0, L"inner"), 1);
    EQUAL(D3DPERF_EndEvent(), 1);
    EQUAL(CALL(direct3d, Release), 0);
    return finish();
}
