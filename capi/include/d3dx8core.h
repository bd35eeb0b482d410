/* The buffers, fonts, sprites and assembler of D3DX for Direct3D 8. */
#include "d3dx8.h"

#ifndef __D3DX8CORE_H__
#define __D3DX8CORE_H__

DEFINE_GUID(IID_ID3DXBuffer, 0x932e6a7e, 0xc68e, 0x45dd, 0xa7, 0xbf, 0x53, 0xd1, 0x9c, 0x86, 0xdb, 0x1f);
DEFINE_GUID(IID_ID3DXFont, 0x89fad6a5, 0x024d, 0x49af, 0x8f, 0xe7, 0xf5, 0x11, 0x23, 0xb8, 0x5e, 0x25);
DEFINE_GUID(IID_ID3DXSprite, 0x13d69d15, 0xf9b0, 0x4e0f, 0xb3, 0x9e, 0xc9, 0x1e, 0xb3, 0x3f, 0x6c, 0xe7);

#define D3DXASM_DEBUG 1
#define D3DXASM_SKIPVALIDATION 2

#define INTERFACE ID3DXBuffer
DECLARE_INTERFACE_(ID3DXBuffer, IUnknown) {
    D3D_WGPU_UNKNOWN_METHODS
    STDMETHOD_(void *, GetBufferPointer)(THIS) PURE;
    STDMETHOD_(DWORD, GetBufferSize)(THIS) PURE;
};
#undef INTERFACE

#define INTERFACE ID3DXFont
DECLARE_INTERFACE_(ID3DXFont, IUnknown) {
    D3D_WGPU_UNKNOWN_METHODS
    STDMETHOD(GetDevice)(THIS_ IDirect3DDevice8 **device) PURE;
    STDMETHOD(GetLogFont)(THIS_ LOGFONT *font) PURE;
    STDMETHOD(Begin)(THIS) PURE;
    STDMETHOD_(INT, DrawTextA)(THIS_ LPCSTR text, INT count, RECT *rect, DWORD format, D3DCOLOR color) PURE;
    STDMETHOD_(INT, DrawTextW)(THIS_ LPCWSTR text, INT count, RECT *rect, DWORD format, D3DCOLOR color) PURE;
    STDMETHOD(End)(THIS) PURE;
    STDMETHOD(OnLostDevice)(THIS) PURE;
    STDMETHOD(OnResetDevice)(THIS) PURE;
};
#undef INTERFACE

#define INTERFACE ID3DXSprite
DECLARE_INTERFACE_(ID3DXSprite, IUnknown) {
    D3D_WGPU_UNKNOWN_METHODS
    STDMETHOD(GetDevice)(THIS_ IDirect3DDevice8 **device) PURE;
    STDMETHOD(Begin)(THIS) PURE;
    STDMETHOD(Draw)(THIS_ IDirect3DTexture8 *texture, const RECT *rect, const D3DXVECTOR2 *scaling,
                    const D3DXVECTOR2 *center, FLOAT rotation, const D3DXVECTOR2 *translation, D3DCOLOR color) PURE;
    STDMETHOD(DrawTransform)(THIS_ IDirect3DTexture8 *texture, const RECT *rect, const D3DXMATRIX *transform,
                             D3DCOLOR color) PURE;
    STDMETHOD(End)(THIS) PURE;
    STDMETHOD(OnLostDevice)(THIS) PURE;
    STDMETHOD(OnResetDevice)(THIS) PURE;
};
#undef INTERFACE

typedef ID3DXBuffer *LPD3DXBUFFER;
typedef ID3DXFont *LPD3DXFONT;
typedef ID3DXSprite *LPD3DXSPRITE;

#define D3DXCreateFontIndirect D3DX8_A_OR_W(D3DX8CreateFontIndirect)
#define D3DXAssembleShader D3DX8AssembleShader
#define D3DXAssembleShaderFromFileA D3DX8AssembleShaderFromFileA
#define D3DXAssembleShaderFromFileW D3DX8AssembleShaderFromFileW
#define D3DXAssembleShaderFromFile D3DX8_A_OR_W(D3DXAssembleShaderFromFile)
#define D3DXAssembleShaderFromResourceA D3DX8AssembleShaderFromResourceA
#define D3DXAssembleShaderFromResourceW D3DX8AssembleShaderFromResourceW
#define D3DXAssembleShaderFromResource D3DX8_A_OR_W(D3DXAssembleShaderFromResource)
#define D3DXGetErrorString D3DX8_A_OR_W(D3DXGetErrorString)

#ifdef __cplusplus
extern "C" {
#endif

HRESULT WINAPI D3DXCreateBuffer(DWORD size, ID3DXBuffer **buffer);
HRESULT WINAPI D3DXCreateSprite(IDirect3DDevice8 *device, ID3DXSprite **sprite);
HRESULT WINAPI D3DXCreateFontIndirect(IDirect3DDevice8 *device, const LOGFONT *wanted, ID3DXFont **font);
/* Only GDI makes an HFONT. */
#ifdef _WIN32
#define D3DXCreateFont D3DX8_A_OR_W(D3DX8CreateFont)
HRESULT WINAPI D3DXCreateFont(IDirect3DDevice8 *device, HFONT wanted, ID3DXFont **font);
#endif

#define D3DX8_ASSEMBLE(name, ...) \
    HRESULT WINAPI name(__VA_ARGS__, DWORD flags, ID3DXBuffer **constants, ID3DXBuffer **code, ID3DXBuffer **messages);
D3DX8_ASSEMBLE(D3DXAssembleShader, const void *text, UINT size)
D3DX8_ASSEMBLE(D3DXAssembleShaderFromFileA, LPCSTR file)
D3DX8_ASSEMBLE(D3DXAssembleShaderFromFileW, LPCWSTR file)
D3DX8_ASSEMBLE(D3DXAssembleShaderFromResourceA, HMODULE module, LPCSTR resource)
D3DX8_ASSEMBLE(D3DXAssembleShaderFromResourceW, HMODULE module, LPCWSTR resource)

HRESULT WINAPI D3DXGetErrorStringA(HRESULT code, LPSTR buffer, UINT length);
HRESULT WINAPI D3DXGetErrorStringW(HRESULT code, LPWSTR buffer, UINT length);

#ifdef __cplusplus
}
#endif

#endif
