package blueprint

import (
	"fmt"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/boundary"
	"github.com/insdelgen/insdelgen/model/outer"
	"github.com/insdelgen/insdelgen/model/paired"
	"github.com/insdelgen/insdelgen/model/random"
	"github.com/insdelgen/insdelgen/model/separator"
)

const (
	// A separator's scatter and gather are straight-line code up to these sizes.
	maxStraightSlots   = 256
	maxStraightSymbols = 4096
	// slotsPerTurn is how far their loops are unrolled beyond.
	slotsPerTurn = 4
	// slowTrials is the number of round trips in the test of a slow decoder.
	slowTrials = 20
)

// A Separator is a separator code, and the steps that move its slots.
type Separator struct {
	*separator.Code
	StraightLine    bool
	Looped, PerTurn int // the slots that a loop moves, in all and in one turn
}

// pattern adds what the aligner knows of a layout.
func (b *Blueprint) pattern(p model.Pattern, doc string) {
	b.table("layoutFixed", p.Fixed, "has a bit for each position, low bit first, that is set if "+doc+".")
	b.table("layoutValue", p.Value, "has the bit that the aligner expects at each such position.")
}

// symbolField adds the table of the alphabet's field, unless that holds the roots.
func (b *Blueprint) symbolField() {
	b.size("fieldOrder", b.Alphabet-1, "non-zero symbols")
	b.SymbolField = "rootField"
	if b.Outer == nil || b.Outer.Extension > 1 {
		b.SymbolField = "symbolField"
		b.table("symbolField", outer.FieldTable(b.Field()), fmt.Sprintf("holds the powers and logarithms of GF(%d).", b.Alphabet))
	}
}

func (b *Blueprint) separator(c *separator.Code) {
	b.outer(c.Outer, false)
	b.Separator = &Separator{Code: c, StraightLine: len(c.Slots) <= maxStraightSlots && c.Len() <= maxStraightSymbols}
	if !b.Separator.StraightLine {
		b.Separator.Looped, b.Separator.PerTurn = len(c.Slots)/slotsPerTurn*slotsPerTurn, slotsPerTurn
	}
	b.size("slots", len(c.Slots), "")
	if c.Matching {
		b.Trials = slowTrials
	} else {
		b.pattern(c.Pattern, "it is always zero")
	}
	b.table("runTable", outer.Table(c.Runs), "holds the number of zeros before each slot.")
}

func (b *Blueprint) boundary(c *boundary.Code) {
	b.bitwise(c.Outer)
	b.size("rowBytes", c.Outer.RowBits()/8, "")
	b.size("group", c.Group, "bits between two stuffed zeros")
	b.size("syncBits", c.SyncBits, "")
	b.table("syncTable", outer.Table(c.Sync), "is the synchronization string.")
}

func (b *Blueprint) paired(c *paired.Code) {
	b.outer(c.Outer, false)
	b.symbolField()
}

func (b *Blueprint) random(c *random.Code) {
	b.Enumerates, b.Trials = c.Enumerates(), slowTrials
	b.symbolField()
	b.size("checks", c.Len()-c.MessageLen, "")
	b.table("parityMatrix", c.ParityTable(), "is the generator matrix without the identity, row by row.")
}

func (b *Blueprint) repetition() {
	b.Copies = b.MaxEdits + 1
	b.size("symbolCopies", b.Copies, "of each symbol")
}
