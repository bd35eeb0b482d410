/* The COM layer of effects, constant tables and the assembler. Microsoft's d3dx9_43.dll passes the same checks. */
#include "../check.h"

#include <d3dx9.h>
#include <string.h>

static IDirect3DDevice9 *device;

typedef struct {
    DWORD words[2048];
    UINT length;
} Compiled;

/* Reads what conformance/shaders/effects/scene.hlsl compiles to. */
static Compiled load(const char *name) {
    char path[1024];
    Compiled compiled;
    int folder = (int)(strlen(__FILE__) - strlen("effect.c"));
    snprintf(path, sizeof path, "%.*s../../../conformance/shaders/effects/scene/%s.bin", folder, __FILE__, name);
    FILE *file = fopen(path, "rb");
    if (!CHECK(file)) exit(1);
    compiled.length = fread(compiled.words, 1, sizeof compiled.words, file);
    fclose(file);
    return compiled;
}

static ID3DXEffect *create_effect(ID3DXEffectPool *pool) {
    Compiled states = load("states");
    ID3DXEffect *effect;
    OK(D3DXCreateEffect(device, states.words, states.length, NULL, NULL, 0, pool, &effect, NULL));
    return effect;
}

static DWORD render_state(D3DRENDERSTATETYPE state) {
    DWORD value;
    OK(CALL(device, GetRenderState, state, &value));
    return value;
}

static void handles_and_names_find_the_same(void) {
    ID3DXEffect *effect = create_effect(NULL);
    D3DXEFFECT_DESC desc;
    D3DXPARAMETER_DESC parameter;
    const char *label;
    float value;
    OK(CALL(effect, GetDesc, &desc));
    EQUAL(desc.Parameters, 9);
    EQUAL(desc.Techniques, 2);

    D3DXHANDLE start = CALL(effect, GetParameter, NULL, 0);
    EQUAL(CALL(effect, GetParameterByName, NULL, "start"), start);
    EQUAL(CALL(effect, GetParameterBySemantic, NULL, "fogstart"), start);
    D3DXHANDLE annotation = CALL(effect, GetAnnotationByName, start, "label");
    OK(CALL(effect, GetString, annotation, &label));
    CHECK(!strcmp(label, "Start"));
    OK(CALL(effect, SetInt, "start", 7));
    OK(CALL(effect, GetFloat, start, &value));
    CHECK(value == 7);
    RETURNS(CALL(effect, SetFloat, "missing", 1), D3DERR_INVALIDCALL);

    OK(CALL(effect, GetParameterDesc, "bones", &parameter));
    EQUAL(parameter.Class, D3DXPC_MATRIX_ROWS);
    EQUAL(parameter.Rows, 4);
    EQUAL(parameter.Columns, 3);
    EQUAL(parameter.Elements, 2);
    EQUAL(parameter.Bytes, 96);
    EQUAL(CALL(effect, Release), 0);
}

static void a_pass_sets_states_and_the_end_restores_them(void) {
    ID3DXEffect *effect = create_effect(NULL);
    IDirect3DBaseTexture9 *texture, *bound;
    UINT passes;
    OK(CALL(device, CreateTexture, 1, 1, 1, 0, D3DFMT_A8R8G8B8, D3DPOOL_MANAGED, (IDirect3DTexture9 **)&texture, NULL));
    OK(CALL(effect, SetTexture, "image", texture));
    EQUAL(REFERENCES(texture), 2);

    OK(CALL(effect, Begin, &passes, 0));
    EQUAL(passes, 2);
    OK(CALL(effect, BeginPass, 0));
    EQUAL(render_state(D3DRS_CULLMODE), D3DCULL_NONE);
    EQUAL(render_state(D3DRS_ALPHAREF), 5);
    OK(CALL(device, GetTexture, 0, &bound));
    EQUAL(bound, texture);
    CALL(bound, Release);
    OK(CALL(effect, SetFloat, "start", 4));
    OK(CALL(effect, CommitChanges));
    EQUAL(render_state(D3DRS_ALPHAREF), 8);
    OK(CALL(effect, EndPass));
    OK(CALL(effect, End));
    EQUAL(render_state(D3DRS_CULLMODE), D3DCULL_CCW);
    EQUAL(CALL(effect, Release), 0);
    EQUAL(CALL(texture, Release), 0);
}

static void pools_share_and_blocks_record(void) {
    ID3DXEffectPool *pool;
    float value;
    OK(D3DXCreateEffectPool(&pool));
    ID3DXEffect *first = create_effect(pool), *second = create_effect(pool);
    OK(CALL(first, BeginParameterBlock));
    OK(CALL(first, SetFloat, "exposure", 0.5f));
    D3DXHANDLE block = CALL(first, EndParameterBlock);
    OK(CALL(second, GetFloat, "exposure", &value));
    CHECK(value == 4);
    OK(CALL(first, ApplyParameterBlock, block));
    OK(CALL(second, GetFloat, "exposure", &value));
    CHECK(value == 0.5f);
    OK(CALL(first, DeleteParameterBlock, block));
    EQUAL(CALL(first, Release), 0);
    EQUAL(CALL(second, Release), 0);
    EQUAL(CALL(pool, Release), 0);
}

static ULONG manager_references;
static DWORD managed_states[256];

