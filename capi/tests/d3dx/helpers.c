/* D3DX's meshes, sprites, lines and fonts. Microsoft's d3dx9_43.dll passes every check. */
#include "../check.h"

#include <d3dx9.h>

enum { SIZE_IN_PIXELS = 64, BLACK = 0x000000, RED = 0xFF0000, GREEN = 0x00FF00, BLUE = 0x0000FF, WHITE = 0xFFFFFF };

#define INVALID(call) RETURNS(call, D3DERR_INVALIDCALL)
#define OPAQUE_(color) (0xFF000000 | color)
#define HOLDS(address, type, ...) CHECK(!memcmp(address, (type[]){__VA_ARGS__}, sizeof((type[]){__VA_ARGS__})))

static IDirect3DDevice9 *device;
static D3DPRESENT_PARAMETERS present = {
    SIZE_IN_PIXELS, SIZE_IN_PIXELS, D3DFMT_X8R8G8B8, .SwapEffect = D3DSWAPEFFECT_DISCARD, .Windowed = TRUE,
    .Flags = D3DPRESENTFLAG_LOCKABLE_BACKBUFFER,
};
static DWORD pixels[SIZE_IN_PIXELS][SIZE_IN_PIXELS];

static void begin_frame(void) {
    OK(CALL(device, Clear, 0, NULL, D3DCLEAR_TARGET, BLACK, 1, 0));
    OK(CALL(device, BeginScene));
}

/* Fills `pixels`, and returns the rectangle around those that are bright. */
static RECT end_frame(void) {
    IDirect3DSurface9 *target;
    D3DLOCKED_RECT locked;
    RECT ink = {SIZE_IN_PIXELS, SIZE_IN_PIXELS, 0, 0};
    OK(CALL(device, EndScene));
    OK(CALL(device, GetRenderTarget, 0, &target));
    OK(CALL(target, LockRect, &locked, NULL, D3DLOCK_READONLY));
    for (int y = 0; y < SIZE_IN_PIXELS; y++)
        for (int x = 0; x < SIZE_IN_PIXELS; x++) {
            pixels[y][x] = ((DWORD *)((char *)locked.pBits + y * locked.Pitch))[x] & WHITE;
            if (!(pixels[y][x] & 0x808080)) continue;
            if (x < ink.left) ink.left = x;
            if (y < ink.top) ink.top = y;
            if (x >= ink.right) ink.right = x + 1;
            ink.bottom = y + 1;
        }
    CALL(target, UnlockRect);
    CALL(target, Release);
    return ink;
}

static DWORD render_state(D3DRENDERSTATETYPE state) {
    DWORD value;
    OK(CALL(device, GetRenderState, state, &value));
    return value;
}

/* Checks the end of a shape's buffers, where a wrong count or order shows. */
static void check_shape(ID3DXMesh *mesh, ID3DXBuffer *adjacency, DWORD vertices, DWORD faces, const WORD last_face[3],
                        const DWORD its_neighbours[3], D3DXVECTOR3 its_first_corner) {
    WORD *indices;
    D3DXVECTOR3 *data;
    EQUAL(CALL(mesh, GetNumVertices), vertices);
    EQUAL(CALL(mesh, GetNumFaces), faces);
    EQUAL(CALL(mesh, GetFVF), D3DFVF_XYZ | D3DFVF_NORMAL);
    CHECK(!memcmp((DWORD *)CALL(adjacency, GetBufferPointer) + 3 * (faces - 1), its_neighbours, 12));
    OK(CALL(mesh, LockIndexBuffer, D3DLOCK_READONLY, (void **)&indices));
    CHECK(!memcmp(indices + 3 * (faces - 1), last_face, 6));
    OK(CALL(mesh, UnlockIndexBuffer));
    OK(CALL(mesh, LockVertexBuffer, D3DLOCK_READONLY, (void **)&data));
    CHECK(D3DXVec3Length(D3DXVec3Subtract(&its_first_corner, &its_first_corner, data + 2 * last_face[0])) < 0.01f);
    OK(CALL(mesh, UnlockVertexBuffer));
    EQUAL(CALL(mesh, Release), 0);
    EQUAL(CALL(adjacency, Release), 0);
}

