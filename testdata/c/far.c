// Runs the self-test on an ATmega2560 whose first 64 KiB of flash would be full without the codec.
#include <avr/pgmspace.h>

#include "avr.h"
#include "codec.h"

const uint8_t first[30000] PROGMEM = {1}, second[30000] PROGMEM = {2}, third[12000] PROGMEM = {3};

int main(void)
{
    report("others", pgm_read_byte_far(pgm_get_far_address(first)) + pgm_read_byte_far(pgm_get_far_address(second))
        + pgm_read_byte_far(pgm_get_far_address(third)));
    report("passed", codec_self_test());
    halt();
}
