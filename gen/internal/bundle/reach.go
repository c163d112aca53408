package bundle

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// A symbol is a package-level name, or a method. Each build has objects of its own, so
// those cannot stand for it.
type symbol struct{ pkg, owner, name string }

// A decl is what is kept or dropped whole: a function, a method, a spec, or a group of
// constants that count.
type decl struct {
	ast.Node
	file    *file
	symbols []symbol
	reached builds
}

// symbolOf returns the symbol of an object, or nothing if that is local, a field or part of an interface.
func symbolOf(o types.Object) symbol {
	if o == nil || o.Pkg() == nil {
		return symbol{}
	}
	if f, ok := o.(*types.Func); ok && f.Signature().Recv() != nil {
		if types.IsInterface(f.Signature().Recv().Type()) {
			return symbol{}
		}
		return symbol{o.Pkg().Path(), typeSymbol(f.Signature().Recv().Type()).name, o.Name()}
	}
	if o.Parent() != o.Pkg().Scope() {
		return symbol{}
	}
	return symbol{o.Pkg().Path(), "", o.Name()}
}

// typeSymbol returns the symbol of a named type, or of a pointer to one.
func typeSymbol(t types.Type) symbol {
	if pointer, ok := t.(*types.Pointer); ok {
		t = pointer.Elem()
	}
	if named, ok := types.Unalias(t).(*types.Named); ok {
		return symbolOf(named.Obj())
	}
	return symbol{}
}

// declare records the declarations of a file.
func (l *linker) declare(f *file) {
	f.comments = ast.NewCommentMap(l.fset, f.tree, f.tree.Comments)
	add := func(n ast.Node) {
		d := &decl{Node: n, file: f}
		idents(n, func(id *ast.Ident) {
			if s := symbolOf(l.info.Defs[id]); s.name != "" {
				d.symbols, l.named[s] = append(d.symbols, s), append(l.named[s], d)
			}
		})
		l.decls = append(l.decls, d)
	}
	for _, d := range f.tree.Decls {
		switch g, ok := d.(*ast.GenDecl); {
		case !ok || g.Tok == token.CONST && counts(g):
			add(d)
		case g.Tok != token.IMPORT:
			for _, spec := range g.Specs {
				if !l.lendsName(f, spec) {
					add(spec)
				}
			}
		}
	}
}

// counts reports whether a group of constants uses iota.
func counts(g *ast.GenDecl) (found bool) {
	idents(g, func(id *ast.Ident) { found = found || id.Name == "iota" })
	return found
}

// lendsName reports whether spec is an exported alias for a type that is copied. The copy
// then takes its name and its place.
func (l *linker) lendsName(f *file, spec ast.Spec) bool {
	alias, ok := spec.(*ast.TypeSpec)
	if !ok || !l.Inline || f.pkg != emitted || !alias.Assign.IsValid() || !alias.Name.IsExported() {
		return false
	}
	target, ok := alias.Type.(*ast.SelectorExpr)
	if !ok || !strings.HasPrefix(symbolOf(l.info.Uses[target.Sel]).pkg, runtimeRoot) {
		return false
	}
	l.names[symbolOf(l.info.Uses[target.Sel])] = alias.Name.Name
	return true
}

// A walk marks what is reachable.
type walk struct {
	*linker
	dynamic map[string]bool // methods that an interface has
	shown   map[symbol]bool // copied types whose exported methods a user can call
}

// reach marks the declarations that the API and the tests can reach, in each build.
func (l *linker) reach() {
	w := walk{l, map[string]bool{}, map[symbol]bool{}}
	for _, name := range stdMethods {
		w.dynamic[name] = true
	}
	for _, d := range l.decls {
		d.reached = 0
	}
	for s := range l.names {
		w.shown[s] = true
		w.need(s, everywhere)
	}
	for _, d := range l.decls {
		exported := slices.ContainsFunc(d.symbols, func(s symbol) bool { return s.owner == "" && token.IsExported(s.name) })
		if d.file.pkg == emitted && (exported || len(d.symbols) == 0) {
			w.mark(d, everywhere)
		}
	}
	for more := true; more; {
		more = false
		for _, d := range l.decls {
			if f, ok := d.Node.(*ast.FuncDecl); ok && f.Recv != nil {
				owner := symbol{d.file.pkg, "", d.symbols[0].owner}
				if w.dynamic[f.Name.Name] || (w.shown[owner] || owner.pkg == emitted) && f.Name.IsExported() {
					for _, t := range l.named[owner] {
						more = w.mark(d, t.reached) || more
					}
				}
			}
		}
	}
}

func (w walk) need(s symbol, in builds) {
	for _, d := range w.named[s] {
		w.mark(d, in)
	}
}

// mark adds builds to d and to all that it uses, and reports whether any was new.
func (w walk) mark(d *decl, in builds) bool {
	in &= d.file.builds &^ d.reached
	if in == 0 {
		return false
	}
	d.reached |= in
	w.uses(d.Node, in)
	return true
}

func (w walk) uses(n ast.Node, in builds) {
	idents(n, func(id *ast.Ident) {
		switch o := w.info.Defs[id].(type) {
		case *types.Func:
			if recv := o.Signature().Recv(); recv != nil && types.IsInterface(recv.Type()) {
				w.dynamic[id.Name] = true
			}
		case *types.Var:
			if o.Embedded() {
				w.shown[typeSymbol(o.Type())] = true
			}
		}
		if v, ok := w.bound[w.info.Uses[id]]; ok {
			w.uses(v.expr, in)
		}
		w.need(symbolOf(w.info.Uses[id]), in)
	})
}

// functions returns the functions and methods that are reached and have a body.
func (l *linker) functions() (list []*ast.FuncDecl) {
	for _, d := range l.decls {
		if f, ok := d.Node.(*ast.FuncDecl); ok && d.reached != 0 && f.Body != nil {
			list = append(list, f)
		}
	}
	return list
}
