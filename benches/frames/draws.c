/* Draws a scene file on whichever d3d9.dll is loaded, with the calls that direct3d_9.rs makes. */
#include "side.h"

#include <d3d9.h>

enum { SMALL_SIDE = 64, SMALL_TARGETS = 8, RING_SPRITES = 1000 };
enum { MOST_MESHES = 256, MOST_SHADERS = 64, MOST_TEXTURES = 64 };
enum { GBUFFER_TARGETS = 1, FIRST_SMALL_TARGET = 2, PATCHED_SHADER = 5, SPRITE_STRIDE = 28, BACKGROUND = 0xFF203040 };

typedef struct { float transform[16], tint[4]; DWORD mesh, texture, shader, blended, target; } Object;
typedef struct { DWORD textures, texture_side, meshes, shaders; } Counts;
typedef struct { BYTE bytes[4 * SPRITE_STRIDE]; } Sprite;
typedef struct { DWORD redundant, streamed, new_shader, from_memory; } Habits;

static IDirect3DDevice9 *device;
static Habits habits;
static Chunk objects, sprites, texels[MOST_TEXTURES], bytecode[MOST_SHADERS];
static Counts counts;
static DWORD vertex_count;
static IDirect3DPixelShader9 *shaders[MOST_SHADERS];
static IDirect3DVertexBuffer9 *vertices[MOST_MESHES], *ring;
static IDirect3DIndexBuffer9 *indices[MOST_MESHES];
static IDirect3DTexture9 *textures[MOST_TEXTURES + SMALL_TARGETS];
static IDirect3DSurface9 *targets[4 + SMALL_TARGETS], *depth, *copy;

#define DEVICE(method, ...) TRY(IDirect3DDevice9_##method(device, ##__VA_ARGS__))

static void fill(IDirect3DTexture9 *texture, const BYTE *bytes, DWORD flags) {
    D3DLOCKED_RECT rect;
    TRY(IDirect3DTexture9_LockRect(texture, 0, &rect, NULL, flags));
    for (DWORD y = 0; y < counts.texture_side; y++)
        memcpy((BYTE *)rect.pBits + y * rect.Pitch, bytes + y * 4 * counts.texture_side, 4 * counts.texture_side);
    TRY(IDirect3DTexture9_UnlockRect(texture, 0));
}

static void create_meshes(FILE *file) {
    for (DWORD i = 0; i < counts.meshes; i++) {
        const Chunk corners = read_chunk(file), list = read_chunk(file);
        void *data;
        vertex_count = corners.size / 20;
        DEVICE(CreateVertexBuffer, corners.size, D3DUSAGE_WRITEONLY, 0, D3DPOOL_DEFAULT, &vertices[i], NULL);
        TRY(IDirect3DVertexBuffer9_Lock(vertices[i], 0, 0, &data, 0));
        memcpy(data, corners.data, corners.size);
        TRY(IDirect3DVertexBuffer9_Unlock(vertices[i]));
        DEVICE(CreateIndexBuffer, list.size, D3DUSAGE_WRITEONLY, D3DFMT_INDEX16, D3DPOOL_DEFAULT, &indices[i], NULL);
        TRY(IDirect3DIndexBuffer9_Lock(indices[i], 0, 0, &data, 0));
        memcpy(data, list.data, list.size);
        TRY(IDirect3DIndexBuffer9_Unlock(indices[i]));
    }
    DEVICE(CreateVertexBuffer, RING_SPRITES * sizeof(Sprite), D3DUSAGE_DYNAMIC | D3DUSAGE_WRITEONLY, 0, D3DPOOL_DEFAULT, &ring, NULL);
}

