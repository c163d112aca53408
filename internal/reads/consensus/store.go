// Package consensus finds the strands that best explain several noisy reads of each. It knows bases, and
// nothing of frames. Read store.go first: it keeps the reads that gave no frame. Then index.go sets aside those whose
// strand is known, cluster.go groups the others, and beam.go searches for the strand of a group.
package consensus

import (
	"encoding/binary"
	"iter"
)

const chunkBytes = 256 << 10

// A Store holds reads of up to 65,535 bases, at four to a byte. An unknown base is kept as some base.
type Store struct {
	chunks [][]byte
	bytes  int
}

// Bytes returns about the memory that the reads take.
func (s *Store) Bytes() int { return s.bytes }

// Add keeps a read.
func (s *Store) Add(read []byte) {
	size := 2 + (len(read)+3)/4
	if n := len(s.chunks); n == 0 || len(s.chunks[n-1])+size > chunkBytes {
		s.chunks = append(s.chunks, make([]byte, 0, chunkBytes))
	}
	chunk := binary.LittleEndian.AppendUint16(s.chunks[len(s.chunks)-1], uint16(len(read)))
	packed := chunk[len(chunk):][:size-2]
	for i, base := range read {
		packed[i/4] |= base & 3 << (i % 4 * 2)
	}
	s.chunks[len(s.chunks)-1], s.bytes = chunk[:len(chunk)+size-2], s.bytes+size
}

// Drain empties the store, and yields its reads in batches, in the order in which they came. The reads of a batch
// are valid until the next. Reads that are added meanwhile stay.
func (s *Store) Drain() iter.Seq[[][]byte] {
	return func(yield func([][]byte) bool) {
		chunks, bases := s.chunks, make([]byte, 4*chunkBytes)
		*s = Store{}
		var batch [][]byte
		for i, chunk := range chunks {
			chunks[i], batch = nil, batch[:0]
			for free := bases; len(chunk) > 0; {
				n := int(binary.LittleEndian.Uint16(chunk))
				for i := range n {
					free[i] = chunk[2+i/4] >> (i % 4 * 2) & 3
				}
				batch, free, chunk = append(batch, free[:n:n]), free[n:], chunk[2+(n+3)/4:]
			}
			if !yield(batch) {
				return
			}
		}
	}
}
