package marker

import (
	"context"
	"errors"
	"fmt"
	"strings"
	"sync/atomic"
	"testing"

	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/internal/contract"
)

// How the tests search for a code. The long ones search thoroughly for all.
const (
	thorough = iota
	quick
	inCI // thoroughly, and not at all in a plain run
	long // and not at all otherwise
)

func TestSearchAndAttack(t *testing.T) {
	for _, c := range []struct{ alphabet, message, edits, substitutions, most, effort int }{
		{256, 16, 1, 0, 21, thorough}, {256, 32, 2, 0, 46, thorough}, {256, 64, 2, 0, 81, thorough},
		{256, 1024, 4, 0, 1155, thorough}, {2, 256, 2, 0, 361, thorough}, {4, 128, 2, 0, 182, thorough},
		{256, 200, 4, 0, 250, inCI}, {16, 100, 3, 0, 144, inCI}, {2, 1000, 3, 0, 1268, inCI},
		{8, 43, 2, 0, 69, quick}, {32, 26, 4, 0, 56, quick}, {64, 22, 2, 0, 36, quick}, {128, 300, 2, 0, 343, quick},
		{256, 1024, 16, 0, 1296, long}, {256, 4096, 8, 0, 4525, long}, {2, 2048, 4, 0, 2556, long},
		{256, 10240, 4, 0, 10800, long}, {256, 65536, 32, 0, 70500, long}, {256, 1024, 64, 0, 2000, long},

		{256, 20, 1, 3, 36, thorough}, {256, 64, 2, 4, 105, quick}, {256, 180, 1, 8, 241, quick}, {256, 1024, 2, 8, 1230, quick},
		{2, 2048, 2, 8, 2980, quick}, {4, 100, 1, 2, 170, quick}, {8, 43, 1, 2, 84, quick}, {32, 26, 1, 2, 48, quick},
		{256, 64, 8, 1, 140, quick},                                                      // a plain code for 10 edits
		{256, 64, 1, 64, 380, quick},                                                     // the priced walk
		{2, 1, 3, 6, 410, quick}, {8, 183, 4, 6, 440, quick}, {32, 10, 3, 10, 165, long}, // where steering is hard
		{256, 1024, 4, 16, 1350, long}, {256, 1024, 8, 32, 1600, long}, {256, 65536, 8, 64, 75000, long},
	} {
		t.Run(fmt.Sprintf("%d-%d-%d-%d", c.alphabet, c.message, c.edits, c.substitutions), func(t *testing.T) {
			family := Family
			switch {
			case c.effort == long && !contract.Long():
				t.Skip("long")
			case c.effort == inCI:
				skip.LeaveToCI(t, t.Name())
			case c.effort == quick && !contract.Long():
				family = Quick
			}
			t.Parallel()
			code := contract.Build(t, family, request(c.alphabet, c.message, c.edits, c.substitutions))
			if code.Len() > c.most {
				t.Errorf("the codeword has %d symbols, want at most %d", code.Len(), c.most)
			}
			damage, err := attack(code, min(contract.Effort(4), 1+100_000/code.Len()), 1500*min(c.edits+c.substitutions, 24))
			if err != nil {
				t.Error(err)
			}
			certified := code.Scheme.(*Code).certificate.Damage
			t.Logf("length %d: the attack reaches %d of %d", code.Len(), damage, certified)
			if 2*damage < certified {
				t.Error("the attack is too weak")
			}
			if err := contract.Attack(code, contract.Effort(1+100_000/code.Len()/(1+c.substitutions/2))); err != nil {
				t.Error(err)
			}
		})
	}
}

// An independent prototype of the certificate found these parities.
func TestKnownLayouts(t *testing.T) {
	for _, k := range []known{
		{request(256, 16, 1, 0), section("01", 2, 0, 1), 256, 1, 2},
		{request(256, 32, 2, 0), section("1100", 3, 0, 1), 256, 1, 8},
		{request(256, 64, 2, 0), section("10.", 3, 0, 1), 256, 1, 10},
		{request(256, 200, 4, 0), section("01.10", 3, 0, 1), 256, 1, 25},
		{request(256, 1024, 4, 0), section(".....01..001", 3, 0, 1), 256, 5, 14},
		{request(256, 1024, 16, 0), section("0100001101.101100.001.11010", 3, 0, 1), 65536, 1, 58},
		{request(256, 4096, 8, 0), section(".10.10..1..", 5, 0, 1), 65536, 1, 65},
		{request(2, 256, 2, 0), section(strings.Repeat(".", 16)+"001", 2, 0, 0), 256, 1, 6},
		{request(2, 2048, 4, 0), section(strings.Repeat(".", 31)+"001.1", 3, 0, 1), 65536, 1, 14},
		{request(4, 128, 2, 0), section(".......01.01..", 3, 0, 1), 256, 1, 7},
	} {
		if _, err := k.code(t).Scheme.Certify(t.Context()); err != nil {
			t.Errorf("%s: %v", k.layout.Period, err)
		}
	}
}

func TestTooLittleParityFails(t *testing.T) {
	code := known{request(256, 64, 2, 0), section("10.", 3, 0, 1), 256, 1, 9}.code(t)
	if _, err := code.Scheme.Certify(t.Context()); err == nil {
		t.Error("the code is certified")
	}
	if _, err := attack(code, 8, 3000); err == nil || !strings.Contains(err.Error(), "decodes to") {
		t.Errorf("the attack gives %v, want a message that is lost", err)
	}
	if err := contract.Exhaust(known{request(2, 8, 1, 0), section("...01", 1, 0, 1), 256, 1, 1}.code(t), 0); err == nil {
		t.Error("a weak small code passes the exhaustive test")
	}
}

func TestEveryMessageAndEdit(t *testing.T) {
	for _, c := range []struct{ alphabet, message, edits, substitutions, beyond int }{
		{2, 1, 1, 0, 1}, {2, 9, 1, 0, 8}, {2, 5, 2, 0, 32}, {4, 4, 1, 0, 8}, {4, 2, 2, 0, 16},
		{16, 2, 1, 0, 64}, {256, 1, 1, 0, 0},
		{8, 2, 1, 0, 32}, {32, 1, 1, 0, 32}, {2, 2, 1, 1, 0}, {4, 1, 1, 1, 0},
	} {
		t.Run(fmt.Sprint(c), func(t *testing.T) {
			t.Parallel()
			if contract.Long() && c.beyond == 0 && c.alphabet < 256 {
				c.beyond = 4
			}
			err := contract.Exhaust(contract.Build(t, Family, request(c.alphabet, c.message, c.edits, c.substitutions)), c.beyond)
			if err != nil {
				t.Error(err)
			}
		})
	}
}

func TestSearchReportsAndStops(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	var furthest atomic.Int64
	ctx = model.WithProgress(ctx, func(_ string, done, total int64) {
		furthest.Store(100 * done / total)
		if 20*done > total {
			cancel()
		}
	})
	_, err := Family.Search(ctx, request(256, 200, 2, 2), model.MaxCodewordLen)
	if !errors.Is(err, context.Canceled) || furthest.Load() > 15 {
		t.Errorf("a search that was cancelled at 5%% gives %v at %d%%", err, furthest.Load())
	}
}