static void test_shapes(void) {
    ID3DXMesh *mesh;
    ID3DXBuffer *near_by;
    OK(D3DXCreateBox(device, 2, 4, 6, &mesh, &near_by));
    check_shape(mesh, near_by, 24, 12, (WORD[]){22, 23, 20}, (DWORD[]){5, 6, 10}, (D3DXVECTOR3){1, 2, -3});
    OK(D3DXCreateSphere(device, 2, 3, 3, &mesh, &near_by));
    check_shape(mesh, near_by, 8, 12, (WORD[]){6, 4, 7}, (DWORD[]){8, 9, 10}, (D3DXVECTOR3){-1.5f, -0.866f, -1});
    OK(D3DXCreateCylinder(device, 1, 2, 4, 3, 2, &mesh, &near_by));
    check_shape(mesh, near_by, 17, 18, (WORD[]){15, 16, 13}, (DWORD[]){16, 15, 14}, (D3DXVECTOR3){-1.732f, -1, 2});
    OK(D3DXCreateTorus(device, 1, 3, 3, 4, &mesh, &near_by));
    check_shape(mesh, near_by, 12, 24, (WORD[]){2, 9, 0}, (DWORD[]){22, 18, 4}, (D3DXVECTOR3){2.5f, 0, -0.866f});
    OK(D3DXCreatePolygon(device, 2, 5, &mesh, &near_by));
    check_shape(mesh, near_by, 6, 5, (WORD[]){0, 5, 1}, (DWORD[]){3, UNUSED32, 0}, (D3DXVECTOR3){0, 0, 0});

    INVALID(D3DXCreateBox(device, -1, 1, 1, &mesh, NULL));
    INVALID(D3DXCreateSphere(device, 1, 1, 2, &mesh, NULL));
    INVALID(D3DXCreateSphere(device, 1, 239, 239, &mesh, NULL));
    INVALID(D3DXCreateMeshFVF(1, 65535, 0, D3DFVF_XYZ, device, &mesh));
    INVALID(D3DXCreateMeshFVF(1, 3, 0, D3DFVF_XYZRHW, device, &mesh));
}

static void test_teapot(void) {
    /* A vertex of the lid, as Microsoft's D3DX has it. */
    const float expected[] = {0.376859f, 0.405678f, -0.110764f, 0.152903f, 0.987400f, -0.040760f};
    ID3DXMesh *mesh;
    WORD *indices;
    float *vertices;
    OK(D3DXCreateTeapot(device, &mesh, NULL));
    CHECK(CALL(mesh, GetNumVertices) == 1178 && CALL(mesh, GetNumFaces) == 2256);
    OK(CALL(mesh, LockIndexBuffer, D3DLOCK_READONLY, (void **)&indices));
    CHECK(!memcmp(indices + 3 * 2255, (WORD[]){1039, 1177, 1176}, 6));
    OK(CALL(mesh, UnlockIndexBuffer));
    OK(CALL(mesh, LockVertexBuffer, D3DLOCK_READONLY, (void **)&vertices));
    for (int lane = 0; lane < 6; lane++) CHECK(fabsf(vertices[6 * 1174 + lane] - expected[lane]) < 0.001f);
    OK(CALL(mesh, UnlockVertexBuffer));
    EQUAL(CALL(mesh, Release), 0);
}

