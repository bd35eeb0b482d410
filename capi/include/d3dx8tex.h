/* The textures of D3DX for Direct3D 8. */
#include "d3dx8.h"

#ifndef __D3DX8TEX_H__
#define __D3DX8TEX_H__

#define D3DX_FILTER_NONE 1
#define D3DX_FILTER_POINT 2
#define D3DX_FILTER_LINEAR 3
#define D3DX_FILTER_TRIANGLE 4
#define D3DX_FILTER_BOX 5
#define D3DX_FILTER_MIRROR_U 0x10000
#define D3DX_FILTER_MIRROR_V 0x20000
#define D3DX_FILTER_MIRROR_W 0x40000
#define D3DX_FILTER_MIRROR 0x70000
#define D3DX_FILTER_DITHER 0x80000

#define D3DX_NORMALMAP_MIRROR_U 0x10000
#define D3DX_NORMALMAP_MIRROR_V 0x20000
#define D3DX_NORMALMAP_MIRROR 0x30000
#define D3DX_NORMALMAP_INVERTSIGN 0x80000
#define D3DX_NORMALMAP_COMPUTE_OCCLUSION 0x100000

#define D3DX_CHANNEL_RED 0x1
#define D3DX_CHANNEL_BLUE 0x2
#define D3DX_CHANNEL_GREEN 0x4
#define D3DX_CHANNEL_ALPHA 0x8
#define D3DX_CHANNEL_LUMINANCE 0x10

typedef enum _D3DXIMAGE_FILEFORMAT {
    D3DXIFF_BMP,
    D3DXIFF_JPG,
    D3DXIFF_TGA,
    D3DXIFF_PNG,
    D3DXIFF_DDS,
    D3DXIFF_PPM,
    D3DXIFF_DIB,
    D3DXIFF_FORCE_DWORD = 0x7FFFFFFF
} D3DXIMAGE_FILEFORMAT;

typedef struct _D3DXIMAGE_INFO {
    UINT Width, Height, Depth, MipLevels;
    D3DFORMAT Format;
    D3DRESOURCETYPE ResourceType;
    D3DXIMAGE_FILEFORMAT ImageFileFormat;
} D3DXIMAGE_INFO;

typedef void(WINAPI *LPD3DXFILL2D)(D3DXVECTOR4 *out, D3DXVECTOR2 *coordinates, D3DXVECTOR2 *texel_size, void *data);
typedef void(WINAPI *LPD3DXFILL3D)(D3DXVECTOR4 *out, D3DXVECTOR3 *coordinates, D3DXVECTOR3 *texel_size, void *data);

#define D3DXFilterCubeTexture D3DXFilterTexture
#define D3DXFilterVolumeTexture D3DXFilterTexture
#define D3DXGetImageInfoFromFile D3DX8_A_OR_W(D3DXGetImageInfoFromFile)
#define D3DXGetImageInfoFromResource D3DX8_A_OR_W(D3DXGetImageInfoFromResource)
#define D3DXLoadSurfaceFromFile D3DX8_A_OR_W(D3DXLoadSurfaceFromFile)
#define D3DXLoadSurfaceFromResource D3DX8_A_OR_W(D3DXLoadSurfaceFromResource)
#define D3DXLoadVolumeFromFile D3DX8_A_OR_W(D3DXLoadVolumeFromFile)
#define D3DXLoadVolumeFromResource D3DX8_A_OR_W(D3DXLoadVolumeFromResource)
#define D3DXCreateTextureFromFile D3DX8_A_OR_W(D3DXCreateTextureFromFile)
#define D3DXCreateTextureFromFileEx D3DX8_A_OR_W(D3DXCreateTextureFromFileEx)
#define D3DXCreateTextureFromResource D3DX8_A_OR_W(D3DXCreateTextureFromResource)
#define D3DXCreateTextureFromResourceEx D3DX8_A_OR_W(D3DXCreateTextureFromResourceEx)
#define D3DXCreateCubeTextureFromFile D3DX8_A_OR_W(D3DXCreateCubeTextureFromFile)
#define D3DXCreateCubeTextureFromFileEx D3DX8_A_OR_W(D3DXCreateCubeTextureFromFileEx)
#define D3DXCreateCubeTextureFromResource D3DX8_A_OR_W(D3DXCreateCubeTextureFromResource)
#define D3DXCreateCubeTextureFromResourceEx D3DX8_A_OR_W(D3DXCreateCubeTextureFromResourceEx)
#define D3DXCreateVolumeTextureFromFile D3DX8_A_OR_W(D3DXCreateVolumeTextureFromFile)
#define D3DXCreateVolumeTextureFromFileEx D3DX8_A_OR_W(D3DXCreateVolumeTextureFromFileEx)
#define D3DXCreateVolumeTextureFromResource D3DX8_A_OR_W(D3DXCreateVolumeTextureFromResource)
#define D3DXCreateVolumeTextureFromResourceEx D3DX8_A_OR_W(D3DXCreateVolumeTextureFromResourceEx)
#define D3DXSaveSurfaceToFile D3DX8_A_OR_W(D3DXSaveSurfaceToFile)
#define D3DXSaveVolumeToFile D3DX8_A_OR_W(D3DXSaveVolumeToFile)
#define D3DXSaveTextureToFile D3DX8_A_OR_W(D3DXSaveTextureToFile)

