package gen

import (
	"bytes"
	"strings"
	"testing"

	"github.com/insdelgen/insdelgen/gen/internal/gentest"
	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/internal/link/linkplan"
	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/plan"
)

func hasAssembly(pkg *Package) bool { return pkg.Files["insdel_vector_amd64.s"] != nil }

// People review these lines in their diffs.
func TestPackagesAreSmall(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		lock  string
		lines int
		asm   bool
	}{{"serial", 1300, false}, {"kib", 4200, true}} {
		codes := []*model.Code{gentest.Open(t, "../generated/"+c.lock)}
		if c.lock == "serial" || skip.Thorough() {
			fresh, err := plan.Build(t.Context(), codes[0].Request)
			must(t, err)
			codes = append(codes, fresh)
		}
		for _, code := range codes {
			pkg, lines := render(t, code, Options{Package: "codec"}), 0
			for _, text := range pkg.Files {
				lines += bytes.Count(text, []byte("\n"))
			}
			t.Logf("%s: %d lines", code.Request.Flags(), lines)
			if lines > c.lines || hasAssembly(pkg) != c.asm {
				t.Errorf("want at most %d lines, and assembly: %v", c.lines, c.asm)
			}
		}
	}
}

func TestOnlyReachableKernelsAreEmitted(t *testing.T) {
	t.Parallel()
	for lock, want := range map[string]map[string]bool{
		"serial": {"ColumnGFNI": true, "FoldAVX2": false, "RowsGFNI": false, "StripGFNI": false, "PackAVX2": false},
		"kib": {"ColumnGFNI": false, "ShortRowsGFNI": true, "RowsGFNI": false, "FoldAVX2": true,
			"DepositBMI2": false, "StripGFNI": false, "TowerGFNI": false, "AddProductsGFNI": false},
		"bench/page": {"TowerGFNI": true, "StripAVX2": false, "InterpolateGFNI": false},
	} {
		emitted := render(t, gentest.Open(t, "../generated/"+lock), Options{Package: "codec", Asm: true})
		text := string(emitted.Files["insdel_vector_amd64.s"])
		for kernel, reachable := range want {
			if strings.Contains(text, "TEXT ·rt"+kernel+"(") != reachable {
				t.Errorf("%s: %s should be there: %v", lock, kernel, reachable)
			}
		}
	}
}

func TestTablesOfTheLargeFieldAreSmall(t *testing.T) {
	t.Parallel()
	size := render(t, gentest.Open(t, "../generated/bench/page"), Options{Package: "codec", NoAsm: true}).Footprint.Tables
	if size > 32<<10 {
		t.Errorf("the 4 KiB code has %d bytes of tables, which is over 32 KiB", size)
	}
}

// The planner holds a reader to --ram before there is a package to measure.
func TestThePlannedMemoryCoversThePackage(t *testing.T) {
	t.Parallel()
	for _, lock := range []string{"serial", "kib", "dna", "typed", "single", "separator", "bench/paired", "bench/radio"} {
		code := gentest.Open(t, "../generated/"+lock)
		p, err := linkplan.NewPlan(code)
		must(t, err)
		if code.Family.Name == "marker" {
			p.Trial = new(linkplan.Trial)
		}
		l, err := link.New(code)
		must(t, err)
		f := render(t, code, Options{Package: "codec", Stream: true, Salvage: p.Trial != nil, NoAsm: true}).Footprint
		if real := l.ReaderBytes() + int(f.Workspace+f.Salvager); p.ReaderBytes(false) < real || p.ReaderBytes(false) > real*3/2 {
			t.Errorf("%s takes %d bytes, and the plan says %d", lock, real, p.ReaderBytes(false))
		}
	}
}