static void create_images(FILE *file) {
    const D3DFORMAT color = D3DFMT_A8R8G8B8, formats[4] = {color, color, D3DFMT_A16B16G16R16F, D3DFMT_R32F};
    for (DWORD i = 0; i < counts.textures; i++) {
        DEVICE(CreateTexture, counts.texture_side, counts.texture_side, 1, habits.streamed ? D3DUSAGE_DYNAMIC : 0, color,
               habits.streamed ? D3DPOOL_DEFAULT : D3DPOOL_MANAGED, &textures[i], NULL);
        texels[i] = read_chunk(file);
        fill(textures[i], texels[i].data, 0);
    }
    DEVICE(GetRenderTarget, 0, &targets[0]);
    for (int i = 1; i < 4; i++) DEVICE(CreateRenderTarget, SIDE, SIDE, formats[i], 0, 0, FALSE, &targets[i], NULL);
    for (int i = 0; i < SMALL_TARGETS; i++) {
        IDirect3DTexture9 **texture = &textures[counts.textures + i];
        DEVICE(CreateTexture, SMALL_SIDE, SMALL_SIDE, 1, D3DUSAGE_RENDERTARGET, color, D3DPOOL_DEFAULT, texture, NULL);
        TRY(IDirect3DTexture9_GetSurfaceLevel(*texture, 0, &targets[4 + i]));
    }
    DEVICE(CreateDepthStencilSurface, SIDE, SIDE, D3DFMT_D24S8, 0, 0, FALSE, &depth, NULL);
    DEVICE(CreateOffscreenPlainSurface, SIDE, SIDE, color, D3DPOOL_SYSTEMMEM, &copy, NULL);
}

static void set_up(FILE *file) {
    HWND window = CreateWindowA("static", "draws", WS_POPUP, 0, 0, SIDE, SIDE, NULL, NULL, NULL, NULL);
    D3DPRESENT_PARAMETERS present = {.BackBufferWidth = SIDE, .BackBufferHeight = SIDE, .Windowed = TRUE,
                                     .BackBufferFormat = D3DFMT_A8R8G8B8, .SwapEffect = D3DSWAPEFFECT_DISCARD};
    IDirect3D9 *direct3d = Direct3DCreate9(D3D_SDK_VERSION);
    if (!direct3d) exit(2);
    TRY(IDirect3D9_CreateDevice(direct3d, 0, D3DDEVTYPE_HAL, window, D3DCREATE_HARDWARE_VERTEXPROCESSING, &present, &device));
    habits = *(Habits *)read_chunk(file).data;
    objects = read_chunk(file);
    sprites = read_chunk(file);
    counts = *(Counts *)read_chunk(file).data;
    if (counts.textures > MOST_TEXTURES || counts.meshes > MOST_MESHES || counts.shaders > MOST_SHADERS) exit(2);
    create_meshes(file);
    create_images(file);
    IDirect3DVertexShader9 *vertex_shader;
    const DWORD *vertex_bytecode = read_chunk(file).data;
    DEVICE(CreateVertexShader, vertex_bytecode, &vertex_shader);
    for (DWORD i = 0; i < counts.shaders; i++) {
        bytecode[i] = read_chunk(file);
        DEVICE(CreatePixelShader, bytecode[i].data, &shaders[i]);
    }

    DEVICE(SetSamplerState, 0, D3DSAMP_MINFILTER, D3DTEXF_LINEAR);
    DEVICE(SetSamplerState, 0, D3DSAMP_MAGFILTER, D3DTEXF_LINEAR);
    DEVICE(SetSamplerState, 0, D3DSAMP_ADDRESSU, D3DTADDRESS_CLAMP);
    DEVICE(SetSamplerState, 0, D3DSAMP_ADDRESSV, D3DTADDRESS_CLAMP);
    DEVICE(SetRenderState, D3DRS_SRCBLEND, D3DBLEND_SRCALPHA);
    DEVICE(SetRenderState, D3DRS_DESTBLEND, D3DBLEND_INVSRCALPHA);
    DEVICE(SetTextureStageState, 0, D3DTSS_ALPHAOP, D3DTOP_MODULATE);
    DEVICE(SetVertexShader, sprites.size ? NULL : vertex_shader);
    DEVICE(SetFVF, (sprites.size ? D3DFVF_XYZRHW | D3DFVF_DIFFUSE : D3DFVF_XYZ) | D3DFVF_TEX1);
}

/* As workload.rs patches it. */
static void renew_shader(DWORD frame) {
    static float number = 0.123456f;
    const float next = 0.123456f + frame / 4096.0f;
    float *words = bytecode[PATCHED_SHADER].data;
    for (DWORD i = 0; i < bytecode[PATCHED_SHADER].size / 4; i++)
        if (words[i] == number) words[i] = next;
    number = next;
    IDirect3DPixelShader9_Release(shaders[PATCHED_SHADER]);
    DEVICE(CreatePixelShader, bytecode[PATCHED_SHADER].data, &shaders[PATCHED_SHADER]);
}

