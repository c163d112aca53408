package stream

import (
	"bytes"
	"compress/gzip"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/internal/contract"
	"github.com/insdelgen/insdelgen/model/outer"
	"github.com/insdelgen/insdelgen/model/paired"
	"github.com/insdelgen/insdelgen/runtime/stream"
)

const payload = "The quick brown fox jumps over the lazy dog."

// strands returns a stream of bases, and the lines of a payload.
func strands(t testing.TB, payload string) (*Stream, *Symbols, []string) {
	s, err := New(contract.Build(t, paired.Family, contract.Request(4, 64, 1)))
	if err != nil {
		t.Fatal(err)
	}
	bases, _ := NewSymbols("ACGT", 4)
	var text strings.Builder
	w := s.NewTextWriter(&text, bases)
	io.WriteString(w, payload)
	w.Close()
	return s, bases, strings.Fields(text.String())
}

func TestFormsOfText(t *testing.T) {
	s, bases, lines := strands(t, payload)
	each := func(form func(line string) string) (text string) {
		for _, line := range lines {
			text += form(line)
		}
		return text
	}
	plain := each(func(l string) string { return l + "\n" })
	fastq := each(func(l string) string { return "@read\n" + l + "\n+\n@" + strings.Repeat(">", len(l)-1) + "\n" })
	var zipped bytes.Buffer
	z := gzip.NewWriter(&zipped)
	io.WriteString(z, fastq)
	z.Close()
	backwards := slices.Clone(lines)
	slices.Reverse(backwards)
	wide := outer.Table(utf16.Encode([]rune("\uFEFF" + strings.ReplaceAll(plain, "\n", "\r\n"))))
	for name, text := range map[string]string{
		"plain":                   plain,
		"no last line end":        strings.TrimSpace(plain),
		"mark and CRLF":           "\uFEFF" + strings.ReplaceAll(plain, "\n", "\r\n"),
		"CR":                      strings.ReplaceAll(plain, "\n", "\r"),
		"UTF-16":                  wide,
		"UTF-16 without mark":     wide[2:],
		"lower case, blank lines": strings.ToLower(strings.ReplaceAll(plain, "\n", " \n\n")),
		"wrapped FASTA":           each(func(l string) string { return ">a GATTACA\n;note\n" + l[:60] + "\n\n" + l[60:] + "\n" }),
		"FASTQ":                   fastq,
		"wrapped FASTQ": each(func(l string) string {
			return "@r\n" + l[:9] + "\n" + l[9:] + "\n+r\n+" + l[1:9] + "\n@" + l[10:] + "\n"
		}),
		"gzip": zipped.String(),
		"Ns beside a deletion": each(func(l string) string {
			return "N" + l[1:20] + "n" + l[21:40] + "N" + l[41:60] + l[61:] + "\n"
		}),
		"backwards and twice": strings.Join(backwards, "\n") + "\n" + plain,
		"a stray read":        "GATTACA\n" + plain,
	} {
		if got, err := io.ReadAll(s.NewTextReader(strings.NewReader(text), bases)); err != nil || string(got) != payload {
			t.Errorf("%s: got %q and %v", name, got, err)
		}
	}
}

func TestLossesInText(t *testing.T) {
	s, bases, lines := strands(t, payload)
	r := s.NewTextReader(strings.NewReader(lines[0]+"\nACXT\n"+lines[3]), bases)
	first, err := io.ReadAll(r)
	lost, _ := errors.AsType[*stream.LostError](err)
	if string(first) != payload[:9] || lost == nil || *lost != (stream.LostError{Frame: 1, Count: 2, Offset: 9, InputOffset: 3}) {
		t.Errorf("got %q and %v", first, err)
	}
	if second, err := io.ReadAll(r); string(second) != payload[27:36] || !errors.Is(err, io.ErrUnexpectedEOF) {
		t.Errorf("then got %q and %v", second, err)
	}
	if !strings.Contains(r.Hint(), `line 2 has 'X'`) {
		t.Errorf("the hint is %q", r.Hint())
	}

	_, _, others := strands(t, "Another text.")
	if _, err := io.ReadAll(s.NewTextReader(strings.NewReader(strings.Join(append(lines, others...), "\n")), bases)); err == nil {
		t.Error("a second stream goes unnoticed")
	}
}

func TestRelayText(t *testing.T) {
	s, bases, _ := strands(t, payload)
	var got strings.Builder
	drop := func(word []model.Symbol) []model.Symbol { return word[1:] }
	if err := s.RelayText(&got, strings.NewReader(">a\nGAN\nta\n>b\nAXA"), bases, drop); got.String() != "A?TA\n" || err == nil {
		t.Errorf("got %q and %v", &got, err)
	}
}

// A frame is delivered without a look at what follows it.
func TestTextIsLive(t *testing.T) {
	s, bases, _ := strands(t, payload)
	var line bytes.Buffer
	w := s.NewTextWriter(&line, bases)
	io.WriteString(w, "Hi")
	w.Flush()
	got, err := io.ReadAll(s.NewTextReader(io.MultiReader(&line, iotest.ErrReader(io.ErrClosedPipe)), bases))
	if string(got) != "Hi" || err != io.ErrClosedPipe {
		t.Errorf("got %q and %v", got, err)
	}
}

// Whatever is delivered must be parts of the payload in order, and all of it unless an
// error says otherwise.
func FuzzText(f *testing.F) {
	s, bases, lines := strands(f, payload)
	f.Add(strings.Join(lines, "\n"))
	f.Add(">a\n" + lines[4] + "\n>b\n" + lines[0][:30] + "N\r\n" + lines[0][31:])
	f.Add("@a\n" + lines[1] + "\n+\n" + lines[2] + "\n")
	f.Add("\xff\xfeA\x00\x1f\x8b")
	f.Fuzz(func(t *testing.T, text string) {
		r, rest := s.NewTextReader(strings.NewReader(text), bases), payload
		for turn := 0; ; turn++ {
			got, err := io.ReadAll(r)
			_, after, found := strings.Cut(rest, string(got))
			if !found || err == nil && turn == 0 && string(got) != payload || turn > 10 {
				t.Fatalf("turn %d gives %q and %v", turn, got, err)
			}
			if _, lost := errors.AsType[*stream.LostError](err); !lost {
				return
			}
			rest = after
		}
	})
}
