package consensus

import (
	"math/bits"
	"slices"

	"github.com/insdelgen/insdelgen/internal/base/parallel"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// The short pieces of a read fall into classes by their hash, and the least of each class is a key. Two reads of a
// strand at a nanopore's rates share about a fifth of their keys, so they nearly always share one of 32.
const (
	classes       = 32
	classesAtOnce = 8 // their keys are held together
)

// Cluster returns the groups of reads that seem to be of one strand, in the order of their first reads.
// So many bases at each end are common to all strands.
func Cluster(reads [][]byte, common int) (groups [][][]byte) {
	// Among more reads, a piece must be longer to be rare.
	length := 11 + bits.Len(uint(len(reads)>>15))/2
	sets := newSets(len(reads))
	for first := 0; first < classes; first += classesAtOnce {
		keys := parallel.Map(len(reads), func(i int) [classesAtOnce]uint32 {
			return keysOf(reads[i][common:len(reads[i])-common], length, first)
		})
		for class := range classesAtOnce {
			pairs := sets.candidates(keys, class)
			for i, near := range parallel.Map(len(pairs), func(i int) bool {
				return alike(reads[pairs[i][0]], reads[pairs[i][1]])
			}) {
				if near {
					sets.join(pairs[i][0], pairs[i][1])
				}
			}
		}
	}
	members := make([][][]byte, len(reads))
	for i, read := range reads {
		root := sets.root(uint32(i))
		members[root] = append(members[root], read)
	}
	return slices.DeleteFunc(members, func(group [][]byte) bool { return len(group) == 0 })
}

// keysOf returns the keys of the classes from first on. A class without a piece has 0.
func keysOf(read []byte, length, first int) (keys [classesAtOnce]uint32) {
	var piece uint64
	for i, base := range read {
		piece = piece<<2&(1<<(2*length)-1) | uint64(base)
		hash := scatter(piece + 1)
		if class := uint(int(hash%classes) - first); i+1 >= length && class < classesAtOnce {
			keys[class] = min(keys[class]-1, uint32(hash>>33)) + 1
		}
	}
	return keys
}

// alike reports whether two reads are near. Strangers are about 0.7 of their length apart, in insertions and deletions.
func alike(a, b []byte) bool {
	const mostBand = 400
	var front [2*mostBand + 3]int32
	band := min(2*len(a)/5, mostBand)
	_, near := rt.Distance(band, a, b, front[:2*band+3])
	return near
}

// sets are disjoint sets of reads. Each entry leads towards the first read of its set.
type sets []uint32

func newSets(n int) sets {
	s := make(sets, n)
	for i := range s {
		s[i] = uint32(i)
	}
	return s
}

func (s sets) root(i uint32) uint32 {
	for ; s[i] != i; i = s[i] {
		s[i] = s[s[i]]
	}
	return i
}

func (s sets) join(a, b uint32) {
	a, b = s.root(a), s.root(b)
	s[max(a, b)] = min(a, b)
}

// candidates pairs each read with the next that has its key in a class, unless they are in one set already.
func (s sets) candidates(keys [][classesAtOnce]uint32, class int) (pairs [][2]uint32) {
	sorted := make([]uint64, len(keys))
	for i := range keys {
		sorted[i] = uint64(keys[i][class])<<32 | uint64(i)
	}
	slices.Sort(sorted)
	for i := 1; i < len(sorted); i++ {
		a, b := sorted[i-1], sorted[i]
		if a>>32 == b>>32 && a>>32 != 0 && s.root(uint32(a)) != s.root(uint32(b)) {
			pairs = append(pairs, [2]uint32{uint32(a), uint32(b)})
		}
	}
	return pairs
}
