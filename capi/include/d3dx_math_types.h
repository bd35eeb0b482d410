/* The types of d3dx_math.h, with their operators for C++. */
#ifndef D3D_WGPU_D3DX_MATH_TYPES_H
#define D3D_WGPU_D3DX_MATH_TYPES_H

#include <stddef.h>

#ifndef __cplusplus

typedef struct D3DXFLOAT16 { WORD value; } D3DXFLOAT16;
typedef struct D3DXVECTOR2 { FLOAT x, y; } D3DXVECTOR2;
typedef D3DVECTOR D3DXVECTOR3;
typedef struct D3DXVECTOR4 { FLOAT x, y, z, w; } D3DXVECTOR4;
typedef struct D3DXVECTOR2_16F { D3DXFLOAT16 x, y; } D3DXVECTOR2_16F;
typedef struct D3DXVECTOR3_16F { D3DXFLOAT16 x, y, z; } D3DXVECTOR3_16F;
typedef struct D3DXVECTOR4_16F { D3DXFLOAT16 x, y, z, w; } D3DXVECTOR4_16F;
typedef D3DMATRIX D3DXMATRIX, D3DXMATRIXA16;
typedef struct D3DXQUATERNION { FLOAT x, y, z, w; } D3DXQUATERNION;
typedef struct D3DXPLANE { FLOAT a, b, c, d; } D3DXPLANE;
typedef struct D3DXCOLOR { FLOAT r, g, b, a; } D3DXCOLOR;

#else

struct D3DXFLOAT16 {
    D3DXFLOAT16() = default;
    inline D3DXFLOAT16(FLOAT number);
    inline operator FLOAT() const;
    BOOL operator==(const D3DXFLOAT16 &other) const { return value == other.value; }
    BOOL operator!=(const D3DXFLOAT16 &other) const { return value != other.value; }
    WORD value;
};

/* What lets a type stand for an array of its components. */
#define D3DX_ARRAY(Type, Component, count) \
    Type() = default; \
    Type(const FLOAT *from) { for (int i = 0; i < count; i++) components()[i] = from[i]; } \
    Type(const D3DXFLOAT16 *from) { for (int i = 0; i < count; i++) components()[i] = from[i]; } \
    Component *components() { return reinterpret_cast<Component *>(this); } \
    const Component *components() const { return reinterpret_cast<const Component *>(this); } \
    operator Component *() { return components(); } \
    operator const Component *() const { return components(); } \
    BOOL operator!=(const Type &other) const { return !operator==(other); } \
    BOOL operator==(const Type &other) const { \
        for (int i = 0; i < count; i++) \
            if (components()[i] != other.components()[i]) return FALSE; \
        return TRUE; \
    }

#define D3DX_UPDATE(Type, count, operation, Other, operand) \
    Type &operator operation(Other other) { \
        for (int i = 0; i < count; i++) components()[i] operation operand; \
        return *this; \
    }

/* As in D3DX, dividing multiplies by the reciprocal. */
#define D3DX_ARITHMETIC(Type, count) \
    D3DX_ARRAY(Type, FLOAT, count) \
    D3DX_UPDATE(Type, count, +=, const Type &, other.components()[i]) \
    D3DX_UPDATE(Type, count, -=, const Type &, other.components()[i]) \
    D3DX_UPDATE(Type, count, *=, FLOAT, other) \
    Type &operator/=(FLOAT divisor) { return *this *= 1.0f / divisor; } \
    Type operator+() const { return *this; } \
    Type operator-() const { return *this * -1.0f; } \
    Type operator+(const Type &other) const { return Type(*this) += other; } \
    Type operator-(const Type &other) const { return Type(*this) -= other; } \
    Type operator*(FLOAT factor) const { return Type(*this) *= factor; } \
    Type operator/(FLOAT divisor) const { return Type(*this) /= divisor; } \
    friend Type operator*(FLOAT factor, const Type &value) { return value * factor; }

struct D3DXVECTOR2 {
    D3DX_ARITHMETIC(D3DXVECTOR2, 2)
    D3DXVECTOR2(FLOAT x, FLOAT y) : x(x), y(y) {}
    FLOAT x, y;
};

struct D3DXVECTOR3 : D3DVECTOR {
    D3DX_ARITHMETIC(D3DXVECTOR3, 3)
    D3DXVECTOR3(const D3DVECTOR &vector) : D3DVECTOR(vector) {}
    D3DXVECTOR3(FLOAT x, FLOAT y, FLOAT z) : D3DVECTOR{x, y, z} {}
};

struct D3DXVECTOR4 {
    D3DX_ARITHMETIC(D3DXVECTOR4, 4)
    D3DXVECTOR4(const D3DVECTOR &xyz, FLOAT w) : x(xyz.x), y(xyz.y), z(xyz.z), w(w) {}
    D3DXVECTOR4(FLOAT x, FLOAT y, FLOAT z, FLOAT w) : x(x), y(y), z(z), w(w) {}
    FLOAT x, y, z, w;
};

struct D3DXVECTOR2_16F {
    D3DX_ARRAY(D3DXVECTOR2_16F, D3DXFLOAT16, 2)
    D3DXVECTOR2_16F(D3DXFLOAT16 x, D3DXFLOAT16 y) : x(x), y(y) {}
    D3DXFLOAT16 x, y;
};

