package marker

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/internal/contract"
	"github.com/insdelgen/insdelgen/model/outer"
)

func request(alphabet, message, edits, substitutions int) model.Request {
	req := contract.Request(alphabet, message, edits)
	req.MaxSubstitutions = substitutions
	return req
}

// A known is a code with a given layout, whose certificate is tight.
type known struct {
	req                   model.Request
	layout                layoutSection
	field, columns, roots int
}

func section(period string, reach, hit, ahead int) layoutSection {
	return layoutSection{Layout{period, reach, ahead}, hit}
}

func (k known) open() (*model.Code, error) {
	spec := outer.Spec{Alphabet: k.field, Extension: 1, Roots: k.roots, Columns: k.columns}
	c, err := newCode(k.req.Params, k.layout, spec, certificate{Damage: k.roots})
	return &model.Code{Request: k.req, Family: Family, Scheme: c}, err
}

// code does not certify it.
func (k known) code(t *testing.T) *model.Code {
	t.Helper()
	code, err := k.open()
	if err != nil {
		t.Fatal(err)
	}
	return code
}

// An independent prototype of the certificate found the parities of the first four.
var knownMixed = []known{
	{request(256, 20, 1, 3), section("10", 2, 2, 1), 256, 1, 10},
	{request(256, 64, 2, 4), section("001", 3, 2, 1), 256, 1, 26},
	{request(256, 180, 1, 8), section("10", 2, 2, 1), 256, 1, 26},
	{request(256, 1024, 2, 8), section(".01101", 3, 3, 1), 65536, 1, 30},
	{request(32, 27, 1, 2), section("10", 1, 1, 0), 256, 1, 7},
}

// Both the certificate and the attack, which shares nothing with it, must notice a missing row.
func TestOneParityRowFewerFails(t *testing.T) {
	for _, k := range knownMixed {
		t.Run(k.req.Flags(), func(t *testing.T) {
			t.Parallel()
			if _, err := k.code(t).Scheme.Certify(t.Context()); err != nil {
				t.Error(err)
			}
			k.roots--
			weak := k.code(t)
			if _, err := weak.Scheme.Certify(t.Context()); err == nil || !strings.Contains(err.Error(), "are not proved") {
				t.Errorf("with a row fewer, the certificate gives %v", err)
			}
			damage, err := attack(weak, min(12, 5000/weak.Len()), 1500*(k.req.MaxEdits+k.req.MaxSubstitutions))
			if err == nil || !strings.Contains(err.Error(), "decodes to") {
				t.Errorf("with a row fewer, the attack reaches %d and gives %v; want a message that is lost", damage, err)
			}
		})
	}
	weak := known{request(2, 3, 1, 1), section(".1100.......", 1, 1, 0), 256, 1, 2}.code(t)
	if err := contract.Exhaust(weak, 0); err == nil {
		t.Error("a weak small code passes the exhaustive test")
	}
}

// Whatever the layout, a code either is refused or encodes every message as an outer word that has its marks.
func TestMixedCodewords(t *testing.T) {
	r, opened, layouts := rand.New(rand.NewPCG(6, 6)), 0, contract.Effort(400)
	for range layouts {
		g := randomGrid(r, 20, 9, true)
		k := known{
			request(1<<g.width, 40+r.IntN(60), 1, 1), section(string(g.marks[:min(g.period, len(g.marks))]), 1, 1, 0),
			256 << (8 * r.IntN(2)), 1 + r.IntN(3), 2 + r.IntN(20),
		}
		code, err := k.open()
		if err != nil {
			continue
		}
		opened++
		c := code.Scheme.(*Code)
		a, b, sum := contract.Message(r, k.req.Params), contract.Message(r, k.req.Params), make([]model.Symbol, k.req.MessageLen)
		for i := range sum {
			sum[i] = a[i] ^ b[i]
		}
		word, others := c.Encode(sum), [][]model.Symbol{c.Encode(a), c.Encode(b), c.Encode(make([]model.Symbol, len(sum)))}
		for i, s := range word {
			mark := c.grid.marks[i]
			if int(s) >= c.Alphabet || mark != '.' && byte(s&1) != mark-'0' || s != others[0][i]^others[1][i]^others[2][i] {
				t.Fatalf("%+v: symbol %d is outside the alphabet, lacks its mark, or is not affine", k, i)
			}
		}
		bits := toBits(c.Mixed.pack(word))
		if !slices.Equal(c.Outer.EncodeBits(bits[:8*c.Mixed.dataLen()]), bits) {
			t.Fatalf("%+v: the codeword is no outer word", k)
		}
		if got, ok := c.Guess(word); !ok || !slices.Equal(got, sum) {
			t.Fatalf("%+v: the codeword of %v gives %v, %v", k, sum, got, ok)
		}
	}
	if 10*opened < 8*layouts {
		t.Errorf("only %d of %d layouts make a code", opened, layouts)
	}
}

