/* What D3DX's headers need of Windows beyond our windows.h, mostly for fonts. */
#ifndef D3D_WGPU_D3DX_WINDOWS_H
#define D3D_WGPU_D3DX_WINDOWS_H

#include "windows.h"

typedef unsigned char UCHAR;
typedef double DOUBLE;
typedef void *HFONT;
typedef GUID *LPGUID;
typedef IUnknown *LPUNKNOWN;
typedef struct IStream IStream;
#define STDAPI EXTERN_C HRESULT

#define LF_FACESIZE 32
#define D3D_WGPU_TEXT_TYPES(suffix, character) \
    typedef struct tagTEXTMETRIC##suffix { \
        LONG tmHeight, tmAscent, tmDescent, tmInternalLeading, tmExternalLeading, tmAveCharWidth, tmMaxCharWidth; \
        LONG tmWeight, tmOverhang, tmDigitizedAspectX, tmDigitizedAspectY; \
        character tmFirstChar, tmLastChar, tmDefaultChar, tmBreakChar; \
        BYTE tmItalic, tmUnderlined, tmStruckOut, tmPitchAndFamily, tmCharSet; \
    } TEXTMETRIC##suffix; \
    typedef struct tagLOGFONT##suffix { \
        LONG lfHeight, lfWidth, lfEscapement, lfOrientation, lfWeight; \
        BYTE lfItalic, lfUnderline, lfStrikeOut, lfCharSet, lfOutPrecision, lfClipPrecision, lfQuality; \
        BYTE lfPitchAndFamily; \
        character lfFaceName[LF_FACESIZE]; \
    } LOGFONT##suffix;
D3D_WGPU_TEXT_TYPES(A, CHAR)
D3D_WGPU_TEXT_TYPES(W, WCHAR)
#ifdef UNICODE
#define __MINGW_NAME_AW(name) name##W
#else
#define __MINGW_NAME_AW(name) name##A
#endif
#define __MINGW_TYPEDEF_AW(name) typedef __MINGW_NAME_AW(name) name;
__MINGW_TYPEDEF_AW(TEXTMETRIC)
__MINGW_TYPEDEF_AW(LOGFONT)
typedef struct _GLYPHMETRICSFLOAT GLYPHMETRICSFLOAT;
#define DrawText __MINGW_NAME_AW(DrawText)
#define GetTextMetrics __MINGW_NAME_AW(GetTextMetrics)

/* Fonts that a program brings, for D3DXCreateFont to find. Flags have no effect. */
#define FR_PRIVATE 0x10
#define FR_NOT_ENUM 0x20
EXTERN_C int AddFontResourceExA(LPCSTR file, DWORD flags, void *reserved);
EXTERN_C int AddFontResourceExW(LPCWSTR file, DWORD flags, void *reserved);
EXTERN_C BOOL RemoveFontResourceExA(LPCSTR file, DWORD flags, void *reserved);
EXTERN_C BOOL RemoveFontResourceExW(LPCWSTR file, DWORD flags, void *reserved);
EXTERN_C HANDLE AddFontMemResourceEx(const void *data, DWORD size, void *reserved, DWORD *count);
EXTERN_C BOOL RemoveFontMemResourceEx(HANDLE fonts);
#define AddFontResourceEx __MINGW_NAME_AW(AddFontResourceEx)
#define RemoveFontResourceEx __MINGW_NAME_AW(RemoveFontResourceEx)

#define DT_TOP 0x0
#define DT_LEFT 0x0
#define DT_CENTER 0x1
#define DT_RIGHT 0x2
#define DT_VCENTER 0x4
#define DT_BOTTOM 0x8
#define DT_WORDBREAK 0x10
#define DT_SINGLELINE 0x20
#define DT_EXPANDTABS 0x40
#define DT_NOCLIP 0x100
#define DT_CALCRECT 0x400
#define DT_NOPREFIX 0x800
#define DT_RTLREADING 0x20000
#define FW_DONTCARE 0
#define FW_THIN 100
#define FW_EXTRALIGHT 200
#define FW_LIGHT 300
#define FW_NORMAL 400
#define FW_REGULAR 400
#define FW_MEDIUM 500
#define FW_SEMIBOLD 600
#define FW_BOLD 700
#define FW_EXTRABOLD 800
#define FW_HEAVY 900
#define ANSI_CHARSET 0
#define DEFAULT_CHARSET 1
#define SHIFTJIS_CHARSET 128
#define HANGUL_CHARSET 129
#define GB2312_CHARSET 134
#define RUSSIAN_CHARSET 204
#define OUT_DEFAULT_PRECIS 0
#define OUT_TT_PRECIS 4
#define OUT_TT_ONLY_PRECIS 7
#define CLIP_DEFAULT_PRECIS 0
#define DEFAULT_QUALITY 0
#define DRAFT_QUALITY 1
#define PROOF_QUALITY 2
#define NONANTIALIASED_QUALITY 3
#define ANTIALIASED_QUALITY 4
#define CLEARTYPE_QUALITY 5
#define DEFAULT_PITCH 0
#define FIXED_PITCH 1
#define VARIABLE_PITCH 2
#define FF_DONTCARE 0x00
#define FF_ROMAN 0x10
#define FF_SWISS 0x20
#define FF_MODERN 0x30

#endif
