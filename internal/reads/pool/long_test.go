package pool_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	. "github.com/insdelgen/insdelgen/internal/reads/pool"
	"github.com/insdelgen/insdelgen/model"
)

// bury returns a line of about so many random symbols, in which each strand has one edit and lies between the samples.
func (l *lab) bury(strands []string, size int) string {
	line := []byte(l.random(size))
	for i, strand := range strands {
		copy(line[(100+3*i)*len(strand):], l.edit(strand, 1))
	}
	return string(line)
}

func TestLongReadsAreSkimmedOnlyWhileNothingIsFound(t *testing.T) {
	l := newLab(t, "separator", base32, 40, model.Framing{})
	file := l.file(5 * l.link.Payload())
	strands := l.strands(1, file)
	const many = 1100 << 10
	l.wantFile("in few symbols", l.decode(Options{}, []string{l.bury(strands, 200<<10)}), file)
	farOn := l.bury(strands[1:], many) + strands[0] + l.random(200<<10)
	l.wantFile("with an undamaged strand far on", l.decode(Options{}, []string{farOn}), file)

	line := l.bury(strands, many)
	o := l.decode(Options{}, []string{line})
	advice := fmt.Sprint("fold -w ", o.WordLen/2)
	if o.data != "" || o.Skimmed < many-64<<10 || !strings.Contains(strings.Join(o.Clues(), ""), advice) {
		t.Errorf("a refusal must say that it skimmed: %+v, %q", o.Summary, o.Clues())
	}
	var folded []string
	for piece := range slices.Chunk([]byte(line[:200<<10]), o.WordLen/2) {
		folded = append(folded, string(piece))
	}
	l.wantFile("folded", l.decode(Options{}, folded), file)
}

// The scanner cuts a long line, and however barren the input was before, no strand is lost there.
func TestStrandsAcrossTheCutsOfALongLine(t *testing.T) {
	l := newLab(t, "vt", bases, 124, model.Framing{})
	file := l.file(4500 * l.link.Payload())
	var barren []string
	for range 3000 {
		barren = append(barren, l.random(130))
	}
	l.wantFile("", l.decode(Options{}, barren, []string{strings.Join(l.strands(1, file), "")}), file)
}
