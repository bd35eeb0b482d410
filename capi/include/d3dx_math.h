/* D3DX's maths, for C and C++. Include d3dx8math.h or d3dx9math.h, which name the viewport's type. */
#ifndef D3D_WGPU_D3DX_MATH_H
#define D3D_WGPU_D3DX_MATH_H

#include <math.h>

#include "d3dx_math_types.h"

#define D3DX_PI ((FLOAT)3.141592654)
#define D3DX_1BYPI ((FLOAT)0.318309886)
#define D3DXToRadian(degrees) ((degrees) * (D3DX_PI / 180.0f))
#define D3DXToDegree(radians) ((radians) * (180.0f / D3DX_PI))

/* Inline functions. A result may overwrite an argument. */

#define D3DX_AT(pointer) ((const FLOAT *)(pointer))[i]
#define D3DX_COUNT(Type) (sizeof(Type) / sizeof(FLOAT))
#define D3DX_COMPONENTWISE(Type, name, parameters, component) \
    static inline Type *name parameters { \
        for (size_t i = 0; i < D3DX_COUNT(Type); i++) ((FLOAT *)out)[i] = component; \
        return out; \
    }
#define D3DX_PAIRWISE(Type, name, component) \
    D3DX_COMPONENTWISE(Type, name, (Type *out, const Type *a, const Type *b), component)
