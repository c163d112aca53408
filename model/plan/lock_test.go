package plan

import (
	"bytes"
	"context"
	"fmt"
	"io"
	"iter"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"
	"unicode/utf16"

	"golang.org/x/tools/txtar"

	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/internal/contract"
	"github.com/insdelgen/insdelgen/model/outer"
	"github.com/insdelgen/insdelgen/model/stream"
	frames "github.com/insdelgen/insdelgen/runtime/stream"
)

// frozenDir holds what released versions stored. Its files never change.
const frozenDir = "../../testdata/frozen"

type sample struct {
	dir  string
	lock []byte
}

func samples(t testing.TB) (list []sample) {
	paths, _ := filepath.Glob(frozenDir + "/*/" + model.LockName)
	for _, path := range paths {
		list = append(list, sample{filepath.Dir(path), mustRead(t, path)})
	}
	if len(list) == 0 {
		t.Fatal("there are no frozen samples")
	}
	return list
}

func mustRead(t testing.TB, path string) []byte {
	data, err := os.ReadFile(path)
	if err != nil {
		t.Fatal(err)
	}
	return data
}

func openText(ctx context.Context, text []byte) (*model.Code, error) {
	lock, err := model.ReadLock(bytes.NewReader(text))
	if err != nil {
		return nil, err
	}
	return Open(ctx, lock)
}

// pairs yields each message of a file together with the word on the next line.
func pairs(t *testing.T, path string) iter.Seq[[][]model.Symbol] {
	var words [][]model.Symbol
	for line := range strings.Lines(string(mustRead(t, path))) {
		var word []model.Symbol
		for field := range strings.FieldsSeq(line) {
			s, err := strconv.ParseUint(field, 10, 16)
			if err != nil {
				t.Fatal(err)
			}
			word = append(word, model.Symbol(s))
		}
		words = append(words, word)
	}
	return slices.Chunk(words, 2)
}

// Some marker samples keep the worst words that the attack found. The tests of emitted code read them too.
func TestFrozenWorstWords(t *testing.T) {
	paths, _ := filepath.Glob(frozenDir + "/*/worst.txt")
	if len(paths) == 0 {
		t.Fatal("there are no samples")
	}
	for _, path := range paths {
		code, err := openText(t.Context(), mustRead(t, filepath.Join(filepath.Dir(path), model.LockName)))
		if err != nil {
			t.Fatal(err)
		}
		for pair := range pairs(t, path) {
			if got, _, err := code.Decode(pair[1]); err != nil || !slices.Equal(got, pair[0]) {
				t.Errorf("%s: %v decodes to %v with error %v", path, pair[1], got, err)
			}
			if err := contract.Check(code, pair[0], pair[1]); err != nil {
				t.Errorf("%s: %v", path, err)
			}
		}
	}
}

func TestFrozenSamplesOpen(t *testing.T) {
	payload, streamed := mustRead(t, frozenDir+"/payload.bin"), map[string]bool{}
	for _, s := range samples(t) {
		code, err := openText(t.Context(), s.lock)
		if err != nil {
			t.Fatalf("%s: %v", s.dir, err)
		}
		if !bytes.Equal(code.Lock().Bytes(), s.lock) {
			t.Errorf("%s: the lock is written back differently", s.dir)
		}
		for pair := range pairs(t, s.dir+"/codewords.txt") {
			got, _, _ := code.Decode(pair[1][code.Request.MaxEdits:])
			if !slices.Equal(code.Encode(pair[0]), pair[1]) || !slices.Equal(got, pair[0]) {
				t.Errorf("%s: a codeword has changed", s.dir)
			}
		}

		released, _ := stream.New(code)
		check := func(name string, open func(io.Reader) io.Reader, create func(io.Writer) *frames.Writer) {
			stored, err := os.ReadFile(s.dir + "/" + name)
			if err != nil {
				return
			}
			var written bytes.Buffer
			w := create(&written)
			if l, _ := link.New(code); code.Format > 1 { // the samples are what encode writes
				id, _ := l.ContentID(bytes.NewReader(payload))
				w.SetContentID(id)
			}
			w.Write(payload)
			w.Close()
			if got, err := io.ReadAll(open(bytes.NewReader(stored))); err != nil ||
				!bytes.Equal(got, payload) || !bytes.Equal(written.Bytes(), stored) {
				t.Errorf("%s/%s: gives %q and %v, or is written differently", s.dir, name, got, err)
			}
			streamed[code.Family.Name], streamed[name] = true, true
		}
		bases, _ := stream.NewSymbols("ACGT", 4)
		check("stream.bin", func(r io.Reader) io.Reader {
			return released.NewReader(t.Context(), r)
		}, func(w io.Writer) *frames.Writer { return released.NewWriter(w) })
		check("stream.txt", func(r io.Reader) io.Reader {
			//lint:ignore SA1019 the released reader must go on opening what it wrote
			return released.NewTextReader(r, bases)
		}, func(w io.Writer) *frames.Writer { return released.NewTextWriter(w, bases) })
	}
	if len(streamed) != len(families)+2 {
		t.Errorf("only %v have a frozen stream", streamed)
	}
}

