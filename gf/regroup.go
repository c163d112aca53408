package gf

// Regroup reads symbols of from bits each as one string, most significant bit
// first, and cuts it into n symbols of to bits. Zeros extend the string if it is
// too short.
func Regroup(symbols []Elem, from, to, n int) []Elem {
	out := make([]Elem, n)
	for bit := range min(len(symbols)*from, n*to) {
		out[bit/to] |= symbols[bit/from] >> (from - 1 - bit%from) & 1 << (to - 1 - bit%to)
	}
	return out
}
