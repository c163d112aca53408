package emitted

import (
	"unsafe"

	"github.com/insdelgen/insdelgen/generated/bench/boundary"
	"github.com/insdelgen/insdelgen/generated/bench/control"
	"github.com/insdelgen/insdelgen/generated/bench/matching"
	"github.com/insdelgen/insdelgen/generated/bench/page"
	"github.com/insdelgen/insdelgen/generated/bench/paired"
	"github.com/insdelgen/insdelgen/generated/bench/random"
	"github.com/insdelgen/insdelgen/generated/bench/repetition"
	"github.com/insdelgen/insdelgen/generated/dna"
	"github.com/insdelgen/insdelgen/generated/kib"
	"github.com/insdelgen/insdelgen/generated/separator"
	"github.com/insdelgen/insdelgen/generated/serial"
	"github.com/insdelgen/insdelgen/generated/single"
	"github.com/insdelgen/insdelgen/generated/typed"
)

// A codec is an emitted package, on slices.
type codec struct {
	alphabet, messageLen, edits, substitutions int
	encode                                     func(msg []byte) []byte
	decode                                     func(msg, received []byte) (int, error)
}

func newCodec[Word, Message any](alphabet, edits int, encode func(*Word, *Message), decode func(*Message, []byte) (int, error)) codec {
	view := func(msg []byte) *Message { return (*Message)(unsafe.Pointer(&msg[0])) }
	return codec{
		alphabet, int(unsafe.Sizeof(*new(Message))), edits, 0,
		func(msg []byte) []byte {
			word := new(Word)
			encode(word, view(msg))
			return unsafe.Slice((*byte)(unsafe.Pointer(word)), unsafe.Sizeof(*word))
		},
		func(msg, received []byte) (int, error) { return decode(view(msg), received) },
	}
}

var codecs = map[string]codec{
	"serial":     newCodec(serial.Alphabet, serial.MaxEdits, serial.Encode, serial.Decode),
	"kib":        newCodec(kib.Alphabet, kib.MaxEdits, kib.Encode, kib.Decode),
	"page":       newCodec(page.Alphabet, page.MaxEdits, page.Encode, page.Decode),
	"control":    newCodec(control.Alphabet, control.MaxEdits, control.Encode, control.Decode).with(control.MaxSubstitutions),
	"typed":      newCodec(typed.Alphabet, typed.MaxEdits, typed.Encode, typed.Decode).with(typed.MaxSubstitutions),
	"single":     newCodec(single.Alphabet, single.MaxEdits, single.Encode, single.Decode),
	"dna":        newCodec(dna.Alphabet, dna.MaxEdits, dna.Encode, dna.Decode),
	"separator":  newCodec(separator.Alphabet, separator.MaxEdits, separator.Encode, separator.Decode),
	"matching":   newCodec(matching.Alphabet, matching.MaxEdits, matching.Encode, matching.Decode),
	"boundary":   newCodec(boundary.Alphabet, boundary.MaxEdits, boundary.Encode, boundary.Decode),
	"random":     newCodec(random.Alphabet, random.MaxEdits, random.Encode, random.Decode),
	"paired":     newCodec(paired.Alphabet, paired.MaxEdits, paired.Encode, paired.Decode),
	"repetition": newCodec(repetition.Alphabet, repetition.MaxEdits, repetition.Encode, repetition.Decode),
}

// with returns c with a budget for substitutions.
func (c codec) with(substitutions int) codec {
	c.substitutions = substitutions
	return c
}
