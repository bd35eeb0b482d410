/* The Windows types that Direct3D's headers need, for Linux, macOS and Emscripten.
 * An HWND is an SDL_Window * or a GLFWwindow *. On a page, it is the canvas whatever its value. */
#ifndef D3D_WGPU_WINDOWS_H
#define D3D_WGPU_WINDOWS_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* Integers have their Windows sizes: LONG is 32 bits. Only WCHAR differs, so that L"" literals still fit. */
typedef char CHAR;
typedef wchar_t WCHAR;
typedef uint8_t BYTE, UINT8, BOOLEAN;
typedef int8_t INT8;
typedef unsigned char UCHAR, *PUCHAR;
typedef int16_t SHORT, INT16;
typedef uint16_t WORD, USHORT, UINT16;
typedef int32_t INT, LONG, BOOL, WINBOOL, HRESULT, INT32;
typedef uint32_t UINT, ULONG, DWORD, UINT32;
typedef int64_t LONGLONG, INT64;
typedef uint64_t ULONGLONG, UINT64;
typedef intptr_t INT_PTR, *PINT_PTR, LONG_PTR;
typedef uintptr_t UINT_PTR, *PUINT_PTR, ULONG_PTR, DWORD_PTR;
typedef size_t SIZE_T;
typedef float FLOAT;
typedef void VOID, *PVOID, *LPVOID;
typedef const void *LPCVOID;
typedef BYTE *PBYTE, *LPBYTE;
typedef WORD *LPWORD;
typedef LONG *LPLONG;
typedef DWORD *PDWORD, *LPDWORD, COLORREF;
typedef CHAR *PSTR, *LPSTR;
typedef const CHAR *PCSTR, *LPCSTR;
typedef WCHAR *PWSTR, *NWPSTR, *LPWSTR;
typedef const WCHAR *PCWSTR, *LPCWSTR;
typedef void *HANDLE, *HWND, *HDC, *HMONITOR, *HMODULE, *HINSTANCE, *HKEY;
typedef HANDLE *LPHANDLE;

typedef struct tagRECT { LONG left, top, right, bottom; } RECT, *PRECT, *NPRECT, *LPRECT;
typedef const RECT *LPCRECT;
typedef struct tagPOINT { LONG x, y; } POINT, *LPPOINT;
typedef struct tagSIZE { LONG cx, cy; } SIZE, *PSIZE, *LPSIZE;
typedef struct tagPALETTEENTRY { BYTE peRed, peGreen, peBlue, peFlags; } PALETTEENTRY, *PPALETTEENTRY, *LPPALETTEENTRY;
typedef struct _LUID { DWORD LowPart; LONG HighPart; } LUID;
typedef struct _RGNDATAHEADER { DWORD dwSize, iType, nCount, nRgnSize; RECT rcBound; } RGNDATAHEADER;
typedef struct _RGNDATA { RGNDATAHEADER rdh; char Buffer[1]; } RGNDATA, *PRGNDATA, *NPRGNDATA, *LPRGNDATA;
typedef union _LARGE_INTEGER {
    __extension__ struct { DWORD LowPart; LONG HighPart; };
    struct { DWORD LowPart; LONG HighPart; } u;
    LONGLONG QuadPart;
} LARGE_INTEGER;
typedef struct _SECURITY_ATTRIBUTES { DWORD nLength; LPVOID lpSecurityDescriptor; BOOL bInheritHandle; } SECURITY_ATTRIBUTES;
typedef struct _MEMORYSTATUS {
    DWORD dwLength, dwMemoryLoad;
    SIZE_T dwTotalPhys, dwAvailPhys, dwTotalPageFile, dwAvailPageFile, dwTotalVirtual, dwAvailVirtual;
} MEMORYSTATUS;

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
#define WINUSERAPI
#define DECLSPEC_SELECTANY __attribute__((weak))
#define RtlZeroMemory ZeroMemory
#define ENUM_CURRENT_SETTINGS ((DWORD)-1)
#define ENUM_REGISTRY_SETTINGS ((DWORD)-2)
#define DUPLICATE_CLOSE_SOURCE 1
#define DUPLICATE_SAME_ACCESS 2

