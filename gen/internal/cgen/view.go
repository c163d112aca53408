package cgen

import (
	"fmt"
	"math"
	"strings"

	"github.com/insdelgen/insdelgen/gen/internal/blueprint"
	"github.com/insdelgen/insdelgen/internal/base/plural"
	"github.com/insdelgen/insdelgen/model/outer"
)

// A view is a blueprint in the words of C. The templates read it.
type view struct {
	*blueprint.Blueprint
	Header     string
	Name, NAME string // start the public names
	// Int is the type of a position. An int may have only 16 bits, and it must count the
	// bits of a word and the bytes of a reader's input.
	Int    string
	Stored string // the narrowest type that holds one

	Marked  *marked // nil unless the code is a marker code
	Framed  *framed // nil without a stream or packets
	Answers []answer
}

func newView(b *blueprint.Blueprint, head string) *view {
	v := &view{
		Blueprint: b, Header: head, Name: strings.ToLower(b.Package), NAME: strings.ToUpper(b.Package),
		Int: "int", Stored: "int16_t", Answers: answers(b),
	}
	if 8*(b.CodewordLen+b.MaxEdits+8) > math.MaxInt16 {
		v.Int, v.Stored = "long", "int32_t"
	}
	if b.Marker != nil {
		v.Marked = newMarked(b)
	}
	if b.Frames != nil {
		v.Framed = newFramed(b)
	}
	return v
}

// Budget names what the code repairs.
func (v *view) Budget() string { return plural.Changes(v.MaxEdits, v.MaxSubstitutions) }

// Summary is the first paragraph of the header.
func (v *view) Summary() string {
	terms := "An edit is one insertion or one deletion, so a changed symbol is two."
	if v.MaxSubstitutions > 0 {
		terms = "An edit is one insertion or one deletion, and a substitution is one changed symbol."
	}
	return fmt.Sprintf("Encodes a message of %s as a codeword of %d, and recovers it after any %s. %s",
		plural.Count(v.MessageLen, "symbol"), v.CodewordLen, v.Budget(), terms)
}

// Reader starts the names of the reader.
func (v *view) Reader() string {
	if v.Packets {
		return v.Name + "_packet_reader"
	}
	return v.Name + "_reader"
}

// HasCRC reports whether there is a table of 32-bit entries.
func (v *view) HasCRC() bool { return v.Framed != nil && v.Framed.Format == 3 }

// Word names what a family's encoder makes.
func (v *view) Word() string {
	if v.PrefixLen > 0 {
		return "body"
	}
	return "codeword"
}

// Len is the macro for its length.
func (v *view) Len() string { return strings.ToUpper(v.Word()) + "_LEN" }

// ToInt returns a small expression of type Int as an int.
func (v *view) ToInt(expression string) string {
	if v.Int == "int" {
		return expression
	}
	return "(int)(" + expression + ")"
}

// PowerOfTwo reports whether a symbol is a whole number of bits.
func (v *view) PowerOfTwo() bool { return v.Alphabet == 1<<v.SymbolBits() }

// Regroups reports whether anything cuts bytes into symbols.
func (v *view) Regroups() bool {
	return v.Marked != nil && v.Marked.Mixed == nil || v.Framed != nil && v.Alphabet != 256
}

// Sum is a type that holds twice the modulus of a Varshamov-Tenengolts code.
func (v *view) Sum() string {
	if 2*v.VT.Modulus() > math.MaxUint16 || v.Int != "int" {
		return "unsigned long"
	}
	return "unsigned"
}

// Front is the dimensions of the array in which the changes are counted.
func (v *view) Front() string {
	side := fmt.Sprintf("[%d]", v.MaxEdits+1)
	if v.MaxSubstitutions > 0 {
		return side + side
	}
	return side
}

// ByteSuffix ends the names of the functions of GF(256), whose plain names may be taken.
func (v *view) ByteSuffix() string {
	if v.Marked != nil && v.Marked.Span == 2 {
		return "_bytes"
	}
	return ""
}

// Powers lists the powers of x in GF(256), twice over.
func (*view) Powers() []byte { return []byte(outer.ByteTable()[:2*255]) }

// Logarithms lists the logarithms of GF(256), with zero for zero.
func (*view) Logarithms() []byte {
	table := outer.ByteTable()
	return []byte(table[len(table)-256:])
}
