// d3dx8.h as C++: its operators, and the interfaces and functions that differ from Direct3D 9's.
#include "../check.h"

#include <d3dx8.h>

#include <fstream>
#include <iterator>
#include <string>

static_assert(sizeof(D3DXMATRIXA16) == 64 && alignof(D3DXMATRIXA16) == 16 && sizeof(D3DXVECTOR3_16F) == 6, "layouts");

const int SIDE = 64;
static IDirect3DDevice8 *device;

static void test_operators() {
    D3DXVECTOR3 x(1, 0, 0), y(0, 1, 0);
    CHECK(2 * x - y / 4 + -x == D3DXVECTOR3(1, -0.25f, 0) && x != y);
    CHECK(*D3DXVec3Cross(&x, &x, &y) == D3DXVECTOR3(0, 0, 1));
    CHECK(*D3DXVec3Lerp(&x, &x, &y, 0.25f) == D3DXVECTOR3(0, 0.25f, 0.75f));
    D3DXVECTOR2 side(3, 4);
    CHECK(D3DXVec2Length(&side) == 5 && side[1] == 4);

    // The left factor applies first.
    D3DXMATRIX scale, shift;
    D3DXMATRIXA16 both = *D3DXMatrixTranslation(&shift, 1, 2, 3) * *D3DXMatrixScaling(&scale, 2, 2, 2);
    CHECK(both(3, 1) == 4 && (scale * shift)._42 == 2);
    CHECK(D3DXQUATERNION(1, 0, 0, 0) * D3DXQUATERNION(0, 1, 0, 0) == D3DXQUATERNION(0, 0, -1, 0));

    D3DXCOLOR color(0x80FF4000);
    EQUAL(DWORD(color), 0x80FF4000);
    EQUAL(DWORD(color * 1.5f), 0xC0FF6000);
    EQUAL(DWORD(*D3DXColorNegative(&color, &color)), 0x8000BFFF);
    CHECK(D3DXVECTOR2(D3DXVECTOR2_16F(side)) == side);
}

static void test_functions() {
    const char text[] = "vs.1.1\nmov oPos, v0";
    ID3DXBuffer *code;
    OK(D3DXAssembleShader(text, sizeof text - 1, 0, nullptr, &code, nullptr));
    EQUAL(*(DWORD *)code->GetBufferPointer(), D3DVS_VERSION(1, 1));
    code->Release();

    char name[10];
    OK(D3DXGetErrorString(D3DXERR_INVALIDDATA, name, sizeof name));
    CHECK(!strcmp(name, "D3DXERR_I"));

    const float vertices[] = {1, 2, 3, 9, 9, -1, 4, 3, 9, 9};
    D3DXVECTOR3 least, greatest;
    OK(D3DXComputeBoundingBox(vertices, 2, D3DFVF_XYZ | D3DFVF_TEX1, &least, &greatest));
    CHECK(least == D3DXVECTOR3(-1, 2, 3) && greatest == D3DXVECTOR3(1, 4, 3));
}

// How many pixels of a part of the back buffer have this colour.
static int count(RECT part, D3DCOLOR color) {
    IDirect3DSurface8 *target;
    D3DLOCKED_RECT locked;
    int found = 0;
    OK(device->GetRenderTarget(&target));
    OK(target->LockRect(&locked, &part, D3DLOCK_READONLY));
    for (int y = 0; y < part.bottom - part.top; y++)
        for (int x = 0; x < part.right - part.left; x++)
            found += (((DWORD *)((char *)locked.pBits + y * locked.Pitch))[x] & 0xFFFFFF) == color;
    target->UnlockRect();
    target->Release();
    return found;
}

