package text

import (
	"bytes"
	"fmt"
	"io"
	"regexp"
	"slices"
	"strings"
)

// A Form is a way to write words down.
type Form string

// The forms. Each has a word on one line.
const (
	Lines Form = "lines"
	FASTA Form = "fasta"
	CSV   Form = "csv" // a vendor's order sheet: a name and a sequence
	TSV   Form = "tsv"
)

// Primers are the symbols before and after each word. Right is written as it stands on
// the strand, so it is the reverse complement of the oligo that primes there.
type Primers struct{ Left, Right []byte }

// ParsePrimers reads LEFT,RIGHT. One of them may be empty, and both if flag is.
func (a *Alphabet) ParsePrimers(flag string) (Primers, error) {
	left, right, found := strings.Cut(flag, ",")
	if flag != "" && (!found || flag == ",") {
		return Primers{}, fmt.Errorf("--primers %q: give the sequences before and after the codeword, with a comma between them", flag)
	}
	var p Primers
	var err error
	p.Left, err = a.Parse(left)
	if err == nil {
		p.Right, err = a.Parse(right)
	}
	if err != nil {
		return Primers{}, fmt.Errorf("--primers: %w", err)
	}
	return p, nil
}

// A Writer writes words in a form, each with one call.
type Writer struct {
	// Prefix and the number of a word, from 0, make its name.
	Prefix string
	// For plain lines: a line to stand above them, and the symbols between hyphens, unless that is 0.
	Heading  string
	GroupLen int

	dst      io.Writer
	alphabet *Alphabet
	form     Form
	primers  Primers
	count    int64
	buf      []byte
}

// NewWriter returns a writer that puts primers around each word.
func NewWriter(dst io.Writer, a *Alphabet, form Form, primers Primers) (*Writer, error) {
	if (form == CSV || form == TSV) && strings.ContainsAny(a.letters, `,"`) {
		return nil, fmt.Errorf("--symbols %s: a table cannot hold a comma or a quote as a symbol; try --form fasta", a)
	}
	return &Writer{dst: dst, alphabet: a, form: form, primers: primers, Prefix: "strand_"}, nil
}

// noText matches the cells that a spreadsheet takes for a formula, or rounds as a number. An apostrophe
// before one keeps it text, and a Scanner passes over that.
var noText = regexp.MustCompile(`^[-+=]|^[\d.]+([eE][-+]?\d+)?%?$`)

// WriteWord writes a word between the primers.
func (w *Writer) WriteWord(word []byte) error {
	w.buf = w.buf[:0]
	switch w.form {
	case Lines:
		if w.count == 0 && w.Heading != "" {
			w.buf = fmt.Appendln(w.buf, w.Heading)
		}
	case FASTA:
		w.buf = fmt.Appendf(w.buf, ">%s%d\n", w.Prefix, w.count)
	case CSV:
		w.startRow(',')
	case TSV:
		w.startRow('\t')
	}
	start := len(w.buf)
	for _, part := range [][]byte{w.primers.Left, word, w.primers.Right} {
		w.buf = w.alphabet.Append(w.buf, part)
	}
	switch strand := w.buf[start:]; {
	case w.form == Lines && w.GroupLen > 0:
		w.buf = append(w.buf[:start], bytes.Join(slices.Collect(slices.Chunk(strand, w.GroupLen)), []byte("-"))...)
	case (w.form == CSV || w.form == TSV) && !w.alphabet.Bases() && noText.Match(strand):
		if strings.Contains(w.alphabet.letters, "'") {
			return fmt.Errorf("--symbols %s: a spreadsheet would take a strand for a number or a formula; try --form fasta", w.alphabet)
		}
		w.buf = slices.Insert(w.buf, start, '\'')
	}
	w.buf, w.count = append(w.buf, '\n'), w.count+1
	_, err := w.dst.Write(w.buf)
	return err
}

func (w *Writer) startRow(separator rune) {
	if w.count == 0 {
		w.buf = fmt.Appendf(w.buf, "Name%cSequence\n", separator)
	}
	w.buf = fmt.Appendf(w.buf, "%s%d%c", w.Prefix, w.count, separator)
}