static void draw_objects(DWORD frame) {
    const Object *last = NULL, *object = objects.data, *end = object + objects.size / sizeof *object;
    if (habits.new_shader) renew_shader(frame);
    for (; object < end; last = object++) {
        if (!last || last->target != object->target) {
            const BOOL is_small = object->target >= FIRST_SMALL_TARGET;
            DEVICE(SetRenderTarget, 0, targets[is_small ? 4 + object->target - FIRST_SMALL_TARGET : 0]);
            for (int i = 1; i < 4 && object->target == GBUFFER_TARGETS; i++) DEVICE(SetRenderTarget, i, targets[i]);
            DEVICE(SetDepthStencilSurface, is_small ? NULL : depth);
            DEVICE(SetRenderState, D3DRS_ZENABLE, !is_small);
            DEVICE(Clear, 0, NULL, D3DCLEAR_TARGET | (is_small ? 0 : D3DCLEAR_ZBUFFER | D3DCLEAR_STENCIL), BACKGROUND, 1, 0);
        }
        const Object *known = habits.redundant ? NULL : last;
        if (!known || known->shader != object->shader || known->blended != object->blended) {
            DEVICE(SetPixelShader, shaders[object->shader]);
            DEVICE(SetRenderState, D3DRS_ALPHABLENDENABLE, object->blended);
            DEVICE(SetRenderState, D3DRS_ZWRITEENABLE, TRUE);
            DEVICE(SetSamplerState, 0, D3DSAMP_MINFILTER, D3DTEXF_LINEAR);
        }
        if (!known || known->texture != object->texture) {
            if (habits.streamed) fill(textures[object->texture], texels[(object->texture + frame) % counts.textures].data, D3DLOCK_DISCARD);
            DEVICE(SetTexture, 0, (IDirect3DBaseTexture9 *)textures[object->texture]);
        }
        if (!known || known->mesh != object->mesh) {
            DEVICE(SetStreamSource, 0, vertices[object->mesh], 0, 20);
            DEVICE(SetIndices, indices[object->mesh]);
        }
        DEVICE(SetVertexShaderConstantF, 0, object->transform, 4);
        DEVICE(SetPixelShaderConstantF, 0, object->tint, 1);
        DEVICE(DrawIndexedPrimitive, D3DPT_TRIANGLELIST, 0, 0, vertex_count, 0, vertex_count - 2);
    }
}

static void draw_sprites(void) {
    DEVICE(Clear, 0, NULL, D3DCLEAR_TARGET, BACKGROUND, 1, 0);
    DEVICE(SetRenderState, D3DRS_ALPHABLENDENABLE, TRUE);
    DEVICE(SetTexture, 0, (IDirect3DBaseTexture9 *)textures[0]);
    DEVICE(SetStreamSource, 0, ring, 0, SPRITE_STRIDE);
    for (DWORD i = 0; i < sprites.size / sizeof(Sprite); i++) {
        const Sprite *sprite = (Sprite *)sprites.data + i;
        const DWORD place = i % RING_SPRITES;
        if (habits.from_memory) {
            DEVICE(DrawPrimitiveUP, D3DPT_TRIANGLESTRIP, 2, sprite, SPRITE_STRIDE);
        } else {
            void *data;
            TRY(IDirect3DVertexBuffer9_Lock(ring, place * sizeof *sprite, sizeof *sprite, &data, place ? D3DLOCK_NOOVERWRITE : D3DLOCK_DISCARD));
            *(Sprite *)data = *sprite;
            TRY(IDirect3DVertexBuffer9_Unlock(ring));
            DEVICE(DrawPrimitive, D3DPT_TRIANGLESTRIP, 4 * place, 2);
        }
    }
}

static void draw(DWORD frame) {
    DEVICE(BeginScene);
    if (sprites.size) draw_sprites();
    else draw_objects(frame);
    DEVICE(EndScene);
}

static void read_back(void) {
    D3DLOCKED_RECT rect;
    DEVICE(GetRenderTargetData, targets[0], copy);
    TRY(IDirect3DSurface9_LockRect(copy, &rect, NULL, D3DLOCK_READONLY));
    keep_pixels(rect.pBits, rect.Pitch);
    TRY(IDirect3DSurface9_UnlockRect(copy));
}
