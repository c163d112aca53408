// Sends back every packet that arrives on standard input.
#include <unistd.h>

#include "modem.h"

int main(void)
{
    static modem_packet_reader reader;
    uint8_t bytes[64], wire[MODEM_WIRE_LEN];
    const uint8_t *data;

    modem_packet_reader_init(&reader);
    for (ssize_t count; (count = read(0, bytes, sizeof bytes)) > 0;) {
        for (size_t done = 0; done < (size_t)count;) {
            done += modem_packet_reader_feed(&reader, bytes + done, (size_t)count - done);
            for (int length; (length = modem_packet_reader_poll(&reader, &data)) >= 0;) {
                if (!modem_packet_encode(wire, data, (size_t)length) || write(1, wire, sizeof wire) != sizeof wire) {
                    return 1;
                }
            }
        }
    }
    return 0;
}
