/* D3DX's textures. Microsoft's d3dx9_43.dll passes every check. */
#include "../check.h"

#include <d3dx9.h>
#include <string.h>

#define INVALID(call) RETURNS(call, D3DERR_INVALIDCALL)
#define HOLDS(surface, ...) CHECK(holds(surface, (DWORD[]){__VA_ARGS__}, sizeof((DWORD[]){__VA_ARGS__})))
#define RED 0xFFFF0000
#define GREEN 0xFF00FF00
#define BLUE 0xFF0000FF
#define WHITE 0xFFFFFFFF

static IDirect3DDevice9 *device;

/* 3x2 texels of 24 bits, from the top: red, green, blue; white, white, red. */
static const BYTE TGA[] = {0, 0, 2,   0, 0,   0, 0,   0, 0, 0,   0,   0,   3,   0,   2,   0, 24, 0x20,
                           0, 0, 255, 0, 255, 0, 255, 0, 0, 255, 255, 255, 255, 255, 255, 0, 0,  255};

/* Whether a surface begins with these texels, as A8R8G8B8. It is released. */
static int holds(IDirect3DSurface9 *surface, const DWORD *expected, size_t size) {
    ID3DXBuffer *file;
    IDirect3DSurface9 *copy;
    D3DSURFACE_DESC desc;
    OK(CALL(surface, GetDesc, &desc));
    OK(CALL(device, CreateOffscreenPlainSurface, desc.Width, desc.Height, D3DFMT_A8R8G8B8, D3DPOOL_SCRATCH, &copy, NULL));
    OK(D3DXLoadSurfaceFromSurface(copy, NULL, NULL, surface, NULL, NULL, D3DX_FILTER_NONE, 0));
    OK(D3DXSaveSurfaceToFileInMemory(&file, D3DXIFF_DDS, copy, NULL, NULL));
    const DWORD *texels = (DWORD *)CALL(file, GetBufferPointer) + 32;
    int same = !memcmp(texels, expected, size);
    for (size_t at = 0; !same && at < size / 4; at++) printf("%08x ", (unsigned)texels[at]);
    CALL(file, Release);
    CALL(copy, Release);
    CALL(surface, Release);
    return same;
}

static IDirect3DSurface9 *level(IDirect3DTexture9 *texture, UINT index) {
    IDirect3DSurface9 *surface;
    OK(CALL(texture, GetSurfaceLevel, index, &surface));
    return surface;
}

static int is(IDirect3DTexture9 *texture, UINT width, UINT height, UINT levels, D3DFORMAT format) {
    D3DSURFACE_DESC desc;
    OK(CALL(texture, GetLevelDesc, 0, &desc));
    return desc.Width == width && desc.Height == height && CALL(texture, GetLevelCount) == levels && desc.Format == format;
}

static void test_requirements(void) {
    static const struct {
        DWORD usage;
        UINT asked[4], given[4]; /* Width, height, levels and format. */
    } cases[] = {
        {0, {D3DX_DEFAULT, D3DX_DEFAULT, 0, D3DFMT_UNKNOWN}, {256, 256, 9, D3DFMT_A8R8G8B8}},
        {0, {0, D3DX_DEFAULT, 5, D3DFMT_P8}, {1, 1, 1, D3DFMT_A8R8G8B8}},
        {0, {D3DX_DEFAULT, 6, 20, D3DFMT_DXT1}, {8, 8, 4, D3DFMT_DXT1}},
        {0, {100, 3, D3DX_DEFAULT, D3DFMT_CxV8U8}, {100, 3, 7, D3DFMT_X8L8V8U8}},
        {D3DUSAGE_AUTOGENMIPMAP, {64, 64, 3, D3DFMT_X8R8G8B8}, {64, 64, 0, D3DFMT_X8R8G8B8}},
        {D3DUSAGE_RENDERTARGET, {8, 8, 1, D3DFMT_R8G8B8}, {8, 8, 1, D3DFMT_X8R8G8B8}},
        {D3DUSAGE_RENDERTARGET, {8, 8, 1, D3DFMT_DXT5}, {8, 8, 1, D3DFMT_A8R8G8B8}},
        {D3DUSAGE_DEPTHSTENCIL, {8, 8, 1, D3DFMT_D15S1}, {8, 8, 1, D3DFMT_D24S8}},
    };
    for (size_t at = 0; at < sizeof cases / sizeof *cases; at++) {
        UINT got[4];
        memcpy(got, cases[at].asked, sizeof got);
        OK(D3DXCheckTextureRequirements(device, got, got + 1, got + 2, cases[at].usage, (D3DFORMAT *)got + 3, D3DPOOL_DEFAULT));
        for (int part = 0; part < 4; part++) EQUAL(got[part], cases[at].given[part]);
    }
    OK(D3DXCheckCubeTextureRequirements(device, NULL, NULL, 0, NULL, D3DPOOL_MANAGED));
    INVALID(D3DXCheckTextureRequirements(device, NULL, NULL, NULL, D3DUSAGE_WRITEONLY, NULL, D3DPOOL_DEFAULT));
    INVALID(D3DXCheckTextureRequirements(NULL, NULL, NULL, NULL, 0, NULL, D3DPOOL_DEFAULT));
}

