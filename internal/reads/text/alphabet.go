// Package text reads and writes words as characters: plain lines, FASTA, FASTQ and
// tables, as people, sequencers and spreadsheets save them. It knows nothing of codes.
// Read scanner.go first.
package text

import (
	"fmt"
	"slices"
	"strings"
	"unicode"
	"unicode/utf8"
)

// Unknown stands for a character of a read that is no symbol, such as N.
const Unknown byte = 0xff

// The other meanings of a character that is no symbol.
const (
	stray     = Unknown - 1 - iota // as Unknown, but worth a mention
	gap                            // a hyphen or an alignment gap, inside a column
	separator                      // between columns
	space                          // between columns or groups
	invisible
)

// example has the characters of the largest alphabet.
const example = "0123456789ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz-_"

// lookAlikes are the characters that typists and scanners take for each other.
var lookAlikes = []string{"0Oo", "1IiLl|!", "2Zz", "5Ss", "6G", "8B"}

// confused has those, and the sets that are alike only in some fonts. Where an alphabet has several
// of one, each is doubtful.
var confused = append([]string{"0ODQ", "17", "UV", "9gq"}, lookAlikes...)

// Greek and Cyrillic capitals, and the Latin ones that they are drawn as.
var (
	borrowed = []rune("ΑΒΕΖΗΙΚΜΝΟΡΤΥΧАВЕКМНОРСТХ")
	latin    = []rune("ABEZHIKMNOPTYXABEKMHOPCTX")
)

// An Alphabet gives the characters of the text form their meanings.
type Alphabet struct {
	letters    string
	meaning    [utf8.RuneSelf]byte
	alike      [][]byte // for each symbol, the others that it is confused with
	complement []byte   // nil unless the symbols are bases
}

// NewAlphabet checks that letters has a character for each of size symbols. Upper and
// lower case mean the same, unless letters has both. So do look-alikes, and T and U
// among bases.
func NewAlphabet(letters string, size int) (*Alphabet, error) {
	if size > len(example) {
		return nil, fmt.Errorf("--symbols: the text form takes alphabets up to %d, and this code has %d; leave the flag out", len(example), size)
	}
	valid := len(letters) == size
	for i, c := range letters {
		valid = valid && c > ' ' && c < unicode.MaxASCII && !strings.ContainsRune(">@;"+letters[:i], c)
	}
	if !valid {
		works := example[:size]
		if size == 4 {
			works = "ACGT"
		}
		return nil, fmt.Errorf("--symbols %q: this code needs %d different printable ASCII characters other than >, @ and ;, such as --symbols %s", letters, size, works)
	}

	a := &Alphabet{letters: letters, alike: make([][]byte, size)}
	for c := range a.meaning {
		a.meaning[c] = classOf(rune(c))
	}
	for _, spelling := range []string{strings.ToLower(letters), strings.ToUpper(letters), letters} {
		for symbol, c := range []byte(spelling) {
			a.meaning[c] = byte(symbol)
		}
	}
	a.pairBases()
	for _, group := range lookAlikes {
		a.merge(group)
	}
	if size > 4 {
		a.pairLookAlikes()
	}
	return a, nil
}

// classOf returns the meaning of a character that is no symbol.
func classOf(c rune) byte {
	switch {
	case c == 'N' || c == 'n' || c == '?':
		return Unknown
	case c == '\t':
		return separator
	case unicode.IsSpace(c):
		return space
	case unicode.In(c, unicode.Cc, unicode.Cf):
		return invisible
	case strings.ContainsRune("._~*·−", c) || unicode.Is(unicode.Pd, c):
		return gap
	case unicode.IsPunct(c) || unicode.IsSymbol(c):
		return separator
	}
	return stray
}

// pairBases finds the complements, if the symbols are the four bases.
func (a *Alphabet) pairBases() {
	bases := strings.ReplaceAll(strings.ToUpper(a.letters), "U", "T")
	if !slices.Equal(slices.Sorted(slices.Values([]byte(bases))), []byte("ACGT")) {
		return
	}
	a.merge("TtUu")
	for _, base := range bases {
		a.complement = append(a.complement, a.meaning["TGCA"[strings.IndexRune("ACGT", base)]])
	}
}

// merge gives the characters of a group one meaning, if just one symbol is among them.
// If several are, the others could be any of those.
func (a *Alphabet) merge(group string) {
	var symbols []byte
	for _, c := range []byte(group) {
		if m := a.meaning[c]; a.isSymbol(m) && !slices.Contains(symbols, m) {
			symbols = append(symbols, m)
		}
	}
	for _, c := range []byte(group) {
		if len(symbols) == 1 {
			a.meaning[c] = symbols[0]
		} else if len(symbols) > 1 && !a.isSymbol(a.meaning[c]) {
			a.meaning[c] = Unknown
		}
	}
}

func (a *Alphabet) pairLookAlikes() {
	for _, group := range confused {
		for _, c := range group {
			for _, other := range group {
				m, n := strings.IndexRune(a.letters, c), strings.IndexRune(a.letters, other)
				if m >= 0 && n >= 0 && m != n && !slices.Contains(a.alike[m], byte(n)) {
					a.alike[m] = append(a.alike[m], byte(n))
				}
			}
		}
	}
}

// LookAlikes returns the other symbols that a symbol may have been read for.
func (a *Alphabet) LookAlikes(symbol byte) []byte {
	if !a.isSymbol(symbol) {
		return nil
	}
	return a.alike[symbol]
}

func (a *Alphabet) isSymbol(meaning byte) bool { return int(meaning) < len(a.letters) }

// meaningOf returns a symbol, or the class of a character that is none.
func (a *Alphabet) meaningOf(c rune) byte {
	const fullWidth = '！' - '!'
	if c < utf8.RuneSelf {
		return a.meaning[c]
	} else if '！' <= c && c <= '～' {
		return a.meaning[c-fullWidth]
	} else if i := slices.Index(borrowed, c); i >= 0 {
		return a.meaning[latin[i]]
	}
	return classOf(c)
}

// String returns the letters.
func (a *Alphabet) String() string { return a.letters }

// Append appends the characters of a word to dst.
func (a *Alphabet) Append(dst, word []byte) []byte {
	for _, symbol := range word {
		if a.isSymbol(symbol) {
			dst = append(dst, a.letters[symbol])
		} else {
			dst = append(dst, '?')
		}
	}
	return dst
}

// Parse returns the symbols of a word that has no other characters but spaces.
func (a *Alphabet) Parse(word string) ([]byte, error) {
	var symbols []byte
	for _, c := range word {
		if m := a.meaningOf(c); a.isSymbol(m) {
			symbols = append(symbols, m)
		} else if m != space {
			return nil, fmt.Errorf("%q is not in --symbols %s", c, a)
		}
	}
	return symbols, nil
}

// Bases reports whether the symbols are A, C, G, and T or U.
func (a *Alphabet) Bases() bool { return a.complement != nil }

// AppendOtherStrand appends the reverse complement of a word of bases to dst.
func (a *Alphabet) AppendOtherStrand(dst, word []byte) []byte {
	for _, symbol := range slices.Backward(word) {
		if symbol != Unknown {
			symbol = a.complement[symbol]
		}
		dst = append(dst, symbol)
	}
	return dst
}
