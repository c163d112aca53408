package gen

import (
	"encoding/binary"

	"github.com/dave/jennifer/jen"
)

// maxShuffledBytes is the longest codeword that gets the tables of rt.Shuffle, which
// take six bytes for each of its own.
const maxShuffledBytes = 8192

// chunkTable returns consecutive chunks in the form that rt.Deposit reads.
func chunkTable(chunks []chunk) string {
	var table []byte
	for _, c := range chunks {
		for _, mask := range []uint64{c.data, c.fixed, c.value} {
			table = binary.LittleEndian.AppendUint64(table, mask)
		}
		end := c.bit%8 + c.dataBits()
		table = append(table, byte(c.size), byte(end/8), byte(64-end))
	}
	return string(table)
}

// A piece makes one byte for rt.Shuffle: take bits of a source byte, after its first
// skip, and then the first bits of the next.
type piece struct{ source, skip, take int }

// shuffles emits the tables with which rt.Shuffle does all of scatter and gather for
// symbols of 8 bits, and returns the statements that try it.
func (e *emitter) shuffles(l bitLayout) (scatter, gather jen.Code) {
	var spread, joined []piece
	marks, bit := make([]byte, l.Len()), 0
	var padding int // the bits of the last symbol that are neither data nor fixed
	for i := range marks {
		marks[i] = l.Period[i%len(l.Period)]
		room := 8
		if marks[i] != '.' {
			room = 7
		}
		spread = append(spread, piece{bit / 8, bit % 8, 8 - bit%8})
		if skip := -bit & 7; skip < room && bit+skip < l.DataBits() {
			joined = append(joined, piece{i, skip, room - skip})
		}
		bit += room
		padding = (1<<max(bit-l.DataBits(), 0) - 1) << (8 - room)
	}

	word, outer := all("word"), jen.Id("outer").Index(jen.Id("padBytes"), jen.Id("outerLen"))
	call := func(name, table, doc string, dst, src jen.Code) *jen.Statement {
		return rt("Shuffle").Call(e.kernelTable(name, table, doc), dst, src)
	}
	scatter = jen.If(jen.List(jen.Id("_"), jen.Id("ok")).Op(":=").
		Add(call("scatterTable", shuffleTable(spread, len(joined), marks, nil), "is all of scatter, for AVX-512.", word, outer)), jen.Id("ok")).
		Block(jen.Return())
	right := jen.Id("wrong").Op("==").Lit(0)
	if padding != 0 {
		right.Op("&&").Id("word").Index(jen.Id("bodyLen").Op("-").Lit(1)).Op("&").Lit(padding).Op("==").Lit(0)
	}
	gather = jen.If(jen.List(jen.Id("wrong"), jen.Id("ok")).Op(":=").
		Add(call("gatherTable", shuffleTable(joined, len(marks), nil, marks), "is all of gather, for AVX-512.", outer, word)), jen.Id("ok")).
		Block(jen.Return(right))
	return scatter, gather
}

// shuffleTable returns pieces in the form that rt.Shuffle reads. It sets the marks of
// the bytes that it makes, and checks those of the source.
func shuffleTable(pieces []piece, sourceLen int, set, check []byte) string {
	masks := func(marks []byte, at int) (fixed, value uint64) {
		for i := at; i < min(at+64, len(marks)); i++ {
			if marks[i] != '.' {
				fixed, value = fixed|1<<(i-at), value|uint64(marks[i]-'0')<<(i-at)
			}
		}
		return fixed, value
	}
	var table []byte
	for done, start := 0, 0; done < len(pieces); {
		var entry [128]byte
		n := 0
		for ; n < 64 && done+n < len(pieces) && pieces[done+n].source-start < 63; n++ {
			p := pieces[done+n]
			entry[n], entry[64+n] = byte(p.source-start), byte(p.skip+16*(p.take-1))
		}
		setFixed, setValue := masks(set, done)
		checkFixed, checkValue := masks(check, start)
		table = append(table, entry[:]...)
		for _, mask := range []uint64{1<<min(sourceLen-start, 64) - 1, 1<<n - 1, setFixed, setValue, checkFixed, checkValue} {
			table = binary.LittleEndian.AppendUint64(table, mask)
		}
		next := start
		if done += n; done < len(pieces) {
			next = pieces[done].source
		}
		table, start = append(table, byte(next-start), byte(n)), next
	}
	return string(table)
}
