package bundle

import (
	"go/ast"
	"go/printer"
	"go/token"
	"go/types"
	"path"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ast/astutil"
)

// prune removes from the trees what is not reached, with its comments and its lines.
func (l *linker) prune() {
	l.decls = slices.DeleteFunc(l.decls, func(d *decl) bool { return d.reached == 0 })
	kept := map[ast.Node]bool{}
	for _, d := range l.decls {
		kept[d.Node] = true
	}
	l.files = slices.DeleteFunc(l.files, func(f *file) bool {
		// A comment that stands alone explains the file.
		alone := slices.DeleteFunc(slices.Clone(f.tree.Comments), func(c *ast.CommentGroup) bool {
			return c.Pos() < f.tree.Package || l.fset.Position(c.Pos()).Column > 1 ||
				!strings.HasPrefix(f.text[c.End()-f.tree.FileStart:], "\n\n")
		})
		f.tree.Decls = slices.DeleteFunc(f.tree.Decls, func(d ast.Decl) bool {
			if g, ok := d.(*ast.GenDecl); ok && !kept[d] {
				g.Specs = slices.DeleteFunc(g.Specs, func(s ast.Spec) bool { return !kept[s] })
				return len(g.Specs) == 0
			}
			return !kept[d]
		})
		comments := slices.Concat(alone, f.comments.Filter(f.tree).Comments())
		f.tree.Comments = slices.DeleteFunc(f.tree.Comments, func(c *ast.CommentGroup) bool {
			return c.Pos() < f.tree.Package || !slices.Contains(comments, c)
		})
		f.tree.Doc = nil
		l.closeGaps(f)
		return len(f.tree.Decls) == 0
	})
}

// closeGaps makes the lines that have lost their content part of the line before. The printer
// would leave a blank one for them.
func (l *linker) closeGaps(f *file) {
	positions, used := l.fset.File(f.tree.Package), map[int]bool{1: true}
	use := func(root ast.Node) {
		for n := range ast.Preorder(root) {
			used[positions.Line(n.Pos())] = true
			switch n.(type) {
			case *ast.BlockStmt, *ast.CallExpr, *ast.CompositeLit, *ast.FieldList, *ast.GenDecl:
				used[positions.Line(max(n.End()-1, 0))] = true
			}
		}
	}
	use(f.tree)
	for _, c := range f.tree.Comments {
		use(c)
	}
	for _, span := range l.joined {
		if l.fset.File(span[0]) == positions {
			for line := positions.Line(span[1]); line > positions.Line(span[0]); line-- {
				delete(used, line)
			}
		}
	}
	var starts []int
	for i, start := range positions.Lines() {
		if used[i+1] || f.text[start] == '\n' {
			starts = append(starts, start)
		}
	}
	positions.SetLines(starts)
}

// rename gives each copy a name that starts with rt, unless an alias has lent it one. A package
// may have hand-written files, whose names need then keep clear of only that one prefix.
func (l *linker) rename() {
	taken := map[string]bool{}
	for id, o := range l.info.Defs {
		taken[id.Name] = taken[id.Name] || !strings.HasPrefix(symbolOf(o).pkg, runtimeRoot)
	}
	for _, exported := range []bool{true, false} {
		for _, d := range l.decls {
			for _, s := range d.symbols {
				if s.pkg != emitted && s.owner == "" && l.names[s] == "" && token.IsExported(s.name) == exported {
					name := "rt" + capital(s.name)
					if pkg := path.Base(s.pkg); pkg != "rt" {
						name = "rt" + capital(pkg) + capital(s.name)
					}
					for taken[name] {
						name += "Inner"
					}
					l.names[s], taken[name] = name, true
				}
			}
		}
	}
	for _, f := range l.files {
		l.renameInComments(f)
		astutil.Apply(f.tree, nil, func(c *astutil.Cursor) bool {
			switch n := c.Node().(type) {
			case *ast.Ident:
				s := symbolOf(l.info.ObjectOf(n))
				if v, ok := l.info.ObjectOf(n).(*types.Var); ok && v.Embedded() {
					s = typeSymbol(v.Type())
				}
				if l.names[s] != "" {
					n.Name = l.names[s]
				}
			case *ast.SelectorExpr:
				if l.names[symbolOf(l.info.Uses[n.Sel])] != "" {
					c.Replace(l.placed(n.Sel, n.Pos()))
				}
			}
			return true
		})
	}
}

