package pool_test

import (
	"fmt"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"testing"

	. "github.com/insdelgen/insdelgen/internal/reads/pool"
	"github.com/insdelgen/insdelgen/model"
)

// Every single edit of a strand is found among flanks of every kind, with primers or without.
func TestEveryEditIsFound(t *testing.T) {
	l := newLab(t, "vt", bases, 56, model.Framing{})
	file := l.file(2)
	strand := l.strands(1, file)[0]
	words := []string{strand}
	for at := range len(strand) + 1 {
		words = append(words, strand[:at]+strand[min(at+1, len(strand)):])
		for _, base := range bases {
			words = append(words, strand[:at]+string(base)+strand[at:])
		}
	}
	for name, flank := range map[string]func(string) string{
		"bare":           otherStrand,
		"primers":        func(w string) string { return l.flank(w, 0) },
		"bad primers":    func(w string) string { return l.flank(w, 6) },
		"cut primers":    func(w string) string { return leftPrimer[:12+l.IntN(9)] + w + rightPrimer[l.IntN(9):] },
		"bases inside":   func(w string) string { return l.flank(l.random(l.IntN(7))+w+l.random(l.IntN(7)), 1) },
		"one primer":     func(w string) string { return w + rightPrimer },
		"random":         func(w string) string { return l.random(l.IntN(100)) + w + l.random(l.IntN(100)) },
		"beside primers": func(w string) string { return l.flank(l.random(len(w)), 0) + w },
	} {
		var reads []string
		for _, w := range words {
			reads = append(reads, ">\n"+flank(w))
		}
		for _, opts := range []Options{{}, l.primers()} {
			o := l.decode(opts, reads)
			l.wantFile(name, o, file)
			if o.Decoded != int64(len(reads)) {
				t.Errorf("%s: of %d reads, %+v", name, len(reads), o.Summary)
			}
		}
	}
}

func TestEveryKindOfCodeIsFound(t *testing.T) {
	request := func(family string, messageLen, edits, substitutions int, systematic bool) model.Request {
		return model.Request{
			Params:  model.Params{MessageLen: messageLen, MaxEdits: edits, MaxSubstitutions: substitutions},
			Choices: model.Choices{Family: family, Systematic: systematic},
		}
	}
	for _, l := range []*lab{
		frozenLab(t),
		requestedLab(t, bases, request("marker", 40, 1, 1, false)),
		requestedLab(t, bases, request("paired", 40, 3, 0, true)),
		requestedLab(t, bases, request("vt", 40, 1, 0, true)),
		requestedLab(t, "01", request("vt", 100, 1, 0, false)),
		requestedLab(t, "01", request("boundary", 80, 2, 0, false)),
		requestedLab(t, "01234567", request("repetition", 27, 2, 0, false)),
	} {
		r, file := l.link.Code.Request, l.file(40*l.link.Payload())
		var reads []string
		for _, strand := range l.strands(0, file) {
			if r.MaxSubstitutions > 0 {
				strand = l.change(strand)
			}
			reads = append(reads, l.random(l.IntN(30))+l.edit(strand, r.MaxEdits)+l.random(l.IntN(30)))
			if l.alphabet.Bases() {
				reads[len(reads)-1] = l.flank(l.edit(strand, r.MaxEdits), 5)
			}
		}
		o := l.decode(Options{}, l.shuffle(reads))
		l.wantFile(r.Flags(), o, file)
		if o.Decoded != int64(len(reads)) || o.Edits > int64(r.MaxEdits+2*r.MaxSubstitutions)*o.Frames {
			t.Errorf("%s: of %d reads, %+v", r.Flags(), len(reads), o.Summary)
		}
	}
}

// Among hopeless reads, a code that takes most words for codewords and the shortest trailer
// give no stream that is not there.
func TestNoPhantomStreams(t *testing.T) {
	l := newLab(t, "vt", bases, 124, model.Framing{Trailer: 4, Group: 235, Spare: 20})
	var reads []string
	for range 3000 {
		reads = append(reads, ">\n"+l.random(127+l.IntN(60)))
	}
	if o := l.decode(Options{}, reads); len(o.Streams) > 0 || o.Offers < 50_000 {
		t.Errorf("got %+v", o.Summary)
	}
}

