/* What DXVK-native's wsi/ headers give: conversions between Direct3D's handles and the window library's. */
#ifndef D3D_WGPU_DXVK_WSI_H
#define D3D_WGPU_DXVK_WSI_H

#include <windows.h>

#if defined(D3D_WGPU_WSI_GLFW) || defined(DXVK_WSI_GLFW)
#include <GLFW/glfw3.h>
typedef GLFWwindow D3DWGPU_WINDOW;
#elif defined(D3D_WGPU_WSI_SDL3) || defined(DXVK_WSI_SDL3)
#include <SDL3/SDL.h>
typedef SDL_Window D3DWGPU_WINDOW;
#else
#include <SDL.h>
typedef SDL_Window D3DWGPU_WINDOW;
#endif

namespace dxvk {
namespace wsi {
inline HWND toHwnd(D3DWGPU_WINDOW *window) { return window; }
inline D3DWGPU_WINDOW *fromHwnd(HWND window) { return (D3DWGPU_WINDOW *)window; }
/* An HMONITOR is its display's index plus 1. */
inline HMONITOR toHmonitor(INT index) { return (HMONITOR)((INT_PTR)index + 1); }
inline INT fromHmonitor(HMONITOR monitor) { return (INT)((INT_PTR)monitor - 1); }
}
}

#endif
