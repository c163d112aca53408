package text

import (
	"bytes"
	"cmp"
	"fmt"
	"io"
	"regexp"
	"slices"
	"unicode/utf8"
)

// maxRead is the most characters that are held as one read, unless words are longer.
// A longer line or record comes as several loose reads.
const maxRead = 256 << 10

// A Scanner splits one input into reads. The forms may be mixed: a line that starts
// with > or @ is a title, and any line outside a record is a read of its own.
type Scanner struct {
	alphabet *Alphabet
	wordLen  int
	label    string // for places
	src      *source
	err      error

	ahead []line // read from src, and not yet taken
	ready []Read
	stray string
}

// A line has no blanks at its start, and is not empty.
type line struct {
	text   []byte
	number int64
}

// NewScanner returns a scanner of r, whose name goes into messages, and into places too
// if it is one of several. The length of a word tells sequences from names and titles.
func NewScanner(a *Alphabet, wordLen int, name string, several bool, r io.Reader) *Scanner {
	s := &Scanner{alphabet: a, wordLen: wordLen}
	if several {
		s.label = name
	}
	s.src, s.err = openSource(name, r, max(maxRead, 8*wordLen))
	return s
}

// Damage says why a compressed input ended early, if it did. The reads before are good.
func (s *Scanner) Damage() error {
	if s.src == nil {
		return nil
	}
	return s.src.damage
}

// Stray describes the first character of a sequence that was neither a symbol nor N.
// It is empty if there was none.
func (s *Scanner) Stray() string { return s.stray }

// Clue says what is wrong with the input as a whole, if it is an archive or the like, or has been through a spreadsheet.
func (s *Scanner) Clue() string {
	if s.src == nil {
		return ""
	}
	return s.src.clue
}

// rounded matches what a spreadsheet leaves of a cell that it took for a number or a formula.
var rounded = regexp.MustCompile(`(^|[,;\t"])(\d([.,]\d+)?E\+\d+|#NAME\?|Err:5\d\d)($|[,;\t"])`)

// Place returns how far the scanner has come.
func (s *Scanner) Place() Place {
	if s.src == nil {
		return Place{Source: s.label, Line: 1}
	} else if !s.src.whole {
		return Place{Source: s.label, Line: s.src.number}
	}
	return Place{Source: s.label, Line: s.src.number + 1}
}

// Next returns the next read, which is the caller's to keep, or io.EOF. It returns a
// plain line without waiting for the one after.
func (s *Scanner) Next() (Read, error) {
	for len(s.ready) == 0 {
		if s.err != nil {
			return Read{}, s.err
		}
		switch first, ok := s.peek(0); {
		case !ok:
			s.err = cmp.Or(s.src.failure, s.src.lines.Err(), io.EOF)
		case first.text[0] == '>' || first.text[0] == '@':
			s.takeRecord()
		default:
			s.addLoose(s.take())
		}
	}
	r := s.ready[0]
	s.ready = s.ready[1:]
	return r, nil
}

// peek returns the line that has i others before it.
func (s *Scanner) peek(i int) (line, bool) {
	for len(s.ahead) <= i {
		if !s.src.lines.Scan() {
			return line{}, false
		}
		text := bytes.TrimLeftFunc(s.src.lines.Bytes(), func(c rune) bool {
			m := s.alphabet.meaningOf(c)
			return m == space || m == invisible || c == '\t'
		})
		if len(text) > 0 {
			s.ahead = append(s.ahead, line{bytes.Clone(text), s.src.number})
		}
	}
	return s.ahead[i], true
}

// take removes the line that peek(0) returned.
func (s *Scanner) take() line {
	first := s.ahead[0]
	s.ahead = slices.Delete(s.ahead, 0, 1)
	return first
}

