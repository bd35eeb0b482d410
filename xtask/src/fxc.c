/* Compiles HLSL files as wgpu's DX12 backend does, on every core.
 *
 * Each line of the list that the argument names is "FILE PROFILE ENTRY". A file that compiles gets an empty FILE.ok
 * beside it, and any other a FILE.error with FXC's messages. */
#define COBJMACROS
#include <d3dcompiler.h>
#include <stdio.h>
#include <stdlib.h>

#define STACK_SIZE (16 << 20)

static pD3DCompile compile;
static FILE *list;
static SRWLOCK list_lock = SRWLOCK_INIT;

static FILE *open_or_exit(const char *name, const char *mode) {
    FILE *file = fopen(name, mode);
    if (!file) {
        fprintf(stderr, "cannot open %s\n", name);
        exit(1);
    }
    return file;
}

static void compile_file(const char *name, const char *profile, const char *entry) {
    FILE *source = open_or_exit(name, "rb");
    fseek(source, 0, SEEK_END);
    size_t size = ftell(source);
    rewind(source);
    char *text = malloc(size);
    size = fread(text, 1, size, source);
    fclose(source);

    ID3DBlob *code = NULL, *messages = NULL;
    HRESULT result = compile(text, size, name, NULL, NULL, entry, profile, D3DCOMPILE_ENABLE_STRICTNESS, 0, &code, &messages);
    char verdict_name[MAX_PATH];
    snprintf(verdict_name, sizeof verdict_name, "%s.%s", name, SUCCEEDED(result) ? "ok" : "error");
    FILE *verdict = open_or_exit(verdict_name, "wb");
    if (FAILED(result) && messages) fputs(ID3D10Blob_GetBufferPointer(messages), verdict);
    fclose(verdict);
    if (code) ID3D10Blob_Release(code);
    if (messages) ID3D10Blob_Release(messages);
    free(text);
}

static DWORD WINAPI work(void *unused) {
    for (;;) {
        char name[64], profile[16], entry[128];
        AcquireSRWLockExclusive(&list_lock);
        int fields = fscanf(list, "%63s %15s %127s", name, profile, entry);
        ReleaseSRWLockExclusive(&list_lock);
        if (fields != 3) return 0;
        compile_file(name, profile, entry);
    }
}

int main(int count, char **arguments) {
    compile = (pD3DCompile)(void *)GetProcAddress(LoadLibraryA("d3dcompiler_47.dll"), "D3DCompile");
    if (count != 2 || !compile) {
        fputs("usage: fxc LIST, with d3dcompiler_47.dll beside it\n", stderr);
        return 1;
    }
    list = open_or_exit(arguments[1], "r");
    SYSTEM_INFO system;
    GetSystemInfo(&system);
    HANDLE threads[MAXIMUM_WAIT_OBJECTS];
    DWORD cores = min(system.dwNumberOfProcessors, MAXIMUM_WAIT_OBJECTS);
    for (DWORD core = 0; core < cores; core++) threads[core] = CreateThread(NULL, STACK_SIZE, work, NULL, 0, NULL);
    return WaitForMultipleObjects(cores, threads, TRUE, INFINITE) == WAIT_FAILED;
}
