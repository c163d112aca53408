package consensus

import "math/bits"

const (
	// A read that shares so many bases with a strand, at about the same place, is taken for a read of it.
	pieceLen = 20
	// The edits before a piece move it by at most so much, in nearly every read.
	pieceDrift = 3
)

// An Index tells the reads of the strands that are known. It holds a fingerprint of each of their pieces.
type Index struct{ slots []uint32 }

// NewIndex returns an index with room for so many strands of a length.
func NewIndex(strands, length int) *Index {
	return &Index{make([]uint32, strands*(length/pieceLen)*3/2+1)}
}

// scatter is the last step of SplitMix64 (Steele, Lea and Flood).
func scatter(x uint64) uint64 {
	x = (x ^ x>>30) * 0xbf58476d1ce4e5b9
	x = (x ^ x>>27) * 0x94d049bb133111eb
	return x ^ x>>31
}

// find returns the slot that holds the fingerprint of a piece, or else the free one that would.
func (x *Index) find(piece []byte) (slot *uint32, fingerprint uint32) {
	var packed uint64
	for _, base := range piece[:pieceLen] {
		packed = packed<<2 | uint64(base)
	}
	hash := scatter(packed + 1)
	at, _ := bits.Mul64(hash, uint64(len(x.slots)))
	for fingerprint = uint32(hash) | 1; x.slots[at] != 0 && x.slots[at] != fingerprint; {
		at = (at + 1) % uint64(len(x.slots))
	}
	return &x.slots[at], fingerprint
}

// Add takes a strand.
func (x *Index) Add(strand []byte) {
	for ; len(strand) >= pieceLen; strand = strand[pieceLen:] {
		slot, fingerprint := x.find(strand)
		*slot = fingerprint
	}
}

// Knows reports whether a read, which starts where its strand does, is of a strand in the index.
func (x *Index) Knows(read []byte) bool {
	for try := range 2*pieceDrift + 1 {
		drift := (try + 1) / 2 * (1 - try%2*2) // 0, −1, 1, −2 and so on
		for at := (drift + pieceLen) % pieceLen; at+pieceLen <= len(read); at += pieceLen {
			if slot, _ := x.find(read[at:]); *slot != 0 {
				return true
			}
		}
	}
	return false
}