// takeRecord takes a title and the lines under it. They are one read if qualities follow,
// or if they look like a wrapped sequence of FASTA. Otherwise the title heads a list.
func (s *Scanner) takeRecord() {
	title := s.take()
	var body []line
	for size := 0; ; {
		next, ok := s.peek(0)
		switch {
		case ok && size < s.src.longest && title.text[0] == '@' && s.isPlus(next, title):
			s.take()
			s.skipQualities(size, len(body))
			s.addRecord(title, body)
			return
		case ok && size < s.src.longest && next.text[0] != '>' && next.text[0] != '@':
			s.take()
			if next.text[0] != ';' || s.isRow(next) {
				body, size = append(body, next), size+len(next.text)
			}
			continue
		}
		wrapped := len(body) == 1 || slices.ContainsFunc(body, func(l line) bool { return 4*len(l.text) < 3*s.wordLen })
		if title.text[0] == '>' && size < s.src.longest && wrapped {
			s.addRecord(title, body)
			return
		}
		for _, l := range body {
			s.addLoose(l)
		}
		return
	}
}

// isPlus reports whether l is the line before the qualities of a record.
func (s *Scanner) isPlus(l, title line) bool {
	if l.text[0] != '+' {
		return false
	}
	rest := bytes.TrimSpace(l.text[1:])
	return !s.alphabet.isSymbol(s.alphabet.meaning['+']) || len(rest) == 0 || bytes.HasPrefix(title.text[1:], rest)
}

// isRow reports whether a line that starts with a semicolon is a table's, and no comment.
func (s *Scanner) isRow(l line) bool {
	r, _ := s.alphabet.parse(l.text, s.wordLen)
	return r.Stray == 0 && 4*len(r.Sequence()) >= 3*s.wordLen
}

// skipQualities skips the qualities of a sequence of so many characters and lines. They
// may start with @, and they may be too few, so a title is known by the sequence after it.
func (s *Scanner) skipQualities(size, lines int) {
	for size > 0 {
		next, ok := s.peek(0)
		if !ok {
			return
		}
		if next.text[0] == '@' || next.text[0] == '>' {
			// Among wrapped qualities, a line that fits exactly has the better claim.
			if after, ok := s.peek(1); ok && s.isSequence(after) && (lines <= 1 || len(next.text) != len(after.text)) {
				return
			}
		}
		size, lines = size-len(s.take().text), lines-1
	}
}

// isSequence reports whether nearly all of a line is symbols.
func (s *Scanner) isSequence(l line) bool {
	r, strays := s.alphabet.parse(l.text, s.wordLen)
	return l.text[0] != '@' && l.text[0] != '>' && 10*strays <= len(r.Symbols) && 2*len(r.Symbols) >= utf8.RuneCount(l.text)
}

func (s *Scanner) addRecord(title line, body []line) {
	var text []byte
	for i, l := range body {
		if i == 0 {
			text = l.text
		} else {
			text = append(text, s.alphabet.withoutNumber(l.text)...)
		}
	}
	if r, _ := s.alphabet.parse(text, s.wordLen); len(r.Symbols) > 0 {
		s.add(r, title)
	}
}

// addLoose adds a line, unless it is a comment, a heading or empty cells.
func (s *Scanner) addLoose(l line) {
	if l.text[0] == ';' && !s.isRow(l) {
		return
	}
	r, strays := s.alphabet.parse(l.text, s.wordLen)
	if s.src.clue == "" && len(l.text) < s.wordLen+64 && len(r.Sequence()) < s.wordLen/2+16 && rounded.Match(l.text) {
		s.src.clue = fmt.Sprintf("a spreadsheet has turned line %d of %s into a number or an error; use the file as it was before, or import its column as text",
			l.number, s.src.name)
	}
	// What is as long as a word counts even so, if it has enough symbols or is all of one piece.
	n := len(r.Symbols)
	long := 4*(n-strays) >= 3*s.wordLen || 4*n >= 3*s.wordLen && !bytes.ContainsAny(bytes.TrimSpace(l.text), " \t,;")
	if n > 0 && (strays < 3 || 3*strays < n || long) {
		r.Loose = true
		s.add(r, l)
	}
}

func (s *Scanner) add(r Read, first line) {
	r.Place = Place{Source: s.label, Line: first.number}
	if r.Stray != 0 && s.stray == "" {
		s.stray = fmt.Sprintf("%v has %q, which is not in --symbols %s", r.Place, r.Stray, s.alphabet)
	}
	s.ready = append(s.ready, r)
}
