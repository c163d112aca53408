package text

import (
	"bytes"
	"regexp"
	"unicode/utf8"
)

// A Read is a sequence that may hold a word, or a part of one, or several.
type Read struct {
	Place Place
	// Symbols has every column of a row, so that a stray comma loses nothing.
	Symbols []byte
	// Filled is Symbols with Unknown for each mark of punctuation, if that gives about
	// a word's length: an alignment gap may stand for a missing symbol.
	Filled []byte
	// Loose is set for a line outside any record. The next may continue it.
	Loose bool
	// Stray is the first character of the sequence that is neither a symbol nor N, or 0.
	Stray rune

	from, to int // the sequence's column
}

// NewRead returns a read whose sequence is symbols[from:to].
func NewRead(symbols []byte, from, to int) Read { return Read{Symbols: symbols, from: from, to: to} }

// Column returns the part of Symbols that is likeliest to be the sequence.
func (r Read) Column() (from, to int) { return r.from, r.to }

// Sequence returns the symbols of that column.
func (r Read) Sequence() []byte { return r.Symbols[r.from:r.to] }

// KnownOutside returns how many symbols the other columns have that are not Unknown.
func (r Read) KnownOutside() int {
	unknown := []byte{Unknown}
	return len(r.Symbols) - (r.to - r.from) - bytes.Count(r.Symbols[:r.from], unknown) - bytes.Count(r.Symbols[r.to:], unknown)
}

// lineNumber matches the number before a line of a listing.
var lineNumber = regexp.MustCompile(`^\d+([:.)]?)[ \t]+`)

// A column is a part of a read between separators, or between spaces.
type column struct {
	from, to, known int
	stray           rune
}

// parse returns the read that a line spells, and how many of its characters are strays.
func (a *Alphabet) parse(line []byte, wordLen int) (r Read, strays int) {
	r.Symbols = make([]byte, 0, len(line))
	for _, c := range line {
		if c >= utf8.RuneSelf || !a.isSymbol(a.meaning[c]) {
			return a.parseRow(a.withoutNumber(line), r.Symbols[:0], wordLen)
		}
		r.Symbols = append(r.Symbols, a.meaning[c])
	}
	r.to = len(r.Symbols)
	return r, 0
}

// withoutNumber drops a number that cannot be a group of symbols from the start of a line.
func (a *Alphabet) withoutNumber(line []byte) []byte {
	if len(line) == 0 || line[0] < '0' || line[0] > '9' {
		return line
	}
	m := lineNumber.FindSubmatch(line)
	if m == nil || len(m[0]) > 8 || len(m[1]) > 0 && a.isSymbol(a.meaning[m[1][0]]) || len(m[1]) == 0 && !a.Bases() {
		return line
	}
	return line[len(m[0]):]
}

func (a *Alphabet) parseRow(line, symbols []byte, wordLen int) (r Read, strays int) {
	// The whole row, the text between separators and the text between spaces.
	var open, best [3]column
	end := func(level int) {
		for i := level; i < len(open); i++ {
			open[i].to = len(symbols)
			if open[i].known > best[i].known || i == 0 {
				best[i] = open[i]
			}
			open[i] = column{from: len(symbols)}
		}
	}
	for len(line) > 0 {
		c, size := utf8.DecodeRune(line)
		if c == utf8.RuneError && size == 1 {
			c = fromCodePage(line[0])
		}
		line = line[size:]
		switch m := a.meaningOf(c); m {
		case invisible:
		case space:
			end(2)
		case separator:
			end(1)
			fallthrough
		case gap:
			if c != '\t' {
				r.Filled = append(r.Filled, Unknown)
			}
		case stray:
			strays++
			for i := range open {
				if open[i].stray == 0 {
					open[i].stray = c
				}
			}
			fallthrough
		case Unknown:
			symbols, r.Filled = append(symbols, Unknown), append(r.Filled, Unknown)
		default:
			symbols, r.Filled = append(symbols, m), append(r.Filled, m)
			for i := range open {
				open[i].known++
			}
		}
	}
	end(0)
	// The narrowest that is long enough is the sequence, unless it is just most of the groups of one.
	c := best[2]
	for _, wider := range []column{best[1], best[0]} {
		if 4*c.known < 3*wordLen || wider.stray == 0 && wider.known-wordLen < wordLen-c.known {
			c = wider
		}
	}
	r.from, r.to, r.Stray = c.from, c.to, c.stray
	r.Symbols = symbols
	if len(r.Filled) == len(symbols) || 4*len(r.Filled) > 5*wordLen {
		r.Filled = nil
	}
	return r, strays
}

// fromCodePage returns the character of a byte that is not UTF-8. Only the spaces and
// dashes matter, and Latin-1 and the Windows code pages agree on those.
func fromCodePage(b byte) rune {
	if b == 0x96 || b == 0x97 {
		return '–'
	}
	return rune(b)
}
