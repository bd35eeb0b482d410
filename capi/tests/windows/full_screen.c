/* Full screen on a desktop with several display modes: Alt+Tab, Alt+Enter, minimising, and the mode afterwards. */
#include "../check.h"

#include <d3d10.h>
#include <d3d9.h>

enum { WIDTH = 200, HEIGHT = 150, GAME = 640, OTHER = 800 };

static HWND window;
static int desktop;

static void pump(void) {
    for (int round = 0; round < 10; round++, Sleep(10))
        for (MSG message; PeekMessageA(&message, NULL, 0, 0, PM_REMOVE);) DispatchMessageA(&message);
}

static int screen_width(void) {
    DEVMODEA mode = {.dmSize = sizeof mode};
    CHECK(EnumDisplaySettingsA(NULL, ENUM_CURRENT_SETTINGS, &mode));
    return mode.dmPelsWidth;
}

static void set_other_mode(void) {
    DEVMODEA mode = {.dmSize = sizeof mode, .dmFields = DM_PELSWIDTH | DM_PELSHEIGHT};
    mode.dmPelsWidth = OTHER, mode.dmPelsHeight = OTHER * 3 / 4;
    EQUAL(ChangeDisplaySettingsA(&mode, CDS_FULLSCREEN), DISP_CHANGE_SUCCESSFUL);
    pump();
}

static void switch_away(void) {
    CHECK(SetForegroundWindow(GetDesktopWindow()));
    pump();
}

static void switch_back(void) {
    ShowWindow(window, SW_RESTORE);
    CHECK(SetForegroundWindow(window));
    pump();
}

static void press_alt_enter(void) {
    PostMessageA(window, WM_SYSKEYDOWN, VK_RETURN, KF_ALTDOWN << 16 | 1);
    pump();
}

static RECT window_area(void) {
    RECT area;
    GetWindowRect(window, &area);
    return area;
}

static BOOL window_is_at(RECT expected) {
    RECT area = window_area();
    return EqualRect(&area, &expected);
}

static BOOL is_topmost(void) { return (GetWindowLongA(window, GWL_EXSTYLE) & WS_EX_TOPMOST) != 0; }

/* ---- Direct3D 9 ---- */

static D3DPRESENT_PARAMETERS game_mode(void) {
    return (D3DPRESENT_PARAMETERS){GAME, GAME * 3 / 4, D3DFMT_X8R8G8B8, .SwapEffect = D3DSWAPEFFECT_DISCARD};
}

static IDirect3DDevice9 *create_device(BOOL is_ex) {
    D3DPRESENT_PARAMETERS present = game_mode();
    IDirect3D9 *direct3d = is_ex ? NULL : Direct3DCreate9(D3D_SDK_VERSION);
    IDirect3DDevice9 *device;
    if (is_ex) OK(Direct3DCreate9Ex(D3D_SDK_VERSION, (IDirect3D9Ex **)&direct3d));
    OK(CALL(direct3d, CreateDevice, 0, D3DDEVTYPE_HAL, window, D3DCREATE_HARDWARE_VERTEXPROCESSING, &present, &device));
    CALL(direct3d, Release);
    pump();
    EQUAL(screen_width(), GAME);
    CHECK(window_is_at((RECT){0, 0, GAME, GAME * 3 / 4}));
    return device;
}

static HRESULT reset(IDirect3DDevice9 *device) {
    D3DPRESENT_PARAMETERS present = game_mode();
    return CALL(device, Reset, &present);
}

static HRESULT present(IDirect3DDevice9 *device) { return CALL(device, Present, NULL, NULL, NULL, NULL); }

static void the_desktop_keeps_its_mode_from_alt_tab_until_reset(void) {
    IDirect3DDevice9 *device = create_device(FALSE);
    switch_away();
    EQUAL(screen_width(), desktop);
    CHECK(IsIconic(window));
    RETURNS(present(device), D3DERR_DEVICELOST);
    RETURNS(reset(device), D3DERR_DEVICELOST);
    switch_back();
    RETURNS(CALL(device, TestCooperativeLevel), D3DERR_DEVICENOTRESET);
    EQUAL(screen_width(), desktop);
    OK(reset(device));
    EQUAL(screen_width(), GAME);
    OK(present(device));
    EQUAL(CALL(device, Release), 0);
}

static void a_mode_that_somebody_else_sets_costs_a_reset(void) {
    IDirect3DDevice9 *device = create_device(FALSE);
    OK(CALL(device, TestCooperativeLevel));
    set_other_mode();
    RETURNS(CALL(device, TestCooperativeLevel), D3DERR_DEVICENOTRESET);
    RETURNS(present(device), D3DERR_DEVICELOST);
    OK(reset(device));
    EQUAL(screen_width(), GAME);
    OK(present(device));
    set_other_mode();
    EQUAL(CALL(device, Release), 0);
}