static void test_loading(void) {
    IDirect3DTexture9 *texture;
    IDirect3DCubeTexture9 *cube;
    D3DXIMAGE_INFO info;
    OK(D3DXCreateTextureFromFileInMemory(device, TGA, sizeof TGA, &texture));
    CHECK(is(texture, 4, 2, 3, D3DFMT_X8R8G8B8));
    CALL(texture, Release);

    for (D3DPOOL pool = D3DPOOL_DEFAULT; pool <= D3DPOOL_SYSTEMMEM; pool++) {
        OK(D3DXCreateTextureFromFileInMemoryEx(device, TGA, sizeof TGA, 0, 0, 0, 0, D3DFMT_UNKNOWN, pool, D3DX_FILTER_NONE,
                                               D3DX_DEFAULT, GREEN, &info, NULL, &texture));
        CHECK(is(texture, 4, 2, 3, D3DFMT_A8R8G8B8));
        CHECK(info.Width == 3 && info.Format == D3DFMT_R8G8B8 && info.ImageFileFormat == D3DXIFF_TGA);
        HOLDS(level(texture, 0), RED, 0, BLUE, 0, WHITE, WHITE, RED, 0);
        HOLDS(level(texture, 1), 0xBFBF8080, 0x80400040);
        EQUAL(CALL(texture, Release), 0);
    }

    RETURNS(D3DXCreateTextureFromFileInMemoryEx(device, TGA, sizeof TGA, D3DX_FROM_FILE, 0, 1, 0, D3DFMT_DXT1,
                                                D3DPOOL_MANAGED, D3DX_DEFAULT, D3DX_DEFAULT, 0, NULL, NULL, &texture),
            D3DERR_NOTAVAILABLE);
    RETURNS(D3DXCreateCubeTextureFromFileInMemory(device, TGA, sizeof TGA, &cube), E_FAIL);
    RETURNS(D3DXCreateTextureFromFileInMemory(device, TGA, sizeof TGA - 1, &texture), D3DXERR_INVALIDDATA);
    RETURNS(D3DXCreateTextureFromFileA(device, "no such file.dds", &texture), D3DXERR_INVALIDDATA);
    INVALID(D3DXCreateTextureFromFileInMemory(device, TGA, 0, &texture));
    INVALID(D3DXCreateTextureFromFileA(device, NULL, &texture));
    INVALID(D3DXGetImageInfoFromFileInMemory(NULL, 4, &info));
    OK(D3DXGetImageInfoFromFileInMemory(TGA, 4, NULL));
}

static void test_surfaces(void) {
    static const struct {
        DWORD usage;
        D3DFORMAT format;
        D3DPOOL pool;
    } kinds[] = {
        {0, D3DFMT_DXT1, D3DPOOL_MANAGED},
        {0, D3DFMT_R5G6B5, D3DPOOL_DEFAULT},
        {D3DUSAGE_DYNAMIC, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT},
        {D3DUSAGE_RENDERTARGET, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT},
    };
    for (size_t at = 0; at < sizeof kinds / sizeof *kinds; at++) {
        IDirect3DTexture9 *texture;
        OK(D3DXCreateTexture(device, 4, 4, 0, kinds[at].usage, kinds[at].format, kinds[at].pool, &texture));
        IDirect3DSurface9 *surface = level(texture, 0);
        INVALID(D3DXLoadSurfaceFromFileInMemory(surface, NULL, &(RECT){2, 0, 5, 2}, TGA, sizeof TGA, NULL, D3DX_DEFAULT, 0, NULL));
        INVALID(D3DXLoadSurfaceFromFileInMemory(surface, NULL, NULL, TGA, sizeof TGA, NULL, 6, 0, NULL));
        OK(D3DXLoadSurfaceFromMemory(surface, NULL, NULL, &(DWORD){RED}, D3DFMT_A8R8G8B8, 4, NULL, &(RECT){0, 0, 1, 1},
                                     D3DX_FILTER_POINT, 0));
        OK(D3DXLoadSurfaceFromFileInMemory(surface, NULL, &(RECT){2, 0, 4, 2}, TGA, sizeof TGA, &(RECT){2, 0, 3, 1},
                                           D3DX_FILTER_POINT, 0, NULL));
        HOLDS(surface, RED, RED, BLUE, BLUE, RED, RED, BLUE, BLUE, RED, RED, RED, RED);
        OK(D3DXFilterTexture((IDirect3DBaseTexture9 *)texture, NULL, D3DX_DEFAULT, D3DX_DEFAULT));
        HOLDS(level(texture, 1), RED, BLUE, RED, RED);
        INVALID(D3DXFilterTexture((IDirect3DBaseTexture9 *)texture, NULL, 3, D3DX_DEFAULT));
        EQUAL(CALL(texture, Release), 0);
    }
}

