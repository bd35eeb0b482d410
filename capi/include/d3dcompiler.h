/* HLSL at run time. docs/effects.md says where the results come from. */
#ifndef D3D_WGPU_D3DCOMPILER_H
#define D3D_WGPU_D3DCOMPILER_H

#include <windows.h>
#include <d3dcommon.h>

#define D3D_COMPILER_VERSION 47

#define D3DCOMPILE_DEBUG (1 << 0)
#define D3DCOMPILE_SKIP_VALIDATION (1 << 1)
#define D3DCOMPILE_SKIP_OPTIMIZATION (1 << 2)
#define D3DCOMPILE_PACK_MATRIX_ROW_MAJOR (1 << 3)
#define D3DCOMPILE_PACK_MATRIX_COLUMN_MAJOR (1 << 4)
#define D3DCOMPILE_PARTIAL_PRECISION (1 << 5)
#define D3DCOMPILE_NO_PRESHADER (1 << 8)
#define D3DCOMPILE_AVOID_FLOW_CONTROL (1 << 9)
#define D3DCOMPILE_PREFER_FLOW_CONTROL (1 << 10)
#define D3DCOMPILE_ENABLE_STRICTNESS (1 << 11)
#define D3DCOMPILE_ENABLE_BACKWARDS_COMPATIBILITY (1 << 12)
#define D3DCOMPILE_IEEE_STRICTNESS (1 << 13)
#define D3DCOMPILE_OPTIMIZATION_LEVEL0 (1 << 14)
#define D3DCOMPILE_OPTIMIZATION_LEVEL1 0
#define D3DCOMPILE_OPTIMIZATION_LEVEL2 (3 << 14)
#define D3DCOMPILE_OPTIMIZATION_LEVEL3 (1 << 15)
#define D3DCOMPILE_WARNINGS_ARE_ERRORS (1 << 18)

#define D3D_COMPILE_STANDARD_FILE_INCLUDE ((ID3DInclude *)(SIZE_T)1)

#ifdef __cplusplus
extern "C" {
#endif

HRESULT WINAPI D3DCreateBlob(SIZE_T size, ID3DBlob **blob);
HRESULT WINAPI D3DCompile(const void *text, SIZE_T size, const char *name, const D3D_SHADER_MACRO *macros,
                          ID3DInclude *include, const char *entry, const char *profile, UINT flags, UINT effect_flags,
                          ID3DBlob **code, ID3DBlob **messages);
HRESULT WINAPI D3DCompileFromFile(const WCHAR *file, const D3D_SHADER_MACRO *macros, ID3DInclude *include,
                                  const char *entry, const char *profile, UINT flags, UINT effect_flags,
                                  ID3DBlob **code, ID3DBlob **messages);
HRESULT WINAPI D3DPreprocess(const void *text, SIZE_T size, const char *name, const D3D_SHADER_MACRO *macros,
                             ID3DInclude *include, ID3DBlob **result, ID3DBlob **messages);

#ifdef __cplusplus
}
#endif

#endif
