package stream

import (
	"bufio"
	"compress/gzip"
	"fmt"
	"io"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"

	"github.com/insdelgen/insdelgen/model"
)

// A read is one received word of the text form.
type read struct {
	symbols []model.Symbol // cut off at the scanner's limit
	length  int            // in full
	line    int            // where it starts, from 1
}

// A readScanner splits text into reads: plain lines, FASTA records or FASTQ records.
type readScanner struct {
	src     *bufio.Reader
	symbols *Symbols
	limit   int
	line    int
	started bool
	err     error
	foreign string // describes the first character that is neither a symbol nor N
}

func newReadScanner(src io.Reader, symbols *Symbols, limit int) *readScanner {
	return &readScanner{src: bufio.NewReader(src), symbols: symbols, limit: limit, line: 1}
}

// start looks for gzip and for a byte-order mark.
func (s *readScanner) start() {
	s.started = true
	src := io.Reader(s.src)
	if magic, _ := s.src.Peek(2); string(magic) == "\x1f\x8b" {
		if src, s.err = gzip.NewReader(s.src); s.err != nil {
			return
		}
	}
	s.src = bufio.NewReader(transform.NewReader(src, unicode.BOMOverride(transform.Nop)))
}

// next returns the next read, or io.EOF.
func (s *readScanner) next() (read, error) {
	if !s.started {
		s.start()
	}
	for {
		first, ok := s.peek()
		r := read{line: s.line}
		switch {
		case !ok:
			return read{}, s.err
		case first == ';':
			s.takeLine(nil)
			continue
		case first == '>':
			s.takeRecord(&r, '>')
		case first == '@':
			s.takeRecord(&r, '+')
			s.takeLine(nil)
			// The qualities are as many as the bases, and may start with any character.
			for left := r.length; left > 0 && s.err == nil; {
				left -= s.takeLine(nil)
			}
		default:
			s.takeLine(&r)
		}
		return r, nil
	}
}

// takeRecord skips a title, and adds to r the lines before one that starts with end.
func (s *readScanner) takeRecord(r *read, end rune) {
	s.takeLine(nil)
	for first, ok := s.peek(); ok && first != end; first, ok = s.peek() {
		if first == ';' {
			s.takeLine(nil)
		} else {
			s.takeLine(r)
		}
	}
}

// peek skips blanks and blank lines, and returns the character after them.
func (s *readScanner) peek() (rune, bool) {
	for c := s.char(); s.err == nil; c = s.char() {
		if c != '\n' && !blank(c) {
			s.src.UnreadRune()
			return c, true
		}
	}
	return 0, false
}

// takeLine consumes the rest of a line, adds its symbols to r unless that is nil, and
// returns their number.
func (s *readScanner) takeLine(r *read) (count int) {
	for c := s.char(); c != '\n' && s.err == nil; c = s.char() {
		if blank(c) {
			continue
		}
		if count++; r == nil {
			continue
		}
		symbol := s.symbols.values[min(c, 0xff)]
		if symbol == unknown && s.foreign == "" && c != 'N' && c != 'n' {
			s.foreign = fmt.Sprintf("line %d has %q, which is not in --symbols %s", s.line, c, s.symbols.letters)
		}
		if r.length++; r.length <= s.limit {
			r.symbols = append(r.symbols, symbol)
		}
	}
	return count
}

// char returns the next character, with any kind of line end as a newline.
func (s *readScanner) char() (c rune) {
	if s.err != nil {
		return 0
	}
	if c, _, s.err = s.src.ReadRune(); c == '\r' {
		if next, _ := s.src.Peek(1); string(next) == "\n" {
			s.src.Discard(1)
		}
		c = '\n'
	}
	if c == '\n' {
		s.line++
	}
	return c
}

// blank reports whether c is skipped. Zeros are the other halves of UTF-16 that has
// no byte-order mark, and 0x1A ends a DOS file.
func blank(c rune) bool {
	return c == ' ' || c == '\t' || c == 0 || c == 0x1a || c == '\u00a0' || c == '\uFEFF'
}
