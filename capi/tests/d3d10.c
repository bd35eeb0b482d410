/* What only the COM layer of Direct3D 10 and DXGI has: vtables, layouts, counts, private data and null pointers. */
#include "check.h"

#include <d3d10_1.h>
#include <string.h>

enum { WIDTH = 64, HEIGHT = 48 };

static const GUID key = {0x51c0ffee, 1, 2, {3, 4, 5, 6, 7, 8, 9, 10}};
static ID3D10Device *device;
static IDXGISwapChain *chain;
static HWND window;

typedef struct {
    char bytes[4096];
    size_t length;
} Bytecode;

/* Reads a compiled shader from beside this source. */
static Bytecode load(const char *name) {
    char path[1024];
    Bytecode code;
    snprintf(path, sizeof path, "%.*s_shaders/%s.bin", (int)strlen(__FILE__) - 2, __FILE__, name);
    FILE *file = fopen(path, "rb");
    if (!CHECK(file)) exit(1);
    code.length = fread(code.bytes, 1, sizeof code.bytes, file);
    fclose(file);
    return code;
}

static ID3D10Buffer *create_buffer(UINT bind, UINT size, const void *contents) {
    D3D10_BUFFER_DESC desc = {size, contents ? D3D10_USAGE_DEFAULT : D3D10_USAGE_DYNAMIC, bind,
                              contents ? 0 : D3D10_CPU_ACCESS_WRITE};
    D3D10_SUBRESOURCE_DATA data = {contents};
    ID3D10Buffer *buffer;
    OK(CALL(device, CreateBuffer, &desc, contents ? &data : NULL, &buffer));
    return buffer;
}

static ID3D10RenderTargetView *back_buffer_view(void) {
    ID3D10RenderTargetView *view;
    ID3D10Resource *buffer;
    OK(CALL(chain, GetBuffer, 0, &IID_ID3D10Resource, (void **)&buffer));
    OK(CALL(device, CreateRenderTargetView, buffer, NULL, &view));
    EQUAL(CALL(buffer, Release), 0);
    return view;
}

static DWORD pixel(int x, int y) {
    ID3D10Texture2D *buffer, *copy;
    D3D10_TEXTURE2D_DESC desc;
    D3D10_MAPPED_TEXTURE2D mapped;
    OK(CALL(chain, GetBuffer, 0, &IID_ID3D10Texture2D, (void **)&buffer));
    CALL(buffer, GetDesc, &desc);
    desc.Usage = D3D10_USAGE_STAGING, desc.BindFlags = 0, desc.CPUAccessFlags = D3D10_CPU_ACCESS_READ;
    OK(CALL(device, CreateTexture2D, &desc, NULL, &copy));
    CALL(device, CopyResource, (ID3D10Resource *)copy, (ID3D10Resource *)buffer);
    OK(CALL(copy, Map, 0, D3D10_MAP_READ, 0, &mapped));
    DWORD color = ((DWORD *)((char *)mapped.pData + y * mapped.RowPitch))[x];
    CALL(copy, Unmap, 0);
    CALL(copy, Release);
    CALL(buffer, Release);
    return color;
}