static ULONG WINAPI manager_add_ref(ID3DXEffectStateManager *self) { return ++manager_references; }
static ULONG WINAPI manager_release(ID3DXEffectStateManager *self) { return --manager_references; }
static HRESULT WINAPI manage_render_state(ID3DXEffectStateManager *self, D3DRENDERSTATETYPE state, DWORD value) {
    managed_states[state] = value;
    return S_OK;
}
static HRESULT WINAPI manage_texture(ID3DXEffectStateManager *self, DWORD stage, IDirect3DBaseTexture9 *texture) {
    return S_OK;
}
static HRESULT WINAPI manage_sampler(ID3DXEffectStateManager *self, DWORD sampler, D3DSAMPLERSTATETYPE state, DWORD value) {
    return S_OK;
}
static HRESULT WINAPI manage_shader(ID3DXEffectStateManager *self, IDirect3DPixelShader9 *shader) {
    CHECK(shader);
    return S_OK;
}
static HRESULT WINAPI manage_floats(ID3DXEffectStateManager *self, UINT first, const float *values, UINT count) {
    CHECK(first == 0 && count == 1 && values[0] == 4);
    return S_OK;
}

static void a_state_manager_gets_the_states_in_place_of_the_device(void) {
    ID3DXEffectStateManagerVtbl methods = {.AddRef = manager_add_ref,
                                           .Release = manager_release,
                                           .SetRenderState = manage_render_state,
                                           .SetTexture = manage_texture,
                                           .SetSamplerState = manage_sampler,
                                           .SetPixelShader = manage_shader,
                                           .SetPixelShaderConstantF = manage_floats};
    ID3DXEffectStateManager manager = {&methods};
    ID3DXEffect *effect = create_effect(NULL);
    UINT passes;
    OK(CALL(effect, SetStateManager, &manager));
    EQUAL(manager_references, 1);
    OK(CALL(effect, Begin, &passes, D3DXFX_DONOTSAVESTATE));
    OK(CALL(effect, BeginPass, 0));
    EQUAL(managed_states[D3DRS_CULLMODE], D3DCULL_NONE);
    EQUAL(render_state(D3DRS_CULLMODE), D3DCULL_CCW);
    OK(CALL(effect, EndPass));
    OK(CALL(effect, End));
    EQUAL(CALL(effect, Release), 0);
    EQUAL(manager_references, 0);
}

static void a_constant_table_sets_registers_by_name(void) {
    Compiled shapes = load("shapes");
    ID3DXConstantTable *table;
    D3DXCONSTANT_DESC desc;
    D3DXMATRIX matrix;
    UINT count = 1;
    float registers[5][4];
    EQUAL(D3DXGetShaderSize(shapes.words), shapes.length);
    OK(D3DXGetShaderConstantTable(shapes.words, &table));
    D3DXHANDLE rows = CALL(table, GetConstantByName, NULL, "rows");
    OK(CALL(table, GetConstantDesc, rows, &desc, &count));
    EQUAL(desc.Class, D3DXPC_MATRIX_ROWS);
    EQUAL(desc.RegisterIndex, 3);
    EQUAL(desc.RegisterCount, 2);

    for (int at = 0; at < 16; at++) matrix.m[at / 4][at % 4] = at;
    OK(CALL(table, SetDefaults, device));
    OK(CALL(table, SetMatrix, device, "columns", &matrix));
    OK(CALL(device, GetVertexShaderConstantF, 0, registers[0], 5));
    CHECK(!memcmp(registers[1], (float[]){1, 5, 9, 13}, 16));
    CHECK(!memcmp(registers[4], (float[]){4, 5, 6}, 12));
    EQUAL(CALL(table, Release), 0);
}

static void the_assembler_takes_macros_and_names_a_wrong_line(void) {
    static const char right[] = "vs_1_1\nmov oPos, c[BASE + 1]", wrong[] = "vs_1_1\n\nmove oPos, c0";
    static const DWORD tail[] = {1, 0xC00F0000, 0xA0E40005, 0xFFFF};
    D3DXMACRO macros[] = {{"BASE", "4"}, {NULL}};
    ID3DXBuffer *code, *messages;
    OK(D3DXAssembleShader(right, strlen(right), macros, NULL, 0, &code, NULL));
    char *end = (char *)CALL(code, GetBufferPointer) + CALL(code, GetBufferSize);
    CHECK(!memcmp(end - sizeof tail, tail, sizeof tail));
    EQUAL(CALL(code, Release), 0);
    RETURNS(D3DXAssembleShader(wrong, strlen(wrong), NULL, NULL, 0, &code, &messages), D3DXERR_INVALIDDATA);
    CHECK(strstr(CALL(messages, GetBufferPointer), "(3"));
    EQUAL(CALL(messages, Release), 0);
}

int main(void) {
    HWND window = open_window(32, 32);
    IDirect3D9 *direct3d = Direct3DCreate9(D3D_SDK_VERSION);
    D3DPRESENT_PARAMETERS present = {.Windowed = TRUE, .SwapEffect = D3DSWAPEFFECT_DISCARD};
    OK(CALL(direct3d, CreateDevice, 0, D3DDEVTYPE_HAL, window, D3DCREATE_HARDWARE_VERTEXPROCESSING, &present, &device));
    handles_and_names_find_the_same();
    a_pass_sets_states_and_the_end_restores_them();
    pools_share_and_blocks_record();
    a_state_manager_gets_the_states_in_place_of_the_device();
    a_constant_table_sets_registers_by_name();
    the_assembler_takes_macros_and_names_a_wrong_line();
    EQUAL(CALL(device, Release), 0);
    EQUAL(CALL(direct3d, Release), 0);
    close_window(window);
    return finish();
}