static void test_drawing() {
    DWORD declaration[MAX_FVF_DECL_SIZE], shader;
    ID3DXMesh *box, *plain;
    OK(D3DXDeclaratorFromFVF(D3DFVF_XYZ, declaration));
    OK(D3DXCreateBox(device, 0.5f, 0.5f, 1, &box, nullptr));
    OK(box->CloneMesh(D3DXMESH_MANAGED, declaration, device, &plain));

    IDirect3DTexture8 *texture;
    const D3DCOLOR green = 0xFF00FF00;
    const RECT texel = {0, 0, 1, 1};
    IDirect3DSurface8 *level;
    OK(D3DXCreateTexture(device, 4, 2, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, &texture));
    OK(texture->GetSurfaceLevel(0, &level));
    OK(D3DXLoadSurfaceFromMemory(level, nullptr, nullptr, &green, D3DFMT_A8R8G8B8, 4, nullptr, &texel, D3DX_FILTER_POINT, 0));

    ID3DXSprite *sprite;
    ID3DXFont *font;
    LOGFONT wanted = {};
    wanted.lfHeight = 20;
    wanted.lfWeight = FW_BOLD;
    OK(D3DXCreateSprite(device, &sprite));
    OK(D3DXCreateFontIndirect(device, &wanted, &font));

    device->Clear(0, nullptr, D3DCLEAR_TARGET, 0, 1, 0);
    device->SetRenderState(D3DRS_LIGHTING, FALSE);
    device->SetRenderState(D3DRS_CULLMODE, D3DCULL_NONE);
    device->SetIndices(nullptr, 100);
    device->BeginScene();
    // A quarter turn counter-clockwise points the sprite's x up the screen.
    const D3DXVECTOR2 scaling(2, 2), corner(2, 60);
    OK(sprite->Draw(texture, nullptr, &scaling, nullptr, D3DX_PI / 2, &corner, 0xFFFFFFFF));
    RECT strip = {0, 0, SIDE, 22};
    CHECK(font->DrawText("HH", -1, &strip, DT_CENTER, 0xFFFF0000) >= 19);
    OK(plain->DrawSubset(0));
    device->EndScene();
    EQUAL(count({2, 52, 6, 60}, 0x00FF00), 32);
    CHECK(count(strip, 0xFF0000) > 20);
    EQUAL(count({0, 0, SIDE, SIDE}, 0xFFFFFF), 16 * 16);
    OK(device->GetVertexShader(&shader));
    EQUAL(shader, D3DFVF_XYZ);

    IUnknown *objects[] = {box, plain, level, texture, sprite, font};
    for (IUnknown *object : objects) object->Release();
}

#ifndef _WIN32
// Copies Liberation Mono under a family's name that no system has.
static void copy_renamed(const char *from, const char *to) {
    std::ifstream file(from, std::ios::binary);
    std::string font(std::istreambuf_iterator<char>(file), {});
    const std::string before("\0L\0i\0b\0e", 8), after("\0O\0w\0n\0 ", 8);
    for (size_t at; (at = font.find(before)) != font.npos;) font.replace(at, 8, after);
    std::ofstream(to, std::ios::binary) << font;
}

static void test_own_font(const char *file) {
    DWORD fonts = 7;
    CHECK(!AddFontMemResourceEx("no font", 7, nullptr, &fonts) && fonts == 0);
    EQUAL(AddFontResourceEx("no such file.ttf", FR_PRIVATE, nullptr), 0);
    EQUAL(AddFontResourceEx(file, FR_PRIVATE, nullptr), 1);

    // An unknown family would give a font in which an i is narrower than a W.
    LOGFONT wanted = {};
    strcpy(wanted.lfFaceName, "OWN RATION MONO");
    ID3DXFont *font;
    RECT narrow = {}, wide = {};
    OK(D3DXCreateFontIndirect(device, &wanted, &font));
    font->DrawText("i", -1, &narrow, DT_CALCRECT, 0);
    font->DrawText("W", -1, &wide, DT_CALCRECT, 0);
    EQUAL(narrow.right, wide.right);
    font->Release();
    CHECK(RemoveFontResourceEx(file, FR_PRIVATE, nullptr) && !RemoveFontResourceEx(file, FR_PRIVATE, nullptr));
}
#endif

// The arguments are Liberation Mono's file, and a name for a copy of it.
int main(int argument_count, char **arguments) {
    HWND window = open_window(SIDE, SIDE);
    IDirect3D8 *direct3d = Direct3DCreate8(D3D_SDK_VERSION);
    D3DPRESENT_PARAMETERS present = {SIDE, SIDE, D3DFMT_X8R8G8B8};
    present.SwapEffect = D3DSWAPEFFECT_DISCARD;
    present.Windowed = TRUE;
    present.Flags = D3DPRESENTFLAG_LOCKABLE_BACKBUFFER;
    OK(direct3d->CreateDevice(0, D3DDEVTYPE_HAL, window, D3DCREATE_HARDWARE_VERTEXPROCESSING, &present, &device));
    test_operators();
    test_functions();
    test_drawing();
#ifndef _WIN32
    if (CHECK(argument_count == 3)) {
        copy_renamed(arguments[1], arguments[2]);
        test_own_font(arguments[2]);
    }
#endif
    EQUAL(device->Release(), 0);
    direct3d->Release();
    close_window(window);
    return finish();
}
