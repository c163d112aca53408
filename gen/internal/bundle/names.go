package bundle

import (
	"go/ast"
	"go/types"
	"path"
	"strings"
)

// Names are the names that another file of the package must keep clear of.
type Names struct {
	Declared map[string]bool // at package level, and members as "Type.Member"
	Imported map[string]bool
	Builtins map[string]bool // the predeclared names in use
}

func (c *checker) namesIn(files []*file) Names {
	names := Names{map[string]bool{}, map[string]bool{}, map[string]bool{}}
	for _, f := range files {
		for _, spec := range f.tree.Imports {
			names.Imported[path.Base(strings.Trim(spec.Path.Value, `"`))] = true
		}
		for _, name := range Declared(f.tree) {
			names.Declared[name.Name] = true
		}
		idents(f.tree, func(id *ast.Ident) {
			if o := c.info.Uses[id]; o != nil && o.Parent() == types.Universe {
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
