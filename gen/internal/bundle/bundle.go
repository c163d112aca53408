// Package bundle links emitted sources with the runtime packages. It adds their imports,
// copies in what they can reach, type-checks the result and formats it. Read bundle.go first.
package bundle

import (
	"go/format"
	"go/token"
	"go/types"
	"io/fs"
	"maps"
	"slices"
	"strings"

	"github.com/insdelgen/insdelgen/runtime"
)

// Options say how to link.
type Options struct {
	Package string
	Inline  bool // copy the runtime instead of importing it
	NoAsm   bool // and leave out its assembly
}

// A Result is a package that has passed the type check on every target.
type Result struct {
	Files map[string]string
	Names Names
	pkg   *types.Package
}

// SizeOf returns the size of a type on a 32-bit target.
func (r *Result) SizeOf(name string) int64 { return sizes.Sizeof(r.pkg.Scope().Lookup(name).Type()) }

// A linker rewrites the syntax trees of the emitted package and the runtime in place.
type linker struct {
	*checker
	decls  []*decl
	named  map[symbol][]*decl // a name has a declaration for each build, or one for all
	bound  map[types.Object]value
	names  map[symbol]string // of the copies
	joined [][2]token.Pos    // what stood between these is gone, so they share a line
}

// Link turns sources, which have no imports, into a complete package.
func Link(sources map[string]string, opts Options) (*Result, error) {
	return link(sources, opts, runtime.Source)
}

func link(sources map[string]string, opts Options, library fs.FS) (*Result, error) {
	l := &linker{
		checker: newChecker(opts, library), named: map[symbol][]*decl{},
		bound: map[types.Object]value{}, names: map[symbol]string{},
	}
	if _, _, err := l.load(emitted, sources); err != nil {
		return nil, err
	}
	for _, f := range l.files {
		if f.pkg == emitted || opts.Inline {
			l.declare(f)
		}
	}
	for l.reach(); l.bind() || l.fold(); {
		l.reach()
	}
	l.declareBound()
	l.prune()
	l.rename()

	sources, err := l.print()
	if err != nil {
		return nil, err
	}
	result := &Result{Files: l.keptAssembly()}
	files, pkg, err := l.load(emitted, sources)
	if err != nil {
		return nil, err
	}
	result.pkg, result.Names = pkg, l.namesIn(files)
	for _, f := range files {
		var text strings.Builder
		if err := format.Node(&text, l.fset, f.tree); err != nil {
			return nil, err
		}
		result.Files[f.name] = text.String()
	}
	return result, nil
}

func sortedKeys[V any](m map[string]V) []string { return slices.Sorted(maps.Keys(m)) }
