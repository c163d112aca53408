package contract

import (
	"fmt"
	"iter"
	"slices"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/outer"
)

// Words yields every word of n symbols. It reuses the slice.
func Words(alphabet, n int) iter.Seq[[]model.Symbol] {
	return func(yield func([]model.Symbol) bool) {
		word := make([]model.Symbol, n)
		var fill func(i int) bool
		fill = func(i int) bool {
			if i == n {
				return yield(word)
			}
			for s := range alphabet {
				word[i] = model.Symbol(s)
				if !fill(i + 1) {
					return false
				}
			}
			return true
		}
		fill(0)
	}
}

func key(word []model.Symbol) string { return outer.Table(word) }

// Ball yields each word within radius edits of word once, with its distance. The
// inserted symbols are those below alphabet.
func Ball(word []model.Symbol, alphabet, radius int) iter.Seq2[[]model.Symbol, int] {
	return func(yield func([]model.Symbol, int) bool) {
		seen, ring := map[string]bool{key(word): true}, [][]model.Symbol{word}
		for distance := 0; ; distance++ {
			for _, w := range ring {
				if !yield(w, distance) {
					return
				}
			}
			if distance == radius {
				return
			}
			var next [][]model.Symbol
			add := func(w []model.Symbol) {
				if k := key(w); !seen[k] {
					seen[k], next = true, append(next, w)
				}
			}
			for _, w := range ring {
				for i := range len(w) + 1 {
					if i < len(w) && (i == 0 || w[i] != w[i-1]) {
						add(slices.Concat(w[:i], w[i+1:]))
					}
					for s := range model.Symbol(alphabet) {
						if i == 0 || s != w[i-1] {
							add(slices.Concat(w[:i], []model.Symbol{s}, w[i:]))
						}
					}
				}
			}
			ring = next
		}
	}
}

// MixedBall is Ball for edits and substitutions together. The distance is the fewest
// changes of all kinds within both budgets.
func MixedBall(word []model.Symbol, alphabet, edits, substitutions int) iter.Seq2[[]model.Symbol, int] {
	if substitutions == 0 {
		return Ball(word, alphabet, edits)
	}
	return func(yield func([]model.Symbol, int) bool) {
		var words [][]model.Symbol
		fewest, changed := map[string]int{}, slices.Clone(word)
		var change func(from, used int)
		change = func(from, used int) {
			for w, distance := range Ball(slices.Clone(changed), alphabet, edits) {
				if known, seen := fewest[key(w)]; !seen {
					fewest[key(w)], words = used+distance, append(words, w)
				} else if used+distance < known {
					fewest[key(w)] = used + distance
				}
			}
			for i := from; i < len(word) && used < substitutions; i++ {
				for s := range model.Symbol(alphabet) {
					changed[i] = s
					if s != word[i] {
						change(i+1, used+1)
					}
				}
				changed[i] = word[i]
			}
		}
		change(0, 0)
		for _, w := range words {
			if !yield(w, fewest[key(w)]) {
				return
			}
		}
	}
}

// Exhaust checks every word within the budgets of every codeword, with a symbol from outside
// the alphabet among those inserted and substituted. For one message in every beyond, it also
// checks the words that are one edit further, and if there are substitutions, one of those.
func Exhaust(code *model.Code, beyond int) error {
	req := code.Request
	type answer struct{ message, edits int }
	var messages [][]model.Symbol
	answers := map[string]answer{}
	check := func(received []model.Symbol) error {
		want, near := answers[key(received)]
		got, edits, err := code.Decode(received)
		if near != (err == nil) || near && (edits != want.edits || !slices.Equal(got, messages[want.message])) {
			return fmt.Errorf("%v decodes to %v with %d edits and error %v; a codeword is near: %v", received, got, edits, err, near)
		}
		return nil
	}
	for msg := range Words(req.Alphabet, req.MessageLen) {
		messages = append(messages, slices.Clone(msg))
		for received, edits := range MixedBall(code.Encode(msg), req.Alphabet+1, req.MaxEdits, req.MaxSubstitutions) {
			if other, taken := answers[key(received)]; taken {
				return fmt.Errorf("%v is near the codewords of both %v and %v", received, msg, messages[other.message])
			}
			answers[key(received)] = answer{len(messages) - 1, edits}
			if err := check(received); err != nil {
				return err
			}
		}
	}
	further := [][2]int{{req.MaxEdits + 1, req.MaxSubstitutions}}
	if req.MaxSubstitutions > 0 {
		further = append(further, [2]int{req.MaxEdits, req.MaxSubstitutions + 1})
	}
	for i := len(messages) - 1; i >= 0 && beyond > 0; i -= beyond {
		for _, budget := range further {
			for received, changes := range MixedBall(code.Encode(messages[i]), req.Alphabet, budget[0], budget[1]) {
				if changes <= req.MaxEdits {
					continue
				}
				if err := check(received); err != nil {
					return err
				}
			}
		}
	}
	return nil
}
