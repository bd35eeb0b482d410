/* The meshes, vertex formats, bounds and rays of D3DX for Direct3D 8. */
#include "d3dx8.h"

#ifndef __D3DX8MESH_H__
#define __D3DX8MESH_H__

DEFINE_GUID(IID_ID3DXBaseMesh, 0x2a835771, 0xbf4d, 0x43f4, 0x8e, 0x14, 0x82, 0xa8, 0x09, 0xf1, 0x7d, 0x8a);
DEFINE_GUID(IID_ID3DXMesh, 0xccae5c3b, 0x4dd1, 0x4d0f, 0x99, 0x7e, 0x46, 0x84, 0xca, 0x64, 0x55, 0x7f);

#define UNUSED16 0xFFFF
#define UNUSED32 0xFFFFFFFF

enum { MAX_FVF_DECL_SIZE = 20 };

enum {
    D3DXMESH_32BIT = 0x1,
    D3DXMESH_DONOTCLIP = 0x2,
    D3DXMESH_POINTS = 0x4,
    D3DXMESH_RTPATCHES = 0x8,
    D3DXMESH_VB_SYSTEMMEM = 0x10,
    D3DXMESH_VB_MANAGED = 0x20,
    D3DXMESH_VB_WRITEONLY = 0x40,
    D3DXMESH_VB_DYNAMIC = 0x80,
    D3DXMESH_IB_SYSTEMMEM = 0x100,
    D3DXMESH_IB_MANAGED = 0x200,
    D3DXMESH_IB_WRITEONLY = 0x400,
    D3DXMESH_IB_DYNAMIC = 0x800,
    D3DXMESH_VB_SHARE = 0x1000,
    D3DXMESH_NPATCHES = 0x4000,
    D3DXMESH_VB_SOFTWAREPROCESSING = 0x8000,
    D3DXMESH_IB_SOFTWAREPROCESSING = 0x10000,
    D3DXMESH_SYSTEMMEM = D3DXMESH_VB_SYSTEMMEM | D3DXMESH_IB_SYSTEMMEM,
    D3DXMESH_MANAGED = D3DXMESH_VB_MANAGED | D3DXMESH_IB_MANAGED,
    D3DXMESH_WRITEONLY = D3DXMESH_VB_WRITEONLY | D3DXMESH_IB_WRITEONLY,
    D3DXMESH_DYNAMIC = D3DXMESH_VB_DYNAMIC | D3DXMESH_IB_DYNAMIC,
    D3DXMESH_SOFTWAREPROCESSING = D3DXMESH_VB_SOFTWAREPROCESSING | D3DXMESH_IB_SOFTWAREPROCESSING,

    D3DXMESHOPT_SHAREVB = D3DXMESH_VB_SHARE,
    D3DXMESHOPT_COMPACT = 0x01000000,
    D3DXMESHOPT_ATTRSORT = 0x02000000,
    D3DXMESHOPT_VERTEXCACHE = 0x04000000,
    D3DXMESHOPT_STRIPREORDER = 0x08000000,
    D3DXMESHOPT_IGNOREVERTS = 0x10000000
};

typedef struct _D3DXATTRIBUTERANGE {
    DWORD AttribId, FaceStart, FaceCount, VertexStart, VertexCount;
} D3DXATTRIBUTERANGE, *LPD3DXATTRIBUTERANGE;

typedef struct _D3DXINTERSECTINFO {
    DWORD FaceIndex;
    FLOAT U, V, Dist;
} D3DXINTERSECTINFO, *LPD3DXINTERSECTINFO;

typedef struct ID3DXBaseMesh *LPD3DXBASEMESH;
typedef struct ID3DXMesh *LPD3DXMESH;

#define D3DX8_BASE_MESH_METHODS \
    D3D_WGPU_UNKNOWN_METHODS \
    STDMETHOD(DrawSubset)(THIS_ DWORD attribute) PURE; \
    STDMETHOD_(DWORD, GetNumFaces)(THIS) PURE; \
    STDMETHOD_(DWORD, GetNumVertices)(THIS) PURE; \
    STDMETHOD_(DWORD, GetFVF)(THIS) PURE; \
    STDMETHOD(GetDeclaration)(THIS_ DWORD declaration[MAX_FVF_DECL_SIZE]) PURE; \
    STDMETHOD_(DWORD, GetOptions)(THIS) PURE; \
    STDMETHOD(GetDevice)(THIS_ IDirect3DDevice8 **device) PURE; \
    STDMETHOD(CloneMeshFVF)(THIS_ DWORD options, DWORD fvf, IDirect3DDevice8 *device, LPD3DXMESH *clone) PURE; \
    STDMETHOD(CloneMesh)(THIS_ DWORD options, const DWORD *declaration, IDirect3DDevice8 *device, \
                         LPD3DXMESH *clone) PURE; \
    STDMETHOD(GetVertexBuffer)(THIS_ IDirect3DVertexBuffer8 **buffer) PURE; \
    STDMETHOD(GetIndexBuffer)(THIS_ IDirect3DIndexBuffer8 **buffer) PURE; \
    STDMETHOD(LockVertexBuffer)(THIS_ DWORD flags, BYTE **data) PURE; \
    STDMETHOD(UnlockVertexBuffer)(THIS) PURE; \
    STDMETHOD(LockIndexBuffer)(THIS_ DWORD flags, BYTE **data) PURE; \
    STDMETHOD(UnlockIndexBuffer)(THIS) PURE; \
    STDMETHOD(GetAttributeTable)(THIS_ D3DXATTRIBUTERANGE *table, DWORD *count) PURE; \
    STDMETHOD(ConvertPointRepsToAdjacency)(THIS_ const DWORD *point_reps, DWORD *adjacency) PURE; \
    STDMETHOD(ConvertAdjacencyToPointReps)(THIS_ const DWORD *adjacency, DWORD *point_reps) PURE; \
    STDMETHOD(GenerateAdjacency)(THIS_ FLOAT epsilon, DWORD *adjacency) PURE;

