/* Expands points to squares in a geometry shader, with the calls that points.rs makes. */
#include "side.h"

#include <d3d10.h>

enum { STRIDE = 12 };

static ID3D10Device *device;
static ID3D10Texture2D *target, *staging;
static ID3D10RenderTargetView *view;
static UINT count;

static void set_up(FILE *file) {
    const Chunk points = read_chunk(file), vertex = read_chunk(file), geometry = read_chunk(file), pixel = read_chunk(file);
    count = points.size / STRIDE;
    TRY(D3D10CreateDevice(NULL, D3D10_DRIVER_TYPE_HARDWARE, NULL, 0, D3D10_SDK_VERSION, &device));

    D3D10_TEXTURE2D_DESC image = {SIDE, SIDE, 1, 1, DXGI_FORMAT_R8G8B8A8_UNORM, {1, 0}, D3D10_USAGE_DEFAULT, D3D10_BIND_RENDER_TARGET};
    TRY(ID3D10Device_CreateTexture2D(device, &image, NULL, &target));
    image.Usage = D3D10_USAGE_STAGING, image.BindFlags = 0, image.CPUAccessFlags = D3D10_CPU_ACCESS_READ;
    TRY(ID3D10Device_CreateTexture2D(device, &image, NULL, &staging));
    TRY(ID3D10Device_CreateRenderTargetView(device, (ID3D10Resource *)target, NULL, &view));
    ID3D10Device_OMSetRenderTargets(device, 1, &view, NULL);
    ID3D10Device_RSSetViewports(device, 1, (&(D3D10_VIEWPORT){0, 0, SIDE, SIDE, 0, 1}));

    const D3D10_BUFFER_DESC desc = {points.size, D3D10_USAGE_DEFAULT, D3D10_BIND_VERTEX_BUFFER};
    const D3D10_INPUT_ELEMENT_DESC elements[] = {{"POSITION", 0, DXGI_FORMAT_R32G32_FLOAT}, {"COLOR", 0, DXGI_FORMAT_R8G8B8A8_UNORM, 0, 8}};
    ID3D10Buffer *buffer;
    ID3D10InputLayout *layout;
    TRY(ID3D10Device_CreateBuffer(device, &desc, &(D3D10_SUBRESOURCE_DATA){points.data}, &buffer));
    TRY(ID3D10Device_CreateInputLayout(device, elements, 2, vertex.data, vertex.size, &layout));
    ID3D10Device_IASetVertexBuffers(device, 0, 1, &buffer, &(UINT){STRIDE}, &(UINT){0});
    ID3D10Device_IASetInputLayout(device, layout);
    ID3D10Device_IASetPrimitiveTopology(device, D3D10_PRIMITIVE_TOPOLOGY_POINTLIST);

    ID3D10VertexShader *vertex_shader;
    ID3D10GeometryShader *geometry_shader;
    ID3D10PixelShader *pixel_shader;
    TRY(ID3D10Device_CreateVertexShader(device, vertex.data, vertex.size, &vertex_shader));
    TRY(ID3D10Device_CreateGeometryShader(device, geometry.data, geometry.size, &geometry_shader));
    TRY(ID3D10Device_CreatePixelShader(device, pixel.data, pixel.size, &pixel_shader));
    ID3D10Device_VSSetShader(device, vertex_shader);
    ID3D10Device_GSSetShader(device, geometry_shader);
    ID3D10Device_PSSetShader(device, pixel_shader);
}

static void draw(DWORD frame) {
    ID3D10Device_ClearRenderTargetView(device, view, (float[4]){0});
    ID3D10Device_Draw(device, count, 0);
}

static void read_back(void) {
    D3D10_MAPPED_TEXTURE2D mapped;
    ID3D10Device_CopyResource(device, (ID3D10Resource *)staging, (ID3D10Resource *)target);
    TRY(ID3D10Texture2D_Map(staging, 0, D3D10_MAP_READ, 0, &mapped));
    keep_pixels(mapped.pData, mapped.RowPitch);
    ID3D10Texture2D_Unmap(staging, 0);
}
