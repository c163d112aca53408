package stream_test

import (
	"bytes"
	"io"
	"slices"
	"strings"
	"testing"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// tell checks what a reader makes of each sequence of frames, such as "a0 a1 b0". A question mark
// is a frame that is wrecked.
func tell(t *testing.T, l *link.Link, streams map[byte][][]byte, stories [][2]string) {
	t.Helper()
	for _, s := range stories {
		var wire []byte
		for name := range strings.FieldsSeq(s[0]) {
			if name == "?" {
				wire = append(wire, bytes.Repeat([]byte{0x5a}, l.WireBytes())...)
			} else {
				wire = append(wire, streams[name[0]][name[1]-'0']...)
			}
		}
		if got := story(l.NewExactReader(fileOf(wire))); got != s[1] {
			t.Errorf("%s gives %s, want %s", s[0], got, s[1])
		}
	}
}

var (
	sixBytes    = spec{family: "marker", message: 13, edits: 1}
	oldSixBytes = spec{family: "marker", message: 13, edits: 1, format: 1}
)

func TestStoriesOfFormat1(t *testing.T) {
	l := oldSixBytes.build(t)
	tell(t, l, map[byte][][]byte{
		'a': send(l, 0, []byte("aaaaaabbbbbbcc")),
		'x': send(l, 0, []byte("xxxxxxyyyyyyzz")),
		'w': send(l, 0, []byte("wake"), nil),
		'h': send(l, 0, []byte("Hi")),
	}, [][2]string{
		{"a0 a1 a1 a2 a2 a2", "aaaaaabbbbbbcc[end]"},
		{"a0 a0 a0 a1 a2", "aaaaaabbbbbbcc[end]"},
		{"a0 a1 a2 a0 a1 a2", "aaaaaabbbbbbcc[end]aaaaaabbbbbbcc[end]"},
		{"a0 a1 a2 ? ? a2", "aaaaaabbbbbbcc[end][lost 0+2]cc[end]"},
		{"a0 a1 x0 x1 x2", "aaaaaabbbbbb[cut 2]xxxxxxyyyyyyzz[end]"},
		{"w0 w0 w0", "wake[cut 1]wake[cut 1]wake[cut 1]"},
		{"a0 a0 a0", "aaaaaa[cut 1]aaaaaa[cut 1]aaaaaa[cut 1]"},
		{"a0 a0 h0", "aaaaaa[cut 1]aaaaaa[cut 1]Hi[end]"},
		{"h0 h0", "Hi[end]Hi[end]"},
		// What the format cannot tell.
		{"a0 x1 a2", "aaaaaayyyyyycc[end]"},
	})
}

func sendContent(l *link.Link, data string) [][]byte {
	var wire recorder
	w := l.NewWriter(&wire)
	id, _ := l.ContentID(strings.NewReader(data))
	w.SetContentID(id)
	io.WriteString(w, data)
	w.Close()
	return wire.frames
}

func TestStoriesOfFormats2And3(t *testing.T) {
	each(t, []spec{sixBytes, {family: "marker", message: 13, edits: 1, format: 2}}, tellStories)
}

func TestAStrongCodeVouchesForALoneFrame(t *testing.T) {
	l := spec{family: "marker", message: 13, edits: 3}.build(t)
	a := send(l, 1, []byte("aaaaaabbbbbbccccccd"))
	tell(t, l, map[byte][][]byte{'a': a, 'x': send(l, 3, []byte("wwwwwwxxxxxxyyyyyyz")), 'd': {a[3][1:]}}, [][2]string{
		{"a0 a1 a2 a3 x2", "aaaaaabbbbbbccccccd[end][lost 0+2]yyyyyy[cut 3]"},
		{"a3", "[lost 0+3]d[end]"},
		{"a0 a1 x2", "aaaaaabbbbbb[cut 2]"},
		{"d0", "[cut 0]"}, // it is damaged
	})
}

func tellStories(t *testing.T, l *link.Link) {
	tell(t, l, map[byte][][]byte{
		'a': send(l, 1, []byte("aaaaaabbbbbbccccccd")),
		'b': send(l, 2, []byte("aaaaaabbbbbbccccccd")),
		'x': send(l, 3, []byte("wwwwwwxxxxxxyyyyyyz")),
		'y': send(l, 1, []byte("wwwwwwxxxxxxyyyyyyz")), // under the identity of a
		'h': send(l, 4, []byte("H")),
		'f': sendContent(l, "ffffffgggggghhhhhhi"),
		'g': sendContent(l, "ffffffggggggHHHHHHi"),
	}, [][2]string{
		{"a0 a0 a1 a0 a2 a1 a3 a3 a0 a2", "aaaaaabbbbbbccccccd[end]"},
		{"a1 a2 a0 a1 a2 a3", "[lost 0+1]bbbbbbccccccd[end]"},
		{"h0 h0 a0 h0 a1 a2 a3", "H[end]aaaaaabbbbbbccccccd[end]"},
		{"a0 b0 b1 b2 b3", "aaaaaa[cut 1]aaaaaabbbbbbccccccd[end]"},
		{"a0 a1 b2 b3", "aaaaaabbbbbb[cut 2][lost 0+2]ccccccd[end]"},
		{"a0 a1 x2 a3", "aaaaaabbbbbb[lost 2+1]d[end]"},
		{"a0 x1 a1 x0 a2 x3 a3", "aaaaaabbbbbbccccccd[end]"},
		{"a0 a1 x1 x2 a1 a2 a3", "aaaaaabbbbbb[cut 2][lost 0+1]xxxxxxyyyyyy[cut 3][lost 0+2]ccccccd[end]"},
		{"a0 a1 x3", "aaaaaabbbbbb[cut 2]"},
		{"a0 a1 a2 a3 x2 x3", "aaaaaabbbbbbccccccd[end][lost 0+2]yyyyyyz[end]"},
		{"a1 a0 a2 a3", "aaaaaabbbbbbccccccd[end]"},
		{"a0 a1 a2 a3 ?", "aaaaaabbbbbbccccccd[end][cut 0]"},
		{"a3", "[cut 0]"}, // this code has too little parity to vouch for a lone frame
		{"", "[cut 0]"},
		// A sender that reuses an identity is caught at the first or the latest frame delivered, or else
		// by the check of the whole.
		{"a0 a1 a0 y1 y2 y3", "aaaaaabbbbbb[cut 2][lost 0+1]xxxxxxyyyyyyz[end]"},
		{"a1 a2 y0 y1 y2 y3", "[lost 0+1]bbbbbbcccccc[cut 3][lost 0+1]xxxxxxyyyyyyz[end]"},
		{"a0 a1 y0 y1 y2 y3", "aaaaaabbbbbb[cut 2]wwwwwwxxxxxxyyyyyyz[end]"},
		{"a0 y1 a2 a3", "aaaaaaxxxxxxccccccd[mismatch]"},
		// A file may be sent twice.
		{"f0 f1 f2 f3 f0 f1 f2 f3", "ffffffgggggghhhhhhi[end]ffffffgggggghhhhhhi[end]"},
		{"f0 f1 f2 f3 ? f1 f2 f3", "ffffffgggggghhhhhhi[end][lost 0+1]gggggghhhhhhi[end]"},
		{"f0 f1 f2 f3 f2 f3 f3", "ffffffgggggghhhhhhi[end]"},
		{"f0 f1 f0 f1 f2 f3", "ffffffgggggghhhhhhi[end]"},
		{"f0 f1 g2 g3", "ffffffgggggg[cut 2][lost 0+2]HHHHHHi[end]"},
	})
}

func TestStoriesWithSpares(t *testing.T) {
	s := sixBytes
	s.Framing = model.Framing{Group: 3, Spare: 2}
	l := s.build(t)
	tell(t, l, map[byte][][]byte{
		'a': send(l, 1, []byte("aaaaaabbbbbbccccccddddddee")), // 0 1 2, spares, 5 6 7, spares
		'p': send(l, 2, []byte("one"), []byte("two"), nil),    // each with two spares
		'x': send(l, 3, []byte("wwwwwwxxxxxxyyyyyyz")),
	}, [][2]string{
		{"a2 a3 a4 a5 a8 a9", "aaaaaabbbbbbccccccddddddee[end]"},
		{"a0 x1 a2 x3 a4 a5 a6 a7 ? ?", "aaaaaabbbbbbccccccddddddee[end]"},
		{"a0 a4 a6 a8 a9", "aaaaaa[lost 1+2]ddddddee[end]"},
		{"a1 a5 a6 a7", "[lost 0+1]bbbbbb[lost 2+1]ddddddee[end]"},
		{"a0 a1 a2 a6 a9", "aaaaaabbbbbbcccccc[lost 3+1]ee[cut 5]"},
		{"a1 a0 a2 a6 a5 a7", "aaaaaabbbbbbccccccddddddee[end]"},
		{"a0 a2", "aaaaaa[lost 1+1]cccccc[cut 3]"},
		{"p2 p4 p8", "onetwo[end]"},
		{"p0 p3 p6 p7 p8 p7", "onetwo[end]"},
		{"p0 p7", "one[lost 1+1][end]"},
		{"a0 a2 p1 p3 p6", "aaaaaa[lost 1+1]cccccc[cut 3]onetwo[end]"},
	})
}

func TestARestartWithTheSameBytesIsToldApart(t *testing.T) {
	l := sixBytes.build(t)
	var wire bytes.Buffer
	for range 3 {
		w := l.NewWriter(&wire)
		io.WriteString(w, "wake")
		w.Flush()
	}
	if got := story(l.NewExactReader(&wire)); got != strings.Repeat("wake[cut 1]", 3) {
		t.Error(got)
	}
}

func TestAnIdentityMustComeInTime(t *testing.T) {
	w := sixBytes.build(t).NewWriter(io.Discard)
	io.WriteString(w, "a")
	early := w.SetID(1)
	w.Flush()
	if late, old := w.SetID(2), oldSixBytes.build(t).NewWriter(io.Discard).SetID(1); early != nil || late == nil || old == nil {
		t.Errorf("in time: %v; too late: %v; in format 1: %v", early, late, old)
	}
}

// With a trailer of four bytes the positions run out after 4,096 frames.
func TestLongStreamsAndLongGaps(t *testing.T) {
	l := spec{family: "vt", message: 12, edits: 1, Framing: model.Framing{Trailer: 4}}.build(t)
	data := bytes.Repeat([]byte("abcdefgh"), 7*4096+10)
	frames := send(l, 9, data)
	for _, c := range []struct {
		keep [][2]int
		want string
	}{
		{[][2]int{{0, len(frames)}}, "[end]"},
		{[][2]int{{0, 4090}, {4100, len(frames)}}, "[lost 4090+10][end]"},
		{[][2]int{{0, 5}, {4000, len(frames)}}, "[lost 5+3995][end]"},
		{[][2]int{{0, 5}, {4096 + 5, len(frames)}}, "[lost 5+4096][end]"},
		{[][2]int{{0, 5}, {2*4096 + 5, len(frames)}}, "[lost 5+8192][end]"},
		{[][2]int{{0, 5}, {5*4096 + 5, len(frames)}}, "[cut 5][lost 0+4101][end]"},
		{[][2]int{{0, 28000}, {4100, 4102}, {28000, len(frames)}}, "[end]"},
		{[][2]int{{0, len(frames)}, {0, len(frames)}}, "[end]"},
		{[][2]int{{4096, len(frames)}}, "[lost 0+4096][end]"},
		{[][2]int{{0, 9000}, {0, 5}, {8000, len(frames)}}, "[end]"},
	} {
		var wire []byte
		for _, k := range c.keep {
			wire = append(wire, slices.Concat(frames[k[0]:k[1]]...)...)
		}
		if got := strings.ReplaceAll(story(l.NewExactReader(fileOf(wire))), "abcdefgh", ""); got != c.want {
			t.Errorf("frames %v give %s, want %s", c.keep, got, c.want)
		}
	}
}

// A spare frame does not say whether it is past the first lap.
func TestJoiningAtASpareFrameInALaterLap(t *testing.T) {
	l := spec{family: "vt", message: 12, edits: 1, Framing: model.Framing{Trailer: 4, Group: 1, Spare: 2}}.build(t)
	frames := send(l, 9, append(bytes.Repeat([]byte("abcdefgh"), 4098), "i"...))
	for first, want := range map[int]string{
		3*4096 + 1: "[lost 0+4096]abcdefghabcdefghi[end]",
		3*4096 + 2: "[lost 0+4096]abcdefghabcdefghi[end]",
		3*4097 + 1: "[lost 0+4097]abcdefghi[end]",
	} {
		if got := story(l.NewExactReader(fileOf(frames[first:]...))); got != want {
			t.Errorf("from frame %d: %s, want %s", first, got, want)
		}
	}
	// A reader that may not wait learns it too late, and says so then.
	got := story(l.NewExactReader(inReadsOf(1, slices.Concat(frames[3*4096+1:]...))))
	if got != "abcdefgh[lost 1+4096]abcdefghi[end]" {
		t.Error(got)
	}
	_, err := io.ReadAll(l.NewExactReader(fileOf(frames[3*4096:]...)))
	if !strings.HasSuffix(err.Error(), "short by a multiple of 4096") {
		t.Error(err)
	}
}

// A port plays its script: bytes, or a timeout in one of the ways that libraries have.
type port struct {
	t       *testing.T
	script  [][]byte
	timeout error
}

func (p *port) Read(buf []byte) (int, error) {
	if len(p.script) == 0 {
		p.t.Fatal("the reader waits for more")
	}
	n := copy(buf, p.script[0])
	p.script = p.script[1:]
	if n == 0 {
		return 0, p.timeout
	}
	return n, nil
}

func reads(r *stream.Reader, n int) (text string) {
	buf := make([]byte, 100)
	for range n {
		n, err := r.Read(buf)
		text += string(buf[:n]) + nameOf(err)
	}
	return text
}

func TestPortsThatTimeOut(t *testing.T) {
	each(t, []spec{oldSixBytes, sixBytes}, func(t *testing.T, l *link.Link) {
		f := send(l, 1, []byte("aaaaaab"))
		for _, timeout := range []error{nil, io.EOF} {
			r := l.NewExactReader(&port{t, [][]byte{nil, f[0][:5], nil, f[0][5:], nil, f[1], nil}, timeout})
			r.Live(true)
			if got := reads(r, 7); got != "[idle][idle]aaaaaa[idle]b[end][idle]" {
				t.Errorf("with %v: %s", timeout, got)
			}
		}
		// Unless the reader is told, a source means what it always did.
		if got := reads(l.NewExactReader(&port{t, make([][]byte, 100), nil}), 1); got != nameOf(io.ErrNoProgress) {
			t.Error(got)
		}
		if got := reads(l.NewExactReader(&port{t, [][]byte{f[0], nil, f[1]}, io.EOF}), 4); got != "aaaaaa[cut 1]b[end]" {
			t.Error(got)
		}
	})
}

func TestOneStreamOnly(t *testing.T) {
	each(t, []spec{oldSixBytes, sixBytes}, func(t *testing.T, l *link.Link) {
		a, b, c := send(l, 1, []byte("a")), send(l, 2, []byte("bbbbbbb")), send(l, 3, []byte("c"))
		r := l.NewExactReader(&port{t: t, script: [][]byte{a[0], b[0], c[0]}})
		for _, step := range []struct {
			many  bool
			reads int
			want  string
		}{{false, 4, "a[end][end][end]"}, {true, 1, "bbbbbb"}, {false, 3, "[cut 1][end][end]"}, {true, 2, "c[end]"}} {
			r.Multistream(step.many)
			if reads(r, step.reads) != step.want {
				t.Fatalf("want %s", step.want)
			}
		}
	})
}
