package bundle

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/astutil"
)

// eval returns the number or truth that e is on every target, or nil. It knows no
// conversion, so nothing that it returns depends on the size of an int.
func (l *linker) eval(e ast.Expr) constant.Value {
	switch e := ast.Unparen(e).(type) {
	case *ast.BasicLit:
		if e.Kind == token.INT {
			return constant.MakeFromLiteral(e.Value, e.Kind, 0)
		}
	case *ast.SelectorExpr:
		return l.eval(e.Sel)
	case *ast.Ident:
		if v, ok := l.bound[l.info.Uses[e]]; ok {
			return l.eval(v.expr)
		}
		c, ok := l.info.Uses[e].(*types.Const)
		if ok && c.Pkg() == nil && c.Val().Kind() == constant.Bool {
			return c.Val()
		}
		if decls := l.named[symbolOf(l.info.Uses[e])]; ok && len(decls) == 1 {
			if spec, ok := decls[0].Node.(*ast.ValueSpec); ok && len(spec.Values) == 1 {
				return l.eval(spec.Values[0])
			}
		}
	case *ast.UnaryExpr:
		if x := l.eval(e.X); x != nil && e.Op != token.XOR {
			return constant.UnaryOp(e.Op, x, 0)
		}
	case *ast.BinaryExpr:
		if y := l.eval(e.Y); y != nil {
			if x := l.eval(e.X); x != nil {
				return operate(x, e.Op, y)
			}
		}
	}
	return nil
}

func operate(x constant.Value, op token.Token, y constant.Value) constant.Value {
	switch op {
	case token.EQL, token.NEQ, token.LSS, token.LEQ, token.GTR, token.GEQ:
		return constant.MakeBool(constant.Compare(x, op, y))
	case token.SHL, token.SHR:
		if count, ok := constant.Uint64Val(y); ok && count < 64 {
			return constant.Shift(x, op, uint(count))
		}
		return nil
	case token.QUO, token.REM:
		if constant.Sign(y) == 0 {
			return nil
		}
		if op == token.QUO {
			op = token.QUO_ASSIGN // the division of integers
		}
	}
	return constant.BinaryOp(x, op, y)
}

// truth returns the value of a condition, if it is known.
func (l *linker) truth(e ast.Expr) (holds, known bool) {
	v := l.eval(e)
	return v != nil && constant.BoolVal(v), v != nil
}

// A folder removes the branches of one function that are never taken.
type folder struct {
	*linker
	function *ast.FuncDecl
	changed  bool
}

// fold removes dead branches, and reports whether there were any.
func (l *linker) fold() (changed bool) {
	for _, function := range l.functions() {
		f := &folder{linker: l, function: function}
		astutil.Apply(function.Body, nil, f.simplify)
		changed = changed || f.changed
	}
	return changed
}

func (f *folder) simplify(c *astutil.Cursor) bool {
	switch n := c.Node().(type) {
	case *ast.BinaryExpr:
		if n.Op != token.LAND && n.Op != token.LOR {
			break
		}
		decisive := n.Op == token.LOR
		if x, known := f.truth(n.X); known && x != decisive {
			c.Replace(n.Y)
		} else if y, also := f.truth(n.Y); known && f.drop(n.Y) || also && y != decisive {
			c.Replace(n.X)
		}
	case *ast.IfStmt:
		holds, known := f.truth(n.Cond)
		switch {
		case !known || n.Init != nil:
		case holds && (n.Else == nil || f.drop(n.Else)):
			c.Replace(n.Body)
		case holds || !f.drop(n.Body):
		case n.Else != nil:
			c.Replace(n.Else)
		case c.Name() == "Else":
			c.Parent().(*ast.IfStmt).Else = nil
		default:
			c.Replace(&ast.BlockStmt{})
		}
	case *ast.ForStmt:
		if holds, known := f.truth(n.Cond); known && !holds && n.Init == nil && c.Index() >= 0 && f.drop(n) {
			c.Delete()
		}
	case *ast.SwitchStmt:
		for i := len(n.Body.List) - 1; i >= 0; i-- {
			if clause := n.Body.List[i].(*ast.CaseClause); f.neverMatches(n, clause) && f.drop(clause) {
				n.Body.List = slices.Delete(n.Body.List, i, i+1)
			}
		}
		if clause := onlyDefault(n); clause != nil {
			block := &ast.BlockStmt{Lbrace: clause.Colon, List: clause.Body, Rbrace: n.Body.Rbrace}
			f.info.Scopes[block], f.changed = f.info.Scopes[clause], true
			c.Replace(block)
		}
	case *ast.BlockStmt:
		n.List = f.flatten(n.List)
	case *ast.CaseClause:
		n.Body = f.flatten(n.Body)
	}
	return true
}

