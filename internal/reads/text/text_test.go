package text

import (
	"bytes"
	"compress/gzip"
	"encoding/base64"
	"encoding/binary"
	"errors"
	"io"
	"slices"
	"strings"
	"testing"
	"testing/iotest"
	"unicode/utf16"
)

var words = []string{"GATTACAGATTACACCGGTT", "TTGACCATGCATGCAAGTCA", "CCCCAAAATTTTGGGGACGT"}

// each joins what form makes of every word.
func each(form func(word string) string) (text string) {
	for _, word := range words {
		text += form(word)
	}
	return text
}

var (
	plain = each(func(w string) string { return w + "\n" })
	fastq = each(func(w string) string { return "@read\n" + w + "\n+\n@" + strings.Repeat(">", len(w)-1) + "\n" })
)

// plainBzip2 is plain, packed by libbzip2, in base 64.
const plainBzip2 = "QlpoOTFBWSZTWclWVGEAABTGAEAQKIAEACAAUGACVP0TUvbCNTpTpXko9KNI6RvToU2NeXywZDXfF3JFOFCQyVZUYQ=="

func gzipped(text string) string {
	var b bytes.Buffer
	z := gzip.NewWriter(&b)
	io.WriteString(z, text)
	z.Close()
	return b.String()
}

func wide(order binary.ByteOrder, text string) string {
	var b bytes.Buffer
	binary.Write(&b, order, utf16.Encode([]rune(text)))
	return b.String()
}

func alphabet(t testing.TB, letters string) *Alphabet {
	a, err := NewAlphabet(letters, len(letters))
	if err != nil {
		t.Fatal(err)
	}
	return a
}

// scan returns the sequences of an input.
func scan(a *Alphabet, r io.Reader) (sequences []string, s *Scanner, err error) {
	for s = NewScanner(a, len(words[0]), "f", false, r); ; {
		read, err := s.Next()
		if err == io.EOF {
			return sequences, s, nil
		} else if err != nil {
			return sequences, s, err
		}
		sequences = append(sequences, string(a.Append(nil, read.Sequence())))
	}
}

func forms() map[string]string {
	packed, _ := base64.StdEncoding.DecodeString(plainBzip2)
	table := func(header, before, after string) string {
		return header + "\n" + each(func(w string) string { return before + w + after + "\n" })
	}
	qualities := func(q string) string { return each(func(w string) string { return "@r1\n" + w + "\n+\n" + q }) }
	return map[string]string{
		"plain":               plain,
		"no last line end":    strings.TrimSpace(plain),
		"mark and CRLF":       "\uFEFF" + strings.ReplaceAll(plain, "\n", "\r\n") + "\x1a",
		"CR":                  strings.ReplaceAll(plain, "\n", "\r"),
		"UTF-16":              wide(binary.LittleEndian, "\uFEFF"+fastq),
		"UTF-16 high first":   wide(binary.BigEndian, "\uFEFF"+plain),
		"UTF-16 without mark": wide(binary.LittleEndian, fastq),
		"lower case, blanks":  strings.ToLower(strings.ReplaceAll(plain, "\n", " \xa0\n\n\u200b")),
		"U for T":             strings.ReplaceAll(plain, "T", "U"),
		"other scripts":       strings.NewReplacer("A", "А", "C", "Ｃ").Replace(plain),
		"gaps":                each(func(w string) string { return "--" + w[:5] + "-." + w[5:] + "~~\n" }),
		"groups": each(func(w string) string {
			return w[:5] + " " + w[5:10] + "–" + w[10:15] + "\t" + w[15:] + "\n"
		}),
		"numbered lines": each(func(w string) string { return "  12 " + w[:10] + " " + w[10:] + "\n" }),
		"title":          "Run seven\n# by Tom\n;more\n" + plain,
		"title with @":   "@lab run 7\n" + plain,
		"title with >":   ">the whole pool\n" + plain,

		"CSV":               table("Name,Sequence", "tag_a,", ""),
		"CSV, quoted":       table(`"Sequence","Scale"`, `"`, `","25 nm, cat"`),
		"CSV, first empty":  table("sep=;\n;Sequence;Name\n;;", ";", ";a"),
		"TSV":               table("Well\tSequence\tNote", "A1\t", "\tact"),
		"bars":              table("Well|Sequence", "A1 | ", " |"),
		"columns of spaces": table("Name  Sequence", "cat1  ", "  0.5"),
		"wrapped FASTA":     each(func(w string) string { return ">a GATTACA\n;note\n" + w[:12] + "\n\n" + w[12:] + "\n" }),
		"FASTQ":             fastq,
		"wrapped FASTQ": each(func(w string) string {
			return "@r\n" + w[:9] + "\n" + w[9:] + "\n+r\n+" + w[1:9] + "\n@" + w[10:] + "\n"
		}),
		"short qualities":    qualities("III\n"),
		"short by the title": qualities(strings.Repeat("I", 17) + "\n"),
		"no qualities":       qualities(""),
		"long qualities":     qualities(strings.Repeat("A", 30) + "\n"),
		"empty records":      "@a\n\n+\n\n>b\n" + fastq,

		"gzip":              gzipped(fastq),
		"gzip twice":        gzipped(gzipped(fastq)),
		"gzip in members":   gzipped(fastq[:30]) + gzipped("") + "\x00\x00" + gzipped(fastq[30:]),
		"gzip, zero padded": gzipped(plain) + strings.Repeat("\x00", 700),
		"bzip2":             string(packed),
	}
}

