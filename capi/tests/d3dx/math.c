/* D3DX's maths through its exports. Every expected number is what Microsoft's d3dx9_43.dll gives. */
#include "../check.h"

#include <d3dx9.h>

static D3DXVECTOR3 a = {1, -2, 3}, b = {-0.5f, 4, 2}, c = {2, 1, -1.5f}, d = {3, 0.25f, 5};
static D3DXQUATERNION q = {0.1f, -0.7f, 0.5f, 0.5f}, r = {0.5f, 0.1f, 0.5f, 0.7f}, s = {-0.8f, 0.4f, -0.2f, -0.4f},
                      t = {0, 0.6f, 0, 0.8f};
static D3DXPLANE p = {1, 2, -0.5f, 3};
static D3DXMATRIX m = {.m = {{2, 1, 0, 0.5f}, {-1, 3, 1, 0}, {0.5f, -2, 1, 1}, {4, 0, -3, 2}}},
                  n = {.m = {{-1, 2, 0.5f, 0}, {0, 0.5f, 3, 1}, {2, 1, -2, 0}, {1, -1, 0.5f, 1}}};
static D3DVIEWPORT9 viewport = {3, 5, 20, 10, 0.25f, 0.75f};

static float results[16];
#define OUT_AS(type) ((type *)results)
#define MATRIX OUT_AS(D3DXMATRIX)
#define QUATERNION OUT_AS(D3DXQUATERNION)
#define VECTOR(size) OUT_AS(D3DXVECTOR##size)
#define XY(value) ((D3DXVECTOR2 *)&value)
#define XYZW(value) ((D3DXVECTOR4 *)&value)

/* Compares the results by one number, in which each has its own weight, and clears them. */
static void check_digest(int line, const char *call, double expected) {
    double digest = 0;
    for (int i = 0; i < 16; i++) digest += results[i] * sqrt(2 + i);
    if (!check_equal(__FILE__, line, call, fabs(digest - expected) < 1e-4 * (1 + fabs(expected)), 1))
        printf("line %d has the digest %.6g\n", line, digest);
    memset(results, 0, sizeof results);
}

#define LEAVES(call, digest) (call, check_digest(__LINE__, #call, digest))
#define GIVES(call, digest) (EQUAL(call, results), check_digest(__LINE__, #call, digest))

