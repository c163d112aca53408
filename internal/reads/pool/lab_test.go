package pool_test

import (
	"context"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/internal/outdir"
	. "github.com/insdelgen/insdelgen/internal/reads/pool"
	"github.com/insdelgen/insdelgen/internal/reads/text"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/plan"
)

const (
	bases       = "ACGT"
	base32      = "0123456789ABCDEFGHJKMNPQRSTVWXYZ"
	leftPrimer  = "TGGCTCATTTCACAATCGGT"
	rightPrimer = "ATAAATGACCTGCCGTGCAA"
)

// A lab writes files to strands, damages them and reads them back.
type lab struct {
	testing.TB
	*rand.Rand
	link     *link.Link
	alphabet *text.Alphabet
}

func labOf(t testing.TB, code *model.Code, err error, letters string) *lab {
	if err != nil {
		t.Fatal(err)
	}
	l := &lab{TB: t, Rand: rand.New(rand.NewPCG(1, 2))}
	l.link, err = link.New(code)
	if err != nil {
		t.Fatal(err)
	}
	l.alphabet, _ = text.NewAlphabet(letters, len(letters))
	return l
}

// newLab has a code of format 2 for one edit.
func newLab(t testing.TB, family, letters string, messageLen int, framing model.Framing) *lab {
	return requestedLab(t, letters, model.Request{
		Params:  model.Params{MessageLen: messageLen, MaxEdits: 1},
		Choices: model.Choices{Family: family},
		Framing: framing.Canonical(),
	})
}

func requestedLab(t testing.TB, letters string, r model.Request) *lab {
	r.Alphabet, r.Decoder = len(letters), model.FewestEdits
	code, err := plan.Build(context.Background(), r)
	return labOf(t, code, err, letters)
}

// frozenLab has a marker code of format 1 for two edits, in 181 bases.
func frozenLab(t testing.TB) *lab {
	lock, err := outdir.ReadLock("../../../testdata/frozen/marker-bases")
	if err != nil {
		t.Fatal(err)
	}
	code, err := plan.Open(context.Background(), lock)
	return labOf(t, code, err, bases)
}

func (l *lab) file(size int) string {
	b := make([]byte, size)
	for i := range b {
		b[i] = byte(l.Uint32())
	}
	return string(b)
}

// strands encodes packets, with a flush between them.
func (l *lab) strands(id uint32, packets ...string) (strands []string) {
	codec, word := l.link.NewCodec(), make([]byte, l.link.Code.Len())
	w := l.link.NewFrameWriter(func(frame []byte) error {
		codec.EncodeFrame(word, frame)
		strands = append(strands, string(l.alphabet.Append(nil, word)))
		return nil
	})
	w.SetID(id)
	for _, packet := range packets {
		w.Flush()
		io.WriteString(w, packet)
	}
	w.Close()
	return strands
}

func (l *lab) random(n int) string {
	letters, b := l.alphabet.String(), make([]byte, n)
	for i := range b {
		b[i] = letters[l.IntN(len(letters))]
	}
	return string(b)
}

// edit makes so many insertions and deletions.
func (l *lab) edit(word string, edits int) string {
	for range edits {
		if at := l.IntN(len(word)); l.IntN(2) == 0 {
			word = word[:at] + word[at+1:]
		} else {
			word = word[:at] + l.random(1) + word[at:]
		}
	}
	return word
}

// change changes one symbol.
func (l *lab) change(word string) string {
	for at := l.IntN(len(word)); ; {
		if other := l.random(1); other[0] != word[at] {
			return word[:at] + other + word[at+1:]
		}
	}
}

func otherStrand(read string) string {
	b := []byte(strings.NewReplacer("A", "T", "T", "A", "C", "G", "G", "C").Replace(read))
	slices.Reverse(b)
	return string(b)
}

// flank adds primers with errors and stray bases, and turns half of the reads over.
func (l *lab) flank(word string, errors int) string {
	read := l.random(l.IntN(10)) + l.edit(leftPrimer, l.IntN(errors+1)) + word +
		l.edit(rightPrimer, l.IntN(errors+1)) + l.random(l.IntN(10))
	if l.IntN(2) == 0 {
		return otherStrand(read)
	}
	return read
}

func (l *lab) shuffle(reads []string) []string {
	l.Shuffle(len(reads), func(i, j int) { reads[i], reads[j] = reads[j], reads[i] })
	return reads
}

// sequence loses one strand in thirty and reads the others depth times, with errors.
func (l *lab) sequence(strands []string, depth int) (reads []string) {
	for i, strand := range strands {
		for n := 0; n < depth && i%30 != 0; n++ {
			read := l.edit(strand, l.IntN(5)/2)
			if l.IntN(3) == 0 {
				read = l.change(read)
			}
			reads = append(reads, l.flank(read, 1))
		}
	}
	return l.shuffle(reads)
}

func (l *lab) primers() Options {
	primers, _ := l.alphabet.ParsePrimers(leftPrimer + "," + rightPrimer)
	return Options{Primers: primers}
}

// An outcome is all that a pool gives. Lost frames are filled with zeros.
type outcome struct {
	data   string
	faults []Fault
	Summary
}

func (l *lab) fill(p *Pool, input string) {
	s := text.NewScanner(l.alphabet, l.link.Code.Len(), "f", false, strings.NewReader(input))
	for read, err := s.Next(); err == nil; read, err = s.Next() {
		p.Add(read)
	}
}

func (l *lab) drain(p *Pool) (o outcome) {
	var data []byte
	for part, ok := p.Next(); ok; part, ok = p.Next() {
		data = append(data, part.Payload...)
		if part.Fault != nil {
			o.faults, data = append(o.faults, *part.Fault), append(data, make([]byte, int(part.Fault.Count)*l.link.Payload())...)
		}
	}
	o.data, o.Summary = string(data), p.Summary()
	return o
}

func (l *lab) decode(opts Options, lines ...[]string) outcome {
	p := New(l.link, l.alphabet, opts)
	l.fill(p, strings.Join(slices.Concat(lines...), "\n"))
	p.Finish()
	return l.drain(p)
}

// wantFile fails unless an outcome is the file, with no fault.
func (l *lab) wantFile(name string, o outcome, file string) {
	l.Helper()
	if o.data != file || len(o.faults) > 0 {
		l.Errorf("%s: got %d of %d bytes, right: %t; faults %+v; %+v", name, len(o.data),
			len(file), o.data == file, o.faults, o.Summary)
	}
}

// wantFault fails unless an outcome has just one fault, of a kind and at a frame.
func (l *lab) wantFault(name string, o outcome, kind FaultKind, frame int64) {
	l.Helper()
	if len(o.faults) != 1 || o.faults[0].Kind != kind || o.faults[0].Frame != frame {
		l.Errorf("%s: got the faults %+v", name, o.faults)
	}
}

// without returns strands less those from one index up to another.
func without(strands []string, from, to int) []string {
	return slices.Delete(slices.Clone(strands), from, to)
}
