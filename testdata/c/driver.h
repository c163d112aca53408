// The driver runs emitted codecs for the tests of package gen. They write a file that includes
// subject.h once for each codec, and lists the results in subjects.
#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

typedef struct {
    uint8_t *bytes;
    size_t length;
} buffer;

// Answers a request of the given kind, with calls to put and put_number.
typedef void subject(int kind, buffer request);

extern subject *const subjects[];

// Returns exactly so many bytes of dirt, so that a sanitizer sees any access past them.
void *dirty(size_t length);

// Removes a number from the start of a request.
uint32_t take_number(buffer *request);

// Removes so many bytes, and returns a copy from dirty.
uint8_t *take(buffer *request, size_t length);

void put(const uint8_t *bytes, size_t length);
void put_number(uint32_t number);