func TestScreensRefuseWordsOfAnyLength(t *testing.T) {
	for _, s := range samples(t) {
		lock, _ := model.ReadLock(bytes.NewReader(s.lock))
		f, _ := familyNamed(lock.Family)
		scheme, _ := f.Open(lock.Request(), lock.Parts)
		screener, ok := scheme.(model.Screener)
		if ok && (screener.Screen()(nil) || screener.Screen()(make([]byte, 2*scheme.Len()+100))) {
			t.Errorf("%s passes an empty word, or one of twice the length", s.dir)
		}
	}
}

func TestRaisedClaimsAreRefused(t *testing.T) {
	for _, s := range samples(t) {
		lock, _ := model.ReadLock(bytes.NewReader(s.lock))
		raised := lock
		raised.MaxSubstitutions++
		if _, err := Open(t.Context(), raised); err == nil {
			t.Errorf("%s opens with one substitution more", s.dir)
		}
		lock.MaxEdits++
		if _, err := Open(t.Context(), lock); err == nil {
			t.Errorf("%s opens with one edit more", s.dir)
		}
		// A forger who also raises the stated damage is stopped by the outer code.
		stated := regexp.MustCompile(`"damage": (\d+)`)
		for damage := 0; damage < 200 && lock.MaxEdits < 8 && stated.Match(s.lock); damage++ {
			_, err := openText(t.Context(), stated.ReplaceAll(lock.Bytes(), fmt.Append(nil, `"damage": `, damage)))
			if err == nil {
				t.Errorf("%s opens with one edit more and damage %d", s.dir, damage)
			}
		}
	}
}

// A caller may go to a family and to model.Certify without the checks of Open.
func TestCertifyAloneRefusesRaisedClaims(t *testing.T) {
	for _, s := range samples(t) {
		lock, _ := model.ReadLock(bytes.NewReader(s.lock))
		f, _ := familyNamed(lock.Family)
		honest, err := f.Open(lock.Request(), lock.Parts)
		if err != nil {
			t.Fatal(err)
		}
		edits, substitutions, alphabet := lock.Request(), lock.Request(), lock.Request()
		edits.MaxEdits++
		substitutions.MaxSubstitutions++
		raised := []model.Request{edits, substitutions}
		alphabet.Alphabet = map[int]int{2: 3, 4: 3, 256: 251}[lock.Alphabet]
		if f.Kind() == model.KindAffine && alphabet.Alphabet != 0 {
			raised = append(raised, alphabet)
		}
		for _, req := range raised {
			schemes := []model.Scheme{honest}
			if forged, err := f.Open(req, lock.Parts); err == nil {
				schemes = append(schemes, forged)
			}
			for _, scheme := range schemes {
				if _, err := model.Certify(t.Context(), req, f, scheme); err == nil {
					t.Errorf("%s is certified for %s", s.dir, req.Flags())
				}
			}
		}
	}
}