/* Draws the upper left half through every stage, streaming it out, and then draws the stream. */
static void test_draw(void) {
    static const float corners[] = {-1, 1, 1, 1, -1, -1}, blue[] = {0, 0, 1, 1}, green[] = {0, 1, 0, 1}, room[12];
    static const DWORD white = 0xffffffff;
    D3D10_INPUT_ELEMENT_DESC element = {"POSITION", 0, DXGI_FORMAT_R32G32_FLOAT, 0, 0, D3D10_INPUT_PER_VERTEX_DATA, 0};
    D3D10_SO_DECLARATION_ENTRY entry = {"SV_Position", 0, 0, 2, 0};
    D3D10_TEXTURE2D_DESC image_desc = {1, 1, 0, 1, DXGI_FORMAT_R8G8B8A8_UNORM, {1, 0}, D3D10_USAGE_IMMUTABLE,
                                       D3D10_BIND_SHADER_RESOURCE};
    D3D10_SUBRESOURCE_DATA texels = {&white, 4};
    D3D10_VIEWPORT viewport = {0, 0, WIDTH, HEIGHT, 0, 1};
    D3D10_QUERY_DESC counting = {D3D10_QUERY_SO_STATISTICS};
    D3D10_QUERY_DATA_SO_STATISTICS statistics;
    Bytecode vs_code = load("vertex"), gs_code = load("geometry"), ps_code = load("pixel");
    ID3D10Buffer *vertices = create_buffer(D3D10_BIND_VERTEX_BUFFER, 4096, NULL);
    ID3D10Buffer *constants = create_buffer(D3D10_BIND_CONSTANT_BUFFER, sizeof blue, blue);
    ID3D10Buffer *stream = create_buffer(D3D10_BIND_STREAM_OUTPUT | D3D10_BIND_VERTEX_BUFFER, sizeof room, room);
    ID3D10RenderTargetView *target = back_buffer_view();
    ID3D10ShaderResourceView *view;
    ID3D10Texture2D *image;
    ID3D10InputLayout *layout;
    ID3D10VertexShader *vs;
    ID3D10GeometryShader *gs;
    ID3D10PixelShader *ps;
    ID3D10Query *query;
    UINT stride = 8, offset = 0;
    void *mapped;

    OK(CALL(device, CreateTexture2D, &image_desc, &texels, &image));
    OK(CALL(device, CreateShaderResourceView, (ID3D10Resource *)image, NULL, &view));
    OK(CALL(device, CreateInputLayout, &element, 1, vs_code.bytes, vs_code.length, &layout));
    OK(CALL(device, CreateVertexShader, vs_code.bytes, vs_code.length, &vs));
    OK(CALL(device, CreateGeometryShaderWithStreamOutput, gs_code.bytes, gs_code.length, &entry, 1, stride, &gs));
    OK(CALL(device, CreatePixelShader, ps_code.bytes, ps_code.length, &ps));
    OK(CALL(device, CreateQuery, &counting, &query));
    OK(CALL(vertices, Map, D3D10_MAP_WRITE_DISCARD, 0, &mapped));
    memcpy(mapped, corners, sizeof corners);
    CALL(vertices, Unmap);

    CALL(device, IASetInputLayout, layout);
    CALL(device, IASetVertexBuffers, 0, 1, &vertices, &stride, &offset);
    CALL(device, IASetPrimitiveTopology, D3D10_PRIMITIVE_TOPOLOGY_TRIANGLELIST);
    CALL(device, VSSetShader, vs);
    CALL(device, GSSetShader, gs);
    CALL(device, SOSetTargets, 1, &stream, &offset);
    CALL(device, RSSetViewports, 1, &viewport);
    CALL(device, PSSetShader, ps);
    CALL(device, PSSetConstantBuffers, 0, 1, &constants);
    CALL(device, PSSetShaderResources, 0, 1, &view);
    CALL(device, OMSetRenderTargets, 1, &target, NULL);
    CALL(device, ClearRenderTargetView, target, (float[]){1, 0, 0, 1});
    CALL(query, Begin);
    CALL(device, Draw, 3, 0);
    CALL(query, End);
    EQUAL(pixel(4, 4), 0xffff0000);
    EQUAL(pixel(WIDTH - 4, HEIGHT - 4), 0xff0000ff);
    RETURNS(CALL(query, GetData, &statistics, 8, 0), E_INVALIDARG);
    while (CALL(query, GetData, NULL, 0, 0) == S_FALSE) continue;
    EQUAL(CALL(query, GetDataSize), sizeof statistics);
    OK(CALL(query, GetData, &statistics, sizeof statistics, 0));
    EQUAL(statistics.NumPrimitivesWritten, 1);

    CALL(device, GSSetShader, NULL);
    CALL(device, SOSetTargets, 0, NULL, NULL);
    CALL(device, IASetVertexBuffers, 0, 1, &stream, &stride, &offset);
    CALL(device, UpdateSubresource, (ID3D10Resource *)constants, 0, NULL, green, 0, 0);
    CALL(device, DrawAuto);
    EQUAL(pixel(4, 4), 0xff00ff00);
    OK(CALL(chain, Present, 0, 0));

    void *objects[] = {vertices, constants, stream, target, view, image, layout, vs, gs, ps, query};
    for (size_t i = 0; i < sizeof objects / sizeof *objects; i++) EQUAL(CALL((IUnknown *)objects[i], Release), 0);
}

