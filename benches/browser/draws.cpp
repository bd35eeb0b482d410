// A frame of 2,000 draws, in a game's own loop. web/src/bin/draws.rs is the same frame in Rust.
#include <d3d9.h>
#include <emscripten.h>

enum { DRAWS = 2000, COLUMNS = 50 };

int main() {
    static const float triangle[][3] = {{0, 0, 0}, {0, 0.02f, 0}, {0.02f, 0, 0}};
    D3DPRESENT_PARAMETERS present = {};
    present.BackBufferWidth = present.BackBufferHeight = 256;
    present.Windowed = TRUE;
    present.SwapEffect = D3DSWAPEFFECT_DISCARD;
    IDirect3DDevice9 *device;
    IDirect3DVertexBuffer9 *vertices;
    void *memory;
    Direct3DCreate9(D3D_SDK_VERSION)
        ->CreateDevice(0, D3DDEVTYPE_HAL, nullptr, D3DCREATE_HARDWARE_VERTEXPROCESSING, &present, &device);
    device->CreateVertexBuffer(sizeof triangle, 0, 0, D3DPOOL_MANAGED, &vertices, nullptr);
    vertices->Lock(0, 0, &memory, 0);
    memcpy(memory, triangle, sizeof triangle);
    vertices->Unlock();
    device->SetStreamSource(0, vertices, 0, sizeof *triangle);
    device->SetFVF(D3DFVF_XYZ);
    device->SetRenderState(D3DRS_LIGHTING, FALSE);
    device->SetTextureStageState(0, D3DTSS_COLORARG1, D3DTA_TFACTOR);

    for (int frame = 1;; frame++) {
        device->Clear(0, nullptr, D3DCLEAR_TARGET, 0, 1, 0);
        device->BeginScene();
        for (int draw = 0; draw < DRAWS; draw++) {
            float x = draw % COLUMNS * 0.04f - 1, y = draw / COLUMNS * 0.04f - 1;
            D3DMATRIX world = {{{1, 0, 0, 0, 0, 1, 0, 0, 0, 0, 1, 0, x, y, 0, 1}}};
            device->SetTransform(D3DTS_WORLD, &world);
            device->SetRenderState(D3DRS_TEXTUREFACTOR, frame + draw);
            if (FAILED(device->DrawPrimitive(D3DPT_TRIANGLELIST, 0, 1)))
                return 1;
        }
        device->EndScene();
        device->Present(nullptr, nullptr, nullptr, nullptr);
        EM_ASM({ document.title = $0; }, frame);
    }
}
