// Defines name(subject) for the codec whose names the macros name and NAME make. With STREAM it
// also answers the requests of subject_stream.h, and with PACKETS those of subject_packets.h.
#include <stdlib.h>

#ifdef STREAM
#include "subject_stream.h"
#endif
#ifdef PACKETS
#include "subject_packets.h"
#endif

static void name(subject)(int kind, buffer request)
{
    const size_t length = request.length;

    if (kind == 't') {
        put_number(name(self_test)());
    } else if (kind == 'e') {
        uint8_t *message = take(&request, length), *codeword = dirty(NAME(CODEWORD_LEN));
        name(encode)(codeword, message);
        put(codeword, NAME(CODEWORD_LEN));
        free(message);
        free(codeword);
    } else if (kind == 'd') {
        uint8_t *received = take(&request, length), *message = dirty(NAME(MESSAGE_LEN));
        name(decoder) *work = dirty(sizeof *work);
        put_number((uint32_t)name(decode)(work, message, received, length));
        put(message, NAME(MESSAGE_LEN));
        free(received);
        free(message);
        free(work);
    }
#ifdef STREAM
    if (kind == 's') {
        put_number(sizeof(name(reader)));
    } else if (kind == 'w') {
        name(write_all)(request);
    } else if (kind == 'r') {
        name(read_all)(request);
    }
#endif
#ifdef PACKETS
    if (kind == 's') {
        put_number(sizeof(name(packet_reader)));
    } else if (kind == 'p') {
        name(write_packet)(request);
    } else if (kind == 'q') {
        name(read_packets)(request);
    }
#endif
}

#undef name
#undef NAME
#undef STREAM
#undef PACKETS
