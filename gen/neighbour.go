package gen

import (
	"fmt"
	"go/ast"
	"go/build/constraint"
	"go/parser"
	"go/token"
	"path"
	"slices"
	"strconv"
	"strings"

	"github.com/insdelgen/insdelgen/gen/internal/bundle"
)

// A neighbour is a Go file in the output directory that insdelgen did not write.
type neighbour struct {
	path string
	fset *token.FileSet
	tree *ast.File
}

// parseNeighbour reads as much of a file as is valid Go. It returns false if that
// is nothing, or if no build includes the file.
func parseNeighbour(path string, src []byte) (neighbour, bool) {
	n := neighbour{path: path, fset: token.NewFileSet()}
	n.tree, _ = parser.ParseFile(n.fset, path, src, parser.ParseComments|parser.SkipObjectResolution)
	if n.tree.Name.Name == "" {
		return n, false
	}
	tags := n.constraint()
	return n, tags == nil || tags.String() != "ignore"
}

// constraint returns the file's build constraint, or nil.
func (n neighbour) constraint() constraint.Expr {
	for _, group := range n.tree.Comments {
		for _, c := range group.List {
			if expr, err := constraint.Parse(c.Text); err == nil && c.Pos() < n.tree.Package {
				return expr
			}
		}
	}
	return nil
}

// alwaysBuilt is false for a file that may be a program of its own, behind a tag.
func (n neighbour) alwaysBuilt() bool { return n.constraint() == nil || n.tree.Name.Name != "main" }

// packageName returns the package that the file belongs to or tests.
func (n neighbour) packageName() string {
	if strings.HasSuffix(n.path, "_test.go") {
		return strings.TrimSuffix(n.tree.Name.Name, "_test")
	}
	return n.tree.Name.Name
}

// admits returns an error if pkg would not compile beside the file.
func (n neighbour) admits(pkg *Package) error {
	if name := n.packageName(); name != pkg.name && n.alwaysBuilt() {
		return fmt.Errorf("--package %s: %s is in package %s; try --package %s, or another --out", pkg.name, n.path, name, name)
	}
	if n.tree.Name.Name != pkg.name {
		return nil
	}
	clash := func(at token.Pos, name string) error {
		return fmt.Errorf("%v: %s clashes with a name in the emitted code; rename it, or give the codec a directory of its own with --out", n.fset.Position(at), name)
	}
	for _, id := range bundle.Declared(n.tree) {
		if pkg.names.Declared[id.Name] || pkg.names.Imported[id.Name] || pkg.names.Builtins[id.Name] {
			return clash(id.Pos(), id.Name)
		}
	}
	for _, spec := range n.tree.Imports {
		imported, _ := strconv.Unquote(spec.Path.Value)
		name := path.Base(imported)
		if spec.Name != nil {
			name = spec.Name.Name
		}
		if pkg.names.Declared[name] {
			return clash(spec.Pos(), name)
		}
		if imported == "C" && slices.ContainsFunc(pkg.fileNames(), func(name string) bool { return path.Ext(name) == ".s" }) {
			return fmt.Errorf("%s uses cgo, which Go does not allow beside assembly; try --no-asm", n.path)
		}
	}
	return nil
}
