package cgen_test

import (
	"bytes"
	"math/rand/v2"
	"os"
	"slices"
	"testing"

	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/model"
)

// fuzzSubjects returns a running driver for the short subjects, with a stream or without.
func fuzzSubjects(f *testing.F, stream bool) (*cDriver, []cSubject) {
	if !skip.Thorough() {
		skip.Aloud(f, "fuzzing the C is left to CI; set INSDELGEN_ALL_TARGETS=1")
	}
	subjects := slices.DeleteFunc(cSubjects(f, true), func(s cSubject) bool {
		return s.stream != stream || s.dir != "" || s.code.Len() > 1000
	})
	// The fuzzer's workers are processes of their own, and inherit this.
	const built = "INSDELGEN_FUZZ_DRIVER"
	if os.Getenv(built) == "" {
		f.Setenv(built, buildCDriver(f, "gcc", subjects))
	}
	return startCDriver(f, os.Getenv(built)), subjects
}

// FuzzCDecoder makes the edits of a script in a codeword. Each takes four bytes: two for its
// place, its kind and its symbol.
func FuzzCDecoder(f *testing.F) {
	d, subjects := fuzzSubjects(f, false)
	for i := range subjects {
		f.Add(uint8(i), []byte("a message"), []byte{0, 9, 0, 0, 0, 20, 1, 1, 0, 3, 2, 1})
	}
	f.Fuzz(func(t *testing.T, pick uint8, pattern, script []byte) {
		i := int(pick) % len(subjects)
		code := subjects[i].code
		msg := make([]model.Symbol, code.Request.MessageLen)
		for j := range min(len(pattern), 1) * len(msg) {
			msg[j] = model.Symbol(int(pattern[j%len(pattern)]) % code.Request.Alphabet)
		}
		word := convert[byte](code.Encode(msg))
		d.checkEncoding(t, i, msg, code.Encode(msg))
		for script = script[:min(len(script), 64)]; len(script) >= 4 && len(word) > 0; script = script[4:] {
			switch at, symbol := (int(script[0])<<8|int(script[1]))%len(word), script[3]; script[2] % 3 {
			case 0:
				word = slices.Delete(word, at, at+1)
			case 1:
				word = slices.Insert(word, at+int(script[2]>>7), symbol)
			default:
				word[at] ^= symbol
			}
			d.checkDecoding(t, i, code, word)
		}
	})
}

// FuzzCReader sends a stream, and each byte of a script says what happens to a frame.
func FuzzCReader(f *testing.F) {
	d, subjects := fuzzSubjects(f, true)
	// A shorter trailer lets garbage pass now and then, and the two readers try other garbage.
	var links []cLink
	for i, s := range subjects {
		if l := newCLink(f, d, i, s); l.Framing.Trailer >= 6 {
			f.Add(uint8(len(links)), uint64(i), []byte{0, 1, 2, 3, 4, 5, 6, 7, 1, 1}, uint8(i))
			links = append(links, l)
		}
	}
	f.Fuzz(func(t *testing.T, pick uint8, seed uint64, script []byte, size uint8) {
		l, r := links[int(pick)%len(links)], rand.New(rand.NewPCG(seed, 0))
		script = script[:min(len(script), 24)]
		data := randomBytes(r, r.IntN(len(script)*l.Payload()+1))
		cut := r.IntN(len(data) + 1)
		frames := l.send(t, r.Uint32(), piece{data[:cut], r.IntN(2) == 0}, piece{data[cut:], false})

		var input []byte
		for i, frame := range frames {
			fate := byte(0)
			if i < len(script) {
				fate = script[i]
			}
			switch n := int(fate / 8); fate % 8 {
			case 1, 2:
				frame = l.edit(r, frames[i:i+1])
			case 3:
				frame = nil
			case 4:
				frame = slices.Concat(frame[:r.IntN(len(frame)/4+1)], frame[len(frame)-r.IntN(len(frame)/4+1):])
			case 5:
				frame = append(randomBytes(r, n), frame...)
			case 6:
				frame = slices.Concat(frame, frames[max(i-n, 0)])
			case 7:
				frame = append(bytes.Repeat([]byte{fate >> 3}, n*len(frame)/16), frame...)
			}
			input = append(input, frame...)
		}
		l.compare(t, "the stream", input, 1+int(size))
	})
}