static void test_normals_and_sorting(void) {
    const D3DXVECTOR3 corners[] = {{0, 0, 0}, {9, 9, 9}, {1, 0, 0}, {0, 1, 0}, {1, 1, 1}, {1, 0, 0}, {2, 0, 0}, {8, 8, 8}};
    ID3DXMesh *plain, *mesh;
    ID3DXBuffer *remap;
    D3DXATTRIBUTERANGE table[2];
    DWORD adjacency[12], faces[4], count = 2;
    void *data;
    OK(D3DXCreateMeshFVF(4, 8, D3DXMESH_MANAGED, D3DFVF_XYZ, device, &plain));
    OK(CALL(plain, LockVertexBuffer, 0, &data));
    memcpy(data, corners, sizeof corners);
    OK(CALL(plain, UnlockVertexBuffer));
    OK(CALL(plain, LockIndexBuffer, 0, &data));
    memcpy(data, (WORD[]){4, 5, 6, 0, 3, 2, 2, 3, 4, 0, 0, 3}, 24);
    OK(CALL(plain, UnlockIndexBuffer));
    OK(CALL(plain, LockAttributeBuffer, 0, (DWORD **)&data));
    memcpy(data, (DWORD[]){5, 2, 5, 2}, 16);
    OK(CALL(plain, UnlockAttributeBuffer));

    /* Faces count by their angle at a vertex. */
    INVALID(D3DXComputeNormals((ID3DXBaseMesh *)plain, NULL));
    OK(CALL(plain, CloneMeshFVF, D3DXMESH_MANAGED, D3DFVF_XYZ | D3DFVF_NORMAL, device, &mesh));
    OK(D3DXComputeNormals((ID3DXBaseMesh *)mesh, NULL));
    OK(CALL(mesh, LockVertexBuffer, D3DLOCK_READONLY, &data));
    CHECK(fabs(((D3DXVECTOR3 *)data)[5].x - 0.3705) < 1e-3 && fabs(((D3DXVECTOR3 *)data)[5].z + 0.8518) < 1e-3);
    OK(CALL(mesh, UnlockVertexBuffer));

    /* The two subsets share vertices 2 and 3. */
    OK(CALL(mesh, GenerateAdjacency, 0, adjacency));
    HOLDS(adjacency, int, -1, -1, -1, -1, 2, -1, 1, -1, -1, -1, -1, -1);
    RETURNS(CALL(plain, OptimizeInplace, D3DXMESHOPT_ATTRSORT | D3DXMESHOPT_IGNOREVERTS, NULL, NULL, NULL, NULL),
            D3DXERR_CANNOTATTRSORT);
    OK(CALL(mesh, OptimizeInplace, D3DXMESHOPT_ATTRSORT, adjacency, adjacency, faces, &remap));
    OK(CALL(mesh, GetAttributeTable, table, &count));
    HOLDS(table, DWORD, 2, 0, 2, 0, 3, 5, 2, 2, 3, 5);
    HOLDS(faces, DWORD, 1, 3, 0, 2);
    HOLDS(adjacency, int, -1, 3, -1, -1, -1, -1, -1, -1, -1, 0, -1, -1);
    HOLDS(CALL(remap, GetBufferPointer), int, 0, 2, 3, 4, 5, 6, 2, 3, -1, -1);
    CALL(remap, Release), CALL(mesh, Release), CALL(plain, Release);
}

