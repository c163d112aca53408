package gf

// Regroup reads symbols of from bits each as one string, most significant bit
// first, and cuts it into n symbols of to bits. Zeros extend the string if it is
// too short.
func Regroup(symbols []Elem, from, to, n int) []Elem {
	out := make([]Elem, n)
	var held uint32
	count := 0
	for i := range out {
		for ; count < to; count += from {
			held <<= from
			if len(symbols) > 0 {
				held |= uint32(symbols[0]) & (1<<from - 1)
				symbols = symbols[1:]
			}
		}
		count -= to
		out[i] = Elem(held >> count & (1<<to - 1))
	}
	return out
}
