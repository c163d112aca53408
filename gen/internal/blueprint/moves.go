package blueprint

import (
	"fmt"
	"slices"

	"github.com/insdelgen/insdelgen/internal/engine/tables"
)

const (
	// maxStraightBytes is the longest packed word whose scatter and gather are
	// straight-line code. A longer one loops over a block of whole periods.
	maxStraightBytes = 256
	minBlockBytes    = 96
	// maxListedBytes is the longest for which the kernels get a table of every chunk.
	maxListedBytes = 2048
	// The compiler stops inlining into a function of more statements than this.
	maxPartCost = 220
)

// Moves are the steps of scatter and gather, which move bits between an outer word and a
// packed word: a block of whole periods over and over, and then the rest.
type Moves struct {
	tables.Layout
	Small    bool             // a 32-bit target moves a symbol at a time
	Shuffles *tables.Shuffles // nil unless kernels can do it all

	Blocks                int
	BlockBytes, BlockData int // in bytes of the packed word and of the outer word
	Block, Rest           Stretch
	Listed                bool // the table of the rest starts with the chunks of all blocks
	Alone                 bool // the rest is all, and one part, which needs no function of its own
}

// A Stretch is consecutive chunks of a word of WordLen bytes.
type Stretch struct {
	WordLen int
	Table   string // the name of that with which kernels do the Covered parts, if any
	Covered []Part
	Others  []Part
}

// A Part is the chunks that one function moves.
type Part struct {
	Name   string
	Chunks []tables.Chunk
}

// moves adds the steps for a layout.
func (b *Blueprint) moves(l tables.Layout) {
	m, size := &Moves{Layout: l}, len(l.Data)
	b.Moves = m
	if s, ok := l.Shuffles(); ok && b.Kernels {
		m.Shuffles = &s
		b.kernelTable("scatterTable", s.Scatter, "tells the kernels how to scatter.")
		b.kernelTable("gatherTable", s.Gather, "tells them how to gather.")
	}
	chunked := b.Kernels && m.Shuffles == nil
	// The last bytes are left over, to keep a block's loads in bounds.
	wordBytes, dataBytes := l.Block(minBlockBytes)
	if size > maxStraightBytes && wordBytes > 0 && min(l.Regular, size-32) >= 2*wordBytes {
		m.Blocks, m.BlockBytes, m.BlockData = min(l.Regular, size-32)/wordBytes, wordBytes, dataBytes
		m.Listed = chunked && size <= maxListedBytes
		block, covered := stretch("Block", l.Chunks(0, wordBytes, l.Start%8), wordBytes+8, chunked && !m.Listed)
		m.Block = block
		if len(covered) > 0 {
			m.Block.Table = b.chunkTable("chunkBlockTable", covered)
		}
	}
	rest, covered := stretch("Part", l.Chunks(m.Blocks*m.BlockBytes, size, l.Start+8*m.Blocks*m.BlockData), size, chunked)
	m.Rest = rest
	switch {
	case len(covered) == 0:
		m.Alone = m.Blocks == 0 && len(rest.Others) == 1
	case m.Listed:
		covered = append(slices.Repeat(l.Chunks(0, m.BlockBytes, l.Start%8), m.Blocks), covered...)
		fallthrough
	default:
		m.Rest.Table = b.chunkTable("chunkPartTable", covered)
	}
}

func (b *Blueprint) chunkTable(name string, chunks []tables.Chunk) string {
	b.kernelTable(name, tables.ChunkTable(chunks), "tells the BMI2 kernels where the data bits lie.")
	return name
}

// stretch cuts chunks into parts, and returns those that kernels can cover. They load whole chunks of
// eight bytes, so the last few are left to Go.
func stretch(name string, chunks []tables.Chunk, wordLen int, kernels bool) (s Stretch, covered []tables.Chunk) {
	whole := len(chunks)
	for whole > 0 && chunks[whole-1].At+8 > wordLen {
		whole--
	}
	if !kernels || whole < 2 {
		return Stretch{WordLen: wordLen, Others: parts(name, chunks)}, nil
	}
	return Stretch{WordLen: wordLen, Covered: parts(name, chunks[:whole]), Others: parts("End", chunks[whole:])}, chunks[:whole]
}

func parts(name string, chunks []tables.Chunk) (list []Part) {
	for len(chunks) > 0 {
		count := 0
		for cost := 0; count < len(chunks) && cost < maxPartCost; count++ {
			cost += 8 + 2*len(chunks[count].Closing())
		}
		list, chunks = append(list, Part{fmt.Sprint(name, len(list)), chunks[:count]}), chunks[count:]
	}
	return list
}