var (
	word              = regexp.MustCompile(`[A-Za-z]\w*`)
	articleBeforeCopy = regexp.MustCompile(`(// A|\ba) (rt[A-Z])`)
)

// renameInComments renames in the comments of declarations their subject, and the words that
// can only be names.
func (l *linker) renameInComments(f *file) {
	for _, d := range f.tree.Decls {
		var doc *ast.CommentGroup
		switch d := d.(type) {
		case *ast.GenDecl:
			doc = d.Doc
		case *ast.FuncDecl:
			if d.Recv == nil {
				doc = d.Doc
			}
		}
		if doc == nil {
			continue
		}
		subjects := Declared(&ast.File{Decls: []ast.Decl{d}})
		for _, line := range doc.List {
			line.Text = word.ReplaceAllStringFunc(line.Text, func(w string) string {
				name := l.names[symbol{f.pkg, "", w}]
				if slices.ContainsFunc(subjects, func(id *ast.Ident) bool { return id.Name == w }) {
					subjects = nil
				} else if w == strings.ToLower(w) {
					return w
				}
				if name == "" {
					return w
				}
				return name
			})
			line.Text = articleBeforeCopy.ReplaceAllString(line.Text, "${1}n $2")
		}
	}
}

// target returns the emitted file that f goes to.
func (f *file) target() string {
	switch pkg := path.Base(f.pkg); {
	case f.pkg == emitted:
		return f.name
	case f.constraint != "" && pkg == "rt":
		return "insdel_" + f.name
	case f.constraint != "":
		return "insdel_" + pkg + "_" + f.name
	case pkg == "rt":
		return "insdel_runtime.go"
	default:
		return "insdel_runtime_" + pkg + ".go"
	}
}

// print returns the sources of the linked package, with their imports.
func (l *linker) print() (map[string]string, error) {
	heads, bodies, imports := map[string]string{}, map[string]string{}, map[string][]string{}
	for _, f := range l.files {
		var text strings.Builder
		if err := printer.Fprint(&text, l.fset, f.tree); err != nil {
			return nil, err
		}
		name := f.target()
		_, body, _ := strings.Cut(text.String(), "\n")
		heads[name], bodies[name] = f.constraint, bodies[name]+body
		idents(f.tree, func(id *ast.Ident) {
			if p, ok := l.info.Uses[id].(*types.PkgName); ok {
				imports[name] = append(imports[name], strconv.Quote(p.Imported().Path()))
			}
		})
	}
	for name, body := range bodies {
		bodies[name] = heads[name] + "\n\npackage " + l.Package + "\n\n" + importDecl(imports[name]) + "\n" + body
	}
	return bodies, nil
}

// importDecl imports quoted paths, those of the standard library first.
func importDecl(paths []string) string {
	slices.Sort(paths)
	var groups [2]string
	for _, p := range slices.Compact(paths) {
		groups[strings.Count(p, runtimeRoot)] += p + "\n"
	}
	lines := strings.TrimSpace(groups[0] + "\n" + groups[1])
	switch {
	case lines == "":
		return ""
	case !strings.Contains(lines, "\n"):
		return "import " + lines + "\n"
	}
	return "import (\n" + lines + "\n)\n"
}

var assemblyFunc = regexp.MustCompile(`(?m)^// func (\w+)\(`)

// keptAssembly returns the files of assembly, with the functions that are reached. The
// first line of each, which says who wrote it, is left out.
func (l *linker) keptAssembly() map[string]string {
	files := map[string]string{}
	for from, text := range l.assembly {
		f := file{pkg: path.Dir(from), name: path.Base(from), constraint: "amd64"}
		starts := append(assemblyFunc.FindAllStringSubmatchIndex(text, -1), []int{len(text)})
		var kept strings.Builder
		for i, at := range starts[:len(starts)-1] {
			if old := text[at[2]:at[3]]; l.names[symbol{f.pkg, "", old}] != "" {
				name := l.names[symbol{f.pkg, "", old}]
				rename := strings.NewReplacer("func "+old+"(", "func "+name+"(", "·"+old+"(", "·"+name+"(")
				kept.WriteString(rename.Replace(text[at[0]:starts[i+1][0]]))
			}
		}
		if _, head, _ := strings.Cut(text[:starts[0][0]], "\n\n"); kept.Len() > 0 {
			files[f.target()] = head + strings.TrimSpace(kept.String()) + "\n"
		}
	}
	return files
}

func capital(name string) string { return strings.ToUpper(name[:1]) + name[1:] }
