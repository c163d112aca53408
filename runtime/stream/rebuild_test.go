package stream

import (
	"bytes"
	"testing"
)

// plainProducts stands in for the kernel of package rt, which imports this one.
func plainProducts(dst []byte, sources [][]byte, factors []byte) {
	rows := len(factors) / len(sources)
	for i, factor := range factors {
		for k, b := range sources[i/rows] {
			for rest := factor; rest != 0; rest, b = rest>>1, b<<1^b>>7*0x1d {
				dst[i%rows*len(sources[0])+k] ^= rest & 1 * b
			}
		}
	}
}

// Tags and positions come round again, so two groups of one stream may have the same header.
func TestSparesOfAnEarlierGroupAreNotUsed(t *testing.T) {
	f, products := Framing{Trailer: 4, Group: 2, Spare: 2}, Products(plainProducts)
	store, w := products.newRebuilder(f, 3), newWindow(f.Group, 3)
	for i, data := range [][][]byte{{[]byte("one"), []byte("two")}, {[]byte("six"), []byte("ten")}} {
		first, spares := int64(i)<<(f.IDBits()+f.PositionBits()), make([]byte, f.Spare*3)
		NewErasure(products, f.Spare).Add(spares, 0, data)
		w.reset(first)
		for j := 0; j < f.Spare && !w.has(first); j++ {
			h := f.Header(7, first+1, Full)
			h.Later, h.Spare, h.Size = false, j+1, f.Group
			store.take(&w, &opened{header: h, body: spares[3*j:][:3]}, first+1)
		}
		for k, want := range data {
			if number := first + int64(k); !w.has(number) || !bytes.Equal(w.slot(number).body, want) {
				t.Errorf("frame %d is rebuilt as %q, want %q", number, w.slot(number).body, want)
			}
		}
	}
}
