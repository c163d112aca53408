package stream

import (
	"bytes"
	"cmp"
	"fmt"
	"io"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/internal/reads/limit"
	"github.com/insdelgen/insdelgen/internal/reads/text"
	"github.com/insdelgen/insdelgen/model"
)

// Symbols are the characters of the text form.
type Symbols struct{ alphabet *text.Alphabet }

// NewSymbols checks that letters has a character for each symbol of an alphabet.
// Upper and lower case mean the same, unless letters has both.
func NewSymbols(letters string, alphabet int) (*Symbols, error) {
	a, err := text.NewAlphabet(letters, alphabet)
	if err != nil {
		return nil, err
	}
	return &Symbols{a}, nil
}

// A Form is a way to write strands down. Each has a strand on one line.
type Form string

// The forms.
const (
	Lines Form = "lines"
	FASTA Form = "fasta"
	CSV   Form = "csv" // a vendor's order sheet: a name and a sequence
	TSV   Form = "tsv"
)

// StrandOptions say how to write strands. The zero value gives plain lines.
type StrandOptions struct {
	Form Form
	// Primers are "LEFT,RIGHT": what stands before and after each codeword on the strand.
	Primers string
	// For plain lines: a line to stand above them, and the symbols between hyphens, unless that is 0.
	Heading  string
	GroupLen int
}

// CheckLimits returns an error, with the nearest limits that work, unless a code's limits on strands can be met.
func CheckLimits(code *model.Code) error {
	if code.Request.Framing.Limits == (model.Limits{}) {
		return nil
	}
	l, err := link.New(code)
	if err != nil {
		return err
	}
	return limit.Check(l)
}

// NewTextWriter returns a writer of the text form: a codeword a line.
func (s *Stream) NewTextWriter(w io.Writer, symbols *Symbols) *Writer {
	writer, err := s.NewStrandWriter(w, symbols, StrandOptions{})
	if err != nil {
		return s.link.NewFrameWriter(func([]byte) error { return err })
	}
	return writer
}

// NewStrandWriter is NewTextWriter with options. Every strand meets the limits of the code.
func (s *Stream) NewStrandWriter(w io.Writer, symbols *Symbols, opts StrandOptions) (*Writer, error) {
	primers, err := symbols.alphabet.ParsePrimers(opts.Primers)
	if err != nil {
		return nil, err
	}
	lines, err := text.NewWriter(w, symbols.alphabet, text.Form(cmp.Or(opts.Form, Lines)), primers)
	if err != nil {
		return nil, err
	}
	lines.Heading, lines.GroupLen = opts.Heading, opts.GroupLen
	l, named := s.link, s.link.Code.Format <= 1
	encoder, err := limit.NewEncoder(l, symbols.alphabet, primers)
	if err != nil {
		return nil, err
	}
	return l.NewFrameWriter(func(frame []byte) error {
		// The names have the stream's identity, so that one order can hold several files.
		if !named {
			first, _ := l.Framing.Open(bytes.Clone(frame))
			lines.Prefix, named = fmt.Sprintf("%06x_", first.Tag), true
		}
		word, err := encoder.Encode(frame)
		if err != nil {
			return err
		}
		return lines.WriteWord(word)
	}), nil
}

// RelayText is Relay for the text form. It writes plain lines.
func (s *Stream) RelayText(dst io.Writer, src io.Reader, symbols *Symbols, edit Editor) error {
	return text.Relay(dst, text.NewScanner(symbols.alphabet, s.link.Code.Len(), nameOf(src), false, src), edit)
}

// nameOf returns what messages call an input.
func nameOf(r io.Reader) string {
	if named, ok := r.(interface{ Name() string }); ok {
		return named.Name()
	}
	return "the input"
}