func TestForms(t *testing.T) {
	for name, text := range forms() {
		for _, r := range []io.Reader{strings.NewReader(text), iotest.OneByteReader(strings.NewReader(text))} {
			got, s, err := scan(alphabet(t, "ACGT"), r)
			if !slices.Equal(got, words) || err != nil || s.Damage() != nil || s.Stray() != "" {
				t.Errorf("%s: got %q, %v, %v and %q", name, got, err, s.Damage(), s.Stray())
			}
		}
	}
}

func TestDamagedFiles(t *testing.T) {
	packed, whole := forms()["bzip2"], gzipped(plain)
	for _, c := range []struct {
		text, damage string
		reads        int
	}{
		{whole[:len(whole)-3], "f is cut short", 3},
		{whole + whole[:12], "f is cut short", 3},
		{whole[:2], "f is cut short", 0},
		{whole + "<html>", "f is padded or damaged", 3},
		{whole[:len(whole)-8] + "12345678", "f is damaged", 3},
		{packed + "\x00\x00\x00", "f is padded or damaged", 3},
		{packed[:len(packed)-4], "f is cut short", 3},
	} {
		got, s, err := scan(alphabet(t, "ACGT"), strings.NewReader(c.text))
		if !slices.Equal(got, words[:c.reads]) || err != nil || s.Damage() == nil ||
			!strings.HasPrefix(s.Damage().Error(), c.damage) {
			t.Errorf("%q: got %q, %v and %v", c.text, got, err, s.Damage())
		}
	}

	failure := errors.New("the disk is gone")
	if _, _, err := scan(alphabet(t, "ACGT"),
		io.MultiReader(strings.NewReader(whole[:20]), iotest.ErrReader(failure))); err != failure {
		t.Errorf("a failure of the input gives %v", err)
	}
	if _, _, err := scan(alphabet(t, "ACGT"), strings.NewReader(gzipped("BAM\x01...."))); err == nil ||
		!strings.Contains(err.Error(), "samtools") {
		t.Errorf("a BAM file gives %v", err)
	}
}

func TestLookAlikes(t *testing.T) {
	for _, c := range []struct{ letters, typed, want string }{
		{"01", "lI|Oo", "11100"},
		{"0123456789abcdef", "OlSZB8", "0152b8"},
		{"0123456789ABCDEFGHJKMNPQRSTVWXYZ", "oIl5sU", "0115S?"},
		{"ABCDEFGHIJKLMNOPQRSTUVWXYZ234567", "081lZ2", "OB?LZ2"},
		{example, "0Oo1lI-", "0Oo1lI-"},
		{"acgu", "ACGTN", "acgu?"},
	} {
		a := alphabet(t, c.letters)
		if r, _ := a.parse([]byte(c.typed), 100); string(a.Append(nil, r.Symbols)) != c.want {
			t.Errorf("%s: %s is read as %s", c.letters, c.typed, a.Append(nil, r.Symbols))
		}
	}
}

func TestOtherStrand(t *testing.T) {
	for _, letters := range []string{"ACGT", "TGAC", "gauc"} {
		a := alphabet(t, letters)
		word, _ := a.Parse("AACGT")
		want, _ := a.Parse("ACGTT")
		if got := a.AppendOtherStrand(nil, word); !bytes.Equal(got, want) {
			t.Errorf("%s: got %v", letters, got)
		}
	}
	if alphabet(t, "ACTU").Bases() || alphabet(t, "0123").Bases() {
		t.Error("other symbols pass for bases")
	}
}

func TestBadFlags(t *testing.T) {
	for _, letters := range []string{"ACG", "ACGTU", "AAGT", "AC T", ">CGT", "ACÜ"} {
		if _, err := NewAlphabet(letters, 4); err == nil {
			t.Errorf("--symbols %q is accepted", letters)
		}
	}
	for _, primers := range []string{"ACGT", ",", "ACNT,ACGT", "A,C,G"} {
		if _, err := alphabet(t, "ACGT").ParsePrimers(primers); err == nil {
			t.Errorf("--primers %q is accepted", primers)
		}
	}
}

func TestPlaces(t *testing.T) {
	long := strings.Repeat("A", 2*maxRead+5)
	s := NewScanner(alphabet(t, "ACGT"), 20, "f", true, strings.NewReader("\r\n>a\r\nAC\r\n@b\nG\n+\nI\r"+long+"\nACXT"))
	var lines []int64
	size := 0
	for r, err := s.Next(); err == nil; r, err = s.Next() {
		lines, size = append(lines, r.Place.Line), size+len(r.Symbols)
	}
	if !slices.Equal(lines, []int64{2, 4, 8, 8, 8, 9}) || size != len(long)+7 ||
		!strings.HasPrefix(s.Stray(), "line 9 of f has 'X'") {
		t.Errorf("got lines %v, %d symbols and %q", lines, size, s.Stray())
	}
}

func TestWriter(t *testing.T) {
	a := alphabet(t, "ACGT")
	primers, _ := a.ParsePrimers("aa, TT")
	for form, want := range map[Form]string{
		Lines: "AACGTT\nAAGCTT\n",
		FASTA: ">strand_0\nAACGTT\n>strand_1\nAAGCTT\n",
		CSV:   "Name,Sequence\nstrand_0,AACGTT\nstrand_1,AAGCTT\n",
		TSV:   "Name\tSequence\nstrand_0\tAACGTT\nstrand_1\tAAGCTT\n",
	} {
		var got strings.Builder
		w, _ := NewWriter(&got, a, form, primers)
		w.WriteWord([]byte{1, 2})
		w.WriteWord([]byte{2, 1})
		if got.String() != want {
			t.Errorf("%s: got %q", form, &got)
		}
	}
}
