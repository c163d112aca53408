package model

import (
	"cmp"
	"fmt"
	"math/bits"

	"github.com/insdelgen/insdelgen/gf"
)

// Limits on a request and its code. Go moves a variable of more than 128 KiB to
// the heap, and an emitted Encode may hold the message and its parity in one.
const (
	MaxMessageBits   = 8 * 100 << 10 // 100 KiB
	MaxEdits         = 128
	MaxSubstitutions = 128
	MaxCodewordLen   = 1 << 22
)

// Values of Request.Family and Request.Decoder that name no single family.
const (
	Auto        = "auto"
	FewestEdits = "fewest-edits"
	Matching    = "matching"
)

// Values of Request.Runs.
const (
	RandomRuns    = "random"     // Section 6
	SmallBiasRuns = "small-bias" // Section 7
)

// Params are the sizes that a code is made for.
type Params struct {
	Alphabet         int
	MessageLen       int
	MaxEdits         int // insertions and deletions
	MaxSubstitutions int // changed symbols, besides those
}

// A Request is what a user asks for. Equal requests give equal codes.
type Request struct {
	Params
	Choices
	Framing Framing // in canonical form
}

// Choices are the parts of a request that steer the search.
type Choices struct {
	Family     string `json:"family"`
	Decoder    string `json:"decoder"`
	Linear     bool   `json:"linear"`
	Systematic bool   `json:"systematic"`
	Seeded     bool   `json:"seeded,omitempty"`
	Seed       uint64 `json:"seed,omitempty,string"`
	Nonlinear  bool   `json:"nonlinear,omitempty"` // Auto may take a nonlinear family
	Runs       string `json:"runs,omitempty"`      // the separator's runs must come from this source
	// Codeword, unless zero, is the length for which MessageLen was chosen.
	Codeword int `json:"codeword,omitempty"`
	// Layout, unless empty, is a marker layout to certify in place of a search, such as 15+0011:9x8. It needs format 3.
	Layout string `json:"layout,omitempty"`
}

// SymbolBits returns the number of bits that hold a symbol.
func (p Params) SymbolBits() int { return bits.Len(uint(p.Alphabet - 1)) }

// Slack returns how far the length of a word that decodes may be from a codeword's.
func (p Params) Slack() int { return p.MaxEdits }

// covers reports whether a code for p is also one for q.
func (p Params) covers(q Params) bool {
	return p.Alphabet == q.Alphabet && p.MessageLen == q.MessageLen && p.MaxEdits >= q.MaxEdits &&
		p.MaxSubstitutions >= q.MaxSubstitutions
}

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
		return fmt.Errorf("--message %d: must be 1 to %d symbols of this alphabet; try --message %d",
			p.MessageLen, most, min(max(p.MessageLen, 1), most))
	}
	if p.MaxEdits < 1 || p.MaxEdits > MaxEdits {
		return fmt.Errorf("--edits %d: must be 1 to %d; try --edits %d", p.MaxEdits, MaxEdits, min(max(p.MaxEdits, 1), MaxEdits))
	}
	if s := p.MaxSubstitutions; s < 0 || s > MaxSubstitutions {
		return fmt.Errorf("--substitutions %d: must be 0 to %d; try --substitutions %d", s,
			MaxSubstitutions, min(max(s, 0), MaxSubstitutions))
	}
	return nil
}

// WithDefaults returns r as the command would make it. An Alphabet of 0 means bytes, an empty Family
// Auto and an empty Decoder FewestEdits. MessageLen may be 0 if Codeword is to decide it.
func (r Request) WithDefaults() Request {
	r.Alphabet, r.Family, r.Decoder = cmp.Or(r.Alphabet, 256), cmp.Or(r.Family, Auto), cmp.Or(r.Decoder, FewestEdits)
	r.Framing.Redraw = r.Framing.Redraw || r.Framing.Limits != Limits{}
	r.Framing, r.Seeded = r.Framing.Canonical(), r.Seeded || r.Seed != 0
	if r.Codeword != 0 && r.MessageLen == 0 && r.Alphabet > 1 {
		r.MessageLen = r.Framing.MessageLen(r.Alphabet, 1)
	}
	return r
}

// LeastFormat returns the earliest format of a lock that has the request's layout and framing.
func (r Request) LeastFormat() int {
	if f := r.Framing; f.Redraw || f.Sync || f.Packets || r.Layout != "" {
		return 3
	}
	return 1
}

// Flags returns the request as canonical flags, without those at their default.
func (r Request) Flags() string {
	r = r.WithDefaults()
	flags := fmt.Sprintf("--message %d --edits %d", r.MessageLen, r.MaxEdits)
	if r.Codeword != 0 {
		flags = fmt.Sprintf("--codeword %d --edits %d", r.Codeword, r.MaxEdits)
	}
	if r.MaxSubstitutions != 0 {
		flags += fmt.Sprintf(" --substitutions %d", r.MaxSubstitutions)
	}
	if r.Alphabet != 256 {
		flags += fmt.Sprintf(" --alphabet %d", r.Alphabet)
	}
	if r.Family != Auto {
		flags += " --family " + r.Family
	}
	if r.Decoder != FewestEdits {
		flags += " --decoder " + r.Decoder
	}
	if r.Runs != "" {
		flags += " --runs " + r.Runs
	}
	if r.Layout != "" {
		flags += " --layout " + r.Layout
	}
	if r.Nonlinear {
		flags += " --nonlinear"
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
	return flags + r.Framing.flags()
}

// CeilDiv returns a/b rounded up, for a ≥ 0 and b > 0.
func CeilDiv(a, b int) int { return (a + b - 1) / b }
