// Runs a reader on an ATmega328P against a link that does not wait: bytes fall due by the clock, and
// those that find a buffer of 64 full are lost, as in Arduino's Serial. Every other frame has a hole.
#include <avr/pgmspace.h>
#include <string.h>

#include "avr.h"
#include "codec.h"
#include "link.h" // wire, CYCLES_PER_BYTE

#define BUFFER 64

static volatile uint16_t due;

ISR(TIMER1_COMPA_vect)
{
    due += due < sizeof wire;
}

#ifdef CODEC_MAX_PACKET
static codec_packet_reader r;

static void take(const uint8_t *bytes, size_t length, uint32_t *arrived)
{
    const uint8_t *data;
    for (size_t done = 0; done < length;) {
        done += codec_packet_reader_feed(&r, bytes + done, length - done);
        while (codec_packet_reader_poll(&r, &data) >= 0) {
            ++*arrived;
        }
    }
}
#define init codec_packet_reader_init
#else
static codec_reader r;

static void take(const uint8_t *bytes, size_t length, uint32_t *arrived)
{
    codec_result result;
    for (size_t done = 0; done < length;) {
        done += codec_reader_feed(&r, bytes + done, length - done);
        for (codec_event event; (event = codec_reader_poll(&r, &result)) != CODEC_NEED_INPUT;) {
            *arrived += event == CODEC_DATA;
        }
    }
}
#define init codec_reader_init
#endif

int main(void)
{
    uint8_t bytes[BUFFER];
    uint32_t arrived = 0, backlog = 0;

    init(&r);
    OCR1A = CYCLES_PER_BYTE - 1;
    TIMSK1 = 1 << OCIE1A;
    TCCR1B = 1 << WGM12 | 1 << CS10;
    for (uint16_t next = 0; next < sizeof wire;) {
        cli();
        const uint16_t waiting = due - next, length = waiting < BUFFER ? waiting : BUFFER;
        sei();
        backlog = waiting > backlog ? waiting : backlog;
        memcpy_P(bytes, wire + next, length);
        next += waiting;
        take(bytes, length, &arrived);
    }
    report("arrived", arrived);
    report("backlog", backlog);
    halt();
}
