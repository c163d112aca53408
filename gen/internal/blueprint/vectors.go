package blueprint

import "github.com/insdelgen/insdelgen/model"

// A Vector is a known answer of the reference encoder. An emitted test draws the message
// again from the seed.
type Vector struct {
	Seed              uint32
	Message, Codeword []model.Symbol
	Hash              uint64         // FNV-1a of the codeword's symbols
	Tail              []model.Symbol // its last symbols
}

func vectors(code *model.Code) (list []Vector) {
	for _, seed := range []uint32{1, 0x9e3779b9, 0xdeadbeef} {
		msg, state := make([]model.Symbol, code.Request.MessageLen), seed
		for i := range msg {
			state = state*1664525 + 1013904223
			msg[i] = model.Symbol(uint64(state) * uint64(code.Request.Alphabet) >> 32)
		}
		word, hash := code.Encode(msg), uint64(0xcbf29ce484222325)
		for _, s := range word {
			hash = (hash ^ uint64(s)) * 0x100000001b3
		}
		list = append(list, Vector{seed, msg, word, hash, word[max(len(word)-12, 0):]})
	}
	return list
}
