package engine

import (
	"bytes"
	"sync"

	"github.com/insdelgen/insdelgen/internal/engine/tables"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/outer"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// spare is the bytes after a word that leave room to load and store eight at a time.
const spare = 16

// outerTables are those of an outer code whose word is bytes: over GF(65536), two for an element.
type outerTables struct {
	*outer.Code
	span, dataLen, parityLen int

	field, matrix, helper, folds, narrow string
	divide                               func() func(parity, data []byte) // made only where there is no kernel
}

func newOuterTables(c *outer.Code) *outerTables {
	span := model.CeilDiv(c.SymbolBits(), 8)
	t := &outerTables{Code: c, span: span, dataLen: (c.Pad() + c.DataLen) * span, parityLen: c.ParityLen() * span}
	t.divide = sync.OnceValue(t.portableParity)
	switch {
	case c.IsOverBytes():
		t.field = outer.ByteTable()
		t.matrix, t.helper = tables.Product(c)
		t.folds = tables.Folds(c)
	case span == 2:
		t.field = tables.Tower()
		if c.Roots <= tables.MaxPairRoots {
			t.matrix, t.narrow = tables.PairMatrix(c), tables.NarrowPairTable(c)
		}
	default:
		t.field = outer.FieldTable(c.Field)
	}
	return t
}

// ComputeParity stores the parity of the data with which word starts.
func (t *outerTables) ComputeParity(parity, word []byte) {
	parity, data := parity[:t.parityLen], word[:t.dataLen]
	switch {
	case t.helper != "" && rt.FoldedProduct(t.matrix, t.helper, t.folds, t.Columns, parity, data):
	case t.span == 2 && t.matrix != "" && rt.PairParity(t.matrix, t.Roots, t.Columns, parity, data):
	case t.narrow != "" && rt.NarrowPairParity(t.narrow, t.Roots, t.Columns, parity, data):
	default:
		t.divide()(parity, data)
	}
}

// portableParity returns ComputeParity without the kernels.
func (t *outerTables) portableParity() func(parity, data []byte) {
	r, ok := tables.NewRegister(t.Code)
	if !ok {
		field, generator := outer.FieldTable(t.Field), t.GeneratorTable()
		return func(parity, data []byte) {
			rt.Divide(field, t.Field.Size()-1, generator, t.Columns, t.span, parity, data)
		}
	}
	return dividerOf(r, t.span)
}

// An outerWord is a word of an outer code, and the workspace of its repair.
type outerWord struct {
	*outerTables
	word, parity, scratch []byte
	work                  []uint16
}

func (t *outerTables) newWord() outerWord {
	return outerWord{
		t, make([]byte, t.dataLen+t.parityLen+spare), make([]byte, t.parityLen),
		make([]byte, 3*t.Roots+2*t.parityLen), make([]uint16, max(t.parityLen, 6*(t.Roots+1))),
	}
}

// whole returns the word without its spare bytes.
func (o *outerWord) whole() []byte { return o.word[:o.dataLen+o.parityLen] }

// addParity completes the word.
func (o *outerWord) addParity() { o.ComputeParity(o.word[o.dataLen:], o.word) }

// isCodeword reports whether the word has the parity of its data.
func (o *outerWord) isCodeword() bool {
	o.ComputeParity(o.parity, o.word)
	return bytes.Equal(o.parity, o.whole()[o.dataLen:])
}

// repair repairs the word, given the rows that are in doubt.
func (o *outerWord) repair(erased []uint16) bool {
	o.ComputeParity(o.parity, o.word)
	code := rt.ReedSolomon{Field: o.field, Helper: o.helper, Roots: o.Roots, Columns: o.Columns}
	switch {
	case o.IsOverBytes():
		return rt.RepairBytes(code, o.whole(), o.parity, erased, o.work, o.scratch)
	case o.span == 2:
		return rt.RepairPairs(code, o.whole(), o.parity, erased, o.work)
	}
	return rt.Repair(o.BCH(o.field), o.whole(), o.parity, erased, o.work)
}