#define D3DX_LINEAR(Type, prefix) \
    D3DX_PAIRWISE(Type, prefix##Add, D3DX_AT(a) + D3DX_AT(b)) \
    D3DX_PAIRWISE(Type, prefix##Subtract, D3DX_AT(a) - D3DX_AT(b)) \
    D3DX_COMPONENTWISE(Type, prefix##Scale, (Type *out, const Type *a, FLOAT s), D3DX_AT(a) * s) \
    D3DX_COMPONENTWISE(Type, prefix##Lerp, (Type *out, const Type *a, const Type *b, FLOAT s), \
                       D3DX_AT(a) + s * (D3DX_AT(b) - D3DX_AT(a)))
#define D3DX_METRIC(Type, prefix) \
    static inline FLOAT prefix##Dot(const Type *a, const Type *b) { \
        FLOAT sum = *(const FLOAT *)a * *(const FLOAT *)b; \
        for (size_t i = 1; i < D3DX_COUNT(Type); i++) sum += D3DX_AT(a) * D3DX_AT(b); \
        return sum; \
    } \
    static inline FLOAT prefix##LengthSq(const Type *a) { return prefix##Dot(a, a); } \
    static inline FLOAT prefix##Length(const Type *a) { return sqrtf(prefix##Dot(a, a)); }
#define D3DX_VECTOR(Type, prefix) \
    D3DX_LINEAR(Type, prefix) \
    D3DX_METRIC(Type, prefix) \
    D3DX_PAIRWISE(Type, prefix##Minimize, D3DX_AT(a) < D3DX_AT(b) ? D3DX_AT(a) : D3DX_AT(b)) \
    D3DX_PAIRWISE(Type, prefix##Maximize, D3DX_AT(a) > D3DX_AT(b) ? D3DX_AT(a) : D3DX_AT(b))

/* D3DXVec2Add, Subtract, Scale, Lerp, Dot, LengthSq, Length, Minimize and Maximize, and so on. */
D3DX_VECTOR(D3DXVECTOR2, D3DXVec2)
D3DX_VECTOR(D3DXVECTOR3, D3DXVec3)
D3DX_VECTOR(D3DXVECTOR4, D3DXVec4)
D3DX_METRIC(D3DXQUATERNION, D3DXQuaternion)
D3DX_LINEAR(D3DXCOLOR, D3DXColor)
D3DX_PAIRWISE(D3DXCOLOR, D3DXColorModulate, D3DX_AT(a) * D3DX_AT(b))
D3DX_COMPONENTWISE(D3DXCOLOR, D3DXColorNegative, (D3DXCOLOR *out, const D3DXCOLOR *a),
                   i < 3 ? 1.0f - D3DX_AT(a) : D3DX_AT(a))
D3DX_COMPONENTWISE(D3DXQUATERNION, D3DXQuaternionConjugate, (D3DXQUATERNION *out, const D3DXQUATERNION *a),
                   i < 3 ? -D3DX_AT(a) : D3DX_AT(a))
D3DX_COMPONENTWISE(D3DXQUATERNION, D3DXQuaternionIdentity, (D3DXQUATERNION *out), i == 3 ? 1.0f : 0.0f)
D3DX_COMPONENTWISE(D3DXMATRIX, D3DXMatrixIdentity, (D3DXMATRIX *out), i % 5 == 0 ? 1.0f : 0.0f)
D3DX_COMPONENTWISE(D3DXPLANE, D3DXPlaneScale, (D3DXPLANE *out, const D3DXPLANE *a, FLOAT s), D3DX_AT(a) * s)

static inline FLOAT D3DXVec2CCW(const D3DXVECTOR2 *a, const D3DXVECTOR2 *b) { return a->x * b->y - a->y * b->x; }

static inline D3DXVECTOR3 *D3DXVec3Cross(D3DXVECTOR3 *out, const D3DXVECTOR3 *a, const D3DXVECTOR3 *b) {
    FLOAT x = a->y * b->z - a->z * b->y, y = a->z * b->x - a->x * b->z, z = a->x * b->y - a->y * b->x;
    out->x = x, out->y = y, out->z = z;
    return out;
}

static inline BOOL D3DXMatrixIsIdentity(const D3DXMATRIX *matrix) {
    for (size_t i = 0; i < 16; i++)
        if (D3DX_AT(matrix) != (i % 5 == 0 ? 1.0f : 0.0f)) return FALSE;
    return TRUE;
}

static inline BOOL D3DXQuaternionIsIdentity(const D3DXQUATERNION *q) {
    return q->x == 0.0f && q->y == 0.0f && q->z == 0.0f && q->w == 1.0f;
}

static inline FLOAT D3DXPlaneDotNormal(const D3DXPLANE *plane, const D3DXVECTOR3 *v) {
    return plane->a * v->x + plane->b * v->y + plane->c * v->z;
}

static inline FLOAT D3DXPlaneDotCoord(const D3DXPLANE *plane, const D3DXVECTOR3 *v) {
    return D3DXPlaneDotNormal(plane, v) + plane->d;
}

static inline FLOAT D3DXPlaneDot(const D3DXPLANE *plane, const D3DXVECTOR4 *v) {
    return plane->a * v->x + plane->b * v->y + plane->c * v->z + plane->d * v->w;
}

/* The library's functions. */

#ifdef __cplusplus
extern "C" {
#endif

#define D3DX_CURVES(Type, prefix) \
    Type *WINAPI prefix##Normalize(Type *out, const Type *vector); \
    Type *WINAPI prefix##BaryCentric(Type *out, const Type *a, const Type *b, const Type *c, FLOAT f, FLOAT g); \
    Type *WINAPI prefix##CatmullRom(Type *out, const Type *a, const Type *b, const Type *c, const Type *d, FLOAT s); \
    Type *WINAPI prefix##Hermite(Type *out, const Type *a, const Type *at_a, const Type *b, const Type *at_b, FLOAT s);
#define D3DX_TRANSFORM(To, name, From, ...) \
    To *WINAPI name(To *out, const From *value, __VA_ARGS__); \
    To *WINAPI name##Array(To *out, UINT out_stride, const From *values, UINT stride, __VA_ARGS__, UINT count);
#define D3DX_CAMERAS(hand) \
    D3DXMATRIX *WINAPI D3DXMatrixLookAt##hand(D3DXMATRIX *out, const D3DXVECTOR3 *eye, const D3DXVECTOR3 *at, \
                                              const D3DXVECTOR3 *up); \
    D3DXMATRIX *WINAPI D3DXMatrixOrtho##hand(D3DXMATRIX *out, FLOAT width, FLOAT height, FLOAT zn, FLOAT zf); \
    D3DXMATRIX *WINAPI D3DXMatrixOrthoOffCenter##hand(D3DXMATRIX *out, FLOAT left, FLOAT right, FLOAT bottom, \
                                                      FLOAT top, FLOAT zn, FLOAT zf); \
    D3DXMATRIX *WINAPI D3DXMatrixPerspective##hand(D3DXMATRIX *out, FLOAT width, FLOAT height, FLOAT zn, FLOAT zf); \
    D3DXMATRIX *WINAPI D3DXMatrixPerspectiveFov##hand(D3DXMATRIX *out, FLOAT fov_y, FLOAT aspect, FLOAT zn, FLOAT zf); \
    D3DXMATRIX *WINAPI D3DXMatrixPerspectiveOffCenter##hand(D3DXMATRIX *out, FLOAT left, FLOAT right, FLOAT bottom, \
                                                            FLOAT top, FLOAT zn, FLOAT zf);

D3DX_CURVES(D3DXVECTOR2, D3DXVec2)
D3DX_CURVES(D3DXVECTOR3, D3DXVec3)
D3DX_CURVES(D3DXVECTOR4, D3DXVec4)
D3DX_TRANSFORM(D3DXVECTOR4, D3DXVec2Transform, D3DXVECTOR2, const D3DXMATRIX *matrix)
D3DX_TRANSFORM(D3DXVECTOR2, D3DXVec2TransformCoord, D3DXVECTOR2, const D3DXMATRIX *matrix)
D3DX_TRANSFORM(D3DXVECTOR2, D3DXVec2TransformNormal, D3DXVECTOR2, const D3DXMATRIX *matrix)
D3DX_TRANSFORM(D3DXVECTOR4, D3DXVec3Transform, D3DXVECTOR3, const D3DXMATRIX *matrix)
D3DX_TRANSFORM(D3DXVECTOR3, D3DXVec3TransformCoord, D3DXVECTOR3, const D3DXMATRIX *matrix)
D3DX_TRANSFORM(D3DXVECTOR3, D3DXVec3TransformNormal, D3DXVECTOR3, const D3DXMATRIX *matrix)
D3DX_TRANSFORM(D3DXVECTOR4, D3DXVec4Transform, D3DXVECTOR4, const D3DXMATRIX *matrix)
D3DX_TRANSFORM(D3DXPLANE, D3DXPlaneTransform, D3DXPLANE, const D3DXMATRIX *matrix)
D3DX_TRANSFORM(D3DXVECTOR3, D3DXVec3Project, D3DXVECTOR3, const D3D_WGPU_VIEWPORT *viewport,
               const D3DXMATRIX *projection, const D3DXMATRIX *view, const D3DXMATRIX *world)
D3DX_TRANSFORM(D3DXVECTOR3, D3DXVec3Unproject, D3DXVECTOR3, const D3D_WGPU_VIEWPORT *viewport,
               const D3DXMATRIX *projection, const D3DXMATRIX *view, const D3DXMATRIX *world)
D3DXVECTOR4 *WINAPI D3DXVec4Cross(D3DXVECTOR4 *out, const D3DXVECTOR4 *a, const D3DXVECTOR4 *b, const D3DXVECTOR4 *c);

D3DX_CAMERAS(LH)
D3DX_CAMERAS(RH)
FLOAT WINAPI D3DXMatrixDeterminant(const D3DXMATRIX *matrix);
HRESULT WINAPI D3DXMatrixDecompose(D3DXVECTOR3 *scale, D3DXQUATERNION *rotation, D3DXVECTOR3 *translation,
                                   const D3DXMATRIX *matrix);
D3DXMATRIX *WINAPI D3DXMatrixInverse(D3DXMATRIX *out, FLOAT *determinant, const D3DXMATRIX *matrix);
D3DXMATRIX *WINAPI D3DXMatrixTranspose(D3DXMATRIX *out, const D3DXMATRIX *matrix);
D3DXMATRIX *WINAPI D3DXMatrixMultiply(D3DXMATRIX *out, const D3DXMATRIX *first, const D3DXMATRIX *second);
D3DXMATRIX *WINAPI D3DXMatrixMultiplyTranspose(D3DXMATRIX *out, const D3DXMATRIX *first, const D3DXMATRIX *second);
D3DXMATRIX *WINAPI D3DXMatrixScaling(D3DXMATRIX *out, FLOAT x, FLOAT y, FLOAT z);
D3DXMATRIX *WINAPI D3DXMatrixTranslation(D3DXMATRIX *out, FLOAT x, FLOAT y, FLOAT z);
D3DXMATRIX *WINAPI D3DXMatrixRotationX(D3DXMATRIX *out, FLOAT angle);
D3DXMATRIX *WINAPI D3DXMatrixRotationY(D3DXMATRIX *out, FLOAT angle);
D3DXMATRIX *WINAPI D3DXMatrixRotationZ(D3DXMATRIX *out, FLOAT angle);
D3DXMATRIX *WINAPI D3DXMatrixRotationAxis(D3DXMATRIX *out, const D3DXVECTOR3 *axis, FLOAT angle);
D3DXMATRIX *WINAPI D3DXMatrixRotationQuaternion(D3DXMATRIX *out, const D3DXQUATERNION *rotation);
D3DXMATRIX *WINAPI D3DXMatrixRotationYawPitchRoll(D3DXMATRIX *out, FLOAT yaw, FLOAT pitch, FLOAT roll);
D3DXMATRIX *WINAPI D3DXMatrixReflect(D3DXMATRIX *out, const D3DXPLANE *plane);
D3DXMATRIX *WINAPI D3DXMatrixShadow(D3DXMATRIX *out, const D3DXVECTOR4 *light, const D3DXPLANE *plane);
D3DXMATRIX *WINAPI D3DXMatrixAffineTransformation(D3DXMATRIX *out, FLOAT scale, const D3DXVECTOR3 *center,
                                                  const D3DXQUATERNION *rotation, const D3DXVECTOR3 *translation);
D3DXMATRIX *WINAPI D3DXMatrixAffineTransformation2D(D3DXMATRIX *out, FLOAT scale, const D3DXVECTOR2 *center,
                                                    FLOAT rotation, const D3DXVECTOR2 *translation);
D3DXMATRIX *WINAPI D3DXMatrixTransformation(D3DXMATRIX *out, const D3DXVECTOR3 *scaling_center,
                                            const D3DXQUATERNION *scaling_rotation, const D3DXVECTOR3 *scaling,
                                            const D3DXVECTOR3 *center, const D3DXQUATERNION *rotation,
                                            const D3DXVECTOR3 *translation);
D3DXMATRIX *WINAPI D3DXMatrixTransformation2D(D3DXMATRIX *out, const D3DXVECTOR2 *scaling_center,
                                              FLOAT scaling_rotation, const D3DXVECTOR2 *scaling,
                                              const D3DXVECTOR2 *center, FLOAT rotation,
                                              const D3DXVECTOR2 *translation);

D3DXQUATERNION *WINAPI D3DXQuaternionNormalize(D3DXQUATERNION *out, const D3DXQUATERNION *q);
D3DXQUATERNION *WINAPI D3DXQuaternionInverse(D3DXQUATERNION *out, const D3DXQUATERNION *q);
D3DXQUATERNION *WINAPI D3DXQuaternionLn(D3DXQUATERNION *out, const D3DXQUATERNION *q);
D3DXQUATERNION *WINAPI D3DXQuaternionExp(D3DXQUATERNION *out, const D3DXQUATERNION *q);
D3DXQUATERNION *WINAPI D3DXQuaternionMultiply(D3DXQUATERNION *out, const D3DXQUATERNION *first,
                                              const D3DXQUATERNION *second);
D3DXQUATERNION *WINAPI D3DXQuaternionRotationAxis(D3DXQUATERNION *out, const D3DXVECTOR3 *axis, FLOAT angle);
D3DXQUATERNION *WINAPI D3DXQuaternionRotationMatrix(D3DXQUATERNION *out, const D3DXMATRIX *matrix);
D3DXQUATERNION *WINAPI D3DXQuaternionRotationYawPitchRoll(D3DXQUATERNION *out, FLOAT yaw, FLOAT pitch, FLOAT roll);
D3DXQUATERNION *WINAPI D3DXQuaternionSlerp(D3DXQUATERNION *out, const D3DXQUATERNION *from, const D3DXQUATERNION *to,
                                           FLOAT t);
D3DXQUATERNION *WINAPI D3DXQuaternionBaryCentric(D3DXQUATERNION *out, const D3DXQUATERNION *a,
                                                 const D3DXQUATERNION *b, const D3DXQUATERNION *c, FLOAT f, FLOAT g);
D3DXQUATERNION *WINAPI D3DXQuaternionSquad(D3DXQUATERNION *out, const D3DXQUATERNION *from, const D3DXQUATERNION *a,
                                           const D3DXQUATERNION *b, const D3DXQUATERNION *c, FLOAT t);
void WINAPI D3DXQuaternionSquadSetup(D3DXQUATERNION *a, D3DXQUATERNION *b, D3DXQUATERNION *c,
                                     const D3DXQUATERNION *before, const D3DXQUATERNION *from,
                                     const D3DXQUATERNION *to, const D3DXQUATERNION *after);
void WINAPI D3DXQuaternionToAxisAngle(const D3DXQUATERNION *q, D3DXVECTOR3 *axis, FLOAT *angle);

D3DXPLANE *WINAPI D3DXPlaneNormalize(D3DXPLANE *out, const D3DXPLANE *plane);
D3DXPLANE *WINAPI D3DXPlaneFromPointNormal(D3DXPLANE *out, const D3DXVECTOR3 *point, const D3DXVECTOR3 *normal);
D3DXPLANE *WINAPI D3DXPlaneFromPoints(D3DXPLANE *out, const D3DXVECTOR3 *a, const D3DXVECTOR3 *b, const D3DXVECTOR3 *c);
D3DXVECTOR3 *WINAPI D3DXPlaneIntersectLine(D3DXVECTOR3 *out, const D3DXPLANE *plane, const D3DXVECTOR3 *from,
                                           const D3DXVECTOR3 *to);

D3DXCOLOR *WINAPI D3DXColorAdjustContrast(D3DXCOLOR *out, const D3DXCOLOR *color, FLOAT contrast);
D3DXCOLOR *WINAPI D3DXColorAdjustSaturation(D3DXCOLOR *out, const D3DXCOLOR *color, FLOAT saturation);
FLOAT WINAPI D3DXFresnelTerm(FLOAT cos_theta, FLOAT refraction_index);
D3DXFLOAT16 *WINAPI D3DXFloat32To16Array(D3DXFLOAT16 *out, const FLOAT *values, UINT count);
FLOAT *WINAPI D3DXFloat16To32Array(FLOAT *out, const D3DXFLOAT16 *values, UINT count);

#define D3D_WGPU_UNKNOWN_METHODS \
    STDMETHOD(QueryInterface)(THIS_ REFIID id, void **object) PURE; \
    STDMETHOD_(ULONG, AddRef)(THIS) PURE; \
    STDMETHOD_(ULONG, Release)(THIS) PURE;

#undef INTERFACE
#define INTERFACE ID3DXMatrixStack
DECLARE_INTERFACE_(ID3DXMatrixStack, IUnknown) {
    D3D_WGPU_UNKNOWN_METHODS
    STDMETHOD(Pop)(THIS) PURE;
    STDMETHOD(Push)(THIS) PURE;
    STDMETHOD(LoadIdentity)(THIS) PURE;
    STDMETHOD(LoadMatrix)(THIS_ const D3DXMATRIX *matrix) PURE;
    STDMETHOD(MultMatrix)(THIS_ const D3DXMATRIX *matrix) PURE;
    STDMETHOD(MultMatrixLocal)(THIS_ const D3DXMATRIX *matrix) PURE;
    STDMETHOD(RotateAxis)(THIS_ const D3DXVECTOR3 *axis, FLOAT angle) PURE;
    STDMETHOD(RotateAxisLocal)(THIS_ const D3DXVECTOR3 *axis, FLOAT angle) PURE;
    STDMETHOD(RotateYawPitchRoll)(THIS_ FLOAT yaw, FLOAT pitch, FLOAT roll) PURE;
    STDMETHOD(RotateYawPitchRollLocal)(THIS_ FLOAT yaw, FLOAT pitch, FLOAT roll) PURE;
    STDMETHOD(Scale)(THIS_ FLOAT x, FLOAT y, FLOAT z) PURE;
    STDMETHOD(ScaleLocal)(THIS_ FLOAT x, FLOAT y, FLOAT z) PURE;
    STDMETHOD(Translate)(THIS_ FLOAT x, FLOAT y, FLOAT z) PURE;
    STDMETHOD(TranslateLocal)(THIS_ FLOAT x, FLOAT y, FLOAT z) PURE;
    STDMETHOD_(D3DXMATRIX *, GetTop)(THIS) PURE;
};
#undef INTERFACE
typedef ID3DXMatrixStack *LPD3DXMATRIXSTACK;

HRESULT WINAPI D3DXCreateMatrixStack(DWORD flags, ID3DXMatrixStack **stack);

#ifdef __cplusplus
}

inline D3DXFLOAT16::D3DXFLOAT16(FLOAT number) { D3DXFloat32To16Array(this, &number, 1); }

inline D3DXFLOAT16::operator FLOAT() const {
    FLOAT number;
    return *D3DXFloat16To32Array(&number, this, 1);
}

inline D3DXMATRIX &D3DXMATRIX::operator*=(const D3DXMATRIX &other) { return *D3DXMatrixMultiply(this, this, &other); }

inline D3DXQUATERNION &D3DXQUATERNION::operator*=(const D3DXQUATERNION &other) {
    return *D3DXQuaternionMultiply(this, this, &other);
}
#endif

#endif
