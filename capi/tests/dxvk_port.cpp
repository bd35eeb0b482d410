// A port made for DXVK-native: its names for the headers and the library, and a GLFW window.
#include <dlfcn.h>
#include <dxvk/d3d9.h>
#include <initializer_list>
#include <windows_base.h>
#include <wsi/native_glfw.h>

#define HAS_OWN_WINDOW
#include "check.h"

int main() {
    void *library = dlopen("libdxvk_d3d9.so.0", RTLD_NOW);
    if (!CHECK(library && glfwInit()))
        return 1;
    auto create = (decltype(&Direct3DCreate9))dlsym(library, "Direct3DCreate9");
    EQUAL(create, Direct3DCreate9);
    glfwWindowHint(GLFW_CLIENT_API, GLFW_NO_API);
    GLFWwindow *window = glfwCreateWindow(200, 100, "test", nullptr, nullptr);

    IDirect3D9 *direct3d = create(D3D_SDK_VERSION);
    D3DDISPLAYMODE mode;
    OK(direct3d->GetAdapterDisplayMode(0, &mode));
    EQUAL(mode.Width, glfwGetVideoMode(glfwGetPrimaryMonitor())->width);
    EQUAL(dxvk::wsi::fromHmonitor(direct3d->GetAdapterMonitor(0)), 0);

    IDirect3DDevice9 *device;
    D3DPRESENT_PARAMETERS present = {};
    present.Windowed = TRUE;
    present.SwapEffect = D3DSWAPEFFECT_DISCARD;
    HWND handle = dxvk::wsi::toHwnd(window);
    OK(direct3d->CreateDevice(0, D3DDEVTYPE_HAL, handle, D3DCREATE_HARDWARE_VERTEXPROCESSING, &present, &device));
    EQUAL(present.BackBufferWidth, 200);
    OK(device->Present(nullptr, nullptr, nullptr, nullptr));

    for (BOOL windowed : {FALSE, TRUE}) {
        present.Windowed = windowed;
        present.BackBufferWidth = mode.Width, present.BackBufferHeight = mode.Height;
        OK(device->Reset(&present));
        EQUAL(glfwGetWindowMonitor(window) == nullptr, windowed);
    }
    EQUAL(device->Release(), 0);
    EQUAL(direct3d->Release(), 0);
    glfwTerminate();
    return finish();
}
