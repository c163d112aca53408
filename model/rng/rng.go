// Package rng is the seeded generator behind every random choice. Lock files
// store seeds, so its output can never change, which math/rand does not promise
// for its derived values. This file is all of it.
package rng

// A Source is a SplitMix64 generator (Steele, Lea and Flood).
type Source struct{ state uint64 }

// New returns the generator of a seed. Streams tell apart its several uses.
func New(seed uint64, streams ...int) *Source {
	s := &Source{seed}
	for _, stream := range streams {
		s.state = s.Uint64() + uint64(stream)
	}
	return s
}

// Uint64 returns the next 64 bits.
func (s *Source) Uint64() uint64 {
	s.state += 0x9e3779b97f4a7c15
	z := s.state
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

// Below returns a number from 0 to n−1.
func (s *Source) Below(n int) int { return int(s.Uint64() % uint64(n)) }
