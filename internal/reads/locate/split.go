package locate

import (
	"cmp"
	"slices"

	"github.com/insdelgen/insdelgen/internal/reads/text"
)

// surePrimerLen is how many symbols of two primers must be right beyond doubt for a read to be cut there. Each error
// takes away four. Two false matches a codeword apart are then rarer than one in a hundred million places.
const surePrimerLen = 16

// split cuts a read that has several strands joined into one for each, so that each is searched as if it had come
// alone. It returns nil if the primers show no such strand.
func (f *finder) split(read text.Read, around *flanks) (pieces []text.Read) {
	if around.left == nil || around.right == nil || len(read.Symbols) < 2*f.length {
		return nil
	}
	f.begin(read.Symbols)
	var units []span
	for strand := range f.strands {
		units = append(units, f.enclosedIn(strand, around)...)
	}
	slices.SortFunc(units, func(a, b span) int { return cmp.Compare(a.from, b.from) })
	add := func(s span) {
		piece := text.NewRead(read.Symbols[s.from:s.to], 0, s.len())
		piece.Place, piece.Loose = read.Place, read.Loose
		pieces = append(pieces, piece)
	}
	// What lies between the strands may hold one whose primers are damaged, or at an end a part of a wrapped one.
	rest := func(from, to int) {
		atEnd := from == 0 || to == len(read.Symbols)
		if to-from >= f.length-f.reach || read.Loose && atEnd && to-from > 2*maxPrimer {
			add(span{max(from-primerDrift, 0), min(to+primerDrift, len(read.Symbols))})
		}
	}
	done := 0
	for _, u := range units {
		if u.from+f.length/2 > done { // the primers may match on both strands
			rest(done, u.from)
			add(u)
			done = u.to
		}
	}
	if pieces != nil {
		rest(done, len(read.Symbols))
	}
	return pieces
}

// enclosedIn returns the pieces of the read that have both primers a codeword apart on a strand, with those primers.
func (f *finder) enclosedIn(strand int, around *flanks) (units []span) {
	word, left, right := f.strands[strand], around.left, around.right
	// Each window is short enough to hold one left primer, and shares a primer's length with the next.
	for at := 0; at+f.length-f.reach < len(word); at += f.length / 2 {
		flank, leftErrors, ok := left.find(word[at:], f.length/2+left.length+left.length/5, false)
		from := at + flank
		limit := min(from+f.length+f.reach+right.length, len(word))
		if !ok {
			continue
		}
		flank, rightErrors, ok := right.find(word[from:limit], limit-from-f.length+f.reach, true)
		if ok && left.length+right.length-4*(leftErrors+rightErrors) >= surePrimerLen {
			to := limit - flank
			units = append(units,
				f.on(strand, span{max(from-left.length-leftErrors, 0), min(to+right.length+rightErrors, len(word))}))
			at = max(at, to-f.length/2)
		}
	}
	return units
}