#ifdef __cplusplus
extern "C" {
#endif

/* A function for each place that an image can come from. Its arguments lie between two lists in parentheses. */
#define D3DX8_LIST(...) __VA_ARGS__
#define D3DX8_FROM(name, ending, before, after) \
    HRESULT WINAPI name##FromFile##ending##A(D3DX8_LIST before LPCSTR file, D3DX8_LIST after); \
    HRESULT WINAPI name##FromFile##ending##W(D3DX8_LIST before LPCWSTR file, D3DX8_LIST after); \
    HRESULT WINAPI name##FromResource##ending##A(D3DX8_LIST before HMODULE module, LPCSTR resource, D3DX8_LIST after); \
    HRESULT WINAPI name##FromResource##ending##W(D3DX8_LIST before HMODULE module, LPCWSTR resource, \
                                                 D3DX8_LIST after); \
    HRESULT WINAPI name##FromFileInMemory##ending(D3DX8_LIST before const void *data, UINT data_size, D3DX8_LIST after);
#define D3DX8_SAVE(name, ...) \
    HRESULT WINAPI name##A(LPCSTR file, D3DXIMAGE_FILEFORMAT format, __VA_ARGS__); \
    HRESULT WINAPI name##W(LPCWSTR file, D3DXIMAGE_FILEFORMAT format, __VA_ARGS__);
/* D3DXCreateTexture, D3DXCreateTextureFromFileA, D3DXCreateTextureFromFileExA and so on. */
#define D3DX8_CREATE(name, Type, ...) \
    HRESULT WINAPI name(IDirect3DDevice8 *device, __VA_ARGS__, UINT levels, DWORD usage, D3DFORMAT format, \
                        D3DPOOL pool, Type **texture); \
    D3DX8_FROM(name, , (IDirect3DDevice8 *device, ), (Type **texture)) \
    D3DX8_FROM(name, Ex, (IDirect3DDevice8 *device, ), \
               (__VA_ARGS__, UINT levels, DWORD usage, D3DFORMAT format, D3DPOOL pool, DWORD filter, DWORD mip_filter, \
                D3DCOLOR key, D3DXIMAGE_INFO *info, PALETTEENTRY *palette, Type **texture))
#define D3DX8_CHECK(name, ...) \
    HRESULT WINAPI name(IDirect3DDevice8 *device, __VA_ARGS__, UINT *levels, DWORD usage, D3DFORMAT *format, \
                        D3DPOOL pool);

