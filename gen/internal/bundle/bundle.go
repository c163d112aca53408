// Package bundle links emitted sources with package rt. It adds their imports,
// copies in the parts of rt that they need, type-checks the result and formats it.
package bundle

import (
	"go/ast"
	"go/format"
	"go/token"
	"go/types"
	"maps"
	"path"
	"slices"
	"strings"
)

const runtimePath = "github.com/insdelgen/insdelgen/runtime/rt"

// Options say how to link.
type Options struct {
	Package string
	Inline  bool // copy rt instead of importing it
	NoAsm   bool // and leave out its assembly
}

// A Result is a package that has passed the type check on every target.
type Result struct {
	Files map[string]string
	Names Names
	pkg   *types.Package
}

// Names are the names that another file of the package must keep clear of.
type Names struct {
	Declared map[string]bool // at package level, and members as "Type.Member"
	Imported map[string]bool
	Builtins map[string]bool // the predeclared names in use
}

// SizeOf returns the size of a type that holds no pointers or ints.
func (r *Result) SizeOf(name string) int64 { return sizes.Sizeof(r.pkg.Scope().Lookup(name).Type()) }

// Link turns sources, which have no imports, into a complete package.
func Link(sources map[string]string, opts Options) (*Result, error) {
	c := newChecker()
	rt, err := loadRuntime(c, opts.NoAsm)
	if err != nil {
		return nil, err
	}
	files, _, err := c.load(sources)
	if err != nil {
		return nil, err
	}
	dropUnusedConstants(files)
	sources, result := map[string]string{}, &Result{Files: map[string]string{}}
	if opts.Inline {
		for name, text := range rt.inline(files, opts.Package) {
			if strings.HasSuffix(name, ".go") {
				sources[name] = text
			} else {
				result.Files[name] = text
			}
		}
	}
	for _, f := range files {
		f.removeImports()
		sources[f.name] = f.whole()
	}
	if files, result.pkg, err = c.load(sources); err != nil {
		return nil, err
	}
	result.Names = namesIn(files)
	for _, f := range files {
		text, err := format.Source([]byte(f.text))
		if err != nil {
			return nil, err
		}
		result.Files[f.name] = string(text)
	}
	return result, nil
}

// load parses and checks the sources of an emitted package.
func (c *checker) load(sources map[string]string) (files []*file, pkg *types.Package, err error) {
	for _, name := range slices.Sorted(maps.Keys(sources)) {
		f, err := c.parseWithImports(name, sources[name])
		if err != nil {
			return nil, nil, err
		}
		files = append(files, f)
	}
	pkg, err = c.checkTargets("emitted", files)
	return files, pkg, err
}

// checkTargets checks the files once for each build constraint among them, which
// exclude each other.
func (c *checker) checkTargets(importPath string, files []*file) (pkg *types.Package, err error) {
	targets := map[string]bool{}
	for _, f := range files {
		targets[f.constraint()] = true
	}
	if len(targets) > 1 {
		delete(targets, "")
	}
	for _, target := range slices.Sorted(maps.Keys(targets)) {
		built := slices.DeleteFunc(slices.Clone(files), func(f *file) bool { return f.constraint() != "" && f.constraint() != target })
		if pkg, err = c.check(importPath, built); err != nil {
			return nil, err
		}
	}
	return pkg, nil
}

// dropUnusedConstants removes the unexported constants that nothing names, and a
// group that is left empty.
func dropUnusedConstants(files []*file) {
	used := map[string]bool{"_": true}
	for _, f := range files {
		idents(f.tree, func(id *ast.Ident) {
			if f.info.Uses[id] != nil && f.topLevel(id) != nil && f.topLevel(id).Pkg().Path() != runtimePath {
				used[id.Name] = true
			}
		})
	}
	for _, f := range files {
		removeSpecs(f, token.CONST, func(spec ast.Spec) bool {
			name := spec.(*ast.ValueSpec).Names[0]
			return !name.IsExported() && !used[name.Name]
		})
	}
}

// removeSpecs removes the package-level specs of one kind that drop picks.
func removeSpecs(f *file, kind token.Token, drop func(ast.Spec) bool) {
	for _, d := range f.tree.Decls {
		g, ok := d.(*ast.GenDecl)
		if !ok || g.Tok != kind {
			continue
		}
		dropped := slices.DeleteFunc(slices.Clone(g.Specs), func(s ast.Spec) bool { return !drop(s) })
		if len(dropped) == len(g.Specs) {
			f.removeLines(startOf(g), g.End())
			continue
		}
		for _, s := range dropped {
			f.removeLines(s.Pos(), s.End())
		}
	}
}

// startOf returns where a declaration starts, with its comment.
func startOf(d ast.Decl) token.Pos {
	if doc := docOf(d); doc != nil {
		return doc.Pos()
	}
	return d.Pos()
}

func docOf(d ast.Decl) *ast.CommentGroup {
	if f, ok := d.(*ast.FuncDecl); ok {
		return f.Doc
	}
	return d.(*ast.GenDecl).Doc
}

func namesIn(files []*file) Names {
	names := Names{map[string]bool{}, map[string]bool{}, map[string]bool{}}
	for _, f := range files {
		for _, spec := range f.tree.Imports {
			names.Imported[path.Base(strings.Trim(spec.Path.Value, `"`))] = true
		}
		for _, name := range Declared(f.tree) {
			names.Declared[name.Name] = true
		}
		idents(f.tree, func(id *ast.Ident) {
			if o := f.info.Uses[id]; o != nil && o.Parent() == types.Universe {
				names.Builtins[id.Name] = true
			}
		})
	}
	return names
}

// Declared lists the package-level names of a file, with its methods and struct
// fields as "Type.Member".
func Declared(tree *ast.File) (names []*ast.Ident) {
	add := func(prefix string, ids ...*ast.Ident) {
		for _, id := range ids {
			if id.Name != "_" {
				names = append(names, &ast.Ident{NamePos: id.Pos(), Name: prefix + id.Name})
			}
		}
	}
	for _, d := range tree.Decls {
		if f, ok := d.(*ast.FuncDecl); ok {
			if owner := receiverOf(f); owner != "" {
				add(owner+".", f.Name)
			} else {
				add("", f.Name)
			}
			continue
		}
		g, _ := d.(*ast.GenDecl)
		for i := 0; g != nil && i < len(g.Specs); i++ {
			switch s := g.Specs[i].(type) {
			case *ast.ValueSpec:
				add("", s.Names...)
			case *ast.TypeSpec:
				add("", s.Name)
				if fields, ok := s.Type.(*ast.StructType); ok {
					for _, field := range fields.Fields.List {
						add(s.Name.Name+".", field.Names...)
					}
				}
			}
		}
	}
	return names
}

// receiverOf returns the name of a method's type, or nothing for a function.
func receiverOf(f *ast.FuncDecl) (name string) {
	if f.Recv != nil && len(f.Recv.List) > 0 {
		idents(f.Recv.List[0].Type, func(id *ast.Ident) {
			if name == "" {
				name = id.Name
			}
		})
	}
	return name
}
