// A test copies this file into each emitted package, under that package's name.
package probe

import (
	"bytes"
	"fmt"
	"hash/crc32"
)

// Probe salvages a word with both its ends known, and then from a piece of a stream. It takes
// only the frame that was sent, and lists the offers and the results.
func Probe(sent, word, input []byte, first, likely, last int) (log string) {
	accept := func(frame []byte) bool {
		log += fmt.Sprintf("%08x ", crc32.ChecksumIEEE(frame))
		return bytes.Equal(frame, sent)
	}
	size := (symbolBits + 7) / 8
	received, frame := make([]Symbol, len(word)/size), make([]byte, len(sent))
	for i, b := range word {
		received[i/size] = Symbol(uint(received[i/size])<<8 | uint(b))
	}
	err := new(Salvager).Salvage(new(Message), received, func(msg *Message) bool {
		clear(frame)
		for bit := 0; bit < 8*len(frame); bit++ {
			frame[bit/8] |= byte(msg[bit/symbolBits]>>(symbolBits-1-bit%symbolBits)&1) << (7 - bit%8)
		}
		return accept(frame)
	})
	log += fmt.Sprint(err == nil, " ")
	start, end, edits, ok := new(frameSalvager).SalvageFrame(frame, input, first, likely, last, true, accept)
	return log + fmt.Sprint(start, end, edits, ok)
}
