/* The Windows types that Direct3D's headers need, for Linux and macOS. An HWND is an SDL_Window *. */
#ifndef D3D_WGPU_WINDOWS_H
#define D3D_WGPU_WINDOWS_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Integers have their Windows sizes: LONG is 32 bits. Only WCHAR differs, so that L"" literals still fit. */
typedef char CHAR;
typedef wchar_t WCHAR;
typedef uint8_t BYTE, UINT8, BOOLEAN;
typedef int16_t SHORT;
typedef uint16_t WORD, USHORT, UINT16;
typedef int32_t INT, LONG, BOOL, WINBOOL, HRESULT, INT32;
typedef uint32_t UINT, ULONG, DWORD, UINT32;
typedef int64_t LONGLONG, INT64;
typedef uint64_t ULONGLONG, UINT64;
typedef intptr_t INT_PTR, LONG_PTR;
typedef uintptr_t UINT_PTR, ULONG_PTR, DWORD_PTR;
typedef size_t SIZE_T;
typedef float FLOAT;
typedef void VOID, *PVOID, *LPVOID;
typedef const void *LPCVOID;
typedef DWORD *LPDWORD;
typedef CHAR *LPSTR;
typedef const CHAR *LPCSTR;
typedef WCHAR *LPWSTR;
typedef const WCHAR *LPCWSTR;
typedef void *HANDLE, *HWND, *HDC, *HMONITOR, *HMODULE, *HINSTANCE;

typedef struct tagRECT { LONG left, top, right, bottom; } RECT, *LPRECT;
typedef struct tagPOINT { LONG x, y; } POINT, *LPPOINT;
typedef struct tagSIZE { LONG cx, cy; } SIZE;
typedef struct tagPALETTEENTRY { BYTE peRed, peGreen, peBlue, peFlags; } PALETTEENTRY;
typedef struct _LUID { DWORD LowPart; LONG HighPart; } LUID;
typedef struct _RGNDATAHEADER { DWORD dwSize, iType, nCount, nRgnSize; RECT rcBound; } RGNDATAHEADER;
typedef struct _RGNDATA { RGNDATAHEADER rdh; char Buffer[1]; } RGNDATA;
typedef union _LARGE_INTEGER {
    __extension__ struct { DWORD LowPart; LONG HighPart; };
    struct { DWORD LowPart; LONG HighPart; } u;
    LONGLONG QuadPart;
} LARGE_INTEGER;

#define TRUE 1
#define FALSE 0
#define CONST const
#define WINAPI
#define STDMETHODCALLTYPE
#define __stdcall
#define FORCEINLINE inline __attribute__((always_inline))
#define ZeroMemory(address, size) memset(address, 0, size)
#define DECLARE_HANDLE(name) typedef void *name
#define HMONITOR_DECLARED 1

/* Return codes. */
#define SUCCEEDED(code) ((HRESULT)(code) >= 0)
#define FAILED(code) ((HRESULT)(code) < 0)
#define MAKE_HRESULT(severity, facility, code) ((HRESULT)((DWORD)(severity) << 31 | (DWORD)(facility) << 16 | (code)))
#define S_OK ((HRESULT)0)
#define S_FALSE ((HRESULT)1)
#define E_NOTIMPL ((HRESULT)0x80004001)
#define E_NOINTERFACE ((HRESULT)0x80004002)
#define E_POINTER ((HRESULT)0x80004003)
#define E_FAIL ((HRESULT)0x80004005)
#define E_OUTOFMEMORY ((HRESULT)0x8007000E)
#define E_INVALIDARG ((HRESULT)0x80070057)
#define DXGI_STATUS_OCCLUDED ((HRESULT)0x087A0001)
#define DXGI_ERROR_INVALID_CALL ((HRESULT)0x887A0001)
#define DXGI_ERROR_NOT_FOUND ((HRESULT)0x887A0002)
#define DXGI_ERROR_MORE_DATA ((HRESULT)0x887A0003)
#define DXGI_ERROR_UNSUPPORTED ((HRESULT)0x887A0004)
#define DXGI_ERROR_DEVICE_REMOVED ((HRESULT)0x887A0005)
#define DXGI_ERROR_DEVICE_HUNG ((HRESULT)0x887A0006)
#define DXGI_ERROR_DEVICE_RESET ((HRESULT)0x887A0007)
#define DXGI_ERROR_WAS_STILL_DRAWING ((HRESULT)0x887A000A)
#define DXGI_ERROR_DRIVER_INTERNAL_ERROR ((HRESULT)0x887A0020)
#define DXGI_ERROR_NOT_CURRENTLY_AVAILABLE ((HRESULT)0x887A0022)

