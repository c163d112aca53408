package stream

import "math/bits"

// A SyncWord is the number of fixed symbols before each codeword. It is more than the edits
// and substitutions of the budget can remove, so a reader need try only the starts that follow
// something like it.
type SyncWord int

// Symbol returns symbol i of a sync word.
func (SyncWord) Symbol(symbolBits, i int) uint16 {
	return uint16(mix(uint32(i+1)) >> (32 - symbolBits))
}

func (n SyncWord) word(l *Link) []byte {
	word := make([]byte, int(n)*l.span())
	for i := 0; i < int(n); i++ {
		putBigEndian(word[i*l.span():][:l.span()], uint32(n.Symbol(l.SymbolBits, i)))
	}
	return word
}

func (n SyncWord) newScanner(f *finder) scanner {
	s := &syncScanner{finder: f, sync: n.word(&f.link), changes: f.link.MaxSubstitutions * f.link.span(), scored: -1}
	s.column, s.costs = make([]int32, len(s.sync)), make([]int32, 1<<bits.Len(uint(2*f.slack+4)))
	return s
}

// A syncScanner gives each start a cost: the fewest changes that turn the sync word into a piece
// of the input that ends there (Sellers's algorithm). A frame within the budget has spent at least
// that much, so a start that costs more than the budget is none.
type syncScanner struct {
	*finder
	sync    []byte
	changes int // the substitutions of the budget, in bytes

	column []int32 // the costs of the prefixes of sync
	costs  []int32 // a ring, by position in the whole input

	exact, scored int64 // the costs are right from one to the other
}

func (s *syncScanner) search(to int) bool {
	first, last := s.starts(to)
	if first > last {
		return false
	}
	before := s.dropped + int64(first) - 1
	if before < s.exact || before > s.scored || before <= s.scored-int64(len(s.costs)) {
		s.restart(first - 1)
	}
	for start := first; start <= last; start++ {
		cost := s.cost(start)
		if cost > s.slack+s.changes {
			continue
		}
		most := s.slack
		if s.link.span() == 1 {
			// A neighbour that costs one less has an edit more to spend, with which it covers this start.
			if s.changes == 0 && min(s.cost(start-1), s.cost(start+1)) < cost {
				continue
			}
			most = min(most, s.slack+s.changes-cost+1)
		}
		if s.tryStart(start, to, 0, most) {
			return true
		}
	}
	return false
}

// restart begins far enough back for every cost within the budget to be right from a position on.
func (s *syncScanner) restart(from int) {
	s.exact, s.scored = s.dropped+int64(from), s.dropped+int64(max(from-len(s.sync)-s.slack-s.changes, 0))
	for i := range s.column {
		s.column[i] = int32(i + 1)
	}
	*s.slot(s.scored - 1), *s.slot(s.scored) = int32(len(s.sync)), int32(len(s.sync))
}

func (s *syncScanner) slot(at int64) *int32 { return &s.costs[int(at)&(len(s.costs)-1)] }

// cost returns the cost of a start, which is not far behind any that was asked for before.
func (s *syncScanner) cost(start int) int {
	substitution := int32(2)
	if s.changes > 0 {
		substitution = 1
	}
	at, column := s.dropped+int64(start), s.column[:len(s.sync)]
	for ; s.scored < at; s.scored++ {
		symbol := s.buf[s.scored-s.dropped]
		var diagonal, above int32
		for i, want := range s.sync {
			if want != symbol {
				diagonal += substitution
			}
			above = min(above+1, column[i]+1, diagonal)
			diagonal, column[i] = column[i], above
		}
		*s.slot(s.scored + 1) = above
	}
	return int(*s.slot(at))
}
