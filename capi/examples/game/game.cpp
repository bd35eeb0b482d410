// A small solar system on Direct3D 9 and D3DX, written as for Windows: its own loop, and calls that block. Nothing in
// it knows whether it runs on Linux, on macOS or in a browser. With --still, time stands at 0.
#define GLFW_INCLUDE_NONE
#include <GLFW/glfw3.h>
#include <d3dx9.h>
#include <stdio.h>
#include <stdlib.h>

#define MUST(call) must(call, #call)

static void must(HRESULT result, const char *call) {
    if (FAILED(result)) {
        fprintf(stderr, "%s failed with %#x\n", call, result);
        exit(1);
    }
}

const int WIDTH = 640, HEIGHT = 360;
const D3DCOLOR SPACE = D3DCOLOR_XRGB(16, 20, 40);

struct Body {
    float radius, orbit, phase;
    D3DXVECTOR3 albedo, emission;
};

const Body BODIES[] = {
    {1.00f, 0.0f, 0.0f, {0.0f, 0.0f, 0.0f}, {1.0f, 0.6f, 0.2f}},
    {0.25f, 1.9f, 0.3f, {0.8f, 0.7f, 0.6f}, {0.0f, 0.0f, 0.0f}},
    {0.45f, 3.0f, 3.6f, {0.2f, 0.5f, 1.0f}, {0.0f, 0.0f, 0.0f}},
    {0.15f, 3.7f, 1.9f, {0.0f, 0.0f, 0.0f}, {0.2f, 1.0f, 0.6f}},
    {0.65f, 4.6f, 5.5f, {0.9f, 0.4f, 0.3f}, {0.0f, 0.0f, 0.0f}},
};

class Renderer {
public:
    explicit Renderer(IDirect3DDevice9 *device) : device(device) {
        MUST(D3DXCreateEffectFromFile(device, EFFECT_FILE, nullptr, nullptr, 0, nullptr, &effect, nullptr));
        MUST(D3DXCreateSphere(device, 1, 48, 24, &sphere, nullptr));
        MUST(device->GetRenderTarget(0, &back_buffer));
        for (int index = COLOR; index <= GLOW; index++) {
            MUST(device->CreateTexture(WIDTH, HEIGHT, 1, D3DUSAGE_RENDERTARGET, D3DFMT_A8R8G8B8, D3DPOOL_DEFAULT,
                                       &textures[index], nullptr));
            MUST(textures[index]->GetSurfaceLevel(0, &targets[index]));
        }
    }

    ~Renderer() {
        IUnknown *objects[] = {effect, sphere, back_buffer, targets[COLOR], targets[GLOW], textures[COLOR], textures[GLOW]};
        for (IUnknown *object : objects)
            object->Release();
    }

    void draw(float time) {
        MUST(device->BeginScene());
        draw_bodies(time);
        combine();
        MUST(device->EndScene());
        // The glow target, in a corner.
        RECT inset = {8, 8, 8 + WIDTH / 5, 8 + HEIGHT / 5};
        MUST(device->StretchRect(targets[GLOW], nullptr, back_buffer, &inset, D3DTEXF_LINEAR));
    }

private:
    enum { COLOR, GLOW };

    IDirect3DDevice9 *device;
    ID3DXEffect *effect;
    ID3DXMesh *sphere;
    IDirect3DTexture9 *textures[2];
    IDirect3DSurface9 *targets[2], *back_buffer;

    template <typename Draw> void with_technique(const char *name, Draw draw) {
        UINT passes;
        MUST(effect->SetTechnique(name));
        MUST(effect->Begin(&passes, 0));
        MUST(effect->BeginPass(0));
        draw();
        MUST(effect->EndPass());
        MUST(effect->End());
    }

    void draw_bodies(float time) {
        D3DXVECTOR3 eye(0, 4, -9), sun(0, 0, 0), up(0, 1, 0);
        D3DXMATRIX view, projection;
        D3DXMatrixLookAtLH(&view, &eye, &sun, &up);
        D3DXMatrixPerspectiveFovLH(&projection, D3DXToRadian(40), float(WIDTH) / HEIGHT, 1, 30);
        D3DXMATRIX view_projection = view * projection;
        MUST(effect->SetMatrix("view_projection", &view_projection));

        MUST(device->SetRenderTarget(0, targets[COLOR]));
        MUST(device->Clear(0, nullptr, D3DCLEAR_TARGET | D3DCLEAR_ZBUFFER, SPACE, 1, 0));
        MUST(device->ColorFill(targets[GLOW], nullptr, 0));
        MUST(device->SetRenderTarget(1, targets[GLOW]));
        with_technique("Scene", [&] {
            for (const Body &body : BODIES) {
                D3DXMATRIX scale, offset, turn;
                D3DXMatrixScaling(&scale, body.radius, body.radius, body.radius);
                D3DXMatrixTranslation(&offset, body.orbit, 0, 0);
                D3DXMatrixRotationY(&turn, body.phase + 2 * time / (1 + body.orbit));
                D3DXMATRIX world = scale * offset * turn;
                MUST(effect->SetMatrix("world", &world));
                MUST(effect->SetFloatArray("albedo", body.albedo, 3));
                MUST(effect->SetFloatArray("emission", body.emission, 3));
                MUST(effect->CommitChanges());
                MUST(sphere->DrawSubset(0));
            }
        });
        MUST(device->SetRenderTarget(1, nullptr));
    }

    void combine() {
        const D3DXVECTOR3 corners[] = {{-1, -1, 0}, {-1, 3, 0}, {3, -1, 0}};
        MUST(device->SetRenderTarget(0, back_buffer));
        MUST(device->SetFVF(D3DFVF_XYZ));
        MUST(effect->SetFloatArray("texel", D3DXVECTOR2(1.0f / WIDTH, 1.0f / HEIGHT), 2));
        MUST(effect->SetTexture("color_map", textures[COLOR]));
        MUST(effect->SetTexture("glow_map", textures[GLOW]));
        with_technique("Combine", [&] { MUST(device->DrawPrimitiveUP(D3DPT_TRIANGLELIST, 1, corners, sizeof *corners)); });
    }
};

int main(int count, char **arguments) {
    bool is_still = count > 1 && !strcmp(arguments[1], "--still");
    glfwInit();
    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
    GLFWwindow *window = glfwCreateWindow(WIDTH, HEIGHT, "d3d-wgpu", nullptr, nullptr);
    IDirect3D9 *direct3d = Direct3DCreate9(D3D_SDK_VERSION);
    MUST(window && direct3d ? S_OK : E_FAIL);

    D3DPRESENT_PARAMETERS present = {WIDTH, HEIGHT, D3DFMT_X8R8G8B8};
    present.SwapEffect = D3DSWAPEFFECT_DISCARD;
    present.Windowed = present.EnableAutoDepthStencil = TRUE;
    present.AutoDepthStencilFormat = D3DFMT_D24S8;
    IDirect3DDevice9 *device;
    MUST(direct3d->CreateDevice(D3DADAPTER_DEFAULT, D3DDEVTYPE_HAL, (HWND)window, D3DCREATE_HARDWARE_VERTEXPROCESSING,
                                &present, &device));

    for (Renderer renderer(device); !glfwWindowShouldClose(window); glfwPollEvents()) {
        renderer.draw(is_still ? 0 : glfwGetTime());
        MUST(device->Present(nullptr, nullptr, nullptr, nullptr));
        if (is_still)
            glfwSetWindowTitle(window, "d3d-wgpu: still");
    }
    device->Release();
    direct3d->Release();
    glfwTerminate();
}
