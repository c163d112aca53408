// Package blueprint works out all that is emitted for a code: its sizes, its tables, the
// steps of its layout, and each choice between two ways. A back end only reads the result.
// Read blueprint.go first.
package blueprint

import (
	"fmt"
	"slices"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/boundary"
	"github.com/insdelgen/insdelgen/model/marker"
	"github.com/insdelgen/insdelgen/model/paired"
	"github.com/insdelgen/insdelgen/model/random"
	"github.com/insdelgen/insdelgen/model/repetition"
	"github.com/insdelgen/insdelgen/model/separator"
	"github.com/insdelgen/insdelgen/model/vt"
)

// minKernelMessage is the fewest bytes of message that get the kernels unasked. Below it they
// would be most of the package.
const minKernelMessage = 256

// Options are what the user asks of the output.
type Options struct {
	Package                 string
	Import, Stream, Salvage bool
	Asm, NoAsm              bool
}

// A Blueprint describes the output for one code. Lengths count symbols.
type Blueprint struct {
	Options
	model.Params // MaxEdits and MaxSubstitutions are the budget
	Code         *model.Code

	Family     string
	Kind       model.Kind
	Systematic bool
	Caveat     string // a warning for the package comment

	CodewordLen int
	PrefixLen   int // of the copy of the message before the body
	BodyLen     int
	Band        int // the most edits that an aligner makes
	Slack       int // how far the length of a word that decodes may be from CodewordLen
	Payload     int // bytes in a frame, if there are frames

	Kernels      bool     // the amd64 kernels come with it
	Codec        string   // names the template of the codec
	Parts        []string // name the templates of further files
	Checks       bool     // the codec knows an undamaged word without encoding it again
	NativePacked bool     // and has encodePacked and checkPacked, which need not unpack

	Sizes   []Size
	Tables  []Table
	Vectors []Vector
	Trials  int // round trips in the emitted test

	Packets  bool    // take the place of a stream
	Frames   *Frames // of either; nil if there is neither
	Salvager *Salvager

	// The parts that only some families have.
	Outer       *Outer
	Moves       *Moves
	Marker      *Marker
	Separator   *Separator
	VT          *VT
	SymbolField string // the name of the alphabet's table
	Enumerates  bool   // a random code's decoder tries every message
	Copies      int    // of each symbol in a repetition code
}

// A Size is a named number. A back end leaves out those that it does not use.
type Size struct {
	Name  string
	Value int
	Doc   string
}

// A Table is a named string of bytes. A back end leaves out those that it does not use.
type Table struct {
	Name, Data string
	Doc        string // a sentence, without the name that starts it
	Kernel     bool   // only the kernels read it
}

// New returns the blueprint of a code.
func New(code *model.Code, opts Options) (*Blueprint, error) {
	p := code.Request.Params
	b := &Blueprint{
		Options: opts, Params: p, Code: code,
		Family: code.Family.Name, Kind: code.Family.Kind(), Systematic: code.Request.Systematic || code.Family.Systematic,
		CodewordLen: code.Len(), PrefixLen: code.Prefix(), BodyLen: code.Scheme.Len(), Band: p.MaxEdits, Slack: p.Slack(),
		Kernels: !opts.NoAsm && (opts.Asm || p.MessageLen*p.SymbolBits() >= 8*minKernelMessage),
		Codec:   code.Family.Name, Vectors: vectors(code), Trials: min(max(400_000/code.Len(), 4), 1000),
	}
	b.Packets = code.Request.Framing.Packets
	b.Stream = b.Stream && !b.Packets
	switch scheme := code.Scheme.(type) {
	case *marker.Code:
		b.marker(scheme)
	case *vt.Code:
		b.vt(scheme)
	case *separator.Code:
		b.separator(scheme)
	case *boundary.Code:
		b.boundary(scheme)
	case *random.Code:
		b.random(scheme)
	case *paired.Code:
		b.paired(scheme)
	case repetition.Code:
		b.repetition()
	default:
		return nil, fmt.Errorf("family %s has no blueprint", b.Family)
	}
	b.Sizes = slices.Insert(b.Sizes, 0,
		Size{"symbolBits", p.SymbolBits(), ""},
		Size{"bodyLen", b.BodyLen, ""},
		Size{"alignerBand", b.Band, "the most edits that the aligner makes"},
		Size{"lengthSlack", b.Slack, "how far a received length may be from CodewordLen"})
	if p.Packed() {
		b.Parts = append(b.Parts, "packed")
	}
	if opts.Salvage {
		b.salvage()
	}
	if b.Stream || b.Packets {
		if err := b.frames(); err != nil {
			return nil, err
		}
	}
	return b, nil
}

// Table returns the data of a table, or nothing if there is none of that name.
func (b *Blueprint) Table(name string) string {
	for _, t := range b.Tables {
		if t.Name == name {
			return t.Data
		}
	}
	return ""
}

func (b *Blueprint) size(name string, value int, doc string) {
	b.Sizes = append(b.Sizes, Size{name, value, doc})
}

func (b *Blueprint) table(name, data, doc string) {
	b.Tables = append(b.Tables, Table{name, data, doc, false})
}

func (b *Blueprint) kernelTable(name, data, doc string) {
	b.Tables = append(b.Tables, Table{name, data, doc, true})
}
