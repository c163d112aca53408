// Runs the self-test on an ATmega328P, where an int has 16 bits.
#include "avr.h"
#include "codec.h"

int main(void)
{
    report("passed", codec_self_test());
    halt();
}
