package bundle

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/astutil"
)

// A value is a literal, a constant of the emitted package, or a struct of those.
type value struct {
	expr   ast.Expr
	fields map[string]value // of a struct
}

func (v value) String() (text string) {
	if v.fields == nil {
		return types.ExprString(v.expr)
	}
	for _, name := range sortedKeys(v.fields) {
		text += name + ":" + v.fields[name].String() + " "
	}
	return text
}

// valueOf returns the value that an argument always has, if there is one.
func (l *linker) valueOf(arg ast.Expr) (v value, ok bool) {
	switch arg := arg.(type) {
	case *ast.BasicLit:
		return value{expr: arg}, arg.Kind == token.INT || arg.Kind == token.STRING
	case *ast.Ident:
		if c, ok := l.info.Uses[arg].(*types.Const); ok {
			return value{expr: arg}, c.Pkg() == nil || symbolOf(c).pkg == emitted
		}
		v, ok = l.bound[l.info.Uses[arg]]
	case *ast.CompositeLit:
		v = value{arg, map[string]value{}}
		for _, e := range arg.Elts {
			pair, keyed := e.(*ast.KeyValueExpr)
			if !keyed {
				return v, false
			}
			v.fields[types.ExprString(pair.Key)], ok = l.valueOf(pair.Value)
			if !ok || v.fields[types.ExprString(pair.Key)].fields != nil {
				return v, false
			}
		}
	}
	return v, ok
}

// bind removes the first parameter of each copied function to which every call passes
// the same value, and reports whether there was one. The compiler then knows each size
// and table, and drops checks and divisions.
func (l *linker) bind() (changed bool) {
	calls, mentions := map[symbol][]*ast.CallExpr{}, map[symbol]int{}
	for _, d := range l.decls {
		if d.reached == 0 {
			continue
		}
		for n := range ast.Preorder(d.Node) {
			switch n := n.(type) {
			case *ast.Ident:
				mentions[symbolOf(l.info.Uses[n])]++
			case *ast.CallExpr:
				callee := symbolOf(l.objectOf(n.Fun))
				if s, ok := n.Fun.(*ast.SelectorExpr); ok {
					callee = symbolOf(l.info.Uses[s.Sel])
				}
				calls[callee] = append(calls[callee], n)
			}
		}
	}
	for _, f := range l.functions() {
		s := symbolOf(l.info.Defs[f.Name])
		if s.pkg != emitted && f.Recv == nil && len(l.named[s]) == 1 && mentions[s] == len(calls[s]) {
			for l.bindFirst(f, calls[s]) {
				changed = true
			}
		}
	}
	return changed
}

func (l *linker) bindFirst(f *ast.FuncDecl, calls []*ast.CallExpr) bool {
	params := f.Type.Params
	if len(params.List) == 0 || len(params.List[0].Names) == 0 {
		return false
	}
	param, v := l.info.Defs[params.List[0].Names[0]], value{}
	for _, call := range calls {
		if len(call.Args) != params.NumFields() && len(call.Args) < 2 {
			return false
		}
		if id, ok := call.Args[0].(*ast.Ident); ok && l.info.Uses[id] == param {
			continue // a recursive call passes it on
		}
		arg, ok := l.valueOf(call.Args[0])
		if !ok || v.expr != nil && v.String() != arg.String() {
			return false
		}
		v = arg
	}
	if !l.suits(f, param, v) {
		return false
	}
	l.bound[param] = v
	params.List[0].Names = params.List[0].Names[1:]
	if len(params.List[0].Names) == 0 {
		params.List = params.List[1:]
	}
	for _, call := range calls {
		call.Args = call.Args[1:]
		if len(call.Args) > 0 {
			l.joined = append(l.joined, [2]token.Pos{call.Lparen, call.Args[0].Pos()})
		}
	}
	if v.fields != nil {
		astutil.Apply(f.Body, func(c *astutil.Cursor) bool {
			if s, ok := c.Node().(*ast.SelectorExpr); ok && l.objectOf(s.X) == param {
				c.Replace(l.placed(v.fields[s.Sel.Name].expr, s.Pos()))
			}
			return true
		}, nil)
	}
	return true
}

