/* ID3D10InfoQueue, and the names that its messages use. */
#include "check.h"

#include <d3d10_1.h>
#include <string.h>

static const GUID object_name = {0x429b8c22, 0x9188, 0x4b0c, {0x87, 0x42, 0xac, 0xb0, 0xbf, 0x85, 0xc2, 0x00}};
static const GUID info_queue = {0x1b940b17, 0x2642, 0x4d1f, {0xab, 0x1f, 0xb9, 0x9b, 0xad, 0x0c, 0x39, 0x5f}};
static ID3D10Device *device;
static ID3D10InfoQueue *queue;

static ID3D10Device *create_device(UINT flags) {
    ID3D10Device *made;
    OK(D3D10CreateDevice(NULL, D3D10_DRIVER_TYPE_HARDWARE, NULL, flags, D3D10_SDK_VERSION, &made));
    return made;
}

/* Checks that the queue holds just this message, and empties it. */
static void take_message(D3D10_MESSAGE_CATEGORY category, D3D10_MESSAGE_ID id, const char *words) {
    SIZE_T size = 0;
    EQUAL(CALL(queue, GetNumStoredMessages), 1);
    CHECK(SUCCEEDED(CALL(queue, GetMessage, 0, NULL, &size)));
    D3D10_MESSAGE *message = malloc(size);
    OK(CALL(queue, GetMessage, 0, message, &size));
    EQUAL(message->Category, category);
    EQUAL(message->ID, id);
    CHECK(strstr(message->pDescription, words));
    free(message);
    CALL(queue, ClearStoredMessages);
}

static void mistakes_are_stored_with_their_names(void) {
    D3D10_BUFFER_DESC desc = {16, D3D10_USAGE_DEFAULT, D3D10_BIND_VERTEX_BUFFER | D3D10_BIND_STREAM_OUTPUT};
    ID3D10Buffer *buffer;
    UINT zero = 0;
    CALL(device, Draw, 3, 0);
    take_message(D3D10_MESSAGE_CATEGORY_EXECUTION, D3D10_MESSAGE_ID_DEVICE_DRAW_VERTEX_SHADER_NOT_SET, "vertex shader");

    OK(CALL(device, CreateBuffer, &desc, NULL, &buffer));
    OK(CALL(buffer, SetPrivateData, &object_name, 6, "sparks"));
    CALL(device, SOSetTargets, 1, &buffer, &zero);
    CALL(device, IASetVertexBuffers, 0, 1, &buffer, &zero, &zero);
    take_message(D3D10_MESSAGE_CATEGORY_STATE_SETTING, D3D10_MESSAGE_ID_DEVICE_IASETVERTEXBUFFERS_HAZARD, "\"sparks\"");
    CALL(device, ClearState);
    EQUAL(CALL(buffer, Release), 0);

    desc.ByteWidth = 0;
    RETURNS(CALL(device, CreateBuffer, &desc, NULL, &buffer), E_INVALIDARG);
    take_message(D3D10_MESSAGE_CATEGORY_STATE_CREATION, D3D10_MESSAGE_ID_UNKNOWN, "E_INVALIDARG");
}

static void a_filter_keeps_messages_out_until_it_is_popped(void) {
    D3D10_MESSAGE_ID denied = D3D10_MESSAGE_ID_DEVICE_DRAW_VERTEX_SHADER_NOT_SET;
    D3D10_INFO_QUEUE_FILTER filter = {.DenyList = {.NumIDs = 1, .pIDList = &denied}};
    OK(CALL(queue, PushStorageFilter, &filter));
    CALL(device, Draw, 3, 0);
    OK(CALL(queue, AddApplicationMessage, D3D10_MESSAGE_SEVERITY_INFO, "level loaded"));
    EQUAL(CALL(queue, GetNumMessagesDeniedByStorageFilter), 1);
    take_message(D3D10_MESSAGE_CATEGORY_APPLICATION_DEFINED, D3D10_MESSAGE_ID_STRING_FROM_APPLICATION, "level loaded");
    CALL(queue, PopStorageFilter);
    CALL(device, Draw, 3, 0);
    take_message(D3D10_MESSAGE_CATEGORY_EXECUTION, denied, "Draw");
}

int main(void) {
    device = create_device(0);
    RETURNS(CALL(device, QueryInterface, &info_queue, (void **)&queue), E_NOINTERFACE);
    EQUAL(CALL(device, Release), 0);

    device = create_device(D3D10_CREATE_DEVICE_DEBUG);
    OK(CALL(device, QueryInterface, &info_queue, (void **)&queue));
    mistakes_are_stored_with_their_names();
    a_filter_keeps_messages_out_until_it_is_popped();
    CALL(queue, Release);
    EQUAL(CALL(device, Release), 0);
    return finish();
}
