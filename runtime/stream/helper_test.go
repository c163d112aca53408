package stream_test

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/plan"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

// A spec describes a link. Its zero fields mean bytes, the latest format and the default framing.
type spec struct {
	family                                  string
	alphabet, message, edits, substitutions int
	format                                  int
	model.Framing
}

func (s spec) String() string {
	return fmt.Sprintf("%s,%d,%d,%d,%d,format%d,%d+%d", s.family, cmp.Or(s.alphabet, 256), s.message,
		s.edits, s.substitutions, cmp.Or(s.format, 3), s.Group, s.Spare)
}

// codes spares the tests a second search.
var (
	codes     = map[model.Request]*model.Code{}
	codesLock sync.Mutex
)

func (s spec) build(t testing.TB) *link.Link {
	t.Helper()
	req := model.Request{
		Params: model.Params{
			Alphabet: cmp.Or(s.alphabet, 256), MessageLen: s.message, MaxEdits: s.edits, MaxSubstitutions: s.substitutions,
		},
		Choices: model.Choices{Family: s.family, Decoder: model.FewestEdits},
		Framing: s.Framing,
	}
	bare := model.Request{Params: req.Params, Choices: req.Choices}
	codesLock.Lock()
	defer codesLock.Unlock()
	if codes[bare] == nil {
		found, err := plan.Sketch(t.Context(), bare)
		if err != nil {
			t.Fatal(err)
		}
		codes[bare] = found
	}
	code := new(*codes[bare])
	code.Request = req
	if s.format != 0 {
		code.Format = s.format
	}
	l, err := link.New(code)
	if err != nil {
		t.Fatal(err)
	}
	return l
}

func each(t *testing.T, specs []spec, test func(*testing.T, *link.Link)) {
	for _, s := range specs {
		t.Run(s.String(), func(t *testing.T) { test(t, s.build(t)) })
	}
}

func randomBytes(r *rand.Rand, n int) []byte {
	b := make([]byte, n)
	for i := range b {
		b[i] = byte(r.Uint32())
	}
	return b
}

// A recorder keeps each write, which is a frame.
type recorder struct{ frames [][]byte }

func (r *recorder) Write(p []byte) (int, error) {
	r.frames = append(r.frames, slices.Clone(p))
	return len(p), nil
}

// send returns the frames of a stream with a Flush between its parts. Format 1 ignores id.
func send(l *link.Link, id uint32, parts ...[]byte) [][]byte {
	var wire recorder
	w := l.NewWriter(&wire)
	w.SetID(id)
	for i, part := range parts {
		if i > 0 {
			w.Flush()
		}
		w.Write(part)
	}
	w.Close()
	return wire.frames
}

// symbolsOf returns the symbols on the wire, each in a slice of one byte or two.
func symbolsOf(l *link.Link, wire []byte) (symbols [][]byte) {
	width := l.Code.Request.SymbolBits()
	if !l.Code.Request.Packed() {
		return slices.Collect(slices.Chunk(wire, (width+7)/8))
	}
	for bit := 0; bit < 8*len(wire); bit += width {
		symbols = append(symbols, []byte{wire[bit/8] >> shift(l, bit) & (1<<width - 1)})
	}
	return symbols
}

// wireOf is the inverse of symbolsOf.
func wireOf(l *link.Link, symbols [][]byte) []byte {
	width := l.Code.Request.SymbolBits()
	if !l.Code.Request.Packed() {
		return bytes.Join(symbols, nil)
	}
	wire := make([]byte, (len(symbols)*width+7)/8)
	for i, s := range symbols {
		wire[i*width/8] |= s[0] << shift(l, i*width)
	}
	return wire
}

func shift(l *link.Link, bit int) int {
	if l.Code.Request.Framing.BitOrder == model.LSBFirst {
		return bit % 8
	}
	return 8 - l.Code.Request.SymbolBits() - bit%8
}

// damage spends the whole budget on a frame, and most of it at its edges and in its sync word.
func damage(r *rand.Rand, l *link.Link, word [][]byte) [][]byte {
	p := l.Code.Request.Params
	word = slices.Clone(word)
	place := func() int {
		return [...]int{r.IntN(3), r.IntN(l.Sync + 2), len(word) - 1 - r.IntN(3), r.IntN(len(word)), r.IntN(len(word))}[r.IntN(5)]
	}
	symbol := func() []byte {
		s := r.IntN(p.Alphabet)
		return []byte{byte(s >> 8), byte(s)}[2-len(word[0]):]
	}
	for range p.MaxSubstitutions {
		word[place()] = symbol()
	}
	for range p.MaxEdits {
		if at := place(); r.IntN(2) == 0 {
			word = slices.Delete(word, at, at+1)
		} else {
			word = slices.Insert(word, at+r.IntN(2), symbol())
		}
	}
	return word
}

