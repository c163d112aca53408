package model

import (
	"fmt"
	"math/bits"

	"github.com/insdelgen/insdelgen/gf"
)

// Limits on a request and its code. Go moves a variable of more than 128 KiB to
// the heap, and an emitted Encode may hold the message and its parity in one.
const (
	MaxMessageBits = 8 * 100 << 10 // 100 KiB
	MaxEdits       = 128
	MaxCodewordLen = 1 << 22
)

// Values of Request.Family and Request.Decoder that name no single family.
const (
	Auto        = "auto"
	FewestEdits = "fewest-edits"
	Matching    = "matching"
)

// Params are the sizes that a code is made for.
type Params struct {
	Alphabet   int
	MessageLen int
	MaxEdits   int
}

// A Request is what a user asks for. Equal requests give equal codes.
type Request struct {
	Params
	Choices
}

// Choices are the parts of a request that steer the search.
type Choices struct {
	Family     string `json:"family"`
	Decoder    string `json:"decoder"`
	Linear     bool   `json:"linear"`
	Systematic bool   `json:"systematic"`
	Seeded     bool   `json:"seeded,omitempty"`
	Seed       uint64 `json:"seed,omitempty,string"`
}

// SymbolBits returns the number of bits that hold a symbol.
func (p Params) SymbolBits() int { return bits.Len(uint(p.Alphabet - 1)) }

// Packed reports whether several symbols fill a byte exactly.
func (p Params) Packed() bool { return p.Alphabet == 2 || p.Alphabet == 4 || p.Alphabet == 16 }

// Field returns the field of the alphabet. It panics if p fails Check.
func (p Params) Field() *gf.Field {
	f, err := gf.New(p.Alphabet)
	if err != nil {
		panic(err)
	}
	return f
}

// CheckAlphabet returns an error, with a size that works, unless q is supported.
func CheckAlphabet(q int) error {
	if gf.Supported(q) {
		return nil
	}
	next := min(max(q, 2), gf.MaxSize)
	for !gf.Supported(next) {
		next++
	}
	return fmt.Errorf("--alphabet %d: must be a prime power up to 256 or a power of two up to %d; try --alphabet %d", q, gf.MaxSize, next)
}

// Check returns an error that names the flag at fault if p is past the limits.
func (p Params) Check() error {
	if err := CheckAlphabet(p.Alphabet); err != nil {
		return err
	}
	if most := MaxMessageBits / p.SymbolBits(); p.MessageLen < 1 || p.MessageLen > most {
		return fmt.Errorf("--message %d: must be 1 to %d symbols of this alphabet; try --message %d", p.MessageLen, most, min(max(p.MessageLen, 1), most))
	}
	if p.MaxEdits < 1 || p.MaxEdits > MaxEdits {
		return fmt.Errorf("--edits %d: must be 1 to %d; try --edits %d", p.MaxEdits, MaxEdits, min(max(p.MaxEdits, 1), MaxEdits))
	}
	return nil
}

// Flags returns the request as canonical flags, without those at their default.
func (r Request) Flags() string {
	flags := fmt.Sprintf("--message %d --edits %d", r.MessageLen, r.MaxEdits)
	if r.Alphabet != 256 {
		flags += fmt.Sprintf(" --alphabet %d", r.Alphabet)
	}
	if r.Family != Auto {
		flags += " --family " + r.Family
	}
	if r.Decoder != FewestEdits {
		flags += " --decoder " + r.Decoder
	}
	if r.Linear {
		flags += " --linear"
	}
	if r.Systematic {
		flags += " --systematic"
	}
	if r.Seeded {
		flags += fmt.Sprintf(" --seed %d", r.Seed)
	}
	return flags
}
