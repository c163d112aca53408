// The request is a packet. The reply is its wire, or nothing if it is refused.
static void name(write_packet)(buffer request)
{
    const size_t length = request.length;
    uint8_t *packet = take(&request, length), *wire = dirty(NAME(WIRE_LEN));

    if (name(packet_encode)(wire, packet, length)) {
        put(wire, NAME(WIRE_LEN));
    }
    free(packet);
    free(wire);
}

// The request is the size of a feed, and then the input. The reply has, for each packet, the bytes
// that were fed before it, its length and its data. The count of dropped packets follows.
static void name(read_packets)(buffer request)
{
    name(packet_reader) *r = dirty(sizeof *r);
    const size_t size = take_number(&request);
    const uint8_t *data;
    size_t fed = 0;

    name(packet_reader_init)(r);
    while (request.length > 0) {
        const size_t length = size < request.length ? size : request.length;
        uint8_t *piece = take(&request, length);
        for (size_t done = 0; done < length;) {
            const size_t taken = name(packet_reader_feed)(r, piece + done, length - done);
            if (taken == 0) {
                abort(); // polling has made no room
            }
            done += taken;
            fed += taken;
            for (int got; (got = name(packet_reader_poll)(r, &data)) >= 0;) {
                put_number((uint32_t)fed);
                put_number((uint32_t)got);
                put(data, (size_t)got);
            }
        }
        free(piece);
    }
    put_number(name(packet_reader_dropped)(r));
    free(r);
}