// Whatever a changed number lets through must still keep the contract.
func TestEveryNumberIsChecked(t *testing.T) {
	for _, s := range samples(t) {
		for _, at := range regexp.MustCompile(`: "?(\d+)"?,?\n`).FindAllSubmatchIndex(s.lock, -1) {
			old, _ := strconv.ParseInt(string(s.lock[at[2]:at[3]]), 10, 64)
			for _, n := range []int64{-1, 0, old - 1, old + 1, 1<<31 - 1, 1<<63 - 1} {
				text := slices.Concat(s.lock[:at[2]], fmt.Append(nil, n), s.lock[at[3]:])
				if code, err := openText(t.Context(), text); err == nil && n != old {
					if err := contract.Attack(code, 16); err != nil {
						t.Errorf("%s: %v", text, err)
					}
				}
			}
		}
	}
}

func TestLockAsEditorsSaveIt(t *testing.T) {
	plain := mustRead(t, frozenDir+"/marker/"+model.LockName)
	crlf := strings.ReplaceAll(string(plain), "\n", "\r\n")
	for _, text := range []string{
		"\uFEFF" + crlf, outer.Table(utf16.Encode([]rune("\uFEFF" + crlf))), strings.Join(strings.Fields(crlf), ""),
	} {
		if code, err := openText(t.Context(), []byte(text)); err != nil || !bytes.Equal(code.Lock().Bytes(), plain) {
			t.Errorf("%.20q: %v", text, err)
		}
	}
	for text, want := range map[string]string{
		"":                  "line 1",
		string(plain[:200]): "unexpected end",
		`{"format": 4}`:     "has format 4",
		strings.Replace(string(plain), `"format": 1`, `"format": 2`,
			1): "stream: is missing",
		strings.Replace(string(plain), `"request"`, `"max_substitutions": 1, "request"`,
			1): "a field of format 2",
		strings.Replace(string(plain), `"format": 1`, `"format": 2, "stream": {"trailer": 7, "bit_order": "msb", "spare": 200, "group": 200}`,
			1): "their sum at most 255",
		strings.Repeat(" ", model.MaxLockBytes) +
			string(plain): "larger than",
		strings.Replace(string(plain), `"reach"`, `"path": "/x", "reach"`,
			1): "unknown field",
		strings.Replace(string(plain), `"marker"`, `"marker\n//x"`,
			1): "unknown",
		strings.Replace(string(plain), `"auto"`, `"auto\"; func init()"`,
			1): "impossible request",
		strings.Replace(string(plain), `"period": "`, `"period": "*/`,
			1): "period must be",
	} {
		if _, err := openText(t.Context(), []byte(text)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.40q gives %v, want %q", text, err, want)
		}
	}
}

func FuzzLock(f *testing.F) {
	for _, s := range samples(f) {
		f.Add(s.lock)
	}
	f.Fuzz(func(t *testing.T, text []byte) {
		// The fuzzer takes a proof of some seconds for a hang.
		ctx, cancel := context.WithTimeout(t.Context(), 2*time.Second)
		defer cancel()
		code, err := openText(ctx, text)
		if err != nil {
			return
		}
		if _, err := openText(t.Context(), code.Lock().Bytes()); err != nil {
			t.Errorf("the lock does not open once it is written back: %v", err)
		}
		if err := contract.Attack(code, min(8, 40_000/code.Len())); err != nil {
			t.Error(err)
		}
	})
}

// People were told that the flags are enough to read a file back, so the search must not drift.
func TestReleasedRequestsFindTheSameCodes(t *testing.T) {
	archive, err := txtar.ParseFile(frozenDir + "/flags2/locks.txtar")
	if err != nil || len(archive.Files) < 16 {
		t.Fatal(err)
	}
	if !skip.Thorough() {
		archive.Files = archive.Files[:3]
	}
	for _, f := range archive.Files {
		t.Run(f.Name, func(t *testing.T) {
			t.Parallel()
			lock, err := model.ReadLock(bytes.NewReader(f.Data))
			if err != nil {
				t.Fatal(err)
			}
			req := lock.Request()
			if req.Codeword != 0 {
				req.MessageLen = req.Framing.MessageLen(req.Alphabet, 1)
			}
			code, err := Build(t.Context(), req)
			if err != nil {
				t.Fatal(err)
			}
			code.Format = 2
			if got := code.Lock().Bytes(); !bytes.Equal(got, f.Data) {
				t.Errorf("the search now finds\n%s", got)
			}
		})
	}
}
