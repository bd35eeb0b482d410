/* In place of MinGW's, which lacks D3DXMATRIXA16 and the vectors of halves, and declares spherical harmonics. */
#include "d3dx9.h"

#ifndef __D3DX9MATH_H__
#define __D3DX9MATH_H__

#define D3D_WGPU_VIEWPORT D3DVIEWPORT9
#include "d3dx_math.h"

DEFINE_GUID(IID_ID3DXMatrixStack, 0xc7885ba7, 0xf990, 0x4fe7, 0x92, 0x2d, 0x85, 0x15, 0xe4, 0x77, 0xdd, 0x85);

#if !defined(__cplusplus) || defined(CINTERFACE)
#define ID3DXMatrixStack_QueryInterface(self, ...) (self)->lpVtbl->QueryInterface(self, __VA_ARGS__)
#define ID3DXMatrixStack_AddRef(self) (self)->lpVtbl->AddRef(self)
#define ID3DXMatrixStack_Release(self) (self)->lpVtbl->Release(self)
#define ID3DXMatrixStack_Pop(self) (self)->lpVtbl->Pop(self)
#define ID3DXMatrixStack_Push(self) (self)->lpVtbl->Push(self)
#define ID3DXMatrixStack_LoadIdentity(self) (self)->lpVtbl->LoadIdentity(self)
#define ID3DXMatrixStack_GetTop(self) (self)->lpVtbl->GetTop(self)
#define ID3DXMatrixStack_LoadMatrix(self, ...) (self)->lpVtbl->LoadMatrix(self, __VA_ARGS__)
#define ID3DXMatrixStack_MultMatrix(self, ...) (self)->lpVtbl->MultMatrix(self, __VA_ARGS__)
#define ID3DXMatrixStack_MultMatrixLocal(self, ...) (self)->lpVtbl->MultMatrixLocal(self, __VA_ARGS__)
#define ID3DXMatrixStack_RotateAxis(self, ...) (self)->lpVtbl->RotateAxis(self, __VA_ARGS__)
#define ID3DXMatrixStack_RotateAxisLocal(self, ...) (self)->lpVtbl->RotateAxisLocal(self, __VA_ARGS__)
#define ID3DXMatrixStack_RotateYawPitchRoll(self, ...) (self)->lpVtbl->RotateYawPitchRoll(self, __VA_ARGS__)
#define ID3DXMatrixStack_RotateYawPitchRollLocal(self, ...) (self)->lpVtbl->RotateYawPitchRollLocal(self, __VA_ARGS__)
#define ID3DXMatrixStack_Scale(self, ...) (self)->lpVtbl->Scale(self, __VA_ARGS__)
#define ID3DXMatrixStack_ScaleLocal(self, ...) (self)->lpVtbl->ScaleLocal(self, __VA_ARGS__)
#define ID3DXMatrixStack_Translate(self, ...) (self)->lpVtbl->Translate(self, __VA_ARGS__)
#define ID3DXMatrixStack_TranslateLocal(self, ...) (self)->lpVtbl->TranslateLocal(self, __VA_ARGS__)
#endif

#endif
