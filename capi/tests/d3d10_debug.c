/* Direct3D 10's debug flag: ID3D10InfoQueue, and the names of objects. */
#include "check.h"

#include <d3d10.h>
#include <string.h>

static const GUID info_queue_id = {0x1b940b17, 0x2642, 0x4d1f, {0xab, 0x1f, 0xb9, 0x9b, 0xad, 0x0c, 0x39, 0x5f}};
static const GUID object_name = {0x429b8c22, 0x9188, 0x4b0c, {0x87, 0x42, 0xac, 0xb0, 0xbf, 0x85, 0xc2, 0x00}};
static ID3D10Device *device;
static ID3D10InfoQueue *queue;

/* Valid until the next call. */
static const D3D10_MESSAGE *message(UINT64 index) {
    static D3D10_MESSAGE room[32];
    SIZE_T size = 0, too_small;
    CHECK(SUCCEEDED(CALL(queue, GetMessage, index, NULL, &size)) && size <= sizeof room);
    too_small = size - 1;
    CHECK(FAILED(CALL(queue, GetMessage, index, room, &too_small)));
    OK(CALL(queue, GetMessage, index, room, &size));
    EQUAL(room->DescriptionByteLength, strlen(room->pDescription) + 1);
    EQUAL(size, sizeof *room + room->DescriptionByteLength);
    return room;
}

static void test_messages(void) {
    CALL(device, Draw, 3, 0);
    EQUAL(CALL(queue, GetNumStoredMessages), 1);
    EQUAL(message(0)->ID, D3D10_MESSAGE_ID_DEVICE_DRAW_VERTEX_SHADER_NOT_SET);
    EQUAL(message(0)->Category, D3D10_MESSAGE_CATEGORY_EXECUTION);
    EQUAL(message(0)->Severity, D3D10_MESSAGE_SEVERITY_ERROR);

    D3D10_BUFFER_DESC desc = {0, D3D10_USAGE_DEFAULT, D3D10_BIND_VERTEX_BUFFER | D3D10_BIND_STREAM_OUTPUT};
    ID3D10Buffer *buffer;
    RETURNS(CALL(device, CreateBuffer, &desc, NULL, &buffer), E_INVALIDARG);
    EQUAL(message(1)->Category, D3D10_MESSAGE_CATEGORY_STATE_CREATION);

    UINT zero = 0;
    desc.ByteWidth = 16;
    OK(CALL(device, CreateBuffer, &desc, NULL, &buffer));
    OK(CALL(buffer, SetPrivateData, &object_name, 6, "sparks"));
    CALL(device, SOSetTargets, 1, &buffer, &zero);
    CALL(device, IASetVertexBuffers, 0, 1, &buffer, &zero, &zero);
    EQUAL(message(2)->ID, D3D10_MESSAGE_ID_DEVICE_IASETVERTEXBUFFERS_HAZARD);
    CHECK(strstr(message(2)->pDescription, "\"sparks\""));
    CALL(device, ClearState);
    CALL(buffer, Release);

    SIZE_T size = 0;
    RETURNS(CALL(queue, GetMessage, 3, NULL, &size), E_INVALIDARG);
    CALL(queue, ClearStoredMessages);
    EQUAL(CALL(queue, GetNumStoredMessages), 0);
}

static void test_filters(void) {
    D3D10_MESSAGE_ID ids[] = {D3D10_MESSAGE_ID_DEVICE_DRAW_VIEWPORT_NOT_SET,
                              D3D10_MESSAGE_ID_DEVICE_DRAW_VERTEX_SHADER_NOT_SET};
    D3D10_INFO_QUEUE_FILTER no_draws = {.DenyList = {.NumIDs = 2, .pIDList = ids}}, copy[2];
    UINT depth = CALL(queue, GetStorageFilterStackSize);
    OK(CALL(queue, PushStorageFilter, &no_draws));
    OK(CALL(queue, PushCopyOfStorageFilter));
    EQUAL(CALL(queue, GetStorageFilterStackSize), depth + 2);
    SIZE_T size = sizeof copy;
    OK(CALL(queue, GetStorageFilter, copy, &size));
    CHECK(copy->AllowList.NumIDs == 0 && copy->DenyList.NumIDs == 2 && copy->DenyList.pIDList[1] == ids[1]);
    CALL(device, Draw, 3, 0);
    EQUAL(CALL(queue, GetNumMessagesDeniedByStorageFilter), 1);
    CALL(queue, ClearStorageFilter);
    CALL(device, Draw, 3, 0);
    CALL(queue, PopStorageFilter);
    CALL(device, Draw, 3, 0);
    CALL(queue, PopStorageFilter);
    EQUAL(CALL(queue, GetNumStoredMessages), 1);

    D3D10_MESSAGE_SEVERITY info = D3D10_MESSAGE_SEVERITY_INFO;
    D3D10_INFO_QUEUE_FILTER only_info = {.AllowList = {.NumSeverities = 1, .pSeverityList = &info}};
    OK(CALL(queue, AddApplicationMessage, info, "level loaded"));
    OK(CALL(queue, AddRetrievalFilterEntries, &only_info));
    EQUAL(CALL(queue, GetNumStoredMessages), 2);
    EQUAL(CALL(queue, GetNumStoredMessagesAllowedByRetrievalFilter), 1);
    EQUAL(message(0)->ID, D3D10_MESSAGE_ID_STRING_FROM_APPLICATION);
    EQUAL(strcmp(message(0)->pDescription, "level loaded"), 0);
    CALL(queue, ClearRetrievalFilter);
}

static void test_settings(void) {
    EQUAL(CALL(queue, GetMessageCountLimit), 1024);
    OK(CALL(queue, SetMessageCountLimit, 2));
    OK(CALL(queue, AddApplicationMessage, D3D10_MESSAGE_SEVERITY_INFO, "third"));
    EQUAL(CALL(queue, GetNumMessagesDiscardedByMessageCountLimit), 1);
    EQUAL(strcmp(message(1)->pDescription, "third"), 0);

    OK(CALL(queue, SetBreakOnSeverity, D3D10_MESSAGE_SEVERITY_CORRUPTION, TRUE));
    CHECK(CALL(queue, GetBreakOnSeverity, D3D10_MESSAGE_SEVERITY_CORRUPTION));
    CHECK(!CALL(queue, GetBreakOnCategory, D3D10_MESSAGE_CATEGORY_APPLICATION_DEFINED));
    CHECK(CALL(queue, GetMuteDebugOutput));
}

int main(void) {
    for (UINT flags = 0; flags <= D3D10_CREATE_DEVICE_DEBUG; flags += D3D10_CREATE_DEVICE_DEBUG) {
        OK(D3D10CreateDevice(NULL, D3D10_DRIVER_TYPE_HARDWARE, NULL, flags, D3D10_SDK_VERSION, &device));
        RETURNS(CALL(device, QueryInterface, &info_queue_id, (void **)&queue), flags ? S_OK : E_NOINTERFACE);
        if (queue) {
            CALL(queue, SetMuteDebugOutput, TRUE);
            test_messages();
            test_filters();
            test_settings();
            CALL(queue, Release);
        }
        EQUAL(CALL(device, Release), 0);
    }
    return finish();
}
