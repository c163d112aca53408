// Plays the microcontroller: it sends a file to the port on its standard input and output, reads
// the stream that comes back, and checks that it is the same.
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <time.h>
#include <unistd.h>

#include "device.h"

static device_writer writer;
static device_reader reader;

static void fail(const char *why)
{
    fprintf(stderr, "device: %s\n", why);
    exit(1);
}

static void send_frames(void)
{
    for (const uint8_t *wire; (wire = device_writer_poll(&writer)) != NULL;) {
        fwrite(wire, 1, DEVICE_WIRE_LEN, stdout);
    }
}

static void send_file(FILE *file)
{
    uint8_t bytes[256];

    device_writer_init(&writer, (uint32_t)time(NULL));
    for (size_t length; (length = fread(bytes, 1, sizeof bytes, file)) > 0;) {
        for (size_t done = 0; done < length; send_frames()) {
            done += device_writer_feed(&writer, bytes + done, length - done);
        }
    }
    device_writer_close(&writer);
    send_frames();
    if (ferror(file) || fflush(stdout) != 0 || ferror(stdout)) {
        fail("the file was not sent");
    }
}

// Compares what the reader has with the file, and reports whether the stream has ended.
static bool compare(FILE *file)
{
    uint8_t want[DEVICE_PAYLOAD_LEN];
    device_result result;

    for (;;) {
        switch (device_reader_poll(&reader, &result)) {
        case DEVICE_NEED_INPUT:
            return false;
        case DEVICE_DATA:
            if (fread(want, result.length, 1, file) != 1 || memcmp(want, result.data, result.length) != 0) {
                fail("other bytes came back");
            }
            break;
        case DEVICE_END:
            return true;
        default:
            fail("the stream came back damaged");
        }
    }
}

static void receive_file(FILE *file)
{
    uint8_t bytes[64];

    device_reader_init(&reader);
    for (ssize_t length; (length = read(STDIN_FILENO, bytes, sizeof bytes)) > 0;) {
        for (size_t done = 0; done < (size_t)length;) {
            done += device_reader_feed(&reader, bytes + done, (size_t)length - done);
            if (compare(file)) {
                return;
            }
        }
    }
    device_reader_finish(&reader);
    compare(file);
}

int main(int argc, char **argv)
{
    FILE *file = argc == 2 ? fopen(argv[1], "rb") : NULL;

    if (file == NULL) {
        fail("name a file to send");
    }
    if (!device_self_test()) {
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