D3DX8_FROM(D3DXGetImageInfo, , (), (D3DXIMAGE_INFO *info))
D3DX8_CREATE(D3DXCreateTexture, IDirect3DTexture8, UINT width, UINT height)
D3DX8_CREATE(D3DXCreateCubeTexture, IDirect3DCubeTexture8, UINT size)
D3DX8_CREATE(D3DXCreateVolumeTexture, IDirect3DVolumeTexture8, UINT width, UINT height, UINT depth)
D3DX8_CHECK(D3DXCheckTextureRequirements, UINT *width, UINT *height)
D3DX8_CHECK(D3DXCheckCubeTextureRequirements, UINT *size)
D3DX8_CHECK(D3DXCheckVolumeTextureRequirements, UINT *width, UINT *height, UINT *depth)

D3DX8_FROM(D3DXLoadSurface, , (IDirect3DSurface8 *to, const PALETTEENTRY *to_palette, const RECT *to_rect, ),
           (const RECT *rect, DWORD filter, D3DCOLOR key, D3DXIMAGE_INFO *info))
HRESULT WINAPI D3DXLoadSurfaceFromSurface(IDirect3DSurface8 *to, const PALETTEENTRY *to_palette, const RECT *to_rect,
                                          IDirect3DSurface8 *from, const PALETTEENTRY *palette, const RECT *rect,
                                          DWORD filter, D3DCOLOR key);
HRESULT WINAPI D3DXLoadSurfaceFromMemory(IDirect3DSurface8 *to, const PALETTEENTRY *to_palette, const RECT *to_rect,
                                         const void *from, D3DFORMAT format, UINT pitch, const PALETTEENTRY *palette,
                                         const RECT *rect, DWORD filter, D3DCOLOR key);

D3DX8_FROM(D3DXLoadVolume, , (IDirect3DVolume8 *to, const PALETTEENTRY *to_palette, const D3DBOX *to_box, ),
           (const D3DBOX *box, DWORD filter, D3DCOLOR key, D3DXIMAGE_INFO *info))
HRESULT WINAPI D3DXLoadVolumeFromVolume(IDirect3DVolume8 *to, const PALETTEENTRY *to_palette, const D3DBOX *to_box,
                                        IDirect3DVolume8 *from, const PALETTEENTRY *palette, const D3DBOX *box,
                                        DWORD filter, D3DCOLOR key);
HRESULT WINAPI D3DXLoadVolumeFromMemory(IDirect3DVolume8 *to, const PALETTEENTRY *to_palette, const D3DBOX *to_box,
                                        const void *from, D3DFORMAT format, UINT row_pitch, UINT slice_pitch,
                                        const PALETTEENTRY *palette, const D3DBOX *box, DWORD filter, D3DCOLOR key);

D3DX8_SAVE(D3DXSaveSurfaceToFile, IDirect3DSurface8 *surface, const PALETTEENTRY *palette, const RECT *rect)
D3DX8_SAVE(D3DXSaveVolumeToFile, IDirect3DVolume8 *volume, const PALETTEENTRY *palette, const D3DBOX *box)
D3DX8_SAVE(D3DXSaveTextureToFile, IDirect3DBaseTexture8 *texture, const PALETTEENTRY *palette)

HRESULT WINAPI D3DXFilterTexture(IDirect3DBaseTexture8 *texture, const PALETTEENTRY *palette, UINT level, DWORD filter);
HRESULT WINAPI D3DXFillTexture(IDirect3DTexture8 *texture, LPD3DXFILL2D function, void *data);
HRESULT WINAPI D3DXFillCubeTexture(IDirect3DCubeTexture8 *texture, LPD3DXFILL3D function, void *data);
HRESULT WINAPI D3DXFillVolumeTexture(IDirect3DVolumeTexture8 *texture, LPD3DXFILL3D function, void *data);
HRESULT WINAPI D3DXComputeNormalMap(IDirect3DTexture8 *to, IDirect3DTexture8 *heights, const PALETTEENTRY *palette,
                                    DWORD flags, DWORD channel, FLOAT amplitude);

#ifdef __cplusplus
}
#endif

#endif
