package tables

import (
	"math"
	"math/bits"

	"github.com/insdelgen/insdelgen/model/outer"
)

const (
	// shuffledBlock is the least that a block of Shuffles has, so that few lanes stay empty.
	shuffledBlock = 96
	// maxShuffledBytes is the most that a stretch may describe, since its table takes about 17 bytes for each.
	maxShuffledBytes = 1024
)

// Shuffles are the tables with which rt.ShuffleBlocks does all of scatter and gather.
type Shuffles struct {
	Scatter, Gather string
	Padding         byte // the fixed bits of the last byte, which Gather need not check
}

// Shuffles returns those tables: for the blocks with which the word starts, and for the rest. It returns
// false unless the data are whole bytes that fill a vector, and every byte but the last has eight of
// their bits, or seven and a mark.
func (l Layout) Shuffles() (s Shuffles, ok bool) {
	dataBits, last := 0, len(l.Data)-1
	for i, data := range l.Data {
		room := bits.OnesCount8(data)
		if data != byte(0xff<<(8-room)) || data != ^l.Fixed[i] || l.Value[i] > 1 || room == 0 || room < 7 && i < last {
			return Shuffles{}, false
		}
		dataBits += room
	}
	if dataBits%8 != 0 || l.Start%8 != 0 || dataBits < 8*vectorLen {
		return Shuffles{}, false
	}
	// The rest keeps the last byte, and enough data for a vector.
	size, _ := l.Block(shuffledBlock)
	count := 0
	if size > 0 {
		count = max(min(l.Regular, len(l.Data)-2*vectorLen), 0) / size
	}
	if size > maxShuffledBytes || len(l.Data)-count*size > maxShuffledBytes || count > math.MaxUint16 {
		return Shuffles{}, false
	}
	if count > 0 {
		s.add(l.slice(0, size), count)
	}
	s.add(l.slice(count*size, len(l.Data)), 1)
	s.Padding = l.Fixed[last] &^ 1
	return s, true
}

func (l Layout) slice(from, to int) Layout {
	return Layout{Data: l.Data[from:to], Fixed: l.Fixed[from:to], Value: l.Value[from:to]}
}

// A move makes one block of dst from one of src. One of them is the word, and the other has an empty layout.
type move struct {
	pieces   []piece
	srcLen   int
	dst, src Layout
}

// A piece makes one byte: take bits of a source byte, after its first skip, and then the first bits of the next.
type piece struct{ source, skip, take int }

// add appends a stretch of count blocks.
func (s *Shuffles) add(block Layout, count int) {
	scatter, gather, bit := move{dst: block}, move{src: block}, 0
	for i, data := range block.Data {
		room := bits.OnesCount8(data)
		scatter.pieces = append(scatter.pieces, piece{bit / 8, bit % 8, 8 - bit%8})
		if skip := -bit & 7; skip < room {
			gather.pieces = append(gather.pieces, piece{i, skip, room - skip})
		}
		bit += room
	}
	scatter.srcLen, gather.srcLen = len(gather.pieces), len(scatter.pieces)
	s.Scatter += scatter.stretch(count)
	s.Gather += gather.stretch(count)
}

func (m move) gathers() bool { return m.src.Data != nil }

func (m move) stretch(count int) string {
	wide, narrow, direction := m.wideEntries(), m.narrowEntries(), 0
	if m.gathers() {
		direction = 1
	}
	return outer.Table([]int{count, len(m.pieces), m.srcLen, direction, len(wide), len(narrow)}) + string(wide) + string(narrow)
}
