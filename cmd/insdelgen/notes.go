package main

import (
	"context"
	"fmt"
	"maps"
	"math/bits"
	"path/filepath"
	"slices"
	"strings"

	"github.com/insdelgen/insdelgen/gen"
	"github.com/insdelgen/insdelgen/internal/base/plural"
	"github.com/insdelgen/insdelgen/internal/cli"
	"github.com/insdelgen/insdelgen/internal/link"
	"github.com/insdelgen/insdelgen/model"
	"github.com/insdelgen/insdelgen/model/plan"
)

// report says what was written, and what a user might have expected instead.
func (c *generateCmd) report(ctx context.Context, screen *cli.Screen, code *model.Code, opts gen.Options, pkg *gen.Package) {
	where, what := c.Out, describe(code)
	for _, dir := range opts.CDirs() {
		where += " and " + filepath.Join(c.Out, filepath.FromSlash(dir))
	}
	if opts.Stream || code.Request.Framing.Packets {
		what += "; " + describeStream(code)
	}
	screen.Say(fmt.Sprintf("wrote %s: %s", where, what))
	for _, note := range slices.Concat([]string{c.reading()}, c.idleFlags(code, pkg), cNotes(code, opts), hints(ctx, code)) {
		if note != "" {
			screen.Say("note: " + note)
		}
	}
}

// reportRemoved names the files that an earlier run wrote, and that these flags no longer ask for.
func (c *generateCmd) reportRemoved(screen *cli.Screen, changes []gen.Change) {
	var removed []string
	for _, change := range changes {
		if change.Kind == gen.LeftOver {
			removed = append(removed, filepath.Join(c.Out, change.Name))
		}
	}
	if len(removed) > 0 {
		screen.Say("removed what these flags no longer ask for: " + strings.Join(removed, ", "))
	}
}

// cNotes says where the C does less than the Go beside it.
func cNotes(code *model.Code, opts gen.Options) (notes []string) {
	if opts.COut == "" {
		return nil
	}
	if opts.Salvage {
		notes = append(notes, "the C has no salvage, so it repairs only the proved "+budget(code.Request.Params)+
			"; if it receives, choose the code with plan --target c")
	}
	if f := code.Request.Framing; (opts.Stream || f.Packets) && code.SyncLen() == 0 && code.Format >= 3 && !f.NoSync {
		f.Sync = true
		notes = append(notes, fmt.Sprintf("after a hole, the C is slow to find the next frame; --sync cures that for %s more in a frame",
			plural.Count(f.SyncLen(code.Request.Params, code.Len()), "symbol")))
	}
	return notes
}

// idleFlags names the flags that changed nothing.
func (c *generateCmd) idleFlags(code *model.Code, pkg *gen.Package) (notes []string) {
	idle := func(is bool, flag, why string) {
		if is {
			notes = append(notes, flag+" had no effect: "+why)
		}
	}
	family := "the " + code.Family.Name + " code"
	hasAsm := slices.ContainsFunc(slices.Collect(maps.Keys(pkg.Files)), func(name string) bool {
		return filepath.Ext(name) == ".s"
	})
	idle(c.Seed != nil && !code.DependsOnSeed(), "--seed", "nothing in this "+code.Family.Name+" code is drawn at random")
	idle(c.Systematic && code.Family.Systematic, "--systematic", family+" always starts with the message")
	idle(c.Nonlinear && code.Family.Kind() != model.KindNonlinear, "--nonlinear",
		"the one such code, vt, survives a single edit and no substitution, and is not always shortest")
	idle(c.Asm && !hasAsm, "--asm", "no kernel serves this code")
	idle(c.BitOrder != "" && !code.Request.Packed(), "--bit-order", "only alphabets 2, 4 and 16 are packed into bytes")
	return notes
}

// minSpareCheckBits is the least at which a link goes without a warning. Bases and typed text are
// mostly read as a pool, which has checks of its own.
const minSpareCheckBits = 20

// spareCheckBits returns how unlikely a wrong word is to pass for a spare frame of the current stream.
func spareCheckBits(code *model.Code) int {
	f := link.FramingOf(code)
	return 8*f.Trailer - bits.Len(uint(3*f.Group*f.Spare*f.SpareHorizon()))
}

// hints names other codes that the user may have wanted.
func hints(ctx context.Context, code *model.Code) (notes []string) {
	req := code.Request
	if advice := code.Advice(); advice != "" {
		notes = append(notes, advice)
	}
	if req.Framing.Limits != (model.Limits{}) {
		notes = append(notes, "encode --symbols keeps every strand within the limits; the emitted writers do not")
	}
	if check := spareCheckBits(code); check < minSpareCheckBits && (req.Alphabet == 2 || req.Alphabet == 256) {
		notes = append(notes, fmt.Sprintf("so large a group leaves a spare frame about %d bits of check, and a reader of the binary form will take wrong ones; try --trailer 7", check))
	}
	if req.Family == model.Auto && !req.Nonlinear && !req.Linear {
		req.Family = "vt"
		vt, err := plan.Build(ctx, req)
		if err == nil && (vt.Len() < code.Len() || vt.Request.MessageLen > code.Request.MessageLen) {
			notes = append(notes, fmt.Sprintf("with --nonlinear, the vt code takes %s in %d; it needs a checksum, since it mistakes most words with two edits",
				plural.Count(vt.Request.MessageLen, "symbol"), vt.Len()))
		}
	}
	return notes
}