func TestSalvage(t *testing.T) {
	marker, single := frozenLab(t), newLab(t, "vt", bases, 124, model.Framing{})
	for name, c := range map[string]struct {
		*lab
		damage func(string) string
		opts   Options
	}{
		"bare": {marker, func(w string) string { return otherStrand(marker.change(marker.edit(w, 1))) }, Options{}},
		"primers": {marker, func(w string) string {
			return marker.flank(marker.change(marker.edit(w, 1)), 1)
		}, marker.primers()},
		"unknown primers": {marker, func(w string) string {
			return marker.flank(marker.change(marker.edit(w, 1)), 1)
		}, Options{}},
		"vt": {single, func(w string) string { return single.flank(single.change(w), 0) }, single.primers()},
	} {
		file := c.file(300)
		var reads []string
		for _, strand := range c.strands(1, file) {
			reads = append(reads, c.damage(strand), c.damage(strand))
		}
		o := c.decode(c.opts, reads)
		c.wantFile(name, o, file)
		if o.Salvaged < int64(len(reads))*3/4 {
			t.Errorf("%s: of %d reads, %+v", name, len(reads), o.Summary)
		}
	}
}

// fold breaks text into lines.
func fold(text string, width int) (folded string) {
	for line := range slices.Chunk([]byte(text), width) {
		folded += string(line) + "\n"
	}
	return folded
}

func TestTypedText(t *testing.T) {
	for _, l := range []*lab{frozenLab(t), newLab(t, "vt", base32, 40, model.Framing{})} {
		file, n := l.file(150), l.link.Code.Len()
		strands := l.strands(1, file)
		each := func(form func(w string) string) (text string) {
			for _, w := range strands {
				text += form(l.edit(w, l.link.Code.Request.MaxEdits))
			}
			return text
		}
		merged := each(func(w string) string { return w })
		for name, typed := range map[string]string{
			"merged":        merged,
			"merged, >":     ">all\n" + fold(merged, 25),
			"wrapped":       each(func(w string) string { return fold(w, 25) }),
			"wrapped, @":    "@copy one\n" + each(func(w string) string { return fold(w, n/2) + "\n" }),
			"reflowed":      fold(merged, 31),
			"reflowed wide": fold(merged, n+n/3),
			"reflowed to N": fold(strands[0][:n/2]+merged, n),
			"groups":        each(func(w string) string { return strings.ReplaceAll(fold(w, 5), "\n", "-") + "\n" }),
			"numbered":      each(func(w string) string { return "1: " + w[:n/2] + "\n2: " + w[n/2:] + "\n" }),
			"stray comma":   each(func(w string) string { return w[:2] + "," + w[2:] + "\n" }),
			"look-alikes": strings.NewReplacer("1", "l", "0", "O", "T", "t").
				Replace(each(func(w string) string { return w + "\n" })),
		} {
			o := l.decode(Options{}, []string{typed})
			l.wantFile(fmt.Sprint(n, " ", name), o, file)
			if o.Decoded+o.Salvaged != int64(len(strands)) {
				t.Errorf("%d %s: of %d words, %+v", n, name, len(strands), o.Summary)
			}
		}
	}
}

// Salvage needs the ends of a word, which line breaks and neighbours give.
func TestTyposInWrappedText(t *testing.T) {
	l := newLab(t, "marker", base32, 40, model.Framing{})
	file := l.file(400)
	var wrapped, reflowed string
	for i, w := range l.strands(1, file) {
		typed := l.change(w)
		if l.decode(Options{ID: new(uint32(1))}, []string{typed}).Salvaged == 0 {
			typed = w // not even on a line of its own
		}
		wrapped += fold(typed, 20)
		if i%2 == 0 {
			w = typed
		}
		reflowed += w
	}
	o := l.decode(Options{}, []string{wrapped})
	l.wantFile("wrapped", o, file)
	if o.Salvaged < o.Decoded {
		t.Errorf("too little is salvaged: %+v", o.Summary)
	}
	l.wantFile("reflowed", l.decode(Options{}, []string{fold(reflowed, 72)}), file)
}

