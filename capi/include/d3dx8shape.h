/* The shapes of D3DX for Direct3D 8. */
#include "d3dx8.h"

#ifndef __D3DX8SHAPE_H__
#define __D3DX8SHAPE_H__

#define D3DX8_SHAPE(name, ...) \
    EXTERN_C HRESULT WINAPI name(IDirect3DDevice8 *device, __VA_ARGS__, ID3DXMesh **mesh, ID3DXBuffer **adjacency);
D3DX8_SHAPE(D3DXCreateBox, FLOAT width, FLOAT height, FLOAT depth)
D3DX8_SHAPE(D3DXCreateCylinder, FLOAT radius1, FLOAT radius2, FLOAT length, UINT slices, UINT stacks)
D3DX8_SHAPE(D3DXCreatePolygon, FLOAT length, UINT sides)
D3DX8_SHAPE(D3DXCreateSphere, FLOAT radius, UINT slices, UINT stacks)
D3DX8_SHAPE(D3DXCreateTorus, FLOAT inner_radius, FLOAT outer_radius, UINT sides, UINT rings)
EXTERN_C HRESULT WINAPI D3DXCreateTeapot(IDirect3DDevice8 *device, ID3DXMesh **mesh, ID3DXBuffer **adjacency);

#endif
