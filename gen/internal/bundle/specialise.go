package bundle

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"golang.org/x/tools/go/types/typeutil"
)

// A call is a call to a function of rt.
type call struct {
	*ast.CallExpr
	file *file
}

// specialise turns the leading parameters of a copied function into constants,
// as far as every call passes the same constant of the emitted package. The
// compiler then knows each size and table, and drops checks and divisions.
func specialise(files []*file, decls []*decl) {
	calls := map[string][]call{}
	collect := func(f *file, root ast.Node) {
		for n := range ast.Preorder(root) {
			if c, ok := n.(*ast.CallExpr); ok {
				if callee := typeutil.StaticCallee(f.info, c); callee != nil && callee.Pkg().Path() == runtimePath && callee.Signature().Recv() == nil {
					calls[callee.Name()] = append(calls[callee.Name()], call{c, f})
				}
			}
		}
	}
	for _, f := range files {
		collect(f, f.tree)
	}
	var funcs []*decl
	for _, d := range decls {
		collect(d.file, d.Decl)
		if f, ok := d.Decl.(*ast.FuncDecl); ok && f.Recv == nil && d.file.constraint() == "" {
			funcs = append(funcs, d)
		}
	}

	// bound gives the constant for each parameter that has one. Every parameter
	// starts out undecided, so that recursion does not stand in the way.
	const undecided = "?"
	bound := map[types.Object]string{}
	for _, d := range funcs {
		for _, p := range d.params() {
			if basic, ok := p.Type().(*types.Basic); !ok || basic.Kind() != types.Int && basic.Kind() != types.String || d.assigns(p) {
				break
			}
			bound[p] = undecided
		}
	}
	for changed := true; changed; {
		changed = false
		for _, d := range funcs {
			leading := true
			for i, p := range d.params() {
				was := bound[p]
				for _, c := range calls[d.names[0]] {
					if arg := c.constant(i, bound); !leading || arg != undecided && bound[p] != undecided && bound[p] != arg {
						bound[p] = ""
					} else if bound[p] == undecided {
						bound[p] = arg
					}
				}
				leading, changed = bound[p] != "", changed || bound[p] != was
			}
		}
	}

	dropped := map[*ast.Ident]bool{}
	counts := map[*decl]int{}
	for _, d := range funcs {
		for _, p := range d.params() {
			if bound[p] == "" || bound[p] == undecided {
				break
			}
			counts[d]++
		}
		for _, c := range calls[d.names[0]] {
			if n := counts[d]; n > 0 {
				end := c.Rparen
				if n < len(c.Args) {
					end = c.Args[n].Pos()
				}
				c.file.replace(c.Args[0].Pos(), end, "")
				for _, arg := range c.Args[:n] {
					idents(arg, func(id *ast.Ident) { dropped[id] = true })
				}
			}
		}
	}
	for _, d := range funcs {
		if counts[d] > 0 {
			d.bind(counts[d], bound, dropped)
		}
	}
}

// constant returns the constant of the emitted package that argument i is, if any.
func (c call) constant(i int, bound map[types.Object]string) string {
	if i >= len(c.Args) {
		return ""
	}
	switch arg := c.Args[i].(type) {
	case *ast.BasicLit:
		return arg.Value
	case *ast.Ident:
		if o, ok := c.file.topLevel(arg).(*types.Const); ok && o.Pkg().Path() != runtimePath {
			return arg.Name
		}
		return bound[c.file.info.Uses[arg]]
	}
	return ""
}

func (d *decl) params() (params []types.Object) {
	for _, field := range d.Decl.(*ast.FuncDecl).Type.Params.List {
		for _, id := range field.Names {
			params = append(params, d.file.info.Defs[id])
		}
	}
	return params
}

// assigns reports whether the function changes a parameter.
func (d *decl) assigns(param types.Object) (found bool) {
	target := func(e ast.Expr) {
		id, ok := e.(*ast.Ident)
		found = found || ok && d.file.info.Uses[id] == param
	}
	for n := range ast.Preorder(d.Decl) {
		switch n := n.(type) {
		case *ast.AssignStmt:
			for _, e := range n.Lhs {
				target(e)
			}
		case *ast.IncDecStmt:
			target(n.X)
		case *ast.UnaryExpr:
			if n.Op == token.AND {
				target(n.X)
			}
		}
	}
	return found
}

// bind removes the first n parameters, and declares those still in use as constants.
func (d *decl) bind(n int, bound map[types.Object]string, dropped map[*ast.Ident]bool) {
	f := d.Decl.(*ast.FuncDecl)
	params := d.params()
	end := f.Type.Params.Closing
	if n < len(params) {
		end = params[n].Pos()
	}
	d.file.replace(params[0].Pos(), end, "")

	used := map[types.Object]bool{}
	idents(f.Body, func(id *ast.Ident) {
		if !dropped[id] {
			used[d.file.info.Uses[id]] = true
		}
	})
	var names, values []string
	for _, p := range params[:n] {
		if used[p] && p.Name() != bound[p] {
			names, values = append(names, p.Name()), append(values, bound[p])
		}
	}
	if len(names) > 0 {
		d.file.replace(f.Body.Lbrace, f.Body.Lbrace+1, fmt.Sprintf("{\nconst %s = %s;", strings.Join(names, ", "), strings.Join(values, ", ")))
	}
}
