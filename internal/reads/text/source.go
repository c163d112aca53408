package text

import (
	"bufio"
	"bytes"
	"compress/bzip2"
	"compress/gzip"
	"errors"
	"fmt"
	"io"
	"regexp"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// maxLayers limits the compressed files within each other.
const maxLayers = 4

var bzip2Magic = regexp.MustCompile(`^BZh[1-9](1AY&SY|\x17rE8P)`)

// A Place is where a read starts.
type Place struct {
	Source string // empty if there is only one
	Line   int64  // from 1
	// InBytes is set for a place in binary input, whose Line counts bytes from 0.
	InBytes bool
}

func (p Place) String() string {
	if p.InBytes {
		return fmt.Sprint("byte ", p.Line)
	}
	if p.Source == "" {
		return fmt.Sprint("line ", p.Line)
	}
	return fmt.Sprint("line ", p.Line, " of ", p.Source)
}

// A source splits one input into lines, whatever its compression and encoding.
type source struct {
	name    string
	input   io.Reader
	failure error  // of input itself, which unlike damage is no mere warning
	damage  error  // what ended a compressed file early
	clue    string // what else may explain that it gives no frames

	lines   *bufio.Scanner
	longest int // a longer line comes in pieces
	number  int64
	whole   bool // the latest line has ended
	afterCR bool
}

// openSource looks at the start of an input.
func openSource(name string, input io.Reader, longest int) (*source, error) {
	s := &source{name: name, input: input, longest: longest, whole: true}
	r := bufio.NewReaderSize(s, 64<<10)
	for range maxLayers {
		if head := peek(r); strings.HasPrefix(head, "\x1f\x8b") {
			r = bufio.NewReaderSize(&unpacker{s, "gzip", &gzipMembers{src: r}}, 64<<10)
		} else if bzip2Magic.MatchString(head) {
			r = bufio.NewReaderSize(&unpacker{s, "bzip2", bzip2.NewReader(r)}, 64<<10)
		}
	}
	head, content := peek(r), io.Reader(r)
	if advice := adviceFor(head, unreadable); advice != "" {
		return nil, fmt.Errorf("%s %s", name, advice)
	}
	start, _ := r.Peek(r.Buffered())
	if advice := Container(start); advice != "" {
		s.clue = name + " " + advice
	}
	// The zeros of UTF-32 are left to be skipped.
	head += "  "
	switch {
	case head[:2] == "\xff\xfe" || head[0] != 0 && head[1] == 0:
		content = transform.NewReader(r, unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewDecoder())
	case head[:2] == "\xfe\xff" || head[0] == 0 && head[1] != 0:
		content = transform.NewReader(r, unicode.UTF16(unicode.BigEndian, unicode.UseBOM).NewDecoder())
	}
	s.lines = bufio.NewScanner(content)
	s.lines.Buffer(make([]byte, 64<<10), 2*longest)
	s.lines.Split(s.split)
	return s, nil
}

// peek returns as much of the start of r as any magic number takes.
func peek(r *bufio.Reader) string {
	head, _ := r.Peek(10)
	return string(head)
}

// Read reads the input, and takes its failure for its end.
func (s *source) Read(p []byte) (int, error) {
	if s.input == nil {
		return 0, io.EOF
	}
	n, err := s.input.Read(p)
	if err == nil {
		return n, nil
	}
	s.input = nil
	if err != io.EOF {
		s.failure = err
	}
	return n, io.EOF
}

// split is a bufio.SplitFunc for any kind of line end. It never waits for what follows one.
func (s *source) split(data []byte, atEOF bool) (advance int, line []byte, err error) {
	start := 0
	if s.afterCR && len(data) > 0 && data[0] == '\n' {
		start = 1
	}
	line = data[start:min(len(data), start+s.longest)]
	end := -1
	// In parts, so that a file with one kind of line end is not searched to its end for the other.
	for from := 0; end < 0 && from < len(line); from += 1024 {
		part := line[from:min(len(line), from+1024)]
		if i := bytes.IndexByte(part, '\n'); i >= 0 {
			part, end = part[:i], from+i
		}
		if i := bytes.IndexByte(part, '\r'); i >= 0 {
			end = from + i
		}
	}
	ended := end >= 0
	switch {
	case ended:
		advance = start + end + 1
	case len(line) == s.longest:
		for end = len(line) - 1; end > len(line)-utf8.UTFMax && !utf8.RuneStart(line[end]); end-- {
		}
		advance = start + end
	case atEOF && len(line) > 0:
		advance, end = len(data), len(line)
	default:
		return 0, nil, nil
	}
	if s.whole {
		s.number++
	}
	s.whole, s.afterCR = ended, ended && line[end] == '\r'
	return advance, line[:end], nil
}

// An unpacker ends a compressed file where it is damaged, and notes why.
type unpacker struct {
	source *source
	kind   string
	r      io.Reader
}

func (u *unpacker) Read(p []byte) (int, error) {
	if u.r == nil {
		return 0, io.EOF
	}
	n, err := u.r.Read(p)
	switch s := u.source; {
	case err == nil:
		return n, nil
	case err == io.EOF || s.damage != nil:
	case errors.Is(err, io.ErrUnexpectedEOF):
		s.damage = fmt.Errorf("%s is cut short: its %s data is truncated", s.name, u.kind)
	case errors.Is(err, gzip.ErrHeader) || err == bzip2.StructuralError("bad magic value in continuation file"):
		s.damage = fmt.Errorf("%s is padded or damaged: other bytes follow its %s data", s.name, u.kind)
	default:
		s.damage = fmt.Errorf("%s is damaged: %w", s.name, err)
	}
	u.r = nil
	return n, io.EOF
}

// gzipMembers reads the members of a gzip file, which zeros may follow.
type gzipMembers struct {
	src    *bufio.Reader
	member gzip.Reader
	open   bool
}

func (g *gzipMembers) Read(p []byte) (n int, err error) {
	for n == 0 && err == nil && len(p) > 0 {
		if !g.open {
			err = g.next()
			continue
		}
		n, err = g.member.Read(p)
		if err == io.EOF {
			g.open, err = false, nil
		}
	}
	return n, err
}

func (g *gzipMembers) next() error {
	for {
		switch first, err := g.src.ReadByte(); {
		case err != nil:
			return err
		case first == 0x1f:
			g.src.UnreadByte()
			err = g.member.Reset(g.src)
			g.member.Multistream(false)
			g.open = err == nil
			return err
		case first != 0:
			return gzip.ErrHeader
		}
	}
}
