package gen

import (
	"errors"
	"fmt"
	"go/token"
	"regexp"
	"slices"
	"strings"

	"github.com/insdelgen/insdelgen/internal/outdir"
	"github.com/insdelgen/insdelgen/model"
)

// Options shape the emitted package. They never change the code.
type Options struct {
	Package string
	Import  bool // import the runtime instead of copying it
	Stream  bool
	Salvage bool // emit a Salvager, and let the stream reader use it
	NoAsm   bool
	Asm     bool   // the amd64 kernels, even for a code too small to get them by default
	COut    string // the directories of the C files, from the package's, with slashes within and commas between
}

// packageName is narrower than Go's rule, because the name also stands in comments
// and strings.
var packageName = regexp.MustCompile(`^[A-Za-z][A-Za-z0-9_]{0,63}$`)

// relativePath is what may stand in a header, which is a comment in Go, assembly and C.
var relativePath = regexp.MustCompile(`^[\pL\pN._+-][\pL\pN._+ /-]*$`)

const cOutFlag = " --c-out $DIR/"

// CDirs returns the directories of COut.
func (o Options) CDirs() []string {
	return strings.FieldsFunc(o.COut, func(r rune) bool { return r == ',' })
}

// CheckCDir returns an error unless a path can be one of the directories of COut.
func CheckCDir(path string) error {
	if !relativePath.MatchString(path) {
		return fmt.Errorf("--c-out: the path from --out to it, %q, must have only letters, digits, spaces and . _ - + /", path)
	}
	return nil
}

// CheckRequest returns an error that names the flag at fault if o does not suit req.
func (o Options) CheckRequest(req model.Request) error {
	if !packageName.MatchString(o.Package) || token.IsKeyword(o.Package) ||
		o.Package == "init" || strings.HasSuffix(o.Package, "_test") {
		return fmt.Errorf("--package %q: must be a Go package name of ASCII letters, digits and underscores; try --package codec", o.Package)
	}
	if o.Asm && o.NoAsm {
		return errors.New("--asm and --no-asm contradict each other; leave one out")
	}
	if o.Package == "documentation" {
		return errors.New("--package documentation: Go ignores the files of a package with that name; try --package codec")
	}
	for _, dir := range o.CDirs() {
		if err := CheckCDir(dir); err != nil {
			return err
		}
	}
	if o.Stream && !req.Framing.Packets {
		if err := req.Framing.Check(req.Params); err != nil {
			return fmt.Errorf("--stream: %w", err)
		}
	}
	return nil
}

// flags returns the options as flags, for a lock of a format.
func (o Options) flags(format int) string {
	flags := "--package " + o.Package
	if format == 2 {
		flags += " --format 2"
	}
	if o.Import {
		flags += " --runtime import"
	}
	if o.Stream {
		flags += " --stream"
	}
	if o.Salvage {
		flags += " --salvage"
	}
	if o.NoAsm {
		flags += " --no-asm"
	}
	if o.Asm {
		flags += " --asm"
	}
	for _, dir := range o.CDirs() {
		flags += cOutFlag + dir // last, since it may hold spaces
	}
	return flags
}

// header returns the first line of every emitted file.
func header(code *model.Code, o Options) string {
	return outdir.Header(code.Request.Flags() + " " + o.flags(code.Format))
}

// parseOptions returns the options among the flags of a header.
func parseOptions(line string) Options {
	line, cOut, _ := strings.Cut(line, cOutFlag)
	cOut = strings.ReplaceAll(cOut, cOutFlag, ",")
	flags := strings.Fields(line)
	has := func(flag string) bool { return slices.Contains(flags, flag) }
	o := Options{
		Import: has("--runtime"), Stream: has("--stream"), Salvage: has("--salvage"),
		NoAsm: has("--no-asm"), Asm: has("--asm"), COut: cOut,
	}
	if i := slices.Index(flags, "--package"); i >= 0 && i+1 < len(flags) {
		o.Package = flags[i+1]
	}
	return o
}
