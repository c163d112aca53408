package rt_test

import (
	"bytes"
	"math/rand/v2"
	"testing"

	"github.com/insdelgen/insdelgen/gf"
	"github.com/insdelgen/insdelgen/internal/engine/tables"
	"github.com/insdelgen/insdelgen/model/outer"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// A byteCode is a Reed-Solomon code on words of bytes, encoded by plain polynomial division.
type byteCode struct {
	*outer.Code
	rowLen, dataLen int
}

func newByteCode(t *testing.T, alphabet, roots, dataRows, columns int) byteCode {
	c, err := outer.New(outer.Spec{Alphabet: alphabet, Extension: 1, Roots: roots, Columns: columns}, dataRows*columns)
	if err != nil {
		t.Fatal(err)
	}
	return byteCode{c, c.RowBits() / 8, dataRows * c.RowBits() / 8}
}

// encode returns the codeword that starts as word does.
func (c byteCode) encode(word []byte) []byte {
	data, codeword := make([]gf.Elem, c.DataLen), make([]byte, c.Rows()*c.rowLen)
	rt.SplitBits(c.SymbolBits(), data, word)
	rt.JoinBits(c.SymbolBits(), codeword, c.Encode(data))
	return codeword
}

func noise(r *rand.Rand, b []byte) []byte {
	for i := range b {
		b[i] = byte(r.Uint32())
	}
	return b
}

// attack damages codewords up to the bound, which must be repaired, and past it, where success must still give a codeword.
func (c byteCode) attack(t *testing.T, r *rand.Rand, room func(int) []byte,
	repair func(word, parity []byte, erased []uint16) bool) {
	sent := c.encode(noise(r, make([]byte, c.dataLen)))
	for trial := range 8 {
		word, rows := append(room(len(sent))[:0], sent...), r.Perm(c.Rows())
		if trial%4 == 1 { // the parity rows, which the decoders treat apart
			rows = r.Perm(min(c.Roots+2, c.Rows()))
		}
		erased := make([]uint16, r.IntN(c.Roots+1))
		wrong := (c.Roots - len(erased)) / 2
		wrong = [...]int{wrong, wrong, r.IntN(wrong + 1), wrong + 1}[trial%4]
		for i, row := range rows[:min(len(erased)+wrong, len(rows))] {
			if i < len(erased) {
				erased[i] = uint16(row)
			}
			from := r.IntN(c.rowLen) * r.IntN(2)
			noise(r, word[len(word)-(row+1)*c.rowLen:][from:from+1+r.IntN(c.rowLen-from)])
		}
		ok := repair(word, c.encode(word)[c.dataLen:], erased)
		if 2*wrong+len(erased) <= c.Roots && (!ok || !bytes.Equal(word, sent)) || ok && !bytes.Equal(word, c.encode(word)) {
			t.Fatalf("%v, with %d rows erased and %d wrong: the repair is wrong, and reports %v", c.Code, len(erased), wrong, ok)
		}
	}
}

func TestRepairOverBytes(t *testing.T) {
	field := outer.ByteTable()
	rt.WithEachUnit(t, func(t *testing.T, room func(int) []byte) {
		r := rand.New(rand.NewPCG(7, 7))
		for trial := range 150 {
			roots, columns := 1+r.IntN(1+r.IntN(80)), 1+trial%2*r.IntN(15)
			c := newByteCode(t, 256, roots, [...]int{1 + r.IntN(20), 1 + r.IntN(60), 255 - roots}[trial%3], columns)
			_, helper := tables.Product(c.Code)
			c.attack(t, r, room, func(word, parity []byte, erased []uint16) bool {
				code := rt.ReedSolomon{Field: field, Helper: helper, Roots: roots, Columns: columns}
				return rt.RepairBytes(code, word, parity, erased, make([]uint16, len(parity)),
					noise(r, room(3*roots+2*len(parity))))
			})
			if columns == 1 && roots > 1 {
				c.attack(t, r, room, func(word, _ []byte, erased []uint16) bool {
					return rt.RepairSmall(field, roots, word, erased, noise(r, room(3*roots+3)))
				})
			}
		}
	})
}

// Packages that the first release emitted call these, with workspaces of exactly these sizes.
func TestReleasedForms(t *testing.T) {
	r, room := rand.New(rand.NewPCG(3, 3)), func(n int) []byte { return make([]byte, n) }
	for _, roots := range []int{2, 10, 254} {
		c := newByteCode(t, 256, roots, min(64, 255-roots), 1)
		field, table, work := outer.FieldTable(c.Field), outer.ByteTable(), make([]uint16, 5*(roots+1))
		c.attack(t, r, room, func(word, parity []byte, erased []uint16) bool {
			return rt.Correct(field, 255, 256, 0, roots, 1, 1, word, parity, erased, work)
		})
		c.attack(t, r, room, func(word, parity []byte, erased []uint16) bool {
			return rt.CorrectBytes(field, table, roots, 1, word, parity, erased, work, make([]uint16, roots), room(5*roots))
		})
		c.attack(t, r, room, func(word, _ []byte, erased []uint16) bool {
			return rt.SmallCorrect(field, roots, word, erased, room(3*roots+3))
		})
		generator, data, old, current := room(roots), noise(r, room(c.dataLen)), room(roots), room(roots)
		rt.JoinBits(8, generator, c.Generator()[1:])
		rt.SmallParity(field, string(generator), old, data)
		rt.DivideBytes(table, string(generator), current, data)
		if !bytes.Equal(old, c.encode(data)[c.dataLen:]) || !bytes.Equal(current, old) {
			t.Errorf("%v: the parity is wrong", c.Code)
		}
	}
}

func TestProduct(t *testing.T) {
	rt.WithEachUnit(t, func(t *testing.T, room func(int) []byte) {
		r := rand.New(rand.NewPCG(5, 5))
		for trial := range 300 {
			c := newByteCode(t, 256, 1+r.IntN(1+r.IntN(214)), 1+r.IntN(40), 1+trial%30)
			matrix, helper := tables.Product(c.Code)
			data, parity := noise(r, room(c.dataLen)), room(c.ParityLen())
			if rt.Product(matrix, helper, c.Columns, parity, data) && !bytes.Equal(parity, c.encode(data)[c.dataLen:]) {
				t.Fatalf("%v: the kernel's parity is wrong", c.Code)
			}
		}
	})
}

func TestFoldedProduct(t *testing.T) {
	rt.WithEachUnit(t, func(t *testing.T, room func(int) []byte) {
		r, folded := rand.New(rand.NewPCG(6, 6)), 0
		for trial := range 400 {
			roots := 1 + r.IntN(1+r.IntN(100))
			c := newByteCode(t, 256, roots, 255-roots-r.IntN(1+r.IntN(255-roots)), 1+trial%17)
			matrix, helper := tables.Product(c.Code)
			data, parity, folds := noise(r, room(c.dataLen)), room(c.ParityLen()), tables.Folds(c.Code)
			if rt.FoldedProduct(matrix, helper, folds, c.Columns, parity, data) &&
				!bytes.Equal(parity, c.encode(data)[c.dataLen:]) {
				t.Fatalf("%v: the kernel's parity is wrong", c.Code)
			}
			folded += min(len(folds), 1)
		}
		if folded < 200 {
			t.Errorf("only %d codes were folded", folded)
		}
	})
}

func TestPairs(t *testing.T) {
	field := tables.Tower()
	rt.WithEachUnit(t, func(t *testing.T, room func(int) []byte) {
		r := rand.New(rand.NewPCG(8, 8))
		for trial, roots := range []int{1, 2, 3, 4, 7, 16, 31, 32, 33, 61, 64, 65, 128, 129, 192, 270} {
			for _, dataRows := range []int{1 + r.IntN(127), 128 * (1 + trial%3), 200 + r.IntN(12000/roots), 4090 + 4*trial} {
				columns := 1 + r.IntN(2)*r.IntN(3)
				c := newByteCode(t, 65536, roots, dataRows, columns)
				c.attack(t, r, room, func(word, parity []byte, erased []uint16) bool {
					work := make([]uint16, 6*(roots+1))
					rt.SplitBits(16, work, noise(r, room(2*len(work))))
					return rt.RepairPairs(rt.ReedSolomon{Field: field, Roots: roots, Columns: columns},
						word, parity, erased, work)
				})
				if roots > tables.MaxPairRoots {
					continue
				}
				data, parity := noise(r, room(c.dataLen)), room(roots*c.rowLen)
				table, narrow := tables.NarrowPairTable(c.Code), room(len(parity))
				if table != "" && rt.NarrowPairParity(table, roots, columns, narrow, data) &&
					!bytes.Equal(narrow, c.encode(data)[c.dataLen:]) {
					t.Fatalf("%v: the parity by AVX2 is wrong", c.Code)
				}
				if rt.PairParity(tables.PairMatrix(c.Code), roots, columns, parity, data) &&
					!bytes.Equal(parity, c.encode(data)[c.dataLen:]) {
					t.Fatalf("%v: the kernel's parity is wrong", c.Code)
				}
			}
		}
	})
}

func TestAddProducts(t *testing.T) {
	f, _ := gf.New(256)
	rt.WithEachUnit(t, func(t *testing.T, room func(int) []byte) {
		r := rand.New(rand.NewPCG(9, 9))
		for size := range 600 {
			rows, count := 1+r.IntN(9), 1+r.IntN(5)
			if size%50 == 7 {
				rows, count = [...]int{2, 60, 257}[size%3], 40
			}
			sources, factors := make([][]byte, count), noise(r, make([]byte, rows*count))
			for s := range sources {
				sources[s] = noise(r, make([]byte, size))
			}
			sources[count-1], factors = noise(r, room(size)), append(room(len(factors))[:0], factors...)
			got := make([]byte, rows*size)
			if len(got) < 1<<16 {
				got = room(len(got))
			}
			want := bytes.Clone(noise(r, got))
			for i, factor := range factors {
				for j, b := range sources[i/rows] {
					want[i%rows*size+j] ^= byte(f.Mul(gf.Elem(factor), gf.Elem(b)))
				}
			}
			rt.AddProducts(got, sources, factors)
			if !bytes.Equal(got, want) {
				t.Fatalf("%d rows from %d sources of %d bytes are wrong", rows, count, size)
			}
		}
	})
}