static void test_values(void) {
    GIVES(D3DXColorAdjustContrast(OUT_AS(D3DXCOLOR), (D3DXCOLOR *)&p, 0.3f), 9.67289);
    GIVES(D3DXColorAdjustSaturation(OUT_AS(D3DXCOLOR), (D3DXCOLOR *)&p, 0.3f), 13.6616);
    GIVES(D3DXMatrixAffineTransformation(MATRIX, 1.5f, &a, &q, &b), 33.5994);
    GIVES(D3DXMatrixAffineTransformation(MATRIX, 1.5f, NULL, NULL, NULL), 15.4092);
    GIVES(D3DXMatrixAffineTransformation2D(MATRIX, 1.5f, XY(a), 0.7f, XY(b)), 16.9153);
    GIVES(D3DXMatrixTransformation(MATRIX, &a, &q, &b, &c, &r, &d), 1.59433);
    GIVES(D3DXMatrixTransformation(MATRIX, &a, &q, NULL, NULL, NULL, &d), 43.8404);
    GIVES(D3DXMatrixTransformation2D(MATRIX, XY(a), 0.4f, XY(b), XY(c), 0.7f, XY(d)), 5.84326);
    GIVES(D3DXMatrixInverse(MATRIX, NULL, &m), 5.79153);
    GIVES(D3DXMatrixMultiply(MATRIX, &m, &n), 57.8344);
    GIVES(D3DXMatrixMultiplyTranspose(MATRIX, &m, &n), 74.1177);
    GIVES(D3DXMatrixTranspose(MATRIX, &m), 25.8517);
    GIVES(D3DXMatrixReflect(MATRIX, &p), -3.95778);
    GIVES(D3DXMatrixShadow(MATRIX, XYZW(q), &p), -3.77641);
    GIVES(D3DXMatrixRotationAxis(MATRIX, &a, 0.7f), 9.24851);
    GIVES(D3DXMatrixRotationQuaternion(MATRIX, (D3DXQUATERNION *)&p), -29.1848);
    GIVES(D3DXMatrixRotationX(MATRIX, 0.7f), 9.89589);
    GIVES(D3DXMatrixRotationY(MATRIX, 0.7f), 11.2488);
    GIVES(D3DXMatrixRotationZ(MATRIX, 0.7f), 10.2303);
    GIVES(D3DXMatrixRotationYawPitchRoll(MATRIX, 0.7f, -0.4f, 2), 9.9493);
    GIVES(D3DXMatrixScaling(MATRIX, 2, 3, 5), 32.2093);
    GIVES(D3DXMatrixTranslation(MATRIX, 2, 3, 5), 50.7494);
    GIVES(D3DXMatrixLookAtLH(MATRIX, &a, &b, &c), 14.9812);
    GIVES(D3DXMatrixOrthoLH(MATRIX, 1.2f, 1.5f, 2, 9), 9.35981);
    GIVES(D3DXMatrixPerspectiveLH(MATRIX, 1.2f, 1.5f, 2, 9), 9.54306);
    GIVES(D3DXMatrixPerspectiveFovLH(MATRIX, 1.2f, 1.5f, 2, 9), 3.01907);
    GIVES(D3DXMatrixOrthoOffCenterLH(MATRIX, -1, 2, -3, 5, 2, 9), 2.8639);
    GIVES(D3DXMatrixPerspectiveOffCenterLH(MATRIX, -1, 2, -3, 5, 2, 9), -0.901073);
    GIVES(D3DXMatrixLookAtRH(MATRIX, &a, &b, &c), 1.04521);
    GIVES(D3DXMatrixOrthoRH(MATRIX, 1.2f, 1.5f, 2, 9), 8.37007);
    GIVES(D3DXMatrixPerspectiveRH(MATRIX, 1.2f, 1.5f, 2, 9), -6.57573);
    GIVES(D3DXMatrixPerspectiveFovRH(MATRIX, 1.2f, 1.5f, 2, 9), -13.0997);
    GIVES(D3DXMatrixOrthoOffCenterRH(MATRIX, -1, 2, -3, 5, 2, 9), 1.87416);
    GIVES(D3DXMatrixPerspectiveOffCenterRH(MATRIX, -1, 2, -3, 5, 2, 9), -13.2534);
    GIVES(D3DXMatrixLookAtLH(MATRIX, &a, &a, &c), 4.12311);
    GIVES(D3DXPlaneFromPointNormal(OUT_AS(D3DXPLANE), &a, &b), 15.8113);
    GIVES(D3DXPlaneFromPoints(OUT_AS(D3DXPLANE), &a, &b, &c), 0.771566);
    GIVES(D3DXPlaneNormalize(OUT_AS(D3DXPLANE), &p), 4.62034);
    GIVES(D3DXPlaneTransform(OUT_AS(D3DXPLANE), &p, &m), 28.8898);
    GIVES(D3DXPlaneIntersectLine(VECTOR(3), &p, &a, &b), 4.80525);
    GIVES(D3DXQuaternionBaryCentric(QUATERNION, &q, &r, &s, 0.3f, 0.5f), 2.34925);
    GIVES(D3DXQuaternionExp(QUATERNION, &q), 1.38619);
    GIVES(D3DXQuaternionLn(QUATERNION, &q), -0.0858703);
    GIVES(D3DXQuaternionInverse(QUATERNION, (D3DXQUATERNION *)&p), 0.198589);
    GIVES(D3DXQuaternionNormalize(QUATERNION, (D3DXQUATERNION *)&p), 2.80444);
    GIVES(D3DXQuaternionMultiply(QUATERNION, &q, &r), 0.658049);
    GIVES(D3DXQuaternionRotationAxis(QUATERNION, &a, 0.7f), 2.4625);
    GIVES(D3DXQuaternionRotationMatrix(QUATERNION, &m), 4.67942);
    GIVES(D3DXQuaternionRotationMatrix(QUATERNION, &n), 5.17997);
    GIVES(D3DXQuaternionRotationYawPitchRoll(QUATERNION, 0.7f, -0.4f, 2), 3.45093);
    GIVES(D3DXQuaternionSlerp(QUATERNION, &q, &s, 0.3f), 1.363);
    GIVES(D3DXQuaternionSquad(QUATERNION, &q, &r, &s, &t, 0.3f), 1.37416);
    GIVES(D3DXVec2Normalize(VECTOR(2), XY(a)), -0.916738);
    GIVES(D3DXVec2BaryCentric(VECTOR(2), XY(a), XY(b), XY(c), 0.3f, 0.5f), 3.73659);
    GIVES(D3DXVec2CatmullRom(VECTOR(2), XY(a), XY(b), XY(c), XY(d), 0.3f), 6.39695);
    GIVES(D3DXVec2Hermite(VECTOR(2), XY(a), XY(b), XY(c), XY(d), 0.3f), -0.00211392);
    GIVES(D3DXVec2Transform(VECTOR(4), XY(a), &m), -1.75638);
    GIVES(D3DXVec2TransformCoord(VECTOR(2), XY(a), &m), 1.06138);
    GIVES(D3DXVec2TransformNormal(VECTOR(2), XY(a), &m), -3.0034);
    GIVES(D3DXVec3Normalize(VECTOR(3), &a), 1.05571);
    GIVES(D3DXVec3BaryCentric(VECTOR(3), &a, &b, &c, 0.3f, 0.5f), 4.63659);
    GIVES(D3DXVec3CatmullRom(VECTOR(3), &a, &b, &c, &d, 0.3f), 8.03445);
    GIVES(D3DXVec3Hermite(VECTOR(3), &a, &b, &c, &d, 0.3f), 4.01189);
    GIVES(D3DXVec3Transform(VECTOR(4), &a, &m), 2.68084);
    GIVES(D3DXVec3TransformCoord(VECTOR(3), &a, &m), -1.74864);
    GIVES(D3DXVec3TransformNormal(VECTOR(3), &a, &m), -9.27438);
    GIVES(D3DXVec4Normalize(VECTOR(4), XYZW(p)), 2.80444);
    GIVES(D3DXVec4BaryCentric(VECTOR(4), XYZW(q), XYZW(r), XYZW(s), 0.3f, 0.5f), 0.376583);
    GIVES(D3DXVec4CatmullRom(VECTOR(4), XYZW(q), XYZW(r), XYZW(s), XYZW(t), 0.3f), 2.14212);
    GIVES(D3DXVec4Hermite(VECTOR(4), XYZW(q), XYZW(r), XYZW(s), XYZW(t), 0.3f), 0.774868);
    GIVES(D3DXVec4Transform(VECTOR(4), XYZW(q), &m), -0.675474);
    GIVES(D3DXVec4Cross(VECTOR(4), XYZW(q), XYZW(r), XYZW(s)), 0.179031);
    GIVES(D3DXVec3Project(VECTOR(3), &a, &viewport, &m, &n, &m), 69.9663);
    GIVES(D3DXVec3Project(VECTOR(3), &a, NULL, NULL, &n, NULL), 8.31857);
    GIVES(D3DXVec3Unproject(VECTOR(3), &a, &viewport, &m, &n, NULL), -1.26689);
    GIVES(D3DXVec3TransformCoordArray(VECTOR(3), 16, (D3DXVECTOR3 *)&n, 20, &m, 3), 2.69418);
    GIVES(D3DXVec2TransformArray(VECTOR(4), 16, (D3DXVECTOR2 *)&n, 8, &m, 4), 99.7868);
    LEAVES(results[0] = D3DXMatrixDeterminant(&m), 43.4871);
    LEAVES(results[0] = D3DXFresnelTerm(0.4f, 1.5f), 0.187396);
    LEAVES(D3DXQuaternionSquadSetup(QUATERNION, QUATERNION + 1, QUATERNION + 2, &q, &r, &s, &t), 7.21388);
    LEAVES(D3DXQuaternionToAxisAngle(&s, VECTOR(3), results + 3), 8.02662);
    LEAVES(D3DXComputeBoundingBox((D3DXVECTOR3 *)&m, 4, 16, VECTOR(3), VECTOR(3) + 1), 8.06018);
    LEAVES(D3DXComputeBoundingSphere((D3DXVECTOR3 *)&m, 4, 16, VECTOR(3), results + 3), 10.8847);
}

