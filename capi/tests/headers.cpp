// Direct3D's headers compile as C++ on our windows.h, and virtual calls reach the library.
#include <d3d10_1.h>
#include <d3d9.h>
#include <d3dcompiler.h>

#include "check.h"

static_assert(sizeof(D3DCAPS9) == 304 && sizeof(D3DLIGHT9) == 104, "structures have their Windows layout");
static_assert(RGB(1, 2, 3) == 0x030201 && ARRAYSIZE(GUID().Data4) == 8, "macros are as on Windows");

int main() {
    CHECK(__uuidof(ID3D10Device) == IID_ID3D10Device);
    IDXGIFactory *factory = nullptr;
    CHECK(__uuidof(factory) == IID_IDXGIFactory);

    OK(CreateDXGIFactory(IID_PPV_ARGS(&factory)));
    EQUAL(factory->Release(), 0);

    ID3D10Blob *blob = nullptr;
    OK(D3D10CreateBlob(MAX_PATH, &blob));
    EQUAL(blob->GetBufferSize(), 260);
    EQUAL(blob->Release(), 0);

    RECT client;
    HWND window = open_window(120, 80);
    CHECK(GetClientRect(window, &client) && client.right == 120 && client.bottom == 80 && !IsIconic(window));
    close_window(window);
    CHECK(!GetClientRect(nullptr, &client));

    IDirect3D9 *direct3d = Direct3DCreate9(D3D_SDK_VERSION);
    IUnknown *unknown = nullptr;
    OK(direct3d->QueryInterface(__uuidof(IUnknown), (void **)&unknown));
    EQUAL(unknown->Release(), 1);
    CHECK(direct3d->GetAdapterCount() >= 1);
    EQUAL(direct3d->Release(), 0);
    return finish();
}
