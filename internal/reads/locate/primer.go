package locate

import (
	"slices"

	"github.com/insdelgen/insdelgen/internal/reads/text"
)

const (
	minPrimer = 10 // a shorter one is found by chance
	maxPrimer = 32 // of a longer one, the part beside the codeword serves
	// learnedPrimer is the most that is learned, from the flanks of up to maxSamples words.
	learnedPrimer = 20
	maxSamples    = 64
)

// A primer is a pattern for Myers's bit-parallel search. It is read towards the codeword.
type primer struct {
	outwards []byte
	length   int
	places   [256]uint32 // of each symbol
}

// newPrimer returns the primer whose symbols lead away from the codeword in this order,
// or nil if they are too few.
func newPrimer(outwards []byte) *primer {
	if len(outwards) < minPrimer {
		return nil
	}
	p := &primer{outwards: outwards, length: min(len(outwards), maxPrimer)}
	for i, symbol := range outwards[:p.length] {
		p.places[symbol] |= 1 << (p.length - 1 - i)
	}
	return p
}

// find looks among the first count symbols of word, or with backwards among the last. It
// returns how many of them lead up to the codeword, if at most a fifth of the primer is wrong.
func (p *primer) find(word []byte, count int, backwards bool) (flank, errors int, ok bool) {
	if p == nil {
		return 0, 0, false
	}
	// The bits of up and down are the rows at which the distance rises and falls.
	up, down, distance, errors := ^uint32(0), uint32(0), p.length, p.length
	for i := range min(count, len(word)) {
		symbol := word[i]
		if backwards {
			symbol = word[len(word)-1-i]
		}
		equal := p.places[symbol]
		level := (equal&up + up) ^ up | equal
		rise, fall := down|^(level|up), up&level
		distance += int(rise>>(p.length-1)&1) - int(fall>>(p.length-1)&1)
		up, down = fall<<1|^(equal|down|rise<<1), rise<<1&(equal|down)
		// A tie means a wrong last symbol, which is likelier changed than missing.
		if distance < errors || distance == errors && flank == i {
			flank, errors = i+1, distance
		}
	}
	return flank, errors, 5*errors <= p.length
}

// flanks are what stands around the codewords of a pool.
type flanks struct {
	left, right *primer
	given       bool
	final       bool // no more samples are needed
	samples     int  // from which they were learned
}

func givenFlanks(p text.Primers) flanks {
	left, right := newPrimer(reversed(p.Left)), newPrimer(p.Right)
	given := left != nil || right != nil
	return flanks{left: left, right: right, given: given, final: given}
}

func reversed(word []byte) []byte {
	word = slices.Clone(word)
	slices.Reverse(word)
	return word
}

// A sample has the symbols that lead away from the two ends of a codeword.
type sample [2][]byte

// learnFlanks takes for primers what most samples share.
func learnFlanks(samples []sample) flanks {
	return flanks{
		left: newPrimer(shared(samples, 0)), right: newPrimer(shared(samples, 1)),
		final: len(samples) == maxSamples, samples: len(samples),
	}
}

// shared follows the commonest next symbol on one side, among the samples that agree so
// far. It stops where they scatter, as they do at stray symbols.
func shared(samples []sample, side int) (outwards []byte) {
	least := max(min(2, len(samples)), len(samples)/8, 1)
	for agree, at := slices.Clone(samples), 0; ; at++ {
		var counts [text.Unknown]int
		for _, s := range agree {
			if at < len(s[side]) && s[side][at] != text.Unknown {
				counts[s[side][at]]++
			}
		}
		most := slices.Max(counts[:])
		if most < least || 5*most < 2*len(agree) {
			return outwards
		}
		symbol := byte(slices.Index(counts[:], most))
		outwards = append(outwards, symbol)
		agree = slices.DeleteFunc(agree, func(s sample) bool { return at >= len(s[side]) || s[side][at] != symbol })
	}
}
