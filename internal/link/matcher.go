package link

import "github.com/insdelgen/insdelgen/model"

// A matcher looks for the marks of a word, by Myers's bit-parallel algorithm.
type matcher struct {
	length int
	blocks []block
}

// A block has a bit for each of 64 positions.
type block struct {
	fits       [2]uint64 // the position fits an even symbol, and an odd one
	more, less uint64    // the word up to it has one error more than up to the position before, or one less
}

func newMatcher(p model.Pattern) *matcher {
	m := &matcher{length: p.Len, blocks: make([]block, model.CeilDiv(p.Len, 64))}
	for at := range p.Len {
		fixed, value := p.Fixed[at/8]>>(at%8)&1, p.Value[at/8]>>(at%8)&1
		m.blocks[at/64].fits[value] |= 1 << (at % 64)
		m.blocks[at/64].fits[1-value] |= uint64(1-fixed) << (at % 64)
	}
	return m
}

// errorsIn returns the fewest edits and changes after which some piece of input fits the marks.
func (m *matcher) errorsIn(input []byte) (fewest int) {
	for i := range m.blocks {
		m.blocks[i].more, m.blocks[i].less = ^uint64(0), 0
	}
	errors, fewest, last := m.length, m.length, uint(m.length-1)%64
	for _, symbol := range input {
		// These say where the errors are more than a symbol earlier, and less. The carries are from the block before.
		var grown, shrunk, grownCarry, shrunkCarry uint64
		for i := range m.blocks {
			b := &m.blocks[i]
			fits := b.fits[symbol&1]
			vertical := fits | b.less
			fits |= shrunkCarry
			horizontal := (fits&b.more + b.more) ^ b.more | fits
			grown, shrunk = b.less|^(horizontal|b.more), b.more&horizontal
			up, down := grown<<1|grownCarry, shrunk<<1|shrunkCarry
			b.more, b.less = down|^(vertical|up), up&vertical
			grownCarry, shrunkCarry = grown>>63, shrunk>>63
		}
		errors += int(grown>>last&1) - int(shrunk>>last&1)
		fewest = min(fewest, errors)
	}
	return fewest
}
