package engine

import (
	"sync"

	"github.com/insdelgen/insdelgen/internal/tables"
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

	field, matrix, helper, folds string
	divide                       func() func(parity, data []byte) // made only where there is no kernel
}

func newOuterTables(c *outer.Code) *outerTables {
	span := model.CeilDiv(c.SymbolBits(), 8)
	t := &outerTables{Code: c, span: span, dataLen: (c.Pad() + c.DataLen) * span, parityLen: c.ParityLen() * span}
	t.divide = sync.OnceValue(t.newDivider)
	switch {
	case c.IsOverBytes():
		t.field = outer.ByteTable()
		t.matrix, t.helper = tables.Product(c)
		t.folds = tables.Folds(c)
	case span == 2:
		if t.field = tables.Tower(); c.Roots <= tables.MaxPairRoots {
			t.matrix = tables.PairMatrix(c)
		}
	default:
		t.field = outer.FieldTable(c.Field)
	}
	return t
}

// computeParity stores the parity of the data with which word starts.
func (t *outerTables) computeParity(parity, word []byte) {
	parity, data := parity[:t.parityLen], word[:t.dataLen]
	switch {
	case t.helper != "" && rt.FoldedProduct(t.matrix, t.helper, t.folds, t.Columns, parity, data):
	case t.span == 2 && t.matrix != "" && rt.PairParity(t.matrix, t.Roots, t.Columns, parity, data):
	default:
		t.divide()(parity, data)
	}
}

// newDivider returns computeParity without the kernels.
func (t *outerTables) newDivider() func(parity, data []byte) {
	r, ok := tables.NewRegister(t.Code)
	if !ok {
		field, generator := outer.FieldTable(t.Field), t.GeneratorTable()
		return func(parity, data []byte) {
			rt.Divide(field, t.Field.Size()-1, generator, t.Columns, t.span, parity, data)
		}
	}
	d := divider{r, r.Table(), t.span, t.Columns * t.span}
	return func(parity, data []byte) {
		for first := 0; first < d.rowLen; first += d.span {
			var space [tables.MaxRegisterWords]uint64
			if r.Words == 2 && d.span == 1 {
				space[0], space[1] = d.divideShort(data[first:])
			} else {
				d.divide(space[:r.Words], data[first:])
			}
			rt.StoreRemainder(8*r.LaneBytes, d.span, d.rowLen, parity[first:], space[:r.Words]...)
		}
	}
}

// A divider runs a shift register over one column.
type divider struct {
	tables.Register
	table        string
	span, rowLen int
}

func (d *divider) divide(words []uint64, column []byte) {
	stride, last := d.Stride(), len(words)-1
	for at := 0; at < len(column); at += d.rowLen {
		feedback := int(column[at])
		if d.span == 2 {
			feedback = feedback<<8 | int(column[at+1])
		}
		feedback ^= int(words[0] & 0xffff)
		top := words[0] >> (8 * d.LaneBytes)
		copy(words, words[1:])
		words[last] = top
		for _, p := range d.Planes {
			entry, step := d.table[d.Offset(0, p)+feedback>>p.Shift&(1<<p.Bits-1)*stride:], d.Offset(1, p)-d.Offset(0, p)
			for i := range words {
				words[i] ^= rt.TableWord(entry[i*step:])
			}
		}
	}
}

// divideShort is divide for bytes and two words, the commonest case, in machine registers.
func (d *divider) divideShort(column []byte) (first, second uint64) {
	low, high := d.table, d.table[d.Offset(1, d.Planes[0]):]
	for at := 0; at < len(column); at += d.rowLen {
		entry := 8 * int(byte(first)^column[at])
		first, second = second^rt.TableWord(low[entry:]), first>>8^rt.TableWord(high[entry:])
	}
	return first, second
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
func (o *outerWord) addParity() { o.computeParity(o.word[o.dataLen:], o.word) }

// repair repairs the word, given the rows that are in doubt.
func (o *outerWord) repair(erased []uint16) bool {
	o.computeParity(o.parity, o.word)
	code := rt.ReedSolomon{Field: o.field, Helper: o.helper, Roots: o.Roots, Columns: o.Columns}
	switch {
	case o.IsOverBytes():
		return rt.RepairBytes(code, o.whole(), o.parity, erased, o.work, o.scratch)
	case o.span == 2:
		return rt.RepairPairs(code, o.whole(), o.parity, erased, o.work)
	}
	return rt.Repair(o.BCH(o.field), o.whole(), o.parity, erased, o.work)
}
