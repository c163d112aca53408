// Gives the sequencer of a codec frames without its finder. Each step on standard input is a letter:
// f with a header of six bytes and a body, p for a pause, z for the end of the input, and a full stop
// for the end of a script. Each event goes out as four bytes, and the end of a script as four zeros.
#include <stdio.h>
#include <string.h>

#include "codec.c"

static codec_sequencer s;
static uint8_t body[CODEC_BODY_BYTES];

static void drain(int step)
{
    codec_result result = {NULL, 0, 0};

    for (codec_event event; (event = codec_next_event(&s, body, &result)) != CODEC_NEED_INPUT;) {
        putchar((int)event);
        putchar(step);
        putchar(event == CODEC_DATA ? result.data[0] : (int)result.lost);
        putchar(event == CODEC_DATA ? result.data[1] : 0);
    }
}

static void arrive(uint32_t at)
{
    codec_header *h = &s.found.header;
    uint8_t bytes[6];

    if (fread(bytes, sizeof bytes, 1, stdin) != 1 || fread(body, sizeof body, 1, stdin) != 1) {
        return;
    }
    h->tag = bytes[0];
    h->position = bytes[1];
    h->later = bytes[2] != 0;
    h->kind = bytes[3];
#ifdef CODEC_SPARE
    h->spare = bytes[4];
    h->size = bytes[5];
#endif
    s.found.at = at;
    codec_digest_of(s.found.digest, body, CODEC_BODY_BYTES);
    codec_offer(&s, body, false, false);
}

int main(void)
{
    int step = 0;
    uint32_t at = 0;

    for (int letter; (letter = getchar()) != EOF;) {
        if (step == 0) {
            memset(&s, 0xa5, sizeof s);
            codec_start_sequencer(&s);
            at = 0;
        }
        if (letter == 'f') {
            arrive(at);
            at += CODEC_STRIDE;
        } else if (letter != 'p') {
            codec_end_input(&s, at);
        }
        drain(step++);
        if (letter == '.') {
            fwrite("\0\0\0", 4, 1, stdout);
            step = 0;
        }
    }
    return 0;
}