// suits reports whether v can stand for a parameter: it has a plain type, and the function
// neither changes the parameter nor hides a name in v.
func (l *linker) suits(f *ast.FuncDecl, param types.Object, v value) bool {
	switch t := param.Type().Underlying().(type) {
	case *types.Struct:
		if len(v.fields) != t.NumFields() {
			return false
		}
	default:
		if !slices.Contains([]types.Type{
			types.Typ[types.Int], types.Typ[types.String], types.Typ[types.Bool],
		}, param.Type()) || v.expr == nil {
			return false
		}
	}
	names := map[string]bool{v.String(): true}
	for _, field := range v.fields {
		names[field.String()] = true
	}
	suits := true
	idents(f, func(id *ast.Ident) {
		if o := l.info.Defs[id]; o != nil && o != param && names[id.Name] {
			suits = false
		}
	})
	for n := range ast.Preorder(f.Body) {
		for _, target := range changedBy(n) {
			if s, ok := target.(*ast.SelectorExpr); ok {
				target = s.X
			}
			suits = suits && l.objectOf(target) != param
		}
	}
	return suits
}

// changedBy lists what n assigns to, or takes the address of.
func changedBy(n ast.Node) []ast.Expr {
	switch n := n.(type) {
	case *ast.AssignStmt:
		return n.Lhs
	case *ast.IncDecStmt:
		return []ast.Expr{n.X}
	case *ast.RangeStmt:
		return []ast.Expr{n.Key, n.Value}
	case *ast.UnaryExpr:
		if n.Op == token.AND {
			return []ast.Expr{n.X}
		}
	}
	return nil
}

// objectOf returns what e stands for if it is a name, and otherwise nil.
func (l *linker) objectOf(e ast.Expr) types.Object {
	id, _ := e.(*ast.Ident)
	return l.info.Uses[id]
}

// placed returns a copy of a name or a literal at another position.
func (l *linker) placed(e ast.Expr, at token.Pos) ast.Expr {
	if literal, ok := e.(*ast.BasicLit); ok {
		return &ast.BasicLit{ValuePos: at, Kind: literal.Kind, Value: literal.Value}
	}
	id := &ast.Ident{NamePos: at, Name: e.(*ast.Ident).Name}
	l.info.Uses[id] = l.objectOf(e)
	return id
}

// assignment returns the declaration of a variable that holds a struct.
func (l *linker) assignment(name string, v value, at token.Pos) ast.Stmt {
	typ := v.expr.(*ast.CompositeLit).Type
	if s, ok := typ.(*ast.SelectorExpr); ok {
		typ = s.Sel
	}
	literal := &ast.CompositeLit{Type: l.placed(typ, at), Lbrace: at, Rbrace: at}
	for _, field := range sortedKeys(v.fields) {
		literal.Elts = append(literal.Elts, &ast.KeyValueExpr{
			Key: &ast.Ident{NamePos: at, Name: field}, Colon: at, Value: l.placed(v.fields[field].expr, at),
		})
	}
	return &ast.AssignStmt{
		Lhs: []ast.Expr{&ast.Ident{NamePos: at, Name: name}}, TokPos: at, Tok: token.DEFINE, Rhs: []ast.Expr{literal},
	}
}

// declareBound declares the removed parameters that are still in use.
func (l *linker) declareBound() {
	for _, f := range l.functions() {
		var used []types.Object
		idents(f.Body, func(id *ast.Ident) {
			if v, ok := l.bound[l.info.Uses[id]]; ok && v.String() != id.Name && !slices.Contains(used, l.info.Uses[id]) {
				used = append(used, l.info.Uses[id])
			}
		})
		slices.SortFunc(used, func(a, b types.Object) int { return int(a.Pos() - b.Pos()) })
		at, spec := f.Body.Lbrace, &ast.ValueSpec{}
		for _, param := range used {
			if v := l.bound[param]; v.fields != nil {
				f.Body.List = slices.Insert(f.Body.List, 0, l.assignment(param.Name(), v, at))
				continue
			}
			spec.Names = append(spec.Names, &ast.Ident{NamePos: at, Name: param.Name()})
			spec.Values = append(spec.Values, l.placed(l.bound[param].expr, at))
		}
		if len(spec.Names) > 0 {
			f.Body.List = slices.Insert(f.Body.List, 0,
				ast.Stmt(&ast.DeclStmt{Decl: &ast.GenDecl{TokPos: at, Tok: token.CONST, Specs: []ast.Spec{spec}}}))
		}
	}
}
