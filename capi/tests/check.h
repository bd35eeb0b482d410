/* What the C tests share: checks, and a window on Windows, SDL or a page. A test's `main` returns `finish()`. */
#pragma once
#define COBJMACROS
#include <stdio.h>
#include <stdlib.h>
#include <windows.h>
#ifdef __EMSCRIPTEN__
#include <emscripten/html5.h>
#include <pthread.h>
#elif !defined(_WIN32) && !defined(HAS_OWN_WINDOW)
#include <SDL.h>
#endif

static unsigned checks, failures;

static inline int check_equal(const char *file, int line, const char *text, unsigned long long got,
                              unsigned long long expected) {
    checks++;
    if (got != expected) {
        failures++;
        printf("%s:%d: %s is %#llx, expected %#llx\n", file, line, text, got, expected);
        fflush(stdout);
    }
    return got == expected;
}

/* Compares integers or pointers. */
#define EQUAL(got, expected) check_equal(__FILE__, __LINE__, #got, (UINT_PTR)(got), (UINT_PTR)(expected))
#define CHECK(condition) check_equal(__FILE__, __LINE__, #condition, !!(condition), 1)
#define RETURNS(call, code) check_equal(__FILE__, __LINE__, #call, (DWORD)(call), (DWORD)(code))
/* For calls that the rest of the test depends on. */
#define OK(call) (RETURNS(call, S_OK) ? (void)0 : exit(1))

/* CALL(object, Method, arguments...) on any interface. */
#define CALL(object, method, ...) (object)->lpVtbl->method(object, ##__VA_ARGS__)
#define REFERENCES(object) (CALL(object, AddRef), CALL(object, Release))

#ifndef HAS_OWN_WINDOW
/* A visible window with this client area. */
static inline HWND open_window(int width, int height) {
#ifdef _WIN32
    WNDCLASSA kind = {.lpfnWndProc = DefWindowProcA, .lpszClassName = "test"};
    RECT frame = {0, 0, width, height};
    RegisterClassA(&kind);
    AdjustWindowRect(&frame, WS_OVERLAPPEDWINDOW, FALSE);
    return CreateWindowA("test", "test", WS_OVERLAPPEDWINDOW | WS_VISIBLE, 20, 20, frame.right - frame.left,
                         frame.bottom - frame.top, NULL, NULL, NULL, NULL);
#elif defined(__EMSCRIPTEN__)
    static UINT_PTR windows;
    emscripten_set_canvas_element_size("#canvas", width, height);
    return (HWND)++windows;
#else
    SDL_Init(SDL_INIT_VIDEO);
    return SDL_CreateWindow("test", 20, 20, width, height, 0);
#endif
}

static inline void close_window(HWND window) {
#ifdef _WIN32
    DestroyWindow(window);
#elif !defined(__EMSCRIPTEN__)
    SDL_DestroyWindow((SDL_Window *)window);
#endif
}
#endif

static inline int finish(void) {
    printf("%u checks, %u failed\n", checks, failures);
    return failures != 0 || checks == 0;
}
