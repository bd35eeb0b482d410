/* D3DX for Direct3D 8, as in DirectX 8.1. docs/d3dx.md lists what is there.
 *
 * One library serves Direct3D 8 and 9. Where a function has other arguments in 8, a macro renames it to D3DX8... */
#ifndef __D3DX8_H__
#define __D3DX8_H__

#include <d3d8.h>
#include <float.h>
#include <limits.h>
#ifndef _WIN32
#include "d3dx_windows.h"
#endif

#define D3DX_DEFAULT ((UINT)-1)
#define D3DX_DEFAULT_FLOAT FLT_MAX

#define D3DXERR_CANNOTMODIFYINDEXBUFFER MAKE_D3DHRESULT(2900)
#define D3DXERR_INVALIDMESH MAKE_D3DHRESULT(2901)
#define D3DXERR_CANNOTATTRSORT MAKE_D3DHRESULT(2902)
#define D3DXERR_INVALIDDATA MAKE_D3DHRESULT(2905)

#ifdef UNICODE
#define D3DX8_A_OR_W(name) name##W
#else
#define D3DX8_A_OR_W(name) name##A
#endif

#include "d3dx8math.h"
#include "d3dx8core.h"
#include "d3dx8mesh.h"
#include "d3dx8shape.h"
#include "d3dx8tex.h"

#endif
