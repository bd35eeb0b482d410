// Direct3D's headers compile as C++ on our windows.h, and virtual calls reach the library.
#include <d3d10_1.h>
#include <d3d9.h>

#include "check.h"

static_assert(sizeof(D3DCAPS9) == 304 && sizeof(D3DLIGHT9) == 104, "structures have their Windows layout");

int main() {
    CHECK(__uuidof(ID3D10Device) == IID_ID3D10Device);
    IDXGIFactory *factory = nullptr;
    CHECK(__uuidof(factory) == IID_IDXGIFactory);

    IDirect3D9 *direct3d = Direct3DCreate9(D3D_SDK_VERSION);
    IUnknown *unknown = nullptr;
    OK(direct3d->QueryInterface(__uuidof(IUnknown), (void **)&unknown));
    EQUAL(unknown->Release(), 1);
    CHECK(direct3d->GetAdapterCount() >= 1);
    EQUAL(direct3d->Release(), 0);
    return finish();
}
