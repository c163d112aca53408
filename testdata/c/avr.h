// What a program needs to report from a simulated ATmega328P.
#include <avr/interrupt.h>
#include <avr/io.h>
#include <avr/sleep.h>
#include <stdint.h>
#include <stdlib.h>

static void print(const char *text)
{
    UCSR0B = 1 << TXEN0;
    for (; *text != 0; text++) {
        loop_until_bit_is_set(UCSR0A, UDRE0);
        UDR0 = (uint8_t)*text;
    }
}

static void report(const char *name, uint32_t value)
{
    char digits[11];
    print(name);
    print("=");
    print(ultoa(value, digits, 10));
    print("\n");
}

// The simulator ends when the processor sleeps with no way to wake.
static void halt(void)
{
    cli();
    sleep_mode();
}