// hasBranch reports whether there is a break, a fallthrough or the like under root.
func hasBranch(root ast.Node, kind token.Token) bool {
	for n := range ast.Preorder(root) {
		if branch, ok := n.(*ast.BranchStmt); ok && branch.Tok == kind {
			return true
		}
	}
	return false
}

// onlyDefault returns the clause of a switch that is no more than a block, or nil.
func onlyDefault(s *ast.SwitchStmt) *ast.CaseClause {
	if s.Init == nil && s.Tag == nil && len(s.Body.List) == 1 && !hasBranch(s, token.BREAK) {
		if clause := s.Body.List[0].(*ast.CaseClause); clause.List == nil {
			return clause
		}
	}
	return nil
}

func (f *folder) neverMatches(s *ast.SwitchStmt, clause *ast.CaseClause) bool {
	return clause.List != nil && !hasBranch(s, token.FALLTHROUGH) && !slices.ContainsFunc(clause.List, func(e ast.Expr) bool {
		if s.Tag != nil {
			e = &ast.BinaryExpr{X: s.Tag, Op: token.EQL, Y: e}
		}
		holds, known := f.truth(e)
		return holds || !known
	})
}

// drop reports whether n may go: it must not hold the last use of a variable or a label.
func (f *folder) drop(n ast.Node) bool {
	inside, all := f.reads(n), f.reads(f.function.Body)
	for o, count := range inside {
		if count == all[o] && o.Pos() > f.function.Body.Lbrace && (o.Pos() < n.Pos() || o.Pos() >= n.End()) {
			return false
		}
	}
	f.changed = true
	return true
}

// reads counts the uses of local variables and labels under root, other than assignments.
func (f *folder) reads(root ast.Node) map[types.Object]int {
	counts := map[types.Object]int{}
	for n := range ast.Preorder(root) {
		if id, ok := n.(*ast.Ident); ok {
			counts[f.info.Uses[id]]++
		} else if _, address := n.(*ast.UnaryExpr); !address {
			for _, target := range changedBy(n) {
				counts[f.objectOf(target)]--
			}
		}
	}
	for o := range counts {
		v, variable := o.(*types.Var)
		if _, label := o.(*types.Label); !label && (!variable || v.Kind() != types.LocalVar) {
			delete(counts, o)
		}
	}
	return counts
}

// flatten opens the bare blocks among statements, and cuts off what follows a jump.
func (f *folder) flatten(list []ast.Stmt) (flat []ast.Stmt) {
	for i, s := range list {
		if block, ok := s.(*ast.BlockStmt); ok && !f.shadows(block) {
			flat = append(flat, block.List...)
		} else {
			flat = append(flat, s)
		}
		rest := list[i+1:]
		if len(rest) > 0 && jumps(s) && f.drop(&ast.BlockStmt{Lbrace: rest[0].Pos(), List: rest, Rbrace: f.function.End()}) {
			break
		}
	}
	return flat
}

// shadows reports whether a name that block declares is also used outside it.
func (f *folder) shadows(block *ast.BlockStmt) (found bool) {
	if scope := f.info.Scopes[block]; scope != nil {
		idents(f.function, func(id *ast.Ident) {
			found = found || scope.Lookup(id.Name) != nil && !scope.Contains(id.Pos())
		})
	}
	return found
}

func jumps(s ast.Stmt) bool {
	switch s := s.(type) {
	case *ast.BlockStmt:
		return len(s.List) > 0 && jumps(s.List[len(s.List)-1])
	case *ast.BranchStmt:
		return s.Tok != token.GOTO
	}
	_, returns := s.(*ast.ReturnStmt)
	return returns
}