static void test_subsets_and_rays(void) {
    ID3DXMesh *box;
    DWORD *attributes, face, hits;
    BOOL is_hit;
    float distance;
    OK(D3DXCreateBox(device, 1, 0.5f, 1, &box, NULL));
    /* Code that picks keeps the buffers locked, to look at the face afterwards. */
    void *vertices, *indices;
    OK(CALL(box, LockVertexBuffer, 0, &vertices));
    OK(CALL(box, LockIndexBuffer, 0, &indices));
    OK(D3DXIntersect((ID3DXBaseMesh *)box, &(D3DXVECTOR3){0.25f, 0, 3}, &(D3DXVECTOR3){0, 0, -2}, &is_hit, &face, NULL,
                     NULL, &distance, NULL, &hits));
    CHECK(is_hit && face == 8 && distance == 1.25f && hits == 2);
    EQUAL(((WORD *)indices)[3 * face], 16);
    OK(CALL(box, UnlockVertexBuffer));
    OK(CALL(box, UnlockIndexBuffer));

    /* Only the far side is in clip space. */
    OK(CALL(box, LockAttributeBuffer, 0, &attributes));
    attributes[8] = attributes[9] = 7;
    OK(CALL(box, UnlockAttributeBuffer));
    CALL(device, SetRenderState, D3DRS_LIGHTING, FALSE), CALL(device, SetRenderState, D3DRS_CULLMODE, D3DCULL_NONE);
    for (int subset = 0; subset <= 7; subset += 7) {
        begin_frame();
        OK(CALL(box, DrawSubset, subset));
        end_frame();
        EQUAL(pixels[26][18] & pixels[38][46], subset ? WHITE : BLACK);
    }
    CALL(device, SetRenderState, D3DRS_LIGHTING, TRUE), CALL(device, SetRenderState, D3DRS_CULLMODE, D3DCULL_CCW);
    CALL(box, Release);
}

static void test_sprites(void) {
    IDirect3DTexture9 *texture;
    D3DLOCKED_RECT locked;
    ID3DXSprite *sprite;
    D3DXMATRIX shift;
    OK(CALL(device, CreateTexture, 4, 1, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &texture, NULL));
    OK(CALL(texture, LockRect, 0, &locked, NULL, 0));
    memcpy(locked.pBits, (DWORD[]){OPAQUE_(RED), OPAQUE_(WHITE), GREEN, OPAQUE_(BLUE)}, 16);
    OK(CALL(texture, UnlockRect, 0));
    OK(D3DXCreateSprite(device, &sprite));
    INVALID(CALL(sprite, Draw, texture, NULL, NULL, NULL, ~0u));
    INVALID(CALL(sprite, End));

    begin_frame();
    OK(CALL(sprite, Begin, D3DXSPRITE_ALPHABLEND | D3DXSPRITE_SORT_DEPTH_BACKTOFRONT));
    INVALID(CALL(sprite, Begin, 0));
    EQUAL(render_state(D3DRS_LIGHTING), FALSE);
    CALL(device, SetSamplerState, 0, D3DSAMP_MINFILTER, D3DTEXF_POINT);
    CALL(device, SetSamplerState, 0, D3DSAMP_MAGFILTER, D3DTEXF_POINT);
    OK(CALL(sprite, SetTransform, D3DXMatrixTranslation(&shift, 10, 20, 0)));
    /* On the screen, a greater z is nearer. */
    OK(CALL(sprite, Draw, texture, &(RECT){1, 0, 2, 1}, NULL, &(D3DXVECTOR3){0, 0, 0.75f}, OPAQUE_(GREEN)));
    OK(CALL(sprite, Draw, texture, NULL, &(D3DXVECTOR3){1, 0, 0}, &(D3DXVECTOR3){0, 0, 0.25f}, ~0u));
    EQUAL(REFERENCES(texture), 3);
    OK(CALL(sprite, End));
    RECT ink = end_frame();
    HOLDS(&ink, LONG, 9, 20, 13, 21);
    HOLDS(&pixels[20][9], DWORD, RED, GREEN, BLACK, BLUE);
    CHECK(render_state(D3DRS_LIGHTING) && !render_state(D3DRS_ALPHABLENDENABLE));
    EQUAL(CALL(sprite, Release), 0);
    EQUAL(CALL(texture, Release), 0);
}

