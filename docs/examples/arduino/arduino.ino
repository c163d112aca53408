// Sends a reading once a second, and sends back every packet that arrives.
// Put radio.h and radio.c beside this file, with --c-out.
#include "radio.h"

static radio_packet_reader reader;

static void send(const uint8_t *data, size_t length)
{
    uint8_t wire[RADIO_WIRE_LEN];
    if (radio_packet_encode(wire, data, length)) {
        Serial.write(wire, sizeof wire);
    }
}

static void receive()
{
    uint8_t bytes[32];
    const size_t count = Serial.readBytes(bytes, min(Serial.available(), (int)sizeof bytes));
    for (size_t done = 0; done < count;) {
        done += radio_packet_reader_feed(&reader, bytes + done, count - done);
        const uint8_t *data;
        for (int length; (length = radio_packet_reader_poll(&reader, &data)) >= 0;) {
            send(data, length);
        }
    }
}

void setup()
{
    Serial.begin(38400);
    radio_packet_reader_init(&reader);
}

void loop()
{
    static unsigned long sent;
    if (millis() - sent >= 1000) {
        sent = millis();
        const int reading = analogRead(A0);
        const uint8_t packet[] = {'r', highByte(reading), lowByte(reading)};
        send(packet, sizeof packet);
    }
    receive();
}
