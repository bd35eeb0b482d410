/* The maths of D3DX for Direct3D 8. */
#include "d3dx8.h"

#ifndef __D3DX8MATH_H__
#define __D3DX8MATH_H__

#define D3D_WGPU_VIEWPORT D3DVIEWPORT8
#include "d3dx_math.h"

#define D3DXMatrixfDeterminant D3DXMatrixDeterminant
DEFINE_GUID(IID_ID3DXMatrixStack, 0xe3357330, 0xcc5e, 0x11d2, 0xa4, 0x34, 0x00, 0xa0, 0xc9, 0x06, 0x29, 0xa8);

#endif
