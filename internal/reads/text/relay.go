package text

import (
	"errors"
	"io"

	"github.com/insdelgen/insdelgen/gf"
)

// Relay writes the sequence of each read as a plain line, after edit has changed it. To edit,
// an unknown symbol is all ones. Relay refuses a character that is neither a symbol nor N, and
// a damaged input.
func Relay(dst io.Writer, s *Scanner, edit func(word []gf.Elem) []gf.Elem) error {
	for w := (Writer{dst: dst, alphabet: s.alphabet, form: Lines}); ; {
		r, err := s.Next()
		switch {
		case err == io.EOF:
			return s.Damage()
		case err != nil:
			return err
		case r.Stray != 0:
			return errors.New(s.Stray())
		}
		if err := w.WriteWord(narrow(edit(widen(r.Sequence())))); err != nil {
			return err
		}
	}
}

func widen(word []byte) []gf.Elem {
	wide := make([]gf.Elem, len(word))
	for i, symbol := range word {
		wide[i] = gf.Elem(int8(symbol))
	}
	return wide
}

func narrow(wide []gf.Elem) []byte {
	word := make([]byte, len(wide))
	for i, symbol := range wide {
		word[i] = byte(symbol)
	}
	return word
}
