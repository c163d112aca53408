package rt

// ProductsByRow adds to row r of dst every source s times factors[s·rows+r].
func ProductsByRow(dst []byte, sources [][]byte, factors []byte) {
	rows := len(factors) / len(sources)
	for s, src := range sources {
		MulAdd(dst, len(src), factors[s*rows:][:rows], src)
	}
}