static void a_window_that_is_moved_off_the_screen_comes_back(void) {
    IDirect3DDevice9 *device = create_device(FALSE);
    MoveWindow(window, 0, GAME, GAME, 0, FALSE);
    pump();
    CHECK(window_is_at((RECT){0, 0, GAME, GAME * 3 / 4}));
    EQUAL(CALL(device, Release), 0);
}

static void an_ex_device_takes_its_mode_back_with_the_focus(void) {
    IDirect3DDevice9 *device = create_device(TRUE);
    switch_away();
    EQUAL(screen_width(), desktop);
    RETURNS(present(device), S_PRESENT_OCCLUDED);
    switch_back();
    EQUAL(screen_width(), GAME);
    OK(present(device));

    set_other_mode();
    RETURNS(present(device), S_PRESENT_MODE_CHANGED);
    RETURNS(CALL((IDirect3DDevice9Ex *)device, CheckDeviceState, window), S_PRESENT_MODE_CHANGED);
    switch_away();
    OK(reset(device));
    EQUAL(screen_width(), GAME);
    CHECK(!IsIconic(window));
    OK(present(device));
    EQUAL(CALL(device, Release), 0);
}

/* ---- DXGI ---- */

static IDXGISwapChain *chain;

static void create_chain(UINT width, BOOL windowed, UINT flags) {
    DXGI_SWAP_CHAIN_DESC desc = {{width, width * 3 / 4, .Format = DXGI_FORMAT_R8G8B8A8_UNORM}, {1},
                                 DXGI_USAGE_RENDER_TARGET_OUTPUT, 1, window, windowed, .Flags = flags};
    ID3D10Device *device;
    OK(D3D10CreateDeviceAndSwapChain(NULL, D3D10_DRIVER_TYPE_HARDWARE, NULL, 0, D3D10_SDK_VERSION, &desc, &chain, &device));
    CALL(device, Release);
    pump();
}

static BOOL is_full_screen(void) {
    BOOL state;
    OK(CALL(chain, GetFullscreenState, &state, NULL));
    return state;
}

static void associate(HWND associated, UINT flags) {
    IDXGIFactory *factory;
    OK(CALL(chain, GetParent, &IID_IDXGIFactory, (void **)&factory));
    OK(CALL(factory, MakeWindowAssociation, associated, flags));
    CALL(factory, Release);
}

static void alt_enter_toggles_unless_the_association_forbids_it(void) {
    RECT former = window_area();
    create_chain(GAME, TRUE, DXGI_SWAP_CHAIN_FLAG_ALLOW_MODE_SWITCH);
    press_alt_enter();
    CHECK(is_full_screen() && is_topmost());
    EQUAL(screen_width(), GAME);
    press_alt_enter();
    CHECK(!is_full_screen() && !is_topmost() && window_is_at(former));
    for (UINT flags = DXGI_MWA_NO_WINDOW_CHANGES; flags <= DXGI_MWA_NO_ALT_ENTER; flags++) {
        associate(window, flags);
        press_alt_enter();
        CHECK(!is_full_screen());
    }
    associate(NULL, 0);
    press_alt_enter();
    CHECK(is_full_screen());
    EQUAL(CALL(chain, Release), 0);
    press_alt_enter();
    CHECK(window_is_at(former));
}

static void another_window_in_front_ends_full_screen(void) {
    RECT former = window_area();
    create_chain(GAME, FALSE, DXGI_SWAP_CHAIN_FLAG_ALLOW_MODE_SWITCH);
    OK(CALL(chain, Present, 0, 0));
    /* A game that has lost the focus may make no further call. */
    switch_away();
    EQUAL(screen_width(), desktop);
    CHECK(!is_topmost() && window_is_at(former) && !is_full_screen());

    switch_back();
    OK(CALL(chain, SetFullscreenState, TRUE, NULL));
    OK(CALL(chain, Present, 0, 0));
    HWND dialog = open_window(50, 50);
    RETURNS(CALL(chain, Present, 0, 0), DXGI_STATUS_OCCLUDED);
    CHECK(!is_full_screen());
    OK(CALL(chain, Present, 0, 0));
    close_window(dialog);
    EQUAL(CALL(chain, Release), 0);
}