static void test_lines(void) {
    const D3DXVECTOR2 ends[] = {{8, 20.5f}, {56, 20.5f}};
    ID3DXLine *line;
    OK(D3DXCreateLine(device, &line));
    INVALID(CALL(line, SetWidth, 0));
    INVALID(CALL(line, Draw, ends, 1, ~0u));
    OK(CALL(line, SetWidth, 4));
    OK(CALL(line, SetPattern, 0x00FF000F));
    OK(CALL(line, SetPatternScale, 2));
    begin_frame();
    OK(CALL(line, Begin));
    INVALID(CALL(line, SetWidth, 2));
    OK(CALL(line, Draw, ends, 2, OPAQUE_(RED)));
    OK(CALL(line, End));
    RECT ink = end_frame();
    CHECK(ink.top == 19 && ink.bottom == 23);
    CHECK(pixels[20][12] == RED && pixels[20][20] == BLACK && pixels[20][44] == RED);

    OK(CALL(line, SetPattern, ~0u));
    OK(CALL(line, SetAntialias, TRUE));
    begin_frame();
    OK(CALL(line, Draw, (D3DXVECTOR2[]){{8, 20}, {56, 20}}, 2, OPAQUE_(BLUE)));
    end_frame();
    CHECK(pixels[20][30] == BLUE && pixels[18][30] > 0x60 && pixels[18][30] < 0x90 && pixels[17][30] == BLACK);
    EQUAL(CALL(line, Release), 0);
}

/* Nothing here depends on the font that is found. */
static void test_fonts(void) {
    ID3DXFont *font;
    TEXTMETRICA metrics;
    D3DXFONT_DESCW desc;
    OK(D3DXCreateFontA(device, 20, 0, FW_BOLD, 0, FALSE, DEFAULT_CHARSET, 0, 0, 0, "Arial", &font));
    OK(CALL(font, GetDescW, &desc));
    CHECK(desc.Height == 20 && desc.FaceName[4] == 'l' && desc.FaceName[5] == 0);
    CHECK(CALL(font, GetTextMetricsA, &metrics) && abs(metrics.tmHeight - 20) <= 1 && metrics.tmWeight == FW_BOLD);

    RECT room = {4, 4, 60, 60}, needed = room;
    EQUAL(CALL(font, DrawTextW, NULL, L"H\nHH", -1, &needed, DT_RIGHT | DT_CALCRECT, 0), 2 * metrics.tmHeight);
    CHECK(needed.right == 60 && needed.left > 24 && needed.left < 44);
    for (int is_reset = 0; is_reset < 2; is_reset++) {
        begin_frame();
        EQUAL(CALL(font, DrawTextA, NULL, "H\nHHH", 4, &room, DT_RIGHT, OPAQUE_(GREEN)), 2 * metrics.tmHeight);
        RECT ink = end_frame();
        CHECK(abs(ink.left - needed.left) <= 2 && abs(ink.right - 60) <= 2);
        EQUAL(ink.bottom, 4 + metrics.tmHeight + metrics.tmAscent);
        EQUAL(pixels[ink.bottom - 2][ink.left + 1] & ~GREEN, 0);
        OK(CALL(font, OnLostDevice));
        OK(CALL(device, Reset, &present));
        OK(CALL(font, OnResetDevice));
    }

    begin_frame();
    CALL(font, DrawTextA, NULL, "HHHH", -1, &(RECT){4, 4, 8, 12}, 0, ~0u);
    RECT ink = end_frame();
    CHECK(ink.right == 8 && ink.bottom == 12);
    EQUAL(CALL(font, Release), 0);
}

int main(void) {
    HWND window = open_window(SIZE_IN_PIXELS, SIZE_IN_PIXELS);
    IDirect3D9 *direct3d = Direct3DCreate9(D3D_SDK_VERSION);
    OK(CALL(direct3d, CreateDevice, 0, D3DDEVTYPE_HAL, window, D3DCREATE_HARDWARE_VERTEXPROCESSING, &present, &device));
    EQUAL(D3DXGetDriverLevel(device), 900);
    test_shapes();
    test_teapot();
    test_normals_and_sorting();
    test_subsets_and_rays();
    test_sprites();
    test_lines();
    test_fonts();
    EQUAL(CALL(device, Release), 0);
    CALL(direct3d, Release);
    close_window(window);
    return finish();
}