/* Ports often have their own of these. */
#ifndef MAX_PATH
#define MAX_PATH 260
#endif
#ifndef ARRAYSIZE
#define ARRAYSIZE(array) (sizeof(array) / sizeof((array)[0]))
#endif
#ifndef RGB
#define RGB(red, green, blue) ((COLORREF)(BYTE)(red) | (COLORREF)(BYTE)(green) << 8 | (COLORREF)(BYTE)(blue) << 16)
#endif
#ifndef LOWORD
#define LOWORD(number) ((WORD)(DWORD_PTR)(number))
#define HIWORD(number) ((WORD)((DWORD_PTR)(number) >> 16))
#endif
#ifndef INVALID_HANDLE_VALUE
#define INVALID_HANDLE_VALUE ((HANDLE)(INT_PTR)-1)
#endif
#ifndef WAIT_OBJECT_0
#define WAIT_OBJECT_0 0
#define WAIT_ABANDONED 0x80
#define WAIT_TIMEOUT 0x102
#define WAIT_FAILED 0xFFFFFFFF
#endif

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
#define DXGI_STATUS_CLIPPED ((HRESULT)0x087A0002)
#define DXGI_STATUS_NO_REDIRECTION ((HRESULT)0x087A0004)
#define DXGI_STATUS_NO_DESKTOP_ACCESS ((HRESULT)0x087A0005)
#define DXGI_STATUS_GRAPHICS_VIDPN_SOURCE_IN_USE ((HRESULT)0x087A0006)
#define DXGI_STATUS_MODE_CHANGED ((HRESULT)0x087A0007)
#define DXGI_STATUS_MODE_CHANGE_IN_PROGRESS ((HRESULT)0x087A0008)
#define DXGI_STATUS_UNOCCLUDED ((HRESULT)0x087A0009)
#define DXGI_STATUS_DDA_WAS_STILL_DRAWING ((HRESULT)0x087A000A)
#define DXGI_STATUS_PRESENT_REQUIRED ((HRESULT)0x087A002F)
#define DXGI_ERROR_INVALID_CALL ((HRESULT)0x887A0001)
#define DXGI_ERROR_NOT_FOUND ((HRESULT)0x887A0002)
#define DXGI_ERROR_MORE_DATA ((HRESULT)0x887A0003)
#define DXGI_ERROR_UNSUPPORTED ((HRESULT)0x887A0004)
#define DXGI_ERROR_DEVICE_REMOVED ((HRESULT)0x887A0005)
#define DXGI_ERROR_DEVICE_HUNG ((HRESULT)0x887A0006)
#define DXGI_ERROR_DEVICE_RESET ((HRESULT)0x887A0007)
#define DXGI_ERROR_WAS_STILL_DRAWING ((HRESULT)0x887A000A)
#define DXGI_ERROR_FRAME_STATISTICS_DISJOINT ((HRESULT)0x887A000B)
#define DXGI_ERROR_GRAPHICS_VIDPN_SOURCE_IN_USE ((HRESULT)0x887A000C)
#define DXGI_ERROR_DRIVER_INTERNAL_ERROR ((HRESULT)0x887A0020)
#define DXGI_ERROR_NONEXCLUSIVE ((HRESULT)0x887A0021)
#define DXGI_ERROR_NOT_CURRENTLY_AVAILABLE ((HRESULT)0x887A0022)
#define DXGI_ERROR_REMOTE_CLIENT_DISCONNECTED ((HRESULT)0x887A0023)
#define DXGI_ERROR_REMOTE_OUTOFMEMORY ((HRESULT)0x887A0024)
#define DXGI_ERROR_ACCESS_LOST ((HRESULT)0x887A0026)
#define DXGI_ERROR_WAIT_TIMEOUT ((HRESULT)0x887A0027)
#define DXGI_ERROR_SESSION_DISCONNECTED ((HRESULT)0x887A0028)
#define DXGI_ERROR_RESTRICT_TO_OUTPUT_STALE ((HRESULT)0x887A0029)
#define DXGI_ERROR_CANNOT_PROTECT_CONTENT ((HRESULT)0x887A002A)
#define DXGI_ERROR_ACCESS_DENIED ((HRESULT)0x887A002B)
#define DXGI_ERROR_NAME_ALREADY_EXISTS ((HRESULT)0x887A002C)
#define DXGI_ERROR_SDK_COMPONENT_MISSING ((HRESULT)0x887A002D)
#define D3D11_ERROR_DEFERRED_CONTEXT_MAP_WITHOUT_INITIAL_DISCARD ((HRESULT)0x887C0004)

/* Identifiers. Each file has its own copy, so there is no library of them to link. */
#ifndef GUID_DEFINED
#define GUID_DEFINED
typedef struct _GUID { DWORD Data1; WORD Data2, Data3; BYTE Data4[8]; } GUID;
#endif
typedef GUID IID, CLSID, UUID;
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
#define __uuidof_var __uuidof
#define IID_PPV_ARGS(pointer) __uuidof(**(pointer)), reinterpret_cast<void **>(pointer)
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
#define REFCLSID REFGUID
#define DECLARE_UUIDOF_HELPER __CRT_UUID_DECL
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

/* A port that has its own of these defines D3D_WGPU_NO_WINDOW_FUNCTIONS. */
#ifndef D3D_WGPU_NO_WINDOW_FUNCTIONS
EXTERN_C BOOL GetClientRect(HWND window, RECT *rect);
EXTERN_C BOOL IsIconic(HWND window);
#endif

/* What MinGW's copies of the Direct3D headers expect of their runtime. */
#define __MSABI_LONG(number) number
#define __C89_NAMELESS __extension__
#define __C89_NAMELESSSTRUCTNAME
#define __C89_NAMELESSUNIONNAME
#define __C89_NAMELESSUNIONNAME1
#define __C89_NAMELESSUNIONNAME2
#define __C89_NAMELESSUNIONNAME3
#define __C89_NAMELESSUNIONNAME4
#define __C89_NAMELESSUNIONNAME5
#define __C89_NAMELESSUNIONNAME6
#define __C89_NAMELESSUNIONNAME7
#define __C89_NAMELESSUNIONNAME8
#define DUMMYSTRUCTNAME
#define DUMMYUNIONNAME
#define DUMMYUNIONNAME1
#define DUMMYUNIONNAME2
#define DUMMYUNIONNAME3
#define DUMMYUNIONNAME4
#define DUMMYUNIONNAME5
#define DUMMYUNIONNAME6
#define DUMMYUNIONNAME7
#define DUMMYUNIONNAME8
#define DUMMYUNIONNAME9
#define DEFINE_ENUM_FLAG_OPERATORS(type)

#endif