/* A description comes back as it went in, and nothing is written past it. */
#define ROUND_TRIP(Name, Desc, ...)                                       \
    do {                                                                  \
        static const Desc desc = {__VA_ARGS__};                           \
        Desc got[2];                                                      \
        ID3D10##Name *object;                                             \
        memset(got, 0x55, sizeof got);                                    \
        RETURNS(CALL(device, Create##Name, &desc, NULL), S_FALSE);        \
        RETURNS(CALL(device, Create##Name, NULL, &object), E_INVALIDARG); \
        OK(CALL(device, Create##Name, &desc, &object));                   \
        CALL(object, GetDesc, got);                                       \
        CHECK(!memcmp(got, &desc, sizeof desc));                          \
        EQUAL(*(BYTE *)&got[1], 0x55);                                    \
        EQUAL(CALL(object, Release), 0);                                  \
    } while (0)

static void test_descriptions(void) {
    ROUND_TRIP(BlendState, D3D10_BLEND_DESC, 1, {0, 1}, 3, 4, 2, 5, 6, 3, {1, 2, 3, 4, 5, 6, 7, 8});
    ROUND_TRIP(DepthStencilState, D3D10_DEPTH_STENCIL_DESC, 1, 0, 5, 1, 0x12, 0x34, {1, 2, 3, 4}, {5, 6, 7, 8});
    ROUND_TRIP(RasterizerState, D3D10_RASTERIZER_DESC, 2, 1, 1, -7, 0.5f, 2, 0, 1, 0, 1);
    ROUND_TRIP(SamplerState, D3D10_SAMPLER_DESC, 0xd5, 1, 4, 2, 0.5f, 8, 3, {1, 2, 3, 4}, 5, 6);
    ROUND_TRIP(Query, D3D10_QUERY_DESC, D3D10_QUERY_OCCLUSION_PREDICATE, 1);
}

static void test_views(void) {
    D3D10_TEXTURE3D_DESC desc = {8, 8, 8, 2, DXGI_FORMAT_R8_UNORM, D3D10_USAGE_DEFAULT, D3D10_BIND_RENDER_TARGET};
    D3D10_RENDER_TARGET_VIEW_DESC slices = {DXGI_FORMAT_UNKNOWN, D3D10_RTV_DIMENSION_TEXTURE3D};
    ID3D10RenderTargetView *view, *bound;
    ID3D10Resource *volume, *found;
    UINT value = 7, size = sizeof value;
    slices.Texture3D = (D3D10_TEX3D_RTV){1, 1, ~0u};
    OK(CALL(device, CreateTexture3D, &desc, NULL, (ID3D10Texture3D **)&volume));
    RETURNS(CALL(device, CreateRenderTargetView, volume, &slices, NULL), S_FALSE);
    RETURNS(CALL(device, CreateShaderResourceView, volume, NULL, NULL), E_INVALIDARG);
    RETURNS(CALL(device, CreateRenderTargetView, NULL, &slices, &view), E_INVALIDARG);
    EQUAL(view, NULL);
    OK(CALL(device, CreateRenderTargetView, volume, &slices, &view));
    CALL(view, GetDesc, &slices);
    EQUAL(slices.Format, DXGI_FORMAT_R8_UNORM);
    EQUAL(slices.Texture3D.WSize, 3);

    /* A view keeps its resource, with the same address and private data. */
    OK(CALL(volume, SetPrivateData, &key, size, &value));
    EQUAL(CALL(volume, Release), 0);
    CALL(view, GetResource, &found);
    EQUAL(found, volume);
    value = 0;
    OK(CALL(found, GetPrivateData, &key, &size, &value));
    EQUAL(value, 7);
    OK(CALL(found, SetPrivateData, &key, 0, NULL));
    RETURNS(CALL(found, GetPrivateData, &key, &size, &value), DXGI_ERROR_NOT_FOUND);
    CALL(found, Release);

    /* The device does not keep a view. */
    CALL(device, OMSetRenderTargets, 1, &view, NULL);
    CALL(device, OMGetRenderTargets, 1, &bound, NULL);
    EQUAL(bound, view);
    EQUAL(CALL(bound, Release), 1);
    EQUAL(CALL(view, Release), 0);
    CALL(device, OMGetRenderTargets, 1, &bound, NULL);
    EQUAL(bound, NULL);
}

static void test_swap_chain(void) {
    ID3D10RenderTargetView *view = back_buffer_view();
    DXGI_SWAP_CHAIN_DESC desc;
    DXGI_SURFACE_DESC surface_desc;
    IDXGISurface *surface;
    ID3D10Device *owner;
    OK(CALL(chain, GetDesc, &desc));
    EQUAL(desc.BufferDesc.Width, WIDTH);
    EQUAL(desc.OutputWindow, window);
    CALL(device, OMSetRenderTargets, 1, &view, NULL);
    RETURNS(CALL(chain, ResizeBuffers, 0, 20, 10, DXGI_FORMAT_UNKNOWN, 0), DXGI_ERROR_INVALID_CALL);
    CALL(view, Release);
    OK(CALL(chain, ResizeBuffers, 0, 20, 10, DXGI_FORMAT_UNKNOWN, 0));
    OK(CALL(chain, GetBuffer, 0, &IID_IDXGISurface, (void **)&surface));
    OK(CALL(surface, GetDesc, &surface_desc));
    EQUAL(surface_desc.Height, 10);
    OK(CALL(surface, GetDevice, &IID_ID3D10Device, (void **)&owner));
    EQUAL(owner, device);
    CALL(owner, Release);
    EQUAL(CALL(surface, Release), 0);

    OK(CALL(chain, SetFullscreenState, TRUE, NULL));
    OK(CALL(chain, Present, 0, 0));
    OK(CALL(chain, GetDesc, &desc));
    CHECK(!desc.Windowed);
    OK(CALL(chain, SetFullscreenState, FALSE, NULL));
    desc.BufferDesc.Width = 200, desc.BufferDesc.Height = 100;
    OK(CALL(chain, ResizeTarget, &desc.BufferDesc));
    OK(CALL(chain, ResizeBuffers, 0, 0, 0, DXGI_FORMAT_UNKNOWN, 0));
    OK(CALL(chain, GetDesc, &desc));
    EQUAL(desc.BufferDesc.Width, 200);
    OK(CALL(chain, Present, 1, 0));
}

static void test_adapter(void) {
    IDXGIDevice *dxgi;
    IDXGIAdapter *adapter;
    IDXGIOutput *output;
    ID3D10Device1 *newer;
    DXGI_ADAPTER_DESC desc;
    DXGI_OUTPUT_DESC output_desc;
    DXGI_MODE_DESC modes[256];
    UINT count = 0;
    OK(CALL(device, QueryInterface, &IID_IDXGIDevice, (void **)&dxgi));
    OK(CALL(dxgi, GetAdapter, &adapter));
    OK(CALL(adapter, GetDesc, &desc));
    CHECK(desc.Description[0] && desc.DedicatedVideoMemory);
    OK(CALL(adapter, CheckInterfaceSupport, &IID_ID3D10Device1, NULL));
    RETURNS(CALL(adapter, EnumOutputs, 1, &output), DXGI_ERROR_NOT_FOUND);
    OK(CALL(adapter, EnumOutputs, 0, &output));
    OK(CALL(output, GetDesc, &output_desc));
    CHECK(output_desc.AttachedToDesktop && output_desc.DesktopCoordinates.right > 0);
    RETURNS(CALL(output, GetDisplayModeList, DXGI_FORMAT_R8G8B8A8_UNORM, 0, &count, modes), DXGI_ERROR_MORE_DATA);
    count = 256;
    OK(CALL(output, GetDisplayModeList, DXGI_FORMAT_R8G8B8A8_UNORM, 0, &count, modes));
    CHECK(count > 0 && modes[count - 1].Width >= (UINT)output_desc.DesktopCoordinates.right);
#ifdef _WIN32
    /* MinGW has no import library for it. */
    __typeof__(&D3D10CreateDevice1) create = (void *)GetProcAddress(LoadLibraryA("d3d10_1.dll"), "D3D10CreateDevice1");
#else
    __typeof__(&D3D10CreateDevice1) create = D3D10CreateDevice1;
#endif
    OK(create(adapter, D3D10_DRIVER_TYPE_HARDWARE, NULL, 0, D3D10_FEATURE_LEVEL_10_1, D3D10_1_SDK_VERSION, &newer));
    EQUAL(CALL(newer, GetFeatureLevel), D3D10_FEATURE_LEVEL_10_1);
    EQUAL(CALL(newer, Release), 0);
    CALL(output, Release);
    CALL(adapter, Release);
    CALL(dxgi, Release);
}

int main(void) {
    window = open_window(WIDTH, HEIGHT);
    DXGI_SWAP_CHAIN_DESC desc = {.BufferDesc = {WIDTH, HEIGHT, .Format = DXGI_FORMAT_R8G8B8A8_UNORM},
                                 .SampleDesc.Count = 1,
                                 .BufferUsage = DXGI_USAGE_RENDER_TARGET_OUTPUT,
                                 .BufferCount = 1,
                                 .OutputWindow = window,
                                 .Windowed = TRUE};
    OK(D3D10CreateDeviceAndSwapChain(NULL, D3D10_DRIVER_TYPE_HARDWARE, NULL, 0, D3D10_SDK_VERSION, &desc, &chain, &device));
    test_draw();
    test_descriptions();
    test_views();
    test_swap_chain();
    test_adapter();
    EQUAL(CALL(chain, Release), 0);
    EQUAL(CALL(device, Release), 0);
    close_window(window);
    return finish();
}
