package pool_test

import (
	"strings"
	"testing"

	. "github.com/insdelgen/insdelgen/internal/reads/pool"
	"github.com/insdelgen/insdelgen/model"
)

// rough returns depth reads of each strand. Each has four errors, which is too many for it alone, except one in twenty.
func (l *lab) rough(strands []string, depth int, flank func(string) string) (reads []string) {
	for _, strand := range strands {
		for range depth {
			read := strand
			if l.IntN(20) > 0 {
				read = l.change(l.edit(strand, 3))
			}
			reads = append(reads, ">\n"+flank(read))
		}
	}
	return l.shuffle(reads)
}

func TestConsensusFindsWhatNoReadGives(t *testing.T) {
	for _, family := range []string{"vt", "marker"} {
		l := newLab(t, family, bases, 112, model.Framing{Trailer: 5, Group: 60, Spare: 4})
		file := l.file(50 * l.link.Payload())
		strands := l.strands(1, file)
		for name, flank := range map[string]func(string) string{
			"primers": func(read string) string { return l.flank(read, 1) },
			"bare": func(read string) string {
				return [...]string{read, otherStrand(read)}[l.IntN(2)]
			},
		} {
			o := l.decode(Options{}, l.rough(strands, 5, flank))
			l.wantFile(family+" with "+name, o, file)
			if o.Agreed < 5 || o.Seen() != int64(5*len(strands)) || o.Offers < o.Agreed {
				t.Errorf("%s with %s: %+v", family, name, o.Summary)
			}
		}
		if o := l.decode(Options{}, strands, l.rough(strands, 2, otherStrand)); o.Agreed != 0 {
			t.Errorf("%s: a consensus is formed though no strand is missing", family)
		}
	}
}

func TestJoinsAndColumnsChangeNothing(t *testing.T) {
	l := newLab(t, "marker", bases, 112, model.Framing{Group: 60, Spare: 8})
	file := l.file(50 * l.link.Payload())
	reads := l.sequence(l.strands(1, file), 3)
	forms := map[string][]string{}
	for i, read := range reads {
		forms["alone"] = append(forms["alone"], ">\n"+read)
		forms["in a table"] = append(forms["in a table"], "read,"+read+","+strings.Repeat("F:", len(read))+",ACGT")
		if i%12 == 0 {
			forms["joined"] = append(forms["joined"], ">\n"+strings.Join(reads[i:min(i+12, len(reads))], ""))
		}
	}
	want := l.decode(Options{}, forms["alone"])
	for name, lines := range forms {
		o := l.decode(Options{}, lines)
		l.wantFile(name, o, file)
		if o.Decoded != want.Decoded || o.Salvaged != want.Salvaged || o.Damaged != want.Damaged || o.Missing != want.Missing {
			t.Errorf("%s: got %+v, want %+v", name, o.Summary, want.Summary)
		}
	}
}

func TestLookAlikesAreTriedBothWays(t *testing.T) {
	l := newLab(t, "vt", base32, 40, model.Framing{})
	file := l.file(400)
	var lines []string
	for _, line := range l.strands(1, file) {
		lines = append(lines, strings.ReplaceAll(strings.Replace(strings.Replace(line, "5", "S", 2), "Z", "2", 1), "1", "L"))
	}
	l.wantFile("look-alikes", l.decode(Options{}, lines), file)
}