struct D3DXVECTOR3_16F {
    D3DX_ARRAY(D3DXVECTOR3_16F, D3DXFLOAT16, 3)
    D3DXVECTOR3_16F(const D3DVECTOR &vector) : x(vector.x), y(vector.y), z(vector.z) {}
    D3DXVECTOR3_16F(D3DXFLOAT16 x, D3DXFLOAT16 y, D3DXFLOAT16 z) : x(x), y(y), z(z) {}
    D3DXFLOAT16 x, y, z;
};

struct D3DXVECTOR4_16F {
    D3DX_ARRAY(D3DXVECTOR4_16F, D3DXFLOAT16, 4)
    D3DXVECTOR4_16F(const D3DXVECTOR3_16F &xyz, D3DXFLOAT16 w) : x(xyz.x), y(xyz.y), z(xyz.z), w(w) {}
    D3DXVECTOR4_16F(D3DXFLOAT16 x, D3DXFLOAT16 y, D3DXFLOAT16 z, D3DXFLOAT16 w) : x(x), y(y), z(z), w(w) {}
    D3DXFLOAT16 x, y, z, w;
};

struct D3DXMATRIX : D3DMATRIX {
    D3DX_ARITHMETIC(D3DXMATRIX, 16)
    D3DXMATRIX(const D3DMATRIX &matrix) : D3DMATRIX(matrix) {}
    D3DXMATRIX(FLOAT m11, FLOAT m12, FLOAT m13, FLOAT m14, FLOAT m21, FLOAT m22, FLOAT m23, FLOAT m24,
               FLOAT m31, FLOAT m32, FLOAT m33, FLOAT m34, FLOAT m41, FLOAT m42, FLOAT m43, FLOAT m44) {
        const FLOAT rows[] = {m11, m12, m13, m14, m21, m22, m23, m24, m31, m32, m33, m34, m41, m42, m43, m44};
        *this = D3DXMATRIX(rows);
    }
    FLOAT &operator()(UINT row, UINT column) { return m[row][column]; }
    FLOAT operator()(UINT row, UINT column) const { return m[row][column]; }
    inline D3DXMATRIX &operator*=(const D3DXMATRIX &other);
    D3DXMATRIX operator*(const D3DXMATRIX &other) const { return D3DXMATRIX(*this) *= other; }
};

struct alignas(16) D3DXMATRIXA16 : D3DXMATRIX {
    using D3DXMATRIX::D3DXMATRIX;
    D3DXMATRIXA16() = default;
    D3DXMATRIXA16(const D3DMATRIX &matrix) : D3DXMATRIX(matrix) {}
};

struct D3DXQUATERNION {
    D3DX_ARITHMETIC(D3DXQUATERNION, 4)
    D3DXQUATERNION(FLOAT x, FLOAT y, FLOAT z, FLOAT w) : x(x), y(y), z(z), w(w) {}
    inline D3DXQUATERNION &operator*=(const D3DXQUATERNION &other);
    D3DXQUATERNION operator*(const D3DXQUATERNION &other) const { return D3DXQUATERNION(*this) *= other; }
    FLOAT x, y, z, w;
};

struct D3DXPLANE {
    D3DX_ARITHMETIC(D3DXPLANE, 4)
    D3DXPLANE(FLOAT a, FLOAT b, FLOAT c, FLOAT d) : a(a), b(b), c(c), d(d) {}
    FLOAT a, b, c, d;
};

struct D3DXCOLOR {
    D3DX_ARITHMETIC(D3DXCOLOR, 4)
    D3DXCOLOR(DWORD argb) : r(share(argb >> 16)), g(share(argb >> 8)), b(share(argb)), a(share(argb >> 24)) {}
    D3DXCOLOR(const D3DCOLORVALUE &color) : r(color.r), g(color.g), b(color.b), a(color.a) {}
    D3DXCOLOR(FLOAT r, FLOAT g, FLOAT b, FLOAT a) : r(r), g(g), b(b), a(a) {}
    operator DWORD() const { return level(a) << 24 | level(r) << 16 | level(g) << 8 | level(b); }
    operator D3DCOLORVALUE *() { return reinterpret_cast<D3DCOLORVALUE *>(this); }
    operator const D3DCOLORVALUE *() const { return reinterpret_cast<const D3DCOLORVALUE *>(this); }
    operator D3DCOLORVALUE &() { return *reinterpret_cast<D3DCOLORVALUE *>(this); }
    operator const D3DCOLORVALUE &() const { return *reinterpret_cast<const D3DCOLORVALUE *>(this); }
    FLOAT r, g, b, a;

  private:
    static FLOAT share(DWORD bits) { return (1.0f / 255.0f) * FLOAT(bits & 0xFF); }
    static DWORD level(FLOAT share) { return share >= 1.0f ? 0xFF : share > 0.0f ? DWORD(share * 255.0f + 0.5f) : 0; }
};

#endif

typedef D3DXFLOAT16 *LPD3DXFLOAT16;
typedef D3DXVECTOR2 *LPD3DXVECTOR2;
typedef D3DXVECTOR3 *LPD3DXVECTOR3;
typedef D3DXVECTOR4 *LPD3DXVECTOR4;
typedef D3DXVECTOR2_16F *LPD3DXVECTOR2_16F;
typedef D3DXVECTOR3_16F *LPD3DXVECTOR3_16F;
typedef D3DXVECTOR4_16F *LPD3DXVECTOR4_16F;
typedef D3DXMATRIX *LPD3DXMATRIX;
typedef D3DXMATRIXA16 *LPD3DXMATRIXA16;
typedef D3DXQUATERNION *LPD3DXQUATERNION;
typedef D3DXPLANE *LPD3DXPLANE;
typedef D3DXCOLOR *LPD3DXCOLOR;

#endif
