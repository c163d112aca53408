package gen

import (
	"bytes"
	"encoding/gob"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/insdelgen/insdelgen/gen/internal/gentest"
	"github.com/insdelgen/insdelgen/internal/testutil/skip"
	"github.com/insdelgen/insdelgen/model"
)

// A driver is a module of emitted packages around testdata/driver.
type driver struct {
	dir      string
	packages int
}

func newDriver(t *testing.T) *driver {
	d := &driver{dir: newModule(t, "driver")}
	must(t, os.CopyFS(d.dir, os.DirFS("../testdata/driver")))
	return d
}

// add emits a package and registers it.
func (d *driver) add(t *testing.T, name string, code *model.Code, opts Options) {
	name = strings.ReplaceAll(name, "-", "_")
	c := gentest.ReferenceCases(code)
	var data bytes.Buffer
	must(t, gob.NewEncoder(&data).Encode(c))
	gentest.WriteFile(t, d.dir+"/cases/"+name, data.String())
	d.packages, opts.Package, opts.Stream = d.packages+1, name, opts.Stream && c.Stream != nil
	emit(t, code, opts, d.dir+"/codec/"+name)

	text := fmt.Sprintf("package main\n\nimport p \"driver/codec/%s\"\n\nfunc init() {\n\ts := newSubject(p.Encode, new(p.Decoder).Decode)\n\ts.units = p.Units\n", name)
	if code.Request.Packed() {
		text += fmt.Sprintf("\taddPacked(&s, %d, p.EncodePacked, p.DecodePacked)\n", code.Request.SymbolBits())
	}
	if opts.Stream {
		text += "\taddStream(&s, p.NewWriter, p.NewReader)\n"
	}
	gentest.WriteFile(t, d.dir+"/add_"+name+"_.go", text+fmt.Sprintf("\tsubjects[%q] = s\n}\n", name))
	gentest.WriteFile(t, d.dir+"/codec/"+name+"/units.go", "package "+name+"\n\nvar Units *uint8\n")
	if _, err := os.Stat(d.dir + "/codec/" + name + "/insdel_vector_amd64.s"); err == nil {
		gentest.WriteFile(t, d.dir+"/codec/"+name+"/units_amd64.go",
			"package "+name+"\n\nfunc init() { Units = &rtVectorUnits }\n")
	}
}

// addFrozen adds the frozen codes, with the options in turn. Most are left to CI.
func (d *driver) addFrozen(t *testing.T) {
	locks, _ := filepath.Glob("../testdata/frozen/*/insdel.json")
	for i, lock := range locks {
		dir := filepath.Dir(lock)
		if skip.Thorough() || i%4 == 1 {
			d.add(t, "frozen_"+filepath.Base(dir), gentest.Open(t, dir),
				Options{Asm: i%3 != 0, Import: i%8 == 1, Stream: skip.Thorough() || i%8 == 1})
		}
	}
	locks, _ = filepath.Glob("../testdata/frozen/stream2/*/insdel.json")
	for i, lock := range locks {
		dir := filepath.Dir(lock)
		d.add(t, "stream2_"+filepath.Base(dir), gentest.Open(t, dir),
			Options{Import: !skip.Thorough() || i%2 == 0, Stream: true})
	}
}

// check builds the driver for a target, and runs it.
func (d *driver) check(t *testing.T, on target) {
	flags := "-lang=go1.21 -dwarf=false"
	if !skip.Thorough() {
		flags += " -N -l" // the tests under generated run optimised code
	}
	args := []string{
		"run", "-gcflags=driver/...=" + flags, "-gcflags=driver=-N -l",
		"-gcflags=github.com/insdelgen/insdelgen/runtime/...=-lang=go1.21",
	}
	out := on.run(t, d.dir, nil, "go", slices.Concat(args, on.execFlags(t), []string{".", "cases"})...)
	if strings.Contains(out, "FAIL") || strings.Count(out, "ran ") != d.packages || d.packages == 0 {
		t.Error(out)
	}
}

func TestEmittedAgreesWithReference(t *testing.T) {
	t.Parallel()
	d := newDriver(t)
	d.addFrozen(t)
	for _, c := range configs {
		if c.Has("long") && !skip.Long() || c.Has("ci") && !skip.Thorough() {
			continue
		}
		d.add(t, c.Name(), c.Build(t), Options{
			Import: c.Has("import"), NoAsm: c.Has("no-asm"), Asm: !c.Has("no-asm"), Stream: c.Has("stream") || skip.Thorough(),
		})
	}
	d.check(t, host)
	t.Run("other configs", func(t *testing.T) { skip.LeaveToCI(t, "compiling the other boundary configurations") })
	if skip.Long() {
		gentest.Run(t, d.dir, nil, "go", "test", "./...")
		for _, on := range targets {
			t.Run(on.arch, func(t *testing.T) { d.check(t, on) })
		}
	}
}
