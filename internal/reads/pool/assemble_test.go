package pool_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	. "github.com/insdelgen/insdelgen/internal/reads/pool"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

func TestFormat1(t *testing.T) {
	l := frozenLab(t)
	room := l.link.Payload()
	file := l.file(4*room + 3)
	strands, longer, shorter := l.strands(0, file), l.strands(0, l.file(5*room+3)), l.strands(0, l.file(room+3))

	o := l.decode(Options{}, without(strands, 0, 2))
	l.wantFault("lost", o, Lost, 0)
	if o.data != strings.Repeat("\x00", 2*room)+file[2*room:] || o.Lost != 2 {
		t.Errorf("a loss gives %q", o.data)
	}
	l.wantFault("cut off", l.decode(Options{}, strands[:4]), CutOff, 4)
	l.wantFault("nothing", l.decode(Options{}), CutOff, 0)

	for name, c := range map[string]struct {
		reads []string
		frame int64
	}{
		"a later read":      {append(slices.Clone(strands), longer[2]), 2},
		"outvoted":          {slices.Concat(longer[2:3], strands, strands), 2},
		"past the end":      {slices.Concat(longer[5:], strands), 5},
		"an early end":      {slices.Concat(shorter[1:], strands), 1},
		"hiding the ending": {slices.Concat(longer[4:5], strands), 4},
	} {
		o := l.decode(Options{}, c.reads)
		l.wantFault(name, o, Conflict, c.frame)
		if o.data != file || o.Strangers != 1 {
			t.Errorf("%s: the file is not passed on: %+v", name, o.Summary)
		}
	}
}

// Every size of the last group and frame survives every run of as many lost strands as
// there are spare ones, and one more is reported, if it matters.
func TestLostStrands(t *testing.T) {
	l := newLab(t, "vt", bases, 48, model.Framing{Trailer: 6, Group: 3, Spare: 2})
	for size := range 7 * l.link.Payload() {
		file := l.file(size)
		strands := l.strands(9, file)
		for at := 0; at+2 <= len(strands); at++ {
			l.wantFile(fmt.Sprint(size, " bytes less ", at), l.decode(Options{}, l.shuffle(without(strands, at, at+2))), file)
			if at%5 == 0 && at+3 <= len(strands) && len(l.decode(Options{}, without(strands, at, at+3)).faults) == 0 {
				t.Errorf("%d bytes: the loss of three strands from %d goes unnoticed", size, at)
			}
		}
	}
}

func TestLossNamesItsGroup(t *testing.T) {
	l := newLab(t, "vt", bases, 124, model.Framing{Group: 8, Spare: 2})
	file := l.file(20 * 24)
	o := l.decode(Options{}, without(l.strands(9, file), 11, 14))
	l.wantFault("three lost", o, Lost, 9)
	if o.data != file[:9*24]+strings.Repeat("\x00", 3*24)+file[12*24:] ||
		o.faults[0].Cause != "the group of frames 8 to 15 lacks 3 of its 10 strands, and can spare 2" {
		t.Errorf("got %d bytes and %+v", len(o.data), o.faults)
	}
}

// A wrong word that passes for a frame has any number, and must not stretch a stream that
// has lost its end.
func TestLoneFarFrame(t *testing.T) {
	l := newLab(t, "vt", bases, 124, model.Framing{})
	file := l.file(200)
	frame, word := []byte(l.file(l.link.FrameBytes())), make([]byte, l.link.Code.Len())
	l.link.Framing.Seal(frame, l.link.Framing.Header(9, 1_000_000, stream.Full))
	l.link.NewCodec().EncodeFrame(word, frame)
	o := l.decode(Options{}, l.strands(9, file)[:5], []string{string(l.alphabet.Append(nil, word[1:]))})
	l.wantFault("far", o, CutOff, 5)
	if o.data != file[:5*24] || o.Overruled != 1 {
		t.Errorf("got %d bytes and %+v", len(o.data), o.Summary)
	}
}

func TestFlushedStream(t *testing.T) {
	l := newLab(t, "vt", bases, 48, model.Framing{Trailer: 4, Group: 4, Spare: 1})
	packets := []string{l.file(3), l.file(16), l.file(45), l.file(7)}
	strands := l.strands(9, packets...)
	for at := range strands {
		l.wantFile(fmt.Sprint("less ", at), l.decode(Options{}, l.shuffle(without(strands, at, at+1))), strings.Join(packets, ""))
	}

	p := New(l.link, l.alphabet, Options{})
	l.fill(p, strands[0])
	if o := l.drain(p); o.data != packets[0] {
		t.Errorf("a flushed packet gives %q at once", o.data)
	}
	l.fill(p, strings.Join(strands[1:], "\n"))
	p.Finish()
	l.wantFile("the rest", l.drain(p), strings.Join(packets[1:], ""))
}

