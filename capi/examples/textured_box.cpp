// Shows an image file on a turning box, with a caption: D3DX's textures, shapes, maths and text, in an SDL window.
//
//     cargo xtask native
//     export PKG_CONFIG_PATH=target/native/lib/pkgconfig
//     c++ capi/examples/textured_box.cpp -o textured_box $(pkg-config --cflags --libs d3d-wgpu sdl2)
//     ./textured_box docs/deferred.png
#include <SDL.h>
#include <d3dx9.h>
#include <stdio.h>
#include <stdlib.h>

#include <initializer_list>

const int WIDTH = 640, HEIGHT = 480;

struct Vertex {
    D3DXVECTOR3 position;
    D3DXVECTOR2 uv;
};

static void must(HRESULT result, const char *what) {
    if (FAILED(result)) {
        fprintf(stderr, "cannot %s (%#x); D3D_WGPU_LOG=info tells why\n", what, unsigned(result));
        exit(1);
    }
}

// D3DX's shapes have no texture coordinates, so they are added to a clone.
static ID3DXMesh *make_box(IDirect3DDevice9 *device, float width, float height) {
    ID3DXMesh *plain, *box;
    must(D3DXCreateBox(device, width, height, width, &plain, nullptr), "make a box");
    must(plain->CloneMeshFVF(D3DXMESH_MANAGED, D3DFVF_XYZ | D3DFVF_TEX1, device, &box), "clone the box");
    plain->Release();

    Vertex *vertices;
    must(box->LockVertexBuffer(0, (void **)&vertices), "lock the box");
    for (DWORD index = 0; index < box->GetNumVertices(); index++) {
        // The sides face -x, +y, +x, -y, +z and -z, with four vertices each.
        const D3DXVECTOR3 at = vertices[index].position;
        const float rightward[] = {-at.z, at.x, at.z, at.x, -at.x, at.x};
        const DWORD side = index / 4;
        const float upward = side == 1 || side == 3 ? at.z / width : at.y / height;
        vertices[index].uv = D3DXVECTOR2(0.5f + rightward[side] / width, 0.5f - upward);
    }
    box->UnlockVertexBuffer();
    return box;
}

static void aim(IDirect3DDevice9 *device, float seconds) {
    const D3DXVECTOR3 eye(0, 1.6f, -4), origin(0, 0, 0), up(0, 1, 0);
    D3DXMATRIXA16 matrix;
    device->SetTransform(D3DTS_WORLD, D3DXMatrixRotationY(&matrix, 0.5f * seconds));
    device->SetTransform(D3DTS_VIEW, D3DXMatrixLookAtLH(&matrix, &eye, &origin, &up));
    D3DXMatrixPerspectiveFovLH(&matrix, D3DXToRadian(45), float(WIDTH) / HEIGHT, 1, 10);
    device->SetTransform(D3DTS_PROJECTION, &matrix);
}

int main(int count, char **arguments) {
    if (count != 2) {
        fprintf(stderr, "usage: textured_box IMAGE\n");
        return 2;
    }
    SDL_Window *window = SDL_Init(SDL_INIT_VIDEO) == 0 ? SDL_CreateWindow("D3DX", 0, 0, WIDTH, HEIGHT, 0) : nullptr;
    IDirect3D9 *direct3d = Direct3DCreate9(D3D_SDK_VERSION);
    must(window && direct3d ? S_OK : E_FAIL, "open a window");

    IDirect3DDevice9 *device;
    D3DPRESENT_PARAMETERS present = {};
    present.Windowed = TRUE;
    present.SwapEffect = D3DSWAPEFFECT_DISCARD;
    must(direct3d->CreateDevice(0, D3DDEVTYPE_HAL, (HWND)window, D3DCREATE_HARDWARE_VERTEXPROCESSING, &present, &device),
         "make a device");

    D3DXIMAGE_INFO image;
    IDirect3DTexture9 *texture;
    ID3DXFont *font;
    must(D3DXGetImageInfoFromFile(arguments[1], &image), "read the image");
    must(D3DXCreateTextureFromFile(device, arguments[1], &texture), "load the image");
    must(D3DXCreateFont(device, 28, 0, FW_BOLD, 1, FALSE, DEFAULT_CHARSET, OUT_DEFAULT_PRECIS, DEFAULT_QUALITY,
                        DEFAULT_PITCH, "Arial", &font),
         "find a font");
    ID3DXMesh *box = make_box(device, 2, SDL_min(2.0f, 2.0f * image.Height / image.Width));
    char caption[64];
    snprintf(caption, sizeof caption, "%u × %u texels, in %u levels", image.Width, image.Height, texture->GetLevelCount());

    device->SetRenderState(D3DRS_LIGHTING, FALSE);
    device->SetTexture(0, texture);
    for (D3DSAMPLERSTATETYPE filter : {D3DSAMP_MINFILTER, D3DSAMP_MAGFILTER, D3DSAMP_MIPFILTER})
        device->SetSamplerState(0, filter, D3DTEXF_LINEAR);

    for (bool running = true; running;) {
        for (SDL_Event event; SDL_PollEvent(&event);) running &= event.type != SDL_QUIT;
        aim(device, SDL_GetTicks() / 1000.0f);
        device->Clear(0, nullptr, D3DCLEAR_TARGET, D3DCOLOR_XRGB(0x20, 0x30, 0x40), 1, 0);
        device->BeginScene();
        box->DrawSubset(0);
        RECT strip = {0, HEIGHT - 60, WIDTH, HEIGHT};
        font->DrawText(nullptr, caption, -1, &strip, DT_CENTER | DT_VCENTER, D3DXCOLOR(1, 1, 1, 1));
        device->EndScene();
        must(device->Present(nullptr, nullptr, nullptr, nullptr), "present");
    }

    for (IUnknown *object : std::initializer_list<IUnknown *>{box, font, texture, device, direct3d}) object->Release();
    SDL_Quit();
    return 0;
}
