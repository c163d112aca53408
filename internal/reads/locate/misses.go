package locate

// Misses describes the reads that gave no frame.
type Misses struct {
	Damaged int64 // they look like strands
	Short   int64 // too short to hold a codeword
	Unlike  int64 // longer, but without the primers that others have, or too long where others are bare
	// Unsealed counts those among all of these that hold a codeword, but no frame of a known stream.
	Unsealed int64
	// Skimmed counts the symbols of long reads in which only undamaged codewords and samples were sought.
	Skimmed int64
	// CommonLen is their commonest length, and CommonCount how many have it.
	CommonLen   int
	CommonCount int64
}

func (s *Search) misses() Misses {
	// A read is a damaged strand if it is like most of those that gave a frame.
	m := Misses{
		Damaged: s.missed[primed] + s.missed[enclosed], Short: s.missed[tooShort],
		Unlike: s.missed[unprimed], Unsealed: s.unsealed, Skimmed: s.skimmed,
	}
	bare, flanked := s.hit[sized], s.hit[primed]+s.hit[enclosed]
	if flanked > 4*bare {
		m.Unlike += s.missed[sized]
	} else {
		m.Damaged += s.missed[sized]
	}
	if bare > 4*(flanked+s.hit[tooLong]) {
		m.Unlike += s.missed[tooLong]
	} else {
		m.Damaged += s.missed[tooLong]
	}
	for length, count := range s.lengths {
		if count > m.CommonCount || count == m.CommonCount && length > m.CommonLen {
			m.CommonLen, m.CommonCount = length, count
		}
	}
	return m
}
