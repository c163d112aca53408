package gen

import (
	"fmt"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/outer"
)

// workspacePlaceholder stands in the package comment until the size is known.
const workspacePlaceholder = "WORKSPACE"

// A view is what the templates see.
type view struct {
	Options
	model.Params
	Family             string
	CodewordLen        int
	Linear, Systematic bool
	Prefix             bool // a copy of the message stands before the body
	Proof              string
	Footprint          Footprint
	Vectors            []vector

	// Set by a family's emitter.
	Outer        *outer.Code
	OuterUnit    string // the type of the entries of an outer word
	ByteField    bool   // the outer code is Reed-Solomon over GF(256)
	Small        bool   // and is so short that a 32-bit target uses the loops of rt
	SymbolField  string // the name of the alphabet's table
	PadBytes     int    // whole bytes of zeros before the message bits
	HeadSymbols  int    // symbols of the message that share a byte with zeros
	NativePacked bool   // the packed functions need not unpack
	ChecksItself bool   // the family knows an undamaged word without encoding it again
	StraightLine bool
	Matching     bool
	Enumerates   bool
}

// A vector is a known answer of the reference encoder.
type vector struct {
	Seed uint32
	Hash uint64
	Tail []model.Symbol
}

func newView(code *model.Code, opts Options) *view {
	v := &view{
		Options: opts, Params: code.Request.Params, Family: code.Family.Name, CodewordLen: code.Len(),
		Linear: code.Family.Linear, Systematic: code.Request.Systematic || code.Family.Systematic,
		Prefix: code.Prefix() > 0, Proof: code.Proof,
	}
	// The emitted test draws the same messages.
	for _, seed := range []uint32{1, 0x9e3779b9, 0xdeadbeef} {
		msg, state := make([]model.Symbol, v.MessageLen), seed
		for i := range msg {
			state = state*1664525 + 1013904223
			msg[i] = model.Symbol(uint64(state) * uint64(v.Alphabet) >> 32)
		}
		word, hash := code.Encode(msg), uint64(0xcbf29ce484222325)
		for _, s := range word {
			hash = (hash ^ uint64(s)) * 0x100000001b3
		}
		v.Vectors = append(v.Vectors, vector{seed, hash, word[max(len(word)-12, 0):]})
	}
	return v
}

// Wide reports whether a symbol takes two bytes.
func (v *view) Wide() bool { return v.Alphabet > 256 }

// Symbol returns the type of a symbol.
func (v *view) Symbol() string {
	if v.Wide() {
		return "uint16"
	}
	return "byte"
}

// Checked reports whether that type has values outside the alphabet.
func (v *view) Checked() bool { return v.Alphabet != 256 && v.Alphabet != 65536 }

// InAlphabet returns an expression that tells whether msg has only symbols.
func (v *view) InAlphabet() string {
	if v.Alphabet == 1<<v.SymbolBits() && !v.Wide() {
		return "rt.Fits(symbolBits, msg[:])"
	}
	return "rt.InAlphabet(Alphabet, msg[:])"
}

// Rate returns the message length over the codeword length.
func (v *view) Rate() string {
	r := (int64(v.MessageLen)*20000/int64(v.CodewordLen) + 1) / 2
	return fmt.Sprintf("%d.%04d", r/10000, r%10000)
}

// Workspace returns a placeholder for the size of a Decoder.
func (v *view) Workspace() string { return workspacePlaceholder }

// Trials returns the number of round trips in the emitted test.
func (v *view) Trials() int {
	if v.Family == "random" || v.Matching {
		return 20
	}
	return min(max(400_000/v.CodewordLen, 4), 1000)
}

// Body returns an expression for the body of the codeword that pointer points to.
func (v *view) Body(pointer string) string {
	if !v.Prefix {
		return pointer
	}
	if pointer[0] == '&' {
		pointer = pointer[1:]
	}
	return "(*body)(" + pointer + "[MessageLen:])"
}
