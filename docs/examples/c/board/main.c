// Plays the microcontroller: it sends a file to the port on its standard input and output, reads
// the stream that comes back, and checks that it is the same.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "board.h"

static board_writer writer;
static board_reader reader;

static void fail(const char *why)
{
    fprintf(stderr, "board: %s\n", why);
    exit(1);
}

static void send_frames(void)
{
    for (const uint8_t *wire; (wire = board_writer_poll(&writer)) != NULL;) {
        fwrite(wire, 1, BOARD_WIRE_LEN, stdout);
    }
}

static void send_file(FILE *file)
{
    uint8_t bytes[256];

    board_writer_init(&writer, (uint32_t)time(NULL));
    for (size_t length; (length = fread(bytes, 1, sizeof bytes, file)) > 0;) {
        for (size_t done = 0; done < length; send_frames()) {
            done += board_writer_feed(&writer, bytes + done, length - done);
        }
    }
    board_writer_close(&writer);
    send_frames();
    if (ferror(file) || fflush(stdout) != 0 || ferror(stdout)) {
        fail("the file was not sent");
    }
}

// Compares what the reader has with the file, and reports whether the stream has ended.
static bool compare(FILE *file)
{
    uint8_t want[BOARD_PAYLOAD_LEN];
    board_result result;

    for (;;) {
        switch (board_reader_poll(&reader, &result)) {
        case BOARD_NEED_INPUT:
            return false;
        case BOARD_DATA:
            if (fread(want, result.length, 1, file) != 1 || memcmp(want, result.data, result.length) != 0) {
                fail("other bytes came back");
            }
            break;
        case BOARD_END:
            return true;
        default:
            fail("the stream came back damaged");
        }
    }
}

static void receive_file(FILE *file)
{
    uint8_t bytes[64];

    board_reader_init(&reader);
    for (ssize_t length; (length = read(STDIN_FILENO, bytes, sizeof bytes)) > 0;) {
        for (size_t done = 0; done < (size_t)length;) {
            done += board_reader_feed(&reader, bytes + done, (size_t)length - done);
            if (compare(file)) {
                return;
            }
        }
    }
    board_reader_finish(&reader);
    compare(file);
}

int main(int argc, char **argv)
{
    FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;

    if (file == NULL) {
        fail("name a file to send");
    }
    if (!board_self_test()) {
        fail("the self-test fails");
    }
    send_file(file);
    rewind(file);
    receive_file(file);
    if (fgetc(file) != EOF) {
        fail("too little came back");
    }
    return fclose(file);
}
