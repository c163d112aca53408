package bundle

import (
	"fmt"
	"go/ast"
	"go/build/constraint"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"path"
	"strconv"
	"strings"

	"github.com/insdelgen/insdelgen/gen/internal/source"
)

// The import path of the emitted package, and the start of those of the runtime.
const (
	emitted     = "emitted"
	runtimeRoot = "github.com/insdelgen/insdelgen/runtime/"
)

// builds is a set of the two ways to build a package. Files with a build constraint come in
// pairs, of which one is built for amd64 by default. That of a file named _amd64 is named _other.
type builds uint8

const (
	portable builds = 1 << iota
	native
	everywhere = portable | native
)

// A file is a parsed source.
type file struct {
	pkg, name, text string
	tree            *ast.File
	builds          builds
	constraint      string // the //go:build line of a file for one build
	comments        ast.CommentMap
}

// A checker parses and type-checks packages, and loads those that they import.
type checker struct {
	Options
	library  fs.FS // the runtime packages
	fset     *token.FileSet
	info     *types.Info
	packages map[string]*types.Package
	files    []*file
	assembly map[string]string // by import path and file name
}

func newChecker(opts Options, library fs.FS) *checker {
	info := &types.Info{
		Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}, Scopes: map[ast.Node]*types.Scope{},
	}
	return &checker{
		Options: opts, library: library, fset: token.NewFileSet(), info: info,
		packages: map[string]*types.Package{}, assembly: map[string]string{},
	}
}

// sizes are those of a 32-bit target, where constants overflow soonest.
var sizes = types.SizesFor("gc", "386")

// load parses a package, and checks each of its builds as Go 1.21.
func (c *checker) load(importPath string, sources map[string]string) (files []*file, pkg *types.Package, err error) {
	targets := []builds{portable}
	for _, name := range sortedKeys(sources) {
		f := &file{pkg: importPath, name: name, text: sources[name], builds: everywhere}
		f.tree, err = parser.ParseFile(c.fset, name, f.text, parser.ParseComments|parser.SkipObjectResolution)
		if err != nil {
			return nil, nil, err
		}
		line, _, _ := strings.Cut(f.text, "\n")
		if tags, err := constraint.Parse(line); err == nil && !(c.NoAsm && strings.HasSuffix(name, "_other.go")) {
			f.constraint, f.builds = line, portable
			if tags.Eval(func(tag string) bool { return tag == "amd64" || tag == "gc" }) {
				f.builds, targets = native, []builds{native, portable}
			}
		}
		if importPath == emitted && c.packages[emitted] == nil {
			guessImports(f.tree)
		}
		files = append(files, f)
	}
	for _, target := range targets {
		var trees []*ast.File
		for _, f := range files {
			if f.builds&target != 0 {
				trees = append(trees, f.tree)
			}
		}
		config := types.Config{
			Importer: c, GoVersion: "go1.21", Sizes: sizes, IgnoreFuncBodies: importPath != emitted && !c.Inline,
		}
		pkg, err = config.Check(importPath, c.fset, trees, c.info)
		if err != nil {
			return nil, nil, err
		}
	}
	c.files, c.packages[importPath] = append(c.files, files...), pkg
	return files, pkg, nil
}

// guessImports imports each package whose name stands before a dot.
func guessImports(tree *ast.File) {
	paths := map[string]bool{}
	for n := range ast.Preorder(tree) {
		if s, ok := n.(*ast.SelectorExpr); ok {
			if id, ok := s.X.(*ast.Ident); ok && importPaths()[id.Name] != "" {
				paths[importPaths()[id.Name]] = true
			}
		}
	}
	for _, p := range sortedKeys(paths) {
		spec := &ast.ImportSpec{Path: &ast.BasicLit{ValuePos: tree.Package, Kind: token.STRING, Value: strconv.Quote(p)}}
		tree.Decls = append(tree.Decls, &ast.GenDecl{TokPos: tree.Package, Tok: token.IMPORT, Specs: []ast.Spec{spec}})
	}
}

// Import implements types.Importer.
func (c *checker) Import(importPath string) (pkg *types.Package, err error) {
	pkg = c.packages[importPath]
	if pkg != nil {
		return pkg, nil
	}
	if decls, ok := std[importPath]; ok {
		tree, err := parser.ParseFile(c.fset, importPath, "package "+path.Base(importPath)+"\n"+decls,
			parser.SkipObjectResolution)
		if err != nil {
			return nil, err
		}
		c.packages[importPath], err = (&types.Config{Importer: c, IgnoreFuncBodies: true}).Check(importPath,
			c.fset, []*ast.File{tree}, nil)
		return c.packages[importPath], err
	}
	dir, ok := strings.CutPrefix(importPath, runtimeRoot)
	entries, err := fs.ReadDir(c.library, dir)
	if !ok || err != nil {
		return nil, fmt.Errorf("emitted code may not import %s", importPath)
	}
	sources := map[string]string{}
	for _, entry := range entries {
		name := entry.Name()
		if strings.HasSuffix(name, "_test.go") || strings.HasPrefix(name, "deprecated") ||
			c.NoAsm && strings.Contains(name, "_amd64.") {
			continue
		}
		text, err := fs.ReadFile(c.library, path.Join(dir, name))
		if err != nil {
			return nil, err
		}
		if strings.HasSuffix(name, ".s") {
			c.assembly[path.Join(importPath, name)] = source.UnixLines(text)
		} else {
			sources[name] = source.UnixLines(text)
		}
	}
	_, pkg, err = c.load(importPath, sources)
	return pkg, err
}

// idents calls visit for every identifier under n.
func idents(n ast.Node, visit func(*ast.Ident)) {
	for n := range ast.Preorder(n) {
		if id, ok := n.(*ast.Ident); ok {
			visit(id)
		}
	}
}