// The numbers of a short trailer take many laps here, and the reads start anywhere.
func TestLongStream(t *testing.T) {
	l := newLab(t, "vt", bases, 32, model.Framing{Trailer: 4, Group: 235, Spare: 20})
	file := l.file(20_000 * l.link.Payload())
	strands := l.strands(200, file)
	for name, reads := range map[string][]string{
		"in order": strands, "shuffled": l.shuffle(slices.Clone(strands)),
		"late laps first": slices.Concat(strands[9000:9300], strands[5000:5300],
			strands[:5000], strands[5300:9000], strands[9300:]),
	} {
		o := l.decode(Options{}, reads)
		l.wantFile(name, o, file)
		if o.Missing != 0 {
			t.Errorf("%s: %+v", name, o.Summary)
		}
	}
}

func TestSeveralStreams(t *testing.T) {
	l := newLab(t, "vt", bases, 124, model.Framing{})
	small, large := l.file(100), l.file(200)
	a, b := l.strands(1, small), l.strands(2, large)
	o := l.decode(Options{}, a, b)
	l.wantFile("most reads", o, large)
	if !slices.Equal(o.Streams, []Stream{{2, 9}, {1, 5}}) {
		t.Errorf("the streams are %v", o.Streams)
	}
	l.wantFile("deeper", l.decode(Options{}, b, a, a), small)
	l.wantFile("asked for", l.decode(Options{ID: new(uint32(1))}, b, a), small)
	l.wantFault("absent", l.decode(Options{ID: new(uint32(3))}, b, a), CutOff, 0)
	l.wantFile("contaminant", l.decode(Options{}, b[2:3], a), small)
	l.wantFault("stray strand", l.decode(Options{}, without(a, 2, 3), b[2:3]), Lost, 2)
	for i := range a {
		a[i] = l.flank(a[i], 0)
	}
	l.wantFile("by its primers", l.decode(l.primers(), b, a), small)
}

// Two files under one identity give frames that only the spare frames and the check of
// the whole can tell apart.
func TestReadsThatDisagree(t *testing.T) {
	l := newLab(t, "vt", bases, 124, model.Framing{})
	file := l.file(200)
	right, wrong := l.strands(1, file), l.strands(1, l.file(300))
	o := l.decode(Options{}, wrong[1:4], wrong[1:4], wrong[8:9], right)
	l.wantFile("a wrong majority", o, file)
	if o.Overruled != 7 || !o.Checked {
		t.Errorf("got %+v", o.Summary)
	}
	l.wantFile("a wrong end", l.decode(Options{}, wrong[12:], wrong[12:], right), file)
	l.wantFault("no right read", l.decode(Options{}, wrong[2:3], without(right, 2, 3)), Mismatch, 0)

	l = newLab(t, "vt", bases, 124, model.Framing{Group: 40, Spare: 8})
	file = l.file(2000)
	right, wrong = l.strands(1, file), l.strands(1, l.file(2000))
	for name, c := range map[string]struct{ lost, replaced, disputed int }{
		"replaced":             {0, 7, 0},
		"lost and replaced":    {4, 3, 0},
		"one equation left":    {7, 1, 0},
		"all spares disputed":  {0, 0, 8},
		"no spare to help":     {8, 0, 2},
		"each kind of problem": {2, 2, 3},
	} {
		for _, first := range []int{0, 37, 48} { // among data frames, spare ones, and in the next group
			a, b := first+c.lost, first+c.lost+c.replaced
			forged := wrong[a : b+c.disputed]
			l.wantFile(fmt.Sprint(name, " at ", first), l.decode(Options{}, forged, forged, without(right, first, b)), file)
		}
	}
	l.wantFault("too many", l.decode(Options{}, wrong[:9], right[9:]), Mismatch, 0)
}

// Whatever the input, the result is a whole file or has a fault.
func FuzzPool(f *testing.F) {
	labs := []*lab{frozenLab(f), newLab(f, "vt", bases, 48, model.Framing{Trailer: 4, Group: 3, Spare: 2})}
	const file = "The quick brown fox jumps over the lazy dog."
	for _, l := range labs {
		strands := l.strands(1, file)
		f.Add(strings.Join(strands, "\n"))
		f.Add(fold(strings.Join(strands[1:], "-"), 40))
		f.Add(">a\n" + strings.Join(l.sequence(strands, 2), "\n>b\r\n"))
		f.Add("@a\n" + l.flank(strands[0], 1) + "\n+\nII\n@\nn,\"" + strings.Join(strands[1:], "\",1\nn;"))
	}
	f.Add("\xff\xfeA\x00\x1f\x8b")
	f.Add("\x1f\x8b\x08\x00\x00\x00\x00\x00\x00\xff\x72\x74\x76\x0f\x01\x04")
	f.Fuzz(func(t *testing.T, input string) {
		for _, l := range labs {
			p := New(l.link, l.alphabet, Options{})
			l.fill(p, input)
			p.Finish()
			var data []byte
			part, ok := p.Next()
			for ; ok && part.Fault == nil; part, ok = p.Next() {
				data = append(data, part.Payload...)
			}
			if s := p.Summary(); !ok && string(data) != file || min(s.Overruled, s.Strangers, s.Missing) < 0 {
				t.Fatalf("got %q and %+v", data, s)
			}
		}
	})
}
