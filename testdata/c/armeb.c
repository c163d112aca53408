// Runs the self-test as a big-endian Linux process with no library, and exits with 0 if it passes.
#include "codec.h"

#if __BYTE_ORDER__ != __ORDER_BIG_ENDIAN__
#error "this is the test of the other byte order"
#endif

void _start(void)
{
    const bool failed = !codec_self_test();
    register uint32_t status __asm__("r0") = failed;
    register uint32_t call __asm__("r7") = 1;
    __asm__ volatile("svc 0" : : "r"(status), "r"(call));
}