static void a_minimised_window_is_occluded_and_counts_no_frame(void) {
    UINT frames;
    create_chain(WIDTH, TRUE, 0);
    OK(CALL(chain, Present, 0, 0));
    ShowWindow(window, SW_MINIMIZE);
    RETURNS(CALL(chain, Present, 0, DXGI_PRESENT_TEST), DXGI_STATUS_OCCLUDED);
    RETURNS(CALL(chain, Present, 0, 0), DXGI_STATUS_OCCLUDED);
    switch_back();
    OK(CALL(chain, Present, 0, 0));
    OK(CALL(chain, GetLastPresentCount, &frames));
    EQUAL(frames, 2);
    EQUAL(CALL(chain, Release), 0);
}

static void the_window_goes_back_to_where_the_program_last_put_it(void) {
    DXGI_MODE_DESC mode = {OTHER, OTHER * 3 / 4};
    RECT former = window_area();
    create_chain(GAME, FALSE, DXGI_SWAP_CHAIN_FLAG_ALLOW_MODE_SWITCH);
    OK(CALL(chain, ResizeTarget, &mode));
    EQUAL(screen_width(), OTHER);
    OK(CALL(chain, SetFullscreenState, FALSE, NULL));
    CHECK(window_is_at(former));

    OK(CALL(chain, SetFullscreenState, TRUE, NULL));
    MoveWindow(window, 30, 40, 300, 200, FALSE);
    OK(CALL(chain, ResizeTarget, &mode));
    CHECK(window_is_at((RECT){0, 0, OTHER, OTHER * 3 / 4}));
    OK(CALL(chain, SetFullscreenState, FALSE, NULL));
    CHECK(window_is_at((RECT){30, 40, 330, 240}));
    EQUAL(CALL(chain, Release), 0);
}

static void a_full_screen_chain_of_no_size_gets_the_screens(void) {
    DXGI_SWAP_CHAIN_DESC desc;
    create_chain(0, FALSE, 0);
    OK(CALL(chain, GetDesc, &desc));
    EQUAL(desc.BufferDesc.Width, desktop);
    /* The program's own mode goes with the swap chain too. */
    set_other_mode();
    EQUAL(CALL(chain, Release), 0);
}

static int sizes_answered;

static LRESULT CALLBACK switch_on_size(HWND target, UINT message, WPARAM first, LPARAM second) {
    if (message == WM_SIZE) {
        BOOL state = is_full_screen();
        sizes_answered++;
        OK(CALL(chain, SetFullscreenState, state, NULL));
        RETURNS(CALL(chain, SetFullscreenState, !state, NULL), DXGI_STATUS_MODE_CHANGE_IN_PROGRESS);
        OK(CALL(chain, ResizeBuffers, 0, 0, 0, DXGI_FORMAT_UNKNOWN, 0));
    }
    return DefWindowProcA(target, message, first, second);
}

static void a_change_during_another_is_refused(void) {
    DXGI_SWAP_CHAIN_DESC desc;
    create_chain(WIDTH, TRUE, 0);
    SetWindowLongPtrA(window, GWLP_WNDPROC, (LONG_PTR)switch_on_size);
    for (int state = TRUE; state >= FALSE; state--) {
        sizes_answered = 0;
        OK(CALL(chain, SetFullscreenState, state, NULL));
        CHECK(sizes_answered > 0);
        EQUAL(is_full_screen(), state);
        OK(CALL(chain, GetDesc, &desc));
        EQUAL(desc.BufferDesc.Width, state ? desktop : WIDTH);
    }
    SetWindowLongPtrA(window, GWLP_WNDPROC, (LONG_PTR)DefWindowProcA);
    EQUAL(CALL(chain, Release), 0);
}

int main(void) {
    void (*tests[])(void) = {
        the_desktop_keeps_its_mode_from_alt_tab_until_reset,
        a_mode_that_somebody_else_sets_costs_a_reset,
        a_window_that_is_moved_off_the_screen_comes_back,
        an_ex_device_takes_its_mode_back_with_the_focus,
        alt_enter_toggles_unless_the_association_forbids_it,
        another_window_in_front_ends_full_screen,
        a_minimised_window_is_occluded_and_counts_no_frame,
        the_window_goes_back_to_where_the_program_last_put_it,
        a_full_screen_chain_of_no_size_gets_the_screens,
        a_change_during_another_is_refused,
    };
    desktop = screen_width();
    CHECK(desktop > OTHER);
    for (unsigned index = 0; index < ARRAYSIZE(tests); index++) {
        window = open_window(WIDTH, HEIGHT);
        switch_back();
        tests[index]();
        EQUAL(screen_width(), desktop);
        close_window(window);
    }
    return finish();
}