func TestBadLayoutsAreRefused(t *testing.T) {
	for _, c := range []struct {
		known
		prices *tariff
		want   string
	}{
		{known{request(256, 20, 1, 0), section("10", 2, 1, 1), 256, 1, 10}, nil, "needs max_substitutions"},
		{known{request(256, 20, 1, 3), section("10", 2, 3, 1), 256, 1, 10}, nil, "at most reach"},
		{known{request(256, 20, 1, 3), section("10", 2, -1, 1), 256, 1, 10}, nil, "at most reach"},
		{known{request(256, 20, 1, 64), section("10", 2, 0, 1), 256, 1, 10}, &tariff{}, "needs hit"},
		{known{request(256, 20, 1, 20), section("10", 2, 0, 1), 256, 1, 10}, nil, "needs prices for 41 edits"},
		{known{request(256, 20, 20, 128), section("10", 2, 1, 1), 256, 1, 10}, nil,
			"needs prices for 20 edits and 128 substitutions"},
		{known{request(256, 20, 1, 3), section("10", 2, 2, 1), 256, 1, 10}, &tariff{Flip: -1}, "prices must be"},
		{known{request(256, 20, 1, 3), section("10", 2, 0, 1), 256, 1, 10}, &tariff{Flip: 1}, "has no hit"},
		{known{request(256, 220, 1, 3), section("10", 2, 2, 1), 256, 1, 10}, nil, "too small"},
		{known{request(256, 20, 1, 3), section("10", 2, 2, 1), 65536, 1, 3000}, nil, "the limit is 4096"},
		{known{request(256, 1, 1, 3), section("10", 2, 2, 1), 256, 1, 200}, nil, "cannot be met"},
		// No prices let a plain code for one edit pass for more, nor a mixed one escape the rows that substitutions spoil.
		{known{request(256, 16, 1, 1), section("01", 2, 0, 1), 256, 1, 2}, nil, "are not proved"},
		{known{request(256, 20, 1, 6), section("10", 2, 2, 1), 256, 1, 10}, &tariff{}, "are not proved"},
	} {
		spec := outer.Spec{Alphabet: c.field, Extension: 1, Roots: c.roots, Columns: c.columns}
		code, err := newCode(c.req.Params, c.layout, spec, certificate{c.roots, c.prices})
		if err == nil {
			_, err = code.Certify(t.Context())
		}
		if !strings.Contains(fmt.Sprint(err), c.want) {
			t.Errorf("%s, %v: got %v, want %q", c.req.Flags(), c.layout, err, c.want)
		}
	}
}

// The first copy of the message shifts the body, and may have changed symbols of its own.
func TestSystematicWithSubstitutions(t *testing.T) {
	for _, req := range []model.Request{request(4, 9, 2, 2), request(256, 5, 3, 1), request(2, 1, 1, 1)} {
		req.Systematic = true
		code := contract.Build(t, Quick, req)
		err := contract.Attack(code, contract.Effort(1000))
		if err == nil && req.MessageLen == 1 {
			err = contract.Exhaust(code, 0)
		}
		if err != nil {
			t.Errorf("%s: %v", req.Flags(), err)
		}
	}
}

// A screen may refuse only what Decode refuses.
func TestScreenPassesWhatDecodes(t *testing.T) {
	code, r, refused := knownMixed[1].code(t), rand.New(rand.NewPCG(8, 8)), 0
	screen, p := code.Scheme.(*Code).Screen(), code.Request.Params
	for range 300 {
		word := code.Encode(contract.Message(r, p))
		edits := contract.Edits(r, word, 200, p.MaxEdits)
		edits = append(edits, contract.Substitutions(r, word, 128, p.MaxSubstitutions, edits)...)
		received := toBytes(contract.Apply(word, edits))
		if !screen(received) {
			t.Fatalf("%v is refused", received)
		}
		r.Shuffle(len(received), func(i, j int) { received[i], received[j] = received[j], received[i] })
		if !screen(received) {
			refused++
		}
	}
	if refused < 290 {
		t.Errorf("only %d of 300 shuffled words are refused", refused)
	}
}