#define INTERFACE ID3DXBaseMesh
DECLARE_INTERFACE_(ID3DXBaseMesh, IUnknown) {
    D3DX8_BASE_MESH_METHODS
};
#undef INTERFACE

#define INTERFACE ID3DXMesh
DECLARE_INTERFACE_(ID3DXMesh, ID3DXBaseMesh) {
    D3DX8_BASE_MESH_METHODS
    STDMETHOD(LockAttributeBuffer)(THIS_ DWORD flags, DWORD **data) PURE;
    STDMETHOD(UnlockAttributeBuffer)(THIS) PURE;
    STDMETHOD(Optimize)(THIS_ DWORD flags, const DWORD *adjacency, DWORD *new_adjacency, DWORD *face_remap,
                        ID3DXBuffer **vertex_remap, LPD3DXMESH *mesh) PURE;
    STDMETHOD(OptimizeInplace)(THIS_ DWORD flags, const DWORD *adjacency, DWORD *new_adjacency, DWORD *face_remap,
                               ID3DXBuffer **vertex_remap) PURE;
};
#undef INTERFACE

#define D3DXDeclaratorFromFVF D3DX8DeclaratorFromFVF
#define D3DXFVFFromDeclarator D3DX8FVFFromDeclarator
#define D3DXComputeBoundingBox D3DX8ComputeBoundingBox
#define D3DXComputeBoundingSphere D3DX8ComputeBoundingSphere

#ifdef __cplusplus
extern "C" {
#endif

HRESULT WINAPI D3DXCreateMesh(DWORD faces, DWORD vertices, DWORD options, const DWORD *declaration,
                              IDirect3DDevice8 *device, ID3DXMesh **mesh);
HRESULT WINAPI D3DXCreateMeshFVF(DWORD faces, DWORD vertices, DWORD options, DWORD fvf, IDirect3DDevice8 *device,
                                 ID3DXMesh **mesh);
HRESULT WINAPI D3DXComputeNormals(ID3DXBaseMesh *mesh, const DWORD *adjacency);

UINT WINAPI D3DXGetFVFVertexSize(DWORD fvf);
HRESULT WINAPI D3DXDeclaratorFromFVF(DWORD fvf, DWORD declaration[MAX_FVF_DECL_SIZE]);
HRESULT WINAPI D3DXFVFFromDeclarator(const DWORD *declaration, DWORD *fvf);

HRESULT WINAPI D3DXComputeBoundingBox(const void *vertices, DWORD count, DWORD fvf, D3DXVECTOR3 *least,
                                      D3DXVECTOR3 *greatest);
HRESULT WINAPI D3DXComputeBoundingSphere(const void *vertices, DWORD count, DWORD fvf, D3DXVECTOR3 *center,
                                         FLOAT *radius);
BOOL WINAPI D3DXBoxBoundProbe(const D3DXVECTOR3 *least, const D3DXVECTOR3 *greatest, const D3DXVECTOR3 *origin,
                              const D3DXVECTOR3 *direction);
BOOL WINAPI D3DXSphereBoundProbe(const D3DXVECTOR3 *center, FLOAT radius, const D3DXVECTOR3 *origin,
                                 const D3DXVECTOR3 *direction);
BOOL WINAPI D3DXIntersectTri(const D3DXVECTOR3 *a, const D3DXVECTOR3 *b, const D3DXVECTOR3 *c,
                             const D3DXVECTOR3 *origin, const D3DXVECTOR3 *direction, FLOAT *u, FLOAT *v,
                             FLOAT *distance);
HRESULT WINAPI D3DXIntersect(ID3DXBaseMesh *mesh, const D3DXVECTOR3 *origin, const D3DXVECTOR3 *direction, BOOL *is_hit,
                             DWORD *face, FLOAT *u, FLOAT *v, FLOAT *distance, ID3DXBuffer **hits, DWORD *count);
HRESULT WINAPI D3DXIntersectSubset(ID3DXBaseMesh *mesh, DWORD attribute, const D3DXVECTOR3 *origin,
                                   const D3DXVECTOR3 *direction, BOOL *is_hit, DWORD *face, FLOAT *u, FLOAT *v,
                                   FLOAT *distance, ID3DXBuffer **hits, DWORD *count);

#ifdef __cplusplus
}
#endif

#endif