/* Identifiers. Each file has its own copy, so there is no library of them to link. */
typedef struct _GUID { DWORD Data1; WORD Data2, Data3; BYTE Data4[8]; } GUID, IID;
#define DEFINE_GUID(name, first, second, third, ...) \
    static const GUID name __attribute__((unused)) = {first, second, third, {__VA_ARGS__}}

#ifdef __cplusplus
#define EXTERN_C extern "C"
#define REFGUID const GUID &
inline bool IsEqualGUID(REFGUID a, REFGUID b) { return !memcmp(&a, &b, sizeof(GUID)); }
inline bool operator==(REFGUID a, REFGUID b) { return IsEqualGUID(a, b); }
inline bool operator!=(REFGUID a, REFGUID b) { return !IsEqualGUID(a, b); }
template <typename T> REFGUID d3d_wgpu_uuid(const T *);
template <typename T> REFGUID d3d_wgpu_uuid(T *const *) { return d3d_wgpu_uuid((const T *)0); }
#define __uuidof(type) d3d_wgpu_uuid((__typeof__(type) *)0)
#define __CRT_UUID_DECL(type, first, second, third, ...)                  \
    extern "C++" template <> inline REFGUID d3d_wgpu_uuid(const type *) { \
        static const GUID id = {first, second, third, {__VA_ARGS__}};     \
        return id;                                                        \
    }
#else
#define EXTERN_C extern
#define REFGUID const GUID *
#define IsEqualGUID(a, b) (!memcmp(a, b, sizeof(GUID)))
#define __CRT_UUID_DECL(...)
#endif
#define REFIID REFGUID
#define IsEqualIID IsEqualGUID

/* Interface declarations. */
#define interface struct
#define MIDL_INTERFACE(id) struct
#define BEGIN_INTERFACE
#define END_INTERFACE
#define CONST_VTBL const
#define STDMETHOD(name) STDMETHOD_(HRESULT, name)
#define DECLARE_INTERFACE_IID_(name, base, id) DECLARE_INTERFACE_(name, base)
#if defined(__cplusplus) && !defined(CINTERFACE)
#define DECLARE_INTERFACE(name) struct name
#define DECLARE_INTERFACE_(name, base) struct name : public base
#define STDMETHOD_(type, name) virtual type name
#define THIS void
#define THIS_
#define PURE = 0
#else
#define DECLARE_INTERFACE(name) \
    typedef struct name { const struct name##Vtbl *lpVtbl; } name; \
    typedef struct name##Vtbl name##Vtbl; \
    struct name##Vtbl
#define DECLARE_INTERFACE_(name, base) DECLARE_INTERFACE(name)
#define STDMETHOD_(type, name) type(*name)
#define THIS INTERFACE *This
#define THIS_ THIS,
#define PURE
#endif

#define INTERFACE IUnknown
DECLARE_INTERFACE(IUnknown) {
    STDMETHOD(QueryInterface)(THIS_ REFIID id, void **object) PURE;
    STDMETHOD_(ULONG, AddRef)(THIS) PURE;
    STDMETHOD_(ULONG, Release)(THIS) PURE;
};
#undef INTERFACE
DEFINE_GUID(IID_IUnknown, 0, 0, 0, 0xC0, 0, 0, 0, 0, 0, 0, 0x46);
__CRT_UUID_DECL(IUnknown, 0, 0, 0, 0xC0, 0, 0, 0, 0, 0, 0, 0x46)
#if !defined(__cplusplus) || defined(CINTERFACE)
#define IUnknown_QueryInterface(self, id, object) (self)->lpVtbl->QueryInterface(self, id, object)
#define IUnknown_AddRef(self) (self)->lpVtbl->AddRef(self)
#define IUnknown_Release(self) (self)->lpVtbl->Release(self)
#endif

/* What MinGW's copies of the Direct3D headers expect of their runtime. */
#define __MSABI_LONG(number) number
#define __C89_NAMELESS __extension__
#define __C89_NAMELESSUNIONNAME
#define __C89_NAMELESSUNIONNAME1
#define __C89_NAMELESSUNIONNAME2
#define DUMMYSTRUCTNAME
#define DUMMYUNIONNAME
#define DEFINE_ENUM_FLAG_OPERATORS(type)

#endif
