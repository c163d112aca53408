// Runs the self-test on a bare Cortex-M, and ends the emulator with status 0 if it passes.
#include "codec.h"

extern char stack_top[];

// Makes the semihosting call SYS_EXIT.
static void finish(bool passed)
{
    register uint32_t call __asm__("r0") = 0x18;
    register uint32_t reason __asm__("r1") = passed ? 0x20026 : 0x20023;
    __asm__ volatile("bkpt 0xab" : : "r"(call), "r"(reason));
}

static void reset(void)
{
    finish(codec_self_test());
}

static void fault(void)
{
    finish(false);
}

__attribute__((section(".vectors"), used)) static const struct {
    char *stack;
    void (*handlers[3])(void);
} vectors = {stack_top, {reset, fault, fault}};
