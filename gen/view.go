package gen

import (
	"fmt"
	"strings"

	"github.com/insdelgen/insdelgen/gen/internal/blueprint"
)

// A view is what the templates see: a blueprint, and how Go spells its parts.
type view struct {
	*blueprint.Blueprint
	Footprint Footprint // known only to the package comment
}

// Wide reports whether a symbol takes two bytes.
func (v view) Wide() bool { return v.Alphabet > 256 }

// Symbol returns the type of a symbol.
func (v view) Symbol() string {
	if v.Wide() {
		return "uint16"
	}
	return "byte"
}

// Noun returns what a reader would call a symbol.
func (v view) Noun() string {
	switch v.Alphabet {
	case 2:
		return "bit"
	case 256:
		return "byte"
	}
	return "symbol"
}

// OuterUnit returns the type of the entries of an outer word.
func (v view) OuterUnit() string {
	if v.Outer.Bytewise {
		return "byte"
	}
	return v.Symbol()
}

// Checked reports whether a Symbol has values outside the alphabet.
func (v view) Checked() bool { return v.Alphabet != 256 && v.Alphabet != 65536 }

// InAlphabet returns an expression that tells whether msg has only symbols.
func (v view) InAlphabet() string {
	if v.Alphabet == 1<<v.SymbolBits() && !v.Wide() {
		return "rt.Fits(symbolBits, msg[:])"
	}
	return "rt.InAlphabet(Alphabet, msg[:])"
}

// Rate returns the message length over the codeword length.
func (v view) Rate() string {
	r := (int64(v.MessageLen)*20000/int64(v.CodewordLen) + 1) / 2
	return fmt.Sprintf("%d.%04d", r/10000, r%10000)
}

// Body returns an expression for the body of the codeword that pointer points to.
func (v view) Body(pointer string) string {
	if v.PrefixLen == 0 {
		return pointer
	}
	return "(*body)(" + strings.TrimPrefix(pointer, "&") + "[MessageLen:])"
}
