package tables

import (
	"encoding/binary"
	"math/bits"
)

// ChunkTable returns consecutive chunks in the form that rt.Deposit reads.
func ChunkTable(chunks []Chunk) string {
	var table []byte
	for _, c := range chunks {
		for _, mask := range []uint64{c.Data, c.Fixed, c.Value} {
			table = binary.LittleEndian.AppendUint64(table, mask)
		}
		end := c.Bit%8 + c.DataBits()
		table = append(table, byte(c.Size), byte(end/8), byte(64-end))
	}
	return string(table)
}

// maxShuffledBytes is the longest word whose Shuffles are worth their size.
const maxShuffledBytes = 8192

// Shuffles are the tables with which rt.Shuffle does all of scatter and gather. They take
// six bytes for each of the word's.
type Shuffles struct {
	Scatter, Gather string
	Padding         byte // the fixed bits of the last byte, which Gather does not check
}

// A piece makes one byte for rt.Shuffle: take bits of a source byte, after its first
// skip, and then the first bits of the next.
type piece struct{ source, skip, take int }

// Shuffles returns those tables. It returns false unless the word is short, the data are whole
// bytes, and every byte but the last has eight of their bits, or seven and a mark.
func (l Layout) Shuffles() (Shuffles, bool) {
	if len(l.Data) > maxShuffledBytes {
		return Shuffles{}, false
	}
	var spread, joined []piece
	bit, last := 0, len(l.Data)-1
	for i, data := range l.Data {
		room := bits.OnesCount8(data)
		if data != byte(0xff<<(8-room)) || data != ^l.Fixed[i] || l.Value[i] > 1 || room < 7 && i < last {
			return Shuffles{}, false
		}
		spread = append(spread, piece{bit / 8, bit % 8, 8 - bit%8})
		if skip := -bit & 7; skip < room {
			joined = append(joined, piece{i, skip, room - skip})
		}
		bit += room
	}
	if bit%8 != 0 || l.Start%8 != 0 {
		return Shuffles{}, false
	}
	return Shuffles{shuffleTable(spread, len(joined), l, Layout{}), shuffleTable(joined, len(l.Data), Layout{}, l), l.Fixed[last] &^ 1}, true
}

// shuffleTable returns pieces in the form that rt.Shuffle reads. It sets the marks of
// the bytes that it makes, and checks those of the source.
func shuffleTable(pieces []piece, sourceLen int, set, check Layout) string {
	masks := func(l Layout, at int) (fixed, value uint64) {
		for i := at; i < min(at+64, len(l.Fixed)); i++ {
			fixed, value = fixed|uint64(l.Fixed[i]&1)<<(i-at), value|uint64(l.Value[i]&1)<<(i-at)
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
