// Each function is the whole of a program whose size is measured, with all the memory it needs.
#include "codec.h"

static uint8_t message[CODEC_MESSAGE_LEN], word[CODEC_CODEWORD_LEN + CODEC_MAX_EDITS];

void encoder(void)
{
    codec_encode(word, message);
}

int codec(size_t length)
{
    static codec_decoder work;
    codec_encode(word, message);
    return codec_decode(&work, message, word, length);
}

#ifdef CODEC_MAX_PACKET
bool packet_writer(const uint8_t *data, size_t length)
{
    static uint8_t wire[CODEC_WIRE_LEN];
    return codec_packet_encode(wire, data, length);
}

int packets(const uint8_t *bytes, size_t length, const uint8_t **data)
{
    static codec_packet_reader r;
    packet_writer(bytes, length);
    codec_packet_reader_init(&r);
    codec_packet_reader_feed(&r, bytes, length);
    return codec_packet_reader_poll(&r, data);
}
#elif defined(CODEC_WIRE_LEN)
const uint8_t *writer(const uint8_t *data, size_t length)
{
    static codec_writer w;
    codec_writer_init(&w, 1);
    codec_writer_feed(&w, data, length);
    codec_writer_flush(&w);
    codec_writer_close(&w);
    return codec_writer_poll(&w);
}

codec_event reader(const uint8_t *bytes, size_t length, codec_result *result)
{
    static codec_reader r;
    codec_reader_init(&r);
    codec_reader_feed(&r, bytes, length);
    codec_reader_finish(&r);
    return codec_reader_poll(&r, result);
}
#endif
