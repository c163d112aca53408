package stream

// A Sync says what stands before each codeword, and so how a reader looks for one.
type Sync interface {
	word(l *Link) []byte
	newScanner(f *finder) scanner
}

// A scanner chooses the cuts to try.
type scanner interface {
	// search reports whether one of the untried cuts that end by to passes. One does if a frame
	// that is wanted lies there within the budget.
	search(to int) bool
}

// NoSync sends codewords back to back. A reader that has lost its place tries every start.
type NoSync struct{}

func (NoSync) word(*Link) []byte { return nil }

func (NoSync) newScanner(f *finder) scanner { return sweeper{f} }

type sweeper struct{ *finder }

func (s sweeper) search(to int) bool {
	// A frame with few edits decodes from a cut of the full length, which is a small
	// part of the work.
	return s.sweep(to, 0, 0) || s.sweep(to, s.link.span(), s.slack)
}

// sweep tries the cuts whose lengths are off by least to most, outwards from the places where
// frames would start if nothing were lost.
func (s sweeper) sweep(to, least, most int) bool {
	first, last := s.starts(to)
	half := s.stride / 2
	grid := first - ((first+half-s.expected)%s.stride+s.stride)%s.stride + half
	for away, open := 0, first <= last; open; away++ {
		open = false
		for place := grid; place-half <= last; place += s.stride {
			from, upTo := max(place-half, first), min(place-half+s.stride-1, last)
			centre := min(max(place, from), upTo)
			for _, start := range [2]int{centre - away, centre + away + 1} {
				if start < from || start > upTo {
					continue
				}
				open = true
				if s.tryStart(start, to, least, most) {
					return true
				}
			}
		}
	}
	return false
}
