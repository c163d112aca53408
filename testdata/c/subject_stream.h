// The request is an identity, and then pieces: each a length, its bytes, and whether to flush. The
// reply is what the writer sends for them, once it is closed.
static void name(write_all)(buffer request)
{
    name(writer) *w = dirty(sizeof *w);
    const uint8_t *wire;

    name(writer_init)(w, take_number(&request));
    while (request.length > 0) {
        const size_t length = take_number(&request);
        uint8_t *piece = take(&request, length);
        // Polling only when nothing else helps leaves flushing and closing to wait their turn.
        for (size_t done = 0; (done += name(writer_feed)(w, piece + done, length - done)) < length;) {
            if ((wire = name(writer_poll)(w)) != NULL) {
                put(wire, NAME(WIRE_LEN));
            }
        }
        if (take_number(&request)) {
            name(writer_flush)(w);
        }
        free(piece);
    }
    name(writer_close)(w);
    while ((wire = name(writer_poll)(w)) != NULL) {
        put(wire, NAME(WIRE_LEN));
    }
    free(w);
}

// Puts each event, the bytes that were fed before it, its length or its count, and its data.
static void name(drain)(name(reader) *r, size_t fed)
{
    name(result) result;

    for (name(event) event; (event = name(reader_poll)(r, &result)) != NAME(NEED_INPUT);) {
        put_number(event);
        put_number((uint32_t)fed);
        put_number(event == NAME(LOST) ? result.lost : (uint32_t)result.length);
        if (event == NAME(DATA)) {
            put(result.data, result.length);
        }
    }
}

// The request is the size of a feed, whether to hurry, and then the input. The reply is the events.
static void name(read_all)(buffer request)
{
    name(reader) *r = dirty(sizeof *r);
    const size_t size = take_number(&request);
    size_t fed = 0;

    name(reader_init)(r);
    name(reader_hurry)(r, take_number(&request) != 0);
    while (request.length > 0) {
        const size_t length = size < request.length ? size : request.length;
        uint8_t *piece = take(&request, length);
        for (size_t done = 0; done < length;) {
            const size_t taken = name(reader_feed)(r, piece + done, length - done);
            if (taken == 0) {
                abort(); // polling has made no room
            }
            done += taken;
            name(drain)(r, fed += taken);
        }
        free(piece);
    }
    name(reader_finish)(r);
    name(drain)(r, fed + 1);
    free(r);
}
