// Counts the cycles of a codec of bytes, and of its stream, on an ATmega328P.
#include <string.h>

#include "avr.h"
#include "codec.h"

#define WORDS 200
#define FRAMES 20

static volatile uint16_t overflows;
static uint32_t wrong;
static uint8_t message[CODEC_MESSAGE_LEN], word[CODEC_WIRE_LEN + CODEC_MAX_EDITS];

ISR(TIMER1_OVF_vect)
{
    overflows++;
}

static void start(void)
{
    TCNT1 = overflows = 0;
    TCCR1B = 1 << CS10;
}

static uint32_t stop(void)
{
    uint16_t high, low;
    do {
        high = overflows;
        low = TCNT1;
    } while (high != overflows);
    TCCR1B = 0;
    return (uint32_t)high << 16 | low;
}

static void draw(uint8_t *bytes, size_t length)
{
    while (length-- > 0) {
        *bytes++ = (uint8_t)rand();
    }
}

// Makes random edits in word, and returns its new length.
static size_t edit(size_t length, int edits)
{
    while (edits-- > 0) {
        const size_t at = (size_t)rand() % length;
        if (rand() % 2) {
            memmove(word + at, word + at + 1, --length - at);
        } else {
            memmove(word + at + 1, word + at, length++ - at);
            draw(word + at, 1);
        }
    }
    return length;
}

static void time_codec(void)
{
    codec_decoder work;
    uint8_t got[CODEC_MESSAGE_LEN];
    uint32_t encode = 0, clean = 0, repair = 0, worst = 0;

    for (int i = 0; i < WORDS; i++) {
        draw(message, sizeof message);
        start();
        codec_encode(word, message);
        encode += stop();
        start();
        wrong += codec_decode(&work, got, word, CODEC_CODEWORD_LEN) != 0;
        clean += stop();

        const size_t length = edit(CODEC_CODEWORD_LEN, CODEC_MAX_EDITS);
        memset(got, 0, sizeof got);
        start();
        codec_decode(&work, got, word, length);
        const uint32_t cycles = stop();
        wrong += memcmp(got, message, sizeof got) != 0;
        repair += cycles;
        worst = cycles > worst ? cycles : worst;
    }
    report("encode", encode / WORDS);
    report("clean", clean / WORDS);
    report("repair_mean", repair / WORDS);
    report("repair_worst", worst);
}

// Times a reader that is offered so many bytes at a time, with so many edits in each frame, and a
// hole in every other. It returns the writer's cycles for a frame.
static uint32_t time_stream(const char *name, size_t size, int edits, size_t hole, bool hurry)
{
    static codec_writer w;
    static codec_reader r;
    codec_result result;
    uint32_t writing = 0, reading = 0, arrived = 0;

    codec_writer_init(&w, 1);
    codec_reader_init(&r);
    codec_reader_hurry(&r, hurry);
    for (int i = 0; i < FRAMES; i++) {
        draw(message, CODEC_PAYLOAD_LEN);
        start();
        codec_writer_feed(&w, message, CODEC_PAYLOAD_LEN);
        memcpy(word, codec_writer_poll(&w), CODEC_WIRE_LEN);
        writing += stop();

        size_t length = edit(CODEC_WIRE_LEN, edits);
        if (i % 2 == 0) {
            length -= hole;
            memmove(word + length / 2, word + length / 2 + hole, length - length / 2);
        }
        start();
        for (size_t done = 0; done < length;) {
            done += codec_reader_feed(&r, word + done, length - done < size ? length - done : size);
            while (codec_reader_poll(&r, &result) != CODEC_NEED_INPUT) {
                arrived += result.length == CODEC_PAYLOAD_LEN && memcmp(result.data, message, result.length) == 0;
            }
        }
        reading += stop();
    }
    wrong += arrived != (hole > 0 ? FRAMES / 2 : FRAMES);
    report(name, reading / FRAMES);
    return writing / FRAMES;
}

int main(void)
{
    TIMSK1 = 1 << TOIE1;
    sei();
    time_codec();
    report("write", time_stream("read_clean", sizeof word, 0, 0, false));
    time_stream("read_edits", sizeof word, CODEC_MAX_EDITS, 0, false);
    time_stream("read_clean_bytewise", 1, 0, 0, false);
    time_stream("read_edits_bytewise", 1, CODEC_MAX_EDITS, 0, false);
    time_stream("read_holes", sizeof word, 0, 20, false);
    time_stream("read_holes_hurried", sizeof word, 0, 20, true);
    report("wrong", wrong);
    halt();
}