// Words must survive the cuts between the pieces of a long line, and between seams.
func TestLongText(t *testing.T) {
	l := newLab(t, "vt", bases, 124, model.Framing{})
	file := l.file(50_000)
	merged := strings.Join(l.strands(1, file), "")
	l.wantFile("one line", l.decode(Options{}, []string{merged}), file)
	file = file[:15_000]
	l.wantFile("short lines", l.decode(Options{}, []string{fold(strings.Join(l.strands(1, file), ""), 60)}), file)
}

func TestUnknownSymbolsCostNoEdits(t *testing.T) {
	l := newLab(t, "vt", bases, 124, model.Framing{})
	file := l.file(100)
	for _, mark := range []string{"N", "-", "."} {
		var reads []string
		for _, w := range l.strands(1, file) {
			reads = append(reads, otherStrand(w[:10]+mark+w[11:50]+mark+w[51:90]+w[91:]))
		}
		l.wantFile(mark, l.decode(Options{}, reads), file)
	}
}

func TestCounts(t *testing.T) {
	l := newLab(t, "vt", bases, 124, model.Framing{Group: 8, Spare: 3})
	file := l.file(12*24 - 10)
	strands := l.strands(7, file) // 8 and 3, then 4 and 3
	var reads []string
	for _, w := range slices.Concat(strands[2:9], strands[10:], l.strands(8, "other")) {
		reads = append(reads, ">\n"+l.flank(w, 0))
	}
	o := l.decode(Options{}, reads, []string{
		">", l.flank(l.change(strands[2]), 0), ">", l.flank(l.edit(strands[0], 9), 0), ">", l.random(200), ">", "GATTACA",
	})
	l.wantFile("reads", o, file)
	got := []int64{
		o.Seen(), o.Decoded, o.Salvaged, o.Foreign(), o.Damaged, o.Strands, o.Missing, o.Rebuilt, o.Frames, int64(o.SpareLeft),
	}
	want := []int64{23, 15, 1, 6, 1, 18, 3, 2, 12, 0}
	if !slices.Equal(got, want) || !slices.Equal(o.Streams, []Stream{{7, 16}, {8, 4}}) {
		t.Errorf("got %v, not %v, from %+v", got, want, o.Summary)
	}
}

func TestCoresDoNotMatter(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(0))
	l := newLab(t, "vt", bases, 124, model.Framing{Trailer: 4, Group: 100, Spare: 30})
	file := l.file(5000)
	reads := l.shuffle(slices.Concat(l.sequence(l.strands(1, file), 6), l.sequence(l.strands(2, l.file(900)), 3)))
	var first outcome
	for _, cores := range []int{1, 2, 7} {
		runtime.GOMAXPROCS(cores)
		if o := l.decode(Options{}, reads); cores == 1 {
			first = o
		} else if !reflect.DeepEqual(o, first) {
			t.Errorf("%d cores give %+v, and one %+v", cores, o.Summary, first.Summary)
		}
	}
	l.wantFile("reads", first, file)
}

// BenchmarkReads shows that the time follows the number of reads, and the memory does not.
func BenchmarkReads(b *testing.B) {
	l := newLab(b, "vt", bases, 124, model.Framing{Group: 235, Spare: 20})
	reads := "@\n" + strings.Join(l.sequence(l.strands(1, l.file(40<<10)), 16), "\n+\n@\n") + "\n+\n"
	for _, times := range []int{1, 10} {
		b.Run(fmt.Sprint(times*strings.Count(reads, "@")), func(b *testing.B) {
			var before, after runtime.MemStats
			for b.Loop() {
				runtime.GC()
				runtime.ReadMemStats(&before)
				p := New(l.link, l.alphabet, Options{})
				for range times {
					l.fill(p, reads)
				}
				p.EndInput()
				runtime.GC()
				runtime.ReadMemStats(&after)
				p.Finish()
			}
			b.ReportMetric(float64(int64(after.HeapAlloc-before.HeapAlloc))/(1<<20), "MiB-held")
		})
	}
}
