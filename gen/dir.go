package gen

import (
	"cmp"
	"fmt"
	"go/build"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/insdelgen/insdelgen/internal/outdir"
)

// A Dir is an output directory as it was when it was read. It need not exist.
type Dir struct {
	files      *outdir.Dir
	neighbours []neighbour
}

// ReadDir reads an output directory.
func ReadDir(path string) (*Dir, error) {
	files, err := outdir.Read(path, "insdel")
	if err != nil {
		return nil, err
	}
	d := &Dir{files: files}
	for _, name := range slices.Sorted(maps.Keys(files.Others)) {
		if n, ok := parseNeighbour(filepath.Join(path, name), files.Others[name]); ok {
			d.neighbours = append(d.neighbours, n)
		}
	}
	return d, nil
}

// Options returns the options of the package that was emitted here, if one was.
func (d *Dir) Options() (Options, bool) {
	flags := d.files.Flags()
	if len(flags) == 0 {
		return Options{}, false
	}
	return parseOptions(flags[0]), true
}

// PackageName returns the package of the Go files that are here, and otherwise the
// last element of the path.
func (d *Dir) PackageName() (string, error) {
	if i := slices.IndexFunc(d.neighbours, neighbour.alwaysBuilt); i >= 0 {
		return d.neighbours[i].packageName(), nil
	}
	if o, ok := d.Options(); ok {
		return o.Package, nil
	}
	abs, err := filepath.Abs(d.files.Path)
	return filepath.Base(abs), err
}

// A Change is one way in which a directory differs from a package. The name of a C
// file is its path from the directory.
type Change struct {
	Name string
	Kind ChangeKind
}

// A ChangeKind says what is wrong with a file.
type ChangeKind string

// The kinds of change.
const (
	Missing  = ChangeKind(outdir.Missing)
	Stale    = ChangeKind(outdir.Stale)
	LeftOver = ChangeKind(outdir.LeftOver)
)

// Changes lists what Write would do. Line ends do not count, and a lock is compared by
// what it says. It returns an error if pkg does not fit among the files that are not ours.
func (d *Dir) Changes(pkg *Package) (changes []Change, err error) {
	return d.apply(pkg, outdir.Changes)
}

// Write makes the directory hold pkg, and returns what it changed. An error changes
// nothing.
func (d *Dir) Write(pkg *Package) (changes []Change, err error) { return d.apply(pkg, outdir.Write) }

func (d *Dir) apply(pkg *Package, do func(...outdir.Target) ([]outdir.Change, error)) (changes []Change, err error) {
	targets, err := d.cTargets(pkg)
	if err != nil {
		return nil, err
	}
	// The Go files go last, since their headers tell the next run which C files are ours.
	targets = append(targets, outdir.Target{Dir: d.files, Files: pkg.Files, Keystone: apiFile, Remedy: "choose another --out"})
	for _, n := range d.neighbours {
		// A file in the way is the plainer thing to report.
		if err := n.admits(pkg); err != nil && pkg.Files[filepath.Base(n.path)] == nil {
			return nil, err
		}
	}
	done, err := do(targets...)
	if err != nil {
		return nil, err
	}
	for _, c := range done {
		name, _ := filepath.Rel(d.files.Path, filepath.Join(c.Dir.Path, c.Name))
		changes = append(changes, Change{name, ChangeKind(c.Kind)})
	}
	return changes, nil
}

// cTargets returns the C files that pkg has, and those of the package before it, which
// are to go. Several codecs may share a directory, so a C file is ours only if its header
// names the request of pkg, or is that of a Go file here.
func (d *Dir) cTargets(pkg *Package) (targets []outdir.Target, err error) {
	before, now := d.files.Flags(), pkg.options()
	request, _, _ := strings.Cut(pkg.flags(), " --package ")
	add := func(path, name string, files map[string][]byte) error {
		dir, err := outdir.Read(filepath.Join(d.files.Path, filepath.FromSlash(path)), name)
		if err != nil {
			return err
		}
		dir.Disown(func(flags string) bool {
			return parseOptions(flags).Package == name &&
				(slices.Contains(before, flags) || strings.HasPrefix(flags, request+" --package "))
		})
		targets = append(targets, outdir.Target{
			Dir: dir, Files: files, Keystone: name + ".h", Remedy: "choose another --package or --c-out",
		})
		if files == nil {
			return nil
		}
		return admitsC(dir.Path)
	}
	old, _ := d.Options()
	for _, path := range old.CDirs() {
		if old.Package != now.Package || !slices.Contains(now.CDirs(), path) {
			err = cmp.Or(err, add(path, old.Package, nil))
		}
	}
	for _, path := range now.CDirs() {
		err = cmp.Or(err, add(path, now.Package, pkg.CFiles))
	}
	return targets, err
}

// admitsC returns an error if a directory holds a Go package that a C file would break.
func admitsC(path string) error {
	target := build.Default
	target.CgoEnabled = true
	p, _ := target.ImportDir(path, 0)
	if len(p.GoFiles) > 0 && len(p.CgoFiles) == 0 {
		return fmt.Errorf("--c-out %s: Go refuses C files beside those of its package %s; try --c-out %s",
			path, p.Name, filepath.Join(path, "c"))
	}
	return nil
}

// flags returns the flags that made p.
func (p *Package) flags() string { return outdir.FlagsIn(string(p.Files[apiFile])) }

func (p *Package) options() Options { return parseOptions(p.flags()) }