// pieces returns its bytes in reads of the sizes that size gives.
type pieces struct {
	rest []byte
	size func() int
}

func (s *pieces) Read(p []byte) (int, error) {
	if len(s.rest) == 0 {
		return 0, io.EOF
	}
	n := copy(p[:min(len(p), s.size())], s.rest)
	s.rest = s.rest[n:]
	return n, nil
}

func inReadsOf(size int, wire []byte) io.Reader { return &pieces{wire, func() int { return size }} }

// A file never makes its reader wait, and says so even at its end, as the input of the commands does.
type file struct{ *bytes.Reader }

func (file) Buffered() int { return 1 }

func fileOf(frames ...[]byte) io.Reader { return file{bytes.NewReader(slices.Concat(frames...))} }

// An event is the payload of one frame, or an error.
type event struct {
	payload []byte
	err     error
}

var readRoom = sync.Pool{New: func() any { return new([1 << 13]byte) }}

// events returns all that a reader has to say, without the io.EOF that the end of the input adds.
func events(r *stream.Reader) (all []event) {
	buf := readRoom.Get().(*[1 << 13]byte)[:]
	defer readRoom.Put((*[1 << 13]byte)(buf))
	for frames := int64(0); ; {
		n, err := r.Read(buf)
		if err == io.EOF && r.Stats().Frames == frames {
			return all
		}
		all = append(all, event{slices.Clone(buf[:n]), err})
		if err == io.EOF || errors.Is(err, io.ErrUnexpectedEOF) || isMismatch(err) {
			frames = r.Stats().Frames
		}
	}
}

func isMismatch(err error) bool { return errors.As(err, new(*stream.MismatchError)) }

// story returns the events as text, such as "ab[lost 1+2]c[end]".
func story(r *stream.Reader) string {
	var text strings.Builder
	for _, e := range events(r) {
		text.Write(e.payload)
		text.WriteString(nameOf(e.err))
	}
	return text.String()
}

func nameOf(err error) string {
	switch err := err.(type) {
	case nil:
		return ""
	case *stream.LostError:
		return fmt.Sprintf("[lost %d+%d]", err.Frame, err.Count)
	case *stream.TruncatedError:
		return fmt.Sprintf("[cut %d]", err.Frame)
	case *stream.MismatchError:
		return "[mismatch]"
	case stream.IdleError:
		return "[idle]"
	}
	if err == io.EOF {
		return "[end]"
	}
	return "[" + err.Error() + "]"
}

// follow checks that a reader gives frames of payload, each at most once, in order and at the place
// that its errors imply, and that it reports every other. It returns the numbers of those it gave.
func follow(r *stream.Reader, payloads [][]byte) (got map[int]bool, err error) {
	got = map[int]bool{}
	due, over := 0, false
	for _, e := range events(r) {
		lost, _ := errors.AsType[*stream.LostError](e.err)
		cut, _ := errors.AsType[*stream.TruncatedError](e.err)
		switch {
		case over && cut != nil && cut.Frame == 0: // garbage after the end
		case over:
			return nil, fmt.Errorf("after the end: %q, %v", e.payload, e.err)
		case lost != nil && lost.Frame == int64(due):
			due += int(lost.Count)
		case cut != nil && cut.Frame == int64(due):
			over = true
		case e.err == io.EOF && (due == len(payloads) || due == len(payloads)-1 && len(payloads[due]) == 0):
			got[len(payloads)-1], over = true, true
		case e.err == nil && due < len(payloads) && bytes.Equal(e.payload, payloads[due]):
			got[due] = true
			due++
		default:
			return nil, fmt.Errorf("at frame %d: %q, %v", due, e.payload, e.err)
		}
	}
	if !over {
		return nil, errors.New("the stream has no ending")
	}
	return got, nil
}

// fullFrames returns the data of n full frames, and the payloads that a reader gives for it.
func fullFrames(r *rand.Rand, l *link.Link, n int) (data []byte, payloads [][]byte) {
	data = randomBytes(r, n*l.Payload())
	return data, append(slices.Collect(slices.Chunk(data, l.Payload())), nil)
}
