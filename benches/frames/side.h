/* What the C sides share. Each reads a scene file, and then for each frame number on standard input writes to
 * standard output the seconds in the calls and until the pixels were back, as two doubles, and then the pixels. */
#define COBJMACROS
#include <fcntl.h>
#include <io.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <windows.h>

enum { SIDE = 512 };

/* The file is a row of these: a length, and that many bytes. */
typedef struct { DWORD size; void *data; } Chunk;

#define TRY(call) do { if (FAILED(call)) fprintf(stderr, "failed: %s\n", #call), exit(1); } while (0)

static BYTE pixels[SIDE][4 * SIDE];

static void set_up(FILE *file);
static void draw(DWORD frame);
static void read_back(void);

static Chunk read_chunk(FILE *file) {
    Chunk chunk = {0};
    if (fread(&chunk.size, 4, 1, file) != 1 || !(chunk.data = malloc(chunk.size + 1))) exit(2);
    if (fread(chunk.data, 1, chunk.size, file) != chunk.size) exit(2);
    return chunk;
}

static void keep_pixels(const BYTE *rows, int pitch) {
    for (int y = 0; y < SIDE; y++) memcpy(pixels[y], rows + y * pitch, sizeof pixels[y]);
}

static double seconds(void) {
    LARGE_INTEGER count, frequency;
    QueryPerformanceCounter(&count);
    QueryPerformanceFrequency(&frequency);
    return (double)count.QuadPart / frequency.QuadPart;
}

int main(int argc, char **argv) {
    FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;
    if (!file) return 2;
    set_up(file);
    _setmode(_fileno(stdout), _O_BINARY);
    for (unsigned frame; scanf("%u", &frame) == 1;) {
        double times[2], start = seconds();
        draw(frame);
        times[0] = seconds() - start;
        read_back();
        times[1] = seconds() - start;
        fwrite(times, sizeof times, 1, stdout);
        fwrite(pixels, sizeof pixels, 1, stdout);
        fflush(stdout);
    }
    return 0;
}