static void test_aliases_and_failures(void) {
    D3DXMATRIX product, same = m, flat;
    D3DXMatrixMultiply(&product, &m, &m);
    D3DXMatrixMultiply(&same, &same, &same);
    CHECK(!memcmp(&same, &product, sizeof same));

    /* Neither result is touched. */
    LEAVES(EQUAL(D3DXMatrixInverse(MATRIX, results, D3DXMatrixScaling(&flat, 1, 0, 1)), NULL), 0);
    /* A matrix that shears still has a scale and a translation. */
    LEAVES(RETURNS(D3DXMatrixDecompose(VECTOR(3), QUATERNION + 2, VECTOR(3) + 1, &m), D3DERR_INVALIDCALL), 14.4964);
    RETURNS(D3DXComputeBoundingBox(NULL, 1, 12, &a, &b), D3DERR_INVALIDCALL);
}

static void test_stack(void) {
    ID3DXMatrixStack *stack;
    OK(D3DXCreateMatrixStack(0, &stack));
    OK(CALL(stack, Pop));
    CHECK(D3DXMatrixIsIdentity(CALL(stack, GetTop)));
    OK(CALL(stack, LoadMatrix, &m));
    OK(CALL(stack, Push));
    CALL(stack, MultMatrix, &n), CALL(stack, RotateAxisLocal, &a, 0.7f), CALL(stack, Scale, 1, 2, -1);
    CALL(stack, TranslateLocal, 1, 2, 3), CALL(stack, RotateYawPitchRoll, 0.7f, -0.4f, 2);
    LEAVES(memcpy(results, CALL(stack, GetTop), sizeof results), 129.629);
    CALL(stack, MultMatrixLocal, &n), CALL(stack, RotateAxis, &a, 0.7f), CALL(stack, ScaleLocal, 1, 2, -1);
    CALL(stack, Translate, 1, 2, 3), CALL(stack, RotateYawPitchRollLocal, 0.7f, -0.4f, 2);
    LEAVES(memcpy(results, CALL(stack, GetTop), sizeof results), 51.7908);
    OK(CALL(stack, Pop));
    CHECK(!memcmp(CALL(stack, GetTop), &m, sizeof m));
    EQUAL(CALL(stack, Release), 0);
}

int main(void) {
    test_values();
    test_aliases_and_failures();
    test_stack();
    CHECK(D3DXCheckVersion(D3D_SDK_VERSION, D3DX_SDK_VERSION) && !D3DXCheckVersion(D3D_SDK_VERSION, 42));
    return finish();
}