static void WINAPI place(D3DXVECTOR4 *color, const D3DXVECTOR3 *at, const D3DXVECTOR3 *size, void *scale) {
    float factor = *(float *)scale;
    *color = (D3DXVECTOR4){at->x * factor + 0.2f, at->y * factor + 0.2f, at->z * factor + 0.2f, size->y * 0.4f};
}

static void test_cubes_and_volumes_through_files(void) {
    IDirect3DCubeTexture9 *cube;
    IDirect3DVolumeTexture9 *volume;
    IDirect3DSurface9 *face;
    ID3DXBuffer *file;
    D3DXIMAGE_INFO info;
    D3DLOCKED_BOX locked;
    OK(D3DXCreateCubeTexture(device, 2, 0, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &cube));
    OK(D3DXFillCubeTexture(cube, place, &(float){0.4f}));
    OK(D3DXSaveTextureToFileA("d3dx cube.png", D3DXIFF_DDS, (IDirect3DBaseTexture9 *)cube, NULL));
    CALL(cube, Release);
    OK(D3DXCreateCubeTextureFromFileW(device, L".\\D3DX Cube.PNG", &cube));
    OK(CALL(cube, GetCubeMapSurface, D3DCUBEMAP_FACE_POSITIVE_X, 0, &face));
    HOLDS(face, 0x66996666, 0x66996600, 0x66990066, 0x66990000);
    CALL(cube, Release);
    OK(D3DXCreateCubeTextureFromFileExA(device, "d3dx cube.png", 0, 0, 0, D3DFMT_FROM_FILE, D3DPOOL_MANAGED, D3DX_DEFAULT,
                                        D3DX_SKIP_DDS_MIP_LEVELS(1, D3DX_DEFAULT), 0, &info, NULL, &cube));
    CHECK(info.Width == 1 && info.MipLevels == 1 && info.ResourceType == D3DRTYPE_CUBETEXTURE);
    OK(CALL(cube, GetCubeMapSurface, D3DCUBEMAP_FACE_POSITIVE_Z, 0, &face));
    HOLDS(face, 0xCC333399);
    CALL(cube, Release);
    remove("d3dx cube.png");

    OK(D3DXCreateVolumeTexture(device, 2, 2, 2, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &volume));
    OK(D3DXFillVolumeTexture(volume, place, &(float){0.8f}));
    OK(D3DXSaveTextureToFileInMemory(&file, D3DXIFF_DDS, (IDirect3DBaseTexture9 *)volume, NULL));
    CALL(volume, Release);
    OK(D3DXCreateVolumeTextureFromFileInMemory(device, CALL(file, GetBufferPointer), CALL(file, GetBufferSize), &volume));
    OK(CALL(volume, LockBox, 1, &locked, NULL, D3DLOCK_READONLY));
    EQUAL(*(DWORD *)locked.pBits, 0x33999999);
    OK(CALL(volume, UnlockBox, 1));
    CALL(volume, Release);
    CALL(file, Release);
}

static void WINAPI peak(D3DXVECTOR4 *color, const D3DXVECTOR2 *at, const D3DXVECTOR2 *size, void *unused) {
    *color = (D3DXVECTOR4){at->x == size->x * 1.5f && at->y == size->y * 1.5f, 0, 0, 1};
}

static void test_normal_maps(void) {
    IDirect3DTexture9 *heights, *normals;
    OK(D3DXCreateTexture(device, 4, 4, 1, 0, D3DFMT_R32F, D3DPOOL_MANAGED, &heights));
    OK(D3DXCreateTexture(device, 4, 4, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &normals));
    OK(D3DXFillTexture(heights, peak, NULL));
    OK(D3DXComputeNormalMap(normals, heights, NULL, D3DX_NORMALMAP_COMPUTE_OCCLUSION, D3DX_CHANNEL_RED, 2));
    HOLDS(level(normals, 0), 0xC14B4BE8, 0xC18080FF, 0xC1B44BE8, 0xFF8080FF);
    INVALID(D3DXComputeNormalMap(heights, normals, NULL, 0, D3DX_CHANNEL_RED, 1));
    INVALID(D3DXComputeNormalMap(normals, heights, NULL, 0, D3DX_CHANNEL_RED | D3DX_CHANNEL_BLUE, 1));
    CALL(heights, Release);
    CALL(normals, Release);
}

int main(void) {
    HWND window = open_window(64, 64);
    D3DPRESENT_PARAMETERS present = {64, 64, D3DFMT_X8R8G8B8, .SwapEffect = D3DSWAPEFFECT_DISCARD, .Windowed = TRUE};
    IDirect3D9 *direct3d = Direct3DCreate9(D3D_SDK_VERSION);
    OK(CALL(direct3d, CreateDevice, 0, D3DDEVTYPE_HAL, window, D3DCREATE_HARDWARE_VERTEXPROCESSING, &present, &device));
    test_requirements();
    test_loading();
    test_surfaces();
    test_cubes_and_volumes_through_files();
    test_normal_maps();
    EQUAL(CALL(device, Release), 0);
    CALL(direct3d, Release);
    close_window(window);
    return finish();
}
