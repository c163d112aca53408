package marker

import (
	"fmt"
	"strings"
	"testing"

	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/internal/contract"
	"github.com/insdelgen/insdelgen/model/outer"
)

func TestSearchAndAttack(t *testing.T) {
	for _, c := range []struct {
		alphabet, message, edits, most int
		long                           bool
	}{
		{256, 16, 1, 21, false}, {256, 32, 2, 46, false}, {256, 64, 2, 81, false}, {256, 200, 4, 250, false},
		{256, 1024, 4, 1155, false}, {2, 256, 2, 361, false}, {4, 128, 2, 182, false}, {16, 100, 3, 144, false},
		{256, 1024, 16, 1296, true}, {256, 4096, 8, 4525, true}, {2, 2048, 4, 2556, true},
		{256, 10240, 4, 10800, true}, {256, 65536, 32, 70500, true}, {256, 1024, 64, 2000, true},
	} {
		t.Run(fmt.Sprintf("%d-%d-%d", c.alphabet, c.message, c.edits), func(t *testing.T) {
			if c.long && !contract.Long() {
				t.Skip("long")
			}
			t.Parallel()
			code := contract.Build(t, Family, contract.Request(c.alphabet, c.message, c.edits))
			if code.Len() > c.most {
				t.Errorf("the codeword has %d symbols, want at most %d", code.Len(), c.most)
			}
			damage, err := attack(code, min(contract.Effort(4), 1+100_000/code.Len()), 1500*min(c.edits, 24))
			if err != nil {
				t.Error(err)
			}
			certified := code.Scheme.(*Code).certificate.Damage
			if t.Logf("length %d: the attack reaches %d of %d", code.Len(), damage, certified); 2*damage < certified {
				t.Error("the attack is too weak")
			}
			if err := contract.Attack(code, contract.Effort(1+100_000/code.Len())); err != nil {
				t.Error(err)
			}
		})
	}
}

// fixed returns an uncertified code with a given layout.
func fixed(t *testing.T, req model.Request, layout Layout, field, columns, roots int) *model.Code {
	c, err := newCode(req.Params, layoutSection{Layout: layout}, outer.Spec{Alphabet: field, Extension: 1, Roots: roots, Columns: columns}, certificate{Damage: roots})
	if err != nil {
		t.Fatal(err)
	}
	return &model.Code{Request: req, Family: Family, Scheme: c}
}

// An independent prototype of the certificate found these parities.
func TestKnownLayouts(t *testing.T) {
	for _, c := range []struct {
		alphabet, message, edits int
		layout                   Layout
		field, columns, roots    int
	}{
		{256, 16, 1, Layout{"01", 2, 1}, 256, 1, 2},
		{256, 32, 2, Layout{"1100", 3, 1}, 256, 1, 8},
		{256, 64, 2, Layout{"10.", 3, 1}, 256, 1, 10},
		{256, 200, 4, Layout{"01.10", 3, 1}, 256, 1, 25},
		{256, 1024, 4, Layout{".....01..001", 3, 1}, 256, 5, 14},
		{256, 1024, 16, Layout{"0100001101.101100.001.11010", 3, 1}, 65536, 1, 58},
		{256, 4096, 8, Layout{".10.10..1..", 5, 1}, 65536, 1, 65},
		{2, 256, 2, Layout{strings.Repeat(".", 16) + "001", 2, 0}, 256, 1, 6},
		{2, 2048, 4, Layout{strings.Repeat(".", 31) + "001.1", 3, 1}, 65536, 1, 14},
		{4, 128, 2, Layout{".......01.01..", 3, 1}, 256, 1, 7},
	} {
		code := fixed(t, contract.Request(c.alphabet, c.message, c.edits), c.layout, c.field, c.columns, c.roots)
		if _, err := code.Scheme.Certify(t.Context()); err != nil {
			t.Errorf("%s: %v", c.layout.Period, err)
		}
	}
}

func TestTooLittleParityFails(t *testing.T) {
	code := fixed(t, contract.Request(256, 64, 2), Layout{"10.", 3, 1}, 256, 1, 9)
	if _, err := code.Scheme.Certify(t.Context()); err == nil {
		t.Error("the code is certified")
	}
	if _, err := attack(code, 8, 3000); err == nil || !strings.Contains(err.Error(), "decodes to") {
		t.Errorf("the attack gives %v, want a message that is lost", err)
	}
	if err := contract.Exhaust(fixed(t, contract.Request(2, 8, 1), Layout{"...01", 1, 1}, 256, 1, 1), 0); err == nil {
		t.Error("a weak small code passes the exhaustive test")
	}
}

func TestEveryMessageAndEdit(t *testing.T) {
	for _, c := range []struct{ alphabet, message, edits, beyond int }{
		{2, 1, 1, 1}, {2, 9, 1, 8}, {2, 5, 2, 32}, {4, 4, 1, 8}, {4, 2, 2, 16}, {16, 2, 1, 64}, {256, 1, 1, 0},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			t.Parallel()
			if err := contract.Exhaust(contract.Build(t, Family, contract.Request(c.alphabet, c.message, c.edits)), c.beyond); err != nil {
				t.Error(err)
			}
		})
	}
}
