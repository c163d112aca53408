// A request is its length, a subject, a kind and then its data; a reply is its length and its
// data. A number is four bytes, the lowest first.
#include "driver.h"

#include <stdio.h>
#include <stdlib.h>
#include <string.h>

static buffer reply;
static size_t room;

void *dirty(size_t length)
{
    void *memory = malloc(length);
    if (memory == NULL) {
        abort();
    }
    return memset(memory, 0xa5, length);
}

uint8_t *take(buffer *request, size_t length)
{
    uint8_t *bytes = memcpy(dirty(length), request->bytes, length);
    request->bytes += length;
    request->length -= length;
    return bytes;
}

uint32_t take_number(buffer *request)
{
    uint8_t *b = take(request, 4);
    const uint32_t number = b[0] | (uint32_t)b[1] << 8 | (uint32_t)b[2] << 16 | (uint32_t)b[3] << 24;
    free(b);
    return number;
}

void put(const uint8_t *bytes, size_t length)
{
    if (reply.length + length > room) {
        room = 2 * (reply.length + length);
        reply.bytes = realloc(reply.bytes, room);
    }
    memcpy(reply.bytes + reply.length, bytes, length);
    reply.length += length;
}

void put_number(uint32_t n)
{
    put((uint8_t[]){(uint8_t)n, (uint8_t)(n >> 8), (uint8_t)(n >> 16), (uint8_t)(n >> 24)}, 4);
}

int main(void)
{
    for (uint8_t head[4]; fread(head, 4, 1, stdin) == 1;) {
        const size_t length = take_number(&(buffer){head, 4});
        uint8_t *bytes = dirty(length);
        if (fread(bytes, length, 1, stdin) != 1) {
            abort();
        }
        buffer request = {bytes, length};
        subject *answer = subjects[take_number(&request)];
        const int kind = (int)take_number(&request);

        reply.length = 0;
        put_number(0);
        answer(kind, request);
        const size_t end = reply.length;
        reply.length = 0;
        put_number((uint32_t)(end - 4));
        fwrite(reply.bytes, 1, end, stdout);
        fflush(stdout);
        free(bytes);
    }
    return 0;
}
