package rt

// A boundary codeword has a block for each row of the outer word: the boundary,
// which is a zero and group+1 ones, then the row's sync symbol and the row, with
// a zero after every group bits and after the last. Each bit is one byte here.

// Blocks describes the blocks of a boundary codeword.
type Blocks struct {
	Sync            string // a table with a symbol for each row
	SyncBits        int    // of such a symbol
	Group, RowBytes int
}

// WriteBlocks writes the codeword of an outer word to dst.
func WriteBlocks(b Blocks, dst, word []byte) {
	for row := 0; row < len(b.Sync)/2; row++ {
		dst[0] = 0
		for i := 1; i < b.Group+2; i++ {
			dst[i] = 1
		}
		content := b.SyncBits + 8*b.RowBytes
		size := content + (content+b.Group-1)/b.Group
		block := dst[b.Group+2:][:size]
		dst = dst[b.Group+2+size:]

		// The content is put at the end of the block, and then spread over it.
		from := block[size-content:]
		for i := range from[:b.SyncBits] {
			from[i] = byte(TableEntry(b.Sync, row) >> (b.SyncBits - 1 - i) & 1)
		}
		Unpack(1, from[b.SyncBits:], word[row*b.RowBytes:])
		for len(block) > 0 {
			n := copy(block, from[:min(b.Group, len(from))])
			block[n] = 0
			block, from = block[n+1:], from[n:]
		}
	}
}

// ReadBlocks reads an outer word from received, and lists in erased the rows that no
// block claims or that two do. A block is what follows a boundary, unless another
// boundary starts inside it. Block j claims the row within band of j that has its
// sync symbol. Each edit adds at most two to the damage.
//
// It needs an entry of claims and of erased for each row, and a byte of content
// for each bit of a sync symbol and a row.
func ReadBlocks(b Blocks, band int, word, received, claims, content []byte, erased []uint16) []uint16 {
	clear(claims)
	size := len(content) + (len(content)-1)/b.Group // without the last zero
	blocks := 0
	for start := nextBoundary(b.Group, received, 0); start >= 0; {
		end := nextBoundary(b.Group, received, start)
		block := received[start:]
		if end >= 0 {
			block = received[start : end-b.Group-2]
		}
		start = end
		if len(block) < size {
			continue
		}
		for at := 0; at < len(content); at += b.Group {
			copy(content[at:], block[at+at/b.Group:min(at+at/b.Group+b.Group, size)])
		}
		symbol := 0
		for _, bit := range content[:b.SyncBits] {
			symbol = symbol<<1 | int(bit&1)
		}
		for row := max(blocks-band, 0); row <= blocks+band && row < len(claims); row++ {
			if TableEntry(b.Sync, row) == symbol {
				Pack(1, word[row*b.RowBytes:], content[b.SyncBits:])
				claims[row] = min(claims[row]+1, 2)
			}
		}
		blocks++
	}
	erased = erased[:0]
	for row, count := range claims {
		if count != 1 {
			erased = append(erased, uint16(len(claims)-1-row))
		}
	}
	return erased
}

// nextBoundary returns the end of the first boundary that starts at or after
// from, or −1. Only the low bit of a symbol counts.
func nextBoundary(group int, received []byte, from int) int {
	// Each try looks backwards from the earliest place where a boundary may end.
	for from+group+2 <= len(received) {
		zero := from + group + 1
		for zero >= from && received[zero]&1 != 0 {
			zero--
		}
		switch {
		case zero == from:
			return from + group + 2
		case zero < from:
			from += group + 2
		default:
			from = zero
		}
	}
	return -1
}
