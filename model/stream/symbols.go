package stream

import (
	"fmt"
	"io"
	"strings"

	"github.com/insdelgen/insdelgen/internal/text"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/rt"
)

// unknown stands for a character of a read that is no symbol, such as N.
const unknown = model.Symbol(0xffff)

// Symbols are the characters of the text form.
type Symbols struct {
	letters string
	values  [256]model.Symbol
}

// NewSymbols checks that letters has a character for each symbol of an alphabet.
// Upper and lower case mean the same, unless letters has both.
func NewSymbols(letters string, alphabet int) (*Symbols, error) {
	const example = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz-_"
	if alphabet > len(example) {
		return nil, fmt.Errorf("--symbols: the text form takes alphabets up to %d, and this code has %d; leave the flag out", len(example), alphabet)
	}
	s := &Symbols{letters: letters}
	for i := range s.values {
		s.values[i] = unknown
	}
	valid := len(letters) == alphabet
	for i, c := range []byte(letters) {
		valid = valid && c > ' ' && c < 0x7f && !strings.ContainsRune(">@;", rune(c)) && s.values[c] == unknown
		s.values[c] = model.Symbol(i)
	}
	if !valid {
		works := example[:alphabet]
		if alphabet == 4 {
			works = "ACGT"
		}
		return nil, fmt.Errorf("--symbols %q: this code needs %d different printable ASCII characters other than >, @ and ;, such as --symbols %s", letters, alphabet, works)
	}
	for _, folded := range []string{strings.ToLower(letters), strings.ToUpper(letters)} {
		for i, c := range []byte(folded) {
			if s.values[c] == unknown {
				s.values[c] = model.Symbol(i)
			}
		}
	}
	return s, nil
}

// line returns the text of a word.
func (s *Symbols) line(word []model.Symbol) []byte {
	text := make([]byte, 0, len(word)+1)
	for _, symbol := range word {
		if symbol == unknown {
			text = append(text, '?')
		} else {
			text = append(text, s.letters[symbol])
		}
	}
	return append(text, '\n')
}

// NewTextWriter returns a writer of the text form: a codeword a line.
func (s *Stream) NewTextWriter(w io.Writer, symbols *Symbols) *rt.Writer {
	return s.NewWriter(lineWriter{s, symbols, w})
}

// A lineWriter takes one codeword of the binary form with each call.
type lineWriter struct {
	*Stream
	symbols *Symbols
	dst     io.Writer
}

func (w lineWriter) Write(wire []byte) (int, error) {
	_, err := w.dst.Write(w.symbols.line(split(wire, wireBits(w.code.Request.Params), w.code.Len())))
	return len(wire), err
}

// relayText is RelayText.
func (s *Stream) relayText(dst io.Writer, src io.Reader, symbols *Symbols, edit Editor) error {
	a, _ := text.NewAlphabet(symbols.letters, len(symbols.letters))
	return text.Relay(dst, text.NewScanner(a, s.code.Len(), "the input", false, src), func(word []byte) []byte {
		return narrow(edit(widen(word)))
	})
}

// widen and narrow convert a word, in which all ones stand for an unknown symbol.
func widen(word []byte) []model.Symbol {
	wide := make([]model.Symbol, len(word))
	for i, symbol := range word {
		wide[i] = model.Symbol(int8(symbol))
	}
	return wide
}

func narrow(wide []model.Symbol) []byte {
	word := make([]byte, len(wide))
	for i, symbol := range wide {
		word[i] = byte(symbol)
	}
	return word
}
